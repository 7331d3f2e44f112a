//! Which colours are clamped to `[0, 1]` (`ARB_color_buffer_float`).

use crate::base::clamp_color;
use crate::consts::*;
use crate::{Context, GlResult, Values};

gl_enum! {
    pub enum ClampedColors {
        Vertex = GL_CLAMP_VERTEX_COLOR if Compatibility,
        Fragment = GL_CLAMP_FRAGMENT_COLOR if Compatibility,
        Read = GL_CLAMP_READ_COLOR,
    }
}

gl_enum! {
    pub enum Clamping {
        Always = GL_TRUE,
        Never = GL_FALSE,
        FixedOnly = GL_FIXED_ONLY,
    }
}

impl Clamping {
    /// `has_floats` says that some colour buffer holds floats.
    pub fn applies(self, has_floats: bool) -> bool {
        self == Self::Always || self == Self::FixedOnly && !has_floats
    }
}

impl Context {
    pub fn clamp_color(&mut self, colors: ClampedColors, clamping: Clamping) -> GlResult {
        match colors {
            ClampedColors::Vertex => self.state.lighting.vertex_clamp = clamping,
            ClampedColors::Fragment => self.state.color.fragment_clamp = clamping,
            ClampedColors::Read => self.state.color.read_clamp = clamping,
        }
        Ok(())
    }

    /// A colour that was set for fragments, as they get it.
    pub(crate) fn fragment_constant(&self, color: [f32; 4]) -> [f32; 4] {
        if self.state.color.fragment_clamp.applies(self.draws_floats()) { clamp_color(color) } else { color }
    }

    /// The same for a query.
    pub(crate) fn reported_color(&self, color: Values) -> Values {
        if self.state.color.fragment_clamp.applies(self.draws_floats()) { color.clamped() } else { color }
    }
}
