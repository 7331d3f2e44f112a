/* GL_COMBINE (tables 3.24 to 3.26). */
#include "texturing.h"

static const GLenum sources[] = {GL_TEXTURE, GL_CONSTANT, GL_PRIMARY_COLOR, GL_PREVIOUS, GL_TEXTURE0};
/* Unit 0 modulates, and unit 1 combines. */
static const GLfloat colors[5][4] = {
    {0.6, 0.8, 0.2, 0.4}, {0.7, 0.1, 0.9, 0.3}, {0.5, 1, 0.25, 0.75}, {0.4, 0.2, 0.1, 0.6}, {0.8, 0.2, 0.4, 0.8},
};
static const GLenum functions[] = {GL_REPLACE,     GL_MODULATE, GL_ADD,      GL_ADD_SIGNED,
                                   GL_INTERPOLATE, GL_SUBTRACT, GL_DOT3_RGB, GL_DOT3_RGBA};

static void set(GLenum name, GLint value) { glTexEnvi(GL_TEXTURE_ENV, name, value); }

static void use_two_units(void) {
    for (int unit = 0; unit < 2; unit++) {
        glActiveTexture(GL_TEXTURE0 + unit);
        use_texture(GL_TEXTURE_2D, GL_NEAREST);
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_RGBA, GL_FLOAT, colors[unit ? 0 : 4]);
        set(GL_TEXTURE_ENV_MODE, unit ? GL_COMBINE : GL_MODULATE);
    }
    glTexEnvfv(GL_TEXTURE_ENV, GL_TEXTURE_ENV_COLOR, colors[1]);
    glColor4fv(colors[2]);
}

static double combine(GLenum function, double arguments[3][4], int i) {
    double a = arguments[0][i], b = arguments[1][i], c = arguments[2][i], dot = 0;
    for (int j = 0; j < 3; j++) dot += 4 * (arguments[0][j] - 0.5) * (arguments[1][j] - 0.5);
    switch (function) {
    case GL_REPLACE: return a;
    case GL_MODULATE: return a * b;
    case GL_ADD: return a + b;
    case GL_ADD_SIGNED: return a + b - 0.5;
    case GL_INTERPOLATE: return a * c + b * (1 - c);
    case GL_SUBTRACT: return a - b;
    default: return dot;
    }
}

TEST(functions_sources_operands_and_scales_follow_the_tables) {
    use_two_units();
    unsigned seed = 1;
    for (int trial = 0; trial < 400; trial++) {
        GLenum rgb = functions[trial % 8], alpha = functions[trial / 8 % 6];
        int scales[2] = {1 << rand_r(&seed) % 3, 1 << rand_r(&seed) % 3};
        double arguments[3][4], color[4];
        set(GL_COMBINE_RGB, rgb), set(GL_COMBINE_ALPHA, alpha), set(GL_RGB_SCALE, scales[0]),
            set(GL_ALPHA_SCALE, scales[1]);
        for (int n = 0; n < 3; n++)
            for (int side = 0; side < 2; side++) {
                int source = rand_r(&seed) % 5, operand = rand_r(&seed) % 4 | 2 * side;
                set((side ? GL_SRC0_ALPHA : GL_SRC0_RGB) + n, sources[source]);
                set((side ? GL_OPERAND0_ALPHA : GL_OPERAND0_RGB) + n, GL_SRC_COLOR + operand);
                for (int i = 3 * side; i < 3 + side; i++)
                    arguments[n][i] = fabs(operand % 2 - colors[source][operand >= 2 ? 3 : i]);
            }
        for (int i = 0; i < 4; i++) {
            int side = i == 3 && rgb != GL_DOT3_RGBA;
            color[i] = 255 * fmin(fmax(scales[side] * combine(side ? alpha : rgb, arguments, i), 0), 1);
        }
        if (rgb == GL_DOT3_RGBA) set(GL_ALPHA_SCALE, scales[0]);
        pixel_tolerance = 2;
        EXPECT_SAMPLE(0, 0, 0, color[0], color[1], color[2], color[3]);
    }
}

TEST(a_texture_gives_the_components_of_table_3_20) {
    use_two_units();
    set(GL_COMBINE_RGB, GL_REPLACE), set(GL_COMBINE_ALPHA, GL_REPLACE);
    fill_level(GL_TEXTURE_2D, 0, GL_ALPHA, 1, 1, BYTES(10, 20, 30, 40));
    EXPECT_SAMPLE(0, 0, 0, 0, 0, 0, 40);
    fill_level(GL_TEXTURE_2D, 0, GL_LUMINANCE, 1, 1, BYTES(10, 20, 30, 40));
    EXPECT_SAMPLE(0, 0, 0, GREY(10));
}

#ifndef SYSTEM_GL /* llvmpipe reads black from the disabled unit. */
TEST(naming_a_disabled_unit_disables_the_combiner) {
    use_two_units();
    set(GL_SRC0_RGB, GL_TEXTURE5);
    EXPECT_SAMPLE(0, 0, 0, 102, 51, 25.5, 153);
}
#endif

TEST(settings_outside_the_tables_are_refused) {
    set(GL_COMBINE_ALPHA, GL_DOT3_RGB);
    EXPECT_ERROR(GL_INVALID_ENUM);
    set(GL_OPERAND1_ALPHA, GL_SRC_COLOR);
    EXPECT_ERROR(GL_INVALID_ENUM);
    set(GL_SRC2_RGB, GL_TEXTURE0 + 8);
    EXPECT_ERROR(GL_INVALID_ENUM);
    set(GL_RGB_SCALE, 3);
    EXPECT_ERROR(GL_INVALID_VALUE);
    const GLint defaults[][2] = {{GL_COMBINE_ALPHA, GL_MODULATE},
                                 {GL_OPERAND1_ALPHA, GL_SRC_ALPHA},
                                 {GL_SRC2_RGB, GL_CONSTANT},
                                 {GL_RGB_SCALE, 1}};
    for (int i = 0; i < LENGTH(defaults); i++) {
        GLint value;
        glGetTexEnviv(GL_TEXTURE_ENV, defaults[i][0], &value);
        EXPECT_EQ(value, defaults[i][1]);
    }
}
