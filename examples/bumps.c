/* Bump mapping with the DOT3 combiner: a flat square, lit at each pixel through a map of normals. */
#include "common/common.h"

enum { CELLS = 6, GRID = 16 };
static GLuint color_map, normal_map;

/* The cobblestone that a point lies on, as a number from 0 to 1, and how far inside its edge the point is. */
static float find_stone(float x, float y, float *inside) {
    float nearest = 9, second = 9, stone = 0;
    x *= CELLS, y *= CELLS;
    for (int neighbor = 0; neighbor < 25; neighbor++) {
        int i = floorf(x) + neighbor % 5 - 2, j = floorf(y) + neighbor / 5 - 2;
        float distance = hypotf(i + 0.8f * random_at(i, j, 1) - x, j + 0.8f * random_at(i, j, 2) - y);
        second = fminf(second, fmaxf(distance, nearest));
        if (distance < nearest) nearest = distance, stone = random_at(i, j, 3);
    }
    *inside = second - nearest;
    return stone;
}

static float height(float x, float y) {
    float inside;
    find_stone(x, y, &inside);
    return 0.03f * (1 - expf(-6 * inside)) + 0.012f * fractal_noise(vector(25 * x, 25 * y, 0), 3);
}

static Vector pack(Vector unit) { return add(scale(unit, 0.5f), vector(0.5f, 0.5f, 0.5f)); }

static Vector normal(Vector point) {
    float x = point.x, y = point.y, step = 1 / 256.0f;
    float left = height(x - step, y) - height(x + step, y), down = height(x, y - step) - height(x, y + step);
    return pack(normalize(vector(left, down, 2 * step)));
}

static Vector color(Vector point) {
    float inside, stone = find_stone(point.x, point.y, &inside);
    Vector face = mix(vector(0.92f, 0.55f, 0.34f), vector(0.86f, 0.84f, 0.76f), stone);
    return mix(vector(0.30f, 0.27f, 0.24f), face, ease(0.02f, 0.08f, inside));
}

static void prepare(void) {
    color_map = paint_2d(color, 256);
    normal_map = paint_2d(normal, 256);
    glTexEnvi(GL_TEXTURE_ENV, GL_COMBINE_RGB, GL_DOT3_RGB);
}

/* The primary colour carries the direction of the lamp, which the combiner multiplies by the normal. */
static void draw_square(Vector lamp) {
    for (int row = 0; row < GRID; row++) {
        glBegin(GL_TRIANGLE_STRIP);
        for (int i = 0; i < 2 * (GRID + 1); i++) {
            Vector point = scale(vector(i / 2, row + i % 2, 0), 1.0f / GRID);
            Vector to_lamp = pack(normalize(subtract(lamp, point)));
            glColor3f(to_lamp.x, to_lamp.y, to_lamp.z);
            glMultiTexCoord2f(GL_TEXTURE0, point.x, point.y);
            glMultiTexCoord2f(GL_TEXTURE1, point.x, point.y);
            glVertex2f(2 * point.x - 1, 2 * point.y - 1);
        }
        glEnd();
    }
}

static void draw(float seconds) {
    static const char *const CAPTIONS[] = {"Colours", "Normals", "Normals dot light", "Times the colours"};
    for (int i = 0; i < COUNT(CAPTIONS); i++) {
        begin_panel(i, COUNT(CAPTIONS));
        use_texture(GL_TEXTURE_2D, i == 0 ? color_map : normal_map);
        glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, i < 2 ? GL_REPLACE : GL_COMBINE);
        glActiveTexture(GL_TEXTURE1);
        if (i == 3) use_texture(GL_TEXTURE_2D, color_map);
        draw_square(vector(0.5f - 0.35f * cosf(seconds + 0.8f), 0.5f + 0.35f * sinf(seconds + 0.8f), 0.5f));
        use_texture(0, 0);
        glActiveTexture(GL_TEXTURE0);
        draw_caption(CAPTIONS[i]);
    }
}

int main(int argc, char **argv) { return run_example(argc, argv, 876, 238, prepare, draw); }
