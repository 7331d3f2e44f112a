//! A current context for one input.

use crate::api::registry::*;
use crate::memory::Guarded;

/// More than one tile across, and a multiple of nothing.
pub const SIZE: [i32; 2] = [67, 21];

unsafe extern "C" {
    fn OSMesaCreateContextExt(format: u32, depth: i32, stencil: i32, accum: i32, share: usize) -> usize;
    fn OSMesaMakeCurrent(context: usize, buffer: usize, kind: u32, width: i32, height: i32) -> u8;
    fn OSMesaDestroyContext(context: usize);
}

pub struct Context {
    handle: usize,
    _buffer: Guarded,
}

impl Context {
    pub fn new(color_index: bool) -> Self {
        let (format, bytes, accum) = if color_index { (GL_COLOR_INDEX, 1, 0) } else { (GL_RGBA, 4, 16) };
        let buffer = Guarded::new((SIZE[0] * SIZE[1] * bytes) as usize, false, 0);
        // SAFETY: the buffer has this size, and outlives the context.
        unsafe {
            let handle = OSMesaCreateContextExt(format as u32, 24, 8, accum, 0);
            assert_eq!(
                OSMesaMakeCurrent(handle, buffer.address(), GL_UNSIGNED_BYTE as u32, SIZE[0], SIZE[1]),
                1
            );
            Self { handle, _buffer: buffer }
        }
    }
}

impl Drop for Context {
    fn drop(&mut self) {
        // SAFETY: neither call takes a pointer.
        unsafe {
            OSMesaMakeCurrent(0, 0, 0, 0, 0);
            OSMesaDestroyContext(self.handle);
        }
    }
}
