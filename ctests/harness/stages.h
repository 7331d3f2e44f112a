/* Programs of GLSL 4.50 with any stages, for the tests of what OpenGL 4 added. */
#ifndef STAGES_H
#define STAGES_H

#include "core.h"

typedef struct {
    const char *vertex, *control, *evaluation, *geometry, *fragment, *compute;
} Stages;

/* USE_450(.vertex = COVER, .fragment = "...") */
#define USE_450(...) link_and_use(program_450((Stages){__VA_ARGS__}))

/* The program is not linked yet. */
static inline GLuint program_450(Stages stages) {
    const char *sources[] = {stages.vertex, stages.control, stages.evaluation, stages.geometry, stages.fragment, stages.compute};
    const GLenum kinds[] = {GL_VERTEX_SHADER,   GL_TESS_CONTROL_SHADER, GL_TESS_EVALUATION_SHADER,
                            GL_GEOMETRY_SHADER, GL_FRAGMENT_SHADER,     GL_COMPUTE_SHADER};
    GLuint program = glCreateProgram();
    for (int i = 0; i < 6; i++) {
        if (!sources[i]) continue;
        char text[2048];
        snprintf(text, sizeof text, "#version 450\n%s", sources[i]);
        GLuint shader = compiled(kinds[i], text);
        glGetShaderInfoLog(shader, sizeof text, NULL, text);
        if (text[0]) FAIL("%s", text);
        glAttachShader(program, shader);
    }
    return program;
}

#define WORDS "layout(std430, binding = 0) buffer Words { uint words[]; };"

/* Binds so many zeros for WORDS. */
static inline GLuint use_words(size_t count) {
    GLuint buffer = buffer_of(GL_SHADER_STORAGE_BUFFER, 4 * count, NULL);
    glClearBufferData(GL_SHADER_STORAGE_BUFFER, GL_R32UI, GL_RED_INTEGER, GL_UNSIGNED_INT, NULL);
    glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 0, buffer);
    return buffer;
}

static inline GLuint word_of(GLuint buffer, size_t index) {
    GLuint word = -1;
    glMemoryBarrier(GL_BUFFER_UPDATE_BARRIER_BIT);
    glGetNamedBufferSubData(buffer, 4 * index, 4, &word);
    return word;
}

#define GREEN_450 "out vec4 color; void main() { color = vec4(0, 1, 0, 1); }"

#endif
