/* Every kind of fragment is textured (sections 3.3 to 3.8). */
#include "texturing.h"

TEST(polygons_and_lines_interpolate_their_coordinates) {
    use_coordinate_probe();
    draw_textured(SIZE, SIZE, 1);
    EXPECT_COORDINATES(10, 50, 10.5 / SIZE, 50.5 / SIZE, 0);
    use_pixel_coordinates();
    glBegin(GL_LINES);
    glTexCoord3f(0, 0.5, 1), glVertex2f(0, 5.5);
    glTexCoord3f(1, 0.5, 0), glVertex2f(SIZE, 5.5);
    glEnd();
    EXPECT_COORDINATES(20, 5, 20.5 / SIZE, 0.5, 1 - 20.5 / SIZE);
}

static void draw_large_point(void) {
    glPointSize(16);
    glBegin(GL_POINTS);
    glTexCoord3f(0.25, 0.5, 0.75), glVertex2f(0, 0);
    glEnd();
}

TEST(a_point_has_one_coordinate_until_a_sprite_replaces_it) {
    use_coordinate_probe();
    glTexEnvi(GL_POINT_SPRITE, GL_COORD_REPLACE, GL_TRUE);
    draw_large_point();
    EXPECT_COORDINATES(26, 36, 0.25, 0.5, 0.75);
    glEnable(GL_POINT_SPRITE);
    draw_large_point();
    EXPECT_COORDINATES(26, 36, 2.5 / 16, 3.5 / 16, 0);
    glPushAttrib(GL_POINT_BIT);
    glTexEnvi(GL_POINT_SPRITE, GL_COORD_REPLACE, GL_FALSE);
    draw_large_point();
    EXPECT_COORDINATES(26, 36, 0.25, 0.5, 0.75);
    glPopAttrib();
    draw_large_point();
    EXPECT_COORDINATES(37, 25, 13.5 / 16, 14.5 / 16, 0);
}

#ifndef SYSTEM_GL /* llvmpipe takes the current coordinates. */
TEST(pixel_rectangles_take_the_coordinates_of_the_raster_position) {
    use_texture(GL_TEXTURE_2D, GL_NEAREST);
    load_luminance(2, 1, BYTES(0, 102));
    glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_MODULATE);
    glTexCoord1f(0.75);
    glWindowPos2i(0, 0);
    glTexCoord1f(0);
    glBitmap(1, 1, 0, 0, 1, 0, BYTES(0x80));
    glDrawPixels(1, 1, GL_RGB, GL_UNSIGNED_BYTE, BYTES(250, 100, 50));
    glBitmap(0, 0, 0, 0, 1, 0, NULL);
    glCopyPixels(1, 0, 1, 1, GL_COLOR);
    EXPECT_PIXEL(0, 0, GREY(102));
    EXPECT_PIXEL(1, 0, 100, 40, 20, 255);
    EXPECT_PIXEL(2, 0, 40, 16, 8, 255);
}
#endif
