/* Off-screen scenes for --why, --inspect and read-backs. Usage: explained SCENE [SEED]
 * It prints the colour at PIXEL of the picture, as --why writes colours. */
#define GL_GLEXT_PROTOTYPES
#include <GL/osmesa.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The pixel is 5,3 from the top left. */
enum { SIZE = 16, PIXEL_X = 5, PIXEL_Y = SIZE - 1 - 3 };
#define HOSTILE "</script><img src=x onerror=\"document.body.remove()\"><!-- & ]]> \033[2J"

static unsigned state;

static unsigned below(unsigned limit) {
    state = state * 1664525 + 1013904223;
    return (state >> 8) % limit;
}

static float fraction(void) { return below(256) / 255.0f; }

static void maybe(GLenum feature) { (below(3) ? glDisable : glEnable)(feature); }

static void load_texture(void) {
    GLubyte texels[8 * 8 * 4];
    for (size_t i = 0; i < sizeof texels; i++) texels[i] = below(256);
    glBindTexture(GL_TEXTURE_2D, 1);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 8, 8, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
    glGenerateMipmap(GL_TEXTURE_2D);
}

static GLuint new_program(void) {
    const char *source = "uniform sampler2D bricks; // " HOSTILE "\n"
                         "void main() {\n"
                         "    if (gl_Color.a < 0.25) discard;\n"
                         "    gl_FragColor = gl_Color * texture2D(bricks, gl_TexCoord[0].st);\n"
                         "}";
    GLuint shader = glCreateShader(GL_FRAGMENT_SHADER), program = glCreateProgram();
    glShaderSource(shader, 1, &source, NULL);
    glCompileShader(shader);
    glAttachShader(program, shader);
    glLinkProgram(program);
    return program;
}

static void bind_framebuffer(void) {
    GLuint framebuffer, buffers[2];
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glGenRenderbuffers(2, buffers);
    for (int i = 0; i < 2; i++) {
        glBindRenderbuffer(GL_RENDERBUFFER, buffers[i]);
        glRenderbufferStorage(GL_RENDERBUFFER, i ? GL_DEPTH24_STENCIL8 : GL_RGBA8, SIZE, SIZE);
        glFramebufferRenderbuffer(GL_FRAMEBUFFER, i ? GL_DEPTH_STENCIL_ATTACHMENT : GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER,
                                  buffers[i]);
    }
}

static void random_state(GLuint program) {
    static const GLenum features[] = {GL_BLEND,      GL_DEPTH_TEST,   GL_TEXTURE_2D,   GL_FOG,         GL_CULL_FACE,
                                      GL_ALPHA_TEST, GL_STENCIL_TEST, GL_SCISSOR_TEST, GL_LINE_SMOOTH, GL_POINT_SMOOTH};
    for (size_t i = 0; i < sizeof features / sizeof *features; i++) maybe(features[i]);
    glUseProgram(below(4) ? 0 : program);
    glBlendFunc(GL_SRC_ALPHA, below(2) ? GL_ONE : GL_ONE_MINUS_SRC_ALPHA);
    glAlphaFunc(GL_GREATER, 0.5);
    glStencilFunc(GL_NEVER + below(8), 1, 3);
    glStencilOp(GL_INCR, GL_KEEP, GL_INVERT);
    glScissor(below(8), below(SIZE), SIZE, SIZE);
    glColorMask(below(8) > 0, 1, below(8) > 0, 1);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST_MIPMAP_NEAREST + below(4));
}

static void random_scene(void) {
    GLuint program = new_program();
    glPointSize(9);
    glLineWidth(5);
    for (int step = 0; step < 40; step++) {
        random_state(program);
        glClearColor(fraction(), 0.5, 0.25, 1);
        if (!below(12)) glClear(GL_COLOR_BUFFER_BIT);
        glWindowPos2i(below(8), 8 + below(8));
        if (!below(12)) glCopyPixels(0, 0, 8, 8, GL_COLOR);
        glBegin(below(10));
        for (int vertex = 0; vertex < 6; vertex++) {
            float color[4], place[3];
            for (int i = 0; i < 4; i++) color[i] = fraction();
            for (int i = 0; i < 3; i++) place[i] = 2.5f * fraction() - 1.25f;
            glColor4fv(color);
            glTexCoord2f(4 * color[1], 4 * color[2]);
            glVertex3fv(place);
        }
        glEnd();
    }
}

/* The whole picture, with four texels to a pixel each way. */
static void cover(float depth) {
    glBegin(GL_TRIANGLES);
    for (int corner = 0; corner < 3; corner++) {
        glTexCoord2f(corner == 1 ? 16 : 0, corner == 2 ? 16 : 0);
        glVertex3f(corner == 1 ? 3 : -1, corner == 2 ? 3 : -1, depth);
    }
    glEnd();
}

static void cover_under(GLenum feature) {
    glEnable(feature);
    cover(0.5);
    glDisable(feature);
}

static void rejections(void) {
    glScissor(0, 0, 2, 2);
    cover_under(GL_SCISSOR_TEST);
    glCullFace(GL_FRONT);
    cover_under(GL_CULL_FACE);
    glStencilFunc(GL_EQUAL, 7, 255);
    cover_under(GL_STENCIL_TEST);
    glDepthFunc(GL_GREATER);
    cover_under(GL_DEPTH_TEST);
    glColor4f(1, 1, 1, 0.125);
    glAlphaFunc(GL_GREATER, 0.5);
    cover_under(GL_ALPHA_TEST);
    glUseProgram(new_program());
    cover(0);
}

static void stages(void) {
    glEnable(GL_TEXTURE_2D);
    glEnable(GL_FOG);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE);
    cover_under(GL_BLEND);
    glUseProgram(new_program());
    cover(0);
}

static void hostile(void) {
    glPushDebugGroup(GL_DEBUG_SOURCE_APPLICATION, 0, -1, HOSTILE);
    glObjectLabel(GL_TEXTURE, 1, -1, HOSTILE);
    glTexImage2D(GL_TEXTURE_2D, 1, GL_RGBA, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, "abcd");
    glUseProgram(new_program());
    cover(0);
}

static void many(void) {
    for (int draw = 0; draw < 5000; draw++) {
        glColor3f(fraction(), 0.5, 1);
        glRectf(fraction() - 1, -0.5, 0.5, 0.75);
    }
}

int main(int argc, char **argv) {
    static GLubyte memory[SIZE][SIZE][4], picture[SIZE][SIZE][4];
    if (argc < 2) return 2;
    state = argc > 2 ? atoi(argv[2]) : 1;
    OSMesaMakeCurrent(OSMesaCreateContextExt(OSMESA_RGBA, 24, 8, 0, NULL), memory, GL_UNSIGNED_BYTE, SIZE, SIZE);
    glClear(GL_COLOR_BUFFER_BIT);
    if (strstr(argv[1], "framebuffer")) bind_framebuffer();
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
    load_texture();
    if (strstr(argv[1], "random")) random_scene();
    if (strstr(argv[1], "rejections")) rejections();
    if (strstr(argv[1], "stages")) stages();
    if (strstr(argv[1], "hostile")) hostile();
    if (strstr(argv[1], "many")) many();
    if (strstr(argv[1], "unread")) return 0;

    /* Programs often read one pixel first, to wait for the GPU. */
    glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, picture);
    glReadPixels(0, 0, SIZE, SIZE, GL_RGBA, GL_UNSIGNED_BYTE, picture);
    const GLubyte *pixel = picture[PIXEL_Y][PIXEL_X];
    printf("rgba(%d, %d, %d, %d)\n", pixel[0], pixel[1], pixel[2], pixel[3]);
    return 0;
}
