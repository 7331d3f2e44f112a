/* Drawing to sRGB buffers (ARB_framebuffer_sRGB). */
#include "offscreen.h"

/* The code of half the light, and of a quarter. */
enum { HALF = 188, QUARTER = 137 };

TEST(colours_are_encoded_only_while_that_is_enabled) {
    draw_to(GL_SRGB8_ALPHA8);
    glColor4f(0.5f, 0.25f, 1, 0.25f);
    glRectf(-1, -1, 1, 1);
    EXPECT_PIXEL(3, 3, 128, 64, 255, 64);
    glEnable(GL_FRAMEBUFFER_SRGB);
    glRectf(-1, -1, 1, 1);
    EXPECT_PIXEL(3, 3, HALF, QUARTER, 255, 64);
    glClearColor(0.25f, 0.5f, 0, 0.5f);
    glClear(GL_COLOR_BUFFER_BIT);
    EXPECT_PIXEL(3, 3, QUARTER, HALF, 0, 128);
}

TEST(a_linear_buffer_is_never_encoded) {
    draw_to(GL_RGBA8);
    glEnable(GL_FRAMEBUFFER_SRGB);
    glColor3f(0.5f, 0.25f, 1);
    glRectf(-1, -1, 1, 1);
    EXPECT_PIXEL(3, 3, 128, 64, 255, 255);
}

TEST(blending_adds_light_not_codes) {
    draw_to(GL_SRGB8_ALPHA8);
    glEnable(GL_FRAMEBUFFER_SRGB);
    glClear(GL_COLOR_BUFFER_BIT);
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE);
    glColor4f(0.25f, 0.25f, 0.25f, 1);
    glRectf(-1, -1, 1, 1);
    glRectf(-1, -1, 1, 1);
    EXPECT_PIXEL(3, 3, GREY(HALF));
}

TEST(every_code_survives_being_sampled_and_drawn) {
    GLubyte codes[SIZE * SIZE];
    for (int i = 0; i < SIZE * SIZE; i++) codes[i] = i;
    draw_to(GL_SRGB8_ALPHA8);
    glEnable(GL_FRAMEBUFFER_SRGB);
    use_texture(GL_TEXTURE_2D, GL_LINEAR);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_SRGB8, SIZE, SIZE, 0, GL_LUMINANCE, GL_UNSIGNED_BYTE, codes);
    draw_textured(SIZE, SIZE, 1);
    GLubyte drawn[SIZE * SIZE];
    glReadPixels(0, 0, SIZE, SIZE, GL_GREEN, GL_UNSIGNED_BYTE, drawn);
    EXPECT_BYTES(drawn, codes, sizeof codes);
}

TEST(a_blit_converts_only_while_encoding_is_enabled) {
    draw_to(GL_SRGB8_ALPHA8);
    glClearColor(HALF / 255.0f, 0, 1, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    GLint source;
    glGetIntegerv(GL_FRAMEBUFFER_BINDING, &source);
    GLuint linear = draw_to(GL_RGBA8);
    for (int enabled = 0; enabled < 2; enabled++) {
        if (enabled) glEnable(GL_FRAMEBUFFER_SRGB);
        glBindFramebuffer(GL_READ_FRAMEBUFFER, source);
        glBlitFramebuffer(0, 0, 8, 8, 0, 0, 8, 8, GL_COLOR_BUFFER_BIT, GL_NEAREST);
        glBindFramebuffer(GL_READ_FRAMEBUFFER, linear);
        EXPECT_PIXEL(3, 3, enabled ? 128 : HALF, 0, 255, 255);
    }
}
