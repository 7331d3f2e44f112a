/* Several GL windows for the launcher's tests. Usage: windows nested|still|apart|flat FRAMES
 * In frame N the first is 32x24 with a red of 10 N, and the second 8x8 with such a blue: inside the first at 28,4, so
 * that half of it is cut off, or beside it. A still one is drawn only once. `flat` draws `nested` in one window. */
#include <GL/glx.h>
#include <stdlib.h>
#include <string.h>

enum { WIDTH = 32, HEIGHT = 24, SIDE = 8, LEFT = 28, TOP = 4 };
static Display *display;
static XVisualInfo *visual;
static GLXContext context;

static Window open_window(Window parent, int left, int top, int width, int height, const char *title) {
    XSetWindowAttributes attributes = {.colormap = XCreateColormap(display, parent, visual->visual, AllocNone)};
    Window window = XCreateWindow(display, parent, left, top, width, height, 0, visual->depth, InputOutput,
                                  visual->visual, CWColormap | CWBorderPixel, &attributes);
    XStoreName(display, window, title);
    XMapWindow(display, window);
    glXMakeCurrent(display, window, context);
    return window;
}

static void clear(Window window, int red, int blue) {
    glXMakeCurrent(display, window, context);
    glClearColor(red / 255.0f, 0, blue / 255.0f, 1);
    glClear(GL_COLOR_BUFFER_BIT);
}

int main(int argc, char **argv) {
    if (argc < 3 || !(display = XOpenDisplay(NULL))) return 2;
    visual = glXChooseVisual(display, DefaultScreen(display), (int[]){GLX_RGBA, GLX_DOUBLEBUFFER, None});
    context = glXCreateContext(display, visual, NULL, True);
    Window root = DefaultRootWindow(display);
    Window first = open_window(root, 0, 0, WIDTH, HEIGHT, "main view");
    Window second = None;
    if (strcmp(argv[1], "flat"))
        second = open_window(strcmp(argv[1], "apart") ? first : root, LEFT, TOP, SIDE, SIDE, "palette");

    for (int frame = 1; frame <= atoi(argv[2]); frame++) {
        clear(first, 10 * frame, 0);
        if (!second) {
            glEnable(GL_SCISSOR_TEST);
            glScissor(LEFT, HEIGHT - TOP - SIDE, SIDE, SIDE);
            clear(first, 0, 10 * frame);
            glDisable(GL_SCISSOR_TEST);
        }
        glXSwapBuffers(display, first);
        if (second && (frame == 1 || strcmp(argv[1], "still"))) {
            clear(second, 0, 10 * frame);
            glXSwapBuffers(display, second);
        }
    }
    return 0;
}
