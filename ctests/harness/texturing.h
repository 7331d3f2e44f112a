/* Helpers for the tests of textures and pixels. Colours run from 0 to 255. */
#ifndef TEXTURING_H
#define TEXTURING_H

#include "harness.h"

#define LENGTH(array) ((int)(sizeof(array) / sizeof *(array)))
#define BYTES(...) ((const GLubyte[]){__VA_ARGS__})
#define FLOATS(...) ((const GLfloat[]){__VA_ARGS__})

/* Binds and enables a new texture with one filter for both directions, under GL_REPLACE. */
GLuint use_texture(GLenum target, GLenum filter);
/* Gives a level of any target one colour, which is four bytes. A cube map gets it on every face. */
void fill_level(GLenum target, int level, GLenum format, int width, int height, const GLubyte *color);
/* Defines level 0 of the bound 2D texture from tightly packed luminance bytes. */
void load_luminance(int width, int height, const GLubyte *texels);
/* A trilinear 2D texture whose level n is the grey n * LEVEL_STEP, so that a pixel shows its level of detail. */
enum { LEVEL_STEP = 30 };
void use_level_ramp(int width, int height);
/* A 3D texture whose colour is 256 times (s, t, r), each clamped to half a texel from the edge. */
void use_coordinate_probe(void);
#define EXPECT_COORDINATES(x, y, s, t, r) EXPECT_PIXEL(x, y, PROBED(s), PROBED(t), PROBED(r), 255)
#define PROBED(coordinate) fmin(fmax(256 * (coordinate), 8), 248)
/* Sets the wrap mode of s, t and r. */
void set_wrap(GLenum target, GLenum mode);

/* Draws a rectangle of pixels from the origin, whose s and t run from 0 to `repeats`. */
void draw_textured(float width, float height, float repeats);
/* Covers the surface, with one texture coordinate everywhere. */
void draw_at(float s, float t, float r);
#define EXPECT_SAMPLE(s, t, r, ...) (draw_at(s, t, r), EXPECT_PIXEL(SIZE / 2, SIZE / 2, __VA_ARGS__))
#define GREY(value) value, value, value, 255

GLint level_parameter(GLenum target, int level, GLenum name);
GLfloat texture_parameter(GLenum target, GLenum name);
/* An image, read back as tightly packed bytes of `format`, is these bytes. */
#define EXPECT_TEXELS(target, level, format, ...) \
    EXPECT_BYTES(read_texels(target, level, format), BYTES(__VA_ARGS__), sizeof BYTES(__VA_ARGS__))
/* The result lasts until the next call. */
const GLubyte *read_texels(GLenum target, int level, GLenum format);

/* Zeroed memory that ends, or with `at_start` begins, at a page that cannot be touched. */
GLubyte *guarded_memory(size_t size, bool at_start);

#endif
