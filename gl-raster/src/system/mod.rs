//! The process around us: its threads, its floating-point modes and its CPU.

mod float_mode;
mod pool;
mod settings;

pub use float_mode::StandardFloatMode;
pub use pool::Workers;
pub use settings::{Settings, SimdLevel};
