//! What follows from a pass's state, worked out once for all of its vertices and fragments.

mod combine;
mod plan;
mod record_varyings;
mod varyings;

pub use combine::{Combiners, Palette};
pub use plan::{PassState, Plan};
pub use record_varyings::RecordVaryings;
pub use varyings::{FIRST_VARYING, INVERSE_W, Layout, Slot, X, Y, Z};
