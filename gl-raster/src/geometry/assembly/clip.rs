//! Cuts lines and polygons against the clipping volume (section 2.12).

use super::assembler::{Corner, Vertices};
use super::projection::{Projection, outcode};
use crate::geometry::vertex::ClipVertices;
use crate::raster::pass::FIRST_VARYING;
use crate::resource::limits::CLIP_PLANES;
use crate::simd::set_bits;
use glam::Vec4;

#[derive(Clone, Copy)]
pub struct ClipVertex {
    pub corner: Corner,
    /// Clip coordinates, then the distance from each user plane.
    values: [f32; 4 + CLIP_PLANES],
}

impl ClipVertex {
    pub fn new(corner: Corner, vertex: u32, clip: &ClipVertices) -> Self {
        let mut values = [0.0; 4 + CLIP_PLANES];
        values.iter_mut().zip(clip.values(vertex)).for_each(|(slot, value)| *slot = value);
        Self { corner, values }
    }

    fn distance(&self, plane: usize, projection: &Projection) -> f32 {
        match plane.checked_sub(outcode::FIRST_USER_PLANE) {
            Some(user_plane) => self.values[4 + user_plane],
            None => projection.distance(plane, Vec4::from_slice(&self.values)),
        }
    }
}

/// Where the edge crosses `plane`. It is always measured from the inside, so that the two triangles that share
/// an edge get the same vertex. Doubles keep the point exact when the far end is very far.
fn crossing(
    inside: &ClipVertex,
    outside: &ClipVertex,
    plane: usize,
    vertices: &mut Vertices,
) -> Option<ClipVertex> {
    let [near, far] = [inside, outside].map(|end| f64::from(end.distance(plane, vertices.projection)));
    let share = near / (near - far);
    if !share.is_finite() {
        return None;
    }
    let mix = |from: f32, to: f32| (f64::from(from) + (f64::from(to) - f64::from(from)) * share) as f32;
    let values: [f32; 4 + CLIP_PLANES] =
        std::array::from_fn(|index| mix(inside.values[index], outside.values[index]));
    let handle = vertices.add()?;
    for slot in FIRST_VARYING..vertices.plan.layout.slots {
        let store = &mut *vertices.store;
        let value = mix(store.float(inside.corner.handle, slot), store.float(outside.corner.handle, slot));
        store.set_floats(handle, slot, &[value]);
    }
    // What is linear in the window is cut by its share of the edge there.
    let window_share = share * f64::from(outside.values[3]) / f64::from(values[3]);
    for slot in vertices.plan.slots_without_perspective() {
        let [from, to] =
            [inside, outside].map(|end| f64::from(vertices.store.float(end.corner.handle, slot)));
        vertices.store.set_floats(handle, slot, &[(from + (to - from) * window_share) as f32]);
    }
    vertices.projection.place(Vec4::from_slice(&values), handle, &mut *vertices.store);
    Some(ClipVertex { corner: Corner { handle, is_boundary: true }, values })
}

/// What is kept of a primitive that a plane cuts.
#[derive(Clone, Copy, PartialEq)]
pub enum Keep {
    /// The plane clips.
    Inside,
    /// Depth is clamped at the plane. Each side is drawn apart, since depth is linear on each.
    Within,
    Beyond,
}

impl Keep {
    fn keeps(self, vertex: &ClipVertex, plane: usize, projection: &Projection) -> bool {
        (vertex.distance(plane, projection) >= 0.0) != (self == Self::Beyond)
    }

    fn cut(
        self,
        kept: &ClipVertex,
        lost: &ClipVertex,
        plane: usize,
        vertices: &mut Vertices,
    ) -> Option<ClipVertex> {
        if self == Self::Beyond {
            crossing(lost, kept, plane, vertices)
        } else {
            crossing(kept, lost, plane, vertices)
        }
    }
}

pub fn line(
    mut ends: [ClipVertex; 2],
    planes: u32,
    keep: Keep,
    vertices: &mut Vertices,
) -> Option<[ClipVertex; 2]> {
    for plane in set_bits(planes) {
        match ends.map(|end| keep.keeps(&end, plane, vertices.projection)) {
            [true, true] => {}
            [false, false] => return None,
            [true, false] => ends[1] = keep.cut(&ends[0], &ends[1], plane, vertices)?,
            [false, true] => ends[0] = keep.cut(&ends[1], &ends[0], plane, vertices)?,
        }
    }
    Some(ends)
}

/// Leaves the clipped polygon in `corners`. `spare` is only storage.
pub fn polygon(
    corners: &mut Vec<ClipVertex>,
    spare: &mut Vec<ClipVertex>,
    planes: u32,
    keep: Keep,
    vertices: &mut Vertices,
) {
    for plane in set_bits(planes) {
        // An edge along a side of the viewport would frame the picture, and may as well lie outside it.
        let makes_edges = keep == Keep::Inside && outcode::SIDES >> plane == 0;
        spare.clear();
        for (from, to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
            let [keeps_from, keeps_to] = [from, to].map(|end| keep.keeps(end, plane, vertices.projection));
            if keeps_from {
                spare.push(*from);
            }
            let (cut, is_boundary) = match (keeps_from, keeps_to) {
                (true, false) => (keep.cut(from, to, plane, vertices), makes_edges),
                (false, true) => (keep.cut(to, from, plane, vertices), from.corner.is_boundary),
                _ => continue,
            };
            spare.extend(cut.map(|cut| ClipVertex { corner: Corner { is_boundary, ..cut.corner }, ..cut }));
        }
        std::mem::swap(corners, spare);
    }
}
