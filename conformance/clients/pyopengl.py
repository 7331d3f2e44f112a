"""Draws a texture through PyOpenGL and reads it back, on the platform that PYOPENGL_PLATFORM names."""

import ctypes
import os

from OpenGL import GL

SIZE = 64
MEMORY = (GL.GLubyte * (SIZE * SIZE * 4))()


def open_glx():
    from OpenGL import GLUT

    GLUT.glutInit()
    GLUT.glutCreateWindow(b"client")


def open_egl():
    from OpenGL import EGL

    def attributes(*values):
        return (EGL.EGLint * (len(values) + 1))(*values, EGL.EGL_NONE)

    display = EGL.eglGetDisplay(EGL.EGL_DEFAULT_DISPLAY)
    assert EGL.eglInitialize(display, None, None) and EGL.eglBindAPI(EGL.EGL_OPENGL_API)
    config, count = EGL.EGLConfig(), EGL.EGLint()
    wanted = attributes(EGL.EGL_SURFACE_TYPE, EGL.EGL_PBUFFER_BIT, EGL.EGL_RENDERABLE_TYPE, EGL.EGL_OPENGL_BIT)
    assert EGL.eglChooseConfig(display, wanted, ctypes.pointer(config), 1, ctypes.pointer(count)) and count.value
    surface = EGL.eglCreatePbufferSurface(display, config, attributes(EGL.EGL_WIDTH, SIZE, EGL.EGL_HEIGHT, SIZE))
    context = EGL.eglCreateContext(display, config, EGL.EGL_NO_CONTEXT, None)
    assert EGL.eglMakeCurrent(display, surface, surface, context)


def open_osmesa():
    from OpenGL import osmesa

    context = osmesa.OSMesaCreateContext(osmesa.OSMESA_RGBA, None)
    assert osmesa.OSMesaMakeCurrent(context, MEMORY, GL.GL_UNSIGNED_BYTE, SIZE, SIZE)


def main():
    platform = os.environ["PYOPENGL_PLATFORM"]
    {"glx": open_glx, "egl": open_egl, "osmesa": open_osmesa}[platform]()
    renderer = GL.glGetString(GL.GL_RENDERER).decode()
    assert renderer.startswith("Tessera"), renderer
    texels = bytes(i * 7 % 251 for i in range(SIZE * SIZE * 3))
    GL.glTexImage2D(GL.GL_TEXTURE_2D, 0, GL.GL_RGB8, SIZE, SIZE, 0, GL.GL_RGB, GL.GL_UNSIGNED_BYTE, texels)
    GL.glTexParameteri(GL.GL_TEXTURE_2D, GL.GL_TEXTURE_MIN_FILTER, GL.GL_NEAREST)
    GL.glTexParameteri(GL.GL_TEXTURE_2D, GL.GL_TEXTURE_MAG_FILTER, GL.GL_NEAREST)
    GL.glEnable(GL.GL_TEXTURE_2D)
    GL.glViewport(0, 0, SIZE, SIZE)
    GL.glOrtho(0, 1, 0, 1, -1, 1)
    GL.glBegin(GL.GL_QUADS)
    for corner in (0, 0), (1, 0), (1, 1), (0, 1):
        GL.glTexCoord2f(*corner)
        GL.glVertex2f(*corner)
    GL.glEnd()
    assert bytes(GL.glReadPixels(0, 0, SIZE, SIZE, GL.GL_RGB, GL.GL_UNSIGNED_BYTE)) == texels
    print(f"PyOpenGL on {platform}: the texture came back from {renderer}")


if __name__ == "__main__":
    main()
