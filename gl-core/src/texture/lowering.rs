//! Expresses every texture environment as a combiner (tables 3.22 to 3.26).

use super::Texturing;
use super::env::{CombineSettings, Environment, Mode, combine_function, combine_source};
use crate::pixels::BaseFormat;
use gl_raster::limits::TEXTURE_UNITS;
use gl_raster::state::{Argument, CombineFunc, Combiner, Equation, Operand, Source};

/// The equation of a mode other than `GL_COMBINE`, for the colour or the alpha as `operand` says.
fn classic_equation(mode: Mode, base: BaseFormat, unit: u8, operand: Operand) -> Equation {
    let is_alpha = operand == Operand::Alpha;
    let [texture, previous, constant] = [Source::Texture(unit), Source::Previous, Source::Constant]
        .map(|source| Argument { source, operand });
    let texture_has_it = base.acts_through()[if is_alpha { 3 } else { 0 }].is_some();
    // Intensity treats its alpha as it does its colour; the other formats multiply it.
    let multiplies = is_alpha && base != BaseFormat::Intensity;
    let (function, arguments) = match mode {
        Mode::Decal if !is_alpha && base.is_opaque_rgb() => (CombineFunc::Replace, [texture; 3]),
        Mode::Decal if !is_alpha && base == BaseFormat::Rgba => {
            (CombineFunc::Interpolate, [texture, previous, Argument { operand: Operand::Alpha, ..texture }])
        }
        // Decal is undefined for the other formats, and leaves the fragment alone.
        _ if mode == Mode::Decal || !texture_has_it => (CombineFunc::Replace, [previous; 3]),
        Mode::Replace => (CombineFunc::Replace, [texture; 3]),
        Mode::Blend if !multiplies => (CombineFunc::Interpolate, [constant, previous, texture]),
        Mode::Add if !multiplies => (CombineFunc::Add, [texture, previous, previous]),
        _ => (CombineFunc::Modulate, [texture, previous, previous]),
    };
    Equation { function, arguments, scale_shift: 0 }
}

fn combine_equation(settings: &CombineSettings, unit: u8) -> Option<Equation> {
    let (function, is_scaled) = combine_function(settings.function).ok()?;
    let [first, second, third] = [0, 1, 2].map(|index| {
        Some(Argument {
            source: combine_source(settings.sources[index], unit).ok()?,
            operand: settings.operands[index],
        })
    });
    let scale_shift = if is_scaled { settings.scale_shift } else { 0 };
    Some(Equation { function, arguments: [first?, second?, third?], scale_shift })
}

impl Texturing {
    pub(super) fn combiners(&self) -> [Option<Combiner>; TEXTURE_UNITS] {
        std::array::from_fn(|unit| self.combiner(unit as u8, self.applied[unit]?))
    }

    pub(super) fn combiner(&self, unit: u8, base: BaseFormat) -> Option<Combiner> {
        let Environment { mode, color: constant, combine } = self.units[usize::from(unit)].environment;
        if mode != Mode::Combine {
            let [rgb, alpha] =
                [Operand::Color, Operand::Alpha].map(|side| classic_equation(mode, base, unit, side));
            return Some(Combiner { rgb, alpha, constant });
        }
        let rgb = combine_equation(&combine[0], unit)?;
        let alpha =
            if rgb.function == CombineFunc::Dot3Rgba { rgb } else { combine_equation(&combine[1], unit)? };
        // A unit that names the texture of a disabled or incomplete one is itself disabled.
        let is_missing = |argument: &Argument| matches!(argument.source, Source::Texture(other) if self.applied[usize::from(other)].is_none());
        let mut arguments = rgb.used_arguments().iter().chain(alpha.used_arguments());
        (!arguments.any(is_missing)).then_some(Combiner { rgb, alpha, constant })
    }
}
