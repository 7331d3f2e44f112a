//! Nearest and linear filtering in 16-bit lanes, for 8-bit formats and the comparison of 24-bit depths.
//!
//! Two neighbouring texels come in one load. A texel's bytes are multiplied by 16-bit weights that add up to
//! the scale of [`Fixed`], so the sum needs no further step.

use super::detail::BatchFilter;
use super::footprint::{Footprint, Footprints, locate};
use super::image_groups::ImageGroups;
use super::texels::{Addresses, Images};
use crate::resource::format::Component;
use crate::resource::state::{CompareFunc, Filter};
use crate::resource::{Comparison, DepthKind};
use crate::simd::color::{Color, ColorRows, Fixed};
use crate::simd::{BATCH, H, I, Isa, M, set_bits, simd};

pub fn filter<S: Isa>(s: S, job: &BatchFilter, footprints: &mut Footprints, colors: &mut ColorRows) {
    let texture = job.texture;
    locate(s, job, footprints);
    let groups = &ImageGroups::of(s, job);
    for slice in 0..job.slices() {
        match (texture.layout().bytes(), texture.sampler.compare.is_some()) {
            (1, _) => fetch::<S, 1, false>(s, job, groups, slice, footprints, colors),
            (2, _) => fetch::<S, 2, false>(s, job, groups, slice, footprints, colors),
            (_, false) => fetch::<S, 4, false>(s, job, groups, slice, footprints, colors),
            (_, true) => fetch::<S, 4, true>(s, job, groups, slice, footprints, colors),
        }
    }
}

/// Reads one slice of one vector's footprint.
#[derive(Clone, Copy)]
struct Reader<'a, S: Isa, const BYTES: usize, const COMPARES: bool> {
    images: Images<'a, S>,
    /// The left texel of each row.
    rows: [Addresses<'a, S, BYTES>; 2],
    footprint: &'a Footprint,
    slice: usize,
    /// The border colour, when the footprint is irregular.
    border: Option<u32>,
    /// The depth to compare with.
    reference: I<S>,
    comparison: Comparison,
}

impl<S: Isa, const BYTES: usize, const COMPARES: bool> Reader<'_, S, BYTES, COMPARES> {
    /// The left and the right texel of a row, each in the low bytes of its lanes.
    #[inline(always)]
    fn pair(self, s: S, y: usize) -> [I<S>; 2] {
        if self.border.is_some() {
            let right = self.footprint.rows[self.slice][y].int(s) + self.footprint.step.int(s);
            return [self.rows[y].word(), self.images.at::<BYTES>(&right.lanes()).word()];
        }
        let [left, right] = self.rows[y].neighbors();
        [left[0], right[0]]
    }

    /// What the texel at a corner of the footprint adds to the sums.
    #[inline(always)]
    fn weigh(self, mut texel: I<S>, [x, y]: [usize; 2], weight: H<S>) -> [H<S>; 2] {
        if let Some(border) = self.border {
            let outside = &self.footprint.outside;
            let lanes = M::from_bits(texel.isa(), outside[0][x] | outside[1][y] | outside[2][self.slice]);
            texel = texel.replace(lanes, border.cast_signed());
        }
        if COMPARES {
            let passes = self.comparison.passes(self.reference, DepthKind::Fixed.stored_key(texel));
            texel = texel.constant(0).replace(passes, 0xff);
        }
        weigh_bytes(texel, weight)
    }

    #[inline(always)]
    fn row(self, y: usize, weight: H<S>, across: H<S>) -> [H<S>; 2] {
        let [left, right] = self.pair(weight.isa(), y);
        let right_weight = weight.mul_high(across);
        add(self.weigh(left, [0, y], weight - right_weight), self.weigh(right, [1, y], right_weight))
    }

    #[inline(always)]
    fn filter(self, is_linear: bool) -> [H<S>; 2] {
        let s = self.reference.isa();
        let weight = self.footprint.weights[self.slice].int(s).halves();
        if !is_linear {
            return self.weigh(self.rows[0].word(), [0; 2], weight);
        }
        let fractions = self.footprint.fractions.int(s);
        let upper = weight.mul_high(fractions.high_half_twice());
        let across = fractions.low_half_twice();
        add(self.row(0, weight - upper, across), self.row(1, upper, across))
    }
}

/// The even and the odd bytes of a texel, times `weight`.
#[inline(always)]
pub fn weigh_bytes<S: Isa>(texel: I<S>, weight: H<S>) -> [H<S>; 2] {
    [(texel.halves() << 8).mul_high(weight), (texel.halves() & !0xff).mul_high(weight)]
}

#[inline(always)]
pub fn add<S: Isa>(a: [H<S>; 2], b: [H<S>; 2]) -> [H<S>; 2] {
    [a[0] + b[0], a[1] + b[1]]
}

/// Turns the sums of a texel's bytes into a colour.
#[derive(Clone, Copy)]
struct Arrangement<S: Isa> {
    /// Zero for a format that has only alpha.
    color_mask: I<S>,
    /// An alpha of one for a format that has none.
    alpha_floor: H<S>,
}

impl<S: Isa> Arrangement<S> {
    #[inline(always)]
    fn new(s: S, [red, _, _, alpha]: [Component; 4]) -> Self {
        Self {
            color_mask: I::splat(s, if red == Component::Zero { 0 } else { -1 }),
            alpha_floor: I::splat(s, if alpha == Component::One { 0x7fff_0000 } else { 0 }).halves(),
        }
    }

    #[inline(always)]
    fn color(self, bytes: usize, [even, odd]: [H<S>; 2]) -> Fixed<S> {
        if bytes == 4 {
            return Fixed([even, odd.max(self.alpha_floor)]);
        }
        let first = even.words().low_half_twice().words();
        let luminance = first & self.color_mask;
        let alpha = if bytes == 2 { odd.words() } else { first };
        Fixed([luminance.halves(), (luminance & 0xffff | alpha << 16).halves().max(self.alpha_floor)])
    }
}

#[simd]
fn fetch<S: Isa, const BYTES: usize, const COMPARES: bool>(
    s: S,
    job: &BatchFilter,
    groups: &ImageGroups,
    slice: usize,
    footprints: &Footprints,
    colors: &mut ColorRows,
) {
    let texture = job.texture;
    let is_linear = job.level.filter != Filter::Nearest;
    let adds = job.adds || slice > 0;
    let comparison = Comparison::new(texture.sampler.compare.unwrap_or(CompareFunc::Always));
    let references = &job.coordinates[texture.reference_coordinate()];
    let arrangement = Arrangement::new(s, texture.view.fixed_format.descriptor().components);
    let irregular =
        job.vectors().fold(0, |bits, vector| bits | u16::from(footprints[vector].is_irregular) << vector);

    let slice = slice % 2;
    let row_count = if is_linear { 2 } else { 1 };

    // Each use is in a loop of its own, in which the choices are constants.
    macro_rules! filter_vector {
        ($vector:expr, $images:expr, $rows:expr, $border:expr) => {{
            let reader = Reader::<S, BYTES, COMPARES> {
                images: $images,
                rows: $rows,
                footprint: &footprints[$vector],
                slice,
                border: $border,
                reference: if COMPARES {
                    DepthKind::Fixed.key(references[$vector].float(s))
                } else {
                    I::splat(s, 0)
                },
                comparison,
            };
            let mut color = arrangement.color(if COMPARES { 1 } else { BYTES }, reader.filter(is_linear));
            if adds {
                color = color.add(Fixed::load(s, colors, $vector));
            }
            color.store(colors, $vector);
        }};
    }
    let border = Some(texture.border_texel[0]);
    for group in groups.uniform() {
        let image = texture.texels().image(s, group.image.into());
        for (vector, rows) in image.rows_of_batch(footprints, group.vectors & !irregular, slice, row_count) {
            filter_vector!(vector, image, rows, None);
        }
        for vector in set_bits(group.vectors & irregular).map(|vector| vector % BATCH) {
            filter_vector!(vector, image, image.rows(&footprints[vector], slice, row_count), border);
        }
    }
    for vector in set_bits(groups.mixed & !irregular).map(|vector| vector % BATCH) {
        let images = job.images(s, vector);
        filter_vector!(vector, images, images.rows(&footprints[vector], slice, row_count), None);
    }
    for vector in set_bits(groups.mixed & irregular).map(|vector| vector % BATCH) {
        let images = job.images(s, vector);
        filter_vector!(vector, images, images.rows(&footprints[vector], slice, row_count), border);
    }
}
