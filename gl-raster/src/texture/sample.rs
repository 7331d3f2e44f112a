//! Samples a texture for a batch of fragments.

use super::detail::{self, Levels};
use super::{Shape, Texture, anisotropy, cube, fixed_filter, float_filter};
use crate::color::{ColorRows, Precision};
use crate::row::{Count, Row};
use crate::simd::Isa;
use crate::state::Filter;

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

#[derive(Clone, Copy)]
pub struct Request<'a> {
    pub texture: &'a Texture,
    pub detail: Detail,
    pub unit_bias: f32,
    /// Floats make the filter use floats, whatever the format.
    pub precision: Precision,
    /// [`Lookup::bias`] adds to the level of detail.
    pub biased: bool,
}

/// Where to sample. Sampling may overwrite it.
#[derive(bytemuck::Zeroable)]
pub struct Lookup {
    /// s, t, r and q, after any division.
    pub coordinates: [Row; 4],
    /// The derivatives of the coordinates along x, then along y.
    pub gradients: [[Row; 4]; 2],
    pub detail: Row,
    pub bias: Row,
}

#[derive(bytemuck::Zeroable)]
pub struct SampleScratch {
    pub lookup: Lookup,
    pub(super) levels: Levels,
    pub(super) footprints: super::footprint::Footprints,
    pub(super) probes: anisotropy::Probes,
}

/// Samples at `scratch.lookup`, and says at which precision it left the colours.
pub fn sample<S: Isa>(
    s: S,
    mut request: Request,
    scratch: &mut SampleScratch,
    count: Count,
    colors: &mut ColorRows,
) -> Precision {
    let SampleScratch { lookup, levels, footprints, probes } = scratch;
    let texture = request.texture;
    let has_gradients = request.detail == Detail::Gradients;
    if texture.shape() == Shape::Cube {
        cube::project(s, lookup, has_gradients, &mut levels.faces, count);
    }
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

    let mut filter = |coordinates: &[Row; 4], colors: &mut ColorRows| {
        if request.precision == Precision::Fixed && filters_in_fixed_point(texture) {
            fixed_filter::filter(s, texture, levels, coordinates, footprints, count, colors);
            Precision::Fixed
        } else {
            float_filter::filter(s, texture, levels, coordinates, count, colors);
            Precision::Float
        }
    };
    if is_anisotropic {
        probes.average(s, &lookup.coordinates, count, colors, &mut filter);
        return Precision::Float;
    }
    filter(&lookup.coordinates, colors)
}

fn filters_in_fixed_point(texture: &Texture) -> bool {
    let sampler = &texture.sampler;
    let has_byte_results = texture.texels.format().channel_bits() == 8 || sampler.compare.is_some();
    let has_four_taps = [sampler.magnify, sampler.minify].contains(&Filter::FourTap);
    has_byte_results && !sampler.srgb && !has_four_taps && texture.shape() != Shape::D4
}
