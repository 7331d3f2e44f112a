/* EGL, as far as Tessera implements it. */
#ifndef __egl_h_
#define __egl_h_ 1

#include <stdint.h>

/* Where the system has its own, EGL/eglext.h will expect those types. */
#ifdef __has_include
#if __has_include(<EGL/eglplatform.h>)
#include <EGL/eglplatform.h>
#endif
#endif
#ifndef EGL_CAST
#define EGL_CAST(type, value) ((type)(value))
#define EGLAPI extern
#define EGLAPIENTRY
#define EGLAPIENTRYP *
typedef int32_t EGLint;
typedef void *EGLNativeDisplayType;
typedef uintptr_t EGLNativePixmapType, EGLNativeWindowType;
#endif

#ifdef __cplusplus
extern "C" {
#endif

typedef unsigned EGLBoolean, EGLenum;
typedef intptr_t EGLAttrib;
typedef uint64_t EGLTime, EGLTimeKHR;
typedef void *EGLClientBuffer, *EGLConfig, *EGLContext, *EGLDeviceEXT, *EGLDisplay, *EGLImage, *EGLSurface;
typedef void *EGLImageKHR, *EGLSync, *EGLSyncKHR;
typedef void (*__eglMustCastToProperFunctionPointerType)(void);

@DECLARATIONS@
#ifdef __cplusplus
}
#endif

#endif
