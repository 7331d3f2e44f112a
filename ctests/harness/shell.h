/* Runs programs through the shell, in a folder that lasts as long as the case. */
#ifndef SHELL_H
#define SHELL_H

#include "harness.h"

#define SHELL_TEST(name) TEST_WITH(name, NO_CONTEXT)
#define RUN "$T run --headless "

/* In `command`, $T is the launcher, and $DRAW and $SCENE are programs of $CLIENTS. A negative status is a signal. */
#define EXPECT_RUN(command, status, words) expect_run(HERE, command, status, words)
void expect_run(Place place, const char *command, int status, const char *words);

#endif
