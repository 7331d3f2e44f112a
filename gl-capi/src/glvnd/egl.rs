//! The EGL vendor.

use super::{Dispatcher, Fetch, Vendor, dispatchers, find, get_proc_address, major, set_index};
use crate::egl::consts::*;
use crate::egl::{PLATFORM_EXTENSIONS, eglGetDisplay, eglGetPlatformDisplay};
use gl_core::api::Api;
use once_cell::race::OnceRef;
use std::ffi::{c_char, c_int, c_void};

const ABI_MAJOR: u32 = 0;
const PLATFORM_EXTENSIONS_STRING: c_int = 0;

#[repr(C)]
pub struct Exports {
    thread_init: unsafe extern "C" fn(),
    /// The current API, vendor, context, display and surface.
    _current: [usize; 5],
    fetch_dispatch_entry: Fetch,
    set_error: unsafe extern "C" fn(i32),
    set_last_vendor: unsafe extern "C" fn(Vendor) -> u32,
    vendor_from_display: unsafe extern "C" fn(usize) -> Vendor,
    vendor_from_device: unsafe extern "C" fn(usize) -> Vendor,
}

/// Optional fields follow, which libglvnd has zeroed.
#[repr(C)]
pub struct Imports {
    get_platform_display: unsafe extern "C" fn(u32, *mut c_void, *const isize) -> usize,
    supports_api: extern "C" fn(i32) -> u32,
    vendor_string: extern "C" fn(c_int) -> *const c_char,
    get_proc_address: unsafe extern "C" fn(*const c_char) -> *const c_void,
    get_dispatch_address: unsafe extern "C" fn(*const c_char) -> *const c_void,
    set_dispatch_index: unsafe extern "C" fn(*const c_char, c_int),
}

static EXPORTS: OnceRef<Exports> = OnceRef::new();

fn exports() -> &'static Exports {
    EXPORTS.get().expect("libglvnd asks for dispatchers only after __egl_Main")
}

/// Tells libglvnd whose error to report next.
fn choose(find: unsafe extern "C" fn(usize) -> Vendor, handle: usize, error: i32) -> Vendor {
    let exports = exports();
    // SAFETY: these take any handle.
    unsafe {
        (exports.thread_init)();
        let vendor = find(handle);
        if vendor.is_null() {
            (exports.set_error)(error);
        } else {
            (exports.set_last_vendor)(vendor);
        }
        vendor
    }
}

fn of_display(display: usize) -> Vendor {
    choose(exports().vendor_from_display, display, EGL_BAD_DISPLAY)
}

fn of_device(device: usize) -> Vendor {
    choose(exports().vendor_from_device, device, EGL_BAD_DEVICE_EXT)
}

const DISPATCHERS: &[Dispatcher] = &dispatchers! { (exports().fetch_dispatch_entry);
    eglCreateSyncKHR(display: usize, kind: u32, list: usize) -> usize, by of_display(display);
    eglDestroySyncKHR(display: usize, sync: usize) -> u32, by of_display(display);
    eglClientWaitSyncKHR(display: usize, sync: usize, flags: i32, timeout: u64) -> i32, by of_display(display);
    eglWaitSyncKHR(display: usize, sync: usize, flags: i32) -> i32, by of_display(display);
    eglGetSyncAttribKHR(display: usize, sync: usize, name: i32, value: usize) -> u32, by of_display(display);
    eglCreateImageKHR(display: usize, context: usize, kind: u32, buffer: usize, list: usize) -> usize, by of_display(display);
    eglDestroyImageKHR(display: usize, image: usize) -> u32, by of_display(display);
    eglCreatePlatformWindowSurfaceEXT(display: usize, config: usize, window: usize, list: usize) -> usize, by of_display(display);
    eglCreatePlatformPixmapSurfaceEXT(display: usize, config: usize, pixmap: usize, list: usize) -> usize, by of_display(display);
    eglQueryDeviceStringEXT(device: usize, name: i32) -> usize, by of_device(device);
    eglQueryDeviceAttribEXT(device: usize, name: i32, value: usize) -> u32, by of_device(device);
};

/// With no platform, the program has called `eglGetDisplay`.
unsafe extern "C" fn get_platform_display(platform: u32, native: *mut c_void, list: *const isize) -> usize {
    if platform.cast_signed() == EGL_NONE {
        return eglGetDisplay(native);
    }
    // SAFETY: the program's own arguments.
    unsafe { eglGetPlatformDisplay(platform, native, list) }
}

extern "C" fn supports_api(api: i32) -> u32 {
    (api == EGL_OPENGL_API || api == EGL_OPENGL_ES_API && Api::highest_es().is_some()).into()
}

extern "C" fn vendor_string(name: c_int) -> *const c_char {
    if name == PLATFORM_EXTENSIONS_STRING { PLATFORM_EXTENSIONS.as_ptr() } else { std::ptr::null() }
}

unsafe extern "C" fn get_dispatch_address(name: *const c_char) -> *const c_void {
    // SAFETY: libglvnd passes a C string.
    unsafe { find(DISPATCHERS, name) }.map_or(std::ptr::null(), |dispatcher| dispatcher.address)
}

unsafe extern "C" fn set_dispatch_index(name: *const c_char, index: c_int) {
    // SAFETY: libglvnd passes a C string.
    unsafe { set_index(DISPATCHERS, name, index) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn __egl_Main(
    version: u32,
    exports: &'static Exports,
    _vendor: Vendor,
    imports: *mut Imports,
) -> u32 {
    if major(version) != ABI_MAJOR {
        return 0;
    }
    let _ = EXPORTS.set(exports);
    let ours = Imports {
        get_platform_display,
        supports_api,
        vendor_string,
        get_proc_address,
        get_dispatch_address,
        set_dispatch_index,
    };
    // SAFETY: libglvnd's table starts with these fields.
    unsafe { imports.write(ours) };
    1
}
