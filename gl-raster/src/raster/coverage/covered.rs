//! The blocks that wait for shading.

use crate::raster::tile::{BLOCKS, Coverage};
use crate::simd::Span;

/// A block with fragments to shade.
#[derive(Clone, Copy, Default)]
#[repr(align(16))]
pub struct Covered {
    pub coverage: Coverage,
    /// Its start is set when the block joins a batch.
    pub span: Span,
    pub block: u8,
    pub primitive: u8,
}

impl Covered {
    pub fn only_sample(self, sample: usize) -> Self {
        let lanes = self.coverage.0[sample];
        let mut coverage = Coverage::default();
        coverage.0[sample] = lanes;
        Self { coverage, span: Span { start: 0, lanes }, ..self }
    }
}

/// Blocks in the order of their primitives.
pub struct CoveredList {
    entries: [Covered; 2 * BLOCKS],
    length: usize,
}

impl Default for CoveredList {
    fn default() -> Self {
        Self { entries: [Covered::default(); 2 * BLOCKS], length: 0 }
    }
}

impl CoveredList {
    pub fn len(&self) -> usize {
        self.length
    }

    /// There is room for a tile's worth of blocks while the list has less than that.
    #[inline(always)]
    pub fn appender(&mut self) -> Appender<'_> {
        Appender { length: self.length, list: self }
    }

    /// Empties the list.
    pub fn take(&mut self) -> &mut [Covered] {
        &mut self.entries[..std::mem::take(&mut self.length)]
    }
}

/// Adds blocks to a list, with its length in a register.
pub struct Appender<'a> {
    list: &'a mut CoveredList,
    length: usize,
}

impl Appender<'_> {
    #[inline(always)]
    pub fn push(&mut self, block: u8, primitive: u8, lanes: u16) {
        self.write(block, primitive, bytemuck::must_cast(u64::from(lanes).to_le()), lanes);
    }

    #[inline(always)]
    pub fn push_samples(&mut self, block: u8, primitive: u8, coverage: Coverage) {
        self.write(block, primitive, coverage, coverage.pixels());
    }

    /// An empty block is written too, since a branch here could not be predicted, but is not counted.
    #[inline(always)]
    fn write(&mut self, block: u8, primitive: u8, coverage: Coverage, lanes: u16) {
        let entry = &mut self.list.entries[self.length % (2 * BLOCKS)];
        (entry.coverage, entry.span.lanes, entry.block, entry.primitive) =
            (coverage, lanes, block, primitive);
        self.length += usize::from(lanes != 0);
    }
}

impl Drop for Appender<'_> {
    #[inline(always)]
    fn drop(&mut self) {
        self.list.length = self.length;
    }
}
