/* What OpenGL ES 3.1 and 3.2 added. */
#include "es.h"
#include "stages.h"

#define ES_320 "#version 320 es\nprecision highp float;\n"

ES_TEST(advanced_blending_needs_the_shader_s_consent) {
    glClearColor(0.5, 1, 0.2, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    glEnable(GL_BLEND);
    glBlendEquation(GL_MULTIPLY_KHR);
    use_es(ES_320 COVER, ES_320 "out vec4 color; void main() { color = vec4(1); }");
    glDrawArrays(GL_TRIANGLES, 0, 3);
    EXPECT_ERROR(GL_INVALID_OPERATION);
    use_es(ES_320 COVER, ES_320 "layout(blend_support_multiply) out; out vec4 color; void main() { color = vec4(0.4, 0.4, 1, 1); }");
    glDrawArrays(GL_TRIANGLES, 0, 3);
    EXPECT_RECT(0, 0, SIZE, SIZE, 51, 102, 51, 255);
}

ES_TEST(a_compute_shader_fills_a_buffer) {
    GLuint program = glCreateShaderProgramv(GL_COMPUTE_SHADER, 1, (const char *[]){
        "#version 310 es\n" WORDS "layout(local_size_x = 4) in; void main() { words[gl_GlobalInvocationID.x] = gl_WorkGroupID.x + 5u; }"});
    glUseProgram(program);
    glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 0, buffer_of(GL_SHADER_STORAGE_BUFFER, 32, NULL));
    glDispatchCompute(2, 1, 1);
    glMemoryBarrier(GL_BUFFER_UPDATE_BARRIER_BIT);
    EXPECT_BYTES(glMapBufferRange(GL_SHADER_STORAGE_BUFFER, 0, 32, GL_MAP_READ_BIT), ((GLuint[]){5, 5, 5, 5, 6, 6, 6, 6}), 32);
}
