//! Converts between integer formats. A value is never scaled, but is clamped to what the destination holds.

use super::client_coding::ColorPacking;
use super::client_format::LUMINANCE;
use super::coding::Coding;
use gl_raster::format::{Numeric, Rounding};

/// Doubles hold every value of either sign exactly.
type Pixel = [f64; 4];

fn range(bits: u8, is_signed: bool) -> [f64; 2] {
    let count = (1u64 << bits) as f64;
    if is_signed { [-count / 2.0, count / 2.0 - 1.0] } else { [0.0, count - 1.0] }
}

fn read(coding: &Coding, row: &[u8], pixels: &mut [Pixel]) {
    match coding {
        Coding::Client(client) => {
            for (place, &component) in client.client_format.format.components().iter().enumerate() {
                client.channel(place).read_numbers(row, pixels, |pixel, number| match component {
                    LUMINANCE => pixel[..3].fill(number),
                    _ => pixel[component] = number,
                });
            }
        }
        Coding::Stored(layout) => {
            let mut words = vec![[0.0; 4]; pixels.len()];
            layout.unpack_row(row, &mut words);
            for (number, word) in pixels.as_flattened_mut().iter_mut().zip(words.as_flattened()) {
                let word = word.to_bits();
                *number =
                    if layout.numeric == Numeric::Sint { word.cast_signed().into() } else { word.into() };
            }
        }
    }
}

fn write(coding: &Coding, pixels: &[Pixel], row: &mut [u8]) {
    match coding {
        Coding::Client(client) => {
            for (place, &component) in client.client_format.format.components().iter().enumerate() {
                let channel = client.channel(place);
                let [least, most] = range(channel.field.bits, channel.kind.is_signed_integer());
                let sums = component == LUMINANCE && matches!(client.packing, ColorPacking::Read { .. });
                let value =
                    |pixel: &Pixel| if sums { pixel[..3].iter().sum() } else { pixel[component % LUMINANCE] };
                channel.write_numbers(pixels, row, |pixel| value(pixel).clamp(least, most));
            }
        }
        Coding::Stored(layout) => {
            let bits = layout.components.map(|component| component.field().map_or(32, |field| field.bits));
            let word = |pixel: &Pixel, index: usize| {
                let [least, most] = range(bits[index], layout.numeric == Numeric::Sint);
                f32::from_bits(pixel[index].clamp(least, most) as i64 as u32)
            };
            let words: Vec<_> =
                pixels.iter().map(|pixel| std::array::from_fn(|index| word(pixel, index))).collect();
            layout.pack_row(&words, row, Rounding::Exact);
        }
    }
}

pub fn convert_row(from: &Coding, source: &[u8], to: &Coding, destination: &mut [u8]) {
    let mut pixels = vec![[0.0, 0.0, 0.0, 1.0]; source.len() * 8 / from.pixel_bits()];
    read(from, source, &mut pixels);
    write(to, &pixels, destination);
}
