/* Selection and feedback (sections 5.2 and 5.3). */
#include "scene.h"

static void line_in_depth(float near, float far) {
    glBegin(GL_LINES);
    glVertex3f(0, 0, near);
    glVertex3f(0.5f, 0, far);
    glEnd();
}

TEST(a_hit_record_has_the_names_and_the_clipped_depths) {
    GLuint hits[16];
    glSelectBuffer(COUNT(hits), hits);
    glRenderMode(GL_SELECT);
    glPushName(7);
    line_in_depth(-5, 0);
    glLoadName(8);
    line_in_depth(2, 3);
    glPushName(9);
    line_in_depth(1, 1);
    EXPECT_EQ(glRenderMode(GL_RENDER), 2);
    EXPECT(hits[0] == 1 && hits[3] == 7 && hits[4] == 2 && hits[7] == 8 && hits[8] == 9);
    EXPECT_NEAR(hits[1], 0, 1024);
    EXPECT_NEAR(hits[2], 0x80000000u, 1024);
    EXPECT_EQ(hits[6], 0xffffffffu);
    EXPECT_RECT(0, 0, SIZE, SIZE, NOTHING);
}

TEST(a_full_buffer_is_reported_and_not_overrun) {
    GLuint hits[4] = {9, 9, 9, 9};
    glSelectBuffer(2, hits);
    glRenderMode(GL_SELECT);
    line_in_depth(0, 0);
    EXPECT_EQ(glRenderMode(GL_RENDER), -1);
    EXPECT(hits[0] == 0 && hits[2] == 9);
}

TEST(a_mode_needs_its_buffer_and_a_name_needs_a_stack) {
    GLuint hits[4];
    glRenderMode(GL_FEEDBACK);
    EXPECT_ERROR(GL_INVALID_OPERATION);
    glSelectBuffer(COUNT(hits), hits);
    glRenderMode(GL_SELECT);
    glLoadName(1);
    EXPECT_ERROR(GL_INVALID_OPERATION);
    glPopName();
    EXPECT_ERROR(GL_STACK_UNDERFLOW);
}

TEST(feedback_gives_tokens_in_the_order_of_the_commands) {
    const float expected[] = {GL_LINE_RESET_TOKEN, 0, 0, 8, 0, GL_LINE_TOKEN, 8, 0, 8, 8,
                              GL_PASS_THROUGH_TOKEN, 5, GL_BITMAP_TOKEN, 3, 4};
    float found[32];
    use_pixel_coordinates();
    glFeedbackBuffer(COUNT(found), GL_2D, found);
    glRenderMode(GL_FEEDBACK);
    glBegin(GL_LINE_STRIP);
    glVertex2i(0, 0);
    glVertex2i(8, 0);
    glVertex2i(8, 8);
    glEnd();
    glPassThrough(5);
    glRasterPos2i(3, 4);
    glBitmap(0, 0, 0, 0, 1, 0, NULL);
    EXPECT_EQ(glRenderMode(GL_RENDER), COUNT(expected));
    for (size_t i = 0; i < COUNT(expected); i++) EXPECT_NEAR(found[i], expected[i], 0.01);
}

TEST(the_fullest_feedback_format_has_colour_and_texture_coordinates) {
    const float expected[] = {GL_POINT_TOKEN, 48, 32, 0.5f, 2, 0, 1, 0, 1, 3, 4, 0, 1};
    float found[COUNT(expected)];
    glFeedbackBuffer(COUNT(found), GL_4D_COLOR_TEXTURE, found);
    glRenderMode(GL_FEEDBACK);
    glBegin(GL_POINTS);
    glColor3f(0, 2, 0);
    glTexCoord2f(3, 4);
    glVertex4f(1, 0, 0, 2);
    glEnd();
    EXPECT_EQ(glRenderMode(GL_RENDER), COUNT(expected));
    for (size_t i = 0; i < COUNT(expected); i++) EXPECT_NEAR(found[i], expected[i], 0.01);
}
