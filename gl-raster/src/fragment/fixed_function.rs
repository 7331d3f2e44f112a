//! The fixed-function fragment pipeline: colour, textures, colour sum, fog and antialiasing.

use super::batch::Batch;
use super::combine::Palette;
use super::finish;
use super::interpolate;
use crate::color::{Color, ColorRows, Fixed, Float};
use crate::plan::Plan;
use crate::queue::{PixelDraw, PixelKind};
use crate::row::{Count, Row};
use crate::simd::{Isa, gather, gather_pairs, set_bits, simd};
use crate::texture::{self, Request, SampleScratch};
use crate::tile::{Trim, pixel_centers};
use crate::{Format, PixelSource};

#[derive(bytemuck::Zeroable)]
pub struct Rows {
    palette: Palette,
    secondary: ColorRows,
    scalar: Row,
    sampling: SampleScratch,
}

/// Returns the colours, which mean nothing if the pass does not use them.
pub fn shade<'r, S: Isa, C: Color<S>>(
    s: S,
    plan: &Plan,
    batch: &Batch,
    rows: &'r mut Rows,
) -> &'r mut ColorRows {
    let (Rows { palette, secondary, scalar, sampling }, layout) = (rows, &plan.layout);
    let place_of = |slot| plan.kept.place(slot);
    if plan.pixels == Some(PixelKind::Color) {
        image_colors::<S, C>(s, batch, plan.color_index, palette.primary());
    } else if let Some(place) = layout.color.map(place_of) {
        match plan.color_index {
            true => interpolate::float(s, batch, place, &mut palette.primary()[0]),
            false => interpolate::color::<S, C>(s, batch, place, palette.primary()),
        }
    }
    if let Some(slot) = layout.fog {
        interpolate::float(s, batch, place_of(slot), scalar);
    }
    if plan.color_index {
        finish::color_index(s, plan, batch, scalar, palette.primary());
        return palette.primary();
    }

    for unit in set_bits(plan.needs.coordinates) {
        let (Some(binding), Some(slot)) = (plan.binding(unit), layout.coordinates[unit]) else {
            palette.fill_texels::<S, C>(s, unit, batch.count);
            continue;
        };
        let texture = &*binding.texture;
        interpolate::coordinates(
            s,
            batch,
            [place_of(slot), place_of(slot + 3)],
            texture,
            &mut sampling.lookup,
        );
        let request = Request {
            texture,
            detail: texture.detail_needed(),
            unit_bias: binding.lod_bias,
            precision: C::PRECISION,
            biased: false,
        };
        if texture::sample(s, request, sampling, batch.count, palette.texels(unit)) != C::PRECISION {
            to_fixed_point(s, batch.count, palette.texels(unit));
        }
    }
    let colors = plan.combiners.run::<S, C>(s, plan.fragment, batch.count, palette);

    if let Some(slot) = layout.secondary_color {
        interpolate::color::<S, C>(s, batch, place_of(slot), secondary);
        finish::add_secondary::<S, C>(s, secondary, batch.count, colors);
    }
    if let Some(fog) = plan.fragment.fog.as_ref().filter(|_| layout.fog.is_some()) {
        finish::fog::<S, C>(s, fog, scalar, batch.count, colors);
    }
    if plan.may_antialias() {
        finish::antialias::<S, C>(s, plan, batch, scalar, colors);
    }
    colors
}

#[simd]
fn to_fixed_point<S: Isa>(s: S, count: Count, rows: &mut ColorRows) {
    for vector in count.vectors() {
        Fixed::from_floats(Float::load(s, rows, vector).to_floats()).store(rows, vector);
    }
}

/// The colours of a pixel rectangle.
#[simd]
pub fn image_colors<S: Isa, C: Color<S>>(s: S, batch: &Batch, color_index: bool, rows: &mut ColorRows) {
    for piece in batch.pieces() {
        let trim = &piece.shape.trim;
        let Trim::Pixels { draw: PixelDraw { source: PixelSource::Color(image), .. }, .. } = trim else {
            continue;
        };
        let index = trim.source_pixels(pixel_centers(s, piece.block));
        if image.format() == Format::Rgba16 {
            let words = gather_pairs(bytemuck::cast_slice(image.bytes()), index);
            C::from_floats(Float::from_rgba16(words).to_floats()).store_span(rows, piece.span);
            continue;
        }
        let pixels = gather(bytemuck::cast_slice(image.bytes()), index);
        match (color_index, image.format()) {
            (true, _) => rows[0].store_span(piece.span, (pixels >> 16 & 0xff).to_float().bits()),
            (_, Format::Bgrx8) => C::from_bgra8(pixels | 0xff << 24).store_span(rows, piece.span),
            _ => C::from_bgra8(pixels).store_span(rows, piece.span),
        }
    }
}
