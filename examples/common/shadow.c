/* Shadow mapping with a depth texture. */
#include <stddef.h>

#include "common.h"

static GLfloat world_to_light[16];

void cast_shadows(Vector to_light, float radius, int size, void (*draw_casters)(void)) {
    static GLuint map, framebuffer;
    glActiveTexture(GL_TEXTURE1);
    if (!map) {
        map = new_texture(GL_TEXTURE_2D);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_R_TO_TEXTURE);
        glGenFramebuffersEXT(1, &framebuffer);
    }
    glTexImage2D(GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT24, size, size, 0, GL_DEPTH_COMPONENT, GL_FLOAT, NULL);
    glActiveTexture(GL_TEXTURE0);

    glPushAttrib(GL_ENABLE_BIT | GL_VIEWPORT_BIT);
    glBindFramebufferEXT(GL_FRAMEBUFFER_EXT, framebuffer);
    glFramebufferTexture2DEXT(GL_FRAMEBUFFER_EXT, GL_DEPTH_ATTACHMENT_EXT, GL_TEXTURE_2D, map, 0);
    glDrawBuffer(GL_NONE);
    glReadBuffer(GL_NONE);
    glDisable(GL_SCISSOR_TEST);
    glViewport(0, 0, size, size);
    glClear(GL_DEPTH_BUFFER_BIT);
    glMatrixMode(GL_PROJECTION);
    glLoadIdentity();
    glOrtho(-radius, radius, -radius, radius, -radius - 1, radius + 1);
    gluLookAt(0, 0, 0, -to_light.x, -to_light.y, -to_light.z, 0, 1, 0);
    glGetFloatv(GL_PROJECTION_MATRIX, world_to_light);
    glMatrixMode(GL_MODELVIEW);
    glLoadIdentity();
    /* The offset keeps a lit surface from shadowing itself. */
    glEnable(GL_POLYGON_OFFSET_FILL);
    glPolygonOffset(2, 4000);
    draw_casters();
    glBindFramebufferEXT(GL_FRAMEBUFFER_EXT, 0);
    glPopAttrib();
}

void begin_shadows(void) {
    glActiveTexture(GL_TEXTURE1);
    glEnable(GL_TEXTURE_2D);
    generate_coordinates(GL_EYE_LINEAR, 0);
    for (int axis = 0; axis < 3; axis++) {
        /* A row of the light's matrix, taken from -1..1 to 0..1. */
        const GLfloat *row = world_to_light + axis;
        glTexGenfv(GL_S + axis, GL_EYE_PLANE, (GLfloat[]){row[0] / 2, row[4] / 2, row[8] / 2, row[12] / 2 + 0.5f});
    }
    glActiveTexture(GL_TEXTURE0);
}

void end_shadows(void) {
    glActiveTexture(GL_TEXTURE1);
    glDisable(GL_TEXTURE_2D);
    glActiveTexture(GL_TEXTURE0);
}
