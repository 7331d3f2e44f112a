/* Generic attributes, vertex array objects and mapped ranges. */
#include "scene.h"

static const short corners[] = {0, 0, 8, 0, 8, 8, 0, 8};

TEST(generic_attribute_zero_is_the_position) {
    use_pixel_coordinates();
    glVertexPointer(2, GL_SHORT, 0, (short[8]){0});
    glEnableClientState(GL_VERTEX_ARRAY);
    glVertexAttribPointer(0, 2, GL_SHORT, GL_FALSE, 0, corners);
    glEnableVertexAttribArray(0);
    glDrawArrays(GL_QUADS, 0, 4);
    glBegin(GL_QUADS);
    for (int i = 0; i < 8; i += 2) glVertexAttrib2f(0, corners[i] + 8, corners[i + 1]);
    glEnd();
    EXPECT_RECT(0, 0, 16, 8, WHITE);
}

TEST(a_generic_attribute_is_normalized_only_on_request) {
    float value[4];
    glVertexAttrib4Nub(3, 255, 0, 0, 255);
    glGetVertexAttribfv(3, GL_CURRENT_VERTEX_ATTRIB, value);
    EXPECT_EQ(value[0], 1);
    glVertexAttrib4ubv(3, (GLubyte[]){RED});
    glGetVertexAttribfv(3, GL_CURRENT_VERTEX_ATTRIB, value);
    EXPECT_EQ(value[0], 255);
    glVertexAttrib1f(1000, 0);
    EXPECT_ERROR(GL_INVALID_VALUE);
}

TEST(an_array_object_keeps_its_arrays_while_another_is_bound) {
    GLuint object;
    use_pixel_coordinates();
    glGenVertexArrays(1, &object);
    EXPECT(!glIsVertexArray(object));
    glBindVertexArray(object);
    glVertexPointer(2, GL_SHORT, 0, corners);
    glEnableClientState(GL_VERTEX_ARRAY);
    glBindVertexArray(0);
    EXPECT_STATE(GL_VERTEX_ARRAY, 0);
    glBindVertexArray(object);
    glDrawArrays(GL_QUADS, 0, 4);
    EXPECT_SQUARE(0, 0, WHITE);
    glDeleteVertexArrays(1, &object);
    EXPECT_STATE(GL_VERTEX_ARRAY, 0);
    glBindVertexArray(object);
    EXPECT_ERROR(GL_INVALID_OPERATION);
}

TEST(a_mapped_range_begins_at_its_offset) {
    char bytes[4];
    glBindBuffer(GL_ARRAY_BUFFER, 1);
    glBufferData(GL_ARRAY_BUFFER, 4, "abc", GL_STREAM_DRAW);
    EXPECT(!glMapBufferRange(GL_ARRAY_BUFFER, 1, 4, GL_MAP_WRITE_BIT));
    EXPECT_ERROR(GL_INVALID_VALUE);
    *(char *)glMapBufferRange(GL_ARRAY_BUFFER, 1, 2, GL_MAP_WRITE_BIT | GL_MAP_FLUSH_EXPLICIT_BIT) = 'X';
    glFlushMappedBufferRange(GL_ARRAY_BUFFER, 0, 3);
    EXPECT_ERROR(GL_INVALID_VALUE);
    glFlushMappedBufferRange(GL_ARRAY_BUFFER, 0, 1);
    glUnmapBuffer(GL_ARRAY_BUFFER);
    glGetBufferSubData(GL_ARRAY_BUFFER, 0, 4, bytes);
    EXPECT_BYTES(bytes, "aXc", 4);
}
