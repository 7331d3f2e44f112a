//! Nearest and linear filtering in 16-bit lanes, for 8-bit formats and depth comparison.
//!
//! Each pass first finds every fragment's texels and then fetches them, so that the addresses are ready in
//! memory when the loads need them. Two neighbouring texels come in one load. A texel's bytes are multiplied
//! by 16-bit weights that add up to the scale of [`Fixed`], so the sum needs no further step.

use super::Texture;
use super::axis::{Axis, Tap};
use super::detail::{Levels, Pass};
use crate::color::{Color, ColorRows, Fixed};
use crate::compare::Comparison;
use crate::row::{BATCH, Count, Row};
use crate::simd::{H, I, Isa, Lanes, M, gather_pairs_unchecked, gather_unchecked, simd};
use crate::state::{CompareFunc, Filter, Wrap};
use crate::{DEPTH_MAX, Swizzle};

/// The texels that a vector of fragments reads.
#[derive(Clone, Copy, bytemuck::Zeroable)]
struct Footprint {
    /// The index of the left texel in each row: lower and upper, of the near slice and then the far one.
    rows: [Lanes; 4],
    /// From the left texel to the right one, when `is_split`.
    step: Lanes,
    /// The weights of the right texel and of the upper row, 16 bits each.
    fractions: Lanes,
    far_fraction: Lanes,
    images: Lanes,
    /// For each axis, the lanes whose first and second texel is the border colour.
    outside: [[u16; 2]; 3],
    /// Some right texel that counts is not next to its left one.
    is_split: bool,
}

#[derive(bytemuck::Zeroable)]
pub struct Footprints([Footprint; BATCH]);

/// One pass over one batch.
#[derive(Clone, Copy)]
struct Job<'a> {
    texture: &'a Texture,
    pass: Pass<'a>,
    coordinates: &'a [Row; 4],
    count: Count,
    is_first: bool,
}

impl Job<'_> {
    #[inline(always)]
    fn vectors(&self) -> impl Iterator<Item = usize> {
        self.count.vectors().filter(|vector| self.is_first || self.pass.reaches(*vector))
    }

    fn may_read_border_color(&self) -> bool {
        let wraps = &self.texture.sampler.wrap[..self.texture.shape().axes()];
        wraps.iter().any(|wrap| matches!(wrap, Wrap::Clamp | Wrap::ClampToBorder))
    }
}

pub fn filter<S: Isa>(
    s: S,
    texture: &Texture,
    levels: &Levels,
    coordinates: &[Row; 4],
    footprints: &mut Footprints,
    count: Count,
    colors: &mut ColorRows,
) {
    for (index, pass) in levels.passes(texture).enumerate() {
        let job = &Job { texture, pass, coordinates, count, is_first: index == 0 };
        match pass.filter {
            Filter::Nearest => locate::<S, false>(s, job, footprints),
            _ => locate::<S, true>(s, job, footprints),
        }
        match (texture.texels.format().bytes(), texture.sampler.compare.is_some()) {
            (1, _) => fetch::<S, 1, false>(s, job, footprints, colors),
            (2, _) => fetch::<S, 2, false>(s, job, footprints, colors),
            (_, false) => fetch::<S, 4, false>(s, job, footprints, colors),
            (_, true) => fetch::<S, 4, true>(s, job, footprints, colors),
        }
    }
}

#[simd]
fn locate<S: Isa, const LINEAR: bool>(s: S, job: &Job, footprints: &mut Footprints) {
    let (texture, pass) = (job.texture, job.pass);
    let (axes, has_outside) = (texture.shape().axes(), job.may_read_border_color());
    let origin = Tap { index: I::splat(s, 0), outside: M::splat(s, false) };
    for vector in job.vectors() {
        let footprint = &mut footprints.0[vector];
        let level = pass.level(s, vector);
        let (mut taps, mut fractions, mut sides) = ([[origin; 2]; 3], [origin.index; 3], [origin.index; 3]);
        macro_rules! place {
            ($($number:literal),*) => {$(if $number < axes {
                let (axis, coordinate) = (Axis::new(texture, $number, level), job.coordinates[$number][vector].float(s));
                sides[$number] = axis.stored_side();
                match LINEAR {
                    true => (taps[$number], fractions[$number]) = axis.linear(coordinate),
                    false => taps[$number] = [axis.nearest(coordinate); 2],
                }
            })*};
        }
        place!(0, 1, 2);
        let [x, y, z] = taps;
        let rows = [y[0].index * sides[0] + x[0].index, y[1].index * sides[0] + x[0].index];
        if axes == 3 {
            let area = sides[0] * sides[1];
            let (near, far) = (z[0].index * area, z[1].index * area);
            footprint.rows = [
                (near + rows[0]).lanes(),
                (near + rows[1]).lanes(),
                (far + rows[0]).lanes(),
                (far + rows[1]).lanes(),
            ];
            footprint.far_fraction = fractions[2].lanes();
        } else {
            footprint.rows[0] = rows[0].lanes();
            if LINEAR {
                footprint.rows[1] = rows[1].lanes();
            }
        }
        if LINEAR {
            let (step, right_weight) = (x[1].index - x[0].index, fractions[0] & 0xffff);
            footprint.fractions = (right_weight | fractions[1] << 16).lanes();
            footprint.is_split = (step.lt(1) & right_weight.gt(0) & !x[1].outside).bits() != 0;
            footprint.step = step.lanes();
        }
        if pass.only_image().is_none() {
            footprint.images = pass.image(level, vector).lanes();
        }
        if has_outside {
            for (outside, taps) in footprint.outside.iter_mut().zip(taps) {
                *outside = [taps[0].outside.bits(), taps[1].outside.bits()];
            }
        }
    }
}

/// Reads the texels of one vector's footprint.
#[derive(Clone, Copy)]
struct Reader<'a, S: Isa, const BYTES: usize, const COMPARES: bool> {
    texture: &'a Texture,
    footprint: &'a Footprint,
    /// Set when every lane reads the same image.
    only_start: Option<*const u8>,
    /// Set when the wrap modes can reach it.
    border: Option<u32>,
    /// The depth to compare with.
    reference: I<S>,
    comparison: Comparison,
}

impl<S: Isa, const BYTES: usize, const COMPARES: bool> Reader<'_, S, BYTES, COMPARES> {
    #[inline(always)]
    fn address(self, start: Option<*const u8>, indices: &Lanes, lane: usize) -> *const u8 {
        let start = start.unwrap_or_else(|| self.texture.texels.start(self.footprint.images.0[lane]));
        start.wrapping_add(indices.0[lane] as usize * BYTES)
    }

    #[inline(always)]
    fn words(self, indices: &Lanes) -> I<S> {
        let s = self.reference.isa();
        // SAFETY: `locate` made the indices from taps inside each lane's image, which is padded.
        unsafe {
            match self.only_start {
                Some(start) => gather_unchecked(s, |lane| self.address(Some(start), indices, lane)),
                None => gather_unchecked(s, |lane| self.address(None, indices, lane)),
            }
        }
    }

    /// The left and the right texel of a row, each in the low bytes of its lanes.
    #[inline(always)]
    fn pair(self, indices: &Lanes) -> [I<S>; 2] {
        let s = self.reference.isa();
        let [left, next] = if BYTES < 4 {
            let words = self.words(indices);
            [words, words.shift_down(8 * BYTES as u32)]
        } else {
            // SAFETY: as in `words`.
            unsafe {
                match self.only_start {
                    Some(start) => gather_pairs_unchecked(s, |lane| self.address(Some(start), indices, lane)),
                    None => gather_pairs_unchecked(s, |lane| self.address(None, indices, lane)),
                }
            }
        };
        if !self.footprint.is_split {
            return [left, next];
        }
        let right = (indices.int(s) + self.footprint.step.int(s)).lanes();
        [left, self.words(std::hint::black_box(&right))]
    }

    /// The even and the odd bytes of the texel at a corner of the footprint, times `weight`.
    #[inline(always)]
    fn weigh(self, mut texel: I<S>, [x, y, z]: [usize; 3], weight: H<S>) -> [H<S>; 2] {
        if let Some(border) = self.border {
            let outside = &self.footprint.outside;
            let lanes = M::from_bits(texel.isa(), outside[0][x] | outside[1][y] | outside[2][z]);
            texel = texel.replace(lanes, border.cast_signed());
        }
        if COMPARES {
            texel =
                texel.constant(0).replace(self.comparison.passes(self.reference, texel.shift_down(8)), 0xff);
        }
        [(texel.halves() << 8).mul_high(weight), (texel.halves() & !0xff).mul_high(weight)]
    }

    #[inline(always)]
    fn bilinear(self, slice: usize, weight: H<S>) -> [H<S>; 2] {
        let fractions = self.footprint.fractions.int(weight.isa());
        let upper = weight.mul_high(fractions.high_half_twice());
        let across = fractions.low_half_twice();
        add(self.row([0, slice], weight - upper, across), self.row([1, slice], upper, across))
    }

    #[inline(always)]
    fn row(self, [y, z]: [usize; 2], weight: H<S>, across: H<S>) -> [H<S>; 2] {
        let ([left, right], right_weight) =
            (self.pair(&self.footprint.rows[2 * z + y]), weight.mul_high(across));
        add(self.weigh(left, [0, y, z], weight - right_weight), self.weigh(right, [1, y, z], right_weight))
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
    footprints: &Footprints,
    colors: &mut ColorRows,
) {
    let (texture, pass) = (job.texture, job.pass);
    let only_start = pass.only_image().map(|image| texture.texels.start(image));
    let border = job.may_read_border_color().then(|| texture.border_texel()[0]);
    let comparison = Comparison::new(texture.sampler.compare.unwrap_or(CompareFunc::Always));
    let is_volume = texture.shape().axes() == 3;
    let [red, _, _, alpha] = texture.swizzle();
    let color_mask = I::splat(s, if red == Swizzle::Zero { 0 } else { -1 });
    let alpha_floor = I::splat(s, if alpha == Swizzle::One { 0x7fff_0000 } else { 0 }).halves();

    for vector in job.vectors() {
        let footprint = &footprints.0[vector];
        let reference = match COMPARES {
            true => (job.coordinates[2][vector].float(s).saturate() * DEPTH_MAX as f32).round_to_int(),
            false => I::splat(s, 0),
        };
        let reader =
            Reader::<S, BYTES, COMPARES> { texture, footprint, only_start, border, reference, comparison };
        let weight = pass.weight(s, vector).low_half_twice();
        let [even, odd] = if pass.filter == Filter::Nearest {
            reader.weigh(reader.words(&footprint.rows[0]), [0; 3], weight)
        } else {
            let far = if is_volume {
                weight.mul_high(footprint.far_fraction.int(s).low_half_twice())
            } else {
                H::splat(s, 0)
            };
            let (mut sum, mut weight) = ([H::splat(s, 0); 2], weight - far);
            for slice in 0..=usize::from(is_volume) {
                (sum, weight) = (add(sum, reader.bilinear(slice, weight)), far);
            }
            sum
        };
        let [even, odd] = if BYTES == 4 && !COMPARES {
            [even, odd]
        } else {
            let first = even.words().low_half_twice().words();
            let alpha = if BYTES == 2 { odd.words() } else { first } << 16;
            [(first & color_mask).halves(), (first & color_mask & 0xffff | alpha).halves()]
        };
        let color = Fixed([even, odd.max(alpha_floor)]);
        if job.is_first { color } else { color.add(Fixed::load(s, colors, vector)) }.store(colors, vector);
    }
}
