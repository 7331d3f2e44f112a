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
    vertices.projection.place(Vec4::from_slice(&values), handle, &mut *vertices.store);
    Some(ClipVertex { corner: Corner { handle, is_boundary: true }, values })
}

pub fn line(mut ends: [ClipVertex; 2], planes: u32, vertices: &mut Vertices) -> Option<[ClipVertex; 2]> {
    for plane in set_bits(planes) {
        match ends.map(|end| end.distance(plane, vertices.projection) >= 0.0) {
            [true, true] => {}
            [false, false] => return None,
            [true, false] => ends[1] = crossing(&ends[0], &ends[1], plane, vertices)?,
            [false, true] => ends[0] = crossing(&ends[1], &ends[0], plane, vertices)?,
        }
    }
    Some(ends)
}

/// Leaves the clipped polygon in `corners`. `spare` is only storage.
pub fn polygon(
    corners: &mut Vec<ClipVertex>,
    spare: &mut Vec<ClipVertex>,
    planes: u32,
    vertices: &mut Vertices,
) {
    for plane in set_bits(planes) {
        spare.clear();
        for (from, to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
            let [from_inside, to_inside] =
                [from, to].map(|end| end.distance(plane, vertices.projection) >= 0.0);
            if from_inside {
                spare.push(*from);
            }
            let (cut, is_boundary) = match (from_inside, to_inside) {
                // An edge along a side of the viewport would frame the picture, and may as well lie outside it.
                (true, false) => (crossing(from, to, plane, vertices), outcode::SIDES >> plane == 0),
                (false, true) => (crossing(to, from, plane, vertices), from.corner.is_boundary),
                _ => continue,
            };
            spare.extend(cut.map(|cut| ClipVertex { corner: Corner { is_boundary, ..cut.corner }, ..cut }));
        }
        std::mem::swap(corners, spare);
    }
}
