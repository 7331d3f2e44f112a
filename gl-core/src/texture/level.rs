//! One image of a texture.

use super::InternalFormat;
use crate::base::{keep_room, require};
use crate::pixels::{Aspect, Extent, Layout, Region, Rows, RowsMut};
use crate::{GlError, GlResult};
use gl_raster::Image;
use std::sync::Arc;

/// Those of the largest 2D image, with its border.
const LARGEST_2D_TEXELS: u128 = 16386 * 16386;

/// All that a proxy keeps of an image.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LevelInfo {
    pub format: InternalFormat,
    /// With the border. A multisample image has a layer for each sample.
    pub size: Extent,
    pub dimensions: usize,
    pub border: bool,
    /// The last dimension counts layers, which have no border and do not shrink.
    pub is_array: bool,
    pub is_multisample: bool,
    /// The program asked for samples that lie alike in every pixel, as ours always do.
    pub has_fixed_samples: bool,
}

impl LevelInfo {
    pub fn plain(format: InternalFormat, size: Extent, dimensions: usize) -> Self {
        Self {
            format,
            size,
            dimensions,
            border: false,
            is_array: false,
            is_multisample: false,
            has_fixed_samples: true,
        }
    }

    /// The dimensions that are not layers.
    pub fn axes(&self) -> usize {
        self.dimensions - usize::from(self.is_array)
    }

    /// The layers or slices that can be attached to a framebuffer.
    pub fn layers(&self) -> usize {
        match self.is_multisample {
            true => self.size[2] / gl_raster::limits::SAMPLES,
            false if self.has_rows_for_layers() => self.size[1],
            false => self.inner_size()[2],
        }
    }

    pub fn has_rows_for_layers(&self) -> bool {
        self.is_array && self.dimensions == 2
    }

    /// The border's width along each axis.
    pub fn borders(&self) -> Extent {
        [0, 1, 2, 3].map(|axis| usize::from(self.border && axis < self.axes()))
    }

    pub fn inner_size(&self) -> Extent {
        let borders = self.borders();
        [0, 1, 2, 3].map(|axis| self.size[axis].saturating_sub(2 * borders[axis]))
    }

    /// The next mipmap level, unless this is the last.
    pub fn halved(&self) -> Option<Self> {
        let (inner, borders) = (self.inner_size(), self.borders());
        let side = |axis: usize| {
            if axis < self.axes() { (inner[axis] / 2).max(1) + 2 * borders[axis] } else { inner[axis] }
        };
        let size = [0, 1, 2, 3].map(side);
        (size != self.size && !inner.contains(&0)).then_some(Self { size, ..*self })
    }

    pub fn bytes(&self) -> u128 {
        self.size
            .iter()
            .fold(self.format.storage.bytes() as u128, |total, &side| total.saturating_mul(side as u128))
    }

    /// An image may take as much as the largest 2D one would with 64-bit texels, or with its own if they are wider.
    pub fn fits_in_memory(&self) -> bool {
        self.bytes() <= LARGEST_2D_TEXELS * self.format.storage.bytes().max(8) as u128
    }

    /// Where a sub-image begins in the stored image, whose first texel is the border's (section 3.8.2).
    pub(super) fn locate(&self, offset: [i32; 4], size: Extent) -> GlResult<Extent> {
        let mut start = [0; 4];
        for (axis, name) in ["xoffset", "yoffset", "zoffset", "woffset"].into_iter().enumerate() {
            let place = self.borders()[axis].checked_add_signed(offset[axis] as isize);
            let outside =
                GlError::invalid_value(name, offset[axis], "the sub-image must lie inside the image");
            start[axis] = place.filter(|place| place + size[axis] <= self.size[axis]).ok_or(outside)?;
        }
        // Texels may be given for any rectangle that starts at the corner.
        if self.format.block_format().is_some() && start != [0; 4] {
            self.require_whole_blocks(start, size)?;
        }
        Ok(start)
    }

    pub(super) fn require_whole_blocks(&self, start: Extent, size: Extent) -> GlResult {
        let sides = self.format.block_sides();
        let on_blocks = |axis: usize| {
            let end = start[axis] + size[axis];
            start[axis].is_multiple_of(sides[axis])
                && (end.is_multiple_of(sides[axis]) || end == self.size[axis])
        };
        const RULE: &str = "a sub-image of a compressed texture must be made of whole blocks";
        require((0..2).all(on_blocks), GlError::invalid_operation(RULE))
    }
}

pub struct Level {
    pub info: LevelInfo,
    pub image: Arc<Image>,
    /// The compressed form of `image`, if it has one.
    pub(super) blocks: Vec<u8>,
    /// Something has given it texels since it was made.
    pub(super) is_written: bool,
    /// The views that share its texels have yet to get the last change.
    pub(super) is_ahead: bool,
}

impl Level {
    /// Every texel reads as zero.
    pub fn new(info: LevelInfo) -> GlResult<Self> {
        require(info.fits_in_memory(), GlError::OUT_OF_MEMORY)?;
        let [width, height, depth, volumes] = info.size.map(|side| side as u32);
        let image = Arc::new(Image::new(info.format.storage, [width, height, depth * volumes])?);
        let blocks = info.format.block_format().map_or(Ok(Vec::new()), |scheme| scheme.blank(info.size))?;
        keep_room(image.bytes().len() + blocks.len())?;
        Ok(Self { info, image, blocks, is_written: false, is_ahead: false })
    }

    pub fn is_shared(&self) -> bool {
        Arc::strong_count(&self.image) > 1
    }

    /// Copies the image first if a snapshot or a queued draw holds it.
    pub fn image_mut(&mut self) -> GlResult<&mut Image> {
        Ok(self.parts_mut()?.0)
    }

    pub(super) fn parts_mut(&mut self) -> GlResult<(&mut Image, &mut [u8])> {
        if self.is_shared() {
            self.image = Arc::new(self.image.try_clone()?);
        }
        (self.is_written, self.is_ahead) = (true, true);
        Ok((Arc::get_mut(&mut self.image).ok_or(GlError::OUT_OF_MEMORY)?, &mut self.blocks))
    }

    pub(crate) fn rows(&self, aspect: Aspect) -> Rows<'_> {
        Rows {
            layout: Layout::of_image(&self.image, aspect, self.info.size),
            bytes: self.image.bytes().into(),
        }
    }

    /// Lets `fill` write a box of texels, and compresses them if the format asks for that.
    pub(super) fn fill(&mut self, offset: Extent, size: Extent, fill: impl FnOnce(RowsMut)) -> GlResult {
        let info = self.info;
        info.format.require_encoder()?;
        let (image, blocks) = self.parts_mut()?;
        let layout = Layout::of_image(image, info.format.aspect(), info.size);
        fill(RowsMut { layout, bytes: image.bytes_mut() }.crop(offset, size));
        if let Some(scheme) = info.format.block_format() {
            scheme.encode(image, blocks, &scheme.covering(offset, size));
        }
        Ok(())
    }

    pub(super) fn write(&mut self, offset: Extent, region: &Region) -> GlResult {
        self.fill(offset, region.size, |rows| region.write_to(rows))
    }
}
