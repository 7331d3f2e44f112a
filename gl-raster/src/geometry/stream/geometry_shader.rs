//! Runs a geometry shader over a chunk's primitives, one invocation in each lane (section 2.12 of OpenGL 3.3).
//!
//! Lanes emit at the same time, so each emission stores a whole group of vertices, as a vertex shader does. A list of
//! who emitted what then puts them in the order of their primitives.

use super::topology::Primitives;
use super::window::Window;
use crate::geometry::vertex::{ClipVertices, Handle, Results, Stage, VertexOutputs, VertexStore};
use crate::resource::limits::VIEWPORTS;
use crate::shader::{Event, GeometryStage, Input, Machine, Output, Routine, Value};
use crate::simd::{BATCH, Count, F, I, Isa, LANES, Lanes, set_bits, simd};
use crate::system::OutOfMemory;

const BATCH_LANES: usize = BATCH * LANES;
/// In place of a vertex, where a lane ends its strip.
const CUT: Handle = Handle::MAX;

#[derive(Default)]
pub struct Scratch {
    /// What the vertex shader gave.
    pub inputs: VertexStore,
    /// The vertices of each input primitive in turn.
    corners: Vec<u32>,
    outputs: Vec<(Output, Value)>,
    /// For each lane of the batch, its vertices and cuts so far.
    strips: Vec<Vec<Handle>>,
    /// These two describe all that was emitted, as they would a draw.
    pub window: Window,
    pub run_ends: Vec<u32>,
}

pub struct Invocation<'a> {
    pub stage: &'a Stage<'a>,
    pub shader: &'a GeometryStage,
    pub routine: Routine<'a>,
    pub uniforms: &'a [u32],
    pub machine: &'a mut Machine,
    /// These two are empty, and get the emitted vertices.
    pub vertices: &'a mut VertexStore,
    pub clip: &'a mut ClipVertices,
}

#[simd]
pub fn run<S: Isa>(
    s: S,
    invocation: &mut Invocation,
    primitives: &Primitives,
    scratch: &mut Scratch,
) -> Result<(), OutOfMemory> {
    scratch.corners.clear();
    primitives.append_list(invocation.shader.input, &mut scratch.corners)?;
    scratch.strips.resize_with(BATCH_LANES, Vec::new);
    scratch.window.clear();
    scratch.run_ends.clear();

    let environment = &invocation.stage.plan.environment(invocation.uniforms);
    let total =
        scratch.corners.len() / invocation.shader.input.corners() * invocation.shader.invocations as usize;
    let stream = invocation.stage.plan.stream;
    let first_number = primitives.first_number();
    for first in (0..total).step_by(BATCH_LANES) {
        let count = Count((total - first).min(BATCH_LANES));
        load_inputs(s, invocation, scratch, first, first_number, count);
        scratch.strips.iter_mut().for_each(Vec::clear);
        let mut emitted = [0; BATCH_LANES];
        let mut event = invocation.machine.run(s, invocation.routine, environment, count);
        while let Some(reached) = event {
            match reached {
                Event::EmitVertex { stream: own } if own == stream => {
                    emit(s, invocation, scratch, &mut emitted, count)?
                }
                Event::EndPrimitive { stream: own } if own == stream => {
                    cut(invocation.machine, &mut scratch.strips, count)?
                }
                _ => {}
            }
            event = invocation.machine.resume(s, invocation.routine, environment, count);
        }
        scratch.append_strips()?;
    }
    Ok(())
}

/// `first` is the batch's first invocation in the chunk, and `first_number` the chunk's first in the instance.
#[inline(always)]
fn load_inputs<S: Isa>(
    s: S,
    invocation: &mut Invocation,
    scratch: &Scratch,
    first: usize,
    first_number: u32,
    count: Count,
) {
    let stride = invocation.shader.input.corners();
    let invocations = invocation.shader.invocations as usize;
    let domain = invocation.stage.domain;
    let primitive = |lane: usize| if invocations == 1 { first + lane } else { (first + lane) / invocations };
    for &(input, register) in &invocation.routine.code.inputs {
        match (input, domain) {
            (Input::Corner { .. }, _) => {}
            (Input::Invocation, _) => {
                invocation.machine.fill(register, count, |lane| ((first + lane) % invocations) as u32)
            }
            (_, Some(domain)) => {
                let first_corner = |lane| scratch.corners[primitive(lane) * stride] as usize;
                invocation.machine.fill(register, count, |lane| domain.patch_number(first_corner(lane)));
            }
            _ => invocation
                .machine
                .fill(register, count, |lane| first_number.wrapping_add(primitive(lane) as u32)),
        }
    }
    for vector in count.vectors() {
        let mut picked = None;
        for &(input, register) in &invocation.routine.code.inputs {
            let Input::Corner { corner, number } = input else { continue };
            if picked.as_ref().is_none_or(|(known, _)| *known != corner) {
                let mut handles = Lanes::ZERO;
                for (lane, handle) in handles.0.iter_mut().enumerate() {
                    let primitive = primitive((vector * LANES + lane).min(count.0 - 1));
                    *handle = scratch.corners[primitive * stride + usize::from(corner)];
                }
                picked = Some((corner, scratch.inputs.pick(handles.int(s), I::splat(s, 0))));
            }
            if let Some((_, vertices)) = &picked {
                invocation.machine.row(register)[vector] = vertices.read(s, number.into()).lanes();
            }
        }
    }
}

/// `emitted` counts each lane's vertices.
#[inline(always)]
fn emit<S: Isa>(
    s: S,
    invocation: &mut Invocation,
    scratch: &mut Scratch,
    emitted: &mut [u32; BATCH_LANES],
    count: Count,
) -> Result<(), OutOfMemory> {
    let Invocation { stage, shader, routine, uniforms, machine, vertices, clip } = invocation;
    let names = routine.code.outputs.iter().map(|(output, _)| *output);
    scratch.outputs.clear();
    scratch.outputs.extend(names.zip(machine.yielded(routine.code).iter().copied()));
    let outputs = VertexOutputs::new(stage, &scratch.outputs);
    let output =
        |wanted| scratch.outputs.iter().find(|(output, _)| *output == wanted).map(|(_, value)| *value);
    let [layer, viewport] = [Output::Layer, Output::Viewport].map(output);

    for vector in count.vectors() {
        let emitted = &mut emitted[vector * LANES..][..LANES];
        let mut lanes = machine.active(vector);
        for lane in set_bits(lanes) {
            lanes &= !(u16::from(emitted[lane] >= shader.max_vertices) << lane);
            emitted[lane] = emitted[lane].saturating_add(1);
        }
        let results = Results { s, registers: machine.registers(uniforms), vector };
        if let (Some(drawn), Some(layer)) = (stage.plan.layer, layer) {
            lanes &= results.read(layer).bits().eq(drawn.cast_signed()).bits();
        }
        if let Some(viewport) = viewport {
            let viewports = I::splat(s, stage.plan.primitive.viewports.into());
            let number = results.read(viewport).bits().min_unsigned(VIEWPORTS as i32 - 1);
            lanes &= (viewports.shift_down_each(number) & 1).gt(0).bits();
        }
        if lanes == 0 {
            continue;
        }

        let group = clip.groups();
        clip.add_group()?;
        let slots = vertices.add_group()?;
        outputs.store(results, group, clip, slots);
        if let Some(slot) = stage.plan.layout.edge_flag {
            slots[slot] = F::splat(s, 1.0).lanes();
        }
        for lane in set_bits(lanes) {
            push(&mut scratch.strips[vector * LANES + lane], (group * LANES + lane) as Handle)?;
        }
    }
    Ok(())
}

#[inline(always)]
fn push(list: &mut Vec<u32>, item: u32) -> Result<(), OutOfMemory> {
    list.try_reserve(1)?;
    list.push(item);
    Ok(())
}

fn cut(machine: &Machine, strips: &mut [Vec<Handle>], count: Count) -> Result<(), OutOfMemory> {
    for vector in count.vectors() {
        for lane in set_bits(machine.active(vector)) {
            let strip = &mut strips[vector * LANES + lane];
            if strip.last().is_some_and(|last| *last != CUT) {
                push(strip, CUT)?;
            }
        }
    }
    Ok(())
}

impl Scratch {
    fn append_strips(&mut self) -> Result<(), OutOfMemory> {
        let strips = self.strips.iter().flat_map(|lane| lane.split(|vertex| *vertex == CUT));
        for strip in strips.filter(|strip| !strip.is_empty()) {
            push(&mut self.run_ends, self.window.append(strip)?)?;
        }
        Ok(())
    }
}
