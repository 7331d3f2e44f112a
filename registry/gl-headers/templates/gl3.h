/* OpenGL ES 3.0. */
#ifndef __gles2_gl3_h_
#define __gles2_gl3_h_ 1

#include <GLES2/gl2.h>

#ifdef __cplusplus
extern "C" {
#endif

@DECLARATIONS@
#ifdef __cplusplus
}
#endif

#endif
