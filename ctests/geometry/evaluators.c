/* Evaluators (section 5.1). */
#include "scene.h"

static const float flat_patch[2][2][3] = {{{0, 0, 0}, {0, 32, 0}}, {{32, 0, 0}, {32, 32, 0}}};

static void use_flat_patch(void) {
    use_pixel_coordinates();
    glMap2f(GL_MAP2_VERTEX_3, 0, 1, 6, 2, 0, 1, 3, 2, &flat_patch[0][0][0]);
    glEnable(GL_MAP2_VERTEX_3);
    glMapGrid2f(4, 0, 1, 4, 0, 1);
}

TEST(a_curve_is_the_bernstein_sum_of_its_points) {
    float found[3];
    use_pixel_coordinates();
    glMap1d(GL_MAP1_VERTEX_3, 2, 6, 4, 3, (double[]){0, 0, 0, -1, 16, 32, 0, -1, 64, 0, 0});
    glEnable(GL_MAP1_VERTEX_3);
    glFeedbackBuffer(3, GL_2D, found);
    glRenderMode(GL_FEEDBACK);
    glBegin(GL_POINTS);
    glEvalCoord1f(3);
    glEnd();
    EXPECT_EQ(glRenderMode(GL_RENDER), 3);
    EXPECT_NEAR(found[1], 10, 0.01);
    EXPECT_NEAR(found[2], 12, 0.01);
}

TEST(evaluated_colours_leave_the_current_one_alone) {
    use_flat_patch();
    glMap2f(GL_MAP2_COLOR_4, 0, 1, 4, 1, 0, 1, 4, 1, (float[]){0, 1, 0, 1});
    glEnable(GL_MAP2_COLOR_4);
    glEvalMesh2(GL_FILL, 0, 4, 0, 2);
    square(0, 16);
    EXPECT_RECT(0, 0, 32, 16, GREEN);
    EXPECT_SQUARE(0, 16, WHITE);
    EXPECT_SQUARE(8, 16, NOTHING);
}

TEST(an_automatic_normal_is_the_cross_product_of_the_tangents) {
    use_flat_patch();
    glEnable(GL_AUTO_NORMAL);
    glEnable(GL_LIGHTING);
    glEnable(GL_LIGHT0);
    glNormal3f(0, 0, -1);
    glEvalMesh2(GL_FILL, 0, 4, 0, 4);
    EXPECT_RECT(0, 0, 32, 32, 214.2, 214.2, 214.2, 255);
}

TEST(a_map_reads_back_and_survives_a_bad_call) {
    float points[12];
    GLint orders[2];
    use_flat_patch();
    glMap2f(GL_MAP2_VERTEX_3, 0, 1, 2, 2, 0, 1, 3, 2, &flat_patch[0][0][0]);
    EXPECT_ERROR(GL_INVALID_VALUE);
    glMap1f(GL_MAP2_VERTEX_3, 0, 1, 3, 2, &flat_patch[0][0][0]);
    EXPECT_ERROR(GL_INVALID_ENUM);
    glGetMapiv(GL_MAP2_VERTEX_3, GL_ORDER, orders);
    glGetMapfv(GL_MAP2_VERTEX_3, GL_COEFF, points);
    EXPECT(orders[0] == 2 && orders[1] == 2);
    EXPECT_BYTES(points, flat_patch, sizeof points);
}
