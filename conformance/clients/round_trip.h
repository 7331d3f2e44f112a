/* What every client does once it has a context. Include it after the client's own GL header. */
#include "require.h"

/* Draws a texture at one texel to a pixel, and requires that the same bytes are read back. */
static void round_trip(const char *client) {
    static GLubyte texels[SIZE * SIZE * 3], pixels[sizeof texels];
    static const GLfloat corners[] = {0, 0, 1, 0, 1, 1, 0, 1};
    const char *renderer = (const char *)glGetString(GL_RENDERER);
    REQUIRE(renderer && !strncmp(renderer, "Tessera", 7));
    for (size_t i = 0; i < sizeof texels; i++) texels[i] = i * 7 % 251;
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB8, SIZE, SIZE, 0, GL_RGB, GL_UNSIGNED_BYTE, texels);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    glEnable(GL_TEXTURE_2D);
    glViewport(0, 0, SIZE, SIZE);
    glOrtho(0, 1, 0, 1, -1, 1);
    glEnableClientState(GL_VERTEX_ARRAY);
    glEnableClientState(GL_TEXTURE_COORD_ARRAY);
    glVertexPointer(2, GL_FLOAT, 0, corners);
    glTexCoordPointer(2, GL_FLOAT, 0, corners);
    glDrawArrays(GL_QUADS, 0, 4);
    glReadPixels(0, 0, SIZE, SIZE, GL_RGB, GL_UNSIGNED_BYTE, pixels);
    REQUIRE(glGetError() == GL_NO_ERROR);
    REQUIRE(!memcmp(pixels, texels, sizeof texels));
    printf("%s: the texture came back from %s\n", client, renderer);
}
