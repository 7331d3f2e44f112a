/* OpenGL ES: formats, reading back, and ETC2. The blocks' colours are worked out from appendix C.1 of OpenGL ES 3.0. */
#include "es.h"
#include <GL/glx.h>

enum { GL_HALF_FLOAT_OES = 0x8D61 };

ES_TEST(pixels_are_never_converted_to_another_kind) {
    nearest_texture(GL_TEXTURE_2D);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    EXPECT_ERROR(GL_INVALID_OPERATION);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 1, 1, 0, GL_RGBA, GL_FLOAT, NULL);
    EXPECT_ERROR(GL_INVALID_OPERATION);
    GLfloat floats[4];
    glReadPixels(0, 0, 1, 1, GL_RGBA, GL_FLOAT, floats);
    EXPECT_ERROR(GL_INVALID_OPERATION);
    draw_to(GL_RGB8);
    glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_ALPHA, 0, 0, 1, 1, 0);
    EXPECT_ERROR(GL_INVALID_OPERATION);
}

ES_TEST(an_unsized_format_takes_its_storage_from_the_type) {
    const GLushort four = 0x4400;
    nearest_texture(GL_TEXTURE_2D);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_LUMINANCE, 1, 1, 0, GL_LUMINANCE, GL_HALF_FLOAT_OES, &four);
    draw_to(GL_RGBA32F);
    show_texel(0, 0);
    EXPECT_FLOATS(0, 4, 4, 4, 1);
}

ES_TEST(the_implementations_read_format_is_accepted) {
    draw_to(GL_RG16UI);
    glClearBufferuiv(GL_COLOR, 0, (GLuint[]){7, 60000, 0, 0});
    EXPECT_STATE(GL_IMPLEMENTATION_COLOR_READ_FORMAT, GL_RG_INTEGER);
    EXPECT_STATE(GL_IMPLEMENTATION_COLOR_READ_TYPE, GL_UNSIGNED_SHORT);
    GLushort pixel[2];
    glReadPixels(0, 0, 1, 1, GL_RG_INTEGER, GL_UNSIGNED_SHORT, pixel);
    EXPECT(pixel[0] == 7 && pixel[1] == 60000);
}

ES_TEST(depths_are_filtered_only_when_compared) {
    nearest_texture(GL_TEXTURE_2D);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT16, 1, 1, 0, GL_DEPTH_COMPONENT, GL_UNSIGNED_SHORT, (GLushort[]){0xffff});
    show_texel(0, 0);
    EXPECT_PIXEL(0, 0, 255, 0, 0, 255);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_LINEAR);
    show_texel(0, 0);
    EXPECT_PIXEL(0, 0, 0, 0, 0, 255);
}

static void give_block(GLenum format, int bytes, const char *block) {
    nearest_texture(GL_TEXTURE_2D);
    glCompressedTexImage2D(GL_TEXTURE_2D, 0, format, 4, 4, 0, bytes, block);
    pixel_tolerance = 0;
}

#define EXPECT_TEXEL(x, y, ...) (show_texel(x, y), EXPECT_PIXEL(0, 0, __VA_ARGS__))

/* In these blocks, the first column has the indices 0, 1, 2 and 3 from the bottom, and the others have 0. */
ES_TEST(etc_halves_have_colours_of_their_own) {
    give_block(GL_COMPRESSED_RGB8_ETC2, 8, "\x18\x28\x38\x20\x00\x0c\x00\x0a");
    EXPECT_TEXEL(0, 0, 17 + 5, 34 + 5, 51 + 5, 255);
    EXPECT_TEXEL(0, 3, 17 - 17, 34 - 17, 51 - 17, 255);
    EXPECT_TEXEL(2, 0, 136 + 2, 136 + 2, 136 + 2, 255);
}

ES_TEST(etc_punch_through_has_a_transparent_index_and_no_small_step) {
    give_block(GL_COMPRESSED_RGB8_PUNCHTHROUGH_ALPHA1_ETC2, 8, "\x81\x80\x87\x01\x00\x0c\x00\x0a");
    EXPECT_TEXEL(0, 0, 132, 132, 132, 255);
    EXPECT_TEXEL(0, 1, 132 + 8, 132 + 8, 132 + 8, 255);
    EXPECT_TEXEL(0, 2, 0, 0, 0, 0);
    EXPECT_TEXEL(1, 3, 140, 132, 123, 255);
}

ES_TEST(etc_overflows_pick_the_t_h_and_planar_modes) {
    give_block(GL_COMPRESSED_RGB8_ETC2, 8, "\xfb\x00\x44\x43\x00\x0c\x00\x0a");
    EXPECT_TEXEL(0, 0, 255, 0, 0, 255);
    EXPECT_TEXEL(0, 1, 68 + 6, 68 + 6, 68 + 6, 255);
    give_block(GL_COMPRESSED_RGB8_ETC2, 8, "\x40\x04\x22\x22\x00\x0c\x00\x0a");
    EXPECT_TEXEL(0, 0, 136 + 6, 6, 6, 255);
    EXPECT_TEXEL(0, 3, 68 - 6, 68 - 6, 68 - 6, 255);
    give_block(GL_COMPRESSED_RGB8_ETC2, 8, "\x00\x00\x04\x7f\x00\x00\x1f\xc0");
    EXPECT_TEXEL(2, 1, 128, 64, 0, 255);
}

ES_TEST(eac_keeps_eleven_bits) {
    draw_to(GL_RGBA32F);
    give_block(GL_COMPRESSED_R11_EAC, 8, "\x80\x00\x80\x00\x00\x00\x00\x00");
    show_texel(0, 0);
    EXPECT_FLOATS(1e-4, (1028 + 2) / 2047.0, 0, 0, 1);
    give_block(GL_COMPRESSED_SIGNED_R11_EAC, 8, "\xc0\x20\x00\x00\x00\x00\x00\x00");
    show_texel(1, 0);
    EXPECT_FLOATS(1e-4, (-512 - 3 * 16) / 1023.0, 0, 0, 1);
}

TEST(desktop_opengl_takes_etc_only_compressed) {
    give_block(GL_COMPRESSED_RGBA8_ETC2_EAC, 16, "\x80\x10\x00\x00\x00\x00\x00\x00\x18\x28\x38\x20\x00\x0c\x00\x0a");
    GLubyte texels[16][4];
    glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
    EXPECT_BYTES(texels, ((GLubyte[]){22, 39, 56, 128 - 3}), 4);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 4, 4, GL_RGBA, GL_UNSIGNED_BYTE, texels);
    EXPECT_ERROR(GL_INVALID_OPERATION);
}

ES_TEST(the_extension_for_3d_textures_has_its_own_names) {
    PFNGLTEXIMAGE3DPROC define = (void *)glXGetProcAddress((const GLubyte *)"glTexImage3DOES");
    nearest_texture(GL_TEXTURE_3D);
    define(GL_TEXTURE_3D, 0, GL_RGBA, 1, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, (GLubyte[]){1, 2, 3, 4});
    use_es("attribute vec4 place; void main() { gl_Position = vec4(0, 0, 0, 1); gl_PointSize = 64.0; }",
           "#extension GL_OES_texture_3D : require\n"
           "uniform lowp sampler3D image; void main() { gl_FragColor = texture3D(image, vec3(0)); }");
    glDrawArrays(GL_POINTS, 0, 1);
    EXPECT_PIXEL(32, 32, 1, 2, 3, 4);
}

ES_TEST(s3tc_is_encoded_only_from_colours) {
    GLubyte green[16][4];
    for (int i = 0; i < 16; i++) memcpy(green[i], (GLubyte[]){GREEN}, 4);
    nearest_texture(GL_TEXTURE_2D);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_COMPRESSED_RGBA_S3TC_DXT5_EXT, 4, 4, 0, GL_RGBA, GL_UNSIGNED_BYTE, green);
    show_texel(1, 2);
    EXPECT_PIXEL(4, 4, GREEN);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_COMPRESSED_RGBA_S3TC_DXT5_EXT, 4, 4, 0, GL_ALPHA, GL_UNSIGNED_BYTE, green);
    EXPECT_ERROR(GL_INVALID_OPERATION);
}
