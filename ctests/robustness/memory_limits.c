/* Memory: running out of it, bounding it, and giving it back. */
#include "process.h"
#include "program.h"
#ifndef SYSTEM_GL
#include <GL/glx.h>
#include <malloc.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum { MIB = 1 << 20 };
static GLubyte data[MIB];

static void expect_usable(void) {
    glDisable(GL_TEXTURE_2D);
    paint(0, 255, 0);
    EXPECT_PIXEL(9, 9, GREEN);
    EXPECT_ERROR(GL_NO_ERROR);
}

static void limit_memory(long spare) {
    expect_usable();
    struct rlimit limit = {process_status("VmSize") * 1024 + spare, RLIM_INFINITY};
    EXPECT(!setrlimit(RLIMIT_AS, &limit));
}

/* Repeats `grow` until it raises an error, which must be the right one. */
static void exhaust(void (*grow)(GLuint)) {
    limit_memory(40 * MIB);
    GLenum error = GL_NO_ERROR;
    for (GLuint name = 1; !error && name < 10000000; name++) grow(name), error = glGetError();
    EXPECT_EQ(error, GL_OUT_OF_MEMORY);
    expect_usable();
}

TEST(an_object_too_large_for_memory_is_refused_and_keeps_what_it_had) {
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 2, 2, 0, GL_RGBA, GL_UNSIGNED_BYTE, data);
    glBindBuffer(GL_ARRAY_BUFFER, 1);
    glBufferData(GL_ARRAY_BUFFER, 2, data, GL_STATIC_DRAW);
    glBindRenderbufferEXT(GL_RENDERBUFFER, 1);
    limit_memory(40 * MIB);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 8192, 8192, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    EXPECT_ERROR(GL_OUT_OF_MEMORY);
    glBufferData(GL_ARRAY_BUFFER, 256 * MIB, NULL, GL_STATIC_DRAW);
    EXPECT_ERROR(GL_OUT_OF_MEMORY);
    glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, 8192, 8192);
    EXPECT_ERROR(GL_OUT_OF_MEMORY);
    GLint width, size;
    glGetTexLevelParameteriv(GL_TEXTURE_2D, 0, GL_TEXTURE_WIDTH, &width);
    glGetBufferParameteriv(GL_ARRAY_BUFFER, GL_BUFFER_SIZE, &size);
    EXPECT(width == 2 && size == 2);
    expect_usable();
}

TEST(a_surface_too_large_for_memory_leaves_the_context_usable) {
    Display *display = glXGetCurrentDisplay();
    int id, count;
    glXQueryContext(display, glXGetCurrentContext(), GLX_FBCONFIG_ID, &id);
    GLXFBConfig config = *glXChooseFBConfig(display, 0, (int[]){GLX_FBCONFIG_ID, id, None}, &count);
    limit_memory(40 * MIB);
    GLXPbuffer vast = glXCreatePbuffer(display, config, (int[]){GLX_PBUFFER_WIDTH, 8192, GLX_PBUFFER_HEIGHT, 8192, None});
    glXMakeCurrent(display, vast, glXGetCurrentContext());
    paint(255, 0, 0);
    glFinish();
    EXPECT_ERROR(GL_OUT_OF_MEMORY);
    make_current(first_context());
    expect_usable();
}

static void add_texture(GLuint name) {
    glBindTexture(GL_TEXTURE_2D, name);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 2, 2, 0, GL_RGBA, GL_UNSIGNED_BYTE, data);
}

static void add_buffer(GLuint name) {
    glBindBuffer(GL_ARRAY_BUFFER, name);
    glBufferData(GL_ARRAY_BUFFER, 40, data, GL_STATIC_DRAW);
}

static void add_list(GLuint name) {
    glNewList(name, GL_COMPILE);
    GLint open;
    glGetIntegerv(GL_LIST_INDEX, &open);
    if (!open) return;
    square(name % 9, 0);
    glEndList();
}

TEST(memory_filled_with_small_textures_ends_in_an_error) { exhaust(add_texture); }
TEST(memory_filled_with_small_buffers_ends_in_an_error) { exhaust(add_buffer); }
TEST(memory_filled_with_small_lists_ends_in_an_error) { exhaust(add_list); }

TEST(a_list_too_long_for_memory_is_refused_whatever_it_holds) {
    glVertexPointer(2, GL_SHORT, 0, data);
    glEnableClientState(GL_VERTEX_ARRAY);
    limit_memory(40 * MIB);
    for (int kind = 0; kind < 6; kind++) {
        glNewList(1, GL_COMPILE);
        if (kind < 2) glBegin(GL_POINTS);
        for (int i = 0; i < (kind == 0 ? 500000 : kind < 4 ? 4000000 : 3000); i++) {
            if (kind < 2) glVertex3i(i, i, i);
            if (kind == 2) square(i, i);
            if (kind == 3) glTranslated(i, i, i);
            if (kind == 4) glDrawPixels(128, 128, GL_RGBA, GL_UNSIGNED_BYTE, data);
            if (kind == 5) glDrawArrays(GL_POINTS, 0, 20000);
        }
        if (kind < 2) glEnd();
        glEndList();
        GLenum error = glGetError();
        if (error != GL_OUT_OF_MEMORY || glIsList(1)) FAIL("list %d gave error %#x", kind, error);
        expect_usable();
    }
}

/* Whether the shader links. If not, the log must blame memory. */
static bool links(const char *source) {
    char log[128] = "";
    GLuint program = glCreateProgram(), shader = compiled(GL_FRAGMENT_SHADER, source);
    glGetShaderInfoLog(shader, sizeof log, NULL, log);
    glAttachShader(program, shader);
    glLinkProgram(program);
    if (!log[0]) glGetProgramInfoLog(program, sizeof log, NULL, log);
    if (log[0] && !strstr(log, "not enough memory")) FAIL("%s", log);
    return program_property(program, GL_LINK_STATUS);
}

/* Each limit gets a process of its own, which must not abort. The last is generous. */
static void link_under_every_limit(const char *before, const char *line, int count, const char *after) {
    static char source[2 * MIB];
    char *end = stpcpy(source, before);
    for (int number = 1; number <= count; number++) end += sprintf(end, line, number, number - 1, number - 1);
    strcpy(end, after);
    for (long spare = 8; spare < 3000; spare += spare / 2) {
        pid_t child = fork();
        if (!child) {
            struct rlimit limit = {process_status("VmSize") * 1024 + spare * MIB, RLIM_INFINITY};
            setrlimit(RLIMIT_AS, &limit);
            _exit(links(source));
        }
        int status;
        waitpid(child, &status, 0);
        if (!WIFEXITED(status)) return FAIL("`%s` aborted with %ld MiB to spare", line, spare);
        if (WEXITSTATUS(status)) return;
    }
    FAIL("`%s` never linked", line);
}

TEST(a_shader_too_large_for_memory_is_refused_whatever_makes_it_large) {
    const char *start = "void main() { vec4 x = gl_Color;", *end = "gl_FragColor = x; }";
    link_under_every_limit(start, "x = x * %d.0 + x.wzyx;\n", 15000, end);
    link_under_every_limit(start, "if (x.x > %d.0) x = sin(x);\n", 10000, end);
    link_under_every_limit(start, ";;;;;;;;;;;;;;;;;;;;", 40000, end);
    link_under_every_limit("#define m0 x = x * x;\n", "#define m%d m%d m%d\n", 15, "void main() { vec4 x = gl_Color; m15 gl_FragColor = x; }");
    link_under_every_limit("mat4 m; void f0() { m = m * m + gl_Color.x; }", "void f%d() { f%d(); f%d(); }", 11, "void main() { f11(); gl_FragColor = m[0]; }");
}

TEST(memory_filled_with_small_programs_ends_in_a_log) {
    limit_memory(40 * MIB);
    int count = 0;
    while (links(TINTED)) count++;
    EXPECT(count > 100);
    expect_usable();
}

static void expect_bounded(bool in_one_begin) {
    enum { TRIANGLES = 4000000 };
    use_pixel_coordinates();
    GLuint query = begin_counting_samples();
    long before = process_status("VmHWM");
    for (int i = 0; i < TRIANGLES; i++) {
        if (!in_one_begin) glDepthMask(i % 2);
        if (!in_one_begin || i == 0) glBegin(GL_TRIANGLES);
        glColor3ub(i, 0, 0);
        glVertex2f(i % SIZE, 0), glVertex2f(i % SIZE + 1.25f, 0), glVertex2f(i % SIZE, 1.25f);
        if (!in_one_begin || i == TRIANGLES - 1) glEnd();
    }
    EXPECT_EQ(counted_samples(query), TRIANGLES);
    /* The vertices alone would be 180 MiB. */
    EXPECT_NEAR((process_status("VmHWM") - before) / 1024, 0, 160);
}

TEST(millions_of_triangles_in_one_begin_stay_in_bounded_memory) { expect_bounded(true); }
TEST(millions_of_draws_with_no_flush_stay_in_bounded_memory) { expect_bounded(false); }

TEST(ten_thousand_window_contexts_leave_no_memory_behind) {
    Display *display = glXGetCurrentDisplay();
    XVisualInfo *visual = glXChooseVisual(display, 0, (int[]){GLX_RGBA, GLX_DOUBLEBUFFER, None});
    Window root = DefaultRootWindow(display);
    XSetWindowAttributes attributes = {.colormap = XCreateColormap(display, root, visual->visual, AllocNone)};
    long heap = 0, address_space = 0;
    for (int round = 0; round < 10000; round++) {
        if (round == 500) heap = mallinfo2().uordblks, address_space = process_status("VmSize");
        Window window = XCreateWindow(display, root, 0, 0, 8, 8, 0, visual->depth, InputOutput, visual->visual,
                                      CWColormap | CWBorderPixel, &attributes);
        GLXContext context = glXCreateContext(display, visual, NULL, True);
        glXMakeCurrent(display, window, context);
        add_texture(1), add_buffer(1), add_list(1);
        glCallList(1);
        glXSwapBuffers(display, window);
        glXDestroyContext(display, context);
        XDestroyWindow(display, window);
    }
    EXPECT_NEAR((long)mallinfo2().uordblks, heap, MIB / 2);
    EXPECT_NEAR(process_status("VmSize"), address_space, 4096);
}

TEST(shared_memory_has_no_name_that_could_outlive_the_process_or_be_opened_by_others) {
    paint(0, 255, 0);
    glFinish();
    FILE *maps = fopen("/proc/self/maps", "r");
    int anonymous = 0;
    for (char line[512]; fgets(line, sizeof line, maps);) {
        if (!strstr(line, " rw-s ")) continue;
        if (strstr(line, "/memfd:tessera (deleted)")) anonymous++;
        else FAIL("another kind of shared memory: %s", line);
    }
    fclose(maps);
    EXPECT(anonymous > 0);
}
#endif
