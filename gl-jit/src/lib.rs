//! Turns operations on vectors of 32-bit lanes into machine code. It knows nothing of shaders.
//!
//! A kernel reads and writes *rows* of lanes, and reads *uniforms*, which are the same for every lane. It runs on one
//! group of lanes after another. A group is several registers wide, so that their chains of operations overlap.
//!
//! - `builder` records a kernel, and moves what does not change out of its loops
//! - `prune` drops what nothing needs, and `coalesce` the copies that can be done without
//! - `widen` repeats each operation for every register of a group, unless its operands are uniform
//! - `allocate` gives each value a register or a place in memory, by `liveness`
//! - `x86` or `arm64` encodes the result. Another CPU needs only a [`Target`] and a module like these
//! - `module` holds the code of a program's kernels, and `executable` runs it

mod allocate;
#[cfg(target_arch = "aarch64")]
mod arm64;
mod builder;
mod coalesce;
mod executable;
mod ir;
mod liveness;
mod machine;
mod module;
mod prune;
mod target;
mod widen;
#[cfg(target_arch = "x86_64")]
mod x86;

pub use builder::Builder;
pub use executable::{Executable, Frame, can_execute};
pub use ir::{Kernel, Operation, Value};
pub use module::{Entry, Module, Vector};
pub use target::Target;
