/* The window, its panels and the camera. */
#include <stdlib.h>

#include "common.h"

enum { FRAMES_A_SECOND = 60, ESCAPE = 27, GAP = 4, CAPTION_HEIGHT = 22 };
static void (*draw_frame)(float seconds);

static void wake(int unused) {
    (void)unused;
    glutPostRedisplay();
}

static void display(void) {
    static int frame;
    glDisable(GL_SCISSOR_TEST);
    glClearColor(0.04f, 0.04f, 0.06f, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    draw_frame((float)frame++ / FRAMES_A_SECOND);
    glutSwapBuffers();
    glutTimerFunc(1000 / FRAMES_A_SECOND, wake, 0);
}

static void press(unsigned char key, int x, int y) {
    (void)x, (void)y;
    if (key == ESCAPE) exit(0);
}

int run_example(int argc, char **argv, int width, int height, void (*prepare)(void), void (*draw)(float seconds)) {
    glutInitWindowSize(width, height);
    glutInit(&argc, argv);
    glutInitDisplayMode(GLUT_RGB | GLUT_DOUBLE | GLUT_DEPTH | GLUT_MULTISAMPLE);
    glutCreateWindow(argv[0]);
    glEnable(GL_DEPTH_TEST);
    glDepthFunc(GL_LEQUAL);
    glEnable(GL_NORMALIZE);
    glEnable(GL_COLOR_MATERIAL);
    glEnable(GL_LIGHT0);
    prepare();
    draw_frame = draw;
    glutDisplayFunc(display);
    glutKeyboardFunc(press);
    glutMainLoop();
    return 0;
}

float begin_panel(int index, int count) {
    int pitch = (glutGet(GLUT_WINDOW_WIDTH) + GAP) / count, width = pitch > GAP ? pitch - GAP : 1;
    int bottom = count > 1 ? CAPTION_HEIGHT : 0, height = glutGet(GLUT_WINDOW_HEIGHT) - bottom;
    if (height < 1) height = 1;
    glViewport(index * pitch, bottom, width, height);
    glScissor(index * pitch, bottom, width, height);
    glEnable(GL_SCISSOR_TEST);
    glClearColor(0.10f, 0.11f, 0.16f, 1);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    return (float)width / height;
}

void draw_caption(const char *text) {
    GLint panel[4];
    glGetIntegerv(GL_VIEWPORT, panel);
    int width = glutBitmapLength(GLUT_BITMAP_HELVETICA_12, (const unsigned char *)text);
    glPushAttrib(GL_ENABLE_BIT | GL_CURRENT_BIT);
    use_texture(0, 0);
    glDisable(GL_SCISSOR_TEST);
    glDisable(GL_DEPTH_TEST);
    glDisable(GL_FOG);
    glColor3f(0.9f, 0.9f, 0.9f);
    glWindowPos2i(panel[0] + (panel[2] - width) / 2, 7);
    for (; *text; text++) glutBitmapCharacter(GLUT_BITMAP_HELVETICA_12, *text);
    glPopAttrib();
}

void set_camera(float degrees, float aspect, Vector eye, Vector target) {
    glMatrixMode(GL_PROJECTION);
    glLoadIdentity();
    gluPerspective(degrees, aspect, 0.2, 300);
    glMatrixMode(GL_MODELVIEW);
    glLoadIdentity();
    gluLookAt(eye.x, eye.y, eye.z, target.x, target.y, target.z, 0, 1, 0);
}
