//! Filtering across the edges of a cube map's faces (section 3.8.10 of OpenGL 3.3).
//!
//! Each face gets a border of its neighbours' texels, which the filters then read as they read any border.

use super::Mipmaps;
use crate::resource::Image;
use crate::system::OutOfMemory;
use glam::IVec3;
use std::sync::Arc;

/// For each face, the directions of s, of t and of its outside (table 3.19).
const AXES: [[IVec3; 3]; 6] = [
    [IVec3::NEG_Z, IVec3::NEG_Y, IVec3::X],
    [IVec3::Z, IVec3::NEG_Y, IVec3::NEG_X],
    [IVec3::X, IVec3::Z, IVec3::Y],
    [IVec3::X, IVec3::NEG_Z, IVec3::NEG_Y],
    [IVec3::X, IVec3::NEG_Y, IVec3::Z],
    [IVec3::NEG_X, IVec3::NEG_Y, IVec3::NEG_Z],
];

/// The faces of one cube at one level.
struct Cube<'a> {
    /// Each is a layer of an image.
    faces: [(&'a Image, u32); 6],
    side: i32,
}

impl Cube<'_> {
    /// At most one of `x` and `y` is off the face, and by one texel.
    fn texel(&self, mut face: usize, mut x: i32, mut y: i32) -> &[u8] {
        let side = self.side;
        if !(0..side).contains(&x) || !(0..side).contains(&y) {
            // From the cube's centre, in half texels. The texel folds round the edge onto the face that it points at.
            let [along_s, along_t, outwards] = AXES[face];
            let point = along_s * (2 * x + 1 - side) + along_t * (2 * y + 1 - side) + outwards * (side - 1);
            face = AXES.iter().position(|axes| point.dot(axes[2]) > side).expect("it is off the face");
            [x, y] = [0, 1].map(|axis| (point.dot(AXES[face][axis]) + side - 1) / 2);
        }
        let bytes = self.faces[face].0.format().bytes();
        &self.row(face, y)[x as usize * bytes..][..bytes]
    }

    fn row(&self, face: usize, y: i32) -> &[u8] {
        let (image, layer) = self.faces[face];
        image.row(y as u32, layer)
    }

    /// Three faces meet at a corner, and the fourth texel there is their mean.
    fn corner(&self, face: usize, x: i32, y: i32) -> [u32; 4] {
        let layout = self.faces[face].0.format().descriptor();
        let [inner_x, inner_y] = [x, y].map(|coordinate| coordinate.clamp(0, self.side - 1));
        let colors = [(inner_x, inner_y), (x, inner_y), (inner_x, y)]
            .map(|(x, y)| layout.decode(self.texel(face, x, y)));
        layout.encode(std::array::from_fn(|component| {
            colors.iter().map(|color| color[component]).sum::<f32>() / 3.0
        }))
    }

    /// Writes one face with its border into the same layer of `image`.
    fn add_border(&self, face: usize, image: &mut Image) {
        let side = self.side;
        let bytes = image.format().bytes();
        for y in -1..=side {
            let row = image.row_mut((y + 1) as u32, self.faces[face].1);
            let is_inside = (0..side).contains(&y);
            if is_inside {
                row[bytes..][..side as usize * bytes].copy_from_slice(self.row(face, y));
            }
            for x in (-1..=side).step_by(if is_inside { side as usize + 1 } else { 1 }) {
                let texel = &mut row[(x + 1) as usize * bytes..][..bytes];
                if is_inside || (0..side).contains(&x) {
                    texel.copy_from_slice(self.texel(face, x, y));
                } else {
                    texel.copy_from_slice(&bytemuck::cast_slice(&self.corner(face, x, y))[..bytes]);
                }
            }
        }
    }
}

impl Mipmaps {
    /// A copy of a cube map, or an array of them, that has no border. It is seamless under [`crate::resource::state::Wrap::Clamp`].
    pub fn with_seams(&self) -> Result<Self, OutOfMemory> {
        let mut images = Vec::new();
        for level in self.images.chunks(self.shape.faces()) {
            let [side, _, layers] = level[0].size();
            let bordered = level.iter().map(|image| Image::new(image.format(), [side + 2, side + 2, layers]));
            let mut bordered = bordered.collect::<Result<Vec<_>, _>>()?;
            // A cube map has an image for each face, and an array a layer.
            let place = |number: usize| (number % level.len(), (number / level.len()) as u32);
            for first in (0..level.len() * layers as usize).step_by(AXES.len()) {
                let faces = std::array::from_fn(|face| place(first + face));
                let cube = Cube {
                    faces: faces.map(|(image, layer)| (&*level[image], layer)),
                    side: side.cast_signed(),
                };
                for (face, (image, _)) in faces.into_iter().enumerate() {
                    cube.add_border(face, &mut bordered[image]);
                }
            }
            images.extend(bordered.into_iter().map(Arc::new));
        }
        Ok(Self { border: true, images, ..*self })
    }
}
