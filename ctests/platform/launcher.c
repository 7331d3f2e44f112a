/* `tessera run` and `tessera info`, through the shell. */
#include "shell.h"
#ifndef SYSTEM_GL
#include <signal.h>
#include <unistd.h>

SHELL_TEST(info_names_the_settings_in_use) {
    EXPECT_RUN("DISPLAY= TESSERA_THREADS=3 TESSERA_SIMD=baseline $T info", 0, "baseline\nThreads:    3\n");
    EXPECT_RUN("$T info", 0, "\n  GL_ARB_multitexture\n");
}

SHELL_TEST(run_passes_on_arguments_status_and_signals) {
    EXPECT_RUN("$T run sh -c 'echo \"$1\"; exit 7' - --frame", 7, "--frame");
    EXPECT_RUN("exec $T run sh -c 'kill -USR2 $$'", -SIGUSR2, "");
    EXPECT_RUN("$T run sh -c 'trap \"exit 9\" TERM; kill $PPID; while :; do sleep 0.1; done'", 9, "");
}

SHELL_TEST(a_private_server_lasts_as_long_as_the_program) {
    EXPECT_RUN("DISPLAY= $T run sh -c '$DRAW glx 1 && cat /proc/$PPID/task/*/children >ids'", 0, "");
    EXPECT_RUN("for id in $(cat ids); do test -e /proc/$id || echo gone; done", 0, "gone\ngone");
}

SHELL_TEST(a_compositor_is_hidden_only_when_a_depth_is_asked_for) {
    EXPECT_RUN("DISPLAY= WAYLAND_DISPLAY=w $T run sh -c 'echo [$WAYLAND_DISPLAY]'", 0, "[w]");
    EXPECT_RUN("WAYLAND_DISPLAY=w $T run --depth 24 sh -c 'echo [$WAYLAND_DISPLAY]'", 0, "[]");
}

SHELL_TEST(what_is_missing_is_named) {
    EXPECT_RUN("$T run no-such-program", 127, "cannot find no-such-program");
    EXPECT_RUN("DISPLAY= PATH=$PWD $T run $DRAW glx 1", 2, "apt-get install xvfb");
    EXPECT_RUN("$T run --screenshot a.png true", 125, "without presenting a frame");
    EXPECT_RUN("$T run --expect a.png true", 125, "--update");
    EXPECT_RUN("echo >a.png; $T run --expect a.png true", 125, "not a PNG");
}

SHELL_TEST(a_timeout_ends_the_program_and_its_children) {
    EXPECT_RUN("$T run --timeout 0.2 sh -c 'sleep 1000; true'", 124, "timed out after 0.2 s");
}

SHELL_TEST(every_window_system_gives_the_same_frames) {
    EXPECT_RUN("$T run --expect 3.png --update --frame 3 $DRAW glx 9 wait", 0, "wrote 3.png (16x16)");
    EXPECT_RUN("$T run --expect 3.png --frame 3 $DRAW glx-single 9 wait", 0, "matches");
    EXPECT_RUN("$T run --expect 3.png $DRAW glx-single 3 wait", 0, "matches");
    EXPECT_RUN("$T run --expect 3.png --frame 4 $DRAW glx 3", 0, "stopped drawing before frame 4");
    EXPECT_RUN("$T run --expect 3.png --frame 3 --depth 8 $DRAW glx-index 9", 0, "matches");
    EXPECT_RUN("$T run --expect 3.png --frame 3 --depth 16 $DRAW glx 9", 0, "matches");
    EXPECT_RUN("DISPLAY= $T run --headless --expect 3.png $DRAW egl 3", 0, "matches");
    EXPECT_RUN("DISPLAY= $T run --headless --expect 3.png --frame 3 $DRAW osmesa 9", 0, "matches");
}

SHELL_TEST(a_difference_is_counted_placed_and_drawn) {
    EXPECT_RUN("$T run --screenshot a.png $DRAW glx 9", 0, "wrote a.png");
    EXPECT_RUN("$T run --expect a.png --tolerance 10 $DRAW egl 2", 0, "matches");
    EXPECT_RUN("$T run --expect a.png --tolerance 9 $DRAW egl 2", 1,
               "192 of 256 pixels differ by more than 9, within x 0 to 15 and y 0 to 11");
    EXPECT_RUN("test -s a.diff.png && $T run --expect a.actual.png $DRAW osmesa 2", 0, "matches");
}

SHELL_TEST(the_first_program_to_present_a_frame_is_the_one_judged) {
    EXPECT_RUN("$T run --expect 1.png --update $DRAW glx 1 && $T run --expect 2.png --update $DRAW osmesa 2", 0, "");
    EXPECT_RUN("$T run --expect 1.png sh -c '$DRAW osmesa 2; $DRAW glx 1'", 1, "not captured");
    EXPECT_RUN("$T run --expect 2.png sh -c '$DRAW egl 3; $DRAW egl 2'", 1, "differ");
    EXPECT_RUN("$T run --expect 2.png --frame 2 sh -c '$DRAW glx 1; $DRAW glx 2'", 1, "differ");
    EXPECT_RUN("$T run --expect 1.png sh -c '$DRAW glx 1; $DRAW osmesa 2'", 0, "matches");
    EXPECT_RUN("$T run --expect 2.png sh -c 'env -u TESSERA_CAPTURE $DRAW egl 3; $DRAW egl 2'", 0, "matches");
}

SHELL_TEST(no_picture_of_a_difference_outlives_it) {
    const char *fail = "$T run --expect a.png --update $DRAW egl 1; $T run --expect a.png $DRAW egl 2; ls *.png | xargs";
    EXPECT_RUN(fail, 0, "a.actual.png a.diff.png a.png");
    EXPECT_RUN("$T run --expect a.png $DRAW egl 1; echo [$(ls)]", 0, "[a.png]");
    EXPECT_RUN(fail, 0, "a.diff.png");
    EXPECT_RUN("$T run --expect a.png --update $DRAW egl 2; echo [$(ls)]", 0, "[a.png]");
}

SHELL_TEST(a_signal_or_a_picture_ends_even_orphans) {
    setenv("ORPHAN", "(sleep 1000 >/dev/null 2>&1 & echo $! >id)", 1);
    const char *is_gone = "test -e /proc/$(cat id) && kill $(cat id) || echo gone";
    EXPECT_RUN("exec $T run --headless sh -c \"$ORPHAN; kill \\$PPID; sleep 1000\"", -SIGTERM, "");
    EXPECT_RUN(is_gone, 0, "gone");
    EXPECT_RUN("$T run --screenshot a.png sh -c \"$ORPHAN; $DRAW glx 1\"", 0, "");
    EXPECT_RUN(is_gone, 0, "gone");
}

SHELL_TEST(a_program_that_never_swaps_is_given_up) {
    EXPECT_RUN("$T run --timeout 1 --screenshot a.png $DRAW glx 0 wait", 124, "with no frame: a double-buffered window");
    EXPECT_RUN("$T run --screenshot a.png $DRAW glx 0 wait", 125, "has presented no frame");
}

SHELL_TEST(the_window_system_tests_pass_on_a_small_screen_and_without_extensions) {
    char self[256] = "";
    EXPECT(readlink("/proc/self/exe", self, sizeof self - 1) > 0);
    setenv("CTESTS", self, 1);
    EXPECT_RUN("$T run --depth 16 $CTESTS reaches_the_server", 0, " 0 failed");
    EXPECT_RUN("for depth in 15 16 30; do $T run --depth $depth $CTESTS colour_sizes || exit; done", 0, " 0 failed");
    EXPECT_RUN("$T run --debug $CTESTS bad_requests_raise_x", 0, "asked for OpenGL 4.6, but Tessera has only OpenGL 4.5");
    EXPECT_RUN("$T run --debug $CTESTS opengl_es_1_and_later", 0, "asked for OpenGL ES 1.0, but");
    EXPECT_RUN("$T run --debug $CTESTS osmesa_impossible", 0, "asked for OpenGL 4.6, but");
    /* The launcher starts whichever Xvfb comes first on the path. */
    EXPECT_RUN("printf '#!/bin/sh\\nexec %s \"$@\" -extension GLX -extension MIT-SHM' $(command -v Xvfb) >Xvfb; "
               "chmod +x Xvfb; DISPLAY= PATH=$PWD:$PATH $T run $CTESTS glx_", 0, " 0 failed");
}
#endif
