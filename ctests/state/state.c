/* Errors, queries, capabilities and the attribute stacks (sections 2.5 and 6.1). */
#include "scene.h"

TEST(the_first_error_is_kept_until_it_is_read) {
    glLineWidth(-1);
    glEnable(GL_RED);
    EXPECT_ERROR(GL_INVALID_VALUE);
    EXPECT_ERROR(GL_NO_ERROR);
    EXPECT_STATE(GL_LINE_WIDTH, 1);
}

TEST(state_commands_fail_between_begin_and_end) {
    glBegin(GL_POINTS);
    glEnable(GL_BLEND);
    EXPECT_EQ(glGetError(), 0);
    glEnd();
    EXPECT_ERROR(GL_INVALID_OPERATION);
    EXPECT(!glIsEnabled(GL_BLEND));
    glEnd();
    EXPECT_ERROR(GL_INVALID_OPERATION);
}

TEST(a_new_context_has_the_initial_values_of_the_state_tables) {
    EXPECT_STATE(GL_VIEWPORT, 0, 0, SIZE, SIZE);
    EXPECT_STATE(GL_SCISSOR_BOX, 0, 0, SIZE, SIZE);
    EXPECT_STATE(GL_CURRENT_COLOR, 1, 1, 1, 1);
    EXPECT_STATE(GL_CURRENT_INDEX, 1);
    EXPECT_STATE(GL_CURRENT_NORMAL, 0, 0, 1);
    EXPECT_STATE(GL_CURRENT_TEXTURE_COORDS, 0, 0, 0, 1);
    EXPECT_STATE(GL_CURRENT_RASTER_POSITION, 0, 0, 0, 1);
    EXPECT_STATE(GL_EDGE_FLAG, 1);
    EXPECT_STATE(GL_DEPTH_RANGE, 0, 1);
    EXPECT_STATE(GL_DITHER, 1);
    EXPECT_STATE(GL_MULTISAMPLE, 1);
    EXPECT_STATE(GL_POLYGON_MODE, GL_FILL, GL_FILL);
    EXPECT_STATE(GL_FOG_MODE, GL_EXP);
    EXPECT_STATE(GL_BLEND_SRC, GL_ONE);
    EXPECT_STATE(GL_COLOR_MATERIAL_PARAMETER, GL_AMBIENT_AND_DIFFUSE);
    EXPECT_STATE(GL_MAP2_GRID_DOMAIN, 0, 1, 0, 1);
    EXPECT_STATE(GL_FOG_HINT, GL_DONT_CARE);
}

TEST(queries_convert_between_types) {
    GLint integers[4];
    GLboolean booleans[4];
    glLineWidth(2.6f);
    glGetIntegerv(GL_LINE_WIDTH, integers);
    EXPECT_EQ(integers[0], 3);
    glColor4f(1, 0, -1, 0.5f);
    glGetIntegerv(GL_CURRENT_COLOR, integers);
    EXPECT_EQ(integers[0], 2147483647);
    EXPECT_NEAR(integers[2], -2147483648.0, 1);
    glGetBooleanv(GL_CURRENT_COLOR, booleans);
    EXPECT_BYTES(booleans, ((GLboolean[]){1, 0, 1, 1}), 4);
}

TEST(a_scalar_call_refuses_a_parameter_with_several_values) {
    glMaterialf(GL_FRONT, GL_AMBIENT, 0);
    EXPECT_ERROR(GL_INVALID_ENUM);
    glFogi(GL_FOG_COLOR, 0);
    EXPECT_ERROR(GL_INVALID_ENUM);
}

TEST(a_failed_query_writes_nothing) {
    GLint value = 7;
    glGetIntegerv(GL_RED, &value);
    EXPECT_ERROR(GL_INVALID_ENUM);
    EXPECT_EQ(value, 7);
}

static const struct {
    GLenum capability;
    GLbitfield group;
} CAPABILITIES[] = {
    {GL_ALPHA_TEST, GL_COLOR_BUFFER_BIT},   {GL_BLEND, GL_COLOR_BUFFER_BIT},
    {GL_COLOR_LOGIC_OP, GL_COLOR_BUFFER_BIT}, {GL_DEPTH_TEST, GL_DEPTH_BUFFER_BIT},
    {GL_STENCIL_TEST, GL_STENCIL_BUFFER_BIT}, {GL_SCISSOR_TEST, GL_SCISSOR_BIT},
    {GL_LIGHTING, GL_LIGHTING_BIT},         {GL_LIGHT7, GL_LIGHTING_BIT},
    {GL_COLOR_MATERIAL, GL_LIGHTING_BIT},   {GL_FOG, GL_FOG_BIT},
    {GL_CLIP_PLANE5, GL_TRANSFORM_BIT},     {GL_NORMALIZE, GL_TRANSFORM_BIT},
    {GL_POINT_SMOOTH, GL_POINT_BIT},        {GL_LINE_STIPPLE, GL_LINE_BIT},
    {GL_CULL_FACE, GL_POLYGON_BIT},         {GL_POLYGON_OFFSET_LINE, GL_POLYGON_BIT},
    {GL_MAP2_VERTEX_4, GL_EVAL_BIT},        {GL_AUTO_NORMAL, GL_EVAL_BIT},
    {GL_TEXTURE_GEN_R, GL_TEXTURE_BIT},     {GL_TEXTURE_2D, GL_TEXTURE_BIT},
    {GL_SAMPLE_COVERAGE, GL_MULTISAMPLE_BIT},
};

static bool survives_a_pop(GLenum capability, GLbitfield mask) {
    glPushAttrib(mask);
    glEnable(capability);
    glPopAttrib();
    bool enabled = glIsEnabled(capability);
    glDisable(capability);
    return enabled;
}

TEST(a_capability_is_restored_by_its_own_group_and_the_enable_group_alone) {
    for (size_t i = 0; i < COUNT(CAPABILITIES); i++) {
        GLenum capability = CAPABILITIES[i].capability;
        GLbitfield group = CAPABILITIES[i].group;
        if (survives_a_pop(capability, group) || survives_a_pop(capability, GL_ENABLE_BIT) ||
            !survives_a_pop(capability, ~(group | GL_ENABLE_BIT)))
            FAIL("capability %#x", capability);
    }
}

TEST(popped_state_reaches_the_next_draw) {
    use_pixel_coordinates();
    glColor3f(1, 0, 0);
    glPushAttrib(GL_ALL_ATTRIB_BITS);
    glColor3f(1, 1, 1);
    glColorMask(0, 1, 0, 1);
    square(0, 0);
    glPopAttrib();
    square(8, 0);
    EXPECT_SQUARE(0, 0, GREEN);
    EXPECT_SQUARE(8, 0, RED);
}

TEST(the_attribute_stack_reports_overflow_and_underflow) {
    GLint depth;
    glPopAttrib();
    EXPECT_ERROR(GL_STACK_UNDERFLOW);
    glGetIntegerv(GL_MAX_ATTRIB_STACK_DEPTH, &depth);
    for (int i = 0; i < depth; i++) glPushAttrib(GL_ALL_ATTRIB_BITS);
    EXPECT_ERROR(GL_NO_ERROR);
    glPushAttrib(0);
    EXPECT_ERROR(GL_STACK_OVERFLOW);
    EXPECT_STATE(GL_ATTRIB_STACK_DEPTH, depth);
}

TEST(the_client_stack_restores_arrays_and_pixel_storage) {
    static const float points[4];
    void *pointer;
    glVertexPointer(2, GL_FLOAT, 0, points);
    glPushClientAttrib(GL_CLIENT_ALL_ATTRIB_BITS);
    glEnableClientState(GL_VERTEX_ARRAY);
    glVertexPointer(3, GL_SHORT, 8, NULL);
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    glPopClientAttrib();
    glGetPointerv(GL_VERTEX_ARRAY_POINTER, &pointer);
    EXPECT(pointer == points);
    EXPECT_STATE(GL_VERTEX_ARRAY, 0);
    EXPECT_STATE(GL_VERTEX_ARRAY_SIZE, 2);
    EXPECT_STATE(GL_UNPACK_ALIGNMENT, 4);
}

TEST(a_mask_of_all_ones_is_positive_as_a_real_number) {
    GLdouble real;
    GLint integer;
    glStencilMask(0xffffffff);
    glGetDoublev(GL_STENCIL_WRITEMASK, &real);
    glGetIntegerv(GL_STENCIL_WRITEMASK, &integer);
    EXPECT(real == 4294967295.0 && (integer & 0xff) == 0xff);
}
