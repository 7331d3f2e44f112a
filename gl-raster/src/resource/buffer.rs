//! The storage of buffer objects.

use crate::system::OutOfMemory;
use std::cell::UnsafeCell;
use std::ops::Range;

/// Bytes that stay where they are for as long as they live, so that the program can keep a pointer to them while
/// queued draws refer to them.
///
/// Nothing locks them. Within a context, [`crate::Renderer::before_write`] orders a write after the draws that
/// read. Between contexts, and through a mapping that is not synchronised, OpenGL leaves the order to the program.
/// If it fails to keep it, a draw reads a mix of old and new bytes: no length or address depends on them unchecked.
#[derive(Default)]
pub struct Buffer(Box<[UnsafeCell<u8>]>);

// SAFETY: see above. This memory is the program's as much as its client arrays are.
unsafe impl Sync for Buffer {}

impl Buffer {
    pub fn zeroed(length: usize) -> Result<Self, OutOfMemory> {
        bytemuck::try_zeroed_slice_box(length).map(Self).map_err(|()| OutOfMemory)
    }

    /// For a mapping, through which the program may read and write.
    pub fn address(&self) -> *mut u8 {
        UnsafeCell::raw_get(self.0.as_ptr())
    }

    #[inline]
    pub fn bytes(&self) -> &[u8] {
        // SAFETY: these are the buffer's own bytes, and writes are ordered as the type describes.
        unsafe { std::slice::from_raw_parts(self.address(), self.0.len()) }
    }

    /// `write` must not read this buffer any other way.
    pub fn write<T>(&self, range: Range<usize>, write: impl FnOnce(&mut [u8]) -> T) -> T {
        let cells = &self.0[range];
        // SAFETY: as in `bytes`, and cells may be written through a shared reference.
        write(unsafe { std::slice::from_raw_parts_mut(UnsafeCell::raw_get(cells.as_ptr()), cells.len()) })
    }
}

impl From<Vec<u8>> for Buffer {
    fn from(bytes: Vec<u8>) -> Self {
        let bytes = Box::into_raw(bytes.into_boxed_slice());
        // SAFETY: a cell has the layout of what it holds.
        Self(unsafe { Box::from_raw(bytes as *mut [UnsafeCell<u8>]) })
    }
}

impl std::fmt::Debug for Buffer {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Buffer({} bytes)", self.0.len())
    }
}
