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
mod shader;

pub use combine::Combiners;

use crate::OutOfMemory;
use crate::color::{Color, ColorRows, Fixed, Float, Precision};
use crate::image::zeroed;
use crate::plan::Plan;
use crate::queue::PixelKind;
use crate::shader::{Code, Machine};
use crate::simd::Isa;
use crate::state::CoverageState;
use crate::tile::{Canvas, Covered, Plane, Shapes, Tests, TileBuffer};
use batch::{Batch, Weights};
use late_tests::Verdicts;

pub struct Scratch {
    weights: Box<Weights>,
    fixed_function: Box<fixed_function::Rows>,
    shader: Box<shader::Rows>,
    machine: Machine,
}

impl Scratch {
    pub fn new() -> Result<Self, OutOfMemory> {
        Ok(Self {
            weights: zeroed()?,
            fixed_function: zeroed()?,
            shader: zeroed()?,
            machine: Machine::default(),
        })
    }

    /// Makes room for the plans' shaders.
    pub fn reserve(&mut self, plans: &[Plan]) -> Result<(), OutOfMemory> {
        let largest = plans.iter().filter_map(Plan::fragment_code).max_by_key(|code| code.registers);
        largest.map_or(Ok(()), |code| self.machine.reserve(code))
    }
}

/// How a pass's fragments are treated on this target.
pub struct Shading<'a> {
    pub plan: &'a Plan<'a>,
    pub tests: Tests,
    /// Shading may remove fragments or change their depth, so the tests must follow it.
    is_tested_late: bool,
}

fn replaces_depth(plan: &Plan) -> bool {
    plan.pixels == Some(PixelKind::Depth) || plan.shader_writes_depth()
}

impl<'a> Shading<'a> {
    pub fn new(plan: &'a Plan<'a>, canvas: &Canvas) -> Self {
        let state = plan.fragment;
        let is_tested_late = state.alpha_test.is_some() && !plan.color_index
            || plan.multisampling && state.coverage != CoverageState::default()
            || plan.discards()
            || replaces_depth(plan);
        Self { plan, tests: Tests::new(state, canvas), is_tested_late }
    }

    pub fn early_tests(&self) -> Tests {
        match (self.is_tested_late, replaces_depth(self.plan)) {
            (false, _) => self.tests,
            (true, true) => Tests::default(),
            (true, false) => self.tests.preview(self.plan.fragment),
        }
    }

    /// Leaves in `blocks` the coverage that passed every test, and returns how many fragments it shaded.
    pub fn run<S: Isa>(
        &self,
        s: S,
        canvas: &Canvas,
        shapes: &Shapes,
        mut blocks: &mut [Covered],
        scratch: &mut Scratch,
        buffer: &mut TileBuffer,
    ) -> u64 {
        if !self.plan.fragment.uses_color() && !self.is_tested_late {
            return 0;
        }
        let mut fragments = 0;
        while !blocks.is_empty() {
            let Scratch { weights, fixed_function, shader, machine } = scratch;
            let batch = &mut Batch::take(s, &mut blocks, shapes, self.plan.has_quads, weights);
            fragments += batch.count.0 as u64;
            buffer.prefetch_next(canvas);
            let to = &mut Destination { canvas, buffer };
            match (self.plan.fragment_code(), self.plan.precision) {
                (None, Precision::Fixed) => {
                    self.run_fixed_function::<S, Fixed<S>>(s, batch, fixed_function, to)
                }
                (None, Precision::Float) => {
                    self.run_fixed_function::<S, Float<S>>(s, batch, fixed_function, to)
                }
                (Some(code), Precision::Fixed) => {
                    self.run_shader::<S, Fixed<S>>(s, (code, machine), batch, shader, to)
                }
                (Some(code), Precision::Float) => {
                    self.run_shader::<S, Float<S>>(s, (code, machine), batch, shader, to)
                }
            }
        }
        fragments
    }

    fn run_fixed_function<S: Isa, C: Color<S>>(
        &self,
        s: S,
        batch: &mut Batch,
        rows: &mut fixed_function::Rows,
        to: &mut Destination,
    ) {
        let colors = fixed_function::shade::<S, C>(s, self.plan, batch, rows);
        if self.is_tested_late {
            late_tests::apply::<S, C>(
                s,
                self,
                to.canvas.samples,
                Verdicts::default(),
                batch,
                colors,
                to.buffer,
            );
        }
        to.canvas.colors.iter().flatten().for_each(|plane| self.write::<S, C>(s, *plane, batch, colors, to));
    }

    fn run_shader<S: Isa, C: Color<S>>(
        &self,
        s: S,
        (code, machine): (&Code, &mut Machine),
        batch: &mut Batch,
        rows: &mut shader::Rows,
        to: &mut Destination,
    ) {
        let (plan, canvas) = (self.plan, to.canvas);
        shader::run(s, plan, (code, machine), batch, to.buffer.area(), rows);
        // The first buffer's colour is tested even when that buffer is absent.
        for (number, plane) in
            (0..).zip(canvas.colors).filter(|(number, plane)| *number == 0 || plane.is_some())
        {
            let is_written =
                shader::read_color::<S, C>(s, plan, (code, machine), number, batch.count, &mut rows.colors);
            finish::antialias::<S, C>(s, plan, batch, &mut rows.spare, &mut rows.colors);
            if number == 0 && self.is_tested_late {
                let discarded = plan.discards().then_some(&rows.discarded);
                let verdicts =
                    Verdicts { discarded, depths: plan.shader_writes_depth().then_some(&rows.depths) };
                late_tests::apply::<S, C>(s, self, canvas.samples, verdicts, batch, &rows.colors, to.buffer);
            }
            if let Some(plane) = plane.filter(|_| is_written) {
                self.write::<S, C>(s, plane, batch, &mut rows.colors, to);
            }
        }
    }

    fn write<S: Isa, C: Color<S>>(
        &self,
        s: S,
        plane: Plane,
        batch: &Batch,
        colors: &mut ColorRows,
        to: &mut Destination,
    ) {
        if self.plan.multisampling && self.plan.fragment.coverage.alpha_to_one {
            late_tests::alpha_to_one::<S, C>(s, batch.count, colors);
        }
        if self.plan.fragment.writes_color() {
            output::write::<S, C>(s, self.plan, to.canvas, plane, batch, colors, to.buffer);
        }
    }
}

struct Destination<'a, 'c> {
    canvas: &'a Canvas<'c>,
    buffer: &'a mut TileBuffer,
}
