/* GLSL ES: what it refuses, and what the log then says. */
#include "es.h"

#ifndef SYSTEM_GL
#define EXPECT_REFUSAL(source, words) expect_refusal(HERE, source, words)

static void expect_refusal(Place place, const char *source, const char *words) {
    char log[512] = "";
    glGetShaderInfoLog(compiled(GL_FRAGMENT_SHADER, source), sizeof log, NULL, log);
    if (!strstr(log, words)) fail_at(place, "the log is \"%s\"", log);
}

ES_TEST(a_shader_of_another_version_is_told_so) {
    EXPECT_REFUSAL("#version 330\nvoid main() {}", "these are: 100, 300 es");
    EXPECT_REFUSAL("in highp vec4 v; void main() {}", "`in` on a variable needs `#version 300 es`");
    EXPECT_REFUSAL("uniform sampler2D s; void main() { texture(s, vec2(0)); }", "`texture` needs `#version 300 es`");
    EXPECT_REFUSAL(ES_300 "varying vec4 v; void main() {}", "has `in` and `out`, not `varying`");
    EXPECT_REFUSAL(ES_300 "uniform sampler2D s; void main() { texture2D(s, vec2(0)); }", "has `texture` and its kin");
}

ES_TEST(fragment_floats_need_a_precision_that_is_in_scope) {
    EXPECT_REFUSAL("void main() { vec2 v; }", "`vec2` needs a precision: put `precision mediump float;`");
    EXPECT_REFUSAL("void main() { { precision lowp float; float a; } mat2 b; }", "`mat2` needs a precision");
    EXPECT_REFUSAL(ES_300 "uniform sampler3D s; void main() {}", "`sampler3D` needs a precision");
}

ES_TEST(the_conveniences_of_desktop_glsl_are_refused) {
    EXPECT_REFUSAL(ES_300 "void main() { float x = 1; }", "expected `float`, not `int`");
    EXPECT_REFUSAL(ES_300 "uniform float x = 1.0; void main() {}", "does not have initializers of uniforms");
    EXPECT_REFUSAL(ES_300 "out vec4 a, b; void main() {}", "each needs `layout(location");
    EXPECT_REFUSAL(ES_300 "float sin(int x) { return 0.0; }", "`sin` is a built-in function");
    EXPECT_REFUSAL(ES_300 "#pragma STDGL invariant(all)\n", "is not for a fragment shader");
    EXPECT_REFUSAL("#define SUM a+b\n#define SUM a + b\n", "already has another definition");
    EXPECT_REFUSAL("#if UNKNOWN\n#endif\n", "`UNKNOWN` is not a macro");
    EXPECT_REFUSAL("void main() { gl_FragColor = vec4(dFdx(1.0)); }", "`dFdx` needs `#version 300 es`");
}
#endif

ES_TEST(comments_may_come_before_the_version) {
    use_es("// A licence.\n\n" ES_300 COVER, "/* Another. */\n" ES_300 "out vec4 color; void main() { color = vec4(1); }");
    glDrawArrays(GL_TRIANGLES, 0, 3);
    EXPECT_PIXEL(0, 0, 255, 255, 255, 255);
}

#ifndef SYSTEM_GL
ES_TEST(clip_distances_cut_when_enabled) {
    use_es("#version 300 es\n#extension GL_APPLE_clip_distance : require\n"
           "void main() { gl_Position = vec4(gl_VertexID == 1 ? 3 : -1, gl_VertexID == 2 ? 3 : -1, 0, 1);"
           "  gl_ClipDistance[0] = gl_Position.x * float(gl_MaxClipDistances); }",
           ES_300 "out vec4 color; void main() { color = vec4(1); }");
    EXPECT_STATE(GL_MAX_CLIP_DISTANCES, 8);
    glEnable(GL_CLIP_DISTANCE0);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    EXPECT_RECT(0, 0, SIZE / 2, SIZE, 0, 0, 0, 0);
    EXPECT_RECT(SIZE / 2, 0, SIZE / 2, SIZE, 255, 255, 255, 255);
    EXPECT_REFUSAL(ES_300 "int count = gl_MaxClipDistances;", "`gl_MaxClipDistances` is not declared");
}
#endif

static bool links(const char *vertex, const char *fragment) {
    GLuint program = es_program(vertex, fragment);
    glLinkProgram(program);
    return program_property(program, GL_LINK_STATUS);
}

ES_TEST(the_two_stages_agree_on_version_and_on_the_precision_of_uniforms) {
    const char *vertex = "uniform vec4 u; void main() { gl_Position = u; }";
    EXPECT(links(vertex, "uniform highp vec4 u; void main() { gl_FragColor = u; }"));
    EXPECT(!links(vertex, "uniform mediump vec4 u; void main() { gl_FragColor = u; }"));
    EXPECT(!links(vertex, ES_300 "void main() {}"));
}

ES_TEST(an_extension_brings_its_functions) {
    use_es("attribute vec4 place; void main() { gl_Position = place; gl_PointSize = 64.0; }",
           "#extension GL_OES_standard_derivatives : require\n"
           "void main() { gl_FragColor = vec4(dFdx(gl_FragCoord.xy), GL_ES, GL_OES_standard_derivatives); }");
    glDrawArrays(GL_POINTS, 0, 1);
    EXPECT_PIXEL(32, 32, 255, 0, 255, 255);
}

CORE_TEST(desktop_opengl_runs_glsl_es_too) {
    link_and_use(es_program(ES_300 COVER, ES_300 "out vec4 color; void main() { color = unpackUnorm2x16(65535u).xyyx; }"));
    glDrawArrays(GL_TRIANGLES, 0, 3);
    EXPECT_PIXEL(0, 0, 255, 0, 0, 255);
    GLint range[2], precision;
    glGetShaderPrecisionFormat(GL_FRAGMENT_SHADER, GL_HIGH_FLOAT, range, &precision);
    EXPECT(range[0] == 127 && range[1] == 127 && precision == 23);
}

ES_TEST(attributes_cannot_share_a_location_even_if_one_is_unused) {
    EXPECT(!links(ES_300 "in vec4 place; layout(location = 0) in vec4 unused; void main() { gl_Position = place; }",
                  ES_300 "void main() {}"));
}
