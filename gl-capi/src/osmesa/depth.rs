//! The depth buffer as `OSMesaGetDepthBuffer` shows it, in Mesa's layout: rows from the bottom, whatever
//! `OSMESA_Y_UP` says.

use gl_core::raster::Image;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DepthLayout {
    Short,
    /// The depth in the lower 24 bits of a word, and the stencil value above it.
    Word,
}

pub struct DepthCopy {
    pub layout: DepthLayout,
    /// Zero until the program first asks.
    size: [u32; 3],
    words: Vec<u32>,
}

impl DepthLayout {
    pub fn bytes(self) -> usize {
        if self == Self::Short { 2 } else { 4 }
    }
}

impl DepthCopy {
    pub fn new(layout: DepthLayout) -> Self {
        Self { layout, size: [0; 3], words: Vec::new() }
    }

    /// The address of the values, which stays the same until this is called with an image of another size.
    pub fn hand_out(&mut self, image: &Image) -> Option<usize> {
        if self.size != image.size() {
            let [width, height, _] = image.size().map(|side| side as usize);
            let words = (width * height * self.layout.bytes()).div_ceil(size_of::<u32>());
            self.words = bytemuck::try_zeroed_vec(words).ok()?;
            self.size = image.size();
        }
        self.update(image);
        Some(self.words.as_mut_ptr() as usize)
    }

    pub fn update(&mut self, image: &Image) {
        if self.size != image.size() {
            return;
        }
        let rows = (0..self.size[1]).map(|y| image.row(y, 0));
        let stored = rows.flat_map(|row| row.as_chunks().0).map(|bytes| u32::from_ne_bytes(*bytes));
        match self.layout {
            DepthLayout::Short => {
                let shorts: &mut [u16] = bytemuck::cast_slice_mut(&mut self.words);
                shorts.iter_mut().zip(stored).for_each(|(short, word)| *short = (word >> 16) as u16);
            }
            DepthLayout::Word => {
                self.words.iter_mut().zip(stored).for_each(|(copy, word)| *copy = word.rotate_right(8));
            }
        }
    }
}
