/* Preloaded: a system that starts no thread. */
#include <errno.h>
#include <pthread.h>
#include <stdio.h>

int pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*start)(void *), void *argument) {
    (void)thread, (void)attributes, (void)start, (void)argument;
    fputs("refused a thread\n", stderr);
    return EAGAIN;
}
