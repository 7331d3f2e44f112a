/* Many threads, each with a context, in one share group. */
#include "process.h"
#include "scene.h"
#include "texturing.h"
#include <GL/glx.h>
#include <pthread.h>
#include <unistd.h>

enum { THREADS = 8, ROUNDS = 150, SHARED = 1 };

static void run_threads(void *(*body)(void *)) {
    pthread_t threads[THREADS];
    TestContext *contexts[THREADS];
    glFinish();
    for (int i = 0; i < THREADS; i++) contexts[i] = new_context(0, first_context());
    for (int i = 0; i < THREADS; i++) pthread_create(&threads[i], NULL, body, contexts[i]);
    for (int i = 0; i < THREADS; i++) pthread_join(threads[i], NULL);
}

/* A green texture, a buffer with a square that covers the surface, and a list that draws one. */
static void define_objects(GLuint name) {
    glBindTexture(GL_TEXTURE_2D, name);
    fill_level(GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, BYTES(GREEN));
    glBindBuffer(GL_ARRAY_BUFFER, name);
    glBufferData(GL_ARRAY_BUFFER, 8 * sizeof(float), FLOATS(-1, -1, 1, -1, 1, 1, -1, 1), GL_STATIC_DRAW);
    glNewList(name, GL_COMPILE);
    glRecti(-1, -1, 1, 1);
    glEndList();
}

static void bind_objects(GLuint name) {
    glEnable(GL_TEXTURE_2D);
    glBindTexture(GL_TEXTURE_2D, name);
    glBindBuffer(GL_ARRAY_BUFFER, name);
    glEnableClientState(GL_VERTEX_ARRAY);
    glVertexPointer(2, GL_FLOAT, 0, NULL);
}

static void *draw_while_others_redefine(void *context) {
    make_current(context);
    for (int round = 0; round < ROUNDS; round++) {
        bind_objects(SHARED);
        glClear(GL_COLOR_BUFFER_BIT);
        round % 2 ? glCallList(SHARED) : glDrawArrays(GL_QUADS, 0, 4);
        define_objects(SHARED);
        EXPECT_RECT(0, 0, SIZE, SIZE, GREEN);
    }
    EXPECT_ERROR(GL_NO_ERROR);
    return NULL;
}

TEST(threads_draw_with_the_objects_that_they_all_redefine) {
    define_objects(SHARED);
    run_threads(draw_while_others_redefine);
}

static void *draw_while_others_delete(void *context) {
    make_current(context);
    for (int round = 0; round < ROUNDS; round++) {
        define_objects(SHARED);
        bind_objects(SHARED);
        glCallList(SHARED);
        glDrawArrays(GL_QUADS, 0, 4);
        glDeleteTextures(1, (GLuint[]){SHARED});
        glDeleteBuffers(1, (GLuint[]){SHARED});
        glDeleteLists(SHARED, 1);
        if (round % 8 == 0) glFinish();
    }
    /* What was drawn above depends on the race; the context must be none the worse for it. */
    while (glGetError()) {}
    GLuint own = glGenLists(100) + 50;
    define_objects(own);
    bind_objects(own);
    glCallList(own);
    EXPECT_RECT(0, 0, SIZE, SIZE, GREEN);
    return NULL;
}

TEST(threads_survive_deleting_the_objects_that_others_draw_with) { run_threads(draw_while_others_delete); }

#ifndef SYSTEM_GL
TEST(a_forked_child_has_its_own_copy_of_a_window) {
    paint(255, 0, 0);
    glFinish();
    int turn[2];
    EXPECT(!pipe(turn));
    pid_t child = fork();
    if (!child) {
        alarm(60);
        EXPECT_EQ(read(turn[0], &(char){0}, 1), 1);
        EXPECT_PIXEL(9, 9, RED);
        for (int frame = 0; frame < 50; frame++) paint(0, 0, 255), glFinish();
        EXPECT_PIXEL(9, 9, BLUE);
        return;
    }
    paint(0, 255, 0);
    glFinish();
    EXPECT_EQ(write(turn[1], "", 1), 1);
    for (int trip = 0; trip < 50; trip++) XSync(glXGetCurrentDisplay(), False);
    EXPECT_SUCCESS(child);
    EXPECT_PIXEL(9, 9, GREEN);
    glFinish();
}
#endif
