/* One small picture under the five wrap modes, with a red border colour. */
#include "common/common.h"

static const struct {
    const char *name;
    GLenum mode;
} MODES[] = {
    {"Repeat", GL_REPEAT}, {"Mirrored repeat", GL_MIRRORED_REPEAT}, {"Clamp to edge", GL_CLAMP_TO_EDGE},
    {"Clamp", GL_CLAMP},   {"Clamp to border", GL_CLAMP_TO_BORDER},
};

static Vector landscape(Vector point) {
    if (point.y < 0.22f + 0.10f * sinf(6 * point.x + 2)) return vector(0.07f, 0.14f, 0.32f);
    if (point.y < 0.68f - 0.9f * fabsf(point.x - 0.72f)) return vector(0.08f, 0.45f, 0.54f);
    if (hypotf(point.x - 0.3f, point.y - 0.66f) < 0.15f) return vector(1, 0.97f, 0.82f);
    return mix(vector(1, 0.76f, 0.30f), vector(0.42f, 0.56f, 0.82f), ease(0.3f, 1.1f, point.y));
}

static void prepare(void) {
    use_texture(GL_TEXTURE_2D, paint_2d(landscape, 48));
    glTexParameterfv(GL_TEXTURE_2D, GL_TEXTURE_BORDER_COLOR, (GLfloat[]){0.70f, 0.16f, 0.12f, 1});
    generate_coordinates(GL_OBJECT_LINEAR, 1 / 3.0f);
}

static void draw(float seconds) {
    for (int i = 0; i < COUNT(MODES); i++) {
        begin_panel(i, COUNT(MODES));
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, MODES[i].mode);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, MODES[i].mode);
        glLoadIdentity();
        glRotatef(10 * seconds, 0, 0, 1);
        glRectf(-2, -2, 2, 2);
        draw_caption(MODES[i].name);
    }
}

int main(int argc, char **argv) { return run_example(argc, argv, 876, 194, prepare, draw); }
