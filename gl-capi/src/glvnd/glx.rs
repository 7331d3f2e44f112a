//! The GLX vendor.

use super::{Dispatcher, Fetch, Vendor, dispatchers, find, get_proc_address, major, set_index};
use crate::x11::xlib::{Display, XVisualInfo, Xid};
use once_cell::race::OnceRef;
use std::ffi::{CStr, c_char, c_int, c_void};

const ABI_MAJOR: u32 = 1;

/// Each three add a mapping to a vendor, remove one and look one up.
#[repr(C)]
pub struct Exports {
    vendor_from_screen: unsafe extern "C" fn(*mut Display, c_int) -> Vendor,
    current_vendor: unsafe extern "C" fn() -> Vendor,
    fetch_dispatch_entry: Fetch,
    _current_context: usize,
    _contexts: [usize; 3],
    add_config: unsafe extern "C" fn(*mut Display, usize, Vendor) -> c_int,
    _remove_config: usize,
    vendor_from_config: unsafe extern "C" fn(*mut Display, usize) -> Vendor,
    add_drawable: unsafe extern "C" fn(*mut Display, Xid, Vendor) -> c_int,
    _remove_drawable: usize,
    vendor_from_drawable: unsafe extern "C" fn(*mut Display, Xid) -> Vendor,
}

/// Optional fields follow, which libglvnd has zeroed.
#[repr(C)]
pub struct Imports {
    is_screen_supported: extern "C" fn(*mut Display, c_int) -> c_int,
    get_proc_address: unsafe extern "C" fn(*const c_char) -> *const c_void,
    get_dispatch_address: unsafe extern "C" fn(*const c_char) -> *const c_void,
    set_dispatch_index: unsafe extern "C" fn(*const c_char, c_int),
}

static EXPORTS: OnceRef<Exports> = OnceRef::new();

fn exports() -> &'static Exports {
    EXPORTS.get().expect("libglvnd asks for dispatchers only after __glx_Main")
}

/// Extension functions that became core unchanged. libglvnd must see them, to keep its maps and its current context.
const PROMOTED: [(&CStr, &CStr); 7] = [
    (c"glXChooseFBConfigSGIX", c"glXChooseFBConfig"),
    (c"glXCreateContextWithConfigSGIX", c"glXCreateNewContext"),
    (c"glXGetCurrentDisplayEXT", c"glXGetCurrentDisplay"),
    (c"glXGetCurrentReadDrawableSGI", c"glXGetCurrentReadDrawable"),
    (c"glXGetFBConfigAttribSGIX", c"glXGetFBConfigAttrib"),
    (c"glXGetVisualFromFBConfigSGIX", c"glXGetVisualFromFBConfig"),
    (c"glXMakeCurrentReadSGI", c"glXMakeContextCurrent"),
];

const DISPATCHERS: &[Dispatcher] = &dispatchers! { (exports().fetch_dispatch_entry);
    glXSwapIntervalEXT(display: *mut Display, drawable: Xid, interval: i32) -> (),
        by (exports().vendor_from_drawable)(display, drawable);
    glXSwapIntervalMESA(interval: u32) -> i32, by (exports().current_vendor)();
    glXSwapIntervalSGI(interval: i32) -> i32, by (exports().current_vendor)();
    glXGetSwapIntervalMESA() -> i32, by (exports().current_vendor)();
    glXQueryCurrentRendererIntegerMESA(name: i32, values: usize) -> i32, by (exports().current_vendor)();
    glXQueryCurrentRendererStringMESA(name: i32) -> usize, by (exports().current_vendor)();
    glXQueryRendererIntegerMESA(display: *mut Display, screen: i32, renderer: i32, name: i32, values: usize) -> i32,
        by (exports().vendor_from_screen)(display, screen);
    glXQueryRendererStringMESA(display: *mut Display, screen: i32, renderer: i32, name: i32) -> usize,
        by (exports().vendor_from_screen)(display, screen);
    glXCreateGLXPixmapWithConfigSGIX(display: *mut Display, config: usize, pixmap: Xid) -> Xid,
        by (exports().vendor_from_config)(display, config),
        then |vendor, made| (exports().add_drawable)(display, made, vendor);
    glXGetFBConfigFromVisualSGIX(display: *mut Display, visual: *const XVisualInfo) -> usize,
        by (exports().vendor_from_screen)(display, visual.as_ref().map_or(-1, |visual| visual.screen)),
        then |vendor, config| (exports().add_config)(display, config, vendor);
};

/// We ask nothing of a server but core X.
extern "C" fn is_screen_supported(_display: *mut Display, _screen: c_int) -> c_int {
    1
}

fn function_of_libglvnd(name: &CStr) -> *const c_void {
    // SAFETY: the names are C strings, and the library is the one that has called us.
    unsafe {
        let library = libc::dlopen(c"libGLX.so.0".as_ptr(), libc::RTLD_LAZY | libc::RTLD_NOLOAD);
        if library.is_null() {
            return std::ptr::null();
        }
        let address = libc::dlsym(library, name.as_ptr());
        libc::dlclose(library);
        address
    }
}

unsafe extern "C" fn get_dispatch_address(name: *const c_char) -> *const c_void {
    // SAFETY: libglvnd passes a C string.
    let (text, dispatcher) = unsafe { (CStr::from_ptr(name), find(DISPATCHERS, name)) };
    match PROMOTED.iter().find(|(extension, _)| *extension == text) {
        Some((_, core)) => function_of_libglvnd(core),
        None => dispatcher.map_or(std::ptr::null(), |dispatcher| dispatcher.address),
    }
}

unsafe extern "C" fn set_dispatch_index(name: *const c_char, index: c_int) {
    // SAFETY: libglvnd passes a C string.
    unsafe { set_index(DISPATCHERS, name, index) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn __glx_Main(
    version: u32,
    exports: &'static Exports,
    _vendor: Vendor,
    imports: *mut Imports,
) -> c_int {
    if major(version) != ABI_MAJOR {
        return 0;
    }
    let _ = EXPORTS.set(exports);
    // SAFETY: libglvnd's table starts with these fields.
    unsafe {
        imports.write(Imports {
            is_screen_supported,
            get_proc_address,
            get_dispatch_address,
            set_dispatch_index,
        })
    };
    1
}
