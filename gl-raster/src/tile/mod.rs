//! Draws one tile of the target at a time, in a buffer that stays in the cache.
//!
//! A tile is 16 by 16 blocks, and a block is 4 by 4 pixels: one vector. `small` and `traverse` find the blocks
//! that a primitive covers and run the depth and stencil tests. The blocks that remain gather in a list until
//! there are enough for `crate::fragment` to shade.

mod block;
mod buffer;
mod canvas;
mod clear;
mod covered;
mod depth_stencil;
mod horizon;
mod lines;
mod painter;
mod points;
mod shape;
mod small;
mod traverse;
mod triangles;
mod trim;

pub use block::{BLOCKS, Coverage, pixel_centers};
pub use buffer::{TileBuffer, writable_bits};
pub use canvas::{Canvas, Plane};
pub use depth_stencil::Tests;
pub use lines::stipple_steps;
pub use painter::{Painter, TileScratch};

pub use covered::Covered;
pub use shape::{Shape, Shapes};
pub use traverse::sample_points;
pub use triangles::polygon_offset;
pub use trim::Trim;

pub const TILE_SHIFT: u32 = 6;
pub const TILE: usize = 1 << TILE_SHIFT;
