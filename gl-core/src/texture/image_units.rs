//! Image units (section 8.26 of OpenGL 4.5), and lending their images to shaders.

use super::{InternalFormat, Level, Place, Target, TextureObject, TextureState};
use crate::api::{Feature, Profile};
use crate::arrays::Access;
use crate::base::require;
use crate::consts::*;
use crate::pixels::BaseFormat;
use crate::{Context, FromGl, GlError, GlResult, ToValues, Values};
use gl_raster::limits::SAMPLES;
use gl_raster::{BufferView, Image, ImageView};
use std::sync::Arc;

#[derive(Clone)]
pub struct ImageUnit {
    texture: Option<Arc<TextureObject>>,
    level: usize,
    is_layered: bool,
    layer: usize,
    access: Access,
    format: u32,
}

impl ImageUnit {
    pub fn new(profile: Profile) -> Self {
        let format = if profile == Profile::Es { GL_R32UI } else { GL_R8 };
        Self { texture: None, level: 0, is_layered: false, layer: 0, access: Access::Read, format }
    }
}

impl InternalFormat {
    /// Table 8.26.
    pub(super) fn suits_image_units(&self, is_es: bool) -> bool {
        let has_bits = matches!(self.view_class(), super::raw::ViewClass::Bytes(_))
            && self.is_sized
            && !self.storage.is_srgb();
        let is_in_es = self.base == BaseFormat::Rgba
            && !matches!(self.name, GL_RGBA16 | GL_RGBA16_SNORM | GL_RGB10_A2 | GL_RGB10_A2UI)
            || matches!(self.name, GL_R32F | GL_R32I | GL_R32UI);
        has_bits && (self.base != BaseFormat::Rgb || self.name == GL_R11F_G11F_B10F) && (is_in_es || !is_es)
    }
}

/// What shaders have of the units for one draw or dispatch.
#[derive(Default)]
pub struct Loans {
    views: Vec<Option<ImageView>>,
    written: Vec<Arc<TextureObject>>,
    buffers: Vec<Arc<gl_raster::Buffer>>,
    /// Images that are read in another format than theirs, and are not stored as their bits.
    copies: Vec<(Arc<TextureObject>, Place, Arc<Image>)>,
}

impl Loans {
    pub fn views(&self) -> Vec<Option<ImageView>> {
        self.views.clone()
    }

    fn raw_copy(&mut self, object: &Arc<TextureObject>, place: Place, level: &Level) -> GlResult<Arc<Image>> {
        if let Some((.., copy)) =
            self.copies.iter().find(|known| Arc::ptr_eq(&known.0, object) && known.1 == place)
        {
            return Ok(copy.clone());
        }
        let raw = level.read_raw([0; 4], level.info.size)?;
        let mut copy = Image::new(gl_raster::Format::R32Uint, level.image.size())?;
        copy.bytes_mut()[..raw.len()].copy_from_slice(&raw);
        let copy = Arc::new(copy);
        self.copies.push((object.clone(), place, copy.clone()));
        Ok(copy)
    }

    /// `None` if the unit's accesses are invalid.
    fn view(&mut self, unit: &ImageUnit) -> GlResult<Option<ImageView>> {
        let Some((object, format)) = unit.texture.as_ref().zip(InternalFormat::find(unit.format)) else {
            return Ok(None);
        };
        let is_compatible =
            |own: &InternalFormat| own.raw_bytes() == format.raw_bytes() && own.stored_like_image();
        let state = object.lock();
        if let Some(source) = state.source.as_ref().filter(|source| is_compatible(&source.format)) {
            let (buffer, range) = source.range.contents()?;
            self.buffers.push(buffer.clone());
            return Ok(Some(ImageView::of_buffer(BufferView { buffer, range }, format.raw_layout())));
        }
        let Some(info) = state.image_unit_level(unit.level).filter(|info| is_compatible(&info.format)) else {
            return Ok(None);
        };
        let is_as_stored =
            info.format.storage == format.storage && info.format.raw_layout() == format.raw_layout();
        let layout = if is_as_stored { *format.storage.descriptor() } else { format.raw_layout() };
        let mut image = |face| {
            let place = Place { level: unit.level, face };
            let level = &state.levels[&place];
            if is_as_stored || info.format.is_stored_raw() {
                Ok(level.image.clone())
            } else {
                self.raw_copy(object, place, level)
            }
        };
        let [width, height, depth, _] = info.size.map(|side| side as u32);
        let one_layer = match object.target {
            Target::Cube if unit.is_layered => {
                return Ok(Some(ImageView::of_faces((0..6).map(image).collect::<GlResult<_>>()?, layout)));
            }
            Target::Cube if unit.layer >= 6 => return Ok(None),
            Target::Cube => {
                return Ok(Some(ImageView::of_image(image(unit.layer)?, 0, [width, height, 1], layout)));
            }
            target if unit.is_layered || !target.is_layered() => {
                return Ok(Some(ImageView::of_image(image(0)?, 0, [width, height, depth], layout)));
            }
            Target::D1Array => [width, 1, 1],
            _ => [width, height, if info.is_multisample { SAMPLES as u32 } else { 1 }],
        };
        let first = unit.layer * one_layer.iter().map(|side| *side as usize).product::<usize>();
        Ok((unit.layer < info.layers()).then_some(ImageView::of_image(image(0)?, first, one_layer, layout)))
    }
}

impl InternalFormat {
    /// An unsized `GL_RGBA` serves as the sized format that it is stored like.
    fn stored_like_image(&self) -> bool {
        Self { is_sized: true, ..*self }.suits_image_units(false)
    }
}

impl TextureState {
    fn image_unit_level(&self, level: usize) -> Option<super::LevelInfo> {
        let base = self.base_info().ok()?;
        let (_, expected) = self.mipmap_chain(base).find(|(number, _)| *number == level)?;
        let has_faces = self.faces(level, expected).all(|face| face.is_ok());
        (has_faces && !expected.border && (level == self.base_level() || self.has_all_levels()))
            .then_some(expected)
    }
}

impl Context {
    #[expect(clippy::too_many_arguments, reason = "these are the command's own arguments")]
    pub fn bind_image_texture(
        &mut self,
        unit: u32,
        name: u32,
        level: usize,
        is_layered: bool,
        layer: usize,
        access: u32,
        format: u32,
    ) -> GlResult {
        let is_es = self.features.is_es();
        require(
            (unit as usize) < self.texturing.image_units.len(),
            GlError::invalid_value("unit", unit, "must be below GL_MAX_IMAGE_UNITS"),
        )?;
        let access = Access::from_gl(access, "access")?;
        let is_format = InternalFormat::find(format).is_some_and(|format| format.suits_image_units(is_es));
        require(is_format, GlError::invalid_value("format", format, "is not a format of images"))?;
        let texture = self.shared.textures.get(name);
        require(
            name == 0 || texture.is_some(),
            GlError::invalid_value("texture", name, "must name a texture"),
        )?;
        let is_fixed = |texture: &Arc<TextureObject>| {
            texture.target == Target::Buffer || texture.lock().immutable_levels.is_some()
        };
        require(
            !is_es || texture.as_ref().is_none_or(is_fixed),
            GlError::invalid_operation("OpenGL ES takes only immutable textures"),
        )?;
        self.texturing.image_units[unit as usize] =
            ImageUnit { texture, level, is_layered, layer, access, format };
        Ok(())
    }

    /// One of `glBindImageTextures`.
    pub fn bind_whole_image(&mut self, unit: u32, name: u32) -> GlResult {
        if name == 0 {
            return self.bind_image_texture(unit, 0, 0, false, 0, GL_READ_ONLY, GL_R8);
        }
        let object = self.existing_texture(name)?;
        let state = object.lock();
        let of_level =
            state.info(Place::default()).filter(|info| !info.size.contains(&0)).map(|info| info.format);
        let format = state
            .source
            .as_ref()
            .map(|source| source.format)
            .or(of_level)
            .filter(|format| format.suits_image_units(false));
        drop(state);
        let format =
            format.ok_or(GlError::invalid_operation("level 0 has no image in a format of image units"))?;
        self.bind_image_texture(unit, name, 0, object.target.is_layered(), 0, GL_READ_WRITE, format.name)
    }

    pub(super) fn unbind_from_image_units(&mut self, deleted: &Arc<TextureObject>) {
        let units = self
            .texturing
            .image_units
            .iter_mut()
            .filter(|unit| unit.texture.as_ref().is_some_and(|bound| Arc::ptr_eq(bound, deleted)));
        units.for_each(|unit| *unit = ImageUnit::new(self.texturing.profile));
    }

    pub(crate) fn query_image_unit(&self, name: u32, index: u32) -> Option<GlResult<Values>> {
        let read: fn(&ImageUnit) -> Values = match name {
            _ if !self.features.has(Feature::ARB_shader_image_load_store) => return None,
            GL_IMAGE_BINDING_NAME => {
                |unit| unit.texture.as_ref().map_or(0, |texture| texture.name).to_values()
            }
            GL_IMAGE_BINDING_LEVEL => |unit| unit.level.to_values(),
            GL_IMAGE_BINDING_LAYERED => |unit| unit.is_layered.to_values(),
            GL_IMAGE_BINDING_LAYER => |unit| unit.layer.to_values(),
            GL_IMAGE_BINDING_ACCESS => |unit| unit.access.to_values(),
            GL_IMAGE_BINDING_FORMAT => |unit| unit.format.to_values(),
            _ => return None,
        };
        let unit = self.texturing.image_units.get(index as usize);
        Some(unit.map(read).ok_or(GlError::invalid_value("index", index, "must be below GL_MAX_IMAGE_UNITS")))
    }

    /// If the shaders may store, the queue is empty. Their images are then first made the texture's alone.
    pub(crate) fn lend_images(&mut self, units: &[usize], may_store: bool) -> GlResult<Loans> {
        let units = Vec::from_iter(units.iter().map(|unit| self.texturing.image_units[*unit].clone()));
        let mut loans = Loans::default();
        for (unit, object) in units.iter().filter_map(|unit| Some((unit, unit.texture.as_ref()?))) {
            if may_store && object.target != Target::Buffer {
                self.release_textures();
                let mut state = object.lock();
                state.drop_snapshots();
                let mut faces = state.levels.iter_mut().filter(|(place, _)| place.level == unit.level);
                faces.try_for_each(|(_, level)| level.image_mut().map(drop))?;
                loans.written.push(object.clone());
            } else if self.is_drawn_to(object) {
                self.flush_rendering()?;
            }
        }
        loans.views = units.iter().map(|unit| loans.view(unit)).collect::<GlResult<_>>()?;
        Ok(loans)
    }

    /// Follows work that may have stored.
    pub(crate) fn take_images_back(&mut self, loans: Loans) -> GlResult {
        let Loans { written, buffers, copies, .. } = loans;
        buffers.iter().for_each(|buffer| buffer.note_write());
        for (object, place, copy) in copies {
            let mut state = object.lock();
            state
                .levels
                .get_mut(&place)
                .map(|level| level.write_raw([0; 4], level.info.size, copy.bytes()))
                .transpose()?;
        }
        written.iter().try_for_each(|object| self.change_images(object, 0, |_| Ok(())))
    }
}
