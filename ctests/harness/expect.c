/* The expectations. */
#include "harness.h"

double pixel_tolerance = 1;

void expect_near(Place place, const char *what, double actual, double expected, double tolerance) {
    if (actual != expected && !(fabs(actual - expected) <= tolerance))
        fail_at(place, "%s is %.10g, not %.10g", what, actual, expected);
}

void expect_bytes(Place place, const char *what, const void *actual, const void *expected, size_t count) {
    const unsigned char *got = actual, *wanted = expected;
    size_t at = 0;
    while (at < count && got[at] == wanted[at]) at++;
    if (at < count) fail_at(place, "byte %zu of %s is %d, not %d", at, what, got[at], wanted[at]);
}

void expect_error(Place place, GLenum expected) {
    GLenum actual = glGetError();
    if (actual != expected) fail_at(place, "the GL error is 0x%04x, not 0x%04x", actual, expected);
}

/* OpenGL ES has no glGetDoublev. */
static void get_doubles(GLenum name, double values[16]) {
    const char *version = (const char *)glGetString(GL_VERSION);
    if (!version || !strstr(version, "OpenGL ES")) return glGetDoublev(name, values);
    GLfloat floats[16];
    for (size_t i = 0; i < 16; i++) floats[i] = values[i];
    glGetFloatv(name, floats);
    for (size_t i = 0; i < 16; i++) values[i] = floats[i];
}

void expect_state(Place place, const char *what, GLenum name, const double *expected, size_t count) {
    double actual[16];
    for (size_t i = 0; i < 16; i++) actual[i] = NAN;
    get_doubles(name, actual);
    for (size_t i = 0; i < count && i < 16; i++)
        if (!(fabs(actual[i] - expected[i]) <= 1e-5))
            fail_at(place, "value %zu of %s is %.10g, not %.10g", i, what, actual[i], expected[i]);
}

static bool is_close(const GLubyte *actual, const double *expected) {
    for (int channel = 0; channel < 4; channel++)
        if (!(fabs(actual[channel] - expected[channel]) <= pixel_tolerance)) return false;
    return true;
}

void expect_rect(Place place, int x, int y, int width, int height, const double expected[4]) {
    GLubyte(*pixels)[4] = calloc((size_t)width * height, sizeof *pixels);
    glReadPixels(x, y, width, height, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
    int at = 0;
    while (at < width * height && is_close(pixels[at], expected)) at++;
    if (at < width * height)
        fail_at(place, "pixel %d,%d is (%d, %d, %d, %d), not (%g, %g, %g, %g)", x + at % width, y + at / width,
                pixels[at][0], pixels[at][1], pixels[at][2], pixels[at][3], expected[0], expected[1], expected[2],
                expected[3]);
    free(pixels);
}
