/* What the tests of threads, forks and memory have in common. */
#ifndef PROCESS_H
#define PROCESS_H

#include "harness.h"
#include <sys/types.h>

/* Makes a new off-screen context current, large enough for the workers to take part. It has no X connection. */
enum { LARGE = 512 };
void use_large_context(void);
/* Covers a large context with many triangles of one colour. */
void paint(GLubyte red, GLubyte green, GLubyte blue);

/* A number from /proc/self/status, such as "Threads" or "VmHWM" (which is in KiB). */
long process_status(const char *name);
/* The child exits with status 0. */
#define EXPECT_SUCCESS(child) expect_success(HERE, child)
void expect_success(Place place, pid_t child);

#endif
