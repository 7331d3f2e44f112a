/* Sampler objects (ARB_sampler_objects). */
#include "texturing.h"

static GLuint use_sampler(GLuint unit, GLenum filter) {
    GLuint name;
    glGenSamplers(1, &name);
    glSamplerParameteri(name, GL_TEXTURE_MIN_FILTER, filter);
    glSamplerParameteri(name, GL_TEXTURE_MAG_FILTER, filter);
    glBindSampler(unit, name);
    return name;
}

static void use_black_and_white(void) {
    use_texture(GL_TEXTURE_2D, GL_NEAREST);
    load_luminance(2, 1, BYTES(0, 200));
}

TEST(a_sampler_overrides_the_texture_on_its_unit_until_it_is_deleted) {
    use_black_and_white();
    use_sampler(1, GL_LINEAR);
    EXPECT_SAMPLE(0.5f, 0.5f, 0, GREY(200));
    GLuint sampler = use_sampler(0, GL_LINEAR);
    EXPECT_STATE(GL_SAMPLER_BINDING, sampler);
    EXPECT_SAMPLE(0.5f, 0.5f, 0, GREY(100));
    EXPECT_EQ(texture_parameter(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER), GL_NEAREST);
    glDeleteSamplers(1, &sampler);
    EXPECT_STATE(GL_SAMPLER_BINDING, 0);
    EXPECT_SAMPLE(0.5f, 0.5f, 0, GREY(200));
}

TEST(a_change_to_a_sampler_reaches_later_draws_alone) {
    use_black_and_white();
    GLuint sampler = use_sampler(0, GL_LINEAR);
    draw_at(0.5f, 0.5f, 0);
    glSamplerParameteri(sampler, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    EXPECT_PIXEL(1, 1, GREY(100));
    EXPECT_SAMPLE(0.5f, 0.5f, 0, GREY(200));
}

TEST(the_samplers_filter_decides_whether_a_texture_is_complete) {
    use_black_and_white();
    GLuint sampler = use_sampler(0, GL_NEAREST);
    glSamplerParameteri(sampler, GL_TEXTURE_MIN_FILTER, GL_NEAREST_MIPMAP_NEAREST);
    EXPECT_SAMPLE(0.25f, 0.5f, 0, GREY(255));
}

TEST(an_integer_border_keeps_its_bits) {
    const GLint given[] = {-1, 0x7f800001, -2147483647 - 1, 5};
    GLuint back[4];
    GLuint sampler = use_sampler(0, GL_NEAREST);
    glSamplerParameterIiv(sampler, GL_TEXTURE_BORDER_COLOR, given);
    glGetSamplerParameterIuiv(sampler, GL_TEXTURE_BORDER_COLOR, back);
    EXPECT_BYTES(back, given, sizeof given);
}

TEST(samplers_refuse_unknown_names_units_and_the_parameters_of_textures) {
    GLuint sampler = use_sampler(0, GL_NEAREST);
    glBindSampler(0, sampler + 1);
    EXPECT_ERROR(GL_INVALID_OPERATION);
    glBindSampler(1000, sampler);
    EXPECT_ERROR(GL_INVALID_VALUE);
    glSamplerParameteri(sampler, GL_TEXTURE_BASE_LEVEL, 1);
    EXPECT_ERROR(GL_INVALID_ENUM);
}
