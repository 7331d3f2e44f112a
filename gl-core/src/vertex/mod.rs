//! Vertices given one call at a time (sections 2.6, 2.7, 2.10 and 2.13).

mod assembler;
mod attributes;
mod immediate;
mod integers;
mod raster_position;
mod slot;

pub(crate) use integers::unpack_floats;

pub use assembler::{Assembler, usable_vertices};
pub use attributes::{GenericIndex, TextureUnit};
pub(crate) use immediate::rectangle_vertices;
pub use integers::PackedType;
pub use raster_position::RasterPosition;
pub use slot::{PerSlot, Slot};
