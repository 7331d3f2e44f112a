/* ARB_vertex_program and ARB_fragment_program. */
#include "program.h"
#include "texturing.h"

static void load(GLenum target, const char *text) {
    glProgramStringARB(target, GL_PROGRAM_FORMAT_ASCII_ARB, strlen(text), text);
}

static void use_assembly(GLenum target, const char *text) {
    GLuint name;
    glGenProgramsARB(1, &name);
    glBindProgramARB(target, name);
    load(target, text);
    if (glGetError()) FAIL("%s", glGetString(GL_PROGRAM_ERROR_STRING_ARB));
    glEnable(target);
}

TEST(a_vertex_program_indexes_parameters_and_feeds_fixed_function) {
    use_pixel_coordinates();
    use_assembly(GL_VERTEX_PROGRAM_ARB, "!!ARBvp1.0 PARAM m[4] = {state.matrix.mvp}; PARAM colors[] = {program.env[0..2]}; ADDRESS a;"
                                        "DP4 result.position.x, m[0], vertex.position; DP4 result.position.y, m[1], vertex.position;"
                                        "DP4 result.position.z, m[2], vertex.position; DP4 result.position.w, m[3], vertex.position;"
                                        "ARL a.x, vertex.attrib[6].x; MOV result.color, colors[a.x + 1]; END");
    glProgramEnvParameter4fARB(GL_VERTEX_PROGRAM_ARB, 2, 0.2, 0.4, 0.6, 1);
    glVertexAttrib1fARB(6, 1.9);
    glRecti(0, 0, 8, 8);
    EXPECT_RECT(0, 0, 8, 8, 51, 102, 153, 255);
    EXPECT_PIXEL(8, 8, 0, 0, 0, 0);
}

TEST(a_fragment_program_samples_saturates_and_kills) {
    use_pixel_coordinates();
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, (GLubyte[]){10, 20, 200, 255});
    use_assembly(GL_FRAGMENT_PROGRAM_ARB, "!!ARBfp1.0 TEMP t; SUB t, 4, fragment.position.x; KIL t;"
                                          "TEX t, fragment.texcoord[0], texture[0], 2D; ADD_SAT t, t, t;"
                                          "MUL result.color, t.yxzw, program.local[1]; END");
    glProgramLocalParameter4fARB(GL_FRAGMENT_PROGRAM_ARB, 1, 1, 1, 0.2, 1);
    glRecti(0, 0, 8, 8);
    EXPECT_RECT(0, 0, 4, 8, 40, 20, 51, 255);
    EXPECT_RECT(4, 0, 4, 8, 0, 0, 0, 0);
}

TEST(a_faulty_program_gives_its_position_and_leaves_the_old_one) {
    use_pixel_coordinates();
    use_assembly(GL_FRAGMENT_PROGRAM_ARB, "!!ARBfp1.0 MOV result.color, {0, 1, 0, 1}; END");
    EXPECT_STATE(GL_PROGRAM_ERROR_POSITION_ARB, -1);
    const char *faulty = "!!ARBfp1.0 MOV result.color, unknown; END";
    load(GL_FRAGMENT_PROGRAM_ARB, faulty);
    EXPECT_ERROR(GL_INVALID_OPERATION);
    EXPECT_STATE(GL_PROGRAM_ERROR_POSITION_ARB, strstr(faulty, "unknown") - faulty);
    glRecti(0, 0, 8, 8);
    EXPECT_PIXEL(1, 1, 0, 255, 0, 255);
}

TEST(a_glsl_program_comes_before_an_assembly_one) {
    use_assembly(GL_FRAGMENT_PROGRAM_ARB, "!!ARBfp1.0 MOV result.color, {0, 1, 0, 1}; END");
    use_program(NULL, "void main() { gl_FragColor = vec4(1, 0, 0, 1); }");
    glRecti(0, 0, 8, 8);
    EXPECT_PIXEL(1, 1, 255, 0, 0, 255);
    glUseProgram(0);
    glRecti(0, 0, 8, 8);
    EXPECT_PIXEL(1, 1, 0, 255, 0, 255);
}
