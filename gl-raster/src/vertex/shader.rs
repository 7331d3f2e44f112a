//! Runs a vertex shader over a chunk's vertices (section 2.15).

use super::{ClipSpace, Projection, Stage};
use crate::Attribute;
use crate::limits::CLIP_PLANES;
use crate::row::{BATCH, Count};
use crate::shader::{Code, Environment, Input, Machine, Output, Value};
use crate::simd::{F, Isa, LANES, Lanes, V4, simd};
use crate::varyings::FIRST_VARYING;
use std::slice::ChunksExactMut;

/// Fills in every slot of `groups`. The machine has been reserved for `code`.
#[simd]
pub fn run_shader<S: Isa>(
    s: S,
    stage: &Stage,
    (code, machine): (&Code, &mut Machine),
    projection: &Projection,
    mut groups: ChunksExactMut<Lanes>,
    space: &mut ClipSpace,
) {
    let (plan, layout, total) = (stage.plan, &stage.plan.layout, groups.len());
    let environment = Environment { uniforms: plan.uniforms, bindings: plan.bindings, has_quads: false };
    let vector_output =
        |output: fn(u8) -> Output| [0, 1, 2, 3].map(|component| code.output(output(component)));
    let (position, clip_vertex, planes) =
        (vector_output(Output::Position), vector_output(Output::ClipVertex), &plan.vertex.clip_planes);
    let to_eye = (!planes.is_empty() && clip_vertex == [None; 4])
        .then(|| inverse_or_identity(&stage.transform.projection));

    for first in (0..total).step_by(BATCH) {
        let count = Count((total - first).min(BATCH) * LANES);
        load_inputs(s, stage, code, first, count, machine);
        machine.run(s, code, environment, count);
        let registers = machine.registers(plan.uniforms);
        for (vector, slots) in count.vectors().zip(&mut groups) {
            macro_rules! read {
                ($value:expr) => {
                    registers.operand(s, 0, Option::unwrap_or($value, Value::Constant(0.0))).get(s, vector)
                };
            }
            let clip = V4([read!(position[0]), read!(position[1]), read!(position[2]), read!(position[3])]);
            let mut distances = [Lanes::ZERO; CLIP_PLANES];
            for (distance, plane) in distances.iter_mut().zip(planes) {
                let eye = match &to_eye {
                    Some(matrix) => clip.transform(matrix),
                    None => V4([
                        read!(clip_vertex[0]),
                        read!(clip_vertex[1]),
                        read!(clip_vertex[2]),
                        read!(clip_vertex[3]),
                    ]),
                };
                *distance = eye.dot(*plane).lanes();
            }
            projection.place_group(clip, &distances[..planes.len()], first + vector, slots, space);

            // What the shader leaves unwritten must still be the same on every run.
            slots[FIRST_VARYING..layout.exact.unwrap_or(layout.slots)].fill(Lanes::ZERO);
            for slot in layout.colors().chain(layout.coordinates.into_iter().flatten()) {
                slots[slot + 3] = F::splat(s, 1.0).lanes();
            }
            if let Some(slot) = layout.point_size {
                slots[slot] = read!(
                    code.output(Output::PointSize).or(Some(Value::Constant(plan.primitive.point.size)))
                )
                .lanes();
            }
            if let Some(slot) = layout.edge_flag {
                let elements = stage.fetcher.selection.group(s, first + vector);
                slots[slot] = stage.fetcher.fetch(s, Attribute::EDGE_FLAG, &elements).0[0].lanes();
            }
            for (output, value) in &code.outputs {
                let Output::Varying(varying) = output else { continue };
                let Some(slot) = layout.slot(*varying) else { continue };
                let is_color = matches!(varying, crate::shader::Varying::Color { .. });
                slots[slot] =
                    if is_color { read!(Some(*value)).saturate() } else { read!(Some(*value)) }.lanes();
            }
        }
    }
}

fn inverse_or_identity(matrix: &glam::Mat4) -> glam::Mat4 {
    let wide = matrix.as_dmat4();
    if wide.determinant().is_normal() { wide.inverse().as_mat4() } else { glam::Mat4::IDENTITY }
}

#[inline(always)]
fn load_inputs<S: Isa>(s: S, stage: &Stage, code: &Code, first: usize, count: Count, machine: &mut Machine) {
    for vector in count.vectors() {
        let elements = stage.fetcher.selection.group(s, first + vector);
        let (mut fetched, mut components) = (None, [Lanes::ZERO; 4]);
        for (input, register) in &code.inputs {
            let Input::Attribute { attribute, component } = input else { continue };
            if fetched.replace(attribute) != Some(attribute) {
                stage.fetcher.fetch(s, *attribute, &elements).store(&mut components);
            }
            machine.row(*register)[vector] = components[usize::from(*component)];
        }
    }
}
