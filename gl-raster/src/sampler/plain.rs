//! A shader's lookups in a plain image: 2D, four bytes to a texel, with one filter and no mipmaps.
//!
//! Image effects take many of these for each pixel. Coordinates come straight from the shader's registers and floats
//! go straight back, with the bits that the general steps give. Locating and filtering stay two loops, because one
//! would be too long for the CPU to overlap its turns.

use super::axis::Axis;
use super::corners::Case;
use super::detail::FULL_WEIGHT;
use super::fixed_filter::{add, weigh_bytes};
use super::footprint::{Footprint, Footprints};
use super::texels::{Addresses, Images};
use super::{Detail, SampleScratch, Shape, Texture};
use crate::resource::Format;
use crate::resource::state::{Filter, Wrap};
use crate::simd::color::{Fixed, Float};
use crate::simd::{BATCH, F, H, I, Isa, set_bits};

pub(super) fn serves(texture: &Texture) -> bool {
    texture.filters_in_fixed_point
        && texture.detail_needed() == Detail::None
        && matches!(texture.shape(), Shape::D2 | Shape::Rectangle)
        && matches!(texture.only_wrap, Some(Wrap::Repeat | Wrap::ClampToEdge))
        && matches!(texture.view.fixed_format, Format::Bgra8 | Format::Bgrx8)
        && !texture.view.swizzles_fixed_colors()
}

/// Looks up each of `vectors` in a texture that [`Texture::is_plain`].
#[inline(always)]
pub fn sample_plain<S: Isa>(
    s: S,
    texture: &Texture,
    scratch: &mut SampleScratch,
    vectors: u16,
    coordinates: impl Fn(usize) -> [F<S>; 2],
    deliver: impl Fn(usize, Float<S>),
) {
    let footprints = scratch.footprints();
    locate(s, texture, vectors, coordinates, footprints);

    let least_alpha = if texture.view.fixed_format == Format::Bgrx8 { 1.0 } else { 0.0 };
    let filter = PlainFilter { s, texture, footprints, least_alpha, deliver };
    let done = filter.blocks(vectors);
    filter.scattered(vectors & !done);
}

#[inline(always)]
fn is_nearest(texture: &Texture) -> bool {
    texture.sampler.magnify == Filter::Nearest
}

#[inline(always)]
fn locate<S: Isa>(
    s: S,
    texture: &Texture,
    vectors: u16,
    coordinates: impl Fn(usize) -> [F<S>; 2],
    footprints: &mut Footprints,
) {
    macro_rules! specialise {
        ($filter:ident, $wrap:ident) => {{
            let locator = Locator::new(s, texture, Filter::$filter, Wrap::$wrap);
            for vector in set_bits(vectors).map(|vector| vector % BATCH) {
                locator.locate(coordinates(vector), &mut footprints[vector]);
            }
        }};
    }
    match (is_nearest(texture), texture.only_wrap == Some(Wrap::Repeat)) {
        (true, true) => specialise!(Nearest, Repeat),
        (true, false) => specialise!(Nearest, ClampToEdge),
        (false, true) => specialise!(Linear, Repeat),
        (false, false) => specialise!(Linear, ClampToEdge),
    }
}

struct PlainFilter<'a, S, D> {
    s: S,
    texture: &'a Texture,
    footprints: &'a Footprints,
    least_alpha: f32,
    deliver: D,
}

impl<S: Isa, D: Fn(usize, Float<S>)> PlainFilter<'_, S, D> {
    #[inline(always)]
    fn deliver(&self, vector: usize, Float([red, green, blue, alpha]): Float<S>) {
        (self.deliver)(vector, Float([red, green, blue, alpha.max(self.least_alpha)]));
    }

    /// Filters those of `vectors` whose texels lie in blocks, and says which they were.
    #[inline(always)]
    fn blocks(&self, vectors: u16) -> u16 {
        let s = self.s;
        // The vectors of a batch are mostly alike, so one from the middle says whether it is worth looking.
        let Some(probe) = set_bits(vectors).nth(vectors.count_ones() as usize / 2) else { return 0 };
        let probe = &self.footprints[probe % BATCH].rows[0][0];
        let [lowest, _, above, ..] = probe.0;
        let blocks = self.texture.texels().blocks(s, above < lowest);
        if blocks.at(probe).is_none() {
            return 0;
        }

        let mut done = vectors;
        let vectors = set_bits(vectors).map(|vector| vector % BATCH);
        if is_nearest(self.texture) {
            for vector in vectors {
                match blocks.at(&self.footprints[vector].rows[0][0]) {
                    Some(block) => self.deliver(vector, Fixed::settled_bytes(block.words(0))),
                    None => done &= !(1 << vector),
                }
            }
            return done;
        }
        for vector in vectors {
            let footprint = &self.footprints[vector];
            if !footprint.is_irregular
                && let Some(lower) = blocks.at(&footprint.rows[0][0])
                && let Some(upper) = blocks.at(&footprint.rows[0][1])
            {
                let corners = [[lower.words(0), lower.words(1)], [upper.words(0), upper.words(1)]];
                self.deliver(vector, blend(footprint.fractions.int(s), corners));
            } else {
                done &= !(1 << vector);
            }
        }
        done
    }

    #[inline(always)]
    fn scattered(&self, vectors: u16) {
        let s = self.s;
        let image = self.texture.texels().image(s, 0);
        if is_nearest(self.texture) {
            for (vector, [row, _]) in image.rows_of_batch::<4>(self.footprints, vectors, 0, 1) {
                self.deliver(vector, Fixed::settled_bytes(row.word()));
            }
            return;
        }
        for (vector, rows) in image.rows_of_batch(self.footprints, vectors, 0, 2) {
            let footprint = &self.footprints[vector];
            let fractions = footprint.fractions.int(s);
            if footprint.is_irregular {
                self.deliver(vector, blend(fractions, across_seam(s, image, footprint, rows)));
            } else {
                self.deliver(vector, blend(fractions, [rows[0].two_words(), rows[1].two_words()]));
            }
        }
    }
}

#[derive(Clone, Copy)]
struct Locator<S: Isa> {
    filter: Filter,
    wrap: Wrap,
    axes: [Axis<S>; 2],
}

impl<S: Isa> Locator<S> {
    #[inline(always)]
    fn new(s: S, texture: &Texture, filter: Filter, wrap: Wrap) -> Self {
        let case =
            Case { axes: 2, filter, wrap: Some(wrap), snaps: false, may_have_layers: false, gathers: false };
        let level = I::splat(s, 0);
        Self { filter, wrap, axes: [Axis::new(texture, 0, level, case), Axis::new(texture, 1, level, case)] }
    }

    #[inline(always)]
    fn locate(self, [x, y]: [F<S>; 2], footprint: &mut Footprint) {
        let width = self.axes[0].stored_side();
        if self.filter == Filter::Nearest {
            let row = self.axes[1].nearest(y).index.small_product(width);
            footprint.rows[0][0] = (row + self.axes[0].nearest(x).index).lanes();
            return;
        }
        let ([left, right], across) = self.axes[0].linear(x);
        let ([lower, upper], up) = self.axes[1].linear(y);
        footprint.rows[0][0] = (lower.index.small_product(width) + left.index).lanes();
        footprint.rows[0][1] = (upper.index.small_product(width) + left.index).lanes();
        footprint.fractions = (across & 0xffff | up << 16).lanes();
        // At a clamped edge the right texel has no weight, so whatever follows the left one will do.
        footprint.is_irregular = self.wrap == Wrap::Repeat && right.index.eq(0).bits() != 0;
        if footprint.is_irregular {
            footprint.step = (right.index - left.index).lanes();
        }
    }
}

/// The left and right texel of each row, where some right one has wrapped round.
#[inline(always)]
fn across_seam<S: Isa>(
    s: S,
    image: Images<S>,
    footprint: &Footprint,
    left: [Addresses<S, 4>; 2],
) -> [[I<S>; 2]; 2] {
    let step = footprint.step.int(s);
    let lower = (footprint.rows[0][0].int(s) + step).lanes();
    let upper = (footprint.rows[0][1].int(s) + step).lanes();
    [[left[0].word(), image.at::<4>(&lower).word()], [left[1].word(), image.at::<4>(&upper).word()]]
}

#[inline(always)]
fn blend<S: Isa>(fractions: I<S>, [lower, upper]: [[I<S>; 2]; 2]) -> Float<S> {
    let across = fractions.low_half_twice();
    let whole = fractions.constant(FULL_WEIGHT).low_half_twice();
    let upper_weight = whole.mul_high(fractions.high_half_twice());
    Fixed(add(weigh_pair(lower, whole - upper_weight, across), weigh_pair(upper, upper_weight, across)))
        .settle()
}

#[inline(always)]
fn weigh_pair<S: Isa>([left, right]: [I<S>; 2], weight: H<S>, across: H<S>) -> [H<S>; 2] {
    let right_weight = weight.mul_high(across);
    add(weigh_bytes(left, weight - right_weight), weigh_bytes(right, right_weight))
}
