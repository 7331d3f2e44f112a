/* EGL: platforms, surfaces, contexts and fences. */
#define EGL_EGLEXT_PROTOTYPES
#include "harness.h"
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <X11/Xutil.h>
#include <pthread.h>
#include <sys/mman.h>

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

EGL_TEST(the_core_profile_is_the_default_from_version_3_1) {
    start_surfaceless();
    for (int minor = 0; minor <= 2; minor++) {
        EGLint version[] = {EGL_CONTEXT_MAJOR_VERSION, 3, EGL_CONTEXT_MINOR_VERSION, minor, EGL_NONE};
        EXPECT(eglMakeCurrent(display, NULL, NULL, eglCreateContext(display, config, NULL, version)));
        EXPECT_STATE(GL_CONTEXT_PROFILE_MASK, minor > 0 ? GL_CONTEXT_CORE_PROFILE_BIT : GL_CONTEXT_COMPATIBILITY_PROFILE_BIT);
    }
}

EGL_TEST(opengl_es_2_and_3_are_one_context) {
    start_surfaceless();
    EXPECT(eglBindAPI(EGL_OPENGL_ES_API));
    for (EGLint major = 2; major <= 3; major++) {
        context = eglCreateContext(display, config, NULL, (EGLint[]){EGL_CONTEXT_MAJOR_VERSION, major, EGL_NONE});
        bind_a_pbuffer();
        EXPECT_STATE(GL_MAJOR_VERSION, 3);
        EGLint api = 0;
        EXPECT(eglQueryContext(display, context, EGL_CONTEXT_CLIENT_TYPE, &api) && api == EGL_OPENGL_ES_API);
        expect_drawing_to_work();
    }
}

EGL_TEST(opengl_es_1_and_later_versions_fail_cleanly) {
    start_surfaceless();
    EXPECT_EGL_FAILS(eglCreateContext(display, config, NULL, (EGLint[]){EGL_CONTEXT_MAJOR_VERSION, 5, EGL_NONE}), EGL_BAD_MATCH);
    eglBindAPI(EGL_OPENGL_ES_API);
    EXPECT_EGL_FAILS(eglCreateContext(display, config, NULL, NULL), EGL_BAD_MATCH);
    EGLint later[] = {EGL_CONTEXT_MAJOR_VERSION, 3, EGL_CONTEXT_MINOR_VERSION, 3, EGL_NONE};
    EXPECT_EGL_FAILS(eglCreateContext(display, config, NULL, later), EGL_BAD_MATCH);
}

EGL_TEST(a_cap_below_3_3_hides_opengl_es) {
    setenv("TESSERA_GL_VERSION", "2.1", 1);
    EXPECT_EQ(eglQueryAPI(), EGL_NONE);
    start_surfaceless();
    EGLint count = 1;
    EXPECT_EGL_FAILS(eglBindAPI(EGL_OPENGL_ES_API), EGL_BAD_PARAMETER);
    EXPECT(eglChooseConfig(display, (EGLint[]){EGL_RENDERABLE_TYPE, EGL_OPENGL_ES2_BIT, EGL_NONE}, NULL, 0, &count));
    EXPECT_EQ(count, 0);
    EXPECT(!strstr(eglQueryString(display, EGL_EXTENSIONS), "image"));
}

EGL_TEST(a_robust_context_reports_what_it_was_asked_for) {
    start_surfaceless();
    EGLint robust[] = {EGL_CONTEXT_OPENGL_ROBUST_ACCESS, 1, EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY,
                       EGL_LOSE_CONTEXT_ON_RESET, EGL_NONE};
    EXPECT_EGL_FAILS(eglCreateContext(display, config, context, robust), EGL_BAD_MATCH);
    context = eglCreateContext(display, config, NULL, robust);
    bind_a_pbuffer();
    EXPECT_STATE(GL_CONTEXT_FLAGS, GL_CONTEXT_FLAG_ROBUST_ACCESS_BIT_ARB);
    EXPECT_STATE(GL_RESET_NOTIFICATION_STRATEGY_ARB, GL_LOSE_CONTEXT_ON_RESET_ARB);
}

EGL_TEST(the_default_renderable_type_finds_a_config_but_gives_no_es_1_context) {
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

static EGLSurface new_pbuffer(EGLint name, EGLint value) {
    return eglCreatePbufferSurface(display, config, (EGLint[]){EGL_WIDTH, 5, EGL_HEIGHT, 3, name, value, EGL_NONE});
}

static EGLint surface_attribute(EGLSurface surface, EGLint name) {
    EGLint value = -77;
    EXPECT(eglQuerySurface(display, surface, name, &value));
    return value;
}

EGL_TEST(a_pbuffer_has_a_back_buffer) {
    start_surfaceless();
    bind_a_pbuffer();
    const GLenum names[] = {GL_BACK, GL_BACK_LEFT, GL_FRONT_AND_BACK, GL_FRONT};
    for (int i = 0; i < 4; i++) {
        glDrawBuffer(names[i]);
        glReadBuffer(names[i] == GL_FRONT ? GL_FRONT : GL_BACK);
        glClearColor(i / 255.0f, 1, 0, 1);
        glClear(GL_COLOR_BUFFER_BIT);
        pixel_tolerance = 0;
        EXPECT_PIXEL(0, 0, i, 255, 0, 255);
    }
}

static void *try_to_bind(void *surface) {
    eglBindAPI(EGL_OPENGL_API);
    eglMakeCurrent(display, surface, surface, eglCreateContext(display, config, NULL, NULL));
    return (void *)(intptr_t)eglGetError();
}

static EGLint error_of_binding_on_another_thread(EGLSurface surface) {
    pthread_t thread;
    void *error;
    pthread_create(&thread, NULL, try_to_bind, surface);
    pthread_join(thread, &error);
    return (EGLint)(intptr_t)error;
}

EGL_TEST(a_surface_is_bound_to_one_thread_at_a_time) {
    start_surfaceless();
    EGLSurface draw = new_pbuffer(EGL_NONE, 0), read = new_pbuffer(EGL_NONE, 0);
    EXPECT(eglMakeCurrent(display, draw, read, context));
    EXPECT_EQ(error_of_binding_on_another_thread(draw), EGL_BAD_ACCESS);
    EXPECT_EQ(error_of_binding_on_another_thread(read), EGL_BAD_ACCESS);
    EXPECT(eglMakeCurrent(display, draw, draw, eglCreateContext(display, config, NULL, NULL)));
    EXPECT_EQ(error_of_binding_on_another_thread(draw), EGL_BAD_ACCESS);
    EXPECT_EQ(error_of_binding_on_another_thread(read), EGL_SUCCESS);
}

EGL_TEST(a_context_takes_only_surfaces_with_its_own_buffers) {
    start_surfaceless();
    EGLint count;
    eglChooseConfig(display, (EGLint[]){EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_STENCIL_SIZE, 8, EGL_NONE}, &config, 1, &count);
    EGLSurface surface = new_pbuffer(EGL_NONE, 0);
    EXPECT_EGL_FAILS(eglMakeCurrent(display, surface, surface, context), EGL_BAD_MATCH);
    EXPECT(eglMakeCurrent(display, surface, surface, eglCreateContext(display, EGL_NO_CONFIG_KHR, NULL, NULL)));
}

EGL_TEST(values_out_of_range_are_bad_attributes) {
    start_surfaceless();
    const EGLint for_configs[][3] = {
        {EGL_DEPTH_SIZE, -2, EGL_NONE},       {EGL_LEVEL, EGL_DONT_CARE, EGL_NONE}, {EGL_TRANSPARENT_TYPE, 1, EGL_NONE},
        {EGL_NATIVE_RENDERABLE, 2, EGL_NONE}, {EGL_CONFIG_CAVEAT, 0, EGL_NONE},     {EGL_RENDERABLE_TYPE, 1 << 20, EGL_NONE},
    };
    for (int i = 0; i < 6; i++) EXPECT_EGL_FAILS(eglChooseConfig(display, for_configs[i], NULL, 0, &(EGLint){0}), EGL_BAD_ATTRIBUTE);
    EXPECT_EGL_FAILS(new_pbuffer(EGL_GL_COLORSPACE, 1), EGL_BAD_ATTRIBUTE);
    EXPECT_EGL_FAILS(new_pbuffer(EGL_TEXTURE_FORMAT, 1), EGL_BAD_ATTRIBUTE);
    EXPECT_EGL_FAILS(new_pbuffer(EGL_RENDER_BUFFER, EGL_BACK_BUFFER), EGL_BAD_ATTRIBUTE);
    EXPECT_EGL_FAILS(new_pbuffer(EGL_TEXTURE_TARGET, EGL_TEXTURE_2D), EGL_BAD_MATCH);
    EGLSurface surface = new_pbuffer(EGL_NONE, 0);
    EXPECT_EGL_FAILS(eglSurfaceAttrib(display, surface, EGL_MULTISAMPLE_RESOLVE, 1), EGL_BAD_PARAMETER);
    EXPECT_EGL_FAILS(eglSurfaceAttrib(display, surface, EGL_MULTISAMPLE_RESOLVE, EGL_MULTISAMPLE_RESOLVE_BOX), EGL_BAD_MATCH);
    EXPECT_EGL_FAILS(eglBindTexImage(display, surface, EGL_BACK_BUFFER), EGL_BAD_MATCH);
}

EGL_TEST(the_visual_type_counts_only_for_windows) {
    start(eglGetDisplay(EGL_DEFAULT_DISPLAY), EGL_WINDOW_BIT);
    EGLint count = 0, wanted[] = {EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_NATIVE_VISUAL_TYPE, StaticGray, EGL_NONE};
    EXPECT(eglChooseConfig(display, wanted, NULL, 0, &count) && count > 0);
    wanted[1] = EGL_WINDOW_BIT;
    EXPECT(eglChooseConfig(display, wanted, NULL, 0, &count) && count == 0);
}

EGL_TEST(only_a_pbuffer_answers_for_the_attributes_of_pbuffers) {
    Display *x = XOpenDisplay(NULL);
    Window window = XCreateSimpleWindow(x, DefaultRootWindow(x), 0, 0, 5, 3, 0, 0, 0);
    start(eglGetDisplay((EGLNativeDisplayType)x), EGL_WINDOW_BIT);
    EXPECT_EGL_FAILS(eglCreatePixmapSurface(display, config, window, NULL), EGL_BAD_NATIVE_PIXMAP);
    EGLSurface on_screen = eglCreateWindowSurface(display, config, window, NULL);
    EGLSurface pbuffer = new_pbuffer(EGL_GL_COLORSPACE, EGL_GL_COLORSPACE_SRGB);
    const EGLint names[] = {EGL_LARGEST_PBUFFER, EGL_TEXTURE_FORMAT, EGL_TEXTURE_TARGET, EGL_MIPMAP_TEXTURE, EGL_MIPMAP_LEVEL};
    for (int i = 0; i < 5; i++) {
        EXPECT_EQ(surface_attribute(on_screen, names[i]), -77);
        EXPECT_EQ(surface_attribute(pbuffer, names[i]), i == 1 || i == 2 ? EGL_NO_TEXTURE : 0);
    }
    EXPECT_EQ(surface_attribute(pbuffer, EGL_GL_COLORSPACE), EGL_GL_COLORSPACE_SRGB);
}

#ifndef SYSTEM_GL
EGL_TEST(a_native_display_that_is_not_xlibs_is_refused) {
    void *another_kind[8] = {&display, &config};
    EXPECT(!eglGetDisplay((EGLNativeDisplayType)another_kind));
    EXPECT(!eglGetDisplay((EGLNativeDisplayType)3));
    EXPECT_EGL_FAILS(eglGetPlatformDisplay(EGL_PLATFORM_X11_KHR, another_kind, NULL), EGL_BAD_PARAMETER);
}
#endif

EGL_TEST(a_surface_encodes_srgb_only_in_that_colour_space) {
    start_surfaceless();
    const EGLint spaces[] = {EGL_GL_COLORSPACE_LINEAR, EGL_GL_COLORSPACE_SRGB};
    for (int i = 0; i < 2; i++) {
        EGLint wanted[] = {EGL_WIDTH, 1, EGL_HEIGHT, 1, EGL_GL_COLORSPACE, spaces[i], EGL_NONE};
        EGLSurface surface = eglCreatePbufferSurface(display, config, wanted);
        EXPECT(eglMakeCurrent(display, surface, surface, context));
        glEnable(GL_FRAMEBUFFER_SRGB);
        glClearColor(0.5f, 0, 1, 1);
        glClear(GL_COLOR_BUFFER_BIT);
        EXPECT_PIXEL(0, 0, i ? 188 : 128, 0, 255, 255);
    }
}

EGL_TEST(thirty_two_bits_of_depth_go_only_to_those_who_ask) {
    start_surfaceless();
    const EGLint asked[] = {1, 24, 32}, given[] = {24, 24, 32};
    for (int i = 0; i < 3; i++) {
        EGLint wanted[] = {EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT, EGL_DEPTH_SIZE, asked[i], EGL_NONE};
        EXPECT(eglChooseConfig(display, wanted, &config, 1, &(EGLint){0}));
        context = eglCreateContext(display, config, EGL_NO_CONTEXT, NULL);
        bind_a_pbuffer();
        EXPECT_STATE(GL_DEPTH_BITS, given[i]);
    }
}

EGL_TEST(a_list_is_not_read_past_an_impossible_name) {
    start_surfaceless();
    char *pages = mmap(NULL, 2 * 4096, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    mprotect(pages + 4096, 4096, PROT_NONE);
    EGLint *last_word = (EGLint *)(pages + 4096) - 1;
    *last_word = -1;
    EXPECT_EGL_FAILS(eglCreateContext(display, config, NULL, last_word), EGL_BAD_ATTRIBUTE);
}
