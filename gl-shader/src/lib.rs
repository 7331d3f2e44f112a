//! The shader compiler.
//!
//! `front` checks GLSL and gives a typed [`ir`]. `link` joins the units of each stage and lays out what they
//! share. `back` runs the IR on symbolic scalars, which inlines and unrolls it, and turns what is left into
//! `gl-raster`'s instructions. `scalar` holds the meaning of every operation, for both `front` and `back`.
#![forbid(unsafe_code)]

pub mod assembly;
mod back;
mod front;
pub mod ir;
pub mod limits;
mod link;
mod memory;
mod scalar;

pub use front::{Offer, is_utf16};
pub use link::{
    ActiveAttribute, ActiveBlock, BlockMember, BufferUse, Choices, Feedback, FeedbackVarying, FragmentOutput,
    InterfaceVariable, Linked, Parts, Pipeline, SamplerUse, StageSource, StateUse, Subroutine, Uniform,
    VaryingWord, WordSource,
};

use gl_raster::system::{StandardFloatMode, on_new_stack};
use ir::{Stage, Unit};
use std::panic::{AssertUnwindSafe, catch_unwind};

/// The log of a compilation or a link that panicked.
pub const INTERNAL_FAULT: &str = "error: a fault in the compiler itself\n";

pub struct Compiled {
    /// `None` if the source has a fault.
    pub unit: Option<Unit>,
    /// Lines of the form `string:line(column): error: cause`.
    pub log: String,
}

pub fn compile(stage: Stage, source: &[u8], offer: &Offer) -> Compiled {
    isolated(|| front::compile(stage, source, offer)).unwrap_or_else(|log| Compiled { unit: None, log })
}

/// The error is the log.
pub fn link(units: &[&Unit], choices: &Choices) -> Result<Linked, String> {
    isolated(|| link::link(units, choices))?.map_err(|cause| format!("error: {cause}\n"))
}

/// The code of stages from separable programs, whose uniforms take so many `words` together. The error is the log.
pub fn combine(sources: [Option<StageSource>; Stage::ALL.len()], words: usize) -> Result<Pipeline, String> {
    isolated(|| link::build(sources, words))?.map_err(|cause| format!("error: {cause}\n"))
}

/// The compiler recurses as deep as [`limits`] allow, and the caller's stack may be of any size.
fn isolated<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    const STACK_SIZE: usize = 16 << 20;
    let _mode = StandardFloatMode::enter();
    memory::start();
    match on_new_stack(STACK_SIZE, || catch_unwind(AssertUnwindSafe(work))) {
        Some(Ok(result)) => Ok(result),
        Some(Err(_)) => Err(INTERNAL_FAULT.to_owned()),
        None => Err(format!("error: {}\n", memory::OUT_OF_MEMORY)),
    }
}
