/* Changing part of an image, and copying from the framebuffer (section 3.8.2). */
#include "texturing.h"

/* Gives the four pixels at (10, 20) the greys 1, 2, 3 and 4. */
static void paint(void) {
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    glWindowPos2i(10, 20);
    glDrawPixels(2, 2, GL_LUMINANCE, GL_UNSIGNED_BYTE, BYTES(1, 2, 3, 4));
}

static void load_nines(void) {
    const GLubyte nines[] = {9, 9, 9, 9, 9, 9, 9, 9};
    load_luminance(3, 2, nines);
    glTexImage1D(GL_TEXTURE_1D, 0, GL_LUMINANCE, 3, 0, GL_LUMINANCE, GL_UNSIGNED_BYTE, nines);
    glTexImage3D(GL_TEXTURE_3D, 0, GL_LUMINANCE, 2, 2, 2, 0, GL_LUMINANCE, GL_UNSIGNED_BYTE, nines);
}

TEST(sub_images_change_only_their_box) {
    load_nines();
    glTexSubImage1D(GL_TEXTURE_1D, 0, 1, 1, GL_LUMINANCE, GL_UNSIGNED_BYTE, BYTES(1));
    glTexSubImage2D(GL_TEXTURE_2D, 0, 2, 0, 1, 2, GL_LUMINANCE, GL_UNSIGNED_BYTE, BYTES(1, 2));
    glTexSubImage3D(GL_TEXTURE_3D, 0, 0, 1, 0, 1, 1, 2, GL_LUMINANCE, GL_UNSIGNED_BYTE, BYTES(1, 2));
    EXPECT_TEXELS(GL_TEXTURE_1D, 0, GL_LUMINANCE, 9, 1, 9);
    EXPECT_TEXELS(GL_TEXTURE_2D, 0, GL_LUMINANCE, 9, 9, 1, 9, 9, 2);
    EXPECT_TEXELS(GL_TEXTURE_3D, 0, GL_LUMINANCE, 9, 9, 1, 9, 9, 9, 2, 9);
}

TEST(copies_define_images_from_the_framebuffer) {
    paint();
    glCopyTexImage1D(GL_TEXTURE_1D, 0, GL_LUMINANCE, 10, 21, 2, 0);
    glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_INTENSITY, 10, 20, 2, 2, 0);
    EXPECT_TEXELS(GL_TEXTURE_1D, 0, GL_LUMINANCE, 3, 4);
    EXPECT_TEXELS(GL_TEXTURE_2D, 0, GL_RED, 1, 2, 3, 4);
}

TEST(copies_change_sub_images_in_each_dimension) {
    paint();
    load_nines();
    glCopyTexSubImage1D(GL_TEXTURE_1D, 0, 1, 10, 20, 2);
    glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 1, 0, 10, 20, 2, 2);
    glCopyTexSubImage3D(GL_TEXTURE_3D, 0, 1, 0, 1, 11, 20, 1, 2);
    EXPECT_TEXELS(GL_TEXTURE_1D, 0, GL_LUMINANCE, 9, 1, 2);
    EXPECT_TEXELS(GL_TEXTURE_2D, 0, GL_LUMINANCE, 9, 1, 2, 9, 3, 4);
    EXPECT_TEXELS(GL_TEXTURE_3D, 0, GL_LUMINANCE, 9, 9, 9, 9, 9, 2, 9, 4);
}

TEST(a_copy_from_partly_outside_the_framebuffer_keeps_its_place) {
    glClearColor(0.2, 0, 0, 0);
    glClear(GL_COLOR_BUFFER_BIT);
    load_nines();
    glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, -2, SIZE - 1, 3, 2);
    glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 0x7ffffff0, -0x7ffffff0, 3, 2);
    EXPECT_TEXELS(GL_TEXTURE_2D, 0, GL_LUMINANCE, 9, 9, 51, 9, 9, 9);
}

TEST(draws_keep_the_texels_that_they_were_given) {
    /* Small images are copied on write, and large ones are drawn first. */
    for (int side = 1; side <= 1024; side *= 32) {
        use_texture(GL_TEXTURE_2D, GL_NEAREST);
        fill_level(GL_TEXTURE_2D, 0, GL_RGB, side, side, BYTES(GREY(10)));
        draw_textured(30, 1, 0);
        glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_LUMINANCE, GL_UNSIGNED_BYTE, BYTES(20));
        draw_textured(20, 1, 0);
        fill_level(GL_TEXTURE_2D, 0, GL_RGB, side, side, BYTES(GREY(30)));
        draw_textured(10, 1, 0);
        for (int i = 0; i < 3; i++) EXPECT_RECT(10 * i, 0, 10, 1, GREY(30 - 10 * i));
    }
}

TEST(a_sub_image_outside_the_image_changes_nothing) {
    const int boxes[][4] = {{-1, 0, 1, 1}, {3, 0, 1, 1}, {0, 1, 1, 2}, {0, 0, -1, 1}, {0, 0, 0x7fffffff, 1}};
    load_nines();
    for (int i = 0; i < LENGTH(boxes); i++) {
        const int *box = boxes[i];
        glTexSubImage2D(GL_TEXTURE_2D, 0, box[0], box[1], box[2], box[3], GL_LUMINANCE, GL_UNSIGNED_BYTE, BYTES(1, 2));
        EXPECT_ERROR(GL_INVALID_VALUE);
        glCopyTexSubImage2D(GL_TEXTURE_2D, 0, box[0], box[1], 0, 0, box[2], box[3]);
        EXPECT_ERROR(GL_INVALID_VALUE);
    }
    glTexSubImage2D(GL_TEXTURE_2D, 1, 0, 0, 1, 1, GL_LUMINANCE, GL_UNSIGNED_BYTE, BYTES(1));
    EXPECT_ERROR(GL_INVALID_OPERATION);
    glCopyTexImage2D(GL_TEXTURE_2D, 0, 3, 0, 0, 1, 1, 0);
    EXPECT_ERROR(GL_INVALID_ENUM);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 3, 2, 0, 0, GL_LUMINANCE, GL_UNSIGNED_BYTE, BYTES(1));
    EXPECT_TEXELS(GL_TEXTURE_2D, 0, GL_LUMINANCE, 9, 9, 9, 9, 9, 9);
}

#ifndef SYSTEM_GL /* llvmpipe drops borders. */
TEST(offsets_of_minus_one_reach_the_border) {
    paint();
    glTexImage2D(GL_TEXTURE_2D, 0, GL_LUMINANCE, 3, 3, 1, GL_LUMINANCE, GL_UNSIGNED_BYTE, NULL);
    glCopyTexSubImage2D(GL_TEXTURE_2D, 0, -1, -1, 10, 20, 2, 2);
    glTexSubImage2D(GL_TEXTURE_2D, 0, -1, 1, 3, 1, GL_LUMINANCE, GL_UNSIGNED_BYTE, BYTES(7, 8, 9));
    EXPECT_TEXELS(GL_TEXTURE_2D, 0, GL_LUMINANCE, 1, 2, 0, 3, 4, 0, 7, 8, 9);
    glTexSubImage2D(GL_TEXTURE_2D, 0, -2, 0, 1, 1, GL_LUMINANCE, GL_UNSIGNED_BYTE, BYTES(1));
    EXPECT_ERROR(GL_INVALID_VALUE);
}
#endif
