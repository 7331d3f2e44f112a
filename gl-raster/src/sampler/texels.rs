//! The only code that reads a texture's memory.
//!
//! Its loads have no bounds checks, and yet it trusts no caller: levels, faces and indices are checked here, a
//! vector at a time. No correct caller ever fails a check, and the `checked` feature asserts that.

use super::footprint::{Footprint, Footprints};
use super::{Mipmaps, Shape};
use crate::resource::Image;
use crate::resource::format::Words;
use crate::resource::limits::{BUFFER_TEXELS, TARGET_SIZE};
use crate::simd::{
    BATCH, I, Isa, LANE_X, LANE_Y, Lanes, gather_pairs_unchecked, gather_unchecked, prefetch, set_bits,
    transpose,
};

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
        let longest = if mipmaps.shape == Shape::D1 { BUFFER_TEXELS } else { TARGET_SIZE };
        assert!(mipmaps.size.iter().all(|side| (1..=longest).contains(side)));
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

    /// A pass over a whole image reads it a row of blocks at a time, which the CPU does not foresee. So this asks for
    /// the block above each of those that start at `indices`.
    #[inline(always)]
    pub fn prefetch_above(&self, number: usize, indices: impl Iterator<Item = u32>) {
        const BLOCK_SIDE: usize = 4;
        let image = &self.mipmaps.images[number];
        let row_bytes = image.size()[0] as usize * self.texel_bytes;
        for index in indices {
            let start = image.bytes().as_ptr().wrapping_add(index as usize * self.texel_bytes);
            for row in BLOCK_SIDE..2 * BLOCK_SIDE {
                prefetch(start.wrapping_add(row * row_bytes));
            }
        }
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

/// `BYTES` is the size of a texel. An index counts texels from the start of the lane's image.
impl<'a, S: Isa> Images<'a, S> {
    #[inline(always)]
    fn holds(&self, indices: I<S>) -> bool {
        indices.min_unsigned(self.last_texels).eq(indices).bits() == u16::MAX
    }

    #[inline(always)]
    fn trust<const BYTES: usize>(&self, indices: &'a Lanes) -> Addresses<'a, S, BYTES> {
        Addresses {
            only_start: self.only_start,
            starts: &self.texels.addresses,
            numbers: self.numbers,
            indices,
        }
    }

    #[inline(always)]
    pub fn at<const BYTES: usize>(&self, indices: &'a Lanes) -> Addresses<'a, S, BYTES> {
        assert!(BYTES == self.texels.texel_bytes);
        // A branch, not a clamp, so that the loads need not wait for it.
        self.trust(if self.holds(indices.int(self.numbers.isa())) { indices } else { first_texels() })
    }

    /// The texels that lie each of `offsets` past `indices`, if every lane has one image and they are all in it. The
    /// last offset is the greatest.
    #[inline(always)]
    pub fn at_offsets<const BYTES: usize, const N: usize>(
        &self,
        indices: &'a Lanes,
        offsets: [u32; N],
    ) -> Option<[Addresses<'a, S, BYTES>; N]> {
        assert!(BYTES == self.texels.texel_bytes && offsets.is_sorted());
        let s = self.numbers.isa();
        let start = self.only_start?;
        let first = indices.int(s);
        // A sum that wraps round is below `first`.
        if !self.holds(first.max_unsigned(first + I::word(s, offsets[N - 1]))) {
            return None;
        }
        let mut addresses = [self.trust(indices); N];
        for (address, offset) in addresses.iter_mut().zip(offsets) {
            address.only_start = Some(start.wrapping_add(offset as usize * BYTES));
        }
        Some(addresses)
    }

    /// The left texels of both rows of one slice of a footprint. With one of `rows`, the second is the first.
    #[inline(always)]
    pub fn rows<const BYTES: usize>(
        &self,
        footprint: &'a Footprint,
        slice: usize,
        rows: usize,
    ) -> [Addresses<'a, S, BYTES>; 2] {
        let [lower, upper] = &footprint.rows[slice];
        let lower = self.at(lower);
        [lower, if rows == 2 { self.at(upper) } else { lower }]
    }

    /// [`Self::rows`] for each of `vectors`, with its number. One check serves them all.
    #[inline(always)]
    pub fn rows_of_batch<const BYTES: usize>(
        self,
        footprints: &'a Footprints,
        mut vectors: u16,
        slice: usize,
        rows: usize,
    ) -> impl Iterator<Item = (usize, [Addresses<'a, S, BYTES>; 2])> {
        assert!(BYTES == self.texels.texel_bytes);
        let s = self.numbers.isa();
        let last_row = usize::from(rows == 2);
        let mut greatest = I::splat(s, 0);
        for vector in set_bits(vectors) {
            let indices = &footprints[vector % BATCH].rows[slice];
            greatest = greatest.max_unsigned(indices[0].int(s)).max_unsigned(indices[last_row].int(s));
        }
        if !self.holds(greatest) {
            first_texels();
            vectors = 0;
        }
        set_bits(vectors).map(
            #[inline(always)]
            move |vector| {
                let indices = &footprints[vector % BATCH].rows[slice];
                (vector % BATCH, [self.trust(&indices[0]), self.trust(&indices[last_row])])
            },
        )
    }
}

/// The address of a texel for each lane, from which [`Image::PADDING`] bytes can be read.
#[derive(Clone, Copy)]
pub struct Addresses<'a, S: Isa, const BYTES: usize> {
    only_start: Option<*const u8>,
    starts: &'a [usize],
    numbers: I<S>,
    indices: &'a Lanes,
}

impl<S: Isa, const BYTES: usize> Addresses<'_, S, BYTES> {
    /// From a lane to its address.
    #[inline(always)]
    fn lanes(self) -> impl Fn(usize) -> *const u8 {
        let numbers = self.numbers.lanes();
        #[inline(always)]
        move |lane| {
            let start = self.only_start.unwrap_or_else(|| {
                // SAFETY: `Texels::images` made each number from a level and a face that exist.
                std::ptr::with_exposed_provenance(*unsafe {
                    self.starts.get_unchecked(numbers.load(lane) as usize)
                })
            });
            start.wrapping_add(self.indices.load(lane) as usize * BYTES)
        }
    }

    /// The four bytes from each texel's start.
    #[inline(always)]
    pub fn word(self) -> I<S> {
        // SAFETY: these are fewer bytes than the padding.
        unsafe { gather_unchecked(self.numbers.isa(), self.lanes()) }
    }

    /// The eight bytes from each texel's start.
    #[inline(always)]
    pub fn two_words(self) -> [I<S>; 2] {
        // SAFETY: these are fewer bytes than the padding.
        unsafe { gather_pairs_unchecked(self.numbers.isa(), self.lanes()) }
    }

    /// The sixteen bytes from each texel's start.
    #[inline(always)]
    fn four_words(self) -> Words<S> {
        let address = self.lanes();
        // SAFETY: these are as many bytes as the padding.
        transpose(self.numbers.isa(), |lane| unsafe { address(lane).cast::<[u8; Image::PADDING]>().read() })
    }

    /// Each whole texel.
    #[inline(always)]
    pub fn texel(self) -> Words<S> {
        if BYTES <= 4 {
            return [self.word(); 4];
        }
        if BYTES <= 8 {
            let [first, second] = self.two_words();
            return [first, second, first, second];
        }
        self.four_words()
    }

    /// Each whole texel and the one after it, from one load. `BYTES` is 1, 2, 4 or 8.
    #[inline(always)]
    pub fn neighbors(self) -> [Words<S>; 2] {
        if BYTES < 4 {
            let both = self.word();
            return [[both; 4], [both.shift_down(8 * BYTES as u32); 4]];
        }
        if BYTES == 4 {
            let [left, right] = self.two_words();
            return [[left; 4], [right; 4]];
        }
        let [first, second, third, fourth] = self.four_words();
        [[first, second, first, second], [third, fourth, third, fourth]]
    }
}

/// Finds the vectors that read 4 by 4 texels of an image, as they do wherever it is drawn at its own size.
#[derive(Clone, Copy)]
pub struct Blocks<'a, S: Isa> {
    texels: &'a [u8],
    /// From a row of a block to the next, in texels.
    stride: isize,
    /// Of each lane's texel from the first lane's.
    offsets: I<S>,
}

/// Each of its rows starts with two texels of the image.
#[derive(Clone, Copy)]
pub struct Block<'a, S: Isa> {
    blocks: Blocks<'a, S>,
    first: usize,
}

impl Texels {
    /// For a first image with four bytes to a texel.
    #[inline(always)]
    pub fn blocks<S: Isa>(&self, s: S, is_upside_down: bool) -> Blocks<'_, S> {
        let image = &self.mipmaps.images[0];
        let width = image.size()[0].cast_signed();
        let stride = if is_upside_down { -width } else { width };
        Blocks {
            texels: image.bytes(),
            stride: stride as isize,
            offsets: LANE_Y.int(s) * stride + LANE_X.int(s),
        }
    }
}

impl<'a, S: Isa> Blocks<'a, S> {
    #[inline(always)]
    pub fn at(self, indices: &Lanes) -> Option<Block<'a, S>> {
        let s = self.offsets.isa();
        let first = indices.load(0);
        let is_block = indices.int(s).eq(I::word(s, first) + self.offsets).bits() == u16::MAX;
        let first = first as usize;
        let last_row = first.wrapping_add_signed(3 * self.stride);
        let is_inside = first.max(last_row) < (self.texels.len() / 4).saturating_sub(1);
        (is_block && is_inside).then_some(Block { blocks: self, first })
    }
}

impl<S: Isa> Block<'_, S> {
    #[inline(always)]
    fn row(self, y: isize, step: usize) -> [u32; 4] {
        let index = self.first.wrapping_add_signed(y * self.blocks.stride) + step.min(1);
        // SAFETY: `Blocks::at` found this texel to be in the image, and these are as many bytes as the padding.
        unsafe { self.blocks.texels.as_ptr().add(4 * index).cast::<[u32; 4]>().read_unaligned() }
    }

    /// Each lane's texel, or with a `step` of one the texel after it.
    #[inline(always)]
    pub fn words(self, step: usize) -> I<S> {
        let s = self.blocks.offsets.isa();
        let lower = I::load(s, &[self.row(0, step), self.row(2, step), [0; 4], [0; 4]]);
        let upper = I::load(s, &[self.row(1, step), self.row(3, step), [0; 4], [0; 4]]);
        lower.zip::<2>(upper)[0]
    }
}
