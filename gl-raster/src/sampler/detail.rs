//! The level of detail, and from it the filters, levels and weights that make up each sample.

use super::texels::Images;
use super::{Detail, Lookup, Request, Shape, Texture};
use crate::resource::limits::LOD_BIAS;
use crate::resource::state::{Filter, MipFilter};
use crate::simd::color::{BYTE_SCALE, ColorRows};
use crate::simd::{BATCH, Count, F, I, Isa, M, Row, math, set_bits, simd};

/// The weights of a sample's filters add up to this, which the fixed-point filter can use as it is.
pub const FULL_WEIGHT: i32 = BYTE_SCALE as i32;
/// The level of detail is rounded to this many fractional bits, which also hides rounding in the derivatives.
const FRACTION_BITS: u32 = 12;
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

/// One filter applied at one level for each lane. A sample is the weighted sum of up to three.
#[derive(Clone, Copy)]
pub struct LevelFilter<'a> {
    pub filter: Filter,
    /// `None` when the whole batch is at `base`.
    levels: Option<&'a Row>,
    base: i32,
    last: i32,
    faces: Option<&'a Row>,
    layers: Option<&'a Row>,
    /// `None` when this filter is the whole sample.
    weights: Option<&'a Weights>,
}

impl LevelFilter<'_> {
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
    pub fn only_image(&self) -> Option<usize> {
        (self.levels.is_none() && self.faces.is_none()).then_some(self.base.min(self.last) as usize)
    }

    /// For an array.
    #[inline(always)]
    pub fn layer<S: Isa>(&self, s: S, vector: usize) -> Option<I<S>> {
        Some(self.layers?[vector].int(s))
    }

    #[inline(always)]
    pub fn weight<S: Isa>(&self, s: S, vector: usize) -> I<S> {
        match self.weights {
            Some(weights) => weights.row[vector].int(s),
            None => I::splat(s, FULL_WEIGHT),
        }
    }
}

/// One level's filter over one batch.
#[derive(Clone, Copy)]
pub struct BatchFilter<'a> {
    pub texture: &'a Texture,
    pub level: LevelFilter<'a>,
    pub coordinates: &'a [Row; 4],
    pub count: Count,
    /// The colours already hold a part of the sum.
    pub adds: bool,
    /// A bit for each vector to work on.
    pub vector_bits: u16,
}

impl<'a> BatchFilter<'a> {
    pub fn new(
        texture: &'a Texture,
        level: LevelFilter<'a>,
        coordinates: &'a [Row; 4],
        count: Count,
    ) -> Self {
        Self { texture, level, coordinates, count, adds: false, vector_bits: count.vector_bits() }
    }

    /// Vectors with no weight then have nothing to add, and are skipped.
    pub fn add_to_earlier(&mut self) {
        self.adds = true;
        self.vector_bits &= self.level.weights.map_or(u16::MAX, |weights| weights.reached);
    }

    #[inline(always)]
    pub fn vectors(&self) -> impl Iterator<Item = usize> {
        set_bits(self.vector_bits).map(|vector| vector % BATCH)
    }

    /// How many slices of a 3D texture a nearest or linear filter reads.
    pub fn slices(&self) -> usize {
        if self.texture.shape().axes() == 3 && self.level.filter != Filter::Nearest { 2 } else { 1 }
    }

    /// Each lane's place in [`super::Mipmaps::images`].
    #[inline(always)]
    pub fn image_numbers<S: Isa>(&self, s: S, vector: usize) -> I<S> {
        let level = self.level.level(s, vector);
        let Some(faces) = self.level.faces else { return level };
        level.small_product(I::splat(s, self.texture.shape().faces() as i32)) + faces[vector].int(s)
    }

    #[inline(always)]
    pub fn images<S: Isa>(&self, s: S, vector: usize) -> Images<'a, S> {
        let faces = self.level.faces.map(
            #[inline(always)]
            |faces| faces[vector].int(s),
        );
        self.texture.texels().images(self.level.level(s, vector), faces)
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

/// The filters of a batch: magnification where its filter differs, a level, and the level after that.
#[derive(bytemuck::Zeroable)]
pub struct Levels {
    pub faces: Row,
    pub layers: Row,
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

    /// A linear filter of the base level alone.
    pub fn base<'a>(&'a self, texture: &Texture) -> LevelFilter<'a> {
        LevelFilter {
            filter: Filter::Linear,
            levels: None,
            base: 0,
            last: texture.last_level,
            faces: (texture.shape() == Shape::Cube).then_some(&self.faces),
            layers: texture.shape().layer_coordinate().map(|_| &self.layers),
            weights: None,
        }
    }

    pub fn filters<'a>(&'a self, texture: &'a Texture) -> impl Iterator<Item = LevelFilter<'a>> {
        let is_only_filter = self.used.iter().filter(|used| **used).count() == 1;
        (0..3).filter(|index| self.used[*index]).map(move |index| {
            let weights = (!is_only_filter).then_some(&self.weights[index]);
            let step = index as i32 - 1;
            let (filter, levels, base) = match index {
                0 => (texture.sampler.magnify, None, 0),
                _ if self.is_shared => (texture.sampler.minify, None, self.first + step),
                _ => (texture.sampler.minify, Some(&self.lower), step),
            };
            LevelFilter { filter, levels, base, weights, ..self.base(texture) }
        })
    }
}

/// The rules of section 3.8.8, for one texture and bias.
#[derive(Clone, Copy)]
struct Rules {
    is_squared: bool,
    range: [f32; 2],
    last: i32,
    mipmap: MipFilter,
    /// Where magnification ends, if its filter differs.
    threshold: Option<i32>,
}

impl Rules {
    fn new(request: &Request) -> Self {
        let sampler = &request.texture.sampler;
        let switches_late = sampler.switches_late();
        Self {
            is_squared: request.detail == Detail::ScaleSquared,
            range: [sampler.lod_range[0].clamp(-1.0, 32.0), sampler.lod_range[1].clamp(-1.0, 32.0)],
            last: request.texture.last_level << FRACTION_BITS,
            mipmap: sampler.mipmap,
            threshold: (sampler.magnify != sampler.minify).then_some(if switches_late {
                HALF_LEVEL
            } else {
                0
            }),
        }
    }

    /// The lower level, and the weights of the three filters.
    #[inline(always)]
    fn apply<S: Isa>(self, detail: F<S>, bias: F<S>) -> (I<S>, [I<S>; 3]) {
        let lod = if self.is_squared { math::coarse_log2(detail) * 0.5 } else { detail };
        let lod =
            ((lod + bias).clamp(self.range[0], self.range[1]) * (1 << FRACTION_BITS) as f32).round_to_int();
        let (in_range, zero) = (lod.clamp(0, self.last), lod.constant(0));
        let (level, fraction) = match self.mipmap {
            MipFilter::Linear => (in_range >> FRACTION_BITS, in_range & (2 * HALF_LEVEL - 1)),
            _ => ((in_range + (HALF_LEVEL - 1)) >> FRACTION_BITS, zero),
        };
        let upper = (fraction << 3) + (fraction >> 5);
        let lower = zero + FULL_WEIGHT - upper;
        let Some(threshold) = self.threshold else { return (level, [zero, lower, upper]) };
        let magnified = lod.le(threshold);
        (
            level,
            [zero.replace(magnified, FULL_WEIGHT), lower.replace(magnified, 0), upper.replace(magnified, 0)],
        )
    }

    /// The one filter and level that serve the whole batch, if its least and greatest scale factors agree on them.
    #[inline(always)]
    fn only_choice<S: Isa>(self, lookup: &Lookup, bias: F<S>, count: Count) -> Option<(usize, i32)> {
        // Far more than the logarithm's rounding, which could otherwise put a value between them outside.
        const MARGIN: f32 = 1e-3;
        let (s, last) = (bias.isa(), count.vectors().end - 1);
        // As integers, floats that are not negative keep their order, and NaN comes last.
        let tail = I::word(s, lookup.detail[0].0[0])
            .replace(M::from_bits(s, count.live(last)), lookup.detail[last].int(s));
        let (mut least, mut most) = (tail & i32::MAX, tail & i32::MAX);
        for vector in 0..last {
            let bits = lookup.detail[vector].int(s) & i32::MAX;
            (least, most) = (least.min(bits), most.max(bits));
        }
        let [least, most] =
            [!(!least).greatest(), most.greatest()].map(|bits| f32::from_bits(bits.cast_unsigned()));
        let (level, weights) = self.apply(
            F::splat(s, most * (1.0 + MARGIN)).replace(M::from_bits(s, 1), least * (1.0 - MARGIN)),
            bias,
        );
        let is_whole =
            [weights[0].eq(FULL_WEIGHT).bits() == u16::MAX, weights[1].eq(FULL_WEIGHT).bits() == u16::MAX];
        let [low, high, ..] = level.lanes().0;
        is_whole.iter().position(|is_whole| *is_whole).filter(|_| low == high).map(|pass| (pass, low as i32))
    }
}

#[simd]
fn select_levels<S: Isa>(s: S, levels: &mut Levels, request: Request, lookup: &Lookup, count: Count) {
    let (rules, bias) =
        (Rules::new(&request), F::splat(s, request.texture.sampler.lod_bias + request.unit_bias));
    let common_bias = bias.clamp(-LOD_BIAS, LOD_BIAS);
    if rules.is_squared
        && !request.biased
        && let Some((pass, level)) = rules.only_choice(lookup, common_bias, count)
    {
        (levels.first, levels.is_shared, levels.used) = (level, true, [pass == 0, pass == 1, false]);
        return;
    }
    let (mut used, mut first_level, mut differing) = ([0; 3], I::splat(s, 0), 0);
    for vector in count.vectors() {
        let bias = if request.biased {
            (lookup.bias[vector].float(s) + bias).clamp(-LOD_BIAS, LOD_BIAS)
        } else {
            common_bias
        };
        let ((level, weights), live) =
            (rules.apply(lookup.detail[vector].float(s), bias), count.live(vector));
        if rules.threshold.is_some() {
            used[0] |= levels.weights[0].set(vector, weights[0], live);
        }
        used[1] |= levels.weights[1].set(vector, weights[1], live);
        used[2] |= levels.weights[2].set(vector, weights[2], live);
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

/// For [`super::Operation::LevelOfDetail`].
#[simd]
pub fn report<S: Isa>(s: S, request: &Request, lookup: &Lookup, count: Count, results: &mut ColorRows) {
    let texture = request.texture;
    let sampler = &texture.sampler;
    let bias = (sampler.lod_bias + request.unit_bias).clamp(-LOD_BIAS, LOD_BIAS);
    for vector in count.vectors() {
        let [along_x, along_y] = footprint(s, texture, lookup, vector);
        let lod = math::log2(along_x.max(along_y)) * 0.5 + bias;
        let level =
            lod.clamp(sampler.lod_range[0], sampler.lod_range[1]).clamp(0.0, texture.last_level as f32);
        let nearest = -(-(level + 0.5)).floor() - 1.0;
        results[0][vector] = if sampler.mipmap == MipFilter::Linear { level } else { nearest }.lanes();
        results[1][vector] = lod.lanes();
    }
}
