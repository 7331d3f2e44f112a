/* Border texels and the border colour (sections 3.8.1 and 3.8.8). */
#include "texturing.h"

TEST(without_border_texels_the_border_color_is_used_as_a_texel_of_the_format) {
    use_texture(GL_TEXTURE_2D, GL_NEAREST);
    set_wrap(GL_TEXTURE_2D, GL_CLAMP_TO_BORDER);
    glTexParameterfv(GL_TEXTURE_2D, GL_TEXTURE_BORDER_COLOR, FLOATS(0.2, 0.4, 0.6, 0.8));
    fill_level(GL_TEXTURE_2D, 0, GL_RGBA, 2, 2, BYTES(GREY(0)));
    EXPECT_SAMPLE(-1, 0.5, 0, 51, 102, 153, 204);
    fill_level(GL_TEXTURE_2D, 0, GL_RGB, 2, 2, BYTES(GREY(0)));
    EXPECT_SAMPLE(-1, 0.5, 0, 51, 102, 153, 255);
    fill_level(GL_TEXTURE_2D, 0, GL_INTENSITY, 2, 2, BYTES(GREY(0)));
    EXPECT_SAMPLE(0.5, 2, 0, 51, 51, 51, 51);
}

#ifndef SYSTEM_GL /* llvmpipe drops border texels. */
TEST(border_texels_are_stored_and_replace_the_border_color) {
    use_texture(GL_TEXTURE_2D, GL_LINEAR);
    glTexParameterfv(GL_TEXTURE_2D, GL_TEXTURE_BORDER_COLOR, FLOATS(1, 1, 1, 1));
    glTexImage2D(GL_TEXTURE_2D, 0, GL_LUMINANCE, 3, 3, 1, GL_LUMINANCE, GL_UNSIGNED_BYTE,
                 BYTES(4, 40, 8, 80, 100, 120, 12, 160, 16));
    EXPECT_EQ(level_parameter(GL_TEXTURE_2D, 0, GL_TEXTURE_BORDER), 1);
    EXPECT_EQ(level_parameter(GL_TEXTURE_2D, 0, GL_TEXTURE_WIDTH), 3);
    EXPECT_SAMPLE(0, 0, 0, GREY(100));
    set_wrap(GL_TEXTURE_2D, GL_CLAMP);
    EXPECT_SAMPLE(-5, 0.5, 0, GREY(90));
    EXPECT_SAMPLE(1, 1, 0, GREY((100 + 120 + 160 + 16) / 4));
    set_wrap(GL_TEXTURE_2D, GL_CLAMP_TO_BORDER);
    EXPECT_SAMPLE(9, -9, 0, GREY(8));
    set_wrap(GL_TEXTURE_2D, GL_CLAMP_TO_EDGE);
    EXPECT_SAMPLE(9, -9, 0, GREY(100));
}

TEST(tiles_with_borders_meet_without_a_seam) {
    const GLubyte wide[10] = {0, 0, 200, 30, 250, 10, 90, 180, 60, 60};
    GLubyte whole[SIZE][4], tiled[SIZE][4];
    use_texture(GL_TEXTURE_1D, GL_LINEAR);
    set_wrap(GL_TEXTURE_1D, GL_CLAMP);
    glTexImage1D(GL_TEXTURE_1D, 0, GL_LUMINANCE, 10, 1, GL_LUMINANCE, GL_UNSIGNED_BYTE, wide);
    draw_textured(SIZE, 1, 1);
    glReadPixels(0, 0, SIZE, 1, GL_RGBA, GL_UNSIGNED_BYTE, whole);
    glClear(GL_COLOR_BUFFER_BIT);
    for (int tile = 0; tile < 2; tile++) {
        glTexImage1D(GL_TEXTURE_1D, 0, GL_LUMINANCE, 6, 1, GL_LUMINANCE, GL_UNSIGNED_BYTE, wide + 4 * tile);
        draw_textured(SIZE / 2, 1, 1);
        glTranslatef(1, 0, 0);
    }
    glReadPixels(0, 0, SIZE, 1, GL_RGBA, GL_UNSIGNED_BYTE, tiled);
    for (int x = 0; x < SIZE; x++) EXPECT_NEAR(tiled[x][0], whole[x][0], 1);
    EXPECT_PIXEL(SIZE / 2, 0, GREY(250 * 7 / 16.0 + 10 * 9 / 16.0));
}

TEST(a_3d_border_wraps_the_whole_volume) {
    GLubyte texels[27];
    for (int i = 0; i < 27; i++) texels[i] = 9 * i;
    use_texture(GL_TEXTURE_3D, GL_NEAREST);
    set_wrap(GL_TEXTURE_3D, GL_CLAMP_TO_BORDER);
    glTexImage3D(GL_TEXTURE_3D, 0, GL_LUMINANCE, 3, 3, 3, 1, GL_LUMINANCE, GL_UNSIGNED_BYTE, texels);
    for (int i = 0; i < 27; i++) EXPECT_SAMPLE(i % 3 - 0.5, i / 3 % 3 - 0.5, i / 9 - 0.5, GREY(9 * i));
}

TEST(generated_mipmaps_have_borders_made_from_borders) {
    glTexParameteri(GL_TEXTURE_1D, GL_GENERATE_MIPMAP, GL_TRUE);
    glTexImage1D(GL_TEXTURE_1D, 0, GL_LUMINANCE, 6, 1, GL_LUMINANCE, GL_UNSIGNED_BYTE, BYTES(7, 10, 20, 30, 40, 9));
    EXPECT_TEXELS(GL_TEXTURE_1D, 1, GL_LUMINANCE, 7, 15, 35, 9);
    EXPECT_TEXELS(GL_TEXTURE_1D, 2, GL_LUMINANCE, 7, 25, 9);
}
#endif
