//! Images that come and go compressed (section 3.8.3).

use super::blocks::BlockFormat;
use super::write::UNDEFINED_IMAGE;
use super::{Definition, Destination, InternalFormat, Level};
use crate::base::require;
use crate::pixels::{ClientMemory, Extent, Storage, WritableMemory, extent_from_gl};
use crate::texture::{Arc, TexelBox, TextureObject};
use crate::{Context, GlError, GlResult};
use std::ops::Range;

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
        level.write_raw(start, self.size, data)
    }

    /// Where the storage modes put each row of blocks, counted from the caller's pointer.
    fn rows(self, storage: &Storage) -> GlResult<Vec<Range<usize>>> {
        let area = self.scheme.covering([0; 4], self.size);
        storage.locate_blocks(
            [area.columns.len(), area.rows.len(), area.layers.len()],
            self.scheme.block_bytes(),
            self.dimensions,
        )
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
        let rows = length.and_then(|_| blocks?.rows(&self.pixels.store.unpack));
        let rows = match rows {
            Ok(rows) => rows,
            Err(refusal) => return self.listed(move |gl| command(gl, blocks?, Err(refusal))),
        };
        let is_tight = length == Ok(rows.last().map_or(0, |last| last.end));
        let gathered = |data: &[u8]| -> GlResult<Vec<u8>> {
            let mut tight = Vec::new();
            tight.try_reserve_exact(length?)?;
            rows.iter().for_each(|row| tight.extend_from_slice(&data[row.clone()]));
            Ok(tight)
        };
        let span = 0..rows.last().map_or(0, |last| last.end);
        if !self.is_compiling() && is_tight {
            return self.direct(|gl| {
                gl.read_client(image.memory, span, 1, |gl, data| command(gl, blocks?, Ok(data)))
            });
        }
        let copy = self.read_client(image.memory, span, 1, |_, data| data.map(gathered).transpose());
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
            let sub_images = gl.find_sub_images(destination, blocks.dimensions, |_| blocks.size)?;
            let Some(sub_image) = sub_images.first() else { return Ok(()) };
            let other_format =
                GlError::invalid_operation("is not the image's internal format").of("format", format);
            require(sub_image.info.format.name == format, other_format)?;
            require(
                format != crate::consts::GL_ETC1_RGB8_OES,
                GlError::invalid_operation("ETC1 has no sub-images"),
            )?;
            sub_image.info.require_whole_blocks(sub_image.start, blocks.size)?;
            let Some(data) = data? else { return Ok(()) };
            let [width, height, depth, _] = blocks.size;
            let face = Blocks { size: [width, height, depth / sub_images.len(), 1], ..blocks };
            for (part, data) in sub_images.iter().zip(data.chunks((data.len() / sub_images.len()).max(1))) {
                gl.edit_level(&part.object, part.place, part.info, |level| {
                    face.write(data, level, part.start)
                })?;
            }
            Ok(())
        })
    }

    pub fn get_compressed_tex_image(
        &mut self,
        target: u32,
        level: i32,
        memory: &mut dyn WritableMemory,
    ) -> GlResult {
        let (object, texels) = self.whole_image(target, level)?;
        self.read_blocks(&object, texels.ok_or(UNDEFINED_IMAGE)?, memory)
    }

    pub fn get_compressed_texture_sub_image(
        &mut self,
        name: u32,
        texels: TexelBox,
        memory: &mut dyn WritableMemory,
    ) -> GlResult {
        self.read_blocks(&self.texture_to_read(name)?, texels, memory)
    }

    fn read_blocks(
        &mut self,
        object: &Arc<TextureObject>,
        texels: TexelBox,
        memory: &mut dyn WritableMemory,
    ) -> GlResult {
        self.flush_before_reading(object)?;
        let state = object.lock();
        let scheme = state
            .box_info(texels)?
            .format
            .block_format()
            .ok_or(GlError::invalid_operation("the image is not compressed"))?;
        let data = state.read_box(texels)?;
        let [width, height, depth] = texels.size;
        let dimensions = if object.target.is_layered() { 3 } else { 2 };
        let rows =
            Blocks { scheme, size: [width, height, depth, 1], dimensions }.rows(&self.pixels.store.pack)?;
        self.write_client(memory, 0..rows.last().map_or(0, |last| last.end), 1, |bytes| {
            let mut rest = &data[..];
            rows.into_iter().for_each(|row| {
                bytes[row.clone()].copy_from_slice(rest.split_off(..row.len()).unwrap_or_default())
            });
        })
    }
}
