//! The C ABI. It turns pointers into slices and numbers into enums, and holds no GL logic.
//!
//! Every exported function trusts its pointers to be what its specification says, or null.
#![allow(non_snake_case, reason = "the specifications name the entry points")]

#[macro_use]
mod unimplemented;

mod current;
mod egl;
mod gl;
mod glvnd;
mod glx;
mod osmesa;
mod platform;
mod tessera;
mod wayland;
mod x11;

use gl_core::api::Api;
use std::ffi::{CStr, c_char, c_void};

/// What every `GetProcAddress` answers: null for a function that we do not implement.
///
/// # Safety
/// `name` is null or a C string.
unsafe fn proc_address(name: *const c_char) -> *const c_void {
    if name.is_null() {
        return std::ptr::null();
    }
    // SAFETY: the caller's promise.
    let name = unsafe { CStr::from_ptr(name) }.to_bytes();
    let gl = gl::exports::IMPLEMENTED;
    let mut others = [glx::IMPLEMENTED, egl::IMPLEMENTED, osmesa::IMPLEMENTED].into_iter().flatten();
    let apis = [Some(Api::highest()), Api::highest_es()];
    let is_offered =
        |at: &usize| apis.iter().flatten().any(|api| api.features().allow(gl::exports::FEATURES[*at]));
    let place = gl.binary_search_by_key(&name, |(name, _)| name.as_bytes()).ok();
    let found = place.filter(is_offered).map(|at| &gl[at]);
    found
        .or_else(|| others.find(|entry| entry.0.as_bytes() == name))
        .map_or(std::ptr::null(), |entry| entry.1)
}
