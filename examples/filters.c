/* One tiled plain under four minification filters. */
#include "common/common.h"

static const struct {
    const char *name;
    GLenum minify, magnify;
    float anisotropy;
} FILTERS[] = {
    {"Nearest", GL_NEAREST, GL_NEAREST, 1},
    {"Bilinear", GL_LINEAR, GL_LINEAR, 1},
    {"Trilinear", GL_LINEAR_MIPMAP_LINEAR, GL_LINEAR, 1},
    {"Anisotropic, 16 times", GL_LINEAR_MIPMAP_LINEAR, GL_LINEAR, 16},
};

static Vector tile(Vector point) {
    float x = fabsf(point.x - 0.5f), y = fabsf(point.y - 0.5f);
    if (fmaxf(x, y) > 0.47f) return vector(0.07f, 0.14f, 0.32f);
    if (x + y < 0.16f) return vector(0.93f, 0.64f, 0.18f);
    if (x + y < 0.40f) return vector(0.08f, 0.45f, 0.54f);
    return x + y > 0.74f ? vector(0.70f, 0.20f, 0.12f) : vector(0.95f, 0.91f, 0.80f);
}

static void prepare(void) {
    use_texture(GL_TEXTURE_2D, paint_2d(tile, 128));
    generate_coordinates(GL_OBJECT_LINEAR, 0.5f);
}

static void draw(float seconds) {
    for (int i = 0; i < COUNT(FILTERS); i++) {
        float y = fraction(seconds / 3);
        set_camera(45, begin_panel(i, COUNT(FILTERS)), vector(0, 1.1f, -y), vector(0, 0, -y - 3.1f));
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, FILTERS[i].minify);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, FILTERS[i].magnify);
        glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_MAX_ANISOTROPY_EXT, FILTERS[i].anisotropy);
        glRotatef(-90, 1, 0, 0);
        glRectf(-100, -1, 100, 200);
        draw_caption(FILTERS[i].name);
    }
}

int main(int argc, char **argv) { return run_example(argc, argv, 876, 240, prepare, draw); }
