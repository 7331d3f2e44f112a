/* OSMesa: OpenGL into the program's own memory, with no window system. */
#ifndef OSMESA_H
#define OSMESA_H

#include <GL/gl.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The version of the interface, which programs test before they use its later calls. */
#define OSMESA_MAJOR_VERSION 11
#define OSMESA_MINOR_VERSION 2
#define OSMESA_PATCH_VERSION 0

/* Pixel formats. */
#define OSMESA_COLOR_INDEX GL_COLOR_INDEX
#define OSMESA_RGBA GL_RGBA
#define OSMESA_RGB GL_RGB
#define OSMESA_BGRA 0x1
#define OSMESA_ARGB 0x2
#define OSMESA_BGR 0x4
#define OSMESA_RGB_565 0x5

/* For OSMesaPixelStore and OSMesaGetIntegerv. */
#define OSMESA_ROW_LENGTH 0x10
#define OSMESA_Y_UP 0x11

/* For OSMesaGetIntegerv. */
#define OSMESA_WIDTH 0x20
#define OSMESA_HEIGHT 0x21
#define OSMESA_FORMAT 0x22
#define OSMESA_TYPE 0x23
#define OSMESA_MAX_WIDTH 0x24
#define OSMESA_MAX_HEIGHT 0x25

/* For OSMesaCreateContextAttribs, with OSMESA_FORMAT. */
#define OSMESA_DEPTH_BITS 0x30
#define OSMESA_STENCIL_BITS 0x31
#define OSMESA_ACCUM_BITS 0x32
#define OSMESA_PROFILE 0x33
#define OSMESA_CORE_PROFILE 0x34
#define OSMESA_COMPAT_PROFILE 0x35
#define OSMESA_CONTEXT_MAJOR_VERSION 0x36
#define OSMESA_CONTEXT_MINOR_VERSION 0x37

typedef struct osmesa_context *OSMesaContext;
typedef void (*OSMESAproc)(void);

/* Each returns NULL for a format, version or profile that is not on offer. */
GLAPI OSMesaContext OSMesaCreateContext(GLenum format, OSMesaContext share);
GLAPI OSMesaContext OSMesaCreateContextExt(GLenum format, GLint depth_bits, GLint stencil_bits, GLint accum_bits,
                                           OSMesaContext share);
GLAPI OSMesaContext OSMesaCreateContextAttribs(const int *attributes, OSMesaContext share);
GLAPI void OSMesaDestroyContext(OSMesaContext context);

/* glFlush and glFinish bring the buffer up to date. The type is GL_UNSIGNED_BYTE, GL_UNSIGNED_SHORT or GL_FLOAT,
 * or GL_UNSIGNED_SHORT_5_6_5 for OSMESA_RGB_565. A NULL context with a NULL buffer releases the current one. */
GLAPI GLboolean OSMesaMakeCurrent(OSMesaContext context, void *buffer, GLenum type, GLsizei width, GLsizei height);
GLAPI OSMesaContext OSMesaGetCurrentContext(void);

GLAPI void OSMesaPixelStore(GLint name, GLint value);
GLAPI void OSMesaGetIntegerv(GLint name, GLint *value);
GLAPI GLboolean OSMesaGetColorBuffer(OSMesaContext context, GLint *width, GLint *height, GLint *format, void **buffer);

/* Gives a copy that lasts until the next call. A value has 2 bytes, or 4 with the depth in the lower 24 bits. */
GLAPI GLboolean OSMesaGetDepthBuffer(OSMesaContext context, GLint *width, GLint *height, GLint *value_bytes,
                                     void **buffer);

GLAPI OSMESAproc OSMesaGetProcAddress(const char *name);

/* These have no effect: colours are always clamped, and there are no filters. */
GLAPI void OSMesaColorClamp(GLboolean enable);
GLAPI void OSMesaPostprocess(OSMesaContext context, const char *filter, unsigned value);

#ifdef __cplusplus
}
#endif

#endif
