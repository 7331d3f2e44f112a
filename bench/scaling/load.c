/* Usage: load CELLS SIDE. Draws a textured grid of 2 * CELLS^2 triangles over SIDE^2 pixels, in immediate mode with
 * one flush a frame. Prints the median frame time in ms, the peak memory in MiB, and the CPU time in ms that the
 * process then takes in half a second of sleep. */
#include <GL/osmesa.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <time.h>
#include <unistd.h>

enum { FRAMES = 9, TEXTURE_SIDE = 256 };

static double clock_ms(clockid_t clock) {
    struct timespec now;
    clock_gettime(clock, &now);
    return now.tv_sec * 1e3 + now.tv_nsec / 1e6;
}

static int ascending(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static void draw_grid(int cells) {
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    for (int row = 0; row < cells; row++) {
        glBegin(GL_TRIANGLE_STRIP);
        for (int vertex = 0; vertex < 2 * (cells + 1); vertex++) {
            float s = (float)(vertex / 2) / cells, t = (float)(row + vertex % 2) / cells;
            glTexCoord2f(s, t);
            glVertex2f(2 * s - 1, 2 * t - 1);
        }
        glEnd();
    }
    glFinish();
}

int main(int argc, char **argv) {
    if (argc != 3) return fputs("usage: load CELLS SIDE\n", stderr), 2;
    int cells = atoi(argv[1]), side = atoi(argv[2]);
    OSMesaContext context = OSMesaCreateContext(OSMESA_BGRA, NULL);
    if (!OSMesaMakeCurrent(context, calloc((size_t)side * side, 4), GL_UNSIGNED_BYTE, side, side))
        return fputs("load: no context\n", stderr), 1;

    static GLubyte texels[TEXTURE_SIDE * TEXTURE_SIDE * 4];
    for (size_t byte = 0; byte < sizeof texels; byte++) texels[byte] = byte * 37;
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, TEXTURE_SIDE, TEXTURE_SIDE, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    glEnable(GL_TEXTURE_2D);
    glEnable(GL_DEPTH_TEST);

    double times[FRAMES];
    for (int frame = 0; frame < FRAMES; frame++) {
        double start = clock_ms(CLOCK_MONOTONIC);
        draw_grid(cells);
        times[frame] = clock_ms(CLOCK_MONOTONIC) - start;
    }
    qsort(times, FRAMES, sizeof *times, ascending);

    double busy = clock_ms(CLOCK_PROCESS_CPUTIME_ID);
    usleep(500000);
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    printf("%.3f %.1f %.3f\n", times[FRAMES / 2], usage.ru_maxrss / 1024.0, clock_ms(CLOCK_PROCESS_CPUTIME_ID) - busy);
    return 0;
}
