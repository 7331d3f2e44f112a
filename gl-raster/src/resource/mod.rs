//! What draws read and write: formats, images, buffers, and the plain state of a draw.

mod arrays;
mod buffer;
mod capture;
mod compare;
mod depth;
pub mod format;
mod image;
pub mod limits;
mod patches;
pub mod pixel_history;
mod pixel_rect;
mod rect;
pub mod state;
mod storage;
mod target;

pub use arrays::{
    Array, ArrayLayout, Attribute, AttributeValues, Bytes, Conversion, Elements, Geometry, Scalar, Topology,
};
pub use buffer::Buffer;
pub use capture::{Captured, ProcessedVertex};
pub use compare::Comparison;
pub use depth::{DEPTH_MAX, DepthKind};
pub use format::Format;
pub use image::{ExternalMemory, Image, RowLayout};
pub use patches::{Domain, Patches, Spacing, Tessellation, patch_header};
pub use pixel_rect::{PixelDraw, PixelKind, PixelRect, PixelSource};
pub use rect::Rect;
pub use storage::{BufferView, ImageView, Storage};
pub use target::{Attachment, Clear, ClearColor, Target};
