//! Images that come and go compressed (section 3.8.3).

use super::blocks::{BLOCK_SIDE, BlockArea, BlockFormat};
use super::write::UNDEFINED_IMAGE;
use super::{Definition, Destination, ImageTarget, InternalFormat, Level};
use crate::base::{require, try_copy};
use crate::pixels::{ClientMemory, Extent, WritableMemory, extent_from_gl};
use crate::{Context, GlError, GlResult};

/// The arguments that describe compressed data, not yet checked.
#[derive(Clone, Copy)]
pub struct CompressedImage<'a> {
    /// One number for each dimension.
    pub size: &'a [i32],
    pub format: u32,
    pub length: i32,
    pub memory: &'a dyn ClientMemory,
}

/// A checked [`CompressedImage`], without its data.
#[derive(Clone, Copy)]
struct Blocks {
    scheme: BlockFormat,
    size: Extent,
    dimensions: usize,
}

impl CompressedImage<'_> {
    fn describe(&self) -> GlResult<Blocks> {
        let scheme = InternalFormat::find(self.format)
            .and_then(|format| if self.size.len() >= 2 { format.block_format() } else { None });
        const RULE: &str = "must be a specific compressed format, and those are for two-dimensional images";
        let scheme = scheme.ok_or(GlError::invalid_enum("format", self.format, RULE))?;
        Ok(Blocks { scheme, size: extent_from_gl(self.size)?, dimensions: self.size.len() })
    }
}

impl Blocks {
    fn check_length(self, length: i32) -> GlResult<usize> {
        let expected = self.scheme.image_bytes(self.size);
        let wrong = GlError::invalid_value("imageSize", length, "does not match the format and the size");
        require(usize::try_from(length) == Ok(expected), wrong).map(|()| expected)
    }

    fn write(self, data: &[u8], level: &mut Level, start: Extent) -> GlResult {
        let area = BlockArea::covering(start, self.size);
        let block = self.scheme.block_bytes();
        let pitch = self.scheme.image_bytes([level.info.size[0], 1, 1, 1]);
        let layer_rows = level.info.size[1].div_ceil(BLOCK_SIDE);
        let (image, blocks) = level.parts_mut()?;
        let rows =
            area.layers.clone().flat_map(|layer| area.rows.clone().map(move |row| layer * layer_rows + row));
        for (row, data) in rows.zip(data.chunks((area.columns.len() * block).max(1))) {
            blocks[row * pitch + area.columns.start * block..][..data.len()].copy_from_slice(data);
        }
        self.scheme.decode(image, blocks, &area);
        Ok(())
    }
}

/// The data, which is `None` for a null pointer; or what is wrong with it, reported after any other fault.
type Data<'a> = GlResult<Option<&'a [u8]>>;

impl Context {
    /// Runs or compiles a command that takes compressed data. A display list keeps a copy.
    fn listed_with_blocks(
        &mut self,
        image: CompressedImage,
        command: impl Fn(&mut Self, Blocks, Data) -> GlResult + Send + Sync + 'static,
    ) -> GlResult {
        let blocks = image.describe();
        let length = blocks.and_then(|blocks| blocks.check_length(image.length));
        let Ok(length) = length else {
            return self.listed(move |gl| command(gl, blocks?, length.map(|_| None)));
        };
        if !self.is_compiling() {
            return self.direct(|gl| {
                gl.read_client(image.memory, 0..length, 1, |gl, data| command(gl, blocks?, Ok(data)))
            });
        }
        let copy = self.read_client(image.memory, 0..length, 1, |_, data| data.map(try_copy).transpose());
        self.listed(move |gl| {
            command(gl, blocks?, copy.as_ref().map(Option::as_deref).map_err(|error| *error))
        })
    }

    pub fn compressed_tex_image(&mut self, definition: Definition, image: CompressedImage) -> GlResult {
        if definition.is_proxy() {
            return self.direct(|gl| {
                gl.define_proxy(&definition.check(gl.features, image.describe()?.size, image.size.len())?)
            });
        }
        self.listed_with_blocks(image, move |gl, blocks, data| {
            let new = definition.check(gl.features, blocks.size, blocks.dimensions)?;
            new.require_fit()?;
            let object = gl.texture_to_define(&new)?;
            let data = data?;
            gl.define_level(&object, new.place, new.info, data.is_some(), |level| {
                data.map_or(Ok(()), |data| blocks.write(data, level, [0; 4]))
            })
        })
    }

    pub fn compressed_tex_sub_image(&mut self, destination: Destination, image: CompressedImage) -> GlResult {
        let format = image.format;
        self.listed_with_blocks(image, move |gl, blocks, data| {
            let sub_image = gl.find_sub_image(destination, blocks.dimensions, |_| blocks.size)?;
            let other_format =
                GlError::invalid_operation("is not the image's internal format").of("format", format);
            require(sub_image.info.format.name == format, other_format)?;
            require(
                format != crate::consts::GL_ETC1_RGB8_OES,
                GlError::invalid_operation("ETC1 has no sub-images"),
            )?;
            sub_image.info.require_whole_blocks(sub_image.start, blocks.size)?;
            let Some(data) = data? else { return Ok(()) };
            gl.edit_level(&sub_image.object, sub_image.place, sub_image.info, |level| {
                blocks.write(data, level, sub_image.start)
            })
        })
    }

    pub fn get_compressed_tex_image(
        &mut self,
        target: u32,
        level: i32,
        memory: &mut dyn WritableMemory,
    ) -> GlResult {
        let target = ImageTarget::find_real(self.features, target)?;
        let object = self.bound_texture(target.target).clone();
        self.flush_before_reading(&object)?;
        let state = object.lock();
        let level = state.levels.get(&target.place(level)?).ok_or(UNDEFINED_IMAGE)?;
        require(
            level.info.format.block_format().is_some(),
            GlError::invalid_operation("the image is not compressed"),
        )?;
        self.write_client(memory, 0..level.blocks.len(), 1, |bytes| bytes.copy_from_slice(&level.blocks))
    }
}
