//! Takes a stream of primitives to the window: projected, culled, clipped and binned.
//!
//! Filled triangles are culled sixteen at a time by `cull`. Whatever is rarer, or needs clipping, goes one at a time
//! through `assembler`. Then `writer` sets all of them up, again sixteen at a time, as records for the tiles.

mod assembler;
mod clip;
mod cull;
mod feedback;
mod pending;
mod pixels;
mod prepare;
mod projection;
mod stream;
mod writer;

pub use feedback::Feedback;
pub use pixels::bin_pixels;
pub use stream::{Scratch, bin, capture, must_stay_whole};
