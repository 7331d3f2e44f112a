/* Points, lines, polygons, the colour sum and fog (chapter 3). */
#include "scene.h"

static void point(float x, float y, float z) {
    glBegin(GL_POINTS);
    glVertex3f(x, y, z);
    glEnd();
}

static void row_of_pixels(float y) {
    glBegin(GL_LINES);
    glVertex2f(0, y);
    glVertex2f(32, y);
    glEnd();
}

TEST(a_wide_point_is_a_square_and_attenuation_scales_it) {
    use_pixel_coordinates();
    glPointSize(8);
    GLuint query = begin_counting_samples();
    point(4, 4, 0);
    glPointParameterfv(GL_POINT_DISTANCE_ATTENUATION, (float[]){4, 0, 0});
    point(32, 32, 0);
    EXPECT_EQ(counted_samples(query), 64 + 16);
    EXPECT_SQUARE(0, 0, WHITE);
}

TEST(a_line_stipple_repeats_each_bit_from_the_lowest) {
    use_pixel_coordinates();
    glEnable(GL_LINE_STIPPLE);
    glLineStipple(2, 0x00f3);
    glLineWidth(3);
    row_of_pixels(4.5f);
    EXPECT_RECT(0, 3, 4, 3, WHITE);
    EXPECT_RECT(4, 3, 4, 3, NOTHING);
    EXPECT_RECT(8, 3, 8, 3, WHITE);
    EXPECT_RECT(0, 6, 32, 1, NOTHING);
}

TEST(culling_follows_the_winding_that_is_front) {
    use_pixel_coordinates();
    glEnable(GL_CULL_FACE);
    square(0, 0);
    glFrontFace(GL_CW);
    square(8, 0);
    glCullFace(GL_FRONT);
    square(16, 0);
    EXPECT_SQUARE(0, 0, WHITE);
    EXPECT_SQUARE(8, 0, NOTHING);
    EXPECT_SQUARE(16, 0, WHITE);
}

TEST(an_outline_leaves_out_the_edge_after_an_unflagged_vertex) {
    use_pixel_coordinates();
    glTranslatef(0.5f, 0.5f, 0);
    glPolygonMode(GL_FRONT, GL_LINE);
    glBegin(GL_QUADS);
    glVertex2i(0, 0);
    glEdgeFlag(GL_FALSE);
    glVertex2i(16, 0);
    glEdgeFlag(GL_TRUE);
    glVertex2i(16, 16);
    glVertex2i(0, 16);
    glEnd();
    EXPECT_RECT(1, 0, 15, 1, WHITE);
    EXPECT_RECT(1, 1, 16, 15, NOTHING);
}

TEST(flat_shading_takes_a_quads_last_colour_and_a_polygons_first) {
    use_pixel_coordinates();
    glShadeModel(GL_FLAT);
    for (GLenum mode = GL_QUADS; mode <= GL_POLYGON; mode += 2) {
        glBegin(mode);
        glColor3f(1, 0, 0);
        glVertex2i(0, 0);
        glColor3f(0, 1, 0);
        glVertex2i(8, 0);
        glVertex2i(8, 8);
        glColor3f(0, 0, 1);
        glVertex2i(0, 8);
        glEnd();
        glTranslatef(8, 0, 0);
    }
    EXPECT_SQUARE(0, 0, BLUE);
    EXPECT_SQUARE(8, 0, RED);
}

TEST(polygon_offset_settles_a_tie_in_depth) {
    use_pixel_coordinates();
    glClear(GL_DEPTH_BUFFER_BIT);
    glEnable(GL_DEPTH_TEST);
    glRecti(0, 0, 16, 8);
    glColor3f(1, 0, 0);
    glPolygonOffset(0, -2);
    square(0, 0);
    glEnable(GL_POLYGON_OFFSET_FILL);
    square(8, 0);
    EXPECT_SQUARE(0, 0, WHITE);
    EXPECT_SQUARE(8, 0, RED);
}

TEST(fog_blends_the_summed_colour_by_each_curve) {
    use_pixel_coordinates();
    glEnable(GL_COLOR_SUM);
    glColor3f(0.5f, 0, 0);
    glSecondaryColor3f(0.5f, 0, 0);
    glEnable(GL_FOG);
    glFogfv(GL_FOG_COLOR, (float[]){0, 0, 1, 0});
    glFogi(GL_FOG_COORD_SRC, GL_FOG_COORD);
    glFogf(GL_FOG_DENSITY, 0.25f);
    glFogf(GL_FOG_END, 5);
    glFogCoordf(2);
    const GLint modes[] = {GL_LINEAR, GL_EXP, GL_EXP2};
    const double kept[] = {0.6, exp(-0.5), exp(-0.25)};
    for (size_t i = 0; i < COUNT(modes); i++) {
        glFogi(GL_FOG_MODE, modes[i]);
        square(0, 0);
        EXPECT_SQUARE(0, 0, 255 * kept[i], 0, 255 * (1 - kept[i]), 255);
    }
}
