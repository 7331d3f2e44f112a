/* Fences, timers and conditional drawing. */
#include "core.h"

#define GREEN_SHADER "out vec4 color; void main() { color = vec4(0, 1, 0, 1); }"

CORE_TEST(a_fence_is_signalled_once_it_has_been_waited_for) {
    shade(GREEN_SHADER);
    GLsync fence = glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
    GLenum outcome = glClientWaitSync(fence, GL_SYNC_FLUSH_COMMANDS_BIT, 1000000000);
    EXPECT(outcome == GL_ALREADY_SIGNALED || outcome == GL_CONDITION_SATISFIED);
    GLint status = 0;
    glGetSynciv(fence, GL_SYNC_STATUS, 1, NULL, &status);
    EXPECT_EQ(status, GL_SIGNALED);
    glDeleteSync(fence);
    EXPECT(!glIsSync(fence));
    glDeleteSync(fence);
    EXPECT_ERROR(GL_INVALID_VALUE);
}

CORE_TEST(elapsed_time_lies_between_two_timestamps) {
    GLint64 before, after;
    glGetInteger64v(GL_TIMESTAMP, &before);
    GLuint query = begin_query(GL_TIME_ELAPSED);
    shade(GREEN_SHADER);
    glEndQuery(GL_TIME_ELAPSED);
    GLuint elapsed = query_result(query);
    glGetInteger64v(GL_TIMESTAMP, &after);
    EXPECT(elapsed > 0 && elapsed <= after - before);
}

CORE_TEST(a_condition_that_saw_no_sample_stops_draws_and_clears) {
    glClear(GL_COLOR_BUFFER_BIT);
    GLuint query = begin_query(GL_ANY_SAMPLES_PASSED);
    shade("void main() { discard; }");
    glEndQuery(GL_ANY_SAMPLES_PASSED);
    glBeginConditionalRender(query, GL_QUERY_WAIT);
    shade(GREEN_SHADER);
    glClearBufferfv(GL_COLOR, 0, (GLfloat[]){1, 1, 1, 1});
    glEndConditionalRender();
    EXPECT_RECT(0, 0, SIZE, SIZE, 0, 0, 0, 0);
}
