//! Says which texels a lookup reads for one lane. It runs the sampler's own steps on a copy of the lookup.

use super::corners::{Case, Corner};
use super::detail::BatchFilter;
use super::float_filter::locate_any;
use super::lookup::{FilterScratch, add_offset};
use super::{Detail, Lookup, Operation, Request, SampleScratch, Shape, Texture, sample};
use crate::resource::limits::LOD_BIAS;
use crate::resource::pixel_history::{Components, LookupHistory, TexelHistory, TextureSource};
use crate::simd::color::{Color, ColorRows, Fixed, Precision};
use crate::simd::{Count, Isa, Row};
use crate::system::zeroed;

/// `lane` is in the first vector. `None` if only a size is asked for, or if there is no memory.
pub fn explain<S: Isa>(
    s: S,
    source: TextureSource,
    request: Request,
    lookup: &Lookup,
    count: Count,
    lane: usize,
) -> Option<LookupHistory> {
    if request.operation == Operation::Size {
        return None;
    }
    let texture = request.texture;
    let word = |row: &Row| row[0].0[lane];
    let coordinate = |row: &Row| match request.operation {
        Operation::Fetch => word(row).cast_signed() as f32,
        _ => f32::from_bits(word(row)),
    };
    let coordinates = lookup.coordinates.iter().take(texture.coordinates()).map(coordinate).collect();

    let mut scratch: Box<SampleScratch> = zeroed().ok()?;
    let mut colors: Box<ColorRows> = zeroed().ok()?;
    scratch.lookup.clone_from(lookup);
    let words = match sample(s, request, &mut scratch, count, &mut colors) {
        Precision::Fixed => Fixed::load(s, &colors, 0).settle().0.map(|component| component.lanes().0[lane]),
        Precision::Float => colors.each_ref().map(word),
    };
    let filters = request.operation == Operation::Filter;
    Some(LookupHistory {
        source,
        coordinates,
        level_of_detail: level_of_detail(&request, &scratch.lookup, lane),
        texels: if filters { weighed_texels(s, &request, &mut scratch, count, lane) } else { Vec::new() },
        is_anisotropic: filters && request.detail == Detail::Gradients && texture.is_anisotropic(),
        result: Components { words, numeric: texture.layout().numeric },
    })
}

/// `lookup` is as sampling has left it.
fn level_of_detail(request: &Request, lookup: &Lookup, lane: usize) -> Option<f32> {
    let detail = lookup.detail[0].0[lane];
    if request.operation != Operation::Filter {
        return Some(detail.cast_signed() as f32);
    }
    let unbiased = match request.detail {
        Detail::None => return None,
        Detail::Explicit => f32::from_bits(detail),
        Detail::ScaleSquared | Detail::Gradients => 0.5 * libm::log2f(f32::from_bits(detail)),
    };
    let own_bias = if request.biased { f32::from_bits(lookup.bias[0].0[lane]) } else { 0.0 };
    let bias = own_bias + request.unit_bias + request.texture.sampler.lod_bias;
    Some(unbiased + bias.clamp(-LOD_BIAS, LOD_BIAS))
}

fn weighed_texels<S: Isa>(
    s: S,
    request: &Request,
    scratch: &mut SampleScratch,
    count: Count,
    lane: usize,
) -> Vec<TexelHistory> {
    let texture = request.texture;
    let SampleScratch { lookup, levels, filter: FilterScratch { corners, moved, .. }, .. } = scratch;
    let mut texels = Vec::new();
    for level in levels.filters(texture) {
        let mut job = BatchFilter::new(texture, level, &lookup.coordinates, count);
        if request.offset != [0; 3] {
            job.coordinates = add_offset(s, &job, request.offset, moved);
        }
        let case = Case::general(texture.shape().axes(), level.filter);
        let found = locate_any(s, case, &job, 0, false, corners);
        let image = job.image_numbers(s, 0).lanes().0[lane] as usize;
        texels.extend(corners[..found].iter().filter_map(|corner| texel(texture, image, corner, lane)));
    }
    texels
}

fn texel(texture: &Texture, image: usize, corner: &Corner, lane: usize) -> Option<TexelHistory> {
    let weight = f32::from_bits(corner.weight.0[lane]);
    if weight == 0.0 {
        return None;
    }
    let mipmaps = texture.mipmaps();
    let layout = texture.layout();
    let index = corner.index.0[lane];
    let is_border = corner.outside >> lane & 1 != 0;
    let stored = mipmaps.images.get(image)?;
    let value = match is_border {
        true => texture.border_color,
        false => layout.decode(stored.bytes().get(index as usize * layout.bytes()..)?),
    };

    let [width, height, _] = stored.size();
    let axes = mipmaps.shape.axes();
    let dimensions = axes + usize::from(mipmaps.shape.layer_coordinate().is_some());
    let stored_place = [index % width, index / width % height, index / width / height];
    let without_border =
        |(axis, at): (usize, u32)| at.cast_signed() - i32::from(mipmaps.border && axis < axes);
    let place = stored_place.into_iter().take(dimensions).enumerate().map(without_border).collect();
    Some(TexelHistory {
        level: image / mipmaps.shape.faces(),
        face: (mipmaps.shape == Shape::Cube).then_some(image % mipmaps.shape.faces()),
        place: (!is_border).then_some(place),
        weight,
        value: Components::new(value, layout.numeric),
    })
}
