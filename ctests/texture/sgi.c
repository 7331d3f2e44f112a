/* SGIS_texture_filter4, SGIS_texture4D and SGIX_list_priority, which llvmpipe lacks. */
#include "texturing.h"

#ifndef SYSTEM_GL
TEST(filter4_weighs_four_texels_by_their_distance) {
    use_texture(GL_TEXTURE_1D, GL_FILTER4_SGIS);
    glTexImage1D(GL_TEXTURE_1D, 0, GL_LUMINANCE, 4, 0, GL_LUMINANCE, GL_UNSIGNED_BYTE, BYTES(200, 40, 120, 80));
    EXPECT_SAMPLE(0.375, 0, 0, GREY(40));
    /* A tent of radius 2. A quarter of a texel past the second, the distances are 1.25, 0.25, 0.75 and 1.75. */
    glTexFilterFuncSGIS(GL_TEXTURE_1D, GL_FILTER4_SGIS, 2, FLOATS(0.5, 0));
    EXPECT_SAMPLE(0.4375, 0, 0, GREY((0.75 * 200 + 1.75 * 40 + 1.25 * 120 + 0.25 * 80) / 4));
}

TEST(filter4_is_separable_in_two_dimensions) {
    use_texture(GL_TEXTURE_2D, GL_FILTER4_SGIS);
    load_luminance(4, 4, (GLubyte[16]){[4] = 255});
    glTexFilterFuncSGIS(GL_TEXTURE_2D, GL_FILTER4_SGIS, 3, FLOATS(0.5, 0.25, 0));
    EXPECT_SAMPLE(0.4375, 0.375, 0, GREY(255 * 0.1875 * 0.5));
}

TEST(filter4_takes_the_border_colour_beyond_the_border_texel) {
    use_texture(GL_TEXTURE_1D, GL_FILTER4_SGIS);
    glTexImage1D(GL_TEXTURE_1D, 0, GL_LUMINANCE, 4, 1, GL_LUMINANCE, GL_UNSIGNED_BYTE, BYTES(40, 0, 0, 80));
    glTexFilterFuncSGIS(GL_TEXTURE_1D, GL_FILTER4_SGIS, 2, FLOATS(0.25, 0.25));
    glTexParameteri(GL_TEXTURE_1D, GL_TEXTURE_WRAP_S, GL_CLAMP);
    glTexParameterfv(GL_TEXTURE_1D, GL_TEXTURE_BORDER_COLOR, FLOATS(0.8, 0.8, 0.8, 1));
    EXPECT_SAMPLE(0, 0, 0, GREY((204 + 40) / 4));
    EXPECT_SAMPLE(1, 0, 0, GREY((80 + 204) / 4));
}

TEST(filter4_magnifies_to_half_a_level_beside_the_nearest_mipmap) {
    use_texture(GL_TEXTURE_1D, GL_FILTER4_SGIS);
    glTexImage1D(GL_TEXTURE_1D, 0, GL_LUMINANCE, 1, 0, GL_LUMINANCE, GL_UNSIGNED_BYTE, BYTES(200));
    glTexFilterFuncSGIS(GL_TEXTURE_1D, GL_FILTER4_SGIS, 2, FLOATS(0.125, 0.125));
    for (GLenum minify = GL_NEAREST_MIPMAP_NEAREST; minify <= GL_LINEAR_MIPMAP_LINEAR; minify++) {
        glTexParameteri(GL_TEXTURE_1D, GL_TEXTURE_MIN_FILTER, minify);
        glTexParameterf(GL_TEXTURE_1D, GL_TEXTURE_MIN_LOD, 0.4);
        EXPECT_SAMPLE(0.5, 0, 0, GREY(minify <= GL_LINEAR_MIPMAP_NEAREST ? 100 : 200));
        glTexParameterf(GL_TEXTURE_1D, GL_TEXTURE_MIN_LOD, 0.6);
        EXPECT_SAMPLE(0.5, 0, 0, GREY(200));
    }
}

TEST(a_filter_function_belongs_to_its_texture_and_is_resampled) {
    int size = texture_parameter(GL_TEXTURE_2D, GL_TEXTURE_FILTER4_SIZE_SGIS);
    GLfloat *weights = (GLfloat *)guarded_memory(size * sizeof(GLfloat), false);
    glTexFilterFuncSGIS(GL_TEXTURE_2D, GL_FILTER4_SGIS, 3, FLOATS(3, 1, 2));
    glTexFilterFuncSGIS(GL_TEXTURE_2D, GL_FILTER4_SGIS, 4, FLOATS(0, 0, 0, 0));
    EXPECT_ERROR(GL_INVALID_VALUE);
    glTexFilterFuncSGIS(GL_TEXTURE_3D, GL_FILTER4_SGIS, 2, FLOATS(0, 0));
    EXPECT_ERROR(GL_INVALID_ENUM);
    glGetTexFilterFuncSGIS(GL_TEXTURE_2D, GL_FILTER4_SGIS, weights);
    EXPECT(weights[0] == 3 && weights[size / 4] == 2 && weights[size / 2] == 1 && weights[size - 1] == 2);
    glBindTexture(GL_TEXTURE_2D, 1);
    glGetTexFilterFuncSGIS(GL_TEXTURE_2D, GL_FILTER4_SGIS, weights);
    EXPECT_EQ(weights[0], 1);
}

/* Texel (i, j, k, l) is 10i + 20j + 40k + 80l. */
static void use_hypercube(GLenum filter) {
    GLubyte texels[16];
    for (int i = 0; i < 16; i++) texels[i] = 10 * i;
    use_texture(GL_TEXTURE_4D_SGIS, filter);
    glTexParameteri(GL_TEXTURE_4D_SGIS, GL_GENERATE_MIPMAP, GL_TRUE);
    glTexImage4DSGIS(GL_TEXTURE_4D_SGIS, 0, GL_LUMINANCE, 2, 2, 2, 2, 0, GL_LUMINANCE, GL_UNSIGNED_BYTE, texels);
}

#define EXPECT_SAMPLE_4D(s, t, r, q, value) \
    (glTexCoord4f(s, t, r, q), glRectf(-1, -1, 1, 1), EXPECT_PIXEL(9, 9, GREY(value)))

TEST(q_is_the_fourth_coordinate_of_a_4d_texture_and_divides_nothing) {
    use_hypercube(GL_NEAREST);
    EXPECT_SAMPLE_4D(0.75, 0.25, 0.25, 0.25, 10);
    EXPECT_SAMPLE_4D(0.25, 0.75, 0.75, 0.75, 140);
    EXPECT_SAMPLE_4D(0.25, 0.25, 0.25, 1.25, 0);
    glTexParameteri(GL_TEXTURE_4D_SGIS, GL_TEXTURE_WRAP_Q_SGIS, GL_CLAMP_TO_EDGE);
    EXPECT_SAMPLE_4D(0.25, 0.25, 0.25, 1.25, 80);
    use_hypercube(GL_LINEAR);
    EXPECT_SAMPLE_4D(0.5, 0.25, 0.75, 0.375, 5 + 40 + 20);
}

TEST(a_4d_image_has_sub_images_mipmaps_volume_modes_and_a_proxy) {
    use_hypercube(GL_NEAREST);
    EXPECT_TEXELS(GL_TEXTURE_4D_SGIS, 1, GL_LUMINANCE, 75);
    glPixelStorei(GL_UNPACK_IMAGE_DEPTH_SGIS, 2);
    glPixelStorei(GL_UNPACK_SKIP_VOLUMES_SGIS, 1);
    glTexSubImage4DSGIS(GL_TEXTURE_4D_SGIS, 0, 1, 0, 1, 0, 1, 1, 1, 2, GL_LUMINANCE, GL_UNSIGNED_BYTE,
                        BYTES(0, 0, 1, 0, 2));
    EXPECT_TEXELS(GL_TEXTURE_4D_SGIS, 0, GL_LUMINANCE, 0, 10, 20, 30, 40, 1, 60, 70, 80, 90, 100, 110, 120, 2, 140,
                  150);
    glTexImage4DSGIS(GL_PROXY_TEXTURE_4D_SGIS, 0, GL_RGB, 2, 2, 2, 8, 0, GL_RGB, GL_UNSIGNED_BYTE, NULL);
    EXPECT_EQ(level_parameter(GL_PROXY_TEXTURE_4D_SGIS, 0, GL_TEXTURE_4DSIZE_SGIS), 8);
}

TEST(a_list_keeps_its_priority) {
    GLfloat priority = -1;
    glNewList(1, GL_COMPILE);
    glEndList();
    glListParameterfSGIX(1, GL_LIST_PRIORITY_SGIX, 0.25);
    glGetListParameterfvSGIX(1, GL_LIST_PRIORITY_SGIX, &priority);
    EXPECT_EQ(priority, 0.25);
}

TEST(priorities_start_at_one_and_only_list_zero_is_an_error) {
    GLfloat priority = -1;
    glGetListParameterfvSGIX(glGenLists(3) + 1, GL_LIST_PRIORITY_SGIX, &priority);
    EXPECT_EQ(priority, 1);
    glListParameterfSGIX(9, GL_LIST_PRIORITY_SGIX, 0.5);
    glGetListParameterfvSGIX(9, GL_LIST_PRIORITY_SGIX, &priority);
    EXPECT(!glIsList(9));
    EXPECT_ERROR(GL_NO_ERROR);
    glListParameterfSGIX(0, GL_LIST_PRIORITY_SGIX, 0.5);
    EXPECT_ERROR(GL_INVALID_VALUE);
    glGetListParameterfvSGIX(0, GL_LIST_PRIORITY_SGIX, &priority);
    EXPECT_ERROR(GL_INVALID_VALUE);
}
#endif
