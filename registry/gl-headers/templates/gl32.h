/* OpenGL ES 3.2. */
#ifndef __gles2_gl32_h_
#define __gles2_gl32_h_ 1

#include <GLES3/gl31.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef void (*GLDEBUGPROC)(GLenum source, GLenum type, GLuint id, GLenum severity, GLsizei length,
                            const GLchar *message, const void *user);

@DECLARATIONS@
#ifdef __cplusplus
}
#endif

#endif
