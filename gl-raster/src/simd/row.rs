//! A value for each fragment of a batch. Stages pass their results on in rows.

use crate::simd::{I, Isa, LANES, Lanes};

/// The vectors in a full batch: enough to pay for choosing a stage, few enough to stay in the first cache.
pub const BATCH: usize = 16;

/// The spare vector lets a whole one be stored at any fragment.
#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(transparent)]
pub struct Row(pub [Lanes; BATCH + 1]);

/// How many fragments a batch has.
#[derive(Clone, Copy, Debug)]
pub struct Count(pub usize);

impl Count {
    #[inline(always)]
    pub fn vectors(self) -> std::ops::Range<usize> {
        0..self.0.div_ceil(LANES).min(BATCH)
    }

    /// A bit for each of [`Self::vectors`].
    #[inline(always)]
    pub fn vector_bits(self) -> u16 {
        ((1u32 << self.vectors().end) - 1) as u16
    }

    /// The lanes of `vector` that hold a fragment.
    #[inline(always)]
    pub fn live(self, vector: usize) -> u16 {
        ((1u32 << (self.0 - vector * LANES).min(LANES)) - 1) as u16
    }
}

/// Where the fragments of one block lie in a row.
#[derive(Clone, Copy, Debug, Default)]
pub struct Span {
    pub start: u8,
    /// The pixels of the block that have a fragment.
    pub lanes: u16,
}

impl Row {
    #[inline(always)]
    pub fn store_span<S: Isa>(&mut self, span: Span, values: I<S>) {
        let words: &mut [u32] = bytemuck::cast_slice_mut(&mut self.0);
        let words = words[span.start as usize..].first_chunk_mut().expect("a row has a spare vector");
        values.store_compressed(span.lanes, words);
    }

    #[inline(always)]
    pub fn load_span<S: Isa>(&self, s: S, span: Span) -> I<S> {
        let words: &[u32] = bytemuck::cast_slice(&self.0);
        let words = words[span.start as usize..].first_chunk().expect("a row has a spare vector");
        I::load_expanded(s, span.lanes, words)
    }
}

impl std::ops::Index<usize> for Row {
    type Output = Lanes;

    #[inline(always)]
    fn index(&self, vector: usize) -> &Lanes {
        &self.0[vector]
    }
}

impl std::ops::IndexMut<usize> for Row {
    #[inline(always)]
    fn index_mut(&mut self, vector: usize) -> &mut Lanes {
        &mut self.0[vector]
    }
}
