//! One face for rows in client memory and rows of stored images.

use super::Rgba;
use super::codec::Codec;
use gl_raster::{DEPTH_MAX, Format, Swizzle, quantize_depth};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Coding {
    Client(Codec),
    Stored(Format),
    /// A stored image as queries report it: luminance and intensity are red alone (table 6.1).
    Reported(Format),
}

fn word(row: &[u8], x: usize) -> u32 {
    u32::from_ne_bytes(row.as_chunks().0[x])
}

pub fn replace_bits(row: &mut [u8], x: usize, mask: u32, bits: u32) {
    row.as_chunks_mut().0[x] = (word(row, x) & !mask | bits & mask).to_ne_bytes();
}

/// The byte of a colour buffer's pixel that holds its index: the red of `Bgra8`.
pub const INDEX_BYTE: usize = 2;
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
        let format = match self {
            Self::Client(codec) => return codec.read_colors(row, colors),
            Self::Stored(format) | Self::Reported(format) => *format,
        };
        for (color, texel) in colors.iter_mut().zip(row.chunks_exact(format.bytes())) {
            *color = format.decode(texel);
        }
        if matches!(self, Self::Reported(_)) {
            for (component, source) in reported_swizzle(format).into_iter().enumerate() {
                if !matches!(source, Swizzle::Stored(_)) {
                    colors.iter_mut().for_each(|color| color[component] = (source == Swizzle::One).into());
                }
            }
        }
    }

    pub fn write_colors(&self, colors: &[Rgba], row: &mut [u8]) {
        match self {
            Self::Client(codec) => codec.write_colors(colors, row),
            Self::Stored(format) | Self::Reported(format) => {
                for (color, texel) in colors.iter().zip(row.chunks_exact_mut(format.bytes())) {
                    format.encode(*color, texel);
                }
            }
        }
    }

    pub fn read_depth(&self, row: &[u8], x: usize) -> f64 {
        match self {
            Self::Client(codec) => codec.read_depth(row, x),
            _ => f64::from(word(row, x) >> 8) / f64::from(DEPTH_MAX),
        }
    }

    pub fn write_depth(&self, row: &mut [u8], x: usize, depth: f64) {
        match self {
            Self::Client(codec) => codec.write_depth(row, x, depth),
            _ => replace_bits(row, x, DEPTH_BITS, quantize_depth(depth) << 8),
        }
    }

    /// The stencil index of a depth format, or the colour index of any other.
    pub fn read_index(&self, row: &[u8], x: usize) -> f64 {
        match self {
            Self::Client(codec) => codec.read_index(row, x),
            Self::Stored(Format::Depth24Stencil8) | Self::Reported(Format::Depth24Stencil8) => {
                (word(row, x) & STENCIL_BITS).into()
            }
            _ => row[4 * x + INDEX_BYTE].into(),
        }
    }

    pub fn write_index(&self, row: &mut [u8], x: usize, index: f64) {
        let low_bits = libm::floor(index) as i64 as u8;
        match self {
            Self::Client(codec) => codec.write_index(row, x, index),
            Self::Stored(Format::Depth24Stencil8) => replace_bits(row, x, STENCIL_BITS, low_bits.into()),
            _ => row[4 * x + INDEX_BYTE] = low_bits,
        }
    }
}
