//! Finds the texels that the float filter reads for one vector, and their weights.

use super::Texture;
use super::axis::{Axis, Tap};
use super::detail::{BatchFilter, FULL_WEIGHT};
use crate::resource::limits::FILTER4_SIZE;
use crate::resource::state::{Filter, Wrap};
use crate::simd::{F, I, Isa, Lanes, M, gather};

/// Four taps along two axes, or two along four.
const MOST_CORNERS: usize = 16;

/// One of the texels that each lane reads.
#[derive(Clone, Copy, bytemuck::Zeroable)]
pub struct Corner {
    pub index: Lanes,
    pub weight: Lanes,
    /// The texel, once it is fetched.
    pub words: [Lanes; 4],
    /// The lanes in which the border colour replaces it.
    pub outside: u16,
}

pub type Corners = [Corner; MOST_CORNERS];

/// What a specialised loop takes as constants.
#[derive(Clone, Copy)]
pub struct Case {
    pub axes: usize,
    pub filter: Filter,
    /// Of every axis, for a texture with no border texels.
    pub wrap: Option<Wrap>,
    /// A linear filter that misses a texel's centre by no more than interpolation can reads that texel alone.
    pub snaps: bool,
    pub may_have_layers: bool,
    /// Both texels of a linear filter count, each in its own place, whatever their weights.
    pub gathers: bool,
}

/// The texels that a filter reads along one axis, and their weights.
#[derive(Clone, Copy)]
struct Kernel<S: Isa> {
    taps: [Tap<S>; 4],
    weights: [F<S>; 4],
    stored_side: I<S>,
}

#[inline(always)]
fn kernel<S: Isa>(texture: &Texture, filter: Filter, axis: Axis<S>, coordinate: F<S>) -> Kernel<S> {
    let one = coordinate.constant(1.0);
    let (taps, weights) = match (filter, &texture.sampler.four_tap_weights) {
        (Filter::Nearest, _) => ([axis.nearest(coordinate); 4], [one; 4]),
        (Filter::FourTap, Some(table)) => {
            let (taps, position) = axis.four(coordinate);
            let share = fraction(position);
            let mut weights = [one + share, share, one - share, one - share + 1.0];
            for weight in &mut weights {
                *weight = interpolate_table(table, *weight);
            }
            (taps, weights)
        }
        _ => {
            let ([low, high], position) = axis.linear(coordinate);
            ([low, high, low, high], [one - fraction(position), fraction(position), one, one])
        }
    };
    Kernel { taps, weights, stored_side: axis.stored_side() }
}

#[inline(always)]
fn fraction<S: Isa>(position: I<S>) -> F<S> {
    (position & 0xffff).to_float() * (1.0 / 65536.0)
}

#[inline(always)]
fn interpolate_table<S: Isa>(table: &[f32; FILTER4_SIZE], distance: F<S>) -> F<S> {
    let table = bytemuck::cast_slice(table);
    let place = distance * ((FILTER4_SIZE - 1) / 2) as f32;
    let low = gather(table, place.truncate_to_int()).as_float();
    let high = gather(table, place.truncate_to_int() + 1).as_float();
    low + (high - low) * place.fract()
}

impl Case {
    /// Takes nothing for granted.
    #[inline(always)]
    pub fn general(axes: usize, filter: Filter) -> Self {
        Self { axes, filter, wrap: None, snaps: false, may_have_layers: true, gathers: false }
    }

    #[inline(always)]
    fn width(self) -> usize {
        match self.filter {
            Filter::Nearest => 1,
            Filter::Linear => 2,
            Filter::FourTap => 4,
        }
    }

    /// Fills in the first corners, and says how many. The tap along the last axis changes fastest.
    ///
    /// With `skips_weightless`, a corner that no lane weighs is left out. That is most of them when a linear filter
    /// reads at the centres of texels, as passes over a whole image do.
    #[inline(always)]
    pub fn locate<S: Isa>(
        self,
        s: S,
        job: &BatchFilter,
        vector: usize,
        skips_weightless: bool,
        corners: &mut Corners,
    ) -> usize {
        let level = job.level.level(s, vector);
        let mut kernels = [None; 4];
        for (number, slot) in kernels.iter_mut().enumerate().take(self.axes) {
            let axis = Axis::new(job.texture, number, level, self);
            *slot = Some(kernel(job.texture, self.filter, axis, job.coordinates[number][vector].float(s)));
        }
        let level_weight = job.level.weight(s, vector).to_float() / FULL_WEIGHT as f32;
        let layer = job.level.layer(s, vector);

        let mut count = 0;
        for number in 0..self.width().pow(self.axes as u32) {
            let mut index = layer.unwrap_or(I::splat(s, 0));
            let mut outside = M::splat(s, false);
            let mut weight = level_weight;
            let mut digits = number;
            for kernel in kernels.iter().rev().flatten() {
                let tap = digits % self.width();
                index = index * kernel.stored_side + kernel.taps[tap].index;
                outside = outside | kernel.taps[tap].outside;
                weight = weight * kernel.weights[tap];
                digits /= self.width();
            }
            let corner = &mut corners[count % MOST_CORNERS];
            corner.index = index.lanes();
            corner.weight = weight.lanes();
            corner.outside = outside.bits();
            count += usize::from(!skips_weightless || weight.eq(0.0).bits() != u16::MAX);
        }
        count
    }
}
