/* OpenGL ES 2.0. */
#ifndef __gles2_gl2_h_
#define __gles2_gl2_h_ 1

#include <stddef.h>
#include <stdint.h>

/* Other headers spell their declarations with these. */
#ifndef GL_APICALL
#define GL_APICALL extern
#endif
#ifndef GL_APIENTRY
#define GL_APIENTRY
#endif
#ifndef GL_APIENTRYP
#define GL_APIENTRYP *
#endif
/* A program that loads the functions itself sets this to 0. */
#ifndef GL_GLES_PROTOTYPES
#define GL_GLES_PROTOTYPES 1
#endif

#ifdef __cplusplus
extern "C" {
#endif

typedef void GLvoid;
typedef char GLchar;
typedef signed char GLbyte;
typedef unsigned char GLboolean, GLubyte;
typedef short GLshort;
typedef unsigned short GLhalf, GLushort;
typedef int GLfixed, GLint, GLsizei;
typedef unsigned GLbitfield, GLenum, GLuint;
typedef ptrdiff_t GLintptr, GLsizeiptr;
typedef int64_t GLint64;
typedef uint64_t GLuint64;
typedef struct __GLsync *GLsync;
typedef float GLclampf, GLfloat;

@DECLARATIONS@
#ifdef __cplusplus
}
#endif

#endif
