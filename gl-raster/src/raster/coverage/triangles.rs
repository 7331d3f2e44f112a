//! Sets up a triangle (section 3.5).

use super::CoverageShape;
use super::primitive::{Edge, Outline, Primitive, Setup, Variation, bounds};
use crate::raster::record::PIXEL;
use crate::resource::DepthKind;
use crate::resource::state::{PolygonMode, PolygonState};

/// The gradients of the second and the third corner's weights, and twice the area in subpixels.
#[inline(always)]
fn gradients([a, b, c]: [[i32; 2]; 3]) -> ([[f64; 2]; 2], f64) {
    let ([bx, by], [cx, cy]) =
        ([b[0] - a[0], b[1] - a[1]].map(f64::from), [c[0] - a[0], c[1] - a[1]].map(f64::from));
    let area = bx * cy - cx * by;
    let scale = f64::from(PIXEL) / area;
    ([[cy * scale, -cx * scale], [-by * scale, bx * scale]], area)
}

/// In the units of a depth plane of this kind (section 3.5.5).
pub fn polygon_offset(
    corners: [[i32; 2]; 3],
    depths: [f32; 3],
    state: &PolygonState,
    kind: DepthKind,
) -> f64 {
    let scale = f64::from(kind.scale());
    let ([second, third], area) = gradients(corners);
    let [a, b, c] = depths.map(|depth| f64::from(depth) * scale);
    let slope = |axis: usize| (second[axis] * (b - a) + third[axis] * (c - a)).abs();
    let steepest = if area == 0.0 { 0.0 } else { slope(0).max(slope(1)) };
    let resolution = kind.resolution(depths[0].max(depths[1]).max(depths[2]));
    let offset = steepest * f64::from(state.offset_factor) + f64::from(resolution * state.offset_units);
    offset.clamp(-2.0 * scale, 2.0 * scale)
}

impl Setup<'_> {
    pub(super) fn triangle(self, primitive: &mut Primitive) -> Option<Outline> {
        let (corners, polygon) =
            ([self.position(0), self.position(1), self.position(2)], &self.plan.primitive.polygon);
        let soft_edges = self.raw.tag.soft_edges();
        let margin = if self.plan.multisampling || soft_edges != 0 { PIXEL / 2 } else { 0 };
        let area = self.visible(bounds(corners, margin), self.plan.polygon_scissor)?;

        let (gradients, signed_area) = gradients(corners);
        let turn = if signed_area < 0.0 { -1 } else { 1 };
        let edge = |from: [i32; 2], to: [i32; 2]| {
            Edge::new(from, [(to[0] - from[0]) * turn, (to[1] - from[1]) * turn], 0)
        };
        let mut edges =
            [edge(corners[0], corners[1]), edge(corners[1], corners[2]), edge(corners[2], corners[0])];
        if soft_edges != 0 {
            primitive.coverage_shape = CoverageShape::SoftEdges { edges, soft_edges };
            for (_, edge) in edges.iter_mut().enumerate().filter(|(number, _)| soft_edges >> number & 1 != 0)
            {
                edge.c += i64::from(edge.a.abs() + edge.b.abs()) * i64::from(PIXEL / 2);
            }
        }
        if (Outline { edges, area }).is_empty() {
            return None;
        }
        let is_offset = polygon.offset_enabled[PolygonMode::Fill as usize];
        let depth_offset = if is_offset {
            polygon_offset(corners, self.raw.depths, polygon, self.plan.depth_kind)
        } else {
            0.0
        };
        self.fit_planes(Variation { origin: corners[0], gradients, depth_offset }, primitive);
        Some(Outline { edges, area })
    }
}
