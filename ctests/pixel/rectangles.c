/* glDrawPixels, glReadPixels, glCopyPixels and glBitmap (sections 3.6.4, 3.7 and 4.3). */
#include "texturing.h"

static void draw_greys(int x, int y, int width, int height, const GLubyte *greys) {
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    glWindowPos2i(x, y);
    glDrawPixels(width, height, GL_LUMINANCE, GL_UNSIGNED_BYTE, greys);
}

#define EXPECT_ROW(x, y, format, ...) expect_row(HERE, x, y, format, BYTES(__VA_ARGS__), sizeof BYTES(__VA_ARGS__))
static void expect_row(Place place, int x, int y, GLenum format, const GLubyte *expected, int width) {
    GLubyte row[SIZE] = {0};
    glReadPixels(x, y, width, 1, format, GL_UNSIGNED_BYTE, row);
    expect_bytes(place, "the row", row, expected, width);
}

TEST(zoom_stretches_and_mirrors_about_the_raster_position) {
    glPixelZoom(-2, 3);
    draw_greys(10, 10, 2, 2, BYTES(1, 2, 3, 4));
    EXPECT_ROW(5, 12, GL_RED, 0, 2, 2, 1, 1, 0);
    EXPECT_ROW(5, 13, GL_RED, 0, 4, 4, 3, 3, 0);
    EXPECT_ROW(5, 16, GL_RED, 0, 0, 0, 0, 0, 0);
}

TEST(an_invalid_raster_position_draws_nothing_and_stays_put) {
    glRasterPos2f(-1.01, 0);
    glDrawPixels(4, 1, GL_LUMINANCE, GL_UNSIGNED_BYTE, BYTES(9, 9, 9, 9));
    glBitmap(8, 1, 0, 0, 9, 0, BYTES(0xff));
    EXPECT_RECT(0, 0, SIZE, SIZE, 0, 0, 0, 0);
    EXPECT_STATE(GL_CURRENT_RASTER_POSITION_VALID, 0);
}

TEST(a_bitmap_starts_at_the_floor_of_its_origin_and_advances) {
    glWindowPos2f(10.75, 5.25);
    glBitmap(3, 1, 2.5, -1, 4.5, 1, BYTES(0xbf));
    EXPECT_ROW(7, 6, GL_RED, 0, 255, 0, 255, 0);
    EXPECT_STATE(GL_CURRENT_RASTER_POSITION, 15.25, 6.25);
}

TEST(luminance_reads_as_the_clamped_sum_of_the_components) {
    glWindowPos2i(0, 0);
    glDrawPixels(2, 1, GL_RGB, GL_UNSIGNED_BYTE, BYTES(10, 20, 30, 100, 100, 100));
    EXPECT_ROW(0, 0, GL_LUMINANCE, 60, 255);
}

TEST(a_read_leaves_alone_what_lies_outside_the_framebuffer) {
    GLubyte read[3] = {7, 7, 7};
    draw_greys(SIZE - 1, 0, 1, 1, BYTES(9));
    glReadPixels(SIZE - 1, 0, 3, 1, GL_RED, GL_UNSIGNED_BYTE, read);
    glReadPixels(-2, 0, 3, 1, GL_RED, GL_UNSIGNED_BYTE, read);
    EXPECT_BYTES(read, BYTES(9, 7, 0), 3);
}

TEST(an_overlapping_copy_reads_before_it_writes) {
    draw_greys(0, 0, 4, 1, BYTES(1, 2, 3, 4));
    glWindowPos2i(1, 0);
    glCopyPixels(0, 0, 4, 1, GL_COLOR);
    EXPECT_ROW(0, 0, GL_RED, 1, 1, 2, 3, 4, 0);
}

TEST(depth_pixels_are_fragments_of_the_raster_color) {
    glClearDepth(0.6);
    glClear(GL_DEPTH_BUFFER_BIT);
    glEnable(GL_DEPTH_TEST);
    glWindowPos2i(0, 0);
    glDrawPixels(2, 1, GL_DEPTH_COMPONENT, GL_FLOAT, FLOATS(0.2, 0.8));
    EXPECT_ROW(0, 0, GL_DEPTH_COMPONENT, 51, 153);
    EXPECT_ROW(0, 0, GL_RED, 255, 0);
}

#ifndef SYSTEM_GL /* llvmpipe leaves out the index offset. */
TEST(stencil_pixels_meet_the_transfer_modes_the_scissor_and_the_write_mask) {
    glClearStencil(0x80);
    glClear(GL_STENCIL_BUFFER_BIT);
    glStencilMask(0x0f);
    glEnable(GL_SCISSOR_TEST);
    glScissor(1, 0, 9, 9);
    glPixelZoom(2, 1);
    glPixelTransferi(GL_INDEX_OFFSET, 1);
    glWindowPos2i(0, 0);
    glDrawPixels(2, 1, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, BYTES(0x12, 0x34));
    glPixelTransferi(GL_INDEX_OFFSET, 0);
    EXPECT_ROW(0, 0, GL_STENCIL_INDEX, 0x80, 0x83, 0x85, 0x85, 0x80);
    glPixelMapuiv(GL_PIXEL_MAP_S_TO_S, 4, (GLuint[]){10, 11, 12, 13});
    glPixelTransferi(GL_MAP_STENCIL, GL_TRUE);
    EXPECT_ROW(0, 0, GL_STENCIL_INDEX, 10, 13, 11);
}
#endif

TEST(packed_depth_and_stencil_make_a_round_trip) {
    GLuint read = 0;
    glEnable(GL_DEPTH_TEST);
    glDepthFunc(GL_ALWAYS);
    glWindowPos2i(3, 4);
    glDrawPixels(1, 1, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, (GLuint[]){0x12345678});
    glWindowPos2i(9, 9);
    glCopyPixels(3, 4, 1, 1, GL_DEPTH_STENCIL);
    glReadPixels(9, 9, 1, 1, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, &read);
    EXPECT_EQ(read, 0x12345678);
}

TEST_WITH(buffers_that_do_not_exist_are_refused, NO_DEPTH_STENCIL) {
    GLubyte byte = 0;
    glReadPixels(0, 0, 1, 1, GL_DEPTH_COMPONENT, GL_UNSIGNED_BYTE, &byte);
    EXPECT_ERROR(GL_INVALID_OPERATION);
    glDrawPixels(1, 1, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, &byte);
    EXPECT_ERROR(GL_INVALID_OPERATION);
    glCopyPixels(0, 0, 1, 1, GL_STENCIL);
    EXPECT_ERROR(GL_INVALID_OPERATION);
    glReadPixels(0, 0, -1, 1, GL_RED, GL_UNSIGNED_BYTE, &byte);
    EXPECT_ERROR(GL_INVALID_VALUE);
}

#ifndef SYSTEM_GL /* llvmpipe gets a copy of this size wrong. */
TEST(a_huge_copy_moves_only_what_exists) {
    draw_greys(0, 0, 1, 1, BYTES(9));
    glWindowPos2i(5, 0);
    glCopyPixels(0, 0, 0x7fffffff, 0x7fffffff, GL_COLOR);
    EXPECT_ROW(4, 0, GL_RED, 0, 9, 0);
}
#endif

#ifndef SYSTEM_GL /* llvmpipe has no colour-index mode. */
TEST_WITH(indices_are_drawn_mapped_and_read, COLOR_INDEX) {
    glWindowPos2i(0, 0);
    glDrawPixels(2, 1, GL_COLOR_INDEX, GL_UNSIGNED_SHORT, (GLushort[]){0x105, 2});
    EXPECT_ROW(0, 0, GL_COLOR_INDEX, 5, 2);
    glPixelMapfv(GL_PIXEL_MAP_I_TO_G, 2, FLOATS(0.2, 0.4));
    EXPECT_ROW(0, 0, GL_GREEN, 102, 51);
    glDrawPixels(1, 1, GL_RED, GL_UNSIGNED_BYTE, BYTES(1));
    EXPECT_ERROR(GL_INVALID_OPERATION);
}
#endif
