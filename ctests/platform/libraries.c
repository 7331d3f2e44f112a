/* The library's other names, and its place under libglvnd. */
#include "shell.h"
#ifndef SYSTEM_GL

#define LIB ROOT "/target/dist/lib"
#define BUILD "cc -I" ROOT "/include -Wl,--as-needed -o program "
#define VENDORS "env LD_LIBRARY_PATH=" LIB "/glvnd __EGL_VENDOR_LIBRARY_FILENAMES=" LIB "/glvnd/tessera.json "

SHELL_TEST(a_program_records_the_names_that_it_would_on_mesa) {
    EXPECT_RUN(BUILD ROOT "/conformance/clients/egl.c -L" LIB " -lEGL -lOpenGL && "
               "readelf -d program | grep -o 'lib[A-Z][^]]*' | xargs", 0, "libEGL.so.1 libOpenGL.so.0\n");
    EXPECT_RUN("LD_LIBRARY_PATH=" LIB " ./program", 0, "Tessera");
    EXPECT_RUN("LD_PRELOAD=" LIB "/libGL.so.1 ./program", 0, "Tessera");
    EXPECT_RUN("LD_PRELOAD=" LIB "/libEGL.so.1 ./program", 0, "Tessera");
    EXPECT_RUN("cp " LIB "/libGL.so.1 . && LD_PRELOAD=$PWD/libGL.so.1 ./program", 0, "Tessera");
}

SHELL_TEST(libglvnd_dispatches_core_and_extension_functions_to_us) {
    EXPECT_RUN(BUILD ROOT "/ctests/mocks/through_glvnd.c -lEGL -lGLX -lOpenGL -lX11", 0, "");
    EXPECT_RUN(VENDORS "__GLX_VENDOR_LIBRARY_NAME=tessera ./program glx", 0, "Tessera, Tessera, interval 3");
    EXPECT_RUN(VENDORS "./program egl", 0, "Tessera, fence 1, error 0x300c, libGL.so.1 is the system's");
}
#endif
