/* Patches, indirect draws and viewport arrays. */
#include "stages.h"

#define IDLE "void main() {}"

static GLuint primitives_of(const char *layout, float level) {
    char source[256];
    snprintf(source, sizeof source, "layout(%s) in; void main() { gl_Position = vec4(gl_TessCoord.xy * 2 - 1, 0, 1); }", layout);
    USE_450(.vertex = IDLE, .evaluation = source, .fragment = GREEN_450);
    glPatchParameteri(GL_PATCH_VERTICES, 1);
    glPatchParameterfv(GL_PATCH_DEFAULT_OUTER_LEVEL, (GLfloat[]){level, level, level, level});
    glPatchParameterfv(GL_PATCH_DEFAULT_INNER_LEVEL, (GLfloat[]){level, level});
    GLuint query = begin_query(GL_PRIMITIVES_GENERATED);
    glDrawArrays(GL_PATCHES, 0, 1);
    glEndQuery(GL_PRIMITIVES_GENERATED);
    return query_result(query);
}

CORE_TEST(levels_and_spacing_decide_the_number_of_primitives) {
    EXPECT_EQ(primitives_of("quads", 4), 2 * 4 * 4);
    EXPECT_EQ(primitives_of("quads, fractional_odd_spacing", 3.5), 2 * 5 * 5);
    EXPECT_EQ(primitives_of("quads, fractional_even_spacing", 1), 2 * 2 * 2);
    EXPECT_EQ(primitives_of("quads, point_mode", 3), 4 * 4);
    EXPECT_EQ(primitives_of("triangles", 1), 1);
    EXPECT_EQ(primitives_of("triangles", 3), 13);
    EXPECT_EQ(primitives_of("isolines", 5), 5 * 5);
    EXPECT_EQ(primitives_of("quads", 1e9), 2 * 64 * 64);
    EXPECT_EQ(primitives_of("quads", 0), 0);
}

CORE_TEST(a_patch_covers_each_pixel_once) {
    glEnable(GL_BLEND);
    glBlendColor(0, 0.2, 0, 1);
    glBlendFunc(GL_CONSTANT_COLOR, GL_ONE);
    for (int step = 0; step < 8; step++) {
        glClear(GL_COLOR_BUFFER_BIT);
        primitives_of("quads, fractional_odd_spacing", 1 + 2.3 * step);
        EXPECT_RECT(0, 0, SIZE, SIZE, 0, 51, 0, 255);
    }
}

CORE_TEST(control_invocations_see_each_other_after_a_barrier) {
    USE_450(.vertex = "out float number; void main() { number = gl_VertexID + 1; }",
            .control = "layout(vertices = 3) out; in float number[]; out float twice[]; patch out float sum;"
                       "void main() { twice[gl_InvocationID] = 2 * number[gl_InvocationID]; barrier();"
                       "sum = twice[0] + twice[1] + twice[2];"
                       "gl_TessLevelOuter = float[](2, 2, 2, 2); gl_TessLevelInner = float[](2, 2); }",
            .evaluation = "layout(quads) in; patch in float sum; out float red;"
                          "void main() { red = sum; gl_Position = vec4(gl_TessCoord.x + gl_PrimitiveID - 1, gl_TessCoord.y * 2 - 1, 0, 1); }",
            .fragment = "in float red; out vec4 color; void main() { color = vec4(red / 255, 0, 0, 1); }");
    glDrawArrays(GL_PATCHES, 0, 6);
    EXPECT_RECT(0, 0, SIZE / 2, SIZE, 12, 0, 0, 255);
    EXPECT_RECT(SIZE / 2, 0, SIZE / 2, SIZE, 30, 0, 0, 255);
    glDrawArrays(GL_TRIANGLES, 0, 6);
    EXPECT_ERROR(GL_INVALID_OPERATION);
}

CORE_TEST(indirect_draws_take_their_first_instance_from_the_buffer) {
    GLuint words = use_words(4);
    USE_450(.vertex = "layout(location = 0) in uint slot;" WORDS "void main() { atomicAdd(words[slot], 1u << gl_VertexID); }");
    buffer_of(GL_ARRAY_BUFFER, 16, (GLuint[]){3, 2, 1, 0});
    glVertexAttribIPointer(0, 1, GL_UNSIGNED_INT, 0, NULL);
    glVertexAttribDivisor(0, 1);
    glEnableVertexAttribArray(0);
    glEnable(GL_RASTERIZER_DISCARD);
    buffer_of(GL_DRAW_INDIRECT_BUFFER, 32, (GLuint[]){2, 1, 0, 0, 1, 2, 4, 2});
    glMultiDrawArraysIndirect(GL_POINTS, NULL, 2, 0);
    const GLuint expected[] = {16, 16, 0, 3};
    for (int i = 0; i < 4; i++) EXPECT_EQ(word_of(words, i), expected[i]);
}

CORE_TEST(each_viewport_has_its_own_scissor_box) {
    USE_450(.vertex = COVER, .fragment = GREEN_450,
            .geometry = "layout(triangles, invocations = 2) in; layout(triangle_strip, max_vertices = 3) out; void main() {"
                        "for (int i = 0; i < 3; i++) { gl_ViewportIndex = gl_InvocationID; gl_Position = gl_in[i].gl_Position; EmitVertex(); } }");
    glViewportArrayv(0, 2, (GLfloat[]){0, 0, 8, 8, 16, 0, 8, 8});
    glScissorIndexed(1, 0, 0, 20, 8);
    glEnablei(GL_SCISSOR_TEST, 1);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    EXPECT_RECT(0, 0, 8, 8, 0, 255, 0, 255);
    EXPECT_RECT(8, 0, 8, 8, 0, 0, 0, 0);
    EXPECT_RECT(16, 0, 4, 8, 0, 255, 0, 255);
    EXPECT_RECT(20, 0, 4, 8, 0, 0, 0, 0);
}
