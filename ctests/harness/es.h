/* Programs of GLSL ES, for the tests of OpenGL ES. */
#ifndef ES_H
#define ES_H

#include "core.h"

#define ES_TEST(name) TEST_WITH(es_##name, ES_PROFILE)
#define ES_300 "#version 300 es\nprecision highp float;\n"

static inline GLuint es_program(const char *vertex, const char *fragment) {
    GLuint program = glCreateProgram();
    glAttachShader(program, compiled(GL_VERTEX_SHADER, vertex));
    glAttachShader(program, compiled(GL_FRAGMENT_SHADER, fragment));
    glBindAttribLocation(program, 0, "place");
    return program;
}

/* It leaves the default vertex array object bound. */
static inline GLuint use_es(const char *vertex, const char *fragment) {
    GLuint program = link_and_use(es_program(vertex, fragment));
    glBindVertexArray(0);
    return program;
}

/* Fills the viewport with the texel of unit 0 at this place. */
static inline void show_texel(int x, int y) {
    GLuint program = use_es(ES_300 COVER, ES_300 "uniform highp sampler2D image; uniform ivec2 at; out vec4 color;"
                                                 "void main() { color = texelFetch(image, at, 0); }");
    glUniform2i(glGetUniformLocation(program, "at"), x, y);
    glDrawArrays(GL_TRIANGLES, 0, 3);
}

#endif
