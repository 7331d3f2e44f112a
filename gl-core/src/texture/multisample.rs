//! Multisample textures (section 3.8.4 of OpenGL 3.3). Any number of samples gets four.

use super::image::NewImage;
use super::{ImageTarget, InternalFormat, LevelInfo, Place, Target};
use crate::api::Feature;
use crate::base::require;
use crate::consts::*;
use crate::pixels::BaseFormat;
use crate::{Context, GlError, GlResult, ToValues, Values};
use gl_raster::limits::SAMPLES;

impl Context {
    pub fn tex_image_2d_multisample<const IS_IMMUTABLE: bool>(
        &mut self,
        target: u32,
        samples: usize,
        format: u32,
        width: usize,
        height: usize,
        is_fixed: bool,
    ) -> GlResult {
        self.define_multisample::<IS_IMMUTABLE>(target, samples, format, &[width, height], is_fixed)
    }

    #[expect(clippy::too_many_arguments, reason = "these are the command's own arguments")]
    pub fn tex_image_3d_multisample<const IS_IMMUTABLE: bool>(
        &mut self,
        target: u32,
        samples: usize,
        format: u32,
        width: usize,
        height: usize,
        layers: usize,
        is_fixed: bool,
    ) -> GlResult {
        self.define_multisample::<IS_IMMUTABLE>(target, samples, format, &[width, height, layers], is_fixed)
    }

    pub(super) fn renderable_format(&self, name: u32) -> GlResult<InternalFormat> {
        let format = InternalFormat::find_in(self.features, name)
            .filter(|format| name > 4 && format.is_renderable_in(self.features));
        format.ok_or(GlError::invalid_enum("internalformat", name, "is not a format that can be drawn to"))
    }

    /// OpenGL ES 3.0 has no multisample integers.
    pub(crate) fn most_samples(&self, format: &InternalFormat) -> usize {
        if self.features.is_es()
            && format.is_integer()
            && !self.features.has(Feature::ARB_texture_multisample)
        {
            0
        } else {
            SAMPLES
        }
    }

    fn define_multisample<const IS_IMMUTABLE: bool>(
        &mut self,
        name: u32,
        samples: usize,
        format: u32,
        sides: &[usize],
        has_fixed_samples: bool,
    ) -> GlResult {
        let target = ImageTarget::find_any(self.features, name)?.with_dimensions(sides.len())?;
        require(
            target.target.is_multisample(),
            GlError::invalid_enum("target", name, "must be a multisample target"),
        )?;
        let format = self.renderable_format(format)?;
        require(
            (format.base != BaseFormat::Stencil || self.features.has(Feature::ARB_texture_stencil8))
                && (format.is_sized || !IS_IMMUTABLE),
            GlError::invalid_enum("internalformat", format.name, "is not for this kind of texture"),
        )?;
        require(
            !IS_IMMUTABLE || !sides.contains(&0),
            GlError::invalid_value("width", 0, "each side must be at least 1"),
        )?;
        require(samples > 0, GlError::invalid_value("samples", 0, "must be at least 1"))?;

        let size = [sides[0], sides[1], sides.get(2).unwrap_or(&1) * SAMPLES, 1];
        let is_array = target.target.is_array();
        let info = LevelInfo {
            is_array,
            is_multisample: true,
            has_fixed_samples,
            ..LevelInfo::plain(format, size, sides.len())
        };
        let new = NewImage { target, place: Place::default(), info };
        match (target.is_proxy, samples <= SAMPLES) {
            (true, true) => self.define_proxy(&new),
            (true, false) => {
                self.texturing.proxies.insert((target.target as usize, 0), None);
                Ok(())
            }
            (false, true) if IS_IMMUTABLE => self.make_immutable(&new, 1),
            (false, true) => new.require_fit().and_then(|()| self.define_from_region(&new, None)),
            (false, false) => {
                Err(GlError::invalid_operation("is over GL_MAX_SAMPLES").of("samples", samples as f64))
            }
        }
    }

    pub fn get_internal_format(&mut self, target: u32, format: u32, name: u32) -> GlResult<Values> {
        if self.features.has(Feature::ARB_internalformat_query2) {
            return self.query_format(target, format, name);
        }
        let has_samples = [GL_RENDERBUFFER, Target::Multisample.to_gl(), Target::MultisampleArray.to_gl()]
            .contains(&target);
        require(
            has_samples,
            GlError::invalid_enum("target", target, "must be GL_RENDERBUFFER or a multisample target"),
        )?;
        let has_samples = self.most_samples(&self.renderable_format(format)?) > 0;
        let counts = if has_samples { &[SAMPLES as u32][..] } else { &[] };
        match name {
            GL_NUM_SAMPLE_COUNTS => Ok(counts.len().to_values()),
            GL_SAMPLES => Ok(Values::new(counts.iter().copied())),
            _ => Err(GlError::invalid_enum("pname", name, "must be GL_NUM_SAMPLE_COUNTS or GL_SAMPLES")),
        }
    }
}
