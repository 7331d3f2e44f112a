/* Separate programs, subroutines, doubles and interface queries. */
#include "stages.h"

static GLuint separate(GLenum stage, const char *source) {
    GLuint program = glCreateShaderProgramv(stage, 2, (const char *[]){"#version 450\n", source});
    EXPECT(program_property(program, GL_LINK_STATUS));
    return program;
}

CORE_TEST(separate_programs_meet_by_location_and_keep_their_own_uniforms) {
    GLuint vertex = separate(GL_VERTEX_SHADER, "out gl_PerVertex { vec4 gl_Position; };"
                                               "layout(location = 0) uniform float level; layout(location = 3) out float given;"
                                               "void main() { given = level;"
                                               "gl_Position = vec4(gl_VertexID == 1 ? 3 : -1, gl_VertexID == 2 ? 3 : -1, 0, 1); }");
    GLuint fragment = separate(GL_FRAGMENT_SHADER, "layout(location = 0) uniform float level; layout(location = 3) in float taken;"
                                                   "out vec4 color; void main() { color = vec4(taken, level, 0, 1); }");
    GLuint pipeline, arrays;
    glCreateProgramPipelines(1, &pipeline);
    glUseProgramStages(pipeline, GL_VERTEX_SHADER_BIT, vertex);
    glUseProgramStages(pipeline, GL_FRAGMENT_SHADER_BIT, fragment);
    glBindProgramPipeline(pipeline);
    glCreateVertexArrays(1, &arrays);
    glBindVertexArray(arrays);
    for (int step = 1; step < 3; step++) {
        glProgramUniform1f(vertex, 0, 0.2 * step);
        glProgramUniform1f(fragment, 0, 0.4 * step);
        glDrawArrays(GL_TRIANGLES, 0, 3);
        EXPECT_RECT(0, 0, SIZE, SIZE, 51 * step, 102 * step, 0, 255);
    }
}

CORE_TEST(a_subroutine_uniform_chooses_the_function) {
    GLuint program = USE_450(.vertex = COVER, .fragment = "subroutine float Level(); subroutine uniform Level level;"
                                                          "subroutine(Level) float low() { return 0.2; }"
                                                          "subroutine(Level) float high() { return 0.8; }"
                                                          "out vec4 color; void main() { color = vec4(level(), 0, 0, 1); }");
    for (int is_high = 0; is_high < 2; is_high++) {
        GLuint index = glGetSubroutineIndex(program, GL_FRAGMENT_SHADER, is_high ? "high" : "low");
        glUniformSubroutinesuiv(GL_FRAGMENT_SHADER, 1, &index);
        glDrawArrays(GL_TRIANGLES, 0, 3);
        EXPECT_PIXEL(5, 5, is_high ? 204 : 51, 0, 0, 255);
    }
}

CORE_TEST(doubles_keep_all_their_bits) {
    GLuint words = use_words(2);
    USE_450(.compute = WORDS "layout(local_size_x = 1) in; layout(location = 0) uniform double x;"
                             "void main() { uvec2 halves = unpackDouble2x32(x * x + 0.25lf); words[0] = halves.x; words[1] = halves.y; }");
    double x = 1 + 0x1p-26, expected = 1.25 + 0x1p-25 + 0x1p-52;
    glUniform1d(0, x);
    glDispatchCompute(1, 1, 1);
    EXPECT_BYTES(((GLuint[]){word_of(words, 0), word_of(words, 1)}), &expected, sizeof expected);
}

CORE_TEST(only_a_block_with_an_instance_name_prefixes_its_members) {
    GLuint program = separate(GL_FRAGMENT_SHADER, "in Plain { float first; }; in Named { float second; } named;"
                                                  "out vec4 color; void main() { color = vec4(first + named.second); }");
    EXPECT(glGetProgramResourceIndex(program, GL_PROGRAM_INPUT, "first") != GL_INVALID_INDEX);
    EXPECT(glGetProgramResourceIndex(program, GL_PROGRAM_INPUT, "Named.second") != GL_INVALID_INDEX);
    EXPECT(glGetProgramResourceIndex(program, GL_PROGRAM_INPUT, "Plain.first") == GL_INVALID_INDEX);
}

CORE_TEST(members_lie_where_std430_puts_them) {
    GLuint program = USE_450(.compute = "layout(local_size_x = 1) in; layout(std430) buffer Block { float first[3]; vec3 second; dvec2 rest[]; };"
                                        "void main() { first[1] = second.x + float(rest[0].x); }");
    const char *names[] = {"first", "second", "rest"};
    const GLint expected[][2] = {{0, 4}, {16, 0}, {32, 16}};
    for (int i = 0; i < 3; i++) {
        GLuint index = glGetProgramResourceIndex(program, GL_BUFFER_VARIABLE, names[i]);
        GLint found[2];
        glGetProgramResourceiv(program, GL_BUFFER_VARIABLE, index, 2, (GLenum[]){GL_OFFSET, GL_ARRAY_STRIDE}, 2, NULL, found);
        EXPECT_BYTES(found, expected[i], sizeof found);
    }
}
