/* Seeded scenes whose bytes must never change: see ../release.c. Each is a grid of cells with random state.
 * Usage: pictures [FOLDER]. It prints a checksum for each, and with a folder also saves it there as PPM.
 *
 * The scenes use no function of the host's libm, and no call has two random arguments, whose order C leaves open.
 * A change here changes the checksums, so add a scene and leave the others alone. */
#define GL_GLEXT_PROTOTYPES
#include <GL/osmesa.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

enum { WIDTH = 333, HEIGHT = 270, CELL = 54, CELLS = 6 * 5 };
#define COUNT(array) (sizeof(array) / sizeof((array)[0]))
#define PICK(...) pick((GLenum[]){__VA_ARGS__}, COUNT(((GLenum[]){__VA_ARGS__})))
#define WRAP_MODES GL_REPEAT, GL_MIRRORED_REPEAT, GL_CLAMP, GL_CLAMP_TO_EDGE, GL_CLAMP_TO_BORDER
#define BYTE_FORMATS GL_RGBA8, GL_RGB8, GL_ALPHA8, GL_LUMINANCE8, GL_LUMINANCE8_ALPHA8, GL_INTENSITY8

static uint32_t seed;
static GLubyte noise[1 << 18];

static unsigned below(unsigned limit) {
    seed = seed * 1664525 + 1013904223;
    return (seed >> 12) % limit;
}

static float between(float low, float high) { return low + (high - low) * (below(4097) / 4096.0f); }

static GLenum pick(const GLenum *choices, unsigned count) { return choices[below(count)]; }

static const float *four_between(float low, float high) {
    static float values[4];
    for (int i = 0; i < 4; i++) values[i] = between(low, high);
    return values;
}

static const GLubyte *some_noise(void) { return noise + below(1024) * 8; }

static void maybe_enable(GLenum capability) {
    if (below(2)) glEnable(capability);
}

/* In perspective, and partly outside the view. */
static void draw(GLenum mode, int vertices) {
    float reach = below(4) ? 1.4f : 0.3f, spread = between(0.1f, 3);
    int is_projective = !below(4);
    glBegin(mode);
    for (int vertex = 0; vertex < vertices; vertex++) {
        glColor4fv(four_between(0, 1));
        glSecondaryColor3fv(four_between(0, 0.5f));
        glNormal3fv(four_between(-1, 1));
        for (int unit = 0; unit < 2; unit++) {
            float q = is_projective ? between(0.5f, 2) : 1;
            const float *at = four_between(-spread, spread);
            glMultiTexCoord4f(GL_TEXTURE0 + unit, at[0], at[1], at[2], q);
        }
        float w = between(0.5f, 3);
        const float *at = four_between(-reach, reach);
        glVertex4f(at[0] * w, at[1] * w, at[2] * w * 0.8f, w);
    }
    glEnd();
}

static void draw_triangles(void) { draw(GL_TRIANGLES, 18); }

static void primitives(void) {
    GLenum features[] = {GL_POINT_SMOOTH,    GL_LINE_SMOOTH, GL_POLYGON_SMOOTH, GL_LINE_STIPPLE,        GL_POLYGON_STIPPLE,
                         GL_CULL_FACE,       GL_CLIP_PLANE0, GL_DEPTH_TEST,     GL_POLYGON_OFFSET_FILL, GL_POLYGON_OFFSET_LINE};
    for (unsigned i = 0; i < COUNT(features); i++)
        if (!below(4)) glEnable(features[i]);
    glEnable(GL_BLEND);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
    glPointSize(between(1, 9));
    glLineWidth(between(1, 4));
    glLineStipple(2, below(65536));
    glPolygonStipple(some_noise());
    glPolygonOffset(1.5f, between(-900, 900));
    glClipPlane(GL_CLIP_PLANE0, (double[]){1, 0.5, 0.25, 0.5});
    glShadeModel(PICK(GL_SMOOTH, GL_SMOOTH, GL_FLAT));
    glPolygonMode(GL_FRONT, PICK(GL_FILL, GL_FILL, GL_LINE, GL_POINT));
    for (int i = 0; i < 4; i++) draw(below(GL_POLYGON + 1), 12);
}

static void lighting_and_fog(void) {
    glEnable(GL_LIGHTING);
    glEnable(GL_DEPTH_TEST);
    for (GLenum light = GL_LIGHT0; light <= GL_LIGHT1; light++) {
        glEnable(light);
        const float *at = four_between(-2, 2);
        glLightfv(light, GL_POSITION, (float[]){at[0], at[1], at[2], light == GL_LIGHT1});
        glLightfv(light, GL_DIFFUSE, four_between(0, 1));
        glLightfv(light, GL_SPECULAR, four_between(0, 1));
        glLightf(light, GL_SPOT_CUTOFF, below(3) ? 180 : 80);
        glLightf(light, GL_LINEAR_ATTENUATION, between(0, 0.3f));
    }
    glMaterialfv(GL_FRONT_AND_BACK, GL_SPECULAR, four_between(0, 1));
    glMaterialf(GL_FRONT_AND_BACK, GL_SHININESS, between(0, 40));
    glLightModeli(GL_LIGHT_MODEL_TWO_SIDE, below(2));
    glLightModeli(GL_LIGHT_MODEL_LOCAL_VIEWER, below(2));
    glLightModeli(GL_LIGHT_MODEL_COLOR_CONTROL, PICK(GL_SINGLE_COLOR, GL_SEPARATE_SPECULAR_COLOR));
    maybe_enable(GL_COLOR_MATERIAL);
    maybe_enable(GL_NORMALIZE);
    maybe_enable(GL_FOG);
    glFogi(GL_FOG_MODE, PICK(GL_LINEAR, GL_EXP, GL_EXP2));
    glFogfv(GL_FOG_COLOR, four_between(0, 1));
    draw_triangles();
}

static GLenum blend_factor(void) {
    return PICK(GL_ZERO, GL_ONE, GL_SRC_COLOR, GL_ONE_MINUS_SRC_COLOR, GL_DST_COLOR, GL_ONE_MINUS_DST_COLOR, GL_SRC_ALPHA,
                GL_ONE_MINUS_SRC_ALPHA, GL_DST_ALPHA, GL_ONE_MINUS_DST_ALPHA, GL_CONSTANT_COLOR, GL_CONSTANT_ALPHA);
}

static GLenum stencil_operation(void) { return PICK(GL_KEEP, GL_ZERO, GL_REPLACE, GL_INCR, GL_DECR_WRAP, GL_INVERT); }

static GLenum comparison(void) { return PICK(GL_LESS, GL_LEQUAL, GL_GREATER, GL_GEQUAL, GL_NOTEQUAL, GL_ALWAYS); }

static void fragment_operations(void) {
    draw_triangles();
    GLenum factors[4], operations[3];
    for (int i = 0; i < 4; i++) factors[i] = blend_factor();
    for (int i = 0; i < 3; i++) operations[i] = stencil_operation();
    glBlendFuncSeparate(factors[0], factors[1], factors[2], factors[3]);
    if (below(2)) glBlendFunc(factors[0], factors[1]);
    glBlendEquation(PICK(GL_FUNC_ADD, GL_FUNC_ADD, GL_FUNC_SUBTRACT, GL_FUNC_REVERSE_SUBTRACT, GL_MIN, GL_MAX));
    glBlendColor(0.25f, 0.5f, 0.875f, 0.625f);
    glStencilOp(operations[0], operations[1], operations[2]);
    glStencilFunc(comparison(), 1, 0x7f);
    glDepthFunc(comparison());
    glAlphaFunc(comparison(), 0.4f);
    glLogicOp(GL_CLEAR + below(16));
    unsigned masked = below(12);
    glColorMask(masked != 0, masked != 1, masked != 2, masked != 3);
    GLenum features[] = {GL_BLEND, GL_BLEND, GL_DEPTH_TEST, GL_STENCIL_TEST, GL_ALPHA_TEST, GL_SAMPLE_ALPHA_TO_COVERAGE};
    for (unsigned i = 0; i < COUNT(features); i++) maybe_enable(features[i]);
    if (!below(6)) glEnable(GL_COLOR_LOGIC_OP);
    draw_triangles();
}

/* Binds and enables a new texture of noise, with random parameters. */
static void use_texture(GLenum target, GLenum format) {
    GLuint name;
    glGenTextures(1, &name);
    glBindTexture(target, name);
    glEnable(target);
    int is_rectangle = target == GL_TEXTURE_RECTANGLE_ARB, is_depth = format == GL_DEPTH_COMPONENT;
    int is_compressed = format >= GL_COMPRESSED_RGB_S3TC_DXT1_EXT;
    int border = !is_rectangle && !is_compressed && !below(5), side = PICK(1, 4, 7, 16, 24) + 2 * border;
    GLenum layout = is_depth ? GL_DEPTH_COMPONENT : GL_RGBA, type = is_depth ? GL_UNSIGNED_INT : GL_UNSIGNED_BYTE;
    if (target == GL_TEXTURE_1D) glTexImage1D(target, 0, format, side, border, layout, type, some_noise());
    else if (target == GL_TEXTURE_3D) glTexImage3D(target, 0, format, side, side, side, border, layout, type, some_noise());
    else if (target != GL_TEXTURE_CUBE_MAP) glTexImage2D(target, 0, format, side + 4, side, border, layout, type, some_noise());
    for (int face = 0; target == GL_TEXTURE_CUBE_MAP && face < 6; face++)
        glTexImage2D(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, 0, format, side, side, border, layout, type, some_noise());
    glTexParameteri(target, GL_TEXTURE_MAG_FILTER, PICK(GL_NEAREST, GL_LINEAR, GL_LINEAR));
    glTexParameteri(target, GL_TEXTURE_MIN_FILTER, PICK(GL_NEAREST, GL_LINEAR));
    glTexParameterfv(target, GL_TEXTURE_BORDER_COLOR, four_between(0, 1));
    if (is_rectangle) return;
    if (!is_depth && below(3)) {
        glGenerateMipmap(target);
        glTexParameteri(target, GL_TEXTURE_MIN_FILTER, GL_NEAREST_MIPMAP_NEAREST + below(4));
    }
    GLenum wrap = PICK(WRAP_MODES);
    glTexParameteri(target, GL_TEXTURE_WRAP_S, wrap);
    glTexParameteri(target, GL_TEXTURE_WRAP_T, below(3) ? wrap : PICK(WRAP_MODES));
    glTexParameteri(target, GL_TEXTURE_WRAP_R, wrap);
    glTexParameterf(target, GL_TEXTURE_LOD_BIAS, between(-1, 2));
    if (!below(5)) glTexParameterf(target, GL_TEXTURE_MAX_ANISOTROPY_EXT, 6);
}

static void textures(void) {
    GLenum target = PICK(GL_TEXTURE_2D, GL_TEXTURE_2D, GL_TEXTURE_1D, GL_TEXTURE_3D, GL_TEXTURE_CUBE_MAP, GL_TEXTURE_RECTANGLE_ARB);
    use_texture(target, PICK(BYTE_FORMATS));
    glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, PICK(GL_REPLACE, GL_MODULATE, GL_DECAL, GL_BLEND, GL_ADD));
    glTexEnvfv(GL_TEXTURE_ENV, GL_TEXTURE_ENV_COLOR, four_between(0, 1));
    draw_triangles();
}

static void compressed_textures(void) {
    use_texture(GL_TEXTURE_2D, GL_COMPRESSED_RGB_S3TC_DXT1_EXT + below(4));
    draw_triangles();
}

static void depth_textures(void) {
    use_texture(GL_TEXTURE_2D, GL_DEPTH_COMPONENT);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_COMPARE_MODE, PICK(GL_NONE, GL_COMPARE_R_TO_TEXTURE));
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_COMPARE_FUNC, comparison());
    glTexParameteri(GL_TEXTURE_2D, GL_DEPTH_TEXTURE_MODE, PICK(GL_LUMINANCE, GL_INTENSITY, GL_ALPHA));
    draw_triangles();
}

static void combiners(void) {
    for (int unit = 0; unit < 2; unit++) {
        glActiveTexture(GL_TEXTURE0 + unit);
        use_texture(GL_TEXTURE_2D, PICK(BYTE_FORMATS));
        glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_COMBINE);
        glTexEnvfv(GL_TEXTURE_ENV, GL_TEXTURE_ENV_COLOR, four_between(0, 1));
        glTexEnvi(GL_TEXTURE_ENV, GL_COMBINE_RGB, PICK(GL_MODULATE, GL_ADD, GL_ADD_SIGNED, GL_INTERPOLATE, GL_SUBTRACT, GL_DOT3_RGB));
        glTexEnvi(GL_TEXTURE_ENV, GL_COMBINE_ALPHA, PICK(GL_REPLACE, GL_MODULATE, GL_ADD_SIGNED, GL_INTERPOLATE));
        glTexEnvi(GL_TEXTURE_ENV, GL_RGB_SCALE, PICK(1, 1, 2, 4));
        for (int argument = 0; argument < 3; argument++) {
            glTexEnvi(GL_TEXTURE_ENV, GL_SRC0_RGB + argument, PICK(GL_TEXTURE, GL_TEXTURE0, GL_CONSTANT, GL_PRIMARY_COLOR, GL_PREVIOUS));
            glTexEnvi(GL_TEXTURE_ENV, GL_OPERAND0_RGB + argument, GL_SRC_COLOR + below(4));
        }
        glTexGeni(GL_S, GL_TEXTURE_GEN_MODE, PICK(GL_SPHERE_MAP, GL_EYE_LINEAR, GL_REFLECTION_MAP));
        maybe_enable(GL_TEXTURE_GEN_S);
    }
    maybe_enable(GL_COLOR_SUM);
    draw_triangles();
}

static void pixel_rectangles(void) {
    draw_triangles();
    glRasterPos2fv(four_between(-1, 0));
    glPixelZoom(1.5f, between(0.5f, 2));
    if (below(2)) glPixelTransferf(GL_RED_SCALE, 0.7f);
    GLenum layout = PICK(GL_RGBA, GL_BGR, GL_LUMINANCE, GL_LUMINANCE_ALPHA), type = PICK(GL_UNSIGNED_BYTE, GL_SHORT, GL_UNSIGNED_INT);
    glDrawPixels(20, 17, layout, type, some_noise());
    glBitmap(19, 13, 0, 0, 9, 5, some_noise());
    glCopyPixels(3, 5, 12, 10, GL_COLOR);
    glEnable(GL_DEPTH_TEST);
    glDrawPixels(9, 9, GL_DEPTH_COMPONENT, GL_UNSIGNED_SHORT, some_noise());
    glAccum(GL_LOAD, 0.4f);
    draw_triangles();
    glAccum(GL_ACCUM, 0.6f);
    glAccum(GL_RETURN, 1);
}

static GLuint bind_new_framebuffer(void) {
    GLuint name;
    glGenFramebuffers(1, &name);
    glBindFramebuffer(GL_FRAMEBUFFER, name);
    return name;
}

static void attach_renderbuffer(GLenum attachment, GLenum format, int samples) {
    GLuint name;
    glGenRenderbuffers(1, &name);
    glBindRenderbuffer(GL_RENDERBUFFER, name);
    glRenderbufferStorageMultisample(GL_RENDERBUFFER, samples, format, 70, 67);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, attachment, GL_RENDERBUFFER, name);
}

/* Draws off screen, resolves the samples, and stretches the result over the cell. */
static void draw_to_framebuffer(GLenum format, int samples) {
    GLint cell[4];
    glGetIntegerv(GL_VIEWPORT, cell);
    GLuint resolved = bind_new_framebuffer();
    attach_renderbuffer(GL_COLOR_ATTACHMENT0, format, 0);
    bind_new_framebuffer();
    attach_renderbuffer(GL_COLOR_ATTACHMENT0, format, samples);
    attach_renderbuffer(GL_DEPTH_STENCIL_ATTACHMENT, GL_DEPTH24_STENCIL8, samples);
    glDisable(GL_SCISSOR_TEST);
    glViewport(0, 0, 70, 67);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
    (below(2) ? primitives : fragment_operations)();
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, resolved);
    glBlitFramebuffer(0, 0, 70, 67, 0, 0, 70, 67, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, resolved);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
    glBlitFramebuffer(0, 0, 70, 67, cell[0], cell[1], cell[0] + CELL, cell[1] + CELL, GL_COLOR_BUFFER_BIT, PICK(GL_NEAREST, GL_LINEAR));
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
}

static void framebuffers(void) { draw_to_framebuffer(PICK(BYTE_FORMATS), 0); }

static void multisampling(void) { draw_to_framebuffer(PICK(GL_RGBA8, GL_RGB8), 4); }

static void arrays(void) {
    GLuint buffer;
    glGenBuffers(1, &buffer);
    glBindBuffer(GL_ARRAY_BUFFER, buffer);
    glBufferData(GL_ARRAY_BUFFER, 4096, some_noise(), GL_STREAM_DRAW);
    glEnableClientState(GL_VERTEX_ARRAY);
    glEnableClientState(GL_COLOR_ARRAY);
    glVertexPointer(2 + below(2), GL_SHORT, 16, NULL);
    glColorPointer(4, PICK(GL_UNSIGNED_BYTE, GL_BYTE, GL_UNSIGNED_SHORT), 16, (void *)8);
    glPushMatrix();
    glScalef(0x1p-15f, 0x1p-15f, 0x1p-15f);
    glEnable(GL_DEPTH_TEST);
    glDrawArrays(GL_TRIANGLE_STRIP, below(200), 9);
    glBufferSubData(GL_ARRAY_BUFFER, 0, 2048, some_noise());
    glDrawElements(GL_TRIANGLES, 12, GL_UNSIGNED_BYTE, some_noise());
    glPopMatrix();
}

/* A stage that is NULL is fixed function. */
static void use_program(const char *vertex, const char *fragment) {
    GLuint program = glCreateProgram();
    for (int stage = 0; stage < 2; stage++) {
        const char *sources[] = {"#version 120\nuniform vec4 k; uniform sampler2D image; varying vec4 v;\n", stage ? fragment : vertex};
        if (!sources[1]) continue;
        GLuint shader = glCreateShader(stage ? GL_FRAGMENT_SHADER : GL_VERTEX_SHADER);
        glShaderSource(shader, 2, sources, NULL);
        glCompileShader(shader);
        glAttachShader(program, shader);
    }
    glLinkProgram(program);
    glUseProgram(program);
    glUniform4fv(glGetUniformLocation(program, "k"), 1, four_between(0, 1));
}

#define PASS_ON "void main() { gl_Position = ftransform(); gl_FrontColor = gl_Color; v = gl_MultiTexCoord0; }"

static void shader_arithmetic(void) {
    static const char *const shaders[] = {
        "void main() { gl_FragColor = fract(vec4(sin(v.x * 5.0), cos(v.y * 3.0), atan(v.y, v.x), tan(v.z)) + k); }",
        "void main() { gl_FragColor = fract(pow(abs(v), k * 3.0) + exp(v) * log(abs(v) + 1.0) + inversesqrt(gl_Color + 0.1)); }",
        "void main() { vec3 n = normalize(v.xyz); gl_FragColor = vec4(abs(reflect(k.xyz, n) * refract(n, k.xyz, 0.7)), 1) + gl_Color * 0.2; }",
        "void main() { gl_FragColor = mix(smoothstep(-k, k + 0.1, v), mod(v * 3.0, k + 0.2), step(0.5, gl_Color)); }",
        "void main() { gl_FragColor = vec4(fract(gl_FragCoord.xyz * k.xyz), 1) + fwidth(v) * 4.0; gl_FragDepth = fract(v.x); }",
    };
    use_program(PASS_ON, shaders[below(COUNT(shaders))]);
    glEnable(GL_DEPTH_TEST);
    draw_triangles();
}

static void shader_control_flow(void) {
    static const char *const shaders[] = {
        "void main() { vec2 z = vec2(0); int n; for (n = 0; n < 40 && dot(z, z) < 4.0; n++) z = vec2(z.x * z.x - z.y * z.y, 2.0 * z.x * z.y) + v.xy;"
        "  gl_FragColor = vec4(float(n) / 40.0, float(n / 3) / 9.0, k.x, 1); }",
        "void main() { if (fract(v.x * 2.0) < k.x * 0.5) discard; gl_FragColor = gl_FrontFacing ? gl_Color : gl_Color.abgr; }",
        "void main() { vec4 a[4] = vec4[4](k, v, gl_Color, k * v); int i = int(gl_Color.r * 3.9); a[3 - i].x = 0.5; gl_FragColor = a[i] + a[0] * 0.1; }",
    };
    use_program(PASS_ON, shaders[below(COUNT(shaders))]);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
    maybe_enable(GL_BLEND);
    draw_triangles();
}

static void shader_textures(void) {
    static const char *const shaders[][2] = {
        {PASS_ON, "void main() { gl_FragColor = texture2D(image, v.xy) * gl_Color * 1.5; }"},
        {PASS_ON, "void main() { gl_FragColor = texture2DProj(image, v, k.x * 2.0) + texture2D(image, v.yx).a * 0.25; }"},
        {NULL, "void main() { gl_FragColor = texture2D(image, texture2D(image, gl_TexCoord[0].xy).ra); }"},
        {"void main() { gl_Position = ftransform(); gl_FrontColor = texture2DLod(image, gl_Color.xy, k.x) + 0.2; gl_TexCoord[0] = gl_Vertex; }", NULL},
    };
    use_texture(GL_TEXTURE_2D, PICK(BYTE_FORMATS));
    const char *const *stages = shaders[below(COUNT(shaders))];
    use_program(stages[0], stages[1]);
    draw_triangles();
}

static void draw_scene(void (*draw_cell)(void)) {
    glClearColor(0.2f, 0.3f, 0.5f, 0.7f);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
    for (int cell = 0; cell < CELLS; cell++) {
        glPushAttrib(GL_ALL_ATTRIB_BITS);
        glViewport(cell % 6 * CELL + 9, cell / 6 * CELL, CELL, CELL);
        glScissor(cell % 6 * CELL + 9, cell / 6 * CELL, CELL, CELL);
        glEnable(GL_SCISSOR_TEST);
        draw_cell();
        glPopAttrib();
    }
}

static GLubyte colors[HEIGHT][WIDTH][4];
static GLuint depths_and_stencils[HEIGHT][WIDTH];

/* FNV-1a. */
static uint64_t add_to_checksum(uint64_t sum, const void *bytes, size_t count) {
    for (size_t i = 0; i < count; i++) sum = (sum ^ ((const GLubyte *)bytes)[i]) * 0x100000001b3;
    return sum;
}

static void save(const char *folder, const char *name, int variant) {
    char path[4096];
    snprintf(path, sizeof path, "%s/%s-%d.ppm", folder, name, variant);
    FILE *file = fopen(path, "wb");
    if (!file) perror(path), exit(2);
    fprintf(file, "P6\n%d %d\n255\n", WIDTH, HEIGHT);
    for (int i = 0; i < WIDTH * HEIGHT; i++) fwrite(colors[HEIGHT - 1 - i / WIDTH][i % WIDTH], 1, 3, file);
    fclose(file);
}

#define SCENE(name) {#name, name}
static const struct {
    const char *name;
    void (*draw_cell)(void);
} scenes[] = {
    SCENE(primitives),     SCENE(lighting_and_fog),  SCENE(fragment_operations), SCENE(textures),        SCENE(compressed_textures),
    SCENE(depth_textures), SCENE(combiners),         SCENE(pixel_rectangles),    SCENE(framebuffers),    SCENE(multisampling),
    SCENE(arrays),         SCENE(shader_arithmetic), SCENE(shader_control_flow), SCENE(shader_textures),
};

int main(int argc, char **argv) {
    static GLubyte surface[HEIGHT][WIDTH][4];
    for (size_t i = 0; i < sizeof noise; i++) noise[i] = below(256);
    for (unsigned scene = 0; scene < COUNT(scenes); scene++) {
        for (int variant = 0; variant < 4; variant++) {
            OSMesaContext context = OSMesaCreateContextExt(OSMESA_RGBA, 24, 8, 16, NULL);
            OSMesaMakeCurrent(context, surface, GL_UNSIGNED_BYTE, WIDTH, HEIGHT);
            seed = 1000 * scene + variant;
            draw_scene(scenes[scene].draw_cell);
            glReadPixels(0, 0, WIDTH, HEIGHT, GL_RGBA, GL_UNSIGNED_BYTE, colors);
            glReadPixels(0, 0, WIDTH, HEIGHT, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, depths_and_stencils);
            uint64_t sum = add_to_checksum(0xcbf29ce484222325, colors, sizeof colors);
            sum = add_to_checksum(sum, depths_and_stencils, sizeof depths_and_stencils);
            printf("%s-%d %016llx%s\n", scenes[scene].name, variant, (unsigned long long)sum, glGetError() ? " with a GL error" : "");
            if (argc > 1) save(argv[1], scenes[scene].name, variant);
            OSMesaDestroyContext(context);
        }
    }
    return 0;
}
