//! Vertices to pixels. This crate knows no `GLenum` and no context: it takes draws that it can trust.
//!
//! Each room uses only those listed after it, which `tests/raster/rooms.rs` checks:
//!
//! - `renderer`: the front door, where work is recorded and flushed
//! - `schedule`: the queue, and its jobs and waves
//! - `geometry`: fetching, the vertex stages, assembly and clipping
//! - `raster`: records, tiles, coverage, depth and stencil, fragments and output
//! - `shader`: the scalar program and its interpreter
//! - `sampler`: texture lookups
//! - `resource`: formats, images, buffers and the plain state of a draw
//! - `simd`: vectors
//! - `system`: threads, memory and the CPU

mod geometry;
mod raster;
mod renderer;
mod resource;
mod sampler;
mod schedule;
pub mod shader;
mod simd;
pub mod system;

pub use renderer::{PatchDraw, PixelHistory, Renderer, Statistics};
pub use resource::{
    Array, ArrayLayout, Attachment, Attribute, AttributeValues, Buffer, BufferView, Bytes, Captured, Clear,
    ClearColor, Conversion, DEPTH_MAX, Domain, Elements, ExternalMemory, Format, Geometry, Image, ImageView,
    Patches, PixelRect, PixelSource, ProcessedVertex, Rect, RowLayout, Scalar, Spacing, Storage, Target,
    Tessellation, Topology, format, limits, patch_header, pixel_history, state,
};
pub use sampler::{Mipmaps, Shape, Swizzle, Texture, View};
pub use simd::{bits_of, wide_set_bits};
pub use system::OutOfMemory;

/// Where a sample lies in its pixel, from the lower left corner.
pub fn sample_position(sample: usize) -> [f32; 2] {
    raster::tile::sample_offset(Some(sample)).map(|offset| 0.5 + offset)
}
