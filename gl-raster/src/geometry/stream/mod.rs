//! Primitives in clip space: what the vertex and geometry stages make of one chunk of a draw.

mod geometry_shader;
pub mod tessellation;
mod topology;
mod window;

pub use topology::{Primitive, Primitives, fan};
pub(super) use window::{Window, read_elements};

use super::inputs::{InputStore, Inputs};
use super::vertex::{self, ClipVertices, Fetcher, Stage, VertexStore};
use crate::geometry::vertex::{DomainPoints, Selection};
use crate::raster::pass::Plan;
use crate::resource::state::Transform;
use crate::resource::{Patches, Topology};
use crate::shader::{Machine, Shaders, UniformCache, Uniforms};
use crate::simd::Isa;
use crate::system::OutOfMemory;
use std::ops::Range;

/// A worker's temporary storage.
#[derive(Default)]
pub struct Scratch {
    window: Window,
    clip: ClipVertices,
    vertices: VertexStore,
    machine: Machine,
    tessellation: tessellation::Scratch,
    geometry: geometry_shader::Scratch,
    pub uniforms: UniformCache,
}

/// Some positions of one instance of a draw, and the primitives that end at them.
pub struct Chunk<'a> {
    pub plan: &'a Plan<'a>,
    pub transform: &'a Transform,
    pub uniforms: Uniforms<'a>,
    pub topology: Topology,
    pub store: &'a InputStore,
    pub inputs: &'a Inputs,
    pub patches: Option<&'a Patches>,
    pub positions: Range<u32>,
    pub instance: u32,
}

/// Primitives in their order, and the vertices that they name.
pub struct Stream<'a> {
    pub plan: &'a Plan<'a>,
    pub instance: u32,
    pub primitives: Primitives<'a>,
    pub clip: &'a ClipVertices,
    /// The other results of each vertex, once [`Self::finish_vertices`] has run.
    pub vertices: &'a mut VertexStore,
    /// Fixed function puts off all but positions, until it is known which vertices show.
    deferred: Option<Stage<'a>>,
}

impl<'a> Chunk<'a> {
    /// Finds the chunk's vertices, and runs the stages on them.
    pub fn open<S: Isa>(&self, s: S, scratch: &'a mut Scratch) -> Result<Stream<'a>, OutOfMemory> {
        let Scratch { window, clip, vertices, machine, tessellation, geometry, uniforms } = scratch;
        let plan = self.plan;
        let mut run_ends = self.store.run_ends(self.inputs);
        let mut positions = self.positions.clone();
        let mut routine = plan.vertex_shader();
        let mut domain = None;
        if let Some((patches, (stage, evaluation))) =
            self.patches.zip(plan.shaders.and_then(Shaders::evaluation))
        {
            tessellation.tessellate(patches, stage.mode, positions, window)?;
            run_ends = &tessellation.run_ends;
            positions = 0..run_ends[0];
            routine = Some(evaluation);
            domain = Some(DomainPoints { patches, points: &tessellation.points });
        } else {
            let pivot = topology::pivot(self.topology, run_ends, positions.clone());
            window.open(s, self.topology, self.store.elements(self.inputs), positions.clone(), pivot)?;
        }
        let provokes_first = plan.primitive.provokes_first;
        let mut primitives =
            Primitives { topology: self.topology, provokes_first, run_ends, positions, window };

        let selection = domain
            .map_or(window.selection(), |domain| Selection::Range { first: 0, count: domain.points.len() });
        let groups = if plan.geometry_shader().is_some() { 0 } else { selection.groups() };
        clip.reset(groups, plan.vertex.clip_planes.len())?;
        vertices.reset(groups, plan.layout.slots)?;
        let fetcher = Fetcher { store: self.store, inputs: self.inputs, selection, instance: self.instance };
        let stage = Stage { plan, transform: self.transform, fetcher, domain };
        let Some(routine) = routine else {
            vertex::place_vertices(s, &stage, clip);
            return Ok(Stream {
                plan,
                instance: self.instance,
                primitives,
                clip,
                vertices,
                deferred: Some(stage),
            });
        };

        machine.reserve(routine)?;
        uniforms.reserve(self.uniforms)?;
        let uniforms = uniforms.load(self.uniforms);
        if let Some((shader, geometry_routine)) = plan.geometry_shader() {
            geometry.inputs.reset(selection.groups(), shader.corner_words.max(1))?;
            vertex::run_for_next_shader(
                s,
                &stage,
                (routine, machine),
                uniforms,
                geometry.inputs.groups_mut(),
            );
            machine.reserve(geometry_routine)?;
            let mut invocation = geometry_shader::Invocation {
                stage: &stage,
                shader,
                routine: geometry_routine,
                uniforms,
                machine,
                vertices,
                clip,
            };
            geometry_shader::run(s, &mut invocation, &primitives, geometry)?;
            let positions = 0..geometry.run_ends.last().copied().unwrap_or(0);
            primitives = Primitives {
                topology: shader.output,
                run_ends: &geometry.run_ends,
                positions,
                window: &geometry.window,
                ..primitives
            };
        } else {
            vertex::run_shader(s, &stage, (routine, machine), uniforms, vertices.groups_mut(), clip);
        }
        Ok(Stream { plan, instance: self.instance, primitives, clip, vertices, deferred: None })
    }
}

/// What transform feedback records of a chunk.
#[derive(Default)]
pub struct Recorded {
    corners: Vec<u32>,
    pub primitives: usize,
    /// Those of each vertex of each primitive in turn.
    pub words: Vec<u32>,
}

impl Stream<'_> {
    pub fn record(&self, recorded: &mut Recorded) -> Result<(), OutOfMemory> {
        let list = self.primitives.topology.drawn_as();
        let slots = self.plan.layout.feedback[0]..self.plan.layout.feedback[1];
        recorded.corners.clear();
        recorded.words.clear();
        recorded.primitives = 0;
        self.primitives.append_list(list, &mut recorded.corners)?;
        recorded.words.try_reserve(recorded.corners.len() * slots.len())?;
        for &corner in &recorded.corners {
            recorded.words.extend(slots.clone().map(|slot| self.vertices.word(corner, slot)));
        }
        recorded.primitives = recorded.corners.len() / list.corners();
        Ok(())
    }

    /// Completes the groups of vertices that are `used`. Says whether some q coordinate may not be 1.
    pub fn finish_vertices<S: Isa>(&mut self, s: S, used: &[bool]) -> bool {
        match &self.deferred {
            Some(stage) => vertex::shade_vertices(s, stage, self.vertices.groups_mut(), used),
            None => true,
        }
    }
}
