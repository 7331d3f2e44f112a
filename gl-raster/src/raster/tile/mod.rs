//! One tile of the target, in a buffer that stays in the cache.
//!
//! A tile is 16 by 16 blocks, and a block is 4 by 4 pixels: one vector.

mod block;
mod buffer;
mod canvas;
mod clear;
mod depth_stencil;

pub use block::{BLOCKS, Coverage, Grid, SAMPLE_OFFSETS, pixel_centers, sample_offset, shading_points};
pub use buffer::{Blocks, TileBuffer};
pub use canvas::{Canvas, Plane, TargetKind};
pub use clear::clear;
pub use depth_stencil::{DepthRule, Tests};

pub const TILE_SHIFT: u32 = 6;
pub const TILE: usize = 1 << TILE_SHIFT;
