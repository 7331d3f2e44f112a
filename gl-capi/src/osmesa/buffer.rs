//! The program's own memory as the place where a surface is shown.

use super::depth::DepthCopy;
use crate::current;
use crate::platform::frames;
use gl_core::consts::*;
use gl_core::raster::Image;
use gl_core::surface::{Config, Drawable};

pub const OSMESA_BGRA: u32 = 1;
pub const OSMESA_ARGB: u32 = 2;
pub const OSMESA_BGR: u32 = 4;
pub const OSMESA_RGB_565: u32 = 5;

/// For each component of a pixel in `format`, the byte of ours that holds it.
pub fn channels(format: u32) -> Option<&'static [usize]> {
    Some(match format {
        GL_RGBA => &[2, 1, 0, 3],
        OSMESA_BGRA => &[0, 1, 2, 3],
        OSMESA_ARGB => &[3, 2, 1, 0],
        GL_RGB | OSMESA_RGB_565 => &[2, 1, 0],
        OSMESA_BGR => &[0, 1, 2],
        GL_COLOR_INDEX => &[2],
        _ => return None,
    })
}

/// `None` if OSMesa does not allow the pair.
pub fn pixel_bytes(format: u32, component_type: u32) -> Option<usize> {
    let components = channels(format)?.len();
    match (format, component_type) {
        (OSMESA_RGB_565, GL_UNSIGNED_SHORT_5_6_5) => Some(2),
        (OSMESA_RGB_565, _) => None,
        (_, GL_UNSIGNED_BYTE) => Some(components),
        (GL_COLOR_INDEX, _) => None,
        (_, GL_UNSIGNED_SHORT) => Some(2 * components),
        (_, GL_FLOAT) => Some(4 * components),
        _ => None,
    }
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
    /// Calls `visit` with each of the program's rows that `image` has too, and its number from the bottom.
    fn for_each_row(&mut self, [width, height, _]: [u32; 3], mut visit: impl FnMut(u32, &mut [u8])) {
        let usable = self.address != 0 && !current::is_ending();
        let Some(bytes) = pixel_bytes(self.format, self.component_type).filter(|_| usable) else { return };
        let row_length = if self.row_length == 0 { self.size[0] } else { self.row_length };
        let length = width.min(self.size[0]).min(row_length) as usize * bytes;
        for y in 0..height.min(self.size[1]) {
            let row = if self.y_up { y } else { self.size[1] - 1 - y };
            let start = self.address + row as usize * row_length as usize * bytes;
            // SAFETY: the row lies in the memory that the program lent for as long as it is bound.
            visit(y, unsafe { std::slice::from_raw_parts_mut(start as *mut u8, length) });
        }
    }
}

/// The shift and the largest value of blue, green and red.
const FIELDS_565: [(u32, u16); 3] = [(0, 31), (5, 63), (11, 31)];

fn encode<const N: usize>(bgra: &[[u8; 4]], order: &[usize], row: &mut [u8], widen: impl Fn(u8) -> [u8; N]) {
    let components = row.as_chunks_mut::<N>().0;
    if let &[a, b, c, d] = order {
        // With the count known, the commonest formats compile to a tight loop.
        for (pixel, stored) in bgra.iter().zip(components.as_chunks_mut::<4>().0) {
            *stored = [a, b, c, d].map(|at| widen(pixel[at & 3]));
        }
    } else {
        for (pixel, stored) in bgra.iter().zip(components.chunks_mut(order.len())) {
            stored.iter_mut().zip(order).for_each(|(component, &at)| *component = widen(pixel[at]));
        }
    }
}

fn decode<const N: usize>(row: &[u8], order: &[usize], bgra: &mut [[u8; 4]], narrow: impl Fn([u8; N]) -> u8) {
    for (pixel, stored) in bgra.iter_mut().zip(row.as_chunks::<N>().0.chunks(order.len())) {
        stored.iter().zip(order).for_each(|(component, &at)| pixel[at] = narrow(*component));
    }
}

impl UserBuffer {
    fn load(&mut self, image: &mut Image) {
        let (order, component_type) = (channels(self.format).unwrap_or_default(), self.component_type);
        self.for_each_row(image.size(), |y, row| {
            let bgra = image.row_mut(y, 0).as_chunks_mut().0;
            match component_type {
                GL_UNSIGNED_BYTE => decode(row, order, bgra, |[byte]| byte),
                GL_UNSIGNED_SHORT => decode(row, order, bgra, |bytes| (u16::from_ne_bytes(bytes) >> 8) as u8),
                GL_FLOAT => decode(row, order, bgra, |bytes| (f32::from_ne_bytes(bytes) * 255.0 + 0.5) as u8),
                _ => {
                    for (pixel, stored) in bgra.iter_mut().zip(row.as_chunks().0) {
                        let word = u16::from_ne_bytes(*stored);
                        let widened = FIELDS_565
                            .map(|(shift, top)| (((word >> shift & top) * 255 + top / 2) / top) as u8);
                        pixel[..3].copy_from_slice(&widened);
                    }
                }
            }
        });
    }

    fn store(&mut self, image: &Image) {
        let (order, component_type) = (channels(self.format).unwrap_or_default(), self.component_type);
        self.for_each_row(image.size(), |y, row| {
            let bgra = image.row(y, 0).as_chunks().0;
            match component_type {
                GL_UNSIGNED_BYTE => encode(bgra, order, row, |byte| [byte]),
                GL_UNSIGNED_SHORT => encode(bgra, order, row, |byte| [byte; 2]),
                GL_FLOAT => encode(bgra, order, row, |byte| (f32::from(byte) / 255.0).to_ne_bytes()),
                _ => {
                    for (pixel, stored) in bgra.iter().zip(row.as_chunks_mut().0) {
                        let fields = pixel.iter().zip(FIELDS_565);
                        let placed = fields
                            .map(|(&byte, (shift, top))| ((u16::from(byte) * top + 127) / 255) << shift);
                        *stored = placed.sum::<u16>().to_ne_bytes();
                    }
                }
            }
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

    fn present(&mut self, image: &Image) {
        self.is_ahead = true;
        frames::presented(image, self.config, || None);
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
