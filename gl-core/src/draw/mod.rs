//! Hands work to the renderer.

use crate::{Context, GlResult};
use gl_raster::{PixelRect, PixelSource, ProcessedVertex};

impl Context {
    /// `None` while it is invalid.
    pub fn raster_position(&self) -> Option<&ProcessedVertex> {
        self.state.raster_position.as_ref()
    }

    pub fn advance_raster_position(&mut self, [x, y]: [f32; 2]) {
        if let Some(position) = &mut self.state.raster_position {
            position.window[0] += x;
            position.window[1] += y;
        }
    }

    pub fn color_matrix(&self) -> glam::Mat4 {
        glam::Mat4::IDENTITY
    }

    /// Whether a pixel command makes fragments. In feedback mode, this writes `token` and the raster position.
    pub fn begin_pixel_command(&mut self, _token: u32) -> bool {
        self.raster_position().is_some()
    }

    pub fn draw_pixel_rect(&mut self, origin: [f32; 2], zoom: [f32; 2], source: PixelSource) -> GlResult {
        if let Some(raster_position) = &self.state.raster_position {
            self.renderer.draw_pixels(PixelRect { raster_position, origin, zoom, source });
        }
        Ok(())
    }
}
