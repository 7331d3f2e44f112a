/* Wrap modes (section 3.8.7). */
#include "texturing.h"

enum { SIDE = 4, BORDER = 51 };
static const GLubyte texels[SIDE] = {250, 100, 0, 170};
static const GLenum modes[] = {GL_REPEAT, GL_MIRRORED_REPEAT, GL_CLAMP, GL_CLAMP_TO_EDGE, GL_CLAMP_TO_BORDER};

static double clamp(double value, double margin) { return fmin(fmax(value, margin), 1 - margin); }

static double wrapped(GLenum mode, double s) {
    double fraction = s - floor(s), half_texel = 0.5 / SIDE;
    switch (mode) {
    case GL_REPEAT: return fraction;
    case GL_MIRRORED_REPEAT: return clamp((int)floor(s) % 2 ? 1 - fraction : fraction, half_texel);
    case GL_CLAMP: return clamp(s, 0);
    case GL_CLAMP_TO_EDGE: return clamp(s, half_texel);
    default: return clamp(s, -half_texel);
    }
}

static double texel(GLenum mode, int i) {
    if (mode == GL_REPEAT) return texels[(i + SIDE) % SIDE];
    return i < 0 || i >= SIDE ? BORDER : texels[i];
}

static double expected(GLenum mode, GLenum filter, double s) {
    double u = wrapped(mode, s) * SIDE, first = floor(u - 0.5), share = u - 0.5 - first;
    if (filter == GL_NEAREST) return texel(mode, u == SIDE ? SIDE - 1 : floor(u));
    return (1 - share) * texel(mode, first) + share * texel(mode, first + 1);
}

static void check_axis(GLenum target, int axis, GLenum filter) {
    const GLenum names[] = {GL_TEXTURE_WRAP_S, GL_TEXTURE_WRAP_T, GL_TEXTURE_WRAP_R};
    int size[3] = {1, 1, 1};
    size[axis] = SIDE;
    use_texture(target, filter);
    if (target == GL_TEXTURE_2D) load_luminance(size[0], size[1], texels);
    else glTexImage3D(target, 0, GL_LUMINANCE, size[0], size[1], size[2], 0, GL_LUMINANCE, GL_UNSIGNED_BYTE, texels);
    glTexParameterfv(target, GL_TEXTURE_BORDER_COLOR, FLOATS(BORDER / 255.0, 0, 0, 0));
    pixel_tolerance = 2;
    for (int mode = 0; mode < LENGTH(modes); mode++) {
        glTexParameteri(target, names[axis], modes[mode]);
        for (double s = -2.03; s < 3; s += 0.11) {
            float at[3] = {0.5, 0.5, 0.5};
            at[axis] = s;
            if (fabs(s * SIDE - round(s * SIDE)) > 0.01)
                EXPECT_SAMPLE(at[0], at[1], at[2], GREY(expected(modes[mode], filter, s)));
        }
    }
}

TEST(every_mode_wraps_s_and_t_of_a_2d_texture) {
    for (int i = 0; i < 4; i++) check_axis(GL_TEXTURE_2D, i / 2, i % 2 ? GL_LINEAR : GL_NEAREST);
}

TEST(every_mode_wraps_each_axis_of_a_3d_texture) {
    for (int i = 0; i < 6; i++) check_axis(GL_TEXTURE_3D, i / 2, i % 2 ? GL_LINEAR : GL_NEAREST);
}

TEST(clamp_blends_half_the_border_under_linear) {
    use_texture(GL_TEXTURE_2D, GL_LINEAR);
    set_wrap(GL_TEXTURE_2D, GL_CLAMP);
    load_luminance(1, 1, BYTES(200));
    EXPECT_SAMPLE(7, 0.5, 0, GREY(100));
    EXPECT_SAMPLE(7, -7, 0, GREY(50));
}

TEST(an_unknown_wrap_mode_is_refused) {
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_LINEAR);
    EXPECT_ERROR(GL_INVALID_ENUM);
    EXPECT_EQ(texture_parameter(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T), GL_REPEAT);
}
