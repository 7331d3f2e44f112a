//! Texels as the bits that OpenGL defines for their format, which copies, views and image units reinterpret.

use super::blocks::BlockFormat;
use super::{InternalFormat, Level};
use crate::GlResult;
use crate::consts::*;
use crate::pixels::{BaseFormat, Extent, zeroed};
use gl_raster::Format;
use gl_raster::format::Descriptor;

/// How a format's storage differs from those bits.
#[derive(Clone, Copy, PartialEq)]
enum Difference {
    None,
    /// Blue comes first, and so many bytes are not padding.
    Swapped(usize),
    /// A fourth channel pads it.
    Padded,
    /// Ten, ten, ten and two bits are kept as sixteen each.
    Widened,
}

const WIDENED_BITS: [u32; 4] = [10, 10, 10, 2];

/// Formats whose texels can be taken for one another's (table 8.22 of OpenGL 4.5).
#[derive(Clone, Copy, PartialEq)]
pub enum ViewClass {
    Bytes(usize),
    Blocks(BlockFormat, bool),
    /// Only the format of this name.
    Own(u32),
}

impl InternalFormat {
    fn difference(&self) -> Difference {
        let is_rgb = self.base == BaseFormat::Rgb;
        match self.storage {
            Format::Bgra8 | Format::Bgra8Srgb | Format::Bgrx8 | Format::Bgrx8Srgb => {
                Difference::Swapped(if is_rgb { 3 } else { 4 })
            }
            _ if self.name == GL_RGB10_A2 => Difference::Widened,
            Format::Rg11B10F | Format::Rgb9E5 => Difference::None,
            storage if is_rgb && storage.bytes().is_power_of_two() => Difference::Padded,
            _ => Difference::None,
        }
    }

    /// Of a texel, or of a compressed block.
    pub(super) fn raw_bytes(&self) -> usize {
        match (self.block_format(), self.difference()) {
            (Some(scheme), _) => scheme.block_bytes(),
            (_, Difference::None) => self.storage.bytes(),
            (_, Difference::Swapped(bytes)) => bytes,
            (_, Difference::Padded) => self.storage.bytes() / 4 * 3,
            (_, Difference::Widened) => size_of::<u32>(),
        }
    }

    pub(super) fn is_stored_raw(&self) -> bool {
        self.difference() == Difference::None
    }

    /// For the formats of image units.
    pub(super) fn raw_layout(&self) -> Descriptor {
        let mut layout = *self.storage.descriptor();
        match self.difference() {
            Difference::Swapped(_) => layout.components.swap(0, 2),
            Difference::Widened => layout = *Format::Rgb10A2.descriptor(),
            _ => {}
        }
        layout
    }

    pub(super) fn view_class(&self) -> ViewClass {
        #[rustfmt::skip]
        const STORED_WIDER: [u32; 10] =
            [GL_RGBA2, GL_RGBA4, GL_RGB5_A1, GL_RGBA12, GL_R3_G3_B2, GL_RGB4, GL_RGB5, GL_RGB565, GL_RGB10, GL_RGB12];
        let is_modern =
            matches!(self.base, BaseFormat::Red | BaseFormat::RedGreen | BaseFormat::Rgb | BaseFormat::Rgba);
        match self.block_format() {
            Some(scheme) => ViewClass::Blocks(scheme.without_signs(), self.base == BaseFormat::Rgb),
            None if is_modern && !STORED_WIDER.contains(&self.name) => ViewClass::Bytes(self.raw_bytes()),
            None => ViewClass::Own(self.name),
        }
    }

    pub(super) fn to_raw(self, stored: &[u8], raw: &mut [u8]) {
        if self.is_stored_raw() {
            return raw.copy_from_slice(stored);
        }
        for (stored, raw) in
            stored.chunks_exact(self.storage.bytes()).zip(raw.chunks_exact_mut(self.raw_bytes()))
        {
            raw.copy_from_slice(&stored[..raw.len()]);
            match self.difference() {
                Difference::Swapped(_) => raw.swap(0, 2),
                Difference::Widened => {
                    let channels =
                        bytemuck::pod_read_unaligned::<[u16; 4]>(stored).into_iter().zip(WIDENED_BITS).rev();
                    let word =
                        channels.fold(0, |word, (wide, bits)| word << bits | rescale(wide.into(), 16, bits));
                    raw.copy_from_slice(&word.to_ne_bytes());
                }
                _ => {}
            }
        }
    }

    pub(super) fn to_stored(self, raw: &[u8], stored: &mut [u8]) {
        if self.is_stored_raw() {
            return stored.copy_from_slice(raw);
        }
        for (stored, raw) in
            stored.chunks_exact_mut(self.storage.bytes()).zip(raw.chunks_exact(self.raw_bytes()))
        {
            stored[..raw.len()].copy_from_slice(raw);
            match self.difference() {
                Difference::Swapped(_) => stored.swap(0, 2),
                Difference::Widened => {
                    let word: u32 = bytemuck::pod_read_unaligned(raw);
                    let wide = [0, 1, 2, 3].map(|channel| {
                        let bits = WIDENED_BITS[channel];
                        rescale(word >> (10 * channel) & ((1 << bits) - 1), bits, 16) as u16
                    });
                    stored.copy_from_slice(bytemuck::bytes_of(&wide));
                }
                _ => {}
            }
        }
    }
}

/// The nearest normalized integer with another number of bits.
fn rescale(value: u32, from: u32, to: u32) -> u32 {
    let [from, to] = [from, to].map(|bits| (1 << bits) - 1);
    (value * to + from / 2) / from
}

impl Level {
    /// For each row of texels or blocks in a box, the number of its first and how many it has.
    fn raw_rows(&self, start: Extent, size: Extent) -> impl Iterator<Item = (usize, usize)> + use<> {
        let sides = self.info.format.block_sides();
        let [columns, rows] =
            [0, 1].map(|axis| start[axis] / sides[axis]..(start[axis] + size[axis]).div_ceil(sides[axis]));
        let [width, height] = [0, 1].map(|axis| self.info.size[axis].div_ceil(sides[axis]));
        let (first, count) = (columns.start, columns.len());
        (start[2]..start[2] + size[2]).flat_map(move |layer| {
            rows.clone().map(move |row| ((layer * height + row) * width + first, count))
        })
    }

    pub(super) fn read_raw(&self, start: Extent, size: Extent) -> GlResult<Vec<u8>> {
        let format = self.info.format;
        let [unit, stored] = [format.raw_bytes(), format.storage.bytes()];
        let mut raw = zeroed(self.raw_rows(start, size).map(|(_, count)| count * unit).sum())?;
        let mut rest = &mut raw[..];
        for (first, count) in self.raw_rows(start, size) {
            let row = rest.split_off_mut(..count * unit).unwrap_or_default();
            match format.block_format() {
                Some(_) => row.copy_from_slice(&self.blocks[first * unit..][..count * unit]),
                None => format.to_raw(&self.image.bytes()[first * stored..][..count * stored], row),
            }
        }
        Ok(raw)
    }

    /// `raw` has what [`Self::read_raw`] would give.
    pub(super) fn write_raw(&mut self, start: Extent, size: Extent, mut raw: &[u8]) -> GlResult {
        let format = self.info.format;
        let [unit, stored] = [format.raw_bytes(), format.storage.bytes()];
        let rows = self.raw_rows(start, size);
        let (image, blocks) = self.parts_mut()?;
        for (first, count) in rows {
            let Some(row) = raw.split_off(..count * unit) else { break };
            match format.block_format() {
                Some(_) => blocks[first * unit..][..count * unit].copy_from_slice(row),
                None => format.to_stored(row, &mut image.bytes_mut()[first * stored..][..count * stored]),
            }
        }
        if let Some(scheme) = format.block_format() {
            scheme.decode(image, blocks, &scheme.covering(start, size));
        }
        Ok(())
    }
}
