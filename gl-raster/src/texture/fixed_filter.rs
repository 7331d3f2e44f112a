//! Nearest and linear filtering in 16-bit lanes, for 8-bit formats and depth comparison.
//!
//! Two neighbouring texels come in one load. A texel's bytes are multiplied by 16-bit weights that add up to
//! the scale of [`Fixed`], so the sum needs no further step.

use super::Texture;
use super::detail::Levels;
use super::footprint::{Footprint, Footprints, Job, locate};
use super::texels::Texels;
use crate::color::{Color, ColorRows, Fixed};
use crate::compare::Comparison;
use crate::row::{BATCH, Count, Row};
use crate::simd::{H, I, Isa, Lanes, M, gather_pairs_unchecked, gather_unchecked, set_bits, simd};
use crate::state::{CompareFunc, Filter};
use crate::{DEPTH_MAX, Swizzle};

pub fn filter<S: Isa>(
    s: S,
    texture: &Texture,
    levels: &Levels,
    coordinates: &[Row; 4],
    footprints: &mut Footprints,
    count: Count,
    colors: &mut ColorRows,
) {
    let (all, mut adds) = (((1u32 << count.vectors().end) - 1) as u16, false);
    for pass in levels.passes(texture) {
        let job = &Job {
            texture,
            pass,
            coordinates,
            count,
            vectors: if adds { all & pass.reached() } else { all },
        };
        locate(s, job, footprints);
        for slice in 0..if texture.shape().axes() == 3 && pass.filter != Filter::Nearest { 2 } else { 1 } {
            let step = Step { slice, adds: std::mem::replace(&mut adds, true) };
            match (texture.texels.format().bytes(), texture.sampler.compare.is_some()) {
                (1, _) => fetch::<S, 1, false>(s, job, step, footprints, colors),
                (2, _) => fetch::<S, 2, false>(s, job, step, footprints, colors),
                (_, false) => fetch::<S, 4, false>(s, job, step, footprints, colors),
                (_, true) => fetch::<S, 4, true>(s, job, step, footprints, colors),
            }
        }
    }
}

#[derive(Clone, Copy)]
struct Step {
    slice: usize,
    /// The colours already hold a part of the sum.
    adds: bool,
}

/// Reads one slice of one vector's footprint.
#[derive(Clone, Copy)]
struct Reader<'a, S: Isa, const BYTES: usize, const COMPARES: bool> {
    texels: &'a Texels,
    footprint: &'a Footprint,
    slice: usize,
    /// Set when every lane reads the same image.
    only_start: Option<*const u8>,
    /// The border colour, when the footprint is irregular.
    border: Option<u32>,
    /// The depth to compare with.
    reference: I<S>,
    comparison: Comparison,
}

impl<S: Isa, const BYTES: usize, const COMPARES: bool> Reader<'_, S, BYTES, COMPARES> {
    #[inline(always)]
    fn address(self, indices: &Lanes, lane: usize) -> *const u8 {
        let start = self.only_start.unwrap_or_else(|| self.texels.start(self.footprint.images.load(lane)));
        start.wrapping_add(indices.load(lane) as usize * BYTES)
    }

    #[inline(always)]
    fn words(self, indices: &Lanes) -> I<S> {
        // SAFETY: `locate` made the indices from taps inside each lane's image, which is padded.
        unsafe { gather_unchecked(self.reference.isa(), |lane| self.address(indices, lane)) }
    }

    /// The left and the right texel of a row, each in the low bytes of its lanes.
    #[inline(always)]
    fn pair(self, indices: &Lanes) -> [I<S>; 2] {
        let s = self.reference.isa();
        if self.border.is_some() {
            let right = (indices.int(s) + self.footprint.step.int(s)).lanes();
            [self.words(indices), self.words(&right)]
        } else if BYTES < 4 {
            let words = self.words(indices);
            [words, words.shift_down(8 * BYTES as u32)]
        } else {
            // SAFETY: as in `words`.
            unsafe { gather_pairs_unchecked(s, |lane| self.address(indices, lane)) }
        }
    }

    /// The even and the odd bytes of the texel at a corner of the footprint, times `weight`.
    #[inline(always)]
    fn weigh(self, mut texel: I<S>, [x, y]: [usize; 2], weight: H<S>) -> [H<S>; 2] {
        if let Some(border) = self.border {
            let outside = &self.footprint.outside;
            let lanes = M::from_bits(texel.isa(), outside[0][x] | outside[1][y] | outside[2][self.slice]);
            texel = texel.replace(lanes, border.cast_signed());
        }
        if COMPARES {
            texel =
                texel.constant(0).replace(self.comparison.passes(self.reference, texel.shift_down(8)), 0xff);
        }
        [(texel.halves() << 8).mul_high(weight), (texel.halves() & !0xff).mul_high(weight)]
    }

    #[inline(always)]
    fn row(self, y: usize, weight: H<S>, across: H<S>) -> [H<S>; 2] {
        let ([left, right], right_weight) =
            (self.pair(&self.footprint.rows[self.slice][y]), weight.mul_high(across));
        add(self.weigh(left, [0, y], weight - right_weight), self.weigh(right, [1, y], right_weight))
    }

    #[inline(always)]
    fn filter(self, is_linear: bool) -> [H<S>; 2] {
        let s = self.reference.isa();
        let weight = self.footprint.weights[self.slice].int(s).halves();
        if !is_linear {
            return self.weigh(self.words(&self.footprint.rows[0][0]), [0; 2], weight);
        }
        let fractions = self.footprint.fractions.int(s);
        let (upper, across) = (weight.mul_high(fractions.high_half_twice()), fractions.low_half_twice());
        add(self.row(0, weight - upper, across), self.row(1, upper, across))
    }
}

#[inline(always)]
fn add<S: Isa>(a: [H<S>; 2], b: [H<S>; 2]) -> [H<S>; 2] {
    [a[0] + b[0], a[1] + b[1]]
}

#[simd]
fn fetch<S: Isa, const BYTES: usize, const COMPARES: bool>(
    s: S,
    job: &Job,
    step: Step,
    footprints: &Footprints,
    colors: &mut ColorRows,
) {
    let (texture, is_linear) = (job.texture, job.pass.filter != Filter::Nearest);
    let comparison = Comparison::new(texture.sampler.compare.unwrap_or(CompareFunc::Always));
    let [red, _, _, alpha] = texture.swizzle;
    let color_mask = I::splat(s, if red == Swizzle::Zero { 0 } else { -1 });
    let alpha_floor = I::splat(s, if alpha == Swizzle::One { 0x7fff_0000 } else { 0 }).halves();
    let irregular = job
        .count
        .vectors()
        .fold(0, |bits, vector| bits | u16::from(footprints[vector].is_irregular) << vector);

    // Each use is a loop of its own, in which the choices are constants.
    macro_rules! each_vector {
        ($vectors:expr, $only_start:expr, $border:expr) => {
            for vector in set_bits(job.vectors & $vectors).map(|vector| vector % BATCH) {
                let reference = match COMPARES {
                    true => {
                        (job.coordinates[2][vector].float(s).saturate() * DEPTH_MAX as f32).round_to_int()
                    }
                    false => I::splat(s, 0),
                };
                let (texels, footprint, slice) = (&texture.texels, &footprints[vector], step.slice % 2);
                let reader = Reader::<S, BYTES, COMPARES> {
                    texels,
                    footprint,
                    slice,
                    only_start: $only_start,
                    border: $border,
                    reference,
                    comparison,
                };
                let [mut even, mut odd] = reader.filter(is_linear);
                if BYTES < 4 || COMPARES {
                    let first = even.words().low_half_twice().words();
                    let alpha = if BYTES == 2 { odd.words() } else { first } << 16;
                    (even, odd) =
                        ((first & color_mask).halves(), (first & color_mask & 0xffff | alpha).halves());
                }
                let color = Fixed([even, odd.max(alpha_floor)]);
                if step.adds { color.add(Fixed::load(s, colors, vector)) } else { color }
                    .store(colors, vector);
            }
        };
    }
    let border = Some(texture.border_texel[0]);
    match job.pass.only_image().map(|image| texture.texels.start(image)) {
        Some(start) => {
            each_vector!(!irregular, Some(start), None);
            each_vector!(irregular, Some(start), border);
        }
        None => {
            each_vector!(!irregular, None, None);
            each_vector!(irregular, None, border);
        }
    }
}
