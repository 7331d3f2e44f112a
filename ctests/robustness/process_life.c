/* Workers, forks, exits and unloading. Each case begins before the library has read its settings. */
#include "process.h"
#include "shell.h"
#ifndef SYSTEM_GL
#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <stdint.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <tessera.h>
#include <unistd.h>

#define PROCESS_TEST(name) TEST_WITH(name, NO_CONTEXT)

static void expect_to_draw(GLubyte red) {
    paint(red, 0, 0);
    EXPECT_RECT(0, 0, LARGE, LARGE, red, 0, 0, 255);
}

static void start_workers(void) {
    setenv("TESSERA_THREADS", "4", 1);
    use_large_context();
    expect_to_draw(10);
    EXPECT_EQ(process_status("Threads"), 4);
}

PROCESS_TEST(no_thread_starts_before_there_is_work) {
    setenv("TESSERA_THREADS", "4", 1);
    use_large_context();
    EXPECT_EQ(process_status("Threads"), 1);
}

PROCESS_TEST(workers_take_no_sent_signal_and_leave_the_callers_mask_alone) {
    start_workers();
    sigset_t user, before;
    sigemptyset(&user);
    sigaddset(&user, SIGUSR1);
    pthread_sigmask(SIG_BLOCK, &user, &before);
    EXPECT(sigisemptyset(&before));
    /* A worker that did not block it would take it now, and end the process. */
    kill(getpid(), SIGUSR1);
    expect_to_draw(20);
    EXPECT_EQ(sigtimedwait(&user, NULL, &(struct timespec){0}), SIGUSR1);
}

enum { PAGE = 4096, LAZY_SIDE = 2048, LAZY_BYTES = LAZY_SIDE * LAZY_SIDE * 4 };
static int backing_file;
static _Atomic int faults_in_workers;

/* Makes the page readable, as the handler of a collector or of a lazily filled file does. */
static void page_in(int signal, siginfo_t *fault, void *unused) {
    (void)unused;
    if (signal == SIGSEGV) mprotect((void *)((uintptr_t)fault->si_addr & -(uintptr_t)PAGE), PAGE, PROT_READ);
    if (signal == SIGBUS && ftruncate(backing_file, LAZY_BYTES)) abort();
    faults_in_workers += gettid() != getpid();
}

PROCESS_TEST(a_workers_fault_in_client_memory_reaches_the_programs_handler) {
    start_workers();
    backing_file = memfd_create("texels", 0);
    void *texels = mmap(NULL, LAZY_BYTES, PROT_READ, MAP_SHARED, backing_file, 0);
    int signals[] = {SIGBUS, SIGSEGV};
    for (int kind = 0; kind < 2; kind++) {
        sigaction(signals[kind], &(struct sigaction){.sa_sigaction = page_in, .sa_flags = SA_SIGINFO}, NULL);
        /* The caller's thread may happen to meet every fault itself. */
        for (faults_in_workers = 0; !faults_in_workers;) {
            if (signals[kind] == SIGBUS) EXPECT(!ftruncate(backing_file, LAZY_BYTES / 4 * 3));
            if (signals[kind] == SIGSEGV) mprotect(texels, LAZY_BYTES, PROT_NONE);
            glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, LAZY_SIDE, LAZY_SIDE, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
        }
    }
    EXPECT_ERROR(GL_NO_ERROR);
}

PROCESS_TEST(the_thread_count_follows_affinity) {
    cpu_set_t one;
    CPU_ZERO(&one);
    CPU_SET(sched_getcpu(), &one);
    EXPECT(!sched_setaffinity(0, sizeof one, &one));
    unsetenv("TESSERA_THREADS");
    use_large_context();
    expect_to_draw(10);
    EXPECT(tessera_thread_count() == 1 && process_status("Threads") == 1);
}

PROCESS_TEST(the_thread_count_follows_the_cgroup_quota) {
    EXPECT_RUN("cc -shared -fPIC -o quota.so " MOCKS "/quota.c -ldl", 0, "");
    EXPECT_RUN("echo '50000 100000' >cpu.max; TESSERA_THREADS= LD_PRELOAD=./quota.so $T info", 0, "Threads:    1\n");
    EXPECT_RUN("echo 'max 100000' >cpu.max; TESSERA_THREADS= LD_PRELOAD=./quota.so $T info | grep \"Threads: *$(nproc)$\"", 0, "");
}

PROCESS_TEST(with_no_workers_the_caller_draws_the_same_picture) {
    EXPECT_RUN("cc -shared -fPIC -o none.so " MOCKS "/no_threads.c && export TESSERA_THREADS=4 && "
               "$T run --headless $SCENE everything >right && "
               "$T run --headless sh -c 'LD_PRELOAD=./none.so $SCENE everything' | cmp - right", 0, "refused a thread");
}

PROCESS_TEST(a_child_and_its_child_draw_with_workers_of_their_own) {
    start_workers();
    paint(20, 0, 0);
    for (int generation = 0; generation < 2; generation++) {
        pid_t child = fork();
        alarm(60);
        EXPECT_PIXEL(9, 9, 20, 0, 0, 255);
        expect_to_draw(child ? 30 : 40);
        EXPECT_EQ(process_status("Threads"), 4);
        if (child) return EXPECT_SUCCESS(child);
        paint(20, 0, 0);
    }
}

static _Atomic int frames;

static void *draw_for_ever(void *unused) {
    use_large_context();
    for (;; frames++) paint(frames, 0, 0), glFinish();
    return unused;
}

static void start_drawing_thread(void) {
    setenv("TESSERA_THREADS", "4", 1);
    pthread_create(&(pthread_t){0}, NULL, draw_for_ever, NULL);
    while (frames < 2) sched_yield();
}

PROCESS_TEST(a_fork_while_another_thread_draws_leaves_the_child_able_to) {
    start_drawing_thread();
    for (int round = 0; round < 20; round++) {
        pid_t child = fork();
        if (!child) {
            alarm(60);
            use_large_context();
            return expect_to_draw(50);
        }
        EXPECT_SUCCESS(child);
    }
}

static _Atomic bool is_starting;

static void *draw_for_the_first_time(void *use_a_window) {
    is_starting = true;
    if (use_a_window) make_current(new_context(0, NULL));
    else use_large_context();
    paint(1, 0, 0);
    glFinish();
    return NULL;
}

/* In a process that has not used the library, so that the forks land among its one-time initialisations. */
static void fork_while_another_thread_starts(int delay, bool use_a_window) {
    pthread_t starter;
    pthread_create(&starter, NULL, draw_for_the_first_time, use_a_window ? &starter : NULL);
    while (!is_starting) sched_yield();
    for (volatile int step = 0; step < delay; step++) continue;
    for (int child = 0; child < 3; child++) {
        if (fork()) continue;
        alarm(20);
        use_large_context();
        paint(70, 0, 0);
        GLubyte pixel[4] = {0};
        glReadPixels(9, 9, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
        _exit(pixel[0] != 70);
    }
    int status, worst = 0;
    while (wait(&status) > 0) worst |= status;
    _exit(worst != 0);
}

PROCESS_TEST(a_fork_while_another_thread_makes_the_first_context_leaves_the_child_able_to_draw) {
    setenv("TESSERA_THREADS", "3", 1);
    for (int trial = 0; trial < 300; trial++) {
        pid_t process = fork();
        if (!process) fork_while_another_thread_starts(trial % 25 * (trial < 200 ? 4000 : 100000), trial % 8 == 7);
        EXPECT_SUCCESS(process);
    }
}

static void draw_at_exit(void) {
    GLubyte pixel[4] = {0};
    glEnd();
    glReadPixels(9, 9, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
    if (pixel[0] != 60) _exit(1);
}

PROCESS_TEST(exit_in_mid_frame_ends_the_process_and_its_handlers_can_still_draw) {
    for (int round = 0; round < 10; round++) {
        pid_t child = fork();
        if (!child) {
            alarm(60);
            atexit(draw_at_exit);
            start_drawing_thread();
            use_large_context();
            paint(60, 0, 0);
            glBegin(GL_TRIANGLES);
            glVertex2f(0, 0);
            exit(0);
        }
        EXPECT_SUCCESS(child);
    }
}

PROCESS_TEST(the_library_can_be_closed_while_workers_live_and_a_context_is_current) {
    EXPECT_RUN("cc -o unload " MOCKS "/unload.c -ldl -pthread && TESSERA_THREADS=4 ./unload $(dirname $T)/../lib/libGL.so.1", 0,
               "drew 3 times");
}

PROCESS_TEST(settings_that_name_files_are_ignored_in_a_setuid_program) {
    EXPECT_RUN("cc -shared -fPIC -o secure.so " MOCKS "/secure.c -ldl && mkdir out && "
               "export TESSERA_CAPTURE=out TESSERA_TEXTURES=out LD_LIBRARY_PATH=$(dirname $T)/../lib && "
               "LD_PRELOAD=./secure.so $SCENE wall && echo \"[$(ls out)]\"", 0, "[]");
    EXPECT_RUN("TESSERA_CAPTURE=out TESSERA_TEXTURES=out $T run --headless $SCENE wall && ls out", 0, "latest.ppm\ntexture-3");
}
#endif
