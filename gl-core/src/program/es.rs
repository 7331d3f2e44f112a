//! The calls on shaders that come from OpenGL ES (`ARB_ES2_compatibility`).

use super::objects::ShaderType;
use crate::base::require;
use crate::consts::*;
use crate::{Context, GlError, GlResult};

gl_enum! {
    /// Every precision has 32 bits.
    pub enum NumberKind {
        Float = GL_HIGH_FLOAT | GL_MEDIUM_FLOAT | GL_LOW_FLOAT,
        Integer = GL_HIGH_INT | GL_MEDIUM_INT | GL_LOW_INT,
    }
}

/// All are base-2 logarithms.
pub struct PrecisionFormat {
    /// Of the magnitudes of the least and the greatest number.
    pub range: [i32; 2],
    pub precision: i32,
}

impl Context {
    pub fn shader_precision_format(
        &mut self,
        stage: ShaderType,
        kind: NumberKind,
    ) -> GlResult<PrecisionFormat> {
        const RULE: &str = "must be GL_VERTEX_SHADER or GL_FRAGMENT_SHADER";
        require(
            matches!(stage, ShaderType::Vertex | ShaderType::Fragment),
            GlError::invalid_enum("shadertype", stage.to_gl(), RULE),
        )?;
        Ok(match kind {
            NumberKind::Float => PrecisionFormat { range: [127, 127], precision: 23 },
            NumberKind::Integer => PrecisionFormat { range: [31, 30], precision: 0 },
        })
    }

    /// The compiler keeps nothing between calls.
    pub fn release_shader_compiler(&mut self) -> GlResult {
        Ok(())
    }

    pub fn shader_binary(
        &mut self,
        _count: usize,
        _shaders: usize,
        format: u32,
        _binary: usize,
        _length: usize,
    ) -> GlResult {
        Err(GlError::invalid_enum("binaryformat", format, "there are no shader binary formats"))
    }
}
