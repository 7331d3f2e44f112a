//! Keeps a write to a buffer from changing what queued draws read.
//!
//! The buffer stays where it is. If the write would reach bytes that a draw reads, the draws get a copy of what
//! they read. A write to other bytes, as when a program fills a ring, costs no copy. Nothing is worked out until a
//! write comes, so buffers that never change cost nothing.

use super::{Indices, InputStore, Inputs, Source, Stored};
use crate::resource::Buffer;
use crate::system::OutOfMemory;
use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

#[derive(Default)]
pub struct Hazards {
    /// Draws that are not yet in `reads`.
    recent: Vec<Inputs>,
    /// By the buffer's address.
    reads: BTreeMap<usize, Reads>,
    tracked: usize,
}

/// The sources that read one buffer.
#[derive(Default)]
struct Reads {
    /// With their draws. Finding what an indexed draw reads takes a pass over its indices.
    unmeasured: Vec<(usize, Inputs)>,
    /// With the first byte that each reads.
    measured: Vec<(usize, usize)>,
    /// All that the measured ones read: the end of each range, by its start. No two touch.
    extents: BTreeMap<usize, usize>,
}

impl Hazards {
    pub fn bytes(&self) -> usize {
        self.tracked * size_of::<(usize, Inputs)>()
    }

    pub fn clear(&mut self) {
        self.recent.clear();
        self.reads.clear();
        self.tracked = 0;
    }
}

impl Reads {
    fn include(&mut self, mut range: Range<usize>) {
        while let Some((&start, &end)) = self.extents.range(..=range.end).next_back()
            && end >= range.start
        {
            self.extents.remove(&start);
            range = range.start.min(start)..range.end.max(end);
        }
        self.extents.insert(range.start, range.end);
    }

    fn overlaps(&self, range: &Range<usize>) -> bool {
        let last_before = self.extents.range(..range.end).next_back();
        last_before.is_some_and(|(_, end)| *end > range.start)
    }
}

fn address(buffer: &Arc<Buffer>) -> usize {
    Arc::as_ptr(buffer).addr()
}

impl InputStore {
    /// For a draw that stays in the queue. It has at least one element and one instance.
    pub fn track(&mut self, inputs: &Inputs) -> Result<(), OutOfMemory> {
        if !self.buffers.is_empty() {
            self.hazards.recent.try_reserve(1)?;
            self.hazards.recent.push(inputs.clone());
            self.hazards.tracked += 1;
        }
        Ok(())
    }

    /// Makes it safe to write `range` of `buffer`, unless that would copy more than `room`.
    pub fn before_write(
        &mut self,
        buffer: &Arc<Buffer>,
        range: Range<usize>,
        room: usize,
    ) -> Result<(), OutOfMemory> {
        self.sort_recent_draws()?;
        let Some(mut reads) = self.hazards.reads.remove(&address(buffer)) else { return Ok(()) };
        let outcome = self.measure(&mut reads);
        if outcome.is_ok() && reads.overlaps(&range) {
            return self.copy_reads(buffer, &reads, room);
        }
        self.hazards.reads.insert(address(buffer), reads);
        outcome
    }

    fn sort_recent_draws(&mut self) -> Result<(), OutOfMemory> {
        for inputs in self.hazards.recent.drain(..) {
            let attributes =
                inputs.first_source..inputs.first_source + inputs.attributes.count_ones() as usize;
            let indices =
                if let Indices::Stored { source, .. } = inputs.indices { Some(source) } else { None };
            for source in attributes.chain(indices) {
                let Source::Array(Stored::Buffer(index), _) = self.sources[source] else { continue };
                let reads = self.hazards.reads.entry(address(&self.buffers[index])).or_default();
                reads.unmeasured.try_reserve(1)?;
                reads.unmeasured.push((source, inputs.clone()));
            }
        }
        Ok(())
    }

    fn measure(&self, reads: &mut Reads) -> Result<(), OutOfMemory> {
        reads.measured.try_reserve(reads.unmeasured.len())?;
        for (source, inputs) in std::mem::take(&mut reads.unmeasured) {
            let Source::Array(stored, layout) = &self.sources[source] else { continue };
            let elements = match inputs.indices {
                Indices::Stored { source: indices, .. } if indices == source => [0, inputs.count - 1],
                _ if layout.divisor > 0 => [0, (inputs.instances - 1) / layout.divisor],
                _ => self.elements(&inputs).bounds(),
            };
            let extent = layout.extent(elements, self.bytes(stored).len());
            reads.measured.push((source, extent.start));
            reads.include(extent);
        }
        Ok(())
    }

    fn copy_reads(&mut self, buffer: &Buffer, reads: &Reads, room: usize) -> Result<(), OutOfMemory> {
        if reads.extents.iter().map(|(start, end)| end - start).sum::<usize>() > room {
            return Err(OutOfMemory);
        }
        let mut copies = BTreeMap::new();
        for (&start, &end) in &reads.extents {
            copies.insert(start, self.copy(&buffer.bytes()[start..end])?);
        }
        for &(source, first_byte) in &reads.measured {
            let (start, copy) = copies.range(..=first_byte).next_back().expect("an extent holds each read");
            if let Source::Array(stored, layout) = &mut self.sources[source] {
                *stored = Stored::Copied(copy.clone());
                layout.offset -= *start as i64;
            }
        }
        Ok(())
    }
}
