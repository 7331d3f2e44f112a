/* Shader and program objects, and uniforms. */
#include "program.h"

TEST(a_log_gives_the_place_and_is_cut_to_the_buffer) {
    GLuint shader = compiled(GL_FRAGMENT_SHADER, "void main() {\n  oops;\n}");
    const char *expected = "0:2(3): error: `oops` is not declared\n";
    char log[64];
    GLint status = 1, length = 0;
    glGetShaderiv(shader, GL_COMPILE_STATUS, &status);
    EXPECT_EQ(status, 0);
    glGetShaderiv(shader, GL_INFO_LOG_LENGTH, &length);
    EXPECT_EQ(length, strlen(expected) + 1);
    glGetShaderInfoLog(shader, sizeof log, &length, log);
    EXPECT(strcmp(log, expected) == 0);
    memset(log, '*', sizeof log);
    glGetShaderInfoLog(shader, 4, &length, log);
    EXPECT_EQ(length, 3);
    EXPECT_BYTES(log, "0:2\0*", 5);
}

TEST(source_strings_are_joined_by_their_lengths) {
    GLuint shader = glCreateShader(GL_VERTEX_SHADER);
    char source[16];
    glShaderSource(shader, 3, (const char *[]){"abXX", "", "cd"}, (GLint[]){2, 0, -1});
    glShaderSource(shader, 2, (const char *[]){"lost", NULL}, NULL);
    EXPECT_ERROR(GL_INVALID_OPERATION);
    glGetShaderSource(shader, sizeof source, NULL, source);
    EXPECT(strcmp(source, "abcd") == 0);
}

TEST(a_source_string_ends_at_a_zero_inside_its_length) {
    GLuint shader = glCreateShader(GL_FRAGMENT_SHADER);
    GLint status = 0;
    glShaderSource(shader, 2, (const char *[]){"void main() {\0\xcd junk", "}\0}"}, (GLint[]){20, 3});
    glCompileShader(shader);
    glGetShaderiv(shader, GL_COMPILE_STATUS, &status);
    EXPECT(status);
}

TEST(a_deleted_program_lasts_while_any_context_uses_it) {
    GLuint program = use_program(NULL, TINTED), shader = 0;
    glGetAttachedShaders(program, 1, NULL, &shader);
    make_current(new_context(0, first_context()));
    glDeleteProgram(program);
    EXPECT(glIsProgram(program) && glIsShader(shader));
    EXPECT_EQ(program_property(program, GL_DELETE_STATUS), GL_TRUE);
    make_current(first_context());
    glUseProgram(0);
    EXPECT(!glIsProgram(program) && !glIsShader(shader));
}

TEST(a_failed_relink_leaves_the_old_code_drawing) {
    GLuint program = use_program(NULL, TINTED);
    glUniform4f(glGetUniformLocation(program, "tint"), 0, 1, 0, 1);
    glAttachShader(program, compiled(GL_FRAGMENT_SHADER, "void main() {}"));
    glLinkProgram(program);
    EXPECT_EQ(program_property(program, GL_LINK_STATUS), GL_FALSE);
    EXPECT_EQ(glGetUniformLocation(program, "tint"), -1);
    EXPECT_ERROR(GL_INVALID_OPERATION);
    square(0, 0);
    EXPECT_SQUARE(0, 0, GREEN);
}

TEST(each_draw_keeps_its_uniforms_and_lists_copy_theirs) {
    GLint tint = glGetUniformLocation(use_program(NULL, TINTED), "tint");
    GLfloat color[] = {0, 0, 1, 1};
    glNewList(1, GL_COMPILE);
    glUniform4fv(tint, 1, color);
    glEndList();
    color[0] = 1, color[2] = 0;
    square(0, 0);
    glUniform4fv(tint, 1, color);
    square(8, 0);
    glCallList(1);
    square(16, 0);
    glUseProgram(0);
    square(24, 0);
    EXPECT_SQUARE(0, 0, NOTHING);
    EXPECT_SQUARE(8, 0, RED);
    EXPECT_SQUARE(16, 0, BLUE);
    EXPECT_SQUARE(24, 0, WHITE);
}

TEST(a_uniform_set_in_one_context_shows_in_another) {
    GLuint program = use_program(NULL, TINTED);
    square(0, 0);
    make_current(new_context(0, first_context()));
    glUseProgram(program);
    glUniform4f(glGetUniformLocation(program, "tint"), 0, 1, 0, 1);
    make_current(first_context());
    square(8, 0);
    EXPECT_SQUARE(8, 0, GREEN);
}

TEST(uniforms_are_found_by_field_and_index) {
    GLuint program = use_program(NULL, "#version 120\n struct S { mat2x3 m[2]; bool b; }; uniform S s[2];"
                                       "void main() { gl_FragDepth = s[1].m[1][1].z + float(s[0].b); }");
    GLfloat values[6];
    GLint last = glGetUniformLocation(program, "s[1].m[1]"), truth = glGetUniformLocation(program, "s[0].b");
    const char *unknown[] = {"s", "s[1]", "s[1].m[2]", "s[1].m[01]", "s[0].b[0]", "s[2].b", ""};
    for (size_t i = 0; i < COUNT(unknown); i++) EXPECT_EQ(glGetUniformLocation(program, unknown[i]), -1);
    /* The second matrix is past the array's end, and must not reach the next field. */
    glUniformMatrix2x3fv(last, 2, GL_TRUE, (GLfloat[]){1, 2, 3, 4, 5, 6, 9, 9, 9, 9, 9, 9});
    glGetUniformfv(program, last, values);
    EXPECT_BYTES(values, ((GLfloat[]){1, 3, 5, 2, 4, 6}), sizeof values);
    glGetUniformfv(program, glGetUniformLocation(program, "s[1].b"), values);
    EXPECT_EQ(values[0], 0);
    glUniform1f(truth, -3);
    glGetUniformfv(program, truth, values);
    EXPECT_EQ(values[0], 1);
    glUniform2i(truth, 1, 1);
    EXPECT_ERROR(GL_INVALID_OPERATION);
    glUniform1iv(truth, 2, (GLint[]){1, 1});
    EXPECT_ERROR(GL_INVALID_OPERATION);
}

TEST(samplers_of_two_types_cannot_share_a_unit) {
    GLuint program = use_program(NULL, "uniform sampler2D a; uniform sampler3D b; void main() {"
                                       "gl_FragColor = texture2D(a, vec2(0)) * texture3D(b, vec3(0)); }");
    glValidateProgram(program);
    EXPECT_EQ(program_property(program, GL_VALIDATE_STATUS), GL_FALSE);
    glRecti(0, 0, 8, 8);
    EXPECT_ERROR(GL_INVALID_OPERATION);
    EXPECT_SQUARE(0, 0, NOTHING);
    glUniform1i(glGetUniformLocation(program, "b"), -1);
    EXPECT_ERROR(GL_INVALID_VALUE);
    glUniform1i(glGetUniformLocation(program, "b"), 1);
    glRecti(0, 0, 8, 8);
    EXPECT_SQUARE(0, 0, 0, 0, 0, 255);
}

TEST(the_older_calls_take_either_kind_of_object) {
    GLuint program = use_program(NULL, TINTED);
    GLint type = 0;
    EXPECT_EQ(glGetHandleARB(GL_PROGRAM_OBJECT_ARB), program);
    glGetObjectParameterivARB(program, GL_OBJECT_TYPE_ARB, &type);
    EXPECT_EQ(type, GL_PROGRAM_OBJECT_ARB);
    glDeleteShader(program);
    EXPECT_ERROR(GL_INVALID_OPERATION);
    glUseProgramObjectARB(0);
    glDeleteObjectARB(program);
    EXPECT(!glIsProgram(program));
}
