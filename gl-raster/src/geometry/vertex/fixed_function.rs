//! The fixed-function vertex pipeline.

use super::lighting::{self, Surface};
use super::{ClipVertices, Stage, coordinates};
use crate::resource::Attribute;
use crate::resource::state::{NormalScaling, Transform};
use crate::simd::{F, Isa, Lanes, V3, V4, set_bits, simd};

use glam::{Mat3, Mat4};
use std::slice::ChunksExactMut;

#[simd]
pub fn place_vertices<S: Isa>(s: S, stage: &Stage, clip: &mut ClipVertices) {
    let Transform { model_view, projection } = stage.transform;
    let to_clip = *projection * *model_view;
    let planes = &stage.plan.vertex.clip_planes;
    for group in 0..clip.groups() {
        let object = stage.fetcher.fetch(s, Attribute::POSITION, &stage.fetcher.selection.group(s, group));
        let distances = clip.set(group, object.transform(&to_clip));
        if !planes.is_empty() {
            let eye = object.transform(model_view);
            for (distance, plane) in distances.iter_mut().zip(planes) {
                *distance = eye.dot(*plane).lanes();
            }
        }
    }
}

/// Section 2.11.3. A singular matrix leaves normals as they are.
fn normal_matrix(model_view: &Mat4, scaling: NormalScaling) -> Mat3 {
    let linear = Mat3::from_mat4(*model_view).as_dmat3();
    let inverse = if linear.determinant().is_normal() { linear.inverse() } else { glam::DMat3::IDENTITY };
    let factor = if scaling == NormalScaling::Rescale { inverse.row(2).length_recip() } else { 1.0 };
    (inverse.transpose() * factor).as_mat3()
}

/// Fills in the other slots of the groups that are `used`. Says whether some q coordinate is not 1.
#[simd]
pub fn shade_vertices<S: Isa>(s: S, stage: &Stage, groups: ChunksExactMut<Lanes>, used: &[bool]) -> bool {
    let Stage { plan, fetcher, .. } = stage;
    let state = plan.vertex;
    let layout = &plan.layout;
    let lighting =
        if plan.needs.color || plan.needs.secondary_color { state.lighting.as_ref() } else { None };
    let to_eye =
        plan.needs.normal(state).then(|| normal_matrix(&stage.transform.model_view, state.normal_scaling));
    let generates = set_bits(plan.needs.coordinates).any(|set| state.coordinates[set].generate != [None; 4]);
    let needs_position = generates
        || lighting.is_some_and(lighting::depends_on_position)
        || layout.point_size.is_some()
        || layout.fog.is_some() && !state.fog_from_attribute;
    let has_matrix =
        state.coordinates.each_ref().map(|set| plan.needs.coordinates != 0 && set.matrix != Mat4::IDENTITY);

    let zero = F::splat(s, 0.0);
    let mut projective = 0;
    for (group, slots) in groups.enumerate().filter(|(group, _)| used[*group]) {
        let elements = &fetcher.selection.group(s, group);
        let mut surface = Surface { object: V4([zero; 4]), eye: V4([zero; 4]), normal: V3([zero; 3]) };
        if needs_position {
            surface.object = fetcher.fetch(s, Attribute::POSITION, elements);
            surface.eye = surface.object.transform(&stage.transform.model_view);
        }
        if let Some(matrix) = &to_eye {
            surface.normal = fetcher.fetch(s, Attribute::NORMAL, elements).xyz().transform(matrix);
            if state.normal_scaling == NormalScaling::Normalize {
                surface.normal = surface.normal.normalize();
            }
        }

        if let Some(lighting) = lighting {
            lighting::light(s, plan, lighting, &surface, fetcher, elements, slots);
        } else {
            for (slot, attribute) in
                [(layout.color, Attribute::COLOR), (layout.secondary_color, Attribute::SECONDARY_COLOR)]
            {
                if let Some(slot) = slot {
                    lighting::clamp_color(plan, fetcher.fetch(s, attribute, elements))
                        .store(&mut slots[slot..]);
                }
            }
        }
        for set in set_bits(plan.needs.coordinates) {
            let (Some(slot), unit) = (layout.coordinates[set], &state.coordinates[set]) else { continue };
            let mut coordinates = fetcher.fetch(s, Attribute::tex_coord(set), elements);
            if generates {
                coordinates = coordinates::generate(unit, &surface, coordinates);
            }
            if has_matrix[set] {
                coordinates = coordinates.transform(&unit.matrix);
            }
            projective |= !coordinates.0[3].eq(1.0).bits();
            coordinates.store(&mut slots[slot..]);
        }
        if let Some(slot) = layout.fog {
            // Section 3.10 lets |z| at each vertex stand for the distance, and programs are tuned to that.
            slots[slot] = match state.fog_from_attribute {
                true => fetcher.fetch(s, Attribute::FOG_COORD, elements).0[0],
                false => surface.eye.0[2].abs(),
            }
            .lanes();
        }
        if let Some(slot) = layout.point_size {
            let (point, squared) = (&plan.primitive.point, surface.eye.xyz().dot(surface.eye.xyz()));
            let [constant, linear, quadratic] = point.attenuation;
            slots[slot] = ((squared.sqrt() * linear + squared * quadratic + constant).sqrt().recip()
                * point.size)
                .lanes();
        }
        if !layout.shader_only().is_empty() {
            slots[layout.shader_only()].fill(Lanes::ZERO);
        }
        if let Some(slot) = layout.edge_flag {
            slots[slot] = fetcher.fetch(s, Attribute::EDGE_FLAG, elements).0[0].lanes();
        }
    }
    projective != 0
}
