//! The process around us: its threads, its memory, its floating-point modes and its CPU.

mod environment;
mod float_mode;
mod fork;
mod headroom;
mod lock;
mod memory;
mod pages;
mod pool;
mod settings;
mod signals;
mod stack;

pub use environment::{print, setting};
pub use float_mode::StandardFloatMode;
pub use fork::without_fork;
pub use headroom::has_room_for;
pub use lock::Mutex;
pub use memory::OutOfMemory;
pub(crate) use memory::{grow, grow_with, zeroed};
pub(crate) use pages::Pages;
pub use pool::Workers;
pub use settings::{Settings, SimdLevel};
pub use stack::on_new_stack;
