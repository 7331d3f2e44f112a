//! The thread's last EGL error (section 3.1).

use super::consts::*;
use super::display::EglDisplay;
use crate::platform::contain;
use std::cell::Cell;

/// An error is one of EGL's codes.
pub type Result<T = ()> = std::result::Result<T, i32>;

thread_local! {
    static ERROR: Cell<i32> = const { Cell::new(EGL_SUCCESS) };
}

pub fn require(holds: bool, otherwise: i32) -> Result {
    if holds { Ok(()) } else { Err(otherwise) }
}

/// Runs an entry point and records how it went. A call that fails returns zero.
pub fn call<T: Default>(body: impl FnOnce() -> Result<T>) -> T {
    let outcome = contain(|| Some(body())).unwrap_or(Err(EGL_BAD_ALLOC));
    ERROR.set(outcome.as_ref().err().copied().unwrap_or(EGL_SUCCESS));
    outcome.unwrap_or_default()
}

/// Like [`call`], on a display that must be initialised.
pub fn call_on<T: Default>(display: usize, body: impl FnOnce(&EglDisplay) -> Result<T>) -> T {
    call(|| body(&*EglDisplay::initialized(display)?))
}

/// Like [`call_on`], for a call that returns only whether it worked.
pub fn attempt(display: usize, body: impl FnOnce(&EglDisplay) -> Result) -> u32 {
    call_on(display, |display| body(display).map(|()| 1))
}

/// Stores a result that the caller must take.
///
/// # Safety
/// `pointer` is null or may be written.
pub unsafe fn answer<T>(value: T, pointer: *mut T) -> Result {
    // SAFETY: the caller's promise.
    unsafe { crate::platform::store(pointer, value) };
    require(!pointer.is_null(), EGL_BAD_PARAMETER)
}

/// Stores as many `items` as there is room for, and their number. With no array, it only counts.
///
/// # Safety
/// `array` is null or has `room` elements, and `count` is null or may be written.
pub unsafe fn answer_list(items: &[usize], array: *mut usize, room: i32, count: *mut i32) -> Result {
    let length = if array.is_null() { items.len() } else { items.len().min(room.max(0) as usize) };
    // SAFETY: the caller's promise.
    unsafe {
        answer(length as i32, count)?;
        if !array.is_null() {
            array.copy_from_nonoverlapping(items.as_ptr(), length);
        }
    }
    Ok(())
}

#[unsafe(no_mangle)]
pub extern "C" fn eglGetError() -> i32 {
    ERROR.replace(EGL_SUCCESS)
}
