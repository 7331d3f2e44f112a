//! Finds the vertices that a range of a draw's elements needs, each once where that is cheap.

use crate::geometry::vertex::Selection;
use crate::resource::{Elements, Scalar, Topology};
use crate::simd::{Isa, simd};
use crate::system::OutOfMemory;
use std::ops::Range;

/// A primitive belongs to the chunk that has its last element, and a quad has three before that.
const LOOK_BACK: u32 = 3;
/// A triangle of a strip with adjacency reaches this far back, and to one element after its last.
const ADJACENCY_LOOK_BACK: u32 = 7;

/// The chunk's own number for the vertex at each position of the draw that it looks at.
#[derive(Default)]
pub struct Window {
    first_position: u32,
    /// One for each position from the first, then perhaps one for the pivot.
    vertices: Vec<u32>,
    /// When the vertices are not a range of elements.
    listed: Vec<u32>,
    range: Option<(u32, usize)>,
}

impl Window {
    /// `pivot` is the first position of the fan, polygon or loop that `positions` starts in.
    pub fn open<S: Isa>(
        &mut self,
        s: S,
        topology: Topology,
        elements: Elements,
        positions: Range<u32>,
        pivot: Option<u32>,
    ) -> Result<(), OutOfMemory> {
        let (back, ahead) = if topology.has_adjacency() { (ADJACENCY_LOOK_BACK, 1) } else { (LOOK_BACK, 0) };
        self.first_position = positions.start.saturating_sub(back);
        let positions = self.first_position..positions.end.saturating_add(ahead).min(elements.count());
        self.vertices.clear();
        self.vertices.try_reserve(positions.len() + 1)?;
        read_elements(s, elements, positions, &mut self.vertices);
        if let Some(pivot) = pivot.filter(|pivot| *pivot < self.first_position) {
            read_elements(s, elements, pivot..pivot + 1, &mut self.vertices);
        }
        self.range = renumber_if_dense(s, &mut self.vertices);
        if self.range.is_none() {
            self.list_distinct()?;
        }
        Ok(())
    }

    /// Starts a window over vertices that already have their numbers.
    pub fn clear(&mut self) {
        self.first_position = 0;
        self.vertices.clear();
    }

    /// Says how many positions it then has.
    pub fn append(&mut self, vertices: &[u32]) -> Result<u32, OutOfMemory> {
        self.vertices.try_reserve(vertices.len())?;
        self.vertices.extend_from_slice(vertices);
        Ok(self.vertices.len() as u32)
    }

    /// A small cache finds most repeats, as a mesh uses each vertex several times in quick succession.
    fn list_distinct(&mut self) -> Result<(), OutOfMemory> {
        const BITS: u32 = 10;
        let mut recent = [u32::MAX; 1 << BITS];
        self.listed.clear();
        self.listed.try_reserve(self.vertices.len())?;
        for vertex in &mut self.vertices {
            let entry = &mut recent[(vertex.wrapping_mul(0x9e37_79b1) >> (32 - BITS)) as usize];
            if self.listed.get(*entry as usize) != Some(vertex) {
                *entry = self.listed.len() as u32;
                self.listed.push(*vertex);
            }
            *vertex = *entry;
        }
        Ok(())
    }

    pub fn selection(&self) -> Selection<'_> {
        self.range.map_or(Selection::List(&self.listed), |(first, count)| Selection::Range { first, count })
    }

    /// Any position before the window is the pivot.
    #[inline(always)]
    pub fn vertex(&self, position: u32) -> u32 {
        self.vertices[(position.wrapping_sub(self.first_position) as usize).min(self.vertices.len() - 1)]
    }

    pub fn vertices(&self, positions: Range<u32>) -> &[u32] {
        &self.vertices[(positions.start - self.first_position) as usize..][..positions.len()]
    }
}

#[simd]
pub fn read_elements<S: Isa>(_s: S, source: Elements, positions: Range<u32>, elements: &mut Vec<u32>) {
    let start = elements.len();
    elements.resize(start + positions.len(), 0);
    let elements = elements[start..].iter_mut();
    match source {
        Elements::Range { first, .. } => {
            elements.zip(positions).for_each(|(element, position)| *element = first + position)
        }
        Elements::Indexed { bytes, offset, scalar, base, .. } => {
            let bytes = &bytes.as_slice()[offset + positions.start as usize * scalar.bytes()..];
            match scalar {
                Scalar::U8 => widen(elements, bytes, base, |[byte]| byte.into()),
                Scalar::U16 => widen(elements, bytes, base, |bytes| u16::from_ne_bytes(bytes).into()),
                _ => widen(elements, bytes, base, u32::from_ne_bytes),
            }
        }
    }
}

#[inline(always)]
fn widen<const N: usize>(
    elements: std::slice::IterMut<u32>,
    bytes: &[u8],
    base: i32,
    read: impl Fn([u8; N]) -> u32,
) {
    for (element, bytes) in elements.zip(bytes.as_chunks().0) {
        *element = read(*bytes).wrapping_add_signed(base);
    }
}

/// If the elements span no more than there are of them, numbers them from the least and gives that span.
#[simd]
fn renumber_if_dense<S: Isa>(_s: S, elements: &mut [u32]) -> Option<(u32, usize)> {
    let (mut least, mut greatest) = (u32::MAX, 0);
    for element in elements.iter() {
        (least, greatest) = (least.min(*element), greatest.max(*element));
    }
    let span = greatest.checked_sub(least)? as usize + 1;
    if span > elements.len().max(crate::simd::LANES) {
        return None;
    }
    for element in elements {
        *element -= least;
    }
    Some((least, span))
}
