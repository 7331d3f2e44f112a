//! What GLX, EGL and OSMesa have in common.

pub mod attributes;
pub mod configs;
mod context;
mod extensions;
pub mod frames;
pub mod images;
pub mod mapping;
pub mod refusal;
pub mod settings;
mod table;

pub use context::{ContextHandle, ContextRequest};
pub use extensions::ExtensionString;
pub use table::{Table, new_handle};

use gl_capture::Journal;
use gl_core::raster::Image;
use gl_core::raster::system::StandardFloatMode;
use gl_core::surface::{Config, Drawable, Surface};
use std::ffi::c_void;
use std::os::fd::AsRawFd;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

/// The longest side of a surface.
pub const MAX_SIZE: i32 = gl_core::raster::limits::TARGET_SIZE as i32;

/// Runs the body of an entry point. If it panics, the call returns zero.
pub fn contain<T: Default>(body: impl FnOnce() -> T) -> T {
    let _mode = StandardFloatMode::enter();
    catch_unwind(AssertUnwindSafe(body)).unwrap_or_default()
}

pub fn warn(message: std::fmt::Arguments) {
    gl_core::raster::system::print(&message.to_string());
}

/// Stores a result for a caller who may not want it.
///
/// # Safety
/// `pointer` is null or may be written.
pub unsafe fn store<T>(pointer: *mut T, value: T) {
    if !pointer.is_null() {
        // SAFETY: the caller's promise.
        unsafe { pointer.write_unaligned(value) };
    }
}

/// Reads from an address that may be anything. A system call refuses one that would end the process.
pub fn read_if_mapped<T: bytemuck::AnyBitPattern>(address: *const c_void) -> Option<T> {
    if let Ok((_reader, writer)) = std::io::pipe() {
        // SAFETY: the kernel checks the address.
        if unsafe { libc::write(writer.as_raw_fd(), address, size_of::<T>()) } != size_of::<T>() as isize {
            return None;
        }
    }
    // SAFETY: the bytes can be read, or else we have only the caller's word, and any bytes are valid.
    (!address.is_null()).then(|| unsafe { address.cast::<T>().read_unaligned() })
}

/// The width or height to give a pbuffer. With `largest`, one that is too long is shortened.
pub fn pbuffer_side<E>(wanted: Option<i32>, largest: bool, [negative, too_long]: [E; 2]) -> Result<u32, E> {
    match wanted.unwrap_or(0) {
        ..0 => Err(negative),
        side if side > MAX_SIZE && !largest => Err(too_long),
        side => Ok(side.min(MAX_SIZE) as u32),
    }
}

pub fn new_pbuffer(config: Config, size: [u32; 2]) -> Arc<Surface> {
    Surface::new(config, Box::new(Pbuffer { config, size }))
}

struct Pbuffer {
    config: Config,
    size: [u32; 2],
}

impl Drawable for Pbuffer {
    fn size(&mut self) -> [u32; 2] {
        self.size
    }

    fn present(&mut self, image: &Image, journal: Option<&Journal>) {
        frames::presented_off_screen(image, self.config, journal);
    }
}
