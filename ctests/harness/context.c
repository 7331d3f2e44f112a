/* Contexts for the cases: each on a window, or on a pbuffer if its config has no visual. */
#include "harness.h"
#include <GL/glx.h>

struct TestContext {
    GLXContext context;
    GLXDrawable surface;
};

enum { MAX_CONTEXTS = 256 };
static Display *display;
static TestContext contexts[MAX_CONTEXTS];
static _Atomic int context_count;

static void require(bool holds, const char *otherwise) {
    if (holds) return;
    FAIL("%s", otherwise);
    exit(1);
}

static GLXFBConfig choose_config(int flags) {
    bool index = flags & COLOR_INDEX, alpha = !index && !(flags & NO_ALPHA), depth = !(flags & NO_DEPTH_STENCIL);
    int wanted[] = {GLX_DRAWABLE_TYPE,  GLX_PBUFFER_BIT,
                    GLX_RENDER_TYPE,    index ? GLX_COLOR_INDEX_BIT : GLX_RGBA_BIT,
                    GLX_DOUBLEBUFFER,   (flags & DOUBLE_BUFFER) != 0,
                    GLX_ACCUM_RED_SIZE, (flags & ACCUM_BUFFER) != 0,
                    GLX_AUX_BUFFERS,    (flags & AUX_BUFFERS) != 0,
                    GLX_SAMPLES,        flags & MULTISAMPLE ? 4 : 0,
                    GLX_DEPTH_SIZE,     depth ? 24 : 0,
                    GLX_STENCIL_SIZE,   depth ? 8 : 0,
                    None};
    int count = 0;
    GLXFBConfig *configs = glXChooseFBConfig(display, DefaultScreen(display), wanted, &count), chosen = NULL;
    for (int i = 0; i < count && !chosen; i++) {
        int red_bits, alpha_bits, depth_bits;
        glXGetFBConfigAttrib(display, configs[i], GLX_DEPTH_SIZE, &depth_bits);
        glXGetFBConfigAttrib(display, configs[i], GLX_RED_SIZE, &red_bits);
        glXGetFBConfigAttrib(display, configs[i], GLX_ALPHA_SIZE, &alpha_bits);
        if (red_bits == (index ? 0 : 8) && alpha_bits == (alpha ? 8 : 0) && (depth_bits > 0) == depth)
            chosen = configs[i];
    }
    require(chosen, "no config has the buffers that this case asks for");
    XFree(configs);
    return chosen;
}

static GLXContext new_modern_context(GLXFBConfig config, GLXContext shared, bool is_es) {
    int profile = is_es ? GLX_CONTEXT_ES_PROFILE_BIT_EXT : GLX_CONTEXT_CORE_PROFILE_BIT_ARB;
    int version[] = {GLX_CONTEXT_MAJOR_VERSION_ARB, 3, GLX_CONTEXT_MINOR_VERSION_ARB, is_es ? 0 : 3,
                     GLX_CONTEXT_PROFILE_MASK_ARB,  profile, None};
    void (*create)(void) = glXGetProcAddress((const GLubyte *)"glXCreateContextAttribsARB");
    return ((PFNGLXCREATECONTEXTATTRIBSARBPROC)create)(display, config, shared, True, version);
}

static GLXDrawable new_surface(GLXFBConfig config, int number) {
    XVisualInfo *visual = glXGetVisualFromFBConfig(display, config);
    if (!visual) return glXCreatePbuffer(display, config, (int[]){GLX_PBUFFER_WIDTH, SIZE, GLX_PBUFFER_HEIGHT, SIZE, None});
    Window root = DefaultRootWindow(display);
    XSetWindowAttributes attributes = {.colormap = XCreateColormap(display, root, visual->visual, AllocNone)};
    Window window = XCreateWindow(display, root, number % 8 * SIZE, number / 8 % 6 * SIZE, SIZE, SIZE, 0, visual->depth,
                                  InputOutput, visual->visual, CWColormap | CWBorderPixel, &attributes);
    XMapWindow(display, window);
    XFree(visual);
    return glXCreateWindow(display, config, window, NULL);
}

TestContext *new_context(int flags, TestContext *share_with) {
    if (!display) display = XOpenDisplay(NULL);
    require(display, "cannot open the X display");
    int number = context_count++;
    require(number < MAX_CONTEXTS, "too many contexts");
    GLXFBConfig config = choose_config(flags);
    int type = flags & COLOR_INDEX ? GLX_COLOR_INDEX_TYPE : GLX_RGBA_TYPE;
    GLXContext shared = share_with ? share_with->context : NULL;
    contexts[number].context = flags & (CORE_PROFILE | ES_PROFILE) ? new_modern_context(config, shared, flags & ES_PROFILE)
                                                                   : glXCreateNewContext(display, config, type, shared, True);
    contexts[number].surface = new_surface(config, number);
    return &contexts[number];
}

void make_current(TestContext *context) {
    TestContext wanted = context ? *context : (TestContext){NULL, None};
    require(glXMakeContextCurrent(display, wanted.surface, wanted.surface, wanted.context), "cannot bind the context");
}

void swap_buffers(TestContext *context) { glXSwapBuffers(display, context->surface); }

void use_pixel_coordinates(void) {
    glMatrixMode(GL_PROJECTION);
    glLoadIdentity();
    glOrtho(0, SIZE, 0, SIZE, 1, -1);
    glMatrixMode(GL_MODELVIEW);
    glLoadIdentity();
}
