//! The layouts in which texels are stored, and their conversion to and from numbers.
//!
//! `table` lists each format's fields once. Everything else works from the [`Descriptor`] that a row gives:
//! sampling, drawing, clearing, and through `rows` uploads, blits, mipmaps and read-back.

mod bytes;
mod descriptor;
mod numbers;
mod pack;
mod rows;
mod table;
#[cfg(test)]
mod tests;
mod texels;

pub use bytes::{ByteShuffle, halve_rows};
pub use descriptor::{Channel, Component, Descriptor, Field, Numeric};
pub use numbers::Rounding;
pub(crate) use numbers::decode;
pub(crate) use pack::Words;
pub use table::Format;
pub(crate) use texels::{load_texels, store_texels, with_texel_bytes};
