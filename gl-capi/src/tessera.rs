//! Our own few calls. `include/tessera.h` is generated from this file.

use crate::current::with_context;
use crate::platform::{contain, frames};
use gl_core::raster::system::Settings;
use once_cell::race::OnceBox;
use std::ffi::{CStr, CString, c_char};

/// Running totals. Subtract two readings to measure the frames between them.
#[repr(C)]
#[derive(Default)]
pub struct TesseraStatistics {
    /// Frames that the process has presented.
    pub frames: u64,
    /// Batches that the current context has drawn.
    pub draws: u64,
    /// Triangles that it was given, before culling.
    pub triangles: u64,
    /// Fragments that it has shaded.
    pub fragments: u64,
}

/// The library's version, such as "0.1.0".
#[unsafe(no_mangle)]
pub extern "C" fn tessera_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// The SIMD level in use: "baseline", "avx2", "avx512" or "neon".
#[unsafe(no_mangle)]
pub extern "C" fn tessera_simd_level() -> *const c_char {
    static NAME: OnceBox<CString> = OnceBox::new();
    contain(|| {
        NAME.get_or_init(|| CString::new(Settings::of_process().simd.name()).unwrap_or_default().into())
            .as_ptr()
    })
}

/// How many threads draw, counting the caller's.
#[unsafe(no_mangle)]
pub extern "C" fn tessera_thread_count() -> u32 {
    contain(|| Settings::of_process().threads as u32)
}

/// Why shaders are interpreted, or NULL if they become machine code.
#[unsafe(no_mangle)]
pub extern "C" fn tessera_reason_to_interpret() -> *const c_char {
    contain(|| Settings::of_process().reason_to_interpret()).map_or(std::ptr::null(), CStr::as_ptr)
}

/// The totals so far. Call glFinish first to include queued work.
#[unsafe(no_mangle)]
pub extern "C" fn tessera_statistics() -> TesseraStatistics {
    let drawn = with_context(|gl| gl.renderer.statistics()).unwrap_or_default();
    let (draws, triangles, fragments) = (drawn.draws, drawn.triangles, drawn.fragments);
    TesseraStatistics { frames: frames::count(), draws, triangles, fragments }
}
