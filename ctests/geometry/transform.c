/* Matrices, the viewport, clipping, generated coordinates and the raster position (sections 2.11 to 2.13). */
#include "scene.h"

static void expect_raster(GLenum name, int count, const float *expected) {
    float actual[4];
    glGetFloatv(name, actual);
    for (int i = 0; i < count; i++) EXPECT_NEAR(actual[i], expected[i], 1e-4);
}

TEST(transformations_apply_to_a_vertex_in_the_reverse_of_their_order) {
    use_pixel_coordinates();
    glTranslatef(20, 10, 0);
    glRotated(90, 0, 0, 5);
    glScalef(2, 3, 1);
    glRasterPos2i(4, 1);
    expect_raster(GL_CURRENT_RASTER_POSITION, 4, (float[]){17, 18, 0.5f, 1});
}

TEST(frustum_makes_the_matrix_of_the_specification) {
    glFrustum(-1, 3, -2, 2, 1, 3);
    EXPECT_STATE(GL_MODELVIEW_MATRIX, 0.5, 0, 0, 0, 0, 0.5, 0, 0, 0.5, 0, -2, -1, 0, 0, -3, 0);
    EXPECT_STATE(GL_TRANSPOSE_MODELVIEW_MATRIX, 0.5, 0, 0.5, 0, 0, 0.5, 0, 0, 0, 0, -2, -3, 0, 0, -1, 0);
    glFrustum(-1, 1, -1, 1, 0, 1);
    EXPECT_ERROR(GL_INVALID_VALUE);
    glOrtho(1, 1, 0, 1, 0, 1);
    EXPECT_ERROR(GL_INVALID_VALUE);
}

TEST(each_texture_unit_has_its_own_matrix_stack) {
    glMatrixMode(GL_TEXTURE);
    glActiveTexture(GL_TEXTURE7);
    glPushMatrix();
    glTranslatef(1, 2, 3);
    glRasterPos2i(0, 0);
    EXPECT_STATE(GL_CURRENT_RASTER_TEXTURE_COORDS, 1, 2, 3, 1);
    EXPECT_STATE(GL_TEXTURE_STACK_DEPTH, 2);
    glActiveTexture(GL_TEXTURE0);
    EXPECT_STATE(GL_CURRENT_RASTER_TEXTURE_COORDS, 0, 0, 0, 1);
    glPopMatrix();
    EXPECT_ERROR(GL_STACK_UNDERFLOW);
}

TEST(a_clip_plane_keeps_the_model_view_of_its_call) {
    double plane[4];
    use_pixel_coordinates();
    glTranslatef(16, 0, 0);
    glClipPlane(GL_CLIP_PLANE2, (double[]){1, 0, 0, 0});
    glLoadIdentity();
    glGetClipPlane(GL_CLIP_PLANE2, plane);
    EXPECT_EQ(plane[3], -16);
    glEnable(GL_CLIP_PLANE2);
    glRecti(0, 0, SIZE, SIZE);
    EXPECT_RECT(0, 0, 16, SIZE, NOTHING);
    EXPECT_RECT(16, 0, SIZE - 16, SIZE, WHITE);
    glRasterPos2i(8, 8);
    EXPECT_STATE(GL_CURRENT_RASTER_POSITION_VALID, 0);
}

TEST(object_planes_ignore_the_model_view_and_eye_planes_do_not) {
    glTexGeni(GL_S, GL_TEXTURE_GEN_MODE, GL_OBJECT_LINEAR);
    glTexGenfv(GL_S, GL_OBJECT_PLANE, (float[]){2, 0, 0, 1});
    glTexGenfv(GL_T, GL_EYE_PLANE, (float[]){2, 0, 0, 1});
    glEnable(GL_TEXTURE_GEN_S);
    glEnable(GL_TEXTURE_GEN_T);
    glTranslatef(0.25f, 0, 0);
    glRasterPos2f(0.5f, 0);
    EXPECT_STATE(GL_CURRENT_RASTER_TEXTURE_COORDS, 2, 2.5, 0, 1);
    glTexGeni(GL_R, GL_TEXTURE_GEN_MODE, GL_SPHERE_MAP);
    EXPECT_ERROR(GL_INVALID_ENUM);
}

TEST(the_viewport_and_depth_range_place_a_vertex) {
    glViewport(10, 20, 8, 16);
    glDepthRange(1, 0.5);
    glRasterPos4f(1, -1, 1, 2);
    expect_raster(GL_CURRENT_RASTER_POSITION, 4, (float[]){16, 24, 0.625f, 2});
    glViewport(0, 0, -1, 1);
    EXPECT_ERROR(GL_INVALID_VALUE);
}

TEST(a_window_position_skips_transformation_and_lighting) {
    glEnable(GL_LIGHTING);
    glTranslatef(100, 0, 0);
    glDepthRange(0.5, 1);
    glColor4f(2, 0.5f, 0, 1);
    glWindowPos3f(-5, 300, 0.5f);
    EXPECT_STATE(GL_CURRENT_RASTER_POSITION, -5, 300, 0.75, 1);
    EXPECT_STATE(GL_CURRENT_RASTER_COLOR, 1, 0.5, 0, 1);
    EXPECT_STATE(GL_CURRENT_RASTER_POSITION_VALID, 1);
}
