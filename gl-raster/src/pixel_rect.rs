//! Rectangles of fragments that come from an image and not from vertices.

use crate::{Image, ProcessedVertex};
use std::sync::Arc;

#[derive(Clone, Debug)]
pub struct PixelRect<'a> {
    /// Gives each fragment whatever the image does not.
    pub raster_position: &'a ProcessedVertex,
    /// The window position of the outer corner of the image's first pixel.
    pub origin: [f32; 2],
    pub zoom: [f32; 2],
    pub source: PixelSource,
}

#[derive(Clone, Debug)]
pub enum PixelSource {
    /// `Alpha8`: a texel that is not zero makes a fragment.
    Bitmap(Arc<Image>),
    /// `Bgra8`, `Bgrx8` or `Rgba16`. A colour index is the red channel of `Bgra8`.
    Color(Arc<Image>),
    /// `Depth24Stencil8`, of which the depth is used.
    Depth(Arc<Image>),
}

impl PixelSource {
    pub(crate) fn image(&self) -> &Image {
        let (Self::Bitmap(image) | Self::Color(image) | Self::Depth(image)) = self;
        image
    }
}
