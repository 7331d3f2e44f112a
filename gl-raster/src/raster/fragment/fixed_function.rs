//! The fixed-function fragment pipeline: colour, textures, colour sum, fog and antialiasing.

use super::batch::Batch;
use super::{finish, interpolate};
use crate::raster::coverage::CoverageShape;
use crate::raster::pass::{Palette, Plan};
use crate::raster::tile::pixel_centers;
use crate::resource::pixel_history::ColorStage;
use crate::resource::{Format, PixelDraw, PixelKind, PixelSource};
use crate::sampler::{self, Lookup, Request, SampleScratch};
use crate::simd::color::{Clamp, Color, ColorRows, Fixed, Float, clamp_rows};
use crate::simd::{Count, Isa, Row, V4, gather, set_bits, simd};

#[derive(bytemuck::Zeroable)]
pub struct Rows {
    palette: Palette,
    secondary: ColorRows,
    scalar: Row,
    sampling: SampleScratch,
}

/// Is shown the results of each stage. Drawing uses `()`, which costs nothing.
pub trait Witness {
    fn color<S: Isa, C: Color<S>>(&mut self, _s: S, _stage: ColorStage, _colors: &ColorRows) {}
    fn lookup<S: Isa>(&mut self, _s: S, _unit: usize, _request: Request, _lookup: &Lookup) {}
    /// Every unit has been sampled, and no combiner has run.
    fn texels<S: Isa, C: Color<S>>(&mut self, _s: S, _palette: &mut Palette) {}
    fn fog<S: Isa, C: Color<S>>(&mut self, _s: S, _distances: &Row, _colors: &ColorRows) {}
}

impl Witness for () {}

/// Returns the colours, which mean nothing if the pass does not use them.
pub fn shade<'r, S: Isa, C: Color<S>>(
    s: S,
    plan: &Plan,
    batch: &Batch,
    rows: &'r mut Rows,
    witness: &mut impl Witness,
) -> &'r mut ColorRows {
    let Rows { palette, secondary, scalar, sampling } = rows;
    let layout = &plan.layout;
    let place_of = |slot| plan.record_varyings.place(slot);

    primary_color::<S, C>(s, plan, batch, palette.primary());
    if let Some(slot) = layout.fog {
        interpolate::float(s, batch, place_of(slot), scalar);
    }
    if plan.color_index {
        finish::color_index(s, plan, batch, scalar, palette.primary());
        return palette.primary();
    }

    if layout.color.is_some() || plan.pixels == Some(PixelKind::Color) {
        witness.color::<S, C>(s, ColorStage::Primary, palette.primary());
    }
    for unit in set_bits(plan.needs.coordinates) {
        sample_unit::<S, C>(s, plan, batch, unit, sampling, palette, witness);
    }
    witness.texels::<S, C>(s, palette);
    let colors = plan.combiners.run::<S, C>(s, plan.fragment, batch.count, palette);

    if let Some(slot) = layout.secondary_color {
        interpolate::color::<S, C>(s, batch, place_of(slot), secondary);
        clamp_rows::<S, C>(s, plan.clamp, batch.count, secondary);
        finish::add_secondary::<S, C>(s, secondary, batch.count, colors);
        clamp_rows::<S, C>(s, plan.clamp, batch.count, colors);
        witness.color::<S, C>(s, ColorStage::Sum, colors);
    }
    if layout.fog.is_some()
        && let Some(fog) = &plan.fragment.fog
    {
        finish::fog::<S, C>(s, fog, plan.clamp, scalar, batch.count, colors);
        witness.fog::<S, C>(s, scalar, colors);
    }
    if plan.may_antialias() {
        finish::antialias::<S, C>(s, plan, batch, scalar, colors);
        witness.color::<S, C>(s, ColorStage::Antialiasing, colors);
    }
    colors
}

#[inline(always)]
fn primary_color<S: Isa, C: Color<S>>(s: S, plan: &Plan, batch: &Batch, colors: &mut ColorRows) {
    if plan.pixels == Some(PixelKind::Color) {
        return image_colors::<S, C>(s, plan, batch, colors);
    }
    let Some(place) = plan.layout.color.map(|slot| plan.record_varyings.place(slot)) else { return };
    if plan.color_index {
        interpolate::float(s, batch, place, &mut colors[0]);
    } else {
        interpolate::color::<S, C>(s, batch, place, colors);
        clamp_rows::<S, C>(s, plan.clamp, batch.count, colors);
    }
}

#[inline(always)]
fn sample_unit<S: Isa, C: Color<S>>(
    s: S,
    plan: &Plan,
    batch: &Batch,
    unit: usize,
    scratch: &mut SampleScratch,
    palette: &mut Palette,
    witness: &mut impl Witness,
) {
    let (Some(binding), Some(slot)) = (plan.binding(unit), plan.layout.coordinates[unit]) else {
        return palette.fill_texels::<S, C>(s, unit, batch.count);
    };
    let texture = &*binding.texture;
    let places = [slot, slot + 3].map(|slot| plan.record_varyings.place(slot));
    interpolate::coordinates(s, batch, places, texture, &mut scratch.lookup);

    let texels = palette.texels(unit);
    let request = Request::new(texture, binding.lod_bias, C::PRECISION);
    witness.lookup(s, unit, request, &scratch.lookup);
    if sampler::sample(s, request, scratch, batch.count, texels) != C::PRECISION {
        to_fixed_point(s, batch.count, texels);
    } else if texture.layout().range() != Clamp::Unit {
        clamp_rows::<S, C>(s, plan.clamp, batch.count, texels);
    }
}

#[simd]
fn to_fixed_point<S: Isa>(s: S, count: Count, rows: &mut ColorRows) {
    for vector in count.vectors() {
        Fixed::from_floats(Float::load(s, rows, vector).to_floats()).store(rows, vector);
    }
}

/// The colours of a pixel rectangle.
#[simd]
pub fn image_colors<S: Isa, C: Color<S>>(s: S, plan: &Plan, batch: &Batch, rows: &mut ColorRows) {
    for piece in batch.pieces() {
        let shape = &piece.primitive.coverage_shape;
        let CoverageShape::Pixels { draw: PixelDraw { source: PixelSource::Color(image), .. }, .. } = shape
        else {
            continue;
        };
        let stored = bytemuck::cast_slice(image.bytes());
        let index = shape.source_pixels(pixel_centers(s, piece.block));
        if plan.color_index {
            rows[0].store_span(piece.span, (gather(stored, index) >> 16 & 0xff).to_float().bits());
        } else if image.format() == Format::Bgra8 {
            C::from_bgra8(gather(stored, index)).store_span(rows, piece.span);
        } else {
            let layout = image.format().descriptor();
            let mut words = [index; 4];
            for (number, word) in (0..layout.words() as i32).zip(&mut words) {
                *word = gather(stored, index * layout.words() as i32 + number);
            }
            C::from_floats(V4(layout.unpack(&words))).clamped(plan.clamp).store_span(rows, piece.span);
        }
    }
}
