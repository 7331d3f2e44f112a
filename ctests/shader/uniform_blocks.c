/* Uniform blocks, and the outputs of a fragment shader. */
#include "core.h"

#define BLOCK "layout(std140) uniform Block { float first; vec3 second; layout(row_major) mat2x3 third; float last[2]; };"

CORE_TEST(members_lie_where_std140_puts_them) {
    GLuint program = use_330(COVER, NULL, BLOCK "out vec4 color; void main() { color = vec4(first); }");
    GLuint indices[4];
    GLint offsets[4], size;
    glGetUniformIndices(program, 4, (const char *[]){"first", "second", "third", "last"}, indices);
    glGetActiveUniformsiv(program, 4, indices, GL_UNIFORM_OFFSET, offsets);
    EXPECT_BYTES(offsets, ((GLint[]){0, 16, 32, 80}), sizeof offsets);
    glGetActiveUniformBlockiv(program, glGetUniformBlockIndex(program, "Block"), GL_UNIFORM_BLOCK_DATA_SIZE, &size);
    EXPECT_EQ(size, 112);
}

CORE_TEST(a_draw_sees_the_buffer_as_it_was_and_zeros_past_its_end) {
    use_330(COVER, NULL, BLOCK "out vec4 color; void main() { color = vec4(first, third[1].x, last[1], 1); }");
    glBindBufferBase(GL_UNIFORM_BUFFER, 0, buffer_of(GL_UNIFORM_BUFFER, 40, (GLfloat[10]){1, [9] = 0.2}));
    glDrawArrays(GL_TRIANGLES, 0, 3);
    glBufferSubData(GL_UNIFORM_BUFFER, 0, 4, (GLfloat[]){0.4});
    glViewport(0, 0, 8, 8);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    EXPECT_PIXEL(40, 40, 255, 51, 0, 255);
    EXPECT_PIXEL(4, 4, 102, 51, 0, 255);
}

TEST_WITH(alpha_to_one_reaches_the_second_output_too, MULTISAMPLE) {
    glEnable(GL_SAMPLE_ALPHA_TO_ONE);
    glEnable(GL_BLEND);
    glBlendFunc(GL_SRC1_ALPHA, GL_ZERO);
    shade("layout(location = 0) out vec4 color; layout(location = 0, index = 1) out vec4 weight;"
          "void main() { color = vec4(0.4, 0, 0, 0); weight = vec4(0.5); }");
    EXPECT_RECT(0, 0, SIZE, SIZE, 102, 0, 0, 255);
}

CORE_TEST(a_second_output_weighs_the_blend) {
    glClearBufferfv(GL_COLOR, 0, (GLfloat[]){1, 1, 1, 1});
    glEnable(GL_BLEND);
    glBlendFunc(GL_SRC1_ALPHA, GL_ONE_MINUS_SRC1_COLOR);
    shade("layout(location = 0) out vec4 color; layout(location = 0, index = 1) out vec4 weight;"
          "void main() { color = vec4(0.4, 0, 0, 0); weight = vec4(1, 0.2, 0.6, 0.5); }");
    EXPECT_RECT(0, 0, SIZE, SIZE, 51, 204, 102, 128);
}
