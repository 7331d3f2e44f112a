//! The alpha test, blending, logical operations and the colour masks (sections 4.1.4 to 4.2.2).

use super::Clamping;
use crate::consts::*;
use crate::{Context, GlError, GlResult};
use gl_raster::limits::DRAW_BUFFERS;
use gl_raster::state::{
    AlphaTest, Blend, BlendEquation, BlendFactor, BlendRule, ColorMask, CompareFunc, LogicOp, Merge,
};

gl_enum!(impl BlendEquation {
    Add = GL_FUNC_ADD,
    Subtract = GL_FUNC_SUBTRACT,
    ReverseSubtract = GL_FUNC_REVERSE_SUBTRACT,
    Min = GL_MIN,
    Max = GL_MAX,
});

gl_enum!(impl BlendFactor {
    Zero = GL_ZERO,
    One = GL_ONE,
    SrcColor = GL_SRC_COLOR,
    OneMinusSrcColor = GL_ONE_MINUS_SRC_COLOR,
    DstColor = GL_DST_COLOR,
    OneMinusDstColor = GL_ONE_MINUS_DST_COLOR,
    SrcAlpha = GL_SRC_ALPHA,
    OneMinusSrcAlpha = GL_ONE_MINUS_SRC_ALPHA,
    DstAlpha = GL_DST_ALPHA,
    OneMinusDstAlpha = GL_ONE_MINUS_DST_ALPHA,
    ConstantColor = GL_CONSTANT_COLOR,
    OneMinusConstantColor = GL_ONE_MINUS_CONSTANT_COLOR,
    ConstantAlpha = GL_CONSTANT_ALPHA,
    OneMinusConstantAlpha = GL_ONE_MINUS_CONSTANT_ALPHA,
    SrcAlphaSaturate = GL_SRC_ALPHA_SATURATE,
    Src1Color = GL_SRC1_COLOR if ARB_blend_func_extended,
    OneMinusSrc1Color = GL_ONE_MINUS_SRC1_COLOR if ARB_blend_func_extended,
    Src1Alpha = GL_SRC1_ALPHA if ARB_blend_func_extended,
    OneMinusSrc1Alpha = GL_ONE_MINUS_SRC1_ALPHA if ARB_blend_func_extended,
});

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
        /// For the first draw buffer, and then a bit for each other one that differs from it.
        blend: bool = false => enable GL_BLEND,
        blends_otherwise: u8 = 0,
        source_rgb: BlendFactor = BlendFactor::One => get GL_BLEND_SRC_RGB,
        source_alpha: BlendFactor = BlendFactor::One => get GL_BLEND_SRC_ALPHA,
        destination_rgb: BlendFactor = BlendFactor::Zero => get GL_BLEND_DST_RGB,
        destination_alpha: BlendFactor = BlendFactor::Zero => get GL_BLEND_DST_ALPHA,
        equation_rgb: BlendEquation = BlendEquation::Add => get GL_BLEND_EQUATION_RGB,
        equation_alpha: BlendEquation = BlendEquation::Add => get GL_BLEND_EQUATION_ALPHA,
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

    pub fn blends(&self, buffer: usize) -> bool {
        self.blend != (self.blends_otherwise >> buffer & 1 != 0)
    }

    pub fn set_blends(&mut self, buffer: usize, blends: bool) {
        let mut all: [bool; DRAW_BUFFERS] = std::array::from_fn(|buffer| self.blends(buffer));
        all[buffer] = blends;
        self.blend = all[0];
        self.blends_otherwise =
            all.iter().rev().fold(0, |bits, blends| bits << 1 | u8::from(*blends != all[0]));
    }

    pub fn merge(&self, buffer: usize, color_index: bool) -> Merge {
        let rule = |equation, source, destination| BlendRule { equation, source, destination };
        let applies_logic = if color_index { self.index_logic } else { self.color_logic };
        if applies_logic {
            Merge::Logic(self.logic_op)
        } else if self.blends(buffer) && !color_index {
            Merge::Blend(Blend {
                rgb: rule(self.equation_rgb, self.source_rgb, self.destination_rgb),
                alpha: rule(self.equation_alpha, self.source_alpha, self.destination_alpha),
                constant: self.blend_color,
            })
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

    pub fn blend_func(&mut self, source: BlendFactor, destination: BlendFactor) -> GlResult {
        self.blend_func_separate(source, destination, source, destination)
    }

    pub fn blend_func_separate(
        &mut self,
        source_rgb: BlendFactor,
        destination_rgb: BlendFactor,
        source_alpha: BlendFactor,
        destination_alpha: BlendFactor,
    ) -> GlResult {
        let saturates = [destination_rgb, destination_alpha].contains(&BlendFactor::SrcAlphaSaturate);
        if saturates
            && !self.features.is_es()
            && !self.features.has(crate::api::Feature::ARB_blend_func_extended)
        {
            return Err(GlError::invalid_enum("dfactor", GL_SRC_ALPHA_SATURATE, "is only a source factor"));
        }
        let color = &mut *self.state.color;
        (color.source_rgb, color.destination_rgb) = (source_rgb, destination_rgb);
        (color.source_alpha, color.destination_alpha) = (source_alpha, destination_alpha);
        Ok(())
    }

    pub fn blend_equation(&mut self, equation: BlendEquation) -> GlResult {
        self.blend_equation_separate(equation, equation)
    }

    pub fn blend_equation_separate(&mut self, rgb: BlendEquation, alpha: BlendEquation) -> GlResult {
        (self.state.color.equation_rgb, self.state.color.equation_alpha) = (rgb, alpha);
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
