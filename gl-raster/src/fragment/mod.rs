//! Shades the fragments that survive the early tests, and merges them into the tile.
//!
//! Values are interpolated block by block, where they come from one primitive, and then compressed into rows
//! with no gaps. So texturing and combining run on full vectors however small the primitives are. Each stage
//! is one short loop over a batch, chosen by state and compiled ahead of time. The last stage expands the
//! colours back into their blocks, in order, which keeps overlapping primitives right.

mod batch;
mod blend;
mod combine;
mod finish;
mod fixed_function;
mod interpolate;
mod late_tests;
mod output;

use crate::OutOfMemory;
use crate::color::{Color, ColorRows, Fixed, Float, Precision};
use crate::plan::Plan;
use crate::queue::PixelKind;
use crate::simd::Isa;
use crate::state::CoverageState;
use crate::tile::{Canvas, Covered, Shape, Tests, TileBuffer};
use batch::{Batch, Weights};

pub struct Scratch {
    weights: Box<Weights>,
    fixed_function: Box<fixed_function::Rows>,
}

impl Scratch {
    pub fn new() -> Result<Self, OutOfMemory> {
        let (weights, fixed_function) = (bytemuck::try_zeroed_box(), bytemuck::try_zeroed_box());
        Ok(Self {
            weights: weights.map_err(|()| OutOfMemory)?,
            fixed_function: fixed_function.map_err(|()| OutOfMemory)?,
        })
    }
}

/// How a pass's fragments are treated on this target.
pub struct Shading<'a> {
    pub plan: &'a Plan<'a>,
    pub tests: Tests,
    /// Shading may remove fragments or change their depth, so the tests must follow it.
    is_tested_late: bool,
}

impl<'a> Shading<'a> {
    pub fn new(plan: &'a Plan<'a>, canvas: &Canvas) -> Self {
        let state = plan.fragment;
        let is_tested_late = state.alpha_test.is_some() && !plan.color_index
            || plan.multisampling && state.coverage != CoverageState::default()
            || plan.pixels == Some(PixelKind::Depth);
        Self { plan, tests: Tests::new(state, canvas), is_tested_late }
    }

    pub fn early_tests(&self) -> Tests {
        match (self.is_tested_late, self.plan.pixels) {
            (false, _) => self.tests,
            (true, Some(PixelKind::Depth)) => Tests::default(),
            (true, _) => self.tests.preview(self.plan.fragment),
        }
    }

    /// Leaves in `blocks` the coverage that passed every test, and returns how many fragments it shaded.
    pub fn run<S: Isa>(
        &self,
        s: S,
        canvas: &Canvas,
        shapes: &[Shape],
        mut blocks: &mut [Covered],
        scratch: &mut Scratch,
        buffer: &mut TileBuffer,
    ) -> u64 {
        if !self.plan.fragment.uses_color() && !self.is_tested_late {
            return 0;
        }
        let mut fragments = 0;
        while !blocks.is_empty() {
            let mut batch = Batch::take(s, &mut blocks, shapes, &mut scratch.weights);
            fragments += batch.count.0 as u64;
            let rows = &mut *scratch.fixed_function;
            match self.plan.precision {
                Precision::Fixed => {
                    let colors = fixed_function::shade::<S, Fixed<S>>(s, self.plan, &batch, rows);
                    self.merge::<S, Fixed<S>>(s, canvas, &mut batch, colors, buffer);
                }
                Precision::Float => {
                    let colors = fixed_function::shade::<S, Float<S>>(s, self.plan, &batch, rows);
                    self.merge::<S, Float<S>>(s, canvas, &mut batch, colors, buffer);
                }
            }
        }
        fragments
    }

    fn merge<S: Isa, C: Color<S>>(
        &self,
        s: S,
        canvas: &Canvas,
        batch: &mut Batch,
        colors: &mut ColorRows,
        buffer: &mut TileBuffer,
    ) {
        if self.is_tested_late {
            late_tests::apply::<S, C>(s, self, canvas.samples, batch, colors, buffer);
        }
        for plane in canvas.colors.iter().flatten().filter(|_| self.plan.fragment.writes_color()) {
            output::write::<S, C>(s, self.plan, canvas, *plane, batch, colors, buffer);
        }
    }
}
