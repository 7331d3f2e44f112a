//! A copy of what one surface has shown.

use gl_capture::{Journal, Picture};
use gl_core::debug::RGB_BYTES;
use gl_core::raster::Image;
use gl_core::raster::format::Rounding;
use gl_core::surface::Config;

/// The red, green and blue of each colour index.
pub type Palette = Vec<[u8; 3]>;

pub struct Presented<'a> {
    pub image: &'a Image,
    pub config: Config,
    pub journal: Option<&'a Journal>,
    /// Without a palette, colour indices are saved as greys.
    pub palette: &'a dyn Fn() -> Option<Palette>,
}

pub struct Shot {
    pub picture: Picture,
    pub encoded_journal: Option<Vec<u8>>,
    pub is_swap: bool,
}

impl Shot {
    pub fn of(presented: &Presented) -> Self {
        let mut picture = picture_of(presented.image);
        if presented.config.is_color_index() {
            let palette = (presented.palette)().unwrap_or_default();
            for pixel in &mut picture.pixels {
                let index = pixel[0];
                *pixel = palette.get(usize::from(index)).copied().unwrap_or([index; 3]);
            }
        }
        let encoded_journal = presented.journal.map(Journal::encode);
        Self { picture, encoded_journal, is_swap: presented.config.double_buffered }
    }

    /// For when frames are only counted.
    pub fn blind(presented: &Presented) -> Self {
        Self { picture: Picture::default(), encoded_journal: None, is_swap: presented.config.double_buffered }
    }
}

fn picture_of(image: &Image) -> Picture {
    let [width, height, _] = image.size();
    let layout = image.format().descriptor().without_srgb();
    let mut pixels = vec![[0; 3]; width as usize * height as usize];
    for (y, row) in (0..height).rev().zip(pixels.chunks_mut(width as usize)) {
        layout.convert_row(image.row(y, 0), &RGB_BYTES, row.as_flattened_mut(), Rounding::Exact);
    }
    Picture { size: [width, height], pixels }
}
