//! Queries of texture images and limits (sections 6.1.3 and 6.1.4).

use super::formats::listed_compressed_formats;
use super::{ImageTarget, LevelInfo, Target, TextureObject, component_type};
use crate::api::{Feature, Features};
use crate::base::require;
use crate::consts::*;
use crate::pixels::{Aspect, ClientTarget, Region, Rows};
use crate::texture::TexelBox;
use crate::texture::boxes::Part;
use crate::{Context, FromGl, GlError, GlResult, ToValues, Values};
use gl_raster::limits;
use std::sync::Arc;

/// What the level parameter `name` is for an image. The others are zero where there is no image.
fn level_parameter(features: Features, name: u32, info: Option<&LevelInfo>) -> Option<usize> {
    let value = |of: &dyn Fn(&LevelInfo) -> usize| Some(info.map_or(0, of));
    match name {
        GL_TEXTURE_WIDTH => value(&|info| info.size[0]),
        GL_TEXTURE_HEIGHT => value(&|info| info.size[1]),
        GL_TEXTURE_DEPTH => value(&|info| if info.is_multisample { info.layers() } else { info.size[2] }),
        GL_TEXTURE_SAMPLES if features.has(Feature::ARB_texture_multisample) => {
            value(&|info| limits::SAMPLES * usize::from(info.is_multisample))
        }
        GL_TEXTURE_FIXED_SAMPLE_LOCATIONS if features.has(Feature::ARB_texture_multisample) => {
            Some(info.is_none_or(|info| info.has_fixed_samples).into())
        }
        GL_TEXTURE_BUFFER_DATA_STORE_BINDING if features.has(Feature::Gl31) => Some(0),
        GL_TEXTURE_BUFFER_OFFSET | GL_TEXTURE_BUFFER_SIZE
            if features.has(Feature::ARB_texture_buffer_range) =>
        {
            Some(0)
        }
        GL_TEXTURE_4DSIZE_SGIS => value(&|info| info.size[3]),
        GL_TEXTURE_BORDER if features.has(Feature::Compatibility) => value(&|info| info.border.into()),
        GL_TEXTURE_INTERNAL_FORMAT => value(&|info| info.format.name as usize),
        GL_TEXTURE_RED_SIZE..=GL_TEXTURE_INTENSITY_SIZE => {
            value(&|info| info.format.component_bits()[(name - GL_TEXTURE_RED_SIZE) as usize] as usize)
        }
        GL_TEXTURE_DEPTH_SIZE => value(&|info| info.format.depth_bits() as usize),
        GL_TEXTURE_STENCIL_SIZE => value(&|info| info.format.stencil_bits() as usize),
        GL_TEXTURE_SHARED_SIZE if features.has(Feature::EXT_texture_shared_exponent) => {
            value(&|info| info.format.shared_exponent_bits() as usize)
        }
        GL_TEXTURE_RED_TYPE..=GL_TEXTURE_DEPTH_TYPE if features.has(Feature::ARB_texture_float) => {
            value(&|info| {
                let colors = info.format.component_bits();
                let bits = colors
                    .get((name - GL_TEXTURE_RED_TYPE) as usize)
                    .copied()
                    .unwrap_or(info.format.depth_bits());
                (if bits > 0 { component_type(info.format.storage) } else { GL_NONE }) as usize
            })
        }
        GL_TEXTURE_COMPRESSED => value(&|info| info.format.block_format().is_some().into()),
        _ => None,
    }
}

impl Context {
    pub fn get_tex_level_parameter(&mut self, target: u32, level: i32, name: u32) -> GlResult<Values> {
        let is_whole_cube = self.texturing.is_direct && target == GL_TEXTURE_CUBE_MAP;
        let target = ImageTarget::find_any(
            self.features,
            if is_whole_cube { GL_TEXTURE_CUBE_MAP_POSITIVE_X } else { target },
        )?;
        let place = target.place(level)?;
        if target.target == Target::Buffer {
            self.refresh_buffer_texture(self.texturing.active)?;
            if let Some(values) = self.query_buffer_texture(name) {
                return Ok(values);
            }
        }
        let specified = match target.is_proxy {
            true => self.texturing.proxies.get(&(target.target as usize, place.level)).copied(),
            false => self.bound_texture(target.target).info(place).map(Some),
        };
        let info = specified.flatten();
        let value = match name {
            // The initial format, from the days when it was a number of components.
            GL_TEXTURE_INTERNAL_FORMAT
                if specified.is_none() && self.features.has(Feature::Compatibility) =>
            {
                1
            }
            GL_TEXTURE_INTERNAL_FORMAT if specified.is_none() => GL_RGBA as usize,
            GL_TEXTURE_COMPRESSED_IMAGE_SIZE => {
                let bytes = info.and_then(|info| Some(info.format.block_format()?.image_bytes(info.size)));
                let not_compressed = GlError::invalid_operation("the image is a proxy or is not compressed");
                require(!target.is_proxy, not_compressed)?;
                bytes.ok_or(not_compressed)?
            }
            _ => level_parameter(self.features, name, info.as_ref()).ok_or(GlError::invalid_enum(
                "pname",
                name,
                "must name a parameter of a texture image",
            ))?,
        };
        Ok(value.to_values())
    }

    /// Writing to a pixel buffer may have to flush too, which it cannot once the texture is locked.
    pub(super) fn flush_before_reading(&mut self, object: &Arc<TextureObject>) -> GlResult {
        if self.is_drawn_to(object) || self.buffers.pack.is_some() { self.flush_rendering() } else { Ok(()) }
    }

    /// The image that `target` names, if it has one. Direct state access names all the faces of a cube map.
    pub(super) fn whole_image(
        &self,
        target: u32,
        level: i32,
    ) -> GlResult<(Arc<TextureObject>, Option<TexelBox>)> {
        if self.texturing.is_direct && target == GL_TEXTURE_CUBE_MAP {
            let object = self.bound_texture(Target::Cube);
            let state = object.lock();
            return Ok((object.clone(), Some(state.whole_box(level, state.whole_level(level)?))));
        }
        let target = ImageTarget::find_real(self.features, target)?;
        let object = self.bound_texture(target.target);
        let state = object.lock();
        let mut texels = state.info(target.place(level)?).map(|info| state.whole_box(level, info));
        if let (Target::Cube, Some(texels)) = (target.target, &mut texels) {
            (texels.offset[2], texels.size[2]) = (target.face as i32, 1);
        }
        Ok((object.clone(), texels))
    }

    pub(super) fn texture_to_read(&self, name: u32) -> GlResult<Arc<TextureObject>> {
        let object = self.existing_texture(name)?;
        require(
            object.target.is_filtered(),
            GlError::invalid_operation("a buffer or multisample texture cannot be read"),
        )
        .map(|()| object)
    }

    pub fn get_tex_image(&mut self, target: u32, level: i32, destination: ClientTarget) -> GlResult {
        let (object, texels) = self.whole_image(target, level)?;
        let format = destination.client_format.format;
        let is_index = format.aspect() == Aspect::Index
            || format.aspect() == Aspect::Stencil && !self.features.has(Feature::ARB_texture_stencil8);
        require(
            !is_index,
            GlError::invalid_enum("format", format.to_gl(), "must not be a format of indices"),
        )?;
        texels.map_or(Ok(()), |texels| self.read_texels(&object, texels, destination))
    }

    pub fn get_texture_sub_image(
        &mut self,
        name: u32,
        texels: TexelBox,
        destination: ClientTarget,
    ) -> GlResult {
        self.read_texels(&self.texture_to_read(name)?, texels, destination)
    }

    fn read_texels(
        &mut self,
        object: &Arc<TextureObject>,
        texels: TexelBox,
        destination: ClientTarget,
    ) -> GlResult {
        let format = destination.client_format.format;
        self.flush_before_reading(object)?;
        let state = object.lock();
        let parts = state.parts(texels)?;
        let Some(level) = parts.first().map(|part| &state.levels[&part.place]) else { return Ok(()) };
        let stored = level.info.format.aspect();
        let has_it = stored == format.aspect()
            || matches!((stored, format.aspect()), (Aspect::DepthStencil, Aspect::Depth | Aspect::Stencil));
        require(
            has_it,
            GlError::invalid_operation("asks for what the texture lacks").of("format", format.to_gl()),
        )?;
        level.info.format.require_integers_if(format.is_integer())?;
        if state.was_drawn_to {
            self.note_read_back(&level.rows(stored));
        }
        let rows = |part: &Part| {
            let size @ [width, height, depth, _] = part.size;
            let volumes = level.info.size[3];
            state.levels[&part.place]
                .rows(format.aspect())
                .crop(part.start, if volumes > 1 { [width, height, depth, volumes] } else { size })
        };
        if let [only] = &parts[..] {
            return self.pack(&Region::whole(rows(only).reported()), level.info.dimensions, destination);
        }
        let [width, height, faces] = texels.size;
        let mut all =
            Rows::zeroed(rows(&parts[0]).layout.coding, format.aspect(), [width, height, faces, 1])?;
        for (face, part) in parts.iter().enumerate() {
            (0..height)
                .for_each(|y| all.as_mut().row([y, face, 0]).copy_from_slice(rows(part).row([y, 0, 0])));
        }
        self.pack(&Region::whole(all.reported()), 3, destination)
    }

    pub fn query_texturing(&self, name: u32) -> Option<Values> {
        let exists = |target: &Target| Target::admit(target.to_gl(), "target", self.features).is_ok();
        for target in Target::ALL.into_iter().filter(exists) {
            if name == target.facts().binding_query {
                return Some(self.bound_texture(target).name.to_values());
            } else if name == target.facts().size_query {
                return Some(target.facts().max_size.to_values());
            }
        }
        Some(match name {
            GL_ACTIVE_TEXTURE => (GL_TEXTURE0 + self.texturing.active as u32).to_values(),
            GL_SAMPLER_BINDING if self.features.has(Feature::ARB_sampler_objects) => self.texturing.samplers
                [self.texturing.active]
                .as_ref()
                .map_or(0, |sampler| sampler.name)
                .to_values(),
            GL_TEXTURE_BUFFER_DATA_STORE_BINDING | GL_TEXTURE_BUFFER_FORMAT_ARB
                if exists(&Target::Buffer) =>
            {
                return self.query_buffer_texture(name);
            }
            GL_MAX_TEXTURE_UNITS | GL_MAX_TEXTURE_COORDS => limits::TEXTURE_UNITS.to_values(),
            GL_MAX_COMBINED_TEXTURE_IMAGE_UNITS => limits::IMAGE_UNITS.to_values(),
            GL_MAX_TEXTURE_LOD_BIAS => limits::LOD_BIAS.to_values(),
            GL_MAX_TEXTURE_MAX_ANISOTROPY_EXT => limits::ANISOTROPY.to_values(),
            GL_NUM_COMPRESSED_TEXTURE_FORMATS => listed_compressed_formats(self.features).len().to_values(),
            GL_COMPRESSED_TEXTURE_FORMATS => Values::new(listed_compressed_formats(self.features)),
            _ => return self.texture_capability(name).map(|on| on.to_values()),
        })
    }
}
