//! A chunk's finished primitives, waiting to be set up sixteen at a time.

use super::assembler::{Corner, Origin, Sink, Vertices};
use crate::geometry::stream::fan;
use crate::geometry::vertex::Handle;
use crate::raster::record::{Kind, Tag};
use crate::raster::stipple_steps;
use crate::system::OutOfMemory;

/// Three vertices, then the provoking one above the low byte of a [`Tag`]. In place of its third vertex, a line
/// has its stipple counter and a pixel rectangle its number.
pub type Item = [u32; 4];

#[derive(Default)]
pub struct Pending {
    items: Vec<Item>,
    /// Where each stretch of items of one kind starts.
    stretches: Vec<(usize, Kind)>,
    /// The primitive that each item is a piece of. Empty unless records carry that.
    pub numbers: Vec<u32>,
    stipple: f32,
    pub failure: Option<OutOfMemory>,
}

impl Pending {
    pub fn clear(&mut self) {
        self.items.clear();
        self.stretches.clear();
        self.numbers.clear();
        self.stipple = 0.0;
        self.failure = None;
    }

    /// Gives `number` to the items that have none yet.
    pub fn number_latest(&mut self, number: u32) {
        match self.numbers.try_reserve(self.items.len() - self.numbers.len()) {
            Ok(()) => self.numbers.resize(self.items.len(), number),
            Err(_) => self.failure = Some(OutOfMemory),
        }
    }

    #[inline(always)]
    pub fn push(&mut self, kind: Kind, [a, b, c]: [u32; 3], origin: Origin, soft_edges: u8) {
        if self.items.len() == self.items.capacity() && self.items.try_reserve(1).is_err() {
            self.failure = Some(OutOfMemory);
            return;
        }
        if self.stretches.last().is_none_or(|(_, last)| *last != kind) {
            self.stretches.push((self.items.len(), kind));
        }
        let flags =
            if origin.is_back { Tag::BACK } else { 0 } | u32::from(soft_edges) << Tag::SOFT_EDGES_SHIFT;
        self.items.push([a, b, c, origin.provoking << 8 | flags]);
    }

    pub fn stretches(&self) -> impl Iterator<Item = (Kind, &[Item])> {
        let ends = self.stretches.iter().skip(1).map(|(start, _)| *start).chain([self.items.len()]);
        self.stretches.iter().zip(ends).map(|((start, kind), end)| (*kind, &self.items[*start..end]))
    }
}

/// Three copies of `vertex`, whose replaced coordinates interpolate to those of a sprite (section 3.3.1).
fn sprite_corners(vertices: &mut Vertices, vertex: Handle) -> Option<[Handle; 3]> {
    let plan = vertices.plan;
    let mut corners = [vertex; 3];
    if plan.reads_sprite_coordinates() {
        for (corner, [s, t]) in corners.iter_mut().zip([[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]]) {
            *corner = vertices.copy(vertex)?;
            plan.replaced_coordinates()
                .for_each(|slot| vertices.store.set_floats(*corner, slot, &[s, t, 0.0, 1.0]));
            plan.layout.point_coord.inspect(|slot| vertices.store.set_floats(*corner, *slot, &[s, t]));
        }
    }
    Some(corners)
}

impl Sink for Pending {
    fn point(&mut self, vertices: &mut Vertices, vertex: Handle, origin: Origin) {
        if let Some(corners) = sprite_corners(vertices, vertex) {
            self.push(Kind::Point, corners, origin, 0);
        }
    }

    #[inline(always)]
    fn line(
        &mut self,
        vertices: &mut Vertices,
        [from, to]: [Handle; 2],
        origin: Origin,
        restarts_stipple: bool,
    ) {
        let stipple = if restarts_stipple { 0.0 } else { self.stipple };
        if let Some(pattern) = vertices.plan.primitive.line.stipple {
            let steps =
                stipple_steps(vertices.plan, [vertices.store.position(from), vertices.store.position(to)]);
            self.stipple = libm::fmodf(stipple + steps, 16.0 * f32::from(pattern.factor));
        }
        self.push(Kind::Line, [from, to, stipple.to_bits()], origin, 0);
    }

    fn polygon(&mut self, vertices: &mut Vertices, corners: &[Corner], pivot: usize, origin: Origin) {
        for (index, triangle) in fan(corners.len(), pivot).enumerate() {
            // Edges inside the polygon stay hard, or it would show seams.
            let outline = 1 | u8::from(index == corners.len() - 3) << 1 | u8::from(index == 0) << 2;
            let handles = triangle.map(|corner| corners[corner].handle);
            if vertices.area(handles) != 0.0 {
                self.push(
                    Kind::Triangle,
                    handles,
                    origin,
                    if vertices.plan.smooths_polygons() { outline } else { 0 },
                );
            }
        }
    }
}
