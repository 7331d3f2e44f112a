//! `glTexEnv` and `glGetTexEnv` (section 3.8.13).

use crate::base::require;
use crate::consts::*;
use crate::{Context, FromGl, GlError, GlResult, Parameter, Params, ToValues, Values};
use gl_raster::limits::TEXTURE_UNITS;
use gl_raster::state::{CombineFunc, Operand, Source};

gl_enum! {
    pub enum Mode {
        Replace = GL_REPLACE,
        Modulate = GL_MODULATE,
        Decal = GL_DECAL,
        Blend = GL_BLEND,
        Add = GL_ADD,
        Combine = GL_COMBINE,
    }
}

gl_enum!(impl CombineFunc {
    Replace = GL_REPLACE,
    Modulate = GL_MODULATE,
    Add = GL_ADD,
    AddSigned = GL_ADD_SIGNED,
    Interpolate = GL_INTERPOLATE,
    Subtract = GL_SUBTRACT,
    Dot3Rgb = GL_DOT3_RGB,
    Dot3Rgba = GL_DOT3_RGBA,
});

gl_enum!(impl Operand {
    Color = GL_SRC_COLOR,
    OneMinusColor = GL_ONE_MINUS_SRC_COLOR,
    Alpha = GL_SRC_ALPHA,
    OneMinusAlpha = GL_ONE_MINUS_SRC_ALPHA,
});

/// The settings of `GL_COMBINE` for colour or for alpha, as they were given.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CombineSettings {
    /// As given, since `EXT_texture_env_dot3` has constants of its own.
    pub function: u32,
    pub sources: [u32; 3],
    pub operands: [Operand; 3],
    pub scale_shift: u8,
}

const RGB: usize = 0;
const ALPHA: usize = 1;

/// Also says whether the scale applies, which it does not under `EXT_texture_env_dot3`.
pub fn combine_function(name: u32) -> GlResult<(CombineFunc, bool)> {
    match name {
        GL_DOT3_RGB_EXT => Ok((CombineFunc::Dot3Rgb, false)),
        GL_DOT3_RGBA_EXT => Ok((CombineFunc::Dot3Rgba, false)),
        _ => Ok((CombineFunc::from_gl(name, "param")?, true)),
    }
}

/// The source that `name` means on `unit`.
pub fn combine_source(name: u32, unit: u8) -> GlResult<Source> {
    match name {
        GL_TEXTURE => Ok(Source::Texture(unit)),
        GL_CONSTANT => Ok(Source::Constant),
        GL_PRIMARY_COLOR => Ok(Source::Primary),
        GL_PREVIOUS => Ok(Source::Previous),
        _ if (name.wrapping_sub(GL_TEXTURE0) as usize) < TEXTURE_UNITS => {
            Ok(Source::Texture((name - GL_TEXTURE0) as u8))
        }
        _ => Err(GlError::invalid_enum("param", name, "must be a combiner source or a fixed-function unit")),
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Environment {
    pub mode: Mode,
    pub color: [f32; 4],
    /// For colour, then for alpha.
    pub combine: [CombineSettings; 2],
}

impl Default for Environment {
    fn default() -> Self {
        let settings = |operand| CombineSettings {
            function: GL_MODULATE,
            sources: [GL_TEXTURE, GL_PREVIOUS, GL_CONSTANT],
            operands: [operand, operand, Operand::Alpha],
            scale_shift: 0,
        };
        Self {
            mode: Mode::Modulate,
            color: [0.0; 4],
            combine: [Operand::Color, Operand::Alpha].map(settings),
        }
    }
}

/// The `pname` of `glTexEnv`. The numbers are an index into [`Environment::combine`], then an argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EnvName {
    Mode,
    Color,
    Function(usize),
    Scale(usize),
    Source(usize, usize),
    Operand(usize, usize),
    LodBias,
    CoordReplace,
}

impl FromGl<u32> for EnvName {
    fn from_gl(raw: u32, argument: &'static str) -> GlResult<Self> {
        let after = |first: u32| (raw - first) as usize;
        Ok(match raw {
            GL_TEXTURE_ENV_MODE => Self::Mode,
            GL_TEXTURE_ENV_COLOR => Self::Color,
            GL_COMBINE_RGB => Self::Function(RGB),
            GL_COMBINE_ALPHA => Self::Function(ALPHA),
            GL_RGB_SCALE => Self::Scale(RGB),
            GL_ALPHA_SCALE => Self::Scale(ALPHA),
            GL_SRC0_RGB..=GL_SRC2_RGB => Self::Source(RGB, after(GL_SRC0_RGB)),
            GL_SRC0_ALPHA..=GL_SRC2_ALPHA => Self::Source(ALPHA, after(GL_SRC0_ALPHA)),
            GL_OPERAND0_RGB..=GL_OPERAND2_RGB => Self::Operand(RGB, after(GL_OPERAND0_RGB)),
            GL_OPERAND0_ALPHA..=GL_OPERAND2_ALPHA => Self::Operand(ALPHA, after(GL_OPERAND0_ALPHA)),
            GL_TEXTURE_LOD_BIAS => Self::LodBias,
            GL_COORD_REPLACE => Self::CoordReplace,
            _ => {
                return Err(GlError::invalid_enum(
                    argument,
                    raw,
                    "must name a texture environment parameter",
                ));
            }
        })
    }
}

impl Parameter for EnvName {
    fn count(&self) -> usize {
        if *self == Self::Color { 4 } else { 1 }
    }
}

impl EnvName {
    fn check_target(self, target: u32) -> GlResult {
        let (expected, rule) = match self {
            Self::LodBias => (GL_TEXTURE_FILTER_CONTROL, "must be GL_TEXTURE_FILTER_CONTROL for this pname"),
            Self::CoordReplace => (GL_POINT_SPRITE, "must be GL_POINT_SPRITE for this pname"),
            _ => (GL_TEXTURE_ENV, "must be GL_TEXTURE_ENV for this pname"),
        };
        require(target == expected, GlError::invalid_enum("target", target, rule))
    }
}

impl Context {
    pub fn tex_env(&mut self, target: u32, name: EnvName, params: Params) -> GlResult {
        name.check_target(target)?;
        let texturing = &mut self.texturing;
        let constant = params.integer() as u32;
        let not_for_alpha = GlError::invalid_enum("param", constant, "is for colour only, not alpha");
        let mut environment = texturing.active_unit().environment;
        match name {
            EnvName::Mode => environment.mode = params.to_enum()?,
            EnvName::Color => environment.color = params.color(),
            EnvName::Function(side) => {
                let is_dot3 =
                    matches!(combine_function(constant)?.0, CombineFunc::Dot3Rgb | CombineFunc::Dot3Rgba);
                require(side == RGB || !is_dot3, not_for_alpha)?;
                environment.combine[side].function = constant;
            }
            EnvName::Scale(side) => {
                let shift = [1.0, 2.0, 4.0].iter().position(|&scale| scale == params.float());
                let wrong = GlError::invalid_value("param", params.float(), "must be 1, 2 or 4");
                environment.combine[side].scale_shift = shift.ok_or(wrong)? as u8;
            }
            EnvName::Source(side, argument) => {
                environment.combine[side].sources[argument] =
                    combine_source(constant, 0).map(|_| constant)?;
            }
            EnvName::Operand(side, argument) => {
                let operand = params.to_enum()?;
                require(
                    side == RGB || matches!(operand, Operand::Alpha | Operand::OneMinusAlpha),
                    not_for_alpha,
                )?;
                environment.combine[side].operands[argument] = operand;
            }
            EnvName::LodBias => texturing.active_unit_mut().lod_bias = params.float(),
            EnvName::CoordReplace => {
                texturing.require_fixed_function_unit()?;
                require(
                    constant <= 1,
                    GlError::invalid_value("param", constant, "must be GL_TRUE or GL_FALSE"),
                )?;
                let others = texturing.coord_replace & !(1 << texturing.active);
                texturing.coord_replace = others | (constant as u8) << texturing.active;
                texturing.stale_combiners = true;
            }
        }
        let stored = &mut texturing.units[texturing.active].environment;
        texturing.stale_combiners |= std::mem::replace(stored, environment) != environment;
        Ok(())
    }

    pub fn get_tex_env(&mut self, target: u32, name: EnvName) -> GlResult<Values> {
        name.check_target(target)?;
        let unit = self.texturing.active_unit();
        let Environment { mode, color, combine } = &unit.environment;
        Ok(match name {
            EnvName::Mode => mode.to_values(),
            EnvName::Color => self.reported_color(color.to_values().normalized()),
            EnvName::Function(side) => combine[side].function.to_values(),
            EnvName::Scale(side) => (1 << combine[side].scale_shift).to_values(),
            EnvName::Source(side, argument) => combine[side].sources[argument].to_values(),
            EnvName::Operand(side, argument) => combine[side].operands[argument].to_values(),
            EnvName::LodBias => unit.lod_bias.to_values(),
            EnvName::CoordReplace => {
                self.texturing.require_fixed_function_unit()?;
                (self.texturing.coord_replace >> self.texturing.active & 1).to_values()
            }
        })
    }

    /// A bit for each unit whose coordinates a point sprite replaces.
    pub fn coord_replace_mask(&self) -> u8 {
        self.texturing.coord_replace
    }

    pub fn set_coord_replace_mask(&mut self, mask: u8) {
        (self.texturing.coord_replace, self.texturing.stale_combiners) = (mask, true);
    }
}
