/* GLEW reports a version or an extension only if it finds every function of it. */
#include <GL/glew.h>
#include <GL/glut.h>

#include "round_trip.h"

int main(int argc, char **argv) {
    glutInit(&argc, argv);
    glutCreateWindow("client");
    REQUIRE(glewInit() == GLEW_OK);
    REQUIRE(GLEW_VERSION_1_5 && GLEW_ARB_multitexture && GLEW_ARB_framebuffer_object);
    glActiveTexture(GL_TEXTURE0);
    round_trip("GLEW");
    return 0;
}
