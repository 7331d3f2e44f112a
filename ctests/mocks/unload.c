/* Usage: unload LIBRARY. Like a toolkit, it opens the library, draws and closes it; then its thread ends. */
#include <dlfcn.h>
#include <pthread.h>
#include <stdio.h>

enum { SIDE = 512, RGBA = 0x1908, UNSIGNED_BYTE = 0x1401 };
static int drawn;

static void *draw(void *path) {
    static unsigned picture[SIDE * SIDE];
    void *library = dlopen(path, RTLD_NOW);
    void *(*create)(int, void *) = dlsym(library, "OSMesaCreateContext");
    void (*make_current)(void *, void *, int, int, int) = dlsym(library, "OSMesaMakeCurrent");
    void (*rectangle)(int, int, int, int) = dlsym(library, "glRecti");
    void (*finish)(void) = dlsym(library, "glFinish");
    picture[0] = 0;
    make_current(create(RGBA, NULL), picture, UNSIGNED_BYTE, SIDE, SIDE);
    rectangle(-1, -1, 1, 1);
    finish();
    drawn += picture[0] == 0xffffffff;
    dlclose(library);
    return NULL;
}

int main(int argc, char **argv) {
    for (int round = 0; round < 3 && argc > 1; round++) {
        pthread_t thread;
        pthread_create(&thread, NULL, draw, argv[1]);
        pthread_join(thread, NULL);
    }
    printf("drew %d times\n", drawn);
}
