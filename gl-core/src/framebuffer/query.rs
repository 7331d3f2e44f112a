//! Queries of framebuffers and their attachments.

use super::attach::AttachmentPoint;
use super::object::{Attached, DEPTH, FramebufferTarget, STENCIL};
use super::renderbuffer::buffer_bits;
use super::selection::window_buffers;
use crate::api::Feature;
use crate::base::require;
use crate::consts::*;
use crate::surface::Config;
use crate::texture::{Target, component_type};
use crate::{Context, FromGl, GlError, GlResult, ToValues, Values};
use gl_raster::Format;
use gl_raster::format::Numeric;
use gl_raster::limits::{DRAW_BUFFERS, SAMPLES, TARGET_SIZE};

/// The bits of red, green, blue, alpha, depth and stencil.
type Bits = [u32; 6];

fn surface_bits(config: Config) -> Bits {
    let [red, green, blue, alpha] = config.color_bits();
    [red, green, blue, alpha, config.depth_bits(), config.stencil_bits()]
}

fn attached_bits(attached: Option<&Attached>) -> Bits {
    attached.and_then(Attached::info).map_or([0; 6], |info| buffer_bits(&info.format))
}

/// What is at an attachment point.
struct Described {
    kind: u32,
    bits: Bits,
    format: Option<Format>,
    holds_indices: bool,
    attached: Option<Attached>,
}

fn describe_window(config: Option<Config>, attachment: u32) -> GlResult<Described> {
    let all = config.map_or([0; 6], surface_bits);
    let components = match attachment {
        GL_DEPTH => 4..5,
        GL_STENCIL => 5..6,
        GL_FRONT_LEFT..=GL_BACK_RIGHT | GL_AUX0..=GL_AUX3 => 0..4,
        _ => {
            return Err(GlError::invalid_enum("attachment", attachment, "must name one buffer of a surface"));
        }
    };
    let exists = match components.start {
        0 => config.is_some_and(|config| window_buffers(attachment, config).next().is_some()),
        index => all[index] > 0,
    };
    Ok(Described {
        kind: if exists { GL_FRAMEBUFFER_DEFAULT } else { GL_NONE },
        bits: std::array::from_fn(|index| all[index] * u32::from(components.contains(&index))),
        format: config.map(|config| {
            if components.start == 0 { config.color_format() } else { config.depth_stencil_format() }
        }),
        holds_indices: attachment == GL_STENCIL
            || (attachment != GL_DEPTH && config.is_some_and(Config::is_color_index)),
        attached: None,
    })
}

impl Context {
    fn describe_attachment(&self, target: FramebufferTarget, attachment: u32) -> GlResult<Described> {
        let binding = self.framebuffers.binding(target);
        let Some(object) = &binding.object else {
            let is_es_color = self.features.is_es() && attachment == GL_BACK;
            let attachment = if is_es_color { GL_FRONT_LEFT } else { attachment };
            return describe_window(binding.surface.as_ref().map(|surface| surface.config()), attachment);
        };
        let AttachmentPoint(indices) = FromGl::from_gl(attachment, "attachment")?;
        let [attached, last] = indices.map(|index| object.state.lock().attachments[index].clone());
        require(attached == last, GlError::invalid_operation("the depth and the stencil attachment differ"))?;
        let kind = |attached: &Attached| if attached.is_renderbuffer { GL_RENDERBUFFER } else { GL_TEXTURE };
        Ok(Described {
            kind: attached.as_ref().map_or(GL_NONE, kind),
            bits: attached_bits(attached.as_ref()),
            format: attached.as_ref().and_then(Attached::info).map(|info| info.format.storage),
            holds_indices: attachment == GL_STENCIL_ATTACHMENT,
            attached,
        })
    }

    pub fn get_attachment_parameter(
        &mut self,
        target: FramebufferTarget,
        attachment: u32,
        name: u32,
    ) -> GlResult<Values> {
        let Described { kind, bits, format, holds_indices, attached } =
            self.describe_attachment(target, attachment)?;
        let is_linear = kind == GL_FRAMEBUFFER_DEFAULT && self.framebuffers.has_linear_surfaces;
        let texture = attached.as_ref().filter(|attached| !attached.is_renderbuffer);
        let value = match (name, texture) {
            (GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE, _) => kind,
            (GL_FRAMEBUFFER_ATTACHMENT_OBJECT_NAME, _) if kind != GL_FRAMEBUFFER_DEFAULT => {
                attached.map_or(0, |attached| attached.object.name)
            }
            _ if kind == GL_NONE => return Err(GlError::invalid_operation("nothing is attached there")),
            (GL_FRAMEBUFFER_ATTACHMENT_RED_SIZE..=GL_FRAMEBUFFER_ATTACHMENT_STENCIL_SIZE, _) => {
                bits[(name - GL_FRAMEBUFFER_ATTACHMENT_RED_SIZE) as usize]
            }
            (GL_FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE, _)
                if attachment == GL_DEPTH_STENCIL_ATTACHMENT && self.features.is_es() =>
            {
                return Err(GlError::invalid_operation("depth and stencil have no one type"));
            }
            (GL_FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE, _) if holds_indices => {
                if self.features.is_es() {
                    GL_UNSIGNED_INT
                } else {
                    GL_INDEX
                }
            }
            (GL_FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE, _) => format.map_or(GL_NONE, component_type),
            (GL_FRAMEBUFFER_ATTACHMENT_COLOR_ENCODING, _)
                if format.is_some_and(Format::is_srgb) && !is_linear =>
            {
                GL_SRGB
            }
            (GL_FRAMEBUFFER_ATTACHMENT_COLOR_ENCODING, _) => GL_LINEAR,
            (GL_FRAMEBUFFER_ATTACHMENT_TEXTURE_LEVEL, Some(texture)) => texture.place.level as u32,
            (GL_FRAMEBUFFER_ATTACHMENT_LAYERED, Some(texture)) if self.features.has(Feature::Gl32) => {
                texture.is_layered.into()
            }
            (GL_FRAMEBUFFER_ATTACHMENT_TEXTURE_LAYER, Some(texture)) => texture.layer as u32,
            (GL_FRAMEBUFFER_ATTACHMENT_TEXTURE_CUBE_MAP_FACE, Some(texture)) => match texture.object.target {
                Target::Cube => GL_TEXTURE_CUBE_MAP_POSITIVE_X + texture.place.face as u32,
                _ => 0,
            },
            _ => {
                return Err(GlError::invalid_enum(
                    "pname",
                    name,
                    "is not a parameter of this kind of attachment",
                ));
            }
        };
        Ok(value.to_values())
    }

    fn draw_bits(&self) -> Bits {
        let Some(object) = &self.framebuffers.draw.object else {
            return self.draw_surface().map_or([0; 6], |surface| surface_bits(surface.config()));
        };
        let attachments = object.state.lock().attachments.clone();
        let mut bits = attached_bits(attachments[..DRAW_BUFFERS].iter().flatten().next());
        bits[4] = attached_bits(attachments[DEPTH].as_ref())[4];
        bits[5] = attached_bits(attachments[STENCIL].as_ref())[5];
        bits
    }

    /// That of the first colour buffer that is drawn to.
    fn draw_format(&self) -> Option<Format> {
        self.draw_buffer_format(self.draw_buffers().into_iter().find(|&name| name != GL_NONE)?)
    }

    fn draws_integers(&self) -> bool {
        let names = self.draw_buffers().into_iter().filter(|&name| name != GL_NONE);
        names.filter_map(|name| self.draw_buffer_format(name)).any(|format| format.descriptor().is_integer())
    }

    fn draw_buffer_format(&self, name: u32) -> Option<Format> {
        Some(self.framebuffers.draw.color_format(name)?.storage)
    }

    /// For red, green, blue and alpha, whether the draw framebuffer holds negative values.
    fn signed_components(&self) -> [bool; 4] {
        let Some(layout) = self.draw_format().map(Format::descriptor) else { return [false; 4] };
        let is_signed = matches!(layout.numeric, Numeric::Snorm | Numeric::Sint)
            || layout.is_float() && layout.widest_bits() >= 16;
        layout.components.map(|component| is_signed && component.field().is_some())
    }

    pub fn query_framebuffers(&self, name: u32) -> Option<Values> {
        let has = |feature| self.features.has(feature);
        let config = self.drawn_surface().map(|surface| surface.config()).unwrap_or_default();
        let is_multisample =
            || self.check_binding(&self.framebuffers.draw).is_ok_and(|target| target.multisample);
        let value = match name {
            GL_RED_BITS..=GL_STENCIL_BITS => self.draw_bits()[(name - GL_RED_BITS) as usize],
            GL_RGBA_FLOAT_MODE_ARB if has(Feature::ARB_color_buffer_float) => self.draws_floats().into(),
            GL_FRAMEBUFFER_SRGB_CAPABLE_EXT if has(Feature::EXT_framebuffer_sRGB) => {
                self.draw_format().is_some_and(Format::is_srgb).into()
            }
            GL_RGBA_SIGNED_COMPONENTS_EXT if has(Feature::EXT_packed_float) => {
                return Some(self.signed_components().to_values());
            }
            GL_RGBA_INTEGER_MODE_EXT if has(Feature::EXT_texture_integer) => self.draws_integers().into(),
            GL_INDEX_BITS => config.index_bits(),
            GL_ACCUM_RED_BITS..=GL_ACCUM_ALPHA_BITS => {
                config.accum_bits()[(name - GL_ACCUM_RED_BITS) as usize]
            }
            GL_SAMPLE_BUFFERS => is_multisample().into(),
            GL_SAMPLES => SAMPLES as u32 * u32::from(is_multisample()),
            GL_DOUBLEBUFFER => config.double_buffered.into(),
            GL_STEREO => false.into(),
            GL_AUX_BUFFERS => config.aux_buffers.into(),
            GL_RGBA_MODE => (!self.color_index).into(),
            GL_INDEX_MODE => self.color_index.into(),
            GL_DRAW_BUFFER => self.draw_buffers()[0],
            GL_DRAW_BUFFER0..=GL_DRAW_BUFFER15 => {
                self.reported_buffer(*self.draw_buffers().get((name - GL_DRAW_BUFFER0) as usize)?)
            }
            GL_READ_BUFFER => self.reported_buffer(self.read_buffer()),
            GL_DRAW_FRAMEBUFFER_BINDING => self.framebuffers.draw.name(),
            GL_READ_FRAMEBUFFER_BINDING => self.framebuffers.read.name(),
            GL_RENDERBUFFER_BINDING => {
                self.framebuffers.renderbuffer.as_ref().map_or(0, |object| object.name)
            }
            GL_MAX_DRAW_BUFFERS | GL_MAX_COLOR_ATTACHMENTS => DRAW_BUFFERS as u32,
            GL_MAX_RENDERBUFFER_SIZE => TARGET_SIZE,
            GL_MAX_SAMPLES => SAMPLES as u32,
            _ => return None,
        };
        Some(value.to_values())
    }
}
