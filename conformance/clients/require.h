/* The size of every client's picture, and how a client fails. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { SIZE = 64 };

#define REQUIRE(condition) ((condition) ? (void)0 : fail(#condition, __FILE__, __LINE__))

static void fail(const char *condition, const char *file, int line) {
    fprintf(stderr, "%s:%d: failed: %s\n", file, line, condition);
    exit(1);
}
