//! Runs a vertex shader over a chunk's vertices (section 2.15).

use super::{ClipVertices, Stage};
use crate::raster::pass::FIRST_VARYING;
use crate::resource::Attribute;
use crate::shader::{Code, Environment, Input, Machine, Output, Registers, Routine, Value, Varying};
use crate::simd::color::Clamp;
use crate::simd::{BATCH, Count, F, Isa, LANES, Lanes, V4, simd};
use glam::Mat4;
use std::slice::ChunksExactMut;

/// Fills in `clip`, and every varying slot of `groups`. The machine has been reserved for `routine`.
#[simd]
pub fn run_shader<S: Isa>(
    s: S,
    stage: &Stage,
    (routine, machine): (Routine, &mut Machine),
    uniforms: &[u32],
    mut groups: ChunksExactMut<Lanes>,
    clip: &mut ClipVertices,
) {
    let environment = &Environment::new(uniforms, stage.plan.bindings, false);
    let code = routine.code;
    let placement = Placement::new(stage, code);
    let total = groups.len();
    for first in (0..total).step_by(BATCH) {
        let count = Count((total - first).min(BATCH) * LANES);
        load_inputs(s, stage, code, first, count, machine);
        machine.run(s, routine, environment, count);
        let registers = machine.registers(uniforms);
        for (vector, slots) in count.vectors().zip(&mut groups) {
            let results = Results { s, registers, vector };
            placement.store(stage, results, first + vector, clip);
            store_defaults(s, stage, first + vector, slots);
            store_outputs(stage, code, results, slots);
        }
    }
}

/// One vector of the machine's registers, after a run.
#[derive(Clone, Copy)]
struct Results<'a, S: Isa> {
    s: S,
    registers: Registers<'a>,
    vector: usize,
}

impl<S: Isa> Results<'_, S> {
    #[inline(always)]
    fn read(self, value: Value) -> F<S> {
        self.registers.operand(self.s, 0, value).get(self.s, self.vector)
    }

    #[inline(always)]
    fn read_four(self, [x, y, z, w]: [Value; 4]) -> V4<S> {
        V4([self.read(x), self.read(y), self.read(z), self.read(w)])
    }
}

/// The outputs that say where a vertex is.
struct Placement {
    position: [Value; 4],
    clip_vertex: [Value; 4],
    /// For user planes, when the shader writes no clip vertex.
    position_to_eye: Option<Mat4>,
}

impl Placement {
    fn new(stage: &Stage, code: &Code) -> Self {
        let four = |output: fn(u8) -> Output| [0, 1, 2, 3].map(|component| code.output(output(component)));
        let or_zeros = |values: [Option<Value>; 4]| values.map(|value| value.unwrap_or(Value::float(0.0)));
        let clip_vertex = four(Output::ClipVertex);
        let clips_position = !stage.plan.vertex.clip_planes.is_empty() && clip_vertex == [None; 4];
        Self {
            position: or_zeros(four(Output::Position)),
            clip_vertex: or_zeros(clip_vertex),
            position_to_eye: clips_position.then(|| inverse_or_identity(&stage.transform.projection)),
        }
    }

    #[inline(always)]
    fn store<S: Isa>(&self, stage: &Stage, results: Results<S>, group: usize, clip: &mut ClipVertices) {
        let position = results.read_four(self.position);
        for (distance, plane) in clip.set(group, position).iter_mut().zip(&stage.plan.vertex.clip_planes) {
            let eye = match &self.position_to_eye {
                Some(matrix) => position.transform(matrix),
                None => results.read_four(self.clip_vertex),
            };
            *distance = eye.dot(*plane).lanes();
        }
    }
}

fn inverse_or_identity(matrix: &Mat4) -> Mat4 {
    let wide = matrix.as_dmat4();
    if wide.determinant().is_normal() { wide.inverse().as_mat4() } else { Mat4::IDENTITY }
}

/// What the shader leaves unwritten must still be the same on every run.
#[inline(always)]
fn store_defaults<S: Isa>(s: S, stage: &Stage, group: usize, slots: &mut [Lanes]) {
    let layout = &stage.plan.layout;
    slots[FIRST_VARYING..].fill(Lanes::ZERO);
    for slot in layout.colors().chain(layout.coordinates.into_iter().flatten()) {
        slots[slot + 3] = F::splat(s, 1.0).lanes();
    }
    if let Some(slot) = layout.point_size {
        slots[slot] = F::splat(s, stage.plan.primitive.point.size).lanes();
    }
    if let Some(slot) = layout.edge_flag {
        let elements = stage.fetcher.selection.group(s, group);
        slots[slot] = stage.fetcher.fetch(s, Attribute::EDGE_FLAG, &elements).0[0].lanes();
    }
}

#[inline(always)]
fn store_outputs<S: Isa>(stage: &Stage, code: &Code, results: Results<S>, slots: &mut [Lanes]) {
    let layout = &stage.plan.layout;
    let color_range = Clamp::unit_if(!stage.plan.vertex.keeps_color_range);
    for &(output, value) in &code.outputs {
        let slot = match output {
            Output::Varying(varying) => layout.slot(varying),
            Output::PointSize => layout.point_size,
            Output::Layer => layout.destination,
            Output::Viewport => layout.destination.map(|slot| slot + 1),
            _ => None,
        };
        let Some(slot) = slot else { continue };
        let range =
            if matches!(output, Output::Varying(Varying::Color { .. })) { color_range } else { Clamp::None };
        slots[slot] = range.apply(results.read(value)).lanes();
    }
}

#[inline(always)]
fn load_inputs<S: Isa>(s: S, stage: &Stage, code: &Code, first: usize, count: Count, machine: &mut Machine) {
    for vector in count.vectors() {
        let elements = stage.fetcher.selection.group(s, first + vector);
        let mut fetched = None;
        let mut components = [Lanes::ZERO; 4];
        for (input, register) in &code.inputs {
            let Input::Attribute { attribute, component } = input else { continue };
            if fetched.replace(attribute) != Some(attribute) {
                stage.fetcher.fetch(s, *attribute, &elements).store(&mut components);
            }
            machine.row(*register)[vector] = components[usize::from(*component)];
        }
    }
}
