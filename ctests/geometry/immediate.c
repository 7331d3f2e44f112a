/* Vertices given between glBegin and glEnd (sections 2.6 and 2.7). */
#include "scene.h"

/* Several times what is gathered before a primitive is drawn in pieces. */
enum { LONG = 150001 };

TEST(an_attribute_that_first_changes_late_leaves_earlier_vertices_alone) {
    use_pixel_coordinates();
    glColor3ub(255, 0, 0);
    square(0, 0);
    glBegin(GL_QUADS);
    square_vertices(8, 0);
    glColor3f(0, 1, 0);
    square_vertices(16, 0);
    glColor4f(0, 0, 1, 0);
    square_vertices(24, 0);
    glEnd();
    EXPECT_RECT(0, 0, 16, 8, RED);
    EXPECT_SQUARE(16, 0, GREEN);
    EXPECT_SQUARE(24, 0, 0, 0, 255, 0);
}

TEST(left_over_vertices_do_not_join_the_next_primitive) {
    use_pixel_coordinates();
    GLuint query = begin_counting_samples();
    glBegin(GL_QUADS);
    square_vertices(0, 0);
    glVertex2i(SIZE, SIZE);
    glEnd();
    square(16, 0);
    EXPECT_EQ(counted_samples(query), 128);
}

TEST(consecutive_fans_stay_apart) {
    use_pixel_coordinates();
    GLuint query = begin_counting_samples();
    for (int i = 0; i < 4; i++) {
        glBegin(GL_TRIANGLE_FAN);
        square_vertices(16 * i, 16 * i);
        glEnd();
    }
    EXPECT_EQ(counted_samples(query), 256);
}

TEST(integer_colours_span_their_whole_range) {
    float color[4];
    glColor4b(127, -128, 0, 127);
    glGetFloatv(GL_CURRENT_COLOR, color);
    EXPECT_EQ(color[0], 1);
    EXPECT_EQ(color[1], -1);
    EXPECT_NEAR(color[2], 1 / 255.0, 1e-7);
    glColor3ui(0xffffffff, 0, 0);
    glIndexi(9);
    EXPECT_STATE(GL_CURRENT_COLOR, 1, 0, 0, 1);
    EXPECT_STATE(GL_CURRENT_INDEX, 9);
}

/* Counts the primitives of one long glBegin that survive the culling of back faces. */
static int count_in_feedback(GLenum mode, int values_each, void (*vertex)(int)) {
    static float buffer[8 * LONG];
    glFeedbackBuffer(COUNT(buffer), GL_2D, buffer);
    glRenderMode(GL_FEEDBACK);
    glEnable(GL_CULL_FACE);
    glBegin(mode);
    glEnd();
    glBegin(mode);
    for (int i = 0; i < LONG; i++) vertex(i);
    glEnd();
    return glRenderMode(GL_RENDER) / values_each;
}

static void zigzag(int i) { glVertex2f((float)i / LONG - 0.5f, i % 2 ? -0.5f : 0.5f); }

static void arc(int i) { glVertex2f(i ? 0.5f - (float)i / LONG : 0, i ? 0.5f : -0.5f); }

TEST(a_long_primitive_loses_and_repeats_nothing) {
    glViewport(0, 0, 8192, 8192);
    EXPECT_EQ(count_in_feedback(GL_POINTS, 3, zigzag), LONG);
    EXPECT_EQ(count_in_feedback(GL_LINES, 5, zigzag), LONG / 2);
    EXPECT_EQ(count_in_feedback(GL_LINE_STRIP, 5, zigzag), LONG - 1);
    EXPECT_EQ(count_in_feedback(GL_LINE_LOOP, 5, zigzag), LONG);
    EXPECT_EQ(count_in_feedback(GL_TRIANGLE_STRIP, 8, zigzag), LONG - 2);
    EXPECT_EQ(count_in_feedback(GL_TRIANGLE_FAN, 8, arc), LONG - 2);
}

TEST(a_long_outlined_polygon_shows_no_inner_edge) {
    glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
    glBegin(GL_POLYGON);
    for (int i = 0; i < LONG; i++) glVertex2d(0.9 * cos(2 * M_PI * i / LONG), 0.9 * sin(2 * M_PI * i / LONG));
    glEnd();
    EXPECT_RECT(16, 16, 32, 32, NOTHING);
}
