//! The images of a texture, and how they are arranged.

use crate::resource::Image;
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
    /// An image's rows are the layers.
    D1Array,
    D2Array,
    /// An image has six layers for each cube.
    CubeArray,
}

impl Shape {
    /// The axes along which its images are filtered, and shrink from level to level.
    pub const fn axes(self) -> usize {
        match self {
            Self::D1 | Self::D1Array => 1,
            Self::D2 | Self::Cube | Self::Rectangle | Self::D2Array | Self::CubeArray => 2,
            Self::D3 => 3,
            Self::D4 => 4,
        }
    }

    /// The images in a level.
    pub const fn faces(self) -> usize {
        if matches!(self, Self::Cube) { 6 } else { 1 }
    }

    /// It is looked up by direction.
    pub const fn is_cube(self) -> bool {
        matches!(self, Self::Cube | Self::CubeArray)
    }

    /// Which of s, t, r and q picks a layer.
    pub const fn layer_coordinate(self) -> Option<usize> {
        match self {
            Self::D1Array => Some(1),
            Self::D2Array => Some(2),
            Self::CubeArray => Some(3),
            _ => None,
        }
    }
}

/// The images of a complete texture.
#[derive(Clone, Debug)]
pub struct Mipmaps {
    pub shape: Shape,
    /// The base level's size without its border. Then come an array's number of layers, and 1 for the rest.
    pub size: [u32; 4],
    /// Each image has one more texel at both ends of each of the shape's axes.
    pub border: bool,
    /// From the base level to the last that may be sampled, all of one format. A cube map has six for each
    /// level: +x, -x, +y, -y, +z, -z.
    pub images: Vec<Arc<Image>>,
}

impl Mipmaps {
    pub fn levels(&self) -> usize {
        self.images.len() / self.shape.faces()
    }

    pub fn layers(&self) -> u32 {
        if self.shape.layer_coordinate().is_some() { self.size[self.shape.axes()] } else { 1 }
    }

    /// The size of the images of `level`, with their border.
    pub fn image_size(&self, level: usize) -> [u32; 3] {
        let [width, height, depth, volumes] = std::array::from_fn(|axis| match axis < self.shape.axes() {
            true => (self.size[axis] >> level).max(1) + 2 * u32::from(self.border),
            false => self.size[axis],
        });
        [width, height, depth * volumes]
    }
}
