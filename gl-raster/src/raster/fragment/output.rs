//! Merges a batch's colours into one colour buffer of the tile.

use super::batch::Batch;
use super::blend::{Operands, logic};
use crate::raster::fragment::blend_modes;
use crate::raster::pass::Plan;
use crate::raster::tile::{Blocks, Canvas, Plane, TileBuffer};
use crate::resource::Format;
use crate::resource::format::{Descriptor, Numeric, Rounding, Words};
use crate::resource::state::{Blend, BlendEquation, BlendFactor, BlendMode, BlendRule, ColorOutput, Merge};
use crate::simd::color::{Clamp, Color, ColorRows, Float, Precision};
use crate::simd::{I, Isa, Lanes, M, V4, align_stack, simd};

/// One sample of one colour buffer.
struct Destination<'a> {
    words: &'a mut [Blocks],
    sample: usize,
    layout: &'a Descriptor,
    writable: [u32; 4],
    /// The second source of blending.
    second: &'a ColorRows,
}

/// How colours meet a format's bits. Each loop takes it as a constant.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Packing {
    /// `Bgra8` or `Bgrx8`, which colours convert to directly.
    Bgra,
    /// The same bytes, or some of them, in other places.
    Bytes,
    /// By the format's table.
    Fields,
}

impl Packing {
    #[inline(always)]
    fn unpack<S: Isa, C: Color<S>>(self, layout: &Descriptor, missing_alpha: I<S>, words: &Words<S>) -> C {
        match self {
            Self::Bgra => C::from_bgra8(words[0] | missing_alpha),
            Self::Bytes => C::from_bgra8(layout.spread_bytes(words[0])),
            Self::Fields => C::from_floats(V4(layout.unpack(words))),
        }
    }

    #[inline(always)]
    fn pack<S: Isa, C: Color<S>>(self, layout: &Descriptor, color: C) -> Words<S> {
        match self {
            Self::Bgra => [color.clamped(Clamp::Unit).to_bgra8(); 4],
            Self::Bytes => {
                let mut color = color.clamped(Clamp::Unit);
                // An intensity is rounded to the precision twice. Golden pictures hold the result.
                if layout.components[3] == layout.components[0] {
                    color = C::from_floats(color.to_floats());
                }
                [layout.collect_bytes(color.to_bgra8()); 4]
            }
            Self::Fields => layout.pack(color.to_floats().0, Rounding::Quick),
        }
    }
}

/// Leaves out what does not apply to a buffer of this kind.
fn applicable<'a>(merge: &'a Merge, plan: &Plan, layout: &Descriptor) -> &'a Merge {
    match merge {
        Merge::Blend(_) | Merge::Advanced(_) if plan.color_index || layout.is_integer() => &Merge::Replace,
        Merge::Logic(_) if layout.is_float() || layout.numeric == Numeric::Srgb => &Merge::Replace,
        _ => merge,
    }
}

pub fn write<S: Isa, C: Color<S>>(
    s: S,
    plan: &Plan,
    canvas: &Canvas,
    (plane, output): (Plane, &ColorOutput),
    batch: &Batch,
    [colors, second]: [&ColorRows; 2],
    buffer: &mut TileBuffer,
) {
    buffer.open(s, canvas, plane, true);
    let stored = canvas.formats[plane].descriptor();
    let layout = &if plan.fragment.encodes_srgb { *stored } else { stored.without_srgb() };
    let merge = applicable(&output.merge, plan, layout);
    let writable = layout.writable_bits(output.mask);
    let is_bgra = matches!(
        canvas.formats[plane],
        Format::Bgra8 | Format::Bgrx8 | Format::Bgra8Srgb | Format::Bgrx8Srgb
    );
    for sample in 0..canvas.samples {
        let to = Destination { words: buffer.words(plane + sample), sample, layout, writable, second };
        if let Merge::Advanced(mode) = merge {
            write_in_mode(s, *mode, batch, colors, to);
            continue;
        }
        match C::PRECISION {
            Precision::Fixed if is_bgra => write_bgra::<S, C>(s, merge, batch, colors, to),
            Precision::Float if !layout.has_unorm_bytes() => {
                write_fields::<S, C>(s, merge, batch, colors, to)
            }
            _ => write_bytes::<S, C>(s, merge, batch, colors, to),
        }
    }
}

/// The colours are floats.
#[simd]
fn write_in_mode<S: Isa>(s: S, mode: BlendMode, batch: &Batch, colors: &ColorRows, to: Destination) {
    let layout = to.layout;
    let words = &mut to.words[..layout.words()];
    for covered in batch.blocks.iter() {
        let block = usize::from(covered.block);
        let mut stored = [I::splat(s, 0); 4];
        for (word, blocks) in stored.iter_mut().zip(words.iter()) {
            *word = blocks[block].int(s);
        }
        let [mut sources, mut destinations] = [[Lanes::ZERO; 4]; 2];
        Float::load_span(s, colors, covered.span).clamped(layout.range()).to_floats().store(&mut sources);
        V4(layout.unpack(&stored)).store(&mut destinations);
        blend_modes::blend_lanes(mode, &mut sources, &destinations);

        let texels = layout.pack(V4::load(s, &sources).0, Rounding::Quick);
        let lanes = M::from_bits(s, covered.coverage.0[to.sample % 4]).to_words();
        for (word, blocks) in words.iter_mut().enumerate().take(4) {
            let mask = I::word(s, to.writable[word]) & lanes;
            blocks[block] = (stored[word] & !mask | texels[word] & mask).lanes();
        }
    }
}

/// The blends that most programs use get a loop of their own, in which the rule is a constant.
#[simd]
fn write_bgra<S: Isa, C: Color<S>>(s: S, merge: &Merge, batch: &Batch, colors: &ColorRows, to: Destination) {
    use BlendFactor::{DstColor, One, OneMinusSrcAlpha, SrcAlpha, Zero};
    align_stack();
    macro_rules! specialise {
        ($(($source:ident, $destination:ident)),*) => {$({
            const RULE: BlendRule = BlendRule { equation: BlendEquation::Add, source: $source, destination: $destination };
            if matches!(merge, Merge::Blend(Blend { rgb: RULE, alpha: RULE, .. })) {
                let merge = Merge::Blend(Blend { rgb: RULE, alpha: RULE, constant: [0.0; 4] });
                return merge_blocks::<S, C>(s, Packing::Bgra, &merge, batch, colors, to);
            }
        })*};
    }
    if matches!(merge, Merge::Replace) {
        return merge_blocks::<S, C>(s, Packing::Bgra, &Merge::Replace, batch, colors, to);
    }
    specialise!(
        (SrcAlpha, OneMinusSrcAlpha),
        (One, OneMinusSrcAlpha),
        (One, One),
        (SrcAlpha, One),
        (DstColor, Zero)
    );
    merge_blocks::<S, C>(s, Packing::Bgra, merge, batch, colors, to);
}

#[simd]
fn write_bytes<S: Isa, C: Color<S>>(s: S, merge: &Merge, batch: &Batch, colors: &ColorRows, to: Destination) {
    align_stack();
    if C::PRECISION == Precision::Float
        && matches!(merge, Merge::Replace)
        && to.layout == Format::Bgra8.descriptor()
    {
        return merge_blocks::<S, C>(s, Packing::Bgra, &Merge::Replace, batch, colors, to);
    }
    merge_blocks::<S, C>(s, Packing::Bytes, merge, batch, colors, to);
}

/// The commonest formats get a loop of their own, in which the layout is a constant.
#[simd]
fn write_fields<S: Isa, C: Color<S>>(
    s: S,
    merge: &Merge,
    batch: &Batch,
    colors: &ColorRows,
    to: Destination,
) {
    macro_rules! specialise {
        ($($format:ident),*) => {$(
            if to.layout == Format::$format.descriptor() {
                let to = Destination { layout: Format::$format.descriptor(), ..to };
                return merge_blocks::<S, C>(s, Packing::Fields, merge, batch, colors, to);
            }
        )*};
    }
    align_stack();
    if matches!(merge, Merge::Replace) && to.layout == Format::Rgba16F.descriptor() {
        let to = Destination { layout: Format::Rgba16F.descriptor(), ..to };
        return merge_blocks::<S, C>(s, Packing::Fields, &Merge::Replace, batch, colors, to);
    }
    specialise!(Rgba16F, Rgba32F, Rgba16, Bgra8Srgb);
    merge_blocks::<S, C>(s, Packing::Fields, merge, batch, colors, to);
}

#[inline(always)]
fn merge_blocks<S: Isa, C: Color<S>>(
    s: S,
    packing: Packing,
    merge: &Merge,
    batch: &Batch,
    colors: &ColorRows,
    to: Destination,
) {
    let layout = to.layout;
    let word_count = if packing == Packing::Fields { layout.words() } else { 1 };
    let words = &mut to.words[..word_count];
    let missing_alpha = I::splat(s, if layout.has_alpha() { 0 } else { 0xff << 24 });
    // A fixed-point buffer clamps what goes into blending (section 4.1.8 of `ARB_color_buffer_float`).
    let range = layout.range();
    let constant =
        C::splat(s, if let Merge::Blend(blend) = merge { blend.constant } else { [0.0; 4] }).clamped(range);

    let reads_second = matches!(merge, Merge::Blend(blend) if blend.reads_second_color());

    for covered in batch.blocks.iter() {
        let block = usize::from(covered.block);
        let mut stored = [I::splat(s, 0); 4];
        for (word, blocks) in stored.iter_mut().zip(words.iter()) {
            *word = blocks[block].int(s);
        }

        let mut color = C::load_span(s, colors, covered.span);
        if let Merge::Blend(blend) = merge {
            let destination = packing.unpack(layout, missing_alpha, &stored);
            let source = color.clamped(range);
            let second =
                if reads_second { C::load_span(s, to.second, covered.span).clamped(range) } else { source };
            color = Operands { source, second, destination, constant }.blend(s, blend);
        }

        let lanes = M::from_bits(s, covered.coverage.0[to.sample % 4]);
        let texels = packing.pack(layout, color);
        for (word, blocks) in words.iter_mut().enumerate().take(4) {
            let old = stored[word];
            let new = if let Merge::Logic(operation) = merge {
                logic(*operation, texels[word], old)
            } else {
                texels[word]
            };
            let mask = I::word(s, to.writable[word]);
            blocks[block] = old.replace(lanes, old & !mask | new & mask).lanes();
        }
    }
}
