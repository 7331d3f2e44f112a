/* Lights and materials (section 2.14). */
#include "scene.h"

static const float red[] = {1, 0, 0, 1}, green[] = {0, 1, 0, 1}, black[] = {0, 0, 0, 1};

/* One white light along the view direction, and no ambient light. */
static void light_from_the_front(void) {
    use_pixel_coordinates();
    glLightModelfv(GL_LIGHT_MODEL_AMBIENT, black);
    glEnable(GL_LIGHTING);
    glEnable(GL_LIGHT0);
}

static void expect_material(GLenum face, GLenum name, const float *expected) {
    float actual[4];
    glGetMaterialfv(face, name, actual);
    EXPECT_BYTES(actual, expected, sizeof actual);
}

TEST(diffuse_light_follows_the_cosine_of_the_normal) {
    light_from_the_front();
    glNormal3f(0, 0.8f, 0.6f);
    square(0, 0);
    glNormal3f(0, 0, -1);
    square(8, 0);
    EXPECT_SQUARE(0, 0, 122.4, 122.4, 122.4, 255);
    EXPECT_SQUARE(8, 0, 0, 0, 0, 255);
}

TEST(a_material_can_change_between_the_vertices_of_a_primitive) {
    light_from_the_front();
    square(0, 0);
    glBegin(GL_QUADS);
    square_vertices(8, 0);
    glMaterialfv(GL_FRONT, GL_DIFFUSE, red);
    square_vertices(16, 0);
    glMaterialfv(GL_FRONT, GL_DIFFUSE, green);
    glEnd();
    square(24, 0);
    EXPECT_RECT(0, 0, 16, 8, 204, 204, 204, 255);
    EXPECT_SQUARE(16, 0, RED);
    EXPECT_SQUARE(24, 0, GREEN);
    expect_material(GL_FRONT, GL_DIFFUSE, green);
}

TEST(a_tracked_material_keeps_the_last_colour_when_tracking_ends) {
    light_from_the_front();
    glColorMaterial(GL_FRONT, GL_DIFFUSE);
    glEnable(GL_COLOR_MATERIAL);
    glColor4fv(red);
    square(0, 0);
    glColor4fv(green);
    glDisable(GL_COLOR_MATERIAL);
    glColor4fv(black);
    square(8, 0);
    EXPECT_SQUARE(0, 0, RED);
    EXPECT_SQUARE(8, 0, GREEN);
    expect_material(GL_FRONT, GL_DIFFUSE, green);
    expect_material(GL_BACK, GL_DIFFUSE, (float[]){0.8f, 0.8f, 0.8f, 1});
}

TEST(two_sided_lighting_gives_back_faces_the_back_material) {
    light_from_the_front();
    glLightModeli(GL_LIGHT_MODEL_TWO_SIDE, GL_TRUE);
    glMaterialfv(GL_BACK, GL_DIFFUSE, red);
    glNormal3f(0, 0, -1);
    glRecti(0, 8, 8, 0);
    EXPECT_SQUARE(0, 0, RED);
}

TEST(a_light_keeps_the_model_view_of_its_call) {
    float values[4];
    glTranslatef(1, 2, 3);
    glScalef(2, 2, 2);
    glLightfv(GL_LIGHT3, GL_POSITION, (float[]){1, 0, 0, 1});
    glLightiv(GL_LIGHT3, GL_SPOT_DIRECTION, (int[]){0, 1, 0});
    glLoadIdentity();
    glGetLightfv(GL_LIGHT3, GL_POSITION, values);
    EXPECT_BYTES(values, ((float[]){3, 2, 3, 1}), 4 * sizeof(float));
    glGetLightfv(GL_LIGHT3, GL_SPOT_DIRECTION, values);
    EXPECT_BYTES(values, ((float[]){0, 2, 0}), 3 * sizeof(float));
}

TEST(lighting_parameters_have_ranges) {
    glLightf(GL_LIGHT0, GL_SPOT_CUTOFF, 91);
    EXPECT_ERROR(GL_INVALID_VALUE);
    glLightf(GL_LIGHT0, GL_LINEAR_ATTENUATION, -1);
    EXPECT_ERROR(GL_INVALID_VALUE);
    glMaterialf(GL_FRONT, GL_SHININESS, 129);
    EXPECT_ERROR(GL_INVALID_VALUE);
    glLightf(GL_LIGHT0 + 100, GL_SPOT_EXPONENT, 1);
    EXPECT_ERROR(GL_INVALID_ENUM);
    glColorMaterial(GL_FRONT, GL_SHININESS);
    EXPECT_ERROR(GL_INVALID_ENUM);
}

TEST_WITH(index_lighting_runs_from_the_ambient_index_to_the_diffuse_one, COLOR_INDEX) {
    GLubyte index;
    light_from_the_front();
    glMaterialiv(GL_FRONT, GL_COLOR_INDEXES, (int[]){10, 60, 100});
    glLightfv(GL_LIGHT0, GL_SPECULAR, black);
    glNormal3f(0, 0.8f, 0.6f);
    square(0, 0);
    glReadPixels(4, 4, 1, 1, GL_COLOR_INDEX, GL_UNSIGNED_BYTE, &index);
    EXPECT_EQ(index, 40);
}
