/* What is said of calls that are legal and yet unlikely to be meant, and that nothing is said once they are mended. */
#include "messages.h"
#include "program.h"
#include "texturing.h"
#ifndef SYSTEM_GL

#define EXPECT_FLUSH_SAYS(words) (glFinish(), EXPECT_MESSAGE(words))
#define EXPECT_DRAW_SAYS(words) (draw_textured(4, 4, 1), EXPECT_FLUSH_SAYS(words))
#define PLAIN_VERTICES "void main() { gl_Position = ftransform(); }"

static const GLfloat corners[] = {0, 0, 4, 0, 0, 4};

/* Messages of low severity are off at first. */
static void listen_to_hints(void) {
    listen_to_messages();
    glDebugMessageControl(GL_DONT_CARE, GL_DONT_CARE, GL_DEBUG_SEVERITY_LOW, 0, NULL, GL_TRUE);
}

static GLuint new_texture(void) {
    GLuint texture = use_texture(GL_TEXTURE_2D, GL_NEAREST);
    fill_level(GL_TEXTURE_2D, 0, GL_RGBA, 2, 2, BYTES(255, 0, 0, 255));
    listen_to_hints();
    return texture;
}

static void draw_from_arrays(void) {
    glVertexPointer(2, GL_FLOAT, 0, corners);
    glEnableClientState(GL_VERTEX_ARRAY);
    glDrawArrays(GL_TRIANGLES, 0, 3);
}

TEST(a_texture_that_is_never_enabled_is_reported_once) {
    new_texture();
    glDisable(GL_TEXTURE_2D);
    EXPECT_DRAW_SAYS("texturing is not enabled; call glEnable(GL_TEXTURE_2D)");
    EXPECT_DRAW_SAYS("");
}

TEST(an_untextured_draw_beside_a_textured_one_is_meant) {
    new_texture();
    glDisable(GL_TEXTURE_2D);
    draw_textured(4, 4, 1);
    glEnable(GL_TEXTURE_2D);
    EXPECT_DRAW_SAYS("");
}

TEST(missing_texture_coordinates_are_reported) {
    new_texture();
    glRectf(0, 0, 4, 4);
    EXPECT_FLUSH_SAYS("texture coordinates (0, 0) on unit 0; give each vertex its own");
    new_texture();
    glTexCoordPointer(2, GL_FLOAT, 0, corners);
    draw_from_arrays();
    EXPECT_FLUSH_SAYS("call glEnableClientState(GL_TEXTURE_COORD_ARRAY)");
    new_texture();
    glEnableClientState(GL_TEXTURE_COORD_ARRAY);
    draw_from_arrays();
    EXPECT_FLUSH_SAYS("");
}

TEST(a_black_colour_is_reported_only_where_it_hides_the_texture) {
    glColor3f(0, 0, 0);
    new_texture();
    EXPECT_DRAW_SAYS("");
    new_texture();
    glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_MODULATE);
    EXPECT_DRAW_SAYS("GL_MODULATE on unit 0 multiplies it by the current colour, which is black");
}

TEST(an_image_with_no_data_is_reported_unless_something_fills_it) {
    for (int is_filled = 0; is_filled < 2; is_filled++) {
        new_texture();
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 2, 2, 0, GL_RGB, GL_UNSIGNED_BYTE, NULL);
        if (is_filled) glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 0, 0, 2, 2);
        EXPECT_DRAW_SAYS(is_filled ? "" : "has never been given texels");
    }
}

TEST(sampling_the_texture_that_is_drawn_to_is_reported) {
    GLuint framebuffer;
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, new_texture(), 0);
    EXPECT_DRAW_SAYS("is sampled on unit 0 by a draw that writes to it");
}

TEST(a_uniform_that_is_unset_or_misspelt_is_named) {
    listen_to_hints();
    use_program(NULL, TINTED);
    EXPECT_DRAW_SAYS("uniform `tint` of program 1 has never been set");
    glGetUniformLocation(use_program(NULL, TINTED), "Tint");
    EXPECT_FLUSH_SAYS("has no uniform `Tint`, so its location is -1 and glUniform ignores it; it has `tint`");
    GLuint program = use_program(NULL, TINTED);
    glGetUniformLocation(program, "tints");
    glUniform4f(glGetUniformLocation(program, "tint"), 0, 0, 0, 0);
    EXPECT_DRAW_SAYS("");
}

TEST(what_a_shader_leaves_unwritten_is_named) {
    listen_to_hints();
    use_program(PLAIN_VERTICES, "void main() { gl_FragColor = gl_TexCoord[0]; }");
    EXPECT_DRAW_SAYS("never writes `gl_TexCoord[0]`");
    use_program(PLAIN_VERTICES, "void main() { gl_FragColor = gl_Color; }");
    EXPECT_DRAW_SAYS("never writes `gl_FrontColor`");
    use_program(NULL, "void main() {}");
    glColorMask(0, 0, 0, 0);
    EXPECT_DRAW_SAYS("");
    glColorMask(1, 1, 1, 1);
    EXPECT_DRAW_SAYS("writes no colour");
}

TEST(an_attribute_without_its_array_is_named) {
    listen_to_hints();
    GLuint program = use_program("attribute vec2 place; void main() { gl_Position = vec4(place, 0, 1); }", NULL);
    glVertexAttribPointer(glGetAttribLocation(program, "place"), 2, GL_FLOAT, GL_FALSE, 0, corners);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    EXPECT_FLUSH_SAYS("attribute `place` of program 1 is (0, 0, 0, 1) at every vertex; its array has a pointer");
}

TEST(a_buffer_is_too_short_by_one_byte_and_not_before) {
    listen_to_hints();
    glBindBuffer(GL_ARRAY_BUFFER, 1);
    glVertexPointer(2, GL_FLOAT, 0, NULL);
    glEnableClientState(GL_VERTEX_ARRAY);
    for (int missing = 0; missing < 2; missing++) {
        glBufferData(GL_ARRAY_BUFFER, sizeof corners - missing, corners, GL_STATIC_DRAW);
        glDrawArrays(GL_TRIANGLES, 0, 3);
        EXPECT_FLUSH_SAYS(missing ? "up to byte 24, but its buffer has only 23" : "");
    }
}

TEST(a_sampler_that_is_given_a_textures_name_is_named) {
    new_texture();
    GLuint program = use_program(NULL, "uniform sampler2D wall; void main() { gl_FragColor = texture2D(wall, vec2(0)); }");
    glUniform1i(glGetUniformLocation(program, "wall"), 1);
    EXPECT_DRAW_SAYS("the sampler `wall` reads it on unit 1. A sampler takes the number of a unit");
}
#endif
