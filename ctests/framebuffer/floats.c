/* Float and signed colour buffers, clamping (ARB_color_buffer_float), and float depth (ARB_depth_buffer_float). */
#include "offscreen.h"
#include "program.h"

static void cover(void) { glRectf(-1, -1, SIZE, SIZE); }

static void stop_clamping_vertex_colors(void) { glClampColorARB(GL_CLAMP_VERTEX_COLOR_ARB, GL_FALSE); }

TEST(each_format_keeps_what_its_range_allows_of_a_cleared_or_drawn_colour) {
    const struct {
        GLenum format;
        double kept[4];
    } cases[] = {
        {GL_RGBA32F, {6, -0.5, 0.25, -3}},  {GL_RGBA16F, {6, -0.5, 0.25, -3}},     {GL_RGB16F, {6, -0.5, 0.25, 1}},
        {GL_RG32F, {6, -0.5, 0, 1}},        {GL_R16F, {6, 0, 0, 1}},               {GL_R11F_G11F_B10F, {6, 0, 0.25, 1}},
        {GL_RG16, {1, 0, 0, 1}},            {GL_RGBA16_SNORM, {1, -0.5, 0.25, -1}}, {GL_R8, {1, 0, 0, 1}},
    };
    glClampColorARB(GL_CLAMP_READ_COLOR_ARB, GL_FALSE);
    glClampColorARB(GL_CLAMP_FRAGMENT_COLOR_ARB, GL_FALSE);
    use_program(NULL, "void main() { gl_FragColor = vec4(6, -0.5, 0.25, -3); }");
    for (int i = 0; i < LENGTH(cases); i++) {
        draw_to(cases[i].format);
        cover();
        expect_floats(HERE, 1e-4, cases[i].kept);
        draw_to(cases[i].format);
        glClearColor(6, -0.5f, 0.25f, -3);
        glClear(GL_COLOR_BUFFER_BIT);
        expect_floats(HERE, 1e-4, cases[i].kept);
    }
}

TEST(vertex_fragment_and_read_colours_each_have_a_clamp) {
    EXPECT_STATE(GL_CLAMP_VERTEX_COLOR_ARB, GL_TRUE);
    EXPECT_STATE(GL_CLAMP_FRAGMENT_COLOR_ARB, GL_FIXED_ONLY_ARB);
    EXPECT_STATE(GL_RGBA_FLOAT_MODE_ARB, GL_FALSE);
    draw_to(GL_RGBA32F);
    EXPECT_STATE(GL_RGBA_FLOAT_MODE_ARB, GL_TRUE);
    glColor4f(2, -1, 0.5f, 3);
    cover();
    EXPECT_FLOATS(1e-6, 1, 0, 0.5, 1);
    stop_clamping_vertex_colors();
    cover();
    EXPECT_FLOATS(1e-6, 2, -1, 0.5, 3);
    glClampColorARB(GL_CLAMP_READ_COLOR_ARB, GL_TRUE);
    EXPECT_FLOATS(1e-6, 1, 0, 0.5, 1);
    glClampColorARB(GL_CLAMP_READ_COLOR_ARB, GL_FALSE);
    glClampColorARB(GL_CLAMP_FRAGMENT_COLOR_ARB, GL_TRUE);
    cover();
    EXPECT_FLOATS(1e-6, 1, 0, 0.5, 1);
    glClampColorARB(GL_CLAMP_READ_COLOR_ARB, GL_RED);
    EXPECT_ERROR(GL_INVALID_ENUM);
}

TEST(blending_sums_past_one_in_a_float_buffer_while_a_byte_buffer_beside_it_saturates) {
    draw_to(GL_RGBA16F);
    attach_renderbuffer(GL_COLOR_ATTACHMENT1, GL_RGBA8, 0);
    glDrawBuffers(2, (GLenum[]){GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT1});
    glClear(GL_COLOR_BUFFER_BIT);
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE);
    glColor4f(0.75f, 0.125f, 0, 1);
    for (int i = 0; i < 4; i++) cover();
    EXPECT_FLOATS(0, 3, 0.5, 0, 4);
    glReadBuffer(GL_COLOR_ATTACHMENT1);
    EXPECT_PIXEL(5, 5, 255, 128, 0, 255);
}

TEST(a_colour_mask_keeps_the_other_fields_of_a_packed_float) {
    draw_to(GL_R11F_G11F_B10F);
    glClearColor(2, 4, 8, 0);
    glClear(GL_COLOR_BUFFER_BIT);
    glColorMask(0, 1, 0, 1);
    glColor3f(1, 0.5f, 1);
    cover();
    EXPECT_FLOATS(0, 2, 0.5, 8, 1);
}

TEST(float_samples_resolve_to_their_mean) {
    GLuint resolved = draw_to(GL_RGBA16F);
    use_framebuffer();
    attach_renderbuffer(GL_COLOR_ATTACHMENT0, GL_RGBA16F, 4);
    glClear(GL_COLOR_BUFFER_BIT);
    stop_clamping_vertex_colors();
    glEnable(GL_SAMPLE_COVERAGE);
    glSampleCoverage(0.5f, GL_FALSE);
    glColor4f(8, -4, 1, 2);
    cover();
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, resolved);
    glBlitFramebuffer(0, 0, SIZE, SIZE, 0, 0, SIZE, SIZE, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    glBindFramebuffer(GL_FRAMEBUFFER, resolved);
    EXPECT_FLOATS(0, 4, -2, 0.5, 1);
}

TEST(signed_components_are_those_of_the_buffer_drawn_to) {
    draw_to(GL_RG16F);
    EXPECT_STATE(GL_RGBA_SIGNED_COMPONENTS_EXT, 1, 1, 0, 0);
    glDrawBuffer(GL_NONE);
    EXPECT_STATE(GL_RGBA_SIGNED_COMPONENTS_EXT, 0, 0, 0, 0);
    draw_to(GL_R11F_G11F_B10F);
    EXPECT_STATE(GL_RGBA_SIGNED_COMPONENTS_EXT, 0, 0, 0, 0);
}

TEST(a_shared_exponent_cannot_be_drawn_to) {
    use_framebuffer();
    attach_renderbuffer(GL_COLOR_ATTACHMENT0, GL_RGB9_E5, 0);
    EXPECT_ERROR(GL_NO_ERROR);
    EXPECT(glCheckFramebufferStatus(GL_FRAMEBUFFER) != GL_FRAMEBUFFER_COMPLETE);
}

static void cover_at_depth(double depth) {
    glDepthRange(depth, depth);
    cover();
}

TEST(float_depth_tells_apart_what_24_bits_cannot) {
    const GLenum formats[] = {GL_DEPTH_COMPONENT32F, GL_DEPTH32F_STENCIL8};
    for (int i = 0; i < LENGTH(formats); i++) {
        draw_to(GL_RGBA8);
        attach_renderbuffer(GL_DEPTH_ATTACHMENT, formats[i], 0);
        EXPECT_STATE(GL_DEPTH_BITS, 32);
        glEnable(GL_DEPTH_TEST);
        glClear(GL_DEPTH_BUFFER_BIT);
        glColor3f(1, 0, 0);
        cover_at_depth(0x3p-40);
        glColor3f(0, 1, 0);
        cover_at_depth(0x1p-40);
        glColor3f(0, 0, 1);
        cover_at_depth(0x2p-40);
        EXPECT_RECT(0, 0, SIZE, SIZE, GREEN);
        GLfloat depth;
        glReadPixels(9, 9, 1, 1, GL_DEPTH_COMPONENT, GL_FLOAT, &depth);
        EXPECT_EQ(depth, 0x1p-40);
    }
}

TEST(stencil_beside_float_depth_is_tested_and_read_back_with_it) {
    draw_to(GL_RGBA8);
    attach_renderbuffer(GL_DEPTH_STENCIL_ATTACHMENT, GL_DEPTH32F_STENCIL8, 0);
    glClearDepth(0.375);
    glClearStencil(0x41);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
    glEnable(GL_STENCIL_TEST);
    glStencilFunc(GL_EQUAL, 0x41, 0xff);
    glStencilOp(GL_KEEP, GL_KEEP, GL_INCR);
    cover();
    glColor3f(1, 0, 0);
    cover();
    EXPECT_PIXEL(9, 9, WHITE);
    struct {
        GLfloat depth;
        GLuint stencil;
    } pixel = {0, ~0u};
    glReadPixels(9, 9, 1, 1, GL_DEPTH_STENCIL, GL_FLOAT_32_UNSIGNED_INT_24_8_REV, &pixel);
    EXPECT_EQ(pixel.depth, 0.375);
    EXPECT_EQ(pixel.stencil, 0x42);
}

TEST(depth_is_not_blitted_between_fixed_and_float) {
    draw_to(GL_RGBA8);
    attach_renderbuffer(GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT32F, 0);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
    glBlitFramebuffer(0, 0, 4, 4, 0, 0, 4, 4, GL_DEPTH_BUFFER_BIT, GL_NEAREST);
    EXPECT_ERROR(GL_INVALID_OPERATION);
}
