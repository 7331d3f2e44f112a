/* What is said of a texture that will not look right. */
#include "messages.h"
#include "texturing.h"
#ifndef SYSTEM_GL

#define EXPECT_DRAW_SAYS(words) (draw_at(0, 0, 0), EXPECT_MESSAGE(words))

static void fill(GLenum target, int level, GLenum format, int side) {
    fill_level(target, level, format, side, side, BYTES(255, 0, 0, 255));
}

static void start(GLenum target) {
    listen_to_messages();
    glBindTexture(target, 3);
    glEnable(target);
}

TEST(a_missing_level_is_named_once_and_the_advice_mends_it) {
    start(GL_TEXTURE_2D);
    fill(GL_TEXTURE_2D, 0, GL_RGBA, 64);
    fill(GL_TEXTURE_2D, 1, GL_RGBA, 32);
    EXPECT_DRAW_SAYS("texture 3 is ignored: its filter needs mipmaps but level 2 (16x16) is missing; supply it, or set "
                     "GL_TEXTURE_MIN_FILTER to GL_LINEAR");
    EXPECT_DRAW_SAYS("");
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    EXPECT_DRAW_SAYS("");
    EXPECT_PIXEL(0, 0, 255, 0, 0, 255);
}

TEST(a_texture_with_no_base_image_is_explained) {
    listen_to_messages();
    glEnable(GL_TEXTURE_2D);
    EXPECT_DRAW_SAYS("texture 0 (the default GL_TEXTURE_2D) is ignored: it has no image at level 0");
    glBindTexture(GL_TEXTURE_2D, 3);
    glObjectLabel(GL_TEXTURE, 3, -1, "bricks");
    fill(GL_TEXTURE_2D, 0, GL_RGBA, 0);
    EXPECT_DRAW_SAYS("texture 3 \"bricks\" is ignored: level 0 has a side of 0");
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_BASE_LEVEL, 2);
    EXPECT_DRAW_SAYS("it has no image at its base level, 2");
    fill(GL_TEXTURE_2D, 2, GL_RGBA, 1);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAX_LEVEL, 1);
    EXPECT_DRAW_SAYS("GL_TEXTURE_BASE_LEVEL (2) is above GL_TEXTURE_MAX_LEVEL (1)");
}

TEST(a_mismatched_level_says_how_it_differs) {
    start(GL_TEXTURE_2D);
    fill(GL_TEXTURE_2D, 0, GL_RGBA, 2);
    fill(GL_TEXTURE_2D, 1, GL_RGBA, 2);
    EXPECT_DRAW_SAYS("level 1 is 2x2 and must be 1x1; supply it again");
    fill(GL_TEXTURE_2D, 1, GL_RGB8, 1);
    EXPECT_DRAW_SAYS("level 1 has internal format GL_RGB8 and must have GL_RGBA");
    glTexImage2D(GL_TEXTURE_2D, 1, GL_RGBA, 3, 3, 1, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    EXPECT_DRAW_SAYS("level 1 has a border of 1 and must have one of 0");
}

TEST(a_cube_map_names_the_face_at_fault) {
    start(GL_TEXTURE_CUBE_MAP);
    fill(GL_TEXTURE_CUBE_MAP_POSITIVE_X, 0, GL_RGBA, 2);
    EXPECT_DRAW_SAYS("needs six matching faces but level 0 of face GL_TEXTURE_CUBE_MAP_NEGATIVE_X (2x2) is missing");
    fill(GL_TEXTURE_CUBE_MAP, 0, GL_RGBA, 2);
    fill(GL_TEXTURE_CUBE_MAP_NEGATIVE_Z, 0, GL_RGBA, 4);
    EXPECT_DRAW_SAYS("face GL_TEXTURE_CUBE_MAP_NEGATIVE_Z is 4x4 and must be 2x2");
}

TEST(an_environment_that_cannot_apply_is_explained) {
    start(GL_TEXTURE_2D);
    fill(GL_TEXTURE_2D, 0, GL_LUMINANCE, 1);
    glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_DECAL);
    EXPECT_DRAW_SAYS("texture 3 is ignored: GL_DECAL is undefined for its format, GL_LUMINANCE");
    EXPECT_EQ(messages[0].type, GL_DEBUG_TYPE_UNDEFINED_BEHAVIOR);
    fill(GL_TEXTURE_2D, 0, GL_RGB, 1);
    EXPECT_DRAW_SAYS("");
    glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_COMBINE);
    glTexEnvi(GL_TEXTURE_ENV, GL_SRC0_RGB, GL_TEXTURE1);
    EXPECT_DRAW_SAYS("the combiner of unit 0 reads a unit whose texture is disabled or incomplete");
}

TEST(an_incomplete_texture_that_a_shader_samples_is_explained) {
    listen_to_messages();
    GLuint program = glCreateProgram(), shader = glCreateShader(GL_FRAGMENT_SHADER);
    const char *source = "uniform sampler2D image; void main() { gl_FragColor = texture2D(image, vec2(0)); }";
    glShaderSource(shader, 1, &source, NULL);
    glCompileShader(shader);
    glAttachShader(program, shader);
    glLinkProgram(program);
    glUseProgram(program);
    glUniform1i(glGetUniformLocation(program, "image"), 11);
    glActiveTexture(GL_TEXTURE11);
    glBindTexture(GL_TEXTURE_2D, 3);
    fill(GL_TEXTURE_2D, 0, GL_RGBA, 2);
    EXPECT_DRAW_SAYS("texture 3 reads as black: its filter needs mipmaps but level 1 (1x1) is missing");
    EXPECT_PIXEL(0, 0, 0, 0, 0, 255);
}

TEST(clamp_gets_a_hint_only_where_it_reaches_the_border_colour) {
    listen_to_messages();
    use_texture(GL_TEXTURE_2D, GL_NEAREST);
    fill(GL_TEXTURE_2D, 0, GL_RGBA, 2);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP);
    EXPECT_DRAW_SAYS("");
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_LINEAR);
    EXPECT_DRAW_SAYS("blends the border colour into its edges: GL_TEXTURE_WRAP_T is GL_CLAMP");
}

TEST(rows_that_the_alignment_pads_get_a_hint) {
    static const GLubyte texels[64];
    listen_to_messages();
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 5, 2, 0, GL_RGB, GL_UNSIGNED_BYTE, texels);
    EXPECT_MESSAGE("a 5x2 image has rows of 15 bytes, but GL_UNPACK_ALIGNMENT is 4, so they are read 16 bytes apart");
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 5, 2, 0, GL_RGB, GL_UNSIGNED_BYTE, NULL);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 5, 1, GL_RGB, GL_UNSIGNED_BYTE, texels);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 4, 2, GL_RGB, GL_UNSIGNED_BYTE, texels);
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 5, 2, GL_RGB, GL_UNSIGNED_BYTE, texels);
    EXPECT_MESSAGE("");
}
#endif
