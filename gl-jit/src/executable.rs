//! Code in pages that the CPU will run. They are written first and made executable afterwards, never both at once.
//! They are private to the process, so a child of `fork` has them too.

use crate::module::{Entry, Module, Vector};
use std::ptr::NonNull;

/// The rows, the uniforms, the scratch, the number of groups, the budget and the constants. It gives what is left of
/// the budget.
type Function = unsafe extern "C" fn(*mut u32, *const u32, *mut Vector, usize, i64, *const Vector) -> i64;

/// What a kernel works on.
pub struct Frame<'a> {
    pub rows: &'a mut [u32],
    pub uniforms: &'a [u32],
    pub scratch: &'a mut [Vector],
    /// The kernel runs on at least this many, from the first of each row.
    pub lanes: usize,
    /// See [`crate::Builder::repeat_within_budget`].
    pub budget: &'a mut i64,
}

struct Pages {
    start: NonNull<libc::c_void>,
    bytes: usize,
}

// SAFETY: once they are made, the pages are only read.
unsafe impl Send for Pages {}
// SAFETY: likewise.
unsafe impl Sync for Pages {}

impl Pages {
    fn new(code: &[u8]) -> Option<Self> {
        let writable = libc::PROT_READ | libc::PROT_WRITE;
        let flags = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS;
        // SAFETY: a new anonymous mapping touches no memory that exists.
        let start = unsafe { libc::mmap(std::ptr::null_mut(), code.len(), writable, flags, -1, 0) };
        if start == libc::MAP_FAILED {
            return None;
        }
        let pages = Self { start: NonNull::new(start)?, bytes: code.len() };
        // SAFETY: the mapping is this long, and nothing else knows of it.
        let outcome = unsafe {
            start.cast::<u8>().copy_from_nonoverlapping(code.as_ptr(), code.len());
            #[cfg(target_arch = "aarch64")]
            crate::arm64::prepare_to_execute(std::slice::from_raw_parts(start.cast(), code.len()));
            libc::mprotect(start, code.len(), libc::PROT_READ | libc::PROT_EXEC)
        };
        (outcome == 0).then_some(pages)
    }
}

impl Drop for Pages {
    fn drop(&mut self) {
        // SAFETY: the mapping is ours, and no call into it outlives a borrow of it.
        unsafe { libc::munmap(self.start.as_ptr(), self.bytes) };
    }
}

/// Whether the system lets this process make executable memory.
pub fn can_execute() -> bool {
    Pages::new(&[0]).is_some()
}

pub struct Executable {
    pages: Pages,
    entries: Vec<Entry>,
    constants: Vec<Vector>,
    scratch_vectors: usize,
}

impl Executable {
    /// `None` if the module is empty, the CPU is of another kind, or the system refuses.
    pub fn new(module: Module) -> Option<Self> {
        if !module.target.is_available() {
            return None;
        }
        Some(Self {
            pages: Pages::new(&module.code)?,
            constants: module.constants(),
            scratch_vectors: module.scratch_vectors(),
            entries: module.entries,
        })
    }

    pub fn scratch_vectors(&self) -> usize {
        self.scratch_vectors
    }

    /// # Panics
    /// If the frame is too small for the kernel.
    #[inline]
    pub fn run(&self, kernel: usize, frame: Frame) {
        let entry = &self.entries[kernel];
        let groups = (frame.lanes.saturating_add(entry.group_lanes - 1) >> entry.group_lanes.ilog2()).max(1);
        let words = groups.saturating_mul(entry.group_lanes).saturating_add(entry.last_row_offset);
        assert!(words <= frame.rows.len());
        assert!(entry.uniforms <= frame.uniforms.len());
        assert!(self.scratch_vectors <= frame.scratch.len());
        // SAFETY: the code is for this CPU and has this signature. The builder clamped every index and noted the
        // furthest row and uniform, the allocator counted the scratch, and the frame has been held to all three.
        *frame.budget = unsafe {
            let function: Function = std::mem::transmute(self.pages.start.as_ptr().byte_add(entry.offset));
            function(
                frame.rows.as_mut_ptr(),
                frame.uniforms.as_ptr(),
                frame.scratch.as_mut_ptr(),
                groups,
                *frame.budget,
                self.constants.as_ptr(),
            )
        };
    }
}
