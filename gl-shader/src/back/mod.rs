//! From the IR to the rasterizer's instructions.
//!
//! [`Lowering`] runs a stage on symbolic scalars. Calls vanish, loops with a known count unroll, and variables
//! become the nodes that they hold; only real control flow leaves steps. `schedule` keeps the steps that an
//! output needs and fuses them, `registers` finds each value a place, and `emit` writes the instructions, moving
//! what depends only on uniforms to the prologue.

mod control;
mod emit;
mod expressions;
mod helpers;
mod images;
mod interpolation;
mod lookups;
mod loops;
mod lowering;
mod places;
mod registers;
mod schedule;
mod stored;
mod variables;

pub use emit::{Emitter, Interface};
pub use lowering::{Binding, Lowered, Lowering, Resources, SystemValues};
pub use stored::Residence;

/// The error is a cause for the log.
pub type Built<T = ()> = Result<T, String>;
