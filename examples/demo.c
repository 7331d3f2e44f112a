/* A temple by the sea: an anisotropically filtered mosaic, 3D marble, a cube map drawn from the scene itself,
 * a shadow map and a mirror image in the floor, with the fixed-function pipeline alone. */
#include <stddef.h>

#include "common/common.h"

enum { COLUMNS = 14, FLUTES = 16 };
static const float FLOOR_RADIUS = 7.6f, RING_RADIUS = 6.8f, COLUMN_HEIGHT = 3.7f, KNOT_HEIGHT = 1.95f;
static GLuint sky_map, surroundings_map, floor_texture, marble_texture;
static GLuint sphere, knot, shaft, torus, roof_ring, pedestal;

static Vector around(float turns, float radius, float height) {
    return vector(radius * sinf(TURN * turns), height, radius * cosf(TURN * turns));
}

static Vector shaft_surface(float u, float v) {
    float flute = fabsf(sinf(FLUTES * PI * u));
    return around(u, (0.30f - 0.06f * v * v) * (1 - 0.08f * flute), COLUMN_HEIGHT * v);
}

static Vector torus_surface(float u, float v) {
    return around(u, 0.29f + 0.08f * sinf(TURN * v), -0.08f * cosf(TURN * v));
}

/* A beam of nearly square section, bent into a ring. */
static Vector roof_ring_surface(float u, float v) {
    float x = sinf(TURN * v), y = -cosf(TURN * v), reach = 1 / fmaxf(fabsf(x), fabsf(y));
    return around(u, RING_RADIUS + 0.36f * x * reach, COLUMN_HEIGHT + 0.36f + 0.24f * y * reach);
}

static Vector pedestal_surface(float u, float v) {
    float radius = 0.42f + 0.38f * ease(0.42f, 0.08f, v) + 0.22f * ease(0.52f, 0.76f, v);
    return around(u, radius * saturate((1 - v) / 0.12f), 0.95f * saturate(v / 0.88f));
}

static void draw_block(float width, float height, float middle) {
    glPushMatrix();
    glTranslatef(0, middle, 0);
    glScalef(width, height, width);
    glutSolidCube(1);
    glPopMatrix();
}

static void draw_column(void) {
    glCallList(shaft);
    draw_block(0.82f, 0.16f, 0.08f);
    draw_block(0.76f, 0.12f, COLUMN_HEIGHT + 0.06f);
    glTranslatef(0, 0.24f, 0);
    glCallList(torus);
    glTranslatef(0, COLUMN_HEIGHT - 0.31f, 0);
    glScalef(0.9f, 1, 0.9f);
    glCallList(torus);
}

static void draw_stonework(int with_pedestal) {
    use_texture(GL_TEXTURE_3D, marble_texture);
    generate_coordinates(GL_OBJECT_LINEAR, 1.4f);
    for (int i = 0; i < COLUMNS; i++) {
        glPushMatrix();
        glRotatef(360 * (i + 0.5f) / COLUMNS, 0, 1, 0);
        glTranslatef(0, 0, RING_RADIUS);
        draw_column();
        glPopMatrix();
    }
    glCallList(roof_ring);
    if (with_pedestal) glCallList(pedestal);
    generate_coordinates(0, 0);
}

static void draw_knot(void) {
    glPushMatrix();
    glTranslatef(0, KNOT_HEIGHT - 0.12f, 0);
    glRotatef(-8, 0, 1, 0);
    glCallList(knot);
    glPopMatrix();
}

static void draw_casters(void) {
    draw_stonework(1);
    draw_knot();
}

static void draw_floor(int unused) {
    (void)unused;
    use_texture(GL_TEXTURE_2D, floor_texture);
    glNormal3f(0, 1, 0);
    glBegin(GL_POLYGON);
    for (int i = 0; i < 96; i++) {
        Vector rim = around(i / 96.0f, 1, 0);
        glTexCoord2f(0.5f + 0.5f * rim.x, 0.5f + 0.5f * rim.z);
        glVertex3f(FLOOR_RADIUS * rim.x, 0, FLOOR_RADIUS * rim.z);
    }
    glEnd();
}

static void set_light(Vector from, Vector color, Vector ambient) {
    glLightfv(GL_LIGHT0, GL_POSITION, (GLfloat[]){from.x, from.y, from.z, 0});
    glLightfv(GL_LIGHT0, GL_DIFFUSE, (GLfloat[]){color.x, color.y, color.z, 1});
    glLightModelfv(GL_LIGHT_MODEL_AMBIENT, (GLfloat[]){ambient.x, ambient.y, ambient.z, 1});
}

/* Draws twice: by the light of the sky, then adding the sun where the shadow map lets it through. */
static void draw_lit(void (*draw)(int), int with_pedestal, float opacity, float sunshine) {
    glEnable(GL_LIGHTING);
    glEnable(GL_BLEND);
    glColor4f(1, 1, 1, opacity);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
    set_light(vector(0.3f, 0.5f, 0.8f), vector(0.25f, 0.25f, 0.29f), vector(0.35f, 0.32f, 0.37f));
    draw(with_pedestal);
    glBlendFunc(GL_ONE, GL_ONE);
    set_light(sun_direction(), scale(vector(0.74f, 0.56f, 0.30f), sunshine), vector(0, 0, 0));
    begin_shadows();
    draw(with_pedestal);
    end_shadows();
    glDisable(GL_BLEND);
    glDisable(GL_LIGHTING);
}

static void draw_objects(int with_centerpiece) {
    draw_lit(draw_stonework, with_centerpiece, 1, 1);
    if (!with_centerpiece) return;
    begin_reflection(surroundings_map);
    glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_COMBINE);
    glTexEnvf(GL_TEXTURE_ENV, GL_RGB_SCALE, 2);
    glColor3f(0.80f, 0.55f, 0.20f);
    draw_knot();
    glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_MODULATE);
    end_reflection();
}

static void draw_scene(int with_centerpiece) {
    glPushMatrix();
    glScalef(200, 200, 200);
    use_texture(GL_TEXTURE_CUBE_MAP, sky_map);
    generate_coordinates(GL_OBJECT_LINEAR, 1e-4f);
    glColor3f(1, 1, 1);
    glCallList(sphere);
    generate_coordinates(0, 0);
    glPopMatrix();

    /* The floor is polished: it lets a little of an upside-down world show through. */
    glPushMatrix();
    glScalef(1, -1, 1);
    draw_objects(with_centerpiece);
    glPopMatrix();
    draw_lit(draw_floor, 0, 0.78f, 2.2f);
    draw_objects(with_centerpiece);
}

/* What the knot sees from where it stands. */
static void draw_surroundings(void) {
    enum { SIZE = 256 };
    GLuint framebuffer, depth;
    surroundings_map = new_texture(GL_TEXTURE_CUBE_MAP);
    for (int face = 0; face < 6; face++)
        glTexImage2D(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, 0, GL_RGB8, SIZE, SIZE, 0, GL_RGB, GL_FLOAT, NULL);
    glGenFramebuffersEXT(1, &framebuffer);
    glBindFramebufferEXT(GL_FRAMEBUFFER_EXT, framebuffer);
    glGenRenderbuffersEXT(1, &depth);
    glBindRenderbufferEXT(GL_RENDERBUFFER_EXT, depth);
    glRenderbufferStorageEXT(GL_RENDERBUFFER_EXT, GL_DEPTH_COMPONENT24, SIZE, SIZE);
    glFramebufferRenderbufferEXT(GL_FRAMEBUFFER_EXT, GL_DEPTH_ATTACHMENT_EXT, GL_RENDERBUFFER_EXT, depth);
    glViewport(0, 0, SIZE, SIZE);
    set_camera(90, 1, vector(0, 0, 0), vector(0, 0, -1));
    for (int face = 0; face < 6; face++) {
        GLenum target = GL_TEXTURE_CUBE_MAP_POSITIVE_X + face;
        glFramebufferTexture2DEXT(GL_FRAMEBUFFER_EXT, GL_COLOR_ATTACHMENT0_EXT, target, surroundings_map, 0);
        glClear(GL_DEPTH_BUFFER_BIT);
        Vector ahead = cube_direction(face, 0.5f, 0.5f), up = cube_direction(face, 0.5f, 1);
        glLoadIdentity();
        gluLookAt(0, KNOT_HEIGHT, 0, ahead.x, KNOT_HEIGHT + ahead.y, ahead.z, up.x, up.y, up.z);
        draw_scene(0);
    }
    glBindFramebufferEXT(GL_FRAMEBUFFER_EXT, 0);
    glBindTexture(GL_TEXTURE_CUBE_MAP, surroundings_map);
    glGenerateMipmapEXT(GL_TEXTURE_CUBE_MAP);
    glTexParameteri(GL_TEXTURE_CUBE_MAP, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);
}

static void prepare(void) {
    sky_map = paint_cube(sunset, 512);
    marble_texture = paint_3d(marble, 96);
    floor_texture = paint_2d(mosaic, 2048);
    glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_MAX_ANISOTROPY_EXT, 8);
    sphere = sphere_list();
    knot = knot_list();
    shaft = surface_list(shaft_surface, 4 * FLUTES, 5);
    torus = surface_list(torus_surface, 24, 8);
    roof_ring = surface_list(roof_ring_surface, 8 * COLUMNS, 32);
    pedestal = surface_list(pedestal_surface, 48, 50);
    cast_shadows(sun_direction(), FLOOR_RADIUS + 1, 2048, draw_casters);
    draw_surroundings();
}

static void draw(float seconds) {
    set_camera(52, begin_panel(0, 1), around(seconds / 60, 6.2f, 2.3f), vector(0, 1.35f, 0));
    draw_scene(1);
}

int main(int argc, char **argv) { return run_example(argc, argv, 1200, 600, prepare, draw); }
