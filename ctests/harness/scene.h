/* Colours and small steps that the tests of fixed-function drawing share. */
#ifndef SCENE_H
#define SCENE_H

#include "harness.h"

#define NOTHING 0, 0, 0, 0
#define WHITE 255, 255, 255, 255
#define RED 255, 0, 0, 255
#define GREEN 0, 255, 0, 255
#define BLUE 0, 0, 255, 255
#define COUNT(array) (sizeof(array) / sizeof((array)[0]))

/* The vertices of a square of side 8, in pixel coordinates. */
static inline void square_vertices(int x, int y) {
    glVertex2i(x, y);
    glVertex2i(x + 8, y);
    glVertex2i(x + 8, y + 8);
    glVertex2i(x, y + 8);
}

static inline void square(int x, int y) {
    glBegin(GL_QUADS);
    square_vertices(x, y);
    glEnd();
}

#define EXPECT_SQUARE(x, y, ...) EXPECT_RECT(x, y, 8, 8, __VA_ARGS__)

static inline GLuint begin_counting_samples(void) {
    GLuint query;
    glGenQueries(1, &query);
    glBeginQuery(GL_SAMPLES_PASSED, query);
    return query;
}

static inline GLuint counted_samples(GLuint query) {
    GLuint samples = 0;
    glEndQuery(GL_SAMPLES_PASSED);
    glGetQueryObjectuiv(query, GL_QUERY_RESULT, &samples);
    return samples;
}

#endif
