/* The textures that only GLSL 1.30 and later can read: integers, layers, buffers and samples. */
#include "core.h"

CORE_TEST(integers_pass_from_a_texture_to_a_target_with_all_their_bits) {
    GLint texel[] = {2147483647, -2147483647, 0x7fc00001, -1}, read[4];
    nearest_texture(GL_TEXTURE_2D);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA32I, 1, 1, 0, GL_RGBA_INTEGER, GL_INT, texel);
    draw_to(GL_RGBA32I);
    shade("uniform isampler2D image; out ivec4 value; void main() { value = texture(image, vec2(0.5)); }");
    glReadPixels(9, 9, 1, 1, GL_RGBA_INTEGER, GL_INT, read);
    EXPECT_BYTES(read, texel, sizeof read);
    glReadPixels(9, 9, 1, 1, GL_RGBA, GL_INT, read);
    EXPECT_ERROR(GL_INVALID_OPERATION);
}

CORE_TEST(a_geometry_shader_chooses_the_layer_that_is_drawn) {
    GLuint layers = nearest_texture(GL_TEXTURE_2D_ARRAY);
    glTexImage3D(GL_TEXTURE_2D_ARRAY, 0, GL_RGBA8, SIZE, SIZE, 3, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    use_framebuffer();
    glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, layers, 0);
    use_330(COVER,
            "layout(triangles) in; layout(triangle_strip, max_vertices = 9) out; out float level; void main() {"
            "for (int i = 0; i < 9; i++) { gl_Layer = i / 3; level = 0.2 * (i / 3 + 1); gl_Position = gl_in[i % 3].gl_Position;"
            "EmitVertex(); if (i % 3 == 2) EndPrimitive(); } }",
            "in float level; out vec4 color; void main() { color = vec4(level); }");
    glDrawArrays(GL_TRIANGLES, 0, 3);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    shade("uniform sampler2DArray image; out vec4 color; float at(float layer) { return texture(image, vec3(0.5, 0.5, layer)).r; }"
          "void main() { color = vec4(at(-4.0), at(0.6), at(9.0), textureSize(image, 0).z / 255.0); }");
    EXPECT_RECT(0, 0, SIZE, SIZE, 51, 102, 153, 3);
}

CORE_TEST(a_buffer_texture_follows_its_buffer_and_is_zero_past_the_end) {
    nearest_texture(GL_TEXTURE_BUFFER);
    glTexBuffer(GL_TEXTURE_BUFFER, GL_R8, buffer_of(GL_TEXTURE_BUFFER, 2, (GLubyte[]){10, 20}));
    shade("uniform samplerBuffer bytes; out vec4 color;"
          "void main() { color = vec4(texelFetch(bytes, 0).r, texelFetch(bytes, 1).r, texelFetch(bytes, 99999).r, 1); }");
    EXPECT_PIXEL(1, 1, 10, 20, 0, 255);
    glBufferSubData(GL_TEXTURE_BUFFER, 1, 1, (GLubyte[]){30});
    glDrawArrays(GL_TRIANGLES, 0, 3);
    EXPECT_PIXEL(1, 1, 10, 30, 0, 255);
}

CORE_TEST(the_sample_mask_chooses_the_samples_that_are_written) {
    GLuint samples = nearest_texture(GL_TEXTURE_2D_MULTISAMPLE);
    glTexImage2DMultisample(GL_TEXTURE_2D_MULTISAMPLE, 4, GL_RGBA8, SIZE, SIZE, GL_TRUE);
    use_framebuffer();
    glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, samples, 0);
    glClear(GL_COLOR_BUFFER_BIT);
    glEnable(GL_SAMPLE_MASK);
    glSampleMaski(0, 1 | 4);
    shade("out vec4 color; void main() { color = vec4(1); }");
    glDisable(GL_SAMPLE_MASK);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    shade("uniform sampler2DMS image; out vec4 color;"
          "void main() { for (int i = 0; i < 4; i++) color[i] = texelFetch(image, ivec2(gl_FragCoord.xy), i).r; }");
    EXPECT_RECT(0, 0, SIZE, SIZE, 255, 0, 255, 0);
}

CORE_TEST(a_seamless_cube_map_blends_faces_at_an_edge_and_a_corner) {
    nearest_texture(GL_TEXTURE_CUBE_MAP);
    glTexParameteri(GL_TEXTURE_CUBE_MAP, GL_TEXTURE_MAG_FILTER, GL_LINEAR);
    for (int face = 0; face < 6; face++) {
        GLubyte texel[4] = {[3] = 255};
        texel[face / 2] = 240;
        glTexImage2D(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, 0, GL_RGBA8, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, texel);
    }
    glEnable(GL_TEXTURE_CUBE_MAP_SEAMLESS);
    shade("uniform samplerCube cube; out vec4 color; void main() { color = textureLod(cube, vec3(1, 1, 0), 0.0); }");
    EXPECT_PIXEL(1, 1, 120, 120, 0, 255);
    shade("uniform samplerCube cube; out vec4 color; void main() { color = textureLod(cube, vec3(1), 0.0); }");
    EXPECT_PIXEL(1, 1, 80, 80, 80, 255);
}

TEST(integer_luminance_fills_three_components_and_is_read_as_their_sum) {
    GLuint read;
    nearest_texture(GL_TEXTURE_2D);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_LUMINANCE32UI_EXT, 1, 1, 0, GL_LUMINANCE_INTEGER_EXT, GL_UNSIGNED_INT, (GLuint[]){4000000001});
    draw_to(GL_RGBA32UI);
    glClearColorIuiEXT(1, 20, 300, 0);
    glClear(GL_COLOR_BUFFER_BIT);
    glReadPixels(0, 0, 1, 1, GL_LUMINANCE_INTEGER_EXT, GL_UNSIGNED_INT, &read);
    EXPECT_EQ(read, 321);
    shade("uniform usampler2D image; out uvec4 value; void main() { value = texture(image, vec2(0.5)); }");
    glReadPixels(0, 0, 1, 1, GL_BLUE_INTEGER, GL_UNSIGNED_INT, &read);
    EXPECT_EQ(read, 4000000001);
}
