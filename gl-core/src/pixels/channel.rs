//! One element of every pixel in a row, in doubles (tables 2.9 and 4.7). It serves depths, indices, and the colours
//! that the rasterizer's formats cannot describe.

use super::Rgba;
use super::client_format::PixelType;
use gl_raster::format::{Descriptor, Field};
use half::f16;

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
    /// A signed integer stands for the middle of its interval, so none is exactly zero.
    pub is_centered: bool,
}

impl Channel {
    /// A field of a stored format whose texels are whole words.
    pub fn of_field(layout: &Descriptor, field: Field) -> Self {
        Self {
            kind: if layout.is_float() && field.bits == 32 { PixelType::F32 } else { PixelType::U32 },
            field,
            offset: 4 * field.word(),
            pixel_bytes: layout.bytes(),
            swap_bytes: false,
            is_centered: false,
        }
    }

    /// The largest integer that it holds.
    pub fn largest(&self) -> f64 {
        (self.field.largest() >> u32::from(self.kind.is_signed_integer())).into()
    }

    /// How far above an integer lies the number that it stands for.
    fn center(&self) -> f64 {
        if self.kind.is_signed_integer() && self.is_centered { 0.5 } else { 0.0 }
    }

    /// Gives `take` each of `items` with the number in the same pixel of `row`.
    #[inline]
    pub fn read_numbers<T>(&self, row: &[u8], items: &mut [T], take: impl Fn(&mut T, f64)) {
        let shift = self.field.shift();
        let bits = u32::from(self.field.bits);
        match self.kind {
            PixelType::F16 => {
                self.read_words(row, items, |item, word| take(item, f16::from_bits(word as u16).into()))
            }
            PixelType::F32 => {
                self.read_words(row, items, |item, word| take(item, f32::from_bits(word).into()))
            }
            kind if kind.is_signed_integer() => {
                self.read_words(row, items, |item, word| {
                    take(item, ((word << (32 - bits)) as i32 >> (32 - bits)).into())
                });
            }
            _ => self.read_words(row, items, |item, word| {
                take(item, (word >> shift & self.field.largest()).into())
            }),
        }
    }

    #[inline]
    pub fn read_fractions<T>(&self, row: &[u8], items: &mut [T], take: impl Fn(&mut T, f64)) {
        let center = self.center();
        let one = self.largest() + center;
        match self.kind {
            PixelType::F16 | PixelType::F32 => self.read_numbers(row, items, take),
            _ => {
                self.read_numbers(row, items, |item, number| take(item, ((number + center) / one).max(-1.0)))
            }
        }
    }

    pub fn read_component(&self, row: &[u8], colors: &mut [Rgba], component: usize) {
        self.read_fractions(row, colors, |color, value| color[component] = value as f32);
    }

    /// Stores the `number` of each of `items`, which must fit. Only a float keeps its fraction.
    #[inline]
    pub fn write_numbers<T>(&self, items: &[T], row: &mut [u8], number: impl Fn(&T) -> f64) {
        match self.kind {
            PixelType::F16 => {
                self.write_words(items, row, |item| f16::from_f64(number(item)).to_bits().into())
            }
            PixelType::F32 => self.write_words(items, row, |item| (number(item) as f32).to_bits()),
            _ => self.write_words(items, row, |item| (number(item) as i64 as u32) << self.field.shift()),
        }
    }

    /// Integers are clamped and rounded to nearest.
    #[inline]
    pub fn write_fractions<T>(&self, items: &[T], row: &mut [u8], fraction: impl Fn(&T) -> f64) {
        let one = self.largest() + self.center();
        match self.kind {
            PixelType::F16 | PixelType::F32 => self.write_numbers(items, row, fraction),
            kind if kind.is_signed_integer() => {
                let rounding = 0.5 - self.center();
                self.write_numbers(items, row, |item| {
                    libm::floor(fraction(item).clamp(-1.0, 1.0) * one + rounding)
                });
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

    /// Zeroes the elements that hold this channel in the first `pixels` pixels, with their unused bits.
    pub fn clear_elements(&self, pixels: usize, row: &mut [u8]) {
        for pixel in row.chunks_exact_mut(self.pixel_bytes).take(pixels) {
            pixel[self.offset..][..self.kind.bytes()].fill(0);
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
        if usize::from(self.field.bits) < 8 * BYTES {
            word |= self.load::<BYTES>(pixel) & !(self.field.largest() << self.field.shift());
        }
        pixel[self.offset..][..BYTES].copy_from_slice(&self.ordered::<BYTES>(word).to_le_bytes()[..BYTES]);
    }
}
