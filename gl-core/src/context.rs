//! A context, and the gates through which every command passes.

use crate::base::require;
use crate::{ErrorCode, GlError, GlResult, framebuffer, pixels, program, texture};
use gl_raster::Renderer;
use gl_raster::system::Settings;
use std::sync::Arc;

/// The objects that the contexts of a share group have in common.
#[derive(Default)]
pub struct Shared {
    pub textures: texture::SharedTextures,
    pub framebuffers: framebuffer::SharedFramebuffers,
    pub programs: program::SharedPrograms,
}

pub struct Context {
    pub shared: Arc<Shared>,
    pub renderer: Renderer,
    pub state: crate::state::State,
    pub buffers: crate::arrays::BufferBindings,
    pub texturing: texture::Texturing,
    pub pixels: pixels::Pixels,
    pub framebuffers: framebuffer::Framebuffers,
    pub programs: program::Programs,
    /// Colours are indices, not RGBA.
    pub color_index: bool,
    inside_begin_end: bool,
    error: Option<ErrorCode>,
}

impl Context {
    pub fn new(shared: Arc<Shared>, color_index: bool) -> Self {
        Self {
            shared,
            renderer: Renderer::new(Settings::of_process()),
            state: Default::default(),
            buffers: Default::default(),
            texturing: Default::default(),
            pixels: Default::default(),
            framebuffers: Default::default(),
            programs: Default::default(),
            color_index,
            inside_begin_end: false,
            error: None,
        }
    }

    /// Runs a command that display lists do not hold. Gathered vertices are queued first.
    #[inline]
    pub fn direct<T>(&mut self, command: impl FnOnce(&mut Self) -> GlResult<T>) -> GlResult<T> {
        require(!self.inside_begin_end, GlError::invalid_operation("not allowed between glBegin and glEnd"))?;
        command(self)
    }

    /// Runs a command, or compiles it into the open display list, or both. It owns what it needs.
    #[inline]
    pub fn listed(&mut self, command: impl Fn(&mut Self) -> GlResult + Send + Sync + 'static) -> GlResult {
        self.inner(move |gl| gl.direct(&command))
    }

    /// Like [`Self::listed`], for a command that is allowed between `glBegin` and `glEnd`.
    #[inline]
    pub fn inner(&mut self, command: impl Fn(&mut Self) -> GlResult + Send + Sync + 'static) -> GlResult {
        command(self)
    }

    /// A display list is open, so a command must copy the client memory that it names.
    pub fn is_compiling(&self) -> bool {
        false
    }

    pub fn record_error(&mut self, _call: &'static str, error: GlError) {
        self.error.get_or_insert(error.code);
    }

    pub fn take_error(&mut self) -> GlResult<u32> {
        Ok(self.error.take().map_or(0, ErrorCode::to_gl))
    }
}
