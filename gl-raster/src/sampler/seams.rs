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

/// The faces of one level.
struct Cube<'a> {
    faces: &'a [Arc<Image>],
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
        let bytes = self.faces[face].format().bytes();
        &self.faces[face].row(y as u32, 0)[x as usize * bytes..][..bytes]
    }

    /// Three faces meet at a corner, and the fourth texel there is their mean.
    fn corner(&self, face: usize, x: i32, y: i32) -> [u32; 4] {
        let layout = self.faces[face].format().descriptor();
        let [inner_x, inner_y] = [x, y].map(|coordinate| coordinate.clamp(0, self.side - 1));
        let colors = [(inner_x, inner_y), (x, inner_y), (inner_x, y)]
            .map(|(x, y)| layout.decode(self.texel(face, x, y)));
        layout.encode(std::array::from_fn(|component| {
            colors.iter().map(|color| color[component]).sum::<f32>() / 3.0
        }))
    }

    fn bordered(&self, face: usize) -> Result<Image, OutOfMemory> {
        let side = self.side;
        let format = self.faces[face].format();
        let bytes = format.bytes();
        let mut image = Image::new(format, [side as u32 + 2, side as u32 + 2, 1])?;
        for y in -1..=side {
            let row = image.row_mut((y + 1) as u32, 0);
            let is_inside = (0..side).contains(&y);
            if is_inside {
                row[bytes..][..side as usize * bytes].copy_from_slice(self.faces[face].row(y as u32, 0));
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
        Ok(image)
    }
}

impl Mipmaps {
    /// A copy of a cube map that has no border. It is seamless under [`crate::resource::state::Wrap::Clamp`].
    pub fn with_seams(&self) -> Result<Self, OutOfMemory> {
        let mut images = Vec::new();
        for faces in self.images.chunks(AXES.len()) {
            let cube = Cube { faces, side: faces[0].size()[0].cast_signed() };
            for face in 0..AXES.len() {
                images.push(Arc::new(cube.bordered(face)?));
            }
        }
        Ok(Self { border: true, images, ..*self })
    }
}
