//! Takes primitives one at a time through clipping, culling and the polygon mode.

use super::clip::{self, ClipVertex, Keep};
use super::projection::{Projected, Projection, outcode};
use crate::geometry::stream::{Primitive, fan};
use crate::geometry::vertex::{ClipVertices, Handle, VertexStore};
use crate::raster::pass::{Plan, Z};
use crate::raster::polygon_offset;
use crate::resource::state::PolygonMode;
use crate::simd::set_bits;
use crate::system::OutOfMemory;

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
    pub store: &'a mut VertexStore,
    pub failure: Option<OutOfMemory>,
}

impl Vertices<'_> {
    pub fn add(&mut self) -> Option<Handle> {
        self.store.add().inspect_err(|failure| self.failure = Some(*failure)).ok()
    }

    pub fn copy(&mut self, original: Handle) -> Option<Handle> {
        let (copy, store) = (self.add()?, &mut *self.store);
        (0..self.plan.layout.slots).for_each(|slot| store.set_word(copy, slot, store.word(original, slot)));
        Some(copy)
    }

    /// In subpixels, unless vertices are captured.
    #[inline(always)]
    fn position(&self, vertex: Handle) -> [f64; 2] {
        match self.plan.layout.exact {
            Some(exact) => self.store.floats(vertex, exact).map(f64::from),
            None => self.store.position(vertex).map(f64::from),
        }
    }

    /// Twice the area of a triangle, positive when its corners run anticlockwise. Exact for subpixels.
    #[inline(always)]
    pub fn area(&self, corners: [Handle; 3]) -> f64 {
        let [a, b, c] = [self.position(corners[0]), self.position(corners[1]), self.position(corners[2])];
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
    clipped: [Vec<ClipVertex>; 3],
}

pub struct Assembler<'a, K> {
    pub vertices: Vertices<'a>,
    pub clip: &'a ClipVertices,
    pub projected: &'a Projected,
    pub scratch: &'a mut PolygonScratch,
    pub sink: &'a mut K,
}

/// The planes to clip against, or `None` if nothing can show.
#[inline]
pub fn planes_to_clip(projected: &Projected, vertices: &[u32]) -> Option<u32> {
    let codes = vertices.iter().map(|vertex| projected.outcode(*vertex));
    let (all, any) = codes.fold((u32::MAX, 0), |(all, any), code| (all & code, any | code));
    (all & !projected.clamped == 0 && any & outcode::INVALID == 0).then_some(any & outcode::NEEDS_CLIPPING)
}

impl<K: Sink> Assembler<'_, K> {
    #[inline(always)]
    pub fn take(&mut self, primitive: Primitive) {
        match primitive {
            Primitive::Point(vertex) => self.point(vertex),
            Primitive::Line { ends, provoking, restarts_stipple } => {
                self.line(ends, provoking, restarts_stipple)
            }
            Primitive::Polygon { corners, provoking, has_edge_flags } => {
                self.polygon(corners, provoking, has_edge_flags)
            }
        }
    }

    fn point(&mut self, vertex: u32) {
        let mut outside = self.projected.outcode(vertex) & !self.projected.clamped;
        if self.vertices.plan.primitive.crops_to_viewport {
            outside &= outcode::NEEDS_CLIPPING | outcode::CULLED | outcode::INVALID;
        }
        if outside == 0 {
            self.sink.point(&mut self.vertices, vertex, Origin { provoking: vertex, is_back: false });
        }
    }

    fn line(&mut self, ends: [u32; 2], provoking: usize, mut restarts_stipple: bool) {
        let Some(planes) = planes_to_clip(self.projected, &ends) else { return };
        let origin = Origin { provoking: ends[provoking], is_back: false };
        if planes == 0 {
            return self.sink.line(&mut self.vertices, ends, origin, restarts_stipple);
        }
        let clamped = planes & self.projected.clamped;
        let ends = ends.map(|end| ClipVertex::new(Corner { handle: end, is_boundary: true }, end, self.clip));
        let Some(ends) = clip::line(ends, planes & !clamped, Keep::Inside, &mut self.vertices) else {
            return;
        };
        let beyond = set_bits(clamped).map(|plane| (1 << plane, Keep::Beyond));
        for (planes, keep) in beyond.chain([(clamped, Keep::Within)]) {
            if let Some(piece) = clip::line(ends, planes, keep, &mut self.vertices) {
                let handles = piece.map(|end| end.corner.handle);
                self.sink.line(&mut self.vertices, handles, origin, std::mem::take(&mut restarts_stipple));
            }
        }
    }

    /// `provoking` is a place in `numbers`.
    pub fn polygon(&mut self, numbers: &[u32], provoking: usize, has_edge_flags: bool) {
        let Some(planes) = planes_to_clip(self.projected, numbers) else { return };
        let store = &*self.vertices.store;
        let flag = if has_edge_flags { self.vertices.plan.layout.edge_flag } else { None };
        let corner = |handle: &Handle| Corner {
            handle: *handle,
            is_boundary: flag.is_none_or(|slot| store.float(*handle, slot) != 0.0),
        };
        // The same steps as below, for the commonest polygons, with the number of corners a constant.
        match (planes, numbers) {
            (0, [a, b, c]) => {
                return self.face(&mut [corner(a), corner(b), corner(c)], provoking, numbers[provoking]);
            }
            (0, [a, b, c, d]) => {
                return self.face(
                    &mut [corner(a), corner(b), corner(c), corner(d)],
                    provoking,
                    numbers[provoking],
                );
            }
            _ => {}
        }
        let mut corners = std::mem::take(&mut self.scratch.corners);
        corners.clear();
        corners.extend(numbers.iter().map(corner));
        if planes != 0 {
            self.clip_polygon(&mut corners, numbers, planes, numbers[provoking]);
        } else if corners.len() >= 3 {
            self.face(&mut corners, provoking, numbers[provoking]);
        }
        self.scratch.corners = corners;
    }

    fn clip_polygon(&mut self, corners: &mut Vec<Corner>, numbers: &[u32], planes: u32, provoking: Handle) {
        let [mut whole, mut piece, mut spare] = std::mem::take(&mut self.scratch.clipped);
        whole.clear();
        whole.extend(
            corners.iter().zip(numbers).map(|(corner, number)| ClipVertex::new(*corner, *number, self.clip)),
        );
        let clamped = planes & self.projected.clamped;
        clip::polygon(&mut whole, &mut spare, planes & !clamped, Keep::Inside, &mut self.vertices);

        let mut draw = |this: &mut Self, piece: &[ClipVertex]| {
            corners.clear();
            corners.extend(piece.iter().map(|vertex| vertex.corner));
            if corners.len() >= 3 {
                this.face(corners, 0, provoking);
            }
        };
        for plane in set_bits(clamped) {
            piece.clone_from(&whole);
            clip::polygon(&mut piece, &mut spare, 1 << plane, Keep::Beyond, &mut self.vertices);
            draw(self, &piece);
            clip::polygon(&mut whole, &mut spare, 1 << plane, Keep::Within, &mut self.vertices);
        }
        draw(self, &whole);
        self.scratch.clipped = [whole, piece, spare];
    }

    /// Replaces the corners by copies at the polygon's offset depth (section 3.5.5).
    fn offset(&mut self, corners: &mut [Corner]) -> Option<()> {
        let triangles = fan(corners.len(), 0).map(|triangle| triangle.map(|corner| corners[corner].handle));
        let size = |triangle: &[Handle; 3]| self.vertices.area(*triangle).abs();
        let largest = triangles.max_by(|a, b| size(a).total_cmp(&size(b)))?;
        let positions = largest.map(|corner| self.vertices.store.position(corner));
        let depths = largest.map(|corner| self.vertices.store.float(corner, Z));
        let Plan { primitive, depth_kind, .. } = *self.vertices.plan;
        let offset =
            polygon_offset(positions, depths, &primitive.polygon, depth_kind) / f64::from(depth_kind.scale());
        for corner in corners {
            corner.handle = self.vertices.copy(corner.handle)?;
            let depth = f64::from(self.vertices.store.float(corner.handle, Z)) + offset;
            self.vertices.store.set_floats(corner.handle, Z, &[depth as f32]);
        }
        Some(())
    }

    /// Sections 3.5.1 and 3.5.4.
    #[inline(always)]
    fn face(&mut self, corners: &mut [Corner], pivot: usize, provoking: Handle) {
        let state = &self.vertices.plan.primitive.polygon;
        let mut area = 0.0;
        for index in 2..corners.len() {
            area += self.vertices.area([corners[0].handle, corners[index - 1].handle, corners[index].handle]);
        }
        let is_back = if state.front_is_clockwise { area >= 0.0 } else { area <= 0.0 };
        let (origin, mode) = (Origin { provoking, is_back }, state.modes[usize::from(is_back)]);
        if state.culled[usize::from(is_back)] {
            return;
        }
        if mode == PolygonMode::Fill {
            return self.sink.polygon(&mut self.vertices, corners, pivot, origin);
        }
        if state.offset_enabled[mode as usize] && self.offset(corners).is_none() {
            return;
        }
        let mut is_first = true;
        for index in 0..corners.len() {
            let (from, to) = (corners[index], *corners.get(index + 1).unwrap_or(&corners[0]));
            match mode {
                _ if !from.is_boundary => {}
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
