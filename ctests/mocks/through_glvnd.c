/* A program that is linked to the system's libglvnd. Usage: through_glvnd glx|egl */
#include <EGL/egl.h>
#include <GL/glx.h>
#include <dlfcn.h>
#include <stdio.h>
#include <string.h>

#define GLX(result, name, ...) ((result(*)(__VA_ARGS__))glXGetProcAddress((const GLubyte *)#name))
#define EGL(result, name, ...) ((result(*)(__VA_ARGS__))eglGetProcAddress(#name))

static void use_glx(void) {
    Display *display = XOpenDisplay(NULL);
    int count;
    GLXFBConfig config = *GLX(GLXFBConfig *, glXChooseFBConfigSGIX, Display *, int, int *, int *)(
        display, 0, (int[]){GLX_DRAWABLE_TYPE, GLX_PBUFFER_BIT, None}, &count);
    GLXPbuffer surface = glXCreatePbuffer(display, config, (int[]){GLX_PBUFFER_WIDTH, 1, GLX_PBUFFER_HEIGHT, 1, None});
    GLXContext context = glXCreateNewContext(display, config, GLX_RGBA_TYPE, NULL, True);
    GLX(Bool, glXMakeCurrentReadSGI, Display *, GLXDrawable, GLXDrawable, GLXContext)(display, surface, surface, context);
    GLX(void, glXSwapIntervalEXT, Display *, GLXDrawable, int)(display, surface, 3);
    printf("%s, %s, interval %d\n", glGetString(GL_VENDOR),
           GLX(const char *, glXQueryCurrentRendererStringMESA, int)(GLX_RENDERER_VENDOR_ID_MESA),
           GLX(int, glXGetSwapIntervalMESA, void)());
}

static void use_egl(void) {
    EGLDisplay display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);
    eglInitialize(display, NULL, NULL);
    eglBindAPI(EGL_OPENGL_API);
    eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, eglCreateContext(display, NULL, EGL_NO_CONTEXT, NULL));
    void *fence = EGL(void *, eglCreateSyncKHR, EGLDisplay, EGLenum, int *)(display, EGL_SYNC_FENCE, NULL);
    EGL(EGLBoolean, eglDestroySyncKHR, EGLDisplay, void *)(display, NULL);
    EGLint error = eglGetError();
    int is_ours = dlsym(dlopen("libGL.so.1", RTLD_LAZY), "tessera_version") != NULL;
    printf("%s, fence %d, error %#x, libGL.so.1 is %s\n", glGetString(GL_VENDOR), fence != NULL, error,
           is_ours ? "ours" : "the system's");
}

int main(int argc, char **argv) {
    (argc > 1 && !strcmp(argv[1], "glx") ? use_glx : use_egl)();
    return 0;
}
