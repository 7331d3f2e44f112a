//! The images of a texture, checked once so that fetching from them needs no bounds checks.

use super::Mipmaps;
use crate::Format;
use crate::simd::{I, Isa};

#[derive(Debug)]
pub struct Texels {
    mipmaps: Mipmaps,
    format: Format,
    /// Of each image's first texel, repeated to a power of two. `mipmaps` keeps them alive and unchanged.
    addresses: Vec<usize>,
}

impl Texels {
    pub fn new(mipmaps: Mipmaps) -> Self {
        let (format, faces) = (mipmaps.images[0].format(), mipmaps.shape.faces());
        assert!(mipmaps.images.len().is_multiple_of(faces) && mipmaps.images.len() <= 16 * faces);
        assert!(mipmaps.size.iter().all(|side| *side <= crate::limits::TARGET_SIZE));
        for (index, image) in mipmaps.images.iter().enumerate() {
            let side = |axis: usize| match axis < mipmaps.shape.axes() {
                true => (mipmaps.size[axis] >> (index / faces)).max(1) + 2 * u32::from(mipmaps.border),
                false => 1,
            };
            assert_eq!((image.format(), image.size()), (format, [side(0), side(1), side(2) * side(3)]));
            assert!(image.external_memory().is_none(), "only owned images are tightly packed and padded");
        }
        let images = mipmaps.images.iter().cycle().take(mipmaps.images.len().next_power_of_two());
        let addresses = images.map(|image| image.bytes().as_ptr().expose_provenance()).collect();
        Self { mipmaps, format, addresses }
    }

    pub fn mipmaps(&self) -> &Mipmaps {
        &self.mipmaps
    }

    pub fn format(&self) -> Format {
        self.format
    }

    pub fn levels(&self) -> usize {
        self.mipmaps.images.len() / self.mipmaps.shape.faces()
    }

    /// The length of `axis` at each lane's level, without the border.
    #[inline(always)]
    pub fn side<S: Isa>(&self, axis: usize, level: I<S>) -> I<S> {
        I::word(level.isa(), self.mipmaps.size[axis]).shift_down_each(level).max(1)
    }

    /// The first texel of an image. Eight bytes can be read at each of its texels, as images are padded.
    #[inline(always)]
    pub fn start(&self, image: u32) -> *const u8 {
        // SAFETY: there is at least one address, so the masked index is below their number.
        std::ptr::with_exposed_provenance(*unsafe {
            self.addresses.get_unchecked(image as usize & (self.addresses.len() - 1))
        })
    }
}
