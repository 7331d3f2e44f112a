/* Scenes of OpenGL 4.5. */
#include "parts.h"

/* ---- compute: a blur whose work groups keep their texels in shared memory ---- */

static void compute_init(void) {
    texture(256, GL_RGB8, GL_LINEAR, 4);
    glActiveTexture(GL_TEXTURE1);
    glGenFramebuffers(1, framebuffers);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffers[0]);
    glBindImageTexture(0, attach(GL_COLOR_ATTACHMENT0, GL_RGBA8, WIDTH, HEIGHT), 0, GL_FALSE, 0, GL_WRITE_ONLY, GL_RGBA8);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    const char *source =
        "layout(local_size_x = 16, local_size_y = 16) in; layout(rgba8) writeonly uniform image2D picture;"
        "uniform sampler2D skin; uniform int shift; shared vec3 tile[20][20];"
        "void main() { ivec2 corner = ivec2(gl_WorkGroupID.xy) * 16, own = ivec2(gl_LocalInvocationID.xy);"
        "  for (int i = int(gl_LocalInvocationIndex); i < 400; i += 256)"
        "    tile[i / 20][i % 20] = texelFetch(skin, (corner + ivec2(i % 20 + shift, i / 20)) & 255, 0).rgb;"
        "  barrier(); vec3 sum = vec3(0);"
        "  for (int i = 0; i < 5; i++) sum += tile[own.y + 2][own.x + i] + tile[own.y + i][own.x + 2];"
        "  imageStore(picture, corner + own, vec4(sum / 10.0, 1)); }";
    build_program("#version 450\n", (GLenum[]){GL_COMPUTE_SHADER, 0}, &source, NULL);
}

static void compute_draw(int frame) {
    glUniform1i(uniform("shift"), 3 * frame);
    glDispatchCompute(WIDTH / 16, HEIGHT / 16, 1);
    glMemoryBarrier(GL_FRAMEBUFFER_BARRIER_BIT);
    blit(framebuffers[0], 0, WIDTH, HEIGHT, GL_COLOR_BUFFER_BIT);
}

/* ---- patches: hills from 256 patches, whose levels fall with their distance ---- */

static void patches_init(void) {
    const GLenum stages[] = {GL_VERTEX_SHADER, GL_TESS_CONTROL_SHADER, GL_TESS_EVALUATION_SHADER, GL_FRAGMENT_SHADER, 0};
    const char *sources[] = {
        "out vec2 corner; void main() { corner = vec2(gl_VertexID % 16, gl_VertexID / 16) - 8.0; }",
        "layout(vertices = 1) out; in vec2 corner[]; patch out vec2 origin; uniform mat4 view;"
        "float level(vec2 at) { return 200.0 / length((view * vec4(at.x, 0, at.y, 1)).xyz); }"
        "void main() { vec2 at = corner[0]; origin = at;"
        "  gl_TessLevelOuter = float[](level(at + vec2(0, 0.5)), level(at + vec2(0.5, 0)), level(at + vec2(1, 0.5)), level(at + vec2(0.5, 1)));"
        "  gl_TessLevelInner = float[](level(at + 0.5), level(at + 0.5)); }",
        "layout(quads) in; patch in vec2 origin; uniform mat4 view, projection; out float height;"
        "void main() { vec2 at = origin + gl_TessCoord.xy; height = 0.5 * sin(1.3 * at.x) * cos(1.7 * at.y);"
        "  gl_Position = projection * view * vec4(at.x, height, at.y, 1); }",
        "in float height; out vec4 colour; void main() { colour = vec4(0.5 + height, 0.6, 0.4 - 0.5 * height, 1); }",
    };
    build_program("#version 450\n", stages, sources, NULL);
    glPatchParameteri(GL_PATCH_VERTICES, 1);
    glEnable(GL_DEPTH_TEST);
}

static void patches_draw(int frame) {
    begin_frame(1);
    glTranslatef(0, 0, -12);
    glRotatef(35, 1, 0, 0);
    glRotatef(2 * frame, 0, 1, 0);
    camera_uniforms();
    /* llvmpipe garbles a draw that makes too many vertices. */
    for (int row = 0; row < 16; row++) glDrawArrays(GL_PATCHES, 16 * row, 16);
}

const Scene stage_scenes[] = {
    {"compute", compute_init, compute_draw},
    {"patches", patches_init, patches_draw},
    {0},
};
