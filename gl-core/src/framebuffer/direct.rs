//! Lets the commands of direct state access find a framebuffer or a renderbuffer where the others find the bound one.

use super::object::{Framebuffer, FramebufferTarget};
use super::renderbuffer::Renderbuffer;
use crate::base::require;
use crate::consts::*;
use crate::texture::Target;
use crate::{Context, GlError, GlResult};
use std::sync::Arc;

impl Context {
    pub fn create_framebuffers(&mut self, names: &mut [u32]) -> GlResult {
        self.framebuffers.names.lock().create(names, |name| Framebuffer::new(name, self.features))
    }

    pub fn create_renderbuffers(&mut self, names: &mut [u32]) -> GlResult {
        self.shared
            .framebuffers
            .renderbuffers
            .lock()
            .create(names, |name| Arc::new(Renderbuffer::new(name, Target::D2)))
    }

    fn with_bound_at<T>(
        &mut self,
        target: FramebufferTarget,
        name: u32,
        command: impl FnOnce(&mut Self) -> GlResult<T>,
    ) -> GlResult<T> {
        let object = self.framebuffers.names.lock().get(name).cloned();
        require(
            name == 0 || object.is_some(),
            GlError::invalid_operation("must name a framebuffer").of("framebuffer", name),
        )?;
        let bound = self.framebuffers.binding(target).object.clone();
        self.bind_framebuffer_object(target, object)?;
        let result = command(self);
        self.bind_framebuffer_object(target, bound).and(result)
    }

    /// For the commands that take a target. That for reading can change with no flush.
    pub fn with_framebuffer<T>(
        &mut self,
        name: u32,
        command: impl FnOnce(&mut Self, u32) -> GlResult<T>,
    ) -> GlResult<T> {
        self.with_read_framebuffer(name, |gl| command(gl, GL_READ_FRAMEBUFFER))
    }

    pub fn with_read_framebuffer<T>(
        &mut self,
        name: u32,
        command: impl FnOnce(&mut Self) -> GlResult<T>,
    ) -> GlResult<T> {
        self.with_bound_at(FramebufferTarget::Read, name, command)
    }

    pub fn with_draw_framebuffer<T>(
        &mut self,
        name: u32,
        command: impl FnOnce(&mut Self) -> GlResult<T>,
    ) -> GlResult<T> {
        self.with_bound_at(FramebufferTarget::Draw, name, command)
    }

    pub fn check_named_framebuffer_status(&mut self, name: u32, target: FramebufferTarget) -> GlResult<u32> {
        let target = if name == 0 { target } else { FramebufferTarget::Read };
        self.with_bound_at(target, name, |gl| gl.check_framebuffer_status(target))
    }

    pub fn with_renderbuffer<T>(
        &mut self,
        name: u32,
        command: impl FnOnce(&mut Self, u32) -> GlResult<T>,
    ) -> GlResult<T> {
        let object = self.shared.framebuffers.renderbuffers.lock().get(name).cloned();
        let object =
            object.ok_or(GlError::invalid_operation("must name a renderbuffer").of("renderbuffer", name))?;
        let bound = self.framebuffers.renderbuffer.replace(object);
        let result = command(self, GL_RENDERBUFFER);
        self.framebuffers.renderbuffer = bound;
        result
    }
}
