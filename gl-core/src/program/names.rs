//! The names that a program's source gave to what its code reads and writes, for diagnostics.

use super::executable::Executable;
use super::{Programs, ShaderType};
use crate::debug::{ScalarName, words_as};
use gl_capture::Fact;
use gl_raster::Attribute;
use gl_raster::shader::{Identity, Input, Output, Varying};
use gl_shader::Uniform;
use gl_shader::ir::Scalar;
use std::sync::Arc;

/// An array's later words are left out of a fact.
const MOST_WORDS: usize = 64;

/// One of the shaders that a program was linked from.
pub struct ShaderSource {
    pub name: u32,
    pub kind: ShaderType,
    pub text: Arc<Vec<u8>>,
}

fn scalar_name(variable: impl Into<String>, place: impl Into<usize>, scalar: Scalar) -> ScalarName {
    ScalarName { variable: variable.into(), place: place.into(), scalar }
}

impl Executable {
    /// For a fragment shader's input.
    pub(super) fn varying_name(&self, varying: Varying) -> ScalarName {
        match varying {
            Varying::Color { secondary: false, component, .. } => {
                scalar_name("gl_Color", component, Scalar::Float)
            }
            Varying::Color { component, .. } => scalar_name("gl_SecondaryColor", component, Scalar::Float),
            Varying::TexCoord { set, component } => {
                scalar_name(format!("gl_TexCoord[{set}]"), component, Scalar::Float)
            }
            Varying::FogCoord => scalar_name("gl_FogFragCoord", 0u8, Scalar::Float),
            Varying::User(number) => {
                let word = &self.varyings[usize::from(number)];
                scalar_name(&word.variable, word.place, word.scalar)
            }
        }
    }

    /// In the order of the code's.
    pub(crate) fn fragment_inputs(&self) -> impl Iterator<Item = ScalarName> {
        let inputs = self.shaders.program().fragment.iter().flat_map(|code| &code.inputs);
        inputs.map(|(input, _)| match *input {
            Input::Varying(varying) => self.varying_name(varying),
            Input::FragCoord(axis) => scalar_name("gl_FragCoord", axis, Scalar::Float),
            Input::PointCoord(axis) => scalar_name("gl_PointCoord", axis, Scalar::Float),
            Input::FrontFacing => scalar_name("gl_FrontFacing", 0u8, Scalar::Bool),
            Input::Identity(Identity::Primitive) => scalar_name("gl_PrimitiveID", 0u8, Scalar::Int),
            other => scalar_name(format!("{other:?}"), 0u8, Scalar::Int),
        })
    }

    pub(crate) fn fragment_outputs(&self) -> impl Iterator<Item = ScalarName> {
        let color = |buffer: u8, index: usize, component: u8| {
            let buffer = usize::from(buffer);
            let holds_it = |output: &&gl_shader::FragmentOutput| {
                output.index == index
                    && (output.location..output.location + output.length()).contains(&buffer)
            };
            let Some(output) = self.outputs.iter().find(holds_it) else {
                return scalar_name(format!("gl_FragData[{buffer}]"), component, Scalar::Float);
            };
            let element =
                if output.ty.is_array() { format!("[{}]", buffer - output.location) } else { String::new() };
            scalar_name(
                output.name.clone() + &element,
                component,
                output.ty.innermost().scalar().unwrap_or(Scalar::Float),
            )
        };
        let outputs = self.shaders.program().fragment.iter().flat_map(|code| &code.outputs);
        outputs.map(move |(output, _)| match *output {
            Output::FragColor(component) => scalar_name("gl_FragColor", component, Scalar::Float),
            Output::FragData { buffer, component } => color(buffer, 0, component),
            Output::SecondColor(component) => color(0, 1, component),
            Output::FragDepth => scalar_name("gl_FragDepth", 0u8, Scalar::Float),
            other => scalar_name(format!("{other:?}"), 0u8, Scalar::Int),
        })
    }

    pub(crate) fn attribute_name(&self, wanted: Attribute) -> Option<String> {
        let takes_it = |attribute: &&gl_shader::ActiveAttribute| {
            let mut locations =
                attribute.location.into_iter().flat_map(|first| first..first + attribute.columns());
            locations.any(|location| Attribute::generic(location) == wanted)
        };
        self.attributes.iter().find(takes_it).map(|attribute| attribute.name.clone())
    }

    /// Those that `glUniform` sets, each with its index.
    pub(super) fn own_uniforms(&self) -> impl Iterator<Item = (usize, &Uniform)> {
        let is_own =
            |(_, uniform): &(usize, &Uniform)| !uniform.name.starts_with("gl_") && uniform.member.is_none();
        self.uniforms.iter().enumerate().filter(is_own)
    }

    /// Of the uniform, or the element of one, that starts at `word`.
    pub(super) fn uniform_name(&self, word: usize) -> String {
        let holds_it = |(_, uniform): &(usize, &Uniform)| {
            (uniform.offset..uniform.offset + uniform.ty.size()).contains(&word)
        };
        match self.own_uniforms().find(holds_it) {
            Some((_, uniform)) if uniform.ty.is_array() => {
                format!("{}[{}]", uniform.name, (word - uniform.offset) / uniform.ty.without_array().size())
            }
            found => found.map(|(_, uniform)| uniform.name.clone()).unwrap_or_default(),
        }
    }

    pub(crate) fn uniform_facts(&self) -> Vec<Fact> {
        let values = self.values.lock();
        let fact = |(_, uniform): (usize, &Uniform)| {
            let words = &values[uniform.offset..][..uniform.ty.size().min(MOST_WORDS)];
            let more = if uniform.ty.size() > MOST_WORDS { " and more" } else { "" };
            let scalar = uniform.ty.without_array().scalar().unwrap_or(Scalar::Int);
            Fact::new(format!("{} {}", uniform.ty, uniform.name), words_as(words, scalar) + more)
        };
        self.own_uniforms().map(fact).collect()
    }
}

impl Programs {
    /// The unit that the code's sampler `number` reads, and its name.
    pub(crate) fn sampler(&self, number: usize) -> Option<(usize, String)> {
        let executable = self.executable()?;
        let word = executable.samplers.get(number)?.uniform;
        let unit = executable.values.lock()[word] as usize;
        Some((unit, executable.uniform_name(word)))
    }

    /// Of the first sampler that reads `unit`.
    pub(crate) fn sampler_name(&self, unit: usize) -> Option<String> {
        (0..)
            .map_while(|number| self.sampler(number))
            .find(|sampler| sampler.0 == unit)
            .map(|sampler| sampler.1)
    }

    /// Two samplers of different types that read one unit, if there are any.
    pub(super) fn sampler_conflict(&self) -> Option<String> {
        let kinds = self.executable()?.samplers.iter().map(|sampler| sampler.kind);
        let samplers = Vec::from_iter(kinds.zip((0..).map_while(|number| self.sampler(number))));
        samplers.iter().find_map(|(kind, (unit, name))| {
            let (_, (_, other)) = samplers.iter().find(|other| other.0 != *kind && other.1.0 == *unit)?;
            Some(format!("`{name}` and `{other}` both read unit {unit}"))
        })
    }
}
