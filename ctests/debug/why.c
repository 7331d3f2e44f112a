/* `--why`. The inspector's page is tried in a browser, by tools/check-pages. */
#include "shell.h"
#ifndef SYSTEM_GL

#define WHY RUN "--why 5,3 $CLIENTS/explained "
#define EXPECT_LINE(words) EXPECT_RUN("tr -s ' ' <history", 0, words)

SHELL_TEST(the_last_colour_of_a_history_is_the_pixel_that_is_drawn_without_one) {
    EXPECT_RUN("for seed in $(seq 25); do for scene in random random-framebuffer; do "
               "drawn=$(" RUN "$CLIENTS/explained $scene $seed); "
               "told=$(" WHY "$scene $seed 2>&1 | sed -n 's/.*colour is now *//p' | tail -n 1); "
               "test \"$told\" = \"$drawn\" || { echo $scene $seed: $told, not $drawn; exit 1; }; "
               "echo $drawn >>colours; done; done; test $(sort -u colours | wc -l) -gt 20", 0, "");
}

SHELL_TEST(each_test_that_rejects_a_fragment_is_named_with_its_values) {
    EXPECT_RUN(WHY "rejections >history 2>&1", 0, "");
    EXPECT_LINE("scissor test rejected: the pixel is outside x 0 to 1 and y 0 to 1");
    EXPECT_LINE("culling rejected: GL_CULL_FACE_MODE is GL_FRONT");
    EXPECT_LINE("stencil test rejected: the reference 7 is not GL_EQUAL the stored 0");
    EXPECT_LINE("depth test rejected: depth 0.75 is not GL_GREATER the stored 1");
    EXPECT_LINE("alpha test rejected: alpha 0.125");
    EXPECT_LINE("shader rejected: it ran `discard`");
}

SHELL_TEST(a_shaded_fragment_shows_each_stage) {
    EXPECT_RUN(WHY "stages >history 2>&1", 0, "");
    EXPECT_LINE("unit 0 texture 1 at (2.75, 6.25)\n level of detail 2\n texel (1, 0) of level 2");
    EXPECT_LINE("after unit 0 rgba(");
    EXPECT_LINE("after fog at 0.5 rgba(");
    EXPECT_LINE("blending GL_FUNC_ADD of GL_SRC_ALPHA and GL_ONE, onto rgba(0, 0, 0, 0)");
    EXPECT_LINE("input `gl_TexCoord[0]` (2.75, 6.25)");
    EXPECT_LINE("`bricks`, unit 0 texture 1 at (2.75, 6.25)");
    EXPECT_LINE("output `gl_FragColor` (");
}

SHELL_TEST(explaining_changes_no_pixel) {
    EXPECT_RUN(RUN "--expect a.png --update $SCENE everything", 0, "");
    EXPECT_RUN(RUN "--expect a.png --why 120,80 --inspect a.html $SCENE everything 2>&1 | tail -n 1", 0, "matches");
}

SHELL_TEST(a_label_cannot_drive_the_terminal_and_a_pixel_must_be_in_the_frame) {
    EXPECT_RUN(WHY "hostile", 0, "]]> \xef\xbf\xbd[2J");
    EXPECT_RUN(RUN "--why 16,0 $CLIENTS/explained stages", 125, "outside the frame, which is 16x16");
    EXPECT_RUN(RUN "--why 16 true", 2, "column and row");
}
#endif
