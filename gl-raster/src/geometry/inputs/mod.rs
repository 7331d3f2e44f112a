//! The vertices and indices of queued draws: copies of the caller's arrays, and references to buffers.

mod hazards;

use crate::resource::{ArrayLayout, Attribute, Buffer, Bytes, Elements, Geometry};
use crate::simd::set_bits;
use crate::system::OutOfMemory;
use hazards::Hazards;
use std::ops::Range;
use std::sync::Arc;

/// One huge buffer, drawn from many times, must not force a flush for each draw. So it counts as this large.
const LARGEST_COUNTED_BUFFER: usize = 32 << 20;
/// Room for copies beyond this is freed when the store is cleared.
const KEPT_BYTES: usize = 64 << 20;

/// Bytes that the store has copied or holds.
#[derive(Clone, Debug)]
pub enum Stored {
    Copied(Range<usize>),
    Buffer(usize),
}

#[derive(Clone, Debug)]
pub enum Source {
    Constant([f32; 4]),
    Array(Stored, ArrayLayout),
}

#[derive(Clone, Copy, Debug)]
enum Indices {
    From(u32),
    Stored { source: usize, base: i32 },
}

/// One draw's part of the store.
#[derive(Clone, Debug)]
pub struct Inputs {
    /// A bit for each attribute that has a source. The sources follow `first_source` in that order.
    attributes: u64,
    first_source: usize,
    indices: Indices,
    pub count: u32,
    pub instances: u32,
    run_ends: Range<usize>,
}

#[derive(Default)]
pub struct InputStore {
    sources: Vec<Source>,
    run_ends: Vec<u32>,
    copied: Vec<u8>,
    buffers: Vec<Arc<Buffer>>,
    held_bytes: usize,
    hazards: Hazards,
}

/// How full a store was.
#[derive(Default)]
pub struct Mark {
    sources: usize,
    run_ends: usize,
    copied: usize,
    buffers: usize,
    held_bytes: usize,
}

impl InputStore {
    /// Stores the elements of `geometry`, and the attributes that have their bit in `attributes`.
    pub fn add(&mut self, geometry: &Geometry, attributes: u64) -> Result<Inputs, OutOfMemory> {
        let first_source = self.sources.len();
        self.sources.try_reserve(Attribute::COUNT + 1)?;
        self.sources.extend(set_bits(attributes).map(|index| Source::Constant(geometry.current[index])));
        self.add_arrays(geometry, attributes, first_source)?;
        let (indices, count) = self.add_indices(geometry.elements)?;
        let first_run = self.run_ends.len();
        let count = self.add_runs(geometry.runs, count)?;
        let run_ends = first_run..self.run_ends.len();
        Ok(Inputs { attributes, first_source, indices, count, instances: geometry.instances, run_ends })
    }

    fn add_arrays(
        &mut self,
        geometry: &Geometry,
        attributes: u64,
        first_source: usize,
    ) -> Result<(), OutOfMemory> {
        let mut by_address = [(0, 0); Attribute::COUNT];
        let mut count = 0;
        for (index, array) in geometry.arrays.iter().enumerate().take(Attribute::COUNT) {
            if attributes >> array.attribute.index() & 1 != 0 {
                by_address[count] = (array.bytes.as_slice().as_ptr().addr(), index);
                count += 1;
            }
        }
        by_address[..count].sort_unstable();

        // In address order, each slice that overlaps the copy so far only extends it.
        let mut copied_up_to: usize = 0;
        for &(address, index) in &by_address[..count] {
            let array = &geometry.arrays[index];
            let stored = match array.bytes {
                Bytes::Buffer(buffer) => self.hold(buffer)?,
                Bytes::Borrowed(bytes) => {
                    let overlap = copied_up_to.saturating_sub(address);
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

    /// Also says how many of the elements exist.
    fn add_indices(&mut self, elements: Elements) -> Result<(Indices, u32), OutOfMemory> {
        let (bytes, offset, count, scalar, base) = match elements {
            Elements::Range { first, count } => {
                return Ok((Indices::From(first), count.min(u32::MAX - first)));
            }
            Elements::Indexed { bytes, offset, count, scalar, base } => (bytes, offset, count, scalar, base),
        };
        let present = bytes.as_slice().get(offset..).unwrap_or_default();
        let count = (count as usize).min(present.len() / scalar.bytes());
        let (stored, offset) = match bytes {
            Bytes::Borrowed(_) => (Stored::Copied(self.copy(&present[..count * scalar.bytes()])?), 0),
            Bytes::Buffer(buffer) => (self.hold(buffer)?, offset as i64),
        };
        self.sources.push(Source::Array(stored, ArrayLayout { offset, ..ArrayLayout::tight(scalar, 1) }));
        Ok((Indices::Stored { source: self.sources.len() - 1, base }, count as u32))
    }

    /// Says where the last ends.
    fn add_runs(&mut self, lengths: &[u32], count: u32) -> Result<u32, OutOfMemory> {
        let whole = [count];
        let lengths = if lengths.is_empty() { &whole } else { lengths };
        self.run_ends.try_reserve(lengths.len())?;
        let mut end = 0u32;
        for length in lengths {
            end = end.saturating_add(*length).min(count);
            self.run_ends.push(end);
        }
        Ok(end)
    }

    fn copy(&mut self, bytes: &[u8]) -> Result<Range<usize>, OutOfMemory> {
        self.copied.try_reserve(bytes.len())?;
        self.copied.extend_from_slice(bytes);
        Ok(self.copied.len() - bytes.len()..self.copied.len())
    }

    fn hold(&mut self, buffer: &Arc<Buffer>) -> Result<Stored, OutOfMemory> {
        const RECENT: usize = 16;
        let mut recent = self.buffers.iter().enumerate().rev().take(RECENT);
        if let Some((index, _)) = recent.find(|(_, held)| Arc::ptr_eq(held, buffer)) {
            return Ok(Stored::Buffer(index));
        }
        self.buffers.try_reserve(1)?;
        self.held_bytes += buffer.bytes().len().min(LARGEST_COUNTED_BUFFER);
        self.buffers.push(buffer.clone());
        Ok(Stored::Buffer(self.buffers.len() - 1))
    }

    pub fn source(&self, inputs: &Inputs, attribute: Attribute) -> Option<&Source> {
        let is_present = inputs.attributes >> attribute.index() & 1 != 0;
        is_present.then(|| &self.sources[inputs.first_source + rank(inputs.attributes, attribute)])
    }

    pub fn bytes(&self, stored: &Stored) -> &[u8] {
        match stored {
            Stored::Copied(range) => &self.copied[range.clone()],
            Stored::Buffer(index) => self.buffers[*index].bytes(),
        }
    }

    /// Every index is inside the bytes.
    pub fn elements(&self, inputs: &Inputs) -> Elements<'_> {
        let count = inputs.count;
        match inputs.indices {
            Indices::From(first) => Elements::Range { first, count },
            Indices::Stored { source, base } => {
                let Source::Array(stored, layout) = &self.sources[source] else {
                    unreachable!("indices are an array")
                };
                let bytes = Bytes::Borrowed(self.bytes(stored));
                Elements::Indexed {
                    bytes,
                    offset: layout.offset as usize,
                    count,
                    scalar: layout.scalar,
                    base,
                }
            }
        }
    }

    /// Where each of the draw's strips, fans, loops or polygons ends.
    pub fn run_ends(&self, inputs: &Inputs) -> &[u32] {
        &self.run_ends[inputs.run_ends.clone()]
    }

    pub fn own_bytes(&self) -> usize {
        size_of_val(&self.sources[..])
            + size_of_val(&self.run_ends[..])
            + self.copied.len()
            + self.hazards.bytes()
    }

    pub fn held_bytes(&self) -> usize {
        self.held_bytes
    }

    pub fn mark(&self) -> Mark {
        Mark {
            sources: self.sources.len(),
            run_ends: self.run_ends.len(),
            copied: self.copied.len(),
            buffers: self.buffers.len(),
            held_bytes: self.held_bytes,
        }
    }

    /// Forgets what was added since `mark`, none of which is tracked.
    pub fn truncate(&mut self, mark: Mark) {
        self.sources.truncate(mark.sources);
        self.run_ends.truncate(mark.run_ends);
        self.copied.truncate(mark.copied);
        self.buffers.truncate(mark.buffers);
        self.held_bytes = mark.held_bytes;
    }

    pub fn clear(&mut self) {
        self.truncate(Mark::default());
        self.hazards.clear();
        self.copied.shrink_to(KEPT_BYTES);
    }
}

fn rank(attributes: u64, attribute: Attribute) -> usize {
    (attributes & ((1 << attribute.index()) - 1)).count_ones() as usize
}
