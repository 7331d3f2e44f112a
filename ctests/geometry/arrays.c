/* Vertex arrays (section 2.8). */
#include "scene.h"
#include <sys/mman.h>
#include <unistd.h>

static const short corners[][2] = {{0, 0}, {8, 0}, {8, 8}, {0, 8}, {16, 0}, {24, 0}, {24, 8}, {16, 8}};

static void use_corners(const void *pointer) {
    use_pixel_coordinates();
    glVertexPointer(2, GL_SHORT, 0, pointer);
    glEnableClientState(GL_VERTEX_ARRAY);
}

TEST(client_arrays_are_read_when_the_draw_is_made) {
    GLubyte colors[4][4] = {{RED}, {RED}, {RED}, {RED}};
    use_corners(corners);
    glColorPointer(4, GL_UNSIGNED_BYTE, 0, colors);
    glEnableClientState(GL_COLOR_ARRAY);
    glDrawArrays(GL_QUADS, 0, 4);
    memset(colors, 0, sizeof colors);
    EXPECT_SQUARE(0, 0, RED);
}

TEST(every_index_type_picks_its_elements) {
    use_corners(corners);
    GLuint query = begin_counting_samples();
    glDrawElements(GL_QUADS, 4, GL_UNSIGNED_BYTE, (GLubyte[]){4, 5, 6, 7});
    glDrawElements(GL_POLYGON, 4, GL_UNSIGNED_SHORT, (GLushort[]){7, 6, 5, 4});
    glDrawRangeElements(GL_TRIANGLE_STRIP, 4, 7, 4, GL_UNSIGNED_INT, (GLuint[]){4, 5, 7, 6});
    EXPECT_EQ(counted_samples(query), 3 * 64);
    EXPECT_SQUARE(0, 0, NOTHING);
    EXPECT_SQUARE(16, 0, WHITE);
}

TEST(a_draw_reads_only_the_elements_that_it_uses) {
    size_t page = (size_t)sysconf(_SC_PAGESIZE);
    char *guarded = mmap(NULL, 3 * page, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    mprotect(guarded + page, page, PROT_READ | PROT_WRITE);
    char *last = memcpy(guarded + 2 * page - 16, corners, 16);
    GLuint first = (GLuint)((size_t)(last - guarded) / sizeof corners[0]);
    use_corners(guarded);
    glTexCoordPointer(2, GL_FLOAT, 0, guarded);
    glEnableClientState(GL_TEXTURE_COORD_ARRAY); /* Texturing is off, so nothing needs it. */
    glDrawArrays(GL_QUADS, (GLint)first, 4);
    glDrawElements(GL_QUADS, 4, GL_UNSIGNED_INT, (GLuint[]){first, first + 1, first + 2, first + 3});
    EXPECT_SQUARE(0, 0, WHITE);
}

/* With a copy of the range for each draw, this would move a terabyte. */
TEST(scattered_indices_cost_only_their_own_elements) {
    enum { APART = 1 << 21 };
    static short positions[3 * APART + 1][2];
    static GLubyte colors[3 * APART + 1][3];
    for (int i = 0; i < 4; i++) {
        memcpy(positions[i * APART], corners[i], sizeof corners[i]);
        colors[i * APART][1] = 255;
    }
    use_corners(positions);
    glColorPointer(3, GL_UNSIGNED_BYTE, 0, colors);
    glEnableClientState(GL_COLOR_ARRAY);
    glNormalPointer(GL_FLOAT, 0, mmap(NULL, 12 * COUNT(positions), PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0));
    glEnableClientState(GL_NORMAL_ARRAY); /* Lighting is off, so nothing needs it. */
    for (int i = 0; i < 25000; i++)
        glDrawElements(GL_QUADS, 4, GL_UNSIGNED_INT, (GLuint[]){0, APART, 2 * APART, 3 * APART});
    EXPECT_SQUARE(0, 0, GREEN);
    EXPECT_SQUARE(8, 0, NOTHING);
}

TEST(an_array_element_is_a_vertex_with_its_attributes) {
    const struct {
        GLubyte color[4];
        float x, y;
    } vertices[] = {{{BLUE}, 0, 0}, {{BLUE}, 8, 0}, {{BLUE}, 8, 8}};
    use_pixel_coordinates();
    glEnableClientState(GL_NORMAL_ARRAY);
    glInterleavedArrays(GL_C4UB_V2F, 0, vertices);
    EXPECT_STATE(GL_NORMAL_ARRAY, 0);
    EXPECT_STATE(GL_COLOR_ARRAY_STRIDE, sizeof vertices[0]);
    glBegin(GL_QUADS);
    for (int i = 0; i < 3; i++) glArrayElement(i);
    glVertex2i(0, 8);
    glEnd();
    EXPECT_SQUARE(0, 0, BLUE);
}

TEST(one_bad_count_stops_a_whole_multi_draw) {
    use_corners(corners);
    glMultiDrawArrays(GL_POLYGON, (GLint[]){0, 4}, (GLsizei[]){4, -1}, 2);
    EXPECT_ERROR(GL_INVALID_VALUE);
    EXPECT_SQUARE(0, 0, NOTHING);
    glMultiDrawArrays(GL_POLYGON, (GLint[]){0, 4}, (GLsizei[]){4, 4}, 2);
    EXPECT_SQUARE(0, 0, WHITE);
    EXPECT_SQUARE(8, 0, NOTHING);
    EXPECT_SQUARE(16, 0, WHITE);
}

TEST(a_bad_array_description_changes_nothing) {
    glVertexPointer(1, GL_FLOAT, 0, corners);
    EXPECT_ERROR(GL_INVALID_VALUE);
    glVertexPointer(2, GL_UNSIGNED_BYTE, 0, corners);
    EXPECT_ERROR(GL_INVALID_ENUM);
    glVertexPointer(2, GL_SHORT, -4, corners);
    EXPECT_ERROR(GL_INVALID_VALUE);
    EXPECT_STATE(GL_VERTEX_ARRAY_SIZE, 4);
    glDrawElements(GL_POINTS, 1, GL_FLOAT, corners);
    EXPECT_ERROR(GL_INVALID_ENUM);
}

TEST(each_client_unit_has_its_own_coordinate_array) {
    glClientActiveTexture(GL_TEXTURE3);
    glTexCoordPointer(1, GL_SHORT, 0, corners);
    EXPECT_STATE(GL_TEXTURE_COORD_ARRAY_SIZE, 1);
    glClientActiveTexture(GL_TEXTURE0);
    EXPECT_STATE(GL_TEXTURE_COORD_ARRAY_SIZE, 4);
}

TEST(half_floats_serve_as_positions_and_colours) {
    enum { ZERO = 0, HALF = 0x3800, ONE = 0x3c00, MINUS_ONE = 0xbc00, THREE = 0x4200 };
    const GLushort vertices[][5] = {
        {MINUS_ONE, MINUS_ONE, HALF, ONE, ZERO}, {THREE, MINUS_ONE, HALF, ONE, ZERO}, {MINUS_ONE, THREE, HALF, ONE, ZERO}};
    glEnableClientState(GL_VERTEX_ARRAY);
    glEnableClientState(GL_COLOR_ARRAY);
    glVertexPointer(2, GL_HALF_FLOAT, sizeof *vertices, vertices);
    glColorPointer(3, GL_HALF_FLOAT, sizeof *vertices, &vertices[0][2]);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    EXPECT_RECT(0, 0, SIZE, SIZE, 128, 255, 0, 255);
}
