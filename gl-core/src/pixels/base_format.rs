//! The base internal formats (table 3.15), of textures, tables, filters and histograms alike.

use super::Rgba;
use crate::consts::*;
use crate::texture::InternalFormat;
use crate::{GlError, GlResult};

gl_enum! {
    pub enum BaseFormat {
        Alpha = GL_ALPHA,
        Luminance = GL_LUMINANCE,
        LuminanceAlpha = GL_LUMINANCE_ALPHA,
        Intensity = GL_INTENSITY,
        Red = GL_RED,
        RedGreen = GL_RG,
        Rgb = GL_RGB,
        Rgba = GL_RGBA,
        Depth = GL_DEPTH_COMPONENT,
        DepthStencil = GL_DEPTH_STENCIL,
        Stencil = GL_STENCIL_INDEX,
    }
}

impl BaseFormat {
    /// The base of an internal format that the imaging subset accepts.
    pub(super) fn for_imaging(name: u32) -> GlResult<Self> {
        let is_plain = |format: &InternalFormat| {
            name > 4 && format.base.is_color() && format.is_renderable() && format.features.is_empty()
        };
        let unknown = GlError::invalid_enum("internalformat", name, "must be a base or sized colour format");
        InternalFormat::find(name).filter(is_plain).map(|format| format.base).ok_or(unknown)
    }

    pub fn is_color(self) -> bool {
        !self.has_depth() && !self.has_stencil()
    }

    /// The texture environment treats these as RGB.
    pub fn is_opaque_rgb(self) -> bool {
        matches!(self, Self::Red | Self::RedGreen | Self::Rgb)
    }

    pub fn has_depth(self) -> bool {
        matches!(self, Self::Depth | Self::DepthStencil)
    }

    pub fn has_stencil(self) -> bool {
        matches!(self, Self::Stencil | Self::DepthStencil)
    }

    /// For red, green, blue and alpha, the component of a loaded colour that acts on it, if any does.
    pub fn acts_through(self) -> [Option<usize>; 4] {
        let (color, alpha) = match self {
            Self::Alpha => (None, Some(3)),
            Self::Luminance => (Some([0; 3]), None),
            Self::LuminanceAlpha => (Some([0; 3]), Some(3)),
            Self::Intensity => (Some([0; 3]), Some(0)),
            Self::Red | Self::RedGreen | Self::Rgb => (Some([0, 1, 2]), None),
            Self::Rgba => (Some([0, 1, 2]), Some(3)),
            Self::Depth | Self::DepthStencil | Self::Stencil => (None, None),
        };
        [color.map(|rgb| rgb[0]), color.map(|rgb| rgb[1]), color.map(|rgb| rgb[2]), alpha]
    }

    /// A loaded colour as queries return it (table 6.1). `no_alpha` stands in for a missing alpha.
    pub(super) fn report(self, color: Rgba, no_alpha: f32) -> Rgba {
        let (sources, missing) = (self.acts_through(), [0.0, 0.0, 0.0, no_alpha]);
        [0, 1, 2, 3].map(|index| if sources[index] == Some(index) { color[index] } else { missing[index] })
    }

    /// Whether it has red, green, blue, alpha, luminance and intensity: the order of every set of size queries.
    pub fn components(self) -> [bool; 6] {
        let rgb = matches!(self, Self::Rgb | Self::Rgba);
        let luminance = matches!(self, Self::Luminance | Self::LuminanceAlpha);
        let green = rgb || self == Self::RedGreen;
        let red = green || self == Self::Red;
        [red, green, rgb, self.acts_through()[3] == Some(3), luminance, self == Self::Intensity]
    }
}
