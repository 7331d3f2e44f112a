/* A ringed planet in OpenGL 3.3: instanced rocks from a uniform block, a float target, and a pass that maps its light
 * to the screen. */
#include <stdio.h>
#include <stdlib.h>

#include "common/common.h"

enum { WIDTH = 960, HEIGHT = 540, ROCKS = 9000, SAMPLES = 4 };

/* What every shader starts with. The planet is the unit sphere, and the rings lie in the plane y = 0. */
static const char *const COMMON =
    "#version 330\n"
    "layout(std140) uniform Camera { vec3 eye, right, up, forward; vec2 spread; float seconds; };\n"
    "const vec3 SUN = normalize(vec3(-0.85, 0.3, 0.25)), SUNLIGHT = vec3(3.2, 2.9, 2.5);\n"
    "float random(uint n) { n = (n ^ n >> 16) * 0x45d9f3bu; n = (n ^ n >> 15) * 0x2c1b3c6du; return float(n >> 8) / 16777216.0; }\n"
    "float ripple(float x) { uint n = uint(x + 999.0); return mix(random(n), random(n + 1u), smoothstep(0.0, 1.0, fract(x))); }\n"
    "float ring_density(float radius) {\n"
    "    float bands = 0.5 * ripple(9.0 * radius) + 0.3 * ripple(31.0 * radius) + 0.2 * ripple(90.0 * radius);\n"
    "    float gap = smoothstep(0.02, 0.05, abs(radius - 1.95));\n"
    "    return bands * gap * smoothstep(1.3, 1.4, radius) * (1.0 - smoothstep(2.35, 2.6, radius));\n"
    "}\n"
    "float outside_shadow(vec3 p) { float along = min(dot(p, SUN), 0.0); return smoothstep(0.97, 1.03, length(p - along * SUN)); }\n";

static const char *const COVER_VERTEX =
    "out vec2 screen;\n"
    "void main() { screen = vec2(gl_VertexID & 1, gl_VertexID >> 1) * 4.0 - 1.0; gl_Position = vec4(screen, 1, 1); }\n";

/* Traces the planet, its far rings and the stars. */
static const char *const SKY_FRAGMENT =
    "in vec2 screen; out vec4 light;\n"
    "vec3 planet(vec3 p, vec3 ray) {\n"
    "    float latitude = p.y + 0.012 * sin(9.0 * p.x + 14.0 * p.y + 0.3 * seconds) * sin(7.0 * p.z);\n"
    "    float band = 0.6 * ripple(7.0 * latitude) + 0.3 * ripple(23.0 * latitude) + 0.1 * ripple(70.0 * latitude);\n"
    "    vec3 albedo = mix(vec3(0.33, 0.13, 0.05), vec3(0.78, 0.62, 0.40), band);\n"
    "    float through_rings = p.y < 0.0 ? 1.0 - ring_density(length(p - SUN * p.y / SUN.y)) : 1.0;\n"
    "    float haze = pow(1.0 + dot(p, ray), 4.0) * smoothstep(-0.25, 0.4, dot(p, SUN));\n"
    "    return albedo * (0.008 + SUNLIGHT * max(dot(p, SUN), 0.0) * through_rings) + vec3(0.35, 0.6, 1.1) * haze;\n"
    "}\n"
    "void main() {\n"
    "    vec3 ray = normalize(forward + screen.x * spread.x * right + screen.y * spread.y * up);\n"
    "    uvec2 cell = uvec2(gl_FragCoord.xy);\n"
    "    vec3 color = vec3(0.002, 0.003, 0.007) + pow(random(cell.x + 4099u * cell.y), 2500.0);\n"
    "    float nearest = -dot(eye, ray), miss = length(eye + nearest * ray), range = 1e9;\n"
    "    color += vec3(0.2, 0.4, 0.9) * exp(-45.0 * abs(miss - 1.0)) * smoothstep(-0.3, 0.6, dot(eye + nearest * ray, SUN));\n"
    "    if (miss < 1.0) range = nearest - sqrt(1.0 - miss * miss);\n"
    "    color = mix(color, planet(normalize(eye + min(range, nearest) * ray), ray), smoothstep(1.0, 0.997, miss));\n"
    "    float to_plane = -eye.y / ray.y;\n"
    "    vec3 p = eye + to_plane * ray;\n"
    "    if (to_plane > 0.0 && to_plane < range)\n"
    "        color = mix(color, vec3(0.36, 0.30, 0.24) * (0.01 + SUNLIGHT * outside_shadow(p)), ring_density(length(p)));\n"
    "    light = vec4(color, 1);\n"
    "}\n";

/* A rock is an octahedron with each face cut in four and each corner moved. Its instance number gives all else. */
static const char *const ROCK_VERTEX =
    "out vec3 place; flat out vec3 albedo;\n"
    "const vec3 CUTS[6] = vec3[](vec3(1, 0, 0), vec3(0, 1, 0), vec3(0, 0, 1), vec3(1, 1, 0), vec3(0, 1, 1), vec3(1, 0, 1));\n"
    "const int CORNERS[12] = int[](0, 3, 5, 1, 4, 3, 2, 5, 4, 3, 4, 5);\n"
    "mat2 turn(float angle) { return mat2(cos(angle), sin(angle), -sin(angle), cos(angle)); }\n"
    "void main() {\n"
    "    uint seed = 64u * uint(gl_InstanceID);\n"
    "    vec3 octant = vec3(1 - 2 * (ivec3(gl_VertexID / 12) >> ivec3(0, 1, 2) & 1));\n"
    "    vec3 corner = CUTS[CORNERS[gl_VertexID % 12]] * octant;\n"
    "    corner = normalize(corner) * (0.65 + 0.5 * random(seed + uint(dot(corner + 1.0, vec3(1, 3, 9))) + 8u));\n"
    "    corner.xy *= turn(40.0 * random(seed) + 0.4 * seconds);\n"
    "    corner.yz *= turn(40.0 * random(seed + 1u));\n"
    "    float radius = 2.65 + 0.9 * random(seed + 2u), size = 0.002 + 0.02 * pow(random(seed + 3u), 14.0);\n"
    "    float angle = 2.4 * random(seed + 4u) - 0.3 + 0.03 * sin(0.2 * seconds) * (5.0 - radius);\n"
    "    place = vec3(radius * cos(angle), 0.07 * (random(seed + 5u) - 0.5), radius * sin(angle)) + size * corner;\n"
    "    albedo = mix(vec3(0.25, 0.19, 0.15), vec3(0.5, 0.48, 0.46), random(seed + 6u));\n"
    "    vec3 seen = (place - eye) * mat3(right, up, forward);\n"
    "    gl_Position = vec4(seen.xy / spread, seen.z - 0.05, seen.z);\n"
    "}\n";

static const char *const ROCK_FRAGMENT =
    "in vec3 place; flat in vec3 albedo; out vec4 light;\n"
    "void main() {\n"
    "    vec3 normal = normalize(cross(dFdx(place), dFdy(place)));\n"
    "    vec3 planet_shine = vec3(0.14, 0.09, 0.05) * (0.5 - 0.5 * dot(normal, normalize(place)));\n"
    "    light = vec4(albedo * (0.02 + planet_shine + SUNLIGHT * max(dot(normal, SUN), 0.0) * outside_shadow(place)), 1);\n"
    "}\n";

/* Each sample is mapped before the mean is taken, so that bright edges stay smooth. */
static const char *const TONE_FRAGMENT =
    "uniform sampler2DMS lights; in vec2 screen; out vec4 color;\n"
    "void main() {\n"
    "    ivec2 pixel = ivec2((0.5 + 0.5 * screen) * vec2(textureSize(lights)));\n"
    "    vec3 sum = vec3(0);\n"
    "    for (int i = 0; i < 4; i++) sum += 1.0 - exp(-texelFetch(lights, pixel, i).rgb);\n"
    "    color = vec4(pow(sum / 4.0, vec3(1.0 / 2.2)), 1);\n"
    "}\n";

static GLuint sky, rocks, tone, framebuffer;

static void add_shader(GLuint program, GLenum stage, const char *source) {
    GLuint shader = glCreateShader(stage);
    glShaderSource(shader, 2, (const char *[]){COMMON, source}, NULL);
    glCompileShader(shader);
    char log[512] = "";
    glGetShaderInfoLog(shader, sizeof log, NULL, log);
    fputs(log, stderr);
    glAttachShader(program, shader);
}

static GLuint new_program(const char *vertex, const char *fragment) {
    GLuint program = glCreateProgram();
    add_shader(program, GL_VERTEX_SHADER, vertex);
    add_shader(program, GL_FRAGMENT_SHADER, fragment);
    glLinkProgram(program);
    GLint is_linked;
    glGetProgramiv(program, GL_LINK_STATUS, &is_linked);
    if (!is_linked) exit(1);
    return program;
}

/* Leaves its texture bound. */
static void attach(GLenum attachment, GLenum format) {
    GLuint texture;
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D_MULTISAMPLE, texture);
    glTexImage2DMultisample(GL_TEXTURE_2D_MULTISAMPLE, SAMPLES, format, WIDTH, HEIGHT, GL_TRUE);
    glFramebufferTexture(GL_FRAMEBUFFER, attachment, texture, 0);
}

static void prepare(void) {
    sky = new_program(COVER_VERTEX, SKY_FRAGMENT);
    rocks = new_program(ROCK_VERTEX, ROCK_FRAGMENT);
    tone = new_program(COVER_VERTEX, TONE_FRAGMENT);
    GLuint camera;
    glGenBuffers(1, &camera);
    glBindBufferBase(GL_UNIFORM_BUFFER, 0, camera);
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    attach(GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT32F);
    attach(GL_COLOR_ATTACHMENT0, GL_RGBA16F);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
}

static void set_uniform_block(float seconds) {
    Vector eye = vector(0.9f, 0.3f + 0.04f * sinf(0.3f * seconds), 3.6f);
    Vector forward = normalize(subtract(vector(0.45f, -0.2f, 0), eye));
    Vector right = normalize(cross(forward, vector(0.25f, 1, 0)));
    /* In the std140 layout, each vec3 takes the room of four floats. */
    struct {
        struct {
            Vector value;
            float padding;
        } vectors[4];
        float spread[2], seconds, padding;
    } camera = {{{eye, 0}, {right, 0}, {cross(right, forward), 0}, {forward, 0}}, {0.42f * WIDTH / HEIGHT, 0.42f}, seconds, 0};
    glBufferData(GL_UNIFORM_BUFFER, sizeof camera, &camera, GL_STREAM_DRAW);
}

static void draw(float seconds) {
    enum { ROCK_VERTICES = 8 * 4 * 3 };
    set_uniform_block(seconds);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glViewport(0, 0, WIDTH, HEIGHT);
    glClear(GL_DEPTH_BUFFER_BIT);
    glUseProgram(rocks);
    glDrawArraysInstanced(GL_TRIANGLES, 0, ROCK_VERTICES, ROCKS);
    glUseProgram(sky);
    glDrawArrays(GL_TRIANGLES, 0, 3);

    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    glViewport(0, 0, glutGet(GLUT_WINDOW_WIDTH), glutGet(GLUT_WINDOW_HEIGHT));
    glClear(GL_DEPTH_BUFFER_BIT);
    glUseProgram(tone);
    glDrawArrays(GL_TRIANGLES, 0, 3);
}

int main(int argc, char **argv) { return run_example(argc, argv, WIDTH, HEIGHT, prepare, draw); }
