/* The queries of ARB_robustness, which are told how much room they have. */
#include "program.h"

TEST(a_bounded_query_writes_all_or_nothing) {
    GLubyte pixels[9] = "untouched";
    glReadnPixelsARB(0, 0, 2, 1, GL_RGBA, GL_UNSIGNED_BYTE, 7, pixels);
    EXPECT_ERROR(GL_INVALID_OPERATION);
    EXPECT_BYTES(pixels, "untouched", 9);
    glClear(GL_COLOR_BUFFER_BIT);
    glReadnPixelsARB(0, 0, 2, 1, GL_RGBA, GL_UNSIGNED_BYTE, 8, pixels);
    EXPECT_BYTES(pixels, "\0\0\0\0\0\0\0\0d", 9);

    GLuint program = use_program(NULL, TINTED);
    GLint tint = glGetUniformLocation(program, "tint");
    GLfloat value[4] = {0};
    glUniform4f(tint, 1, 2, 3, 4);
    glGetnUniformfvARB(program, tint, sizeof value - 1, value);
    EXPECT_ERROR(GL_INVALID_OPERATION);
    EXPECT_EQ(value[0], 0);
    glGetnUniformfvARB(program, tint, sizeof value, value);
    EXPECT_EQ(value[3], 4);
}

TEST(a_plain_context_is_never_reset) {
    EXPECT_EQ(glGetGraphicsResetStatusARB(), GL_NO_ERROR);
    EXPECT_STATE(GL_RESET_NOTIFICATION_STRATEGY_ARB, GL_NO_RESET_NOTIFICATION_ARB);
}
