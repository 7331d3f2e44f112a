/* KHR_debug and ARB_debug_output. */
#define GLX_GLXEXT_PROTOTYPES
#include "messages.h"
#include "scene.h"
#include <EGL/egl.h>
#include <GL/glx.h>

#define APPLICATION GL_DEBUG_SOURCE_APPLICATION
#define MARKER GL_DEBUG_TYPE_MARKER

static void insert(GLuint id, GLenum severity, const char *text) {
    glDebugMessageInsert(APPLICATION, MARKER, id, severity, -1, text);
}

static GLint integer(GLenum name) {
    GLint value = -1;
    glGetIntegerv(name, &value);
    return value;
}

#ifndef SYSTEM_GL
TEST(an_error_names_the_call_the_argument_and_the_rule) {
    listen_to_messages();
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, -1, 1, 0, GL_RGB, GL_UNSIGNED_BYTE, NULL);
    EXPECT_MESSAGE("glTexImage2D: width = -1: must not be negative (GL_INVALID_VALUE)");
    EXPECT(messages[0].source == GL_DEBUG_SOURCE_API && messages[0].type == GL_DEBUG_TYPE_ERROR);
    EXPECT(messages[0].severity == GL_DEBUG_SEVERITY_HIGH && messages[0].id == GL_INVALID_VALUE);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_LINEAR_MIPMAP_LINEAR);
    EXPECT_MESSAGE("glTexParameteri: param = GL_LINEAR_MIPMAP_LINEAR: must be one of GL_NEAREST GL_LINEAR");
    glTexImage2D(GL_TEXTURE_2D, 0, GL_BGRA, 1, 1, 0, GL_RGB, GL_UNSIGNED_BYTE, NULL);
    EXPECT_MESSAGE("internalformat = GL_BGRA: is not a texture format");
    glEnable(0xdead);
    EXPECT_MESSAGE("glEnable: cap = 0xdead: ");
    glLineWidth(-0.1f);
    EXPECT_MESSAGE("width = -0.1: ");
    glMultiTexCoord2f(GL_FOG, 0, 0);
    EXPECT_MESSAGE("glMultiTexCoord2f: target = GL_FOG: ");
    glPopMatrix();
    EXPECT_MESSAGE("(GL_STACK_UNDERFLOW)");
    EXPECT_ERROR(GL_INVALID_VALUE);
}

TEST(a_shader_takes_a_label_and_reports_why_it_does_not_compile) {
    listen_to_messages();
    GLuint shader = glCreateShader(GL_VERTEX_SHADER), program = glCreateProgram();
    glShaderSource(shader, 1, (const char *[]){"void main() { gl_Position = nowhere; }"}, NULL);
    glCompileShader(shader);
    EXPECT_MESSAGE("nowhere");
    EXPECT(messages[0].source == GL_DEBUG_SOURCE_SHADER_COMPILER && messages[0].id == shader);
    glAttachShader(program, shader);
    glLinkProgram(program);
    EXPECT_MESSAGE("link");
    char label[8];
    glObjectLabel(GL_SHADER, shader, -1, "one");
    glObjectLabel(GL_PROGRAM, program, -1, "two");
    glGetObjectLabel(GL_SHADER, shader, 4, NULL, label);
    glGetObjectLabel(GL_PROGRAM, program, 4, NULL, label + 4);
    EXPECT_BYTES(label, "one\0two", 8);
    glObjectLabel(GL_PROGRAM, shader, -1, "neither");
    EXPECT_ERROR(GL_INVALID_VALUE);
}

static int calls;

static void call_gl(GLenum source, GLenum type, GLuint id, GLenum severity, GLsizei length, const GLchar *text,
                    const void *data) {
    (void)source, (void)type, (void)id, (void)severity, (void)length, (void)text, (void)data;
    calls++;
    EXPECT_ERROR(GL_INVALID_ENUM);
    glEnable(0xdead);
}

TEST(the_callback_may_call_gl_and_even_fail_every_time) {
    glEnable(GL_DEBUG_OUTPUT);
    glDebugMessageCallbackARB(call_gl, NULL);
    glEnable(0xdead);
    EXPECT_EQ(calls, 2);
    EXPECT_ERROR(GL_INVALID_ENUM);
}

static void expect_debug_context(bool is_debug) {
    EXPECT_EQ(glIsEnabled(GL_DEBUG_OUTPUT), is_debug);
    EXPECT_STATE(GL_CONTEXT_FLAGS, is_debug ? GL_CONTEXT_FLAG_DEBUG_BIT : 0);
    glEnable(0xdead);
    EXPECT_ERROR(GL_INVALID_ENUM);
    EXPECT_STATE(GL_DEBUG_LOGGED_MESSAGES, is_debug);
}

TEST(only_a_debug_context_starts_with_output_enabled) {
    expect_debug_context(false);
    Display *display = glXGetCurrentDisplay();
    int id, count;
    glXQueryContext(display, glXGetCurrentContext(), GLX_FBCONFIG_ID, &id);
    GLXFBConfig config = *glXChooseFBConfig(display, 0, (int[]){GLX_FBCONFIG_ID, id, None}, &count);
    int flags[] = {GLX_CONTEXT_FLAGS_ARB, GLX_CONTEXT_DEBUG_BIT_ARB, None};
    glXMakeCurrent(display, glXGetCurrentDrawable(), glXCreateContextAttribsARB(display, config, NULL, True, flags));
    expect_debug_context(true);

    EGLDisplay egl = eglGetDisplay(EGL_DEFAULT_DISPLAY);
    eglInitialize(egl, NULL, NULL);
    eglBindAPI(EGL_OPENGL_API);
    for (int way = 0; way < 4; way++) {
        EGLint wanted[] = {way / 2 ? EGL_CONTEXT_OPENGL_DEBUG : EGL_CONTEXT_FLAGS_KHR, way % 2, EGL_NONE};
        EXPECT(eglMakeCurrent(egl, NULL, NULL, eglCreateContext(egl, NULL, NULL, wanted)));
        expect_debug_context(way % 2);
    }
}
#endif

TEST(the_log_gives_whole_messages_in_order_and_drops_new_ones_when_full) {
    glEnable(GL_DEBUG_OUTPUT);
    int room = integer(GL_MAX_DEBUG_LOGGED_MESSAGES);
    for (int id = 0; id < room + 5; id++) insert(id, GL_DEBUG_SEVERITY_HIGH, id ? "later" : "one");
    EXPECT_STATE(GL_DEBUG_LOGGED_MESSAGES, room);
    EXPECT_STATE(GL_DEBUG_NEXT_LOGGED_MESSAGE_LENGTH, 4);
    GLuint ids[3], sources[3];
    GLsizei lengths[3];
    char text[15];
    EXPECT_EQ(glGetDebugMessageLog(3, sizeof text, sources, NULL, ids, NULL, lengths, text), 2);
    EXPECT_BYTES(text, "one\0later", 10);
    EXPECT(ids[1] == 1 && sources[1] == APPLICATION && lengths[1] == 6);
    EXPECT_EQ(glGetDebugMessageLog(1, -1, NULL, NULL, NULL, NULL, NULL, text), 0);
    EXPECT_ERROR(GL_INVALID_VALUE);
    EXPECT(glGetDebugMessageLogARB(9999, -1, NULL, NULL, NULL, NULL, NULL, NULL) >= room - 2u);
    EXPECT_STATE(GL_DEBUG_NEXT_LOGGED_MESSAGE_LENGTH, 0);
}

TEST(the_latest_control_wins_and_a_group_has_its_own) {
    listen_to_messages();
    insert(1, GL_DEBUG_SEVERITY_LOW, "low");
    EXPECT_MESSAGE("");
    glDebugMessageControl(APPLICATION, MARKER, GL_DONT_CARE, 1, (GLuint[]){1}, GL_TRUE);
    glPushDebugGroup(APPLICATION, 7, 5, "group and more");
    EXPECT(messages[0].type == GL_DEBUG_TYPE_PUSH_GROUP && !strcmp(messages[0].text, "group"));
    EXPECT_MESSAGE("group");
    EXPECT_STATE(GL_DEBUG_GROUP_STACK_DEPTH, 2);
    insert(1, GL_DEBUG_SEVERITY_LOW, "inherited");
    EXPECT_MESSAGE("inherited");
    glDebugMessageControl(GL_DONT_CARE, GL_DONT_CARE, GL_DONT_CARE, 0, NULL, GL_FALSE);
    insert(1, GL_DEBUG_SEVERITY_HIGH, "silenced");
    EXPECT_MESSAGE("");
    glPopDebugGroup();
    EXPECT(messages[0].type == GL_DEBUG_TYPE_POP_GROUP && messages[0].id == 7);
    EXPECT_MESSAGE("group");
    insert(1, GL_DEBUG_SEVERITY_LOW, "restored");
    EXPECT_MESSAGE("restored");
    glDisable(GL_DEBUG_OUTPUT);
    insert(1, GL_DEBUG_SEVERITY_HIGH, "off");
    EXPECT_MESSAGE("");
    void *data;
    glGetPointerv(GL_DEBUG_CALLBACK_USER_PARAM, &data);
    EXPECT(data == messages);
}

#ifndef SYSTEM_GL
TEST(pushes_and_pops_share_their_ids_but_not_their_type) {
    listen_to_messages();
    glDebugMessageControl(APPLICATION, GL_DEBUG_TYPE_POP_GROUP, GL_DONT_CARE, 1, (GLuint[]){5}, GL_FALSE);
    glPushDebugGroup(APPLICATION, 5, -1, "hidden");
    glPopDebugGroup();
    EXPECT_MESSAGE("");
    glDebugMessageControl(APPLICATION, GL_DEBUG_TYPE_PUSH_GROUP, GL_DONT_CARE, 0, NULL, GL_FALSE);
    glPushDebugGroup(APPLICATION, 6, -1, "popped");
    EXPECT_MESSAGE("");
    glPopDebugGroup();
    EXPECT_MESSAGE("popped");
}
#endif

TEST(bad_debug_calls_are_refused) {
    glDebugMessageControl(GL_DONT_CARE, MARKER, GL_DONT_CARE, 1, (GLuint[]){1}, GL_TRUE);
    EXPECT_ERROR(GL_INVALID_OPERATION);
    glDebugMessageInsert(GL_DEBUG_SOURCE_API, MARKER, 1, GL_DEBUG_SEVERITY_HIGH, -1, "");
    EXPECT_ERROR(GL_INVALID_ENUM);
    glPushDebugGroup(APPLICATION, 1, integer(GL_MAX_DEBUG_MESSAGE_LENGTH), "");
    EXPECT_ERROR(GL_INVALID_VALUE);
    glPopDebugGroup();
    EXPECT_ERROR(GL_STACK_UNDERFLOW);
    for (int left = integer(GL_MAX_DEBUG_GROUP_STACK_DEPTH); left > 0; left--) {
        EXPECT_ERROR(GL_NO_ERROR);
        glPushDebugGroup(APPLICATION, 1, -1, "");
    }
    EXPECT_ERROR(GL_STACK_OVERFLOW);
    glObjectLabel(GL_TEXTURE, 5, -1, "none");
    EXPECT_ERROR(GL_INVALID_VALUE);
    glObjectLabel(GL_FOG, 5, -1, "none");
    EXPECT_ERROR(GL_INVALID_ENUM);
    glObjectPtrLabel(NULL, -1, "none");
    EXPECT_ERROR(GL_INVALID_VALUE);
}

static void make_one_of_each_kind(void) {
    GLuint name;
    glBindTexture(GL_TEXTURE_2D, 1);
    glBindBuffer(GL_ARRAY_BUFFER, 1);
    glGenLists(1);
    counted_samples(begin_counting_samples());
    glGenVertexArrays(1, &name);
    glBindVertexArray(name);
    glBindFramebufferEXT(GL_FRAMEBUFFER, 1);
    glBindRenderbufferEXT(GL_RENDERBUFFER, 1);
}

TEST(every_kind_of_object_keeps_a_label_until_it_is_deleted) {
    const GLenum kinds[] = {GL_TEXTURE, GL_BUFFER, GL_DISPLAY_LIST, GL_QUERY, GL_VERTEX_ARRAY, GL_FRAMEBUFFER, GL_RENDERBUFFER};
    const char *labels = "abcdefghijklmnop";
    char text[4];
    GLsizei length;
    make_one_of_each_kind();
    for (size_t i = 0; i < COUNT(kinds); i++) glObjectLabel(kinds[i], 1, 5, labels + i);
    for (size_t i = 0; i < COUNT(kinds); i++) {
        glGetObjectLabel(kinds[i], 1, 0, &length, NULL);
        EXPECT_EQ(length, 5);
        glGetObjectLabel(kinds[i], 1, sizeof text, &length, text);
        EXPECT(length == 3 && !text[3] && !memcmp(text, labels + i, 3));
    }
    void (*deleters[])(GLsizei, const GLuint *) = {glDeleteTextures,     glDeleteBuffers,      glDeleteQueries,
                                                   glDeleteVertexArrays, glDeleteFramebuffers, glDeleteRenderbuffers};
    for (size_t i = 0; i < COUNT(deleters); i++) deleters[i](1, (GLuint[]){1});
    glDeleteLists(1, 1);
    make_one_of_each_kind();
    for (size_t i = 0; i < COUNT(kinds); i++) {
        glGetObjectLabel(kinds[i], 1, sizeof text, &length, text);
        EXPECT(length == 0 && !text[0]);
    }
}
