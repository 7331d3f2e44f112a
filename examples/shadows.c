/* Shadows from a depth texture: coarse, coarse with filtered comparisons, and fine. */
#include "common/common.h"

static const struct {
    const char *name;
    int size;
    GLenum filter;
} MAPS[] = {
    {"96 texels, nearest", 96, GL_NEAREST},
    {"96 texels, linear", 96, GL_LINEAR},
    {"1024 texels, linear", 1024, GL_LINEAR},
};
static GLuint knot, sphere;
static float angle;

static void draw_objects(void) {
    glPushMatrix();
    glTranslatef(-0.3f, 0.9f, 0);
    glRotatef(angle, 0, 1, 0);
    glColor3f(0.95f, 0.42f, 0.22f);
    glCallList(knot);
    glPopMatrix();
    glPushMatrix();
    glTranslatef(1.3f, 0.35f, 0.2f);
    glScalef(0.35f, 0.35f, 0.35f);
    glColor3f(0.15f, 0.68f, 0.74f);
    glCallList(sphere);
    glPopMatrix();
}

static void draw_scene(Vector to_light, float ambient, float diffuse) {
    glLightfv(GL_LIGHT0, GL_POSITION, (GLfloat[]){to_light.x, to_light.y, to_light.z, 0});
    glLightfv(GL_LIGHT0, GL_DIFFUSE, (GLfloat[]){diffuse, diffuse, 0.85f * diffuse, 1});
    glLightModelfv(GL_LIGHT_MODEL_AMBIENT, (GLfloat[]){ambient, ambient, 1.5f * ambient, 1});
    draw_objects();
    glPushMatrix();
    glRotatef(-90, 1, 0, 0);
    glNormal3f(0, 0, 1);
    glColor3f(0.95f, 0.91f, 0.82f);
    glRectf(-20, -20, 20, 20);
    glPopMatrix();
}

static void prepare(void) {
    knot = knot_list();
    sphere = sphere_list();
    glEnable(GL_LIGHTING);
    glBlendFunc(GL_ONE, GL_ONE);
}

static void draw(float seconds) {
    Vector to_light = normalize(vector(-0.55f, 0.8f, -0.6f));
    angle = 20 * seconds + 15;
    for (int i = 0; i < COUNT(MAPS); i++) {
        cast_shadows(to_light, 2.5f, MAPS[i].size, draw_objects);
        glActiveTexture(GL_TEXTURE1);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, MAPS[i].filter);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, MAPS[i].filter);
        /* Beyond the map, the border's depth leaves the floor lit. */
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_BORDER);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_BORDER);
        glTexParameterfv(GL_TEXTURE_2D, GL_TEXTURE_BORDER_COLOR, (GLfloat[]){1, 1, 1, 1});
        glActiveTexture(GL_TEXTURE0);
        set_camera(30, begin_panel(i, COUNT(MAPS)), vector(0.6f, 4.2f, 5.2f), vector(0.25f, 0.55f, 0.3f));
        draw_scene(vector(0.2f, 0.4f, 1), 0.22f, 0.35f);
        glEnable(GL_BLEND);
        begin_shadows();
        draw_scene(to_light, 0, 0.8f);
        end_shadows();
        glDisable(GL_BLEND);
        draw_caption(MAPS[i].name);
    }
}

int main(int argc, char **argv) { return run_example(argc, argv, 878, 260, prepare, draw); }
