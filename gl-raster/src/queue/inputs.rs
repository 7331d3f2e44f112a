//! The vertices and indices of queued draws: copies of the caller's arrays, and references to shared ones.

use crate::simd::set_bits;
use crate::{ArrayLayout, Attribute, Bytes, Elements, Geometry, OutOfMemory, Scalar};
use std::ops::Range;
use std::sync::Arc;

/// Bytes that the store has copied or holds.
#[derive(Clone, Debug)]
pub enum Stored {
    Copied(Range<usize>),
    Shared(usize),
}

#[derive(Clone, Debug)]
pub enum Source {
    Constant([f32; 4]),
    Array(Stored, ArrayLayout),
}

#[derive(Clone, Debug)]
pub enum Indices {
    From(u32),
    Stored { bytes: Stored, offset: usize, scalar: Scalar },
}

/// One draw's part of the store.
#[derive(Clone, Debug)]
pub struct Inputs {
    /// A bit for each attribute that has a source. The sources follow `first_source` in that order.
    attributes: u64,
    first_source: usize,
    pub indices: Indices,
    pub count: u32,
    run_ends: Range<usize>,
}

#[derive(Default)]
pub struct InputStore {
    sources: Vec<Source>,
    run_ends: Vec<u32>,
    copied: Vec<u8>,
    shared: Vec<Arc<Vec<u8>>>,
    held: usize,
}

/// How full a store was.
pub struct Mark([usize; 5]);

impl InputStore {
    /// Stores the elements of `geometry`, and the attributes that have their bit in `attributes`.
    pub fn add(&mut self, geometry: &Geometry, attributes: u64) -> Result<Inputs, OutOfMemory> {
        let first_source = self.sources.len();
        self.sources.try_reserve(Attribute::COUNT)?;
        self.sources.extend(set_bits(attributes).map(|index| Source::Constant(geometry.current[index])));
        self.add_arrays(geometry, attributes, first_source)?;

        let (indices, count) = match geometry.elements {
            Elements::Range { first, count } => (Indices::From(first), count.min(u32::MAX - first)),
            Elements::Indexed { bytes, offset, count, scalar } => {
                let present = bytes.as_slice().get(offset..).unwrap_or_default();
                let count = (count as usize).min(present.len() / scalar.bytes());
                let (bytes, offset) = match bytes {
                    Bytes::Borrowed(_) => (Stored::Copied(self.copy(&present[..count * scalar.bytes()])?), 0),
                    Bytes::Shared(buffer) => (self.hold(buffer)?, offset),
                };
                (Indices::Stored { bytes, offset, scalar }, count as u32)
            }
        };

        let first_run = self.run_ends.len();
        self.run_ends.try_reserve(geometry.runs.len() + 1)?;
        let mut end = 0u32;
        for length in geometry.runs {
            end = end.saturating_add(*length).min(count);
            self.run_ends.push(end);
        }
        if geometry.runs.is_empty() {
            end = count;
            self.run_ends.push(end);
        }
        Ok(Inputs { attributes, first_source, indices, count: end, run_ends: first_run..self.run_ends.len() })
    }

    fn add_arrays(
        &mut self,
        geometry: &Geometry,
        attributes: u64,
        first_source: usize,
    ) -> Result<(), OutOfMemory> {
        let mut order = [(0, 0); Attribute::COUNT];
        let wanted = geometry
            .arrays
            .iter()
            .enumerate()
            .filter(|(_, array)| attributes >> array.attribute.index() & 1 != 0);
        let mut count = 0;
        for (slot, (index, array)) in order.iter_mut().zip(wanted) {
            (*slot, count) = ((array.bytes.as_slice().as_ptr().addr(), index), count + 1);
        }
        order[..count].sort_unstable();
        // In address order, each slice that overlaps the copy so far only extends it.
        let mut copied_up_to = 0;
        for (address, index) in &order[..count] {
            let array = &geometry.arrays[*index];
            let stored = match array.bytes {
                Bytes::Shared(buffer) => self.hold(buffer)?,
                Bytes::Borrowed(bytes) => {
                    let overlap = usize::saturating_sub(copied_up_to, *address);
                    let start = self.copied.len() - overlap;
                    self.copy(bytes.get(overlap..).unwrap_or_default())?;
                    copied_up_to = copied_up_to.max(address + bytes.len());
                    Stored::Copied(start..start + bytes.len())
                }
            };
            self.sources[first_source + rank(attributes, array.attribute)] =
                Source::Array(stored, array.layout);
        }
        Ok(())
    }

    fn copy(&mut self, bytes: &[u8]) -> Result<Range<usize>, OutOfMemory> {
        self.copied.try_reserve(bytes.len())?;
        self.copied.extend_from_slice(bytes);
        Ok(self.copied.len() - bytes.len()..self.copied.len())
    }

    fn hold(&mut self, buffer: &Arc<Vec<u8>>) -> Result<Stored, OutOfMemory> {
        const RECENT: usize = 16;
        let mut recent = self.shared.iter().enumerate().rev().take(RECENT);
        if let Some((index, _)) = recent.find(|(_, held)| Arc::ptr_eq(held, buffer)) {
            return Ok(Stored::Shared(index));
        }
        self.shared.try_reserve(1)?;
        // One huge buffer, drawn from many times, must not force a flush for each draw.
        self.held += buffer.len().min(super::HELD_LIMIT / 4);
        self.shared.push(buffer.clone());
        Ok(Stored::Shared(self.shared.len() - 1))
    }

    pub fn source(&self, inputs: &Inputs, attribute: Attribute) -> Option<&Source> {
        let is_present = inputs.attributes >> attribute.index() & 1 != 0;
        is_present.then(|| &self.sources[inputs.first_source + rank(inputs.attributes, attribute)])
    }

    pub fn bytes(&self, stored: &Stored) -> &[u8] {
        match stored {
            Stored::Copied(range) => &self.copied[range.clone()],
            Stored::Shared(index) => &self.shared[*index],
        }
    }

    /// Where each of the draw's strips, fans, loops or polygons ends.
    pub fn run_ends(&self, inputs: &Inputs) -> &[u32] {
        &self.run_ends[inputs.run_ends.clone()]
    }

    pub fn own_bytes(&self) -> usize {
        size_of_val(&self.sources[..]) + size_of_val(&self.run_ends[..]) + self.copied.len()
    }

    pub fn held_bytes(&self) -> usize {
        self.held
    }

    pub fn mark(&self) -> Mark {
        Mark([self.sources.len(), self.run_ends.len(), self.copied.len(), self.shared.len(), self.held])
    }

    /// Forgets what was added since `mark`.
    pub fn truncate(&mut self, Mark([sources, run_ends, copied, shared, held]): Mark) {
        self.sources.truncate(sources);
        self.run_ends.truncate(run_ends);
        self.copied.truncate(copied);
        self.shared.truncate(shared);
        self.held = held;
    }

    pub fn clear(&mut self) {
        self.truncate(Mark([0; 5]));
        self.copied.shrink_to(2 * super::OWN_LIMIT);
    }
}

fn rank(attributes: u64, attribute: Attribute) -> usize {
    (attributes & ((1 << attribute.index()) - 1)).count_ones() as usize
}
