//! `--show overdraw`: the picture starts white, and each write passes it through one more sheet of amber.
//!
//! Blending does it all and ignores the fragment's colour, so shaders and every test work as they did.

use super::{Options, Show};
use crate::Context;
use gl_raster::state::{Blend, BlendEquation, BlendFactor, BlendRule, ColorMask, Merge};
use gl_raster::{Clear, ClearColor};

const SHEET: [f32; 3] = [0.9375, 0.75, 0.5];

impl Context {
    fn shows_overdraw(&self) -> bool {
        Options::of_process().show == Some(Show::Overdraw) && !self.color_index
    }

    pub(crate) fn shown_merge(&self, merge: Merge) -> Merge {
        if !self.shows_overdraw() {
            return merge;
        }
        let rule = |source, destination| BlendRule { equation: BlendEquation::Add, source, destination };
        // Alpha stays as it would be, since later alpha tests may depend on it.
        let (alpha, constant_alpha) = match merge {
            Merge::Blend(blend) => (blend.alpha, blend.constant[3]),
            _ => (rule(BlendFactor::One, BlendFactor::Zero), 0.0),
        };
        let constant = [SHEET[0], SHEET[1], SHEET[2], constant_alpha];
        Merge::Blend(Blend { rgb: rule(BlendFactor::Zero, BlendFactor::ConstantColor), alpha, constant })
    }

    pub(crate) fn shown_clear_color(&self, color: [f32; 4]) -> [f32; 4] {
        if self.shows_overdraw() { [1.0, 1.0, 1.0, color[3]] } else { color }
    }

    /// Starts the count of a new frame, for programs that cover the window and so never clear it.
    pub fn restart_overdraw(&mut self) {
        if self.shows_overdraw()
            && let Ok(target) = self.draw_target()
        {
            let color = Some(ClearColor::new([1.0; 4], ColorMask::Rgba([true, true, true, false])));
            self.renderer.clear(Clear { area: target.area(), color, depth: None, stencil: None });
        }
    }
}
