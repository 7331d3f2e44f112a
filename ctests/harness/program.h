/* Building programs, for the tests of shaders. */
#ifndef PROGRAM_H
#define PROGRAM_H

#include "scene.h"

static inline GLuint compiled(GLenum type, const char *source) {
    GLuint shader = glCreateShader(type);
    glShaderSource(shader, 1, &source, NULL);
    glCompileShader(shader);
    return shader;
}

static inline GLint program_property(GLuint program, GLenum name) {
    GLint value = -1;
    glGetProgramiv(program, name, &value);
    return value;
}

/* A stage that is NULL is fixed function. The shaders go when the program does. */
static inline GLuint use_program(const char *vertex, const char *fragment) {
    GLuint program = glCreateProgram();
    char log[512];
    for (int stage = 0; stage < 2; stage++) {
        const char *source = stage ? fragment : vertex;
        if (!source) continue;
        GLuint shader = compiled(stage ? GL_FRAGMENT_SHADER : GL_VERTEX_SHADER, source);
        glGetShaderInfoLog(shader, sizeof log, NULL, log);
        if (log[0]) FAIL("%s", log);
        glAttachShader(program, shader);
        glDeleteShader(shader);
    }
    glLinkProgram(program);
    glGetProgramInfoLog(program, sizeof log, NULL, log);
    if (log[0]) FAIL("%s", log);
    glUseProgram(program);
    use_pixel_coordinates();
    return program;
}

#define TINTED "uniform vec4 tint; void main() { gl_FragColor = tint; }"

#endif
