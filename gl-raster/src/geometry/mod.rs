//! From a draw's arrays to records for the tiles, or to primitives for the caller.
//!
//! A draw is cut into chunks, which workers take independently and whose results are used in order. A chunk's
//! arrays in `inputs` pass through the `vertex` stage and become a `stream` of primitives in clip space. A stage
//! that makes or keeps primitives works on streams. Last, `assembly` takes a stream to the window.

pub mod assembly;
pub mod inputs;
pub mod stream;
pub mod vertex;
