//! Buffer textures (section 3.8.5 of OpenGL 3.3). The texture keeps a copy, which a draw renews if the buffer has changed.

use super::{InternalFormat, Level, LevelInfo, Place, Target};
use crate::arrays::{BufferRange, UNIFORM_BUFFER_ALIGNMENT};
use crate::base::require;
use crate::consts::*;
use crate::{Context, FromGl, GlError, GlResult, ToValues, Values};
use gl_raster::format::Numeric;
use gl_raster::limits::BUFFER_TEXELS;

pub(super) struct Source {
    pub range: BufferRange,
    pub format: InternalFormat,
    /// That of the buffer's contents which the copy has.
    revision: Option<u64>,
}

/// Those whose storage has the layout that their name gives.
fn is_buffer_format(format: &InternalFormat) -> bool {
    #[rustfmt::skip]
    const NORMALIZED: [u32; 14] = [
        GL_R8, GL_R16, GL_RG8, GL_RG16, GL_RGBA8, GL_RGBA16, GL_ALPHA8, GL_ALPHA16, GL_LUMINANCE8, GL_LUMINANCE16,
        GL_LUMINANCE8_ALPHA8, GL_LUMINANCE16_ALPHA16, GL_INTENSITY8, GL_INTENSITY16,
    ];
    let is_wide =
        matches!(format.storage.descriptor().numeric, Numeric::Float | Numeric::Sint | Numeric::Uint);
    let is_whole = format.base.is_color()
        && (format.base != crate::pixels::BaseFormat::Rgb || format.raw_bytes() == 12)
        && format.name != GL_RGB10_A2UI;
    NORMALIZED.contains(&format.name) || is_wide && is_whole
}

fn copy(bytes: &[u8], format: InternalFormat) -> GlResult<Level> {
    let texels = (bytes.len() / format.storage.bytes()).min(BUFFER_TEXELS as usize);
    let mut level = Level::new(LevelInfo::plain(format, [texels, 1, 1, 1], 1))?;
    let row = level.image_mut()?.row_mut(0, 0);
    format.to_stored(&bytes[..row.len()], row);
    Ok(level)
}

impl Context {
    pub(super) fn buffer_format(&self, name: u32) -> GlResult<InternalFormat> {
        let format = InternalFormat::find_in(self.features, name)
            .filter(|format| format.block_format().is_none() && is_buffer_format(format));
        format.ok_or(GlError::invalid_enum("internalformat", name, "is not a format of buffer textures"))
    }

    pub fn tex_buffer(&mut self, target: u32, internal_format: u32, name: u32) -> GlResult {
        self.attach_buffer(target, internal_format, name, None)
    }

    pub fn tex_buffer_range(
        &mut self,
        target: u32,
        internal_format: u32,
        name: u32,
        offset: isize,
        size: isize,
    ) -> GlResult {
        self.attach_buffer(target, internal_format, name, Some([offset, size]))
    }

    fn attach_buffer(
        &mut self,
        target: u32,
        internal_format: u32,
        name: u32,
        part: Option<[isize; 2]>,
    ) -> GlResult {
        require(
            target == GL_TEXTURE_BUFFER,
            GlError::invalid_enum("target", target, "must be GL_TEXTURE_BUFFER"),
        )?;
        let format = self.buffer_format(internal_format)?;
        let mut range = BufferRange {
            buffer: (name != 0).then(|| self.existing_buffer(name)).transpose()?,
            ..BufferRange::default()
        };
        if let Some((buffer, [offset, size])) = range.buffer.as_ref().zip(part) {
            let [offset, size] = [usize::from_gl(offset, "offset")?, usize::from_gl(size, "size")?];
            let fits = size > 0
                && offset + size <= buffer.lock().size()
                && offset.is_multiple_of(UNIFORM_BUFFER_ALIGNMENT);
            require(
                fits,
                GlError::invalid_value(
                    "offset",
                    offset as f64,
                    "the range must be aligned, and lie inside the buffer",
                ),
            )?;
            (range.offset, range.size) = (offset, Some(size));
        }
        self.change_images(&self.bound_texture(Target::Buffer).clone(), 0, |state| {
            state.levels.clear();
            state.source = Some(Source { range, format, revision: None });
            Ok(())
        })
    }

    /// Those that the current program samples.
    #[inline]
    pub(crate) fn refresh_buffer_textures(&mut self) -> GlResult {
        for sampler in 0..self.texturing.shader.samplers.len() {
            if let (unit, Target::Buffer) = self.texturing.shader.samplers[sampler] {
                self.refresh_buffer_texture(unit.into())?;
            }
        }
        Ok(())
    }

    pub(super) fn refresh_buffer_texture(&mut self, unit: usize) -> GlResult {
        let object = self.texture_on_unit(unit, Target::Buffer).clone();
        let state = object.lock();
        let Some(Source { range, format, revision }) = &state.source else { return Ok(()) };
        let (memory, range) = range.contents()?;
        if *revision == Some(memory.revision()) {
            return Ok(());
        }
        let level = copy(&memory.bytes()[range], *format)?;
        drop(state);
        self.change_images(&object, level.info.bytes(), |state| {
            state.levels.insert(Place::default(), level);
            state.source.iter_mut().for_each(|source| source.revision = Some(memory.revision()));
            Ok(())
        })
    }

    /// Of the one that is bound.
    pub(super) fn query_buffer_texture(&self, name: u32) -> Option<Values> {
        let state = self.bound_texture(Target::Buffer).lock();
        let source = state.source.as_ref();
        let initial =
            if self.features.has(crate::api::Feature::Compatibility) { GL_LUMINANCE8 } else { GL_R8 };
        let value = match name {
            GL_TEXTURE_BUFFER_DATA_STORE_BINDING => {
                source.and_then(|source| source.range.buffer.as_ref()).map_or(0, |buffer| buffer.name)
            }
            GL_TEXTURE_BUFFER_OFFSET => source.map_or(0, |source| source.range.offset as u32),
            GL_TEXTURE_BUFFER_SIZE => {
                let size = |range: &BufferRange| {
                    range.size.or(range.buffer.as_ref().map(|buffer| buffer.lock().size()))
                };
                source.and_then(|source| size(&source.range)).unwrap_or(0) as u32
            }
            GL_TEXTURE_BUFFER_FORMAT_ARB | GL_TEXTURE_INTERNAL_FORMAT => {
                source.map_or(initial, |source| source.format.name)
            }
            _ => return None,
        };
        Some(value.to_values())
    }
}
