/* libepoxy resolves each function at its first call, by the version and the extensions. */
#include <epoxy/gl.h>

#include <GL/glut.h>

#include "round_trip.h"

int main(int argc, char **argv) {
    glutInit(&argc, argv);
    glutCreateWindow("client");
    REQUIRE(epoxy_is_desktop_gl() && epoxy_gl_version() >= 15);
    REQUIRE(epoxy_has_gl_extension("GL_ARB_multitexture"));
    glActiveTexture(GL_TEXTURE0);
    round_trip("libepoxy");
    return 0;
}
