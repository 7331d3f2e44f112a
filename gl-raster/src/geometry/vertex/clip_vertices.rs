//! Where a chunk's vertices lie in clip space.

use crate::simd::{Isa, LANES, Lanes, V4};
use crate::system::{OutOfMemory, grow};

/// For each group of sixteen: x, y, z and w, then the distance from each user plane.
#[derive(Default)]
pub struct ClipVertices {
    vectors: Vec<Lanes>,
    stride: usize,
    groups: usize,
    /// If there are cull distances, for each group a bit for each that is negative.
    culled: Vec<Lanes>,
}

impl ClipVertices {
    /// Starts again with vertices that hold anything.
    pub fn reset(&mut self, groups: usize, user_planes: usize) -> Result<(), OutOfMemory> {
        self.stride = 4 + user_planes;
        self.groups = groups;
        self.culled.clear();
        grow(&mut self.vectors, groups * self.stride)
    }

    /// Adds a group that holds anything.
    pub fn add_group(&mut self) -> Result<(), OutOfMemory> {
        grow(&mut self.vectors, (self.groups + 1) * self.stride)?;
        self.groups += 1;
        Ok(())
    }

    /// Groups come in order.
    pub fn add_culled(&mut self, bits: Lanes) {
        self.culled.push(bits);
    }

    #[inline(always)]
    pub fn culled(&self, group: usize) -> Option<&Lanes> {
        self.culled.get(group)
    }

    pub fn groups(&self) -> usize {
        self.groups
    }

    /// Returns the room for the group's distances.
    #[inline(always)]
    pub fn set<S: Isa>(&mut self, group: usize, position: V4<S>) -> &mut [Lanes] {
        let vectors = &mut self.vectors[group * self.stride..][..self.stride];
        position.store(vectors);
        &mut vectors[4..]
    }

    /// The group's position and distances.
    #[inline(always)]
    pub fn get<S: Isa>(&self, s: S, group: usize) -> (V4<S>, &[Lanes]) {
        let vectors = &self.vectors[group * self.stride..][..self.stride];
        (V4::load(s, vectors), &vectors[4..])
    }

    /// The vertex's clip coordinates, then its distance from each user plane.
    pub fn values(&self, vertex: u32) -> impl Iterator<Item = f32> {
        let vectors = &self.vectors[vertex as usize / LANES * self.stride..][..self.stride];
        vectors.iter().map(move |lanes| f32::from_bits(lanes.0[vertex as usize % LANES]))
    }
}
