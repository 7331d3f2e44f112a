/* GLX: windows, pixmaps, pbuffers, errors, and the life of contexts. */
#define GLX_GLXEXT_PROTOTYPES
#include "harness.h"
#include <GL/glx.h>
#include <pthread.h>
#include <sys/wait.h>
#include <unistd.h>

#define GLX_TEST(name) TEST_WITH(glx_##name, NO_CONTEXT)
enum { RED = 0xff0000, GREEN = 0xff00, BLUE = 0xff, BLACK = 0 };
enum { BAD_CONTEXT = 0, BAD_DRAWABLE = 2, BAD_FBCONFIG = 9, BAD_PBUFFER = 10 };

static Display *display;
static XVisualInfo *visual;
static Window window;
static GLXContext context;
static int x_error, first_glx_error;

static int note_error(Display *from, XErrorEvent *event) {
    (void)from;
    return x_error = event->error_code;
}

static int take_x_error(void) {
    XSync(display, False);
    int code = x_error;
    x_error = 0;
    return code;
}

static void open_window(bool double_buffered) {
    display = XOpenDisplay(NULL);
    XSetErrorHandler(note_error);
    glXQueryExtension(display, &first_glx_error, &(int){0});
    visual = glXChooseVisual(display, 0, (int[]){GLX_RGBA, double_buffered ? GLX_DOUBLEBUFFER : None, None});
    Window root = DefaultRootWindow(display);
    XSetWindowAttributes attributes = {.colormap = XCreateColormap(display, root, visual->visual, AllocNone)};
    window = XCreateWindow(display, root, 0, 0, 33, 20, 0, visual->depth, InputOutput, visual->visual,
                           CWColormap | CWBorderPixel, &attributes);
    XMapWindow(display, window);
    context = glXCreateContext(display, visual, NULL, True);
    EXPECT(glXMakeCurrent(display, window, context));
}

static GLXFBConfig pbuffer_config(void) {
    return *glXChooseFBConfig(display, 0, (int[]){GLX_DRAWABLE_TYPE, GLX_PBUFFER_BIT, GLX_DOUBLEBUFFER, 0, None}, &(int){0});
}

static GLXPbuffer new_pbuffer(int width, int height) {
    return glXCreatePbuffer(display, pbuffer_config(), (int[]){GLX_PBUFFER_WIDTH, width, GLX_PBUFFER_HEIGHT, height, None});
}

static void fill(int rows, int color) {
    glEnable(GL_SCISSOR_TEST);
    glScissor(0, 0, 4096, rows);
    glClearColor(color == RED, color == GREEN, color == BLUE, 1);
    glClear(GL_COLOR_BUFFER_BIT);
}

/* What the server holds, counted from the top left, at any depth. */
static int shown(Drawable drawable, int x, int y) {
    XImage *image = XGetImage(display, drawable, x, y, 1, 1, AllPlanes, ZPixmap);
    unsigned long pixel = XGetPixel(image, 0, 0);
    XDestroyImage(image);
    return pixel == visual->red_mask ? RED : pixel == visual->green_mask ? GREEN : pixel == visual->blue_mask ? BLUE : -!!pixel;
}

GLX_TEST(a_swap_reaches_the_server_upright) {
    open_window(true);
    EXPECT_STATE(GL_VIEWPORT, 0, 0, 33, 20);
    for (int frame = 0; frame < 3; frame++) {
        fill(20, frame % 2 ? BLUE : RED);
        fill(5, GREEN);
        glXSwapBuffers(display, window);
        fill(20, BLACK);
        glFlush();
        EXPECT_EQ(shown(window, 32, 14), frame % 2 ? BLUE : RED);
        EXPECT_EQ(shown(window, 0, 15), GREEN);
    }
}

GLX_TEST(a_flush_of_a_single_buffer_reaches_the_server) {
    open_window(false);
    EXPECT_STATE(GL_DOUBLEBUFFER, 0);
    fill(20, BLUE);
    glFlush();
    EXPECT_EQ(shown(window, 3, 3), BLUE);
}

GLX_TEST(a_resized_window_is_followed_at_the_next_viewport) {
    open_window(true);
    glXSwapBuffers(display, window);
    XResizeWindow(display, window, 700, 500);
    glViewport(0, 0, 700, 500);
    fill(500, RED);
    fill(1, GREEN);
    glXSwapBuffers(display, window);
    EXPECT_EQ(shown(window, 699, 0), RED);
    EXPECT_EQ(shown(window, 699, 499), GREEN);
}

GLX_TEST(drawing_to_a_pixmap_reaches_the_server_and_mixes_with_x) {
    open_window(false);
    Pixmap pixmap = XCreatePixmap(display, window, 9, 8, visual->depth);
    GC pen = XCreateGC(display, pixmap, GCForeground, &(XGCValues){.foreground = visual->blue_mask});
    glXMakeCurrent(display, glXCreateGLXPixmap(display, visual, pixmap), context);
    fill(8, RED);
    glXWaitGL();
    XFillRectangle(display, pixmap, pen, 0, 0, 9, 2);
    glXWaitX();
    fill(2, GREEN);
    glXWaitGL();
    EXPECT_EQ(shown(pixmap, 8, 1), BLUE);
    EXPECT_EQ(shown(pixmap, 8, 2), RED);
    EXPECT_EQ(shown(pixmap, 8, 7), GREEN);
}

GLX_TEST(the_read_drawable_may_differ_from_the_draw_drawable) {
    open_window(false);
    fill(20, RED);
    GLXPbuffer pbuffer = new_pbuffer(4, 4);
    glXMakeContextCurrent(display, pbuffer, window, context);
    fill(4, GREEN);
    EXPECT_PIXEL(1, 1, 255, 0, 0, 255);
    EXPECT_EQ(glXGetCurrentReadDrawable(), window);
    glXMakeCurrent(display, pbuffer, context);
    EXPECT_PIXEL(1, 1, 0, 255, 0, 255);
}

GLX_TEST(a_font_becomes_bitmaps_like_the_servers_own_text) {
    open_window(false);
    XFontStruct *font = XLoadQueryFont(display, "fixed");
    glXUseXFont(font->fid, 0, 128, 1000);
    XGCValues values = {.foreground = visual->red_mask, .font = font->fid};
    Pixmap expected = XCreatePixmap(display, window, 33, 20, visual->depth);
    XFillRectangle(display, expected, XCreateGC(display, expected, 0, NULL), 0, 0, 33, 20);
    XDrawString(display, expected, XCreateGC(display, expected, GCForeground | GCFont, &values), 2, 14, "F g", 3);
    fill(20, BLACK);
    glDisable(GL_SCISSOR_TEST);
    glColor3f(1, 0, 0);
    glWindowPos2i(2, 6);
    glListBase(1000);
    glCallLists(3, GL_UNSIGNED_BYTE, "F g");
    glFinish();
    for (int at = 0; at < 33 * 20; at++) EXPECT_EQ(shown(window, at % 33, at / 33), shown(expected, at % 33, at / 33));
}

GLX_TEST(copying_a_context_takes_the_masked_groups) {
    open_window(false);
    glLineWidth(3);
    glPointSize(5);
    GLXContext copy = glXCreateContext(display, visual, NULL, True);
    glXCopyContext(display, context, copy, GL_LINE_BIT);
    glXMakeCurrent(display, window, copy);
    EXPECT_STATE(GL_LINE_WIDTH, 3);
    EXPECT_STATE(GL_POINT_SIZE, 1);
    glXCopyContext(display, context, copy, GL_LINE_BIT);
    EXPECT_EQ(take_x_error(), BadAccess);
}

#ifndef SYSTEM_GL
GLX_TEST(copying_a_context_shares_no_texture_that_was_not_shared) {
    open_window(false);
    GLint found;
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP);
    glBindTexture(GL_TEXTURE_1D, 7);
    for (int is_shared = 0; is_shared < 2; is_shared++) {
        GLXContext copy = glXCreateContext(display, visual, is_shared ? context : NULL, True);
        glXCopyContext(display, context, copy, GL_TEXTURE_BIT);
        glXMakeCurrent(display, window, copy);
        EXPECT_STATE(GL_TEXTURE_BINDING_1D, is_shared ? 7 : 0);
        glGetTexParameteriv(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, &found);
        EXPECT_EQ(found, GL_CLAMP);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_REPEAT);
        glXMakeCurrent(display, window, context);
        glGetTexParameteriv(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, &found);
        EXPECT_EQ(found, GL_CLAMP);
    }
}

GLX_TEST(a_window_is_no_pixmap) {
    open_window(false);
    EXPECT(!glXCreateGLXPixmap(display, visual, window));
    EXPECT_EQ(take_x_error(), BadPixmap);
}
#endif

GLX_TEST(colour_sizes_are_those_of_the_visual) {
    open_window(true);
    const unsigned long masks[] = {visual->red_mask, visual->green_mask, visual->blue_mask};
    for (int channel = 0; channel < 3; channel++) {
        int size = 0;
        glXGetConfig(display, visual, GLX_RED_SIZE + channel, &size);
        EXPECT_EQ(size, __builtin_popcountl(masks[channel]));
    }
    EXPECT(glXChooseVisual(display, 0, (int[]){GLX_RGBA, GLX_RED_SIZE, __builtin_popcountl(masks[0]), None}));
    EXPECT(glXChooseVisual(display, 0, (int[]){GLX_RGBA, GLX_RED_SIZE, 8, None}));
}

static _Atomic bool stop_raising;

static void *raise_errors(void *unused) {
    Display *own = XOpenDisplay(NULL);
    for (int round = 0; round < 5000; round++) glXDestroyPbuffer(own, 1);
    stop_raising = true;
    return unused;
}

GLX_TEST(raising_an_error_never_replaces_the_programs_handler) {
    XInitThreads();
    XSetErrorHandler(note_error);
    pthread_t thread;
    pthread_create(&thread, NULL, raise_errors, NULL);
    bool was_replaced = false;
    while (!stop_raising) was_replaced |= XSetErrorHandler(note_error) != note_error;
    pthread_join(thread, NULL);
    EXPECT(x_error && !was_replaced);
}

GLX_TEST(bad_requests_raise_x_errors_and_change_nothing) {
    open_window(true);
    EXPECT(!glXCreateContextAttribsARB(display, pbuffer_config(), NULL, True, (int[]){GLX_CONTEXT_MAJOR_VERSION_ARB, 4, GLX_CONTEXT_MINOR_VERSION_ARB, 6, None}));
    EXPECT_EQ(take_x_error(), first_glx_error + BAD_FBCONFIG);
    EXPECT(!glXMakeCurrent(display, window + 999, context));
    EXPECT_EQ(take_x_error(), first_glx_error + BAD_DRAWABLE);
    EXPECT(!glXMakeCurrent(display, window, (GLXContext)&window));
    EXPECT_EQ(take_x_error(), first_glx_error + BAD_CONTEXT);
    glXDestroyPbuffer(display, window);
    EXPECT_EQ(take_x_error(), first_glx_error + BAD_PBUFFER);
    EXPECT(!new_pbuffer(1 << 30, 1));
    EXPECT_EQ(take_x_error(), BadAlloc);
    EXPECT(glXGetCurrentContext() == context);
}

GLX_TEST(swap_intervals_are_kept_for_each_drawable) {
    open_window(true);
    unsigned interval = 9;
    EXPECT_EQ(glXSwapIntervalSGI(0), GLX_BAD_VALUE);
    EXPECT_EQ(glXSwapIntervalSGI(2), 0);
    EXPECT_EQ(glXGetSwapIntervalMESA(), 2);
    glXSwapIntervalEXT(display, window, 0);
    glXQueryDrawable(display, window, GLX_SWAP_INTERVAL_EXT, &interval);
    EXPECT_EQ(interval, 0);
}

GLX_TEST(only_implemented_functions_have_an_address) {
    EXPECT(glXGetProcAddress((const GLubyte *)"glXSwapIntervalEXT"));
    EXPECT(glXGetProcAddress((const GLubyte *)"glBindTextureEXT"));
    EXPECT(!glXGetProcAddress((const GLubyte *)"glXBindHyperpipeSGIX"));
    EXPECT(!glXGetProcAddress((const GLubyte *)"glSpecializeShader"));
}

GLX_TEST(a_destroyed_window_and_a_closed_display_do_no_harm) {
    open_window(true);
    fill(20, RED);
    XDestroyWindow(display, window);
    glXSwapBuffers(display, window);
    fill(20, GREEN);
    EXPECT_PIXEL(0, 0, 0, 255, 0, 255);
    EXPECT_EQ(take_x_error(), 0);
    fill(20, BLUE);
    XCloseDisplay(display);
    fill(20, RED);
    EXPECT(!glXGetCurrentContext());
}

static void *draw_and_end_while_current(void *unused) {
    if (glXMakeCurrent(display, window, context)) fill(20, BLUE);
    return unused;
}

static void *destroy_the_context(void *unused) {
    glXDestroyContext(display, context);
    return unused;
}

static void on_another_thread(void *(*body)(void *)) {
    pthread_t thread;
    pthread_create(&thread, NULL, body, NULL);
    pthread_join(thread, NULL);
}

GLX_TEST(a_context_belongs_to_one_thread_until_that_ends) {
    open_window(false);
    on_another_thread(draw_and_end_while_current);
    EXPECT_EQ(take_x_error(), BadAccess);
    glXMakeCurrent(display, None, NULL);
    on_another_thread(draw_and_end_while_current);
    EXPECT(glXMakeCurrent(display, window, context));
    EXPECT_PIXEL(0, 0, 0, 0, 255, 255);
}

GLX_TEST(a_context_destroyed_by_another_thread_lasts_while_current) {
    open_window(false);
    on_another_thread(destroy_the_context);
    fill(20, GREEN);
    EXPECT_PIXEL(0, 0, 0, 255, 0, 255);
    glXMakeCurrent(display, None, NULL);
    EXPECT(!glXMakeCurrent(display, window, context));
}

GLX_TEST(both_sides_of_a_fork_go_on_drawing) {
    open_window(false);
    glXMakeCurrent(display, new_pbuffer(512, 512), context);
    fill(512, RED);
    glFinish();
    pid_t child = fork();
    GLubyte pixel[4];
    fill(512, child ? GREEN : BLUE);
    glReadPixels(500, 500, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
    fill(512, RED);
    if (!child) exit(pixel[2] != 255);
    int status;
    waitpid(child, &status, 0);
    EXPECT_EQ(status, 0);
    EXPECT_EQ(pixel[1], 255);
}

static int shared_mappings(void) {
    FILE *maps = fopen("/proc/self/maps", "r");
    int count = 0;
    for (char line[512]; fgets(line, sizeof line, maps);) count += strstr(line, "memfd:tessera") != NULL;
    fclose(maps);
    return count;
}

GLX_TEST(windows_that_come_and_go_leave_no_shared_memory) {
    open_window(true);
    for (int round = 0; round < 100; round++) {
        Window child = XCreateSimpleWindow(display, window, 0, 0, 8, 8, 0, 0, 0);
        glXMakeCurrent(display, child, context);
        fill(8, RED);
        glXSwapBuffers(display, child);
        XDestroyWindow(display, child);
    }
    EXPECT(shared_mappings() <= 4);
    XCloseDisplay(display);
    EXPECT_EQ(shared_mappings(), 0);
}

static int attribute_of_choice(const int *wanted, int name) {
    int value = -1;
    GLXFBConfig *configs = glXChooseFBConfig(display, 0, wanted, &(int){0});
    if (configs) glXGetFBConfigAttrib(display, *configs, name, &value);
    return value;
}

GLX_TEST(srgb_and_32_bits_of_depth_go_only_to_those_who_ask) {
    open_window(true);
    EXPECT_EQ(attribute_of_choice((int[]){GLX_DEPTH_SIZE, 1, None}, GLX_DEPTH_SIZE), 24);
    EXPECT_EQ(attribute_of_choice((int[]){GLX_DEPTH_SIZE, 32, GLX_STENCIL_SIZE, 8, None}, GLX_DEPTH_SIZE), 32);
    EXPECT_EQ(attribute_of_choice((int[]){None}, GLX_FRAMEBUFFER_SRGB_CAPABLE_ARB), False);
    EXPECT_EQ(attribute_of_choice((int[]){GLX_FRAMEBUFFER_SRGB_CAPABLE_ARB, True, None}, GLX_FRAMEBUFFER_SRGB_CAPABLE_ARB), True);
}

GLX_TEST(any_window_encodes_srgb_when_that_is_enabled) {
    open_window(true);
    glEnable(GL_FRAMEBUFFER_SRGB);
    glClearColor(0.5f, 0, 1, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    GLubyte pixel[4];
    glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
    EXPECT_NEAR(pixel[0], 188, 1);
}

TEST(glx_describes_the_renderer_as_its_context_does) {
    PFNGLXQUERYCURRENTRENDERERINTEGERMESAPROC integers = (void *)glXGetProcAddress((const GLubyte *)"glXQueryCurrentRendererIntegerMESA");
    PFNGLXQUERYCURRENTRENDERERSTRINGMESAPROC text = (void *)glXGetProcAddress((const GLubyte *)"glXQueryCurrentRendererStringMESA");
    unsigned version[2], is_accelerated = 1;
    EXPECT(integers(GLX_RENDERER_OPENGL_COMPATIBILITY_PROFILE_VERSION_MESA, version));
    EXPECT_STATE(GL_MAJOR_VERSION, version[0]);
    EXPECT_STATE(GL_MINOR_VERSION, version[1]);
    EXPECT(integers(GLX_RENDERER_ACCELERATED_MESA, &is_accelerated) && !is_accelerated);
    EXPECT(!strcmp(text(GLX_RENDERER_DEVICE_ID_MESA), (const char *)glGetString(GL_RENDERER)));
    EXPECT(!integers(0, version));
}

TEST(glx_makes_a_context_current_without_a_drawable) {
    Display *x = glXGetCurrentDisplay();
    GLXContext current = glXGetCurrentContext();
    EXPECT(glXMakeContextCurrent(x, None, None, current));
    EXPECT(glXGetCurrentContext() == current && glXGetCurrentDrawable() == None);
    EXPECT_EQ(glCheckFramebufferStatus(GL_FRAMEBUFFER), GL_FRAMEBUFFER_UNDEFINED);
}
