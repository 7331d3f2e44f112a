//! Finds the texels that the fixed-point filter reads, for a whole batch before any is fetched, so that the
//! addresses are ready in memory when the loads need them.

use super::Texture;
use super::axis::{Axis, Tap};
use super::detail::Pass;
use crate::row::{BATCH, Count, Row};
use crate::simd::{I, Isa, Lanes, M, simd};
use crate::state::{Filter, Wrap};

/// The texels of a vector of fragments.
#[derive(Clone, Copy, bytemuck::Zeroable)]
pub struct Footprint {
    /// The index of the left texel in the lower and upper row, of the near slice and then the far one.
    pub rows: [[Lanes; 2]; 2],
    /// The weights of the right texel and of the upper row, 16 bits each.
    pub fractions: Lanes,
    /// Of each slice, in both halves of a lane.
    pub weights: [Lanes; 2],
    pub images: Lanes,
    /// From the left texel to the right one.
    pub step: Lanes,
    /// For each axis, the lanes whose first and second texel is the border colour.
    pub outside: [[u16; 2]; 3],
    /// Some texel is the border colour, or some right texel that counts is not next to its left one. Only
    /// then are `step` and `outside` set.
    pub is_irregular: bool,
}

pub type Footprints = [Footprint; BATCH];

/// One pass over one batch.
#[derive(Clone, Copy)]
pub struct Job<'a> {
    pub texture: &'a Texture,
    pub pass: Pass<'a>,
    pub coordinates: &'a [Row; 4],
    pub count: Count,
    /// A bit for each vector to work on.
    pub vectors: u16,
}

/// What a specialised loop takes as constants.
#[derive(Clone, Copy)]
struct Case {
    axes: usize,
    is_linear: bool,
    /// Of every axis, for a texture with no border texels.
    wrap: Option<Wrap>,
}

#[simd]
pub fn locate<S: Isa>(s: S, job: &Job, footprints: &mut Footprints) {
    let case = Case {
        axes: job.texture.shape().axes(),
        is_linear: job.pass.filter != Filter::Nearest,
        wrap: job.texture.only_wrap,
    };
    macro_rules! specialise {
        ($(($axes:literal, $is_linear:literal, $wrap:ident)),*) => {
            match (case.axes, case.is_linear, case.wrap) {
                $(($axes, $is_linear, Some(Wrap::$wrap)) => {
                    locate_as(s, Case { axes: $axes, is_linear: $is_linear, wrap: Some(Wrap::$wrap) }, job, footprints)
                })*
                _ => locate_as(s, Case { wrap: None, ..case }, job, footprints),
            }
        };
    }
    specialise!(
        (2, true, Repeat),
        (2, true, ClampToEdge),
        (2, false, Repeat),
        (2, false, ClampToEdge),
        (3, true, Repeat)
    );
}

#[inline(always)]
fn locate_as<S: Isa>(s: S, case: Case, job: &Job, footprints: &mut Footprints) {
    let (texture, pass) = (job.texture, job.pass);
    let origin = Tap { index: I::splat(s, 0), outside: M::splat(s, false) };
    macro_rules! axes_at {
        ($level:expr) => {{
            let level = $level;
            [
                Axis::new(texture, 0, level, case.wrap),
                Axis::new(texture, 1, level, case.wrap),
                Axis::new(texture, 2, level, case.wrap),
            ]
        }};
    }
    let (mut axes, has_only_level, has_only_image) =
        (axes_at!(pass.level(s, 0)), pass.has_only_level(), pass.only_image().is_some());
    for vector in crate::simd::set_bits(job.vectors).map(|vector| vector % BATCH) {
        let footprint = &mut footprints[vector];
        if !has_only_image {
            footprint.images = pass.image(pass.level(s, vector), vector).lanes();
        }
        if !has_only_level {
            axes = axes_at!(pass.level(s, vector));
        }
        let (mut taps, mut fractions) = ([[origin; 2]; 3], [origin.index; 3]);
        macro_rules! place {
            ($($number:literal),*) => {$(if $number < case.axes {
                let coordinate = job.coordinates[$number][vector].float(s);
                match case.is_linear {
                    true => (taps[$number], fractions[$number]) = axes[$number].linear(coordinate),
                    false => taps[$number] = [axes[$number].nearest(coordinate); 2],
                }
            })*};
        }
        place!(0, 1, 2);
        let ([x, y, z], width, weight) =
            (taps, axes[0].stored_side(), pass.weight(s, vector).low_half_twice());
        let rows =
            [y[0].index.small_product(width) + x[0].index, y[1].index.small_product(width) + x[0].index];
        if case.axes == 3 {
            let area = axes[1].stored_side().small_product(width);
            for (slice, z) in footprint.rows.iter_mut().zip(z) {
                *slice = [(z.index * area + rows[0]).lanes(), (z.index * area + rows[1]).lanes()];
            }
            let far = weight.mul_high(fractions[2].low_half_twice());
            footprint.weights = [(weight - far).words().lanes(), far.words().lanes()];
        } else {
            (footprint.rows[0][0], footprint.weights[0]) = (rows[0].lanes(), weight.words().lanes());
            if case.is_linear {
                footprint.rows[0][1] = rows[1].lanes();
            }
        }
        let (step, right_weight) = (x[1].index - x[0].index, fractions[0] & 0xffff);
        let mut is_irregular =
            x[0].outside | x[1].outside | y[0].outside | y[1].outside | z[0].outside | z[1].outside;
        if case.is_linear {
            footprint.fractions = (right_weight | fractions[1] << 16).lanes();
            if case.wrap != Some(Wrap::ClampToEdge) {
                is_irregular = is_irregular | step.lt(1) & right_weight.gt(0);
            }
        }
        footprint.is_irregular = is_irregular.bits() != 0;
        if case.wrap != Some(Wrap::ClampToEdge) {
            footprint.step = step.lanes();
            for (outside, taps) in footprint.outside.iter_mut().zip(taps) {
                *outside = [taps[0].outside.bits(), taps[1].outside.bits()];
            }
        }
    }
}
