//! `glTexImage` and `glTexSubImage` (sections 3.8.1 and 3.8.2).

use super::storage::IMMUTABLE;
use super::write::UNDEFINED_IMAGE;
use super::{ImageTarget, InternalFormat, LevelInfo, Place, Target, TextureObject};
use crate::api::Features;
use crate::base::require;
use crate::pixels::{Aspect, BaseFormat, ClientImage, Extent, PixelFormat, Region, Unpacked};
use crate::{Context, GlError, GlResult};
use std::sync::Arc;

/// The arguments that say which image a command defines, not yet checked.
#[derive(Clone, Copy, Debug)]
pub struct Definition {
    pub target: u32,
    pub level: i32,
    pub internal_format: u32,
    pub border: i32,
}

/// The arguments that say where a sub-image goes, not yet checked.
#[derive(Clone, Copy, Debug)]
pub struct Destination {
    pub target: u32,
    pub level: i32,
    pub offset: [i32; 4],
}

/// A checked [`Definition`], which may still be too large.
pub(super) struct NewImage {
    pub target: ImageTarget,
    pub place: Place,
    pub info: LevelInfo,
}

/// A checked [`Destination`].
pub(super) struct SubImage {
    pub object: Arc<TextureObject>,
    pub place: Place,
    pub info: LevelInfo,
    pub start: Extent,
}

impl Definition {
    pub(super) fn is_proxy(&self) -> bool {
        ImageTarget::find(crate::api::Api::WHOLE.features(), self.target).is_ok_and(|target| target.is_proxy)
    }

    /// The format, if textures can have it.
    pub(super) fn format(&self, features: Features) -> Option<InternalFormat> {
        InternalFormat::find_in(features, self.internal_format).filter(|format| {
            format.base != BaseFormat::Stencil || features.has(crate::api::Feature::ARB_texture_stencil8)
        })
    }

    pub(super) fn check(&self, features: Features, size: Extent, dimensions: usize) -> GlResult<NewImage> {
        let image_target = ImageTarget::find(features, self.target)?.with_dimensions(dimensions)?;
        let (target, place) = (image_target.target, image_target.place(self.level)?);
        let unknown =
            GlError::invalid_value("internalformat", self.internal_format, "is not a texture format");
        let format = self.format(features).ok_or(unknown)?;
        let border = self.border == 1
            && target != Target::Rectangle
            && features.has(crate::api::Feature::Compatibility);
        const BORDER_RULE: &str = "must be 0 or 1, and 0 for a rectangle texture";
        require(border || self.border == 0, GlError::invalid_value("border", self.border, BORDER_RULE))?;
        let wrong_size = |rule| GlError::invalid_value("width", size[0] as f64, rule);
        let holds_border =
            !border || size[..dimensions - usize::from(target.is_array())].iter().all(|&side| side >= 2);
        require(holds_border, wrong_size("each side must include the two border texels"))?;
        require(!target.is_cube() || size[0] == size[1], wrong_size("a cube face must be square"))?;
        require(
            target != Target::CubeArray || size[2].is_multiple_of(6),
            wrong_size("an array of cube maps has six layers for each"),
        )?;

        let has_blocks = matches!(target, Target::D2 | Target::Cube | Target::D2Array | Target::CubeArray)
            || target == Target::D3
                && matches!(format.block_format(), Some(super::blocks::BlockFormat::Bptc(_)));
        let format = format.chosen(has_blocks && !border);
        if format.block_format().is_some() {
            const RULE: &str = "compressed formats are for 2D textures, their arrays and cube maps only";
            let is_etc_volume = target == Target::D3 && format.require_encoder().is_err();
            require(target != Target::D1Array && !is_etc_volume, GlError::invalid_operation(RULE))?;
            require(has_blocks, GlError::invalid_enum("internalformat", self.internal_format, RULE))?;
            require(!border, GlError::invalid_operation("a compressed image cannot have a border"))?;
        }
        let allows_depth = dimensions <= 2 || target.is_array();
        const DEPTH_RULE: &str = "3D and 4D textures cannot have a depth format";
        require(allows_depth || format.base.is_color(), GlError::invalid_operation(DEPTH_RULE))?;
        let info =
            LevelInfo { border, is_array: target.is_array(), ..LevelInfo::plain(format, size, dimensions) };
        Ok(NewImage { target: image_target, place, info })
    }
}

impl NewImage {
    pub fn require_fit(&self) -> GlResult {
        let limit = self.target.target.facts().max_size >> self.place.level;
        let too_many =
            GlError::invalid_value("depth", self.info.layers() as f64, "is over GL_MAX_ARRAY_TEXTURE_LAYERS");
        require(!self.info.is_array || self.info.layers() <= super::ARRAY_LAYERS, too_many)?;
        for (side, name) in self
            .info
            .inner_size()
            .into_iter()
            .zip(["width", "height", "depth", "size4d"])
            .take(self.info.axes())
        {
            const RULE: &str = "is over the largest size of this target at this level";
            require(side <= limit, GlError::invalid_value(name, side as f64, RULE))?;
        }
        require(self.info.fits_in_memory(), GlError::OUT_OF_MEMORY)
    }
}

/// Depths go only into depth textures, and colours and indices only into colour ones.
pub(super) fn check_source(format: &InternalFormat, source: PixelFormat) -> GlResult {
    format.require_integers_if(source.is_integer())?;
    let source = source.aspect();
    const RULE: &str = "format and the internal format must both be depth formats, or neither";
    require(source.has_depth() == format.base.has_depth(), GlError::invalid_operation(RULE))?;
    const STENCIL_RULE: &str = "format and the internal format must both be stencil formats, or neither";
    require(
        (source == Aspect::Stencil) == (format.base == BaseFormat::Stencil),
        GlError::invalid_operation(STENCIL_RULE),
    )
}

impl Context {
    pub fn tex_image(&mut self, definition: Definition, image: ClientImage) -> GlResult {
        if definition.is_proxy() {
            return self.direct(|gl| gl.define_from_client(definition, &image.describe(gl.features)?));
        }
        let limit = Target::longest_side(image.size.len()) + crate::pixels::MAX_FILTER_SIDE;
        self.listed_with_image(image, limit, move |gl, image| gl.define_from_client(definition, image))
    }

    /// The size that `size` has after the transfer modes, which convolve colours only.
    pub(super) fn transferred_size(&self, size: Extent, dimensions: usize, source: Aspect) -> Extent {
        if source.is_color_or_index() { self.pixels.convolved_size(size, dimensions) } else { size }
    }

    fn define_from_client(&mut self, definition: Definition, image: &Unpacked) -> GlResult {
        let (source, dimensions) = (image.client_format.format.aspect(), image.dimensions);
        let size = self.transferred_size(image.size, dimensions, source);
        let mut new = definition.check(self.features, size, dimensions)?;
        if self.features.is_es() {
            new.info.format = new.info.format.for_es_pixels(image.client_format)?;
        }
        check_source(&new.info.format, image.client_format.format)?;
        if new.target.is_proxy {
            return self.define_proxy(&new);
        }
        new.require_fit()?;
        self.define_from_region(&new, image.region())
    }

    pub(super) fn define_proxy(&mut self, new: &NewImage) -> GlResult {
        let info = new.require_fit().is_ok().then_some(new.info);
        self.texturing.proxies.insert((new.target.target as usize, new.place.level), info);
        Ok(())
    }

    /// The texture that `new` is an image of, unless its images cannot be defined again.
    pub(super) fn texture_to_define(&self, new: &NewImage) -> GlResult<Arc<TextureObject>> {
        let object = self.bound_texture(new.target.target);
        let mut state = object.lock();
        require(state.immutable_levels.is_none(), IMMUTABLE)?;
        state.orphan_images();
        Ok(object.clone())
    }

    pub(super) fn define_from_region(&mut self, new: &NewImage, region: Option<Region>) -> GlResult {
        let object = self.texture_to_define(new)?;
        let Some(region) = region else {
            return self.define_level(&object, new.place, new.info, false, |_| Ok(()));
        };
        let aspect = new.info.format.aspect();
        let Some(region) = self.transfer(region, new.info.dimensions, aspect)? else { return Ok(()) };
        let fills_all = region.is_whole() && region.rows.layout.aspect == aspect;
        self.define_level(&object, new.place, new.info, fills_all, |level| level.write([0; 4], &region))
    }

    pub fn tex_sub_image(&mut self, destination: Destination, image: ClientImage) -> GlResult {
        let limit = Target::longest_side(image.size.len()) + crate::pixels::MAX_FILTER_SIDE;
        self.listed_with_image(image, limit, move |gl, image| {
            let (source, dimensions) = (image.client_format.format.aspect(), image.dimensions);
            let size = gl.transferred_size(image.size, dimensions, source);
            let sub_images = gl.find_sub_images(destination, dimensions, |_| size)?;
            let faces = sub_images.len();
            for (face, sub_image) in sub_images.iter().enumerate() {
                if gl.features.is_es() {
                    sub_image.info.format.for_es_pixels(image.client_format)?;
                }
                check_source(&sub_image.info.format, image.client_format.format)?;
                let Some(rows) = &image.rows else { continue };
                let [width, height, depth, volumes] = image.size;
                let part = rows.borrowed().crop([0, 0, face, 0], [width, height, depth / faces, volumes]);
                gl.write_region(sub_image, Region::whole(part), dimensions)?;
            }
            Ok(())
        })
    }

    /// `size` gives the sub-image's size from the format of the image that it goes into.
    /// There is one, but for a cube map that is named whole.
    pub(super) fn find_sub_images(
        &self,
        destination: Destination,
        dimensions: usize,
        size: impl Fn(&InternalFormat) -> Extent,
    ) -> GlResult<Vec<SubImage>> {
        if !(self.texturing.is_direct && destination.target == Target::Cube.to_gl() && dimensions == 3) {
            return Ok(vec![self.find_sub_image(destination, dimensions, size)?]);
        }
        let object = self.bound_texture(Target::Cube);
        let state = object.lock();
        let level = state.whole_level(destination.level)?;
        let [x, y, z, _] = destination.offset;
        let [width, height, depth, _] = size(&level.format);
        let parts = state.parts(super::TexelBox {
            level: destination.level,
            offset: [x, y, z],
            size: [width, height, depth],
        })?;
        Ok(parts
            .into_iter()
            .map(|part| SubImage {
                object: object.clone(),
                place: part.place,
                info: level,
                start: part.start,
            })
            .collect())
    }

    fn find_sub_image(
        &self,
        destination: Destination,
        dimensions: usize,
        size: impl FnOnce(&InternalFormat) -> Extent,
    ) -> GlResult<SubImage> {
        let target =
            ImageTarget::find_real(self.features, destination.target)?.with_dimensions(dimensions)?;
        let (object, place) = (self.bound_texture(target.target).clone(), target.place(destination.level)?);
        let info = object.info(place).ok_or(UNDEFINED_IMAGE)?;
        Ok(SubImage { start: info.locate(destination.offset, size(&info.format))?, object, place, info })
    }

    pub(super) fn write_region(
        &mut self,
        sub_image: &SubImage,
        region: Region,
        dimensions: usize,
    ) -> GlResult {
        let SubImage { ref object, place, info, start } = *sub_image;
        let transferred = self.transfer(region, dimensions, info.format.aspect())?;
        let Some(region) = transferred.filter(|region| !region.rows.layout.is_empty()) else { return Ok(()) };
        let write = |level: &mut super::Level| level.write(start, &region);
        if region.rows.layout.size == info.size && region.rows.layout.aspect == info.format.aspect() {
            self.define_level(object, place, info, true, write)
        } else {
            self.edit_level(object, place, info, write)
        }
    }
}
