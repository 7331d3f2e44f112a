//! Versions, strings, and what is current (sections 3.3.1, 3.3.2, 3.3.7 and 3.3.12).

use super::consts::*;
use super::error::query;
use crate::current::{self, Api};
use crate::platform::{ExtensionString, store};
use crate::x11::xlib::{Display, Xid};
use gl_core::api::Feature;
use std::ffi::{c_char, c_void};

static EXTENSIONS: ExtensionString = ExtensionString::new(&[
    (
        None,
        "GLX_ARB_create_context GLX_ARB_create_context_profile GLX_ARB_framebuffer_sRGB GLX_ARB_get_proc_address \
        GLX_ARB_multisample GLX_EXT_framebuffer_sRGB GLX_EXT_swap_control GLX_EXT_visual_info GLX_EXT_visual_rating \
        GLX_MESA_query_renderer GLX_MESA_swap_control GLX_SGIX_fbconfig GLX_SGI_make_current_read GLX_SGI_swap_control",
    ),
    (Some(Feature::ARB_robustness), "GLX_ARB_create_context_robustness"),
    // OpenGL ES comes and goes with this extension.
    (Some(Feature::OES_EGL_image), "GLX_EXT_create_context_es_profile GLX_EXT_create_context_es2_profile"),
]);

#[unsafe(no_mangle)]
pub unsafe extern "C" fn glXQueryExtension(
    display: *mut Display,
    first_error: *mut i32,
    first_event: *mut i32,
) -> i32 {
    // SAFETY: the caller's pointers.
    unsafe {
        let Some(codes) = query(display, |glx| Some(glx.codes())) else { return 0 };
        store(first_error, codes.first_error.into());
        store(first_event, codes.first_event.into());
    }
    1
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn glXQueryVersion(_display: *mut Display, major: *mut i32, minor: *mut i32) -> i32 {
    // SAFETY: the caller's pointers.
    unsafe {
        store(major, 1);
        store(minor, 4);
    }
    1
}

#[unsafe(no_mangle)]
pub extern "C" fn glXGetClientString(_display: *mut Display, name: i32) -> *const c_char {
    match name {
        GLX_VENDOR => c"Tessera".as_ptr(),
        GLX_VERSION => c"1.4".as_ptr(),
        GLX_EXTENSIONS => EXTENSIONS.get().as_ptr(),
        _ => std::ptr::null(),
    }
}

#[unsafe(no_mangle)]
pub extern "C" fn glXQueryServerString(display: *mut Display, _screen: i32, name: i32) -> *const c_char {
    glXGetClientString(display, name)
}

#[unsafe(no_mangle)]
pub extern "C" fn glXQueryExtensionsString(_display: *mut Display, _screen: i32) -> *const c_char {
    EXTENSIONS.get().as_ptr()
}

#[unsafe(no_mangle)]
pub extern "C" fn glXGetCurrentContext() -> usize {
    current::names(Api::Glx).context
}

#[unsafe(no_mangle)]
pub extern "C" fn glXGetCurrentDisplay() -> *mut Display {
    current::names(Api::Glx).display as _
}

#[unsafe(no_mangle)]
pub extern "C" fn glXGetCurrentDisplayEXT() -> *mut Display {
    glXGetCurrentDisplay()
}

#[unsafe(no_mangle)]
pub extern "C" fn glXGetCurrentDrawable() -> Xid {
    current::names(Api::Glx).draw as Xid
}

#[unsafe(no_mangle)]
pub extern "C" fn glXGetCurrentReadDrawable() -> Xid {
    current::names(Api::Glx).read as Xid
}

#[unsafe(no_mangle)]
pub extern "C" fn glXGetCurrentReadDrawableSGI() -> Xid {
    glXGetCurrentReadDrawable()
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn glXGetProcAddress(name: *const u8) -> *const c_void {
    // SAFETY: the caller's string.
    unsafe { crate::proc_address(name.cast()) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn glXGetProcAddressARB(name: *const u8) -> *const c_void {
    // SAFETY: the same contract.
    unsafe { glXGetProcAddress(name) }
}
