//! The level of detail, and from it the filters, levels and weights that make up each sample.

use super::{Detail, Lookup, Request, Shape, Texture};
use crate::limits::LOD_BIAS;
use crate::row::{Count, Row};
use crate::simd::{F, I, Isa, M, math, simd};
use crate::state::{Filter, MipFilter};

/// The weights of a sample's passes add up to this, which the fixed-point filter can use as it is.
pub const FULL_WEIGHT: i32 = 32896;
/// The level of detail is rounded to this many fractional bits, which also hides rounding in the derivatives.
const FRACTION_BITS: u32 = 10;
const HALF_LEVEL: i32 = 1 << (FRACTION_BITS - 1);

/// The squared length, in texels, of a fragment's footprint along x and along y.
#[inline(always)]
pub fn footprint<S: Isa>(s: S, texture: &Texture, lookup: &Lookup, vector: usize) -> [F<S>; 2] {
    let mut lengths = [F::splat(s, 0.0); 2];
    for (axis, scale) in texture.scale().into_iter().enumerate().take(texture.shape().axes()) {
        for (length, gradient) in lengths.iter_mut().zip(&lookup.gradients) {
            let texels = gradient[axis][vector].float(s) * scale;
            *length = *length + texels * texels;
        }
    }
    lengths
}

/// Reduces gradients to the squared scale factor (equation 3.21).
#[simd]
pub fn measure_gradients<S: Isa>(s: S, texture: &Texture, lookup: &mut Lookup, count: Count) {
    for vector in count.vectors() {
        let [along_x, along_y] = footprint(s, texture, lookup, vector);
        lookup.detail[vector] = along_x.max(along_y).lanes();
    }
}

/// One filter applied at one level for each lane. A sample is the weighted sum of its passes.
#[derive(Clone, Copy)]
pub struct Pass<'a> {
    pub filter: Filter,
    /// `None` when the whole batch is at `base`.
    levels: Option<&'a Row>,
    base: i32,
    last: i32,
    faces: Option<&'a Row>,
    /// `None` when this pass is the whole sample.
    weights: Option<&'a Weights>,
}

impl Pass<'_> {
    /// Never past the texture's last level.
    #[inline(always)]
    pub fn level<S: Isa>(&self, s: S, vector: usize) -> I<S> {
        match self.levels {
            Some(levels) => (levels[vector].int(s) + self.base).min(self.last),
            None => I::splat(s, self.base.min(self.last)),
        }
    }

    pub fn has_only_level(&self) -> bool {
        self.levels.is_none()
    }

    /// The image that the whole batch reads, if it is one.
    pub fn only_image(&self) -> Option<u32> {
        (self.levels.is_none() && self.faces.is_none()).then_some(self.base.min(self.last) as u32)
    }

    #[inline(always)]
    pub fn image<S: Isa>(&self, level: I<S>, vector: usize) -> I<S> {
        match self.faces {
            Some(faces) => level.small_product(level.constant(6)) + faces[vector].int(level.isa()),
            None => level,
        }
    }

    #[inline(always)]
    pub fn weight<S: Isa>(&self, s: S, vector: usize) -> I<S> {
        match self.weights {
            Some(weights) => weights.row[vector].int(s),
            None => I::splat(s, FULL_WEIGHT),
        }
    }

    /// A bit for each vector with a weight that is not zero. Skipping the others changes nothing.
    #[inline(always)]
    pub fn reached(&self) -> u16 {
        self.weights.map_or(u16::MAX, |weights| weights.reached)
    }
}

#[derive(bytemuck::Zeroable)]
struct Weights {
    row: Row,
    reached: u16,
}

impl Weights {
    /// Returns the vector's bit of `reached`.
    #[inline(always)]
    fn set<S: Isa>(&mut self, vector: usize, weights: I<S>, live: u16) -> u16 {
        self.row[vector] = weights.lanes();
        u16::from(weights.gt(0).bits() & live != 0) << vector
    }
}

/// The passes of a batch: magnification where its filter differs, a level, and the level after that.
#[derive(bytemuck::Zeroable)]
pub struct Levels {
    pub faces: Row,
    lower: Row,
    /// The lower level of the first fragment, and whether the whole batch has the same one.
    first: i32,
    is_shared: bool,
    weights: [Weights; 3],
    used: [bool; 3],
}

impl Levels {
    pub fn select<S: Isa>(&mut self, s: S, request: Request, lookup: &Lookup, count: Count) {
        if request.detail == Detail::None {
            (self.first, self.is_shared, self.used) = (0, true, [false, true, false]);
        } else {
            select_levels(s, self, request, lookup, count);
        }
    }

    pub fn passes<'a>(&'a self, texture: &Texture) -> impl Iterator<Item = Pass<'a>> {
        let is_only_pass = self.used.iter().filter(|used| **used).count() == 1;
        let (magnify, minify, last) = (texture.sampler.magnify, texture.sampler.minify, texture.last_level);
        let faces = (texture.shape() == Shape::Cube).then_some(&self.faces);
        (0..3).filter(|index| self.used[*index]).map(move |index| {
            let weights = (!is_only_pass).then_some(&self.weights[index]);
            let (filter, levels, base) = match (index as i32, self.is_shared.then_some(self.first)) {
                (0, _) => (magnify, None, 0),
                (step, Some(level)) => (minify, None, level + step - 1),
                (step, None) => (minify, Some(&self.lower), step - 1),
            };
            Pass { filter, levels, base, last, faces, weights }
        })
    }
}

#[simd]
fn select_levels<S: Isa>(s: S, levels: &mut Levels, request: Request, lookup: &Lookup, count: Count) {
    let sampler = &request.texture.sampler;
    let bias = (sampler.lod_bias + request.unit_bias).clamp(-LOD_BIAS, LOD_BIAS);
    let [least, most] = sampler.lod_range.map(|lod| lod.clamp(-1.0, 32.0));
    let last = request.texture.last_level << FRACTION_BITS;
    // Section 3.8.9: otherwise a minified texture would look sharper than a magnified one.
    let switches_late = sampler.magnify == Filter::Linear
        && sampler.minify == Filter::Nearest
        && sampler.mipmap != MipFilter::None;
    let threshold = if switches_late { HALF_LEVEL } else { 0 };

    let (mut used, mut first_level, mut differing) = ([0; 3], I::splat(s, 0), 0);
    for vector in count.vectors() {
        let mut lod = lookup.detail[vector].float(s);
        if request.detail == Detail::ScaleSquared {
            lod = math::coarse_log2(lod) * 0.5;
        }
        if request.biased {
            let total = lookup.bias[vector].float(s) + (sampler.lod_bias + request.unit_bias);
            lod = lod + total.clamp(-LOD_BIAS, LOD_BIAS);
        } else {
            lod = lod + bias;
        }
        let lod = (lod.clamp(least, most) * (1 << FRACTION_BITS) as f32).round_to_int();
        let in_range = lod.clamp(0, last);
        let (level, fraction) = match sampler.mipmap {
            MipFilter::Linear => (in_range >> FRACTION_BITS, in_range & (2 * HALF_LEVEL - 1)),
            _ => ((in_range + (HALF_LEVEL - 1)) >> FRACTION_BITS, I::splat(s, 0)),
        };
        let live = count.live(vector);
        let mut upper = (fraction << 5) + (fraction >> 3);
        let mut lower = I::splat(s, FULL_WEIGHT) - upper;
        if sampler.magnify != sampler.minify {
            let magnified: M<S> = lod.le(threshold);
            used[0] |= levels.weights[0].set(vector, I::splat(s, 0).replace(magnified, FULL_WEIGHT), live);
            (lower, upper) = (lower.replace(magnified, 0), upper.replace(magnified, 0));
        }
        used[1] |= levels.weights[1].set(vector, lower, live);
        used[2] |= levels.weights[2].set(vector, upper, live);
        levels.lower[vector] = level.lanes();
        if vector == 0 {
            first_level = I::word(s, levels.lower[0].0[0]);
        }
        differing |= !level.eq(first_level).bits() & live;
    }
    levels.used = used.map(|vectors| vectors != 0);
    levels.weights.iter_mut().zip(used).for_each(|(weights, reached)| weights.reached = reached);
    (levels.first, levels.is_shared) = (levels.lower[0].0[0] as i32, differing == 0);
}
