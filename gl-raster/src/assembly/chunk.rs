//! Processes one chunk of a draw, from its elements to its primitives.

use super::Bins;
use super::assembler::{Assembler, Origin, PolygonScratch, Sink, Vertices, planes_to_clip};
use super::cull::{Culler, Survivor};
use super::pending::Pending;
use super::topology::{self, Run};
use super::window::Window;
use super::writer::Writer;
use crate::plan::Plan;
use crate::queue::{InputStore, Inputs};
use crate::record::Kind;
use crate::shader::Machine;
use crate::simd::{Isa, LANES, Lanes};
use crate::state::Transform;
use crate::vertex::{self, ClipSpace, Fetcher, Projection, Stage, VertexStore};
use crate::{OutOfMemory, Rect, Topology};
use std::ops::Range;

/// A worker's temporary storage.
#[derive(Default)]
pub struct Scratch {
    window: Window,
    space: ClipSpace,
    culler: Culler,
    /// For each group of vertices, whether a primitive that may show uses it.
    used: Vec<bool>,
    polygons: PolygonScratch,
    machine: Machine,
    pub(super) store: VertexStore,
    pub(super) pending: Pending,
    pub(super) words: Vec<Lanes>,
}

/// Some positions of a draw, and the primitives that end at them.
pub struct Chunk<'a> {
    pub plan: &'a Plan<'a>,
    pub transform: &'a Transform,
    pub topology: Topology,
    pub store: &'a InputStore,
    pub inputs: &'a Inputs,
    pub positions: Range<u32>,
}

/// Whether chunks must not cut the draw's runs: a stipple runs along a strip, and an outline round a polygon.
pub fn must_stay_whole(plan: &Plan, topology: Topology) -> bool {
    match topology {
        Topology::LineStrip | Topology::LineLoop => plan.primitive.line.stipple.is_some(),
        Topology::Polygon => !fills_triangles(plan, topology),
        _ => false,
    }
}

/// Whether the draw's polygons can be treated as independent triangles.
fn fills_triangles(plan: &Plan, topology: Topology) -> bool {
    let is_polygon =
        !matches!(topology, Topology::Points | Topology::Lines | Topology::LineStrip | Topology::LineLoop);
    is_polygon
        && !plan.primitive.polygon.has_outlines()
        && !plan.smooths_polygons()
        && plan.layout.exact.is_none()
}

impl Chunk<'_> {
    pub fn bin<S: Isa>(
        &self,
        s: S,
        pass: usize,
        scratch: &mut Scratch,
        bins: &mut Bins,
    ) -> Result<(), OutOfMemory> {
        let (plan, is_filled) = (self.plan, fills_triangles(self.plan, self.topology));
        let projection = &Projection::new(plan, is_filled);
        self.place(s, projection, scratch)?;
        if is_filled && !self.cull(s, scratch)? {
            return Ok(());
        }
        let is_projective = self.shade(s, scratch);

        let Scratch { window, space, culler, used, polygons, store, pending, words, .. } = scratch;
        pending.clear();
        let vertices = Vertices { plan, projection, store, failure: None };
        let mut assembler = Assembler { vertices, space, scratch: polygons, sink: pending };
        if is_filled {
            for Survivor { corners, is_back } in culler.survivors() {
                match is_back {
                    Some(is_back) => assembler.sink.push(
                        Kind::Triangle,
                        corners,
                        Origin { provoking: corners[2], is_back },
                        0,
                    ),
                    None => assembler.polygon(&corners, 2, false),
                }
            }
        } else {
            self.assemble(window, &mut assembler);
        }
        pending.failure = assembler.vertices.failure.or(pending.failure);
        if plan.packs_colors() {
            store.pack_colors(s, &plan.layout, used);
        }
        Writer { plan, pass, store, is_projective, pixel_area: Rect::default() }
            .write(s, pending, words, bins)
    }

    pub fn capture<S: Isa>(
        &self,
        s: S,
        sink: &mut impl Sink,
        scratch: &mut Scratch,
    ) -> Result<(), OutOfMemory> {
        let projection = &Projection::new(self.plan, false);
        self.place(s, projection, scratch)?;
        self.shade(s, scratch);
        let vertices = Vertices { plan: self.plan, projection, store: &mut scratch.store, failure: None };
        let mut assembler =
            Assembler { vertices, space: &scratch.space, scratch: &mut scratch.polygons, sink };
        self.assemble(&scratch.window, &mut assembler);
        assembler.vertices.failure.map_or(Ok(()), Err)
    }

    fn runs(&self) -> impl Iterator<Item = Run> {
        topology::runs(self.store.run_ends(self.inputs), self.positions.clone())
    }

    fn stage<'a>(&'a self, window: &'a Window) -> Stage<'a> {
        let fetcher = Fetcher { store: self.store, inputs: self.inputs, selection: window.selection() };
        Stage { plan: self.plan, transform: self.transform, fetcher }
    }

    /// Finds the chunk's vertices and their positions, and marks them all used.
    fn place<S: Isa>(&self, s: S, projection: &Projection, scratch: &mut Scratch) -> Result<(), OutOfMemory> {
        let has_pivot =
            matches!(self.topology, Topology::TriangleFan | Topology::Polygon | Topology::LineLoop);
        let pivot = self.runs().next().filter(|_| has_pivot).map(|run| run.start());
        scratch.window.open(s, self.store, self.inputs, self.positions.clone(), pivot)?;
        let groups = scratch.window.selection().groups();
        scratch.space.prepare(groups, self.plan.vertex.clip_planes.len())?;
        scratch.used.clear();
        scratch.used.resize(groups, true);
        scratch.store.reset(groups, self.plan.layout.slots)?;
        let (stage, groups) = (&self.stage(&scratch.window), scratch.store.groups_mut());
        match self.plan.vertex_code() {
            Some(code) => {
                scratch.machine.reserve(code)?;
                vertex::run_shader(
                    s,
                    stage,
                    (code, &mut scratch.machine),
                    projection,
                    groups,
                    &mut scratch.space,
                );
            }
            None => vertex::place_vertices(s, stage, projection, groups, &mut scratch.space),
        }
        Ok(())
    }

    /// Computes the other results, unless a shader has. Says whether some q coordinate may not be 1.
    fn shade<S: Isa>(&self, s: S, scratch: &mut Scratch) -> bool {
        self.plan.vertex_code().is_some()
            || vertex::shade_vertices(
                s,
                &self.stage(&scratch.window),
                scratch.store.groups_mut(),
                &scratch.used,
            )
    }

    /// Says whether any triangle may show.
    fn cull<S: Isa>(&self, s: S, scratch: &mut Scratch) -> Result<bool, OutOfMemory> {
        let Scratch { window, space, culler, used, .. } = scratch;
        culler.corners.clear();
        culler.corners.try_reserve(3 * (self.positions.len() + LANES))?;
        self.runs().for_each(|run| run.triangles(self.topology, window, &mut culler.corners));
        culler.cull(s, self.plan, space)?;
        used.fill(false);
        for Survivor { corners, is_back } in culler.survivors() {
            if is_back.is_some() || planes_to_clip(space, &corners).is_some() {
                corners.into_iter().for_each(|corner| used[corner as usize / LANES] = true);
            }
        }
        Ok(used.contains(&true))
    }

    fn assemble(&self, window: &Window, assembler: &mut Assembler<impl Sink>) {
        let has_edge_flags =
            matches!(self.topology, Topology::Triangles | Topology::Quads | Topology::Polygon);
        for run in self.runs() {
            match self.topology {
                Topology::Points => run.points(window).iter().for_each(|vertex| assembler.point(*vertex)),
                Topology::Lines | Topology::LineStrip | Topology::LineLoop => {
                    run.lines(self.topology, window, |ends, restarts| assembler.line(ends, restarts));
                }
                _ => run.polygons(self.topology, window, true, |corners, provoking| {
                    assembler.polygon(corners, provoking, has_edge_flags);
                }),
            }
        }
    }
}
