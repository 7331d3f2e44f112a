//! The few Xlib functions that we need, looked up on first use.

use crate::platform::warn;
use gl_core::raster::system::without_fork;
use once_cell::race::OnceBox;
use std::ffi::{CStr, c_char, c_int, c_long, c_ulong, c_void};
use std::sync::atomic::{AtomicPtr, Ordering};

/// Xlib's connection, which we only pass back to it.
pub type Display = c_void;
pub type Xid = c_ulong;

#[repr(C)]
#[derive(Default)]
pub struct XVisualInfo {
    pub visual: *mut c_void,
    pub visualid: c_ulong,
    pub screen: c_int,
    pub depth: c_int,
    pub class: c_int,
    pub masks: [c_ulong; 3],
    pub colormap_size: c_int,
    pub bits_per_rgb: c_int,
}

#[repr(C)]
pub struct XErrorEvent {
    pub kind: c_int,
    pub display: *mut Display,
    pub resource: Xid,
    pub serial: c_ulong,
    pub error_code: u8,
    pub request_code: u8,
    pub minor_code: u8,
}

type ErrorHandler = Option<unsafe extern "C" fn(*mut Display, *mut XErrorEvent) -> c_int>;
type GetXcbConnection = unsafe extern "C" fn(*mut Display) -> *mut c_void;
type CloseHandler = extern "C" fn(*mut Display, *mut c_int) -> c_int;

macro_rules! functions {
    ($($name:ident($($argument:ty),*) -> $result:ty;)*) => {
        pub struct Xlib {
            $(pub $name: unsafe extern "C" fn($($argument),*) -> $result,)*
            /// From libX11-xcb, which a system without Mesa often lacks.
            pub XGetXCBConnection: Option<GetXcbConnection>,
            /// The variable that `XSetErrorHandler` sets.
            error_handler: &'static AtomicPtr<c_void>,
        }

        impl Xlib {
            fn load(library: *mut c_void) -> Option<Self> {
                // SAFETY: the variable is a pointer, and the library stays open for good.
                let error_handler = unsafe { AtomicPtr::from_ptr(find(library, "_XErrorFunction\0")?.cast()) };
                Some(Self { error_handler, XGetXCBConnection: find_get_xcb_connection(), $(
                    // SAFETY: this is the function's signature in Xlib's headers.
                    $name: unsafe {
                        let address = find(library, concat!(stringify!($name), "\0"))?;
                        std::mem::transmute::<*mut c_void, unsafe extern "C" fn($($argument),*) -> $result>(address)
                    },
                )*})
            }
        }
    };
}

functions! {
    // The extension's number is the first field of what this returns.
    XAddExtension(*mut Display) -> *const c_int;
    XDefaultScreen(*mut Display) -> c_int;
    XDisplayString(*mut Display) -> *const c_char;
    XESetCloseDisplay(*mut Display, c_int, CloseHandler) -> *mut c_void;
    XGetVisualInfo(*mut Display, c_long, *const XVisualInfo, *mut c_int) -> *mut XVisualInfo;
    XNextRequest(*mut Display) -> c_ulong;
    XNoOp(*mut Display) -> c_int;
    XOpenDisplay(*const c_char) -> *mut Display;
    XSync(*mut Display, c_int) -> c_int;
}

impl Xlib {
    /// `None`, after one message, if the X libraries are not installed.
    pub fn get() -> Option<&'static Self> {
        static XLIB: OnceBox<Option<Xlib>> = OnceBox::new();
        let load = || {
            // The first call looks up XCB's functions under a lock.
            let has_xcb = without_fork(|| x11rb::xcb_ffi::load_libxcb().is_ok());
            let library = if has_xcb { open(c"libX11.so.6") } else { None };
            if library.is_none() {
                warn(format_args!(
                    "X windows need libX11.so.6 and libxcb.so.1 (on Debian, install libx11-6)"
                ));
            }
            Self::load(library?)
        };
        XLIB.get_or_init(|| Box::new(load())).as_ref()
    }

    /// The program's handler. Xlib's own way to learn it is to replace it, which other threads would notice.
    pub fn error_handler(&self) -> ErrorHandler {
        // SAFETY: the variable holds null or a handler.
        unsafe { std::mem::transmute(self.error_handler.load(Ordering::Acquire)) }
    }
}

/// Whether an address, which may be anything, is that of a `Display`. It goes by the protocol version, whose place
/// Xlib's macros fix.
pub fn is_display(address: *const c_void) -> bool {
    /// Two pointers and two descriptors come first.
    const VERSION_OFFSET: usize = 2 * size_of::<usize>() + 2 * size_of::<c_int>();
    const X11: [c_int; 2] = [11, 0];
    crate::platform::read_if_mapped(address.wrapping_byte_add(VERSION_OFFSET)) == Some(X11)
}

fn find_get_xcb_connection() -> Option<GetXcbConnection> {
    let address = find(open(c"libX11-xcb.so.1")?, "XGetXCBConnection\0")?;
    // SAFETY: this is the function's signature in Xlib-xcb.h.
    Some(unsafe { std::mem::transmute::<*mut c_void, GetXcbConnection>(address) })
}

fn open(name: &CStr) -> Option<*mut c_void> {
    // SAFETY: `name` is a C string. The library stays open for good.
    let library = unsafe { libc::dlopen(name.as_ptr(), libc::RTLD_LAZY) };
    (!library.is_null()).then_some(library)
}

fn find(library: *mut c_void, name_with_nul: &str) -> Option<*mut c_void> {
    // SAFETY: the library is open, and the name ends in a zero byte.
    let address = unsafe { libc::dlsym(library, name_with_nul.as_ptr().cast()) };
    (!address.is_null()).then_some(address)
}
