//! Finished primitives, and the tiles that each may touch.
//!
//! There is a list for each row of tiles, not for each tile, so a primitive that fills the target costs a few
//! entries. A tile finds its own by testing sixteen entries at a time.

use crate::simd::{I, Isa, LANES};
use crate::tile::TILE_SHIFT;
use crate::vertex::{Handle, VertexStore};
use crate::{OutOfMemory, Rect};

#[derive(Clone, Copy, Debug)]
pub enum Form {
    Triangle {
        corners: [Handle; 3],
        /// A bit for each edge, from the corner of that number, that is smoothed.
        soft_edges: u8,
    },
    Line {
        ends: [Handle; 2],
        /// The stipple counter at the first end.
        stipple: f32,
    },
    Point {
        /// The same vertex, or for a sprite its copies at (s, t) of (0, 0), (1, 0) and (0, 1).
        corners: [Handle; 3],
    },
    Pixels {
        vertex: Handle,
        draw: u32,
    },
}

#[derive(Clone, Copy, Debug)]
pub struct Primitive {
    pub form: Form,
    /// Gives the colours under flat shading.
    pub provoking: Handle,
    pub pass: u32,
    pub is_back: bool,
    /// Some q coordinate may not be 1.
    pub is_projective: bool,
}

/// The first and last column of tiles, then the first and last row, a byte each.
#[derive(Clone, Copy, Debug)]
pub struct TileSpan(pub u32);

impl TileSpan {
    /// `area` is inside the target and not empty.
    pub fn of(area: Rect) -> Self {
        let bounds = [area.left, area.right - 1, area.bottom, area.top - 1];
        Self(u32::from_le_bytes(bounds.map(|bound| (bound >> TILE_SHIFT) as u8)))
    }
}

/// The entries of one row of tiles. An entry's upper half numbers a primitive, and its lower half has the
/// first and last column.
#[derive(Default)]
struct Band(Vec<u32>);

/// Entries number primitives with 16 bits, so every so many primitives start a new set of bands.
const SHEET: usize = 1 << 16;
/// Its first column is after its last.
const PADDING: u32 = 0x0001;

#[derive(Default)]
pub struct Bins {
    pub vertices: VertexStore,
    primitives: Vec<Primitive>,
    /// `rows` for each sheet.
    bands: Vec<Band>,
    rows: usize,
    /// For each row, the first and last column that any entry has.
    reach: Vec<[u8; 2]>,
    /// A primitive was lost for want of memory.
    pub failure: Option<OutOfMemory>,
}

impl Bins {
    pub fn reset(&mut self, rows: usize) {
        self.vertices.clear();
        self.primitives.clear();
        self.bands.resize_with(rows, Band::default);
        self.bands.iter_mut().for_each(|band| band.0.clear());
        self.reach.clear();
        self.reach.resize(rows, [u8::MAX, 0]);
        (self.rows, self.failure) = (rows, None);
    }

    pub fn bytes(&self) -> usize {
        let entries: usize = self.bands.iter().map(|band| band.0.capacity()).sum();
        self.vertices.bytes() + self.primitives.capacity() * size_of::<Primitive>() + 4 * entries
    }

    #[inline(always)]
    pub fn push(&mut self, primitive: Primitive, span: TileSpan) {
        let (sheet, number) = (self.primitives.len() / SHEET, self.primitives.len() % SHEET);
        if self.bands.len() == sheet * self.rows {
            self.bands.resize_with((sheet + 1) * self.rows, Band::default);
        }
        if !push_within_memory(&mut self.primitives, primitive) {
            self.failure = Some(OutOfMemory);
            return;
        }
        let [_, _, first_row, last_row] = span.0.to_le_bytes().map(usize::from);
        for band in &mut self.bands[sheet * self.rows..][first_row..last_row + 1] {
            if !push_within_memory(&mut band.0, (number as u32) << 16 | span.0 & 0xffff) {
                self.failure = Some(OutOfMemory);
            }
        }
    }

    /// Pads each band to whole vectors.
    pub fn finish(&mut self, outcome: Result<(), OutOfMemory>) {
        self.failure = self.failure.or(outcome.err());
        for (index, Band(entries)) in self.bands.iter_mut().enumerate() {
            let columns = entries.iter().map(|entry| [*entry as u8, (entry >> 8) as u8]);
            let reach = &mut self.reach[index % self.rows];
            *reach = columns.fold(*reach, |[least, most], [first, last]| [least.min(first), most.max(last)]);
            while !entries.len().is_multiple_of(LANES) && push_within_memory(entries, PADDING) {}
        }
    }

    pub fn reaches(&self, [column, row]: [usize; 2]) -> bool {
        let [first, last] = self.reach[row].map(usize::from);
        first <= column && column <= last
    }

    /// A rough measure of the work in the tiles.
    pub fn tile_visits(&self, enough: usize) -> usize {
        let entries = self.bands.iter().flat_map(|band| &band.0).take(enough * LANES);
        entries
            .map(|entry| (usize::from((entry >> 8) as u8) + 1).saturating_sub(usize::from(*entry as u8)))
            .sum()
    }

    /// Visits the primitives that may touch a tile, in order.
    #[inline(always)]
    pub fn for_each_in<'a, S: Isa>(
        &'a self,
        s: S,
        [column, row]: [usize; 2],
        mut visit: impl FnMut(&'a Primitive),
    ) {
        for (band, primitives) in
            self.bands[row..].iter().step_by(self.rows).zip(self.primitives.chunks(SHEET))
        {
            for entries in band.0.as_chunks::<LANES>().0 {
                let spans = I::load(s, entries);
                let touching = (spans & 0xff).le(column as i32) & (spans & 0xff00).ge((column as i32) << 8);
                for lane in crate::simd::set_bits(touching.bits()) {
                    visit(&primitives[entries[lane % LANES] as usize >> 16]);
                }
            }
        }
    }
}

#[inline(always)]
fn push_within_memory<T>(list: &mut Vec<T>, item: T) -> bool {
    let has_room = list.len() < list.capacity() || list.try_reserve(LANES).is_ok();
    if has_room {
        list.push(item);
    }
    has_room
}
