/* Shapes carved from 3D textures: the grain runs through them, with no seam and no stretching. */
#include "common/common.h"

static GLuint wood_texture, marble_texture, knot;

static void prepare(void) {
    wood_texture = paint_3d(wood, 128);
    marble_texture = paint_3d(marble, 128);
    knot = knot_list();
    generate_coordinates(GL_OBJECT_LINEAR, 1.1f);
    glEnable(GL_LIGHTING);
    glLightfv(GL_LIGHT0, GL_POSITION, (GLfloat[]){-0.5f, 0.8f, 0.8f, 0});
    glLightModeli(GL_LIGHT_MODEL_COLOR_CONTROL, GL_SEPARATE_SPECULAR_COLOR);
    glMaterialfv(GL_FRONT, GL_SPECULAR, (GLfloat[]){0.4f, 0.4f, 0.4f, 1});
    glMaterialf(GL_FRONT, GL_SHININESS, 50);
}

static void draw(float seconds) {
    static const char *const CAPTIONS[] = {"A block of wood", "A knot cut from it", "Marble"};
    for (int i = 0; i < COUNT(CAPTIONS); i++) {
        set_camera(30, begin_panel(i, COUNT(CAPTIONS)), vector(0, 1.8f, 4.2f), vector(0, 0, 0));
        use_texture(GL_TEXTURE_3D, i < 2 ? wood_texture : marble_texture);
        glRotatef(20 * seconds + (i == 0 ? 32 : 10), 0, 1, 0);
        if (i == 0) glutSolidCube(1.35);
        if (i == 1) glCallList(knot);
        if (i == 2) glutSolidTeapot(0.82);
        draw_caption(CAPTIONS[i]);
    }
}

int main(int argc, char **argv) { return run_example(argc, argv, 878, 260, prepare, draw); }
