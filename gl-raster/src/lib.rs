//! Vertices to pixels. This crate knows no `GLenum` and no context: it takes draws that it can trust.

mod assembly;
mod capture;
mod color;
mod compare;
pub mod convert;
mod flush;
mod format;
mod fragment;
mod geometry;
mod image;
mod jobs;
mod kept;
pub mod limits;
mod pixel_rect;
mod plan;
mod queue;
mod record;
mod rect;
mod renderer;
mod row;
pub mod shader;
mod simd;
pub mod state;
pub mod system;
mod target;
mod texture;
mod tile;
mod varyings;
mod vertex;

pub use capture::{Captured, ProcessedVertex};
pub use format::{DEPTH_MAX, Format, Swizzle, quantize_depth};
pub use geometry::{
    Array, ArrayLayout, Attribute, AttributeValues, Bytes, Elements, Geometry, Scalar, Topology,
};
pub use image::{ExternalMemory, Image, OutOfMemory, RowLayout};
pub use pixel_rect::{PixelRect, PixelSource};
pub use rect::Rect;
pub use renderer::{Renderer, Statistics};
pub use target::{Attachment, Clear, Target};
pub use texture::{Mipmaps, Shape, Texture};
