//! The tests that need a fragment's colour, and those that must wait for them (sections 4.1.3 to 4.1.6).

use super::Shading;
use super::batch::Batch;
use crate::PixelSource;
use crate::color::{Color, ColorRows};
use crate::compare::Comparison;
use crate::limits::SAMPLES;
use crate::queue::PixelDraw;
use crate::row::{Count, Row};
use crate::simd::{I, Isa, gather, simd};
use crate::state::CoverageState;
use crate::tile::{Coverage, TileBuffer, Trim, pixel_centers, sample_points};

/// What a fragment shader decided, besides colours.
#[derive(Clone, Copy, Default)]
pub struct Verdicts<'a> {
    pub discarded: Option<&'a Row>,
    pub depths: Option<&'a Row>,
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
    let operations = if plan.multisampling { plan.fragment.coverage } else { CoverageState::default() };
    // Alpha and its reference are compared as the 8-bit values that a target would store.
    let alpha_test = plan.fragment.alpha_test.filter(|_| !plan.color_index);
    let alpha_test = alpha_test
        .map(|test| (Comparison::new(test.function), (test.reference.clamp(0.0, 1.0) * 255.0 + 0.5) as i32));

    for covered in batch.blocks.iter_mut() {
        let (shape, block) = (&batch.shapes[covered.shape], covered.block);
        let mut alpha = C::load_span(s, colors, covered.span).to_bgra8().shift_down(24);
        if let Some(row) = verdicts.discarded {
            covered.coverage.keep(row.load_span(s, covered.span).eq(0).bits());
        }
        mask_samples(&operations, alpha, &mut covered.coverage);
        if operations.alpha_to_one {
            alpha = alpha.constant(255);
        }
        if let Some((comparison, reference)) = alpha_test {
            covered.coverage.keep(comparison.passes(alpha, alpha.constant(reference)).bits());
        }
        for (sample, lanes) in covered.coverage.0.iter_mut().enumerate().take(samples) {
            let depth = match (verdicts.depths, &shape.trim) {
                (Some(row), _) => row.load_span(s, covered.span),
                (
                    _,
                    trim @ Trim::Pixels { draw: PixelDraw { source: PixelSource::Depth(image), .. }, .. },
                ) => gather(bytemuck::cast_slice(image.bytes()), trim.source_pixels(pixel_centers(s, block)))
                    .shift_down(8),
                _ => shape.depth_at(sample_points(s, plan, block, sample)),
            };
            *lanes = shading.tests.apply(buffer, (block, sample), depth, shape.is_back(), *lanes);
        }
    }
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
        if operations.sample_coverage.is_some_and(|(share, is_inverted)| (share > threshold) == is_inverted) {
            *lanes = 0;
        }
    }
}
