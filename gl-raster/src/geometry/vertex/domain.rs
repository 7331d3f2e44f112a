//! The inputs of a tessellation evaluation shader.

use crate::resource::{Patches, patch_header};
use crate::shader::{Code, Input, Machine};
use crate::simd::Count;
use std::sync::atomic::Ordering;

#[derive(Clone, Copy)]
pub struct DomainPoint {
    pub coordinates: [f32; 3],
    /// Among the draw's.
    pub patch: u32,
}

/// The vertices of a chunk that the tessellator has made.
#[derive(Clone, Copy)]
pub struct DomainPoints<'a> {
    pub patches: &'a Patches,
    pub points: &'a [DomainPoint],
}

impl DomainPoints<'_> {
    /// Of the patch that a vertex belongs to, in its instance. Past the last vertex, that one's.
    pub fn patch_number(self, vertex: usize) -> u32 {
        let patch = self.points[vertex.min(self.points.len() - 1)].patch as usize;
        self.patches.words[patch * self.patches.stride + patch_header::NUMBER].load(Ordering::Relaxed)
    }

    #[inline(never)]
    pub fn load_inputs(self, code: &Code, first: usize, count: Count, machine: &mut Machine) {
        let points = &self.points[first..][..count.0];
        for &(input, register) in &code.inputs {
            match input {
                Input::TessCoord(axis) => machine
                    .fill(register, count, |lane| points[lane].coordinates[usize::from(axis) % 3].to_bits()),
                Input::InputsStart => {
                    machine.fill(register, count, |lane| points[lane].patch * self.patches.stride as u32)
                }
                Input::PatchVertices => machine.fill(register, count, |_| self.patches.vertices),
                _ => machine.fill(register, count, |lane| self.patch_number(first + lane)),
            }
        }
    }
}
