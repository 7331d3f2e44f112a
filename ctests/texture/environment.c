/* The five environment modes (tables 3.22 and 3.23). */
#include "texturing.h"

static const GLfloat fragment[4] = {0.8, 0.4, 0.2, 0.6}, constant[4] = {0.1, 0.9, 0.5, 0.3};
static const GLubyte texel[4] = {102, 204, 51, 153};

static double expected(GLenum mode, GLenum format, int i) {
    bool has_rgb = format == GL_RGB || format == GL_RGBA, is_alpha = i == 3;
    bool has_it = is_alpha ? format != GL_RGB && format != GL_LUMINANCE : format != GL_ALPHA;
    double f = fragment[i], s = texel[(is_alpha ? format != GL_INTENSITY : has_rgb) ? i : 0] / 255.0;
    double cover = format == GL_RGBA ? texel[3] / 255.0 : 1;
    if (mode == GL_DECAL) return is_alpha ? f : f * (1 - cover) + s * cover;
    if (!has_it) return f;
    if (mode == GL_REPLACE) return s;
    if (mode == GL_MODULATE || (is_alpha && format != GL_INTENSITY)) return f * s;
    return mode == GL_ADD ? fmin(f + s, 1) : f * (1 - s) + constant[i] * s;
}

TEST(each_mode_follows_its_table_for_each_base_format) {
    const GLenum modes[] = {GL_REPLACE, GL_MODULATE, GL_DECAL, GL_BLEND, GL_ADD};
    const GLenum formats[] = {GL_RGB, GL_RGBA, GL_ALPHA, GL_LUMINANCE, GL_LUMINANCE_ALPHA, GL_INTENSITY};
    use_texture(GL_TEXTURE_2D, GL_NEAREST);
    glColor4fv(fragment);
    glTexEnvfv(GL_TEXTURE_ENV, GL_TEXTURE_ENV_COLOR, constant);
    for (int m = 0; m < LENGTH(modes); m++)
        for (int f = 0; f < (modes[m] == GL_DECAL ? 2 : LENGTH(formats)); f++) {
            double color[4];
            for (int i = 0; i < 4; i++) color[i] = 255 * expected(modes[m], formats[f], i);
            glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, modes[m]);
            fill_level(GL_TEXTURE_2D, 0, formats[f], 1, 1, texel);
            EXPECT_SAMPLE(0, 0, 0, color[0], color[1], color[2], color[3]);
        }
}

TEST(the_environment_color_is_clamped_and_converted) {
    GLfloat floats[4];
    GLint integers[4];
    glTexEnvfv(GL_TEXTURE_ENV, GL_TEXTURE_ENV_COLOR, FLOATS(1, 0, 0.5, 0));
    glGetTexEnviv(GL_TEXTURE_ENV, GL_TEXTURE_ENV_COLOR, integers);
    EXPECT_NEAR(integers[2], 0x40000000, 256);
    glTexEnviv(GL_TEXTURE_ENV, GL_TEXTURE_ENV_COLOR, (GLint[]){0x7fffffff, 0, 0, 0});
    glGetTexEnvfv(GL_TEXTURE_ENV, GL_TEXTURE_ENV_COLOR, floats);
    EXPECT_NEAR(floats[0], 1, 1e-6);
    use_texture(GL_TEXTURE_2D, GL_NEAREST);
    load_luminance(1, 1, BYTES(102));
    glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_BLEND);
    glTexEnvfv(GL_TEXTURE_ENV, GL_TEXTURE_ENV_COLOR, FLOATS(2, -1, 0, 0));
    glColor3f(0, 1, 0);
    EXPECT_SAMPLE(0, 0, 0, 102, 153, 0, 255);
}

TEST(bad_environment_calls_change_nothing) {
    GLint mode;
    glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_SUBTRACT);
    EXPECT_ERROR(GL_INVALID_ENUM);
    glTexEnvi(GL_TEXTURE_2D, GL_TEXTURE_ENV_MODE, GL_ADD);
    EXPECT_ERROR(GL_INVALID_ENUM);
    glGetTexEnviv(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, &mode);
    EXPECT_EQ(mode, GL_MODULATE);
}
