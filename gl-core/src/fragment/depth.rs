//! The depth test (section 4.1.6).

use crate::base::clamp_unit;
use crate::consts::*;
use crate::{Context, GlResult};
use gl_raster::state::{CompareFunc, DepthTest};

gl_enum!(impl CompareFunc {
    Never = GL_NEVER,
    Less = GL_LESS,
    Equal = GL_EQUAL,
    LessEqual = GL_LEQUAL,
    Greater = GL_GREATER,
    NotEqual = GL_NOTEQUAL,
    GreaterEqual = GL_GEQUAL,
    Always = GL_ALWAYS,
});

state_group! {
    pub struct DepthBuffer {
        enabled: bool = false => enable GL_DEPTH_TEST,
        function: CompareFunc = CompareFunc::Less => get GL_DEPTH_FUNC,
        write: bool = true => get GL_DEPTH_WRITEMASK,
        clear_value: f64 = 1.0 => normalized GL_DEPTH_CLEAR_VALUE,
    }
}

impl DepthBuffer {
    pub fn test(&self) -> Option<DepthTest> {
        self.enabled.then_some(DepthTest { function: self.function, write: self.write })
    }
}

impl Context {
    pub fn depth_func(&mut self, function: CompareFunc) -> GlResult {
        self.state.depth.function = function;
        Ok(())
    }

    pub fn depth_mask(&mut self, write: bool) -> GlResult {
        self.state.depth.write = write;
        Ok(())
    }

    pub fn clear_depth(&mut self, depth: f64) -> GlResult {
        self.state.depth.clear_value = clamp_unit(depth);
        Ok(())
    }

    pub fn depth_write_mask(&self) -> bool {
        self.state.depth.write
    }
}
