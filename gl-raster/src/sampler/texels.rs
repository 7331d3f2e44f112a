//! The only code that reads a texture's memory.
//!
//! Its loads have no bounds checks, and yet it trusts no caller: levels, faces and indices are checked here, a
//! vector at a time. No correct caller ever fails a check, and the `checked` feature asserts that.

use super::Mipmaps;
use crate::resource::Image;
use crate::resource::format::Words;
use crate::resource::limits::TARGET_SIZE;
use crate::simd::{I, Isa, Lanes, gather_pairs_unchecked, gather_unchecked, transpose};

const MOST_LEVELS: usize = 16;

#[derive(Debug)]
pub struct Texels {
    mipmaps: Mipmaps,
    texel_bytes: usize,
    /// Of each image's first texel. `mipmaps` keeps the images alive and unchanged.
    addresses: Vec<usize>,
}

/// An image for each lane.
#[derive(Clone, Copy)]
pub struct Images<'a, S: Isa> {
    texels: &'a Texels,
    /// Set when every lane has the same.
    only_start: Option<*const u8>,
    numbers: I<S>,
    last_texels: I<S>,
}

#[inline(always)]
fn clamp_index<S: Isa>(index: I<S>, last: I<S>) -> I<S> {
    let clamped = index.min_unsigned(last);
    if cfg!(feature = "checked") {
        assert!(clamped.eq(index).bits() == u16::MAX, "the sampler reached outside a texture");
    }
    clamped
}

/// What is read in place of indices that are outside their image.
#[cold]
#[inline(never)]
fn first_texels() -> &'static Lanes {
    if cfg!(feature = "checked") {
        panic!("the sampler reached outside a texture");
    }
    std::hint::black_box(&Lanes::ZERO)
}

impl Texels {
    /// # Panics
    /// If the images are not those of a complete texture of this size.
    pub fn new(mipmaps: Mipmaps) -> Self {
        let format = mipmaps.images[0].format();
        let faces = mipmaps.shape.faces();
        assert!(mipmaps.images.len().is_multiple_of(faces) && mipmaps.levels() <= MOST_LEVELS);
        assert!(mipmaps.size.iter().all(|side| (1..=TARGET_SIZE).contains(side)));
        for (index, image) in mipmaps.images.iter().enumerate() {
            assert_eq!((image.format(), image.size()), (format, mipmaps.image_size(index / faces)));
            assert!(image.external_memory().is_none(), "only owned images are tightly packed and padded");
            assert!(u32::try_from(image.bytes().len() / format.bytes()).is_ok(), "an index has 32 bits");
        }
        let addresses =
            mipmaps.images.iter().map(|image| image.bytes().as_ptr().expose_provenance()).collect();
        Self { texel_bytes: format.bytes(), addresses, mipmaps }
    }

    pub fn mipmaps(&self) -> &Mipmaps {
        &self.mipmaps
    }

    /// The length of `axis` at each lane's level, without the border.
    #[inline(always)]
    pub fn side<S: Isa>(&self, axis: usize, level: I<S>) -> I<S> {
        I::word(level.isa(), self.mipmaps.size[axis]).shift_down_each(level).max(1)
    }

    /// The same image in every lane.
    #[inline(always)]
    pub fn image<S: Isa>(&self, s: S, number: usize) -> Images<'_, S> {
        let image = &self.mipmaps.images[number];
        let count: u32 = image.size().iter().product();
        let only_start = Some(image.bytes().as_ptr());
        Images { texels: self, only_start, numbers: I::splat(s, 0), last_texels: I::word(s, count - 1) }
    }

    /// `faces` is for a cube map.
    #[inline(always)]
    pub fn images<S: Isa>(&self, levels: I<S>, faces: Option<I<S>>) -> Images<'_, S> {
        let mipmaps = &self.mipmaps;
        let levels = clamp_index(levels, levels.constant(mipmaps.levels() as i32 - 1));
        let face_count = levels.constant(mipmaps.shape.faces() as i32);
        let mut numbers = levels.small_product(face_count);
        if let Some(faces) = faces {
            numbers = numbers + clamp_index(faces, face_count - 1);
        }
        let border = 2 * i32::from(mipmaps.border);
        let mut count = self.side(0, levels) + border;
        for axis in 1..mipmaps.shape.axes() {
            count = count * (self.side(axis, levels) + border);
        }
        if mipmaps.layers() > 1 {
            count = count * mipmaps.layers().cast_signed();
        }
        Images { texels: self, only_start: None, numbers, last_texels: count - 1 }
    }
}

/// The address of a texel for each lane, from which [`Image::PADDING`] bytes can be read.
struct Addresses<'a, const BYTES: usize> {
    only_start: Option<*const u8>,
    starts: &'a [usize],
    numbers: Lanes,
    indices: &'a Lanes,
}

impl<const BYTES: usize> Addresses<'_, BYTES> {
    #[inline(always)]
    fn of(&self, lane: usize) -> *const u8 {
        let start = self.only_start.unwrap_or_else(|| {
            // SAFETY: `Texels::images` made each number from a level and a face that exist.
            std::ptr::with_exposed_provenance(*unsafe {
                self.starts.get_unchecked(self.numbers.load(lane) as usize)
            })
        });
        start.wrapping_add(self.indices.load(lane) as usize * BYTES)
    }
}

/// `BYTES` is the size of a texel. An index counts texels from the start of the lane's image.
impl<S: Isa> Images<'_, S> {
    #[inline(always)]
    fn addresses<'a, const BYTES: usize>(&'a self, mut indices: &'a Lanes) -> Addresses<'a, BYTES> {
        assert!(BYTES == self.texels.texel_bytes);
        // A branch, not a clamp, so that the loads need not wait for it.
        let given = indices.int(self.numbers.isa());
        if given.min_unsigned(self.last_texels).eq(given).bits() != u16::MAX {
            indices = first_texels();
        }
        Addresses {
            only_start: self.only_start,
            starts: &self.texels.addresses,
            numbers: self.numbers.lanes(),
            indices,
        }
    }

    /// The four bytes from each texel's start.
    #[inline(always)]
    pub fn word<const BYTES: usize>(&self, indices: &Lanes) -> I<S> {
        let addresses = self.addresses::<BYTES>(indices);
        // SAFETY: these are fewer bytes than the padding.
        unsafe { gather_unchecked(self.numbers.isa(), |lane| addresses.of(lane)) }
    }

    /// The eight bytes from each texel's start.
    #[inline(always)]
    pub fn two_words<const BYTES: usize>(&self, indices: &Lanes) -> [I<S>; 2] {
        let addresses = self.addresses::<BYTES>(indices);
        // SAFETY: these are fewer bytes than the padding.
        unsafe { gather_pairs_unchecked(self.numbers.isa(), |lane| addresses.of(lane)) }
    }

    /// Each whole texel and the one after it, from one load. `BYTES` is 1, 2, 4 or 8.
    #[inline(always)]
    pub fn neighbors<const BYTES: usize>(&self, indices: &Lanes) -> [Words<S>; 2] {
        if BYTES < 4 {
            let both = self.word::<BYTES>(indices);
            return [[both; 4], [both.shift_down(8 * BYTES as u32); 4]];
        }
        if BYTES == 4 {
            let [left, right] = self.two_words::<BYTES>(indices);
            return [[left; 4], [right; 4]];
        }
        let [first, second, third, fourth] = self.four_words::<BYTES>(indices);
        [[first, second, first, second], [third, fourth, third, fourth]]
    }

    /// Each whole texel.
    #[inline(always)]
    pub fn texel<const BYTES: usize>(&self, indices: &Lanes) -> Words<S> {
        if BYTES <= 4 {
            return [self.word::<BYTES>(indices); 4];
        }
        if BYTES <= 8 {
            let [first, second] = self.two_words::<BYTES>(indices);
            return [first, second, first, second];
        }
        self.four_words::<BYTES>(indices)
    }

    /// The sixteen bytes from each texel's start.
    #[inline(always)]
    fn four_words<const BYTES: usize>(&self, indices: &Lanes) -> Words<S> {
        let addresses = self.addresses::<BYTES>(indices);
        // SAFETY: these are as many bytes as the padding.
        transpose(self.numbers.isa(), |lane| unsafe {
            addresses.of(lane).cast::<[u8; Image::PADDING]>().read()
        })
    }
}
