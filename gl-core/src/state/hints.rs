//! Hints (section 5.6). They are kept, and change no picture.

use crate::consts::*;
use crate::{Context, GlError, GlResult};

gl_enum! {
    pub enum Hint {
        Fastest = GL_FASTEST,
        Nicest = GL_NICEST,
        DontCare = GL_DONT_CARE,
    }
}

macro_rules! hints {
    ($($field:ident = $target:ident,)*) => {
        state_group! {
            pub struct Hints { $($field: Hint = Hint::DontCare => get $target),* }
        }

        impl Context {
            pub fn hint(&mut self, target: u32, hint: Hint) -> GlResult {
                match target {
                    $($target => self.state.hints.$field = hint,)*
                    _ => return Err(GlError::invalid_enum("target", target, "must name a hint")),
                }
                Ok(())
            }
        }
    };
}

hints! {
    perspective = GL_PERSPECTIVE_CORRECTION_HINT,
    point_smooth = GL_POINT_SMOOTH_HINT,
    line_smooth = GL_LINE_SMOOTH_HINT,
    polygon_smooth = GL_POLYGON_SMOOTH_HINT,
    fog = GL_FOG_HINT,
    generate_mipmap = GL_GENERATE_MIPMAP_HINT,
    texture_compression = GL_TEXTURE_COMPRESSION_HINT,
    derivative = GL_FRAGMENT_SHADER_DERIVATIVE_HINT,
}
