//! Stores the outputs of the last shader before rasterization.

use super::{ClipVertices, Stage};
use crate::raster::pass::{FIRST_VARYING, Plan};
use crate::resource::limits::CLIP_PLANES;
use crate::shader::{Output, Registers, Value, Varying};
use crate::simd::color::Clamp;
use crate::simd::{F, I, Isa, Lanes, V4, set_bits};
use glam::Mat4;

/// One vector of the machine's registers, after a run.
#[derive(Clone, Copy)]
pub struct Results<'a, S: Isa> {
    pub s: S,
    pub registers: Registers<'a>,
    pub vector: usize,
}

impl<S: Isa> Results<'_, S> {
    #[inline(always)]
    pub fn read(self, value: Value) -> F<S> {
        self.registers.operand(self.s, 0, value).get(self.s, self.vector)
    }

    #[inline(always)]
    fn read_four(self, [x, y, z, w]: [Value; 4]) -> V4<S> {
        V4([self.read(x), self.read(y), self.read(z), self.read(w)])
    }
}

/// Where the distances from the user planes come from.
enum Clipping {
    Distances([Value; CLIP_PLANES]),
    EyeVertex([Value; 4]),
    /// The matrix takes the position back to eye space.
    Position(Mat4),
}

pub struct VertexOutputs<'a> {
    plan: &'a Plan<'a>,
    outputs: &'a [(Output, Value)],
    position: [Value; 4],
    clipping: Clipping,
}

impl<'a> VertexOutputs<'a> {
    pub fn new(stage: &Stage<'a>, outputs: &'a [(Output, Value)]) -> Self {
        let mut position = [Value::float(0.0); 4];
        let mut clip_vertex = None;
        let mut distances = None;
        for &(output, value) in outputs {
            match output {
                Output::Position(axis) => position[usize::from(axis)] = value,
                Output::ClipVertex(axis) => {
                    clip_vertex.get_or_insert([Value::float(0.0); 4])[usize::from(axis)] = value
                }
                Output::ClipDistance(plane) => {
                    distances.get_or_insert([Value::float(0.0); CLIP_PLANES])[usize::from(plane)] = value;
                }
                _ => {}
            }
        }
        let clipping = match (distances, clip_vertex) {
            (Some(distances), _) => Clipping::Distances(distances),
            (None, Some(vertex)) => Clipping::EyeVertex(vertex),
            _ if stage.plan.vertex.clip_planes.is_empty() => Clipping::EyeVertex(position),
            _ => Clipping::Position(inverse_or_identity(&stage.transform.projection)),
        };
        Self { plan: stage.plan, outputs, position, clipping }
    }

    /// Fills in one group of `clip`, and every varying slot of that group but the edge flag.
    #[inline(always)]
    pub fn store<S: Isa>(
        &self,
        results: Results<S>,
        group: usize,
        clip: &mut ClipVertices,
        slots: &mut [Lanes],
    ) {
        self.place(results, group, clip);
        if self.plan.has_cull_distances() {
            clip.add_culled(self.negative_cull_distances(results).lanes());
        }
        self.store_defaults(results.s, slots);
        self.store_varyings(results, slots);
    }

    #[inline(always)]
    fn place<S: Isa>(&self, results: Results<S>, group: usize, clip: &mut ClipVertices) {
        let state = self.plan.vertex;
        let position = results.read_four(self.position);
        let mut numbers = set_bits(state.clip_plane_numbers);
        for (distance, plane) in clip.set(group, position).iter_mut().zip(&state.clip_planes) {
            *distance = match &self.clipping {
                Clipping::Distances(values) => results.read(values[numbers.next().unwrap_or(0)]),
                Clipping::EyeVertex(vertex) => results.read_four(*vertex).dot(*plane),
                Clipping::Position(to_eye) => position.transform(to_eye).dot(*plane),
            }
            .lanes();
        }
    }

    #[inline(always)]
    fn negative_cull_distances<S: Isa>(&self, results: Results<S>) -> I<S> {
        let mut bits = I::splat(results.s, 0);
        for &(output, value) in self.outputs {
            if let Output::CullDistance(number) = output {
                bits = bits
                    .replace(results.read(value).lt(0.0), bits | 1 << (usize::from(number) % CLIP_PLANES));
            }
        }
        bits
    }

    /// What the shader leaves unwritten must still be the same on every run.
    #[inline(always)]
    fn store_defaults<S: Isa>(&self, s: S, slots: &mut [Lanes]) {
        let layout = &self.plan.layout;
        slots[FIRST_VARYING..].fill(Lanes::ZERO);
        for slot in layout.colors().chain(layout.coordinates.into_iter().flatten()) {
            slots[slot + 3] = F::splat(s, 1.0).lanes();
        }
        if let Some(slot) = layout.point_size {
            slots[slot] = F::splat(s, self.plan.primitive.point.size).lanes();
        }
    }

    #[inline(always)]
    fn store_varyings<S: Isa>(&self, results: Results<S>, slots: &mut [Lanes]) {
        let layout = &self.plan.layout;
        let color_range = Clamp::unit_if(!self.plan.vertex.keeps_color_range);
        for &(output, value) in self.outputs {
            let Some(slot) = layout.output_slot(output) else { continue };
            let is_color = matches!(output, Output::Varying(Varying::Color { .. }));
            let range = if is_color { color_range } else { Clamp::None };
            slots[slot] = range.apply(results.read(value)).lanes();
        }
    }
}

fn inverse_or_identity(matrix: &Mat4) -> Mat4 {
    let wide = matrix.as_dmat4();
    if wide.determinant().is_normal() { wide.inverse().as_mat4() } else { Mat4::IDENTITY }
}
