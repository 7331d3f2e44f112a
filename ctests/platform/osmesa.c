/* OSMesa: formats, row layouts and the depth buffer. */
#include "harness.h"
#include <GL/osmesa.h>
#include <malloc.h>
#include <sys/mman.h>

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

/* A page that `take_away` can make untouchable, as `free` does to a large block. */
static GLuint *new_page(void) {
    return mmap(NULL, 4096, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
}

static void take_away(GLuint *page) { EXPECT(!mprotect(page, 4096, PROT_NONE)); }

OSMESA_TEST(binding_again_never_touches_the_old_memory) {
    GLuint *memory = new_page();
    OSMesaContext context = start(OSMESA_RGBA, memory, GL_UNSIGNED_BYTE, 4, 4);
    const int sides[] = {4, 8, 8, 2, 2, 16};
    for (int round = 0; round < 6; round++) {
        glRectf(-1, -1, 1, 1);
        if (round % 2) EXPECT_PIXEL(0, 0, 255, 255, 255, 255);
        take_away(memory);
        EXPECT(OSMesaMakeCurrent(context, memory = new_page(), GL_UNSIGNED_BYTE, sides[round], sides[round]));
        EXPECT_EQ(memory[0], 0);
    }
}

OSMESA_TEST(unflushed_drawing_follows_to_new_memory_of_the_same_size) {
    GLuint old = 0, new = 0;
    OSMesaContext context = start(OSMESA_RGBA, &old, GL_UNSIGNED_BYTE, 1, 1);
    glRectf(-1, -1, 1, 1);
    OSMesaMakeCurrent(context, &new, GL_UNSIGNED_BYTE, 1, 1);
    glFinish();
    EXPECT(old == 0 && new == 0xffffffff);
}

OSMESA_TEST(leaving_a_context_brings_its_memory_up_to_date) {
    GLuint first = 0, second = 0;
    start(OSMESA_RGBA, &first, GL_UNSIGNED_BYTE, 1, 1);
    glRectf(-1, -1, 1, 1);
    start(OSMESA_RGBA, &second, GL_UNSIGNED_BYTE, 1, 1);
    EXPECT_EQ(first, 0xffffffff);
}

OSMESA_TEST(layouts_and_queries_touch_no_memory_and_keep_the_picture) {
    GLuint *memory = new_page();
    OSMesaContext context = start(OSMESA_RGBA, memory, GL_UNSIGNED_BYTE, 2, 2);
    take_away(memory);
    glClear(GL_COLOR_BUFFER_BIT);
    glRectf(-1, -1, 1, 0);
    GLint number;
    void *address;
    OSMesaPixelStore(OSMESA_Y_UP, 0);
    OSMesaPixelStore(OSMESA_ROW_LENGTH, 100000);
    EXPECT(OSMesaGetColorBuffer(context, &number, &number, &number, &address) && address == memory);
    EXPECT(OSMesaGetDepthBuffer(context, &number, &number, &number, &address));
    EXPECT_PIXEL(0, 0, 255, 255, 255, 255);
    /* Until the next call, the row length is far too long for this memory. */
    OSMesaMakeCurrent(context, memory = new_page(), GL_UNSIGNED_BYTE, 2, 2);
    OSMesaPixelStore(OSMESA_ROW_LENGTH, 3);
    glFinish();
    EXPECT_BYTES(memory, ((GLuint[]){0, 0, 0, 0xffffffff, 0xffffffff, 0}), 24);
}

OSMESA_TEST(the_depth_buffer_stays_bottom_up_and_follows_each_flush) {
    GLuint colors[2], *depths = NULL;
    GLint number;
    OSMesaContext context = start(OSMESA_RGBA, colors, GL_UNSIGNED_BYTE, 1, 2);
    OSMesaPixelStore(OSMESA_Y_UP, 0);
    clear();
    OSMesaGetDepthBuffer(context, &number, &number, &number, (void **)&depths);
    glEnable(GL_SCISSOR_TEST);
    glScissor(0, 0, 1, 1);
    glClearDepth(0.25);
    glClearStencil(0x5a);
    glClear(GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
    glFinish();
    EXPECT_BYTES(depths, ((GLuint[]){0x5a400000, 0xffffff}), 8);
}

OSMESA_TEST(depths_are_shorts_only_for_sixteen_bits_with_no_stencil) {
    for (int stencil = 0; stencil <= 8; stencil += 8) {
        GLuint color;
        GLint number, bytes;
        GLushort *depth;
        OSMesaContext context = OSMesaCreateContextExt(OSMESA_RGBA, 16, stencil, 0, NULL);
        OSMesaMakeCurrent(context, &color, GL_UNSIGNED_BYTE, 1, 1);
        clear();
        EXPECT(OSMesaGetDepthBuffer(context, &number, &number, &bytes, (void **)&depth));
        EXPECT(bytes == (stencil ? 4 : 2) && *depth == 0xffff);
    }
}

OSMESA_TEST(a_core_profile_can_be_asked_for) {
    GLuint pixel;
    int wanted[] = {OSMESA_PROFILE, OSMESA_CORE_PROFILE, OSMESA_CONTEXT_MAJOR_VERSION, 3, OSMESA_CONTEXT_MINOR_VERSION, 3, 0};
    EXPECT(OSMesaMakeCurrent(OSMesaCreateContextAttribs(wanted, NULL), &pixel, GL_UNSIGNED_BYTE, 1, 1));
    EXPECT_STATE(GL_CONTEXT_PROFILE_MASK, GL_CONTEXT_CORE_PROFILE_BIT);
}

OSMESA_TEST(impossible_requests_fail) {
    GLuint pixel;
    EXPECT(!OSMesaCreateContext(GL_LUMINANCE, NULL));
    EXPECT(!OSMesaCreateContextAttribs((int[]){OSMESA_CONTEXT_MAJOR_VERSION, 4, OSMESA_CONTEXT_MINOR_VERSION, 6, 0}, NULL));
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

OSMESA_TEST(short_and_float_buffers_have_their_own_precision) {
    GLushort shorts[4];
    start(OSMESA_RGBA, shorts, GL_UNSIGNED_SHORT, 1, 1);
    EXPECT_STATE(GL_RED_BITS, 16);
    glColor4us(1, 300, 65534, 12345);
    glRectf(-1, -1, 1, 1);
    glFinish();
    EXPECT_BYTES(shorts, ((GLushort[]){1, 300, 65534, 12345}), sizeof shorts);

    GLfloat floats[4];
    start(OSMESA_RGBA, floats, GL_FLOAT, 1, 1);
    glClearColor(1e-9f, 40, -2, 0.1f);
    glClear(GL_COLOR_BUFFER_BIT);
    glFinish();
    EXPECT_BYTES(floats, ((GLfloat[]){1e-9f, 40, -2, 0.1f}), sizeof floats);
}

OSMESA_TEST(a_byte_buffer_takes_srgb_codes_when_that_is_enabled) {
    GLubyte buffer[4];
    start(OSMESA_RGBA, buffer, GL_UNSIGNED_BYTE, 1, 1);
    glEnable(GL_FRAMEBUFFER_SRGB);
    clear();
    EXPECT_BYTES(buffer, ((GLubyte[]){255, 124, 0, 102}), sizeof buffer);
}
