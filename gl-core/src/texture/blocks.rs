//! Compressed blocks, and the decoded image that is kept equal to them.

use super::etc::Etc;
use super::rgtc::Rgtc;
use crate::GlResult;
use crate::pixels::{Extent, zeroed};
use crate::texture::astc::Astc;
use crate::texture::bptc::Bptc;
use gl_raster::Image;
use gl_raster::system::Workers;
use std::ops::Range;

/// But for ASTC.
const BLOCK_SIDE: usize = 4;
/// Fewer blocks than this are not worth sharing between threads.
const PARALLEL_BLOCKS: usize = 1024;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BlockFormat {
    Dxt1,
    Dxt3,
    Dxt5,
    Rgtc(Rgtc),
    Etc(Etc),
    Bptc(Bptc),
    Astc(Astc),
}

/// A rectangle of blocks in each of some layers.
pub struct BlockArea {
    pub columns: Range<usize>,
    pub rows: Range<usize>,
    pub layers: Range<usize>,
}

/// The texels under one row of blocks.
struct Strip<'a> {
    bytes: &'a mut [u8],
    texel_bytes: usize,
    width: usize,
    sides: [usize; 2],
}

impl Strip<'_> {
    /// For each texel of a block that lies inside the image, its index in the block and its bytes in the strip.
    fn places(&self, column: usize) -> impl Iterator<Item = (usize, Range<usize>)> + use<> {
        let Self { texel_bytes, width, sides: [across, down], .. } = *self;
        let length = self.bytes.len() / texel_bytes;
        (0..down)
            .flat_map(move |y| (0..across).map(move |x| (y * across + x, column * across + x, y)))
            .filter_map(move |(index, x, y)| {
                let start = (y * width + x) * texel_bytes;
                (x < width && y * width < length).then_some((index, start..start + texel_bytes))
            })
    }

    fn put<const BYTES: usize>(&mut self, column: usize, texels: &[[u8; BYTES]]) {
        for (index, place) in self.places(column) {
            self.bytes[place].copy_from_slice(&texels[index][..self.texel_bytes]);
        }
    }

    /// With a bit for each texel that lies inside the image.
    fn take<const BYTES: usize>(&self, column: usize) -> ([[u8; BYTES]; 16], u32) {
        let (mut texels, mut mask) = ([[0; BYTES]; 16], 0);
        for (index, place) in self.places(column) {
            texels[index][..self.texel_bytes].copy_from_slice(&self.bytes[place]);
            mask |= 1 << index;
        }
        (texels, mask)
    }
}

enum Codec {
    Bptc(Bptc),
    Astc(Astc),
    S3tc(texpresso::Format),
    Rgtc(Rgtc),
    Etc(Etc),
}

impl BlockFormat {
    fn codec(self) -> Codec {
        match self {
            Self::Dxt1 => Codec::S3tc(texpresso::Format::Bc1),
            Self::Dxt3 => Codec::S3tc(texpresso::Format::Bc2),
            Self::Dxt5 => Codec::S3tc(texpresso::Format::Bc3),
            Self::Rgtc(rgtc) => Codec::Rgtc(rgtc),
            Self::Etc(etc) => Codec::Etc(etc),
            Self::Bptc(bptc) => Codec::Bptc(bptc),
            Self::Astc(astc) => Codec::Astc(astc),
        }
    }

    /// The same for the formats that differ only in how they read their numbers.
    pub fn without_signs(self) -> Self {
        match self {
            Self::Rgtc(rgtc) => Self::Rgtc(Rgtc { is_signed: false, ..rgtc }),
            Self::Etc(Etc::Channels { count, .. }) => Self::Etc(Etc::Channels { count, is_signed: false }),
            Self::Bptc(Bptc::Floats { .. }) => Self::Bptc(Bptc::Floats { is_signed: false }),
            Self::Astc(astc) => Self::Astc(Astc { is_srgb: false, ..astc }),
            other => other,
        }
    }

    /// Of a block, in texels.
    pub fn sides(self) -> [usize; 2] {
        if let Self::Astc(astc) = self { astc.sides.map(usize::from) } else { [BLOCK_SIDE; 2] }
    }

    /// The blocks that hold these texels.
    pub fn covering(self, offset: Extent, size: Extent) -> BlockArea {
        let sides = self.sides();
        let [columns, rows] =
            [0, 1].map(|axis| offset[axis] / sides[axis]..(offset[axis] + size[axis]).div_ceil(sides[axis]));
        BlockArea { columns, rows, layers: offset[2]..offset[2] + size[2] }
    }

    pub fn block_bytes(self) -> usize {
        match self.codec() {
            Codec::S3tc(format) => format.block_size(),
            Codec::Rgtc(rgtc) => rgtc.block_bytes(),
            Codec::Etc(etc) => etc.block_bytes(),
            Codec::Bptc(_) | Codec::Astc(_) => size_of::<u128>(),
        }
    }

    /// No version of OpenGL compresses texels to ETC or ASTC.
    pub fn has_encoder(self) -> bool {
        !matches!(self, Self::Etc(_) | Self::Astc(_))
    }

    pub fn image_bytes(self, [width, height, layers, _]: Extent) -> usize {
        let [across, down] = self.sides();
        (width.div_ceil(across) * height.div_ceil(down))
            .saturating_mul(layers)
            .saturating_mul(self.block_bytes())
    }

    /// Those of a block's end points.
    pub fn component_bits(self) -> [u32; 6] {
        match self {
            Self::Dxt1 => [5, 6, 5, 1, 0, 0],
            Self::Dxt3 => [5, 6, 5, 4, 0, 0],
            Self::Dxt5 => [5, 6, 5, 8, 0, 0],
            Self::Rgtc(_) => [8, 8, 0, 0, 0, 0],
            Self::Etc(etc) => etc.component_bits(),
            Self::Bptc(Bptc::Floats { .. }) => [16, 16, 16, 0, 0, 0],
            Self::Bptc(_) | Self::Astc(_) => [8, 8, 8, 8, 0, 0],
        }
    }

    fn encode_block(self, strip: &Strip, column: usize, least_alpha: u8, block: &mut [u8]) {
        if let Self::Bptc(Bptc::Floats { is_signed }) = self {
            let (texels, mask) = strip.take(column);
            return block.copy_from_slice(&super::bptc::encode_floats(texels, mask, is_signed));
        }
        let (texels, mask) = strip.take::<4>(column);
        match self.codec() {
            Codec::Bptc(_) => block.copy_from_slice(&super::bptc::encode_bytes(texels, mask)),
            Codec::S3tc(format) => {
                let colors =
                    texels.map(|[blue, green, red, alpha]| [red, green, blue, alpha.max(least_alpha)]);
                let params =
                    texpresso::Params { algorithm: texpresso::Algorithm::RangeFit, ..Default::default() };
                format.compress_block_masked(colors, mask, params, block);
            }
            Codec::Rgtc(rgtc) => rgtc.encode(texels, mask, block),
            Codec::Etc(_) | Codec::Astc(_) => unreachable!("a level checks that its format has an encoder"),
        }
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
        let opaque = if image.format().descriptor().has_alpha() { 0 } else { u8::MAX };
        self.for_each_block(image, blocks, area, |strip, column, block| {
            self.encode_block(strip, column, opaque, block);
            self.decode_block(strip, column, block);
        });
    }

    pub fn decode(self, image: &mut Image, blocks: &mut [u8], area: &BlockArea) {
        self.for_each_block(image, blocks, area, |strip, column, block| {
            self.decode_block(strip, column, block)
        });
    }

    fn decode_block(self, strip: &mut Strip, column: usize, block: &[u8]) {
        let texels = match self.codec() {
            Codec::S3tc(format) => {
                format.decompress_block(block).map(|[red, green, blue, alpha]| [blue, green, red, alpha])
            }
            Codec::Rgtc(rgtc) => rgtc.decode(block),
            Codec::Etc(etc) => etc.decode(block),
            Codec::Bptc(Bptc::Bytes) => super::bptc::decode_bytes(block),
            Codec::Bptc(Bptc::Floats { is_signed }) => {
                return strip.put(column, &super::bptc::decode_floats(block, is_signed));
            }
            Codec::Astc(astc) => return strip.put(column, &astc.decode(block)),
        };
        strip.put(column, &texels);
    }

    fn for_each_block(
        self,
        image: &mut Image,
        blocks: &mut [u8],
        area: &BlockArea,
        visit: impl Fn(&mut Strip, usize, &mut [u8]) + Sync,
    ) {
        let [width, height, _] = image.size().map(|side| side as usize);
        if width == 0 || height == 0 {
            return;
        }
        let texel_bytes = image.format().bytes();
        let pitch = self.image_bytes([width, 1, 1, 1]);
        let layers = image.bytes_mut().chunks_exact_mut(width * height * texel_bytes);
        let layers = layers.zip(blocks.chunks_mut(self.image_bytes([width, height, 1, 1])));
        let rows = layers.take(area.layers.end).skip(area.layers.start).flat_map(|(texels, blocks)| {
            let rows = texels.chunks_mut(width * self.sides()[1] * texel_bytes).zip(blocks.chunks_mut(pitch));
            rows.take(area.rows.end).skip(area.rows.start)
        });
        let rows: Vec<_> = rows.collect();
        let is_large = area.rows.len() * area.columns.len() >= PARALLEL_BLOCKS;
        let workers = if is_large { Workers::of_process() } else { Workers::new(1) };
        workers.for_each(rows.into_iter(), |(bytes, blocks)| {
            let mut strip = Strip { bytes, texel_bytes, width, sides: self.sides() };
            for column in area.columns.clone() {
                visit(&mut strip, column, &mut blocks[column * self.block_bytes()..][..self.block_bytes()]);
            }
        });
    }
}
