#include "messages.h"

Message messages[16];
int message_count;

static void keep(GLenum source, GLenum type, GLuint id, GLenum severity, GLsizei length, const GLchar *text,
                 const void *kept) {
    EXPECT(kept == messages && (size_t)length == strlen(text));
    Message *message = &messages[message_count++ % 16];
    *message = (Message){source, type, severity, id, ""};
    snprintf(message->text, sizeof message->text, "%s", text);
}

void listen_to_messages(void) {
    message_count = 0;
    glEnable(GL_DEBUG_OUTPUT);
    glDebugMessageCallback(keep, messages);
}

void expect_message(Place place, const char *words) {
    if (message_count != (*words != 0) || !strstr(messages[0].text, words))
        fail_at(place, "expected \"%s\", but %d came: %s", words, message_count, message_count ? messages[0].text : "");
    message_count = 0;
}
