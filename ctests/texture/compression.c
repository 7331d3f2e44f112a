/* Compressed textures (section 3.8.3 and EXT_texture_compression_s3tc). */
#include "texturing.h"

enum { DXT1 = GL_COMPRESSED_RGB_S3TC_DXT1_EXT, DXT1A, DXT3, DXT5 };
/* Each row of a block has the indices 0, 1, 2 and 3. Red before blue selects four colours, the reverse three. */
#define RED_TO_BLUE 0x00, 0xf8, 0x1f, 0x00, 0xe4, 0xe4, 0xe4, 0xe4
#define BLUE_TO_RED 0x1f, 0x00, 0x00, 0xf8, 0xe4, 0xe4, 0xe4, 0xe4

static void load_block(GLenum format, const GLubyte *block) {
    use_texture(GL_TEXTURE_2D, GL_NEAREST);
    glCompressedTexImage2D(GL_TEXTURE_2D, 0, format, 4, 4, 0, format < DXT3 ? 8 : 16, block);
    draw_textured(4, 4, 1);
}

TEST(dxt1_has_four_colors_or_three_and_a_hole) {
    load_block(DXT1, BYTES(RED_TO_BLUE));
    EXPECT_RECT(2, 0, 1, 4, 170, 0, 85, 255);
    load_block(DXT1, BYTES(BLUE_TO_RED));
    EXPECT_RECT(2, 0, 1, 4, 127.5, 0, 127.5, 255);
    EXPECT_RECT(3, 0, 1, 4, 0, 0, 0, 255);
    load_block(DXT1A, BYTES(BLUE_TO_RED));
    EXPECT_RECT(3, 0, 1, 4, 0, 0, 0, 0);
}

TEST(dxt3_and_dxt5_carry_alpha_and_always_four_colors) {
    load_block(DXT3, BYTES(0x10, 0x32, 0, 0, 0, 0, 0, 0, BLUE_TO_RED));
    EXPECT_PIXEL(3, 0, 170, 0, 85, 51);
    /* The first row's alpha indices are 0, 1, 2 and 7. */
    load_block(DXT5, BYTES(210, 70, 0x88, 0x0e, 0, 0, 0, 0, RED_TO_BLUE));
    EXPECT_PIXEL(2, 0, 170, 0, 85, 190);
    EXPECT_PIXEL(3, 0, 85, 0, 170, 90);
}

TEST(blocks_come_back_as_they_were_given_and_changed) {
    GLubyte *read = guarded_memory(16, false);
    use_texture(GL_TEXTURE_2D, GL_NEAREST);
    glCompressedTexImage2D(GL_TEXTURE_2D, 0, DXT1, 6, 3, 0, 16, BYTES(RED_TO_BLUE, RED_TO_BLUE));
    glCompressedTexSubImage2D(GL_TEXTURE_2D, 0, 4, 0, 2, 3, DXT1, 8, BYTES(BLUE_TO_RED));
    EXPECT_EQ(level_parameter(GL_TEXTURE_2D, 0, GL_TEXTURE_COMPRESSED_IMAGE_SIZE), 16);
    glGetCompressedTexImage(GL_TEXTURE_2D, 0, read);
    EXPECT_BYTES(read, BYTES(RED_TO_BLUE, BLUE_TO_RED), 16);
    EXPECT_SAMPLE(4.5 / 6, 0.9, 0, 0, 0, 255, 255);
}

TEST(images_are_compressed_on_load_and_sampled_as_their_blocks_decode) {
    GLubyte noise[8 * 8 * 4], decoded[8 * 8 * 4], blocks[64];
    for (int i = 0; i < LENGTH(noise); i++) noise[i] = i * i / 3;
    for (GLenum format = DXT1; format <= DXT5; format++) {
        use_texture(GL_TEXTURE_2D, GL_NEAREST);
        glTexImage2D(GL_TEXTURE_2D, 0, format, 8, 8, 0, GL_RGBA, GL_UNSIGNED_BYTE, noise);
        memcpy(decoded, read_texels(GL_TEXTURE_2D, 0, GL_RGBA), sizeof decoded);
        glGetCompressedTexImage(GL_TEXTURE_2D, 0, blocks);
        glCompressedTexImage2D(GL_TEXTURE_2D, 0, format, 8, 8, 0, format < DXT3 ? 32 : 64, blocks);
        EXPECT_BYTES(read_texels(GL_TEXTURE_2D, 0, GL_RGBA), decoded, sizeof decoded);

        for (int i = 0; i < 16; i++) memcpy(&decoded[4 * i], BYTES(255, 0, 255, 255), 4);
        glTexSubImage2D(GL_TEXTURE_2D, 0, 4, 4, 4, 4, GL_RGBA, GL_UNSIGNED_BYTE, decoded);
        EXPECT_SAMPLE(0.8, 0.8, 0, 255, 0, 255, 255);
    }
}

TEST(generic_formats_report_what_they_became) {
    fill_level(GL_TEXTURE_2D, 0, GL_COMPRESSED_RGB, 4, 4, BYTES(GREY(0)));
    EXPECT_EQ(level_parameter(GL_TEXTURE_2D, 0, GL_TEXTURE_COMPRESSED), GL_TRUE);
    EXPECT_EQ(level_parameter(GL_TEXTURE_2D, 0, GL_TEXTURE_INTERNAL_FORMAT), DXT1);
    fill_level(GL_TEXTURE_1D, 0, GL_COMPRESSED_INTENSITY, 4, 1, BYTES(GREY(0)));
    EXPECT_EQ(level_parameter(GL_TEXTURE_1D, 0, GL_TEXTURE_COMPRESSED), GL_FALSE);
    EXPECT_EQ(level_parameter(GL_TEXTURE_1D, 0, GL_TEXTURE_INTERNAL_FORMAT), GL_INTENSITY);
    level_parameter(GL_TEXTURE_1D, 0, GL_TEXTURE_COMPRESSED_IMAGE_SIZE);
    EXPECT_ERROR(GL_INVALID_OPERATION);
}

#ifndef SYSTEM_GL
TEST(the_general_purpose_formats_are_listed) {
    EXPECT_STATE(GL_NUM_COMPRESSED_TEXTURE_FORMATS, 13);
    EXPECT_STATE(GL_COMPRESSED_TEXTURE_FORMATS, DXT1, DXT3, DXT5, GL_COMPRESSED_RGB8_ETC2);
}
#endif

TEST(bad_compressed_calls_change_nothing) {
    const GLubyte zeros[64] = {0};
    GLubyte read[8];
    load_block(DXT1, BYTES(RED_TO_BLUE));
    glCompressedTexImage2D(GL_TEXTURE_2D, 0, DXT1, 4, 4, 0, 9, zeros);
    EXPECT_ERROR(GL_INVALID_VALUE);
    glCompressedTexImage2D(GL_TEXTURE_2D, 0, GL_COMPRESSED_RGB, 4, 4, 0, 8, zeros);
    EXPECT_ERROR(GL_INVALID_ENUM);
    glCompressedTexImage2D(GL_TEXTURE_2D, 0, DXT1, 6, 6, 1, 32, zeros);
    EXPECT_ERROR(GL_INVALID_OPERATION);
    glCompressedTexImage1D(GL_TEXTURE_1D, 0, DXT1, 4, 0, 8, zeros);
    EXPECT_ERROR(GL_INVALID_ENUM);
    glCompressedTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 4, 4, DXT5, 16, zeros);
    EXPECT_ERROR(GL_INVALID_OPERATION);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 1, 0, 2, 4, GL_RGBA, GL_UNSIGNED_BYTE, zeros);
    EXPECT_ERROR(GL_INVALID_OPERATION);
    glGetCompressedTexImage(GL_TEXTURE_2D, 0, read);
    EXPECT_BYTES(read, BYTES(RED_TO_BLUE), 8);
}

#ifndef SYSTEM_GL
TEST(texels_but_not_blocks_may_fill_any_rectangle_at_the_corner) {
    const GLubyte black[3 * 2 * 4] = {0};
    load_block(DXT1, BYTES(0xff, 0xff, 0xff, 0xff, 0, 0, 0, 0));
    glCompressedTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 3, 2, DXT1, 8, black);
    EXPECT_ERROR(GL_INVALID_OPERATION);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 3, 2, GL_RGBA, GL_UNSIGNED_BYTE, black);
    draw_textured(4, 4, 1);
    EXPECT_RECT(0, 0, 3, 2, 0, 0, 0, 255);
    EXPECT_RECT(0, 2, 4, 2, 255, 255, 255, 255);
}
#endif
