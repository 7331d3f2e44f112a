//! Clearing the buffers (section 4.2.3).

use crate::api::Feature;
use crate::base::{clamp_unit, require};
use crate::consts::*;
use crate::state::DrawBufferIndex;
use crate::{Context, FromGl, GlError, GlResult};
use gl_raster::state::ColorMask;
use gl_raster::{Clear, ClearColor};

state_group! {
    pub struct AccumulationBuffer {
        clear_color: [f32; 4] = [0.0; 4] => normalized GL_ACCUM_CLEAR_VALUE,
    }
}

impl Context {
    pub fn clear_accum(&mut self, color: [f32; 4]) -> GlResult {
        let clamp = |component: f32| if component.is_nan() { 0.0 } else { component.clamp(-1.0, 1.0) };
        self.state.accumulation.clear_color = color.map(clamp);
        Ok(())
    }

    /// `EXT_texture_integer` has one clear colour, whose words are floats or integers as they were given.
    pub fn clear_color_integers<T: Into<i64>>(&mut self, color: [T; 4]) -> GlResult {
        self.state.color.clear_color = color.map(|component| f32::from_bits(component.into() as u32));
        Ok(())
    }

    pub fn clear(&mut self, mask: u32) -> GlResult {
        const BUFFERS: u32 =
            GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT | GL_ACCUM_BUFFER_BIT;
        require(
            mask & !BUFFERS == 0,
            GlError::invalid_value("mask", mask, "has a bit that names no buffer"),
        )?;
        let target = self.draw_target()?;
        if mask & GL_ACCUM_BUFFER_BIT != 0 && !self.features.has(Feature::Compatibility) {
            return Err(GlError::invalid_value(
                "mask",
                mask,
                "only the compatibility profile has an accumulation buffer",
            ));
        }
        if !self.rasterizes() {
            return Ok(());
        }
        if mask & GL_ACCUM_BUFFER_BIT != 0 {
            self.clear_accumulation(self.state.accumulation.clear_color)?;
        }
        let (color, depth, stencil) = (&self.state.color, &self.state.depth, &self.state.stencil);
        let index = [(libm::roundf(color.clear_index) as i32 & 0xff) as f32, 0.0, 0.0, 0.0];
        let value = if self.color_index { index } else { self.shown_clear_color(color.clear_color) };
        let masks = std::array::from_fn(|buffer| self.color_write_mask(buffer));
        let color = ClearColor { value, masks, encodes_srgb: self.encodes_srgb() };
        let clears_depth = mask & GL_DEPTH_BUFFER_BIT != 0 && target.has_depth && depth.write;
        let clears_stencil = mask & GL_STENCIL_BUFFER_BIT != 0 && target.has_stencil;
        self.queue_clear(Clear {
            area: self.scissor_rect(),
            color: (mask & GL_COLOR_BUFFER_BIT != 0).then_some(color),
            depth: clears_depth.then_some(depth.clear_value),
            stencil: clears_stencil.then(|| (stencil.clear_value as u8, self.stencil_write_mask())),
        })
    }

    /// `glClearBuffer` with a pointer. `takes` is the buffer other than the colour one that the call's type suits.
    pub fn clear_buffer(&mut self, buffer: u32, number: i32, words: [u32; 4], takes: u32) -> GlResult {
        let [first, ..] = words;
        match buffer {
            GL_COLOR => {
                self.clear_one_color(DrawBufferIndex::from_gl(number.cast_unsigned(), "drawbuffer")?, words)
            }
            GL_DEPTH if takes == buffer => {
                self.clear_depth_and_stencil(number, Some(f32::from_bits(first)), None)
            }
            GL_STENCIL if takes == buffer => {
                self.clear_depth_and_stencil(number, None, Some(first.cast_signed()))
            }
            _ => Err(GlError::invalid_enum("buffer", buffer, "is not a buffer that this call can clear")),
        }
    }

    pub fn clear_buffer_depth_stencil(
        &mut self,
        buffer: u32,
        number: i32,
        depth: f32,
        stencil: i32,
    ) -> GlResult {
        require(
            buffer == GL_DEPTH_STENCIL,
            GlError::invalid_enum("buffer", buffer, "must be GL_DEPTH_STENCIL"),
        )?;
        self.clear_depth_and_stencil(number, Some(depth), Some(stencil))
    }

    /// The words are floats or integers, as the buffer is.
    fn clear_one_color(&mut self, DrawBufferIndex(buffer): DrawBufferIndex, words: [u32; 4]) -> GlResult {
        self.draw_target()?;
        // One name may stand for several of a window's buffers.
        let is_only_buffer = self.draw_buffers()[1..].iter().all(|name| *name == GL_NONE);
        let is_cleared = |plane| if is_only_buffer { buffer == 0 } else { plane == buffer };
        let masks = std::array::from_fn(|plane| {
            if is_cleared(plane) { self.color_write_mask(buffer) } else { ColorMask::NONE }
        });
        let color = ClearColor { value: words.map(f32::from_bits), masks, encodes_srgb: self.encodes_srgb() };
        self.queue_clear(Clear { area: self.scissor_rect(), color: Some(color), depth: None, stencil: None })
    }

    fn clear_depth_and_stencil(&mut self, number: i32, depth: Option<f32>, stencil: Option<i32>) -> GlResult {
        require(number == 0, GlError::invalid_value("drawbuffer", number, "must be zero"))?;
        let target = self.draw_target()?;
        let depth = if target.has_depth && self.state.depth.write {
            depth.map(|depth| clamp_unit(depth.into()))
        } else {
            None
        };
        let stencil = if target.has_stencil {
            stencil.map(|value| (value as u8, self.stencil_write_mask()))
        } else {
            None
        };
        self.queue_clear(Clear { area: self.scissor_rect(), color: None, depth, stencil })
    }

    fn queue_clear(&mut self, clear: Clear) -> GlResult {
        if !self.rasterizes() {
            return Ok(());
        }
        self.renderer.clear(clear);
        self.after_command(crate::debug::Command::Clear(clear))
    }
}
