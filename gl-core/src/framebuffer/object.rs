//! Framebuffer objects: their state, names and bindings (`ARB_framebuffer_object`).

use super::selection::{DrawBuffers, only, window_buffers};
use super::{Binding, Framebuffers};
use crate::api::Features;
use crate::consts::*;
use crate::surface::ColorMode;
use crate::texture::{InternalFormat, LevelInfo, Place, TextureObject};
use crate::{Context, GlResult};
use gl_raster::limits::DRAW_BUFFERS;
use gl_raster::system::Mutex;
use std::sync::Arc;

/// Indices into [`FramebufferState::attachments`], after those of the colour attachments.
pub const DEPTH: usize = DRAW_BUFFERS;
pub const STENCIL: usize = DRAW_BUFFERS + 1;

gl_enum! {
    pub enum FramebufferTarget {
        Both = GL_FRAMEBUFFER,
        Draw = GL_DRAW_FRAMEBUFFER,
        Read = GL_READ_FRAMEBUFFER,
    }
}

/// One layer of a texture's image, or a renderbuffer's image.
#[derive(Clone)]
pub struct Attached {
    pub object: Arc<TextureObject>,
    pub is_renderbuffer: bool,
    pub place: Place,
    pub layer: usize,
    /// Every layer or face is attached. All but drawing takes the first.
    pub is_layered: bool,
}

impl PartialEq for Attached {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.object, &other.object)
            && (self.place, self.layer, self.is_layered) == (other.place, other.layer, other.is_layered)
    }
}

impl Attached {
    pub fn info(&self) -> Option<LevelInfo> {
        self.object.info(self.place)
    }

    /// Counted from the border's layer, as the image stores it.
    pub fn stored_layer(&self, info: &LevelInfo) -> usize {
        if info.is_multisample {
            self.layer * gl_raster::limits::SAMPLES
        } else {
            self.layer + info.borders()[2]
        }
    }

    /// One layer of a layered attachment, if it has so many.
    pub fn at_layer(&self, layer: usize) -> Option<Self> {
        let mut attached = Self { is_layered: false, ..self.clone() };
        if self.object.target == crate::texture::Target::Cube {
            attached.place.face = layer;
        } else {
            attached.layer = layer;
        }
        (attached.layer < attached.info()?.layers()).then_some(attached)
    }
}

#[derive(Clone, PartialEq)]
pub struct FramebufferState {
    pub attachments: [Option<Attached>; STENCIL + 1],
    pub draw_buffers: DrawBuffers,
    pub read_buffer: u32,
    /// What it has with no attachment, from `GL_FRAMEBUFFER_DEFAULT_WIDTH` on: a width, a height, layers, samples, and
    /// whether those are fixed.
    pub defaults: [u32; 5],
    /// Those of its context, which decide what is complete.
    pub features: Features,
}

impl FramebufferState {
    /// The attachment that a draw or read buffer names.
    pub fn color(&self, buffer: u32) -> Option<&Attached> {
        self.attachments[..DRAW_BUFFERS].get(buffer.wrapping_sub(GL_COLOR_ATTACHMENT0) as usize)?.as_ref()
    }
}

pub struct Framebuffer {
    pub name: u32,
    pub state: Mutex<FramebufferState>,
}

impl Framebuffer {
    pub(super) fn new(name: u32, features: Features) -> Arc<Self> {
        let (draw_buffers, read_buffer) = (only(GL_COLOR_ATTACHMENT0), GL_COLOR_ATTACHMENT0);
        let state = FramebufferState {
            attachments: Default::default(),
            draw_buffers,
            read_buffer,
            defaults: [0; 5],
            features,
        };
        Arc::new(Self { name, state: Mutex::new(state) })
    }
}

impl Binding {
    pub fn name(&self) -> u32 {
        self.object.as_ref().map_or(0, |object| object.name)
    }

    /// What a draw or read buffer names in a framebuffer object.
    pub(super) fn color(&self, buffer: u32) -> Option<Attached> {
        self.object.as_ref()?.state.lock().color(buffer).cloned()
    }

    /// That of the image which a draw or read buffer names, if there is one.
    pub(super) fn color_format(&self, buffer: u32) -> Option<InternalFormat> {
        if self.object.is_some() {
            return Some(self.color(buffer)?.info()?.format);
        }
        let config = self.surface.as_ref()?.config();
        window_buffers(buffer, config).next()?;
        let base = InternalFormat::find(if config.color == ColorMode::Rgba { GL_RGBA } else { GL_RGB })?;
        Some(base.stored_as(config.color_format()))
    }

    fn holds(&self, object: Option<&Arc<Framebuffer>>) -> bool {
        self.object.as_ref().map(Arc::as_ptr) == object.map(Arc::as_ptr)
    }
}

impl Framebuffers {
    pub(super) fn binding(&self, target: FramebufferTarget) -> &Binding {
        if target == FramebufferTarget::Read { &self.read } else { &self.draw }
    }
}

impl Context {
    pub fn gen_framebuffers(&mut self, names: &mut [u32]) -> GlResult {
        self.framebuffers.names.lock().generate(names)
    }

    pub fn is_framebuffer(&mut self, name: u32) -> GlResult<u8> {
        Ok(self.framebuffers.names.lock().get(name).is_some().into())
    }

    pub fn bind_framebuffer(&mut self, target: FramebufferTarget, name: u32) -> GlResult {
        let objects = &self.framebuffers.names;
        self.require_generated(|| objects.lock().is_reserved(name), "framebuffer", name)?;
        let object = (name != 0)
            .then(|| objects.lock().share(name, || Framebuffer::new(name, self.features)))
            .transpose()?;
        self.bind_framebuffer_object(target, object)
    }

    pub(super) fn bind_framebuffer_object(
        &mut self,
        target: FramebufferTarget,
        object: Option<Arc<Framebuffer>>,
    ) -> GlResult {
        if target != FramebufferTarget::Read && !self.framebuffers.draw.holds(object.as_ref()) {
            self.flush_rendering()?;
            (self.framebuffers.draw.object, self.framebuffers.checked) = (object.clone(), None);
        }
        if target != FramebufferTarget::Draw {
            self.framebuffers.read.object = object;
        }
        Ok(())
    }

    pub fn delete_framebuffers(&mut self, names: &[u32]) -> GlResult {
        for &name in names {
            let Some(object) = self.framebuffers.names.lock().remove(name) else { continue };
            for target in [FramebufferTarget::Draw, FramebufferTarget::Read] {
                if self.framebuffers.binding(target).holds(Some(&object)) {
                    self.bind_framebuffer(target, 0)?;
                }
            }
        }
        Ok(())
    }

    /// Draws what is queued for `object` first, unless `change` changes nothing.
    pub(super) fn change_framebuffer(
        &mut self,
        object: &Arc<Framebuffer>,
        change: impl FnOnce(&mut FramebufferState),
    ) -> GlResult {
        let mut state = object.state.lock().clone();
        change(&mut state);
        if state != *object.state.lock() {
            if self.framebuffers.draw.holds(Some(object)) {
                self.flush_rendering()?;
            }
            *object.state.lock() = state;
            self.shared.textures.advance_epoch();
        }
        Ok(())
    }

    /// Whether a draw now writes to one of these `levels` of `texture`.
    pub(crate) fn writes_to_levels(
        &self,
        texture: &Arc<TextureObject>,
        levels: std::ops::Range<usize>,
    ) -> bool {
        let Some(object) = &self.framebuffers.draw.object else { return false };
        let state = object.state.lock();
        let buffers = state
            .draw_buffers
            .iter()
            .enumerate()
            .filter(|(number, _)| !self.color_write_mask(*number).is_empty());
        let colors = buffers.filter_map(|(_, buffer)| state.color(*buffer));
        let writes_depth = self.state.depth.test().is_some_and(|test| test.write);
        let depth = if writes_depth { state.attachments[DEPTH].as_ref() } else { None };
        colors
            .chain(depth)
            .any(|attached| Arc::ptr_eq(&attached.object, texture) && levels.contains(&attached.place.level))
    }

    /// Whether the first draw buffer names an image.
    pub(crate) fn draws_colors(&self) -> bool {
        self.framebuffers.draw.color_format(self.draw_buffers()[0]).is_some()
    }

    pub(crate) fn reads_from_object(&self) -> bool {
        self.framebuffers.read.object.is_some()
    }

    /// Whether queued work may write to one of the images of `texture`.
    pub(crate) fn is_drawn_to(&self, texture: &Arc<TextureObject>) -> bool {
        if self.framebuffers.draw.object.is_some() && texture.has_views() {
            return true;
        }
        self.framebuffers.draw.object.as_ref().is_some_and(|object| {
            object
                .state
                .lock()
                .attachments
                .iter()
                .flatten()
                .any(|attached| Arc::ptr_eq(&attached.object, texture))
        })
    }

    /// A framebuffer that is not bound keeps a deleted image.
    pub(crate) fn detach_from_bound_framebuffers(&mut self, deleted: &Arc<TextureObject>) -> GlResult {
        let bound = [self.framebuffers.draw.object.clone(), self.framebuffers.read.object.clone()];
        bound.iter().flatten().try_for_each(|object| {
            self.change_framebuffer(object, |state| {
                for attachment in &mut state.attachments {
                    attachment.take_if(|attached| Arc::ptr_eq(&attached.object, deleted));
                }
            })
        })
    }
}
