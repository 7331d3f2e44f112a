//! Framebuffer completeness (section 4.4.4 of `ARB_framebuffer_object`).
//!
//! A draw or read buffer may lack its attachment. OpenGL 4.1 dropped the rules against that, and programs that
//! draw only depth have come to rely on it.

use super::object::{Attached, DEPTH, FramebufferState, FramebufferTarget, STENCIL};
use super::renderbuffer::samples;
use super::{Binding, TargetInfo};
use crate::api::Features;
use crate::consts::*;
use crate::surface::ColorStorage;
use crate::texture::LevelInfo;
use crate::{Context, ErrorCode, GlError, GlResult};

gl_enum! {
    pub enum Incomplete {
        Undefined = GL_FRAMEBUFFER_UNDEFINED,
        Attachment = GL_FRAMEBUFFER_INCOMPLETE_ATTACHMENT,
        MissingAttachment = GL_FRAMEBUFFER_INCOMPLETE_MISSING_ATTACHMENT,
        Multisample = GL_FRAMEBUFFER_INCOMPLETE_MULTISAMPLE,
        LayerTargets = GL_FRAMEBUFFER_INCOMPLETE_LAYER_TARGETS,
        Unsupported = GL_FRAMEBUFFER_UNSUPPORTED,
    }
}

impl From<Incomplete> for GlError {
    fn from(reason: Incomplete) -> Self {
        let rule = match reason {
            Incomplete::Undefined => "there is neither a surface nor a framebuffer object",
            Incomplete::Attachment => {
                "an attached image is missing or empty, or its format does not suit its place"
            }
            Incomplete::MissingAttachment => "the framebuffer has no attachment",
            Incomplete::Multisample => "the attachments differ in their number of samples",
            Incomplete::LayerTargets => "some attachments are layered and some not, or their targets differ",
            Incomplete::Unsupported => {
                "a colour-index context cannot use framebuffer objects, and OpenGL ES needs depth and stencil in one image"
            }
        };
        Self::new(ErrorCode::InvalidFramebufferOperation, rule)
    }
}

impl Attached {
    /// Whether an image with `info` can serve as attachment number `index`.
    pub(super) fn suits(&self, info: &LevelInfo, index: usize, features: Features) -> bool {
        let base = info.format.base;
        let has_format = match index {
            DEPTH => base.has_depth(),
            STENCIL => base.has_stencil(),
            _ => base.is_color() && info.format.is_renderable_in(features),
        };
        has_format && !info.size.contains(&0) && self.layer < info.layers()
    }
}

impl FramebufferState {
    /// `info` finds the image that an attachment has now.
    pub(super) fn check(
        &self,
        info: impl Fn(&Attached) -> Option<LevelInfo>,
    ) -> Result<TargetInfo, Incomplete> {
        let mut target = TargetInfo { size: [gl_raster::limits::TARGET_SIZE; 2], ..TargetInfo::default() };
        let mut sample_counts = [false; 2];
        let mut sample_placings = [false; 2];
        for (index, attached) in self.attachments.iter().enumerate() {
            let Some(attached) = attached else { continue };
            let info = info(attached)
                .filter(|info| attached.suits(info, index, self.features))
                .ok_or(Incomplete::Attachment)?;
            let size = [info.size[0], if info.has_rows_for_layers() { 1 } else { info.size[1] }];
            target.size = [0, 1].map(|axis| target.size[axis].min(size[axis] as u32));
            sample_placings[usize::from(info.has_fixed_samples)] = true;
            sample_counts[usize::from(samples(&info) > 0)] = true;
            let is_float = info.format.storage.descriptor().is_float();
            match index {
                DEPTH => {
                    target.has_depth = true;
                    target.has_float_depth = is_float;
                }
                STENCIL => target.has_stencil = true,
                _ => target.has_float_color |= is_float,
            }
        }
        let all = || self.attachments.iter().flatten();
        let mut color_targets =
            self.attachments[..DEPTH].iter().flatten().map(|attached| attached.object.target);
        let first_target = color_targets.next();
        let is_alike = all().all(|attached| attached.is_layered)
            && color_targets.all(|target| Some(target) == first_target);
        if all().any(|attached| attached.is_layered) && !is_alike {
            return Err(Incomplete::LayerTargets);
        }
        let are_apart =
            target.has_depth && target.has_stencil && self.attachments[DEPTH] != self.attachments[STENCIL];
        match sample_counts {
            _ if sample_placings == [true; 2] => Err(Incomplete::Multisample),
            [false, false] => match self.defaults {
                [width, height, _, samples, _] if width > 0 && height > 0 => {
                    Ok(TargetInfo { size: [width, height], multisample: samples > 0, ..target })
                }
                _ => Err(Incomplete::MissingAttachment),
            },
            [true, true] => Err(Incomplete::Multisample),
            _ if are_apart && self.features.is_es() => Err(Incomplete::Unsupported),
            [_, multisample] => Ok(TargetInfo { multisample, ..target }),
        }
    }
}

impl Context {
    #[inline]
    pub(super) fn check_binding(&self, binding: &Binding) -> Result<TargetInfo, Incomplete> {
        match (&binding.object, &binding.surface) {
            (Some(_), _) if self.color_index => Err(Incomplete::Unsupported),
            (Some(object), _) => {
                let state = object.state.lock().clone();
                state.check(Attached::info)
            }
            (None, Some(surface)) => {
                let config = surface.config();
                Ok(TargetInfo {
                    size: surface.size(),
                    has_depth: config.depth,
                    has_stencil: config.stencil,
                    has_float_depth: config.float_depth,
                    has_float_color: config.storage == ColorStorage::Float,
                    multisample: config.multisample,
                })
            }
            (None, None) => Err(Incomplete::Undefined),
        }
    }

    pub fn check_framebuffer_status(&mut self, target: FramebufferTarget) -> GlResult<u32> {
        let status = self.check_binding(self.framebuffers.binding(target));
        Ok(status.map_or_else(Incomplete::to_gl, |_| GL_FRAMEBUFFER_COMPLETE))
    }
}
