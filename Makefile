# make              the library, the launcher and the headers, in target/dist (PROFILE=dev builds quickly)
# make demo         draws an example and leaves a PNG (DEMO=name picks one of examples/)
# make gallery      redraws the pictures in docs/images
# make test         the Rust tests and the C tests
# make ctest        the C tests: T="topic ..." picks files, CASE=word picks cases, GL=system tries the system's GL
# make lint         rustfmt, clippy and the C compiler's warnings
# make conformance  piglit, against the list of known failures (MATCH=regex picks tests)
# make bench        timings beside the system's GL (SCENES="trilinear startup" picks scenes)
# make headers      regenerates include/

PROFILE ?= release
CARGO ?= cargo
CFLAGS ?= -O1 -g
WARNINGS := -Wall -Wextra -Werror
NEED := tools/need-packages

TARGET := $(or $(CARGO_TARGET_DIR),target)
BUILT := $(TARGET)/$(if $(filter dev,$(PROFILE)),debug,$(PROFILE))
DIST := target/dist
TESSERA := $(DIST)/bin/tessera
LINK_NAMES := $(shell cat src/launcher/link-names.txt)

X_PACKAGES := xvfb libx11-dev libx11-xcb1
GLUT_PACKAGES := $(X_PACKAGES) libgl-dev libglu1-mesa-dev libglut-dev
TEST_PACKAGES := $(GLUT_PACKAGES) libegl-dev libosmesa6-dev libclang-dev xfonts-base

.PHONY: all demo gallery glut-packages test ctest lint conformance bench headers clean test-packages

# The launcher finds the library beside it, so it need not carry a copy: see build.rs.
all:
	$(if $(filter release,$(PROFILE)),TESSERA_BUNDLE=0) $(CARGO) build --locked --profile $(PROFILE)
	@mkdir -p $(DIST)/bin $(DIST)/lib
	@install -C $(BUILT)/libGL.so $(DIST)/lib/libGL.so.1
	@install -C $(BUILT)/tessera $(TESSERA)
	@cp -Ru include $(DIST)/
	@for name in $(LINK_NAMES); do ln -sf libGL.so.1 $(DIST)/lib/$$name; done

DEMO ?= demo
EXAMPLES := $(basename $(notdir $(wildcard examples/*.c)))
EXAMPLE_OBJECTS := $(patsubst %.c,target/%.o,$(wildcard examples/common/*.c))

demo: all target/examples/$(DEMO)
	$(TESSERA) run --screenshot target/$(DEMO).png target/examples/$(DEMO)
	@echo 'To watch it move, on a display: $(TESSERA) run target/examples/$(DEMO)'

gallery: all $(EXAMPLES:%=target/examples/%)
	for name in $(EXAMPLES); do \
	    env -u DISPLAY $(TESSERA) run --screenshot docs/images/$$name.png target/examples/$$name || exit; \
	done

$(EXAMPLES:%=target/examples/%): %: %.o $(EXAMPLE_OBJECTS)
	$(CC) -o $@ $^ -lglut -lGLU -lGL -lm

target/examples/%.o: examples/%.c $(wildcard examples/common/*.h) | glut-packages
	@mkdir -p $(@D)
	@$(CC) $(CFLAGS) -O2 $(WARNINGS) -c -o $@ $<

glut-packages:
	@$(NEED) $(GLUT_PACKAGES)

test-packages:
	@$(NEED) $(TEST_PACKAGES)

test: ctest
	$(CARGO) test --locked --workspace

T ?= $(basename $(notdir $(wildcard ctests/*.c)))
CTESTS := target/ctests/$(or $(GL),tessera)
CTEST_OBJECTS := $(T:%=$(CTESTS)/%.o) $(patsubst ctests/%.c,$(CTESTS)/%.o,$(wildcard ctests/harness/*.c))
ifeq ($(GL),system)
CTEST_FLAGS := -DSYSTEM_GL -idirafter include
CTEST_LIBRARIES := -lGL -lEGL -lOSMesa -Wl,--unresolved-symbols=ignore-all
CTEST_RUNNER := xvfb-run -a -s '-screen 0 1024x768x24 -noreset'
else
CTEST_FLAGS := -Iinclude -DTESSERA='"$(abspath $(TESSERA))"' -DCLIENTS='"$(abspath $(CTESTS))/clients"'
CTEST_LIBRARIES := -L$(DIST)/lib -lGL -Wl,-rpath,$(abspath $(DIST)/lib)
CTEST_RUNNER := env -u DISPLAY $(TESSERA) run
ctest: all $(patsubst ctests/%.c,$(CTESTS)/%,$(wildcard ctests/clients/*.c))
endif

ctest: $(CTEST_OBJECTS)
	@$(CC) -o $(CTESTS)/ctests $(CTEST_OBJECTS) $(CTEST_LIBRARIES) -lGLU -lX11 -lm -pthread
	$(CTEST_RUNNER) $(CTESTS)/ctests $(CASE)

$(CTESTS)/%.o: ctests/%.c $(wildcard include/*.h include/*/*.h) | test-packages
	@mkdir -p $(@D)
	@$(CC) $(CFLAGS) $(WARNINGS) -D_GNU_SOURCE $(CTEST_FLAGS) -Ictests/harness -MMD -MP -c -o $@ $<

$(CTESTS)/clients/%: ctests/clients/%.c | all test-packages
	@mkdir -p $(@D)
	@$(CC) $(CFLAGS) $(WARNINGS) $(CTEST_FLAGS) -o $@ $< -L$(DIST)/lib -lGL -lX11

-include $(CTEST_OBJECTS:.o=.d)

lint: test-packages
	$(CARGO) fmt --all --check
	$(CARGO) clippy --locked --workspace --all-targets -- -D warnings
	$(CC) $(WARNINGS) -fsyntax-only -D_GNU_SOURCE $(CTEST_FLAGS) -Ictests/harness $(wildcard ctests/*.c ctests/*/*.c)
	$(CC) $(WARNINGS) -fsyntax-only $(wildcard bench/*.c tools/*.c examples/*.c examples/*/*.c)

PIGLIT_LISTS ?= $(addprefix conformance/piglit/,texturing.txt fixed-function.txt glx.txt)

conformance: all
	@$(NEED) $(X_PACKAGES) piglit python3
	tools/piglit_run.py --lib $(DIST)/lib --known conformance/known-failures.txt --match '$(MATCH)' $(PIGLIT_LISTS)

SCENES ?= fixed

bench: all
	@$(NEED) $(X_PACKAGES) libgl-dev libgl1-mesa-dri python3
	tools/bench.py --lib $(DIST)/lib $(SCENES)

headers:
	$(CARGO) run --locked -p gl-headers

clean:
	rm -rf target
