/* The imaging subset (sections 3.6.3 and 3.6.5), which llvmpipe lacks. */
#include "texturing.h"

#ifndef SYSTEM_GL
/* Sends a row of pixels down the pixel path, into a 2D texture. */
static void send(int width, const GLubyte *rgba) {
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, width, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, rgba);
}

static GLint table_parameter(GLenum target, GLenum name) {
    GLint value = -1;
    glGetColorTableParameteriv(target, name, &value);
    return value;
}

TEST(a_table_replaces_only_the_components_of_its_format) {
    const struct { GLenum format; GLubyte result[4]; } formats[] = {
        {GL_ALPHA, {0, 255, 0, 8}}, {GL_LUMINANCE, {1, 5, 1, 255}}, {GL_LUMINANCE_ALPHA, {1, 5, 1, 8}},
        {GL_INTENSITY, {1, 5, 1, 5}}, {GL_RGB, {1, 6, 3, 255}}, {GL_RGBA, {1, 6, 3, 8}},
    };
    glEnable(GL_POST_CONVOLUTION_COLOR_TABLE);
    for (int i = 0; i < LENGTH(formats); i++) {
        glColorTable(GL_POST_CONVOLUTION_COLOR_TABLE, formats[i].format, 2, GL_RGBA, GL_UNSIGNED_BYTE,
                     BYTES(1, 2, 3, 4, 5, 6, 7, 8));
        send(1, BYTES(0, 255, 0, 255));
        EXPECT_BYTES(read_texels(GL_TEXTURE_2D, 0, GL_RGBA), formats[i].result, 4);
    }
}

TEST(tables_are_scaled_on_load_changed_copied_and_read) {
    GLubyte read[4];
    glClearColor(0.2, 0, 0, 0);
    glClear(GL_COLOR_BUFFER_BIT);
    glColorTableParameterfv(GL_COLOR_TABLE, GL_COLOR_TABLE_SCALE, FLOATS(2, 1, 1, 1));
    glCopyColorTable(GL_COLOR_TABLE, GL_LUMINANCE8, 0, 0, 4);
    glColorSubTable(GL_COLOR_TABLE, 1, 2, GL_RED, GL_UNSIGNED_BYTE, BYTES(5, 200));
    glColorSubTable(GL_COLOR_TABLE, 3, 2, GL_RED, GL_UNSIGNED_BYTE, BYTES(0, 0));
    EXPECT_ERROR(GL_INVALID_VALUE);
    glColorTable(GL_COLOR_TABLE, GL_RGB, 3, GL_RED, GL_UNSIGNED_BYTE, BYTES(0, 0, 0));
    EXPECT_ERROR(GL_INVALID_VALUE);
    glGetColorTable(GL_COLOR_TABLE, GL_LUMINANCE, GL_UNSIGNED_BYTE, read);
    EXPECT_BYTES(read, BYTES(102, 10, 255, 102), 4);
    EXPECT_EQ(table_parameter(GL_COLOR_TABLE, GL_COLOR_TABLE_FORMAT), GL_LUMINANCE8);
    EXPECT_EQ(table_parameter(GL_COLOR_TABLE, GL_COLOR_TABLE_RED_SIZE), 0);
}

TEST(a_table_that_is_too_large_zeroes_its_proxy) {
    glColorTable(GL_PROXY_COLOR_TABLE, GL_RGB, 256, GL_RGB, GL_FLOAT, NULL);
    EXPECT_EQ(table_parameter(GL_PROXY_COLOR_TABLE, GL_COLOR_TABLE_WIDTH), 256);
    glColorTable(GL_PROXY_COLOR_TABLE, GL_RGB, 1 << 30, GL_RGB, GL_FLOAT, NULL);
    EXPECT_EQ(table_parameter(GL_PROXY_COLOR_TABLE, GL_COLOR_TABLE_WIDTH), 0);
    EXPECT_ERROR(GL_NO_ERROR);
    glColorTable(GL_COLOR_TABLE, GL_RGB, 1 << 30, GL_RGB, GL_FLOAT, guarded_memory(0, false));
    EXPECT_ERROR(GL_TABLE_TOO_LARGE);
}

TEST(each_border_mode_supplies_the_pixels_beyond_the_edge) {
    const GLubyte *row = BYTES(10, 0, 0, 1, 20, 0, 0, 2, 40, 0, 0, 3);
    glConvolutionFilter2D(GL_CONVOLUTION_2D, GL_LUMINANCE, 3, 1, GL_LUMINANCE, GL_FLOAT, FLOATS(2, -1, 1));
    glEnable(GL_CONVOLUTION_2D);
    send(3, row);
    EXPECT_TEXELS(GL_TEXTURE_2D, 0, GL_LUMINANCE_ALPHA, 40, 2, 0xcd);
    glConvolutionParameteri(GL_CONVOLUTION_2D, GL_CONVOLUTION_BORDER_MODE, GL_REPLICATE_BORDER);
    send(3, row);
    EXPECT_TEXELS(GL_TEXTURE_2D, 0, GL_RED, 30, 40, 40);
    glConvolutionParameteri(GL_CONVOLUTION_2D, GL_CONVOLUTION_BORDER_MODE, GL_CONSTANT_BORDER);
    glConvolutionParameterfv(GL_CONVOLUTION_2D, GL_CONVOLUTION_BORDER_COLOR, FLOATS(0.2, 0, 0, 0));
    glPixelTransferf(GL_POST_CONVOLUTION_RED_SCALE, 2);
    send(3, row);
    EXPECT_TEXELS(GL_TEXTURE_2D, 0, GL_RED, 224, 80, 102);
}

TEST(a_separable_filter_is_its_row_times_its_column) {
    GLfloat row[2], column[2];
    glConvolutionParameterfv(GL_SEPARABLE_2D, GL_CONVOLUTION_FILTER_BIAS, FLOATS(1, 0, 0, 0));
    glSeparableFilter2D(GL_SEPARABLE_2D, GL_LUMINANCE, 2, 2, GL_LUMINANCE, GL_FLOAT, FLOATS(0, 1), FLOATS(2, -2));
    glGetSeparableFilter(GL_SEPARABLE_2D, GL_LUMINANCE, GL_FLOAT, row, column, NULL);
    EXPECT(row[0] == 1 && row[1] == 2 && column[0] == 3 && column[1] == -1);
    glEnable(GL_SEPARABLE_2D);
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    glWindowPos2i(0, 0);
    glDrawPixels(2, 2, GL_LUMINANCE, GL_UNSIGNED_BYTE, BYTES(10, 20, 3, 4));
    glDisable(GL_SEPARABLE_2D);
    EXPECT_PIXEL(0, 0, GREY(3 * 50 - 11));
    EXPECT_PIXEL(1, 0, 0, 0, 0, 0);
}

TEST(a_convolved_read_fills_only_the_smaller_image) {
    GLubyte *read = guarded_memory(2, false);
    glClearColor(0.2, 0, 0, 0);
    glClear(GL_COLOR_BUFFER_BIT);
    glCopyConvolutionFilter2D(GL_CONVOLUTION_2D, GL_RGB, 0, 0, 3, 5);
    glConvolutionFilter2D(GL_CONVOLUTION_2D, GL_RGB, 999, 1, GL_RGB, GL_FLOAT, read);
    EXPECT_ERROR(GL_INVALID_VALUE);
    glEnable(GL_CONVOLUTION_2D);
    glReadPixels(0, 0, 4, 5, GL_RED, GL_UNSIGNED_BYTE, read);
    EXPECT_BYTES(read, BYTES(153, 153), 2);
}

TEST(the_histogram_counts_and_resets_what_it_returns) {
    GLushort counts[4][3];
    glHistogram(GL_HISTOGRAM, 4, GL_RGB, GL_FALSE);
    glEnable(GL_HISTOGRAM);
    send(3, BYTES(0, 42, 255, 0, 43, 0, 255, 0, 85, 0, 200, 0));
    glGetHistogram(GL_HISTOGRAM, GL_TRUE, GL_RED, GL_UNSIGNED_SHORT, counts);
    EXPECT_BYTES(counts, ((GLushort[]){1, 2, 0, 0}), 8);
    glGetHistogram(GL_HISTOGRAM, GL_FALSE, GL_RGB, GL_UNSIGNED_SHORT, counts);
    EXPECT_BYTES(counts, ((GLushort[]){0, 3, 0, 0, 0, 0, 0, 0, 1, 0, 0, 2}), sizeof counts);
    glHistogram(GL_HISTOGRAM, 4, GL_INTENSITY, GL_FALSE);
    EXPECT_ERROR(GL_INVALID_ENUM);
}

TEST(minmax_finds_the_extremes_and_a_sink_stops_the_pixels) {
    GLubyte extremes[6];
    glMinmax(GL_MINMAX, GL_RGB, GL_TRUE);
    glEnable(GL_MINMAX);
    glWindowPos2i(0, 0);
    glDrawPixels(2, 1, GL_RGB, GL_UNSIGNED_BYTE, BYTES(10, 90, 30, 40, 50, 60));
    glDisable(GL_MINMAX);
    EXPECT_RECT(0, 0, 2, 1, 0, 0, 0, 0);
    glGetMinmax(GL_MINMAX, GL_TRUE, GL_RGB, GL_UNSIGNED_BYTE, extremes);
    EXPECT_BYTES(extremes, BYTES(10, 50, 30, 40, 90, 60), 6);
    glGetMinmax(GL_MINMAX, GL_FALSE, GL_RGB, GL_UNSIGNED_BYTE, extremes);
    EXPECT_BYTES(extremes, BYTES(255, 255, 255, 0, 0, 0), 6);
}
#endif
