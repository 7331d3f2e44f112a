//! A view paired with a sampler, and what follows from the two.

use super::texels::Texels;
use super::{Detail, Mipmaps, Shape, View};
use crate::resource::Format;
use crate::resource::format::Descriptor;
use crate::resource::limits::{SAMPLERS, TEXTURE_UNITS};
use crate::resource::state::{Filter, MipFilter, Sampler, Wrap};
use std::sync::Arc;

/// What a draw samples. It never changes.
#[derive(Debug)]
pub struct Texture {
    pub(super) view: Arc<View>,
    pub(super) sampler: Sampler,
    /// The border colour as a texel of the view's format would hold it, and as that reads. Floats are not rounded.
    pub(super) border_texel: [u32; 4],
    pub(super) border_color: [f32; 4],
    /// Set when every axis has the same, and there are no border texels.
    pub(super) only_wrap: Option<Wrap>,
    pub(super) last_level: i32,
    pub(super) filters_in_fixed_point: bool,
    /// `deep_filter` serves it.
    pub(super) filters_deep: bool,
    is_plain: bool,
    is_plain_volume: bool,
    shape: Shape,
    detail_needed: Detail,
    scale: [f32; 4],
}

/// A texture on one of the fixed-function units, or on one of a program's samplers.
#[derive(Clone)]
pub struct Binding {
    pub unit: usize,
    pub texture: Arc<Texture>,
    pub lod_bias: f32,
}

impl Binding {
    /// The fixed-function units, then a program's samplers.
    pub const UNITS: usize = TEXTURE_UNITS + SAMPLERS;

    pub fn unit_of_sampler(sampler: usize) -> usize {
        TEXTURE_UNITS + sampler
    }
}

/// Replaces what `view` cannot do by the nearest that it can.
fn adapt(mut sampler: Sampler, view: &View) -> Sampler {
    let layout = view.format().descriptor();
    let has_four_taps = view.mipmaps().shape.axes() <= 2 && sampler.four_tap_weights.is_some();
    for filter in [&mut sampler.magnify, &mut sampler.minify] {
        if layout.is_integer() {
            *filter = Filter::Nearest;
        } else if *filter == Filter::FourTap && !has_four_taps {
            *filter = Filter::Linear;
        }
    }
    if layout.is_integer() {
        sampler.max_anisotropy = 1.0;
        if sampler.mipmap == MipFilter::Linear {
            sampler.mipmap = MipFilter::Nearest;
        }
    }
    if layout.depth.is_none() {
        sampler.compare = None;
    }
    sampler
}

impl Texture {
    pub fn new(view: Arc<View>, sampler: Sampler) -> Self {
        let sampler = adapt(sampler, &view);
        let format = view.format();
        let Mipmaps { shape, size, border, .. } = *view.mipmaps();

        let border_layout = format.descriptor().without_srgb();
        let border_texel = border_layout.encode(sampler.border_color);
        let mut border_color = border_layout.decode(bytemuck::cast_slice(&border_texel));
        if border_layout.is_float() && border_layout.depth.is_none() {
            border_color = sampler.border_color;
        }
        let has_one_wrap =
            !border && sampler.wrap[..shape.axes()].iter().all(|wrap| *wrap == sampler.wrap[0]);

        let compares_fixed_depth = format == Format::Depth24Stencil8 && sampler.compare.is_some();
        let has_byte_results =
            format.descriptor().has_unorm_bytes() && format.bytes() != 3 || compares_fixed_depth;
        let layout = format.descriptor();
        let has_deep_colors = layout.depth.is_none() && !layout.has_unorm_bytes() && !layout.is_integer();
        let has_four_taps = [sampler.magnify, sampler.minify].contains(&Filter::FourTap);
        let has_footprint = !has_four_taps && shape != Shape::D4;

        let side = |axis: usize| if shape == Shape::Rectangle { 1.0 } else { size[axis] as f32 };
        let mut texture = Self {
            border_texel,
            border_color,
            only_wrap: has_one_wrap.then_some(sampler.wrap[0]),
            last_level: if sampler.mipmap == MipFilter::None {
                0
            } else {
                view.mipmaps().levels() as i32 - 1
            },
            filters_in_fixed_point: has_byte_results && has_footprint,
            filters_deep: has_deep_colors && has_footprint,
            is_plain: false,
            is_plain_volume: false,
            shape,
            detail_needed: Detail::None,
            scale: std::array::from_fn(|axis| if axis < shape.axes() { side(axis) } else { 0.0 }),
            view,
            sampler,
        };
        texture.detail_needed = texture.least_detail();
        texture.is_plain = super::plain::serves(&texture);
        texture.is_plain_volume = super::deep_filter::volume::serves(&texture);
        texture
    }

    pub fn view(&self) -> &Arc<View> {
        &self.view
    }

    pub fn mipmaps(&self) -> &Mipmaps {
        self.view.mipmaps()
    }

    pub fn sampler(&self) -> &Sampler {
        &self.sampler
    }

    pub(super) fn texels(&self) -> &Texels {
        &self.view.texels
    }

    pub(crate) fn layout(&self) -> &'static Descriptor {
        self.view.format().descriptor()
    }

    pub(crate) fn shape(&self) -> Shape {
        self.shape
    }

    /// Whether [`super::sample_plain`] serves it.
    pub(crate) fn is_plain(&self) -> bool {
        self.is_plain
    }

    /// Whether [`super::sample_volume`] serves it.
    pub(crate) fn is_plain_volume(&self) -> bool {
        self.is_plain_volume
    }

    /// Which of s, t, r and q is compared with depths.
    pub(super) fn reference_coordinate(&self) -> usize {
        if matches!(self.shape, Shape::D2Array | Shape::Cube) { 3 } else { 2 }
    }

    /// How many of s, t, r and q a lookup reads.
    pub(crate) fn coordinates(&self) -> usize {
        let position = if self.shape.is_cube() { 3 } else { self.shape.axes() };
        let with_layer = self.shape.layer_coordinate().map_or(position, |layer| layer + 1);
        match self.sampler.compare {
            Some(_) => with_layer.max(self.reference_coordinate() + 1),
            None => with_layer,
        }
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
        if self.is_anisotropic() {
            Detail::Gradients
        } else if self.last_level == 0 && self.sampler.magnify == self.sampler.minify {
            Detail::None
        } else if self.shape.is_cube() {
            Detail::Gradients
        } else {
            Detail::ScaleSquared
        }
    }

    pub(super) fn is_anisotropic(&self) -> bool {
        let is_point_sampled =
            self.sampler.minify == Filter::Nearest && self.sampler.mipmap == MipFilter::None;
        self.sampler.max_anisotropy > 1.0 && !is_point_sampled && self.shape.axes() <= 3
    }
}
