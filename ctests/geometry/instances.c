/* Instances, base vertices, restarts and the attribute types of OpenGL 3. */
#include "core.h"

/* Vertex v of instance i is a point at pixel (v, i). */
static void use_grid(const char *type, const char *color) {
    char vertex[512];
    snprintf(vertex, sizeof vertex,
             "layout(location = 1) in %s value; flat out vec4 tint;"
             "void main() { tint = %s; gl_Position = vec4((vec2(gl_VertexID, gl_InstanceID) + 0.5) / 32.0 - 1.0, 0, 1); }",
             type, color);
    use_330(vertex, NULL, "flat in vec4 tint; out vec4 color; void main() { color = tint; }");
    glClear(GL_COLOR_BUFFER_BIT);
}

CORE_TEST(an_attribute_with_a_divisor_steps_by_instances_and_is_zero_past_its_buffer) {
    use_grid("uint", "vec4(value - 4000000000u == 1u, value - 4000000000u == 2u, value == 0u, 1)");
    buffer_of(GL_ARRAY_BUFFER, 8, (GLuint[]){4000000001, 4000000002});
    glVertexAttribIPointer(1, 1, GL_UNSIGNED_INT, 0, NULL);
    glEnableVertexAttribArray(1);
    glVertexAttribDivisor(1, 2);
    glDrawArraysInstanced(GL_POINTS, 0, 40, 5);
    EXPECT_RECT(0, 0, 40, 2, 255, 0, 0, 255);
    EXPECT_RECT(0, 2, 40, 2, 0, 255, 0, 255);
    EXPECT_RECT(0, 4, 40, 1, 0, 0, 255, 255);
}

CORE_TEST(the_restart_index_is_compared_before_the_base_vertex_is_added) {
    use_grid("vec4", "vec4(1)");
    buffer_of(GL_ELEMENT_ARRAY_BUFFER, 3, (GLubyte[]){0, 1, 2});
    glEnable(GL_PRIMITIVE_RESTART);
    glPrimitiveRestartIndex(1);
    glDrawElementsBaseVertex(GL_POINTS, 3, GL_UNSIGNED_BYTE, NULL, 10);
    EXPECT_PIXEL(10, 0, 255, 255, 255, 255);
    EXPECT_PIXEL(11, 0, 0, 0, 0, 0);
    EXPECT_PIXEL(12, 0, 255, 255, 255, 255);
}

CORE_TEST(a_packed_attribute_can_have_blue_first) {
    use_grid("vec4", "value");
    buffer_of(GL_ARRAY_BUFFER, 4, (GLuint[]){1023 | 341 << 10 | 2u << 30});
    glVertexAttribPointer(1, GL_BGRA, GL_UNSIGNED_INT_2_10_10_10_REV, GL_TRUE, 0, NULL);
    glEnableVertexAttribArray(1);
    glDrawArrays(GL_POINTS, 0, 1);
    EXPECT_PIXEL(0, 0, 0, 85, 255, 170);
}

CORE_TEST(the_provoking_vertex_gives_a_flat_varying) {
    use_330("flat out int id; void main() { id = gl_VertexID; gl_Position = vec4(id == 1 ? 3 : -1, id == 2 ? 3 : -1, 0, 1); }", NULL,
            "flat in int id; out vec4 color; void main() { color = vec4(id == 0, id == 1, id == 2, 1); }");
    glDrawArrays(GL_TRIANGLES, 0, 3);
    EXPECT_RECT(0, 0, SIZE, SIZE, 0, 0, 255, 255);
    glProvokingVertex(GL_FIRST_VERTEX_CONVENTION);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    EXPECT_RECT(0, 0, SIZE, SIZE, 255, 0, 0, 255);
}
