/* Programs of GLSL 3.30 and buffers, for the tests of what OpenGL 3 added. */
#ifndef CORE_H
#define CORE_H

#include "offscreen.h"
#include "program.h"

#define CORE_TEST(name) TEST_WITH(name, CORE_PROFILE)

/* One triangle that covers the viewport, from no arrays. */
#define COVER "void main() { gl_Position = vec4(gl_VertexID == 1 ? 3 : -1, gl_VertexID == 2 ? 3 : -1, 0, 1); }"

/* A stage that is NULL is left out. The program is not linked yet. */
static inline GLuint program_330(const char *vertex, const char *geometry, const char *fragment) {
    const char *sources[] = {vertex, geometry, fragment};
    const GLenum stages[] = {GL_VERTEX_SHADER, GL_GEOMETRY_SHADER, GL_FRAGMENT_SHADER};
    GLuint program = glCreateProgram();
    for (int i = 0; i < 3; i++) {
        if (!sources[i]) continue;
        char text[2048];
        snprintf(text, sizeof text, "#version 330\n%s", sources[i]);
        GLuint shader = compiled(stages[i], text);
        glGetShaderInfoLog(shader, sizeof text, NULL, text);
        if (text[0]) FAIL("%s", text);
        glAttachShader(program, shader);
    }
    return program;
}

/* Also binds a vertex array object, without which the core profile draws nothing. */
static inline GLuint link_and_use(GLuint program) {
    char log[512];
    glLinkProgram(program);
    glGetProgramInfoLog(program, sizeof log, NULL, log);
    if (log[0]) FAIL("%s", log);
    glUseProgram(program);
    GLuint arrays;
    glGenVertexArrays(1, &arrays);
    glBindVertexArray(arrays);
    return program;
}

static inline GLuint use_330(const char *vertex, const char *geometry, const char *fragment) {
    return link_and_use(program_330(vertex, geometry, fragment));
}

/* Fills the viewport with a fragment shader. */
static inline void shade(const char *fragment) {
    use_330(COVER, NULL, fragment);
    glDrawArrays(GL_TRIANGLES, 0, 3);
}

static inline GLuint buffer_of(GLenum target, size_t size, const void *data) {
    GLuint name;
    glGenBuffers(1, &name);
    glBindBuffer(target, name);
    glBufferData(target, size, data, GL_STATIC_DRAW);
    return name;
}

static inline GLuint nearest_texture(GLenum target) {
    GLuint name;
    glGenTextures(1, &name);
    glBindTexture(target, name);
    if (target == GL_TEXTURE_BUFFER || target == GL_TEXTURE_2D_MULTISAMPLE) return name;
    glTexParameteri(target, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexParameteri(target, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    return name;
}

static inline GLuint begin_query(GLenum target) {
    GLuint name;
    glGenQueries(1, &name);
    glBeginQuery(target, name);
    return name;
}

static inline GLuint query_result(GLuint name) {
    GLuint result = -1;
    glGetQueryObjectuiv(name, GL_QUERY_RESULT, &result);
    return result;
}

#endif
