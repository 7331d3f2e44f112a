//! The tests that need a fragment's colour, and those that must wait for them (sections 4.1.3 to 4.1.6).

use super::Shading;
use super::batch::Batch;
use crate::raster::coverage::{CoverageShape, Primitive, sample_points};
use crate::raster::pass::Plan;
use crate::raster::tile::{Coverage, TileBuffer, pixel_centers};
use crate::resource::limits::SAMPLES;
use crate::resource::state::{AlphaTest, CoverageState};
use crate::resource::{Comparison, DepthKind, PixelDraw, PixelSource};
use crate::simd::color::{Clamp, Color, ColorRows, Precision};
use crate::simd::{Count, F, I, Isa, M, Row, gather, simd};

/// What a fragment shader decided, besides colours.
#[derive(Clone, Copy, Default)]
pub struct Verdicts<'a> {
    pub discarded: Option<&'a Row>,
    pub depths: Option<&'a Row>,
    pub sample_masks: Option<&'a Row>,
}

#[simd]
pub fn apply<S: Isa, C: Color<S>>(
    s: S,
    shading: &Shading,
    samples: usize,
    verdicts: Verdicts,
    batch: &mut Batch,
    colors: &ColorRows,
    buffer: &mut TileBuffer,
) {
    let plan = shading.plan;
    let operations = coverage_operations(plan);
    let alpha_test = alpha_test(plan);
    let tests = shading.late_tests();
    for covered in batch.blocks.iter_mut() {
        let primitive = &batch.primitives[covered.primitive];
        let block = covered.block;
        if let Some(row) = verdicts.discarded {
            covered.coverage.keep(row.load_span(s, covered.span).eq(0).bits());
        }

        let color =
            apply_coverage(s, &operations, C::load_span(s, colors, covered.span), &mut covered.coverage);
        if let Some(test) = alpha_test {
            covered.coverage.keep(test_alpha(s, plan, test, color).bits());
        }

        for (sample, lanes) in covered.coverage.0.iter_mut().enumerate().take(samples) {
            if let Some(row) = verdicts.sample_masks {
                *lanes &= (row.load_span(s, covered.span) & 1 << sample).gt(0).bits();
            }
            let depth = match verdicts.depths {
                Some(row) => row.load_span(s, covered.span),
                None => depth_keys(s, plan, primitive, block, sample),
            };
            *lanes = tests.apply(buffer, (block, sample), depth, primitive.is_back(), *lanes);
        }
    }
}

#[inline(always)]
pub fn coverage_operations(plan: &Plan) -> CoverageState {
    let mut operations = if plan.multisampling { plan.fragment.coverage } else { CoverageState::default() };
    operations.alpha_to_coverage &= !plan.holds_integers(0);
    operations
}

#[inline(always)]
pub fn alpha_test(plan: &Plan) -> Option<AlphaTest> {
    if plan.color_index || plan.holds_integers(0) { None } else { plan.fragment.alpha_test }
}

/// Returns a colour with the alpha that is left to test.
#[inline(always)]
pub fn apply_coverage<S: Isa, C: Color<S>>(
    s: S,
    operations: &CoverageState,
    color: C,
    coverage: &mut Coverage,
) -> C {
    mask_samples(operations, alpha_byte(color), coverage);
    if operations.alpha_to_one { C::splat(s, [1.0; 4]) } else { color }
}

#[inline(always)]
fn alpha_byte<S: Isa, C: Color<S>>(color: C) -> I<S> {
    color.clamped(Clamp::Unit).to_bgra8().shift_down(24)
}

#[inline(always)]
pub fn test_alpha<S: Isa, C: Color<S>>(s: S, plan: &Plan, test: AlphaTest, color: C) -> M<S> {
    if C::PRECISION == Precision::Float && plan.tests_float_alpha {
        return test.function.passes(color.to_floats().0[3], plan.clamp.apply(F::splat(s, test.reference)));
    }
    let reference = (test.reference.clamp(0.0, 1.0) * 255.0 + 0.5) as i32;
    Comparison::new(test.function).passes(alpha_byte(color), I::splat(s, reference))
}

/// From the primitive's plane, or from its image if it is a rectangle of depths.
#[inline(always)]
pub fn depth_keys<S: Isa>(s: S, plan: &Plan, primitive: &Primitive, block: u8, sample: usize) -> I<S> {
    let shape = &primitive.coverage_shape;
    let CoverageShape::Pixels { draw: PixelDraw { source: PixelSource::Depth(image), .. }, .. } = shape
    else {
        return primitive.depth_plane(plan.depth_kind).at(sample_points(s, plan, block, sample));
    };
    let kind = DepthKind::of(image.format());
    let words = gather(bytemuck::cast_slice(image.bytes()), shape.source_pixels(pixel_centers(s, block)));
    let keys = kind.stored_key(words);
    if kind == plan.depth_kind { keys } else { plan.depth_kind.key(kind.depth(keys)) }
}

#[simd]
pub fn alpha_to_one<S: Isa, C: Color<S>>(s: S, count: Count, colors: &mut ColorRows) {
    for vector in count.vectors() {
        C::load(s, colors, vector).with_alpha_of(C::splat(s, [1.0; 4])).store(colors, vector);
    }
}

#[inline(always)]
fn mask_samples<S: Isa>(operations: &CoverageState, alpha: I<S>, coverage: &mut Coverage) {
    for (sample, lanes) in coverage.0.iter_mut().enumerate() {
        let threshold = (sample as f32 + 0.5) / SAMPLES as f32;
        if operations.alpha_to_coverage {
            *lanes &= alpha.gt((threshold * 255.0) as i32).bits();
        }
        if operations.masked_samples >> sample & 1 != 0 {
            *lanes = 0;
        }
        if operations.sample_coverage.is_some_and(|(share, is_inverted)| (share > threshold) == is_inverted) {
            *lanes = 0;
        }
    }
}
