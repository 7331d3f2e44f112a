/* GLFW unloads the library after it closes the display, and may load it again. */
#include <GLFW/glfw3.h>

#include "round_trip.h"

static void run(int context_api, const char *name) {
    REQUIRE(glfwInit());
    glfwWindowHint(GLFW_CONTEXT_CREATION_API, context_api);
    GLFWwindow *window = glfwCreateWindow(SIZE, SIZE, "client", NULL, NULL);
    REQUIRE(window);
    glfwMakeContextCurrent(window);
    glfwSwapInterval(1);
    round_trip(name);
    glfwSwapBuffers(window);
    REQUIRE(glfwGetError(NULL) == GLFW_NO_ERROR);
    glfwTerminate();
}

int main(void) {
    run(GLFW_NATIVE_CONTEXT_API, "GLFW on GLX");
    run(GLFW_EGL_CONTEXT_API, "GLFW on EGL");
    run(GLFW_OSMESA_CONTEXT_API, "GLFW on OSMesa");
    return 0;
}
