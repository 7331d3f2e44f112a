//! Line segments (section 3.4).

use crate::base::require;
use crate::consts::*;
use crate::{Context, GlError, GlResult};
use gl_raster::limits::LINE_WIDTH;
use gl_raster::state::{LineState, LineStipple};

state_group! {
    pub struct Lines {
        width: f32 = 1.0 => get GL_LINE_WIDTH,
        smooth: bool = false => enable GL_LINE_SMOOTH,
        stippled: bool = false => enable GL_LINE_STIPPLE if Compatibility,
        pattern: u16 = u16::MAX => get GL_LINE_STIPPLE_PATTERN,
        factor: u16 = 1 => get GL_LINE_STIPPLE_REPEAT,
    }
}

impl Lines {
    pub fn for_renderer(&self) -> LineState {
        let stipple = self.stippled.then_some(LineStipple { pattern: self.pattern, factor: self.factor });
        LineState { width: self.width.min(LINE_WIDTH), smooth: self.smooth, stipple }
    }
}

impl Context {
    pub fn line_width(&mut self, width: f32) -> GlResult {
        require(width > 0.0, GlError::invalid_value("width", width, "must be positive"))?;
        let is_deprecated = width > 1.0 && self.is_forward_compatible;
        require(
            !is_deprecated,
            GlError::invalid_value("width", width, "a forward-compatible context has no wide lines"),
        )?;
        self.state.line.width = width;
        Ok(())
    }

    pub fn line_stipple(&mut self, factor: i32, pattern: u16) -> GlResult {
        (self.state.line.factor, self.state.line.pattern) = (factor.clamp(1, 256) as u16, pattern);
        Ok(())
    }
}
