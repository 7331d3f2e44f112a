/* A small program for the launcher's tests. Usage: draw glx|glx-single|glx-index|egl|osmesa FRAMES [wait]
 * Frame N is SIZE by SIZE, with a red of 10 N above a green strip; in index mode the colormap makes it so. */
#include <EGL/egl.h>
#include <GL/glx.h>
#include <GL/osmesa.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { SIZE = 16, STRIP = 4, GREEN_INDEX = 255 };
static Display *display;
static Window window;

static void open_window(int *wanted) {
    if (!(display = XOpenDisplay(NULL))) exit(2);
    XVisualInfo *visual = glXChooseVisual(display, DefaultScreen(display), wanted);
    if (!visual) exit(3);
    Window root = DefaultRootWindow(display);
    int indexed = visual->class == PseudoColor;
    XSetWindowAttributes attributes = {.colormap = XCreateColormap(display, root, visual->visual, indexed)};
    for (int index = 0; indexed && index <= GREEN_INDEX; index++) {
        XColor color = {.pixel = index, .flags = DoRed | DoGreen | DoBlue};
        if (index == GREEN_INDEX) color.green = 0xffff;
        else color.red = 10 * 257 * index;
        XStoreColor(display, attributes.colormap, &color);
    }
    window = XCreateWindow(display, root, 0, 0, SIZE, SIZE, 0, visual->depth, InputOutput, visual->visual,
                           CWColormap | CWBorderPixel, &attributes);
    XMapWindow(display, window);
    glXMakeCurrent(display, window, glXCreateContext(display, visual, NULL, True));
}

static void open_pbuffer(void) {
    EGLDisplay egl = eglGetDisplay(EGL_DEFAULT_DISPLAY);
    EGLConfig config;
    EGLint count;
    eglInitialize(egl, NULL, NULL);
    eglBindAPI(EGL_OPENGL_API);
    eglChooseConfig(egl, (EGLint[]){EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_NONE}, &config, 1, &count);
    EGLSurface surface = eglCreatePbufferSurface(egl, config, (EGLint[]){EGL_WIDTH, SIZE, EGL_HEIGHT, SIZE, EGL_NONE});
    eglMakeCurrent(egl, surface, surface, eglCreateContext(egl, config, EGL_NO_CONTEXT, NULL));
}

static void clear(int height, float red, float green, int index) {
    glScissor(0, 0, SIZE, height);
    glClearColor(red, green, 0, 1);
    glClearIndex(index);
    glClear(GL_COLOR_BUFFER_BIT);
}

int main(int argc, char **argv) {
    static GLubyte memory[SIZE][SIZE][4];
    if (argc < 3) return 2;
    if (!strcmp(argv[1], "glx")) open_window((int[]){GLX_RGBA, GLX_DOUBLEBUFFER, None});
    if (!strcmp(argv[1], "glx-single")) open_window((int[]){GLX_RGBA, None});
    if (!strcmp(argv[1], "glx-index")) open_window((int[]){GLX_DOUBLEBUFFER, None});
    if (!strcmp(argv[1], "egl")) open_pbuffer();
    if (!strcmp(argv[1], "osmesa"))
        OSMesaMakeCurrent(OSMesaCreateContext(OSMESA_RGBA, NULL), memory, GL_UNSIGNED_BYTE, SIZE, SIZE);
    glEnable(GL_SCISSOR_TEST);
    for (int frame = 1, last = atoi(argv[2]); frame <= last; frame++) {
        clear(SIZE, 10 * frame / 255.0f, 0, frame);
        clear(STRIP, 0, 1, GREEN_INDEX);
        /* Off screen, the last frame is left for the library to flush at exit. */
        if (display) glXSwapBuffers(display, window);
        else if (frame < last) glFinish();
    }
    if (argc > 3) pause();
    return 0;
}
