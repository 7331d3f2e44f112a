//! Reads and writes one row of pixels in client memory (sections 3.6.4 and 4.3.2).

use super::Rgba;
use super::channel::Channel;
use super::encoding::{Encoding, Field, LUMINANCE};

/// An encoding, with the storage modes that act inside a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Codec {
    pub encoding: Encoding,
    pub swap_bytes: bool,
    pub lsb_first: bool,
    /// Bits to skip in the first byte of a bitmap's row.
    pub first_bit: usize,
    pub packing: ColorPacking,
}

/// How colours become elements, which depends on the command.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ColorPacking {
    /// Luminance is red (section 6.1.4).
    Plain,
    /// Luminance is the sum of red, green and blue (section 4.3.2).
    SumLuminance,
    /// The components are counts, which are clamped and not scaled (section 6.1.9).
    Counts,
}

impl Codec {
    pub const fn new(encoding: Encoding) -> Self {
        Self { encoding, swap_bytes: false, lsb_first: false, first_bit: 0, packing: ColorPacking::Plain }
    }

    /// The element at `place` in a pixel.
    pub fn channel(&self, place: usize) -> Channel {
        let kind = self.encoding.kind;
        let whole = (Field { shift: 0, bits: 8 * kind.bytes() as u32 }, place * kind.bytes());
        let (field, offset) = kind.fields().get(place).map_or(whole, |&field| (field, 0));
        Channel {
            kind,
            field,
            offset,
            pixel_bytes: self.encoding.pixel_bits() / 8,
            swap_bytes: self.swap_bytes,
        }
    }

    pub fn read_colors(&self, row: &[u8], colors: &mut [Rgba]) {
        colors.fill([0.0, 0.0, 0.0, 1.0]);
        for (place, &component) in self.encoding.format.components().iter().enumerate() {
            self.channel(place).read_component(row, colors, component % LUMINANCE);
            if component == LUMINANCE {
                colors.iter_mut().for_each(|[red, green, blue, _]| (*green, *blue) = (*red, *red));
            }
        }
    }

    pub fn write_colors(&self, colors: &[Rgba], row: &mut [u8]) {
        for (place, &component) in self.encoding.format.components().iter().enumerate() {
            let channel = self.channel(place);
            match (self.packing, component) {
                (ColorPacking::Counts, _) => channel.write_numbers(colors, row, |counts| {
                    f64::from(counts[component % LUMINANCE]).min(channel.largest())
                }),
                (ColorPacking::SumLuminance, LUMINANCE) => {
                    channel.write_fractions(colors, row, |[red, green, blue, _]| {
                        (red + green + blue).min(1.0).into()
                    });
                }
                _ => channel.write_component(colors, row, component % LUMINANCE),
            }
        }
    }

    /// The byte and the bit in it of a bitmap's pixel.
    #[inline]
    fn bit(&self, x: usize) -> (usize, u8) {
        let bit = self.first_bit + x;
        (bit / 8, if self.lsb_first { 1 << (bit % 8) } else { 0x80 >> (bit % 8) })
    }

    #[inline]
    pub fn read_bit(&self, row: &[u8], x: usize) -> bool {
        let (byte, bit) = self.bit(x);
        row[byte] & bit != 0
    }

    pub fn write_bit(&self, row: &mut [u8], x: usize, is_set: bool) {
        let (byte, bit) = self.bit(x);
        row[byte] = if is_set { row[byte] | bit } else { row[byte] & !bit };
    }
}
