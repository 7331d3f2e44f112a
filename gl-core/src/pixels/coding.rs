//! One face for rows in client memory and rows of stored images.

use super::Rgba;
use super::channel::Channel;
use super::codec::Codec;
use super::encoding::{Field, PixelType};
use crate::base::clamp_unit;
use gl_raster::{Format, Swizzle};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Coding {
    Client(Codec),
    Stored(Format),
    /// A stored image as queries report it: luminance and intensity are red alone (table 6.1).
    Reported(Format),
}

pub const STENCIL_BITS: u32 = 0xff;
pub const DEPTH_BITS: u32 = !STENCIL_BITS;

/// [`Format::swizzle`], with a channel that several components share left to red.
pub fn reported_swizzle(format: Format) -> [Swizzle; 4] {
    let [red, green, blue, alpha] = format.swizzle();
    let unshared = |source, otherwise| if source == red { otherwise } else { source };
    [red, unshared(green, Swizzle::Zero), unshared(blue, Swizzle::Zero), unshared(alpha, Swizzle::One)]
}

impl Coding {
    pub fn pixel_bits(&self) -> usize {
        match self {
            Self::Client(codec) => codec.encoding.pixel_bits(),
            Self::Stored(format) | Self::Reported(format) => 8 * format.bytes(),
        }
    }

    /// The mean, if the components differ.
    pub fn component_bits(&self) -> usize {
        match self {
            Self::Client(codec) => codec.encoding.pixel_bits() / codec.encoding.format.components().len(),
            Self::Stored(format) | Self::Reported(format) => format.channel_bits() as usize,
        }
    }

    pub fn read_colors(&self, row: &[u8], colors: &mut [Rgba]) {
        let (format, swizzle) = match *self {
            Self::Client(codec) => return codec.read_colors(row, colors),
            Self::Stored(format) => (format, format.swizzle()),
            Self::Reported(format) => (format, reported_swizzle(format)),
        };
        colors.fill(swizzle.map(|source| (source == Swizzle::One).into()));
        for (component, source) in swizzle.into_iter().enumerate() {
            if let Swizzle::Stored(index) = source {
                Channel::of_format(format, index).read_component(row, colors, component);
            }
        }
    }

    pub fn write_colors(&self, colors: &[Rgba], row: &mut [u8]) {
        match *self {
            Self::Client(codec) => codec.write_colors(colors, row),
            Self::Stored(format) | Self::Reported(format) => {
                for (component, source) in reported_swizzle(format).into_iter().enumerate() {
                    if let Swizzle::Stored(index) = source {
                        Channel::of_format(format, index).write_component(colors, row, component);
                    }
                }
            }
        }
    }

    fn depth_channel(&self) -> Channel {
        match *self {
            Self::Client(codec) => codec.channel(0),
            Self::Stored(format) | Self::Reported(format) => Channel::of_format(format, 0),
        }
    }

    pub fn read_depths(&self, row: &[u8], depths: &mut [f64]) {
        self.depth_channel().read_fractions(row, depths, |depth, value| *depth = value);
    }

    pub fn write_depths(&self, depths: &[f64], row: &mut [u8]) {
        self.depth_channel().write_fractions(depths, row, |&depth| clamp_unit(depth));
    }

    /// The stencil index of a depth format, or the colour index of any other, which is in its red.
    fn index_channel(&self) -> Channel {
        match *self {
            Self::Client(codec) => codec.channel(codec.encoding.format.components().len() - 1),
            Self::Stored(Format::Depth24Stencil8) | Self::Reported(Format::Depth24Stencil8) => {
                Channel { field: Field { shift: 0, bits: 8 }, ..self.depth_channel() }
            }
            Self::Stored(format) | Self::Reported(format) => Channel::of_format(format, 2),
        }
    }

    fn bitmap(&self) -> Option<&Codec> {
        match self {
            Self::Client(codec) if codec.encoding.kind == PixelType::Bitmap => Some(codec),
            _ => None,
        }
    }

    pub fn read_indices(&self, row: &[u8], indices: &mut [f64]) {
        match self.bitmap() {
            Some(codec) => (0..).zip(indices).for_each(|(x, index)| *index = codec.read_bit(row, x).into()),
            None => self.index_channel().read_numbers(row, indices, |index, number| *index = number),
        }
    }

    /// An index is masked to fit an integer type (table 4.6).
    pub fn write_indices(&self, indices: &[f64], row: &mut [u8]) {
        let (channel, whole) = (self.index_channel(), |index: f64| libm::floor(index) as i64);
        match self.bitmap() {
            Some(codec) => {
                (0..).zip(indices).for_each(|(x, &index)| codec.write_bit(row, x, whole(index) & 1 == 1))
            }
            None if channel.kind == PixelType::F32 => channel.write_numbers(indices, row, |&index| index),
            None => {
                channel.write_numbers(indices, row, |&index| (whole(index) & channel.largest() as i64) as f64)
            }
        }
    }
}
