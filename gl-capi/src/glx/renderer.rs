//! `GLX_MESA_query_renderer`, which describes the renderer before there is a context.

use super::consts::*;
use super::error::query;
use crate::current::{self, Api as WindowSystem};
use crate::platform::store;
use crate::x11::xlib::Display;
use gl_core::api::{Api, Version};
use gl_core::consts::{GL_RENDERER, GL_VENDOR};
use std::ffi::c_char;

/// The extension's value for a renderer that is no PCI device.
const NO_PCI_ID: u32 = u32::MAX;

fn memory_megabytes() -> u32 {
    // SAFETY: `sysconf` takes no pointer.
    let [pages, page_bytes] =
        [libc::_SC_PHYS_PAGES, libc::_SC_PAGESIZE].map(|name| unsafe { libc::sysconf(name) }.max(0) as u64);
    ((pages * page_bytes) >> 20) as u32
}

fn integers(name: i32) -> Option<Vec<u32>> {
    let numbers = |version: Option<Version>| {
        version.map_or(vec![0, 0], |version| vec![version.major.into(), version.minor.into()])
    };
    let highest = Version::highest();
    Some(match name {
        GLX_RENDERER_VENDOR_ID_MESA | GLX_RENDERER_DEVICE_ID_MESA => vec![NO_PCI_ID],
        GLX_RENDERER_VERSION_MESA => {
            env!("CARGO_PKG_VERSION").split('.').take(3).map(|part| part.parse().unwrap_or(0)).collect()
        }
        GLX_RENDERER_ACCELERATED_MESA => vec![0],
        GLX_RENDERER_VIDEO_MEMORY_MESA => vec![memory_megabytes()],
        GLX_RENDERER_UNIFIED_MEMORY_ARCHITECTURE_MESA => vec![1],
        GLX_RENDERER_PREFERRED_PROFILE_MESA => vec![GLX_CONTEXT_COMPATIBILITY_PROFILE_BIT_ARB as u32],
        GLX_RENDERER_OPENGL_CORE_PROFILE_VERSION_MESA => {
            numbers((highest >= Version::new(3, 2)).then_some(highest))
        }
        GLX_RENDERER_OPENGL_COMPATIBILITY_PROFILE_VERSION_MESA => numbers(Some(highest)),
        GLX_RENDERER_OPENGL_ES_PROFILE_VERSION_MESA => numbers(None),
        GLX_RENDERER_OPENGL_ES2_PROFILE_VERSION_MESA => numbers(Api::highest_es().map(|api| api.version)),
        _ => return None,
    })
}

fn text(name: i32) -> *const c_char {
    let gl_name = match name {
        GLX_RENDERER_VENDOR_ID_MESA => GL_VENDOR,
        GLX_RENDERER_DEVICE_ID_MESA => GL_RENDERER,
        _ => return std::ptr::null(),
    };
    Api::highest().string(gl_name).map_or(std::ptr::null(), |text| text.as_ptr())
}

/// # Safety
/// `display` is null or open.
unsafe fn exists(display: *mut Display, screen: i32, renderer: i32) -> bool {
    // SAFETY: the caller's promise.
    renderer == 0 && unsafe { query(display, |glx| glx.configs_of(screen).next()) }.is_some()
}

/// # Safety
/// `values` is null or has room for the attribute's numbers.
unsafe fn answer(is_known: bool, name: i32, values: *mut u32) -> i32 {
    if !is_known || values.is_null() {
        return 0;
    }
    let Some(numbers) = integers(name) else { return 0 };
    for (index, number) in numbers.into_iter().enumerate() {
        // SAFETY: the caller's promise.
        unsafe { store(values.add(index), number) };
    }
    1
}

fn has_context() -> bool {
    current::names(WindowSystem::Glx).context != 0
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn glXQueryRendererIntegerMESA(
    display: *mut Display,
    screen: i32,
    renderer: i32,
    name: i32,
    values: *mut u32,
) -> i32 {
    // SAFETY: the caller's pointers.
    unsafe { answer(exists(display, screen, renderer), name, values) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn glXQueryCurrentRendererIntegerMESA(name: i32, values: *mut u32) -> i32 {
    // SAFETY: the caller's pointer.
    unsafe { answer(has_context(), name, values) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn glXQueryRendererStringMESA(
    display: *mut Display,
    screen: i32,
    renderer: i32,
    name: i32,
) -> *const c_char {
    // SAFETY: the caller's display.
    if unsafe { exists(display, screen, renderer) } { text(name) } else { std::ptr::null() }
}

#[unsafe(no_mangle)]
pub extern "C" fn glXQueryCurrentRendererStringMESA(name: i32) -> *const c_char {
    if has_context() { text(name) } else { std::ptr::null() }
}
