/* OpenGL, as far as Tessera implements it. Loaders such as GLEW know the name of this guard. */
#ifndef __gl_h_
#define __gl_h_

#include <stddef.h>
#include <stdint.h>

/* Other headers, GL/glu.h among them, spell their declarations with these. */
#ifndef GLAPI
#define GLAPI extern __attribute__((visibility("default")))
#endif
#ifndef GLAPIENTRY
#define GLAPIENTRY
#endif
#ifndef APIENTRY
#define APIENTRY
#endif
#ifndef APIENTRYP
#define APIENTRYP *
#endif
#ifndef GLAPIENTRYP
#define GLAPIENTRYP *
#endif

#ifdef __cplusplus
extern "C" {
#endif

typedef void GLvoid;
typedef char GLchar, GLcharARB;
typedef signed char GLbyte;
typedef unsigned char GLboolean, GLubyte;
typedef short GLshort;
typedef unsigned short GLushort;
typedef int GLfixed, GLint, GLsizei;
typedef unsigned GLbitfield, GLenum, GLhandleARB, GLuint;
typedef ptrdiff_t GLintptr, GLintptrARB, GLsizeiptr, GLsizeiptrARB;
typedef int64_t GLint64, GLint64EXT;
typedef uint64_t GLuint64, GLuint64EXT;
typedef struct __GLsync *GLsync;
typedef void *GLeglImageOES;
typedef unsigned short GLhalf, GLhalfARB;
typedef float GLclampf, GLfloat;
typedef double GLclampd, GLdouble;
typedef void (*GLDEBUGPROC)(GLenum source, GLenum type, GLuint id, GLenum severity, GLsizei length,
                            const GLchar *message, const void *user);
typedef GLDEBUGPROC GLDEBUGPROCARB;

@DECLARATIONS@
#ifdef __cplusplus
}
#endif

/* Programs that choose a path at run time need the names of other extensions too. */
#if !defined(GL_GLEXT_LEGACY) && defined(__has_include)
#if __has_include(<GL/glext.h>)
#include <GL/glext.h>
#endif
#endif

#endif
