/* `tessera run` as a picture test: clocks, windows, runs of frames, strictness and reports. */
#include "shell.h"
#ifndef SYSTEM_GL
#include <signal.h>

SHELL_TEST(the_clocks_advance_by_frames_however_long_the_program_sleeps) {
    const char *ways[] = {"sleep", "deadline", "semaphore", "cancel"};
    for (int i = 0; i < 4; i++) {
        setenv("WAY", ways[i], 1);
        EXPECT_RUN(RUN "--timeout 20 --clock 2.5 $CLIENTS/timing $WAY 6", 0, "2400 ms, 2400 ms, 2 s");
    }
}

SHELL_TEST(a_program_that_waits_for_the_clock_gets_to_the_same_time_in_any_way) {
    EXPECT_RUN("for way in nap poll condition spin; do " RUN "--timeout 20 --clock 60 $CLIENTS/timing limit-$way 5 & done; wait",
               0, "500 ms, 500 ms, 0 s\n500 ms, 500 ms, 0 s\n500 ms, 500 ms, 0 s\n500 ms, 500 ms, 0 s\n");
}

SHELL_TEST(the_clock_is_a_preload_of_its_own) {
    EXPECT_RUN(RUN "--clock 60 date +%s", 0, "1700000000\n");
    EXPECT_RUN(RUN "sh -c 'test $(TESSERA_CLOCK=60 date +%s) -gt 1700000000'", 0, "");
    EXPECT_RUN(RUN "--clock 0 true", 2, "frames to a second");
}

SHELL_TEST(a_frame_holds_its_subwindows) {
    EXPECT_RUN("$T run --frames 1-3 --expect flat.png --update $CLIENTS/windows flat 9", 0, "3 frames");
    EXPECT_RUN("$T run --frames 1-3 --expect flat.png $CLIENTS/windows nested 9", 0, "each of the 3 frames matches");
    EXPECT_RUN("$T run --frame 5 --why 30,5 $CLIENTS/windows still 9", 0, "rgba(0, 0, 10, 255)\n\nthe frame has rgb(0, 0, 10)");
    EXPECT_RUN("$T run --frame 5 --why 27,5 $CLIENTS/windows still 9", 0, "the frame has rgb(50, 0, 0)");
}

SHELL_TEST(a_window_is_chosen_by_number_or_title) {
    EXPECT_RUN("$T run --frame 4 --why 0,0 $CLIENTS/windows apart 9", 0, "among 1: 32x24 \"main view\", 2: 8x8 \"palette\"");
    EXPECT_RUN("$T run --frame 4 --why 0,0 --window 2 $CLIENTS/windows apart 9", 0, "has rgb(0, 0, 40)");
    EXPECT_RUN("$T run --frame 4 --why 0,0 --window main $CLIENTS/windows apart 9", 0, "has rgb(40, 0, 0)");
    EXPECT_RUN("$T run --screenshot a.png --window 3 $CLIENTS/windows apart 9", 125, "but it has only 1: 32x24");
}

SHELL_TEST(a_program_that_draws_only_off_screen_is_judged_by_what_it_reads_back) {
    EXPECT_RUN(RUN "--expect a.png --update $CLIENTS/explained random", 0, "16x16");
    EXPECT_RUN(RUN "--expect a.png $CLIENTS/explained random-framebuffer", 0, "matches");
    EXPECT_RUN(RUN "--expect a.png --frame 1 --strict $CLIENTS/explained random-framebuffer", 0, "matches");
    EXPECT_RUN(RUN "--expect b.png --update $CLIENTS/explained random-framebuffer-unread", 125, "read no colours back");
    EXPECT_RUN("test -e b.png", 1, "");
}

SHELL_TEST(a_run_of_frames_is_numbered_files_or_an_animation) {
    EXPECT_RUN(RUN "--frames 2-4 --screenshot f%02d.png $DRAW osmesa 9 2>/dev/null; ls | xargs", 0, "f02.png f03.png f04.png");
    EXPECT_RUN(RUN "--frame 3 --expect f03.png $DRAW egl 9", 0, "matches");
    EXPECT_RUN(RUN "--frames 2-4 --expect f%02d.png $DRAW egl 9", 0, "each of the 3 frames");
    EXPECT_RUN(RUN "--frames 2-4 --expect film.png --update $DRAW egl 9", 0, "3 frames");
    EXPECT_RUN(RUN "--frames 3-5 --expect film.png $DRAW egl 9", 1, "3 of 3 frames differ");
    EXPECT_RUN(RUN "--frame 4 --expect film.4.actual.png $DRAW egl 9", 0, "matches");
    EXPECT_RUN(RUN "--frames 2-5 --expect film.png $DRAW egl 9", 125, "it holds 3 frames, not the 4");
    EXPECT_RUN(RUN "--frames 2-4 --expect film.png $DRAW egl 3", 1, "its last was frame 3");
    EXPECT_RUN(RUN "--frames 4-2 --expect film.png true", 2, "a first and a last frame");
}

SHELL_TEST(strictness_refuses_errors_and_missing_frames) {
    EXPECT_RUN(RUN "--strict $SCENE wall", 0, "");
    EXPECT_RUN(RUN "--strict $SCENE incomplete", 0, "");
    EXPECT_RUN(RUN "--strict $SCENE errors", 1, "glEnable: cap = GL_LINEAR");
    EXPECT_RUN(RUN "--strict --expect a.png --update $SCENE errors", 1, "no GL error");
    EXPECT_RUN(RUN "--strict --expect a.png --update --frame 4 $DRAW egl 3", 1, "stopped drawing before frame 4");
    EXPECT_RUN("test -e a.png", 1, "");
}

SHELL_TEST(some_pixels_may_differ_and_the_rest_go_to_a_folder) {
    EXPECT_RUN(RUN "--expect new/folder/a.png --update $DRAW egl 1", 0, "wrote");
    EXPECT_RUN(RUN "--expect new/folder/a.png --max-pixels 192 $DRAW egl 2", 0, "but for 192 pixels");
    EXPECT_RUN(RUN "--expect new/folder/a.png --max-pixels 191 --out out/here $DRAW egl 2", 1, "192 of 256");
    EXPECT_RUN("find . -type f | sort | xargs", 0, "./new/folder/a.png ./out/here/a.actual.png ./out/here/a.diff.png\n");
    EXPECT_RUN(RUN "--expect new/folder/a.png --out out/here $DRAW egl 1; echo [$(ls out/here)]", 0, "[]");
}

SHELL_TEST(a_report_tells_a_differing_picture_from_a_failed_program) {
    setenv("CHECK", "--expect a.png --report r.json --report r.xml", 1);
    const char *show = "cat r.json r.xml | tr -d ' \\n'";
    EXPECT_RUN(RUN "$CHECK $DRAW egl 1", 125, "");
    EXPECT_RUN(show, 0, "{\"version\":1,\"outcome\":\"launcher-failed\"");
    EXPECT_RUN(RUN "$CHECK --update $DRAW egl 1", 0, "");
    EXPECT_RUN(show, 0, "failures=\"0\"errors=\"0\"");
    EXPECT_RUN(RUN "$CHECK $DRAW egl 2", 1, "");
    EXPECT_RUN(show, 0, "\"difference\":{\"pixels\":192,\"bounds\":[0,0,15,11]");
    EXPECT_RUN(show, 0, "<failuretype=\"picture-differs\"");
    EXPECT_RUN(RUN "$CHECK sh -c 'exit 1' '<\"&\001'", 1, "sh failed with exit status 1 before");
    EXPECT_RUN(show, 0, "\"program\":{\"status\":1}");
    EXPECT_RUN(show, 0, "&lt;&quot;&amp;\xef\xbf\xbd\"time=");
    EXPECT_RUN(show, 0, "<errortype=\"program-failed\"");
    EXPECT_RUN("exec " RUN "$CHECK sh -c 'kill -SEGV $$'", -SIGSEGV, "sh was ended by signal 11 (SIGSEGV)");
    EXPECT_RUN(show, 0, "\"exit_status\":null,\"program\":{\"signal\":11}");
    EXPECT_RUN(RUN "--report r.txt true", 2, ".json, .xml or .html");
}
#endif
