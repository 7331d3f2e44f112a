/* What follows texturing: the colour sum, then fog (sections 3.9 and 3.10). */
#include "texturing.h"

static void modulate_by_a_fifth(void) {
    use_texture(GL_TEXTURE_2D, GL_NEAREST);
    load_luminance(1, 1, BYTES(51));
    glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_MODULATE);
}

#ifndef SYSTEM_GL /* llvmpipe does not clamp the sum before fog. */
TEST(the_secondary_color_is_added_after_texturing_and_before_fog) {
    modulate_by_a_fifth();
    glSecondaryColor3f(0.4, 1, 0);
    EXPECT_SAMPLE(0, 0, 0, GREY(51));
    glEnable(GL_COLOR_SUM);
    EXPECT_SAMPLE(0, 0, 0, 153, 255, 51, 255);
    glEnable(GL_FOG);
    glFogi(GL_FOG_MODE, GL_LINEAR);
    glFogfv(GL_FOG_COLOR, FLOATS(0, 0, 1, 0));
    glTranslatef(0, 0, -0.5);
    EXPECT_SAMPLE(0, 0, 0, 76.5, 127.5, 153, 255);
}
#endif

TEST(a_separate_specular_color_escapes_the_texture) {
    modulate_by_a_fifth();
    glEnable(GL_LIGHTING);
    glEnable(GL_LIGHT0);
    glMaterialfv(GL_FRONT, GL_AMBIENT_AND_DIFFUSE, FLOATS(0, 0, 0, 1));
    glMaterialfv(GL_FRONT, GL_SPECULAR, FLOATS(1, 0, 0, 1));
    EXPECT_SAMPLE(0, 0, 0, 51, 0, 0, 255);
    glLightModeli(GL_LIGHT_MODEL_COLOR_CONTROL, GL_SEPARATE_SPECULAR_COLOR);
    EXPECT_SAMPLE(0, 0, 0, 255, 0, 0, 255);
}
