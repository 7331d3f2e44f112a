/* Meshes of parametric surfaces. */
#include "common.h"

static void surface_vertex(Surface surface, float u, float v) {
    const float step = 1e-3f;
    /* The normal is taken just inside, because a pole has no tangent. */
    float inside = fminf(fmaxf(v, step), 1 - step);
    Vector along_u = subtract(surface(u + step, inside), surface(u - step, inside));
    Vector along_v = subtract(surface(u, inside + step), surface(u, inside - step));
    Vector normal = normalize(cross(along_u, along_v)), point = surface(u, v);
    glNormal3f(normal.x, normal.y, normal.z);
    glTexCoord2f(u, v);
    glVertex3f(point.x, point.y, point.z);
}

GLuint surface_list(Surface surface, int columns, int rows) {
    GLuint list = glGenLists(1);
    glNewList(list, GL_COMPILE);
    for (int row = 0; row < rows; row++) {
        glBegin(GL_TRIANGLE_STRIP);
        for (int column = 0; column <= columns; column++) {
            surface_vertex(surface, (float)column / columns, (row + 1.0f) / rows);
            surface_vertex(surface, (float)column / columns, (float)row / rows);
        }
        glEnd();
    }
    glEndList();
    return list;
}

static Vector sphere(float u, float v) {
    return vector(sinf(PI * v) * sinf(TURN * u), -cosf(PI * v), sinf(PI * v) * cosf(TURN * u));
}

GLuint sphere_list(void) { return surface_list(sphere, 96, 48); }

static Vector trefoil(float u) {
    float radius = 0.62f + 0.27f * cosf(3 * TURN * u);
    return vector(radius * sinf(2 * TURN * u), radius * cosf(2 * TURN * u), 0.3f * sinf(3 * TURN * u));
}

static Vector knot(float u, float v) {
    Vector forward = normalize(subtract(trefoil(u + 0.005f), trefoil(u - 0.005f)));
    Vector side = normalize(cross(forward, vector(0, 0, 1))), up = cross(side, forward);
    return add(trefoil(u), scale(add(scale(side, cosf(TURN * v)), scale(up, sinf(TURN * v))), 0.19f));
}

GLuint knot_list(void) { return surface_list(knot, 240, 32); }
