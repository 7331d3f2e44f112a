//! Finds the texels that the fixed-point and deep filters read, for a whole batch before any is fetched.

use super::axis::{Axis, Tap};
use super::corners::Case;
use super::detail::BatchFilter;
use crate::resource::state::{Filter, Wrap};
use crate::simd::{BATCH, I, Isa, Lanes, M, align_stack, simd};

/// The texels of a vector of fragments.
#[derive(Clone, Copy, bytemuck::Zeroable)]
pub struct Footprint {
    /// The index of the left texel in the lower and upper row, of the near slice and then the far one.
    pub rows: [[Lanes; 2]; 2],
    /// The weights of the right texel and of the upper row, 16 bits each.
    pub fractions: Lanes,
    /// Of each slice, in both halves of a lane.
    pub weights: [Lanes; 2],
    /// From the left texel to the right one.
    pub step: Lanes,
    /// For each axis, the lanes whose first and second texel is the border colour.
    pub outside: [[u16; 2]; 3],
    /// Some texel is the border colour, or some right texel that counts is not next to its left one. Only
    /// then are `step` and `outside` set.
    pub is_irregular: bool,
}

pub type Footprints = [Footprint; BATCH];

/// The two texels along each of three axes, and the weight of the second.
struct Taps<S: Isa> {
    pairs: [[Tap<S>; 2]; 3],
    fractions: [I<S>; 3],
}

/// The commonest cases get a loop of their own, in which the choices are constants.
#[simd]
pub fn locate<S: Isa>(s: S, job: &BatchFilter, footprints: &mut Footprints) {
    align_stack();
    let axes = job.texture.shape().axes();
    let filter = job.level.filter;
    let snaps = job.texture.filters_deep && filter == Filter::Linear;
    let has_layers = job.texture.shape().layer_coordinate().is_some();
    macro_rules! specialise {
        ($(($axes:literal, $filter:ident, $wrap:ident, $snaps:literal)),*) => {
            match (axes, filter, job.texture.only_wrap, snaps) {
                $(($axes, Filter::$filter, Some(Wrap::$wrap), $snaps) if !has_layers => {
                    let wrap = Some(Wrap::$wrap);
                    let case = Case { axes: $axes, filter: Filter::$filter, wrap, snaps: $snaps, may_have_layers: false, gathers: false };
                    locate_as(s, case, job, footprints)
                })*
                _ => locate_as(s, Case { snaps, ..Case::general(axes, filter) }, job, footprints),
            }
        };
    }
    specialise!(
        (2, Linear, Repeat, false),
        (2, Linear, Repeat, true),
        (2, Linear, ClampToEdge, false),
        (2, Linear, ClampToEdge, true),
        (2, Nearest, Repeat, false),
        (2, Nearest, ClampToEdge, false),
        (3, Linear, Repeat, false),
        (3, Linear, Repeat, true),
        (3, Linear, ClampToEdge, false),
        (3, Linear, ClampToEdge, true)
    );
}

#[inline(always)]
fn axes_at<S: Isa>(s: S, case: Case, job: &BatchFilter, vector: usize) -> [Axis<S>; 3] {
    let level = job.level.level(s, vector);
    [
        Axis::new(job.texture, 0, level, case),
        Axis::new(job.texture, 1, level, case),
        Axis::new(job.texture, 2, level, case),
    ]
}

#[inline(always)]
fn locate_as<S: Isa>(s: S, case: Case, job: &BatchFilter, footprints: &mut Footprints) {
    let mut axes = axes_at(s, case, job, 0);
    for vector in job.vectors() {
        if !job.level.has_only_level() {
            axes = axes_at(s, case, job, vector);
        }
        let taps = find_taps(s, case, job, &axes, vector);
        let footprint = &mut footprints[vector];
        find_rows(s, case, job, &axes, &taps, vector, footprint);
        find_irregularities(case, &taps, footprint);
    }
}

#[inline(always)]
fn find_taps<S: Isa>(s: S, case: Case, job: &BatchFilter, axes: &[Axis<S>; 3], vector: usize) -> Taps<S> {
    let origin = Tap { index: I::splat(s, 0), outside: M::splat(s, false) };
    let mut taps = Taps { pairs: [[origin; 2]; 3], fractions: [origin.index; 3] };
    // Written out, so that each stays in registers even when the number of axes is not a constant.
    macro_rules! place {
        ($($number:literal),*) => {$(if $number < case.axes {
            let coordinate = job.coordinates[$number][vector].float(s);
            match case.filter {
                Filter::Nearest => taps.pairs[$number] = [axes[$number].nearest(coordinate); 2],
                _ => (taps.pairs[$number], taps.fractions[$number]) = axes[$number].linear(coordinate),
            }
        })*};
    }
    place!(0, 1, 2);
    taps
}

#[inline(always)]
fn find_rows<S: Isa>(
    s: S,
    case: Case,
    job: &BatchFilter,
    axes: &[Axis<S>; 3],
    taps: &Taps<S>,
    vector: usize,
    footprint: &mut Footprint,
) {
    let [x, y, z] = taps.pairs;
    let width = axes[0].stored_side();
    let area = if case.axes == 1 { width } else { axes[1].stored_side().small_product(width) };
    let left = match job.level.layer(s, vector) {
        Some(layer) if case.may_have_layers => x[0].index + layer * area,
        _ => x[0].index,
    };
    let rows = [y[0].index.small_product(width) + left, y[1].index.small_product(width) + left];
    let weight = job.level.weight(s, vector).low_half_twice();
    if case.axes == 3 {
        for (slice, z) in footprint.rows.iter_mut().zip(z) {
            *slice = [(z.index * area + rows[0]).lanes(), (z.index * area + rows[1]).lanes()];
        }
        let far = weight.mul_high(taps.fractions[2].low_half_twice());
        footprint.weights = [(weight - far).words().lanes(), far.words().lanes()];
    } else {
        footprint.rows[0][0] = rows[0].lanes();
        footprint.weights[0] = weight.words().lanes();
        if case.filter != Filter::Nearest {
            footprint.rows[0][1] = rows[1].lanes();
        }
    }
    if case.filter != Filter::Nearest {
        footprint.fractions = (taps.fractions[0] & 0xffff | taps.fractions[1] << 16).lanes();
    }
}

#[inline(always)]
fn find_irregularities<S: Isa>(case: Case, taps: &Taps<S>, footprint: &mut Footprint) {
    if case.wrap == Some(Wrap::ClampToEdge) {
        footprint.is_irregular = false;
        return;
    }
    let [x, y, z] = taps.pairs;
    let step = x[1].index - x[0].index;
    let mut is_irregular =
        x[0].outside | x[1].outside | y[0].outside | y[1].outside | z[0].outside | z[1].outside;
    if case.filter != Filter::Nearest {
        is_irregular = is_irregular | step.lt(1) & (taps.fractions[0] & 0xffff).gt(0);
    }
    footprint.is_irregular = is_irregular.bits() != 0;
    if !footprint.is_irregular {
        return;
    }
    footprint.step = step.lanes();
    for (outside, pair) in footprint.outside.iter_mut().zip(taps.pairs) {
        *outside = [pair[0].outside.bits(), pair[1].outside.bits()];
    }
}
