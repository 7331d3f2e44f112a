//! Reads and writes one row of pixels in client memory (sections 3.6.4 and 4.3.2).

use super::Rgba;
use super::channel::Channel;
use super::client_format::{ClientFormat, LUMINANCE, PixelType};
use crate::base::clamp_color;
use arrayvec::ArrayVec;
use gl_raster::Format;
use gl_raster::format::{self, Descriptor, Field, Numeric, Rounding};

/// A client format, with the modes that act inside a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ClientCoding {
    pub client_format: ClientFormat,
    pub swap_bytes: bool,
    pub lsb_first: bool,
    /// Bits to skip in the first byte of a bitmap's row.
    pub first_bit: usize,
    pub packing: ColorPacking,
    /// Signed integers follow table 2.9, in which none is zero. Otherwise they are those of a signed format.
    pub is_centered: bool,
}

/// How colours become elements, which depends on the command.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ColorPacking {
    /// Luminance is red (section 6.1.4).
    Plain,
    /// Luminance is the sum of red, green and blue (section 4.3.2).
    Read { clamps: bool },
    /// The components are counts, which are clamped and not scaled (section 6.1.9).
    Counts,
}

impl ClientCoding {
    pub const fn new(client_format: ClientFormat) -> Self {
        let packing = ColorPacking::Plain;
        Self { client_format, swap_bytes: false, lsb_first: false, first_bit: 0, packing, is_centered: true }
    }

    /// The element at `place` in a pixel.
    pub fn channel(&self, place: usize) -> Channel {
        let mut kind = self.client_format.kind;
        let whole = Field { start: 0, bits: 8 * kind.bytes() as u8 };
        let (field, offset) = match kind.fields().get(place) {
            Some(&field) => (field, 4 * field.word()),
            None => (whole, place * kind.bytes()),
        };
        if kind == PixelType::FloatDepthStencil && place == 0 {
            kind = PixelType::F32;
        }
        let pixel_bytes = self.client_format.pixel_bits() / 8;
        Channel {
            kind,
            field,
            offset,
            pixel_bytes,
            swap_bytes: self.swap_bytes,
            is_centered: self.is_centered,
        }
    }

    /// The colours' layout in the rasterizer's terms, if their bytes were not swapped. `None` for the integers that
    /// only a [`Channel`] converts.
    fn unswapped_layout(&self) -> Option<Descriptor> {
        use format::Channel::{A, B, G, L, R};
        let ClientFormat { format, kind } = self.client_format;
        let numeric = match kind {
            PixelType::Bitmap | PixelType::U32 | PixelType::I32 => return None,
            PixelType::I8 | PixelType::I16 if self.is_centered => return None,
            PixelType::SharedExponent => return Some(*Format::Rgb9E5.descriptor()),
            PixelType::I8 | PixelType::I16 => Numeric::Snorm,
            _ if kind.is_float() => Numeric::Float,
            _ => Numeric::Unorm,
        };
        let mut fields = ArrayVec::<_, 4>::new();
        for (place, &component) in format.components().iter().enumerate() {
            fields.push(([R, G, B, A, L][component], self.channel(place).field.bits));
        }
        let starts_at_top = kind.fields().first().is_some_and(|first| first.start > 0);
        if starts_at_top {
            fields.reverse();
        }
        Some(Descriptor::new(numeric, &fields))
    }

    fn changes_colors(&self) -> bool {
        match self.packing {
            ColorPacking::Plain => false,
            ColorPacking::Read { clamps } => {
                clamps || self.client_format.format.components().contains(&LUMINANCE)
            }
            ColorPacking::Counts => true,
        }
    }

    /// The colours' layout, if it says all that there is to converting them.
    pub fn layout(&self) -> Option<Descriptor> {
        if self.swap_bytes || self.changes_colors() { None } else { self.unswapped_layout() }
    }

    fn swap_elements(&self, row: &mut [u8]) {
        row.chunks_exact_mut(self.client_format.kind.bytes()).for_each(<[u8]>::reverse);
    }

    pub fn read_colors(&self, row: &[u8], colors: &mut [Rgba]) {
        match self.unswapped_layout() {
            Some(layout) if self.swap_bytes => {
                let mut row = row.to_vec();
                self.swap_elements(&mut row);
                layout.unpack_row(&row, colors);
            }
            Some(layout) => layout.unpack_row(row, colors),
            None => self.read_channels(row, colors),
        }
    }

    fn read_channels(&self, row: &[u8], colors: &mut [Rgba]) {
        colors.fill([0.0, 0.0, 0.0, 1.0]);
        for (place, &component) in self.client_format.format.components().iter().enumerate() {
            self.channel(place).read_component(row, colors, component % LUMINANCE);
            if component == LUMINANCE {
                colors.iter_mut().for_each(|[red, green, blue, _]| (*green, *blue) = (*red, *red));
            }
        }
    }

    /// It may change `colors`. `row` has room for just those.
    pub fn write_colors(&self, colors: &mut [Rgba], row: &mut [u8]) {
        let components = self.client_format.format.components();
        if let ColorPacking::Read { clamps } = self.packing {
            finish_reading(colors, clamps, components.contains(&LUMINANCE));
        }
        let writes_counts = self.packing == ColorPacking::Counts && !self.client_format.kind.is_float();
        if !writes_counts && let Some(layout) = self.unswapped_layout() {
            layout.pack_row(colors, row, Rounding::Exact);
            if self.swap_bytes {
                self.swap_elements(row);
            }
            return;
        }
        for (place, &component) in components.iter().enumerate() {
            let channel = self.channel(place);
            if writes_counts {
                channel.write_numbers(colors, row, |counts| {
                    f64::from(counts[component % LUMINANCE]).min(channel.largest())
                });
            } else {
                channel.write_component(colors, row, component % LUMINANCE);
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

/// The last steps of `glReadPixels` before the conversion. With `sums`, red becomes the luminance.
fn finish_reading(colors: &mut [Rgba], clamps: bool, sums: bool) {
    let limit = |color| if clamps { clamp_color(color) } else { color };
    for color in colors {
        let [red, green, blue, alpha] = limit(*color);
        *color = limit([if sums { red + green + blue } else { red }, green, blue, alpha]);
    }
}
