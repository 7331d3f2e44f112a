//! Processed vertices, kept from vertex processing until their tiles are drawn.

use crate::OutOfMemory;
use crate::color::{Color, Fixed};
use crate::simd::{Isa, LANES, Lanes, V4, simd};
use crate::varyings::{Layout, Slot, X, Y};

/// A vertex in a store: the index of its first word.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Handle(u32);

impl Handle {
    /// The same vertex, with its slots renumbered to start at `slot`.
    #[inline(always)]
    pub fn offset(self, slot: Slot) -> Self {
        Self(self.0 + (slot * LANES) as u32)
    }
}

/// Consecutive groups of sixteen vertices with one layout.
#[derive(Clone, Copy, Debug, Default)]
pub struct Block {
    first: usize,
    slots: usize,
}

impl Block {
    #[inline(always)]
    pub fn handle(self, vertex: u32) -> Handle {
        const GROUP: u32 = LANES as u32;
        Handle((self.first as u32 + vertex / GROUP * self.slots as u32) * GROUP + vertex % GROUP)
    }
}

#[derive(Default)]
pub struct VertexStore {
    /// Only grows, so that reuse costs no clearing.
    vectors: Vec<Lanes>,
    used: usize,
}

impl VertexStore {
    pub fn clear(&mut self) {
        self.used = 0;
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.vectors[..])
    }

    /// The new vertices hold anything.
    pub fn add_groups(&mut self, groups: usize, slots: usize) -> Result<Block, OutOfMemory> {
        let (first, end) = (self.used, self.used + groups * slots);
        if end > self.vectors.len() {
            u32::try_from(end * LANES).map_err(|_| OutOfMemory)?;
            self.vectors.try_reserve(end - self.vectors.len())?;
            self.vectors.resize(end, Lanes::ZERO);
        }
        self.used = end;
        Ok(Block { first, slots })
    }

    /// The groups from the start of `block` to the end of the store.
    pub fn groups_mut(&mut self, block: Block) -> std::slice::ChunksExactMut<'_, Lanes> {
        self.vectors[block.first..self.used].chunks_exact_mut(block.slots)
    }

    #[inline(always)]
    pub fn word(&self, vertex: Handle, slot: Slot) -> u32 {
        bytemuck::cast_slice::<_, u32>(&self.vectors)[vertex.0 as usize + slot * LANES]
    }

    #[inline(always)]
    pub fn float(&self, vertex: Handle, slot: Slot) -> f32 {
        f32::from_bits(self.word(vertex, slot))
    }

    pub fn floats<const N: usize>(&self, vertex: Handle, first: Slot) -> [f32; N] {
        std::array::from_fn(|index| self.float(vertex, first + index))
    }

    /// In subpixels.
    #[inline(always)]
    pub fn position(&self, vertex: Handle) -> [i32; 2] {
        [self.word(vertex, X).cast_signed(), self.word(vertex, Y).cast_signed()]
    }

    pub fn set_word(&mut self, vertex: Handle, slot: Slot, word: u32) {
        bytemuck::cast_slice_mut::<_, u32>(&mut self.vectors)[vertex.0 as usize + slot * LANES] = word;
    }

    pub fn set_floats(&mut self, vertex: Handle, first: Slot, values: &[f32]) {
        for (slot, value) in (first..).zip(values) {
            self.set_word(vertex, slot, value.to_bits());
        }
    }

    /// Converts the colours of `block` and of later groups to [`Fixed`], but for groups that are not `used`.
    pub fn pack_colors<S: Isa>(&mut self, s: S, block: Block, layout: &Layout, used: &[bool]) {
        pack_colors(s, self, block, layout, used);
    }
}

#[simd]
fn pack_colors<S: Isa>(s: S, store: &mut VertexStore, block: Block, layout: &Layout, used: &[bool]) {
    for (index, group) in store.groups_mut(block).enumerate() {
        for slot in layout.colors().filter(|_| used.get(index) != Some(&false)) {
            let Fixed([even, odd]) = Fixed::from_floats(V4::load(s, &group[slot..]));
            (group[slot], group[slot + 1]) = (even.words().lanes(), odd.words().lanes());
        }
    }
}
