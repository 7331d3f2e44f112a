//! Tessellation (section 11.2 of OpenGL 4.5).
//!
//! The `control` stage runs when a draw is recorded, because its levels say how large the draw is. What is queued has
//! an element for each vertex of each primitive that the levels give. So it is cut into chunks and waves as any draw
//! is, however much a patch grows. A chunk asks `pattern` for its primitives, and the evaluation shader places them.

pub mod control;
mod pattern;

use super::Window;
use crate::geometry::vertex::DomainPoint;
use crate::resource::{Patches, Tessellation};
use crate::system::OutOfMemory;
use pattern::Pattern;
use std::ops::Range;

#[derive(Default)]
pub struct Scratch {
    pattern: Pattern,
    pub points: Vec<DomainPoint>,
    corners: Vec<u32>,
    pub run_ends: [u32; 1],
}

impl Scratch {
    /// Finds the primitives that end at `positions`, and leaves the numbers of their points in `window`.
    pub fn tessellate(
        &mut self,
        patches: &Patches,
        mode: Tessellation,
        positions: Range<u32>,
        window: &mut Window,
    ) -> Result<(), OutOfMemory> {
        let corners = mode.topology().corners() as u32;
        let [mut start, end] = [positions.start, positions.end].map(|position| position - position % corners);
        self.points.clear();
        self.run_ends = [end - start];
        window.clear();
        while start < end {
            let patch = patches.ends.partition_point(|patch_end| *patch_end <= start);
            let first = patch.checked_sub(1).map_or(0, |previous| patches.ends[previous]);
            let stop = end.min(patches.ends[patch]);
            self.pattern.generate(mode, Patches::levels(&patches.words[patch * patches.stride..]));
            self.add_part(patch as u32, (start - first) as usize..(stop - first) as usize)?;
            window.append(&self.corners)?;
            start = stop;
        }
        Ok(())
    }

    /// Adds the points that some of the pattern's `elements` name.
    fn add_part(&mut self, patch: u32, elements: Range<usize>) -> Result<(), OutOfMemory> {
        let elements = &self.pattern.elements[elements];
        let least = elements.iter().copied().min().unwrap_or(0);
        let most = elements.iter().copied().max().unwrap_or(0);
        let points = &self.pattern.points[least as usize..=most as usize];

        let first = self.points.len() as u32;
        self.corners.clear();
        self.corners.try_reserve(elements.len())?;
        self.corners.extend(elements.iter().map(|element| first + element - least));
        self.points.try_reserve(points.len())?;
        self.points.extend(points.iter().map(|&coordinates| DomainPoint { coordinates, patch }));
        Ok(())
    }
}
