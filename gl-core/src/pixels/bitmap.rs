//! One-bit images: `glBitmap` (section 3.7) and the polygon stipple (section 3.5.2).

use super::client_format::{ClientFormat, PixelFormat, PixelType};
use super::coding::Coding;
use super::{ClientImage, ClientMemory, ClientTarget, Region, Rows, Unpacked, WritableMemory};
use crate::consts::*;
use crate::{Context, GlResult};
use gl_raster::{Format, Image, PixelSource};
use std::sync::Arc;

const STIPPLE_SIDE: usize = 32;
/// A raster position meant to be whole can come out of the transform just below it.
const POSITION_SLACK: f32 = 1.0 / 1024.0;

/// A byte for each bit. `None` if there is nothing to draw.
fn expand(bitmap: &Unpacked) -> GlResult<Option<Image>> {
    let Some(rows) = bitmap.rows.as_ref().filter(|rows| !rows.layout.is_empty()) else { return Ok(None) };
    let Coding::Client(client) = rows.layout.coding else { return Ok(None) };
    let mut image = Image::new(Format::Alpha8, [bitmap.size[0] as u32, bitmap.size[1] as u32, 1])?;
    for index in rows.layout.row_indices() {
        let bits = rows.row(index);
        for (x, byte) in image.row_mut(index[0] as u32, 0).iter_mut().enumerate() {
            *byte = u8::MAX * u8::from(client.read_bit(bits, x));
        }
    }
    Ok(Some(image))
}

impl Context {
    fn unpack_bits(&mut self, size: [i32; 2], memory: &dyn ClientMemory) -> GlResult<Option<Image>> {
        let image = ClientImage { size: &size, format: GL_COLOR_INDEX, kind: GL_BITMAP, memory };
        self.unpack(image, usize::MAX, |_, bitmap| expand(bitmap))
    }

    pub fn bitmap(
        &mut self,
        size: [i32; 2],
        origin: [f32; 2],
        advance: [f32; 2],
        bits: &dyn ClientMemory,
    ) -> GlResult {
        let image = self.unpack_bits(size, bits).map(|image| image.map(Arc::new));
        self.listed(move |gl| {
            let image = image.clone()?;
            gl.draw_target()?;
            let makes_fragments = gl.begin_pixel_command(GL_BITMAP_TOKEN);
            if makes_fragments && let Some((image, position)) = image.zip(gl.raster_position()) {
                let corner =
                    [0, 1].map(|axis| libm::floorf(position.window[axis] - origin[axis] + POSITION_SLACK));
                gl.draw_pixel_rect(corner, [1.0; 2], PixelSource::Bitmap(image))?;
            }
            gl.advance_raster_position(advance);
            Ok(())
        })
    }

    pub fn polygon_stipple(&mut self, bits: &dyn ClientMemory) -> GlResult {
        let word = |row: &[u8]| row.iter().rev().fold(0, |word, &byte| word << 1 | u32::from(byte & 1));
        let words = |image: Image| std::array::from_fn(|y| word(image.row(y as u32, 0)));
        let pattern = self.unpack_bits([STIPPLE_SIDE as i32; 2], bits).map(|image| image.map(words));
        self.listed(move |gl| {
            if let Some(pattern) = pattern? {
                *gl.state.polygon_stipple = pattern;
            }
            Ok(())
        })
    }

    pub fn get_polygon_stipple(&mut self, bits: &mut dyn WritableMemory) -> GlResult {
        let indices = self.state.polygon_stipple.map(|word| std::array::from_fn(|x| (word >> x & 1) as u8));
        let client_format = ClientFormat { format: PixelFormat::ColorIndex, kind: PixelType::U8 };
        let rows = Rows::of_values::<[u8; STIPPLE_SIDE]>(
            &indices,
            client_format,
            [STIPPLE_SIDE, STIPPLE_SIDE, 1, 1],
        );
        self.pack(&Region::whole(rows), 2, ClientTarget::new(self.features, GL_COLOR_INDEX, GL_BITMAP, bits)?)
    }
}
