/* OSMesa: formats, row layouts and the depth buffer. */
#include "harness.h"
#include <GL/osmesa.h>
#include <malloc.h>

#define OSMESA_TEST(name) TEST_WITH(osmesa_##name, NO_CONTEXT)

static OSMesaContext start(GLenum format, void *buffer, GLenum type, int width, int height) {
    OSMesaContext context = OSMesaCreateContext(format, NULL);
    EXPECT(OSMesaMakeCurrent(context, buffer, type, width, height));
    return context;
}

static void clear(void) {
    glClearColor(1, 0.2f, 0, 0.4f);
    glClearIndex(77);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    glFinish();
}

static void expect_format(GLenum format, GLenum type, const void *expected, size_t bytes) {
    GLubyte buffer[17];
    memset(buffer, 9, sizeof buffer);
    OSMesaContext context = start(format, buffer, type, 1, 1);
    clear();
    EXPECT_BYTES(buffer, expected, bytes);
    EXPECT_EQ(buffer[bytes], 9);
    OSMesaDestroyContext(context);
}

OSMESA_TEST(every_format_lays_out_its_components) {
    expect_format(OSMESA_RGBA, GL_UNSIGNED_BYTE, (GLubyte[]){255, 51, 0, 102}, 4);
    expect_format(OSMESA_BGRA, GL_UNSIGNED_BYTE, (GLubyte[]){0, 51, 255, 102}, 4);
    expect_format(OSMESA_ARGB, GL_UNSIGNED_BYTE, (GLubyte[]){102, 255, 51, 0}, 4);
    expect_format(OSMESA_RGB, GL_UNSIGNED_BYTE, (GLubyte[]){255, 51, 0}, 3);
    expect_format(OSMESA_BGR, GL_UNSIGNED_BYTE, (GLubyte[]){0, 51, 255}, 3);
    expect_format(OSMESA_COLOR_INDEX, GL_UNSIGNED_BYTE, (GLubyte[]){77}, 1);
    expect_format(OSMESA_RGB_565, GL_UNSIGNED_SHORT_5_6_5, (GLushort[]){31 << 11 | 13 << 5}, 2);
    expect_format(OSMESA_RGBA, GL_UNSIGNED_SHORT, (GLushort[]){65535, 13107, 0, 26214}, 8);
    expect_format(OSMESA_RGBA, GL_FLOAT, (GLfloat[]){1, 0.2f, 0, 0.4f}, 16);
}

OSMESA_TEST(row_length_and_direction_place_the_rows_and_the_rest_is_kept) {
    GLubyte buffer[2][3] = {{1, 2, 3}, {4, 5, 6}};
    start(OSMESA_COLOR_INDEX, buffer, GL_UNSIGNED_BYTE, 2, 2);
    EXPECT_STATE(GL_VIEWPORT, 0, 0, 2, 2);
    OSMesaPixelStore(OSMESA_ROW_LENGTH, 3);
    OSMesaPixelStore(OSMESA_Y_UP, 0);
    glEnable(GL_SCISSOR_TEST);
    glScissor(1, 0, 1, 1);
    clear();
    EXPECT_BYTES(buffer, ((GLubyte[]){1, 2, 3, 4, 77, 6}), 6);
}

OSMESA_TEST(the_depth_buffer_can_be_read) {
    GLuint buffer[6], *depths = NULL;
    OSMesaContext context = start(OSMESA_RGBA, buffer, GL_UNSIGNED_BYTE, 3, 2);
    glEnable(GL_SCISSOR_TEST);
    glScissor(0, 1, 3, 1);
    clear();
    GLint width, height, bytes;
    EXPECT(OSMesaGetDepthBuffer(context, &width, &height, &bytes, (void **)&depths));
    EXPECT(width == 3 && height == 2 && bytes == 4);
    EXPECT_BYTES(depths, ((GLuint[]){0, 0, 0, 0xffffff, 0xffffff, 0xffffff}), sizeof buffer);
}

OSMESA_TEST(a_new_buffer_of_another_size_takes_over) {
    GLubyte small[1] = {0}, large[4] = {1, 2, 3, 4};
    OSMesaContext context = start(OSMESA_COLOR_INDEX, small, GL_UNSIGNED_BYTE, 1, 1);
    clear();
    EXPECT(OSMesaMakeCurrent(context, large, GL_UNSIGNED_BYTE, 2, 2));
    glEnable(GL_SCISSOR_TEST);
    glScissor(1, 1, 1, 1);
    clear();
    EXPECT_BYTES(large, ((GLubyte[]){1, 2, 3, 77}), 4);
    glDisable(GL_SCISSOR_TEST);
    glClear(GL_COLOR_BUFFER_BIT);
    OSMesaDestroyContext(context);
    EXPECT_EQ(large[0], 1);
    EXPECT(!OSMesaGetCurrentContext());
}

OSMESA_TEST(impossible_requests_fail) {
    GLuint pixel;
    EXPECT(!OSMesaCreateContext(GL_LUMINANCE, NULL));
    EXPECT(!OSMesaCreateContextAttribs((int[]){OSMESA_PROFILE, OSMESA_CORE_PROFILE, 0}, NULL));
    OSMesaContext context = OSMesaCreateContextAttribs((int[]){OSMESA_DEPTH_BITS, 16, 0}, NULL);
    EXPECT(context);
    EXPECT(!OSMesaMakeCurrent(context, NULL, GL_UNSIGNED_BYTE, 1, 1));
    EXPECT(!OSMesaMakeCurrent(context, &pixel, GL_UNSIGNED_BYTE, -1, 1));
    EXPECT(!OSMesaMakeCurrent(context, &pixel, GL_INT, 1, 1));
}

OSMESA_TEST(ten_thousand_contexts_leak_nothing) {
    GLuint pixel;
    size_t settled = 0;
    for (int round = 0; round < 10000; round++) {
        if (round == 100) settled = mallinfo2().uordblks;
        OSMesaContext context = start(OSMESA_RGBA, &pixel, GL_UNSIGNED_BYTE, 1, 1);
        clear();
        OSMesaDestroyContext(context);
    }
    EXPECT(mallinfo2().uordblks < settled + 65536);
}
