/* Pixel transfer on the way into textures and out of the framebuffer (section 3.6.5). */
#include "texturing.h"

TEST(scale_and_bias_apply_to_uploads_but_not_to_reading_a_texture) {
    glPixelTransferf(GL_RED_SCALE, 2);
    glPixelTransferf(GL_GREEN_BIAS, 0.2);
    glPixelTransferf(GL_BLUE_SCALE, 100);
    glPixelTransferf(GL_ALPHA_SCALE, 0.2);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_RGB, GL_UNSIGNED_BYTE, BYTES(10, 20, 30));
    EXPECT_TEXELS(GL_TEXTURE_2D, 0, GL_RGBA, 20, 71, 255, 51);
    EXPECT_STATE(GL_BLUE_SCALE, 100);
}

TEST(scale_applies_once_to_a_copy_and_to_a_read) {
    glClearColor(0.2, 0.2, 0.2, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    glPixelTransferf(GL_GREEN_SCALE, 2);
    glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 0, 0, 1, 1, 0);
    EXPECT_TEXELS(GL_TEXTURE_2D, 0, GL_RGB, 51, 102, 51);
    EXPECT_PIXEL(0, 0, 51, 102, 51, 255);
}

TEST(color_maps_take_the_nearest_entry) {
    glPixelMapusv(GL_PIXEL_MAP_R_TO_R, 3, (GLushort[]){0xffff, 0x3333, 0x6666});
    glPixelTransferi(GL_MAP_COLOR, GL_TRUE);
    load_luminance(4, 1, BYTES(63, 64, 191, 192));
    EXPECT_TEXELS(GL_TEXTURE_2D, 0, GL_LUMINANCE, 255, 51, 51, 102);
    GLfloat map[3];
    glGetPixelMapfv(GL_PIXEL_MAP_R_TO_R, map);
    EXPECT_NEAR(map[1], 0.2, 1e-6);
    EXPECT_STATE(GL_PIXEL_MAP_R_TO_R_SIZE, 3);
}

TEST(a_map_of_indices_must_have_a_power_of_two_entries) {
    glPixelMapfv(GL_PIXEL_MAP_I_TO_G, 3, FLOATS(0, 0, 0));
    EXPECT_ERROR(GL_INVALID_VALUE);
    glPixelMapfv(GL_PIXEL_MAP_G_TO_G, 0, FLOATS(0));
    EXPECT_ERROR(GL_INVALID_VALUE);
    EXPECT_STATE(GL_PIXEL_MAP_I_TO_G_SIZE, 1);
}

TEST(depth_has_a_scale_and_bias_of_its_own) {
    GLfloat read[2];
    glPixelTransferf(GL_DEPTH_SCALE, 2);
    glPixelTransferf(GL_DEPTH_BIAS, 0.125);
    glTexImage1D(GL_TEXTURE_1D, 0, GL_DEPTH_COMPONENT24, 2, 0, GL_DEPTH_COMPONENT, GL_FLOAT, FLOATS(0.25, 0.75));
    glPixelTransferf(GL_DEPTH_SCALE, 1);
    glPixelTransferf(GL_DEPTH_BIAS, 0);
    glGetTexImage(GL_TEXTURE_1D, 0, GL_DEPTH_COMPONENT, GL_FLOAT, read);
    EXPECT_NEAR(read[0], 0.625, 1e-6);
    EXPECT_EQ(read[1], 1);
}

TEST(the_pixel_mode_group_restores_the_transfer_modes) {
    glPushAttrib(GL_PIXEL_MODE_BIT);
    glPixelTransferf(GL_RED_BIAS, 1);
    glPixelZoom(2, 3);
    glPopAttrib();
    EXPECT_STATE(GL_RED_BIAS, 0);
    EXPECT_STATE(GL_ZOOM_Y, 1);
}

#ifndef SYSTEM_GL /* llvmpipe lacks the imaging subset. */
TEST(tables_and_the_matrix_apply_to_uploads_in_order) {
    glColorTable(GL_COLOR_TABLE, GL_LUMINANCE, 2, GL_LUMINANCE, GL_UNSIGNED_BYTE, BYTES(20, 100));
    glEnable(GL_COLOR_TABLE);
    glMatrixMode(GL_COLOR);
    glLoadMatrixf(FLOATS(0, 1, 0, 0, 2, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1));
    glPixelTransferf(GL_POST_COLOR_MATRIX_BLUE_BIAS, 0.2);
    fill_level(GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, BYTES(255, 0, 0, 77));
    EXPECT_TEXELS(GL_TEXTURE_2D, 0, GL_RGBA, 40, 100, 71, 77);
}

TEST(convolution_shrinks_an_upload_and_a_sub_image) {
    glConvolutionFilter2D(GL_CONVOLUTION_2D, GL_LUMINANCE, 2, 2, GL_LUMINANCE, GL_FLOAT, FLOATS(1, 0, 0, 2));
    glEnable(GL_CONVOLUTION_2D);
    load_luminance(3, 2, BYTES(1, 2, 3, 10, 20, 30));
    EXPECT_EQ(level_parameter(GL_TEXTURE_2D, 0, GL_TEXTURE_WIDTH), 2);
    EXPECT_EQ(level_parameter(GL_TEXTURE_2D, 0, GL_TEXTURE_HEIGHT), 1);
    EXPECT_TEXELS(GL_TEXTURE_2D, 0, GL_LUMINANCE, 41, 62);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 1, 0, 2, 2, GL_LUMINANCE, GL_UNSIGNED_BYTE, BYTES(5, 0, 0, 1));
    EXPECT_TEXELS(GL_TEXTURE_2D, 0, GL_LUMINANCE, 41, 7);
    glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, -1, 0, 5, 5, 0);
    EXPECT_EQ(level_parameter(GL_TEXTURE_2D, 0, GL_TEXTURE_WIDTH), 4);
}

TEST(each_filter_acts_on_images_of_its_own_dimension) {
    glConvolutionFilter1D(GL_CONVOLUTION_1D, GL_LUMINANCE, 2, GL_LUMINANCE, GL_FLOAT, FLOATS(1, 1));
    glEnable(GL_CONVOLUTION_1D);
    load_luminance(2, 1, BYTES(1, 2));
    EXPECT_TEXELS(GL_TEXTURE_2D, 0, GL_LUMINANCE, 1, 2);
    glTexImage1D(GL_TEXTURE_1D, 0, GL_LUMINANCE, 3, 0, GL_LUMINANCE, GL_UNSIGNED_BYTE, BYTES(1, 2, 4));
    EXPECT_TEXELS(GL_TEXTURE_1D, 0, GL_LUMINANCE, 3, 6);
}
#endif
