/* Texture objects (section 3.8.12), in share groups and in display lists. */
#include "texturing.h"

#include <pthread.h>

static GLuint use_grey(GLubyte value) {
    GLuint name = use_texture(GL_TEXTURE_2D, GL_NEAREST);
    load_luminance(1, 1, &value);
    return name;
}

TEST(a_name_becomes_a_texture_when_first_bound) {
    GLuint names[2];
    glGenTextures(2, names);
    EXPECT(names[0] && names[1] && names[0] != names[1]);
    EXPECT(!glIsTexture(names[0]) && !glIsTexture(0));
    glBindTexture(GL_TEXTURE_3D, names[0]);
    EXPECT(glIsTexture(names[0]));
    glBindTexture(GL_TEXTURE_2D, names[0]);
    EXPECT_ERROR(GL_INVALID_OPERATION);
    EXPECT_STATE(GL_TEXTURE_BINDING_2D, 0);
    EXPECT_STATE(GL_TEXTURE_BINDING_3D, names[0]);
    glGenTextures(-1, names);
    EXPECT_ERROR(GL_INVALID_VALUE);
}

TEST(a_deleted_texture_gives_way_to_the_default_after_its_draws) {
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    load_luminance(1, 1, BYTES(10));
    GLuint name = use_grey(20);
    draw_at(0, 0, 0);
    glDeleteTextures(3, (GLuint[]){0, name, 999});
    draw_textured(1, 1, 1);
    EXPECT_PIXEL(0, 0, GREY(10));
    EXPECT_PIXEL(1, 1, GREY(20));
    EXPECT(!glIsTexture(name));
    EXPECT_STATE(GL_TEXTURE_BINDING_2D, 0);
}

TEST(a_change_in_one_context_shows_in_another) {
    GLuint name = use_grey(10);
    EXPECT_SAMPLE(0, 0, 0, GREY(10));
    make_current(new_context(0, first_context()));
    glBindTexture(GL_TEXTURE_2D, name);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_LUMINANCE, GL_UNSIGNED_BYTE, BYTES(20));
    glFinish();
    make_current(first_context());
    EXPECT_SAMPLE(0, 0, 0, GREY(20));
}

TEST(a_texture_deleted_elsewhere_lives_while_it_is_bound) {
    GLuint name = use_grey(10);
    make_current(new_context(0, first_context()));
    glDeleteTextures(1, &name);
    make_current(first_context());
    EXPECT(!glIsTexture(name));
    EXPECT_SAMPLE(0, 0, 0, GREY(10));
}

TEST(contexts_that_do_not_share_have_their_own_names) {
    GLuint name = use_grey(10);
    make_current(new_context(0, NULL));
    EXPECT(!glIsTexture(name));
}

TEST(a_list_unpacks_when_compiled_and_transfers_when_called) {
    GLubyte texels[] = {1, 40};
    GLuint name = use_grey(10);
    glPixelStorei(GL_UNPACK_SKIP_PIXELS, 1);
    glNewList(1, GL_COMPILE);
    glBindTexture(GL_TEXTURE_2D, name);
    load_luminance(1, 1, texels);
    glEndList();
    EXPECT_SAMPLE(0, 0, 0, GREY(10));
    texels[1] = 99;
    glPixelStorei(GL_UNPACK_SKIP_PIXELS, 0);
    glPixelTransferf(GL_RED_SCALE, 2);
    glBindTexture(GL_TEXTURE_2D, 0);
    glCallList(1);
    glPixelTransferf(GL_RED_SCALE, 1);
    EXPECT_SAMPLE(0, 0, 0, GREY(80));
}

TEST(a_list_raises_a_bad_image_when_called) {
    glNewList(1, GL_COMPILE);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, -1, 1, 0, GL_RGB, GL_UNSIGNED_BYTE, NULL);
    glEndList();
    EXPECT_ERROR(GL_NO_ERROR);
    glCallList(1);
    EXPECT_ERROR(GL_INVALID_VALUE);
}

#ifndef SYSTEM_GL /* The specification does not promise this. */
enum { ROUNDS = 300, SHARED_SIDE = 16 };
static GLuint shared_texture;

static void *upload_in_turn(void *context) {
    GLubyte texels[SHARED_SIDE * SHARED_SIDE];
    make_current(context);
    glBindTexture(GL_TEXTURE_2D, shared_texture);
    for (int round = 0; round < ROUNDS; round++) {
        memset(texels, round % 2 ? 200 : 100, sizeof texels);
        glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, SHARED_SIDE, SHARED_SIDE - 1, GL_LUMINANCE, GL_UNSIGNED_BYTE, texels);
    }
    make_current(NULL);
    return NULL;
}

TEST(a_draw_sees_all_or_none_of_an_upload_from_another_thread) {
    pthread_t thread;
    GLubyte first[4];
    shared_texture = use_texture(GL_TEXTURE_2D, GL_NEAREST);
    fill_level(GL_TEXTURE_2D, 0, GL_RGB, SHARED_SIDE, SHARED_SIDE, BYTES(GREY(0)));
    EXPECT_EQ(pthread_create(&thread, NULL, upload_in_turn, new_context(0, first_context())), 0);
    for (int round = 0; round < ROUNDS; round++) {
        draw_textured(SHARED_SIDE, SHARED_SIDE, 1);
        glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, first);
        EXPECT_RECT(0, 0, SHARED_SIDE, SHARED_SIDE - 1, GREY(first[0]));
    }
    pthread_join(thread, NULL);
    EXPECT_SAMPLE(0, 0, 0, GREY(200));
}
#endif
