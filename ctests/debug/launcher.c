/* The diagnostic switches of `tessera run`, and the settings behind them. */
#include "shell.h"
#ifndef SYSTEM_GL

SHELL_TEST(debug_prints_each_message_once_and_changes_no_pixel) {
    EXPECT_RUN(RUN "--debug $SCENE errors 2>&1 | grep -c 'tessera: error: glEnable: cap = GL_LINEAR: '", 0, "1\n");
    EXPECT_RUN("TESSERA_DEBUG=1 " RUN "$SCENE incomplete", 0, "tessera: warning: texture 3 is ignored: its filter needs");
    EXPECT_RUN(RUN "--debug $SCENE sheared", 0, "tessera: hint: a 63x63 image has rows of 189 bytes");
    EXPECT_RUN(RUN "--debug $SCENE everything >on && " RUN "$SCENE everything >off && cmp on off", 0, "");
}

SHELL_TEST(nothing_is_printed_unless_asked_for_or_when_all_is_well) {
    EXPECT_RUN(RUN "$SCENE errors early 2>&1 | grep -c tessera", 1, "0\n");
    EXPECT_RUN(RUN "--debug $SCENE floor 2>&1 | grep -c tessera", 1, "0\n");
}

SHELL_TEST(a_call_with_no_context_is_reported) {
    EXPECT_RUN(RUN "--debug $SCENE early", 0, "error: glVertex2f is ignored: this thread has no current context");
    EXPECT_RUN(RUN "--debug $SCENE early", 0, "error: glFlush is ignored");
}

SHELL_TEST(dumps_hold_every_level_face_and_reuse_of_a_name) {
    EXPECT_RUN(RUN "--dump-textures out $SCENE cube reuse", 0, "wrote 14 texture images to out");
    EXPECT_RUN("ls out", 0, "texture-0-level-0-positive-z.png\ntexture-3-level-0.png\ntexture-3-level-1.png");
    /* Bytes 16 to 23 of a PNG are its width and height. */
    EXPECT_RUN("od -An -tu1 -j16 -N8 out/texture-3-level-2.png | tr -s ' '", 0, "0 0 0 16 0 0 0 16");
    EXPECT_RUN("test -s out/texture-3.2-level-0.png", 0, "");
    EXPECT_RUN(RUN "--dump-textures out/texture-3-level-0.png $SCENE", 125, "cannot write");
}

SHELL_TEST(a_dumped_texture_is_the_picture_that_was_copied_into_it) {
    EXPECT_RUN(RUN "--dump-textures out $SCENE floor copy", 0, "");
    EXPECT_RUN(RUN "--expect out/texture-4-level-0.png $SCENE floor", 0, "matches");
}

SHELL_TEST(dumped_integers_are_stretched_from_black_to_white) {
    EXPECT_RUN(RUN "--dump-textures out $SCENE extremes integers", 0, "");
    EXPECT_RUN(RUN "--expect out/texture-4-level-0.png $SCENE extremes", 0, "matches");
}

SHELL_TEST(mip_levels_tint_a_near_texture_red_and_a_far_one_otherwise) {
    EXPECT_RUN(RUN "--show mip-levels $SCENE wall | grep 'row 82 is [1-9][0-9]* 0 0'", 0, "");
    EXPECT_RUN(RUN "--show mip-levels $SCENE floor | grep 'row 82 is [0-9]* [1-9][0-9]* 0'", 0, "");
}

SHELL_TEST(overdraw_darkens_a_white_picture_at_each_write) {
    EXPECT_RUN(RUN "--show overdraw $SCENE wall", 0, "row 2 is 255 255 255, row 82 is 239 191 128");
    EXPECT_RUN(RUN "--show overdraw $SCENE layers", 0, "row 82 is 210 107 32");
}

SHELL_TEST(stats_sum_every_process_however_it_ends) {
    EXPECT_RUN(RUN "--stats $SCENE wall", 0, "1 frames, 1 draws, 2 triangles, 14400 fragments in ");
    EXPECT_RUN(RUN "--stats sh -c '$SCENE wall; $SCENE wall'", 0, "2 frames, 2 draws, 4 triangles, 28800 fragments");
    EXPECT_RUN("$T run --stats --screenshot a.png --frame 3 $DRAW glx 9 wait", 0, "3 frames");
}

SHELL_TEST(a_bad_setting_gets_one_warning_and_the_default) {
    EXPECT_RUN(RUN "$SCENE floor >right; for name in THREADS SIMD DEBUG SHOW TOTALS CAPTURE_FRAME; do "
                   "env TESSERA_$name=-x " RUN "$SCENE floor 2>warnings | cmp - right || exit 1; "
                   "test $(grep -c TESSERA_$name= warnings) = 1 || { echo $name; exit 2; }; done", 0, "");
}

SHELL_TEST(the_bits_are_the_same_at_every_simd_level_thread_count_and_float_mode) {
    EXPECT_RUN("TESSERA_SIMD=baseline TESSERA_THREADS=1 " RUN "$SCENE everything | tee right", 0, "hash");
    EXPECT_RUN("for simd in baseline avx2 avx512; do for threads in 1 2 7; do "
               "TESSERA_SIMD=$simd TESSERA_THREADS=$threads " RUN "$SCENE everything | cmp - right || exit; done; done", 0, "");
    EXPECT_RUN("for mode in upward downward to-zero traps; do echo $mode; "
               "TESSERA_THREADS=3 " RUN "$SCENE everything $mode >got && cmp got right || exit; done", 0, "");
}
#endif
