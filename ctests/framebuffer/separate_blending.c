/* Each draw buffer blends in its own way. */
#include "core.h"

static void draw_to_two_buffers(void) {
    draw_to(GL_RGBA8);
    attach_renderbuffer(GL_COLOR_ATTACHMENT1, GL_RGBA8, 0);
    glDrawBuffers(2, (GLenum[]){GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT1});
}

CORE_TEST(two_buffers_take_two_equations) {
    draw_to_two_buffers();
    glClearColor(0.6, 0.6, 0.6, 0.6);
    glClear(GL_COLOR_BUFFER_BIT);
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE);
    glBlendEquationi(1, GL_FUNC_REVERSE_SUBTRACT);
    shade("out vec4 colors[2]; void main() { colors[0] = colors[1] = vec4(0.2); }");
    EXPECT_PIXEL(4, 4, 204, 204, 204, 204);
    glReadBuffer(GL_COLOR_ATTACHMENT1);
    EXPECT_PIXEL(4, 4, 102, 102, 102, 102);
}

CORE_TEST(a_query_with_no_index_is_about_the_first_buffer) {
    GLint factor;
    glBlendFunci(1, GL_SRC_ALPHA, GL_ONE);
    glGetIntegeri_v(GL_BLEND_SRC_RGB, 1, &factor);
    EXPECT_EQ(factor, GL_SRC_ALPHA);
    EXPECT_STATE(GL_BLEND_SRC_RGB, GL_ONE);
    glBlendFunci(8, GL_ONE, GL_ONE);
    EXPECT_ERROR(GL_INVALID_VALUE);
}

TEST(the_enable_bit_restores_the_switch_of_every_buffer) {
    glEnablei(GL_BLEND, 2);
    glPushAttrib(GL_ENABLE_BIT);
    glDisable(GL_BLEND);
    glPopAttrib();
    EXPECT(glIsEnabledi(GL_BLEND, 2) && !glIsEnabledi(GL_BLEND, 1));
}

TEST(a_second_source_allows_only_one_draw_buffer) {
    draw_to_two_buffers();
    glBlendFunc(GL_SRC1_COLOR, GL_ZERO);
    shade("out vec4 color; void main() { color = vec4(1); }");
    EXPECT_ERROR(GL_INVALID_OPERATION);
    glBegin(GL_POINTS);
    EXPECT_ERROR(GL_INVALID_OPERATION);
}
