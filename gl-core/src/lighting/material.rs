//! Materials, and their tracking of the current colour (sections 2.14.2 and 2.14.3).

use super::LightingState;
use crate::base::{Face, Vector, set_bits};
use crate::consts::*;
use crate::vertex::Slot;
use crate::{Context, GlError, GlResult, Parameter, Params, Values};
use gl_raster::Attribute;
use gl_raster::state::{Material, MaterialValue};

/// The front's properties in the order of [`MaterialParameter`], then the back's.
pub type Materials = [[f32; 4]; Attribute::MATERIALS];
const PER_SIDE: usize = Attribute::MATERIALS / 2;

gl_enum! {
    pub enum MaterialParameter {
        Emission = GL_EMISSION,
        Ambient = GL_AMBIENT,
        Diffuse = GL_DIFFUSE,
        Specular = GL_SPECULAR,
        Shininess = GL_SHININESS,
        ColorIndexes = GL_COLOR_INDEXES,
        AmbientAndDiffuse = GL_AMBIENT_AND_DIFFUSE,
    }
}

impl Parameter for MaterialParameter {
    fn count(&self) -> usize {
        match self {
            Self::Shininess => 1,
            Self::ColorIndexes => 3,
            _ => 4,
        }
    }
}

impl MaterialParameter {
    /// A bit for each index of [`Materials`] that this names.
    fn properties(self, face: Face) -> u16 {
        match self {
            Self::AmbientAndDiffuse => Self::Ambient.properties(face) | Self::Diffuse.properties(face),
            _ => face.sides().map(|side| 1 << (side * PER_SIDE + self as usize)).sum(),
        }
    }

    fn is_color(self) -> bool {
        self.count() == 4
    }
}

pub fn initial() -> Materials {
    let black = Vector::DEFAULT;
    let side = [black, [0.2, 0.2, 0.2, 1.0], [0.8, 0.8, 0.8, 1.0], black, black, [0.0, 1.0, 1.0, 1.0]];
    std::array::from_fn(|property| side[property % PER_SIDE])
}

impl LightingState {
    fn tracked_properties(&self) -> u16 {
        if self.color_material { self.tracked.properties(self.tracked_face) } else { 0 }
    }

    pub fn track_color(&mut self, color: [f32; 4]) {
        for property in set_bits(self.tracked_properties()) {
            self.materials[property] = color;
        }
    }

    pub(super) fn material(&self, side: usize, varying: u16) -> Material {
        let tracked = self.tracked_properties();
        let [emission, ambient, diffuse, specular, shininess, color_indexes] = std::array::from_fn(|index| {
            let property = side * PER_SIDE + index;
            if tracked & 1 << property != 0 {
                MaterialValue::PerVertex(Attribute::COLOR)
            } else if varying & 1 << property != 0 {
                MaterialValue::PerVertex(Attribute::material(property))
            } else {
                MaterialValue::Constant(self.materials[property].into())
            }
        });
        Material { emission, ambient, diffuse, specular, shininess, color_indexes }
    }
}

impl Context {
    pub fn material(&mut self, face: Face, name: MaterialParameter, params: Params) -> GlResult {
        let [ambient, diffuse, specular, _] = params.floats();
        let value = match name {
            MaterialParameter::Shininess => match params.exponent() {
                Ok(shininess) => Vector::new([shininess]),
                Err(error) => return self.fail_when_run(error),
            },
            MaterialParameter::ColorIndexes => Vector::new([ambient, diffuse, specular]),
            _ => Vector::new(params.color()),
        };
        let properties = name.properties(face);
        if self.lists.is_recording_primitive() {
            return set_bits(properties)
                .try_for_each(|property| self.attribute(Slot::material(property), value));
        }
        self.inner(move |gl| {
            set_bits(properties).for_each(|property| gl.set_material(property, value));
            Ok(())
        })
    }

    /// Within a primitive the property becomes an attribute of the vertices. Elsewhere it is plain state.
    pub(crate) fn set_material(&mut self, property: usize, value: Vector) {
        let old = self.state.lighting.materials[property];
        if old == value.value {
            return;
        }
        if self.is_inside_begin_end() {
            self.vertices.current[Slot::material(property)] = old;
            self.vertices.set(Slot::material(property), value);
        } else {
            self.draw_gathered();
        }
        self.state.lighting.materials[property] = value.value;
    }

    /// One side's emission, ambient, diffuse, specular and shininess, with the current colour where that is tracked.
    pub(crate) fn current_material(&self, side: usize) -> [glam::Vec4; 5] {
        let (lighting, color) = (&self.state.lighting, self.vertices.current[self.color_slot()]);
        std::array::from_fn(|index| match side * PER_SIDE + index {
            property if lighting.tracked_properties() & 1 << property != 0 => color.into(),
            property => lighting.materials[property].into(),
        })
    }

    /// Draws read a tracked property from the colour, so its stored value is only brought up to date before
    /// something else may see it.
    pub(crate) fn settle_color_material(&mut self) {
        if self.state.lighting.color_material {
            let color = self.vertices.current[self.color_slot()];
            self.state.lighting.track_color(color);
        }
    }

    pub fn color_material(&mut self, face: Face, name: MaterialParameter) -> GlResult {
        if !name.is_color() {
            return Err(GlError::invalid_enum("mode", name.to_gl(), "must name a colour of the material"));
        }
        self.settle_color_material();
        (self.state.lighting.tracked_face, self.state.lighting.tracked) = (face, name);
        Ok(())
    }

    pub fn get_material(&mut self, face: Face, name: MaterialParameter) -> GlResult<Values> {
        if face == Face::Both {
            return Err(GlError::invalid_enum("face", face.to_gl(), "must be GL_FRONT or GL_BACK"));
        }
        if name == MaterialParameter::AmbientAndDiffuse {
            return Err(GlError::invalid_enum("pname", name.to_gl(), "must name one property"));
        }
        self.settle_color_material();
        let value = self.state.lighting.materials[name.properties(face).trailing_zeros() as usize];
        let values = Values::new(value.into_iter().take(name.count()));
        Ok(if name.is_color() { values.normalized() } else { values })
    }
}
