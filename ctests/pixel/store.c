/* Pixel storage modes (sections 3.6.1, 3.6.4 and 4.3.2). */
#include "texturing.h"

/* Rows of 7 RGB pixels padded to 24 bytes, 4 rows to an image, after 1 image, 2 rows and 3 pixels. */
enum { ROW = 24, IMAGE = 4 * ROW, FIRST = IMAGE + 2 * ROW + 9, SPAN = IMAGE + ROW + 6 };

static void set_layout(bool pack) {
    glPixelStorei(pack ? GL_PACK_ALIGNMENT : GL_UNPACK_ALIGNMENT, 8);
    glPixelStorei(pack ? GL_PACK_ROW_LENGTH : GL_UNPACK_ROW_LENGTH, 7);
    glPixelStorei(pack ? GL_PACK_IMAGE_HEIGHT : GL_UNPACK_IMAGE_HEIGHT, 4);
    glPixelStorei(pack ? GL_PACK_SKIP_IMAGES : GL_UNPACK_SKIP_IMAGES, 1);
    glPixelStorei(pack ? GL_PACK_SKIP_ROWS : GL_UNPACK_SKIP_ROWS, 2);
    glPixelStorei(pack ? GL_PACK_SKIP_PIXELS : GL_UNPACK_SKIP_PIXELS, 3);
}

/* Where byte `i` of a tight 2x2x2 image lies, counted from the first. */
static int place(int i) { return i / 12 * IMAGE + i / 6 % 2 * ROW + i % 6; }

TEST(unpacking_touches_only_the_bytes_of_the_image) {
    set_layout(false);
    for (int at_start = 0; at_start < 2; at_start++) {
        GLubyte *memory = guarded_memory(SPAN, at_start), expected[24];
        for (int i = 0; i < 24; i++) expected[i] = memory[place(i)] = i + 1 + at_start;
        glTexImage3D(GL_TEXTURE_3D, 0, GL_RGB, 2, 2, 2, 0, GL_RGB, GL_UNSIGNED_BYTE, memory - FIRST);
        EXPECT_BYTES(read_texels(GL_TEXTURE_3D, 0, GL_RGB), expected, 24);
    }
}

TEST(packing_touches_only_the_bytes_of_the_image) {
    GLubyte texels[24], expected[SPAN] = {0};
    for (int i = 0; i < 24; i++) expected[place(i)] = texels[i] = i + 1;
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    glTexImage3D(GL_TEXTURE_3D, 0, GL_RGB, 2, 2, 2, 0, GL_RGB, GL_UNSIGNED_BYTE, texels);
    set_layout(true);
    for (int at_start = 0; at_start < 2; at_start++) {
        GLubyte *memory = guarded_memory(SPAN, at_start);
        glGetTexImage(GL_TEXTURE_3D, 0, GL_RGB, GL_UNSIGNED_BYTE, memory - FIRST);
        EXPECT_BYTES(memory, expected, SPAN);
    }
}

TEST(rows_of_every_length_end_without_padding) {
    const struct {
        GLenum format;
        int bytes;
    } formats[] = {{GL_ALPHA, 1}, {GL_LUMINANCE_ALPHA, 2}, {GL_RGB, 3}, {GL_RGBA, 4}};
    for (int i = 0; i < LENGTH(formats); i++)
        for (int width = 1; width <= SIZE; width++) {
            int row = width * formats[i].bytes, size = (row + 3) / 4 * 4 + row;
            GLubyte *given = guarded_memory(size, false), *read = guarded_memory(size, false);
            for (int at = size - row; at < size; at++) given[at] = at + 1;
            glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, width, 2, 0, formats[i].format, GL_UNSIGNED_BYTE, given);
            glReadPixels(0, 0, width, 2, formats[i].format, GL_UNSIGNED_BYTE, read);
            glGetTexImage(GL_TEXTURE_2D, 0, formats[i].format, GL_UNSIGNED_BYTE, read);
            EXPECT_BYTES(read, given, size);
        }
}

TEST(a_2d_image_ignores_the_image_modes) {
    glPixelStorei(GL_UNPACK_SKIP_IMAGES, 9);
    load_luminance(2, 1, BYTES(5, 6));
    EXPECT_TEXELS(GL_TEXTURE_2D, 0, GL_LUMINANCE, 5, 6);
}

TEST(bytes_are_swapped_within_each_element) {
    GLushort read[2];
    glPixelStorei(GL_UNPACK_SWAP_BYTES, GL_TRUE);
    glTexImage1D(GL_TEXTURE_1D, 0, GL_ALPHA16, 2, 0, GL_ALPHA, GL_UNSIGNED_SHORT, (GLushort[]){0x1234, 0x5678});
    glGetTexImage(GL_TEXTURE_1D, 0, GL_ALPHA, GL_UNSIGNED_SHORT, read);
    EXPECT(read[0] == 0x3412 && read[1] == 0x7856);
    glPixelStorei(GL_PACK_SWAP_BYTES, GL_TRUE);
    glGetTexImage(GL_TEXTURE_1D, 0, GL_ALPHA, GL_UNSIGNED_SHORT, read);
    EXPECT(read[0] == 0x1234 && read[1] == 0x5678);
    glTexImage1D(GL_TEXTURE_1D, 0, GL_RGBA, 1, 0, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, (GLuint[]){0x01020304});
    EXPECT_TEXELS(GL_TEXTURE_1D, 0, GL_RGBA, 4, 3, 2, 1);
}

TEST(bitmaps_skip_single_bits_in_either_order) {
    GLubyte *bits = guarded_memory(2, false);
    bits[0] = 0x40, bits[1] = 0x01;
    glPixelStorei(GL_UNPACK_LSB_FIRST, GL_TRUE);
    glPixelStorei(GL_UNPACK_SKIP_PIXELS, 6);
    glWindowPos2i(0, 0);
    glBitmap(3, 1, 0, 0, 0, 0, bits);
    for (int x = 0; x < 4; x++) EXPECT_PIXEL(x, 0, x % 2 ? 0 : 255, x % 2 ? 0 : 255, x % 2 ? 0 : 255, x % 2 ? 0 : 255);
}

TEST(the_polygon_stipple_is_unpacked_and_packed) {
    GLubyte pattern[128], *read = guarded_memory(128, false);
    for (int i = 0; i < 128; i++) pattern[i] = i == 5 ? 0x03 : 0;
    glPixelStorei(GL_UNPACK_LSB_FIRST, GL_TRUE);
    glPolygonStipple(pattern);
    glGetPolygonStipple(read);
    pattern[5] = 0xc0;
    EXPECT_BYTES(read, pattern, 128);
}

TEST(bad_modes_are_refused_and_good_ones_are_pushed) {
    glPixelStorei(GL_UNPACK_ALIGNMENT, 3);
    EXPECT_ERROR(GL_INVALID_VALUE);
    glPixelStorei(GL_PACK_SKIP_ROWS, -1);
    EXPECT_ERROR(GL_INVALID_VALUE);
    glPixelStorei(GL_RED_SCALE, 1);
    EXPECT_ERROR(GL_INVALID_ENUM);
    glPushClientAttrib(GL_CLIENT_PIXEL_STORE_BIT);
    glPixelStoref(GL_UNPACK_ALIGNMENT, 1.7);
    EXPECT_STATE(GL_UNPACK_ALIGNMENT, 2);
    glPopClientAttrib();
    EXPECT_STATE(GL_UNPACK_ALIGNMENT, 4);
}

TEST(pixel_buffers_turn_pointers_into_checked_offsets) {
    GLubyte read[6];
    glBindBuffer(GL_PIXEL_UNPACK_BUFFER, 1);
    glBindBuffer(GL_PIXEL_PACK_BUFFER, 1);
    glBufferData(GL_PIXEL_UNPACK_BUFFER, 6, BYTES(1, 2, 3, 4, 5, 6), GL_STREAM_COPY);
    load_luminance(2, 1, (void *)4);
    load_luminance(2, 1, (void *)5);
    EXPECT_ERROR(GL_INVALID_OPERATION);
    glGetTexImage(GL_TEXTURE_2D, 0, GL_LUMINANCE, GL_UNSIGNED_BYTE, NULL);
    glGetTexImage(GL_TEXTURE_2D, 0, GL_LUMINANCE, GL_UNSIGNED_SHORT, (void *)1);
    EXPECT_ERROR(GL_INVALID_OPERATION);
    glReadPixels(0, 0, 2, 1, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    EXPECT_ERROR(GL_INVALID_OPERATION);
    glGetBufferSubData(GL_PIXEL_PACK_BUFFER, 0, 6, read);
    EXPECT_BYTES(read, BYTES(5, 6, 3, 4, 5, 6), 6);
    glMapBuffer(GL_PIXEL_UNPACK_BUFFER, GL_READ_ONLY);
    load_luminance(2, 1, NULL);
    EXPECT_ERROR(GL_INVALID_OPERATION);
}
