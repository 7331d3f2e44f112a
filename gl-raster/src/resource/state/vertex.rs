//! Fixed-function vertex processing.

use super::Lighting;
use crate::resource::limits::TEXTURE_UNITS;
use glam::{Mat4, Vec4};

/// The matrices that change from one draw to the next.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Transform {
    pub model_view: Mat4,
    pub projection: Mat4,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct VertexState {
    pub lighting: Option<Lighting>,
    pub normal_scaling: NormalScaling,
    pub coordinates: [CoordinateState; TEXTURE_UNITS],
    /// The enabled user clip planes, in eye space.
    pub clip_planes: Vec<Vec4>,
    /// A bit for the number of each, by which a shader gives distances of its own.
    pub clip_plane_numbers: u8,
    /// Fog takes the fog coordinate attribute and not the distance from the eye.
    pub fog_from_attribute: bool,
    /// Colours leave lighting or a vertex shader as they are, and not clamped to `[0, 1]`.
    pub keeps_color_range: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum NormalScaling {
    #[default]
    None,
    Rescale,
    Normalize,
}

/// How one set of texture coordinates is made.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct CoordinateState {
    /// For s, t, r and q. `None` takes the vertex's own.
    pub generate: [Option<TexGen>; 4],
    pub matrix: Mat4,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum TexGen {
    ObjectLinear(Vec4),
    /// The plane is in eye space.
    EyeLinear(Vec4),
    SphereMap,
    ReflectionMap,
    NormalMap,
}
