//! The vocabulary that every topic is written in: errors, enums, parameters, query results and state groups.

#[macro_use]
mod enums;
#[macro_use]
mod state;
mod error;
mod face;
mod headroom;
mod names;
mod numbers;
mod params;
mod values;

pub use enums::FromGl;
pub use error::{ErrorCode, GlError, GlResult, require, try_copy};
pub use face::Face;
pub use headroom::{keep_room, make_room};
pub use names::Names;
pub use numbers::{Component, Normalized, Vector, clamp_color, clamp_unit, set_bits};
pub use params::{Parameter, Params};
pub use state::{StateGroup, Tracked};
pub use values::{ToValues, Values};
