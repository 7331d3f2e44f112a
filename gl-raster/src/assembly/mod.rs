//! Turns a draw's elements into primitives in the window: assembled, culled, clipped and binned.
//!
//! A draw is cut into chunks that workers process independently. Filled triangles are culled sixteen at a time
//! by `cull`. Whatever is rarer, or needs clipping, goes one at a time through `assembler`.

mod assembler;
mod bins;
mod chunk;
mod clip;
mod cull;
mod emit;
mod feedback;
mod pixels;
mod topology;
mod window;

pub use bins::{Bins, Form, Primitive};
pub use chunk::{Chunk, Scratch, must_stay_whole};
pub use emit::Binner;
pub use feedback::Feedback;
pub use pixels::bin_pixels;
