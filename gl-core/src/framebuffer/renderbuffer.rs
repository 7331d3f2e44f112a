//! Renderbuffers.

use crate::base::require;
use crate::consts::*;
use crate::texture::{EglImage, InternalFormat, Level, LevelInfo, Place, Target, TextureObject};
use crate::{Context, GlError, GlResult, ToValues, Values};
use gl_raster::limits::{SAMPLES, TARGET_SIZE};
use std::sync::Arc;

/// A texture of one level that is never sampled, and whose layers are its samples.
pub type Renderbuffer = TextureObject;

gl_enum! {
    pub enum RenderbufferTarget {
        Renderbuffer = GL_RENDERBUFFER,
    }
}

/// As `GL_SAMPLES` gives it: zero without multisampling.
pub fn samples(info: &LevelInfo) -> usize {
    if info.is_multisample { SAMPLES } else { 0 }
}

/// The bits of red, green, blue, alpha, depth and stencil.
pub fn buffer_bits(format: &InternalFormat) -> [u32; 6] {
    let [red, green, blue, alpha, ..] = format.component_bits();
    [red, green, blue, alpha, format.depth_bits(), format.stencil_bits()]
}

impl Context {
    pub fn gen_renderbuffers(&mut self, names: &mut [u32]) -> GlResult {
        self.shared.framebuffers.renderbuffers.lock().generate(names)
    }

    pub fn is_renderbuffer(&mut self, name: u32) -> GlResult<u8> {
        Ok(self.shared.framebuffers.renderbuffers.lock().get(name).is_some().into())
    }

    pub fn bind_renderbuffer(&mut self, _: RenderbufferTarget, name: u32) -> GlResult {
        self.require_generated(
            || self.shared.framebuffers.renderbuffers.lock().is_reserved(name),
            "renderbuffer",
            name,
        )?;
        let (objects, create) =
            (&self.shared.framebuffers.renderbuffers, || Arc::new(Renderbuffer::new(name, Target::D2)));
        self.framebuffers.renderbuffer =
            (name != 0).then(|| objects.lock().share(name, create)).transpose()?;
        Ok(())
    }

    pub fn delete_renderbuffers(&mut self, names: &[u32]) -> GlResult {
        for &name in names {
            let Some(object) = self.shared.framebuffers.renderbuffers.lock().remove(name) else { continue };
            self.framebuffers.renderbuffer.take_if(|bound| Arc::ptr_eq(bound, &object));
            self.detach_from_bound_framebuffers(&object)?;
        }
        Ok(())
    }

    fn bound_renderbuffer(&self) -> GlResult<Arc<Renderbuffer>> {
        self.framebuffers.renderbuffer.clone().ok_or(GlError::invalid_operation("no renderbuffer is bound"))
    }

    pub fn renderbuffer_storage(
        &mut self,
        target: RenderbufferTarget,
        format: u32,
        width: usize,
        height: usize,
    ) -> GlResult {
        self.renderbuffer_storage_multisample(target, 0, format, width, height)
    }

    pub fn renderbuffer_storage_multisample(
        &mut self,
        _: RenderbufferTarget,
        samples: usize,
        format: u32,
        width: usize,
        height: usize,
    ) -> GlResult {
        let unknown = GlError::invalid_enum("internalformat", format, "is not a format that can be drawn to");
        // `EXT_texture_shared_exponent` admits its format here, though no framebuffer is complete with it.
        let format = InternalFormat::find_in(self.features, format)
            .filter(|found| match self.features.is_es() {
                true => found.is_sized && found.is_renderable_in(self.features),
                false => format > 4 && (found.is_renderable() || found.shared_exponent_bits() > 0),
            })
            .ok_or(unknown)?;
        for (name, side) in [("width", width), ("height", height)] {
            let too_large = GlError::invalid_value(name, side as f64, "is over GL_MAX_RENDERBUFFER_SIZE");
            require(side <= TARGET_SIZE as usize, too_large)?;
        }
        let too_many =
            GlError::invalid_operation("is over the most that the format has").of("samples", samples as f64);
        require(
            samples <= self.most_samples(&format)
                || !self.features.has(crate::api::Feature::ARB_internalformat_query),
            too_many,
        )?;
        require(
            samples <= SAMPLES,
            GlError::invalid_value("samples", samples as f64, "is over GL_MAX_SAMPLES"),
        )?;
        let size = [width, height, if samples == 0 { 1 } else { SAMPLES }, 1];
        self.change_images(&self.bound_renderbuffer()?, 0, |state| {
            state.orphan_images();
            state.levels.insert(
                Place::default(),
                Level::new(LevelInfo { is_multisample: samples > 0, ..LevelInfo::plain(format, size, 2) })?,
            );
            Ok(())
        })
    }

    pub fn egl_image_target_renderbuffer(
        &mut self,
        _: RenderbufferTarget,
        image: Option<Arc<EglImage>>,
    ) -> GlResult {
        self.become_sibling(&self.bound_renderbuffer()?, image)
    }

    pub fn get_renderbuffer_parameter(&mut self, _: RenderbufferTarget, name: u32) -> GlResult<Values> {
        let info = self.bound_renderbuffer()?.info(Place::default());
        let initial_format = if self.features.is_es() { GL_RGBA4 } else { GL_RGBA };
        Ok(match name {
            GL_RENDERBUFFER_WIDTH => info.map_or(0, |info| info.size[0]).to_values(),
            GL_RENDERBUFFER_HEIGHT => info.map_or(0, |info| info.size[1]).to_values(),
            GL_RENDERBUFFER_SAMPLES => info.as_ref().map_or(0, samples).to_values(),
            GL_RENDERBUFFER_INTERNAL_FORMAT => {
                info.map_or(initial_format, |info| info.format.name).to_values()
            }
            GL_RENDERBUFFER_RED_SIZE..=GL_RENDERBUFFER_STENCIL_SIZE => info
                .map_or(0, |info| buffer_bits(&info.format)[(name - GL_RENDERBUFFER_RED_SIZE) as usize])
                .to_values(),
            _ => return Err(GlError::invalid_enum("pname", name, "must name a parameter of a renderbuffer")),
        })
    }
}
