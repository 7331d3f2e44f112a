//! Framebuffers: the window system's, and framebuffer objects.
//!
//! The renderer's queue always belongs to the draw framebuffer as it is now. So it is flushed before that
//! framebuffer, its attachments or its draw buffers change, and before anything else reads or writes its images.

mod accumulation;
mod attach;
mod blit;
mod completeness;
mod direct;
mod es;
mod invalidate;
mod object;
mod parameters;
mod query;
mod read;
mod renderbuffer;
mod selection;
mod target;

pub use renderbuffer::RenderbufferTarget;
pub use selection::{SavedDrawBuffers, SavedReadBuffer};
pub use target::TargetInfo;
pub(crate) use target::for_each_sample;

use crate::api::{Feature, Features};
use crate::base::Names;
use crate::surface::Surface;
use crate::{Context, GlResult};
use gl_raster::system::Mutex;
use object::Framebuffer;
use renderbuffer::Renderbuffer;
use std::sync::Arc;

type FramebufferNames = Arc<Mutex<Names<Arc<Framebuffer>>>>;

#[derive(Default)]
pub struct SharedFramebuffers {
    framebuffers: FramebufferNames,
    pub(crate) renderbuffers: Mutex<Names<Arc<Renderbuffer>>>,
}

/// The framebuffer for drawing, or the one for reading.
#[derive(Default)]
struct Binding {
    /// Takes the place of `surface` while it is bound.
    object: Option<Arc<Framebuffer>>,
    surface: Option<Arc<Surface>>,
}

#[derive(Default)]
pub struct Framebuffers {
    pub(crate) names: FramebufferNames,
    draw: Binding,
    read: Binding,
    /// The choices for surfaces. Until one is made, it is the back buffer if there is one, else the front.
    window_draw_buffers: Option<selection::DrawBuffers>,
    window_read_buffer: Option<u32>,
    renderbuffer: Option<Arc<Renderbuffer>>,
    /// What the draw framebuffer object was found to be, and at which epoch.
    checked: Option<(u64, GlResult<TargetInfo>)>,
    /// Surfaces are never encoded as sRGB. All of GLX's can be, and OpenGL ES has no switch to say that they should not.
    pub has_linear_surfaces: bool,
}

impl Framebuffers {
    /// Framebuffer objects belong to their context, but `EXT_framebuffer_object` shares them.
    pub fn new(shared: &SharedFramebuffers, features: Features) -> Self {
        let is_shared = features.has(Feature::EXT_framebuffer_object);
        Self {
            names: if is_shared { shared.framebuffers.clone() } else { Arc::default() },
            ..Self::default()
        }
    }
}

impl Context {
    /// Draws what is queued into the old surface first. With no surface, only framebuffer objects can be used.
    pub fn bind_surfaces(&mut self, draw: Option<Arc<Surface>>, read: Option<Arc<Surface>>) -> GlResult {
        let flushed = self.flush_rendering();
        (self.framebuffers.draw.surface, self.framebuffers.read.surface) = (draw, read);
        flushed
    }

    /// Whether colours are encoded on their way into an sRGB buffer of `binding`, and decoded on their way out.
    #[inline]
    fn converts_srgb(&self, binding: &Binding) -> bool {
        self.state.color.encodes_srgb && (binding.object.is_some() || !self.framebuffers.has_linear_surfaces)
    }

    #[inline]
    pub(crate) fn encodes_srgb(&self) -> bool {
        self.converts_srgb(&self.framebuffers.draw)
    }

    pub fn draw_surface(&self) -> Option<&Arc<Surface>> {
        self.framebuffers.draw.surface.as_ref()
    }

    /// The draw surface, unless a framebuffer object has taken its place.
    pub fn drawn_surface(&self) -> Option<&Arc<Surface>> {
        self.draw_surface().filter(|_| self.framebuffers.draw.object.is_none())
    }

    /// Draws the queue, and shows the front buffer if it was drawn to.
    pub fn present_front(&mut self) -> GlResult {
        self.flush_rendering()?;
        if let Some(surface) = self.draw_surface() {
            surface.lock().flush_front()?;
        }
        Ok(())
    }
}
