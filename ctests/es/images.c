/* EGL images, between contexts of OpenGL ES that share nothing else. */
#include "es.h"
#include <EGL/egl.h>
#include <EGL/eglext.h>

#define IMAGE_TEST(name) TEST_WITH(egl_image_##name, NO_CONTEXT)

enum { GL_TEXTURE_EXTERNAL_OES = 0x8D65 };
static EGLDisplay display;

static void enter(EGLContext context) { EXPECT(eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, context)); }

/* A thread starts with OpenGL ES as its API. */
static EGLContext enter_new_context(void) {
    display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);
    eglInitialize(display, NULL, NULL);
    EGLContext context = eglCreateContext(display, NULL, EGL_NO_CONTEXT, (EGLint[]){EGL_CONTEXT_MAJOR_VERSION, 2, EGL_NONE});
    enter(context);
    draw_to(GL_RGBA8);
    glViewport(0, 0, SIZE, SIZE);
    return context;
}

static EGLImage image_of(EGLenum target, GLuint name, const EGLAttrib *attributes) {
    return eglCreateImage(display, eglGetCurrentContext(), target, (EGLClientBuffer)(uintptr_t)name, attributes);
}

static void bind_image(GLenum target, EGLImage image) {
    nearest_texture(target);
    ((void (*)(GLenum, EGLImage))eglGetProcAddress("glEGLImageTargetTexture2DOES"))(target, image);
}

static void define_texel(const char *color) { glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, color); }

static void change_texel(const char *color) {
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, color);
    glFinish();
}

IMAGE_TEST(siblings_see_each_others_writes_until_one_is_defined_anew) {
    EGLContext first = enter_new_context();
    GLuint texture = nearest_texture(GL_TEXTURE_2D);
    define_texel("\1\2\3\4");
    EGLImage image = image_of(EGL_GL_TEXTURE_2D, texture, NULL);
    EGLContext second = enter_new_context();
    bind_image(GL_TEXTURE_2D, image);
    EXPECT(eglDestroyImage(display, image));
    pixel_tolerance = 0;
    show_texel(0, 0);
    EXPECT_PIXEL(0, 0, 1, 2, 3, 4);
    change_texel("\5\6\7\10");
    enter(first);
    show_texel(0, 0);
    EXPECT_PIXEL(0, 0, 5, 6, 7, 8);
    define_texel("\0\0\0\0");
    change_texel("\1\1\1\1");
    enter(second);
    show_texel(0, 0);
    EXPECT_PIXEL(0, 0, 5, 6, 7, 8);
}

IMAGE_TEST(what_is_drawn_to_a_renderbuffer_reaches_an_external_texture) {
    EGLContext painter = enter_new_context();
    EGLImage image = image_of(EGL_GL_RENDERBUFFER, attach_renderbuffer(GL_COLOR_ATTACHMENT0, GL_RGBA8, 0), NULL);
    EGLContext viewer = enter_new_context();
    bind_image(GL_TEXTURE_EXTERNAL_OES, image);
    enter(painter);
    glClearColor(0, 1, 1, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    glFinish();
    enter(viewer);
    use_es("attribute vec4 place; void main() { gl_Position = place; gl_PointSize = 64.0; }",
           "#extension GL_OES_EGL_image_external : require\n"
           "uniform samplerExternalOES image; void main() { gl_FragColor = texture2D(image, gl_PointCoord); }");
    glDrawArrays(GL_POINTS, 0, 1);
    EXPECT_PIXEL(32, 32, 0, 255, 255, 255);
}

#ifndef SYSTEM_GL
IMAGE_TEST(a_slice_of_a_volume_is_written_in_its_place) {
    enter_new_context();
    GLuint volume = nearest_texture(GL_TEXTURE_3D);
    glTexImage3D(GL_TEXTURE_3D, 0, GL_RGBA, 1, 1, 2, 0, GL_RGBA, GL_UNSIGNED_BYTE, "aaaabbbb");
    bind_image(GL_TEXTURE_2D, image_of(EGL_GL_TEXTURE_3D, volume, (EGLAttrib[]){EGL_GL_TEXTURE_ZOFFSET, 1, EGL_NONE}));
    pixel_tolerance = 0;
    show_texel(0, 0);
    EXPECT_PIXEL(0, 0, 'b', 'b', 'b', 'b');
    change_texel("xxxx");
    for (int layer = 0; layer < 2; layer++) {
        glFramebufferTextureLayer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, volume, 0, layer);
        EXPECT_PIXEL(0, 0, "ax"[layer], "ax"[layer], "ax"[layer], "ax"[layer]);
    }
}

IMAGE_TEST(bad_sources_and_handles_get_the_specifications_errors) {
    enter_new_context();
    GLuint texture = nearest_texture(GL_TEXTURE_2D);
    EXPECT(!image_of(EGL_GL_TEXTURE_2D, texture, NULL) && eglGetError() == EGL_BAD_PARAMETER);
    define_texel("abcd");
    EXPECT(!image_of(EGL_GL_TEXTURE_2D, texture, (EGLAttrib[]){EGL_GL_TEXTURE_LEVEL, 3, EGL_NONE}) && eglGetError() == EGL_BAD_MATCH);
    EGLImage image = image_of(EGL_GL_TEXTURE_2D, texture, NULL);
    EXPECT(!image_of(EGL_GL_TEXTURE_2D, texture, NULL) && eglGetError() == EGL_BAD_ACCESS);
    EXPECT(eglDestroyImage(display, image));
    EXPECT(!eglDestroyImage(display, image) && eglGetError() == EGL_BAD_PARAMETER);
    bind_image(GL_TEXTURE_2D, image);
    EXPECT_ERROR(GL_INVALID_VALUE);
    EXPECT(image_of(EGL_GL_TEXTURE_2D, texture, NULL));
}
#endif
