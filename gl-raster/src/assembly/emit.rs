//! Puts finished primitives into the bins.

use super::assembler::{Corner, Origin, Sink, Vertices};
use super::bins::{Bins, Form, Primitive, TileSpan};
use super::topology::fan;
use crate::Rect;
use crate::limits::SUBPIXEL_BITS;
use crate::simd::set_bits;
use crate::tile::{PointSize, stipple_steps};
use crate::vertex::Handle;

pub struct Binner {
    pass: u32,
    pub is_projective: bool,
    stipple: f32,
}

impl Binner {
    pub fn new(pass: usize) -> Self {
        Self { pass: pass as u32, is_projective: false, stipple: 0.0 }
    }

    #[inline(always)]
    pub(super) fn push(&self, bins: &mut Bins, form: Form, origin: Origin, span: TileSpan) {
        let Origin { provoking, is_back } = origin;
        bins.push(
            Primitive { form, provoking, pass: self.pass, is_back, is_projective: self.is_projective },
            span,
        );
    }

    /// Bins a form that stays within `margin` pixels of its corners' bounds.
    #[inline(always)]
    fn push_near(
        &self,
        bins: &mut Bins,
        form: Form,
        origin: Origin,
        corners: &[Handle],
        margin: i32,
        scissor: Rect,
    ) {
        let mut bounds = Rect { left: i32::MAX, bottom: i32::MAX, right: i32::MIN, top: i32::MIN };
        for corner in corners {
            let [x, y] = bins.vertices.position(*corner).map(|subpixels| subpixels >> SUBPIXEL_BITS);
            (bounds.left, bounds.right) = (bounds.left.min(x - margin), bounds.right.max(x + margin + 1));
            (bounds.bottom, bounds.top) = (bounds.bottom.min(y - margin), bounds.top.max(y + margin + 1));
        }
        let area = bounds.intersect(scissor);
        if !area.is_empty() {
            self.push(bins, form, origin, TileSpan::of(area));
        }
    }
}

/// Three copies of `vertex`, whose replaced coordinates interpolate to those of a sprite (section 3.3.1).
fn sprite_corners(vertices: &mut Vertices, vertex: Handle) -> Option<[Handle; 3]> {
    let (plan, mut corners) = (vertices.plan, [vertex; 3]);
    let replaced = plan.primitive.point.sprite.map_or(0, |sprite| sprite.replaced_coordinates);
    let slots = || set_bits(replaced).filter_map(|set| plan.layout.coordinates[set]);
    if slots().next().is_some() || plan.layout.point_coord.is_some() {
        for (corner, [s, t]) in corners.iter_mut().zip([[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]]) {
            *corner = vertices.copy(vertex)?;
            slots().for_each(|slot| vertices.bins.vertices.set_floats(*corner, slot, &[s, t, 0.0, 1.0]));
            plan.layout
                .point_coord
                .inspect(|slot| vertices.bins.vertices.set_floats(*corner, *slot, &[s, t]));
        }
    }
    Some(corners)
}

impl Sink for Binner {
    fn point(&mut self, vertices: &mut Vertices, vertex: Handle, origin: Origin) {
        let Some(corners) = sprite_corners(vertices, vertex) else { return };
        let margin =
            (PointSize::of(vertices.plan, &vertices.bins.vertices, vertex).diameter / 2.0) as i32 + 1;
        self.push_near(
            vertices.bins,
            Form::Point { corners },
            origin,
            &[vertex],
            margin,
            vertices.plan.scissor,
        );
    }

    #[inline]
    fn line(&mut self, vertices: &mut Vertices, ends: [Handle; 2], origin: Origin, restarts_stipple: bool) {
        let (plan, line) = (vertices.plan, &vertices.plan.primitive.line);
        let stipple = if restarts_stipple { 0.0 } else { self.stipple };
        if let Some(pattern) = line.stipple {
            let steps = stipple_steps(plan, ends.map(|end| vertices.bins.vertices.position(end)));
            self.stipple = libm::fmodf(stipple + steps, 16.0 * f32::from(pattern.factor));
        }
        let margin = (line.width.min(crate::limits::LINE_WIDTH) / 2.0) as i32 + 1 + i32::from(line.smooth);
        self.push_near(vertices.bins, Form::Line { ends, stipple }, origin, &ends, margin, plan.scissor);
    }

    fn polygon(&mut self, vertices: &mut Vertices, corners: &[Corner], pivot: usize, origin: Origin) {
        let (plan, last) = (vertices.plan, corners.len() - 3);
        for (index, triangle) in fan(corners.len(), pivot).enumerate() {
            // Edges inside the polygon stay hard, or it would show seams.
            let outline = 1 | u8::from(index == last) << 1 | u8::from(index == 0) << 2;
            let soft_edges = if plan.smooths_polygons() { outline } else { 0 };
            let corners = triangle.map(|corner| corners[corner].handle);
            if vertices.area(corners) != 0.0 {
                self.push_near(
                    vertices.bins,
                    Form::Triangle { corners, soft_edges },
                    origin,
                    &corners,
                    0,
                    plan.polygon_scissor,
                );
            }
        }
    }
}
