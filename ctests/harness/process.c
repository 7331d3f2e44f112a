#include "process.h"
#include <GL/osmesa.h>
#include <sys/wait.h>

void use_large_context(void) {
    EXPECT(OSMesaMakeCurrent(OSMesaCreateContext(OSMESA_RGBA, NULL), calloc(LARGE * LARGE, 4), GL_UNSIGNED_BYTE, LARGE, LARGE));
}

void paint(GLubyte red, GLubyte green, GLubyte blue) {
    glColor3ub(red, green, blue);
    for (int strip = -64; strip < 64; strip++) glRectf(strip / 64.0f, -1, (strip + 1) / 64.0f, 1);
}

long process_status(const char *name) {
    FILE *status = fopen("/proc/self/status", "r");
    long value = -1;
    for (char line[256]; fgets(line, sizeof line, status);)
        if (!strncmp(line, name, strlen(name))) value = atol(line + strlen(name) + 1);
    fclose(status);
    return value;
}

void expect_success(Place place, pid_t child) {
    int status = -1;
    if (waitpid(child, &status, 0) != child || status) fail_at(place, "the child ended with status %#x", status);
}
