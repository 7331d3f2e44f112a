//! The steps that a stream goes through, on its way to the bins or back to the caller.

use super::Feedback;
use super::assembler::{Assembler, Origin, PolygonScratch, Vertices, planes_to_clip};
use super::cull::{Culler, Survivor};
use super::pending::Pending;
use super::projection::{Projected, Projection};
use super::writer::Writer;
use crate::geometry::stream::Stream;
use crate::geometry::vertex::VertexStore;
use crate::raster::pass::Plan;
use crate::raster::record::{Bins, Kind};
use crate::resource::{Rect, Topology};
use crate::simd::{Isa, LANES, Lanes};
use crate::system::OutOfMemory;

/// A worker's temporary storage.
#[derive(Default)]
pub struct Scratch {
    projected: Projected,
    culler: Culler,
    /// For each group of vertices, whether a primitive that may show uses it.
    used: Vec<bool>,
    polygons: PolygonScratch,
    /// For the one vertex of a pixel rectangle.
    pub(super) raster_position: VertexStore,
    pub(super) pending: Pending,
    pub(super) words: Vec<Lanes>,
}

/// Whether chunks must not cut the draw's runs: a stipple runs along a strip, and an outline round a polygon.
pub fn must_stay_whole(plan: &Plan, topology: Topology) -> bool {
    match topology {
        _ if plan.geometry_shader().is_some() => false,
        Topology::LineStrip | Topology::LineLoop | Topology::LineStripAdjacency => {
            plan.primitive.line.stipple.is_some()
        }
        Topology::Polygon => !fills_triangles(plan, topology) || plan.needs.identity,
        _ => false,
    }
}

/// Whether the draw's polygons can be treated as independent triangles.
fn fills_triangles(plan: &Plan, topology: Topology) -> bool {
    topology.drawn_as() == Topology::Triangles
        && !plan.primitive.polygon.has_outlines()
        && !plan.smooths_polygons()
        && plan.layout.exact.is_none()
}

impl Scratch {
    /// Leaves every vertex marked as used.
    fn project<S: Isa>(
        &mut self,
        s: S,
        stream: &mut Stream,
        projection: &Projection,
    ) -> Result<(), OutOfMemory> {
        self.used.clear();
        self.used.resize(stream.clip.groups(), true);
        projection.place_all(s, stream.clip, stream.vertices, &mut self.projected)
    }

    /// Says whether any triangle may show.
    fn cull<S: Isa>(&mut self, s: S, stream: &Stream) -> Result<bool, OutOfMemory> {
        let Self { projected, culler, used, .. } = self;
        culler.corners.clear();
        culler.corners.try_reserve(3 * (stream.primitives.elements() + LANES))?;
        stream.primitives.append_triangles(&mut culler.corners);
        culler.cull(s, stream.plan, projected)?;

        used.fill(false);
        for Survivor { corners, is_back } in culler.survivors() {
            if is_back.is_some() || planes_to_clip(projected, &corners).is_some() {
                corners.into_iter().for_each(|corner| used[corner as usize / LANES] = true);
            }
        }
        Ok(used.contains(&true))
    }
}

/// `pass` is the number that the records get.
pub fn bin<S: Isa>(
    s: S,
    mut stream: Stream,
    pass: usize,
    scratch: &mut Scratch,
    bins: &mut Bins,
) -> Result<(), OutOfMemory> {
    let plan = stream.plan;
    let is_filled = fills_triangles(plan, stream.primitives.topology);
    let projection = &Projection::new(plan, is_filled || plan.primitive.crops_to_viewport);
    scratch.project(s, &mut stream, projection)?;

    // Culling in bulk forgets which primitive a triangle came from.
    let counts_primitives = plan.needs.identity && !plan.vertices_number_primitives();
    let culls_in_bulk = is_filled && !counts_primitives;
    if culls_in_bulk && !scratch.cull(s, &stream)? {
        return Ok(());
    }
    let is_projective = stream.finish_vertices(s, &scratch.used);

    let Scratch { projected, culler, used, polygons, pending, words, .. } = scratch;
    pending.clear();
    let vertices = Vertices { plan, projection, store: stream.vertices, failure: None };
    let mut assembler =
        Assembler { vertices, clip: stream.clip, projected, scratch: polygons, sink: pending };
    if culls_in_bulk {
        assemble_survivors(culler, &mut assembler);
    } else if counts_primitives {
        let mut number = stream.primitives.first_number();
        stream.primitives.for_each(|primitive| {
            assembler.take(primitive);
            assembler.sink.number_latest(number);
            number += 1;
        });
    } else {
        stream.primitives.for_each(|primitive| assembler.take(primitive));
    }
    pending.failure = assembler.vertices.failure.or(pending.failure);

    let store = stream.vertices;
    if plan.packs_colors() {
        store.pack_colors(s, &plan.layout, used);
    }
    let writer =
        Writer { plan, pass, instance: stream.instance, store, is_projective, pixel_area: Rect::default() };
    writer.write(s, pending, words, bins)
}

fn assemble_survivors(culler: &Culler, assembler: &mut Assembler<Pending>) {
    for Survivor { corners, is_back } in culler.survivors() {
        match is_back {
            Some(is_back) => {
                assembler.sink.push(Kind::Triangle, corners, Origin { provoking: corners[2], is_back }, 0)
            }
            None => assembler.polygon(&corners, 2, false),
        }
    }
}

pub fn capture<S: Isa>(
    s: S,
    mut stream: Stream,
    scratch: &mut Scratch,
    sink: &mut Feedback,
) -> Result<(), OutOfMemory> {
    let plan = stream.plan;
    let projection = &Projection::new(plan, false);
    scratch.project(s, &mut stream, projection)?;
    stream.finish_vertices(s, &scratch.used);

    let Scratch { projected, polygons, .. } = scratch;
    let vertices = Vertices { plan, projection, store: stream.vertices, failure: None };
    let mut assembler = Assembler { vertices, clip: stream.clip, projected, scratch: polygons, sink };
    stream.primitives.for_each(|primitive| assembler.take(primitive));
    assembler.vertices.failure.map_or(Ok(()), Err)
}
