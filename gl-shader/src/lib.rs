//! The shader compiler.
//!
//! `front` checks GLSL and gives a typed [`ir`]. `link` joins the units of each stage and lays out what they
//! share. `back` runs the IR on symbolic scalars, which inlines and unrolls it, and turns what is left into
//! `gl-raster`'s instructions. `scalar` holds the meaning of every operation, for both `front` and `back`.
#![forbid(unsafe_code)]

mod back;
mod front;
pub mod ir;
pub mod limits;
mod link;
mod scalar;

pub use link::{ActiveAttribute, Linked, SamplerUse, StateUse, Uniform};

use gl_raster::system::StandardFloatMode;
use ir::{Stage, Unit};
use std::collections::BTreeMap;

/// The newest GLSL that compiles.
pub const GLSL_VERSION: u32 = 120;

pub struct Compiled {
    /// `None` if the source has a fault.
    pub unit: Option<Unit>,
    /// Lines of the form `string:line(column): error: cause`.
    pub log: String,
}

pub fn compile(stage: Stage, source: &[u8]) -> Compiled {
    isolated(|| front::compile(stage, source)).unwrap_or_else(|log| Compiled { unit: None, log })
}

/// `locations` has the generic attributes that the caller chose for names. The error is the log.
pub fn link(units: &[&Unit], locations: &BTreeMap<String, usize>) -> Result<Linked, String> {
    isolated(|| link::link(units, locations))?.map_err(|cause| format!("error: {cause}\n"))
}

/// The compiler recurses as deep as [`limits`] allow, and the caller's stack may be of any size.
fn isolated<T: Send>(work: impl FnOnce() -> T + Send) -> Result<T, String> {
    const STACK_SIZE: usize = 32 << 20;
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, || {
            let _mode = StandardFloatMode::enter();
            work()
        });
        let thread = thread.map_err(|error| format!("error: the compiler could not start: {error}\n"))?;
        thread.join().map_err(|_| "error: a fault in the compiler itself\n".to_owned())
    })
}
