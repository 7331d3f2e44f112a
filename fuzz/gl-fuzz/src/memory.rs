//! Memory for the calls' pointers.

use crate::input::fill_with_noise;

const PAGE: usize = 1 << 16;

/// Pages between two that cannot be touched. They cost nothing until they are used.
pub struct Pages {
    start: usize,
    length: usize,
}

impl Pages {
    /// All can be read, and the first `writable` bytes can be written.
    pub fn new(length: usize, writable: usize) -> Self {
        let length = length.next_multiple_of(PAGE);
        let flags = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS | libc::MAP_NORESERVE;
        // SAFETY: a new mapping, and changes to the inside of it.
        unsafe {
            let mapping = libc::mmap(std::ptr::null_mut(), length + 2 * PAGE, libc::PROT_NONE, flags, -1, 0);
            assert_ne!(mapping, libc::MAP_FAILED, "no room for {length} bytes of address space");
            let start = mapping.byte_add(PAGE);
            libc::mprotect(start, length, libc::PROT_READ);
            libc::mprotect(start, writable.next_multiple_of(PAGE), libc::PROT_READ | libc::PROT_WRITE);
            Self { start: start.expose_provenance(), length }
        }
    }

    /// `range` lies in the writable part.
    fn bytes(&mut self, range: std::ops::Range<usize>) -> &mut [u8] {
        let start = std::ptr::with_exposed_provenance_mut(self.start + range.start);
        // SAFETY: the mapping lives as long as `self`, and GL uses it only during calls.
        unsafe { std::slice::from_raw_parts_mut(start, range.len()) }
    }
}

impl Drop for Pages {
    fn drop(&mut self) {
        // SAFETY: this is the mapping made above.
        unsafe { libc::munmap((self.start - PAGE) as _, self.length + 2 * PAGE) };
    }
}

/// Noise that touches a guard page at one end.
pub struct Guarded {
    pages: Pages,
    range: std::ops::Range<usize>,
}

impl Guarded {
    pub fn new(length: usize, at_start: bool, seed: u8) -> Self {
        let pages = Pages::new(length, length);
        let start = if at_start { 0 } else { pages.length - length };
        let mut guarded = Self { pages, range: start..start + length };
        fill_with_noise(guarded.bytes(), seed);
        guarded
    }

    pub fn bytes(&mut self) -> &mut [u8] {
        self.pages.bytes(self.range.clone())
    }

    pub fn address(&self) -> usize {
        self.pages.start + self.range.start
    }
}

/// Memory so large that any call with small sizes, strides and storage modes stays inside it, whatever its indices.
pub struct Arena {
    sources: Pages,
    results: Pages,
    next_slot: usize,
}

impl Arena {
    /// Holds as many elements as a call may count.
    const SLOT: usize = 1024;
    const FILLED: usize = 32 * Self::SLOT;

    pub fn new() -> Self {
        let mut sources = Pages::new(1 << 39, Self::FILLED);
        fill_with_noise(sources.bytes(0..Self::FILLED), 0);
        Self { sources, results: Pages::new(1 << 30, 1 << 30), next_slot: 0 }
    }

    /// The address of `pattern`, repeated.
    pub fn source(&mut self, pattern: &[u8]) -> usize {
        let start = self.next_slot;
        self.next_slot = (start + Self::SLOT) % Self::FILLED;
        let slot = self.sources.bytes(start..start + Self::SLOT);
        slot.iter_mut().zip(pattern.iter().cycle()).for_each(|(byte, value)| *byte = *value);
        self.sources.start + start
    }

    /// Each of a call's results gets a place of its own.
    pub fn result(&self, position: usize) -> usize {
        self.results.start + (position << 24)
    }
}
