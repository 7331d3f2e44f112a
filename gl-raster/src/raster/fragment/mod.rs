//! Shades the fragments that survive the early tests, and merges them into the tile.
//!
//! Values are interpolated block by block, where they come from one primitive, and then compressed into rows
//! with no gaps. So texturing and combining run on full vectors however small the primitives are. Each stage
//! is one short loop over a batch, chosen by state and compiled ahead of time. The last stage expands the
//! colours back into their blocks, in order, which keeps overlapping primitives right.

mod batch;
mod blend;
mod blend_modes;
mod explain;
mod finish;
mod fixed_function;
mod interpolate;
mod late_tests;
mod output;
mod shader;

use crate::raster::coverage::{Covered, Primitives};
use crate::raster::pass::Plan;
use crate::raster::tile::{Canvas, Tests, TileBuffer};
use crate::resource::PixelKind;
use crate::resource::limits::SAMPLES;
use crate::resource::state::{CoverageState, Merge};
use crate::shader::{Machine, UniformCache};
use crate::simd::Isa;
use crate::simd::color::{Clamp, Color, ColorRows, Fixed, Float, Precision};
use crate::system::{OutOfMemory, zeroed};
use batch::{Batch, Weights};
use late_tests::Verdicts;
use shader::{Invocation, Source};

pub struct Scratch {
    weights: Box<Weights>,
    fixed_function: Box<fixed_function::Rows>,
    shader: Box<shader::Rows>,
    machine: Machine,
    uniforms: UniformCache,
}

impl Scratch {
    pub fn new() -> Result<Self, OutOfMemory> {
        Ok(Self {
            weights: zeroed()?,
            fixed_function: zeroed()?,
            shader: zeroed()?,
            machine: Machine::default(),
            uniforms: UniformCache::default(),
        })
    }

    /// Makes room for the plans' shaders.
    pub fn reserve(&mut self, plans: &[Plan]) -> Result<(), OutOfMemory> {
        self.uniforms.forget();
        for plan in plans {
            if let Some(routine) = plan.fragment_shader() {
                self.machine.reserve(routine)?;
                self.uniforms.reserve(plan.uniforms)?;
            }
        }
        Ok(())
    }
}

/// How a pass's fragments are treated on this target.
pub struct Shading<'a> {
    pub plan: &'a Plan<'a>,
    pub tests: Tests,
    /// Shading may remove fragments or change their depth, so the tests must follow it.
    is_tested_late: bool,
}

/// So many blocks at a time are shaded for one sample after another.
const SAMPLED_BLOCKS: usize = 32;

fn replaces_depth(plan: &Plan) -> bool {
    plan.pixels == Some(PixelKind::Depth) || plan.shader_writes_depth()
}

impl<'a> Shading<'a> {
    pub fn new(plan: &'a Plan<'a>, canvas: &Canvas) -> Self {
        let state = plan.fragment;
        let is_tested_late = state.alpha_test.is_some() && !plan.color_index
            || plan.multisampling && state.coverage != CoverageState::default()
            || plan.discards()
            || plan.fragments_store()
            || plan.shader_masks_samples()
            || replaces_depth(plan);
        Self { plan, tests: Tests::new(state, canvas), is_tested_late }
    }

    /// For fragments that have met no test yet.
    pub fn tested_late(self) -> Self {
        Self { is_tested_late: true, ..self }
    }

    /// The depth and stencil tests that follow shading.
    fn late_tests(&self) -> Tests {
        if self.plan.tests_early() { Tests::default() } else { self.tests }
    }

    pub fn early_tests(&self) -> Tests {
        // A shader that stores must run for hidden fragments too.
        let has_no_preview = replaces_depth(self.plan) || self.plan.fragments_store();
        match (self.is_tested_late && !self.plan.tests_early(), has_no_preview) {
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
        primitives: &Primitives,
        blocks: &mut [Covered],
        scratch: &mut Scratch,
        buffer: &mut TileBuffer,
    ) -> u64 {
        if !self.plan.fragment.uses_color() && !self.is_tested_late {
            return 0;
        }
        let to = &mut Destination { canvas, buffer };
        if !self.plan.shades_samples() {
            return self.run_at(s, None, primitives, blocks, scratch, to);
        }
        let mut fragments = 0;
        for blocks in blocks.chunks_mut(SAMPLED_BLOCKS) {
            for sample in 0..SAMPLES {
                let mut of_sample = [Covered::default(); SAMPLED_BLOCKS];
                let mut count = 0;
                for covered in blocks.iter().filter(|covered| covered.coverage.0[sample] != 0) {
                    of_sample[count] = covered.only_sample(sample);
                    count += 1;
                }
                fragments += self.run_at(s, Some(sample), primitives, &mut of_sample[..count], scratch, to);
                let shaded = blocks.iter_mut().filter(|covered| covered.coverage.0[sample] != 0);
                shaded
                    .zip(of_sample)
                    .for_each(|(covered, left)| covered.coverage.0[sample] = left.coverage.0[sample]);
            }
        }
        fragments
    }

    /// At one sample, or at the pixels' centres.
    #[inline(never)]
    fn run_at<S: Isa>(
        &self,
        s: S,
        sample: Option<usize>,
        primitives: &Primitives,
        mut blocks: &mut [Covered],
        scratch: &mut Scratch,
        to: &mut Destination,
    ) -> u64 {
        let Scratch { weights, fixed_function, shader: shader_rows, machine, uniforms } = scratch;
        let routine = self.plan.fragment_shader();
        let mut shader = routine.map(|routine| Invocation {
            routine,
            uniforms: uniforms.load(self.plan.uniforms),
            machine,
            witness: None,
        });
        let mut fragments = 0;
        while !blocks.is_empty() {
            let batch = &mut Batch::take(s, &mut blocks, primitives, self.plan.has_quads, sample, weights);
            fragments += batch.count.0 as u64;
            to.buffer.prefetch_next(to.canvas);
            match (&mut shader, self.plan.precision) {
                (None, Precision::Fixed) => {
                    self.run_fixed_function::<S, Fixed<S>>(s, batch, fixed_function, to)
                }
                (None, Precision::Float) => {
                    self.run_fixed_function::<S, Float<S>>(s, batch, fixed_function, to)
                }
                (Some(shader), Precision::Fixed) => {
                    self.run_shader::<S, Fixed<S>>(s, shader, batch, shader_rows, to)
                }
                (Some(shader), Precision::Float) => {
                    self.run_shader::<S, Float<S>>(s, shader, batch, shader_rows, to)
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
        let colors = fixed_function::shade::<S, C>(s, self.plan, batch, rows, &mut ());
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
        for number in 0..to.canvas.colors.len() {
            self.write::<S, C>(s, number, batch, colors, None, to);
        }
    }

    fn run_shader<S: Isa, C: Color<S>>(
        &self,
        s: S,
        shader: &mut Invocation,
        batch: &mut Batch,
        rows: &mut shader::Rows,
        to: &mut Destination,
    ) {
        let plan = self.plan;
        shader::run(s, plan, shader, batch, to.buffer.area(), rows);
        for number in 0..to.canvas.colors.len().max(1) {
            // The first buffer's colour is tested even when that buffer is absent.
            if number > 0 && to.canvas.colors[number].is_none() {
                continue;
            }
            let is_color = !plan.holds_integers(number);
            let clamp = if is_color { plan.clamp } else { Clamp::None };
            let source = Source::Buffer(number as u8);
            let is_written =
                shader::read_color::<S, C>(s, clamp, shader, source, batch.count, &mut rows.colors);
            if is_color {
                finish::antialias::<S, C>(s, plan, batch, &mut rows.spare, &mut rows.colors);
            }
            if number == 0 && self.is_tested_late {
                let discarded = plan.discards().then_some(&rows.discarded);
                let depths = plan.shader_writes_depth().then_some(&rows.depths);
                let sample_masks = plan.shader_masks_samples().then_some(&rows.sample_masks);
                let verdicts = Verdicts { discarded, depths, sample_masks };
                late_tests::apply::<S, C>(
                    s,
                    self,
                    to.canvas.samples,
                    verdicts,
                    batch,
                    &rows.colors,
                    to.buffer,
                );
            }
            let mut second = None;
            if matches!(&plan.fragment.outputs[number].merge, Merge::Blend(blend) if blend.reads_second_color())
            {
                shader::read_color::<S, C>(
                    s,
                    clamp,
                    shader,
                    Source::Second,
                    batch.count,
                    &mut rows.second_colors,
                );
                if self.makes_alpha_one() {
                    late_tests::alpha_to_one::<S, C>(s, batch.count, &mut rows.second_colors);
                }
                second = Some(&rows.second_colors);
            }
            if is_written {
                self.write::<S, C>(s, number, batch, &mut rows.colors, second, to);
            }
        }
    }

    #[inline(always)]
    fn makes_alpha_one(&self) -> bool {
        self.plan.multisampling && self.plan.fragment.coverage.alpha_to_one && self.plan.integer_buffers == 0
    }

    /// To draw buffer `number`, if there is one.
    #[inline(always)]
    fn write<S: Isa, C: Color<S>>(
        &self,
        s: S,
        number: usize,
        batch: &Batch,
        colors: &mut ColorRows,
        second: Option<&ColorRows>,
        to: &mut Destination,
    ) {
        let Some(&Some(plane)) = to.canvas.colors.get(number) else { return };
        let state = self.plan.fragment;
        if self.makes_alpha_one() {
            late_tests::alpha_to_one::<S, C>(s, batch.count, colors);
        }
        let output = &state.outputs[number];
        if !output.mask.is_empty() {
            output::write::<S, C>(
                s,
                self.plan,
                to.canvas,
                (plane, output),
                batch,
                [colors, second.unwrap_or(colors)],
                to.buffer,
            );
        }
    }
}

struct Destination<'a, 'c> {
    canvas: &'a Canvas<'c>,
    buffer: &'a mut TileBuffer,
}
