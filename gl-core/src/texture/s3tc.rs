//! S3TC blocks, and the decoded image that is kept equal to them.

use crate::GlResult;
use crate::pixels::{Extent, zeroed};
use gl_raster::Image;
use gl_raster::system::Workers;
use std::ops::Range;

pub const BLOCK_SIDE: usize = 4;
/// Fewer blocks than this are not worth sharing between threads.
const PARALLEL_BLOCKS: usize = 1024;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum S3tc {
    Dxt1,
    Dxt3,
    Dxt5,
}

/// A rectangle of blocks.
pub struct BlockArea {
    pub columns: Range<usize>,
    pub rows: Range<usize>,
}

impl BlockArea {
    /// The blocks that hold these texels.
    pub fn covering(offset: Extent, size: Extent) -> Self {
        let [columns, rows] =
            [0, 1].map(|axis| offset[axis] / BLOCK_SIDE..(offset[axis] + size[axis]).div_ceil(BLOCK_SIDE));
        Self { columns, rows }
    }
}

/// The texels under one row of blocks.
struct Strip<'a> {
    texels: &'a mut [[u8; 4]],
    width: usize,
}

impl Strip<'_> {
    /// For each texel of a block that lies inside the image, its index in the block and in the strip.
    fn places(&self, column: usize) -> impl Iterator<Item = (usize, usize)> + use<> {
        let (width, length) = (self.width, self.texels.len());
        (0..BLOCK_SIDE * BLOCK_SIDE).filter_map(move |index| {
            let (x, y) = (column * BLOCK_SIDE + index % BLOCK_SIDE, index / BLOCK_SIDE);
            (x < width && y * width < length).then_some((index, y * width + x))
        })
    }
}

impl S3tc {
    fn codec(self) -> texpresso::Format {
        match self {
            Self::Dxt1 => texpresso::Format::Bc1,
            Self::Dxt3 => texpresso::Format::Bc2,
            Self::Dxt5 => texpresso::Format::Bc3,
        }
    }

    pub fn block_bytes(self) -> usize {
        self.codec().block_size()
    }

    pub fn image_bytes(self, [width, height, ..]: Extent) -> usize {
        width.div_ceil(BLOCK_SIDE) * height.div_ceil(BLOCK_SIDE) * self.block_bytes()
    }

    /// Those of a block's end points.
    pub fn component_bits(self) -> [u32; 6] {
        [5, 6, 5, [1, 4, 8][self as usize], 0, 0]
    }

    fn encode_block(self, texels: [[u8; 4]; 16], mask: u32, block: &mut [u8]) {
        let params = texpresso::Params { algorithm: texpresso::Algorithm::RangeFit, ..Default::default() };
        self.codec().compress_block_masked(texels, mask, params, block);
    }

    /// Blocks that decode to zeros.
    pub fn blank(self, size: Extent) -> GlResult<Vec<u8>> {
        let mut blocks = zeroed(self.image_bytes(size))?;
        if self == Self::Dxt1 {
            // Index 3 is transparent black when the end points are equal.
            blocks.chunks_exact_mut(self.block_bytes()).for_each(|block| block[4..].fill(0xff));
        }
        Ok(blocks)
    }

    /// Compresses `area` of `image`, which then loses what the blocks cannot hold.
    pub fn encode(self, image: &mut Image, blocks: &mut [u8], area: &BlockArea) {
        let opaque = if image.format().descriptor().components[3].field().is_none() { u8::MAX } else { 0 };
        self.for_each_block(image, blocks, area, |strip, column, block| {
            let (mut texels, mut mask) = ([[0; 4]; 16], 0);
            for (index, place) in strip.places(column) {
                let [blue, green, red, alpha] = strip.texels[place];
                texels[index] = [red, green, blue, alpha | opaque];
                mask |= 1 << index;
            }
            self.encode_block(texels, mask, block);
            self.decode_block(strip, column, block);
        });
    }

    pub fn decode(self, image: &mut Image, blocks: &mut [u8], area: &BlockArea) {
        self.for_each_block(image, blocks, area, |strip, column, block| {
            self.decode_block(strip, column, block)
        });
    }

    fn decode_block(self, strip: &mut Strip, column: usize, block: &[u8]) {
        let texels = self.codec().decompress_block(block);
        for (index, place) in strip.places(column) {
            let [red, green, blue, alpha] = texels[index];
            strip.texels[place] = [blue, green, red, alpha];
        }
    }

    fn for_each_block(
        self,
        image: &mut Image,
        blocks: &mut [u8],
        area: &BlockArea,
        visit: impl Fn(&mut Strip, usize, &mut [u8]) + Sync,
    ) {
        let [width, height, _] = image.size().map(|side| side as usize);
        if width == 0 {
            return;
        }
        let strips = image.bytes_mut().as_chunks_mut().0[..width * height].chunks_mut(width * BLOCK_SIDE);
        let rows = strips.zip(blocks.chunks_mut(width.div_ceil(BLOCK_SIDE) * self.block_bytes()));
        let is_large = area.rows.len() * area.columns.len() >= PARALLEL_BLOCKS;
        let workers = if is_large { Workers::of_process() } else { Workers::new(1) };
        workers.for_each(rows.take(area.rows.end).skip(area.rows.start), |(texels, blocks)| {
            let mut strip = Strip { texels, width };
            for column in area.columns.clone() {
                visit(&mut strip, column, &mut blocks[column * self.block_bytes()..][..self.block_bytes()]);
            }
        });
    }
}
