//! One face for rows in client memory and rows of stored images.

use super::Rgba;
use super::channel::Channel;
use super::client_coding::ClientCoding;
use super::client_format::PixelType;
use crate::base::clamp_unit;
use gl_raster::format::{Descriptor, Field, Numeric, Rounding};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Coding {
    Client(ClientCoding),
    Stored(Descriptor),
}

/// A colour index is in the red byte of a window's pixel.
const COLOR_INDEX: Field = Field { start: 16, bits: 8 };

impl Coding {
    pub fn pixel_bits(&self) -> usize {
        match self {
            Self::Client(client) => client.client_format.pixel_bits(),
            Self::Stored(layout) => 8 * layout.bytes(),
        }
    }

    /// The mean, if the components differ.
    pub fn component_bits(&self) -> usize {
        match self {
            Self::Client(ClientCoding { client_format, .. }) => {
                client_format.pixel_bits() / client_format.format.components().len()
            }
            Self::Stored(layout) => layout.widest_bits() as usize,
        }
    }

    pub fn is_integer(&self) -> bool {
        match self {
            Self::Client(client) => client.client_format.format.is_integer(),
            Self::Stored(layout) => layout.is_integer(),
        }
    }

    pub fn holds_floats(&self) -> bool {
        match self {
            Self::Client(client) => client.client_format.kind.is_float(),
            Self::Stored(layout) => layout.is_float(),
        }
    }

    /// Whether its numbers may lie outside `[0, 1]`.
    pub fn exceeds_unit_range(&self) -> bool {
        let is_signed = match self {
            Self::Client(client) => client.client_format.kind.is_signed_integer(),
            Self::Stored(layout) => layout.numeric == Numeric::Snorm,
        };
        is_signed || self.holds_floats()
    }

    /// Signed integers that go to or from a format with negative numbers keep their zero.
    pub fn facing(mut self, other: &Self) -> Self {
        if let (Self::Client(client), Self::Stored(_)) = (&mut self, other) {
            client.is_centered = !other.exceeds_unit_range();
        }
        self
    }

    /// The colours' layout, if it says all that there is to converting them.
    pub fn layout(&self) -> Option<Descriptor> {
        match self {
            Self::Client(client) => client.layout(),
            Self::Stored(layout) => Some(*layout),
        }
    }

    pub fn read_colors(&self, row: &[u8], colors: &mut [Rgba]) {
        match self {
            Self::Client(client) => client.read_colors(row, colors),
            Self::Stored(layout) => layout.unpack_row(row, colors),
        }
    }

    /// It may change `colors`.
    pub fn write_colors(&self, colors: &mut [Rgba], row: &mut [u8]) {
        match self {
            Self::Client(client) => client.write_colors(colors, row),
            Self::Stored(layout) => layout.pack_row(colors, row, Rounding::Exact),
        }
    }

    fn depth_channel(&self) -> Channel {
        match self {
            Self::Client(client) => client.channel(0),
            Self::Stored(layout) => {
                Channel::of_field(layout, layout.depth.expect("only depth formats have that aspect"))
            }
        }
    }

    pub fn read_depths(&self, row: &[u8], depths: &mut [f64]) {
        self.depth_channel().read_fractions(row, depths, |depth, value| *depth = value);
    }

    pub fn write_depths(&self, depths: &[f64], row: &mut [u8]) {
        self.depth_channel().write_fractions(depths, row, |&depth| clamp_unit(depth));
    }

    /// The stencil index of a depth format, or the colour index of any other.
    fn index_channel(&self) -> Channel {
        match self {
            Self::Client(client) => client.channel(client.client_format.format.components().len() - 1),
            Self::Stored(layout) => Channel::of_field(layout, layout.stencil.unwrap_or(COLOR_INDEX)),
        }
    }

    fn bitmap(&self) -> Option<&ClientCoding> {
        match self {
            Self::Client(client) if client.client_format.kind == PixelType::Bitmap => Some(client),
            _ => None,
        }
    }

    pub fn read_indices(&self, row: &[u8], indices: &mut [f64]) {
        match self.bitmap() {
            Some(client) => (0..).zip(indices).for_each(|(x, index)| *index = client.read_bit(row, x).into()),
            None => self.index_channel().read_numbers(row, indices, |index, number| *index = number),
        }
    }

    /// An index is masked to fit an integer type (table 4.6).
    pub fn write_indices(&self, indices: &[f64], row: &mut [u8]) {
        let channel = self.index_channel();
        if channel.kind == PixelType::FloatDepthStencil {
            channel.clear_elements(indices.len(), row);
        }
        let whole = |index: f64| libm::floor(index) as i64;
        match self.bitmap() {
            Some(client) => {
                (0..).zip(indices).for_each(|(x, &index)| client.write_bit(row, x, whole(index) & 1 == 1))
            }
            None if matches!(channel.kind, PixelType::F16 | PixelType::F32) => {
                channel.write_numbers(indices, row, |&index| index)
            }
            None => {
                channel.write_numbers(indices, row, |&index| (whole(index) & channel.largest() as i64) as f64)
            }
        }
    }
}
