/* What the first release, commit 60181d6, gave its users, and every later one must give too. The lists in release/
 * were taken from a build of that commit. A failure here is mended in the library, never in a list. */
#include "shell.h"
#ifndef SYSTEM_GL
#include <dlfcn.h>

#define RELEASE ROOT "/ctests/release"
#define RELEASE_TEST(name) TEST_WITH(name, NO_CONTEXT)

/* The next word of a list, or NULL at its end. */
static const char *next_name(FILE *list) {
    static char name[128];
    return fscanf(list, "%127s", name) == 1 ? name : NULL;
}

RELEASE_TEST(pictures_keep_their_bytes_at_every_simd_level) {
    EXPECT_RUN("for level in baseline avx2 avx512; do TESSERA_GL_VERSION=2.1 TESSERA_SIMD=$level "
               "$T run --headless " CLIENTS "/pictures | diff " RELEASE "/pictures.txt - || exit; done", 0, "");
}

RELEASE_TEST(every_library_name_exports_every_function) {
    const char *names[] = {"libGL.so",    "libGL.so.1", "libOpenGL.so", "libOpenGL.so.0", "libGLX.so",      "libGLX.so.0",
                           "libEGL.so",   "libEGL.so.1", "libOSMesa.so", "libOSMesa.so.6", "libOSMesa.so.8"};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        char path[4096];
        snprintf(path, sizeof path, ROOT "/target/dist/lib/%s", names[i]);
        void *library = dlopen(path, RTLD_NOW);
        if (!library) return FAIL("%s", dlerror());
        FILE *list = fopen(RELEASE "/exports.txt", "r");
        int count = 0;
        for (const char *name; (name = next_name(list)); count++)
            if (!dlsym(library, name)) FAIL("%s lacks %s", names[i], name);
        EXPECT_EQ(count, 3546);
        fclose(list);
    }
}

RELEASE_TEST(every_header_declares_every_name) {
    /* A name is a macro, or else has a type. */
    setenv("USE", "#ifndef &\\n__typeof__(&) *has_&;\\n#endif", 1);
    setenv("INCLUDE", ROOT "/target/dist/include", 1);
    EXPECT_RUN("for header in GL/gl GL/glx GL/osmesa EGL/egl tessera; do "
               "fmt -w1 " RELEASE "/headers/${header#*/}.txt >names && sed \"s/.*/$USE/\" names >uses.c && "
               "cc -fsyntax-only -DGL_GLEXT_PROTOTYPES -DGLX_GLXEXT_PROTOTYPES -DEGL_EGLEXT_PROTOTYPES "
               "-I\"$INCLUDE\" -include \"$INCLUDE/$header.h\" uses.c || exit; done", 0, "");
}

RELEASE_TEST(the_launcher_has_every_flag) {
    EXPECT_RUN("$T run --help >help && for flag in 'screenshot <' 'expect <' 'frame <' 'tolerance <' 'update ' 'timeout <' "
               "'depth <' 'headless ' 'debug ' 'dump-textures <' 'show <' 'stats '; do "
               "grep -q -- \"^ *--$flag\" help || { echo \"no --$flag\"; exit 1; }; done", 0, "");
    EXPECT_RUN("for show in mip-levels overdraw; do for depth in 8 15 16 24 30; do "
               "$T run --show $show --depth $depth --help >/dev/null || exit; done; done", 0, "");
    EXPECT_RUN("$T --version && $T info", 0, "Extensions:");
}

RELEASE_TEST(every_setting_is_still_read) {
    EXPECT_RUN("for name in THREADS SIMD DEBUG SHOW; do env TESSERA_$name=nonsense $T run --headless $SCENE wall 2>&1 | "
               "grep -q \"TESSERA_$name=\" || { echo \"$name is ignored\"; exit 1; }; done", 0, "");
}

RELEASE_TEST(the_makefile_has_every_target) {
    EXPECT_RUN("for target in all demo gallery test ctest lint conformance piglit clients bench scaling install uninstall "
               "deb headers clean; do grep -q \"^$target:\" " ROOT "/Makefile || { echo \"no $target\"; exit 1; }; done", 0, "");
}

RELEASE_TEST(capped_at_2_1_the_version_and_the_extensions_are_the_releases) {
    setenv("TESSERA_GL_VERSION", "2.1", 1);
    make_current(new_context(0, NULL));
    EXPECT(!strncmp((const char *)glGetString(GL_VERSION), "2.1 ", 4));
    EXPECT(!strcmp((const char *)glGetString(GL_SHADING_LANGUAGE_VERSION), "1.20"));
    char expected[8192] = "";
    FILE *list = fopen(RELEASE "/extensions.txt", "r");
    for (const char *name; (name = next_name(list));) strcat(strcat(expected, name), " ");
    EXPECT(!strcmp((const char *)glGetString(GL_EXTENSIONS), expected));
}

RELEASE_TEST(capped_at_2_1_later_commands_formats_and_state_are_refused) {
    setenv("TESSERA_GL_VERSION", "2.1", 1);
    make_current(new_context(0, NULL));
    glGenSamplers(1, &(GLuint){0});
    EXPECT_ERROR(GL_INVALID_OPERATION);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA16F, 1, 1, 0, GL_RGBA, GL_FLOAT, NULL);
    EXPECT_ERROR(GL_INVALID_VALUE);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_RGBA, GL_HALF_FLOAT, NULL);
    EXPECT_ERROR(GL_INVALID_ENUM);
    glEnable(GL_FRAMEBUFFER_SRGB);
    EXPECT_ERROR(GL_INVALID_ENUM);
    glGetIntegerv(GL_CLAMP_READ_COLOR_ARB, &(GLint){0});
    EXPECT_ERROR(GL_INVALID_ENUM);
}

RELEASE_TEST(a_cap_that_is_no_version_we_can_keep_to_gets_a_warning) {
    EXPECT_RUN("for cap in 1.5 2 2.2 4.7 latest; do TESSERA_GL_VERSION=$cap $T info 2>&1 | grep -c \"$cap. is not an OpenGL version\"; "
               "done | xargs", 0, "1 1 1 1 1");
    EXPECT_RUN("for cap in 2.1 3.3 4.6; do TESSERA_GL_VERSION=$cap $T info 2>&1 >/dev/null; done | wc -c | sed 's/.*/[&]/'", 0, "[0]");
}
#endif
