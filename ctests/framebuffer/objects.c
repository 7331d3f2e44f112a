/* Framebuffer objects (ARB_framebuffer_object). */
#include "offscreen.h"

static GLuint attach_texture(GLenum attachment, GLenum format) {
    GLuint name = use_texture(GL_TEXTURE_2D, GL_NEAREST);
    glDisable(GL_TEXTURE_2D);
    fill_level(GL_TEXTURE_2D, 0, format, 2, 2, BYTES(0, 0, 0, 0));
    glFramebufferTexture2D(GL_FRAMEBUFFER, attachment, GL_TEXTURE_2D, name, 0);
    return name;
}

static void paint(GLubyte grey) {
    glColor3ub(grey, grey, grey);
    glRectf(-1, -1, 1, 1);
}

static GLint attachment_parameter(GLenum attachment, GLenum name) {
    GLint value = -1;
    glGetFramebufferAttachmentParameteriv(GL_FRAMEBUFFER, attachment, name, &value);
    return value;
}

TEST(what_is_drawn_to_a_texture_is_sampled_frame_after_frame) {
    const GLenum formats[] = {GL_RGBA, GL_RGB, GL_LUMINANCE, GL_LUMINANCE_ALPHA, GL_RGBA16};
    for (int i = 0; i < LENGTH(formats); i++) {
        GLuint framebuffer = use_framebuffer();
        attach_texture(GL_COLOR_ATTACHMENT0, formats[i]);
        for (int grey = 10; grey < 30; grey += 10) {
            glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
            paint(grey);
            glBindFramebuffer(GL_FRAMEBUFFER, 0);
            glColor3f(1, 1, 1);
            glEnable(GL_TEXTURE_2D);
            EXPECT_SAMPLE(0, 0, 0, GREY(grey));
            glDisable(GL_TEXTURE_2D);
        }
    }
}

TEST(draws_and_uploads_to_an_attached_texture_keep_their_order) {
    use_framebuffer();
    attach_texture(GL_COLOR_ATTACHMENT0, GL_RGB);
    paint(10);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 1, 0, 1, 1, GL_RED, GL_UNSIGNED_BYTE, BYTES(20));
    glColor3ub(30, 0, 0);
    draw_textured(1, 1, 0);
    EXPECT_TEXELS(GL_TEXTURE_2D, 0, GL_RED, 30, 20, 10, 10);
}

TEST(a_slice_a_face_and_a_level_can_be_drawn_to) {
    use_framebuffer();
    glBindTexture(GL_TEXTURE_3D, 1);
    glTexImage3D(GL_TEXTURE_3D, 0, GL_RGBA, 1, 1, 3, 0, GL_RGBA, GL_UNSIGNED_BYTE, (GLubyte[12]){0});
    glFramebufferTextureLayer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, 1, 0, 1);
    glBindTexture(GL_TEXTURE_CUBE_MAP, 2);
    for (int level = 0; level < 2; level++)
        fill_level(GL_TEXTURE_CUBE_MAP, level, GL_RGB, 2 >> level, 2 >> level, BYTES(GREY(0)));
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT3, GL_TEXTURE_CUBE_MAP_NEGATIVE_Y, 2, 1);
    glDrawBuffers(3, (GLenum[]){GL_COLOR_ATTACHMENT3, GL_NONE, GL_COLOR_ATTACHMENT0});
    paint(10);
    EXPECT_TEXELS(GL_TEXTURE_3D, 0, GL_RED, 0, 10, 0);
    EXPECT_TEXELS(GL_TEXTURE_CUBE_MAP_NEGATIVE_Y, 1, GL_RED, 10);
    EXPECT_TEXELS(GL_TEXTURE_CUBE_MAP_POSITIVE_Y, 1, GL_RED, 0);
    EXPECT_EQ(attachment_parameter(GL_COLOR_ATTACHMENT0, GL_FRAMEBUFFER_ATTACHMENT_TEXTURE_LAYER), 1);
    EXPECT_EQ(attachment_parameter(GL_COLOR_ATTACHMENT3, GL_FRAMEBUFFER_ATTACHMENT_TEXTURE_CUBE_MAP_FACE),
              GL_TEXTURE_CUBE_MAP_NEGATIVE_Y);
}

TEST(packed_depth_and_stencil_serve_both_tests) {
    GLuint read;
    use_framebuffer();
    attach_renderbuffer(GL_COLOR_ATTACHMENT0, GL_RGB8, 0);
    attach_renderbuffer(GL_DEPTH_STENCIL_ATTACHMENT, GL_DEPTH24_STENCIL8, 0);
    EXPECT_STATE(GL_ALPHA_BITS, 0);
    EXPECT_STATE(GL_STENCIL_BITS, 8);
    glClear(GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
    glEnable(GL_DEPTH_TEST);
    glEnable(GL_STENCIL_TEST);
    glStencilOp(GL_KEEP, GL_INCR, GL_INCR);
    paint(10);
    paint(20);
    EXPECT_PIXEL(9, 9, GREY(10));
    glReadPixels(9, 9, 1, 1, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, &read);
    EXPECT_NEAR(read >> 8, 0x800000, 1);
    EXPECT_EQ(read & 0xff, 2);
}

TEST(an_incomplete_framebuffer_says_why_and_refuses_work) {
    use_framebuffer();
    EXPECT_STATUS(INCOMPLETE_MISSING_ATTACHMENT);
    glClear(GL_COLOR_BUFFER_BIT);
    EXPECT_ERROR(GL_INVALID_FRAMEBUFFER_OPERATION);
    attach_renderbuffer(GL_COLOR_ATTACHMENT0, GL_DEPTH_COMPONENT24, 0);
    EXPECT_STATUS(INCOMPLETE_ATTACHMENT);
    GLuint texture = attach_texture(GL_COLOR_ATTACHMENT0, GL_RGB);
    EXPECT_STATUS(COMPLETE);
    load_luminance(0, 0, NULL);
    paint(0);
    EXPECT_ERROR(GL_INVALID_FRAMEBUFFER_OPERATION);
    glDeleteTextures(1, &texture);
    EXPECT_EQ(attachment_parameter(GL_COLOR_ATTACHMENT0, GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE), GL_NONE);
    attach_renderbuffer(GL_COLOR_ATTACHMENT0, GL_RGBA8, 4);
    attach_renderbuffer(GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT24, 0);
    EXPECT_STATUS(INCOMPLETE_MULTISAMPLE);
}

TEST(deleting_the_bound_framebuffer_returns_to_the_window) {
    paint(10);
    GLuint framebuffer = use_framebuffer();
    attach_texture(GL_COLOR_ATTACHMENT0, GL_RGB);
    paint(20);
    glDeleteFramebuffers(1, &framebuffer);
    EXPECT_STATE(GL_FRAMEBUFFER_BINDING, 0);
    EXPECT_PIXEL(0, 0, GREY(10));
    EXPECT_TEXELS(GL_TEXTURE_2D, 0, GL_RED, 20);
}

TEST(a_blit_mirrors_scales_filters_and_is_scissored) {
    use_framebuffer();
    attach_texture(GL_COLOR_ATTACHMENT0, GL_RGB);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 2, 2, GL_LUMINANCE, GL_UNSIGNED_BYTE, BYTES(0, 80, 160, 240));
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
    glBlitFramebuffer(0, 0, 2, 2, 4, 0, 0, 4, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    glEnable(GL_SCISSOR_TEST);
    glScissor(11, 0, 9, 9);
    glBlitFramebuffer(0, 0, 2, 2, 10, 0, 14, 4, GL_COLOR_BUFFER_BIT, GL_LINEAR);
    glBlitFramebuffer(0, 0, 2, 2, 0, 0, 2, 2, GL_DEPTH_BUFFER_BIT, GL_LINEAR);
    EXPECT_ERROR(GL_INVALID_OPERATION);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, 0);
    EXPECT_RECT(0, 2, 2, 2, GREY(240));
    EXPECT_PIXEL(10, 2, 0, 0, 0, 0);
    EXPECT_PIXEL(11, 2, GREY(20 + 120));
    EXPECT_PIXEL(13, 0, GREY(80));
}

TEST(a_multisample_renderbuffer_is_read_only_through_a_blit) {
    GLubyte pixel[4];
    use_framebuffer();
    attach_renderbuffer(GL_COLOR_ATTACHMENT0, GL_RGBA8, 2);
    EXPECT_STATE(GL_SAMPLES, 4);
    glClear(GL_COLOR_BUFFER_BIT);
    draw_textured(4.5, 9, 0);
    glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
    EXPECT_ERROR(GL_INVALID_OPERATION);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
    glBlitFramebuffer(0, 0, 9, 9, 0, 0, 8, 8, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    EXPECT_ERROR(GL_INVALID_OPERATION);
    glBlitFramebuffer(0, 0, 9, 9, 0, 0, 9, 9, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, 0);
    EXPECT_PIXEL(4, 4, 127.5, 127.5, 127.5, 127.5);
}

TEST(a_framebuffer_of_depth_alone_needs_no_change_of_draw_buffer) {
    GLfloat depth;
    use_framebuffer();
    glBindTexture(GL_TEXTURE_CUBE_MAP, 1);
    glTexImage2D(GL_TEXTURE_CUBE_MAP_POSITIVE_Z, 0, GL_DEPTH_COMPONENT, 1, 1, 0, GL_DEPTH_COMPONENT, GL_FLOAT, NULL);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_TEXTURE_CUBE_MAP_POSITIVE_Z, 1, 0);
    EXPECT_STATUS(COMPLETE);
    glClearDepth(0.25);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    glGetTexImage(GL_TEXTURE_CUBE_MAP_POSITIVE_Z, 0, GL_DEPTH_COMPONENT, GL_FLOAT, &depth);
    EXPECT_NEAR(depth, 0.25, 1e-4);
    glReadPixels(0, 0, 1, 1, GL_RED, GL_FLOAT, &depth);
    EXPECT_ERROR(GL_INVALID_OPERATION);
}
