//! How a texture is sampled.

use super::CompareFunc;
use crate::resource::limits::FILTER4_SIZE;
use std::sync::Arc;

#[derive(Clone, Debug, PartialEq)]
pub struct Sampler {
    /// For s, t, r and q.
    pub wrap: [Wrap; 4],
    pub magnify: Filter,
    pub minify: Filter,
    pub mipmap: MipFilter,
    pub lod_range: [f32; 2],
    pub lod_bias: f32,
    pub max_anisotropy: f32,
    /// RGBA. The texture's format picks the components that it has. It is never sRGB.
    pub border_color: [f32; 4],
    /// For depth textures: passes when `r FUNCTION texel` holds.
    pub compare: Option<CompareFunc>,
    /// The weights of [`Filter::FourTap`], at even steps of distance from 0 to 2.
    pub four_tap_weights: Option<Arc<[f32; FILTER4_SIZE]>>,
    /// Minification starts at a level of detail of 0 whatever the filters, as in OpenGL ES.
    pub switches_at_zero: bool,
    /// How many levels the texture has, though its view may hold only those that the filter reads.
    pub defined_levels: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wrap {
    Repeat,
    MirroredRepeat,
    Clamp,
    ClampToEdge,
    ClampToBorder,
    MirrorClampToEdge,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Filter {
    Nearest,
    Linear,
    /// Four texels along each axis of a 1D or 2D texture. Linear on other shapes.
    FourTap,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MipFilter {
    None,
    Nearest,
    Linear,
}

impl Sampler {
    /// Magnification lasts to a level of detail of 0.5, not 0. Otherwise a minified texture would look sharper than
    /// a magnified one (section 3.8.9, and `SGIS_texture_filter4`).
    pub(crate) fn switches_late(&self) -> bool {
        let reads_nearest_mipmaps = self.minify == Filter::Nearest && self.mipmap != MipFilter::None;
        match self.magnify {
            _ if self.switches_at_zero => false,
            Filter::Nearest => false,
            Filter::Linear => reads_nearest_mipmaps,
            Filter::FourTap => self.mipmap == MipFilter::Nearest,
        }
    }
}

impl Default for Sampler {
    fn default() -> Self {
        Self {
            wrap: [Wrap::Repeat; 4],
            magnify: Filter::Linear,
            minify: Filter::Nearest,
            mipmap: MipFilter::Linear,
            lod_range: [-1000.0, 1000.0],
            lod_bias: 0.0,
            max_anisotropy: 1.0,
            border_color: [0.0; 4],
            compare: None,
            four_tap_weights: None,
            switches_at_zero: false,
            defined_levels: 1,
        }
    }
}
