/* Minification and magnification filters (sections 3.8.8 and 3.8.9). */
#include "texturing.h"

/* Level 0 is 0, 80, 160, 240; level 1 is 20, 100; level 2 is 255. */
static void use_distinct_levels(GLenum minify, GLenum magnify) {
    use_texture(GL_TEXTURE_1D, magnify);
    glTexParameteri(GL_TEXTURE_1D, GL_TEXTURE_MIN_FILTER, minify);
    const GLubyte *levels[] = {BYTES(0, 80, 160, 240), BYTES(20, 100), BYTES(255)};
    for (int level = 0; level < 3; level++)
        glTexImage1D(GL_TEXTURE_1D, level, GL_LUMINANCE, 4 >> level, 0, GL_LUMINANCE, GL_UNSIGNED_BYTE, levels[level]);
}

/* Samples at s = 7/16, where level 0 is 80 or 100 and level 1 is 20 or 50, under NEAREST or LINEAR. */
#define EXPECT_AT_LOD(lod, value) \
    (glTexParameterf(GL_TEXTURE_1D, GL_TEXTURE_MIN_LOD, lod), EXPECT_SAMPLE(7 / 16.0, 0, 0, GREY(value)))

TEST(the_two_magnification_filters) {
    use_texture(GL_TEXTURE_2D, GL_NEAREST);
    load_luminance(2, 2, BYTES(0, 100, 200, 40));
    EXPECT_SAMPLE(0.375, 0.625, 0, GREY(200));
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_LINEAR);
    EXPECT_SAMPLE(0.375, 0.625, 0, GREY(0.25 * 25 + 0.75 * 160));
}

TEST(the_six_minification_filters) {
    const struct { GLenum filter; double value; } filters[] = {
        {GL_NEAREST, 80}, {GL_LINEAR, 100}, {GL_NEAREST_MIPMAP_NEAREST, 20}, {GL_LINEAR_MIPMAP_NEAREST, 50},
        {GL_NEAREST_MIPMAP_LINEAR, 0.25 * 80 + 0.75 * 20}, {GL_LINEAR_MIPMAP_LINEAR, 0.25 * 100 + 0.75 * 50},
    };
    for (int i = 0; i < LENGTH(filters); i++) {
        use_distinct_levels(filters[i].filter, GL_NEAREST);
        EXPECT_AT_LOD(0.75, filters[i].value);
    }
}

TEST(the_nearest_level_changes_at_each_half) {
    use_distinct_levels(GL_NEAREST_MIPMAP_NEAREST, GL_NEAREST);
    EXPECT_AT_LOD(0.45, 80);
    EXPECT_AT_LOD(1.45, 20);
    EXPECT_AT_LOD(1.55, 255);
    EXPECT_AT_LOD(40, 255);
}

#ifndef SYSTEM_GL /* llvmpipe always switches at zero. */
TEST(linear_magnification_lasts_to_one_half_before_a_nearest_mipmap_filter) {
    use_distinct_levels(GL_NEAREST_MIPMAP_LINEAR, GL_LINEAR);
    EXPECT_AT_LOD(0.45, 100);
    EXPECT_AT_LOD(0.55, 0.45 * 80 + 0.55 * 20);
    use_distinct_levels(GL_NEAREST_MIPMAP_NEAREST, GL_LINEAR);
    EXPECT_AT_LOD(0.45, 100);
    use_distinct_levels(GL_NEAREST, GL_LINEAR);
    EXPECT_AT_LOD(0.05, 80);
}
#endif

#ifndef SYSTEM_GL /* The anisotropic filter is the implementation's choice. */
TEST(anisotropy_keeps_detail_across_a_squeezed_texture) {
    use_level_ramp(64, 64);
    draw_textured(64, 8, 1);
    EXPECT_PIXEL(30, 4, GREY(3 * LEVEL_STEP));
    glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_MAX_ANISOTROPY_EXT, 4);
    draw_textured(64, 8, 1);
    pixel_tolerance = 3;
    EXPECT_PIXEL(30, 4, GREY(LEVEL_STEP));
}
#endif

TEST(bad_filters_are_refused) {
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_LINEAR_MIPMAP_LINEAR);
    EXPECT_ERROR(GL_INVALID_ENUM);
    glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_MAX_ANISOTROPY_EXT, 0.5);
    EXPECT_ERROR(GL_INVALID_VALUE);
    EXPECT_EQ(texture_parameter(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER), GL_LINEAR);
    EXPECT_EQ(texture_parameter(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER), GL_NEAREST_MIPMAP_LINEAR);
}
