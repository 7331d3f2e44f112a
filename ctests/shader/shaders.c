/* What shaders draw. */
#include "messages.h"
#include "program.h"

static void tilted_triangle(void) {
    glMatrixMode(GL_PROJECTION);
    glLoadIdentity();
    glFrustum(-0.7, 0.9, -0.8, 0.6, 1.1, 17);
    glMatrixMode(GL_MODELVIEW);
    glLoadIdentity();
    glTranslatef(0.1f, 0.2f, -3.3f);
    glRotatef(41, 1, 2, 3);
    glBegin(GL_TRIANGLES);
    glVertex3f(-1.3f, -1.1f, 0.2f);
    glVertex3f(1.7f, -0.9f, -0.3f);
    glVertex3f(0.1f, 1.4f, 0.1f);
    glEnd();
}

TEST(a_shader_transforms_exactly_as_fixed_function_does) {
    glEnable(GL_DEPTH_TEST);
    glClear(GL_DEPTH_BUFFER_BIT);
    GLuint query = begin_counting_samples();
    tilted_triangle();
    GLuint covered = counted_samples(query);
    EXPECT(covered > 300);
    use_program("void main() { gl_Position = ftransform(); }", NULL);
    glDepthFunc(GL_EQUAL);
    query = begin_counting_samples();
    tilted_triangle();
    EXPECT_EQ(counted_samples(query), covered);
}

TEST(built_in_uniforms_follow_the_state_from_draw_to_draw) {
    use_program(NULL, "void main() { gl_FragColor = gl_FrontMaterial.diffuse + gl_TextureMatrix[0][3].xyzz"
                      " + gl_TextureEnvColor[0]; }");
    glEnable(GL_COLOR_MATERIAL);
    glColor3f(1, 0, 0);
    square(0, 0);
    glColor3f(0, 0, 0);
    square(8, 0);
    glMatrixMode(GL_TEXTURE);
    glTranslatef(0, 1, 0);
    square(16, 0);
    glTexEnvfv(GL_TEXTURE_ENV, GL_TEXTURE_ENV_COLOR, (GLfloat[]){1, 0, 1, 0});
    square(24, 0);
    EXPECT_SQUARE(0, 0, RED);
    EXPECT_SQUARE(8, 0, 0, 0, 0, 255);
    EXPECT_SQUARE(16, 0, GREEN);
    EXPECT_SQUARE(24, 0, WHITE);
}

static void define_texel(const GLubyte *color) {
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, color);
}

TEST(a_sampler_follows_its_unit_and_the_texture_there) {
    GLuint program = use_program(NULL, "uniform sampler2D s; void main() { gl_FragColor = texture2D(s, vec2(0)); }");
    define_texel((GLubyte[]){RED});
    square(0, 0);
    glActiveTexture(GL_TEXTURE31);
    glBindTexture(GL_TEXTURE_2D, 1);
    define_texel((GLubyte[]){GREEN});
    glUniform1i(glGetUniformLocation(program, "s"), 31);
    square(8, 0);
    define_texel((GLubyte[]){BLUE});
    square(16, 0);
    EXPECT_SQUARE(0, 0, RED);
    EXPECT_SQUARE(8, 0, GREEN);
    EXPECT_SQUARE(16, 0, BLUE);
}

TEST(an_endless_loop_ends_at_the_bound) {
    use_program(NULL, "void main() { float turns = 0.0; while (gl_FragCoord.x > 0.0) turns++;"
                      "gl_FragColor = vec4(0, turns > 65535.0 && turns < 65538.0, 0, 1); }");
    square(0, 0);
    EXPECT_SQUARE(0, 0, GREEN);
}

TEST(reaching_the_bound_is_reported_and_a_long_loop_is_not) {
    GLuint program = use_program(NULL, "uniform float most; void main() { float turns = gl_Color.a; while (turns < most) turns++;"
                                       "gl_FragColor = vec4(turns); }");
    listen_to_messages();
    for (int most = 65000; most < 67000; most += 1000) {
        glUniform1f(glGetUniformLocation(program, "most"), most);
        square(0, 0);
        glFinish();
        EXPECT_MESSAGE(most > 65536 ? "loop was cut short" : "");
    }
}

TEST(integers_have_all_32_bits) {
    GLuint program = use_program(NULL, "uniform ivec3 k; void main() { int x = k.x * k.y + k.z, big = x * int(gl_Color.a * 10.0);"
                                       "gl_FragColor = vec4(x - x / 256 * 256, big / 7 - 296403465, -big / 4 + 518706070, 255) / 255.0; }");
    GLint location = glGetUniformLocation(program, "k"), back[3];
    glUniform3i(location, 12345, 16807, 11);
    square(0, 0);
    pixel_tolerance = 0;
    EXPECT_SQUARE(0, 0, 58, 2074824260 / 7 - 296403465, -2074824260 / 4 + 518706070, 255);
    glUniform3i(location, 2147483647, -16777217, 0);
    glGetUniformiv(program, location, back);
    EXPECT(back[0] == 2147483647 && back[1] == -16777217);
}

TEST(an_index_out_of_range_stays_in_its_array) {
    GLuint program = use_program(NULL, "uniform vec4 colors[2]; void main() { float a[40]; float guard = 1.0;"
                                       "int i = int(gl_Color.r * 2e9 - 1e9); a[i] = guard;"
                                       "gl_FragColor = colors[i] * (a[0] + a[39]) * guard; }");
    glUniform4fv(glGetUniformLocation(program, "colors"), 2, (GLfloat[]){1, 0, 0, 1, 0, 0, 1, 1});
    square(0, 0);
    glColor3f(0, 0, 0);
    square(8, 0);
    EXPECT_SQUARE(0, 0, BLUE);
    EXPECT_SQUARE(8, 0, RED);
}

TEST(variables_start_as_zero) {
    use_program(NULL, "float global; void fill(out float unset) {} void main() { float local, given = 1.0;"
                      "fill(given); gl_FragColor = 1.0 - abs(vec4(global, local, given, 0)); }");
    square(0, 0);
    EXPECT_SQUARE(0, 0, WHITE);
}

TEST(discarded_fragments_still_serve_derivatives) {
    use_program(NULL, "void main() { if (mod(gl_FragCoord.x, 2.0) < 1.0) discard;"
                      "gl_FragColor = vec4(0, dFdx(gl_FragCoord.x), dFdy(gl_FragCoord.x), 1); }");
    square(0, 0);
    EXPECT_RECT(2, 0, 1, 8, NOTHING);
    EXPECT_RECT(3, 0, 1, 8, GREEN);
}

TEST(noise_is_centred_bounded_and_smooth) {
    use_program(NULL, "void main() { vec2 at = gl_FragCoord.xy * 0.73; float n = noise1(at);"
                      "gl_FragColor = vec4(n * 0.5 + 0.5, abs(n) > 1.0, abs(n - noise1(at + 0.001)) > 0.05, 1); }");
    static GLubyte pixels[SIZE * SIZE][4];
    double sum = 0, extremes = 0;
    glRecti(0, 0, SIZE, SIZE);
    glReadPixels(0, 0, SIZE, SIZE, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
    for (size_t i = 0; i < COUNT(pixels); i++) {
        sum += pixels[i][0];
        extremes += abs(pixels[i][0] - 128) > 77;
        EXPECT(!pixels[i][1] && !pixels[i][2]);
    }
    EXPECT_NEAR(sum / COUNT(pixels), 127.5, 6);
    EXPECT(extremes > 0);
}

TEST(the_shader_sets_the_point_size_only_when_enabled) {
    use_program("void main() { gl_Position = ftransform(); gl_PointSize = 4.0; }", NULL);
    for (int is_enabled = 0; is_enabled < 2; is_enabled++) {
        if (is_enabled) glEnable(GL_VERTEX_PROGRAM_POINT_SIZE);
        GLuint query = begin_counting_samples();
        glBegin(GL_POINTS);
        glVertex2f(8.25f, 8.25f);
        glEnd();
        EXPECT_EQ(counted_samples(query), is_enabled ? 16 : 1);
    }
}

TEST(attributes_are_numbered_as_declared_and_the_first_can_be_a_constant) {
    GLuint program = use_program("attribute vec4 paint, place; void main() {"
                                 "gl_Position = gl_ModelViewProjectionMatrix * place; gl_FrontColor = paint; }",
                                 NULL);
    EXPECT_EQ(glGetAttribLocation(program, "paint"), 0);
    EXPECT_EQ(glGetAttribLocation(program, "place"), 1);
    static const GLshort corners[] = {0, 0, 8, 0, 8, 8, 0, 8};
    glVertexAttrib3f(0, 0, 1, 0);
    glVertexAttribPointer(1, 2, GL_SHORT, GL_FALSE, 0, corners);
    glEnableVertexAttribArray(1);
    glDrawArrays(GL_QUADS, 0, 4);
    EXPECT_SQUARE(0, 0, GREEN);
}

TEST(an_integer_output_is_converted_for_a_float_argument) {
    GLuint program = use_program(NULL, "#version 120\nuniform int k; void f(out int one, out ivec2 two) { one = k; two = ivec2(2 * k, -k); }"
                                       "void main() { vec3 v; f(v.z, v.xy); gl_FragColor = vec4(abs(v) / 255.0, 1); }");
    glUniform1i(glGetUniformLocation(program, "k"), 40);
    square(0, 0);
    EXPECT_SQUARE(0, 0, 80, 40, 40, 255);
}
