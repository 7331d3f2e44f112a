//! The process around us: its threads, its memory, its floating-point modes and its CPU.

mod float_mode;
mod pages;
mod pool;
mod settings;

pub use float_mode::StandardFloatMode;
pub(crate) use pages::Pages;
pub use pool::Workers;
pub use settings::{Settings, SimdLevel};
