//! Commands on a box of a texture's level, whose third axis runs through its layers, slices or faces.

use super::raw::ViewClass;
use super::write::UNDEFINED_IMAGE;
use super::{ImageTarget, InternalFormat, LevelInfo, Place, Target, TextureObject, TextureState};
use crate::base::require;
use crate::consts::*;
use crate::pixels::{Aspect, ClientFormat, ClientMemory, Coding, Extent, Rows, convert};
use crate::{Context, FromGl, GlError, GlResult};
use gl_raster::limits::SAMPLES;
use std::sync::Arc;

#[derive(Clone, Copy)]
pub struct TexelBox {
    pub level: i32,
    pub offset: [i32; 3],
    pub size: [usize; 3],
}

/// What one image has of a box, in its stored texels.
pub(super) struct Part {
    pub place: Place,
    pub start: Extent,
    pub size: Extent,
}

impl TextureState {
    /// That of the first image of a box.
    pub(super) fn box_info(&self, texels: TexelBox) -> GlResult<LevelInfo> {
        let face = if self.target == Target::Cube { texels.offset[2].clamp(0, 5) as usize } else { 0 };
        let place = ImageTarget { target: self.target, face, is_proxy: false }.place(texels.level)?;
        self.info(place).ok_or(UNDEFINED_IMAGE)
    }

    /// It fails unless all the faces of the level exist and match.
    pub(super) fn whole_level(&self, level: i32) -> GlResult<LevelInfo> {
        let info = self.box_info(TexelBox { level, offset: [0; 3], size: [0; 3] })?;
        let is_whole = self.faces(level as usize, info).all(|face| face.is_ok());
        require(is_whole, GlError::invalid_operation("the six faces of the level must exist and match"))
            .map(|()| info)
    }

    pub(super) fn whole_box(&self, level: i32, info: LevelInfo) -> TexelBox {
        let [width, height, layers, _] = info.size;
        let depth = if info.is_multisample { info.layers() } else { layers * self.target.faces() };
        let [x, y, z, _] = info.borders().map(|border| -(border as i32));
        TexelBox { level, offset: [x, y, z], size: [width, height, depth] }
    }

    pub(super) fn parts(&self, texels: TexelBox) -> GlResult<Vec<Part>> {
        let info = self.box_info(texels)?;
        let TexelBox { offset: [x, y, z], size: [width, height, depth], .. } = texels;
        let level = texels.level as usize;
        if self.target != Target::Cube {
            let samples = if info.is_multisample { SAMPLES } else { 1 };
            let size = [width, height, depth * samples, 1];
            return Ok(vec![Part {
                place: Place { level, face: 0 },
                start: info.locate([x, y, z.saturating_mul(samples as i32), 0], size)?,
                size,
            }]);
        }
        require(
            z >= 0 && z as usize + depth <= self.target.faces(),
            GlError::invalid_value("zoffset", z, "a cube map has six faces"),
        )?;
        let size = [width, height, 1, 1];
        let start = info.locate([x, y, 0, 0], size)?;
        let part = |face| {
            let place = Place { level, face };
            require(
                self.info(place) == Some(info),
                GlError::invalid_operation("the faces must exist and match"),
            )
            .map(|()| Part { place, start, size })
        };
        (z as usize..z as usize + depth).map(part).collect()
    }

    pub(super) fn read_box(&self, texels: TexelBox) -> GlResult<Vec<u8>> {
        let mut raw = Vec::new();
        for Part { place, start, size } in self.parts(texels)? {
            let level = &self.levels[&place];
            level.info.require_whole_blocks(start, size)?;
            let part = level.read_raw(start, size)?;
            raw.try_reserve_exact(part.len())?;
            raw.extend(part);
        }
        Ok(raw)
    }

    pub(super) fn write_box(&mut self, texels: TexelBox, raw: &[u8]) -> GlResult {
        let parts = self.parts(texels)?;
        for (part, raw) in parts.iter().zip(raw.chunks((raw.len() / parts.len().max(1)).max(1))) {
            self.levels.get_mut(&part.place).ok_or(UNDEFINED_IMAGE)?.write_raw(part.start, part.size, raw)?;
        }
        Ok(())
    }
}

/// Section 18.3.3 of OpenGL 4.5.
fn can_copy(source: &InternalFormat, destination: &InternalFormat) -> bool {
    match (source.view_class(), destination.view_class()) {
        (ViewClass::Bytes(_), ViewClass::Blocks(..)) | (ViewClass::Blocks(..), ViewClass::Bytes(_)) => {
            source.raw_bytes() == destination.raw_bytes()
        }
        (first, second) => first == second,
    }
}

impl Context {
    /// One pixel as `format` stores it. Without data, it is zeros.
    fn stored_pixel(
        &self,
        format: &InternalFormat,
        [pixel_format, kind]: [u32; 2],
        data: &dyn ClientMemory,
    ) -> GlResult<Vec<u8>> {
        let client_format = ClientFormat::new(self.features, pixel_format, kind)?;
        super::image::check_source(format, client_format.format)?;
        require(
            client_format.format.aspect() == format.aspect(),
            GlError::invalid_operation("format does not suit the internal format"),
        )?;
        let mut pixel = Rows::zeroed(
            Coding::Stored(format.storage.descriptor().without_srgb()),
            format.aspect(),
            [1; 4],
        )?;
        if let Some(bytes) = data.bytes(0..client_format.pixel_bits().div_ceil(8)) {
            convert(&Rows::of_values(bytes, client_format, [1; 4]), pixel.as_mut());
        }
        Ok(pixel.bytes.into_owned())
    }

    /// `part` is an offset and a size.
    pub fn clear_buffer_data(
        &mut self,
        target: crate::arrays::BufferTarget,
        internal_format: u32,
        part: Option<[usize; 2]>,
        pixel: [u32; 2],
        data: &dyn ClientMemory,
    ) -> GlResult {
        let format = self.buffer_format(internal_format)?;
        let bad_value = |error| GlError { code: crate::ErrorCode::InvalidValue, ..error };
        let client_format = ClientFormat::new(self.features, pixel[0], pixel[1]).map_err(bad_value)?;
        require(
            client_format.format.aspect() == Aspect::Color,
            GlError::invalid_value("format", pixel[0], "must be one of colours"),
        )?;
        let mut raw = vec![0; format.raw_bytes()];
        format.to_raw(&self.stored_pixel(&format, pixel, data)?, &mut raw);
        self.fill_buffer(target, part, &raw)
    }

    /// Without `texels`, it clears all of `level`.
    pub fn clear_texture(
        &mut self,
        name: u32,
        level: i32,
        texels: Option<TexelBox>,
        pixel: [u32; 2],
        data: &dyn ClientMemory,
    ) -> GlResult {
        let refused = |error| GlError { code: crate::ErrorCode::InvalidOperation, ..error };
        let object = self.existing_texture(name)?;
        require(
            object.target != Target::Buffer,
            GlError::invalid_operation("a buffer texture is cleared through its buffer"),
        )?;
        let state = object.lock();
        let texels =
            texels.map_or_else(|| state.whole_level(level).map(|info| state.whole_box(level, info)), Ok)?;
        let info = state.box_info(texels)?;
        let parts = state.parts(texels).map_err(refused)?;
        drop(state);
        require(
            info.format.block_format().is_none(),
            GlError::invalid_operation("a compressed image cannot be cleared"),
        )?;
        let pixel = self.stored_pixel(&info.format, pixel, data)?;
        parts.into_iter().try_for_each(|Part { place, start, size }| {
            self.edit_level(&object, place, info, |level| {
                level.fill(start, size, |rows| {
                    crate::pixels::for_each_row(rows, |_, row| {
                        row.chunks_exact_mut(pixel.len()).for_each(|texel| texel.copy_from_slice(&pixel))
                    });
                })
            })
        })
    }

    fn copied_object(&self, name: u32, target: u32) -> GlResult<Arc<TextureObject>> {
        let unknown = GlError::invalid_value("name", name, "must name an object of its target");
        if target == GL_RENDERBUFFER {
            return self.shared.framebuffers.renderbuffers.lock().get(name).cloned().ok_or(unknown);
        }
        let wrong_target =
            GlError::invalid_enum("target", target, "must be that of a texture with images of its own");
        let target = Target::admit(target, "target", self.features)?;
        require(!matches!(target, Target::Buffer | Target::D4), wrong_target)?;
        let object = self.shared.textures.get(name).ok_or(unknown)?;
        require(object.target == target, wrong_target)?;
        require(
            object.lock().has_needed_levels(),
            GlError::invalid_operation("the texture is not complete").of("name", name),
        )?;
        Ok(object)
    }

    /// Each object is a name and a target. The size of `written` follows from that of `read`.
    pub fn copy_image(
        &mut self,
        source: [u32; 2],
        read: TexelBox,
        destination: [u32; 2],
        mut written: TexelBox,
    ) -> GlResult {
        let bad_value = |error| GlError { code: crate::ErrorCode::InvalidValue, ..error };
        let source = self.copied_object(source[0], source[1])?;
        let destination = self.copied_object(destination[0], destination[1])?;
        let from = source.lock().box_info(read).map_err(bad_value)?;
        let to = destination.lock().box_info(written).map_err(bad_value)?;
        require(
            can_copy(&from.format, &to.format),
            GlError::invalid_operation("the formats are not compatible"),
        )?;
        require(
            from.is_multisample == to.is_multisample,
            GlError::invalid_operation("the numbers of samples differ"),
        )?;
        // The layers of a 1D array are its rows here, and lie along the third axis in this command.
        let as_rows = |TexelBox { level, offset: [x, y, z], size: [width, height, depth] },
                       info: LevelInfo| match info.has_rows_for_layers() {
            true if y == 0 && height == 1 => TexelBox { level, offset: [x, z, 0], size: [width, depth, 1] },
            _ => TexelBox { level, offset: [x, y, z], size: [width, height, depth] },
        };
        written.size = read.size;
        for (axis, (from_side, to_side)) in
            from.format.block_sides().into_iter().zip(to.format.block_sides()).enumerate()
        {
            let whole = read.size[axis].div_ceil(from_side) * to_side;
            let room = to.size[axis].saturating_sub(written.offset[axis].max(0) as usize);
            written.size[axis] = if whole.div_ceil(to_side) == room.div_ceil(to_side) { room } else { whole };
        }
        let [read, written] = [as_rows(read, from), as_rows(written, to)];
        self.flush_before_reading(&source)?;
        let raw = source.lock().read_box(read).map_err(bad_value)?;
        let parts = destination.lock().parts(written).map_err(bad_value)?;
        parts
            .iter()
            .try_for_each(|part| to.require_whole_blocks(part.start, part.size))
            .map_err(bad_value)?;
        self.change_images(&destination, to.bytes(), |state| state.write_box(written, &raw))
    }
}
