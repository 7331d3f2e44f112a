//! A context, and the gates through which every command passes.

use crate::api::{Api, Features};
use crate::{ErrorCode, GlError, GlResult};
use crate::{
    arrays, debug, draw, evaluator, framebuffer, lists, pixels, program, state, texture, transform, vertex,
};
use gl_raster::Renderer;
use gl_raster::system::Mutex;
use gl_raster::system::Settings;
use std::sync::Arc;

/// The objects that the contexts of a share group have in common.
#[derive(Default)]
pub struct Shared {
    pub textures: texture::SharedTextures,
    pub framebuffers: framebuffer::SharedFramebuffers,
    pub programs: program::SharedPrograms,
    pub(crate) buffers: arrays::SharedBuffers,
    pub(crate) lists: Mutex<lists::ListTable>,
    pub(crate) fences: Mutex<crate::fences::Fences>,
}

pub struct Context {
    pub api: Api,
    pub features: Features,
    pub shared: Arc<Shared>,
    pub renderer: Renderer,
    pub state: state::State,
    pub texturing: texture::Texturing,
    pub pixels: pixels::Pixels,
    pub framebuffers: framebuffer::Framebuffers,
    pub programs: program::Programs,
    pub debug: debug::DebugOutput,
    /// Colours are indices, not RGBA.
    pub color_index: bool,
    pub(crate) vertices: vertex::Assembler,
    pub(crate) matrices: transform::Matrices,
    pub(crate) arrays: arrays::ClientArrays,
    pub(crate) array_objects: arrays::ArrayObjects,
    /// Scratch space for draws with scattered indices.
    pub(crate) picked_elements: Vec<u8>,
    pub(crate) buffers: arrays::BufferBindings,
    pub(crate) lists: lists::Lists,
    pub(crate) maps: evaluator::Maps,
    pub(crate) queries: crate::queries::Queries,
    pub(crate) transform_feedback: draw::TransformFeedback,
    /// It was asked for without what OpenGL 3.0 deprecates.
    pub is_forward_compatible: bool,
    pub robustness: state::Robustness,
    pub(crate) render_mode: draw::RenderMode,
    pub(crate) synced: draw::Synced,
    pub(crate) attribute_stack: Vec<state::SavedAttributes>,
    pub(crate) client_attribute_stack: Vec<state::SavedClientAttributes>,
    pub(crate) has_been_bound: bool,
    error: Option<ErrorCode>,
}

impl Context {
    pub fn new(shared: Arc<Shared>, api: Api, color_index: bool) -> Self {
        let features = api.features();
        let framebuffers = framebuffer::Framebuffers::new(&shared.framebuffers, features);
        Self {
            api,
            features,
            shared,
            renderer: Renderer::new(Settings::of_process()),
            state: state::State::new(features),
            texturing: texture::Texturing::new(api.profile),
            pixels: Default::default(),
            framebuffers,
            programs: Default::default(),
            debug: debug::DebugOutput::new(),
            color_index,
            vertices: vertex::Assembler::new(color_index),
            matrices: Default::default(),
            arrays: Default::default(),
            array_objects: Default::default(),
            picked_elements: Vec::new(),
            buffers: Default::default(),
            lists: Default::default(),
            maps: Default::default(),
            queries: Default::default(),
            transform_feedback: Default::default(),
            is_forward_compatible: false,
            robustness: Default::default(),
            render_mode: Default::default(),
            synced: Default::default(),
            attribute_stack: Vec::new(),
            client_attribute_stack: Vec::new(),
            has_been_bound: false,
            error: None,
        }
    }

    /// Runs a command that display lists do not hold. Gathered vertices are queued first.
    #[inline]
    pub fn direct<T>(&mut self, command: impl FnOnce(&mut Self) -> GlResult<T>) -> GlResult<T> {
        self.require_outside_begin_end()?;
        self.draw_gathered();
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
        if self.is_compiling() { self.compile(Box::new(command)) } else { command(self) }
    }

    /// A core profile binds only the names that it has generated.
    pub(crate) fn require_generated(
        &self,
        is_generated: impl FnOnce() -> bool,
        argument: &'static str,
        name: u32,
    ) -> GlResult {
        let is_allowed = name == 0 || self.api.profile != crate::api::Profile::Core || is_generated();
        crate::base::require(
            is_allowed,
            GlError::invalid_operation("must be a name that was generated").of(argument, name),
        )
    }

    #[cold]
    pub fn record_error(&mut self, call: &'static str, error: GlError) {
        self.error.get_or_insert(error.code);
        let detail = self.debug.error_detail.take();
        if self.debug.is_listening() {
            self.debug.report(error.message(call, detail));
        }
    }

    /// Leaves gathered vertices waiting, because some programs ask after every primitive.
    pub fn take_error(&mut self) -> GlResult<u32> {
        self.require_outside_begin_end()?;
        Ok(self.error.take().map_or(0, ErrorCode::to_gl))
    }
}
