//! The blend equations and factors, which each draw buffer has for itself (section 4.1.7 of OpenGL 4.0).

use crate::api::Feature;
use crate::base::require;
use crate::consts::*;
use crate::state::DrawBufferIndex;
use crate::{Context, FromGl, GlError, GlResult, ToValues, Values};
use gl_raster::limits::DRAW_BUFFERS;
use gl_raster::state::{Blend, BlendEquation, BlendFactor, BlendMode, BlendRule};
use std::ops::Range;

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

gl_enum!(impl BlendMode {
    Multiply = GL_MULTIPLY_KHR, Screen = GL_SCREEN_KHR, Overlay = GL_OVERLAY_KHR, Darken = GL_DARKEN_KHR,
    Lighten = GL_LIGHTEN_KHR, ColorDodge = GL_COLORDODGE_KHR, ColorBurn = GL_COLORBURN_KHR,
    HardLight = GL_HARDLIGHT_KHR, SoftLight = GL_SOFTLIGHT_KHR, Difference = GL_DIFFERENCE_KHR,
    Exclusion = GL_EXCLUSION_KHR, Hue = GL_HSL_HUE_KHR, Saturation = GL_HSL_SATURATION_KHR, Color = GL_HSL_COLOR_KHR,
    Luminosity = GL_HSL_LUMINOSITY_KHR,
});

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct BlendFunction {
    /// It takes the place of both rules.
    pub advanced: Option<BlendMode>,
    pub rgb: BlendRule,
    pub alpha: BlendRule,
}

impl BlendFunction {
    pub const REPLACE: Self = {
        let rule = BlendRule {
            equation: BlendEquation::Add,
            source: BlendFactor::One,
            destination: BlendFactor::Zero,
        };
        Self { advanced: None, rgb: rule, alpha: rule }
    };

    fn reads_second_color(&self) -> bool {
        Blend { rgb: self.rgb, alpha: self.alpha, constant: [0.0; 4] }.reads_second_color()
    }

    pub fn query(&self, name: u32) -> Option<Values> {
        Some(match name {
            GL_BLEND_SRC | GL_BLEND_SRC_RGB => self.rgb.source.to_values(),
            GL_BLEND_DST | GL_BLEND_DST_RGB => self.rgb.destination.to_values(),
            GL_BLEND_SRC_ALPHA => self.alpha.source.to_values(),
            GL_BLEND_DST_ALPHA => self.alpha.destination.to_values(),
            GL_BLEND_EQUATION_RGB | GL_BLEND_EQUATION_ALPHA if let Some(mode) = self.advanced => {
                mode.to_values()
            }
            GL_BLEND_EQUATION_RGB => self.rgb.equation.to_values(),
            GL_BLEND_EQUATION_ALPHA => self.alpha.equation.to_values(),
            _ => return None,
        })
    }
}

const ALL_BUFFERS: Range<usize> = 0..DRAW_BUFFERS;

fn only(buffer: DrawBufferIndex) -> Range<usize> {
    buffer.0..buffer.0 + 1
}

impl Context {
    /// Only one draw buffer can be blended with two sources.
    #[inline]
    pub(crate) fn check_dual_source_blending(&self) -> GlResult {
        if !self.state.color.blend_functions.iter().any(BlendFunction::reads_second_color) {
            return Ok(());
        }
        const RULE: &str =
            "a blend factor reads the second colour, so only the first draw buffer can be in use";
        let has_one_buffer = self.draw_buffers().into_iter().skip(1).all(|buffer| buffer == GL_NONE);
        require(has_one_buffer, GlError::invalid_operation(RULE))
    }

    pub fn blend_func(&mut self, source: BlendFactor, destination: BlendFactor) -> GlResult {
        self.blend_func_separate(source, destination, source, destination)
    }

    pub fn blend_func_indexed(
        &mut self,
        buffer: DrawBufferIndex,
        source: BlendFactor,
        destination: BlendFactor,
    ) -> GlResult {
        self.blend_func_separate_indexed(buffer, source, destination, source, destination)
    }

    pub fn blend_func_separate(
        &mut self,
        source_rgb: BlendFactor,
        destination_rgb: BlendFactor,
        source_alpha: BlendFactor,
        destination_alpha: BlendFactor,
    ) -> GlResult {
        self.set_blend_factors(ALL_BUFFERS, [source_rgb, source_alpha], [destination_rgb, destination_alpha])
    }

    pub fn blend_func_separate_indexed(
        &mut self,
        buffer: DrawBufferIndex,
        source_rgb: BlendFactor,
        destination_rgb: BlendFactor,
        source_alpha: BlendFactor,
        destination_alpha: BlendFactor,
    ) -> GlResult {
        self.set_blend_factors(only(buffer), [source_rgb, source_alpha], [destination_rgb, destination_alpha])
    }

    /// Each pair is for RGB, then for alpha.
    fn set_blend_factors(
        &mut self,
        buffers: Range<usize>,
        sources: [BlendFactor; 2],
        destinations: [BlendFactor; 2],
    ) -> GlResult {
        let may_saturate = self.features.is_es() || self.features.has(Feature::ARB_blend_func_extended);
        if destinations.contains(&BlendFactor::SrcAlphaSaturate) && !may_saturate {
            return Err(GlError::invalid_enum("dfactor", GL_SRC_ALPHA_SATURATE, "is only a source factor"));
        }
        for function in &mut self.state.color.blend_functions[buffers] {
            [function.rgb.source, function.alpha.source] = sources;
            [function.rgb.destination, function.alpha.destination] = destinations;
        }
        Ok(())
    }

    #[inline]
    pub(crate) fn check_advanced_blending(&self) -> GlResult {
        let color = &self.state.color;
        let (Some(mode), true) = (color.blend_functions[0].advanced, color.blends[0]) else { return Ok(()) };
        let has_one_buffer = self.draw_buffers().into_iter().skip(1).all(|buffer| buffer == GL_NONE);
        require(
            has_one_buffer,
            GlError::invalid_operation("an advanced blend equation takes only one draw buffer"),
        )?;
        let layout = self
            .programs
            .executable()
            .and_then(|program| program.stages[gl_shader::ir::Stage::Fragment as usize]);
        let is_allowed = layout.is_some_and(|layout| layout.blend_modes >> mode as u8 & 1 != 0);
        require(
            is_allowed,
            GlError::invalid_operation("the fragment shader's layout does not allow the blend equation"),
        )
    }

    /// What the last draw blended is always there for the next.
    pub fn blend_barrier(&mut self) -> GlResult {
        Ok(())
    }

    pub fn blend_equation(&mut self, equation: u32) -> GlResult {
        self.set_any_blend_equation(ALL_BUFFERS, equation)
    }

    pub fn blend_equation_indexed(&mut self, buffer: DrawBufferIndex, equation: u32) -> GlResult {
        self.set_any_blend_equation(only(buffer), equation)
    }

    fn set_any_blend_equation(&mut self, buffers: Range<usize>, name: u32) -> GlResult {
        let advanced = BlendMode::from_gl(name, "mode")
            .ok()
            .filter(|_| self.features.has(Feature::KHR_blend_equation_advanced));
        if advanced.is_none() {
            let equation = BlendEquation::from_gl(name, "mode")?;
            return self.set_blend_equations(buffers, equation, equation);
        }
        self.state.color.blend_functions[buffers]
            .iter_mut()
            .for_each(|function| function.advanced = advanced);
        Ok(())
    }

    pub fn blend_equation_separate(&mut self, rgb: BlendEquation, alpha: BlendEquation) -> GlResult {
        self.set_blend_equations(ALL_BUFFERS, rgb, alpha)
    }

    pub fn blend_equation_separate_indexed(
        &mut self,
        buffer: DrawBufferIndex,
        rgb: BlendEquation,
        alpha: BlendEquation,
    ) -> GlResult {
        self.set_blend_equations(only(buffer), rgb, alpha)
    }

    fn set_blend_equations(
        &mut self,
        buffers: Range<usize>,
        rgb: BlendEquation,
        alpha: BlendEquation,
    ) -> GlResult {
        for function in &mut self.state.color.blend_functions[buffers] {
            function.advanced = None;
            function.rgb.equation = rgb;
            function.alpha.equation = alpha;
        }
        Ok(())
    }
}
