//! The scissor test (section 4.1.2).

use crate::consts::*;
use crate::{Context, GlResult};
use gl_raster::Rect;

state_group! {
    pub struct Scissor {
        enabled: bool = false => enable GL_SCISSOR_TEST,
        area: [i32; 4] = [0; 4] => get GL_SCISSOR_BOX,
    }
}

impl Context {
    pub fn scissor(&mut self, x: i32, y: i32, width: usize, height: usize) -> GlResult {
        self.state.scissor.area = [x, y, width as i32, height as i32];
        Ok(())
    }

    /// The pixels that pass the scissor test.
    pub fn scissor_rect(&self) -> Rect {
        let [x, y, width, height] = self.state.scissor.area;
        if self.state.scissor.enabled { Rect::new(x, y, width, height) } else { Rect::EVERYTHING }
    }
}
