/* Framebuffer objects, for the tests of what is drawn to them. */
#ifndef OFFSCREEN_H
#define OFFSCREEN_H

#include "texturing.h"

#define EXPECT_STATUS(status) EXPECT_EQ(glCheckFramebufferStatus(GL_FRAMEBUFFER), GL_FRAMEBUFFER_##status)

static inline GLuint use_framebuffer(void) {
    GLuint name;
    glGenFramebuffers(1, &name);
    glBindFramebuffer(GL_FRAMEBUFFER, name);
    return name;
}

static inline GLuint attach_renderbuffer(GLenum attachment, GLenum format, int samples) {
    GLuint name;
    glGenRenderbuffers(1, &name);
    glBindRenderbuffer(GL_RENDERBUFFER, name);
    glRenderbufferStorageMultisample(GL_RENDERBUFFER, samples, format, SIZE, SIZE);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, attachment, GL_RENDERBUFFER, name);
    return name;
}

/* Binds a new framebuffer that has one colour buffer. */
static inline GLuint draw_to(GLenum format) {
    GLuint name = use_framebuffer();
    attach_renderbuffer(GL_COLOR_ATTACHMENT0, format, 0);
    EXPECT_STATUS(COMPLETE);
    return name;
}

/* The middle pixel, read as floats. */
#define EXPECT_FLOATS(tolerance, ...) expect_floats(HERE, tolerance, (double[4]){__VA_ARGS__})

static inline void expect_floats(Place place, double tolerance, const double expected[4]) {
    const char *names[] = {"red", "green", "blue", "alpha"};
    GLfloat pixel[4];
    glReadPixels(SIZE / 2, SIZE / 2, 1, 1, GL_RGBA, GL_FLOAT, pixel);
    for (int i = 0; i < 4; i++)
        if (pixel[i] != expected[i]) expect_near(place, names[i], pixel[i], expected[i], tolerance);
}

#endif
