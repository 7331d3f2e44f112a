//! Pixel storage modes (section 3.6.1), and the addresses that they give rows.

use super::client_coding::{ClientCoding, ColorPacking};
use super::client_format::{ClientFormat, PixelType};
use super::coding::Coding;
use super::rows::{Extent, Layout};
use crate::base::require;
use crate::consts::*;
use crate::{Context, GlError, GlResult, Parameter, Params, ToValues, Values};
use std::ops::Range;

#[derive(Clone, Copy, Debug)]
enum Mode {
    SwapBytes,
    LsbFirst,
    Alignment,
    RowLength,
    ImageHeight,
    ImageDepth,
    SkipPixels,
    SkipRows,
    SkipImages,
    SkipVolumes,
    BlockWidth,
    BlockHeight,
    BlockDepth,
    BlockSize,
}

/// Each mode, with its name for packing and for unpacking.
const MODES: [(Mode, u32, u32); 14] = [
    (Mode::BlockWidth, GL_PACK_COMPRESSED_BLOCK_WIDTH, GL_UNPACK_COMPRESSED_BLOCK_WIDTH),
    (Mode::BlockHeight, GL_PACK_COMPRESSED_BLOCK_HEIGHT, GL_UNPACK_COMPRESSED_BLOCK_HEIGHT),
    (Mode::BlockDepth, GL_PACK_COMPRESSED_BLOCK_DEPTH, GL_UNPACK_COMPRESSED_BLOCK_DEPTH),
    (Mode::BlockSize, GL_PACK_COMPRESSED_BLOCK_SIZE, GL_UNPACK_COMPRESSED_BLOCK_SIZE),
    (Mode::SwapBytes, GL_PACK_SWAP_BYTES, GL_UNPACK_SWAP_BYTES),
    (Mode::LsbFirst, GL_PACK_LSB_FIRST, GL_UNPACK_LSB_FIRST),
    (Mode::Alignment, GL_PACK_ALIGNMENT, GL_UNPACK_ALIGNMENT),
    (Mode::RowLength, GL_PACK_ROW_LENGTH, GL_UNPACK_ROW_LENGTH),
    (Mode::ImageHeight, GL_PACK_IMAGE_HEIGHT, GL_UNPACK_IMAGE_HEIGHT),
    (Mode::ImageDepth, GL_PACK_IMAGE_DEPTH_SGIS, GL_UNPACK_IMAGE_DEPTH_SGIS),
    (Mode::SkipPixels, GL_PACK_SKIP_PIXELS, GL_UNPACK_SKIP_PIXELS),
    (Mode::SkipRows, GL_PACK_SKIP_ROWS, GL_UNPACK_SKIP_ROWS),
    (Mode::SkipImages, GL_PACK_SKIP_IMAGES, GL_UNPACK_SKIP_IMAGES),
    (Mode::SkipVolumes, GL_PACK_SKIP_VOLUMES_SGIS, GL_UNPACK_SKIP_VOLUMES_SGIS),
];

/// The `pname` of `glPixelStore`.
#[derive(Clone, Copy, Debug)]
pub struct StoreName {
    mode: Mode,
    packs: bool,
}

impl crate::FromGl<u32> for StoreName {
    fn from_gl(raw: u32, argument: &'static str) -> GlResult<Self> {
        let found = MODES.iter().find(|&&(_, pack, unpack)| raw == pack || raw == unpack);
        let &(mode, pack, _) =
            found.ok_or(GlError::invalid_enum(argument, raw, "must name a storage mode"))?;
        Ok(Self { mode, packs: raw == pack })
    }
}

impl Parameter for StoreName {
    fn count(&self) -> usize {
        1
    }
}

/// The modes of one direction.
#[derive(Clone, Copy, Debug)]
pub struct Storage([usize; MODES.len()]);

impl Default for Storage {
    fn default() -> Self {
        let mut values = [0; MODES.len()];
        values[Mode::Alignment as usize] = 4;
        Self(values)
    }
}

#[derive(Clone, Debug, Default)]
pub struct PixelStore {
    pub pack: Storage,
    pub unpack: Storage,
}

impl Storage {
    fn get(&self, mode: Mode) -> usize {
        self.0[mode as usize]
    }

    /// The length of a row in bytes and the alignment, if that leaves a gap after each row. Bitmaps are
    /// left out, as programs pad those on purpose.
    pub(super) fn row_padding(&self, client_format: ClientFormat, width: usize) -> Option<(usize, usize)> {
        let pixels = Some(self.get(Mode::RowLength)).filter(|&length| length > 0).unwrap_or(width);
        let (row_bytes, alignment) = (pixels * (client_format.pixel_bits() / 8), self.get(Mode::Alignment));
        (!row_bytes.is_multiple_of(alignment)).then_some((row_bytes, alignment))
    }

    /// The bytes of each row of `counts` compressed blocks. The modes of an axis apply once a block's side is given.
    pub fn locate_blocks(
        &self,
        counts: [usize; 3],
        block_bytes: usize,
        dimensions: usize,
    ) -> GlResult<Vec<Range<usize>>> {
        let sides = [Mode::BlockWidth, Mode::BlockHeight, Mode::BlockDepth].map(|mode| self.get(mode));
        let side = |axis: usize| {
            Some(sides[axis]).filter(|side| *side > 0 && axis < dimensions && self.get(Mode::BlockSize) > 0)
        };
        let skips = [Mode::SkipPixels, Mode::SkipRows, Mode::SkipImages].map(|mode| self.get(mode));
        let is_whole = (0..3).all(|axis| side(axis).is_none_or(|side| skips[axis].is_multiple_of(side)));
        require(is_whole, GlError::invalid_operation("the storage modes must skip whole blocks"))?;
        let length = |mode, axis: usize| {
            side(axis)
                .filter(|_| self.get(mode) > 0)
                .map_or(counts[axis], |side| self.get(mode).div_ceil(side).max(counts[axis]))
        };
        let row = length(Mode::RowLength, 0) * block_bytes;
        let steps = [block_bytes, row, row.saturating_mul(length(Mode::ImageHeight, 1))];
        let start = |place: [usize; 3]| {
            let part = |axis: usize| {
                steps[axis].saturating_mul(place[axis] + side(axis).map_or(0, |side| skips[axis] / side))
            };
            (0..3).map(part).fold(0, usize::saturating_add)
        };
        require(
            start(counts) < 1 << 62,
            GlError::invalid_operation("the storage modes describe more bytes than can exist"),
        )?;
        let mut rows = Vec::new();
        let layers = if counts[0] == 0 { 0 } else { counts[2] };
        rows.try_reserve_exact(counts[1] * layers)?;
        let starts = (0..counts[1] * layers).map(|number| start([0, number % counts[1], number / counts[1]]));
        rows.extend(starts.map(|start| start..start + counts[0] * block_bytes));
        Ok(rows)
    }

    /// The bytes that an image occupies, counted from the caller's pointer, and its layout inside them.
    pub fn locate(
        &self,
        client_format: ClientFormat,
        size: Extent,
        dimensions: usize,
    ) -> GlResult<(Range<usize>, Layout)> {
        let skipped_bits = self.get(Mode::SkipPixels) * client_format.pixel_bits();
        let client = ClientCoding {
            is_centered: true,
            client_format,
            swap_bytes: self.get(Mode::SwapBytes) != 0 && client_format.kind.bytes() > 1,
            lsb_first: self.get(Mode::LsbFirst) != 0 && client_format.kind == PixelType::Bitmap,
            first_bit: skipped_bits % 8,
            packing: ColorPacking::Plain,
        };
        let mut layout = Layout::tight(Coding::Client(client), client_format.format.aspect(), size);
        if layout.is_empty() {
            return Ok((0..0, layout));
        }
        // Each factor is below 2^31, so 128 bits hold every sum, and saturation covers the last product.
        let length = |mode, axis: usize| if self.get(mode) > 0 { self.get(mode) } else { size[axis] } as u128;
        let row_bytes = (length(Mode::RowLength, 0) * client_format.pixel_bits() as u128).div_ceil(8);
        let row = row_bytes.next_multiple_of(self.get(Mode::Alignment) as u128);
        let image = row * length(Mode::ImageHeight, 1);
        let steps = [row, image, image * length(Mode::ImageDepth, 2)];
        let skips = [Mode::SkipRows, Mode::SkipImages, Mode::SkipVolumes];
        let (mut start, mut span) = (skipped_bits as u128 / 8, layout.row_bytes() as u128);
        // A one-dimensional image is a two-dimensional one of height 1, so rows are skipped for it too.
        for axis in 0..dimensions.max(2) - 1 {
            start = start.saturating_add(steps[axis].saturating_mul(self.get(skips[axis]) as u128));
            span = span.saturating_add(steps[axis].saturating_mul(size[axis + 1] as u128 - 1));
        }
        const RULE: &str = "the image and the storage modes describe more bytes than can exist";
        require(start.saturating_add(span) < 1 << 62, GlError::invalid_operation(RULE))?;
        layout.steps = steps.map(|step| step.min(span) as isize);
        Ok((start as usize..(start + span) as usize, layout))
    }
}

impl PixelStore {
    pub(super) fn query(&self, name: u32) -> Option<Values> {
        let StoreName { mode, packs } = crate::FromGl::from_gl(name, "pname").ok()?;
        Some(if packs { self.pack } else { self.unpack }.get(mode).to_values())
    }
}

impl Context {
    pub fn pixel_store(&mut self, name: StoreName, param: Params) -> GlResult {
        let number = param.integer();
        let value = match name.mode {
            Mode::SwapBytes | Mode::LsbFirst => param.boolean().into(),
            Mode::Alignment if ![1, 2, 4, 8].contains(&number) => {
                return Err(GlError::invalid_value("param", number, "an alignment must be 1, 2, 4 or 8"));
            }
            _ => crate::FromGl::from_gl(number, "param")?,
        };
        let store = &mut self.pixels.store;
        if name.packs { &mut store.pack } else { &mut store.unpack }.0[name.mode as usize] = value;
        Ok(())
    }
}
