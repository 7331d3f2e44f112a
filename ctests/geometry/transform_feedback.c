/* Transform feedback, and the geometry shaders whose output it can record. */
#include "core.h"

#define NUMBERED "flat out int id; void main() { id = gl_VertexID; gl_Position = vec4(0); }"

static void record(const char *geometry, const char *name, size_t words) {
    GLuint program = program_330(NUMBERED, geometry, NULL);
    glTransformFeedbackVaryings(program, 1, &name, GL_INTERLEAVED_ATTRIBS);
    link_and_use(program);
    glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, buffer_of(GL_TRANSFORM_FEEDBACK_BUFFER, 4 * words, calloc(4, words)));
    glEnable(GL_RASTERIZER_DISCARD);
}

CORE_TEST(feedback_stops_at_the_last_whole_primitive_that_fits) {
    record(NULL, "id", 8);
    GLuint written = begin_query(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN);
    GLuint generated = begin_query(GL_PRIMITIVES_GENERATED);
    glBeginTransformFeedback(GL_TRIANGLES);
    glDrawArrays(GL_TRIANGLE_STRIP, 1, 6);
    glEndTransformFeedback();
    glEndQuery(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN);
    glEndQuery(GL_PRIMITIVES_GENERATED);
    EXPECT_EQ(query_result(written), 2);
    EXPECT_EQ(query_result(generated), 4);
    GLint ids[8];
    glGetBufferSubData(GL_TRANSFORM_FEEDBACK_BUFFER, 0, sizeof ids, ids);
    EXPECT_BYTES(ids, ((GLint[]){1, 2, 3, 3, 2, 4, 0, 0}), sizeof ids);
}

CORE_TEST(a_geometry_shader_keeps_the_order_of_many_primitives) {
    enum { POINTS = 30000 };
    record("layout(points) in; layout(points, max_vertices = 2) out; flat in int id[]; flat out int serial;"
           "void main() { for (int i = 0; i < id[0] % 3; i++) { serial = 2 * gl_PrimitiveIDIn + i; EmitVertex(); } }",
           "serial", POINTS);
    glBeginTransformFeedback(GL_POINTS);
    glDrawArrays(GL_POINTS, 0, POINTS);
    glEndTransformFeedback();
    static GLint expected[POINTS];
    int count = 0;
    for (int point = 0; point < POINTS; point++)
        for (int i = 0; i < point % 3; i++) expected[count++] = 2 * point + i;
    EXPECT_BYTES(glMapBuffer(GL_TRANSFORM_FEEDBACK_BUFFER, GL_READ_ONLY), expected, sizeof expected);
}

CORE_TEST(a_geometry_shader_that_emits_without_end_gives_its_maximum) {
    record("layout(points) in; layout(points, max_vertices = 5) out; flat in int id[]; flat out int serial;"
           "void main() { for (int i = 0; i < 1000 + id[0]; i++) { serial = i; EmitVertex(); } }",
           "serial", 64);
    GLuint generated = begin_query(GL_PRIMITIVES_GENERATED);
    glDrawArrays(GL_POINTS, 0, 3);
    glEndQuery(GL_PRIMITIVES_GENERATED);
    EXPECT_EQ(query_result(generated), 15);
}

CORE_TEST(feedback_refuses_primitives_of_another_kind) {
    record(NULL, "id", 8);
    glBeginTransformFeedback(GL_LINES);
    glDrawArrays(GL_POINTS, 0, 2);
    EXPECT_ERROR(GL_INVALID_OPERATION);
}
