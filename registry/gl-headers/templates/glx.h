/* GLX, as far as Tessera implements it. */
#ifndef GLX_H
#define GLX_H

#include <GL/gl.h>
#include <X11/Xlib.h>
#include <X11/Xutil.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct __GLXcontextRec *GLXContext;
typedef struct __GLXFBConfigRec *GLXFBConfig, *GLXFBConfigSGIX;
typedef XID GLXContextID, GLXDrawable, GLXFBConfigID, GLXFBConfigIDSGIX, GLXPbuffer, GLXPixmap, GLXWindow;
typedef void (*__GLXextFuncPtr)(void);

@DECLARATIONS@
#ifdef __cplusplus
}
#endif

#if !defined(GLX_GLXEXT_LEGACY) && defined(__has_include)
#if __has_include(<GL/glxext.h>)
#include <GL/glxext.h>
#endif
#endif

#endif
