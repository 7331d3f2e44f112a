//! Complete textures, and sampling them (section 3.8.8 of the OpenGL 2.1 specification).
//!
//! A batch is sampled in steps: `cube` picks faces, `detail` turns derivatives into weighted passes over mipmap
//! levels, `axis` wraps coordinates into texel indices, and a filter fetches and blends. `fixed_filter` serves
//! 8-bit formats and depth comparison; `float_filter` serves the rest.

mod anisotropy;
mod axis;
mod cube;
mod detail;
mod fixed_filter;
mod float_filter;
mod footprint;
mod sample;
mod texels;

pub(crate) use sample::{Detail, Lookup, Request, SampleScratch, sample};

use crate::state::{DepthMode, Filter, MipFilter, Sampler, Wrap};
use crate::{Format, Image, Swizzle};
use std::sync::Arc;
use std::sync::atomic::AtomicU64;
use texels::Texels;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    D1,
    D2,
    D3,
    /// An image's layers run through r first, then q.
    D4,
    Cube,
    Rectangle,
}

/// The images of a complete texture.
#[derive(Clone, Debug)]
pub struct Mipmaps {
    pub shape: Shape,
    /// The base level's size without its border, and 1 along the axes that the shape lacks.
    pub size: [u32; 4],
    /// Each image has one more texel at both ends of each of the shape's axes.
    pub border: bool,
    /// From the base level to the last that may be sampled, all of one format. A cube map has six for each
    /// level: +x, -x, +y, -y, +z, -z.
    pub images: Vec<Arc<Image>>,
}

impl Shape {
    /// The axes along which its images are filtered.
    pub const fn axes(self) -> usize {
        match self {
            Self::D1 => 1,
            Self::D2 | Self::Cube | Self::Rectangle => 2,
            Self::D3 => 3,
            Self::D4 => 4,
        }
    }

    pub const fn faces(self) -> usize {
        if matches!(self, Self::Cube) { 6 } else { 1 }
    }
}

/// An immutable snapshot of a texture. Making one costs more than binding one, so keep it until it changes.
#[derive(Debug)]
pub struct Texture {
    texels: Texels,
    sampler: Sampler,
    /// How filtered channels become a colour.
    swizzle: [Swizzle; 4],
    /// The border colour as a texel of the texture's format.
    border_texel: [u32; 2],
    /// Set when every axis has the same, and there are no border texels.
    only_wrap: Option<Wrap>,
    detail_needed: Detail,
    scale: [f32; 4],
    last_level: i32,
    /// The last queue that counted this texture's memory against its bound.
    pub(crate) counted_by: AtomicU64,
}

impl Texture {
    /// # Panics
    /// If the images are not those of a complete texture of this size.
    pub fn new(mipmaps: Mipmaps, mut sampler: Sampler) -> Self {
        let texels = Texels::new(mipmaps);
        if texels.mipmaps().shape.axes() > 2 || sampler.four_tap_weights.is_none() {
            for filter in [&mut sampler.magnify, &mut sampler.minify] {
                if *filter == Filter::FourTap {
                    *filter = Filter::Linear;
                }
            }
        }
        sampler.compare = sampler.compare.filter(|_| texels.format() == Format::Depth24Stencil8);
        let (format, Mipmaps { shape, size, border, .. }) = (texels.format(), texels.mipmaps());
        let mut border_texel = [0; 2];
        format.encode(sampler.border_color, bytemuck::cast_slice_mut(&mut border_texel));
        let has_one_wrap =
            !border && sampler.wrap[..shape.axes()].iter().all(|wrap| *wrap == sampler.wrap[0]);
        let side = |axis: usize| if *shape == Shape::Rectangle { 1.0 } else { size[axis] as f32 };
        let mut texture = Self {
            swizzle: swizzle(format, sampler.depth_mode),
            border_texel,
            only_wrap: has_one_wrap.then_some(sampler.wrap[0]),
            detail_needed: Detail::None,
            scale: std::array::from_fn(|axis| if axis < shape.axes() { side(axis) } else { 0.0 }),
            last_level: if sampler.mipmap == MipFilter::None { 0 } else { texels.levels() as i32 - 1 },
            counted_by: AtomicU64::new(0),
            texels,
            sampler,
        };
        texture.detail_needed = texture.least_detail();
        texture
    }

    pub fn mipmaps(&self) -> &Mipmaps {
        self.texels.mipmaps()
    }

    pub fn sampler(&self) -> &Sampler {
        &self.sampler
    }

    pub(crate) fn shape(&self) -> Shape {
        self.mipmaps().shape
    }

    /// How many of s, t, r and q a lookup reads.
    pub(crate) fn coordinates(&self) -> usize {
        let reads_r = self.shape() == Shape::Cube || self.sampler.compare.is_some();
        self.shape().axes().max(if reads_r { 3 } else { 0 })
    }

    /// Texels for each unit of each coordinate, at the base level.
    pub(crate) fn scale(&self) -> [f32; 4] {
        self.scale
    }

    /// The least that a lookup must say about the size of its footprint.
    pub(crate) fn detail_needed(&self) -> Detail {
        self.detail_needed
    }

    fn least_detail(&self) -> Detail {
        let has_levels = self.last_level > 0;
        if self.is_anisotropic() {
            Detail::Gradients
        } else if !has_levels && self.sampler.magnify == self.sampler.minify {
            Detail::None
        } else if self.shape() == Shape::Cube {
            Detail::Gradients
        } else {
            Detail::ScaleSquared
        }
    }

    fn is_anisotropic(&self) -> bool {
        let is_point_sampled =
            self.sampler.minify == Filter::Nearest && self.sampler.mipmap == MipFilter::None;
        self.sampler.max_anisotropy > 1.0 && !is_point_sampled && self.shape().axes() <= 3
    }
}

fn swizzle(format: Format, depth_mode: DepthMode) -> [Swizzle; 4] {
    match (format, depth_mode) {
        (Format::Depth24Stencil8, DepthMode::Intensity) => Format::Intensity8.swizzle(),
        (Format::Depth24Stencil8, DepthMode::Alpha) => Format::Alpha8.swizzle(),
        _ => format.swizzle(),
    }
}
