//! A chunk's processed vertices.

use crate::raster::pass::{Layout, Slot, X, Y};
use crate::simd::color::{Color, Fixed};
use crate::simd::{I, Isa, LANES, Lanes, V4, gather_unchecked, simd};
use crate::system::OutOfMemory;

/// The chunk's number for a vertex.
pub type Handle = u32;

/// Groups of sixteen vertices, each with a vector for every slot.
#[derive(Default)]
pub struct VertexStore {
    /// Only grows, so that reuse costs no clearing.
    vectors: Vec<Lanes>,
    slots: usize,
    count: usize,
}

impl VertexStore {
    /// Starts again with whole groups of vertices that hold anything.
    pub fn reset(&mut self, groups: usize, slots: usize) -> Result<(), OutOfMemory> {
        self.slots = slots;
        self.resize(groups * LANES)
    }

    pub fn add(&mut self) -> Result<Handle, OutOfMemory> {
        self.resize(self.count + 1).map(|()| self.count as Handle - 1)
    }

    /// Adds sixteen vertices that hold anything to whole groups, and gives their slots.
    pub fn add_group(&mut self) -> Result<&mut [Lanes], OutOfMemory> {
        let first = self.count / LANES * self.slots;
        self.resize(self.count + LANES)?;
        Ok(&mut self.vectors[first..][..self.slots])
    }

    fn resize(&mut self, count: usize) -> Result<(), OutOfMemory> {
        let length = count.div_ceil(LANES) * self.slots;
        if length > self.vectors.len() {
            i32::try_from(length * LANES).map_err(|_| OutOfMemory)?;
            self.vectors.try_reserve(length - self.vectors.len())?;
            self.vectors.resize(length, Lanes::ZERO);
        }
        self.count = count;
        Ok(())
    }

    pub fn groups_mut(&mut self) -> std::slice::ChunksExactMut<'_, Lanes> {
        self.vectors[..self.count.div_ceil(LANES) * self.slots].chunks_exact_mut(self.slots)
    }

    #[inline(always)]
    pub fn word(&self, vertex: Handle, slot: Slot) -> u32 {
        self.vectors[vertex as usize / LANES * self.slots + slot].0[vertex as usize % LANES]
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
        self.vectors[vertex as usize / LANES * self.slots + slot].0[vertex as usize % LANES] = word;
    }

    pub fn set_floats(&mut self, vertex: Handle, first: Slot, values: &[f32]) {
        for (slot, value) in (first..).zip(values) {
            self.set_word(vertex, slot, value.to_bits());
        }
    }

    /// A vertex for each lane, with its slots moved down by `slot_offsets`.
    #[inline(always)]
    pub fn pick<S: Isa>(&self, vertices: I<S>, slot_offsets: I<S>) -> Picked<'_> {
        let (first, last) = (!(!vertices).greatest() as usize / LANES, vertices.greatest() as usize / LANES);
        if S::LOOKS_UP_QUICKLY && last - first <= 1 && slot_offsets.eq(0).bits() == u16::MAX {
            let groups = [first, last].map(|group| &self.vectors[group * self.slots..]);
            return Picked::Near { groups, lanes: (vertices - (first * LANES) as i32).lanes() };
        }
        let starts = ((((vertices >> 4) * self.slots as i32 + slot_offsets) << 4) + (vertices & 15)).max(0);
        Picked::Scattered {
            words: bytemuck::cast_slice(&self.vectors),
            starts: starts.lanes(),
            greatest: starts.greatest() as usize,
        }
    }

    /// Converts the colours to [`Fixed`], but for groups that are not `used`.
    pub fn pack_colors<S: Isa>(&mut self, s: S, layout: &Layout, used: &[bool]) {
        pack_colors(s, self, layout, used);
    }
}

pub enum Picked<'a> {
    /// All within two groups, as in a strip or a small draw.
    Near {
        groups: [&'a [Lanes]; 2],
        lanes: Lanes,
    },
    Scattered {
        words: &'a [u32],
        starts: Lanes,
        greatest: usize,
    },
}

impl Picked<'_> {
    #[inline(always)]
    pub fn read<S: Isa>(&self, s: S, slot: Slot) -> I<S> {
        match self {
            Self::Near { groups: [low, high], lanes } => {
                lanes.int(s).look_up([low[slot].int(s), high[slot].int(s)])
            }
            Self::Scattered { words, starts, greatest } => {
                let words = &words[slot * LANES..][..=*greatest];
                // SAFETY: no start is above the greatest, which is inside `words`.
                unsafe { gather_unchecked(s, |lane| words.as_ptr().add(starts.load(lane) as usize).cast()) }
            }
        }
    }
}

#[simd]
fn pack_colors<S: Isa>(s: S, store: &mut VertexStore, layout: &Layout, used: &[bool]) {
    for (index, group) in store.groups_mut().enumerate() {
        if used.get(index) == Some(&false) {
            continue;
        }
        for slot in layout.colors() {
            let Fixed([even, odd]) = Fixed::from_floats(V4::load(s, &group[slot..]));
            (group[slot], group[slot + 1]) = (even.words().lanes(), odd.words().lanes());
        }
    }
}
