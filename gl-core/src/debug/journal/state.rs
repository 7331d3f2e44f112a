//! The state of a command, as facts.

use super::words::{self, enum_name, list, numbers};
use crate::consts::*;
use crate::debug::{EnumName, named_constants};
use crate::draw::Draw;
use crate::{Context, FromGl, Values};
use gl_capture::Fact;
use gl_raster::limits::{LIGHTS, TEXTURE_UNITS};
use gl_raster::{Attribute, Bytes};
use std::sync::Arc;

/// State with these in its name says nothing of how a command draws.
const UNWANTED: [&str; 10] = [
    "MAX_",
    "DEBUG_",
    "TIMESTAMP",
    "TRANSPOSE_",
    "STACK_DEPTH",
    "_ARRAY",
    "CURRENT_RASTER",
    "PACK_",
    "TEXTURE_BINDING",
    "_BITS",
];
/// Values of state with these in its name are never constants.
const COUNTED: [&str; 5] = ["_BINDING", "MASK", "_PROGRAM", "LIST_", "_INDEX"];

const LIGHT_PARAMETERS: [u32; 10] = [
    GL_AMBIENT,
    GL_DIFFUSE,
    GL_SPECULAR,
    GL_POSITION,
    GL_SPOT_DIRECTION,
    GL_SPOT_EXPONENT,
    GL_SPOT_CUTOFF,
    GL_CONSTANT_ATTENUATION,
    GL_LINEAR_ATTENUATION,
    GL_QUADRATIC_ATTENUATION,
];
const MATERIAL_PARAMETERS: [u32; 5] = [GL_AMBIENT, GL_DIFFUSE, GL_SPECULAR, GL_EMISSION, GL_SHININESS];

#[derive(Clone, Copy)]
enum Variable {
    Capability(u32),
    Plain(u32),
    /// Of a light or a side.
    Light(u32, u32),
    Material(u32, u32),
}

/// Each variable that a context has, with its first value.
pub struct Defaults(Vec<(Variable, Values)>);

impl Variable {
    fn read(self, gl: &mut Context) -> Option<Values> {
        fn argument<T: FromGl<u32>>(raw: u32) -> Option<T> {
            T::from_gl(raw, "").ok()
        }
        match self {
            Self::Capability(name) | Self::Plain(name) => gl.get(name),
            Self::Light(light, name) => gl.get_light(argument(light)?, argument(name)?),
            Self::Material(face, name) => gl.get_material(argument(face)?, argument(name)?),
        }
        .ok()
    }

    fn fact(self, values: &Values) -> Fact {
        let name = match self {
            Self::Capability(name) | Self::Plain(name) => EnumName(name).to_string(),
            Self::Light(owner, name) | Self::Material(owner, name) => {
                format!("{} of {}", EnumName(name), EnumName(owner))
            }
        };
        let value = match self {
            Self::Capability(_) if values.doubles().all(|flag| flag == 0.0) => "disabled".to_owned(),
            Self::Capability(_) => "enabled".to_owned(),
            _ if values.are_bits() && !COUNTED.iter().any(|part| name.contains(part)) => {
                list(values.unsigned_integers().map(enum_name))
            }
            _ => numbers(values.doubles()),
        };
        Fact { name, value }
    }
}

impl Defaults {
    fn of(gl: &Context) -> Self {
        let mut new = Context::new(Arc::default(), gl.api, gl.color_index);
        // An empty queue cannot fail to be drawn.
        let _ = new.bind_surfaces(gl.draw_surface().cloned(), gl.draw_surface().cloned());

        let is_wanted = |name: &u32| {
            let text = EnumName(*name).to_string();
            !UNWANTED.iter().any(|part| text.contains(part))
        };
        let mut variables = Vec::new();
        for name in named_constants().filter(is_wanted) {
            variables.push(if new.is_enabled(name).is_ok() {
                Variable::Capability(name)
            } else {
                Variable::Plain(name)
            });
        }
        for light in (GL_LIGHT0..).take(LIGHTS) {
            variables.extend(LIGHT_PARAMETERS.map(|name| Variable::Light(light, name)));
        }
        for face in [GL_FRONT, GL_BACK] {
            variables.extend(MATERIAL_PARAMETERS.map(|name| Variable::Material(face, name)));
        }
        Self(
            variables.into_iter().filter_map(|variable| Some((variable, variable.read(&mut new)?))).collect(),
        )
    }
}

impl Context {
    pub(super) fn changed_state(&mut self) -> Vec<Fact> {
        let defaults = self.debug.defaults.take().unwrap_or_else(|| Defaults::of(self));
        let mut facts = Vec::new();
        for (variable, default) in &defaults.0 {
            let values = variable.read(self).filter(|values| values != default);
            facts.extend(values.map(|values| variable.fact(&values)));
        }
        self.debug.defaults = Some(defaults);
        facts
    }

    pub(crate) fn attribute_name(&self, attribute: Attribute) -> String {
        const FIXED: [&str; 6] =
            ["position", "normal", "colour", "secondary colour", "fog coordinate", "edge flag"];
        let in_program =
            self.programs.shared_executable().and_then(|program| program.attribute_name(attribute));
        let index = attribute.index();
        let set = index.wrapping_sub(Attribute::tex_coord(0).index());
        match in_program {
            Some(name) => format!("`{name}`"),
            None if index < FIXED.len() => FIXED[index].to_owned(),
            None if set < TEXTURE_UNITS => format!("texture coordinates {set}"),
            None if attribute >= Attribute::material(0) => "material".to_owned(),
            None => format!("attribute {}", index + 1 - Attribute::generic(1).index()),
        }
    }

    pub(super) fn array_facts(&self, draw: Draw) -> Vec<Fact> {
        let fact = |array: &gl_raster::Array| {
            let layout = array.layout;
            let mut value = format!(
                "{} x {}, {} bytes apart",
                layout.components,
                words::enum_name(layout.scalar),
                layout.stride
            );
            if let Bytes::Buffer(buffer) = array.bytes {
                value += &format!(", from byte {} of {}", layout.offset, buffer.bytes().len());
            }
            if layout.divisor > 0 {
                value += &format!(", divisor {}", layout.divisor);
            }
            Fact::new(self.attribute_name(array.attribute), value)
        };
        draw.arrays.iter().map(fact).collect()
    }
}
