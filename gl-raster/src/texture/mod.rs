//! Complete textures, ready to sample.

use crate::Image;
use crate::state::Sampler;
use std::sync::Arc;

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

/// An immutable snapshot of a texture. Making one costs more than binding one, so keep it until it changes.
#[derive(Debug)]
pub struct Texture {
    pub mipmaps: Mipmaps,
    pub sampler: Sampler,
}

impl Texture {
    pub fn new(mipmaps: Mipmaps, sampler: Sampler) -> Self {
        Self { mipmaps, sampler }
    }
}
