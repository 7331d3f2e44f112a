//! The pixel path (sections 3.6 and 4.3), which serves drawing, reading and textures.
//!
//! Client memory, textures and framebuffers are all seen as [`Rows`]. Every command takes the same two steps:
//! [`Context::transfer`] applies the transfer modes, and hands its input back untouched when none is set; then
//! [`convert`] writes the rows in the coding of their destination.

mod base_format;
mod bitmap;
mod channel;
mod client;
mod client_coding;
mod client_format;
mod coding;
mod color_table;
mod convert;
mod convolution;
mod convolve;
mod draw;
mod integers;
mod maps;
mod mode;
mod read;
mod rows;
mod shuffle;
mod statistics;
mod store;
#[cfg(test)]
mod tests;
mod transfer;

pub use base_format::BaseFormat;
pub use client::{ClientImage, ClientMemory, ClientTarget, WritableMemory};
pub use color_table::TableTarget;
pub use convolution::FilterTarget;
pub use maps::{MapEntry, MapName};
pub use mode::PixelMode;
pub use statistics::{HistogramTarget, MinmaxTarget};
pub use store::{PixelStore, Storage};

pub(crate) use client::{Unpacked, extent_from_gl};
pub(crate) use client_format::{Aspect, ClientFormat, PixelFormat};
pub(crate) use coding::Coding;
pub(crate) use convert::{convert, for_each_row};
pub(crate) use convolution::MAX_SIDE as MAX_FILTER_SIDE;
pub(crate) use rows::{Extent, Layout, Rows, RowsMut, zeroed};
pub(crate) use shuffle::BitMask;
pub(crate) use transfer::Region;

use crate::base::StateGroup;
use crate::consts::*;
use crate::{Context, ToValues, Values};

pub(crate) type Rgba = [f32; 4];

#[derive(Default)]
pub struct Pixels {
    pub mode: PixelMode,
    pub store: PixelStore,
    maps: maps::Maps,
    tables: [color_table::ColorTable; 3],
    proxy_tables: [color_table::TableShape; 3],
    filters: [convolution::Filter; 3],
    histogram: statistics::Histogram,
    proxy_histogram: statistics::Histogram,
    minmax: statistics::Minmax,
}

impl Context {
    pub fn query_pixels(&self, name: u32) -> Option<Values> {
        let Pixels { mode, store, maps, .. } = &self.pixels;
        if name == GL_MAX_PIXEL_MAP_TABLE {
            return Some(maps::MAX_ENTRIES.to_values());
        }
        let modes = || mode.query(name).or_else(|| mode.query_factor(name));
        store.query(name).or_else(modes).or_else(|| maps.query_size(name))
    }
}
