/* The C test harness. Each case runs in a process of its own, with a fresh context:
 *
 *     TEST(clear_fills_the_surface) {
 *         glClearColor(1, 0, 0, 1);
 *         glClear(GL_COLOR_BUFFER_BIT);
 *         EXPECT_RECT(0, 0, SIZE, SIZE, 255, 0, 0, 255);
 *     }
 *
 * A failed expectation is reported and the case goes on. A case also fails if it crashes, hangs, or leaves a
 * GL error unread. */
#ifndef HARNESS_H
#define HARNESS_H

#define GL_GLEXT_PROTOTYPES
#include <GL/gl.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The surface is SIZE by SIZE. It is single-buffered RGBA with depth and stencil, unless flags say more. */
enum { SIZE = 64 };
enum {
    DOUBLE_BUFFER = 1 << 0,
    ACCUM_BUFFER = 1 << 1,
    AUX_BUFFERS = 1 << 2,
    MULTISAMPLE = 1 << 3,
    COLOR_INDEX = 1 << 4,
    NO_ALPHA = 1 << 5,
    NO_DEPTH_STENCIL = 1 << 6,
    NO_CONTEXT = 1 << 7,
    CORE_PROFILE = 1 << 8,
    ES_PROFILE = 1 << 9,
};

#define TEST(name) TEST_WITH(name, 0)
#define TEST_WITH(name, flags)                                       \
    static void name(void);                                          \
    __attribute__((constructor)) static void register_##name(void) { \
        register_case(__FILE__, #name, name, flags);                 \
    }                                                                \
    static void name(void)

#define HERE ((Place){__FILE__, __LINE__})
#define FAIL(...) fail_at(HERE, __VA_ARGS__)
#define EXPECT(condition) ((condition) ? (void)0 : FAIL("%s is false", #condition))
#define EXPECT_EQ(actual, expected) expect_near(HERE, #actual, actual, expected, 0)
#define EXPECT_NEAR(actual, expected, tolerance) expect_near(HERE, #actual, actual, expected, tolerance)
#define EXPECT_BYTES(actual, expected, count) expect_bytes(HERE, #actual, actual, expected, count)
/* Reads the pending GL error. */
#define EXPECT_ERROR(code) expect_error(HERE, code)
/* A state variable has these values: EXPECT_STATE(GL_VIEWPORT, 0, 0, SIZE, SIZE). */
#define EXPECT_STATE(name, ...) \
    expect_state(HERE, #name, name, (double[]){__VA_ARGS__}, sizeof((double[]){__VA_ARGS__}) / sizeof(double))
/* The colour is red, green, blue and alpha, from 0 to 255. Each may be off by `pixel_tolerance`. */
#define EXPECT_PIXEL(x, y, ...) EXPECT_RECT(x, y, 1, 1, __VA_ARGS__)
#define EXPECT_RECT(x, y, width, height, ...) expect_rect(HERE, x, y, width, height, (double[4]){__VA_ARGS__})

/* 1 at the start of each case. */
extern double pixel_tolerance;

/* Makes object coordinates the same as window coordinates, with z from -1 (near) to 1 (far). */
void use_pixel_coordinates(void);

/* Further contexts, each with a surface of its own. They last until the case ends. */
typedef struct TestContext TestContext;
TestContext *first_context(void);
TestContext *new_context(int flags, TestContext *share_with);
/* NULL releases the calling thread's context. */
void make_current(TestContext *context);
void swap_buffers(TestContext *context);

/* What the macros expand to. */
typedef struct {
    const char *file;
    int line;
} Place;
void register_case(const char *file, const char *name, void (*body)(void), int flags);
__attribute__((format(printf, 2, 3))) void fail_at(Place place, const char *format, ...);
void expect_near(Place place, const char *what, double actual, double expected, double tolerance);
void expect_bytes(Place place, const char *what, const void *actual, const void *expected, size_t count);
void expect_error(Place place, GLenum expected);
void expect_state(Place place, const char *what, GLenum name, const double *expected, size_t count);
void expect_rect(Place place, int x, int y, int width, int height, const double expected[4]);

#endif
