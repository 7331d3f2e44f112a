/* Red, red-green, float, packed and signed textures. */
#include "offscreen.h"

static void use_texels(GLenum format, GLenum filter, int width, int height, const GLfloat *rgba) {
    use_texture(GL_TEXTURE_2D, filter);
    glTexImage2D(GL_TEXTURE_2D, 0, format, width, height, 0, GL_RGBA, GL_FLOAT, rgba);
}

TEST(each_format_samples_and_reads_back_the_components_that_it_has) {
    const struct {
        GLenum format;
        double tolerance, color[4];
    } cases[] = {
        {GL_RED, 0, {1, 0, 0, 1}},
        {GL_RG16, 0, {1, 0, 0, 1}},
        {GL_R32F, 0, {3, 0, 0, 1}},
        {GL_RG16F, 0, {3, -0.5, 0, 1}},
        {GL_RGB16F, 0, {3, -0.5, 0.25, 1}},
        {GL_RGB32F, 0, {3, -0.5, 0.25, 1}},
        {GL_RGBA16F, 0, {3, -0.5, 0.25, -2}},
        {GL_RGBA32F, 0, {3, -0.5, 0.25, -2}},
        {GL_R11F_G11F_B10F, 0, {3, 0, 0.25, 1}},
        {GL_RGB9_E5, 0, {3, 0, 0.25, 1}},
        {GL_RG8_SNORM, 0.004, {1, -0.5, 0, 1}},
        {GL_RGB8_SNORM, 0.004, {1, -0.5, 0.25, 1}},
        {GL_RGBA16_SNORM, 2e-5, {1, -0.5, 0.25, -1}},
    };
    draw_to(GL_RGBA32F);
    for (int i = 0; i < LENGTH(cases); i++) {
        use_texels(cases[i].format, GL_LINEAR, 1, 1, FLOATS(3, -0.5f, 0.25f, -2));
        draw_at(0.5f, 0.5f, 0);
        expect_floats(HERE, cases[i].tolerance, cases[i].color);
        GLfloat texel[4];
        glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_FLOAT, texel);
        for (int c = 0; c < 4; c++) EXPECT_NEAR(texel[c], cases[i].color[c], cases[i].tolerance);
    }
}

TEST(a_level_reports_the_type_of_its_components) {
    use_texels(GL_RG16F, GL_NEAREST, 1, 1, NULL);
    EXPECT_EQ(level_parameter(GL_TEXTURE_2D, 0, GL_TEXTURE_GREEN_TYPE), GL_FLOAT);
    EXPECT_EQ(level_parameter(GL_TEXTURE_2D, 0, GL_TEXTURE_BLUE_TYPE), GL_NONE);
    use_texels(GL_R8_SNORM, GL_NEAREST, 1, 1, NULL);
    EXPECT_EQ(level_parameter(GL_TEXTURE_2D, 0, GL_TEXTURE_RED_TYPE), GL_SIGNED_NORMALIZED);
    use_texels(GL_RGB9_E5, GL_NEAREST, 1, 1, NULL);
    EXPECT_EQ(level_parameter(GL_TEXTURE_2D, 0, GL_TEXTURE_SHARED_SIZE), 5);
}

TEST(halves_and_packed_floats_go_in_and_out_with_their_bits) {
    const GLushort halves[] = {0x0001, 0x7bff, 0xfc00, 0xb555};
    const GLuint packed = 0x8c3a51e7;
    GLuint back[2];
    use_texture(GL_TEXTURE_2D, GL_NEAREST);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA32F, 1, 1, 0, GL_RGBA, GL_HALF_FLOAT, halves);
    glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_HALF_FLOAT, back);
    EXPECT_BYTES(back, halves, sizeof halves);
    const GLenum types[] = {GL_UNSIGNED_INT_10F_11F_11F_REV, GL_UNSIGNED_INT_5_9_9_9_REV};
    for (int i = 0; i < LENGTH(types); i++) {
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB32F, 1, 1, 0, GL_RGB, types[i], &packed);
        glGetTexImage(GL_TEXTURE_2D, 0, GL_RGB, types[i], back);
        EXPECT_EQ(back[0], packed);
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB32F, 1, 1, 0, GL_RGBA, types[i], &packed);
        EXPECT_ERROR(GL_INVALID_OPERATION);
    }
}

TEST(a_linear_filter_at_texel_centres_copies_floats_exactly_even_beside_infinities) {
    enum { SIDE = 61 };
    static GLfloat texels[SIDE * SIDE][4], drawn[SIDE * SIDE][4];
    for (int i = 0; i < SIDE * SIDE; i++)
        for (int c = 0; c < 4; c++) texels[i][c] = i % 7 == c ? INFINITY : sinf(i + c) * 1e6f;
    draw_to(GL_RGBA32F);
    use_texels(GL_RGBA32F, GL_LINEAR, SIDE, SIDE, texels[0]);
    draw_textured(SIDE, SIDE, 1);
    glReadPixels(0, 0, SIDE, SIDE, GL_RGBA, GL_FLOAT, drawn);
    EXPECT_BYTES(drawn, texels, sizeof texels);
}

TEST(a_common_format_filters_to_the_same_bits_as_a_rare_one_with_its_red) {
    const GLenum pairs[][2] = {{GL_RGBA16, GL_R16}, {GL_RGBA16F, GL_R16F}, {GL_R32F, GL_RGB32F}, {GL_SRGB8, GL_SLUMINANCE8}};
    static GLfloat texels[23 * 17][4], reds[2][SIZE * SIZE];
    for (int i = 0; i < 23 * 17; i++) texels[i][0] = fabsf(sinf(i * i));
    draw_to(GL_RGBA32F);
    for (int i = 0; i < 2 * LENGTH(pairs); i++) {
        for (int side = 0; side < 2; side++) {
            use_texels(pairs[i / 2][side], GL_LINEAR, 23, 17, texels[0]);
            glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);
            glGenerateMipmap(GL_TEXTURE_2D);
            draw_textured(SIZE, SIZE, i % 2 ? 4.3f : 0.9f);
            glReadPixels(0, 0, SIZE, SIZE, GL_RED, GL_FLOAT, reds[side]);
        }
        EXPECT_BYTES(reds[0], reds[1], sizeof reds[0]);
    }
}

TEST(a_float_border_is_neither_clamped_nor_rounded) {
    draw_to(GL_RGBA32F);
    use_texels(GL_RGBA16F, GL_LINEAR, 1, 1, FLOATS(1, 1, 1, 1));
    set_wrap(GL_TEXTURE_2D, GL_CLAMP_TO_BORDER);
    glTexParameterfv(GL_TEXTURE_2D, GL_TEXTURE_BORDER_COLOR, FLOATS(-7, 100001, 0.1f, 3));
    draw_at(0, 0.5f, 0);
    EXPECT_FLOATS(1e-7, -3, 50001, 0.55, 2);
}

TEST(generated_mipmaps_average_floats_and_signed_values) {
    const GLenum formats[] = {GL_RGBA16F, GL_RGBA32F, GL_RGBA16_SNORM};
    for (int i = 0; i < LENGTH(formats); i++) {
        GLfloat mean[4];
        use_texels(formats[i], GL_LINEAR, 2, 1, FLOATS(-1, 1, -0.5f, 9, 0, -1, -1, 1));
        glGenerateMipmap(GL_TEXTURE_2D);
        glGetTexImage(GL_TEXTURE_2D, 1, GL_RGBA, GL_FLOAT, mean);
        const double expected[] = {-0.5, 0, -0.75, formats[i] == GL_RGBA16_SNORM ? 1 : 5};
        for (int c = 0; c < 4; c++) EXPECT_NEAR(mean[c], expected[c], 1e-4);
    }
}

TEST(a_swizzle_picks_components_and_constants) {
    const GLenum formats[] = {GL_RGBA8, GL_RGBA16, GL_RGBA16F};
    for (int i = 0; i < LENGTH(formats); i++) {
        use_texels(formats[i], GL_LINEAR, 1, 1, FLOATS(0.2f, 0.4f, 0.6f, 0.8f));
        glTexParameteriv(GL_TEXTURE_2D, GL_TEXTURE_SWIZZLE_RGBA, (GLint[]){GL_ALPHA, GL_ONE, GL_ZERO, GL_GREEN});
        EXPECT_SAMPLE(0.5f, 0.5f, 0, 204, 255, 0, 102);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_SWIZZLE_B, GL_RED);
        EXPECT_SAMPLE(0.5f, 0.5f, 0, 204, 255, 51, 102);
    }
    glTexParameteriv(GL_TEXTURE_2D, GL_TEXTURE_SWIZZLE_RGBA, (GLint[]){GL_RED, GL_RED, GL_RED, GL_RGB});
    EXPECT_ERROR(GL_INVALID_ENUM);
    EXPECT_EQ(texture_parameter(GL_TEXTURE_2D, GL_TEXTURE_SWIZZLE_R), GL_ALPHA);
}
