//! What follows texturing: the colour sum, fog and antialiasing (sections 3.9, 3.10 and 3.12).

use super::batch::Batch;
use crate::raster::pass::Plan;
use crate::resource::state::{Fog, FogCurve};
use crate::simd::color::{Clamp, Color, ColorRows, Float};
use crate::simd::{Count, F, Isa, Row, align_stack, math, simd};
use std::f32::consts::LOG2_E;

#[simd]
pub fn add_secondary<S: Isa, C: Color<S>>(s: S, secondary: &ColorRows, count: Count, colors: &mut ColorRows) {
    for vector in count.vectors() {
        let color = C::load(s, colors, vector);
        color.add(C::load(s, secondary, vector)).with_alpha_of(color).store(colors, vector);
    }
}

/// A fog curve, with what can be worked out once for a batch.
#[derive(Clone, Copy)]
struct Visibility {
    curve: FogCurve,
    scale: f32,
    end: f32,
}

impl Visibility {
    /// Inlined, its comparison would be hoisted above the choice of curve, where valgrind reports it.
    #[inline(never)]
    fn new(curve: FogCurve) -> Self {
        let (scale, end) = match curve {
            FogCurve::Linear { start, end } => (if start == end { 1.0 } else { (end - start).recip() }, end),
            FogCurve::Exp { density } => (-density * LOG2_E, 0.0),
            FogCurve::Exp2 { density } => (-density * density * LOG2_E, 0.0),
        };
        Self { curve, scale, end }
    }

    /// The share of the fragment's own colour, before clamping.
    #[inline(always)]
    fn at<S: Isa>(self, distance: F<S>) -> F<S> {
        let distance = distance.abs();
        match self.curve {
            FogCurve::Linear { .. } => (-distance + self.end) * self.scale,
            FogCurve::Exp { .. } => math::exp2(distance * self.scale),
            FogCurve::Exp2 { .. } => math::exp2(distance * distance * self.scale),
        }
    }
}

#[simd]
pub fn fog<S: Isa, C: Color<S>>(
    s: S,
    fog: &Fog,
    clamp: Clamp,
    distances: &Row,
    count: Count,
    colors: &mut ColorRows,
) {
    align_stack();
    let haze = C::splat(s, fog.color).clamped(clamp);
    let visibility = Visibility::new(fog.curve);
    for vector in count.vectors() {
        let color = C::load(s, colors, vector);
        let share = C::gray(visibility.at(distances[vector].float(s)));
        haze.mix(color, share).with_alpha_of(color).clamped(clamp).store(colors, vector);
    }
}

/// Leaves each fragment's coverage or fade in `row`, unless all are one.
#[simd]
fn coverages<S: Isa>(s: S, plan: &Plan, batch: &Batch, row: &mut Row) -> bool {
    if !plan.may_antialias()
        || !batch.own_primitives().iter().any(|primitive| primitive.coverage_shape.is_smooth())
    {
        return false;
    }
    for piece in batch.pieces() {
        let coverage_shape = &piece.primitive.coverage_shape;
        let share = if plan.multisampling {
            F::splat(s, coverage_shape.fade())
        } else {
            coverage_shape.coverage(s, piece.block)
        };
        row.store_span(piece.span, share.bits());
    }
    true
}

/// `spare` is only storage.
#[simd]
pub fn antialias<S: Isa, C: Color<S>>(
    s: S,
    plan: &Plan,
    batch: &Batch,
    spare: &mut Row,
    colors: &mut ColorRows,
) {
    if !coverages(s, plan, batch, spare) {
        return;
    }
    for vector in batch.count.vectors() {
        let color = C::load(s, colors, vector);
        // Written so that full coverage changes no bit, whatever else is in the batch.
        let lost = color.mul(C::gray(spare[vector].float(s)).one_minus());
        color.with_alpha_of(color.sub(lost)).store(colors, vector);
    }
}

/// Turns the indices in the first row into colours whose red is the stored index. `distances` are the fog's.
#[simd]
pub fn color_index<S: Isa>(s: S, plan: &Plan, batch: &Batch, distances: &mut Row, colors: &mut ColorRows) {
    if let Some(fog) = &plan.fragment.fog {
        for vector in batch.count.vectors() {
            let hidden = -Visibility::new(fog.curve).at(distances[vector].float(s)).saturate() + 1.0;
            colors[0][vector] = (colors[0][vector].float(s) + hidden * fog.color[0]).lanes();
        }
    }
    let shares = distances;
    for piece in batch.pieces() {
        let is_smooth = piece.primitive.coverage_shape.is_smooth() && !plan.multisampling;
        let share = if is_smooth {
            piece.primitive.coverage_shape.coverage(s, piece.block)
        } else {
            F::splat(s, -1.0)
        };
        shares.store_span(piece.span, share.bits());
    }
    for vector in batch.count.vectors() {
        let (index, share) = (colors[0][vector].float(s).round_to_int() & 0xff, shares[vector].float(s));
        // Coverage replaces the low four bits.
        let index = index.replace(share.ge(0.0), index & !15 | (share.saturate() * 15.0).round_to_int());
        Float::from_bgra8(index << 16 | 0xff << 24).store(colors, vector);
    }
}
