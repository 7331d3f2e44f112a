//! Attaches images to framebuffer objects.

use super::object::{Attached, DEPTH, FramebufferTarget, STENCIL};
use super::renderbuffer::RenderbufferTarget;
use crate::base::require;
use crate::consts::*;
use crate::texture::{ARRAY_LAYERS, ImageTarget, Place, Target};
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
            is_layered: false,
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
        let target = match image_target {
            Some(named) => ImageTarget::find_any(self.features, named)?,
            None => ImageTarget { target: object.target, face: 0, is_proxy: false },
        };
        require(
            !target.is_proxy,
            GlError::invalid_enum("textarget", target.target.to_gl(), "must not be a proxy"),
        )?;
        let suits_command = match image_target {
            Some(_) => {
                target.with_dimensions(dimensions).is_ok()
                    && !object.target.is_array()
                    && object.target != Target::Buffer
            }
            None => {
                object.target.is_layered()
                    && (object.target != Target::Cube
                        || self.features.has(crate::api::Feature::ARB_direct_state_access))
            }
        };
        require(
            target.target == object.target && suits_command,
            refused("its target does not match textarget and the command"),
        )?;
        let layers = if object.target.is_array() { ARRAY_LAYERS } else { Target::D3.facts().max_size };
        let is_face = image_target.is_none() && object.target == Target::Cube;
        let layers = if is_face { object.target.faces() } else { layers };
        let outside =
            GlError::invalid_value("layer", layer, "must be below the most that the target can have");
        let layer = usize::try_from(layer).ok().filter(|&layer| layer < layers).ok_or(outside)?;
        let (target, layer) =
            if is_face { (ImageTarget { face: layer, ..target }, 0) } else { (target, layer) };
        Ok(Some(Attached {
            object,
            is_renderbuffer: false,
            place: target.place(level)?,
            layer,
            is_layered: false,
        }))
    }

    /// `glFramebufferTexture`, which attaches every layer.
    pub fn framebuffer_whole_texture(
        &mut self,
        target: FramebufferTarget,
        point: AttachmentPoint,
        name: u32,
        level: i32,
    ) -> GlResult {
        if name == 0 {
            return self.attach(target, point, None);
        }
        let object = self.shared.textures.get(name).ok_or(GlError::invalid_value(
            "texture",
            name,
            "is not the name of a texture",
        ))?;
        let is_attachable = !matches!(object.target, Target::Buffer | Target::D4);
        require(
            is_attachable,
            GlError::invalid_operation("a texture of this target cannot be attached").of("texture", name),
        )?;
        let place = ImageTarget { target: object.target, face: 0, is_proxy: false }.place(level)?;
        let is_layered = object.target.is_layered();
        self.attach(
            target,
            point,
            Some(Attached { object, is_renderbuffer: false, place, layer: 0, is_layered }),
        )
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
