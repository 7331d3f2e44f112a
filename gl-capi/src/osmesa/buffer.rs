//! The program's own memory as the place where a surface is shown.

use super::depth::DepthCopy;
use crate::current;
use crate::platform::frames;
use gl_core::consts::*;
use gl_core::raster::Image;
use gl_core::raster::format::Channel::{self, A, B, G, R};
use gl_core::raster::format::{Descriptor, Numeric, Rounding};
use gl_core::surface::{Config, Drawable};

pub const OSMESA_BGRA: u32 = 1;
pub const OSMESA_ARGB: u32 = 2;
pub const OSMESA_BGR: u32 = 4;
pub const OSMESA_RGB_565: u32 = 5;

/// The components of a pixel in `format`, from its lowest bits. A colour index is in red.
pub fn channels(format: u32) -> Option<&'static [Channel]> {
    Some(match format {
        GL_RGBA => &[R, G, B, A],
        OSMESA_BGRA => &[B, G, R, A],
        OSMESA_ARGB => &[A, R, G, B],
        GL_RGB => &[R, G, B],
        OSMESA_BGR | OSMESA_RGB_565 => &[B, G, R],
        GL_COLOR_INDEX => &[R],
        _ => return None,
    })
}

/// `None` if OSMesa does not allow the pair.
pub fn layout(format: u32, component_type: u32) -> Option<Descriptor> {
    let (numeric, bits) = match (format, component_type) {
        (OSMESA_RGB_565, GL_UNSIGNED_SHORT_5_6_5) => (Numeric::Unorm, [5, 6, 5, 0]),
        (OSMESA_RGB_565, _) => return None,
        (_, GL_UNSIGNED_BYTE) => (Numeric::Unorm, [8; 4]),
        (GL_COLOR_INDEX, _) => return None,
        (_, GL_UNSIGNED_SHORT) => (Numeric::Unorm, [16; 4]),
        (_, GL_FLOAT) => (Numeric::Float, [32; 4]),
        _ => return None,
    };
    let fields: Vec<_> = channels(format)?.iter().copied().zip(bits).collect();
    Some(Descriptor::new(numeric, &fields))
}

/// The program's memory, and how pixels lie in it.
#[derive(Clone, Copy)]
pub struct UserBuffer {
    pub format: u32,
    pub component_type: u32,
    /// Zero while there is no memory. Otherwise the program has promised that it holds every row.
    pub address: usize,
    pub size: [u32; 2],
    /// In pixels; zero for the width.
    pub row_length: u32,
    pub y_up: bool,
}

impl UserBuffer {
    /// Calls `visit` with each of the program's rows that an image of this size has too, its number from the bottom
    /// and its layout.
    fn for_each_row(
        &mut self,
        [width, height, _]: [u32; 3],
        mut visit: impl FnMut(u32, &Descriptor, &mut [u8]),
    ) {
        let Some(layout) = layout(self.format, self.component_type) else { return };
        if self.address == 0 || current::is_ending() {
            return;
        }
        let row_length = if self.row_length == 0 { self.size[0] } else { self.row_length };
        let length = width.min(self.size[0]).min(row_length) as usize * layout.bytes();
        for y in 0..height.min(self.size[1]) {
            let row = if self.y_up { y } else { self.size[1] - 1 - y };
            let start = self.address + row as usize * row_length as usize * layout.bytes();
            // SAFETY: the row lies in the memory that the program lent for as long as it is bound.
            visit(y, &layout, unsafe { std::slice::from_raw_parts_mut(start as *mut u8, length) });
        }
    }

    fn load(&mut self, image: &mut Image) {
        let own = &image.format().descriptor().without_srgb();
        self.for_each_row(image.size(), |y, layout, row| {
            layout.convert_row(row, own, image.row_mut(y, 0), Rounding::Quick)
        });
    }

    fn store(&mut self, image: &Image) {
        let own = &image.format().descriptor().without_srgb();
        self.for_each_row(image.size(), |y, layout, row| {
            own.convert_row(image.row(y, 0), layout, row, Rounding::Quick)
        });
    }
}

pub struct OsMesaDrawable {
    pub config: Config,
    pub buffer: UserBuffer,
    pub depth: DepthCopy,
    /// The colour buffer has drawing that the program's memory lacks.
    pub is_ahead: bool,
    /// The flush under way is ours, not the program's, so it must not write to the program's memory.
    pub holds_back: bool,
}

impl Drawable for OsMesaDrawable {
    fn size(&mut self) -> [u32; 2] {
        self.buffer.size
    }

    fn load(&mut self, image: &mut Image) {
        self.buffer.load(image);
    }

    fn present(&mut self, image: &Image, journal: Option<&gl_capture::Journal>) {
        self.is_ahead = true;
        frames::presented_off_screen(image, self.config, journal);
    }

    fn flushed(&mut self, front: Option<&Image>, depth_stencil: Option<&Image>) {
        if self.holds_back {
            return;
        }
        if std::mem::take(&mut self.is_ahead)
            && let Some(front) = front
        {
            self.buffer.store(front);
        }
        if let Some(depth_stencil) = depth_stencil {
            self.depth.update(depth_stencil);
        }
    }
}
