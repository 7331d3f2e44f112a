//! The scissor test (section 4.1.2), which each viewport has for itself.

use crate::base::require;
use crate::transform::viewport_range;
use crate::{Context, GlError, GlResult};
use gl_raster::Rect;
use gl_raster::limits::VIEWPORTS;

state_group! {
    pub struct Scissor {
        enabled: [bool; VIEWPORTS] = [false; VIEWPORTS],
        areas: [[i32; 4]; VIEWPORTS] = [[0; 4]; VIEWPORTS],
    }
}

impl Scissor {
    /// The pixels that pass.
    pub fn rect(&self, number: usize) -> Rect {
        let [x, y, width, height] = self.areas[number];
        if self.enabled[number] { Rect::new(x, y, width, height) } else { Rect::EVERYTHING }
    }
}

impl Context {
    pub fn scissor(&mut self, x: i32, y: i32, width: usize, height: usize) -> GlResult {
        self.state.scissor.areas = [[x, y, width as i32, height as i32]; VIEWPORTS];
        Ok(())
    }

    pub fn scissor_array(&mut self, first: u32, areas: &[[i32; 4]]) -> GlResult {
        let range = viewport_range(first, areas.len())?;
        let has_sizes = areas.iter().all(|area| area[2] >= 0 && area[3] >= 0);
        require(has_sizes, GlError::new(crate::ErrorCode::InvalidValue, "a width or a height is negative"))?;
        self.state.scissor.areas[range].copy_from_slice(areas);
        Ok(())
    }

    pub fn scissor_indexed(&mut self, index: u32, area: [i32; 4]) -> GlResult {
        self.scissor_array(index, &[area])
    }

    /// For the commands that pass through no viewport.
    pub fn scissor_rect(&self) -> Rect {
        self.state.scissor.rect(0)
    }
}
