//! What the library hands to `tessera run`, through a private folder that lasts for one run.
//!
//! Both come from one build, so nothing here is a stored format.
#![forbid(unsafe_code)]

pub mod files;
mod frame;
mod journal;
mod request;

pub use frame::{Frame, Part, Picture, Placement};
pub use journal::{Canvas, Entry, Event, Fact, Journal, Level, Patch, Shader, Texture, TextureUse, Watched};
pub use request::{FrameRange, parse_pixel};
