/* OpenGL ES: what a context has and refuses, and where it draws otherwise than desktop OpenGL. */
#include "es.h"
#include "messages.h"

#define RED_FRAGMENTS "void main() { gl_FragColor = vec4(1, 0, 0, 1); }"
#define PLACED_POINTS "attribute vec4 place; void main() { gl_Position = place; gl_PointSize = 8.0; }"

ES_TEST(the_strings_name_opengl_es) {
    EXPECT(!strncmp((const char *)glGetString(GL_VERSION), "OpenGL ES 3.", 12));
    EXPECT(!strncmp((const char *)glGetString(GL_SHADING_LANGUAGE_VERSION), "OpenGL ES GLSL ES 3.", 20));
    EXPECT(strstr((const char *)glGetString(GL_EXTENSIONS), "GL_OES_texture_npot "));
    EXPECT(!strstr((const char *)glGetString(GL_EXTENSIONS), "GL_ARB_"));
}

#ifndef SYSTEM_GL
ES_TEST(desktop_commands_and_constants_are_refused_with_the_reason) {
    listen_to_messages();
    glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
    EXPECT_ERROR(GL_INVALID_OPERATION);
    EXPECT_MESSAGE("needs desktop OpenGL");
    glEnable(GL_FRAMEBUFFER_SRGB);
    EXPECT_ERROR(GL_INVALID_ENUM);
    EXPECT_MESSAGE("is not a constant of OpenGL ES");
    glBindTexture(GL_TEXTURE_1D, 1);
    EXPECT_ERROR(GL_INVALID_ENUM);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP);
    EXPECT_ERROR(GL_INVALID_ENUM);
}
#endif

ES_TEST(client_arrays_need_the_default_array_object) {
    use_es(PLACED_POINTS, RED_FRAGMENTS);
    GLfixed corners[] = {-65536, -65536, 0, -65536, -65536, 65536, 0, 65536};
    glVertexAttribPointer(0, 2, GL_FIXED, GL_FALSE, 0, corners);
    glEnableVertexAttribArray(0);
    glDrawArrays(GL_TRIANGLE_STRIP, 0, 4);
    EXPECT_RECT(0, 0, SIZE / 2, SIZE, 255, 0, 0, 255);
    EXPECT_RECT(SIZE / 2, 0, SIZE / 2, SIZE, 0, 0, 0, 0);
    GLuint object;
    glGenVertexArrays(1, &object);
    glBindVertexArray(object);
    glVertexAttribPointer(0, 2, GL_FIXED, GL_FALSE, 0, corners);
    EXPECT_ERROR(GL_INVALID_OPERATION);
}

ES_TEST(signed_attributes_keep_their_zero) {
    use_es("attribute vec4 place; varying vec4 given; void main() { given = place; gl_Position = vec4(0, 0, 0, 1); gl_PointSize = 64.0; }",
           "varying highp vec4 given; void main() { gl_FragColor = vec4(equal(given, vec4(0, -1, -1, 1))); }");
    glVertexAttribPointer(0, 4, GL_BYTE, GL_TRUE, 0, (GLbyte[]){0, -128, -127, 127});
    glEnableVertexAttribArray(0);
    glDrawArrays(GL_POINTS, 0, 1);
    EXPECT_PIXEL(32, 32, 255, 255, 255, 255);
}

ES_TEST(a_point_past_the_viewport_shows_its_part_inside) {
    use_es(PLACED_POINTS, RED_FRAGMENTS);
    glViewport(0, 0, 32, 32);
    glVertexAttrib2f(0, 1.125f, 0);
    glDrawArrays(GL_POINTS, 0, 1);
    EXPECT_RECT(30, 12, 2, 8, 255, 0, 0, 255);
    EXPECT_RECT(32, 0, 32, SIZE, 0, 0, 0, 0);
}

ES_TEST(the_greatest_index_restarts_a_strip) {
    use_es(PLACED_POINTS, RED_FRAGMENTS);
    GLfloat corners[] = {-1, -1, -0.5f, -1, -1, 1, 1, 1, 0.5f, 1, 1, -1};
    glVertexAttribPointer(0, 2, GL_FLOAT, GL_FALSE, 0, corners);
    glEnableVertexAttribArray(0);
    glEnable(GL_PRIMITIVE_RESTART_FIXED_INDEX);
    glDrawElements(GL_TRIANGLE_STRIP, 7, GL_UNSIGNED_BYTE, (GLubyte[]){0, 1, 2, 255, 3, 4, 5});
    EXPECT_PIXEL(1, 1, 255, 0, 0, 255);
    EXPECT_PIXEL(62, 62, 255, 0, 0, 255);
    EXPECT_RECT(20, 0, 24, SIZE, 0, 0, 0, 0);
}

ES_TEST(srgb_is_always_encoded_in_an_attachment_and_never_in_a_plain_window) {
    glClearColor(0.5f, 0.5f, 0.5f, 0.5f);
    glClear(GL_COLOR_BUFFER_BIT);
    EXPECT_PIXEL(0, 0, 128, 128, 128, 128);
    draw_to(GL_SRGB8_ALPHA8);
    glClear(GL_COLOR_BUFFER_BIT);
    GLubyte pixel[4];
    glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
    EXPECT_NEAR(pixel[0], 188, 1);
}

ES_TEST(back_names_the_only_buffer_of_a_surface) {
    EXPECT_STATE(GL_DRAW_BUFFER0, GL_BACK);
    glDrawBuffers(1, (GLenum[]){GL_BACK});
    glReadBuffer(GL_BACK);
    glClearColor(0, 1, 0, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    EXPECT_PIXEL(0, 0, 0, 255, 0, 255);
    use_framebuffer();
    glDrawBuffers(1, (GLenum[]){GL_COLOR_ATTACHMENT1});
    EXPECT_ERROR(GL_INVALID_OPERATION);
}

ES_TEST(depth_and_stencil_must_be_one_image) {
    draw_to(GL_RGB565);
    attach_renderbuffer(GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT16, 0);
    attach_renderbuffer(GL_STENCIL_ATTACHMENT, GL_STENCIL_INDEX8, 0);
    EXPECT_STATUS(UNSUPPORTED);
    attach_renderbuffer(GL_DEPTH_STENCIL_ATTACHMENT, GL_DEPTH24_STENCIL8, 0);
    EXPECT_STATUS(COMPLETE);
}

#ifndef SYSTEM_GL
/* From 3.2 on, a geometry shader may make any number of vertices, so the rule is gone. */
TEST_WITH(es_3_0_feedback_refuses_a_draw_that_would_not_fit, NO_CONTEXT) {
    setenv("TESSERA_GL_VERSION", "3.3", 1);
    make_current(new_context(ES_PROFILE, NULL));
    GLuint program = es_program(PLACED_POINTS, RED_FRAGMENTS);
    glTransformFeedbackVaryings(program, 1, (const char *[]){"gl_Position"}, GL_INTERLEAVED_ATTRIBS);
    link_and_use(program);
    glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, buffer_of(GL_TRANSFORM_FEEDBACK_BUFFER, 3 * 16, NULL));
    glBeginTransformFeedback(GL_POINTS);
    glDrawArrays(GL_POINTS, 0, 2);
    EXPECT_ERROR(GL_NO_ERROR);
    glDrawArrays(GL_POINTS, 0, 2);
    EXPECT_ERROR(GL_INVALID_OPERATION);
    glEndTransformFeedback();
}
#endif
