//! Filtering in floats, for any format and any filter.
//!
//! For each vector it finds the corners of the footprint, fetches them all, and then sums one component at a time.
//! So the format is consulted once for each component, and no format needs code of its own.

use super::corners::{Case, Corner, Corners};
use super::detail::BatchFilter;
use super::{Swizzle, Texture, deep_filter};
use crate::resource::DepthKind;
use crate::resource::format::{Component, Field, Numeric, decode, with_texel_bytes};
use crate::resource::state::{Filter, Wrap};
use crate::simd::color::{Clamp, ColorRows};
use crate::simd::{Count, F, I, Isa, M, simd};

/// Leaves the components that [`finish`] does not fill in.
#[simd]
pub fn filter<S: Isa>(s: S, job: &BatchFilter, corners: &mut Corners, colors: &mut ColorRows) {
    let layout = job.texture.layout();
    for vector in job.vectors() {
        let count = locate(s, job, vector, corners);
        let corners = &mut corners[..count];
        fetch(s, job, vector, corners);
        for (index, row) in colors.iter_mut().enumerate() {
            let Some(field) = layout.written_field(index) else { continue };
            let mut sum = if job.adds { row[vector].float(s) } else { F::splat(s, 0.0) };
            each_value(
                s,
                job,
                vector,
                (index, field),
                corners,
                #[inline(always)]
                |corner, value| sum = accumulate(job.texture, sum, value, corners[corner].weight.float(s)),
            );
            row[vector] = sum.lanes();
        }
    }
}

#[inline(always)]
fn accumulate<S: Isa>(texture: &Texture, sum: F<S>, value: F<S>, weight: F<S>) -> F<S> {
    // A texel with no weight must not count even if it is infinite, and an integer is never weighed.
    let new = if texture.layout().is_integer() { value } else { sum + value * weight };
    new.replace(weight.eq(0.0), sum)
}

/// The commonest cases get code of their own, in which the choices are constants.
#[inline(always)]
fn locate<S: Isa>(s: S, job: &BatchFilter, vector: usize, corners: &mut Corners) -> usize {
    let axes = job.texture.shape().axes();
    let filter = job.level.filter;
    macro_rules! specialise {
        ($(($filter:ident, $wrap:ident)),*) => {
            match (axes, filter, job.texture.only_wrap) {
                $((2, Filter::$filter, Some(Wrap::$wrap)) => {
                    let case = Case { wrap: Some(Wrap::$wrap), ..Case::general(2, Filter::$filter) };
                    case.locate(s, job, vector, true, corners)
                })*
                _ => locate_any(s, Case::general(axes, filter), job, vector, true, corners),
            }
        };
    }
    specialise!((Linear, Repeat), (Linear, ClampToEdge), (Nearest, Repeat), (Nearest, ClampToEdge))
}

#[simd]
pub fn locate_any<S: Isa>(
    s: S,
    case: Case,
    job: &BatchFilter,
    vector: usize,
    skips_weightless: bool,
    corners: &mut Corners,
) -> usize {
    case.locate(s, job, vector, skips_weightless, corners)
}

#[inline(always)]
fn fetch<S: Isa>(s: S, job: &BatchFilter, vector: usize, corners: &mut [Corner]) {
    let texels = job.texture.texels();
    macro_rules! fetch_from {
        ($images:expr) => {{
            let images = $images;
            with_texel_bytes!(job.texture.layout().bytes(), BYTES => for corner in corners {
                let words = images.at::<BYTES>(&corner.index).texel();
                for (stored, word) in corner.words.iter_mut().zip(words).take(BYTES.div_ceil(4)) {
                    *stored = word.lanes();
                }
            })
        }};
    }
    match job.level.only_image() {
        Some(image) => fetch_from!(texels.image(s, image)),
        None => fetch_from!(job.images(s, vector)),
    }
}

/// Gives `take` the number of each corner and its value of one component: the texel's or the border's, or the
/// result of comparing that.
#[inline(always)]
fn each_value<S: Isa>(
    s: S,
    job: &BatchFilter,
    vector: usize,
    (component, field): (usize, Field),
    corners: &[Corner],
    mut take: impl FnMut(usize, F<S>),
) {
    let texture = job.texture;
    let layout = texture.layout();
    let mut numeric = layout.numeric_of(component);
    let mut border = F::splat(s, texture.border_color[component]);
    let mut reference = job.coordinates[texture.reference_coordinate()][vector].float(s);
    if texture.sampler.compare.is_some() && !layout.is_float() {
        // Fixed-point depths are compared as integers.
        numeric = Numeric::Scaled;
        border = DepthKind::Fixed.stored_key(I::word(s, texture.border_texel[0])).to_float();
        reference = DepthKind::Fixed.key(reference).to_float();
    }
    decode(
        layout,
        numeric,
        field,
        corners.len(),
        #[inline(always)]
        |corner, word| corners[corner].words[word].int(s),
        #[inline(always)]
        |corner, mut value| {
            if corners[corner].outside != 0 {
                value = value.replace(M::from_bits(s, corners[corner].outside), border);
            }
            if let Some(function) = texture.sampler.compare {
                value = value.constant(0.0).replace(function.passes(reference, value), 1.0);
            }
            take(corner, value);
        },
    );
}

/// Brings the sums to the format's range, and fills in the components that it shares or lacks.
#[simd]
pub fn finish<S: Isa>(s: S, texture: &Texture, count: Count, colors: &mut ColorRows) {
    let layout = texture.layout();
    let range = layout.range();
    for (index, component) in layout.components.into_iter().enumerate() {
        match component {
            Component::Stored(_) if layout.written_field(index).is_none() => colors[index] = colors[0],
            Component::Stored(_) if range == Clamp::None => {}
            Component::Stored(_) => {
                let least = if range == Clamp::Signed { -1.0 } else { 0.0 };
                let scale = if texture.filters_deep { 1.0 / deep_filter::unit(layout, index) } else { 1.0 };
                for sums in &mut colors[index].0[..count.vectors().len()] {
                    *sums = (sums.float(s) * scale).clamp(least, 1.0).lanes();
                }
            }
            constant => colors[index].0.fill(F::splat(s, layout.constant(constant)).lanes()),
        }
    }
}

/// One component of the four texels of a linear filter, anticlockwise from the upper left.
#[simd]
pub fn gather<S: Isa>(s: S, job: &BatchFilter, component: u8, corners: &mut Corners, colors: &mut ColorRows) {
    /// For the corners at (left, lower), (left, upper), (right, lower) and (right, upper).
    const PLACES: [usize; 4] = [3, 0, 2, 1];
    let layout = job.texture.layout();
    let source = job.texture.view.swizzle()[usize::from(component)];
    let gathered = match source {
        Swizzle::Zero => Component::Zero,
        Swizzle::One => Component::One,
        _ => layout.components[source as usize],
    };
    for vector in job.vectors() {
        let Component::Stored(field) = gathered else {
            colors.iter_mut().for_each(|row| row[vector] = F::splat(s, layout.constant(gathered)).lanes());
            continue;
        };
        let count = locate_any(
            s,
            Case { gathers: true, ..Case::general(2, Filter::Linear) },
            job,
            vector,
            false,
            corners,
        );
        fetch(s, job, vector, &mut corners[..count]);
        each_value(
            s,
            job,
            vector,
            (source as usize, field),
            &corners[..count],
            #[inline(always)]
            |corner, value| colors[PLACES[corner % 4]][vector] = value.lanes(),
        );
    }
}
