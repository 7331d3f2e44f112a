//! An OSMesa context, which owns its one surface.

use super::buffer::{OSMESA_RGB_565, UserBuffer, channels};
use crate::current::{self, Api};
use crate::platform::{ContextHandle, Table, new_handle};
use gl_core::consts::*;
use gl_core::raster::system::Mutex;
use gl_core::surface::{ColorMode, Config, Surface};
use std::sync::Arc;

pub static CONTEXTS: Table<usize, Arc<OsMesaContext>> = Table::new();

pub struct OsMesaContext {
    pub gl: Arc<ContextHandle>,
    pub surface: Arc<Surface>,
    wants_short_depth: bool,
    /// What `OSMesaGetDepthBuffer` last handed out.
    depth_copy: Mutex<Vec<u32>>,
}

impl OsMesaContext {
    /// Returns the handle.
    pub fn create(format: u32, [depth, stencil, accum]: [i32; 3], share: usize) -> Option<usize> {
        let color = match channels(format)?.len() {
            1 => ColorMode::Index,
            3 => ColorMode::Rgb,
            _ => ColorMode::Rgba,
        };
        let accum = accum > 0 && color != ColorMode::Index;
        let config = Config { color, depth: depth > 0, stencil: stencil > 0, accum, ..Config::default() };
        let share = if share == 0 { None } else { Some(CONTEXTS.get(share)?) };
        let component_type =
            if format == OSMESA_RGB_565 { GL_UNSIGNED_SHORT_5_6_5 } else { GL_UNSIGNED_BYTE };
        let buffer = UserBuffer {
            config,
            format,
            component_type,
            address: 0,
            size: [0; 2],
            row_length: 0,
            y_up: true,
        };
        let context = Self {
            gl: ContextHandle::new(share.as_ref().map(|share| &*share.gl), config.is_color_index()),
            surface: Surface::new(config, Box::new(buffer)),
            wants_short_depth: depth <= 16,
            depth_copy: Mutex::default(),
        };
        let handle = new_handle();
        CONTEXTS.insert(handle, Arc::new(context));
        Some(handle)
    }

    pub fn current() -> Option<Arc<Self>> {
        CONTEXTS.get(current::names(Api::OsMesa).context)
    }

    pub fn buffer(&self) -> Option<UserBuffer> {
        self.surface.lock().drawable().copied()
    }

    /// Changes where pixels go. The colour buffer then holds what the program's memory does.
    pub fn rebind(&self, change: impl FnOnce(&mut UserBuffer)) -> Option<()> {
        let mut buffers = self.surface.lock();
        change(buffers.drawable()?);
        buffers.follow_drawable();
        buffers.reload_front().ok()
    }

    /// The address of a copy of the depth buffer, with rows in the colour buffer's order, and the bytes in a
    /// value: 2, or 4 with the depth in the lower 24 bits.
    pub fn copy_depth(&self) -> Option<(usize, usize)> {
        let y_up = self.buffer().filter(|buffer| buffer.config.depth && buffer.address != 0)?.y_up;
        let (mut buffers, mut copy) = (self.surface.lock(), self.depth_copy.lock());
        let image = buffers.depth_stencil().ok()?;
        let ([width, height, _], bytes) = (image.size(), if self.wants_short_depth { 2 } else { 4 });
        let rows = (0..height).map(|row| image.row(if y_up { row } else { height - 1 - row }, 0));
        let mut words = rows.flat_map(|row| row.as_chunks().0).map(|word| u32::from_ne_bytes(*word));
        copy.clear();
        copy.try_reserve_exact((width as usize * height as usize * bytes).div_ceil(4)).ok()?;
        while let Some(word) = words.next() {
            let short = |word: u32| ((word >> 16) as u16).to_ne_bytes();
            copy.push(if self.wants_short_depth {
                let ([a, b], [c, d]) = (short(word), short(words.next().unwrap_or(0)));
                u32::from_ne_bytes([a, b, c, d])
            } else {
                word >> 8
            });
        }
        Some((copy.as_mut_ptr() as usize, bytes))
    }
}
