//! Merges a batch's colours into one colour buffer of the tile.

use super::batch::Batch;
use super::blend::{Operands, logic};
use crate::color::{Color, ColorRows, Float, Precision};
use crate::plan::Plan;
use crate::simd::{I, Isa, Lanes, M, V4, simd};
use crate::state::{Blend, BlendEquation, BlendFactor, BlendRule, ColorMask, Merge};
use crate::tile::{BLOCKS, Canvas, Plane, TileBuffer, writable_bits};
use crate::{Format, Swizzle};

/// One sample of one colour buffer.
struct Destination<'a> {
    words: &'a mut [[Lanes; BLOCKS]; 2],
    sample: usize,
    format: Format,
    mask: ColorMask,
}

pub fn write<S: Isa, C: Color<S>>(
    s: S,
    plan: &Plan,
    canvas: &Canvas,
    plane: Plane,
    batch: &Batch,
    colors: &ColorRows,
    buffer: &mut TileBuffer,
) {
    buffer.open(s, canvas, plane, true);
    let (format, mask) = (canvas.formats[plane], plan.fragment.color_mask);
    let merge = match plan.fragment.merge {
        Merge::Blend(_) if plan.color_index => &Merge::Replace,
        ref merge => merge,
    };
    for sample in 0..canvas.samples {
        write_sample::<S, C>(
            s,
            merge,
            batch,
            colors,
            Destination { words: buffer.words(plane + sample), sample, format, mask },
        );
    }
}

/// The blends that most programs use get a loop of their own, in which the rule is a constant.
#[simd]
fn write_sample<S: Isa, C: Color<S>>(
    s: S,
    merge: &Merge,
    batch: &Batch,
    colors: &ColorRows,
    to: Destination,
) {
    use BlendFactor::{DstColor, One, OneMinusSrcAlpha, SrcAlpha, Zero};
    let is_common = C::PRECISION == Precision::Fixed && matches!(to.format, Format::Bgra8 | Format::Bgrx8);
    macro_rules! specialise {
        ($(($source:ident, $destination:ident)),*) => {$({
            const RULE: BlendRule = BlendRule { equation: BlendEquation::Add, source: $source, destination: $destination };
            if is_common && matches!(merge, Merge::Blend(Blend { rgb: RULE, alpha: RULE, .. })) {
                let merge = Merge::Blend(Blend { rgb: RULE, alpha: RULE, constant: [0.0; 4] });
                return merge_blocks::<S, C, true>(s, &merge, batch, colors, to);
            }
        })*};
    }
    if is_common && matches!(merge, Merge::Replace) {
        return merge_blocks::<S, C, true>(s, &Merge::Replace, batch, colors, to);
    }
    specialise!(
        (SrcAlpha, OneMinusSrcAlpha),
        (One, OneMinusSrcAlpha),
        (One, One),
        (SrcAlpha, One),
        (DstColor, Zero)
    );
    merge_blocks::<S, C, false>(s, merge, batch, colors, to);
}

#[inline(always)]
fn merge_blocks<S: Isa, C: Color<S>, const IS_BGRA8: bool>(
    s: S,
    merge: &Merge,
    batch: &Batch,
    colors: &ColorRows,
    to: Destination,
) {
    let is_deep = !IS_BGRA8 && C::PRECISION == Precision::Float && to.format.channel_bits() == 16;
    // One stored channel serves as both colour and alpha.
    let is_intensity = !IS_BGRA8 && to.format.swizzle() == [Swizzle::Stored(0); 4];
    let writable = writable_bits(to.mask, to.format);
    let constant = C::splat(s, if let Merge::Blend(blend) = merge { blend.constant } else { [0.0; 4] });
    for covered in batch.blocks.iter() {
        let block = usize::from(covered.block);
        let stored =
            [to.words[0][block].int(s), if is_deep { to.words[1][block].int(s) } else { I::splat(s, 0) }];
        let mut color = C::load_span(s, colors, covered.span);
        if let Merge::Blend(blend) = merge {
            let destination = if is_deep {
                C::from_floats(Float::from_rgba16(stored).to_floats())
            } else {
                C::from_bgra8(stored[0])
            };
            let operands = Operands { source: color, destination, constant };
            color = operands.blend(s, blend.rgb);
            if blend.alpha != blend.rgb {
                color = color.with_alpha_of(operands.blend(s, blend.alpha));
            }
        }
        if is_intensity {
            color = C::from_floats(V4([color.to_floats().0[0]; 4]));
        }
        let new = if is_deep { Float(color.to_floats().0).to_rgba16() } else { [color.to_bgra8(); 2] };
        let lanes = M::from_bits(s, covered.coverage.0[to.sample % 4]);
        for word in 0..1 + usize::from(is_deep) {
            let new = if let Merge::Logic(operation) = merge {
                logic(*operation, new[word], stored[word])
            } else {
                new[word]
            };
            let mask = I::word(s, writable[word]);
            to.words[word][block] = stored[word].replace(lanes, stored[word] & !mask | new & mask).lanes();
        }
    }
}
