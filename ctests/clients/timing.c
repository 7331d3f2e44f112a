/* Draws frames off screen, and prints the milliseconds since its start that each clock shows at the last.
 * Usage: timing WAY FRAMES. After each frame it waits in that way; the limiters hold it to ten frames a second. */
#define _GNU_SOURCE 1
#include <GL/osmesa.h>
#include <poll.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/time.h>
#include <time.h>
#include <unistd.h>

enum { PERIOD = 100 };

static long milliseconds(clockid_t clock) {
    struct timespec now;
    clock_gettime(clock, &now);
    return now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

static long time_of_day(void) {
    struct timeval now;
    gettimeofday(&now, NULL);
    return now.tv_sec * 1000 + now.tv_usec / 1000;
}

static struct timespec after(clockid_t clock, long length) {
    long deadline = milliseconds(clock) + length;
    return (struct timespec){deadline / 1000, deadline % 1000 * 1000000};
}

static void wait_for_condition(long length) {
    static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
    static pthread_cond_t never = PTHREAD_COND_INITIALIZER;
    struct timespec deadline = after(CLOCK_REALTIME, length);
    pthread_mutex_lock(&mutex);
    pthread_cond_timedwait(&never, &mutex, &deadline);
    pthread_mutex_unlock(&mutex);
}

static void wait_for_semaphore(long length) {
    sem_t never;
    sem_init(&never, 0, 0);
    struct timespec deadline = after(CLOCK_MONOTONIC, length);
    sem_clockwait(&never, CLOCK_MONOTONIC, &deadline);
}

static void *sleep_for_ever(void *unused) {
    for (;;) usleep(1000);
    return unused;
}

static void wait_once(const char *way, long length) {
    struct timespec deadline = after(CLOCK_MONOTONIC, length);
    if (!strcmp(way, "sleep")) usleep(length * 1000);
    if (!strcmp(way, "deadline")) clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &deadline, NULL);
    if (!strcmp(way, "semaphore")) wait_for_semaphore(length);
    if (!strcmp(way, "cancel")) {
        pthread_t thread;
        pthread_create(&thread, NULL, sleep_for_ever, NULL);
        usleep(5000);
        pthread_cancel(thread);
        pthread_join(thread, NULL);
    }
}

static void wait_until(const char *way, long deadline) {
    for (long left; (left = deadline - milliseconds(CLOCK_MONOTONIC)) > 0;) {
        if (!strcmp(way, "limit-nap")) usleep(1000);
        if (!strcmp(way, "limit-poll")) poll(NULL, 0, left);
        if (!strcmp(way, "limit-condition")) wait_for_condition(left);
    }
}

int main(int argc, char **argv) {
    static GLubyte memory[4];
    if (argc < 3) return 2;
    OSMesaMakeCurrent(OSMesaCreateContext(OSMESA_RGBA, NULL), memory, GL_UNSIGNED_BYTE, 1, 1);
    long start = milliseconds(CLOCK_MONOTONIC);
    long day_start = time_of_day();
    time_t second_start = time(NULL);
    for (int frame = 1; frame <= atoi(argv[2]); frame++) {
        glClear(GL_COLOR_BUFFER_BIT);
        glFinish();
        if (!strncmp(argv[1], "limit", 5)) wait_until(argv[1], start + frame * PERIOD);
        else wait_once(argv[1], 10);
    }
    printf("%ld ms, %ld ms, %ld s\n", milliseconds(CLOCK_MONOTONIC) - start, time_of_day() - day_start,
           (long)(time(NULL) - second_start));
    return 0;
}
