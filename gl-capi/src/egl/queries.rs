//! Strings, function addresses and the device.

use super::consts::*;
use super::display::{DEVICE, EglDisplay};
use super::error::{answer, answer_list, attempt, call, require};
use crate::platform::ExtensionString;
use gl_core::api::{Api, Feature};
use std::ffi::{CStr, c_char, c_void};

const CLIENT_EXTENSIONS: &CStr = c"EGL_EXT_client_extensions EGL_EXT_device_base EGL_EXT_device_enumeration \
    EGL_EXT_device_query EGL_EXT_platform_base EGL_EXT_platform_device EGL_EXT_platform_wayland EGL_EXT_platform_x11 \
    EGL_KHR_client_get_all_proc_addresses EGL_KHR_platform_wayland EGL_KHR_platform_x11 EGL_MESA_platform_surfaceless";
/// Those of them that libglvnd does not know of itself.
pub const PLATFORM_EXTENSIONS: &CStr =
    c"EGL_EXT_platform_device EGL_EXT_platform_wayland EGL_EXT_platform_x11 \
    EGL_KHR_platform_wayland EGL_KHR_platform_x11 EGL_MESA_platform_surfaceless";

/// Each list with the feature that it goes with.
const DISPLAY_EXTENSIONS: [(Option<Feature>, &str); 3] = [
    (Some(Feature::ARB_framebuffer_sRGB), "EGL_KHR_gl_colorspace"),
    (
        None,
        "EGL_KHR_create_context EGL_KHR_fence_sync EGL_KHR_get_all_proc_addresses EGL_KHR_no_config_context \
        EGL_KHR_surfaceless_context EGL_KHR_wait_sync",
    ),
    (
        Some(Feature::OES_EGL_image),
        "EGL_KHR_gl_renderbuffer_image EGL_KHR_gl_texture_2D_image EGL_KHR_gl_texture_3D_image \
        EGL_KHR_gl_texture_cubemap_image EGL_KHR_image_base",
    ),
];
static OFFERED: ExtensionString = ExtensionString::new(&DISPLAY_EXTENSIONS);

#[unsafe(no_mangle)]
pub extern "C" fn eglQueryString(display: usize, name: i32) -> *const c_char {
    call(|| {
        if display != 0 || !matches!(name, EGL_EXTENSIONS | EGL_VERSION) {
            EglDisplay::initialized(display)?;
        }
        let text = match name {
            EGL_EXTENSIONS if display == 0 => CLIENT_EXTENSIONS,
            EGL_EXTENSIONS => OFFERED.get(),
            EGL_VERSION => c"1.5 Tessera",
            EGL_VENDOR => c"Tessera",
            EGL_CLIENT_APIS if Api::highest_es().is_some() => c"OpenGL OpenGL_ES",
            EGL_CLIENT_APIS => c"OpenGL",
            _ => return Err(EGL_BAD_PARAMETER),
        };
        Ok(text.as_ptr())
    })
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn eglGetProcAddress(name: *const c_char) -> *const c_void {
    // SAFETY: the caller's string.
    call(|| Ok(unsafe { crate::proc_address(name) }))
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn eglQueryDevicesEXT(room: i32, devices: *mut usize, count: *mut i32) -> u32 {
    call(|| {
        require(devices.is_null() || room > 0, EGL_BAD_PARAMETER)?;
        // SAFETY: the caller's pointers.
        unsafe { answer_list(&[DEVICE], devices, room, count) }.map(|()| 1)
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn eglQueryDeviceStringEXT(device: usize, name: i32) -> *const c_char {
    call(|| {
        require(device == DEVICE, EGL_BAD_DEVICE_EXT)?;
        require(name == EGL_EXTENSIONS, EGL_BAD_PARAMETER)?;
        Ok(c"EGL_MESA_device_software".as_ptr())
    })
}

/// The device has no attributes.
#[unsafe(no_mangle)]
pub extern "C" fn eglQueryDeviceAttribEXT(device: usize, _name: i32, _value: *mut isize) -> u32 {
    call(|| Err(if device == DEVICE { EGL_BAD_ATTRIBUTE } else { EGL_BAD_DEVICE_EXT }))
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn eglQueryDisplayAttribEXT(display: usize, name: i32, value: *mut isize) -> u32 {
    attempt(display, |_| {
        require(name == EGL_DEVICE_EXT, EGL_BAD_ATTRIBUTE)?;
        // SAFETY: the caller's pointer.
        unsafe { answer(DEVICE as isize, value) }
    })
}
