//! The stricter rules of OpenGL ES for choosing buffers and blitting (its sections 4.2.1, 4.3.1 and 4.3.3).

use super::Binding;
use super::object::{Attached, DEPTH, STENCIL};
use crate::base::require;
use crate::consts::*;
use crate::texture::InternalFormat;
use crate::{Context, GlError, GlResult};

impl Binding {
    /// `GL_BACK` is the one colour buffer of a surface, even where that is its front.
    pub(super) fn buffer_from_es(&self, name: u32) -> GlResult<u32> {
        match name {
            GL_BACK if self.object.is_none() => Ok(self.initial_buffer()),
            GL_NONE | GL_BACK | GL_COLOR_ATTACHMENT0..=GL_COLOR_ATTACHMENT31 => Ok(name),
            _ => Err(GlError::invalid_enum("buf", name, "must be GL_NONE, GL_BACK or a colour attachment")),
        }
    }

    pub(super) fn draw_buffers_from_es(&self, names: &[u32]) -> GlResult<Vec<u32>> {
        let has_fit_count = self.object.is_some() || names.len() == 1;
        require(has_fit_count, GlError::invalid_operation("a surface takes exactly one draw buffer"))?;
        let buffers = names.iter().map(|name| self.buffer_from_es(*name)).collect::<GlResult<_>>()?;
        if self.object.is_some() {
            let are_in_order =
                (GL_COLOR_ATTACHMENT0..).zip(names).all(|(own, name)| [GL_NONE, own].contains(name));
            require(
                are_in_order,
                GlError::invalid_operation("in OpenGL ES, buffer i is GL_COLOR_ATTACHMENTi or GL_NONE"),
            )?;
        }
        Ok(buffers)
    }

    fn attachment(&self, index: usize) -> Option<Attached> {
        self.object.as_ref()?.state.lock().attachments[index].clone()
    }
}

/// What two colour buffers must have in common for one to resolve to the other.
fn layout_of(format: InternalFormat) -> impl PartialEq {
    (format.base, format.storage.descriptor().without_srgb())
}

impl Context {
    /// A draw or read buffer, as queries name it.
    pub(super) fn reported_buffer(&self, name: u32) -> u32 {
        if name == GL_FRONT && self.features.is_es() { GL_BACK } else { name }
    }

    /// `moves` says that the two rectangles differ.
    pub(super) fn check_es_blit(&mut self, mask: u32, moves: bool) -> GlResult {
        let refused = GlError::invalid_operation;
        require(!self.draw_target()?.multisample, refused("OpenGL ES cannot blit to a multisample buffer"))?;
        let resolves = self.read_target()?.multisample;
        require(!(resolves && moves), refused("a multisample buffer resolves only to the same rectangle"))?;
        let [read, draw] = [&self.framebuffers.read, &self.framebuffers.draw];
        let mut pairs = Vec::new();
        if mask & GL_COLOR_BUFFER_BIT != 0 && self.has_read_color() {
            let source_layout = layout_of(self.read_format()?);
            for name in self.draw_buffers() {
                let is_alike =
                    draw.color_format(name).is_none_or(|format| layout_of(format) == source_layout);
                require(
                    !resolves || is_alike,
                    refused("a multisample buffer resolves only to the same format"),
                )?;
                pairs.push([read.color(self.read_buffer()), draw.color(name)]);
            }
        }
        for (bit, index) in [(GL_DEPTH_BUFFER_BIT, DEPTH), (GL_STENCIL_BUFFER_BIT, STENCIL)] {
            if mask & bit != 0 {
                let pair = [read, draw].map(|binding| binding.attachment(index));
                let [from, to] =
                    pair.each_ref().map(|attached| Some(attached.as_ref()?.info()?.format.storage));
                require(
                    from.zip(to).is_none_or(|(from, to)| from == to),
                    refused("the depth and stencil formats differ"),
                )?;
                pairs.push(pair);
            }
        }
        let is_one_image = pairs.iter().any(|[from, to]| from.is_some() && from == to);
        require(!is_one_image, refused("OpenGL ES cannot blit an image to itself"))
    }
}
