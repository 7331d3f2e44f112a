//! An OSMesa context, which owns its one surface.
//!
//! As in Mesa, only the program's own flushes write to its memory. When it binds other memory or changes the
//! layout, the old memory may already be freed, and the new layout may not fit it.

use super::buffer::{OSMESA_RGB_565, OsMesaDrawable, UserBuffer, channels};
use super::depth::{DepthCopy, DepthLayout};
use crate::current::{self, Api};
use crate::platform::ContextRequest;
use crate::platform::{ContextHandle, Table, configs, new_handle};
use gl_core::api::Feature;
use gl_core::consts::*;
use gl_core::raster::system::Mutex;
use gl_core::surface::{ColorMode, ColorStorage, Config, Surface};
use std::sync::Arc;

pub static CONTEXTS: Table<usize, Arc<OsMesaContext>> = Table::new();

pub struct OsMesaContext {
    pub gl: Arc<ContextHandle>,
    /// It is replaced when the program binds memory of another type.
    surface: Mutex<Arc<Surface>>,
}

fn new_surface(config: Config, buffer: UserBuffer, depth_layout: DepthLayout) -> Arc<Surface> {
    let depth = DepthCopy::new(depth_layout);
    Surface::new(
        config,
        Box::new(OsMesaDrawable { config, buffer, depth, is_ahead: false, holds_back: false }),
    )
}

/// Under the first release's version cap, every type is drawn in bytes, as it was then.
fn storage_for(component_type: u32) -> ColorStorage {
    match component_type {
        _ if !configs::offers(Feature::ARB_color_buffer_float) => ColorStorage::Byte,
        GL_UNSIGNED_SHORT => ColorStorage::Short,
        GL_FLOAT => ColorStorage::Float,
        _ => ColorStorage::SrgbByte,
    }
}

impl OsMesaContext {
    /// Returns the handle.
    pub fn create(
        format: u32,
        [depth, stencil, accum]: [i32; 3],
        request: ContextRequest,
        share: usize,
    ) -> Option<usize> {
        let color = match channels(format)?.len() {
            1 => ColorMode::Index,
            3 => ColorMode::Rgb,
            _ => ColorMode::Rgba,
        };
        let accum = accum > 0 && color != ColorMode::Index;
        let storage = storage_for(GL_UNSIGNED_BYTE);
        let config =
            Config { color, storage, depth: depth > 0, stencil: stencil > 0, accum, ..Config::default() };
        let share = if share == 0 { None } else { Some(CONTEXTS.get(share)?) };
        let component_type =
            if format == OSMESA_RGB_565 { GL_UNSIGNED_SHORT_5_6_5 } else { GL_UNSIGNED_BYTE };
        let buffer =
            UserBuffer { format, component_type, address: 0, size: [0; 2], row_length: 0, y_up: true };
        let layout = if depth <= 16 && stencil <= 0 { DepthLayout::Short } else { DepthLayout::Word };
        let context = Self {
            gl: ContextHandle::new(share.as_ref().map(|share| &*share.gl), request, config.is_color_index()),
            surface: Mutex::new(new_surface(config, buffer, layout)),
        };
        let handle = new_handle();
        CONTEXTS.insert(handle, Arc::new(context));
        Some(handle)
    }

    pub fn current() -> Option<Arc<Self>> {
        CONTEXTS.get(current::names(Api::OsMesa).context)
    }

    pub fn surface(&self) -> Arc<Surface> {
        self.surface.lock().clone()
    }

    /// Gives the current context a surface with the precision of `component_type`, if it lacks one.
    fn match_precision(&self, component_type: u32) -> Option<()> {
        let old = self.surface().config();
        let config = Config { storage: storage_for(component_type), ..old };
        if config == old {
            return Some(());
        }
        self.flush_privately();
        let (buffer, depth_layout) =
            self.with_drawable(|drawable| (drawable.buffer, drawable.depth.layout))?;
        let surface = new_surface(config, UserBuffer { address: 0, size: [0; 2], ..buffer }, depth_layout);
        *self.surface.lock() = surface.clone();
        current::with_context(|gl| gl.bind_surfaces(Some(surface.clone()), Some(surface)))?.ok()
    }

    pub fn with_drawable<T>(&self, action: impl FnOnce(&mut OsMesaDrawable) -> T) -> Option<T> {
        self.surface().lock().drawable().map(action)
    }

    pub fn buffer(&self) -> Option<UserBuffer> {
        self.with_drawable(|drawable| drawable.buffer)
    }

    /// Draws what the current context has queued, and writes nothing to this context's memory.
    fn flush_privately(&self) {
        self.with_drawable(|drawable| drawable.holds_back = true);
        current::flush();
        self.with_drawable(|drawable| drawable.holds_back = false);
    }

    /// Gives the current context other memory. Drawing that the old memory never got goes to the new, if that has
    /// the same size. Otherwise drawing starts from what the new memory holds.
    pub fn bind(&self, new: UserBuffer) -> Option<()> {
        self.match_precision(new.component_type)?;
        let keeps_size = self.buffer()?.size == new.size;
        self.with_drawable(|drawable| {
            if keeps_size {
                drawable.buffer = new;
            } else {
                drawable.buffer.address = 0;
            }
        });
        self.flush_privately();

        let surface = self.surface();
        let mut buffers = surface.lock();
        let drawable = buffers.drawable::<OsMesaDrawable>()?;
        drawable.buffer = new;
        drawable.is_ahead &= keeps_size;
        if !drawable.is_ahead {
            buffers.forget_front();
        }
        buffers.follow_drawable();
        Some(())
    }

    /// The address of the depth values, and the bytes in each.
    pub fn depth_buffer(&self) -> Option<(usize, usize)> {
        if !self.surface().config().depth || self.buffer()?.address == 0 {
            return None;
        }
        self.flush_privately();
        let surface = self.surface();
        let mut buffers = surface.lock();
        let (image, drawable) = buffers.depth_stencil_and_drawable::<OsMesaDrawable>()?;
        Some((drawable.depth.hand_out(image)?, drawable.depth.layout.bytes()))
    }
}
