//! Reads and writes one row of pixels in client memory (sections 3.6.4 and 4.3.2).

use super::Rgba;
use super::encoding::{Encoding, LUMINANCE, PixelType};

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

    pub fn read_colors(&self, row: &[u8], colors: &mut [Rgba]) {
        let components = self.encoding.format.components();
        for (x, color) in colors.iter_mut().enumerate() {
            *color = [0.0, 0.0, 0.0, 1.0];
            for (place, &component) in components.iter().enumerate() {
                let value = self.normalize(self.read(row, x, place), place) as f32;
                match component {
                    LUMINANCE => color[..3].fill(value),
                    _ => color[component] = value,
                }
            }
        }
    }

    pub fn write_colors(&self, colors: &[Rgba], row: &mut [u8]) {
        let components = self.encoding.format.components();
        for (x, color) in colors.iter().enumerate() {
            for (place, &component) in components.iter().enumerate() {
                let value = f64::from(match (component, self.packing) {
                    (LUMINANCE, ColorPacking::SumLuminance) => (color[0] + color[1] + color[2]).min(1.0),
                    (LUMINANCE, _) => color[0],
                    _ => color[component],
                });
                let element = match self.packing {
                    ColorPacking::Counts if self.encoding.kind == PixelType::F32 => value,
                    ColorPacking::Counts => value.min(self.largest(place)),
                    _ => self.quantize(value, place),
                };
                self.write(row, x, place, element);
            }
        }
    }

    pub fn read_depth(&self, row: &[u8], x: usize) -> f64 {
        self.normalize(self.read(row, x, 0), 0)
    }

    pub fn write_depth(&self, row: &mut [u8], x: usize, depth: f64) {
        self.write(row, x, 0, self.quantize(depth, 0));
    }

    /// A colour or stencil index.
    pub fn read_index(&self, row: &[u8], x: usize) -> f64 {
        self.read(row, x, self.index_place())
    }

    /// An index is masked to fit an integer type (table 4.6).
    pub fn write_index(&self, row: &mut [u8], x: usize, index: f64) {
        let place = self.index_place();
        let element = match self.encoding.kind {
            PixelType::F32 => index,
            _ => (libm::floor(index) as i64 & self.largest(place) as i64) as f64,
        };
        self.write(row, x, place, element);
    }

    fn index_place(&self) -> usize {
        self.encoding.format.components().len() - 1
    }

    /// The largest integer that the element at `place` in a pixel holds.
    #[inline]
    fn largest(&self, place: usize) -> f64 {
        let kind = self.encoding.kind;
        f64::from(match kind.fields().get(place) {
            Some(field) => field.max(),
            None if kind == PixelType::Bitmap => 1,
            None => u32::MAX >> (32 - 8 * kind.bytes() + usize::from(kind.is_signed_integer())),
        })
    }

    /// Table 2.9.
    #[inline]
    fn normalize(&self, element: f64, place: usize) -> f64 {
        match self.encoding.kind {
            PixelType::F32 => element,
            kind if kind.is_signed_integer() => (2.0 * element + 1.0) / (2.0 * self.largest(place) + 1.0),
            _ => element / self.largest(place),
        }
    }

    /// Table 4.7, rounded to nearest.
    #[inline]
    fn quantize(&self, value: f64, place: usize) -> f64 {
        match self.encoding.kind {
            PixelType::F32 => value,
            kind if kind.is_signed_integer() => {
                libm::floor(value.clamp(-1.0, 1.0) * (self.largest(place) + 0.5))
            }
            _ => value.clamp(0.0, 1.0) * self.largest(place) + 0.5,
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

    #[inline]
    fn read(&self, row: &[u8], x: usize, place: usize) -> f64 {
        let kind = self.encoding.kind;
        if kind == PixelType::Bitmap {
            return self.read_bit(row, x).into();
        }
        if let Some(field) = kind.fields().get(place) {
            return (self.read_word(row, x) >> field.shift & field.max()).into();
        }
        let word = self.read_word(row, x * self.encoding.format.components().len() + place);
        match kind {
            PixelType::I8 => (word as i8).into(),
            PixelType::I16 => (word as i16).into(),
            PixelType::I32 => (word as i32).into(),
            PixelType::F32 => f32::from_bits(word).into(),
            _ => word.into(),
        }
    }

    /// The fraction of `element` is dropped, unless the type is float.
    #[inline]
    fn write(&self, row: &mut [u8], x: usize, place: usize, element: f64) {
        let kind = self.encoding.kind;
        let word = if kind == PixelType::F32 { (element as f32).to_bits() } else { element as i64 as u32 };
        if kind == PixelType::Bitmap {
            let (byte, bit) = self.bit(x);
            row[byte] = if word == 0 { row[byte] & !bit } else { row[byte] | bit };
        } else if let Some(field) = kind.fields().get(place) {
            let others = self.read_word(row, x) & !(field.max() << field.shift);
            self.write_word(row, x, others | word << field.shift);
        } else {
            self.write_word(row, x * self.encoding.format.components().len() + place, word);
        }
    }

    #[inline]
    fn read_word(&self, row: &[u8], index: usize) -> u32 {
        let bytes = self.encoding.kind.bytes();
        let word = match bytes {
            1 => row[index].into(),
            2 => u16::from_ne_bytes(row.as_chunks().0[index]).into(),
            _ => u32::from_ne_bytes(row.as_chunks().0[index]),
        };
        self.ordered(word, bytes)
    }

    #[inline]
    fn write_word(&self, row: &mut [u8], index: usize, word: u32) {
        let bytes = self.encoding.kind.bytes();
        let word = self.ordered(word, bytes);
        match bytes {
            1 => row[index] = word as u8,
            2 => row.as_chunks_mut().0[index] = (word as u16).to_ne_bytes(),
            _ => row.as_chunks_mut().0[index] = word.to_ne_bytes(),
        }
    }

    #[inline]
    fn ordered(&self, word: u32, bytes: usize) -> u32 {
        if self.swap_bytes { word.swap_bytes() >> (32 - 8 * bytes) } else { word }
    }
}
