/* Generated texture coordinates (section 2.11.4). */
#include "texturing.h"

static void generate(GLenum mode, int count) {
    use_coordinate_probe();
    for (int i = 0; i < count; i++) {
        glTexGeni(GL_S + i, GL_TEXTURE_GEN_MODE, mode);
        glEnable(GL_TEXTURE_GEN_S + i);
    }
}

/* A point that covers pixel (32, 32) if its eye coordinates have x = y = 0. */
static void draw_point(float x, float y, float z) {
    glPointSize(4);
    glBegin(GL_POINTS);
    glVertex3f(x, y, z);
    glEnd();
}

TEST(object_linear_uses_the_untransformed_vertex) {
    generate(GL_OBJECT_LINEAR, 2);
    glTexGenfv(GL_T, GL_OBJECT_PLANE, FLOATS(1, 0.5, 0, 0.125));
    glTranslatef(-0.25, -0.5, 0);
    glTexCoord3f(0, 0, 0.75);
    draw_point(0.25, 0.5, 0);
    EXPECT_COORDINATES(32, 32, 0.25, 0.625, 0.75);
}

TEST(an_eye_plane_is_transformed_when_it_is_set) {
    GLfloat plane[4];
    generate(GL_EYE_LINEAR, 1);
    glTranslatef(-0.75, 0, 0);
    glTexGenfv(GL_S, GL_EYE_PLANE, FLOATS(1, 0, 0, 0));
    glGetTexGenfv(GL_S, GL_EYE_PLANE, plane);
    EXPECT_NEAR(plane[3], 0.75, 1e-6);
    glLoadIdentity();
    glTranslatef(5, 0, 0);
    draw_point(-5, 0, 0);
    EXPECT_COORDINATES(32, 32, 0.75, 0, 0);
}

/* Seen along -z, the normal (0.36, 0.48, 0.8) reflects to (0.576, 0.768, 0.28). */
static void draw_facet(GLenum mode, int count) {
    generate(mode, count);
    glNormal3f(0.36, 0.48, 0.8);
    draw_point(0, 0, -0.5);
}

TEST(the_sphere_map_projects_the_reflection) {
    double m = 2 * sqrt(0.576 * 0.576 + 0.768 * 0.768 + 1.28 * 1.28);
    draw_facet(GL_SPHERE_MAP, 2);
    EXPECT_COORDINATES(32, 32, 0.576 / m + 0.5, 0.768 / m + 0.5, 0);
}

TEST(the_reflection_map_gives_the_reflection) {
    draw_facet(GL_REFLECTION_MAP, 3);
    EXPECT_COORDINATES(32, 32, 0.576, 0.768, 0.28);
}

TEST(the_normal_map_gives_the_normal_in_eye_coordinates) {
    glScalef(2, 1, 1);
    draw_facet(GL_NORMAL_MAP, 3);
    EXPECT_COORDINATES(32, 32, 0.18, 0.48, 0.8);
}

TEST(modes_are_refused_for_coordinates_that_they_do_not_make) {
    glTexGeni(GL_R, GL_TEXTURE_GEN_MODE, GL_SPHERE_MAP);
    EXPECT_ERROR(GL_INVALID_ENUM);
    glTexGeni(GL_Q, GL_TEXTURE_GEN_MODE, GL_NORMAL_MAP);
    EXPECT_ERROR(GL_INVALID_ENUM);
}
