/* Immutable storage (ARB_texture_storage). */
#include "texturing.h"

TEST(storage_defines_just_its_levels_and_is_complete_with_them) {
    use_texture(GL_TEXTURE_2D, GL_NEAREST);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST_MIPMAP_NEAREST);
    glTexStorage2D(GL_TEXTURE_2D, 2, GL_RGBA8, 4, 2);
    EXPECT_EQ(texture_parameter(GL_TEXTURE_2D, GL_TEXTURE_IMMUTABLE_FORMAT), GL_TRUE);
    EXPECT_EQ(level_parameter(GL_TEXTURE_2D, 1, GL_TEXTURE_WIDTH), 2);
    EXPECT_EQ(level_parameter(GL_TEXTURE_2D, 2, GL_TEXTURE_WIDTH), 0);
    glTexSubImage2D(GL_TEXTURE_2D, 1, 0, 0, 2, 1, GL_LUMINANCE, GL_UNSIGNED_BYTE, BYTES(70, 70));
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_BASE_LEVEL, 9);
    EXPECT_SAMPLE(0.5f, 0.5f, 0, GREY(70));
}

TEST(storage_cannot_be_defined_again) {
    use_texture(GL_TEXTURE_2D, GL_NEAREST);
    glTexStorage2D(GL_TEXTURE_2D, 1, GL_R8, 4, 4);
    glTexStorage2D(GL_TEXTURE_2D, 1, GL_R8, 8, 8);
    EXPECT_ERROR(GL_INVALID_OPERATION);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_R8, 8, 8, 0, GL_RED, GL_UNSIGNED_BYTE, NULL);
    EXPECT_ERROR(GL_INVALID_OPERATION);
    glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_R8, 0, 0, 8, 8, 0);
    EXPECT_ERROR(GL_INVALID_OPERATION);
    EXPECT_EQ(level_parameter(GL_TEXTURE_2D, 0, GL_TEXTURE_WIDTH), 4);
}

TEST(refused_storage_leaves_the_texture_as_it_was) {
    glTexStorage2D(GL_TEXTURE_2D, 1, GL_RGBA8, 4, 4);
    EXPECT_ERROR(GL_INVALID_OPERATION);
    use_texture(GL_TEXTURE_2D, GL_NEAREST);
    load_luminance(1, 1, BYTES(9));
    glTexStorage2D(GL_TEXTURE_2D, 4, GL_RGBA8, 4, 4);
    EXPECT_ERROR(GL_INVALID_OPERATION);
    glTexStorage2D(GL_TEXTURE_2D, 1, GL_RGBA, 4, 4);
    EXPECT_ERROR(GL_INVALID_ENUM);
    glTexStorage2D(GL_TEXTURE_2D, 1, GL_RGBA8, 0, 4);
    EXPECT_ERROR(GL_INVALID_VALUE);
    EXPECT_EQ(texture_parameter(GL_TEXTURE_2D, GL_TEXTURE_IMMUTABLE_FORMAT), GL_FALSE);
    EXPECT_SAMPLE(0.5f, 0.5f, 0, GREY(9));
}
