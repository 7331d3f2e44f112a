/* Priorities and residency (section 3.8.12). */
#include "texturing.h"

TEST(priorities_are_stored_and_clamped) {
    GLuint first = use_texture(GL_TEXTURE_1D, GL_LINEAR), second = use_texture(GL_TEXTURE_2D, GL_LINEAR);
    EXPECT_EQ(texture_parameter(GL_TEXTURE_1D, GL_TEXTURE_PRIORITY), 1);
    glPrioritizeTextures(4, (GLuint[]){first, 0, 999, second}, FLOATS(0.25, 0.5, 0.5, -3));
    EXPECT_EQ(texture_parameter(GL_TEXTURE_1D, GL_TEXTURE_PRIORITY), 0.25);
    EXPECT_EQ(texture_parameter(GL_TEXTURE_2D, GL_TEXTURE_PRIORITY), 0);
    EXPECT_EQ(texture_parameter(GL_TEXTURE_3D, GL_TEXTURE_PRIORITY), 1);
    glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_PRIORITY, 8);
    EXPECT_EQ(texture_parameter(GL_TEXTURE_2D, GL_TEXTURE_PRIORITY), 1);
}

TEST(every_texture_is_resident_and_the_array_is_left_alone) {
    GLuint name = use_texture(GL_TEXTURE_2D, GL_LINEAR);
    GLboolean residences[2] = {7, 7};
    EXPECT(glAreTexturesResident(1, &name, residences));
    EXPECT_EQ(texture_parameter(GL_TEXTURE_2D, GL_TEXTURE_RESIDENT), GL_TRUE);
    EXPECT(!glAreTexturesResident(2, (GLuint[]){name, 0}, residences));
    EXPECT_ERROR(GL_INVALID_VALUE);
    EXPECT_BYTES(residences, BYTES(7, 7), 2);
}
