//! The process around us: its threads, its memory, its floating-point modes and its CPU.

mod environment;
mod float_mode;
mod fork;
mod lock;
mod pages;
mod pool;
mod settings;
mod signals;

pub use environment::{print, setting};
pub use float_mode::StandardFloatMode;
pub use fork::without_fork;
pub use lock::Mutex;
pub(crate) use pages::Pages;
pub use pool::Workers;
pub use settings::{Settings, SimdLevel};
