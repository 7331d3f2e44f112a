/* The extensions of OpenGL ES that Tessera implements. */
#ifndef TESSERA_GL2EXT_H
#define TESSERA_GL2EXT_H

#include <GLES2/gl2.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef void *GLeglImageOES;
typedef void (*GLDEBUGPROCKHR)(GLenum source, GLenum type, GLuint id, GLenum severity, GLsizei length,
                               const GLchar *message, const void *user);

@DECLARATIONS@
#ifdef __cplusplus
}
#endif

/* Programs that choose a path at run time need the names of other extensions too. */
#ifdef __has_include_next
#if __has_include_next(<GLES2/gl2ext.h>)
#include <KHR/khrplatform.h>
#include_next <GLES2/gl2ext.h>
#endif
#endif

#endif
