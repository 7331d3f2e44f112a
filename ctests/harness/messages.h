/* Collects debug messages through the callback. */
#ifndef MESSAGES_H
#define MESSAGES_H

#include "harness.h"

typedef struct {
    GLenum source, type, severity;
    GLuint id;
    char text[512];
} Message;

/* The messages since the last expectation. */
extern Message messages[16];
extern int message_count;

void listen_to_messages(void);

/* Exactly one message has come, and it has these words. For "", none has come. */
#define EXPECT_MESSAGE(words) expect_message(HERE, words)
void expect_message(Place place, const char *words);

#endif
