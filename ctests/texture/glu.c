/* The system's GLU builds mipmaps and scales images on top of us. */
#include "texturing.h"

#include <GL/glu.h>

TEST(glu_builds_mipmaps_in_each_dimension) {
    const GLubyte texels[8] = {8, 16, 24, 32, 40, 48, 56, 64};
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    EXPECT_EQ(gluBuild1DMipmaps(GL_TEXTURE_1D, GL_LUMINANCE, 8, GL_LUMINANCE, GL_UNSIGNED_BYTE, texels), 0);
    EXPECT_EQ(gluBuild2DMipmaps(GL_TEXTURE_2D, GL_LUMINANCE, 4, 2, GL_LUMINANCE, GL_UNSIGNED_BYTE, texels), 0);
    EXPECT_EQ(gluBuild3DMipmaps(GL_TEXTURE_3D, GL_LUMINANCE, 2, 2, 2, GL_LUMINANCE, GL_UNSIGNED_BYTE, texels), 0);
    EXPECT_TEXELS(GL_TEXTURE_1D, 2, GL_LUMINANCE, 20, 52);
    EXPECT_TEXELS(GL_TEXTURE_2D, 1, GL_LUMINANCE, 28, 44);
    EXPECT_TEXELS(GL_TEXTURE_3D, 1, GL_LUMINANCE, 36);
    EXPECT_STATE(GL_UNPACK_ALIGNMENT, 1);
}

TEST(glu_scales_an_image_to_a_power_of_two_and_completes_the_texture) {
    GLubyte texels[20 * 9];
    memset(texels, 100, sizeof texels);
    glEnable(GL_TEXTURE_2D);
    EXPECT_EQ(gluBuild2DMipmaps(GL_TEXTURE_2D, GL_LUMINANCE, 20, 9, GL_LUMINANCE, GL_UNSIGNED_BYTE, texels), 0);
    EXPECT_EQ(level_parameter(GL_TEXTURE_2D, 0, GL_TEXTURE_WIDTH), 16);
    draw_textured(8, 8, 1);
    EXPECT_RECT(0, 0, 8, 8, GREY(100));
}

TEST(glu_builds_only_the_levels_asked_for) {
    const GLubyte texels[16] = {160};
    /* GLU packs its small levels tightly, whatever the alignment says. */
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    EXPECT_EQ(
        gluBuild2DMipmapLevels(GL_TEXTURE_2D, GL_LUMINANCE, 4, 4, GL_LUMINANCE, GL_UNSIGNED_BYTE, 0, 1, 2, texels), 0);
    EXPECT_EQ(level_parameter(GL_TEXTURE_2D, 0, GL_TEXTURE_WIDTH), 0);
    EXPECT_TEXELS(GL_TEXTURE_2D, 2, GL_LUMINANCE, 10);
}

TEST(glu_scales_images_under_our_storage_modes) {
    GLubyte scaled[2] = {0};
    glPixelStorei(GL_UNPACK_SKIP_PIXELS, 1);
    EXPECT_EQ(
        gluScaleImage(GL_LUMINANCE, 4, 1, GL_UNSIGNED_BYTE, BYTES(255, 10, 30, 50, 70), 2, 1, GL_UNSIGNED_BYTE, scaled),
        0);
    EXPECT_BYTES(scaled, BYTES(20, 60), 2);
}
