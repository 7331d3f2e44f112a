/* The buffers of a surface, and what a swap does to them. */
#include "harness.h"

static void clear_to(float red, float green, float blue) {
    glClearColor(red, green, blue, 1);
    glClear(GL_COLOR_BUFFER_BIT);
}

TEST(a_new_surface_reads_as_zeros) { EXPECT_RECT(0, 0, SIZE, SIZE, 0, 0, 0, 0); }

TEST_WITH(a_swap_shows_the_back_buffer_and_keeps_it, DOUBLE_BUFFER) {
    clear_to(1, 0, 0);
    swap_buffers(first_context());
    glEnable(GL_SCISSOR_TEST);
    glScissor(0, 0, 8, SIZE);
    clear_to(0, 1, 0);
    EXPECT_RECT(0, 0, 8, SIZE, 0, 255, 0, 255);
    EXPECT_RECT(8, 0, SIZE - 8, SIZE, 255, 0, 0, 255);
    glReadBuffer(GL_FRONT);
    EXPECT_RECT(0, 0, SIZE, SIZE, 255, 0, 0, 255);
}

TEST(queued_drawing_stays_with_its_surface) {
    clear_to(1, 0, 0);
    make_current(new_context(0, NULL));
    clear_to(0, 0, 1);
    make_current(first_context());
    EXPECT_RECT(0, 0, SIZE, SIZE, 255, 0, 0, 255);
}
