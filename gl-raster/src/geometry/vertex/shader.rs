//! Runs a vertex or an evaluation shader over a chunk's vertices (section 2.15).

use super::{ClipVertices, Results, Stage, VertexOutputs};
use crate::geometry::vertex::DomainPoints;
use crate::raster::pass::Layout;
use crate::resource::Attribute;
use crate::shader::{Code, Identity, Input, Machine, Output, Routine, Varying};
use crate::simd::{BATCH, Count, I, Isa, LANES, Lanes, simd};
use std::slice::ChunksExactMut;

/// Fills in `clip`, and every varying slot of `groups`. The machine has been reserved for `routine`.
#[simd]
pub fn run_shader<S: Isa>(
    s: S,
    stage: &Stage,
    (routine, machine): (Routine, &mut Machine),
    uniforms: &[u32],
    groups: ChunksExactMut<Lanes>,
    clip: &mut ClipVertices,
) {
    let outputs = VertexOutputs::new(stage, &routine.code.outputs);
    run(
        s,
        stage,
        (routine, machine),
        uniforms,
        groups,
        #[inline(always)]
        |results, group, slots| {
            outputs.store(results, group, clip, slots);
            if let Some(domain) = stage.domain {
                finish_tessellated(&stage.plan.layout, domain, group, slots);
            } else if let Some(slot) = stage.plan.layout.edge_flag {
                let elements = stage.fetcher.selection.group(s, group);
                slots[slot] = stage.fetcher.fetch(s, Attribute::EDGE_FLAG, &elements).0[0].lanes();
            }
        },
    );
}

fn finish_tessellated(layout: &Layout, domain: DomainPoints, group: usize, slots: &mut [Lanes]) {
    if let Some(slot) = layout.edge_flag {
        slots[slot] = Lanes([1f32.to_bits(); LANES]);
    }
    if let Some(slot) = layout.output_slot(Output::PrimitiveNumber) {
        slots[slot] = Lanes(std::array::from_fn(|lane| domain.patch_number(group * LANES + lane)));
    }
}

/// Leaves each of the shader's own varyings in the slot of its number.
#[simd]
pub fn run_for_next_shader<S: Isa>(
    s: S,
    stage: &Stage,
    (routine, machine): (Routine, &mut Machine),
    uniforms: &[u32],
    groups: ChunksExactMut<Lanes>,
) {
    run(
        s,
        stage,
        (routine, machine),
        uniforms,
        groups,
        #[inline(always)]
        |results, _, slots| {
            slots.fill(Lanes::ZERO);
            for &(output, value) in &routine.code.outputs {
                if let Output::Varying(Varying::User(number)) = output {
                    slots[usize::from(number)] = results.read(value).lanes();
                }
            }
        },
    );
}

/// `store` takes the results of each group, with its number and its slots.
#[inline(always)]
fn run<S: Isa>(
    s: S,
    stage: &Stage,
    (routine, machine): (Routine, &mut Machine),
    uniforms: &[u32],
    mut groups: ChunksExactMut<Lanes>,
    mut store: impl FnMut(Results<S>, usize, &mut [Lanes]),
) {
    let mut environment = stage.plan.environment(uniforms);
    environment.memory.inputs = stage.domain.map_or(&[], |domain| &domain.patches.words);
    let vertices = stage.fetcher.selection.count();
    for first in (0..groups.len()).step_by(BATCH) {
        let count = Count((vertices - first * LANES).min(BATCH * LANES));
        match stage.domain {
            Some(domain) => domain.load_inputs(routine.code, first * LANES, count, machine),
            None => load_inputs(s, stage, routine.code, first, count, machine),
        }
        machine.run(s, routine, &environment, count);
        let registers = machine.registers(uniforms);
        for (vector, slots) in count.vectors().zip(&mut groups) {
            store(Results { s, registers, vector }, first + vector, slots);
        }
    }
}

#[inline(always)]
fn load_inputs<S: Isa>(s: S, stage: &Stage, code: &Code, first: usize, count: Count, machine: &mut Machine) {
    for vector in count.vectors() {
        let elements = stage.fetcher.selection.group(s, first + vector);
        let mut fetched = None;
        let mut components = [Lanes::ZERO; 4];
        for (input, register) in &code.inputs {
            machine.row(*register)[vector] = match input {
                Input::Attribute { attribute, component } => {
                    if fetched.replace(attribute) != Some(attribute) {
                        stage.fetcher.fetch(s, *attribute, &elements).store(&mut components);
                    }
                    components[usize::from(*component)]
                }
                Input::Identity(Identity::Instance) => I::word(s, stage.fetcher.instance).lanes(),
                Input::VertexNumber => elements,
                _ => Lanes::ZERO,
            };
        }
    }
}
