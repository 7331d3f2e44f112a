/* SDL2's own renderer for OpenGL ES 2.0, which brings its shaders and opens libGLESv2 or libGL by name. */
#include <SDL2/SDL.h>

#include "require.h"

int main(void) {
    static Uint8 texels[SIZE * SIZE * 3], pixels[sizeof texels];
    for (size_t i = 0; i < sizeof texels; i++) texels[i] = i * 7 % 251;
    SDL_SetHint(SDL_HINT_RENDER_DRIVER, "opengles2");
    REQUIRE(SDL_Init(SDL_INIT_VIDEO) == 0);
    SDL_Renderer *renderer = SDL_CreateRenderer(SDL_CreateWindow("client", 0, 0, SIZE, SIZE, 0), -1, 0);
    SDL_RendererInfo info;
    REQUIRE(renderer && SDL_GetRendererInfo(renderer, &info) == 0 && !strcmp(info.name, "opengles2"));
    const char *(*get_string)(unsigned) = SDL_GL_GetProcAddress("glGetString");
    enum { GL_VERSION = 0x1F02 };
    REQUIRE(strstr(get_string(GL_VERSION), "OpenGL ES 3.2 Tessera"));

    SDL_Texture *texture = SDL_CreateTexture(renderer, SDL_PIXELFORMAT_RGB24, SDL_TEXTUREACCESS_STATIC, SIZE, SIZE);
    REQUIRE(SDL_UpdateTexture(texture, NULL, texels, SIZE * 3) == 0);
    REQUIRE(SDL_RenderCopy(renderer, texture, NULL, NULL) == 0);
    REQUIRE(SDL_RenderReadPixels(renderer, NULL, SDL_PIXELFORMAT_RGB24, pixels, SIZE * 3) == 0);
    REQUIRE(!memcmp(pixels, texels, sizeof texels));
    printf("SDL2's renderer: the texture came back from %s\n", get_string(GL_VERSION));
    SDL_Quit();
    return 0;
}
