/* EGL on a Wayland window: the buffers that reach the compositor, a resize, and the pace of frame callbacks. */
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GL/gl.h>
#include <string.h>
#include <wayland-client.h>
#include <wayland-egl.h>

#include "round_trip.h"
#include "xdg-shell.h"

enum { FRAMES = 6 };
static struct wl_compositor *compositor;
static struct xdg_wm_base *shell;
static int callbacks;

static void add_global(void *unused, struct wl_registry *registry, uint32_t name, const char *interface, uint32_t version) {
    (void)unused, (void)version;
    if (!strcmp(interface, "wl_compositor")) compositor = wl_registry_bind(registry, name, &wl_compositor_interface, 1);
    if (!strcmp(interface, "xdg_wm_base")) shell = wl_registry_bind(registry, name, &xdg_wm_base_interface, 1);
}

static void configure(void *unused, struct xdg_surface *surface, uint32_t serial) {
    (void)unused;
    xdg_surface_ack_configure(surface, serial);
}

static void count_callback(void *unused, struct wl_callback *callback, uint32_t time) {
    (void)unused, (void)time;
    wl_callback_destroy(callback);
    callbacks++;
}

static struct wl_surface *open_window(struct wl_display *wayland) {
    static const struct wl_registry_listener globals = {.global = add_global};
    static const struct xdg_surface_listener configures = {configure};
    wl_registry_add_listener(wl_display_get_registry(wayland), &globals, NULL);
    wl_display_roundtrip(wayland);
    REQUIRE(compositor && shell);
    struct wl_surface *surface = wl_compositor_create_surface(compositor);
    struct xdg_surface *role = xdg_wm_base_get_xdg_surface(shell, surface);
    xdg_surface_add_listener(role, &configures, NULL);
    xdg_surface_get_toplevel(role);
    wl_surface_commit(surface);
    wl_display_roundtrip(wayland);
    return surface;
}

int main(void) {
    struct wl_display *wayland = wl_display_connect(NULL);
    REQUIRE(wayland);
    struct wl_surface *native = open_window(wayland);
    struct wl_egl_window *window = wl_egl_window_create(native, SIZE, SIZE);

    EGLDisplay display = eglGetPlatformDisplay(EGL_PLATFORM_WAYLAND_KHR, wayland, NULL);
    REQUIRE(display == eglGetDisplay((EGLNativeDisplayType)wayland));
    REQUIRE(eglInitialize(display, NULL, NULL) && eglBindAPI(EGL_OPENGL_API));
    EGLint wanted[] = {EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT, EGL_NONE}, count;
    EGLConfig config;
    REQUIRE(eglChooseConfig(display, wanted, &config, 1, &count) && count == 1);
    REQUIRE(!eglCreatePlatformWindowSurface(display, config, NULL, NULL) && eglGetError() == EGL_BAD_NATIVE_WINDOW);
    EGLSurface surface = eglCreatePlatformWindowSurface(display, config, window, NULL);
    REQUIRE(!eglCreatePlatformWindowSurface(display, config, window, NULL) && eglGetError() == EGL_BAD_ALLOC);
    REQUIRE(eglMakeCurrent(display, surface, surface, eglCreateContext(display, config, EGL_NO_CONTEXT, NULL)));
    round_trip("Wayland");

    /* Each swap waits until the frame before has been shown, and takes none of our events. */
    for (int frame = 0; frame < FRAMES; frame++) {
        static const struct wl_callback_listener listener = {count_callback};
        wl_callback_add_listener(wl_surface_frame(native), &listener, NULL);
        wl_egl_window_resize(window, SIZE + frame, SIZE, 0, 0);
        glClear(GL_COLOR_BUFFER_BIT);
        REQUIRE(eglSwapBuffers(display, surface));
        int width, height;
        wl_egl_window_get_attached_size(window, &width, &height);
        REQUIRE(width == SIZE + frame && height == SIZE);
    }
    REQUIRE(callbacks == 0);
    REQUIRE(wl_display_roundtrip(wayland) >= 0 && callbacks >= FRAMES - 1);

    /* The program may destroy the window first. */
    wl_egl_window_destroy(window);
    eglSwapBuffers(display, surface);
    REQUIRE(eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT) && eglTerminate(display));
    REQUIRE(wl_display_roundtrip(wayland) >= 0);
    wl_display_disconnect(wayland);
    return 0;
}
