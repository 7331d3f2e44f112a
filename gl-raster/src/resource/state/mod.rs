//! What a draw does, as plain data. The caller has validated all of it.

mod combiner;
mod fragment;
mod lighting;
mod primitive;
mod sampler;
mod vertex;

pub use combiner::*;
pub use fragment::*;
pub use lighting::*;
pub use primitive::*;
pub use sampler::*;
pub use vertex::*;

/// Passes when `incoming FUNCTION stored` holds. Bits 0, 1 and 2 accept less, equal and greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CompareFunc {
    Never,
    Less,
    Equal,
    LessEqual,
    Greater,
    NotEqual,
    GreaterEqual,
    Always,
}
