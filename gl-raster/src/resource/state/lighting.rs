//! The lighting model.

use crate::resource::Attribute;
use glam::{Vec3, Vec4};

#[derive(Clone, Debug, PartialEq)]
pub struct Lighting {
    /// The enabled lights.
    pub lights: Vec<Light>,
    /// Front, then back.
    pub materials: [Material; 2],
    pub scene_ambient: Vec4,
    pub local_viewer: bool,
    pub two_sided: bool,
    pub separate_specular: bool,
}

/// Positions and directions are in eye space.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Light {
    pub ambient: Vec4,
    pub diffuse: Vec4,
    pub specular: Vec4,
    pub position: Vec4,
    pub spot_direction: Vec3,
    pub spot_exponent: f32,
    /// In degrees. 180 lights every direction.
    pub spot_cutoff: f32,
    /// Constant, linear and quadratic.
    pub attenuation: [f32; 3],
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Material {
    pub emission: MaterialValue,
    pub ambient: MaterialValue,
    pub diffuse: MaterialValue,
    pub specular: MaterialValue,
    /// The first component.
    pub shininess: MaterialValue,
    /// The ambient, diffuse and specular indices, for a colour-index target.
    pub color_indexes: MaterialValue,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum MaterialValue {
    Constant(Vec4),
    /// Follows an attribute: the colour, or one that carries a material changed between vertices.
    PerVertex(Attribute),
}

impl Material {
    pub(crate) fn values(&self) -> [MaterialValue; 6] {
        [self.emission, self.ambient, self.diffuse, self.specular, self.shininess, self.color_indexes]
    }
}
