/* The per-fragment operations, masks and clears (sections 4.1 and 4.2). */
#include "scene.h"

static int stencil_at(int x, int y) {
    GLubyte value;
    glReadPixels(x, y, 1, 1, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, &value);
    return value;
}

static void clear_to(float red, float green, float blue, float alpha) {
    use_pixel_coordinates();
    glClearColor(red, green, blue, alpha);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
}

TEST(a_clear_obeys_the_scissor_and_the_masks) {
    glEnable(GL_SCISSOR_TEST);
    glScissor(-8, -8, 16, 16);
    glColorMask(1, 0, 0, 1);
    glStencilMask(0x0f);
    glClearStencil(0x1ab);
    clear_to(1, 1, 1, 1);
    EXPECT_SQUARE(0, 0, RED);
    EXPECT_SQUARE(8, 0, NOTHING);
    EXPECT_EQ(stencil_at(0, 0), 0x0b);
    glClear(1);
    EXPECT_ERROR(GL_INVALID_VALUE);
}

TEST(the_depth_functions_compare_incoming_with_stored) {
    glClearDepth(0.5);
    clear_to(0, 0, 0, 0);
    glEnable(GL_DEPTH_TEST);
    glDepthMask(GL_FALSE);
    glDepthRange(0.25, 0.25);
    for (GLenum function = GL_NEVER; function <= GL_ALWAYS; function++) {
        glDepthFunc(function);
        GLuint query = begin_counting_samples();
        square(0, 0);
        bool passes = function == GL_LESS || function == GL_LEQUAL || function == GL_NOTEQUAL || function == GL_ALWAYS;
        EXPECT_EQ(counted_samples(query), passes ? 64 : 0);
    }
}

TEST(a_fragment_that_fails_the_alpha_test_changes_no_buffer) {
    clear_to(0, 0, 0, 0);
    glEnable(GL_ALPHA_TEST);
    glAlphaFunc(GL_GREATER, 0.5f);
    glEnable(GL_STENCIL_TEST);
    glStencilOp(GL_INCR, GL_INCR, GL_INCR);
    square(0, 0);
    glColor4f(1, 1, 1, 0.25f);
    square(8, 0);
    EXPECT_SQUARE(8, 0, NOTHING);
    EXPECT(stencil_at(0, 0) == 1 && stencil_at(8, 0) == 0);
}

TEST(two_sided_stencil_applies_only_while_it_is_enabled) {
    clear_to(0, 0, 0, 0);
    glEnable(GL_STENCIL_TEST);
    glStencilOp(GL_KEEP, GL_KEEP, GL_INCR_WRAP);
    glActiveStencilFaceEXT(GL_BACK);
    glStencilOp(GL_KEEP, GL_KEEP, GL_DECR_WRAP);
    EXPECT_STATE(GL_STENCIL_PASS_DEPTH_PASS, GL_DECR_WRAP);
    glRecti(0, 8, 8, 0);
    glEnable(GL_STENCIL_TEST_TWO_SIDE_EXT);
    glRecti(8, 8, 16, 0);
    square(16, 0);
    EXPECT(stencil_at(0, 0) == 1 && stencil_at(8, 0) == 255 && stencil_at(16, 0) == 1);
}

TEST(colour_and_alpha_blend_by_their_own_rules) {
    clear_to(0.2f, 0.4f, 0.8f, 0.8f);
    glEnable(GL_BLEND);
    glBlendColor(0.5f, 0.25f, 0, 0);
    glBlendFuncSeparate(GL_CONSTANT_COLOR, GL_ONE_MINUS_SRC_ALPHA, GL_ONE, GL_ONE);
    glBlendEquationSeparateEXT(GL_FUNC_ADD, GL_FUNC_REVERSE_SUBTRACT);
    glColor4f(0.8f, 0.8f, 1, 0.2f);
    square(0, 0);
    EXPECT_SQUARE(0, 0, 142.8, 132.6, 163.2, 153);
}

TEST(a_logic_operation_takes_the_place_of_blending) {
    clear_to(1, 1, 0, 0);
    glEnable(GL_BLEND);
    glEnable(GL_COLOR_LOGIC_OP);
    glLogicOp(GL_XOR);
    glColor4ub(0x0f, 0, 0x55, 0xff);
    square(0, 0);
    pixel_tolerance = 0;
    EXPECT_SQUARE(0, 0, 0xf0, 0xff, 0x55, 0xff);
}

TEST(a_reused_query_forgets_its_earlier_samples) {
    GLuint samples;
    use_pixel_coordinates();
    GLuint query = begin_counting_samples();
    glRecti(0, 0, SIZE, SIZE);
    glEndQuery(GL_SAMPLES_PASSED);
    glBeginQuery(GL_SAMPLES_PASSED, query);
    square(0, 0);
    glGetQueryObjectuiv(query, GL_QUERY_RESULT, &samples);
    EXPECT_ERROR(GL_INVALID_OPERATION);
    EXPECT_EQ(counted_samples(query), 64);
}

TEST_WITH(the_index_mask_protects_bits_of_a_colour_index, COLOR_INDEX) {
    GLubyte indices[2];
    glClearIndex(0x30);
    clear_to(0, 0, 0, 0);
    glIndexMask(0x0f);
    glIndexi(0xc5);
    square(0, 0);
    glReadPixels(7, 0, 2, 1, GL_COLOR_INDEX, GL_UNSIGNED_BYTE, indices);
    EXPECT(indices[0] == 0x35 && indices[1] == 0x30);
}
