/* Off-screen scenes for the tests of diagnostics and of the same bits, and for the pictures in docs/debugging.md.
 * Usage: scene NAME [CONDITION]. It prints a hash of the picture and the colour at two places. */
#define GL_GLEXT_PROTOTYPES
#define _GNU_SOURCE 1
#include <GL/osmesa.h>
#include <fenv.h>
#include <stdio.h>
#include <string.h>

enum { WIDTH = 240, HEIGHT = 160, SIDE = 64 };
static GLubyte picture[HEIGHT][WIDTH][4];
static const char *scene, *condition;

static int is(const char *name) { return !strcmp(scene, name) || !strcmp(condition, name); }

static void load_bricks(int side) {
    static GLubyte texels[SIDE * SIDE + SIDE][3];
    for (int i = 0; i < side * side; i++) {
        int x = i % side, y = i / side, mortar = y % 16 < 2 || (x + y / 16 * 16) % 32 < 2;
        memcpy(texels[i], mortar ? "\xe0\xdc\xd0" : "\xb0\x48\x30", 3);
    }
    glBindTexture(GL_TEXTURE_2D, 3);
    glTexParameteri(GL_TEXTURE_2D, GL_GENERATE_MIPMAP, !is("incomplete"));
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, side, side, 0, GL_RGB, GL_UNSIGNED_BYTE, texels);
    glEnable(GL_TEXTURE_2D);
}

static void square(float repeats) {
    glBegin(GL_QUADS);
    for (int corner = 0; corner < 4; corner++) {
        int x = (corner + 1) / 2 % 2, y = corner / 2;
        glTexCoord2f(x ? repeats : 0, y ? repeats : 0);
        glVertex2i(2 * x - 1, 2 * y - 1);
    }
    glEnd();
}

static void floor_of_bricks(void) {
    glFrustum(-0.75, 0.75, -0.875, 0.125, 1, 200);
    glTranslatef(0, -2, -64);
    glRotatef(-90, 1, 0, 0);
    glScalef(64, 64, 1);
    square(64);
}

/* Three squares, each inside the last. */
static void layers(void) {
    for (int layer = 0; layer < 3; layer++) {
        glScalef(0.75, 0.75, 1);
        square(1);
    }
}

static float random_number(void) {
    static unsigned state = 1;
    state = state * 1664525 + 1013904223;
    return (float)(state >> 20) / 2048;
}

/* All of its own arithmetic is exact, so that the rounding mode can only change what the library computes. */
static void everything(void) {
    static const GLenum features[] = {GL_LIGHTING,   GL_FOG,          GL_BLEND,         GL_DEPTH_TEST,    GL_TEXTURE_2D,
                                      GL_LINE_SMOOTH, GL_POINT_SMOOTH, GL_TEXTURE_GEN_S, GL_POLYGON_SMOOTH};
    glEnable(GL_LIGHT0);
    glMaterialfv(GL_FRONT, GL_SPECULAR, (float[]){1, 1, 1, 1});
    glMaterialf(GL_FRONT, GL_SHININESS, 9);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
    glTexGeni(GL_S, GL_TEXTURE_GEN_MODE, GL_SPHERE_MAP);
    glPointSize(5);
    for (int step = 0; step < 1 << 9; step++) {
        for (int bit = 0; bit < 9; bit++) (step * 37 >> bit & 1 ? glEnable : glDisable)(features[bit]);
        glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_MAX_ANISOTROPY_EXT, 1 + step % 3 * 3);
        glRotated(7, 1, 2, 3);
        glBegin(step % 10);
        for (int vertex = 0; vertex < 4; vertex++) {
            glColor4us(step * 997, vertex * 20011, 50021, 30011);
            glNormal3b(step, vertex * 31, 77);
            glTexCoord2d(random_number(), step == 9 ? 1e300 : 0.1);
            glVertex4f(random_number() - 1, random_number() - 1, random_number() - 1, step == 3 ? 0 : random_number() + 1);
        }
        glEnd();
        /* Later steps would hide the earlier ones. */
        if (step % 32 == 31) glAccum(GL_ACCUM, 0.0625);
    }
    glAccum(GL_RETURN, 1);
}

/* A row of pure green, so that the picture has both 0 and 255. */
static void extremes(void) {
    glScissor(0, 0, WIDTH, 1);
    glEnable(GL_SCISSOR_TEST);
    glClearColor(0, 1, 0, 1);
    glClear(GL_COLOR_BUFFER_BIT);
}

/* Black and white become the ends of a range that starts below zero. */
static void load_picture_as_integers(void) {
    static GLshort numbers[HEIGHT][WIDTH][3];
    glReadPixels(0, 0, WIDTH, HEIGHT, GL_RGB, GL_UNSIGNED_SHORT, numbers);
    for (size_t i = 0; i < sizeof numbers / 2; i++) ((GLshort *)numbers)[i] = ((GLushort *)numbers)[i] / 257 * 100 - 9000;
    glBindTexture(GL_TEXTURE_2D, 4);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB16I, WIDTH, HEIGHT, 0, GL_RGB_INTEGER, GL_SHORT, numbers);
}

int main(int argc, char **argv) {
    scene = argc > 1 ? argv[1] : "";
    condition = argc > 2 ? argv[2] : "";
    int rounding = is("upward") ? FE_UPWARD : is("downward") ? FE_DOWNWARD : is("to-zero") ? FE_TOWARDZERO : FE_TONEAREST;
    fesetround(rounding);
    if (is("traps")) feenableexcept(FE_ALL_EXCEPT);
    int traps = fegetexcept();
    if (is("early")) glVertex2f(0, 0), glFlush();
    OSMesaMakeCurrent(OSMesaCreateContextExt(OSMESA_RGBA, 24, 8, 16, NULL), picture, GL_UNSIGNED_BYTE, WIDTH, HEIGHT);
    glClearColor(0.25, 0.375, 0.5, 1);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    load_bricks(is("sheared") ? SIDE - 1 : is("clamp") ? 8 : SIDE);
    for (int axis = 0; is("clamp") && axis < 2; axis++) glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S + axis, GL_CLAMP);
    for (int face = 0; is("cube") && face < 6; face++)
        glTexImage2D(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, 0, GL_ALPHA, 1, 1, 0, GL_ALPHA, GL_UNSIGNED_BYTE, "x");
    for (int time = 0; is("errors") && time < 3; time++) glEnable(GL_LINEAR);
    if (is("floor")) floor_of_bricks();
    else if (is("layers")) layers();
    else if (is("everything")) everything();
    else if (is("extremes")) extremes();
    else glScalef(0.5, 0.75, 1), square(1);
    if (is("copy")) glBindTexture(GL_TEXTURE_2D, 4), glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 0, 0, WIDTH, HEIGHT, 0);
    if (is("integers")) load_picture_as_integers();
    if (is("reuse")) glDeleteTextures(1, (GLuint[]){3}), load_bricks(1);
    glFinish();

    unsigned hash = 0;
    for (size_t i = 0; i < sizeof picture; i++) hash = hash * 31 + ((GLubyte *)picture)[i];
    printf("hash %08x", hash);
    for (int y = 2; y < HEIGHT; y += HEIGHT / 2)
        printf(", row %d is %d %d %d", y, picture[y][WIDTH / 2][0], picture[y][WIDTH / 2][1], picture[y][WIDTH / 2][2]);
    puts("");
    /* fegetround may read only the x87 unit, so the vector unit is asked to round something. */
    volatile float one = 1, tiny = 0x1p-30f;
    int has_traps = fegetexcept() == traps;
    fedisableexcept(FE_ALL_EXCEPT);
    return !has_traps || (one + tiny > one) != (rounding == FE_UPWARD) ||
           (one - tiny < one) != (rounding == FE_DOWNWARD || rounding == FE_TOWARDZERO);
}
