//! The X errors that GLX calls raise.

use super::display::GlxDisplay;
use crate::platform::contain;
use crate::x11::xlib::{Display, Xid};
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Error {
    Core(u8),
    /// Counted from the extension's first error.
    Glx(u8),
}

impl Error {
    pub const VALUE: Self = Self::Core(2);
    pub const WINDOW: Self = Self::Core(3);
    pub const PIXMAP: Self = Self::Core(4);
    pub const FONT: Self = Self::Core(7);
    pub const MATCH: Self = Self::Core(8);
    pub const ACCESS: Self = Self::Core(10);
    pub const ALLOC: Self = Self::Core(11);
    pub const GLX_CONTEXT: Self = Self::Glx(0);
    pub const GLX_CONTEXT_STATE: Self = Self::Glx(1);
    pub const GLX_DRAWABLE: Self = Self::Glx(2);
    pub const GLX_PIXMAP: Self = Self::Glx(3);
    pub const GLX_FBCONFIG: Self = Self::Glx(9);
    pub const GLX_PBUFFER: Self = Self::Glx(10);
    pub const GLX_WINDOW: Self = Self::Glx(12);
    pub const GLX_PROFILE: Self = Self::Glx(13);
}

pub type Result<T = ()> = std::result::Result<T, Error>;

/// The protocol's minor opcodes, by which an error handler names the call.
#[derive(Clone, Copy)]
pub enum Request {
    CreateContext = 3,
    DestroyContext = 4,
    MakeCurrent = 5,
    IsDirect = 6,
    CopyContext = 10,
    SwapBuffers = 11,
    UseXFont = 12,
    CreateGlxPixmap = 13,
    DestroyGlxPixmap = 15,
    VendorPrivate = 16,
    CreatePixmap = 22,
    DestroyPixmap = 23,
    CreateNewContext = 24,
    MakeContextCurrent = 26,
    CreatePbuffer = 27,
    DestroyPbuffer = 28,
    GetDrawableAttributes = 29,
    ChangeDrawableAttributes = 30,
    CreateWindow = 31,
    DestroyWindow = 32,
    CreateContextAttribs = 34,
}

/// Runs a call about `resource`. If it fails, the program's error handler hears of it and the call returns zero.
///
/// # Safety
/// `display` is null or an open display.
pub unsafe fn request<T: Default>(
    display: *mut Display,
    request: Request,
    resource: Xid,
    body: impl FnOnce(&Arc<GlxDisplay>) -> Result<T>,
) -> T {
    // SAFETY: the caller's promise.
    let Some(display) = contain(|| unsafe { GlxDisplay::of(display) }) else { return T::default() };
    let outcome = contain(|| Some(body(&display).map_err(|error| (error, display.codes()))));
    match outcome {
        Some(Ok(result)) => return result,
        Some(Err((error, codes))) => {
            let code = match error {
                Error::Core(code) => code,
                Error::Glx(offset) => codes.first_error.wrapping_add(offset),
            };
            // SAFETY: the caller's promise.
            unsafe { display.connection.report_error(code, [codes.opcode, request as u8], resource) };
        }
        None => {}
    }
    T::default()
}

/// Runs a call that raises no X error.
///
/// # Safety
/// `display` is null or an open display.
pub unsafe fn query<T>(display: *mut Display, body: impl FnOnce(&GlxDisplay) -> Option<T>) -> Option<T> {
    // SAFETY: the caller's promise.
    contain(|| body(&*unsafe { GlxDisplay::of(display) }?))
}
