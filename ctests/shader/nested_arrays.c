/* Arrays of arrays. */
#include "core.h"

#define NESTED "#extension GL_ARB_arrays_of_arrays : require\n"

CORE_TEST(a_uniform_is_listed_row_by_row) {
    GLuint program = use_330(COVER, NULL, NESTED "uniform float table[2][3]; uniform int row; out vec4 color;"
                                                 "void main() { color = vec4(table[row][2], table[0][1], 0, 1); }");
    char name[32];
    GLint size;
    GLenum type;
    GLuint index;
    glGetUniformIndices(program, 1, (const char *[]){"table[1][0]"}, &index);
    glGetActiveUniform(program, index, sizeof name, NULL, &size, &type, name);
    EXPECT(!strcmp(name, "table[1][0]") && size == 3 && type == GL_FLOAT);

    glUniform1fv(glGetUniformLocation(program, "table[1]"), 3, (GLfloat[]){0, 0, 0.2});
    glUniform1f(glGetUniformLocation(program, "table[0][1]"), 0.4);
    glUniform1i(glGetUniformLocation(program, "row"), 1);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    EXPECT_PIXEL(4, 4, 51, 102, 0, 255);
}

CORE_TEST(an_initializer_gives_every_dimension_its_length) {
    shade(NESTED "const float steps[][] = float[][](float[](0.2, 0.4, 0.6), float[](0.8, 1.0, 0.0)); out vec4 color;"
                 "void main() { color = vec4(steps[1][0], steps[0].length() * 0.2, steps.length() * 0.2, 1); }");
    EXPECT_PIXEL(4, 4, 204, 153, 102, 255);
}

CORE_TEST(each_block_of_a_nested_array_has_a_binding) {
    GLuint program = use_330(COVER, NULL, NESTED "uniform Block { vec4 tint; } blocks[2][2]; out vec4 color;"
                                                 "void main() { color = blocks[1][0].tint; }");
    EXPECT_EQ(program_property(program, GL_ACTIVE_UNIFORM_BLOCKS), 4);
    glUniformBlockBinding(program, glGetUniformBlockIndex(program, "Block[1][0]"), 3);
    glBindBufferBase(GL_UNIFORM_BUFFER, 3, buffer_of(GL_UNIFORM_BUFFER, 16, (GLfloat[]){0, 1, 0, 1}));
    glDrawArrays(GL_TRIANGLES, 0, 3);
    EXPECT_PIXEL(4, 4, GREEN);
}
