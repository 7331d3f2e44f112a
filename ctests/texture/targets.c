/* Texture targets, their priority and their sizes (sections 3.8.1, 3.8.6 and 3.8.16). */
#include "texturing.h"

TEST(the_enabled_target_of_highest_priority_is_applied) {
    const GLenum rising[] = {GL_TEXTURE_1D, GL_TEXTURE_2D, GL_TEXTURE_RECTANGLE_ARB, GL_TEXTURE_3D,
                             GL_TEXTURE_CUBE_MAP};
    for (int i = 0; i < LENGTH(rising); i++) {
        use_texture(rising[i], GL_NEAREST);
        fill_level(rising[i], 0, GL_RGB, 1, 1, BYTES(GREY(40 * i)));
    }
    for (int i = LENGTH(rising) - 1; i >= 0; i--) {
        EXPECT(glIsEnabled(rising[i]));
        EXPECT_SAMPLE(0.5, 0.5, 0.5, GREY(40 * i));
        glDisable(rising[i]);
    }
    EXPECT_SAMPLE(0, 0, 0, GREY(255));
}

TEST(a_1d_texture_ignores_t) {
    use_texture(GL_TEXTURE_1D, GL_NEAREST);
    set_wrap(GL_TEXTURE_1D, GL_CLAMP_TO_BORDER);
    glTexImage1D(GL_TEXTURE_1D, 0, GL_LUMINANCE, 3, 0, GL_LUMINANCE, GL_UNSIGNED_BYTE, BYTES(10, 20, 30));
    EXPECT_SAMPLE(0.5, -7, 9, GREY(20));
    EXPECT_EQ(level_parameter(GL_TEXTURE_1D, 0, GL_TEXTURE_HEIGHT), 1);
}

TEST(sizes_need_not_be_powers_of_two) {
    GLubyte texels[5][3][7];
    for (int i = 0; i < 105; i++) texels[i / 21][i / 7 % 3][i % 7] = 2 * i;
    use_texture(GL_TEXTURE_3D, GL_NEAREST);
    glTexImage3D(GL_TEXTURE_3D, 0, GL_LUMINANCE, 7, 3, 5, 0, GL_LUMINANCE, GL_UNSIGNED_BYTE, texels);
    for (int i = 0; i < 105; i += 8)
        EXPECT_SAMPLE((i % 7 + 0.5) / 7 + 1, (i / 7 % 3 + 0.5) / 3 - 2, (i / 21 + 0.5) / 5, GREY(2 * i));
}

TEST(a_rectangle_texture_is_addressed_in_texels) {
    use_texture(GL_TEXTURE_RECTANGLE_ARB, GL_LINEAR);
    glTexImage2D(GL_TEXTURE_RECTANGLE_ARB, 0, GL_LUMINANCE, 3, 2, 0, GL_LUMINANCE, GL_UNSIGNED_BYTE,
                 BYTES(0, 40, 80, 120, 160, 200));
    EXPECT_SAMPLE(2.5, 1.5, 0, GREY(200));
    EXPECT_SAMPLE(1, 0.5, 0, GREY(20));
    EXPECT_SAMPLE(99, -5, 0, GREY(80));
}

TEST(a_rectangle_texture_has_no_mipmaps_borders_or_repeats) {
    const GLenum target = GL_TEXTURE_RECTANGLE_ARB;
    for (int i = 0; i < 3; i++) {
        glTexParameteri(target, (GLenum[]){GL_TEXTURE_WRAP_S, GL_TEXTURE_WRAP_T, GL_TEXTURE_WRAP_R}[i], GL_REPEAT);
        EXPECT_ERROR(GL_INVALID_ENUM);
    }
    glTexParameteri(target, GL_TEXTURE_MIN_FILTER, GL_NEAREST_MIPMAP_LINEAR);
    EXPECT_ERROR(GL_INVALID_ENUM);
    glTexImage2D(target, 1, GL_RGB, 4, 4, 0, GL_RGB, GL_UNSIGNED_BYTE, NULL);
    EXPECT_ERROR(GL_INVALID_VALUE);
    glTexImage2D(target, 0, GL_RGB, 4, 4, 1, GL_RGB, GL_UNSIGNED_BYTE, NULL);
    EXPECT_ERROR(GL_INVALID_VALUE);
    EXPECT_EQ(texture_parameter(target, GL_TEXTURE_WRAP_S), GL_CLAMP_TO_EDGE);
    EXPECT_EQ(texture_parameter(target, GL_TEXTURE_MIN_FILTER), GL_LINEAR);
}

TEST(cube_faces_are_chosen_and_oriented_by_table_3_21) {
    /* For each face, a direction with sc = 0.5 and tc = -0.5: the second texel of the first row. */
    const float directions[6][3] = {{1, .5, -.5}, {-1, .5, .5}, {.5, 1, -.5}, {.5, -1, .5}, {.5, .5, 1}, {-.5, .5, -1}};
    use_texture(GL_TEXTURE_CUBE_MAP, GL_NEAREST);
    for (int face = 0; face < 6; face++)
        glTexImage2D(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, 0, GL_LUMINANCE, 2, 2, 0, GL_LUMINANCE, GL_UNSIGNED_BYTE,
                     BYTES(1, 40 * (face + 1), 2, 3));
    for (int face = 0; face < 6; face++)
        EXPECT_SAMPLE(3 * directions[face][0], 3 * directions[face][1], 3 * directions[face][2], GREY(40 * (face + 1)));
}

TEST(an_image_of_size_zero_disables_the_unit) {
    use_texture(GL_TEXTURE_2D, GL_NEAREST);
    load_luminance(1, 1, BYTES(9));
    EXPECT_SAMPLE(0, 0, 0, GREY(9));
    load_luminance(0, 1, BYTES(9));
    EXPECT_SAMPLE(0, 0, 0, GREY(255));
}

TEST(the_longest_2d_image_is_sampled_to_its_end) {
    EXPECT_STATE(GL_MAX_TEXTURE_SIZE, 16384);
    EXPECT_STATE(GL_MAX_3D_TEXTURE_SIZE, 2048);
    static GLubyte row[16384] = {[16383] = 77};
    use_texture(GL_TEXTURE_2D, GL_NEAREST);
    load_luminance(16384, 1, row);
    EXPECT_SAMPLE(16383.5 / 16384, 0, 0, GREY(77));
    EXPECT_SAMPLE(16382.5 / 16384, 0, 0, GREY(0));
}

#ifndef SYSTEM_GL /* These calls abort on llvmpipe. */
TEST(bad_definitions_leave_the_texture_as_it_was) {
    const struct { GLenum target; int level, format, width, height, border; GLenum error; } calls[] = {
        {GL_TEXTURE_3D, 0, GL_RGB, 1, 1, 0, GL_INVALID_ENUM},
        {GL_TEXTURE_CUBE_MAP, 0, GL_RGB, 1, 1, 0, GL_INVALID_ENUM},
        {GL_TEXTURE_CUBE_MAP_NEGATIVE_Y, 0, GL_RGB, 1, 2, 0, GL_INVALID_VALUE},
        {GL_TEXTURE_2D, -1, GL_RGB, 1, 1, 0, GL_INVALID_VALUE},
        {GL_TEXTURE_2D, 15, GL_RGB, 1, 1, 0, GL_INVALID_VALUE},
        {GL_TEXTURE_2D, 0, 5, 1, 1, 0, GL_INVALID_VALUE},
        {GL_TEXTURE_2D, 0, GL_RGB, -1, 1, 0, GL_INVALID_VALUE},
        {GL_TEXTURE_2D, 0, GL_RGB, 1, 16385, 0, GL_INVALID_VALUE},
        {GL_TEXTURE_2D, 0, GL_RGB, 0x7fffffff, 0x7fffffff, 0, GL_INVALID_VALUE},
        {GL_TEXTURE_2D, 0, GL_RGB, 6, 6, 2, GL_INVALID_VALUE},
        {GL_TEXTURE_2D, 0, GL_RGB, 1, 1, 1, GL_INVALID_VALUE},
        {GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT, 1, 1, 0, GL_INVALID_OPERATION},
    };
    load_luminance(2, 1, BYTES(7, 8));
    for (int i = 0; i < LENGTH(calls); i++) {
        glTexImage2D(calls[i].target, calls[i].level, calls[i].format, calls[i].width, calls[i].height, calls[i].border,
                     GL_RGB, GL_UNSIGNED_BYTE, guarded_memory(0, false));
        EXPECT_ERROR(calls[i].error);
    }
    glBegin(GL_POINTS);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 1, 1, 0, GL_RGB, GL_UNSIGNED_BYTE, NULL);
    glEnd();
    EXPECT_ERROR(GL_INVALID_OPERATION);
    EXPECT_TEXELS(GL_TEXTURE_2D, 0, GL_LUMINANCE, 7, 8);
}
#endif
