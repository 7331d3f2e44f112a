//! The storage of buffer objects.

use crate::system::OutOfMemory;
use std::cell::UnsafeCell;
use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering};

/// Bytes that stay where they are for as long as they live, so that the program can keep a pointer to them while
/// queued draws refer to them.
///
/// Nothing locks them. Within a context, [`crate::Renderer::before_write`] orders a write after the draws that
/// read. Between contexts, and through a mapping that is not synchronised, OpenGL leaves the order to the program.
/// If it fails to keep it, a draw reads a mix of old and new bytes: no length or address depends on them unchecked.
#[derive(Default)]
pub struct Buffer {
    cells: Box<[UnsafeCell<u8>]>,
    /// The part of `cells` that is used.
    range: Range<usize>,
    revision: AtomicU64,
}

fn next_revision() -> u64 {
    static LAST: AtomicU64 = AtomicU64::new(0);
    LAST.fetch_add(1, Ordering::Relaxed) + 1
}

// SAFETY: see above. This memory is the program's as much as its client arrays are.
unsafe impl Sync for Buffer {}

impl Buffer {
    /// Of the first byte of one that [`Self::zeroed`] makes.
    pub const ALIGNMENT: usize = 64;

    pub fn zeroed(length: usize) -> Result<Self, OutOfMemory> {
        let padded = length.checked_add(Self::ALIGNMENT - 1).ok_or(OutOfMemory)?;
        let cells: Box<[UnsafeCell<u8>]> =
            bytemuck::try_zeroed_slice_box(padded).map_err(|()| OutOfMemory)?;
        let start = cells.as_ptr().addr().wrapping_neg() % Self::ALIGNMENT;
        Ok(Self { cells, range: start..start + length, revision: next_revision().into() })
    }

    /// The same only for one buffer with one content, so that a copy can tell when it is stale.
    pub fn revision(&self) -> u64 {
        self.revision.load(Ordering::Relaxed)
    }

    /// For a change that was made through a mapping.
    pub fn note_write(&self) {
        self.revision.store(next_revision(), Ordering::Relaxed);
    }

    /// For a mapping, through which the program may read and write.
    pub fn address(&self) -> *mut u8 {
        UnsafeCell::raw_get(self.cells.as_ptr()).wrapping_add(self.range.start)
    }

    #[inline]
    pub fn bytes(&self) -> &[u8] {
        // SAFETY: these are the buffer's own bytes, and writes are ordered as the type describes.
        unsafe { std::slice::from_raw_parts(self.address(), self.range.len()) }
    }

    /// `write` must not read this buffer any other way.
    pub fn write<T>(&self, range: Range<usize>, write: impl FnOnce(&mut [u8]) -> T) -> T {
        let cells = &self.cells[self.range.clone()][range];
        self.note_write();
        // SAFETY: as in `bytes`, and cells may be written through a shared reference.
        write(unsafe { std::slice::from_raw_parts_mut(UnsafeCell::raw_get(cells.as_ptr()), cells.len()) })
    }
}

impl From<Vec<u8>> for Buffer {
    fn from(bytes: Vec<u8>) -> Self {
        let range = 0..bytes.len();
        let bytes = Box::into_raw(bytes.into_boxed_slice());
        // SAFETY: a cell has the layout of what it holds.
        let cells = unsafe { Box::from_raw(bytes as *mut [UnsafeCell<u8>]) };
        Self { cells, range, revision: next_revision().into() }
    }
}

impl std::fmt::Debug for Buffer {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Buffer({} bytes)", self.range.len())
    }
}
