/* Small arguments and results, each against a page that cannot be touched. Images are in pixel_store.c, and vertex
 * arrays in arrays.c. */
#include "texturing.h"

#define ROOM(type, count) ((type *)guarded_memory((count) * sizeof(type), false))

TEST(a_parameter_is_read_only_as_far_as_its_name_says) {
    glColor3ubv(ROOM(GLubyte, 3));
    glNormal3sv(ROOM(GLshort, 3));
    glTexCoord1fv(ROOM(GLfloat, 1));
    glLightfv(GL_LIGHT0, GL_SPOT_DIRECTION, ROOM(GLfloat, 3));
    glMaterialfv(GL_FRONT, GL_SHININESS, ROOM(GLfloat, 1));
    glMaterialiv(GL_FRONT, GL_COLOR_INDEXES, ROOM(GLint, 3));
    glFogfv(GL_FOG_DENSITY, ROOM(GLfloat, 1));
    glTexParameterfv(GL_TEXTURE_2D, GL_TEXTURE_PRIORITY, ROOM(GLfloat, 1));
    glPointParameterfv(GL_POINT_DISTANCE_ATTENUATION, ROOM(GLfloat, 3));
    glPixelMapusv(GL_PIXEL_MAP_R_TO_R, 3, ROOM(GLushort, 3));
    glCallLists(3, GL_3_BYTES, ROOM(GLubyte, 9));
    /* The last control point has no stride after it. */
    glMap1f(GL_MAP1_VERTEX_3, 0, 1, 5, 2, ROOM(GLfloat, 8));
    glMap2d(GL_MAP2_VERTEX_3, 0, 1, 4, 2, 0, 1, 9, 2, ROOM(GLdouble, 16));
    EXPECT_STATE(GL_FOG_DENSITY, 0);
    EXPECT_STATE(GL_PIXEL_MAP_R_TO_R_SIZE, 3);
    glLightfv(GL_LIGHT0, GL_FOG, ROOM(GLfloat, 1) + 1);
    EXPECT_ERROR(GL_INVALID_ENUM);
}

TEST(a_query_writes_only_its_own_values) {
    GLint *viewport = ROOM(GLint, 4);
    glGetIntegerv(GL_VIEWPORT, viewport);
    EXPECT_EQ(viewport[3], SIZE);
    glGetBooleanv(GL_DEPTH_TEST, ROOM(GLboolean, 1));
    glGetFloatv(GL_CURRENT_NORMAL, ROOM(GLfloat, 3));
    glGetDoublev(GL_DEPTH_RANGE, ROOM(GLdouble, 2));
    glGetLightfv(GL_LIGHT0, GL_SPOT_DIRECTION, ROOM(GLfloat, 3));
    glGetMapfv(GL_MAP1_NORMAL, GL_COEFF, ROOM(GLfloat, 3));
    glGetPixelMapusv(GL_PIXEL_MAP_R_TO_R, ROOM(GLushort, 1));
    glGenTextures(3, ROOM(GLuint, 3));
}

TEST(a_full_feedback_or_selection_buffer_is_not_overrun) {
    glFeedbackBuffer(5, GL_3D_COLOR, ROOM(GLfloat, 5));
    glSelectBuffer(2, ROOM(GLuint, 2));
    for (GLenum mode = GL_FEEDBACK; mode <= GL_SELECT; mode++) {
        glRenderMode(mode);
        glRecti(-1, -1, 1, 1);
        EXPECT(glRenderMode(GL_RENDER) < 0);
    }
}

TEST(text_with_a_length_needs_no_terminator) {
    GLchar *text = memcpy(ROOM(GLchar, 13), "void main(){}", 13), *result = ROOM(GLchar, 5);
    GLuint shader = glCreateShader(GL_FRAGMENT_SHADER);
    glShaderSource(shader, 1, (const GLchar *[]){text}, (GLint[]){13});
    glGetShaderSource(shader, 5, NULL, result);
    EXPECT_BYTES(result, "void", 5);
    glObjectLabel(GL_SHADER, shader, 8, text + 5);
    glGetObjectLabel(GL_SHADER, shader, 5, NULL, result);
    EXPECT_BYTES(result, "main", 5);
    glEnable(GL_DEBUG_OUTPUT);
    glPushDebugGroup(GL_DEBUG_SOURCE_APPLICATION, 1, 4, text + 9);
    EXPECT_EQ(glGetDebugMessageLog(1, 5, NULL, NULL, NULL, NULL, NULL, result), 1);
    EXPECT_BYTES(result, "(){}", 5);
}
