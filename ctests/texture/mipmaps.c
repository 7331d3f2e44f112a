/* Completeness and mipmap generation (sections 3.8.8 and 3.8.10). */
#include "texturing.h"

#define EXPECT_APPLIED() EXPECT_SAMPLE(1, 0, 0, GREY(0))
#define EXPECT_IGNORED() EXPECT_SAMPLE(1, 0, 0, GREY(255))

TEST(a_wrong_level_disables_the_unit_without_an_error) {
    use_level_ramp(4, 2);
    EXPECT_APPLIED();
    fill_level(GL_TEXTURE_2D, 1, GL_RGB, 2, 2, BYTES(GREY(0)));
    EXPECT_IGNORED();
    fill_level(GL_TEXTURE_2D, 1, GL_LUMINANCE, 2, 1, BYTES(GREY(0)));
    EXPECT_IGNORED();
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAX_LEVEL, 0);
    EXPECT_APPLIED();
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_BASE_LEVEL, 1);
    EXPECT_IGNORED();
}

TEST(the_default_filter_needs_every_level) {
    glEnable(GL_TEXTURE_2D);
    load_luminance(2, 1, BYTES(0, 0));
    EXPECT_IGNORED();
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    EXPECT_APPLIED();
}

TEST(a_cube_map_needs_six_matching_faces) {
    use_texture(GL_TEXTURE_CUBE_MAP, GL_NEAREST);
    for (int face = 5; face >= 0; face--) {
        EXPECT_IGNORED();
        fill_level(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, 0, GL_RGB, 2, 2, BYTES(GREY(0)));
    }
    EXPECT_APPLIED();
    fill_level(GL_TEXTURE_CUBE_MAP_NEGATIVE_Z, 0, GL_RGB, 4, 4, BYTES(GREY(0)));
    EXPECT_IGNORED();
    glGenerateMipmap(GL_TEXTURE_CUBE_MAP);
    EXPECT_ERROR(GL_INVALID_OPERATION);
}

TEST(mipmaps_follow_every_kind_of_change_to_the_base_level) {
    glTexParameteri(GL_TEXTURE_2D, GL_GENERATE_MIPMAP, GL_TRUE);
    load_luminance(4, 2, BYTES(0, 40, 100, 100, 80, 120, 100, 100));
    EXPECT_TEXELS(GL_TEXTURE_2D, 1, GL_LUMINANCE, 60, 100);
    EXPECT_TEXELS(GL_TEXTURE_2D, 2, GL_LUMINANCE, 80);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_LUMINANCE, GL_UNSIGNED_BYTE, BYTES(160));
    EXPECT_TEXELS(GL_TEXTURE_2D, 2, GL_LUMINANCE, 100);
    glClearColor(0.8, 0, 0, 0);
    glClear(GL_COLOR_BUFFER_BIT);
    glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 2, 0, 0, 0, 2, 2);
    EXPECT_TEXELS(GL_TEXTURE_2D, 1, GL_LUMINANCE, 100, 204);
    glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 0, 0, 2, 8, 0);
    EXPECT_TEXELS(GL_TEXTURE_2D, 3, GL_RGB, 204, 0, 0);
    glCompressedTexImage2D(GL_TEXTURE_2D, 0, GL_COMPRESSED_RGB_S3TC_DXT1_EXT, 4, 4, 0, 8,
                           BYTES(0x1f, 0, 0, 0, 0, 0, 0, 0));
    EXPECT_TEXELS(GL_TEXTURE_2D, 2, GL_RGB, 0, 0, 255);
}

TEST(generation_keeps_to_the_base_and_max_levels) {
    use_level_ramp(8, 8);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_BASE_LEVEL, 1);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAX_LEVEL, 2);
    glTexParameteri(GL_TEXTURE_2D, GL_GENERATE_MIPMAP, GL_TRUE);
    fill_level(GL_TEXTURE_2D, 0, GL_RGB, 8, 8, BYTES(GREY(7)));
    EXPECT_TEXELS(GL_TEXTURE_2D, 2, GL_RED, 2 * LEVEL_STEP);
    fill_level(GL_TEXTURE_2D, 1, GL_RGB, 4, 4, BYTES(GREY(9)));
    EXPECT_TEXELS(GL_TEXTURE_2D, 2, GL_RED, 9);
    EXPECT_TEXELS(GL_TEXTURE_2D, 3, GL_RED, 3 * LEVEL_STEP);
}

TEST(a_3d_mipmap_averages_eight_texels) {
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    glTexImage3D(GL_TEXTURE_3D, 0, GL_RGB, 2, 2, 2, 0, GL_RED, GL_UNSIGNED_BYTE, BYTES(8, 16, 24, 32, 40, 48, 56, 64));
    glGenerateMipmap(GL_TEXTURE_3D);
    EXPECT_TEXELS(GL_TEXTURE_3D, 1, GL_RED, 36);
}

TEST(srgb_mipmaps_average_light_and_not_codes) {
    glTexImage1D(GL_TEXTURE_1D, 0, GL_SRGB8, 2, 0, GL_RED, GL_UNSIGNED_BYTE, BYTES(0, 255));
    glGenerateMipmap(GL_TEXTURE_1D);
    EXPECT_NEAR(read_texels(GL_TEXTURE_1D, 1, GL_RED)[0], 255 * (1.055 * pow(0.5, 1 / 2.4) - 0.055), 1);
}

TEST(a_flat_image_of_any_format_stays_flat) {
    const GLenum formats[] = {GL_RGBA16, GL_LUMINANCE16_ALPHA16, GL_SLUMINANCE8_ALPHA8, GL_SRGB8_ALPHA8, GL_RGBA8};
    for (int i = 0; i < LENGTH(formats); i++)
        for (int grey = 0; grey < 256; grey += 15) {
            fill_level(GL_TEXTURE_2D, 0, formats[i], 7, 5, BYTES(grey, 0, 0, 255 - grey));
            glGenerateMipmap(GL_TEXTURE_2D);
            EXPECT_TEXELS(GL_TEXTURE_2D, 2, GL_RGBA, grey, 0, 0, 255 - grey);
        }
}

#ifndef SYSTEM_GL /* The filter is the implementation's choice. */
TEST(an_odd_side_gives_every_texel_the_same_weight) {
    load_luminance(5, 1, BYTES(50, 0, 100, 0, 200));
    glGenerateMipmap(GL_TEXTURE_2D);
    EXPECT_TEXELS(GL_TEXTURE_2D, 1, GL_LUMINANCE, 40, 100);
}
#endif
