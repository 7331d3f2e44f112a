//! Turns a draw's elements into primitives in the window: assembled, culled, clipped and binned.
//!
//! A draw is cut into chunks that workers process independently. Filled triangles are culled sixteen at a time
//! by `cull`. Whatever is rarer, or needs clipping, goes one at a time through `assembler`. Then `writer` sets all of them
//! up, again sixteen at a time, as records for the tiles.

mod assembler;
mod bins;
mod chunk;
mod clip;
mod cull;
mod feedback;
mod pending;
mod pixels;
mod prepare;
mod topology;
mod window;
mod writer;

pub use bins::Bins;
pub use chunk::{Chunk, Scratch, must_stay_whole};

pub use feedback::Feedback;
pub use pixels::bin_pixels;
