//! Texture targets and their limits.

use super::Place;
use crate::api::Features;
use crate::base::require;
use crate::consts::*;
use crate::{FromGl, GlError, GlResult};
use gl_raster::Shape;

gl_enum! {
    /// Those of fixed function come first, in rising order of priority (section 3.8.16).
    pub enum Target {
        D1 = GL_TEXTURE_1D,
        D2 = GL_TEXTURE_2D,
        Rectangle = GL_TEXTURE_RECTANGLE,
        D3 = GL_TEXTURE_3D,
        Cube = GL_TEXTURE_CUBE_MAP,
        D4 = GL_TEXTURE_4D_SGIS if Compatibility,
        D1Array = GL_TEXTURE_1D_ARRAY if EXT_texture_array,
        D2Array = GL_TEXTURE_2D_ARRAY if EXT_texture_array,
        Buffer = GL_TEXTURE_BUFFER if ARB_texture_buffer_object,
        Multisample = GL_TEXTURE_2D_MULTISAMPLE if ARB_texture_multisample,
        MultisampleArray = GL_TEXTURE_2D_MULTISAMPLE_ARRAY if ARB_texture_multisample,
        External = GL_TEXTURE_EXTERNAL_OES if OES_EGL_image_external,
        CubeArray = GL_TEXTURE_CUBE_MAP_ARRAY if ARB_texture_cube_map_array,
    }
}

pub const ARRAY_LAYERS: usize = 2048;

pub struct TargetFacts {
    pub shape: Shape,
    pub dimensions: usize,
    /// The longest side of level 0, without its border.
    pub max_size: usize,
    pub proxy: u32,
    pub binding_query: u32,
    pub size_query: u32,
}

impl Target {
    pub const ALL: [Self; 13] = [
        Self::D1,
        Self::D2,
        Self::Rectangle,
        Self::D3,
        Self::Cube,
        Self::D4,
        Self::D1Array,
        Self::D2Array,
        Self::Buffer,
        Self::Multisample,
        Self::MultisampleArray,
        Self::External,
        Self::CubeArray,
    ];

    pub fn of_shader(dimensions: gl_shader::ir::Dimensions) -> Self {
        use gl_shader::ir::Dimensions;
        match dimensions {
            Dimensions::One => Self::D1,
            Dimensions::Two => Self::D2,
            Dimensions::Three => Self::D3,
            Dimensions::Cube => Self::Cube,
            Dimensions::Rectangle => Self::Rectangle,
            Dimensions::OneArray => Self::D1Array,
            Dimensions::TwoArray => Self::D2Array,
            Dimensions::Buffer => Self::Buffer,
            Dimensions::Multisample => Self::Multisample,
            Dimensions::MultisampleArray => Self::MultisampleArray,
            Dimensions::External => Self::External,
            Dimensions::CubeArray => Self::CubeArray,
        }
    }

    pub fn is_cube(self) -> bool {
        matches!(self, Self::Cube | Self::CubeArray)
    }

    /// An image unit or a framebuffer can take all its layers, slices or faces.
    pub fn is_layered(self) -> bool {
        matches!(self, Self::D3 | Self::Cube) || self.is_array()
    }

    #[rustfmt::skip]
    pub const fn facts(self) -> TargetFacts {
        let (shape, dimensions, max_size, [proxy, binding_query, size_query]) = match self {
            Self::D1 => (Shape::D1, 1, 16384, [GL_PROXY_TEXTURE_1D, GL_TEXTURE_BINDING_1D, GL_MAX_TEXTURE_SIZE]),
            Self::D2 => (Shape::D2, 2, 16384, [GL_PROXY_TEXTURE_2D, GL_TEXTURE_BINDING_2D, GL_MAX_TEXTURE_SIZE]),
            Self::D3 => (Shape::D3, 3, 2048, [GL_PROXY_TEXTURE_3D, GL_TEXTURE_BINDING_3D, GL_MAX_3D_TEXTURE_SIZE]),
            Self::D4 => (Shape::D4, 4, 256,
                [GL_PROXY_TEXTURE_4D_SGIS, GL_TEXTURE_4D_BINDING_SGIS, GL_MAX_4D_TEXTURE_SIZE_SGIS]),
            Self::Cube => (Shape::Cube, 2, 16384,
                [GL_PROXY_TEXTURE_CUBE_MAP, GL_TEXTURE_BINDING_CUBE_MAP, GL_MAX_CUBE_MAP_TEXTURE_SIZE]),
            Self::Rectangle => (Shape::Rectangle, 2, 16384,
                [GL_PROXY_TEXTURE_RECTANGLE, GL_TEXTURE_BINDING_RECTANGLE, GL_MAX_RECTANGLE_TEXTURE_SIZE]),
            Self::D1Array => (Shape::D1Array, 2, 16384,
                [GL_PROXY_TEXTURE_1D_ARRAY, GL_TEXTURE_BINDING_1D_ARRAY, GL_MAX_TEXTURE_SIZE]),
            Self::D2Array => (Shape::D2Array, 3, 16384,
                [GL_PROXY_TEXTURE_2D_ARRAY, GL_TEXTURE_BINDING_2D_ARRAY, GL_MAX_TEXTURE_SIZE]),
            Self::CubeArray => (Shape::CubeArray, 3, 16384, [GL_PROXY_TEXTURE_CUBE_MAP_ARRAY, GL_TEXTURE_BINDING_CUBE_MAP_ARRAY, GL_MAX_CUBE_MAP_TEXTURE_SIZE]),
            // These have no proxy.
            Self::External => (Shape::D2, 2, 16384, [GL_TEXTURE_EXTERNAL_OES, GL_TEXTURE_BINDING_EXTERNAL_OES, GL_MAX_TEXTURE_SIZE]),
            Self::Buffer => (Shape::D1, 1, 16384, [GL_TEXTURE_BUFFER, GL_TEXTURE_BINDING_BUFFER, GL_MAX_TEXTURE_SIZE]),
            // Each sample is a layer.
            Self::Multisample => (Shape::D2Array, 2, 16384,
                [GL_PROXY_TEXTURE_2D_MULTISAMPLE, GL_TEXTURE_BINDING_2D_MULTISAMPLE, GL_MAX_TEXTURE_SIZE]),
            Self::MultisampleArray => (Shape::D2Array, 3, 16384,
                [GL_PROXY_TEXTURE_2D_MULTISAMPLE_ARRAY, GL_TEXTURE_BINDING_2D_MULTISAMPLE_ARRAY, GL_MAX_TEXTURE_SIZE]),
        };
        TargetFacts { shape, dimensions, max_size, proxy, binding_query, size_query }
    }

    pub fn faces(self) -> usize {
        if self == Self::Cube { 6 } else { 1 }
    }

    pub fn is_fixed_function(self) -> bool {
        self as u8 <= Self::D4 as u8
    }

    /// It is filtered, but has no mipmaps and does not repeat.
    pub fn is_flat_image(self) -> bool {
        matches!(self, Self::Rectangle | Self::External)
    }

    pub fn is_array(self) -> bool {
        matches!(self, Self::D1Array | Self::D2Array | Self::MultisampleArray | Self::CubeArray)
    }

    pub fn is_multisample(self) -> bool {
        matches!(self, Self::Multisample | Self::MultisampleArray)
    }

    /// It has parameters, and images that pixel commands can reach.
    pub fn is_filtered(self) -> bool {
        self != Self::Buffer && !self.is_multisample()
    }

    pub fn require_filtered(self) -> GlResult {
        require(
            self.is_filtered(),
            GlError::invalid_enum("target", self.to_gl(), "must not be a buffer or multisample target"),
        )
    }

    pub fn levels(self) -> usize {
        if self.is_flat_image() || !self.is_filtered() {
            1
        } else {
            self.facts().max_size.ilog2() as usize + 1
        }
    }

    /// The longest side that an image of so many dimensions can have, with its border.
    pub(super) fn longest_side(dimensions: usize) -> usize {
        let facts = Self::ALL.map(Self::facts);
        facts
            .iter()
            .filter(|facts| facts.dimensions == dimensions)
            .map(|facts| facts.max_size + 2)
            .max()
            .unwrap_or(0)
    }
}

/// The `target` of a command that names one image: a cube map is named by its faces.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ImageTarget {
    pub target: Target,
    pub face: usize,
    pub is_proxy: bool,
}

impl ImageTarget {
    pub fn find(features: Features, name: u32) -> GlResult<Self> {
        let found = Self::find_any(features, name)?;
        found.target.require_filtered().map(|()| found)
    }

    /// Buffer and multisample targets too.
    pub fn find_any(features: Features, name: u32) -> GlResult<Self> {
        if let face @ 0..6 = name.wrapping_sub(GL_TEXTURE_CUBE_MAP_POSITIVE_X) {
            return Ok(Self { target: Target::Cube, face: face as usize, is_proxy: false });
        }
        let is_named = |target: &Target| name == target.facts().proxy || name == target.to_gl();
        let target = match name {
            GL_TEXTURE_CUBE_MAP | GL_TEXTURE_EXTERNAL_OES => None,
            _ => Target::ALL.into_iter().find(is_named),
        };
        let target =
            target.ok_or(GlError::invalid_enum("target", name, "must be a texture target or a cube face"))?;
        Target::admit(target.to_gl(), "target", features)?;
        Ok(Self { target, face: 0, is_proxy: name != target.to_gl() })
    }

    /// For a command that needs texels.
    pub fn find_real(features: Features, name: u32) -> GlResult<Self> {
        let found = Self::find(features, name)?;
        require(!found.is_proxy, GlError::invalid_enum("target", name, "must not be a proxy")).map(|()| found)
    }

    pub fn with_dimensions(self, dimensions: usize) -> GlResult<Self> {
        const RULE: &str = "does not have as many dimensions as the command";
        let wrong = GlError::invalid_enum("target", self.target.to_gl(), RULE);
        require(self.target.facts().dimensions == dimensions, wrong).map(|()| self)
    }

    pub fn place(self, level: i32) -> GlResult<Place> {
        let rule = match self.target {
            Target::Rectangle => "must be 0 for a rectangle texture",
            _ => "must be from 0 to log2 of the largest size",
        };
        let exists = usize::try_from(level).ok().filter(|&level| level < self.target.levels());
        Ok(Place { level: exists.ok_or(GlError::invalid_value("level", level, rule))?, face: self.face })
    }
}
