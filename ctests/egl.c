/* EGL: platforms, surfaces, contexts and fences. */
#define EGL_EGLEXT_PROTOTYPES
#include "harness.h"
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <X11/Xutil.h>

#define EGL_TEST(name) TEST_WITH(egl_##name, NO_CONTEXT)
#define EXPECT_EGL_FAILS(call, code) (EXPECT(!(call)), EXPECT_EQ(eglGetError(), code))

static EGLDisplay display;
static EGLConfig config;
static EGLContext context;

static void start(EGLDisplay chosen, EGLint surface_type) {
    EGLint major, minor, count = 0;
    EGLint wanted[] = {EGL_SURFACE_TYPE, surface_type, EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT, EGL_RED_SIZE, 8, EGL_NONE};
    EXPECT(eglInitialize(display = chosen, &major, &minor) && major == 1 && minor == 5);
    EXPECT(eglChooseConfig(display, wanted, &config, 1, &count) && count == 1);
    eglBindAPI(EGL_OPENGL_API);
    context = eglCreateContext(display, config, EGL_NO_CONTEXT, NULL);
}

static void start_surfaceless(void) {
    start(eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL), EGL_PBUFFER_BIT);
}

static void expect_drawing_to_work(void) {
    glClearColor(1, 0, 1, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    EXPECT_RECT(0, 0, 5, 3, 255, 0, 255, 255);
}

static EGLSurface bind_a_pbuffer(void) {
    EGLSurface surface = eglCreatePbufferSurface(display, config, (EGLint[]){EGL_WIDTH, 5, EGL_HEIGHT, 3, EGL_NONE});
    EXPECT(eglMakeCurrent(display, surface, surface, context));
    EXPECT_STATE(GL_VIEWPORT, 0, 0, 5, 3);
    return surface;
}

EGL_TEST(the_default_display_is_headless_without_a_server) {
    unsetenv("DISPLAY");
    start(eglGetDisplay(EGL_DEFAULT_DISPLAY), EGL_PBUFFER_BIT);
    bind_a_pbuffer();
    expect_drawing_to_work();
}

EGL_TEST(the_device_platform_draws) {
    EGLDeviceEXT device;
    EGLint count = 0;
    EXPECT(((PFNEGLQUERYDEVICESEXTPROC)eglGetProcAddress("eglQueryDevicesEXT"))(1, &device, &count) && count == 1);
    start(eglGetPlatformDisplay(EGL_PLATFORM_DEVICE_EXT, device, NULL), EGL_PBUFFER_BIT);
    bind_a_pbuffer();
    expect_drawing_to_work();
}

EGL_TEST(a_swap_reaches_the_server) {
    Display *x = XOpenDisplay(NULL);
    Window window = XCreateSimpleWindow(x, DefaultRootWindow(x), 0, 0, 5, 3, 0, 0, 0);
    XMapWindow(x, window);
    start(eglGetDisplay((EGLNativeDisplayType)x), EGL_WINDOW_BIT);
    EGLSurface surface = eglCreateWindowSurface(display, config, window, NULL);
    EXPECT_EGL_FAILS(eglCreateWindowSurface(display, config, window, NULL), EGL_BAD_ALLOC);
    EXPECT_EGL_FAILS(eglCreateWindowSurface(display, config, window + 999, NULL), EGL_BAD_NATIVE_WINDOW);
    eglMakeCurrent(display, surface, surface, context);
    expect_drawing_to_work();
    EXPECT(eglSwapBuffers(display, surface));
    Visual *visual = DefaultVisual(x, 0);
    EXPECT_EQ(XGetPixel(XGetImage(x, window, 4, 2, 1, 1, AllPlanes, ZPixmap), 0, 0), visual->red_mask | visual->blue_mask);
    XCloseDisplay(x);
    expect_drawing_to_work();
    EXPECT(eglSwapBuffers(display, surface));
}

EGL_TEST(a_surfaceless_context_draws_to_a_shared_renderbuffer) {
    start_surfaceless();
    EXPECT(eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, context));
    GLuint framebuffer, renderbuffer;
    glGenRenderbuffers(1, &renderbuffer);
    glBindRenderbuffer(GL_RENDERBUFFER, renderbuffer);
    glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, 5, 3);
    eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, eglCreateContext(display, EGL_NO_CONFIG_KHR, context, NULL));
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, renderbuffer);
    expect_drawing_to_work();
}

EGL_TEST(opengl_es_and_later_versions_fail_cleanly) {
    start_surfaceless();
    EGLint count = 1;
    EXPECT_EGL_FAILS(eglBindAPI(EGL_OPENGL_ES_API), EGL_BAD_PARAMETER);
    EXPECT(eglChooseConfig(display, (EGLint[]){EGL_RENDERABLE_TYPE, EGL_OPENGL_ES2_BIT, EGL_NONE}, NULL, 0, &count));
    EXPECT_EQ(count, 0);
    EXPECT_EGL_FAILS(eglCreateContext(display, config, NULL, (EGLint[]){EGL_CONTEXT_MAJOR_VERSION, 4, EGL_NONE}), EGL_BAD_MATCH);
}

EGL_TEST(the_default_renderable_type_finds_a_config_but_gives_no_es_context) {
    start_surfaceless();
    EGLint count = 0, wanted[] = {EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE, EGL_OPENGL_ES_BIT, EGL_NONE};
    EXPECT(eglChooseConfig(display, wanted, &config, 1, &count) && count == 1);
    EXPECT(eglCreateContext(display, config, NULL, NULL));
    eglReleaseThread();
    EXPECT_EGL_FAILS(eglCreateContext(display, config, NULL, NULL), EGL_BAD_MATCH);
}

EGL_TEST(a_fence_is_signalled_after_a_wait) {
    start_surfaceless();
    EXPECT_EGL_FAILS(eglCreateSync(display, EGL_SYNC_FENCE, NULL), EGL_BAD_MATCH);
    bind_a_pbuffer();
    EGLSync fence = eglCreateSync(display, EGL_SYNC_FENCE, NULL);
    EGLAttrib status = 0;
    EXPECT_EQ(eglClientWaitSync(display, fence, 0, EGL_FOREVER), EGL_CONDITION_SATISFIED);
    EXPECT(eglGetSyncAttrib(display, fence, EGL_SYNC_STATUS, &status) && status == EGL_SIGNALED);
    EXPECT(eglDestroySync(display, fence));
    EXPECT_EGL_FAILS(eglDestroySync(display, fence), EGL_BAD_PARAMETER);
}

EGL_TEST(what_is_current_outlives_termination) {
    start_surfaceless();
    EGLSurface surface = bind_a_pbuffer();
    EXPECT(eglTerminate(display));
    expect_drawing_to_work();
    EXPECT_EGL_FAILS(eglDestroySurface(display, surface), EGL_NOT_INITIALIZED);
    EXPECT(eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT));
    eglInitialize(display, NULL, NULL);
    EXPECT_EGL_FAILS(eglDestroyContext(display, context), EGL_BAD_CONTEXT);
    EXPECT_EGL_FAILS(eglInitialize(&display, NULL, NULL), EGL_BAD_DISPLAY);
}
