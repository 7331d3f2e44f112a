//! Takes primitives one at a time through clipping, culling and the polygon mode.

use super::Bins;
use super::clip::{self, ClipVertex};
use super::topology::fan;
use crate::plan::Plan;
use crate::simd::LANES;
use crate::state::PolygonMode;
use crate::tile::polygon_offset;
use crate::varyings::Z;
use crate::vertex::{Block, ClipSpace, Handle, Projection, outcode};
use crate::{DEPTH_MAX, OutOfMemory};

#[derive(Clone, Copy)]
pub struct Corner {
    pub handle: Handle,
    /// The edge that starts here is part of the polygon's outline.
    pub is_boundary: bool,
}

/// What the pieces of a primitive inherit from it.
#[derive(Clone, Copy)]
pub struct Origin {
    pub provoking: Handle,
    pub is_back: bool,
}

/// A chunk's processed vertices, to which clipping and sprites add more.
pub struct Vertices<'a> {
    pub plan: &'a Plan<'a>,
    pub projection: &'a Projection,
    pub bins: &'a mut Bins,
    pub block: Block,
    /// How many the block has, in whole groups and added ones.
    pub count: u32,
}

impl Vertices<'_> {
    pub fn add(&mut self) -> Option<Handle> {
        if (self.count as usize).is_multiple_of(LANES)
            && self.bins.vertices.add_groups(1, self.plan.layout.slots).is_err()
        {
            self.bins.failure = Some(OutOfMemory);
            return None;
        }
        self.count += 1;
        Some(self.block.handle(self.count - 1))
    }

    pub fn copy(&mut self, original: Handle) -> Option<Handle> {
        let (copy, store) = (self.add()?, &mut self.bins.vertices);
        (0..self.plan.layout.slots).for_each(|slot| store.set_word(copy, slot, store.word(original, slot)));
        Some(copy)
    }

    /// In subpixels, unless vertices are captured.
    fn position(&self, vertex: Handle) -> [f64; 2] {
        match self.plan.layout.exact {
            Some(exact) => self.bins.vertices.floats(vertex, exact).map(f64::from),
            None => self.bins.vertices.position(vertex).map(f64::from),
        }
    }

    /// Twice the area of a triangle, positive when its corners run anticlockwise. Exact for subpixels.
    pub fn area(&self, corners: [Handle; 3]) -> f64 {
        let [a, b, c] = corners.map(|corner| self.position(corner));
        (b[0] - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (b[1] - a[1])
    }
}

/// Where finished primitives go: to the tiles, or back to the caller.
pub trait Sink {
    fn point(&mut self, vertices: &mut Vertices, vertex: Handle, origin: Origin);
    fn line(&mut self, vertices: &mut Vertices, ends: [Handle; 2], origin: Origin, restarts_stipple: bool);
    /// `pivot` is the corner to fan from.
    fn polygon(&mut self, vertices: &mut Vertices, corners: &[Corner], pivot: usize, origin: Origin);
}

#[derive(Default)]
pub struct PolygonScratch {
    corners: Vec<Corner>,
    clipped: [Vec<ClipVertex>; 2],
}

/// Vertices are given by the chunk's numbers for them.
pub struct Assembler<'a, K> {
    pub vertices: Vertices<'a>,
    pub space: &'a ClipSpace,
    pub scratch: &'a mut PolygonScratch,
    pub sink: &'a mut K,
}

/// The planes to clip against, or `None` if nothing can show.
#[inline]
pub fn planes_to_clip(space: &ClipSpace, vertices: &[u32]) -> Option<u32> {
    let codes = vertices.iter().map(|vertex| space.outcode(*vertex));
    let (all, any) = codes.fold((u32::MAX, 0), |(all, any), code| (all & code, any | code));
    (all == 0 && any & outcode::INVALID == 0).then_some(any & outcode::NEEDS_CLIPPING)
}

impl<K: Sink> Assembler<'_, K> {
    pub fn point(&mut self, vertex: u32) {
        if self.space.outcode(vertex) == 0 {
            let handle = self.vertices.block.handle(vertex);
            self.sink.point(&mut self.vertices, handle, Origin { provoking: handle, is_back: false });
        }
    }

    pub fn line(&mut self, ends: [u32; 2], restarts_stipple: bool) {
        let Some(planes) = planes_to_clip(self.space, &ends) else { return };
        let mut handles = ends.map(|end| self.vertices.block.handle(end));
        let origin = Origin { provoking: handles[1], is_back: false };
        if planes != 0 {
            let end = |at: usize| {
                ClipVertex::new(Corner { handle: handles[at], is_boundary: true }, ends[at], self.space)
            };
            let Some(clipped) = clip::line([end(0), end(1)], planes, &mut self.vertices) else { return };
            handles = clipped.map(|end| end.corner.handle);
        }
        self.sink.line(&mut self.vertices, handles, origin, restarts_stipple);
    }

    /// `provoking` is a place in `numbers`.
    pub fn polygon(&mut self, numbers: &[u32], provoking: usize, has_edge_flags: bool) {
        let Some(planes) = planes_to_clip(self.space, numbers) else { return };
        let (plan, block) = (self.vertices.plan, self.vertices.block);
        let mut corners = std::mem::take(&mut self.scratch.corners);
        corners.clear();
        corners.extend(numbers.iter().map(|number| {
            let handle = block.handle(*number);
            let flag = plan.layout.edge_flag.filter(|_| has_edge_flags);
            Corner {
                handle,
                is_boundary: flag.is_none_or(|slot| self.vertices.bins.vertices.float(handle, slot) != 0.0),
            }
        }));
        let provoking_handle = corners[provoking].handle;
        if planes != 0 {
            let [clipped, spare] = &mut self.scratch.clipped;
            clipped.clear();
            clipped.extend(
                corners
                    .iter()
                    .zip(numbers)
                    .map(|(corner, number)| ClipVertex::new(*corner, *number, self.space)),
            );
            clip::polygon(clipped, spare, planes, &mut self.vertices);
            corners.clear();
            corners.extend(clipped.iter().map(|vertex| vertex.corner));
        }
        if corners.len() >= 3 {
            self.face(&mut corners, if planes == 0 { provoking } else { 0 }, provoking_handle);
        }
        self.scratch.corners = corners;
    }

    /// Sections 3.5.1 and 3.5.4.
    fn face(&mut self, corners: &mut [Corner], pivot: usize, provoking: Handle) {
        let state = &self.vertices.plan.primitive.polygon;
        let triangles =
            || fan(corners.len(), pivot).map(|triangle| triangle.map(|corner| corners[corner].handle));
        let area: f64 = triangles().map(|triangle| self.vertices.area(triangle)).sum();
        let is_back = if state.front_is_clockwise { area >= 0.0 } else { area <= 0.0 };
        let (origin, mode) = (Origin { provoking, is_back }, state.modes[usize::from(is_back)]);
        if state.culled[usize::from(is_back)] {
            return;
        }
        if mode == PolygonMode::Fill {
            return self.sink.polygon(&mut self.vertices, corners, pivot, origin);
        }
        if state.offset_enabled[mode as usize] {
            let size = |triangle: &[Handle; 3]| self.vertices.area(*triangle).abs();
            let largest = triangles().max_by(|a, b| size(a).total_cmp(&size(b))).unwrap_or_default();
            let offset = polygon_offset(&self.vertices.bins.vertices, largest, state) / f64::from(DEPTH_MAX);
            for corner in corners.iter_mut() {
                let Some(copy) = self.vertices.copy(corner.handle) else { return };
                let store = &mut self.vertices.bins.vertices;
                store.set_floats(copy, Z, &[(f64::from(store.float(copy, Z)) + offset) as f32]);
                corner.handle = copy;
            }
        }
        let mut is_first = true;
        for (from, to) in
            corners.iter().zip(corners[1..].iter().chain(&corners[..1])).filter(|(from, _)| from.is_boundary)
        {
            match mode {
                PolygonMode::Point => self.sink.point(&mut self.vertices, from.handle, origin),
                _ => self.sink.line(
                    &mut self.vertices,
                    [from.handle, to.handle],
                    origin,
                    std::mem::take(&mut is_first),
                ),
            }
        }
    }
}
