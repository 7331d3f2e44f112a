/* Buffer objects as sources of vertices (section 2.9). */
#include "scene.h"

static GLuint new_buffer(GLenum target, size_t size, const void *data) {
    GLuint buffer;
    glGenBuffers(1, &buffer);
    glBindBuffer(target, buffer);
    glBufferData(target, (GLsizeiptr)size, data, GL_DYNAMIC_DRAW);
    return buffer;
}

static GLuint use_vertex_buffer(size_t size) {
    GLuint buffer = new_buffer(GL_ARRAY_BUFFER, size, NULL);
    use_pixel_coordinates();
    glVertexPointer(2, GL_INT, 0, NULL);
    glEnableClientState(GL_VERTEX_ARRAY);
    return buffer;
}

static void store_square(int first, int x, int y) {
    const int corners[] = {x, y, x + 8, y, x + 8, y + 8, x, y + 8};
    glBufferSubData(GL_ARRAY_BUFFER, first * 2 * (int)sizeof(int), sizeof corners, corners);
}

/* With a copy of the buffer for each write, this would move a terabyte. */
TEST(small_writes_between_draws_are_each_seen_and_stay_cheap) {
    use_vertex_buffer(32 << 20);
    for (int i = 0; i < 32768; i++) {
        store_square(4 * (i % 2), i % 8 * 8, i / 8 % 8 * 8);
        glDrawArrays(GL_QUADS, 4 * (i % 2), 4);
    }
    EXPECT_RECT(0, 0, SIZE, SIZE, WHITE);
}

TEST(writing_through_a_mapping_leaves_earlier_draws_alone) {
    use_vertex_buffer(32);
    store_square(0, 0, 0);
    new_buffer(GL_ELEMENT_ARRAY_BUFFER, 6, (GLubyte[]){9, 9, 0, 1, 2, 3});
    glDrawElements(GL_QUADS, 4, GL_UNSIGNED_BYTE, (void *)2);
    int *mapped = glMapBuffer(GL_ARRAY_BUFFER, GL_READ_WRITE);
    for (int i = 0; i < 8; i += 2) mapped[i] += 16;
    glDrawArrays(GL_QUADS, 0, 4);
    EXPECT_ERROR(GL_INVALID_OPERATION);
    EXPECT(glUnmapBuffer(GL_ARRAY_BUFFER));
    glDrawArrays(GL_QUADS, 0, 4);
    EXPECT_SQUARE(0, 0, WHITE);
    EXPECT_SQUARE(16, 0, WHITE);
}

TEST(a_range_outside_the_buffer_is_refused) {
    char bytes[4] = "abc";
    new_buffer(GL_ARRAY_BUFFER, 4, NULL);
    glBufferSubData(GL_ARRAY_BUFFER, 1, 4, bytes);
    EXPECT_ERROR(GL_INVALID_VALUE);
    glGetBufferSubData(GL_ARRAY_BUFFER, -1, 1, bytes);
    EXPECT_ERROR(GL_INVALID_VALUE);
    glBufferData(GL_ARRAY_BUFFER, (GLsizeiptr)1 << 60, NULL, GL_STATIC_DRAW);
    EXPECT_ERROR(GL_OUT_OF_MEMORY);
    glGetBufferSubData(GL_ARRAY_BUFFER, 0, 4, bytes);
    EXPECT_BYTES(bytes, "\0\0\0", 4);
}

TEST(draws_that_overrun_their_buffers_are_harmless) {
    use_vertex_buffer(32);
    store_square(0, 0, 0);
    glDrawArrays(GL_QUADS, 0, 0x7fffffff);
    glDrawElements(GL_TRIANGLES, 3, GL_UNSIGNED_INT, (GLuint[]){0xffffffff, 0xfffffffe, 100});
    new_buffer(GL_ELEMENT_ARRAY_BUFFER, 4, NULL);
    glDrawElements(GL_TRIANGLES, 0x7fffffff, GL_UNSIGNED_INT, (void *)-4);
    EXPECT_SQUARE(0, 0, WHITE);
}

TEST(deleting_a_buffer_unbinds_it_from_the_arrays) {
    GLuint buffer = use_vertex_buffer(1 << 20);
    glVertexPointer(2, GL_INT, 0, (void *)0x8000);
    EXPECT_STATE(GL_VERTEX_ARRAY_BUFFER_BINDING, buffer);
    glDeleteBuffers(1, &buffer);
    EXPECT(!glIsBuffer(buffer));
    EXPECT_STATE(GL_ARRAY_BUFFER_BINDING, 0);
    EXPECT_STATE(GL_VERTEX_ARRAY_BUFFER_BINDING, 0);
    glDrawArrays(GL_QUADS, 0, 4);
    EXPECT_SQUARE(0, 0, NOTHING);
}

TEST(sharing_contexts_see_the_same_buffers) {
    char bytes[4];
    GLuint buffer = new_buffer(GL_ARRAY_BUFFER, 4, "abc");
    make_current(new_context(0, first_context()));
    glBindBuffer(GL_ARRAY_BUFFER, buffer);
    glGetBufferSubData(GL_ARRAY_BUFFER, 0, 4, bytes);
    EXPECT_BYTES(bytes, "abc", 4);
}

/* Enough vertices that a draw is queued by reference, not copied. */
enum { MANY_VERTICES = 60000 };

static void use_many_red_triangles(void) {
    static struct {
        GLfloat x, y;
        GLubyte color[4];
    } vertices[MANY_VERTICES] = {{-1, -1, {RED}}, {3, -1, {RED}}, {-1, 3, {RED}}};
    GLuint name;
    glGenBuffers(1, &name);
    glBindBuffer(GL_ARRAY_BUFFER, name);
    glBufferData(GL_ARRAY_BUFFER, sizeof vertices, vertices, GL_DYNAMIC_DRAW);
    glEnableClientState(GL_VERTEX_ARRAY);
    glEnableClientState(GL_COLOR_ARRAY);
    glVertexPointer(2, GL_FLOAT, sizeof *vertices, NULL);
    glColorPointer(4, GL_UNSIGNED_BYTE, sizeof *vertices, (void *)8);
}

TEST(a_queued_draw_keeps_its_vertices_however_they_are_overwritten) {
    for (int way = 0; way < 3; way++) {
        static const char zeros[36];
        use_many_red_triangles();
        glClear(GL_COLOR_BUFFER_BIT);
        glDrawArrays(GL_TRIANGLES, 0, MANY_VERTICES);
        if (way == 0) glBufferSubData(GL_ARRAY_BUFFER, 0, sizeof zeros, zeros);
        if (way == 1) memset(glMapBuffer(GL_ARRAY_BUFFER, GL_WRITE_ONLY), 0, sizeof zeros);
        if (way == 2) memset(glMapBufferRange(GL_ARRAY_BUFFER, 12, 12, GL_MAP_WRITE_BIT), 0, 12);
        if (way > 0) glUnmapBuffer(GL_ARRAY_BUFFER);
        EXPECT_RECT(0, 0, SIZE, SIZE, RED);
    }
}

TEST(storage_stays_where_it_is_while_draws_are_queued) {
    use_many_red_triangles();
    void *before = glMapBuffer(GL_ARRAY_BUFFER, GL_READ_WRITE);
    glUnmapBuffer(GL_ARRAY_BUFFER);
    glDrawArrays(GL_TRIANGLES, 0, MANY_VERTICES);
    EXPECT(glMapBufferRange(GL_ARRAY_BUFFER, 0, 12, GL_MAP_WRITE_BIT | GL_MAP_UNSYNCHRONIZED_BIT) == before);
    glUnmapBuffer(GL_ARRAY_BUFFER);
}
