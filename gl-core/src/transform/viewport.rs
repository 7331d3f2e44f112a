//! The viewport transformation (section 2.11.1).

use crate::base::{clamp_unit, require};
use crate::{Context, GlError, GlResult};
use gl_raster::Rect;
use gl_raster::limits::{TARGET_SIZE, VIEWPORTS};

state_group! {
    pub struct Viewport {
        areas: [[f32; 4]; VIEWPORTS] = [[0.0; 4]; VIEWPORTS],
        depth_ranges: [[f64; 2]; VIEWPORTS] = [[0.0, 1.0]; VIEWPORTS],
    }
}

/// Of a viewport's corner.
pub const VIEWPORT_BOUNDS: [f32; 2] = [-2.0 * TARGET_SIZE as f32, 2.0 * TARGET_SIZE as f32 - 1.0];

impl Viewport {
    /// A viewport has no bits below the pixel.
    pub fn rect(&self, number: usize) -> Rect {
        let [x, y, width, height] = self.areas[number].map(|side| side as i32);
        Rect::new(x, y, width, height)
    }
}

/// The viewports that a call names.
pub fn viewport_range(first: u32, count: usize) -> GlResult<std::ops::Range<usize>> {
    let range = first as usize..first as usize + count;
    require(range.end <= VIEWPORTS, GlError::invalid_value("index", first, "must be below GL_MAX_VIEWPORTS"))
        .map(|()| range)
}

impl Context {
    pub fn viewport_array(&mut self, first: u32, areas: &[[f32; 4]]) -> GlResult {
        let range = viewport_range(first, areas.len())?;
        let has_sizes = areas.iter().all(|area| area[2] >= 0.0 && area[3] >= 0.0);
        require(has_sizes, GlError::new(crate::ErrorCode::InvalidValue, "a width or a height is negative"))?;
        for (stored, &[x, y, width, height]) in self.state.viewport.areas[range].iter_mut().zip(areas) {
            let [x, y] = [x, y].map(|place| place.clamp(VIEWPORT_BOUNDS[0], VIEWPORT_BOUNDS[1]));
            *stored = [x, y, width.min(TARGET_SIZE as f32), height.min(TARGET_SIZE as f32)];
        }
        Ok(())
    }

    pub fn viewport_indexed(&mut self, index: u32, area: [f32; 4]) -> GlResult {
        self.viewport_array(index, &[area])
    }

    pub fn depth_range_array(&mut self, first: u32, ranges: &[[f64; 2]]) -> GlResult {
        let stored = self.state.viewport.depth_ranges[viewport_range(first, ranges.len())?].iter_mut();
        stored.zip(ranges).for_each(|(stored, range)| *stored = range.map(clamp_unit));
        Ok(())
    }

    pub fn depth_range_indexed(&mut self, index: u32, range: [f64; 2]) -> GlResult {
        self.depth_range_array(index, &[range])
    }

    pub fn viewport(&mut self, x: i32, y: i32, width: usize, height: usize) -> GlResult {
        let [width, height] = [width, height].map(|side| side.min(TARGET_SIZE as usize) as i32);
        self.viewport_array(0, &[[x, y, width, height].map(|side| side as f32); VIEWPORTS])?;
        if let Some(surface) = self.drawn_surface() {
            surface.lock().viewport_changed(gl_raster::Rect::new(x, y, width, height));
        }
        Ok(())
    }

    pub fn depth_range(&mut self, near: f64, far: f64) -> GlResult {
        self.state.viewport.depth_ranges = [[near, far].map(clamp_unit); VIEWPORTS];
        Ok(())
    }

    /// Fits the viewport and the scissor box to the first drawable that the context is bound to.
    pub fn set_initial_viewport(&mut self, size: [u32; 2]) {
        if !std::mem::replace(&mut self.has_been_bound, true) {
            let [width, height] = size.map(|side| side.min(TARGET_SIZE) as i32);
            self.state.viewport.areas = [[0.0, 0.0, width as f32, height as f32]; VIEWPORTS];
            self.state.scissor.areas = [[0, 0, width, height]; VIEWPORTS];
            self.restart_overdraw();
        }
    }
}
