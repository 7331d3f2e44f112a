/* The level of detail (section 3.8.8). */
#include "texturing.h"

#define EXPECT_LOD(width, height, lod) \
    (draw_textured(width, height, 1), EXPECT_RECT(0, 0, width, height, GREY((lod) * LEVEL_STEP)))

TEST(the_level_is_log2_of_the_larger_scale) {
    use_level_ramp(64, 64);
    EXPECT_LOD(64, 64, 0);
    EXPECT_LOD(32, 32, 1);
    use_level_ramp(64, 32);
    EXPECT_LOD(8, 16, 3);
}

TEST(base_and_max_level_choose_the_images) {
    use_level_ramp(64, 64);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_BASE_LEVEL, 2);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAX_LEVEL, 4);
    EXPECT_LOD(64, 64, 2);
    EXPECT_LOD(8, 8, 3);
    EXPECT_LOD(1, 1, 4);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_BASE_LEVEL, -1);
    EXPECT_ERROR(GL_INVALID_VALUE);
}

TEST(both_biases_add_before_the_lod_range_clamps) {
    use_level_ramp(64, 64);
    glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_LOD_BIAS, 2);
    glTexEnvf(GL_TEXTURE_FILTER_CONTROL, GL_TEXTURE_LOD_BIAS, -0.5);
    EXPECT_LOD(32, 32, 2.5);
    glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_MIN_LOD, 2);
    glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_MAX_LOD, 3.5);
    EXPECT_LOD(64, 64, 2);
    EXPECT_LOD(4, 4, 3.5);
}

TEST(the_level_follows_the_derivatives_under_perspective) {
    /* s runs from 0 to 8 while w runs from 1 to 3, so at a share f of the way it is 8f / (3 - 2f). */
    use_level_ramp(64, 64);
    glBegin(GL_QUADS);
    for (int i = 0; i < 4; i++) {
        float w = i == 1 || i == 2 ? 3 : 1;
        glTexCoord2f(w == 3 ? 8 : 0, 0);
        glVertex4f(w == 3 ? w : -w, i < 2 ? -w : w, 0, w);
    }
    glEnd();
    pixel_tolerance = 0.12 * LEVEL_STEP;
    for (int x = 0; x < SIZE; x++) EXPECT_PIXEL(x, 20, GREY(LEVEL_STEP * log2(24 / pow(3 - 2 * (x + 0.5) / SIZE, 2))));
}
