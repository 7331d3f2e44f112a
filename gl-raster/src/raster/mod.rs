//! From records to pixels, one tile at a time.
//!
//! `painter` plays a tile's records in order. `coverage` finds the blocks that each covers and runs the early
//! tests. The blocks that remain gather in a list until there are enough for `fragment` to shade and merge into
//! the `tile`. `probe` goes through the same steps for one pixel, to say what they do.

mod coverage;
mod fragment;
mod painter;
pub mod pass;
mod probe;
pub mod record;
pub mod tile;

pub use coverage::{polygon_offset, stipple_steps};
pub use painter::{Painter, TileScratch};
pub use probe::{Probe, ProbedPass};
