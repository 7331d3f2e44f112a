/* What each profile has and refuses. */
#include "core.h"

TEST(a_program_that_names_no_version_gets_the_compatibility_profile) {
    EXPECT_STATE(GL_MAJOR_VERSION, 4);
    EXPECT_STATE(GL_MINOR_VERSION, 5);
    EXPECT_STATE(GL_CONTEXT_PROFILE_MASK, GL_CONTEXT_COMPATIBILITY_PROFILE_BIT);
}

CORE_TEST(the_core_profile_refuses_fixed_function) {
    EXPECT_STATE(GL_CONTEXT_PROFILE_MASK, GL_CONTEXT_CORE_PROFILE_BIT);
    glBegin(GL_TRIANGLES);
    EXPECT_ERROR(GL_INVALID_OPERATION);
    glEnable(GL_LIGHTING);
    EXPECT_ERROR(GL_INVALID_ENUM);
    EXPECT(!glGetString(GL_EXTENSIONS));
    EXPECT_ERROR(GL_INVALID_ENUM);
    use_330(COVER, NULL, "void main() {}");
    glDrawArrays(GL_QUADS, 0, 4);
    EXPECT_ERROR(GL_INVALID_ENUM);
    glBindVertexArray(0);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    EXPECT_ERROR(GL_INVALID_OPERATION);
}

TEST(the_extensions_are_the_same_one_by_one) {
    GLint count = 0;
    size_t length = 0;
    const char *all = (const char *)glGetString(GL_EXTENSIONS);
    glGetIntegerv(GL_NUM_EXTENSIONS, &count);
    for (int i = 0; i < count; i++) {
        const char *name = (const char *)glGetStringi(GL_EXTENSIONS, i);
        EXPECT(strstr(all, name));
        length += strlen(name) + 1;
    }
    EXPECT_NEAR(strlen(all), length, 1);
    EXPECT(!glGetStringi(GL_EXTENSIONS, count));
    EXPECT_ERROR(GL_INVALID_VALUE);
}

CORE_TEST(nothing_compiled_can_be_stored) {
    EXPECT_STATE(GL_NUM_PROGRAM_BINARY_FORMATS, 0);
    EXPECT_EQ(program_property(use_330(COVER, NULL, "void main() {}"), GL_PROGRAM_BINARY_LENGTH), 0);
}
