//! Attaches images to framebuffer objects.

use super::object::{Attached, DEPTH, FramebufferTarget, STENCIL};
use super::renderbuffer::RenderbufferTarget;
use crate::base::require;
use crate::consts::*;
use crate::texture::{ImageTarget, Place, Target};
use crate::{Context, FromGl, GlError, GlResult};
use gl_raster::limits::DRAW_BUFFERS;

/// An `attachment` argument: the first and the last of the attachments that it names.
#[derive(Clone, Copy, Debug)]
pub struct AttachmentPoint(pub(super) [usize; 2]);

impl FromGl<u32> for AttachmentPoint {
    fn from_gl(raw: u32, argument: &'static str) -> GlResult<Self> {
        Ok(Self(match raw {
            GL_DEPTH_ATTACHMENT => [DEPTH; 2],
            GL_STENCIL_ATTACHMENT => [STENCIL; 2],
            GL_DEPTH_STENCIL_ATTACHMENT => [DEPTH, STENCIL],
            _ => [color_attachment_index(raw, argument)?; 2],
        }))
    }
}

pub(super) fn color_attachment_index(raw: u32, argument: &'static str) -> GlResult<usize> {
    match raw.wrapping_sub(GL_COLOR_ATTACHMENT0) as usize {
        index @ 0..DRAW_BUFFERS => Ok(index),
        DRAW_BUFFERS..32 => {
            Err(GlError::invalid_operation("is not below GL_MAX_COLOR_ATTACHMENTS").of(argument, raw))
        }
        _ => Err(GlError::invalid_enum(argument, raw, "must name an attachment point")),
    }
}

impl Context {
    fn attach(
        &mut self,
        target: FramebufferTarget,
        point: AttachmentPoint,
        image: Option<Attached>,
    ) -> GlResult {
        let object = self.framebuffers.binding(target).object.clone();
        let object = object.ok_or(GlError::invalid_operation("no framebuffer object is bound"))?;
        self.change_framebuffer(&object, |state| state.attachments[point.0[0]..=point.0[1]].fill(image))
    }

    pub fn framebuffer_renderbuffer(
        &mut self,
        target: FramebufferTarget,
        point: AttachmentPoint,
        _: RenderbufferTarget,
        name: u32,
    ) -> GlResult {
        let object = self.shared.framebuffers.renderbuffers.lock().get(name).cloned();
        let unknown =
            GlError::invalid_operation("is not the name of a renderbuffer").of("renderbuffer", name);
        require(name == 0 || object.is_some(), unknown)?;
        let image = object.map(|object| Attached {
            object,
            is_renderbuffer: true,
            place: Place::default(),
            layer: 0,
        });
        self.attach(target, point, image)
    }

    /// Without an `image_target`, the texture's own is meant.
    fn texture_image(
        &self,
        name: u32,
        dimensions: usize,
        image_target: Option<u32>,
        level: i32,
        layer: i32,
    ) -> GlResult<Option<Attached>> {
        if name == 0 {
            return Ok(None);
        }
        let refused = |rule| GlError::invalid_operation(rule).of("texture", name);
        let object = self.shared.textures.get(name).ok_or(refused("is not the name of a texture"))?;
        let target = ImageTarget::find_real(image_target.unwrap_or(GL_TEXTURE_3D))?;
        let matches = target.target == object.target && target.with_dimensions(dimensions).is_ok();
        require(matches, refused("its target does not match textarget and the command"))?;
        let outside = GlError::invalid_value("layer", layer, "must be below GL_MAX_3D_TEXTURE_SIZE");
        let layer = usize::try_from(layer)
            .ok()
            .filter(|&layer| layer < Target::D3.facts().max_size)
            .ok_or(outside)?;
        Ok(Some(Attached { object, is_renderbuffer: false, place: target.place(level)?, layer }))
    }

    /// `glFramebufferTexture1D` and `glFramebufferTexture2D`.
    pub fn framebuffer_texture<const DIMENSIONS: usize>(
        &mut self,
        target: FramebufferTarget,
        point: AttachmentPoint,
        image_target: u32,
        name: u32,
        level: i32,
    ) -> GlResult {
        self.attach(target, point, self.texture_image(name, DIMENSIONS, Some(image_target), level, 0)?)
    }

    pub fn framebuffer_texture_3d(
        &mut self,
        target: FramebufferTarget,
        point: AttachmentPoint,
        image_target: u32,
        name: u32,
        level: i32,
        layer: i32,
    ) -> GlResult {
        self.attach(target, point, self.texture_image(name, 3, Some(image_target), level, layer)?)
    }

    pub fn framebuffer_texture_layer(
        &mut self,
        target: FramebufferTarget,
        point: AttachmentPoint,
        name: u32,
        level: i32,
        layer: i32,
    ) -> GlResult {
        self.attach(target, point, self.texture_image(name, 3, None, level, layer)?)
    }
}
