//! Selects the buffers to draw to and to read from (sections 4.2.1 and 4.3.2).

use super::Binding;
use super::attach::color_attachment_index;
use crate::base::require;
use crate::consts::*;
use crate::surface::{ColorBuffer, Config};
use crate::{Context, GlError, GlResult};
use gl_raster::limits::DRAW_BUFFERS;

/// The name of the buffer for each output of a fragment.
pub type DrawBuffers = [u32; DRAW_BUFFERS];

pub fn only(buffer: u32) -> DrawBuffers {
    padded(&[buffer])
}

fn padded(names: &[u32]) -> DrawBuffers {
    std::array::from_fn(|index| names.get(index).copied().unwrap_or(GL_NONE))
}

/// The buffers that `name` covers (table 4.4) and a surface has. No surface has right buffers.
pub fn window_buffers(name: u32, config: Config) -> impl Iterator<Item = ColorBuffer> {
    let covers = |own: [u32; 2]| own.contains(&name) || name == GL_LEFT || name == GL_FRONT_AND_BACK;
    let aux = name.checked_sub(GL_AUX0).filter(|&number| number < config.aux_buffers.into());
    let covers_back = covers([GL_BACK, GL_BACK_LEFT]);
    let covers_front = covers([GL_FRONT, GL_FRONT_LEFT]) || (covers_back && config.front_is_back);
    let front = covers_front.then_some(ColorBuffer::Front);
    let back = (covers_back && config.double_buffered).then_some(ColorBuffer::Back);
    [front, back, aux.map(|number| ColorBuffer::Aux(number as u8))].into_iter().flatten()
}

/// With the name of the framebuffer that it was chosen for.
pub struct SavedDrawBuffers(u32, DrawBuffers);
pub struct SavedReadBuffer(u32, u32);

impl Binding {
    pub(super) fn initial_buffer(&self) -> u32 {
        self.surface
            .as_ref()
            .map_or(GL_NONE, |surface| if surface.config().double_buffered { GL_BACK } else { GL_FRONT })
    }

    fn check_buffer(&self, name: u32) -> GlResult {
        let exists = match name {
            GL_NONE => true,
            GL_FRONT_LEFT..=GL_AUX3 => self.surface.as_ref().is_some_and(|surface| {
                self.object.is_none() && window_buffers(name, surface.config()).next().is_some()
            }),
            _ => color_attachment_index(name, "buf").map(|_| self.object.is_some())?,
        };
        require(exists, GlError::invalid_operation("the framebuffer has no such buffer").of("buf", name))
    }
}

impl Context {
    pub(crate) fn draw_buffers(&self) -> DrawBuffers {
        let draw = &self.framebuffers.draw;
        match &draw.object {
            Some(object) => object.state.lock().draw_buffers,
            None => self.framebuffers.window_draw_buffers.unwrap_or_else(|| only(draw.initial_buffer())),
        }
    }

    pub(super) fn read_buffer(&self) -> u32 {
        let read = &self.framebuffers.read;
        match &read.object {
            Some(object) => object.state.lock().read_buffer,
            None => self.framebuffers.window_read_buffer.unwrap_or_else(|| read.initial_buffer()),
        }
    }

    pub fn select_draw_buffer(&mut self, name: u32) -> GlResult {
        self.framebuffers.draw.check_buffer(name)?;
        self.set_draw_buffers(only(name))
    }

    pub fn select_draw_buffers(&mut self, names: &[u32]) -> GlResult {
        let too_many = GlError::invalid_value("n", names.len() as f64, "is over GL_MAX_DRAW_BUFFERS");
        require(names.len() <= DRAW_BUFFERS, too_many)?;
        if self.features.is_es() {
            let buffers = self.framebuffers.draw.draw_buffers_from_es(names)?;
            buffers.iter().try_for_each(|name| self.framebuffers.draw.check_buffer(*name))?;
            return self.set_draw_buffers(padded(&buffers));
        }
        for (index, &name) in names.iter().enumerate() {
            let several = GlError::invalid_enum("bufs", name, "can name more than one buffer");
            let may_be_back =
                name == GL_BACK && self.features.has(crate::api::Feature::ARB_ES3_1_compatibility);
            require(may_be_back || !(GL_FRONT..=GL_FRONT_AND_BACK).contains(&name), several)?;
            require(
                name != GL_BACK || names.len() == 1,
                GlError::invalid_operation("GL_BACK must be the only buffer"),
            )?;
            self.framebuffers.draw.check_buffer(name)?;
            let repeated = GlError::invalid_operation("names a buffer twice").of("bufs", name);
            require(name == GL_NONE || !names[..index].contains(&name), repeated)?;
        }
        self.set_draw_buffers(padded(names))
    }

    fn set_draw_buffers(&mut self, buffers: DrawBuffers) -> GlResult {
        if let Some(object) = self.framebuffers.draw.object.clone() {
            return self.change_framebuffer(&object, |state| state.draw_buffers = buffers);
        }
        if buffers != self.draw_buffers() {
            self.flush_rendering()?;
            self.framebuffers.window_draw_buffers = Some(buffers);
        }
        Ok(())
    }

    pub fn select_read_buffer(&mut self, mut name: u32) -> GlResult {
        if self.features.is_es() {
            name = self.framebuffers.read.buffer_from_es(name)?;
        }
        self.framebuffers.read.check_buffer(name)?;
        if let Some(object) = self.framebuffers.read.object.clone() {
            return self.change_framebuffer(&object, |state| state.read_buffer = name);
        }
        if name != self.read_buffer() {
            self.framebuffers.window_read_buffer = Some(name);
        }
        Ok(())
    }

    pub fn save_draw_buffers(&self) -> SavedDrawBuffers {
        SavedDrawBuffers(self.framebuffers.draw.name(), self.draw_buffers())
    }

    /// A choice made for one framebuffer is not forced on another.
    pub fn restore_draw_buffers(&mut self, &SavedDrawBuffers(name, buffers): &SavedDrawBuffers) -> GlResult {
        if name == self.framebuffers.draw.name() { self.set_draw_buffers(buffers) } else { Ok(()) }
    }

    pub fn save_read_buffer(&self) -> SavedReadBuffer {
        SavedReadBuffer(self.framebuffers.read.name(), self.read_buffer())
    }

    pub fn restore_read_buffer(&mut self, &SavedReadBuffer(name, buffer): &SavedReadBuffer) {
        if name == self.framebuffers.read.name() {
            // The surface may have been exchanged for one without that buffer, and then the choice stays.
            let _ = self.select_read_buffer(buffer);
        }
    }
}
