//! Says why a texture will not look as its author meant, and how to mend it.

use super::env::Mode;
use super::{Incomplete, Outline, Place, Target, TextureObject};
use crate::Context;
use crate::consts::*;
use crate::debug::{EnumName, Kind, Message, Severity, Source};
use crate::pixels::BaseFormat;
use gl_raster::Texture;
use gl_raster::format::Numeric;
use gl_raster::limits::IMAGE_UNITS;
use gl_raster::state::{Filter, Wrap};
use gl_shader::ir::{Sampler, Scalar, Type};
use std::sync::Arc;

/// The id of each message, for `glDebugMessageControl`. `docs/debugging.md` lists them.
#[derive(Clone, Copy)]
enum Topic {
    Incomplete = 1,
    UndefinedEnvironment = 2,
    MissingSource = 3,
    ClampToBorder = 4,
    RowPadding = 5,
    WrongSampler = 6,
}

#[derive(Clone, Copy, PartialEq)]
enum Finding {
    Incomplete(Incomplete),
    Decal(BaseFormat),
    MissingSource,
    /// Along this axis.
    Clamp(usize),
    /// The shader's sampler does not suit the texture, for this reason.
    WrongSampler(Sampler, &'static str),
}

/// What is wrong on each unit, and with which texture.
#[derive(Default)]
pub(crate) struct Findings(Vec<(usize, u32, Finding)>);

impl Topic {
    fn message(self, text: String) -> Message {
        let (kind, severity) = match self {
            Self::Incomplete | Self::MissingSource => (Kind::Other, Severity::Medium),
            Self::UndefinedEnvironment | Self::WrongSampler => (Kind::Undefined, Severity::Medium),
            Self::ClampToBorder | Self::RowPadding => (Kind::Portability, Severity::Notification),
        };
        Message::new(Source::Api, kind, self as u32, severity, text)
    }
}

fn size_text(outline: Outline, target: Target) -> String {
    let sides = outline.size[..target.facts().dimensions].iter();
    sides.map(u32::to_string).collect::<Vec<_>>().join("x")
}

fn place_text(Place { level, face }: Place, target: Target) -> String {
    match target {
        Target::Cube => {
            format!("level {level} of face {}", EnumName(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face as u32))
        }
        _ => format!("level {level}"),
    }
}

fn mismatch_text(expected: Outline, found: Outline, target: Target) -> String {
    if found.internal_format != expected.internal_format {
        let [found, expected] = [found, expected].map(|outline| EnumName(outline.internal_format));
        format!("has internal format {found} and must have {expected}")
    } else if found.border != expected.border {
        format!(
            "has a border of {} and must have one of {}",
            u8::from(found.border),
            u8::from(expected.border)
        )
    } else {
        format!("is {} and must be {}", size_text(found, target), size_text(expected, target))
    }
}

pub(super) fn incomplete_text(reason: Incomplete, object: &TextureObject) -> String {
    const OR_NO_MIPMAPS: &str = "or set GL_TEXTURE_MIN_FILTER to GL_LINEAR";
    let (target, base_level) = (object.target, object.lock().base_level());
    let (place, fault, cure) = match reason {
        Incomplete::NoBaseImage { level: 0 } => {
            return "it has no image at level 0; supply one while it is bound, or bind another texture"
                .into();
        }
        Incomplete::NoBaseImage { level } => {
            return format!(
                "it has no image at its base level, {level}; supply one, or change GL_TEXTURE_BASE_LEVEL"
            );
        }
        Incomplete::EmptyBaseImage { level } => {
            return format!("level {level} has a side of 0; supply an image of at least one texel");
        }
        Incomplete::BaseAboveMax { base, max } => {
            return format!(
                "GL_TEXTURE_BASE_LEVEL ({base}) is above GL_TEXTURE_MAX_LEVEL ({max}); change one, {OR_NO_MIPMAPS}"
            );
        }
        Incomplete::FilteredIntegers => {
            return "its texels are integers, which no filter can blend; use GL_NEAREST for both filters"
                .into();
        }
        Incomplete::FilteredDepths => {
            return "OpenGL ES cannot blend its depths; use GL_NEAREST for both filters, or set GL_TEXTURE_COMPARE_MODE"
                .into();
        }
        Incomplete::OutOfMemory => return "there is no memory for its seamless copy".into(),
        Incomplete::UnsuitableSampler => {
            return "the unit's sampler object repeats or uses mipmaps, which a rectangle texture cannot; give the \
                    sampler GL_CLAMP_TO_EDGE and GL_LINEAR"
                .into();
        }
        Incomplete::Missing { place, expected } => {
            (place, format!("({}) is missing", size_text(expected, target)), "supply it")
        }
        Incomplete::Mismatched { place, expected, found } => {
            (place, mismatch_text(expected, found, target), "supply it again")
        }
    };
    let image = place_text(place, target);
    if place.level == base_level {
        format!("a cube map needs six matching faces but {image} {fault}; {cure}")
    } else {
        format!("its filter needs mipmaps but {image} {fault}; {cure}, {OR_NO_MIPMAPS}")
    }
}

/// Why a lookup in `texture` through a sampler of this `kind` is undefined (section 3.9.2 of OpenGL 3.3).
fn sampler_fault(kind: Sampler, texture: &Texture) -> Option<&'static str> {
    let layout = texture.view().format().descriptor();
    let compares = texture.sampler().compare.is_some();
    Some(match (layout.numeric, kind.scalar) {
        _ if kind.is_shadow && layout.depth.is_none() => "it holds no depths; give it a depth format",
        _ if kind.is_shadow && !compares => {
            "it does not compare; set GL_TEXTURE_COMPARE_MODE to GL_COMPARE_REF_TO_TEXTURE"
        }
        _ if compares && !kind.is_shadow => {
            "it compares; use a shadow sampler, or set GL_TEXTURE_COMPARE_MODE to GL_NONE"
        }
        (Numeric::Uint, Scalar::Uint) | (Numeric::Sint, Scalar::Int) => return None,
        (Numeric::Uint, _) => "it holds unsigned integers; use a `usampler`",
        (Numeric::Sint, _) => "it holds signed integers; use an `isampler`",
        (_, Scalar::Float) => return None,
        _ => "it holds no integers; use a plain `sampler`",
    })
}

/// The first axis along which the filter reaches the border colour only because of `GL_CLAMP`.
fn clamped_axis(texture: &Texture) -> Option<usize> {
    let (sampler, mipmaps) = (texture.sampler(), texture.mipmaps());
    let blends = !mipmaps.border && [sampler.minify, sampler.magnify] != [Filter::Nearest; 2];
    sampler.wrap[..mipmaps.shape.axes()].iter().position(|&wrap| blends && wrap == Wrap::Clamp)
}

impl Context {
    /// Follows [`Self::sync_textures`] at a draw. It reports what did not hold at the draw before.
    #[cold]
    pub(crate) fn explain_textures(&mut self) {
        let mut findings = Vec::new();
        for unit in 0..IMAGE_UNITS {
            let Some(object) = self.sampled_texture(unit).map(Arc::clone) else { continue };
            for finding in self.examine(unit, &object).into_iter().flatten() {
                findings.push((unit, object.name, finding));
                if !self.debug.findings.0.contains(&(unit, object.name, finding)) {
                    self.debug.report(self.explain(finding, unit, &object));
                }
            }
        }
        self.debug.findings = Findings(findings);
    }

    fn examine(&self, unit: usize, object: &TextureObject) -> [Option<Finding>; 3] {
        let texture = match self.texturing.snapshot(unit, object) {
            Ok((texture, _)) => texture,
            Err(reason) => return [Some(Finding::Incomplete(reason)), None, None],
        };
        let applied = self.texturing.applied.get(unit).copied().flatten();
        let environment = applied.and_then(|base| match self.texturing.units[unit].environment.mode {
            Mode::Decal if !base.is_opaque_rgb() && base != BaseFormat::Rgba => Some(Finding::Decal(base)),
            _ => self.texturing.combiner(unit as u8, base).is_none().then_some(Finding::MissingSource),
        });
        let kind = self.programs.sampler_of_unit(unit);
        let wrong_sampler =
            kind.and_then(|kind| Some(Finding::WrongSampler(kind, sampler_fault(kind, &texture)?)));
        [environment, wrong_sampler, clamped_axis(&texture).map(Finding::Clamp)]
    }

    /// As a message names it.
    pub(crate) fn texture_subject(&self, object: &TextureObject) -> String {
        let mut subject = format!("texture {}", object.name);
        let label = self.shared.textures.names.lock().object_label(object.name).cloned().unwrap_or_default();
        if !label.is_empty() {
            subject += &format!(" \"{}\"", String::from_utf8_lossy(&label));
        } else if object.name == 0 {
            subject += &format!(" (the default {})", EnumName(object.target.to_gl()));
        }
        subject
    }

    /// Which sampler reads `unit`, to end a message with.
    fn sampler_clause(&self, unit: usize, object: &TextureObject) -> String {
        let Some(sampler) = self.programs.sampler_name(unit) else { return String::new() };
        let mut clause = format!("; the sampler `{sampler}` reads it on unit {unit}");
        if object.name == 0 && self.shared.textures.get(unit as u32).is_some() {
            clause += &format!(
                ". A sampler takes the number of a unit: if {unit} is the texture's name, that is the fault"
            );
        }
        clause
    }

    fn explain(&self, finding: Finding, unit: usize, object: &TextureObject) -> Message {
        let subject = self.texture_subject(object);
        let sampler = self.sampler_clause(unit, object);
        match finding {
            Finding::Incomplete(reason) => {
                let effect = if self.is_sampled_by_shader(unit) { "reads as black" } else { "is ignored" };
                Topic::Incomplete.message(format!("{subject} {effect}: {}{sampler}", incomplete_text(reason, object)))
            }
            Finding::Decal(base) => Topic::UndefinedEnvironment.message(format!(
                "{subject} is ignored: GL_DECAL is undefined for its format, {}; use GL_RGB or GL_RGBA, or set \
                 GL_TEXTURE_ENV_MODE to GL_MODULATE or GL_REPLACE",
                EnumName(base.to_gl())
            )),
            Finding::MissingSource => Topic::MissingSource.message(format!(
                "{subject} is ignored: the combiner of unit {unit} reads a unit whose texture is disabled or \
                 incomplete; mend that unit, or choose another source"
            )),
            Finding::WrongSampler(kind, fault) => Topic::WrongSampler.message(format!(
                "{subject} is undefined through the `{}` on unit {unit}: {fault}{sampler}",
                Type::Sampler(kind)
            )),
            Finding::Clamp(axis) => Topic::ClampToBorder.message(format!(
                "{subject} blends the border colour into its edges: GL_TEXTURE_WRAP_{} is GL_CLAMP and its filter \
                 is linear; for clean edges use GL_CLAMP_TO_EDGE",
                ["S", "T", "R", "Q_SGIS"][axis]
            )),
        }
    }

    /// For an image whose `row_bytes` are not a multiple of the unpack `alignment`.
    #[cold]
    pub(crate) fn hint_at_row_padding(
        &mut self,
        [width, height]: [usize; 2],
        row_bytes: usize,
        alignment: usize,
    ) {
        let step = row_bytes.next_multiple_of(alignment);
        self.debug.report(Topic::RowPadding.message(format!(
            "a {width}x{height} image has rows of {row_bytes} bytes, but GL_UNPACK_ALIGNMENT is {alignment}, so \
             they are read {step} bytes apart; if they are not padded, call glPixelStorei(GL_UNPACK_ALIGNMENT, 1)"
        )));
    }
}
