/* SDL2 opens libGL by name, and finds the rest through glXGetProcAddressARB. */
#include <SDL2/SDL.h>
#include <SDL2/SDL_opengl.h>

#include "round_trip.h"

int main(void) {
    REQUIRE(SDL_Init(SDL_INIT_VIDEO) == 0);
    SDL_Window *window = SDL_CreateWindow("client", 0, 0, SIZE, SIZE, SDL_WINDOW_OPENGL);
    REQUIRE(window);
    SDL_GLContext context = SDL_GL_CreateContext(window);
    REQUIRE(context);
    REQUIRE(SDL_GL_SetSwapInterval(1) == 0);
    round_trip("SDL2");
    SDL_GL_SwapWindow(window);
    SDL_GL_DeleteContext(context);
    SDL_Quit();
    return 0;
}
