//! What can be done with each internal format (`ARB_internalformat_query2`).

use super::blocks::BlockFormat;
use super::bptc::Bptc;
use super::raw::ViewClass;
use super::{Definition, InternalFormat, Target, component_type};
use crate::base::require;
use crate::consts::*;
use crate::pixels::BaseFormat;
use crate::{Context, FromGl, GlError, GlResult, ToValues, Values};
use gl_raster::limits::{SAMPLES, TARGET_SIZE};

/// A format on a target that can have it. With no target, it is a renderbuffer's.
struct Usage {
    format: InternalFormat,
    target: Option<Target>,
}

fn view_class(format: &InternalFormat) -> u32 {
    match format.view_class() {
        ViewClass::Bytes(bytes) => {
            let place =
                [16, 12, 8, 6, 4, 3, 2, 1].iter().position(|size| *size == bytes).filter(|_| format.is_sized);
            place.map_or(GL_NONE, |place| GL_VIEW_CLASS_128_BITS + place as u32)
        }
        ViewClass::Blocks(BlockFormat::Dxt1, true) => GL_VIEW_CLASS_S3TC_DXT1_RGB,
        ViewClass::Blocks(BlockFormat::Dxt1, false) => GL_VIEW_CLASS_S3TC_DXT1_RGBA,
        ViewClass::Blocks(BlockFormat::Dxt3, _) => GL_VIEW_CLASS_S3TC_DXT3_RGBA,
        ViewClass::Blocks(BlockFormat::Dxt5, _) => GL_VIEW_CLASS_S3TC_DXT5_RGBA,
        ViewClass::Blocks(BlockFormat::Rgtc(rgtc), _) => {
            [GL_VIEW_CLASS_RGTC1_RED, GL_VIEW_CLASS_RGTC2_RG][rgtc.channels - 1]
        }
        ViewClass::Blocks(BlockFormat::Bptc(Bptc::Bytes), _) => GL_VIEW_CLASS_BPTC_UNORM,
        ViewClass::Blocks(BlockFormat::Bptc(_), _) => GL_VIEW_CLASS_BPTC_FLOAT,
        _ => GL_NONE,
    }
}

/// The type of pixel that a format of sixteen normalized bits has.
fn normalized_type(format: &InternalFormat) -> Option<u32> {
    match component_type(format.storage) {
        _ if format.component_bits()[0] != 16 || format.name == GL_RGB10_A2 => None,
        GL_UNSIGNED_NORMALIZED => Some(GL_UNSIGNED_SHORT),
        GL_SIGNED_NORMALIZED => Some(GL_SHORT),
        _ => None,
    }
}

fn image_class(format: &InternalFormat) -> u32 {
    let channels = format.base.components().iter().filter(|is_there| **is_there).count() as u32;
    match format.name {
        GL_R11F_G11F_B10F => GL_IMAGE_CLASS_11_11_10,
        GL_RGB10_A2 | GL_RGB10_A2UI => GL_IMAGE_CLASS_10_10_10_2,
        // The constants go from four channels to one, for 32 bits and then for 16 and 8.
        _ => GL_IMAGE_CLASS_4_X_32 + 3 * (32 / format.component_bits()[0]).ilog2() + (4 / channels).ilog2(),
    }
}

impl Usage {
    fn has_samples(&self) -> bool {
        self.target.is_none_or(Target::is_multisample)
    }

    /// The longest sides of an image, then its layers. What it lacks is zero.
    fn limits(&self) -> [usize; 4] {
        let Some(target) = self.target else { return [TARGET_SIZE as usize, TARGET_SIZE as usize, 0, 0] };
        let (facts, layers) = (target.facts(), if target.is_array() { super::ARRAY_LAYERS } else { 0 });
        let longest =
            if target == Target::Buffer { gl_raster::limits::BUFFER_TEXELS as usize } else { facts.max_size };
        let side = |axis: usize| match facts.dimensions - axis.min(facts.dimensions) {
            0 => 0,
            1 if target.is_array() => layers,
            _ => longest,
        };
        [side(0), side(1), side(2), layers]
    }

    fn pixels(&self) -> [u32; 2] {
        match self.format.base {
            BaseFormat::Depth => [GL_DEPTH_COMPONENT, GL_FLOAT],
            BaseFormat::DepthStencil => [GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8],
            BaseFormat::Stencil => [GL_STENCIL_INDEX, GL_UNSIGNED_BYTE],
            BaseFormat::Red | BaseFormat::RedGreen | BaseFormat::Rgba
                if let Some(kind) = normalized_type(&self.format) =>
            {
                [self.format.base.to_gl(), kind]
            }
            _ => self.format.closest_pixels(),
        }
    }

    /// `None` if `name` does not ask for a level of support.
    fn supports(&self, name: u32) -> Option<bool> {
        let Self { format, target } = self;
        let on = |has: fn(Target) -> bool| target.is_some_and(has);
        let is_renderable = format.is_renderable() && !on(|target| target == Target::Buffer);
        let is_averaged =
            !format.is_integer() && !format.base.has_stencil() && format.require_encoder().is_ok();
        let is_gathered = on(|target| {
            matches!(target, Target::D2 | Target::D2Array | Target::Rectangle) || target.is_cube()
        });
        Some(match name {
            GL_FRAMEBUFFER_RENDERABLE | GL_READ_PIXELS => is_renderable,
            GL_FRAMEBUFFER_RENDERABLE_LAYERED => is_renderable && on(Target::is_layered),
            GL_FRAMEBUFFER_BLEND => is_renderable && format.base.is_color() && !format.is_integer(),
            GL_MANUAL_GENERATE_MIPMAP | GL_AUTO_GENERATE_MIPMAP => {
                is_averaged && on(|target| target.levels() > 1)
            }
            GL_SRGB_READ | GL_SRGB_DECODE_ARB => format.storage.is_srgb(),
            GL_SRGB_WRITE => format.storage.is_srgb() && is_renderable,
            GL_FILTER => {
                on(Target::is_filtered) && !format.is_integer() && format.base != BaseFormat::Stencil
            }
            GL_VERTEX_TEXTURE..=GL_COMPUTE_TEXTURE => target.is_some(),
            GL_TEXTURE_SHADOW => format.base.has_depth() && on(Target::is_filtered),
            GL_TEXTURE_GATHER => is_gathered,
            GL_TEXTURE_GATHER_SHADOW => is_gathered && format.base.has_depth(),
            GL_SHADER_IMAGE_LOAD | GL_SHADER_IMAGE_STORE => {
                target.is_some() && format.suits_image_units(false)
            }
            GL_SHADER_IMAGE_ATOMIC => target.is_some() && matches!(format.name, GL_R32I | GL_R32UI),
            GL_SIMULTANEOUS_TEXTURE_AND_DEPTH_TEST..=GL_SIMULTANEOUS_TEXTURE_AND_STENCIL_WRITE => false,
            GL_CLEAR_BUFFER => *target == Some(Target::Buffer),
            GL_CLEAR_TEXTURE => on(|target| target != Target::Buffer) && format.block_format().is_none(),
            GL_TEXTURE_VIEW => on(|target| target != Target::Buffer) && format.is_sized,
            _ => return None,
        })
    }

    fn number(&self, name: u32) -> Option<u32> {
        let Self { format, target } = self;
        let [red, green, blue, alpha, ..] = format.component_bits();
        let bits = [
            red,
            green,
            blue,
            alpha,
            format.depth_bits(),
            format.stencil_bits(),
            format.shared_exponent_bits(),
        ];
        let has = [format.base.is_color(), format.base.has_depth(), format.base.has_stencil()];
        let of_image = |value: &dyn Fn() -> u32| {
            if self.supports(GL_SHADER_IMAGE_LOAD) == Some(true) { value() } else { 0 }
        };
        let of_blocks = |value: fn(BlockFormat) -> usize| format.block_format().map_or(0, value) as u32;
        Some(match name {
            GL_INTERNALFORMAT_SUPPORTED => 1,
            GL_INTERNALFORMAT_PREFERRED => format.name,
            GL_NUM_SAMPLE_COUNTS => self.has_samples().into(),
            GL_INTERNALFORMAT_RED_SIZE..=GL_INTERNALFORMAT_SHARED_SIZE => {
                bits[(name - GL_INTERNALFORMAT_RED_SIZE) as usize]
            }
            GL_INTERNALFORMAT_RED_TYPE..=GL_INTERNALFORMAT_STENCIL_TYPE
                if bits[(name - GL_INTERNALFORMAT_RED_TYPE) as usize] == 0 =>
            {
                GL_NONE
            }
            GL_INTERNALFORMAT_STENCIL_TYPE => GL_UNSIGNED_INT,
            GL_INTERNALFORMAT_RED_TYPE..=GL_INTERNALFORMAT_DEPTH_TYPE => component_type(format.storage),
            GL_MAX_WIDTH..=GL_MAX_LAYERS => self.limits()[(name - GL_MAX_WIDTH) as usize] as u32,
            GL_COLOR_COMPONENTS..=GL_STENCIL_COMPONENTS => has[(name - GL_COLOR_COMPONENTS) as usize].into(),
            GL_COLOR_RENDERABLE..=GL_STENCIL_RENDERABLE => {
                (has[(name - GL_COLOR_RENDERABLE) as usize] && format.is_renderable()).into()
            }
            GL_READ_PIXELS_FORMAT | GL_TEXTURE_IMAGE_FORMAT | GL_GET_TEXTURE_IMAGE_FORMAT => self.pixels()[0],
            GL_READ_PIXELS_TYPE | GL_TEXTURE_IMAGE_TYPE | GL_GET_TEXTURE_IMAGE_TYPE => self.pixels()[1],
            GL_MIPMAP => target.is_some_and(|target| target.levels() > 1).into(),
            GL_COLOR_ENCODING if !format.base.is_color() => GL_NONE,
            GL_COLOR_ENCODING => {
                if format.storage.is_srgb() {
                    GL_SRGB
                } else {
                    GL_LINEAR
                }
            }
            GL_IMAGE_TEXEL_SIZE => of_image(&|| 8 * format.raw_bytes() as u32),
            GL_IMAGE_COMPATIBILITY_CLASS => of_image(&|| image_class(format)),
            GL_IMAGE_PIXEL_FORMAT => of_image(&|| self.pixels()[0]),
            GL_IMAGE_PIXEL_TYPE => of_image(&|| self.pixels()[1]),
            GL_IMAGE_FORMAT_COMPATIBILITY_TYPE => target
                .filter(|target| *target != Target::Buffer)
                .map_or(GL_NONE, |_| GL_IMAGE_FORMAT_COMPATIBILITY_BY_SIZE),
            GL_TEXTURE_COMPRESSED => of_blocks(|_| 1),
            GL_TEXTURE_COMPRESSED_BLOCK_WIDTH => of_blocks(|scheme| scheme.sides()[0]),
            GL_TEXTURE_COMPRESSED_BLOCK_HEIGHT => of_blocks(|scheme| scheme.sides()[1]),
            GL_TEXTURE_COMPRESSED_BLOCK_SIZE => of_blocks(BlockFormat::block_bytes),
            GL_VIEW_COMPATIBILITY_CLASS if self.supports(GL_TEXTURE_VIEW)? => view_class(format),
            GL_VIEW_COMPATIBILITY_CLASS => GL_NONE,
            _ => self
                .supports(name)
                .map(|is_supported| if is_supported { GL_FULL_SUPPORT } else { GL_NONE })?,
        })
    }

    fn answer(&self, name: u32) -> Option<Values> {
        Some(match name {
            GL_SAMPLES => Values::new(self.has_samples().then_some(SAMPLES as u32)),
            GL_MAX_COMBINED_DIMENSIONS => {
                let texels: usize = self.limits()[..3].iter().map(|side| (*side).max(1)).product();
                let samples = if self.target.is_some_and(Target::is_multisample) { SAMPLES } else { 1 };
                (texels * samples * if self.target.is_some_and(Target::is_cube) { 6 } else { 1 }).to_values()
            }
            _ => self.number(name)?.to_values(),
        })
    }
}

impl Context {
    fn format_on(&self, target: Option<Target>, internal_format: u32) -> Option<InternalFormat> {
        let Some(target) = target.filter(|target| !target.is_multisample()) else {
            return self.renderable_format(internal_format).ok();
        };
        let named = match target {
            Target::Buffer => return self.buffer_format(internal_format).ok(),
            Target::Cube => GL_TEXTURE_CUBE_MAP_POSITIVE_X,
            other => other.to_gl(),
        };
        let definition = Definition { target: named, level: 0, internal_format, border: 0 };
        definition.check(self.features, [0; 4], target.facts().dimensions).ok().map(|new| new.info.format)
    }

    /// Of a format that the target cannot have, every answer is zero or empty.
    pub(super) fn query_format(&self, target: u32, format: u32, name: u32) -> GlResult<Values> {
        let target = (target != GL_RENDERBUFFER)
            .then(|| Target::admit(target, "target", self.features))
            .transpose()?;
        require(
            target != Some(Target::D4),
            GlError::invalid_enum("target", GL_TEXTURE_4D_SGIS, "has no such queries"),
        )?;
        let found = self.format_on(target, format);
        let answer =
            found.or(InternalFormat::find(GL_RGBA8)).and_then(|format| Usage { format, target }.answer(name));
        let answer = answer.ok_or(GlError::invalid_enum("pname", name, "is not a property of a format"))?;
        Ok(if found.is_some() { answer } else { Values::new((name != GL_SAMPLES).then_some(0)) })
    }
}
