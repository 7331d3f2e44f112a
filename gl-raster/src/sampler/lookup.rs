//! Looks a texture up for a batch of fragments or vertices.

use super::detail::{self, BatchFilter, Levels};
use super::footprint::Footprints;
use super::{Shape, Texture, anisotropy, cube, deep_filter, fixed_filter, float_filter, unfiltered};
use crate::simd::color::{ColorRows, Precision};
use crate::simd::{Count, Isa, Row, simd};

/// What a lookup says about the size of its footprint.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Detail {
    /// Nothing, as the texture filters alike at every size.
    None,
    /// [`Lookup::detail`] is the square of the scale factor.
    ScaleSquared,
    /// [`Lookup::detail`] is the level of detail, before biases.
    Explicit,
    Gradients,
}

/// What a lookup asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operation {
    Filter,
    /// This component of each of the four texels that a linear filter would read at the base level.
    Gather(u8),
    /// The texel at integer coordinates of an explicit level, or zeros if there is none.
    Fetch,
    /// The sides of an explicit level, then its layers, and last the number of levels.
    Size,
    /// The level that a filter would read, and the level of detail that picks it.
    LevelOfDetail,
}

#[derive(Clone, Copy)]
pub struct Request<'a> {
    pub texture: &'a Texture,
    pub operation: Operation,
    pub detail: Detail,
    pub unit_bias: f32,
    /// Floats make the filter use floats, whatever the format.
    pub precision: Precision,
    /// [`Lookup::bias`] adds to the level of detail.
    pub biased: bool,
    /// In texels of whichever level is read.
    pub offset: [i8; 3],
    /// A bit for each vector whose result is wanted. The others may get anything.
    pub vectors: u16,
}

impl<'a> Request<'a> {
    /// A plain filtered sample.
    pub fn new(texture: &'a Texture, unit_bias: f32, precision: Precision) -> Self {
        let detail = texture.detail_needed();
        Self {
            texture,
            operation: Operation::Filter,
            detail,
            unit_bias,
            precision,
            biased: false,
            offset: [0; 3],
            vectors: u16::MAX,
        }
    }
}

/// Where to sample. Sampling may overwrite it.
#[derive(Clone, bytemuck::Zeroable)]
pub struct Lookup {
    /// s, t, r and q, after any division.
    pub coordinates: [Row; 4],
    /// The derivatives of the coordinates along x, then along y.
    pub gradients: [[Row; 4]; 2],
    pub detail: Row,
    pub bias: Row,
    /// The depth to compare with in an array of cube maps, whose other coordinates take all four.
    pub reference: Row,
}

#[derive(bytemuck::Zeroable)]
pub struct SampleScratch {
    pub lookup: Lookup,
    pub(super) levels: Levels,
    pub(super) filter: FilterScratch,
    probes: anisotropy::Probes,
    fetched: unfiltered::Fetched,
    pub(super) cells: deep_filter::volume::Cells,
}

impl SampleScratch {
    pub(super) fn footprints(&mut self) -> &mut Footprints {
        &mut self.filter.footprints
    }
}

#[derive(bytemuck::Zeroable)]
pub(super) struct FilterScratch {
    footprints: Footprints,
    slice: deep_filter::Slice,
    pub corners: super::corners::Corners,
    /// Coordinates with their offset.
    pub moved: [Row; 4],
}

/// Looks up at `scratch.lookup`, and says at which precision it left the colours.
pub fn sample<S: Isa>(
    s: S,
    request: Request,
    scratch: &mut SampleScratch,
    count: Count,
    colors: &mut ColorRows,
) -> Precision {
    match request.operation {
        Operation::Filter => return filter(s, request, scratch, count, colors),
        Operation::Gather(component) => gather(s, request, component, scratch, count, colors),
        Operation::Fetch => {
            unfiltered::fetch(s, &request, &scratch.lookup, count, &mut scratch.fetched, colors)
        }
        Operation::Size => unfiltered::size(s, request.texture, &scratch.lookup.detail, count, colors),
        Operation::LevelOfDetail => {
            place(s, &request, &mut scratch.lookup, &mut scratch.levels, count);
            detail::report(s, &request, &scratch.lookup, count, colors);
        }
    }
    Precision::Float
}

/// Finds each lane's face and layer, and leaves coordinates that lie within them.
fn place<S: Isa>(s: S, request: &Request, lookup: &mut Lookup, levels: &mut Levels, count: Count) {
    let shape = request.texture.shape();
    if shape.is_cube() {
        cube::project(s, lookup, request.detail == Detail::Gradients, &mut levels.faces, count);
    }
    if shape == Shape::CubeArray && request.texture.sampler.compare.is_some() {
        lookup.coordinates[request.texture.reference_coordinate()] = lookup.reference;
    }
    if let Some(coordinate) = shape.layer_coordinate() {
        pick_layers(s, request.texture, &lookup.coordinates[coordinate], levels, count);
    }
}

#[simd]
fn pick_layers<S: Isa>(s: S, texture: &Texture, coordinates: &Row, levels: &mut Levels, count: Count) {
    let is_cube = texture.shape() == Shape::CubeArray;
    let choices = texture.mipmaps().layers() / if is_cube { 6 } else { 1 };
    for vector in count.vectors() {
        let nearest = (coordinates[vector].float(s) + 0.5).clamp(0.0, (choices - 1) as f32).truncate_to_int();
        let layer = if is_cube { nearest * 6 + levels.faces[vector].int(s) } else { nearest };
        levels.layers[vector] = layer.lanes();
    }
}

fn gather<S: Isa>(
    s: S,
    request: Request,
    component: u8,
    scratch: &mut SampleScratch,
    count: Count,
    colors: &mut ColorRows,
) {
    let SampleScratch { lookup, levels, filter: scratch, .. } = scratch;
    place(s, &Request { detail: Detail::None, ..request }, lookup, levels, count);
    let mut job = BatchFilter::new(request.texture, levels.base(request.texture), &lookup.coordinates, count);
    if request.offset != [0; 3] {
        job.coordinates = add_offset(s, &job, request.offset, &mut scratch.moved);
    }
    float_filter::gather(s, &job, component, &mut scratch.corners, colors);
}

fn filter<S: Isa>(
    s: S,
    mut request: Request,
    scratch: &mut SampleScratch,
    count: Count,
    colors: &mut ColorRows,
) -> Precision {
    let SampleScratch { lookup, levels, filter: scratch, probes, .. } = scratch;
    let texture = request.texture;
    place(s, &request, lookup, levels, count);

    let has_gradients = request.detail == Detail::Gradients;
    let is_anisotropic = has_gradients && texture.is_anisotropic();
    if is_anisotropic {
        probes.place(s, texture, lookup, count);
    } else if has_gradients {
        detail::measure_gradients(s, texture, lookup, count);
    }
    if has_gradients {
        request.detail = Detail::ScaleSquared;
    }
    levels.select(s, request, lookup, count);

    let mut filter_at = |coordinates: &[Row; 4], colors: &mut ColorRows| {
        filter_levels(s, &request, levels, coordinates, scratch, count, colors)
    };
    if is_anisotropic {
        probes.average(s, texture, &lookup.coordinates, count, colors, &mut filter_at);
        return Precision::Float;
    }
    filter_at(&lookup.coordinates, colors)
}

/// Sums the filters that make up each sample.
fn filter_levels<S: Isa>(
    s: S,
    request: &Request,
    levels: &Levels,
    coordinates: &[Row; 4],
    scratch: &mut FilterScratch,
    count: Count,
    colors: &mut ColorRows,
) -> Precision {
    let texture = request.texture;
    let precision = if texture.filters_in_fixed_point { request.precision } else { Precision::Float };
    let mut adds = false;
    for level in levels.filters(texture) {
        let mut job = BatchFilter::new(texture, level, coordinates, count);
        job.vector_bits &= request.vectors;
        if adds {
            job.add_to_earlier();
        }
        if request.offset != [0; 3] {
            job.coordinates = add_offset(s, &job, request.offset, &mut scratch.moved);
        }
        match precision {
            Precision::Fixed => fixed_filter::filter(s, &job, &mut scratch.footprints, colors),
            Precision::Float if texture.filters_deep => {
                deep_filter::filter(s, &job, &mut scratch.footprints, &mut scratch.slice, colors)
            }
            Precision::Float => float_filter::filter(s, &job, &mut scratch.corners, colors),
        }
        adds = true;
    }
    if precision == Precision::Float {
        float_filter::finish(s, texture, count, colors);
    }
    texture.view.apply_swizzle(s, precision, count, colors);
    precision
}

#[simd]
pub(super) fn add_offset<'a, S: Isa>(
    s: S,
    job: &BatchFilter,
    offset: [i8; 3],
    moved: &'a mut [Row; 4],
) -> &'a [Row; 4] {
    let texture = job.texture;
    *moved = *job.coordinates;
    for (axis, offset) in offset.into_iter().enumerate().take(texture.shape().axes()) {
        for vector in job.count.vectors() {
            let side = texture.texels().side(axis, job.level.level(s, vector)).to_float();
            let texel = if texture.shape() == Shape::Rectangle { side.constant(1.0) } else { side.recip() };
            moved[axis][vector] = (moved[axis][vector].float(s) + texel * f32::from(offset)).lanes();
        }
    }
    moved
}
