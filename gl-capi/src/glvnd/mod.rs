//! Tessera as a vendor library of libglvnd, for GLX and for EGL.
//!
//! libglvnd dispatches the core functions itself. For each extension function it wants a dispatcher from some vendor,
//! which then serves all vendors in the process. The structures are those of `libglxabi.h` and `libeglabi.h`.

mod egl;
mod glx;

use std::ffi::{CStr, c_char, c_int, c_void};
use std::sync::atomic::{AtomicI32, Ordering};

type Vendor = *mut c_void;
/// A vendor's own function for a dispatch index, or null.
type Fetch = unsafe extern "C" fn(Vendor, c_int) -> *const c_void;

/// The upper half of an ABI's version. Within one, fields are only added.
fn major(version: u32) -> u32 {
    version >> 16
}

struct Dispatcher {
    name: &'static str,
    address: *const c_void,
    /// libglvnd's number for the function.
    index: &'static AtomicI32,
}

/// # Safety
/// `name` is a C string.
unsafe fn find(dispatchers: &[Dispatcher], name: *const c_char) -> Option<&Dispatcher> {
    // SAFETY: the caller's promise.
    let name = unsafe { CStr::from_ptr(name) };
    dispatchers.iter().find(|dispatcher| dispatcher.name.as_bytes() == name.to_bytes())
}

/// # Safety
/// `name` is a C string.
unsafe fn set_index(dispatchers: &[Dispatcher], name: *const c_char, index: c_int) {
    // SAFETY: the caller's promise.
    if let Some(dispatcher) = unsafe { find(dispatchers, name) } {
        dispatcher.index.store(index, Ordering::Relaxed);
    }
}

/// Lists a [`Dispatcher`] for each function. It finds the vendor by the expression after `by`, calls that vendor's
/// function, and gives its result to the closure after `then`, if there is one. With no vendor it returns zero.
macro_rules! dispatchers {
    ($fetch:expr; $($name:ident($($argument:ident: $type:ty),*) -> $result:ty, by $vendor:expr $(, then $then:expr)?;)*) => {
        [$({
            static INDEX: std::sync::atomic::AtomicI32 = std::sync::atomic::AtomicI32::new(-1);
            unsafe extern "C" fn dispatch($($argument: $type),*) -> $result {
                // SAFETY: the arguments are the caller's, and every vendor's function of this name has this type.
                unsafe {
                    let vendor: super::Vendor = $vendor;
                    if vendor.is_null() {
                        return Default::default();
                    }
                    let address = $fetch(vendor, INDEX.load(std::sync::atomic::Ordering::Relaxed));
                    let function: Option<unsafe extern "C" fn($($type),*) -> $result> = std::mem::transmute(address);
                    let result = function.map(|function| function($($argument),*));
                    $(if let Some(result) = result {
                        let then = $then;
                        then(vendor, result);
                    })?
                    result.unwrap_or_default()
                }
            }
            super::Dispatcher { name: stringify!($name), address: dispatch as *const std::ffi::c_void, index: &INDEX }
        }),*]
    };
}
use dispatchers;

unsafe extern "C" fn get_proc_address(name: *const c_char) -> *const c_void {
    // SAFETY: libglvnd passes a C string.
    crate::platform::contain(|| unsafe { crate::proc_address(name) })
}
