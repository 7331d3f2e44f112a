/* Choosing window buffers, and the accumulation buffer (sections 4.2.1 and 4.2.4). */
#include "texturing.h"

static void paint(GLenum buffer, GLubyte grey) {
    glDrawBuffer(buffer);
    glColor3ub(grey, grey, grey);
    glRectf(-1, -1, 1, 1);
}

#define EXPECT_BUFFER(buffer, grey) (glReadBuffer(buffer), EXPECT_PIXEL(9, 9, GREY(grey)))

TEST_WITH(each_draw_goes_to_the_buffers_chosen_at_the_time, DOUBLE_BUFFER) {
    EXPECT_STATE(GL_DRAW_BUFFER, GL_BACK);
    paint(GL_FRONT_AND_BACK, 10);
    EXPECT_BUFFER(GL_FRONT, 10);
    EXPECT_BUFFER(GL_BACK, 10);
    paint(GL_FRONT, 20);
    paint(GL_BACK_LEFT, 30);
    paint(GL_NONE, 40);
    EXPECT_BUFFER(GL_LEFT, 20);
    EXPECT_BUFFER(GL_BACK, 30);
}

TEST(a_buffer_that_the_surface_lacks_is_refused) {
    const GLenum calls[][2] = {
        {GL_RIGHT, GL_INVALID_OPERATION}, {GL_COLOR_ATTACHMENT0, GL_INVALID_OPERATION}, {GL_RED, GL_INVALID_ENUM}};
    for (int i = 0; i < LENGTH(calls); i++) {
        glDrawBuffer(calls[i][0]);
        EXPECT_ERROR(calls[i][1]);
        glReadBuffer(calls[i][0]);
        EXPECT_ERROR(calls[i][1]);
    }
    glAccum(GL_LOAD, 1);
    EXPECT_ERROR(GL_INVALID_OPERATION);
}

#ifndef SYSTEM_GL /* llvmpipe has no auxiliary buffers. */
TEST_WITH(auxiliary_buffers_are_drawn_and_read, AUX_BUFFERS) {
    paint(GL_FRONT, 10);
    glPushAttrib(GL_COLOR_BUFFER_BIT);
    paint(GL_AUX0, 20);
    glPopAttrib();
    EXPECT_STATE(GL_DRAW_BUFFER, GL_FRONT);
    EXPECT_BUFFER(GL_AUX0, 20);
    EXPECT_BUFFER(GL_FRONT, 10);
}
#endif

#ifndef SYSTEM_GL /* llvmpipe departs from section 4.2.4 here. */
TEST_WITH(the_five_accumulation_operations, ACCUM_BUFFER) {
    paint(GL_FRONT, 200);
    glAccum(GL_LOAD, 0.5);
    paint(GL_FRONT, 40);
    glAccum(GL_ACCUM, -0.5);
    glAccum(GL_MULT, -1);
    glAccum(GL_ADD, 0.4);
    glColorMask(GL_TRUE, GL_FALSE, GL_TRUE, GL_FALSE);
    glAccum(GL_RETURN, 2);
    EXPECT_PIXEL(9, 9, 44, 40, 44, 255);
}
#endif

#ifndef SYSTEM_GL /* llvmpipe departs from section 4.2.4 here. */
TEST_WITH(accumulation_keeps_to_the_scissor_box, ACCUM_BUFFER) {
    glClearAccum(0.2, 0.2, 0.2, 1);
    glClear(GL_ACCUM_BUFFER_BIT);
    glEnable(GL_SCISSOR_TEST);
    glScissor(-5, 10, 15, 999);
    glAccum(GL_ADD, 0.2);
    glScissor(5, 0, SIZE, SIZE);
    glAccum(GL_RETURN, 1);
    EXPECT_PIXEL(4, 10, 0, 0, 0, 0);
    EXPECT_PIXEL(9, 9, GREY(51));
    EXPECT_RECT(5, 10, 5, SIZE - 10, GREY(102));
}
#endif

#ifndef SYSTEM_GL /* llvmpipe reads the half-covered pixel as covered. */
TEST_WITH(reading_a_multisample_window_resolves_it, MULTISAMPLE) {
    use_pixel_coordinates();
    glClear(GL_COLOR_BUFFER_BIT);
    glRectf(0, 0, 4.5, 9);
    EXPECT_PIXEL(4, 4, 127.5, 127.5, 127.5, 127.5);
    glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_LUMINANCE, 3, 4, 1, 1, 0);
    EXPECT_TEXELS(GL_TEXTURE_2D, 0, GL_LUMINANCE, 255);
}
#endif
