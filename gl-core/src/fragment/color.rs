//! The alpha test, blending, logical operations and the colour masks (sections 4.1.4 to 4.2.2).

use super::Clamping;
use super::blend::BlendFunction;
use crate::consts::*;
use crate::{Context, GlResult};
use gl_raster::limits::DRAW_BUFFERS;
use gl_raster::state::{AlphaTest, Blend, ColorMask, CompareFunc, LogicOp, Merge};

gl_enum!(impl LogicOp {
    Clear = GL_CLEAR,
    And = GL_AND,
    AndReverse = GL_AND_REVERSE,
    Copy = GL_COPY,
    AndInverted = GL_AND_INVERTED,
    Noop = GL_NOOP,
    Xor = GL_XOR,
    Or = GL_OR,
    Nor = GL_NOR,
    Equiv = GL_EQUIV,
    Invert = GL_INVERT,
    OrReverse = GL_OR_REVERSE,
    CopyInverted = GL_COPY_INVERTED,
    OrInverted = GL_OR_INVERTED,
    Nand = GL_NAND,
    Set = GL_SET,
});

state_group! {
    pub struct ColorBuffer {
        alpha_test: bool = false => enable GL_ALPHA_TEST if Compatibility,
        alpha_function: CompareFunc = CompareFunc::Always => get GL_ALPHA_TEST_FUNC,
        alpha_reference: f32 = 0.0 => normalized GL_ALPHA_TEST_REF,
        blends: [bool; DRAW_BUFFERS] = [false; DRAW_BUFFERS],
        blend_functions: [BlendFunction; DRAW_BUFFERS] = [BlendFunction::REPLACE; DRAW_BUFFERS],
        blend_color: [f32; 4] = [0.0; 4] => normalized GL_BLEND_COLOR,
        /// The specification lets dithering do nothing, and it does.
        dither: bool = true => enable GL_DITHER,
        index_logic: bool = false => enable GL_INDEX_LOGIC_OP if Compatibility,
        color_logic: bool = false => enable GL_COLOR_LOGIC_OP,
        logic_op: LogicOp = LogicOp::Copy => get GL_LOGIC_OP_MODE,
        index_mask: u32 = u32::MAX => get GL_INDEX_WRITEMASK,
        color_masks: [[bool; 4]; DRAW_BUFFERS] = [[true; 4]; DRAW_BUFFERS],
        clear_color: [f32; 4] = [0.0; 4] => normalized GL_COLOR_CLEAR_VALUE,
        clear_index: f32 = 0.0 => get GL_INDEX_CLEAR_VALUE,
        fragment_clamp: Clamping = Clamping::FixedOnly => get GL_CLAMP_FRAGMENT_COLOR if ARB_color_buffer_float,
        read_clamp: Clamping = Clamping::FixedOnly => get GL_CLAMP_READ_COLOR if ARB_color_buffer_float,
        encodes_srgb: bool = false => enable GL_FRAMEBUFFER_SRGB if ARB_framebuffer_sRGB,
    }
}

impl ColorBuffer {
    pub fn alpha_test(&self, color_index: bool) -> Option<AlphaTest> {
        let test = AlphaTest { function: self.alpha_function, reference: self.alpha_reference };
        (self.alpha_test && !color_index).then_some(test)
    }

    pub fn merge(&self, buffer: usize, color_index: bool) -> Merge {
        let applies_logic = if color_index { self.index_logic } else { self.color_logic };
        if applies_logic {
            Merge::Logic(self.logic_op)
        } else if self.blends[buffer] && !color_index {
            let BlendFunction { advanced, rgb, alpha } = self.blend_functions[buffer];
            advanced.map_or(Merge::Blend(Blend { rgb, alpha, constant: self.blend_color }), Merge::Advanced)
        } else {
            Merge::Replace
        }
    }
}

impl Context {
    pub fn alpha_func(&mut self, function: CompareFunc, reference: f64) -> GlResult {
        self.state.color.alpha_function = function;
        self.state.color.alpha_reference = reference as f32;
        Ok(())
    }

    pub fn blend_color(&mut self, color: [f32; 4]) -> GlResult {
        self.state.color.blend_color = color;
        Ok(())
    }

    pub fn logic_op(&mut self, operation: LogicOp) -> GlResult {
        self.state.color.logic_op = operation;
        Ok(())
    }

    pub fn color_mask(&mut self, red: bool, green: bool, blue: bool, alpha: bool) -> GlResult {
        self.state.color.color_masks = [[red, green, blue, alpha]; DRAW_BUFFERS];
        Ok(())
    }

    pub fn index_mask(&mut self, mask: u32) -> GlResult {
        self.state.color.index_mask = mask;
        Ok(())
    }

    pub fn clear_color(&mut self, color: [f32; 4]) -> GlResult {
        self.state.color.clear_color = color;
        Ok(())
    }

    pub fn clear_index(&mut self, index: f32) -> GlResult {
        self.state.color.clear_index = index;
        Ok(())
    }

    pub fn color_write_mask(&self, buffer: usize) -> ColorMask {
        match self.color_index {
            true => ColorMask::Index(self.state.color.index_mask as u8),
            false => ColorMask::Rgba(self.state.color.color_masks[buffer]),
        }
    }
}
