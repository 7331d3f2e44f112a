/* Where texture coordinates come from, and how they are transformed (sections 2.7, 2.11.2 and 3.5.1). */
#include "texturing.h"

TEST(missing_coordinates_are_zero_and_q_is_one) {
    use_coordinate_probe();
    glTexCoord4f(0.5, 1, 1.5, 2);
    glRectf(-1, -1, 1, 1);
    EXPECT_COORDINATES(9, 9, 0.25, 0.5, 0.75);
    glTexCoord2d(0.5, 0.25);
    glRectf(-1, -1, 1, 1);
    EXPECT_COORDINATES(9, 9, 0.5, 0.25, 0);
    glTexCoord1s(1);
    EXPECT_STATE(GL_CURRENT_TEXTURE_COORDS, 1, 0, 0, 1);
}

TEST(arrays_supply_coordinates_that_are_divided_by_q_at_each_fragment) {
    use_coordinate_probe();
    glVertexPointer(2, GL_SHORT, 0, (GLshort[]){-1, -1, 1, -1, 1, 1, -1, 1});
    glTexCoordPointer(4, GL_INT, 0, (GLint[]){0, 1, 0, 1, 4, 1, 0, 4, 4, 1, 0, 4, 0, 1, 0, 1});
    glEnableClientState(GL_VERTEX_ARRAY);
    glEnableClientState(GL_TEXTURE_COORD_ARRAY);
    glDrawArrays(GL_QUADS, 0, 4);
    pixel_tolerance = 2;
    for (int x = 0; x < SIZE; x += 7) {
        double share = (x + 0.5) / SIZE, q = 1 + 3 * share;
        EXPECT_COORDINATES(x, 20, 4 * share / q, 1 / q, 0);
    }
}

TEST(evaluators_supply_coordinates) {
    use_coordinate_probe();
    glMap2f(GL_MAP2_VERTEX_3, 0, 1, 3, 2, 0, 1, 6, 2, FLOATS(-1, -1, 0, 1, -1, 0, -1, 1, 0, 1, 1, 0));
    glMap2f(GL_MAP2_TEXTURE_COORD_2, 0, 1, 2, 2, 0, 1, 4, 2, FLOATS(0, 0, 0, 1, 1, 0, 1, 1));
    glEnable(GL_MAP2_VERTEX_3);
    glEnable(GL_MAP2_TEXTURE_COORD_2);
    glMapGrid2f(3, 0, 1, 3, 0, 1);
    glEvalMesh2(GL_FILL, 0, 3, 0, 3);
    EXPECT_COORDINATES(10, 40, 40.5 / SIZE, 10.5 / SIZE, 0);
}

#ifndef SYSTEM_GL /* llvmpipe ignores the matrix that the pop uncovers. */
TEST(each_unit_has_a_matrix_stack) {
    use_coordinate_probe();
    glMatrixMode(GL_TEXTURE);
    glTranslatef(0.25, 0, 0.5);
    glPushMatrix();
    glScalef(2, 3, 1);
    glActiveTexture(GL_TEXTURE1);
    EXPECT_STATE(GL_TEXTURE_STACK_DEPTH, 1);
    glRotatef(90, 0, 0, 1);
    glActiveTexture(GL_TEXTURE0);
    draw_at(0.25, 0.125, 0);
    EXPECT_COORDINATES(9, 9, 0.75, 0.375, 0.5);
    glPopMatrix();
    draw_at(0.25, 0.125, 0);
    EXPECT_COORDINATES(9, 9, 0.5, 0.125, 0.5);
}
#endif
