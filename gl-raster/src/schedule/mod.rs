//! Keeps work until it is flushed, and then shares it between the workers.

mod capture;
mod compute;
mod flush;
mod history;
mod jobs;
mod patches;
mod probe;
mod queue;
mod uniforms;

pub use capture::capture;
pub use compute::dispatch;
pub use flush::{Resources, flush};
pub use patches::control_patches;
pub use probe::probe;
pub use queue::{Command, Draw, Pass, Queue};
