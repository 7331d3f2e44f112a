//! The few Xlib functions that we need, looked up on first use.

use crate::platform::warn;
use once_cell::race::OnceBox;
use std::ffi::{CStr, c_char, c_int, c_long, c_ulong, c_void};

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
type CloseHandler = extern "C" fn(*mut Display, *mut c_int) -> c_int;

macro_rules! functions {
    ($($name:ident($($argument:ty),*) -> $result:ty;)*) => {
        pub struct Xlib {
            $(pub $name: unsafe extern "C" fn($($argument),*) -> $result,)*
        }

        impl Xlib {
            fn load(libraries: &[*mut c_void]) -> Option<Self> {
                Some(Self {$(
                    // SAFETY: this is the function's signature in Xlib's headers.
                    $name: unsafe {
                        let address = find(libraries, concat!(stringify!($name), "\0"))?;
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
    XESetCloseDisplay(*mut Display, c_int, CloseHandler) -> *mut c_void;
    XGetVisualInfo(*mut Display, c_long, *const XVisualInfo, *mut c_int) -> *mut XVisualInfo;
    XGetXCBConnection(*mut Display) -> *mut c_void;
    XNextRequest(*mut Display) -> c_ulong;
    XNoOp(*mut Display) -> c_int;
    XOpenDisplay(*const c_char) -> *mut Display;
    XSetErrorHandler(ErrorHandler) -> ErrorHandler;
}

impl Xlib {
    /// `None`, after one message, if the X libraries are not installed.
    pub fn get() -> Option<&'static Self> {
        static XLIB: OnceBox<Option<Xlib>> = OnceBox::new();
        let load = || {
            let libraries = [open(c"libX11.so.6")?, open(c"libX11-xcb.so.1")?];
            x11rb::xcb_ffi::load_libxcb().ok()?;
            Self::load(&libraries)
        };
        XLIB.get_or_init(|| Box::new(load())).as_ref()
    }
}

fn open(name: &CStr) -> Option<*mut c_void> {
    // SAFETY: `name` is a C string. The library stays open for good.
    let library = unsafe { libc::dlopen(name.as_ptr(), libc::RTLD_LAZY) };
    if library.is_null() {
        warn(format_args!("X windows need {}: install it (on Debian, libx11-xcb1)", name.to_string_lossy()));
    }
    (!library.is_null()).then_some(library)
}

fn find(libraries: &[*mut c_void], name_with_nul: &str) -> Option<*mut c_void> {
    // SAFETY: the libraries are open, and the name ends in a zero byte.
    let look_in = |&library| unsafe { libc::dlsym(library, name_with_nul.as_ptr().cast()) };
    libraries.iter().map(look_in).find(|address| !address.is_null())
}
