//! Rectangles of fragments that come from an image and not from vertices.

use crate::resource::{Image, ProcessedVertex, Rect};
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
    /// `Bgra8`, `Rgba16` or `Rgba32F`. A colour index is the red channel of `Bgra8`.
    Color(Arc<Image>),
    /// `Depth24Stencil8` or `Depth32F`.
    Depth(Arc<Image>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PixelKind {
    Bitmap,
    Color,
    Depth,
}

/// A [`PixelRect`] as the queue keeps it.
pub struct PixelDraw {
    pub vertex: ProcessedVertex,
    pub origin: [f32; 2],
    pub zoom: [f32; 2],
    pub source: PixelSource,
    /// The pixels whose centres the zoomed image covers (section 3.6.5).
    pub area: Rect,
}

impl PixelDraw {
    pub fn new(PixelRect { raster_position, origin, zoom, source }: PixelRect) -> Self {
        let [[left, right], [bottom, top]] = [0, 1].map(|axis| {
            let start = f64::from(origin[axis]);
            let end = start + f64::from(source.image().size()[axis]) * f64::from(zoom[axis]);
            [start.min(end), start.max(end)].map(|bound| libm::ceil(bound - 0.5) as i32)
        });
        Self { vertex: *raster_position, origin, zoom, source, area: Rect { left, bottom, right, top } }
    }
}

impl PixelSource {
    pub(crate) fn kind(&self) -> PixelKind {
        match self {
            Self::Bitmap(_) => PixelKind::Bitmap,
            Self::Color(_) => PixelKind::Color,
            Self::Depth(_) => PixelKind::Depth,
        }
    }

    pub(crate) fn image(&self) -> &Image {
        let (Self::Bitmap(image) | Self::Color(image) | Self::Depth(image)) = self;
        image
    }
}
