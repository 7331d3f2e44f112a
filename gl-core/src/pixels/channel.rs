//! One component of every pixel in a row, as a fraction (tables 2.9 and 4.7).

use super::Rgba;
use super::encoding::{Field, PixelType};
use gl_raster::Format;

/// Where a component lies in each pixel, and how it is coded. It is never a bitmap's.
#[derive(Clone, Copy, Debug)]
pub struct Channel {
    pub kind: PixelType,
    /// Its bits in the element.
    pub field: Field,
    /// Bytes from the start of a pixel to the element.
    pub offset: usize,
    pub pixel_bytes: usize,
    pub swap_bytes: bool,
}

impl Channel {
    /// Channel number `index` of a stored format.
    pub fn of_format(format: Format, index: u8) -> Self {
        let (kind, shift) = match format.channel_bits() {
            8 => (PixelType::U8, 0),
            16 => (PixelType::U16, 0),
            _ => (PixelType::Packed248, 8),
        };
        let (field, offset) =
            (Field { shift, bits: format.channel_bits() }, usize::from(index) * kind.bytes());
        Self { kind, field, offset, pixel_bytes: format.bytes(), swap_bytes: false }
    }

    /// The largest integer that it holds.
    pub fn largest(&self) -> f64 {
        (self.field.max() >> u32::from(self.kind.is_signed_integer())).into()
    }

    /// A signed integer stands for the middle of its interval, which is this much above it.
    fn center(&self) -> f64 {
        if self.kind.is_signed_integer() { 0.5 } else { 0.0 }
    }

    /// Gives `take` each of `items` with the number in the same pixel of `row`.
    #[inline]
    pub fn read_numbers<T>(&self, row: &[u8], items: &mut [T], take: impl Fn(&mut T, f64)) {
        let Field { shift, bits } = self.field;
        match self.kind {
            PixelType::F32 => {
                self.read_words(row, items, |item, word| take(item, f32::from_bits(word).into()))
            }
            kind if kind.is_signed_integer() => {
                self.read_words(row, items, |item, word| {
                    take(item, ((word << (32 - bits)) as i32 >> (32 - bits)).into())
                });
            }
            _ => self
                .read_words(row, items, |item, word| take(item, (word >> shift & self.field.max()).into())),
        }
    }

    #[inline]
    pub fn read_fractions<T>(&self, row: &[u8], items: &mut [T], take: impl Fn(&mut T, f64)) {
        let (center, one) = (self.center(), self.largest() + self.center());
        match self.kind {
            PixelType::F32 => self.read_numbers(row, items, take),
            _ => self.read_numbers(row, items, |item, number| take(item, (number + center) / one)),
        }
    }

    pub fn read_component(&self, row: &[u8], colors: &mut [Rgba], component: usize) {
        self.read_fractions(row, colors, |color, value| color[component] = value as f32);
    }

    /// Stores the `number` of each of `items`, which must fit. Only a float keeps its fraction.
    #[inline]
    pub fn write_numbers<T>(&self, items: &[T], row: &mut [u8], number: impl Fn(&T) -> f64) {
        match self.kind {
            PixelType::F32 => self.write_words(items, row, |item| (number(item) as f32).to_bits()),
            _ => self.write_words(items, row, |item| (number(item) as i64 as u32) << self.field.shift),
        }
    }

    /// Integers are clamped and rounded to nearest.
    #[inline]
    pub fn write_fractions<T>(&self, items: &[T], row: &mut [u8], fraction: impl Fn(&T) -> f64) {
        let one = self.largest() + self.center();
        match self.kind {
            PixelType::F32 => self.write_numbers(items, row, fraction),
            kind if kind.is_signed_integer() => {
                self.write_numbers(items, row, |item| libm::floor(fraction(item).clamp(-1.0, 1.0) * one));
            }
            _ => self.write_numbers(items, row, |item| fraction(item).clamp(0.0, 1.0) * one + 0.5),
        }
    }

    pub fn write_component(&self, colors: &[Rgba], row: &mut [u8], component: usize) {
        self.write_fractions(colors, row, |color| color[component].into());
    }

    #[inline]
    fn read_words<T>(&self, row: &[u8], items: &mut [T], take: impl Fn(&mut T, u32)) {
        let pixels = items.iter_mut().zip(row.chunks_exact(self.pixel_bytes));
        match self.kind.bytes() {
            1 => pixels.for_each(|(item, pixel)| take(item, self.load::<1>(pixel))),
            2 => pixels.for_each(|(item, pixel)| take(item, self.load::<2>(pixel))),
            _ => pixels.for_each(|(item, pixel)| take(item, self.load::<4>(pixel))),
        }
    }

    #[inline]
    fn write_words<T>(&self, items: &[T], row: &mut [u8], word: impl Fn(&T) -> u32) {
        let pixels = items.iter().zip(row.chunks_exact_mut(self.pixel_bytes));
        match self.kind.bytes() {
            1 => pixels.for_each(|(item, pixel)| self.store::<1>(pixel, word(item))),
            2 => pixels.for_each(|(item, pixel)| self.store::<2>(pixel, word(item))),
            _ => pixels.for_each(|(item, pixel)| self.store::<4>(pixel, word(item))),
        }
    }

    /// Turns the element's byte order into little-endian, or back.
    #[inline(always)]
    fn ordered<const BYTES: usize>(&self, word: u32) -> u32 {
        if self.swap_bytes == cfg!(target_endian = "little") {
            word.swap_bytes() >> (32 - 8 * BYTES)
        } else {
            word
        }
    }

    #[inline(always)]
    fn load<const BYTES: usize>(&self, pixel: &[u8]) -> u32 {
        let mut bytes = [0; 4];
        bytes[..BYTES].copy_from_slice(&pixel[self.offset..][..BYTES]);
        self.ordered::<BYTES>(u32::from_le_bytes(bytes))
    }

    /// The element's other fields stay as they are.
    #[inline(always)]
    fn store<const BYTES: usize>(&self, pixel: &mut [u8], mut word: u32) {
        if self.field.bits < 8 * BYTES as u32 {
            word |= self.load::<BYTES>(pixel) & !(self.field.max() << self.field.shift);
        }
        pixel[self.offset..][..BYTES].copy_from_slice(&self.ordered::<BYTES>(word).to_le_bytes()[..BYTES]);
    }
}
