/* Depth textures and comparison (sections 3.8.5 and 3.8.14). */
#include "texturing.h"

static void set(GLenum name, GLint value) { glTexParameteri(GL_TEXTURE_2D, name, value); }

static void use_depths(GLenum filter, float left, float right) {
    use_texture(GL_TEXTURE_2D, filter);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT24, 2, 1, 0, GL_DEPTH_COMPONENT, GL_FLOAT, FLOATS(left, right));
}

TEST(the_depth_buffer_is_copied_into_a_depth_texture) {
    glClearDepth(0.8);
    glClear(GL_DEPTH_BUFFER_BIT);
    glEnable(GL_DEPTH_TEST);
    glBegin(GL_TRIANGLES);
    glVertex3f(0, -9, -0.6), glVertex3f(9, 0, -0.6), glVertex3f(0, 9, -0.6);
    glEnd();
    glDisable(GL_DEPTH_TEST);
    use_texture(GL_TEXTURE_2D, GL_NEAREST);
    glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT, 0, 0, SIZE, SIZE, 0);
    EXPECT_SAMPLE(0.25, 0.5, 0, GREY(204));
    EXPECT_SAMPLE(0.75, 0.5, 0, GREY(51));
}

TEST_WITH(copying_depth_needs_a_depth_buffer, NO_DEPTH_STENCIL) {
    glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT, 0, 0, 1, 1, 0);
    EXPECT_ERROR(GL_INVALID_OPERATION);
}

TEST(the_eight_functions_compare_a_clamped_r_with_the_texel) {
    use_depths(GL_NEAREST, 0.5, 1);
    set(GL_TEXTURE_COMPARE_MODE, GL_COMPARE_R_TO_TEXTURE);
    /* Bits 0, 1 and 2 of a function accept less, equal and greater. */
    for (GLenum function = GL_NEVER; function <= GL_ALWAYS; function++) {
        set(GL_TEXTURE_COMPARE_FUNC, function);
        EXPECT_SAMPLE(0.25, 0, 0.49, GREY(function & 1 ? 255 : 0));
        EXPECT_SAMPLE(0.75, 0, 1, GREY(function & 2 ? 255 : 0));
        EXPECT_SAMPLE(0.75, 0, 7, GREY(function & 2 ? 255 : 0));
        EXPECT_SAMPLE(0.25, 0, 0.51, GREY(function & 4 ? 255 : 0));
    }
}

TEST(the_depth_mode_chooses_the_base_format) {
    use_depths(GL_NEAREST, 0.2, 0.2);
    glColor4f(1, 0, 1, 0.8);
    EXPECT_SAMPLE(0, 0, 0, 51, 51, 51, 204);
    set(GL_DEPTH_TEXTURE_MODE, GL_INTENSITY);
    EXPECT_SAMPLE(0, 0, 0, 51, 51, 51, 51);
    set(GL_DEPTH_TEXTURE_MODE, GL_ALPHA);
    EXPECT_SAMPLE(0, 0, 0, 255, 0, 255, 51);
    set(GL_DEPTH_TEXTURE_MODE, GL_RGB);
    EXPECT_ERROR(GL_INVALID_ENUM);
}

TEST(a_linear_filter_blends_the_results_of_comparing) {
    use_depths(GL_LINEAR, 0.1, 0.9);
    set(GL_TEXTURE_COMPARE_MODE, GL_COMPARE_R_TO_TEXTURE);
    EXPECT_SAMPLE(0.375, 0.5, 0.8, GREY(255 * 0.25));
    glTexCoord4f(1.25, 1, 1.6, 2);
    glRectf(-1, -1, 1, 1);
    EXPECT_PIXEL(9, 9, GREY(255 * 0.75));
}

TEST(comparison_leaves_color_textures_alone) {
    use_texture(GL_TEXTURE_2D, GL_NEAREST);
    load_luminance(1, 1, BYTES(77));
    set(GL_TEXTURE_COMPARE_MODE, GL_COMPARE_R_TO_TEXTURE);
    EXPECT_SAMPLE(0, 0, 0, GREY(77));
}
