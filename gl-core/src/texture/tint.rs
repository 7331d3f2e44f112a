//! `--show mip-levels`: draws sample a copy of each texture in which every level has a colour of its own.

use crate::pixels::BaseFormat;
use gl_raster::format::Rounding;
use gl_raster::{Format, Image, Mipmaps, OutOfMemory};
use std::sync::Arc;

/// Red, orange, yellow, green, cyan, blue, violet, and white for all later levels.
const TINTS: [[f32; 3]; 8] = [
    [1.0, 0.0, 0.0],
    [1.0, 0.5, 0.0],
    [1.0, 1.0, 0.0],
    [0.0, 1.0, 0.0],
    [0.0, 1.0, 1.0],
    [0.0, 0.0, 1.0],
    [1.0, 0.0, 1.0],
    [1.0, 1.0, 1.0],
];

/// Returns the format that the environment must now see. Alpha and depth textures have no colour to tint.
#[cold]
pub(super) fn tint_levels(mipmaps: &mut Mipmaps, base_level: usize, base: BaseFormat) -> Option<BaseFormat> {
    base.acts_through()[0]?;
    let faces = mipmaps.shape.faces();
    let tint = |index: usize| TINTS[(base_level + index / faces).min(TINTS.len() - 1)];
    let images = mipmaps.images.iter().enumerate().map(|(index, image)| tinted(image, tint(index)));
    mipmaps.images = images.collect::<Result<_, _>>().ok()?;
    Some(if base.acts_through()[3].is_some() { BaseFormat::Rgba } else { BaseFormat::Rgb })
}

/// Half of each texel's brightness is its own, so the pattern shows and black is tinted too.
fn tinted(image: &Image, tint: [f32; 3]) -> Result<Arc<Image>, OutOfMemory> {
    let [width, height, layers] = image.size();
    let mut copy =
        Image::new(if image.format().is_srgb() { Format::Bgra8Srgb } else { Format::Bgra8 }, image.size())?;
    let mut colors = vec![[0.0; 4]; width as usize];
    for row in 0..height * layers {
        image
            .format()
            .descriptor()
            .without_srgb()
            .unpack_row(image.row(row % height, row / height), &mut colors);
        for [red, green, blue, _] in &mut colors {
            let brightness = 0.5 + (*red + *green + *blue) / 6.0;
            [*red, *green, *blue] = tint.map(|share| share * brightness);
        }
        Format::Bgra8.descriptor().pack_row(
            &colors,
            copy.row_mut(row % height, row / height),
            Rounding::Quick,
        );
    }
    Ok(Arc::new(copy))
}
