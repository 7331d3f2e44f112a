/* What the debug output says of the objects of OpenGL 3. */
#include "core.h"
#include "messages.h"
#ifndef SYSTEM_GL

CORE_TEST(a_sampler_of_the_wrong_kind_is_explained) {
    listen_to_messages();
    nearest_texture(GL_TEXTURE_2D);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_R8UI, 1, 1, 0, GL_RED_INTEGER, GL_UNSIGNED_BYTE, NULL);
    shade("uniform sampler2D s; out vec4 color; void main() { color = texture(s, vec2(0)); }");
    EXPECT_MESSAGE("through the `sampler2D` on unit 0: it holds unsigned integers; use a `usampler`");
    shade("uniform usampler2D s; out vec4 color; void main() { color = vec4(texture(s, vec2(0))); }");
    EXPECT_MESSAGE("");
    glTexImage2D(GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT24, 1, 1, 0, GL_DEPTH_COMPONENT, GL_FLOAT, NULL);
    shade("uniform sampler2DShadow s; out vec4 color; void main() { color = vec4(texture(s, vec3(0))); }");
    EXPECT_MESSAGE("it does not compare; set GL_TEXTURE_COMPARE_MODE");
}

CORE_TEST(a_uniform_block_without_enough_buffer_is_explained) {
    listen_to_messages();
    shade("uniform Lamp { vec4 place, tint; }; out vec4 color; void main() { color = tint; }");
    EXPECT_MESSAGE("uniform block `Lamp` reads zeros: it takes 32 bytes, and binding 0 has 0");
    glBindBufferBase(GL_UNIFORM_BUFFER, 0, buffer_of(GL_UNIFORM_BUFFER, 32, NULL));
    glDrawArrays(GL_TRIANGLES, 0, 3);
    EXPECT_MESSAGE("");
}
#endif
