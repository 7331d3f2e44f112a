//! Runs the vertex and control shaders over a batch of patches.
//!
//! Each invocation of the control shader is a lane of one batch. Lanes go in step, so a barrier has nothing to wait for.

use super::pattern::Pattern;
use crate::geometry::stream::read_elements;
use crate::geometry::vertex::{self, Fetcher, Selection, Stage, VertexStore};
use crate::resource::{Patches, patch_header};
use crate::shader::{Input, Machine, Memory, Routine, TessellationStage};
use crate::simd::{BATCH, Count, Isa, LANES};
use crate::system::{OutOfMemory, grow_with};
use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

/// Some of a draw's patches.
#[derive(Clone, Debug)]
pub struct PatchDraw {
    /// The elements that make a patch.
    pub vertices: u32,
    /// For a program with no control shader: the outer ones, then the inner.
    pub default_levels: [f32; patch_header::LEVELS],
    /// The position of the first patch's first element.
    pub first_position: u32,
    pub per_instance: u32,
    /// They are counted on through the instances. No more than [`Self::MOST`].
    pub patches: std::ops::Range<u64>,
}

impl PatchDraw {
    /// So many keep the memory bounded.
    pub const MOST: u64 = 1024;

    pub(crate) fn output_vertices(&self, stage: &TessellationStage) -> u32 {
        stage.control.as_ref().map_or(self.vertices, |control| control.vertices)
    }

    /// The first patch of each batch, and how many it has. They all belong to one instance.
    pub(crate) fn batches(&self, stage: &TessellationStage) -> impl Iterator<Item = (u64, usize)> {
        let most = ((BATCH * LANES) as u32 / self.output_vertices(stage)).into();
        let per_instance = u64::from(self.per_instance);
        let from = move |first: u64| {
            let count = (self.patches.end - first).min(per_instance - first % per_instance).min(most);
            (count > 0).then_some((first, count as usize))
        };
        std::iter::successors(from(self.patches.start), move |(first, count)| from(first + *count as u64))
    }
}

#[derive(Default)]
pub struct Scratch {
    elements: Vec<u32>,
    vertices: VertexStore,
    inputs: Vec<AtomicU32>,
    machine: Machine,
    pattern: Pattern,
}

/// One of [`PatchDraw::batches`].
pub struct Job<'a> {
    /// Its fetcher selects nothing yet.
    pub stage: Stage<'a>,
    pub draw: &'a PatchDraw,
    pub uniforms: &'a [u32],
    /// Of the first patch, in its instance.
    pub number: u32,
    /// The patches' words, which are zeros, and for each how many elements it will have.
    pub words: &'a [AtomicU32],
    pub counts: &'a mut [u32],
}

pub fn run<S: Isa>(s: S, job: Job, scratch: &mut Scratch) -> Result<(), OutOfMemory> {
    let Some(shaders) = job.stage.plan.shaders else { return Ok(()) };
    let (Some(vertex_routine), Some((tessellation, _))) = (shaders.vertex(), shaders.evaluation()) else {
        return Ok(());
    };
    let stride = job.words.len() / job.counts.len();
    let control = shaders.control();
    let words = control.map_or(tessellation.vertex_words, |(control, _)| control.input_words);
    shade_vertices(s, &job, vertex_routine, words, scratch)?;

    let vertices = job.draw.vertices as usize;
    let patch_inputs = vertices * words;
    grow_with(&mut scratch.inputs, job.counts.len() * patch_inputs, AtomicU32::default)?;
    for (patch, outputs) in job.words.chunks(stride).enumerate() {
        outputs[patch_header::NUMBER].store(job.number + patch as u32, Relaxed);
        let mut room = &scratch.inputs[patch * patch_inputs..];
        if control.is_none() {
            outputs
                .iter()
                .zip(job.draw.default_levels)
                .for_each(|(word, level)| word.store(level.to_bits(), Relaxed));
            room = &outputs[tessellation.patch_words..];
        }
        for (vertex, room) in (patch * vertices..).zip(room[..patch_inputs].chunks(words.max(1))) {
            for (slot, word) in room.iter().enumerate() {
                word.store(scratch.vertices.word(vertex as u32, slot), Relaxed);
            }
        }
    }
    if let Some((control, routine)) = control {
        run_shader(s, &job, routine, control.vertices as usize, [patch_inputs, stride], scratch)?;
    }

    for (count, outputs) in job.counts.iter_mut().zip(job.words.chunks(stride)) {
        scratch.pattern.generate(tessellation.mode, Patches::levels(outputs));
        *count = scratch.pattern.elements.len() as u32;
    }
    Ok(())
}

/// Leaves so many `words` of each element of each patch in `scratch.vertices`.
fn shade_vertices<S: Isa>(
    s: S,
    job: &Job,
    routine: Routine,
    words: usize,
    scratch: &mut Scratch,
) -> Result<(), OutOfMemory> {
    let Fetcher { store, inputs, .. } = job.stage.fetcher;
    let first = job.draw.first_position + job.number * job.draw.vertices;
    let count = job.counts.len() as u32 * job.draw.vertices;
    scratch.elements.clear();
    scratch.elements.try_reserve(count as usize)?;
    read_elements(s, store.elements(inputs), first..first + count, &mut scratch.elements);

    let selection = Selection::List(&scratch.elements);
    let stage = Stage { fetcher: Fetcher { selection, ..job.stage.fetcher }, ..job.stage };
    scratch.vertices.reset(selection.groups(), words.max(1))?;
    scratch.machine.reserve(routine)?;
    vertex::run_for_next_shader(
        s,
        &stage,
        (routine, &mut scratch.machine),
        job.uniforms,
        scratch.vertices.groups_mut(),
    );
    Ok(())
}

/// A patch has so many `invocations`, and `strides` are the words of its inputs and of its outputs.
fn run_shader<S: Isa>(
    s: S,
    job: &Job,
    routine: Routine,
    invocations: usize,
    strides: [usize; 2],
    Scratch { machine, inputs, .. }: &mut Scratch,
) -> Result<(), OutOfMemory> {
    machine.reserve(routine)?;
    let count = Count(job.counts.len() * invocations);
    for &(input, register) in &routine.code.inputs {
        machine.fill(register, count, |lane| match input {
            Input::Invocation => (lane % invocations) as u32,
            Input::InputsStart => (lane / invocations * strides[0]) as u32,
            Input::SharedStart => (lane / invocations * strides[1]) as u32,
            Input::PatchVertices => job.draw.vertices,
            _ => job.number + (lane / invocations) as u32,
        });
    }
    let mut environment = job.stage.plan.environment(job.uniforms);
    environment.memory = Memory { inputs, shared: job.words, ..environment.memory };
    let mut event = machine.run(s, routine, &environment, count);
    while event.is_some() {
        event = machine.resume(s, routine, &environment, count);
    }
    Ok(())
}
