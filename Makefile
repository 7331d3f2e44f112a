# make              the library, the launcher and the headers, in target/dist (PROFILE=dev builds quickly)
# make demo         draws an example and leaves a PNG (DEMO=name picks one of examples/)
# make gallery      redraws the pictures in docs/images
# make test         the Rust tests and the C tests
# make ctest        the C tests: T="topic ..." picks folders or files, CASE=word picks cases, GL=system tries the system's GL
# make lint         rustfmt, clippy, the C compiler's warnings, ruff and mypy
# make conformance  the next three
# make pages        the launcher's HTML pages, in headless Chromium
# make clients      small clients of SDL2, GLFW, GLEW, libepoxy, EGL, OSMesa, PyOpenGL, moderngl and GTK 4
# make piglit       piglit, against the list of known failures (MATCH=regex picks tests)
# make bench        timings beside the system's GL (SCENES="trilinear glsl gl3 gl4 startup stall" picks scenes)
# make scaling      how time grows with load and falls with threads
# make install      under PREFIX (/usr/local) and DESTDIR, beside the system's GL; make uninstall undoes it
# make wheel        the Python package, in target/wheels; make test-wheel installs and tests it
# make arm64        what make builds, for arm64, in target/dist-arm64; make test-arm64 tests under QEMU
# make deb            two Debian packages, in target
# make headers      regenerates include/

PROFILE ?= release
CARGO ?= cargo
CFLAGS ?= -O1 -g
WARNINGS := -Wall -Wextra -Werror
NEED := tools/need-packages

TARGET := $(or $(CARGO_TARGET_DIR),target)
BUILT := $(TARGET)/$(CARGO_BUILD_TARGET)/$(if $(filter dev,$(PROFILE)),debug,$(PROFILE))
DIST := target/dist
TESSERA := $(DIST)/bin/tessera

X_PACKAGES := xvfb libx11-dev libx11-xcb1
GLUT_PACKAGES := $(X_PACKAGES) libgl-dev libglu1-mesa-dev libglut-dev
TEST_PACKAGES := $(GLUT_PACKAGES) libegl-dev libosmesa6-dev libclang-dev xfonts-base
CLIENT_PACKAGES := $(GLUT_PACKAGES) libegl-dev libosmesa6-dev libsdl2-dev libglfw3-dev libglew-dev libepoxy-dev \
    python3-opengl python3-moderngl libgtk-4-dev pkgconf libwayland-dev wayland-protocols weston
GTK_HEADERS = $(patsubst -I%,-isystem %,$(shell pkg-config --cflags-only-I gtk4))

.PHONY: all demo gallery test ctest lint conformance pages piglit clients bench scaling install uninstall deb headers clean
.PHONY: wheel test-wheel arm64 test-arm64 glut-packages test-packages client-packages

# The launcher finds the library beside it, so it need not carry a copy: see build.rs.
all:
	$(if $(filter release,$(PROFILE)),TESSERA_BUNDLE=0) $(CARGO) build --locked --profile $(PROFILE)
	@mkdir -p $(DIST)/bin $(DIST)/lib
	@install -C $(BUILT)/libGL.so $(DIST)/lib/libGL.so.1
	@install -C $(BUILT)/tessera $(TESSERA)
	@cp -Ru include $(DIST)/
		@$(MAKE) --silent $(DIST)/lib/glvnd/tessera.json

$(DIST)/lib/glvnd/tessera.json: $(DIST)/lib/libGL.so.1 packaging/make-libraries
	packaging/make-libraries $(DIST)/lib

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

# The second run hides libX11-xcb behind an empty file, so that windows take their other way to the server.
test: ctest
	@mkdir -p target/no-xcb && : >target/no-xcb/libX11-xcb.so.1
	$(MAKE) --no-print-directory ctest T="glx egl" CTEST_RUNNER="$(CTEST_RUNNER) env LD_LIBRARY_PATH=target/no-xcb"
	$(CARGO) test --locked --workspace

# A topic is a folder (texture), a file (egl), or both (texture_filters).
CASE_FILES := $(filter-out ctests/harness/% ctests/clients/% ctests/mocks/%,$(wildcard ctests/*/*.c))
topics = $(subst /, ,$(1)) $(subst /,_,$(1))
CHOSEN_FILES := $(foreach file,$(CASE_FILES:ctests/%.c=%),$(if $(or $(if $(T),,all),$(filter $(T),$(call topics,$(file)))),$(file)))
CTESTS := target/ctests/$(or $(GL),tessera)
CTEST_OBJECTS := $(CHOSEN_FILES:%=$(CTESTS)/%.o) $(patsubst ctests/%.c,$(CTESTS)/%.o,$(wildcard ctests/harness/*.c))
ifeq ($(GL),system)
CTEST_FLAGS := -DSYSTEM_GL -idirafter include
CTEST_LIBRARIES := -lGL -lEGL -lOSMesa -Wl,--unresolved-symbols=ignore-all
CTEST_RUNNER := xvfb-run -a -s '-screen 0 1024x768x24 -noreset'
else
CTEST_FLAGS := -Iinclude -DTESSERA='"$(abspath $(TESSERA))"' -DCLIENTS='"$(abspath $(CTESTS))/clients"' \
    -DROOT='"$(CURDIR)"' -DMOCKS='"$(abspath ctests/mocks)"'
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
	@$(CC) $(CFLAGS) $(WARNINGS) $(CTEST_FLAGS) -ffp-contract=off -o $@ $< -L$(DIST)/lib -lGL -lX11 -lm

-include $(CTEST_OBJECTS:.o=.d)

PYTHON_TOOLS := target/python-tools

lint: test-packages client-packages target/clients/xdg-shell.h $(PYTHON_TOOLS)/bin/mypy
	$(CARGO) fmt --all --check
	$(CARGO) clippy --locked --workspace --all-targets -- -D warnings
	$(CC) $(WARNINGS) -fsyntax-only -D_GNU_SOURCE $(CTEST_FLAGS) -Ictests/harness $(wildcard ctests/*/*.c bench/*/*.c)
	$(CC) $(WARNINGS) -fsyntax-only -Itarget/clients $(GTK_HEADERS) $(wildcard bench/*.c tools/*.c examples/*.c examples/*/*.c conformance/clients/*.c)
	$(PYTHON_TOOLS)/bin/ruff check .
	$(PYTHON_TOOLS)/bin/ruff format --check .
	$(PYTHON_TOOLS)/bin/mypy --strict --cache-dir target/mypy tools python/tessera_gl

$(PYTHON_TOOLS)/bin/mypy: tools/requirements.txt
	@$(NEED) python3-venv
	python3 -m venv --clear $(PYTHON_TOOLS)
	$(PYTHON_TOOLS)/bin/pip install --quiet --disable-pip-version-check -r $<

conformance: pages clients piglit

pages: $(CTESTS)/clients/explained
	@$(NEED) chromium
	tools/check-pages $(TESSERA) $< target/pages

PIGLIT_LISTS ?= target/piglit.txt

piglit: all
	@$(NEED) $(X_PACKAGES) piglit python3
	tools/piglit_list.py >target/piglit.txt
	tools/piglit_run.py --lib $(DIST)/lib --known conformance/known-failures.txt --match '$(MATCH)' $(PIGLIT_LISTS)

CLIENTS := $(addprefix target/clients/,sdl2 sdl2_es glfw glew epoxy egl osmesa gtk4)
LIBRARIES_sdl2 := -lSDL2 -lGL
LIBRARIES_sdl2_es := -lSDL2
LIBRARIES_glfw := -lglfw -lGL
LIBRARIES_glew := -lGLEW -lglut -lGL
LIBRARIES_epoxy := -lepoxy -lglut
LIBRARIES_egl := -lEGL -lOpenGL
LIBRARIES_osmesa := -lOSMesa
LIBRARIES_gtk4 = $(GTK_HEADERS) $(shell pkg-config --libs gtk4)
RUN_CLIENT := env -u DISPLAY $(TESSERA) run --timeout 60

# Debian's own Python is the one that sees Debian's PyOpenGL.
clients: all $(CLIENTS) target/clients/wayland
	for client in $(CLIENTS); do $(RUN_CLIENT) $$client || exit; done
	PYOPENGL_PLATFORM=glx $(RUN_CLIENT) /usr/bin/python3 conformance/clients/pyopengl.py
	PYOPENGL_PLATFORM=egl $(RUN_CLIENT) --headless /usr/bin/python3 conformance/clients/pyopengl.py
	PYOPENGL_PLATFORM=osmesa $(RUN_CLIENT) --headless /usr/bin/python3 conformance/clients/pyopengl.py
		$(RUN_CLIENT) /usr/bin/python3 conformance/clients/core_moderngl.py
	$(RUN_CLIENT) --headless /usr/bin/python3 conformance/clients/core_moderngl.py egl
	tools/with-weston $(RUN_CLIENT) --headless target/clients/wayland

XDG_SHELL := /usr/share/wayland-protocols/stable/xdg-shell/xdg-shell.xml
LIBRARIES_wayland := -I target/clients target/clients/xdg-shell.c -lwayland-client -lwayland-egl -lEGL -lOpenGL
target/clients/wayland: target/clients/xdg-shell.h
target/clients/xdg-shell.h: | client-packages
	@mkdir -p $(@D)
	wayland-scanner private-code $(XDG_SHELL) $(@:.h=.c)
	wayland-scanner client-header $(XDG_SHELL) $@

target/clients/%: conformance/clients/%.c $(wildcard conformance/clients/*.h) | client-packages
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) $(WARNINGS) -o $@ $< $(LIBRARIES_$*)

client-packages:
	@$(NEED) $(CLIENT_PACKAGES)

SCENES ?= fixed

bench: all
	@$(NEED) $(X_PACKAGES) libgl-dev libgl1-mesa-dri python3
	tools/bench.py --lib $(DIST)/lib $(SCENES)

scaling: all
	@$(NEED) $(X_PACKAGES) libgl-dev libgl1-mesa-dri python3
	tools/scaling.py --lib $(DIST)/lib $(SCENES)

PREFIX ?= /usr/local

# Under sudo there is often no cargo, so what was built before is installed.
install: $(if $(and $(SUDO_USER),$(wildcard $(TESSERA))),,all)
	packaging/install $(DIST) "$(PREFIX)" "$(DESTDIR)"

uninstall:
	cd "$(DESTDIR)$(PREFIX)" && rm -rf bin/tessera lib/tessera include/tessera lib/pkgconfig/tessera.pc share/man/man1/tessera.1

deb: all
	@$(NEED) dpkg-dev
	packaging/make-debs $(DIST) target

wheel: all $(PYTHON_TOOLS)/bin/mypy
	packaging/make-wheel $(DIST) target/wheels $(PYTHON_TOOLS)

test-wheel: wheel
	$(PYTHON_TOOLS)/bin/pip install --quiet --disable-pip-version-check --force-reinstall --no-deps \
	    target/wheels/*_$$(uname -m).whl
	$(PYTHON_TOOLS)/bin/pytest --quiet -p no:cacheprovider python/tests

arm64:
	tools/for-arm64 $(MAKE) all DIST=target/dist-arm64

# QEMU runs the programs itself, so these are the C tests that need neither a shell nor GLU.
ARM64_CASES := ctests/shader/programs.c ctests/texture/filters.c ctests/texture/formats.c ctests/framebuffer/floats.c \
    ctests/geometry/lighting.c
ARM64_CC := aarch64-linux-gnu-gcc $(CFLAGS) -ffp-contract=off -D_GNU_SOURCE $(CTEST_FLAGS) -Ictests/harness -idirafter /usr/include
ARM64_LIBRARIES := -Ltarget/dist-arm64/lib -Wl,-rpath,$(abspath target/dist-arm64/lib) -lGL -lm

test-arm64: all arm64 test-packages
	@$(NEED) libx11-dev:arm64 libx11-xcb1:arm64
	$(ARM64_CC) -o target/arm64/pictures ctests/clients/pictures.c $(ARM64_LIBRARIES)
	TESSERA_GL_VERSION=2.1 qemu-aarch64 target/arm64/pictures | diff ctests/release/pictures.txt -
	$(ARM64_CC) -o target/arm64/ctests $(ARM64_CASES) $(wildcard ctests/harness/*.c) $(ARM64_LIBRARIES) -lX11
	env -u DISPLAY $(TESSERA) run env -u LD_PRELOAD -u LD_LIBRARY_PATH qemu-aarch64 target/arm64/ctests
	tools/for-arm64 $(CARGO) test --locked -p gl-jit -p gl-raster -p gl-shader --tests

headers:
	$(CARGO) run --locked -p gl-headers

clean:
	rm -rf target
