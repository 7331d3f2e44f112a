/* Scenes of OpenGL 3.3. */
#include "parts.h"

static GLuint programs[2], buffers[2];

static GLuint current_program(void) {
    GLint program;
    glGetIntegerv(GL_CURRENT_PROGRAM, &program);
    return program;
}

/* ---- instances: a molecule viewer's 6,000 small meshes in one call ---- */

static void instances_init(void) {
    static float places[6000][4];
    for (int i = 0; i < 6000 * 4; i++) places[i / 4][i % 4] = noise(i) - 0.5f;
    make_mesh(torus, 8, 5);
    use_generic_arrays();
    glGenBuffers(1, buffers);
    glBindBuffer(GL_ARRAY_BUFFER, buffers[0]);
    glBufferData(GL_ARRAY_BUFFER, sizeof places, places, GL_STATIC_DRAW);
    glVertexAttribPointer(3, 4, GL_FLOAT, GL_FALSE, 0, NULL);
    glEnableVertexAttribArray(3);
    glVertexAttribDivisor(3, 1);
    use_modern_program(MESH_INPUTS "layout(location = 3) in vec4 place; out vec3 n; flat out int id;"
                       "void main() { n = mat3(view) * normal; id = gl_InstanceID;"
                       "  gl_Position = projection * view * vec4(place.xyz * vec3(10, 6, 3) + 0.07 * position, 1); }",
                       "in vec3 n; flat in int id; out vec4 colour;"
                       "void main() { colour = vec4((0.3 + 0.7 * abs(normalize(n).z)) * vec3(ivec3(id, id >> 2, id >> 4) & 3) / 3.0, 1); }");
}

static void instances_draw(int frame) {
    begin_frame(1);
    glTranslatef(0, 0, -8);
    glRotatef(2 * frame, 0, 1, 0);
    camera_uniforms();
    glDrawElementsInstanced(GL_TRIANGLES, mesh.index_count, GL_UNSIGNED_INT, NULL, 6000);
}

/* ---- deferred: three targets, two of them half floats, then twelve lights from a uniform buffer ---- */

static void deferred_init(void) {
    float lamps[12][4];
    for (int i = 0; i < 12 * 4; i++) lamps[i / 4][i % 4] = (float[]){12, 7, 3, 0}[i % 4] * (noise(i) - 0.5f) - 4 * (i % 4 == 2);
    make_mesh(torus, 48, 24);
    use_generic_arrays();
    glGenFramebuffers(1, framebuffers);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffers[0]);
    attach(GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT32F, WIDTH, HEIGHT);
    texture(256, GL_RGB8, GL_LINEAR_MIPMAP_LINEAR, 4);
    for (int i = 0; i < 3; i++) {
        glActiveTexture(GL_TEXTURE1 + i);
        attach(GL_COLOR_ATTACHMENT0 + i, i ? GL_RGBA16F : GL_RGBA8, WIDTH, HEIGHT);
    }
    glDrawBuffers(3, (GLenum[]){GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT1, GL_COLOR_ATTACHMENT2});
    use_modern_program(MESH_INPUTS "out vec3 n, eye; out vec2 st;"
                       "void main() { n = mat3(view) * normal; eye = (view * vec4(position, 1)).xyz; st = uv; gl_Position = projection * vec4(eye, 1); }",
                       "in vec3 n, eye; in vec2 st; uniform sampler2D skin; layout(location = 0) out vec4 targets[3];"
                       "void main() { targets[0] = texture(skin, st); targets[1] = vec4(normalize(n), 0); targets[2] = vec4(eye, 1); }");
    programs[0] = current_program();
    use_modern_program(COVER, "uniform sampler2D layers[3]; layout(std140) uniform Lights { vec4 lamps[12]; }; out vec4 colour;"
                       "void main() { ivec2 at = ivec2(gl_FragCoord.xy); vec3 n = texelFetch(layers[1], at, 0).xyz, p = texelFetch(layers[2], at, 0).xyz;"
                       "  float sum = 0.1; for (int i = 0; i < 12; i++) { vec3 l = lamps[i].xyz - p; sum += 3.0 * max(dot(n, normalize(l)), 0.0) / dot(l, l); }"
                       "  colour = texelFetch(layers[0], at, 0) * sum; }");
    programs[1] = current_program();
    glUniform1iv(uniform("layers"), 3, (GLint[]){1, 2, 3});
    glGenBuffers(1, buffers);
    glBindBufferBase(GL_UNIFORM_BUFFER, 0, buffers[0]);
    glBufferData(GL_UNIFORM_BUFFER, sizeof lamps, lamps, GL_STATIC_DRAW);
}

static void deferred_draw(int frame) {
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffers[0]);
    glUseProgram(programs[0]);
    begin_frame(1);
    modern_wall(frame);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    glUseProgram(programs[1]);
    cover_viewport();
}

/* ---- raycast: a medical viewer's float volume and transfer function ---- */

static void raycast_init(void) {
    static float density[64][64][64];
    for (int z = 0; z < 64; z++)
        for (int y = 0; y < 64; y++)
            for (int x = 0; x < 64; x++) density[z][y][x] = 0.5f + 0.5f * sinf(0.2f * x) * sinf(0.15f * y) * cosf(0.25f * z);
    make_mesh(torus, 4, 3);
    use_generic_arrays();
    texture(64, GL_RGBA8, GL_LINEAR, 2);
    glActiveTexture(GL_TEXTURE1);
    filter(GL_TEXTURE_3D, GL_LINEAR);
    glTexImage3D(GL_TEXTURE_3D, 0, GL_R32F, 64, 64, 64, 0, GL_RED, GL_FLOAT, density);
    use_modern_program(COVER, "in vec2 st; uniform sampler3D volume; uniform sampler2D ramp; uniform float t; out vec4 colour;"
                       "void main() { vec3 p = vec3(st, t), d = normalize(vec3(st - 0.5, 2)) / 64.0; colour = vec4(0);"
                       "  for (int i = 0; i < 64 && colour.a < 0.95; i++, p += d) { float v = texture(volume, p).r;"
                       "    if (v > 0.55) colour += (1.0 - colour.a) * (v - 0.55) * vec4(texture(ramp, vec2(v, 0.3)).rgb, 1); } }");
    glUniform1i(uniform("volume"), 1);
}

static void raycast_draw(int frame) {
    begin_frame(0);
    glViewport(400, 180, 480, 360);
    glUniform1f(uniform("t"), 0.02f * frame);
    cover_viewport();
}

/* ---- outlines: a geometry shader gives each triangle its edges, as scientific viewers do ---- */

static void outlines_init(void) {
    make_mesh(torus, 64, 32);
    use_generic_arrays();
    build_program("#version 330\n", (GLenum[]){GL_VERTEX_SHADER, GL_GEOMETRY_SHADER, GL_FRAGMENT_SHADER, 0}, (const char *[]){
        MESH_INPUTS "out float light; void main() { light = abs((mat3(view) * normal).z); gl_Position = projection * view * vec4(position, 1); }",
        "layout(triangles) in; layout(triangle_strip, max_vertices = 3) out; in float light[]; out float shade; noperspective out vec3 corner;"
        "void main() { for (int i = 0; i < 3; i++) { shade = light[i]; corner = vec3(i == 0, i == 1, i == 2); gl_Position = gl_in[i].gl_Position; EmitVertex(); } }",
        "in float shade; noperspective in vec3 corner; out vec4 colour;"
        "void main() { colour = vec4(shade * vec3(0.5, 0.7, 1) * smoothstep(-0.2, 0.3, min(corner.x, min(corner.y, corner.z))), 1); }"}, NULL);
}

static void outlines_draw(int frame) {
    begin_frame(1);
    modern_wall(frame);
}

/* ---- particles: 200,000 moved by transform feedback, then drawn ---- */

enum { PARTICLES = 200000 };

static void particles_init(void) {
    static float seeds[PARTICLES][4];
    for (int i = 0; i < PARTICLES * 4; i++) seeds[i / 4][i % 4] = 2 * noise(i) - 1;
    glGenBuffers(2, buffers);
    for (int i = 0; i < 2; i++) {
        glBindBuffer(GL_ARRAY_BUFFER, buffers[i]);
        glBufferData(GL_ARRAY_BUFFER, sizeof seeds, seeds, GL_DYNAMIC_COPY);
    }
    glEnableVertexAttribArray(0);
    programs[0] = build_program("#version 330\n", (GLenum[]){GL_VERTEX_SHADER, 0}, (const char *[]){
        "layout(location = 0) in vec4 seed; uniform float t; out vec4 moved;"
        "void main() { moved = seed; for (int i = 0; i < 4; i++) moved.xy += 0.05 * sin(4.0 * moved.yx + t); }"}, "moved");
    use_modern_program("layout(location = 0) in vec4 moved; out vec2 tint; void main() { tint = 0.5 + 0.3 * moved.zw; gl_Position = vec4(moved.xy, 0, 1); }",
                       "in vec2 tint; out vec4 colour; void main() { colour = 0.8 * vec4(tint, 0.5, 1); }");
    programs[1] = current_program();
    glBlendFunc(GL_ONE, GL_ONE);
    glEnable(GL_BLEND);
}

static void draw_points(GLuint buffer) {
    glBindBuffer(GL_ARRAY_BUFFER, buffer);
    glVertexAttribPointer(0, 4, GL_FLOAT, GL_FALSE, 0, NULL);
    glDrawArrays(GL_POINTS, 0, PARTICLES);
}

static void particles_draw(int frame) {
    begin_frame(0);
    glUseProgram(programs[0]);
    glUniform1f(uniform("t"), 0.1f * frame);
    glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, buffers[1]);
    glEnable(GL_RASTERIZER_DISCARD);
    glBeginTransformFeedback(GL_POINTS);
    draw_points(buffers[0]);
    glEndTransformFeedback();
    glDisable(GL_RASTERIZER_DISCARD);
    glUseProgram(programs[1]);
    draw_points(buffers[1]);
}

const Scene modern_scenes[] = {
    {"instances", instances_init, instances_draw},
    {"deferred", deferred_init, deferred_draw},
    {"raycast", raycast_init, raycast_draw},
    {"outlines", outlines_init, outlines_draw},
    {"particles", particles_init, particles_draw},
    {0},
};
