/* The same surroundings, reflected by a sphere map and by a cube map. */
#include "common/common.h"

static GLuint sphere_map, cube_map, sphere, knot;

/* The sky, above a mosaic floor. */
static Vector surroundings(Vector direction) {
    float x = 0.1f * direction.x / direction.y, z = 0.1f * direction.z / direction.y;
    return direction.y < 0 && hypotf(x, z) < 0.5f ? mosaic(vector(x + 0.5f, z + 0.5f, 0)) : sunset(direction);
}

/* A sphere map is a photograph of a mirrored ball. */
static Vector mirrored_ball(Vector point) {
    float x = 2 * point.x - 1, y = 2 * point.y - 1, z = sqrtf(saturate(1 - x * x - y * y));
    return surroundings(vector(2 * z * x, 2 * z * y, 2 * z * z - 1));
}

static void prepare(void) {
    sphere_map = paint_2d(mirrored_ball, 512);
    cube_map = paint_cube(surroundings, 256);
    glGenerateMipmapEXT(GL_TEXTURE_CUBE_MAP);
    glTexParameteri(GL_TEXTURE_CUBE_MAP, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);
    sphere = sphere_list();
    knot = knot_list();
}

static void draw(float seconds) {
    static const char *const CAPTIONS[] = {"Sphere map", "Cube map, on a ball", "Cube map, on a knot"};
    for (int i = 0; i < COUNT(CAPTIONS); i++) {
        set_camera(30, begin_panel(i, COUNT(CAPTIONS)), vector(0, 0.6f, 4.4f), vector(0, 0.04f, 0));
        if (i == 0) {
            use_texture(GL_TEXTURE_2D, sphere_map);
            generate_coordinates(GL_SPHERE_MAP, 0);
        } else {
            begin_reflection(cube_map);
        }
        glRotatef(20 * seconds, 0, 1, 0);
        if (i == 0) glutSolidTeapot(0.82);
        else glCallList(i == 1 ? sphere : knot);
        end_reflection();
        draw_caption(CAPTIONS[i]);
    }
}

int main(int argc, char **argv) { return run_example(argc, argv, 878, 260, prepare, draw); }
