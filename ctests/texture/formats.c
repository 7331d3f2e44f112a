/* Internal formats (tables 3.15 to 3.20 and 6.1). */
#include "texturing.h"

/* `sampled` is what the texel (51, 102, 153, 204) gives a white fragment; `read` is what glGetTexImage gives. */
static const struct {
    GLenum narrow[6], wide[3];
    const char *components;
    GLubyte sampled[4], read[4];
} families[] = {
    {{GL_ALPHA, GL_ALPHA4, GL_ALPHA8}, {GL_ALPHA12, GL_ALPHA16}, "A", {255, 255, 255, 204}, {0, 0, 0, 204}},
    {{1, GL_LUMINANCE, GL_LUMINANCE4, GL_LUMINANCE8},
     {GL_LUMINANCE12, GL_LUMINANCE16},
     "L",
     {GREY(51)},
     {51, 0, 0, 255}},
    {{2, GL_LUMINANCE_ALPHA, GL_LUMINANCE4_ALPHA4, GL_LUMINANCE6_ALPHA2, GL_LUMINANCE8_ALPHA8},
     {GL_LUMINANCE12_ALPHA4, GL_LUMINANCE12_ALPHA12, GL_LUMINANCE16_ALPHA16},
     "LA",
     {51, 51, 51, 204},
     {51, 0, 0, 204}},
    {{GL_INTENSITY, GL_INTENSITY4, GL_INTENSITY8},
     {GL_INTENSITY12, GL_INTENSITY16},
     "I",
     {51, 51, 51, 51},
     {51, 0, 0, 255}},
    {{3, GL_RGB, GL_R3_G3_B2, GL_RGB4, GL_RGB5, GL_RGB8},
     {GL_RGB10, GL_RGB12, GL_RGB16},
     "RGB",
     {51, 102, 153, 255},
     {51, 102, 153, 255}},
    {{4, GL_RGBA, GL_RGBA2, GL_RGBA4, GL_RGB5_A1, GL_RGBA8},
     {GL_RGB10_A2, GL_RGBA12, GL_RGBA16},
     "RGBA",
     {51, 102, 153, 204},
     {51, 102, 153, 204}},
};

#ifndef SYSTEM_GL /* Another GL may store fewer bits. */
static void check_format(int family, GLenum format, int bits) {
    const GLubyte *sampled = families[family].sampled;
    fill_level(GL_TEXTURE_2D, 0, format, 2, 2, BYTES(51, 102, 153, 204));
    EXPECT_SAMPLE(0, 0, 0, sampled[0], sampled[1], sampled[2], sampled[3]);
    EXPECT_BYTES(read_texels(GL_TEXTURE_2D, 0, GL_RGBA), families[family].read, 4);
    EXPECT_EQ(level_parameter(GL_TEXTURE_2D, 0, GL_TEXTURE_INTERNAL_FORMAT), format);
    for (int i = 0; i < 6; i++)
        EXPECT_EQ(level_parameter(GL_TEXTURE_2D, 0, GL_TEXTURE_RED_SIZE + i),
                  strchr(families[family].components, "RGBALI"[i]) ? bits : 0);
}

TEST(every_format_keeps_its_components_and_reports_its_storage) {
    use_texture(GL_TEXTURE_2D, GL_LINEAR);
    for (int family = 0; family < LENGTH(families); family++) {
        for (int i = 0; i < 6 && families[family].narrow[i]; i++) check_format(family, families[family].narrow[i], 8);
        for (int i = 0; i < 3 && families[family].wide[i]; i++) check_format(family, families[family].wide[i], 16);
    }
}
#endif

TEST(sixteen_bit_formats_keep_every_bit) {
    const GLushort given[4] = {0x1234, 0xfedc, 0x0001, 0x8001};
    for (int family = 0; family < LENGTH(families); family++) {
        GLushort read[4];
        GLenum format = families[family].wide[2] ? families[family].wide[2] : families[family].wide[1];
        glTexImage2D(GL_TEXTURE_2D, 0, format, 1, 1, 0, GL_RGBA, GL_UNSIGNED_SHORT, given);
        glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_UNSIGNED_SHORT, read);
        int component = family == 0 ? 3 : 0;
        EXPECT_EQ(read[component], given[component]);
    }
}

TEST(bits_below_the_eighth_reach_the_combiners) {
    /* 0.4 of an eight-bit step, which three scalings by 4 bring to 25.6 steps. */
    for (int unit = 0; unit < 3; unit++) {
        glActiveTexture(GL_TEXTURE0 + unit);
        use_texture(GL_TEXTURE_2D, GL_NEAREST);
        glTexImage2D(GL_TEXTURE_2D, 0, GL_LUMINANCE16, 1, 1, 0, GL_LUMINANCE, GL_FLOAT, FLOATS(0.4 / 255));
        glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_COMBINE);
        glTexEnvi(GL_TEXTURE_ENV, GL_COMBINE_RGB, GL_REPLACE);
        glTexEnvi(GL_TEXTURE_ENV, GL_SRC0_RGB, unit ? GL_PREVIOUS : GL_TEXTURE);
        glTexEnvi(GL_TEXTURE_ENV, GL_RGB_SCALE, 4);
    }
    EXPECT_SAMPLE(0, 0, 0, GREY(25.6));
}

TEST(srgb_texels_are_decoded_before_filtering_and_read_back_encoded) {
    use_texture(GL_TEXTURE_2D, GL_LINEAR);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_SRGB8_ALPHA8, 2, 1, 0, GL_LUMINANCE_ALPHA, GL_UNSIGNED_BYTE,
                 BYTES(0, 0, 188, 188));
    double linear = 255 * pow((188 / 255.0 + 0.055) / 1.055, 2.4);
    EXPECT_SAMPLE(0.75, 0, 0, linear, linear, linear, 188);
    EXPECT_SAMPLE(0.5, 0, 0, linear / 2, linear / 2, linear / 2, 94);
    EXPECT_TEXELS(GL_TEXTURE_2D, 0, GL_RED, 0, 188);
}

TEST(depth_formats_store_depth_only) {
    glTexImage2D(GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT24, 1, 1, 0, GL_DEPTH_COMPONENT, GL_FLOAT, FLOATS(0.123456));
    GLfloat depth;
    glGetTexImage(GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT, GL_FLOAT, &depth);
    EXPECT_NEAR(depth, 0.123456, 1e-7);
    EXPECT_EQ(level_parameter(GL_TEXTURE_2D, 0, GL_TEXTURE_DEPTH_SIZE), 24);
    EXPECT_EQ(level_parameter(GL_TEXTURE_2D, 0, GL_TEXTURE_LUMINANCE_SIZE), 0);
    read_texels(GL_TEXTURE_2D, 0, GL_RGBA);
    EXPECT_ERROR(GL_INVALID_OPERATION);
    glTexImage3D(GL_TEXTURE_3D, 0, GL_DEPTH_COMPONENT, 1, 1, 1, 0, GL_DEPTH_COMPONENT, GL_FLOAT, NULL);
    EXPECT_ERROR(GL_INVALID_OPERATION);
}
