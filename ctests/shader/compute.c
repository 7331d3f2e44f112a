/* Compute shaders, storage buffers, images and atomic counters. */
#include "messages.h"
#include "stages.h"

CORE_TEST(each_invocation_knows_its_place) {
    GLuint words = use_words(6 * 4 * 2);
    USE_450(.compute = WORDS "layout(local_size_x = 3, local_size_y = 2) in; void main() { uvec3 at = gl_GlobalInvocationID;"
                             "words[(at.z * 4 + at.y) * 6 + at.x] = gl_LocalInvocationIndex + 10 * gl_WorkGroupID.y + 100 * at.z; }");
    glDispatchCompute(2, 2, 2);
    for (int i = 0; i < 48; i++) {
        int x = i % 6, y = i / 6 % 4, z = i / 24;
        EXPECT_EQ(word_of(words, i), y % 2 * 3 + x % 3 + y / 2 * 10 + 100 * z);
    }
}

CORE_TEST(a_barrier_orders_shared_memory_in_groups_of_every_size) {
    for (int size = 2; size <= 1024; size *= 2) {
        char source[512];
        snprintf(source, sizeof source,
                 WORDS "layout(local_size_x = %d) in; shared uint sums[gl_WorkGroupSize.x];"
                       "void main() { uint i = gl_LocalInvocationIndex; sums[i] = i + gl_WorkGroupID.x;"
                       "for (uint step = gl_WorkGroupSize.x / 2; step > 0; step /= 2) { barrier(); if (i < step) sums[i] += sums[i + step]; }"
                       "if (i == 0) words[gl_WorkGroupID.x] = sums[0]; }",
                 size);
        GLuint words = use_words(5);
        USE_450(.compute = source);
        glDispatchCompute(5, 1, 1);
        for (int group = 0; group < 5; group++) EXPECT_EQ(word_of(words, group), size * (size - 1) / 2 + size * group);
    }
}

CORE_TEST(no_atomic_is_lost_between_workers) {
    GLuint words = use_words(2), counter = buffer_of(GL_ATOMIC_COUNTER_BUFFER, 4, &(GLuint){7});
    glBindBufferBase(GL_ATOMIC_COUNTER_BUFFER, 0, counter);
    USE_450(.compute = WORDS "layout(local_size_x = 64) in; layout(binding = 0) uniform atomic_uint counter;"
                             "void main() { atomicAdd(words[0], 3u); atomicMax(words[1], atomicCounterIncrement(counter)); }");
    glDispatchCompute(1000, 1, 1);
    EXPECT_EQ(word_of(words, 0), 3 * 64000);
    EXPECT_EQ(word_of(words, 1), 7 + 63999);
    EXPECT_EQ(word_of(counter, 0), 7 + 64000);
}

CORE_TEST(a_stored_image_is_what_the_next_draw_samples) {
    GLuint texture = nearest_texture(GL_TEXTURE_2D);
    glTexStorage2D(GL_TEXTURE_2D, 1, GL_RGBA8, SIZE, SIZE);
    glBindImageTexture(2, texture, 0, GL_FALSE, 0, GL_WRITE_ONLY, GL_RGBA8);
    USE_450(.compute = "layout(local_size_x = 8, local_size_y = 8) in; layout(rgba8, binding = 2) writeonly uniform image2D image;"
                       "void main() { ivec2 at = ivec2(gl_GlobalInvocationID); imageStore(image, at, vec4(at, 0, 255) / 255); }");
    glDispatchCompute(SIZE / 8, SIZE / 8, 1);
    glMemoryBarrier(GL_TEXTURE_FETCH_BARRIER_BIT);
    shade("uniform sampler2D image; out vec4 color; void main() { color = texelFetch(image, ivec2(gl_FragCoord), 0); }");
    EXPECT_PIXEL(13, 50, 13, 50, 0, 255);
}

CORE_TEST(only_fragments_that_pass_early_tests_store) {
    GLuint words = use_words(1);
    glEnable(GL_DEPTH_TEST);
    glClear(GL_DEPTH_BUFFER_BIT);
    USE_450(.vertex = COVER, .fragment = WORDS "layout(early_fragment_tests) in; void main() { atomicAdd(words[0], 1u); }");
    glViewport(0, 0, 5, 3);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    EXPECT_EQ(word_of(words, 0), 15);
    glViewport(0, 0, 7, 3);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    EXPECT_EQ(word_of(words, 0), 21);
}

CORE_TEST(an_indirect_dispatch_reads_its_extent_from_a_buffer) {
    GLuint words = use_words(1);
    USE_450(.compute = WORDS "layout(local_size_x = 1) in; void main() { atomicAdd(words[0], gl_NumWorkGroups.z); }");
    buffer_of(GL_DISPATCH_INDIRECT_BUFFER, 16, (GLuint[]){9, 2, 3, 4});
    glDispatchComputeIndirect(4);
    EXPECT_EQ(word_of(words, 0), 24 * 4);
    glDispatchComputeIndirect(8);
    EXPECT_ERROR(GL_INVALID_OPERATION);
}

#ifndef SYSTEM_GL
CORE_TEST(nothing_outside_the_bound_range_is_read_or_written) {
    GLint alignment;
    glGetIntegerv(GL_SHADER_STORAGE_BUFFER_OFFSET_ALIGNMENT, &alignment);
    int first = alignment / 4, count = 3 * first + 2;
    GLuint words = use_words(count);
    glClearBufferData(GL_SHADER_STORAGE_BUFFER, GL_R32UI, GL_RED_INTEGER, GL_UNSIGNED_INT, &(GLuint){9});
    glBindBufferRange(GL_SHADER_STORAGE_BUFFER, 0, words, alignment, 8);
    USE_450(.compute = WORDS "layout(local_size_x = 64) in; void main() { int i = int(gl_LocalInvocationIndex) - 32;"
                             "if (i == 0) words[0] = words.length(); else if (i == 1) words[1] = words[i + 1] + words[-i];"
                             "else { words[i] = 1; atomicAdd(words[i * 999983], 1u); } }");
    glDispatchCompute(1, 1, 1);
    for (int i = 0; i < count; i++) EXPECT_EQ(word_of(words, i), i == first ? 2 : i == first + 1 ? 0 : 9);
}

CORE_TEST(a_barrier_that_some_never_reach_holds_nobody) {
    GLuint words = use_words(1);
    USE_450(.compute = WORDS "layout(local_size_x = 1024) in;"
                             "void main() { if (gl_LocalInvocationIndex > 300) barrier(); atomicAdd(words[0], 1u); }");
    glDispatchCompute(2, 1, 1);
    EXPECT_EQ(word_of(words, 0), 2048);
}

CORE_TEST(a_storage_block_without_a_buffer_is_explained) {
    USE_450(.compute = WORDS "layout(local_size_x = 1) in; void main() { words[0] = 1; }");
    listen_to_messages();
    glDispatchCompute(1, 1, 1);
    EXPECT_MESSAGE("storage block `Words` reads zeros and loses its stores");
    use_words(1);
    glDispatchCompute(1, 1, 1);
    EXPECT_MESSAGE("");
}

CORE_TEST(a_spin_on_an_atomic_ends_and_is_reported) {
    use_words(1);
    USE_450(.compute = WORDS "layout(local_size_x = 2) in; void main() { while (atomicOr(words[0], 0u) == 0) {} }");
    listen_to_messages();
    glDispatchCompute(1, 1, 1);
    EXPECT_MESSAGE("loop");
}
#endif
