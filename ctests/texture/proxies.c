/* Proxy textures (section 3.8.11). */
#include "texturing.h"

static const struct { GLenum target; int dimensions, limit; } proxies[] = {
    {GL_PROXY_TEXTURE_1D, 1, 16384}, {GL_PROXY_TEXTURE_2D, 2, 16384}, {GL_PROXY_TEXTURE_3D, 3, 2048},
    {GL_PROXY_TEXTURE_CUBE_MAP, 2, 16384}, {GL_PROXY_TEXTURE_RECTANGLE_ARB, 2, 16384},
};

static void ask(int proxy, int level, int width) {
    GLenum target = proxies[proxy].target;
    int height = target == GL_PROXY_TEXTURE_CUBE_MAP ? width : 1;
    if (proxies[proxy].dimensions == 1) glTexImage1D(target, level, GL_ALPHA8, width, 0, GL_RGB, GL_BYTE, NULL);
    if (proxies[proxy].dimensions == 2) glTexImage2D(target, level, GL_ALPHA8, width, height, 0, GL_RGB, GL_BYTE, NULL);
    if (proxies[proxy].dimensions == 3) glTexImage3D(target, level, GL_ALPHA8, width, 1, 1, 0, GL_RGB, GL_BYTE, NULL);
}

TEST(each_level_of_each_proxy_takes_up_to_its_limit_and_is_zero_beyond) {
    const GLenum fields[] = {GL_TEXTURE_WIDTH, GL_TEXTURE_HEIGHT, GL_TEXTURE_DEPTH, GL_TEXTURE_BORDER,
                             GL_TEXTURE_ALPHA_SIZE};
    for (int proxy = 0; proxy < LENGTH(proxies); proxy++) {
        GLenum target = proxies[proxy].target;
        for (int level = 0; level < (target == GL_PROXY_TEXTURE_RECTANGLE_ARB ? 1 : 12); level++) {
            int limit = proxies[proxy].limit >> level;
            ask(proxy, level, limit / 2 + 1);
            EXPECT_EQ(level_parameter(target, level, GL_TEXTURE_WIDTH), limit / 2 + 1);
            EXPECT_EQ(level_parameter(target, level, GL_TEXTURE_COMPONENTS), GL_ALPHA8);
            EXPECT_EQ(level_parameter(target, level, GL_TEXTURE_ALPHA_SIZE), 8);
            ask(proxy, level, limit + 1);
            for (int i = 0; i < LENGTH(fields); i++) EXPECT_EQ(level_parameter(target, level, fields[i]), 0);
        }
    }
}

#ifndef SYSTEM_GL /* llvmpipe reports GL_RGBA, as later versions of GL do. */
TEST(the_format_is_one_at_first_and_zero_when_memory_is_too_small) {
    EXPECT_EQ(level_parameter(GL_PROXY_TEXTURE_3D, 0, GL_TEXTURE_COMPONENTS), 1);
    glTexImage3D(GL_PROXY_TEXTURE_3D, 0, GL_RGBA16, 2048, 2048, 2048, 0, GL_RGB, GL_BYTE, NULL);
    EXPECT_EQ(level_parameter(GL_PROXY_TEXTURE_3D, 0, GL_TEXTURE_COMPONENTS), 0);
    EXPECT_ERROR(GL_NO_ERROR);
    glTexImage3D(GL_TEXTURE_3D, 0, GL_RGBA16, 2048, 2048, 2048, 0, GL_RGB, GL_BYTE, NULL);
    EXPECT_ERROR(GL_OUT_OF_MEMORY);
}
#endif

TEST(a_proxy_runs_at_once_reads_no_data_and_changes_no_texture) {
    glNewList(1, GL_COMPILE);
    glTexImage2D(GL_PROXY_TEXTURE_2D, 0, GL_RGB, 8, 4, 0, GL_RGB, GL_BYTE, guarded_memory(0, false));
    glEndList();
    EXPECT_EQ(level_parameter(GL_PROXY_TEXTURE_2D, 0, GL_TEXTURE_HEIGHT), 4);
    EXPECT_EQ(level_parameter(GL_TEXTURE_2D, 0, GL_TEXTURE_HEIGHT), 0);
}

TEST(a_proxy_has_no_texels_or_parameters) {
    read_texels(GL_PROXY_TEXTURE_2D, 0, GL_RGB);
    EXPECT_ERROR(GL_INVALID_ENUM);
    glTexParameteri(GL_PROXY_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP);
    EXPECT_ERROR(GL_INVALID_ENUM);
    ask(1, 0, -1);
    EXPECT_ERROR(GL_INVALID_VALUE);
}
