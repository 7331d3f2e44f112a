//! Running shaders. There is no JIT: `machine` steps through a list of precompiled SIMD operations, each of
//! which runs over a whole batch.

mod code;
mod control;
mod machine;
mod needs;
mod operations;
mod sampling;
mod uniforms;

pub use code::*;
pub(crate) use machine::{Environment, Machine, Registers};

pub use crate::sampler::Operation as LookupOperation;
pub(crate) use needs::Needs;
pub(crate) use uniforms::{PAGE_FLOATS, Page, UniformCache, Uniforms};

use std::sync::Arc;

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
#[derive(Debug)]
pub struct Shaders {
    pub(crate) program: Program,
    /// What the fragment shader reads, if there is one.
    pub(crate) needs: Option<Needs>,
    /// A bit for each attribute that the vertex shader reads, if there is one.
    pub(crate) attributes: Option<u64>,
    /// A bit for each sampler that either stage uses.
    pub(crate) samplers: u32,
    /// Those that the fragment shader samples with an implicit level of detail.
    pub(crate) implicit_samplers: u32,
    pub(crate) takes_derivatives: bool,
    pub(crate) discards: bool,
    pub(crate) writes_depth: bool,
    /// For each uniform.
    pub(crate) dependents: Vec<Dependents>,
}

impl Shaders {
    pub fn new(program: Program) -> Self {
        let fragment = || program.fragment.iter().flat_map(|code| &code.instructions);
        let samplers = |stage: &Option<Code>, wanted: fn(&Sample) -> bool| {
            stage.iter().flat_map(|code| &code.instructions).fold(0, |bits, instruction| match instruction {
                Instruction::Sample(sample) if wanted(sample) => bits | 1 << sample.sampler,
                _ => bits,
            })
        };
        let is_implicit = |sample: &Sample| {
            matches!(sample.level_of_detail, LevelOfDetail::Implicit | LevelOfDetail::Biased(_))
        };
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
            samplers: samplers(&program.vertex, |_| true) | samplers(&program.fragment, |_| true),
            implicit_samplers: samplers(&program.fragment, is_implicit),
            takes_derivatives: fragment()
                .any(|step| matches!(step, Instruction::Unary(Unary::DerivativeX | Unary::DerivativeY, ..))),
            discards: fragment().any(|step| *step == Instruction::Discard),
            writes_depth: program
                .fragment
                .as_ref()
                .is_some_and(|code| code.output(Output::FragDepth).is_some()),
            dependents: dependents(&program),
            program,
        }
    }

    pub fn program(&self) -> &Program {
        &self.program
    }
}
