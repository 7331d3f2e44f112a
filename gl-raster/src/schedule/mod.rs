//! Keeps work until it is flushed, and then shares it between the workers.

mod capture;
mod flush;
mod history;
mod jobs;
mod probe;
mod queue;
mod uniforms;

pub use capture::capture;
pub use flush::{Resources, flush};
pub use probe::probe;
pub use queue::{Command, Draw, Pass, Queue};
