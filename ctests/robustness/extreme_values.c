/* Numbers that no picture needs may give any pixels, but no crash, no hang and no internal fault. */
#include "scene.h"
#include <limits.h>

static unsigned seed = 1;

static unsigned below(unsigned limit) {
    seed = seed * 1664525 + 1013904223;
    return (seed >> 12) % limit;
}

static float any_float(void) {
    static const float extremes[] = {0, -0.0f, 1, -1, 1e-40f, 1e9f, -1e9f, 3e38f, -3e38f, INFINITY, -INFINITY, NAN};
    return below(4) ? (float)below(2001) / 1000 - 1 : extremes[below(COUNT(extremes))];
}

static int any_int(void) {
    static const int extremes[] = {INT_MIN, INT_MAX, -70000, 70000, 16384, -1};
    return below(4) ? (int)below(SIZE) : extremes[below(COUNT(extremes))];
}

static void change_some_state(void) {
    static const GLenum capabilities[] = {
        GL_LIGHTING, GL_LIGHT0, GL_NORMALIZE, GL_RESCALE_NORMAL, GL_COLOR_MATERIAL, GL_FOG, GL_CLIP_PLANE0,
        GL_POINT_SMOOTH, GL_POINT_SPRITE, GL_LINE_SMOOTH, GL_LINE_STIPPLE, GL_POLYGON_SMOOTH, GL_POLYGON_STIPPLE,
        GL_POLYGON_OFFSET_FILL, GL_POLYGON_OFFSET_LINE, GL_SCISSOR_TEST, GL_DEPTH_TEST, GL_BLEND, GL_ALPHA_TEST,
        GL_TEXTURE_2D, GL_TEXTURE_GEN_S, GL_AUTO_NORMAL, GL_MAP2_VERTEX_4, GL_SAMPLE_ALPHA_TO_COVERAGE,
    };
    float v[16];
    int n[4];
    for (size_t i = 0; i < COUNT(v); i++) v[i] = any_float();
    for (size_t i = 0; i < COUNT(n); i++) n[i] = any_int();
    switch (below(24)) {
    case 0: glMultMatrixf(v); break;
    case 1: glRotatef(v[0], v[1], v[2], v[3]); break;
    case 2: glViewport(n[0], n[1], n[2], n[3]); break;
    case 3: glScissor(n[0], n[1], n[2], n[3]); break;
    case 4: glDepthRange(v[0], v[1]); break;
    case 5: glClipPlane(GL_CLIP_PLANE0, (double[]){v[0], v[1], v[2], v[3]}); break;
    case 6: glLightfv(GL_LIGHT0, GL_AMBIENT + below(10), v); break;
    case 7: glFogfv(GL_FOG_INDEX + below(4), v); break;
    case 8: glPointSize(v[0] * 9); break;
    case 9: glPointParameterfv(GL_POINT_SIZE_MIN + below(4), v); break;
    case 10: glLineWidth(v[0] * 9); break;
    case 11: glPolygonOffset(v[0], v[1]); break;
    case 12: glPolygonMode(GL_FRONT_AND_BACK, GL_POINT + below(3)); break;
    case 13: glMap2f(GL_MAP2_VERTEX_4, v[0], v[1], 8, 2, v[2], v[3], 4, 2, v); break;
    case 14: glTexGenfv(GL_S, GL_EYE_PLANE, v); break;
    case 15: glLineStipple(n[0], (GLushort)n[1]); break;
    default: glEnable(capabilities[below(COUNT(capabilities))]);
    }
}

static void draw_something(void) {
    glBegin(below(GL_POLYGON + 1));
    for (int i = 0; i < 6; i++) {
        float v[4] = {any_float(), any_float(), any_float(), below(2) ? 1 : any_float()};
        glColor4fv(v);
        glNormal3fv(v);
        glTexCoord4fv(v);
        glVertex4fv(v);
    }
    glEnd();
    glEvalMesh2(GL_FILL, 0, 1, 0, 1);
    below(2) ? glRasterPos2f(any_float(), any_float()) : glWindowPos2f(any_float(), any_float());
    glBitmap(1, 1, any_float(), 0, any_float(), 0, (GLubyte[]){0xff});
}

static void draw_extremes(void) {
    static float feedback[256];
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, (GLubyte[]){WHITE});
    glFeedbackBuffer(COUNT(feedback), GL_4D_COLOR_TEXTURE, feedback);
    for (int round = 0; round < 3000; round++) {
        glLoadIdentity();
        glPushAttrib(GL_ALL_ATTRIB_BITS);
        for (int i = 0; i < 12; i++) change_some_state();
        GLenum error = glGetError();
        EXPECT(error == GL_NO_ERROR || error == GL_INVALID_VALUE);
        glRenderMode(round % 8 ? GL_RENDER : GL_FEEDBACK);
        draw_something();
        glPopAttrib();
        glRenderMode(GL_RENDER);
        glReadPixels(0, 0, 1, 1, GL_RED, GL_FLOAT, feedback);
        if (glGetError() != GL_NO_ERROR) FAIL("round %d raised an error", round);
    }
}

TEST(extreme_numbers_are_harmless) { draw_extremes(); }

TEST_WITH(extreme_numbers_are_harmless_with_multisampling, MULTISAMPLE) { draw_extremes(); }

TEST_WITH(extreme_numbers_are_harmless_in_index_mode, COLOR_INDEX) { draw_extremes(); }
