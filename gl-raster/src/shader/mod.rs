//! Running shaders. `machine` interprets a list of instructions, each over a whole batch, and `native` turns the
//! stretches between samples into machine code for it to call. Both take their formulas from `operations`.

mod code;
mod control;
mod doubles;
mod effects;
mod machine;
mod native;
mod needs;
mod operations;
mod sampling;
mod uniforms;

pub use code::*;
pub(crate) use control::Mask;
pub use doubles::{DoubleOperation, Half};
pub(crate) use effects::Memory;
pub(crate) use machine::{Environment, Machine, Operand, Registers, SampleWitness};
pub(crate) use sampling::explain as explain_sample;

pub use crate::sampler::Operation as LookupOperation;
pub(crate) use needs::Needs;
pub(crate) use uniforms::{PAGE_WORDS, Page, UniformCache, Uniforms};

use crate::system::Settings;
use native::Native;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

/// Code, with what running it takes.
#[derive(Clone, Copy)]
pub(crate) struct Routine<'a> {
    pub code: &'a Code,
    native: Option<&'a Native>,
    has_loops: bool,
    reached_loop_bound: &'a AtomicBool,
}

/// The part of a [`Routine`] that is made once.
#[derive(Default)]
struct Prepared {
    native: Option<Native>,
    has_loops: bool,
}

impl Prepared {
    fn new(code: Option<&Code>, settings: Settings) -> Self {
        let Some(code) = code else { return Self::default() };
        Self {
            native: settings.code_target().and_then(|target| Native::compile(code, target)),
            has_loops: code.instructions.contains(&Instruction::Repeat),
        }
    }
}

/// The program in use.
#[derive(Clone)]
pub(crate) struct ShaderState {
    pub shaders: Arc<Shaders>,
    /// Back faces show a vertex shader's back colours.
    pub two_sided: bool,
}

/// What must be done again when a uniform changes. Vertices need nothing: each draw has its own values for them.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Dependents {
    pub prologue: bool,
    pub fragments: bool,
}

fn dependents(program: &Program) -> Vec<Dependents> {
    let mut all = vec![Dependents::default(); program.uniforms];
    program.prologue.for_each_uniform(|index| all[index].prologue = true);
    if let Some(code) = &program.fragment {
        code.for_each_uniform(|index| all[index].fragments = true);
    }
    all
}

/// A program, with what the rest of the pipeline must know about it.
pub struct Shaders {
    pub(crate) program: Program,
    /// For each of [`Program::each_stage`].
    prepared: [Prepared; 6],
    /// Some lane has left a loop only for having had too many turns, since this was last cleared.
    pub(crate) reached_loop_bound: AtomicBool,
    /// What the fragment shader reads, if there is one.
    pub(crate) needs: Option<Needs>,
    /// A bit for each attribute that the vertex shader reads, if there is one.
    pub(crate) attributes: Option<u64>,
    /// A bit for each sampler that any stage uses.
    pub(crate) samplers: u128,
    /// Those that the fragment shader samples with an implicit level of detail.
    pub(crate) implicit_samplers: u128,
    pub(crate) takes_derivatives: bool,
    pub(crate) discards: bool,
    pub(crate) writes_depth: bool,
    pub(crate) writes_sample_mask: bool,
    pub(crate) reads_coverage: bool,
    pub(crate) has_cull_distances: bool,
    /// To buffers or images.
    pub(crate) fragments_store: bool,
    /// For each uniform.
    pub(crate) dependents: Vec<Dependents>,
}

impl Shaders {
    /// Makes machine code, if `settings` allow it.
    pub fn new(program: Program, settings: Settings) -> Self {
        let fragment = || program.fragment.iter().flat_map(|code| &code.instructions);
        let samplers = |code: &Code, wanted: fn(&Sample) -> bool| {
            code.instructions.iter().fold(0, |bits, instruction| match instruction {
                Instruction::Sample(sample) if wanted(sample) => bits | 1 << sample.sampler,
                _ => bits,
            })
        };
        let is_implicit = |sample: &Sample| {
            matches!(sample.level_of_detail, LevelOfDetail::Implicit | LevelOfDetail::Biased(_))
        };
        let is_derivative = |step: &Instruction| match step {
            Instruction::Sample(sample) => sample.operation == LookupOperation::LevelOfDetail,
            _ => matches!(step, Instruction::Unary(Unary::DerivativeX | Unary::DerivativeY, ..)),
        };
        let fragment_writes =
            |output| program.fragment.as_ref().is_some_and(|code| code.output(output).is_some());
        let mut rasterized = program.last_of_vertices().into_iter().flat_map(|code| &code.outputs);
        let attribute_bit = |(input, _): &(Input, Register)| match input {
            Input::Attribute { attribute, .. } => 1 << attribute.index(),
            _ => 0,
        };
        Self {
            needs: program.fragment.as_ref().map(Needs::of_shader),
            attributes: program
                .vertex
                .as_ref()
                .map(|code| code.inputs.iter().map(attribute_bit).fold(0, |a, b| a | b)),
            samplers: program.stages().fold(0, |bits, code| bits | samplers(code, |_| true)),
            implicit_samplers: program.fragment.as_ref().map_or(0, |code| samplers(code, is_implicit)),
            takes_derivatives: fragment().any(is_derivative),
            discards: fragment().any(|step| *step == Instruction::Discard),
            writes_depth: fragment_writes(Output::FragDepth) && !program.tests_early,
            writes_sample_mask: fragment_writes(Output::SampleMask),
            reads_coverage: program
                .fragment
                .iter()
                .flat_map(|code| &code.inputs)
                .any(|input| input.0 == Input::Coverage),
            has_cull_distances: rasterized.any(|(output, _)| matches!(output, Output::CullDistance(_))),
            fragments_store: program.fragment.as_ref().is_some_and(Code::stores),
            dependents: dependents(&program),
            prepared: program.each_stage().map(|code| Prepared::new(code, settings)),
            reached_loop_bound: AtomicBool::new(false),
            program,
        }
    }

    pub fn program(&self) -> &Program {
        &self.program
    }

    pub fn has_machine_code(&self) -> bool {
        self.prepared.iter().any(|prepared| prepared.native.is_some())
    }

    #[inline]
    fn routine(&self, stage: usize) -> Option<Routine<'_>> {
        let code = self.program.each_stage()[stage]?;
        let Prepared { native, has_loops } = &self.prepared[stage];
        Some(Routine {
            code,
            native: native.as_ref(),
            has_loops: *has_loops,
            reached_loop_bound: &self.reached_loop_bound,
        })
    }

    pub(crate) fn vertex(&self) -> Option<Routine<'_>> {
        self.routine(0)
    }

    pub(crate) fn control(&self) -> Option<(&ControlStage, Routine<'_>)> {
        self.program.control().zip(self.routine(1))
    }

    pub(crate) fn evaluation(&self) -> Option<(&TessellationStage, Routine<'_>)> {
        self.program.tessellation.as_ref().zip(self.routine(2))
    }

    pub(crate) fn geometry(&self) -> Option<(&GeometryStage, Routine<'_>)> {
        self.program.geometry.as_ref().zip(self.routine(3))
    }

    pub(crate) fn fragment(&self) -> Option<Routine<'_>> {
        self.routine(4)
    }

    pub(crate) fn compute(&self) -> Option<(&ComputeStage, Routine<'_>)> {
        self.program.compute.as_ref().zip(self.routine(5))
    }

    /// It runs on one lane, so it is interpreted.
    pub(crate) fn prologue(&self) -> Routine<'_> {
        let code = &self.program.prologue;
        Routine { code, native: None, has_loops: false, reached_loop_bound: &self.reached_loop_bound }
    }
}
