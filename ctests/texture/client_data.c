/* The formats and types of client data (section 3.6.4). */
#include "texturing.h"

static void load(GLenum format, GLenum type, const void *data) {
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 1, 1, 0, format, type, data);
}

#ifndef GL_RG
#define GL_RG 0x8227
#endif

TEST(each_format_fills_its_components) {
    const struct { GLenum format; GLubyte rgba[4]; } formats[] = {
        {GL_RED, {1, 0, 0, 255}}, {GL_GREEN, {0, 1, 0, 255}}, {GL_BLUE, {0, 0, 1, 255}}, {GL_ALPHA, {0, 0, 0, 1}},
        {GL_RG, {1, 2, 0, 255}},
        {GL_RGB, {1, 2, 3, 255}}, {GL_BGR, {3, 2, 1, 255}}, {GL_RGBA, {1, 2, 3, 4}}, {GL_BGRA, {3, 2, 1, 4}},
        {GL_ABGR_EXT, {4, 3, 2, 1}}, {GL_LUMINANCE, {1, 1, 1, 255}}, {GL_LUMINANCE_ALPHA, {1, 1, 1, 2}},
    };
    for (int i = 0; i < LENGTH(formats); i++) {
        load(formats[i].format, GL_UNSIGNED_BYTE, BYTES(1, 2, 3, 4));
        EXPECT_BYTES(read_texels(GL_TEXTURE_2D, 0, GL_RGBA), formats[i].rgba, 4);
        load(formats[i].format, GL_UNSIGNED_SHORT, (GLushort[]){257, 514, 771, 1028});
        EXPECT_BYTES(read_texels(GL_TEXTURE_2D, 0, GL_RGBA), formats[i].rgba, 4);
    }
}

TEST(packed_types_hold_their_fields_in_the_order_of_tables_3_9_to_3_11) {
    const struct { GLenum type; bool reversed; int bits[4]; } types[] = {
        {GL_UNSIGNED_BYTE_3_3_2, false, {3, 3, 2}}, {GL_UNSIGNED_BYTE_2_3_3_REV, true, {3, 3, 2}},
        {GL_UNSIGNED_SHORT_5_6_5, false, {5, 6, 5}}, {GL_UNSIGNED_SHORT_5_6_5_REV, true, {5, 6, 5}},
        {GL_UNSIGNED_SHORT_4_4_4_4, false, {4, 4, 4, 4}}, {GL_UNSIGNED_SHORT_4_4_4_4_REV, true, {4, 4, 4, 4}},
        {GL_UNSIGNED_SHORT_5_5_5_1, false, {5, 5, 5, 1}}, {GL_UNSIGNED_SHORT_1_5_5_5_REV, true, {5, 5, 5, 1}},
        {GL_UNSIGNED_INT_8_8_8_8, false, {8, 8, 8, 8}}, {GL_UNSIGNED_INT_8_8_8_8_REV, true, {8, 8, 8, 8}},
        {GL_UNSIGNED_INT_10_10_10_2, false, {10, 10, 10, 2}}, {GL_UNSIGNED_INT_2_10_10_10_REV, true, {10, 10, 10, 2}},
    };
    for (int i = 0; i < LENGTH(types); i++) {
        const int *bits = types[i].bits, total = bits[0] + bits[1] + bits[2] + bits[3];
        GLuint word = 0x9b6ec5a3 >> (32 - total), read = 0;
        GLenum format = bits[3] ? GL_RGBA : GL_RGB;
        load(format, types[i].type, &word);
        const GLubyte *texel = read_texels(GL_TEXTURE_2D, 0, GL_RGBA);
        for (int component = 0, before = 0; component < 4 && bits[component]; before += bits[component++]) {
            int largest = (1 << bits[component]) - 1,
                shift = types[i].reversed ? before : total - before - bits[component];
            EXPECT_NEAR(texel[component], 255.0 * (word >> shift & largest) / largest, 1);
        }
        glGetTexImage(GL_TEXTURE_2D, 0, format, types[i].type, &read);
        if (bits[0] <= 8) EXPECT_EQ(read, word);
    }
}

TEST(floats_and_wide_integers_are_scaled_and_clamped) {
    load(GL_RGBA, GL_FLOAT, FLOATS(-3, 0.2, 7, 1));
    EXPECT_TEXELS(GL_TEXTURE_2D, 0, GL_RGBA, 0, 51, 255, 255);
    load(GL_RGBA, GL_UNSIGNED_INT, (GLuint[]){0, 0x33333333, 0xffffffff, 0x66666666});
    EXPECT_TEXELS(GL_TEXTURE_2D, 0, GL_RGBA, 0, 51, 255, 102);
    load(GL_RGBA, GL_INT, (GLint[]){-0x7fffffff, 0x19999999, 0x7fffffff, 0});
    EXPECT_TEXELS(GL_TEXTURE_2D, 0, GL_RGBA, 0, 51, 255, 0);
    load(GL_RGBA, GL_SHORT, (GLshort[]){-9, 0x1999, 0x7fff, 0});
    EXPECT_TEXELS(GL_TEXTURE_2D, 0, GL_RGBA, 0, 51, 255, 0);
}

#ifndef SYSTEM_GL /* Later versions of GL divide by 127. */
TEST(a_signed_byte_c_means_2c_plus_1_over_255) {
    load(GL_RGBA, GL_BYTE, (GLbyte[]){-128, 0, 50, 127});
    EXPECT_TEXELS(GL_TEXTURE_2D, 0, GL_RGBA, 0, 1, 101, 255);
}

TEST(a_null_image_reads_as_zeros_even_over_an_old_one) {
    load(GL_RGBA, GL_UNSIGNED_BYTE, BYTES(1, 2, 3, 4));
    load(GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    EXPECT_TEXELS(GL_TEXTURE_2D, 0, GL_RGBA, 0, 0, 0, 0);
}

TEST(indices_and_bitmaps_go_through_the_pixel_maps) {
    glPixelMapfv(GL_PIXEL_MAP_I_TO_R, 4, FLOATS(0, 0.2, 0.4, 0.6));
    glPixelMapfv(GL_PIXEL_MAP_I_TO_A, 2, FLOATS(1, 0));
    load(GL_COLOR_INDEX, GL_UNSIGNED_BYTE, BYTES(6));
    EXPECT_TEXELS(GL_TEXTURE_2D, 0, GL_RGBA, 102, 0, 0, 255);
    glPixelTransferi(GL_INDEX_SHIFT, 1);
    glPixelTransferi(GL_INDEX_OFFSET, 1);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 3, 1, 0, GL_COLOR_INDEX, GL_BITMAP, BYTES(0xa0));
    EXPECT_TEXELS(GL_TEXTURE_2D, 0, GL_RED, 153, 51, 153);
}
#endif

TEST(a_type_that_does_not_suit_the_format_is_refused) {
    const GLenum calls[][3] = {
        {GL_RGBA, GL_UNSIGNED_SHORT_5_6_5, GL_INVALID_OPERATION},
        {GL_RGB, GL_UNSIGNED_INT_8_8_8_8, GL_INVALID_OPERATION},
        {GL_RGBA, GL_BITMAP, GL_INVALID_ENUM},
        {GL_RGBA, GL_DOUBLE, GL_INVALID_ENUM},
        {GL_INTENSITY, GL_UNSIGNED_BYTE, GL_INVALID_ENUM},
        {GL_DEPTH_COMPONENT, GL_FLOAT, GL_INVALID_OPERATION},
    };
    load(GL_RGBA, GL_UNSIGNED_BYTE, BYTES(1, 2, 3, 4));
    for (int i = 0; i < LENGTH(calls); i++) {
        load(calls[i][0], calls[i][1], NULL);
        EXPECT_ERROR(calls[i][2]);
    }
    EXPECT_TEXELS(GL_TEXTURE_2D, 0, GL_RGBA, 1, 2, 3, 4);
}
