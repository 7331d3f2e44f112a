/* OpenGL ES 3.1. */
#ifndef __gles2_gl31_h_
#define __gles2_gl31_h_ 1

#include <GLES3/gl3.h>

#ifdef __cplusplus
extern "C" {
#endif

@DECLARATIONS@
#ifdef __cplusplus
}
#endif

#endif
