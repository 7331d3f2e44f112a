//! Clearing the buffers (section 4.2.3).

use crate::base::require;
use crate::consts::*;
use crate::{Context, GlError, GlResult};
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

    pub fn clear(&mut self, mask: u32) -> GlResult {
        const BUFFERS: u32 =
            GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT | GL_ACCUM_BUFFER_BIT;
        require(
            mask & !BUFFERS == 0,
            GlError::invalid_value("mask", mask, "has a bit that names no buffer"),
        )?;
        let target = self.draw_target()?;
        if !self.render_mode.draws() {
            return Ok(());
        }
        if mask & GL_ACCUM_BUFFER_BIT != 0 {
            self.clear_accumulation(self.state.accumulation.clear_color)?;
        }
        let (color, depth, stencil) = (&self.state.color, &self.state.depth, &self.state.stencil);
        let index = [(libm::roundf(color.clear_index) as i32 & 0xff) as f32, 0.0, 0.0, 0.0];
        let value = if self.color_index { index } else { self.shown_clear_color(color.clear_color) };
        let color = ClearColor {
            encodes_srgb: color.encodes_srgb,
            ..ClearColor::new(value, self.color_write_mask())
        };
        let clears_depth = mask & GL_DEPTH_BUFFER_BIT != 0 && target.has_depth && depth.write;
        let clears_stencil = mask & GL_STENCIL_BUFFER_BIT != 0 && target.has_stencil;
        self.renderer.clear(Clear {
            area: self.scissor_rect(),
            color: (mask & GL_COLOR_BUFFER_BIT != 0).then_some(color),
            depth: clears_depth.then_some(depth.clear_value),
            stencil: clears_stencil.then(|| (stencil.clear_value as u8, self.stencil_write_mask())),
        });
        self.flush_if_full()
    }
}
