//! Zeroed memory for images, placed to suit the cache and the page tables.

use crate::system::OutOfMemory;

const CACHE_LINE: usize = 64;
const HUGE_PAGE: usize = 2 << 20;

pub struct Pages {
    /// Asking the allocator for alignment would make it clear every byte at once, and not as pages are touched.
    words: Box<[u64]>,
    /// The words in use.
    range: std::ops::Range<usize>,
}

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
        let mut words: Box<[u64]> = bytemuck::try_zeroed_slice_box(length).map_err(|()| OutOfMemory)?;
        let start = words.as_ptr().addr().wrapping_neg() % alignment / 8;
        if huge > 0 {
            // SAFETY: the range lies within `words`, and this advice changes no contents. It may be refused.
            unsafe { libc::madvise(words[start..].as_mut_ptr().cast(), huge, libc::MADV_HUGEPAGE) };
        }
        Ok(Self { words, range: start..start + bytes.div_ceil(8) })
    }

    #[inline]
    pub fn bytes(&self) -> &[u8] {
        bytemuck::cast_slice(&self.words[self.range.clone()])
    }

    #[inline]
    pub fn bytes_mut(&mut self) -> &mut [u8] {
        bytemuck::cast_slice_mut(&mut self.words[self.range.clone()])
    }
}
