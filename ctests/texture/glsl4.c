/* What OpenGL 4 added to textures: views, gathers, cube arrays, copies and direct access. */
#include "stages.h"

static void shade_450(const char *fragment) {
    USE_450(.vertex = COVER, .fragment = fragment);
    glDrawArrays(GL_TRIANGLES, 0, 3);
}

static GLuint created(GLenum target) {
    GLuint name;
    glCreateTextures(target, 1, &name);
    return name;
}

CORE_TEST(a_view_and_its_parent_see_each_other_s_writes) {
    GLuint parent = created(GL_TEXTURE_2D_ARRAY), view, word = 0;
    glTextureStorage3D(parent, 2, GL_RGBA8, 2, 2, 3);
    glGenTextures(1, &view);
    glTextureView(view, GL_TEXTURE_2D, parent, GL_R32UI, 1, 1, 2, 1);
    glTextureSubImage3D(parent, 1, 0, 0, 2, 1, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, (GLubyte[]){1, 2, 3, 4});
    glGetTextureImage(view, 0, GL_RED_INTEGER, GL_UNSIGNED_INT, sizeof word, &word);
    EXPECT_EQ(word, 0x04030201);
    glClearTexImage(view, 0, GL_RED_INTEGER, GL_UNSIGNED_INT, &(GLuint){0xff302010});
    glBindTextureUnit(0, parent);
    shade_450("uniform sampler2DArray image; out vec4 color; void main() { color = texelFetch(image, ivec3(0, 0, 2), 1); }");
    EXPECT_PIXEL(0, 0, 0x10, 0x20, 0x30, 255);
}

CORE_TEST(a_gather_gives_its_texels_counterclockwise_from_the_top_left) {
    GLuint texture = created(GL_TEXTURE_2D);
    glTextureStorage2D(texture, 1, GL_RG8, 2, 2);
    glTextureSubImage2D(texture, 0, 0, 0, 2, 2, GL_RG, GL_UNSIGNED_BYTE, (GLubyte[]){0, 10, 0, 20, 0, 30, 0, 40});
    glBindTextureUnit(0, texture);
    shade_450("uniform sampler2D image; out vec4 color; void main() { color = textureGather(image, vec2(0.5), 1); }");
    EXPECT_PIXEL(0, 0, 30, 40, 20, 10);
    shade_450("uniform sampler2D image; out vec4 color; void main() { color = textureGatherOffset(image, vec2(0.5), ivec2(1, 0), 1); }");
    EXPECT_PIXEL(0, 0, 40, 30, 10, 20);
}

CORE_TEST(a_cube_array_has_six_layers_to_a_cube) {
    GLuint texture = created(GL_TEXTURE_CUBE_MAP_ARRAY);
    glTextureStorage3D(texture, 1, GL_RGBA8, 1, 1, 12);
    for (int layer = 0; layer < 12; layer++)
        glClearTexSubImage(texture, 0, 0, 0, layer, 1, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, (GLubyte[]){10 * layer, 0, 0, 255});
    glBindTextureUnit(0, texture);
    shade_450("uniform samplerCubeArray image; out vec4 color; void main() { color = texture(image, vec4(0, -1, 0, 1)); }");
    EXPECT_PIXEL(0, 0, 90, 0, 0, 255);
}

CORE_TEST(a_copy_turns_a_texel_into_a_compressed_block) {
    GLuint source = created(GL_TEXTURE_2D), blocks = created(GL_TEXTURE_2D);
    const GLuint all_green[] = {0x07e007e0, 0};
    glTextureStorage2D(source, 1, GL_RG32UI, 1, 1);
    glTextureSubImage2D(source, 0, 0, 0, 1, 1, GL_RG_INTEGER, GL_UNSIGNED_INT, all_green);
    glTextureStorage2D(blocks, 1, GL_COMPRESSED_RGB_S3TC_DXT1_EXT, 8, 4);
    glCopyImageSubData(source, GL_TEXTURE_2D, 0, 0, 0, 0, blocks, GL_TEXTURE_2D, 0, 4, 0, 0, 1, 1, 1);
    glBindTextureUnit(0, blocks);
    shade_450("uniform sampler2D image; out vec4 color; void main() { color = texelFetch(image, ivec2(5, 2), 0); }");
    EXPECT_PIXEL(0, 0, 0, 255, 0, 255);
}

CORE_TEST(an_astc_block_of_one_colour_fills_its_footprint) {
    const GLubyte block[16] = {0xfc, 0xfd, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0x33, 0x33, 0x66, 0x66, 0x99, 0x99, 0xff, 0xff};
    nearest_texture(GL_TEXTURE_2D);
    glCompressedTexImage2D(GL_TEXTURE_2D, 0, GL_COMPRESSED_RGBA_ASTC_10x6_KHR, 10, 6, 0, sizeof block, block);
    shade_450("uniform sampler2D image; out vec4 color; void main() { color = texelFetch(image, ivec2(9, 5), 0); }");
    EXPECT_PIXEL(0, 0, 51, 102, 153, 255);
}

CORE_TEST(direct_access_leaves_the_bindings_alone_and_needs_an_object) {
    GLuint bound = nearest_texture(GL_TEXTURE_2D), other = created(GL_TEXTURE_2D), unmade;
    GLint wrap;
    glTextureParameteri(other, GL_TEXTURE_WRAP_S, GL_MIRROR_CLAMP_TO_EDGE);
    EXPECT_STATE(GL_TEXTURE_BINDING_2D, bound);
    glGetTexParameteriv(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, &wrap);
    EXPECT_EQ(wrap, GL_REPEAT);
    glGetTextureParameteriv(other, GL_TEXTURE_WRAP_S, &wrap);
    EXPECT_EQ(wrap, GL_MIRROR_CLAMP_TO_EDGE);
    glGenTextures(1, &unmade);
    glTextureParameteri(unmade, GL_TEXTURE_WRAP_S, GL_REPEAT);
    EXPECT_ERROR(GL_INVALID_OPERATION);
}

CORE_TEST(a_coherent_map_is_read_by_each_draw) {
    const GLbitfield flags = GL_MAP_WRITE_BIT | GL_MAP_PERSISTENT_BIT | GL_MAP_COHERENT_BIT;
    GLuint buffer, texture = created(GL_TEXTURE_BUFFER);
    glCreateBuffers(1, &buffer);
    glNamedBufferStorage(buffer, 4, NULL, flags);
    GLubyte *texel = glMapNamedBufferRange(buffer, 0, 4, flags);
    glTextureBuffer(texture, GL_RGBA8, buffer);
    glBindTextureUnit(0, texture);
    USE_450(.vertex = COVER, .fragment = "uniform samplerBuffer image; out vec4 color; void main() { color = texelFetch(image, 0); }");
    for (int red = 40; red < 100; red += 40) {
        memcpy(texel, (GLubyte[]){red, 0, 0, 255}, 4);
        glDrawArrays(GL_TRIANGLES, 0, 3);
        EXPECT_PIXEL(0, 0, red, 0, 0, 255);
    }
}

CORE_TEST(bptc_keeps_a_ramp_that_it_compresses_on_load) {
    GLubyte ramp[16][4], found[16][4];
    for (int i = 0; i < 16; i++) memcpy(ramp[i], (GLubyte[]){40 + 8 * i, 200 - 4 * i, 90, 255}, 4);
    nearest_texture(GL_TEXTURE_2D);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_COMPRESSED_RGBA_BPTC_UNORM, 4, 4, 0, GL_RGBA, GL_UNSIGNED_BYTE, ramp);
    GLint bytes;
    glGetTexLevelParameteriv(GL_TEXTURE_2D, 0, GL_TEXTURE_COMPRESSED_IMAGE_SIZE, &bytes);
    EXPECT_EQ(bytes, 16);
    glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_UNSIGNED_BYTE, found);
    for (int i = 0; i < 64; i++) EXPECT_NEAR(found[i / 4][i % 4], ramp[i / 4][i % 4], 4);
}
