//! Sets up a triangle (section 3.5).

use super::Trim;
use super::shape::{Edge, Outline, PIXEL, Setup, Shape, Variation, bounds};
use crate::DEPTH_MAX;
use crate::state::{PolygonMode, PolygonState};
use crate::varyings::Z;
use crate::vertex::{Handle, VertexStore};

/// The gradients of the second and the third corner's weights, and twice the area in subpixels.
#[inline(always)]
fn gradients([a, b, c]: [[i32; 2]; 3]) -> ([[f64; 2]; 2], f64) {
    let ([bx, by], [cx, cy]) =
        ([b[0] - a[0], b[1] - a[1]].map(f64::from), [c[0] - a[0], c[1] - a[1]].map(f64::from));
    let area = bx * cy - cx * by;
    let scale = f64::from(PIXEL) / area;
    ([[cy * scale, -cx * scale], [-by * scale, bx * scale]], area)
}

/// In depth steps (section 3.5.5).
pub fn polygon_offset(store: &VertexStore, corners: [Handle; 3], state: &PolygonState) -> f64 {
    // Two steps, as rounding a vertex's depth to a float may cost one.
    const RESOLVABLE: f64 = 2.0;
    let ([second, third], area) = gradients(corners.map(|corner| store.position(corner)));
    let [a, b, c] = corners.map(|corner| f64::from(store.float(corner, Z)) * f64::from(DEPTH_MAX));
    let slope = |axis: usize| (second[axis] * (b - a) + third[axis] * (c - a)).abs();
    let steepest = if area == 0.0 { 0.0 } else { slope(0).max(slope(1)) };
    let offset = steepest * f64::from(state.offset_factor) + RESOLVABLE * f64::from(state.offset_units);
    offset.clamp(-2.0 * f64::from(DEPTH_MAX), 2.0 * f64::from(DEPTH_MAX))
}

impl<'a> Setup<'a, '_> {
    #[inline(always)]
    pub(super) fn triangle(self, vertices: [Handle; 3], soft_edges: u8) -> Option<(Outline, Shape<'a>)> {
        let (corners, polygon) = (vertices.map(|vertex| self.position(vertex)), &self.plan.primitive.polygon);
        let margin = if self.plan.multisampling || soft_edges != 0 { PIXEL / 2 } else { 0 };
        let area = self.visible(bounds(corners, margin), self.plan.polygon_scissor)?;

        let (gradients, signed_area) = gradients(corners);
        let turn = if signed_area < 0.0 { -1 } else { 1 };
        let mut edges = [(0, 1), (1, 2), (2, 0)].map(|(from, to): (usize, usize)| {
            Edge::new(corners[from], [0, 1].map(|axis| (corners[to][axis] - corners[from][axis]) * turn), 0)
        });
        let mut trim = Trim::None;
        if soft_edges != 0 {
            trim = Trim::SoftEdges { edges, soft_edges };
            for (_, edge) in edges.iter_mut().enumerate().filter(|(number, _)| soft_edges >> number & 1 != 0)
            {
                edge.c += i64::from(edge.a.abs() + edge.b.abs()) * i64::from(PIXEL / 2);
            }
        }
        let is_offset = polygon.offset_enabled[PolygonMode::Fill as usize];
        let depth_offset = if is_offset { polygon_offset(self.store, vertices, polygon) } else { 0.0 };
        let variation = Variation { vertices, origin: corners[0], gradients, depth_offset };
        Some((Outline { edges, area }, self.shape(variation, trim)))
    }
}
