//! The values of a program's uniforms at one draw. They are kept in pages, so that draws share what did not change.

use crate::system::{OutOfMemory, grow};

pub const PAGE_WORDS: usize = 64;
pub type Page = [u32; PAGE_WORDS];

#[derive(Clone, Copy)]
pub enum Uniforms<'a> {
    Flat(&'a [u32]),
    /// The places in `pool` of each of the program's pages.
    Paged {
        pool: &'a [Page],
        pages: &'a [u32],
    },
}

/// A worker's flat copy of paged uniforms. From one draw to the next it copies only the pages that differ.
#[derive(Default)]
pub struct UniformCache {
    values: Vec<Page>,
    /// For each of `values`, one more than its place in the pool, or zero.
    loaded: Vec<u32>,
}

impl UniformCache {
    /// Must come before the uniforms of another pool.
    pub fn forget(&mut self) {
        self.loaded.fill(0);
    }

    pub fn reserve(&mut self, uniforms: Uniforms) -> Result<(), OutOfMemory> {
        let Uniforms::Paged { pages, .. } = uniforms else { return Ok(()) };
        grow(&mut self.values, pages.len())?;
        grow(&mut self.loaded, pages.len())
    }

    /// [`Self::reserve`] has succeeded for `uniforms`.
    pub fn load<'a>(&'a mut self, uniforms: Uniforms<'a>) -> &'a [u32] {
        let (pool, pages) = match uniforms {
            Uniforms::Flat(values) => return values,
            Uniforms::Paged { pool, pages } => (pool, pages),
        };
        for ((values, loaded), &place) in self.values.iter_mut().zip(&mut self.loaded).zip(pages) {
            if *loaded != place + 1 {
                *loaded = place + 1;
                *values = pool[place as usize];
            }
        }
        self.values[..pages.len()].as_flattened()
    }
}
