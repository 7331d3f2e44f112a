//! Primitives in clip space: what the vertex stage makes of one chunk of a draw.

mod topology;
mod window;

pub use topology::{Primitive, Primitives, fan};

use super::inputs::{InputStore, Inputs};
use super::vertex::{self, ClipVertices, Fetcher, Stage, VertexStore};
use crate::raster::pass::Plan;
use crate::resource::Topology;
use crate::resource::state::Transform;
use crate::shader::{Machine, UniformCache, Uniforms};
use crate::simd::Isa;
use crate::system::OutOfMemory;
use std::ops::Range;
use window::Window;

/// A worker's temporary storage.
#[derive(Default)]
pub struct Scratch {
    window: Window,
    clip: ClipVertices,
    vertices: VertexStore,
    machine: Machine,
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
    /// Finds the chunk's vertices, and runs the vertex stage on them.
    pub fn open<S: Isa>(&self, s: S, scratch: &'a mut Scratch) -> Result<Stream<'a>, OutOfMemory> {
        let Scratch { window, clip, vertices, machine, uniforms } = scratch;
        let plan = self.plan;
        let run_ends = self.store.run_ends(self.inputs);
        let pivot = topology::pivot(self.topology, run_ends, self.positions.clone());
        window.open(s, self.store.elements(self.inputs), self.positions.clone(), pivot)?;

        let selection = window.selection();
        clip.reset(selection.groups(), plan.vertex.clip_planes.len())?;
        vertices.reset(selection.groups(), plan.layout.slots)?;
        let fetcher = Fetcher { store: self.store, inputs: self.inputs, selection, instance: self.instance };
        let stage = Stage { plan, transform: self.transform, fetcher };

        let deferred = match plan.vertex_shader() {
            Some(routine) => {
                machine.reserve(routine)?;
                uniforms.reserve(self.uniforms)?;
                vertex::run_shader(
                    s,
                    &stage,
                    (routine, machine),
                    uniforms.load(self.uniforms),
                    vertices.groups_mut(),
                    clip,
                );
                None
            }
            None => {
                vertex::place_vertices(s, &stage, clip);
                Some(stage)
            }
        };
        let primitives =
            Primitives { topology: self.topology, run_ends, positions: self.positions.clone(), window };
        Ok(Stream { plan, instance: self.instance, primitives, clip, vertices, deferred })
    }
}

impl Stream<'_> {
    /// Completes the groups of vertices that are `used`. Says whether some q coordinate may not be 1.
    pub fn finish_vertices<S: Isa>(&mut self, s: S, used: &[bool]) -> bool {
        match &self.deferred {
            Some(stage) => vertex::shade_vertices(s, stage, self.vertices.groups_mut(), used),
            None => true,
        }
    }
}
