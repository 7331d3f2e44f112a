/* Multitexturing (sections 2.7, 3.8.16 and 6.1.15). */
#include "texturing.h"

/* Unit n adds 2 to the power n if its s is over one half. */
static void use_eight_units(void) {
    glColor3f(0, 0, 0);
    for (int unit = 0; unit < 8; unit++) {
        glActiveTexture(GL_TEXTURE0 + unit);
        use_texture(GL_TEXTURE_2D, GL_NEAREST);
        load_luminance(2, 1, BYTES(0, 1 << unit));
        glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_ADD);
    }
    pixel_tolerance = 0;
}

static void choose_units(int bits) {
    for (int unit = 0; unit < 8; unit++) glMultiTexCoord1f(GL_TEXTURE0 + unit, bits >> unit & 1 ? 0.75 : 0.25);
}

TEST(eight_units_apply_with_coordinates_of_their_own) {
    EXPECT_STATE(GL_MAX_TEXTURE_UNITS, 8);
    use_eight_units();
    choose_units(0xb5);
    glRectf(-1, -1, 1, 1);
    EXPECT_PIXEL(9, 9, GREY(0xb5));
    glActiveTexture(GL_TEXTURE4);
    glDisable(GL_TEXTURE_2D);
    glRectf(-1, -1, 1, 1);
    EXPECT_PIXEL(9, 9, GREY(0xa5));
}

TEST(arrays_belong_to_the_client_active_unit) {
    use_eight_units();
    choose_units(0);
    glClientActiveTexture(GL_TEXTURE3);
    glTexCoordPointer(1, GL_FLOAT, 0, FLOATS(0.75, 0.75, 0.75));
    glEnableClientState(GL_TEXTURE_COORD_ARRAY);
    glVertexPointer(2, GL_FLOAT, 0, FLOATS(-1, -1, 3, -1, -1, 3));
    glEnableClientState(GL_VERTEX_ARRAY);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    EXPECT_PIXEL(9, 9, GREY(8));
    EXPECT_STATE(GL_ACTIVE_TEXTURE, GL_TEXTURE7);
    EXPECT_STATE(GL_CLIENT_ACTIVE_TEXTURE, GL_TEXTURE3);
}

#ifndef SYSTEM_GL /* llvmpipe takes the current coordinates. */
TEST(the_raster_position_carries_the_coordinates_of_each_unit) {
    use_eight_units();
    choose_units(0xc6);
    glRasterPos2f(0, 0);
    choose_units(0);
    glBitmap(1, 1, 0, 0, 0, 0, BYTES(0x80));
    EXPECT_PIXEL(32, 32, GREY(0xc6));
    EXPECT_STATE(GL_CURRENT_RASTER_TEXTURE_COORDS, 0.75, 0, 0, 1);
}
#endif

TEST(the_texture_group_restores_every_unit_and_its_objects) {
    use_eight_units();
    choose_units(0xff);
    glPushAttrib(GL_TEXTURE_BIT);
    for (int unit = 0; unit < 4; unit++) {
        glActiveTexture(GL_TEXTURE0 + unit);
        if (unit == 0) glBindTexture(GL_TEXTURE_2D, 0);
        if (unit == 1) glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_BASE_LEVEL, 3);
        if (unit == 2) glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_MODULATE);
        if (unit == 3) glDisable(GL_TEXTURE_2D);
    }
    glRectf(-1, -1, 1, 1);
    EXPECT_PIXEL(9, 9, GREY(0xf0));
    glPopAttrib();
    glRectf(-1, -1, 1, 1);
    EXPECT_PIXEL(9, 9, GREY(0xff));
    EXPECT_STATE(GL_ACTIVE_TEXTURE, GL_TEXTURE7);
}

TEST(the_enable_group_restores_the_targets_of_every_unit) {
    use_eight_units();
    glPushAttrib(GL_ENABLE_BIT);
    glDisable(GL_TEXTURE_2D);
    glEnable(GL_TEXTURE_3D);
    glPopAttrib();
    EXPECT(glIsEnabled(GL_TEXTURE_2D) && !glIsEnabled(GL_TEXTURE_3D));
}

TEST(a_unit_that_does_not_exist_is_refused) {
    glActiveTexture(GL_TEXTURE0 + 1000);
    EXPECT_ERROR(GL_INVALID_ENUM);
    EXPECT_STATE(GL_ACTIVE_TEXTURE, GL_TEXTURE0);
}
