//! The viewport transformation (section 2.11.1).

use crate::base::clamp_unit;
use crate::consts::*;
use crate::{Context, GlResult};
use gl_raster::Rect;
use gl_raster::limits::TARGET_SIZE;

state_group! {
    pub struct Viewport {
        area: [i32; 4] = [0; 4] => get GL_VIEWPORT,
        depth_range: [f64; 2] = [0.0, 1.0] => normalized GL_DEPTH_RANGE,
    }
}

impl Viewport {
    pub fn rect(&self) -> Rect {
        let [x, y, width, height] = self.area;
        Rect::new(x, y, width, height)
    }
}

impl Context {
    pub fn viewport(&mut self, x: i32, y: i32, width: usize, height: usize) -> GlResult {
        let [width, height] = [width, height].map(|side| side.min(TARGET_SIZE as usize) as i32);
        self.state.viewport.area = [x, y, width, height];
        if let Some(surface) = self.drawn_surface() {
            surface.lock().viewport_changed(gl_raster::Rect::new(x, y, width, height));
        }
        Ok(())
    }

    pub fn depth_range(&mut self, near: f64, far: f64) -> GlResult {
        self.state.viewport.depth_range = [near, far].map(clamp_unit);
        Ok(())
    }

    /// Fits the viewport and the scissor box to the first drawable that the context is bound to.
    pub fn set_initial_viewport(&mut self, size: [u32; 2]) {
        if !std::mem::replace(&mut self.has_been_bound, true) {
            let [width, height] = size.map(|side| side.min(TARGET_SIZE) as i32);
            self.state.viewport.area = [0, 0, width, height];
            self.state.scissor.area = [0, 0, width, height];
            self.restart_overdraw();
        }
    }
}
