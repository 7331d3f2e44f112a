//! Follows one fragment through the stages that shade and test it, and changes nothing in the tile.

use super::batch::Batch;
use super::fixed_function::{self, Witness};
use super::shader::{self, Invocation, Source};
use super::{Scratch, Shading, finish, late_tests};
use crate::raster::coverage::{Covered, Primitives};
use crate::raster::pass::{Combiners, Palette, Plan};
use crate::raster::tile::TileBuffer;
use crate::resource::pixel_history::{ColorStage, Step, Test, TestKind, TextureSource};
use crate::sampler::{self, Lookup, Request};
use crate::shader::{Registers, Sample, explain_sample};
use crate::simd::color::{Color, ColorRows, Fixed, Float, Precision};
use crate::simd::{Count, I, Isa, Row, bits_of, set_bits};
use std::cell::RefCell;

/// A shader's loop could otherwise report thousands.
const MOST_LOOKUPS: usize = 64;

/// Keeps the steps of the fragment in one lane of a batch's first vector.
struct Notes<'a> {
    plan: &'a Plan<'a>,
    count: Count,
    lane: usize,
    steps: Vec<Step>,
}

impl Witness for Notes<'_> {
    fn color<S: Isa, C: Color<S>>(&mut self, s: S, stage: ColorStage, colors: &ColorRows) {
        let components = C::load(s, colors, 0).to_floats().0;
        let color = components.map(|component| f32::from_bits(component.lanes().0[self.lane]));
        let is_unchanged = matches!(self.steps.last(), Some(Step::Color(_, last)) if *last == color);
        if stage != ColorStage::Antialiasing || !is_unchanged {
            self.steps.push(Step::Color(stage, color));
        }
    }

    fn lookup<S: Isa>(&mut self, s: S, unit: usize, request: Request, lookup: &Lookup) {
        let history = sampler::explain(s, TextureSource::Unit(unit), request, lookup, self.count, self.lane);
        self.steps.extend(history.map(Step::Lookup));
    }

    /// The plan's combiners skip the units that only copy, so each unit's colour comes from combiners that end there.
    fn texels<S: Isa, C: Color<S>>(&mut self, s: S, palette: &mut Palette) {
        let whole = self.plan.fragment;
        for unit in (0..whole.combiners.len()).filter(|unit| whole.combiners[*unit].is_some()) {
            let mut state = whole.clone();
            state.combiners[unit + 1..].fill(None);
            let colors = Combiners::new(&state).run::<S, C>(s, &state, self.count, palette);
            self.color::<S, C>(s, ColorStage::Unit(unit), colors);
        }
    }

    fn fog<S: Isa, C: Color<S>>(&mut self, s: S, distances: &Row, colors: &ColorRows) {
        let distance = f32::from_bits(distances[0].0[self.lane]);
        self.color::<S, C>(s, ColorStage::Fog { distance }, colors);
    }
}

/// What the tests need of a shaded fragment.
struct Shaded<C> {
    color: C,
    /// The key that a shader gave it.
    depth: Option<u32>,
}

impl Shading<'_> {
    /// `covered` has one pixel.
    pub fn explain<S: Isa>(
        &self,
        s: S,
        primitives: &Primitives,
        covered: Covered,
        scratch: &mut Scratch,
        buffer: &mut TileBuffer,
    ) -> Vec<Step> {
        match self.plan.precision {
            Precision::Fixed => self.explain_as::<S, Fixed<S>>(s, primitives, covered, scratch, buffer),
            Precision::Float => self.explain_as::<S, Float<S>>(s, primitives, covered, scratch, buffer),
        }
    }

    fn explain_as<S: Isa, C: Color<S>>(
        &self,
        s: S,
        primitives: &Primitives,
        covered: Covered,
        scratch: &mut Scratch,
        buffer: &mut TileBuffer,
    ) -> Vec<Step> {
        let plan = self.plan;
        let Scratch { weights, fixed_function: rows, shader: shader_rows, machine, uniforms } = scratch;
        let mut blocks = [covered];
        let batch = &Batch::take(s, &mut &mut blocks[..], primitives, plan.has_quads, None, weights);
        let span = batch.blocks[0].span;
        // Its quad may have joined it, and a batch has no gaps.
        let lane = (span.lanes & (covered.span.lanes - 1)).count_ones() as usize;
        let mut notes = Notes { plan, count: batch.count, lane, steps: Vec::new() };

        let shaded = match plan.fragment_shader() {
            Some(routine) => {
                let uniforms = uniforms.load(plan.uniforms);
                let shader = Invocation { routine, uniforms, machine, witness: None };
                explain_shader::<S, C>(s, shader, batch, buffer, shader_rows, &mut notes)
            }
            None => {
                let colors = fixed_function::shade::<S, C>(s, plan, batch, rows, &mut notes);
                Shaded { color: C::load_span(s, colors, span), depth: None }
            }
        };
        let mut steps = notes.steps;
        if !plan.fragment.uses_color() && plan.fragment_shader().is_none() {
            steps.clear();
        }
        if !steps.last().is_some_and(Step::rejects) {
            let tests = self.explain_tests(s, primitives, covered, shaded, buffer);
            // Such a fragment is not shaded at all.
            if !self.is_tested_late && tests.last().is_some_and(Step::rejects) {
                steps.clear();
            }
            steps.extend(tests);
        }
        steps
    }

    /// Of a sample that passes them all, if there is one.
    fn explain_tests<S: Isa, C: Color<S>>(
        &self,
        s: S,
        primitives: &Primitives,
        mut covered: Covered,
        shaded: Shaded<C>,
        buffer: &mut TileBuffer,
    ) -> Vec<Step> {
        let plan = self.plan;
        let lane = covered.span.lanes.trailing_zeros() as usize;
        let color = late_tests::apply_coverage(
            s,
            &late_tests::coverage_operations(plan),
            shaded.color,
            &mut covered.coverage,
        );
        if covered.coverage.pixels() == 0 {
            return vec![Step::Uncovered];
        }

        let mut steps = Vec::new();
        if let Some(test) = late_tests::alpha_test(plan) {
            let passed = late_tests::test_alpha(s, plan, test, color).bits() >> lane & 1 != 0;
            let alpha = f32::from_bits(color.to_floats().0[3].lanes().0[lane]);
            let kind = TestKind::Alpha;
            steps.push(Step::Test(Test {
                kind,
                left: alpha,
                function: test.function,
                right: test.reference,
                passed,
            }));
            if !passed {
                return steps;
            }
        }

        let primitive = &primitives[covered.primitive];
        let samples = set_bits(bits_of(covered.coverage.0.map(|lanes| lanes != 0)));
        let of_each_sample = samples.map(|sample| {
            let keys = match shaded.depth {
                Some(key) => I::word(s, key),
                None => late_tests::depth_keys(s, plan, primitive, covered.block, sample),
            };
            self.tests.explain(
                plan.fragment,
                buffer,
                (covered.block, sample),
                keys,
                primitive.is_back(),
                lane,
            )
        });
        let chosen = of_each_sample.min_by_key(|tests| tests.iter().any(|test| !test.passed));
        steps.extend(chosen.into_iter().flatten().map(Step::Test));
        steps
    }
}

fn explain_shader<S: Isa, C: Color<S>>(
    s: S,
    shader: Invocation,
    batch: &Batch,
    buffer: &TileBuffer,
    rows: &mut shader::Rows,
    notes: &mut Notes,
) -> Shaded<C> {
    let Notes { plan, count, lane, .. } = *notes;
    let lookups = RefCell::new(Vec::new());
    let witness = |sample: &Sample, registers: Registers, active: u16| {
        let mut lookups = lookups.borrow_mut();
        if active >> lane & 1 != 0 && lookups.len() < MOST_LOOKUPS {
            lookups.extend(explain_sample(
                s,
                sample,
                registers,
                plan.bindings,
                plan.has_quads,
                (count, lane),
            ));
        }
    };
    let shader = &mut Invocation { witness: Some(&witness), ..shader };
    let code = shader.routine.code;

    shader::load(s, plan, shader, batch, buffer.area(), rows);
    let inputs = code.inputs.iter().map(|(_, register)| shader.machine.row(*register)[0].0[lane]);
    notes.steps.push(Step::Inputs(inputs.collect()));
    shader::run(s, plan, shader, batch, buffer.area(), rows);
    notes.steps.extend(lookups.take().into_iter().map(Step::Lookup));
    notes.steps.push(match shader.machine.discarded(0) >> lane & 1 {
        0 => {
            let outputs =
                code.outputs.iter().map(|(_, value)| shader.machine.lane(lane, *value, shader.uniforms));
            Step::Outputs(outputs.collect())
        }
        _ => Step::Discarded,
    });

    shader::read_color::<S, C>(s, plan.clamp, shader, Source::Buffer(0), count, &mut rows.colors);
    finish::antialias::<S, C>(s, plan, batch, &mut rows.spare, &mut rows.colors);
    Shaded {
        color: C::load_span(s, &rows.colors, batch.blocks[0].span),
        depth: plan.shader_writes_depth().then_some(rows.depths[0].0[lane]),
    }
}
