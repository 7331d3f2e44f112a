//! Zeroed memory for images, placed to suit the cache and the page tables.

use crate::system::OutOfMemory;

use std::cell::UnsafeCell;

const CACHE_LINE: usize = 64;
const HUGE_PAGE: usize = 2 << 20;

pub struct Pages {
    /// Asking the allocator for alignment would make it clear every byte at once, and not as pages are touched.
    words: Box<[UnsafeCell<u64>]>,
    /// The words in use.
    range: std::ops::Range<usize>,
}

// SAFETY: only `address` lets a shared reference write, and its user orders the writes as `resource::Storage` says.
unsafe impl Sync for Pages {}

impl Pages {
    /// The rows of a tile lie on some eighty small pages, so a large image asks for huge ones. They also take
    /// far less time to fault in.
    pub fn zeroed(bytes: usize) -> Result<Self, OutOfMemory> {
        // A last page counts if the image fills half of it.
        let huge = if bytes < HUGE_PAGE {
            0
        } else {
            bytes.checked_add(HUGE_PAGE / 2).ok_or(OutOfMemory)? / HUGE_PAGE * HUGE_PAGE
        };
        let alignment = if huge > 0 { HUGE_PAGE } else { CACHE_LINE };
        let length = bytes.max(huge).div_ceil(8) + alignment / 8;
        let mut words: Box<[UnsafeCell<u64>]> =
            bytemuck::try_zeroed_slice_box(length).map_err(|()| OutOfMemory)?;
        let start = words.as_ptr().addr().wrapping_neg() % alignment / 8;
        if huge > 0 {
            // SAFETY: the range lies within `words`, and this advice changes no contents. It may be refused.
            unsafe { libc::madvise(words[start..].as_mut_ptr().cast(), huge, libc::MADV_HUGEPAGE) };
        }
        Ok(Self { words, range: start..start + bytes.div_ceil(8) })
    }

    /// Of the first byte. A shader's stores go through it.
    #[inline]
    pub fn address(&self) -> *mut u8 {
        UnsafeCell::raw_get(self.words.as_ptr()).wrapping_add(self.range.start).cast()
    }

    #[inline]
    pub fn bytes(&self) -> &[u8] {
        // SAFETY: these are the words in use.
        unsafe { std::slice::from_raw_parts(self.address(), size_of::<u64>() * self.range.len()) }
    }

    #[inline]
    pub fn bytes_mut(&mut self) -> &mut [u8] {
        // SAFETY: these are the words in use, and nothing else refers to them.
        unsafe { std::slice::from_raw_parts_mut(self.address(), size_of::<u64>() * self.range.len()) }
    }
}
