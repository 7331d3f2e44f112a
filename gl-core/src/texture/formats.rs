//! The table of internal formats (tables 3.15 to 3.19), and how each is stored.

use super::blocks::BlockFormat;
use super::etc::Etc;
use super::rgtc::Rgtc;
use crate::api::Feature::{self, *};
use crate::api::Features;
use crate::consts::*;
use crate::pixels::Aspect;
use crate::pixels::BaseFormat::{self, *};
use crate::texture::astc::Astc;
use crate::texture::bptc::Bptc;
use gl_raster::Format;
use gl_raster::format::Numeric;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct InternalFormat {
    pub name: u32,
    pub base: BaseFormat,
    /// Of a compressed format, the decoded copy that is sampled.
    pub storage: Format,
    /// Its name says how many bits it has.
    pub is_sized: bool,
    /// A context must have all of these.
    pub features: &'static [Feature],
    pub(super) compression: Compression,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Compression {
    None,
    /// Stands for this format where S3TC is allowed, and otherwise for the base format.
    Generic(Option<u32>),
    Specific(BlockFormat),
}

type Names = &'static [u32];

/// The base format, the storage, the names without a size, and those with one.
type Row = (BaseFormat, Format, Names, Names);

#[rustfmt::skip]
const UNCOMPRESSED: &[(&[Feature], &[Row])] = &[
    (&[], &[
        (Rgba, Format::Bgra8, &[GL_RGBA, 4], &[GL_RGBA8, GL_RGBA2, GL_RGBA4, GL_RGB5_A1]),
        (Rgba, Format::Rgba16, &[], &[GL_RGB10_A2, GL_RGBA12, GL_RGBA16]),
        (Rgb, Format::Bgrx8, &[GL_RGB, 3], &[GL_RGB8, GL_R3_G3_B2, GL_RGB4, GL_RGB5]),
        (Rgb, Format::Rgbx16, &[], &[GL_RGB10, GL_RGB12, GL_RGB16]),
        (Alpha, Format::Alpha8, &[GL_ALPHA], &[GL_ALPHA4, GL_ALPHA8]),
        (Alpha, Format::Alpha16, &[], &[GL_ALPHA12, GL_ALPHA16]),
        (Luminance, Format::Luminance8, &[GL_LUMINANCE, 1], &[GL_LUMINANCE4, GL_LUMINANCE8]),
        (Luminance, Format::Luminance16, &[], &[GL_LUMINANCE12, GL_LUMINANCE16]),
        (LuminanceAlpha, Format::LuminanceAlpha8, &[GL_LUMINANCE_ALPHA, 2],
            &[GL_LUMINANCE4_ALPHA4, GL_LUMINANCE6_ALPHA2, GL_LUMINANCE8_ALPHA8]),
        (LuminanceAlpha, Format::LuminanceAlpha16, &[],
            &[GL_LUMINANCE12_ALPHA4, GL_LUMINANCE12_ALPHA12, GL_LUMINANCE16_ALPHA16]),
        (Intensity, Format::Intensity8, &[GL_INTENSITY], &[GL_INTENSITY4, GL_INTENSITY8]),
        (Intensity, Format::Intensity16, &[], &[GL_INTENSITY12, GL_INTENSITY16]),
        (Rgb, Format::Bgrx8Srgb, &[GL_SRGB], &[GL_SRGB8]),
        (Rgba, Format::Bgra8Srgb, &[GL_SRGB_ALPHA], &[GL_SRGB8_ALPHA8]),
        (Luminance, Format::Luminance8Srgb, &[GL_SLUMINANCE], &[GL_SLUMINANCE8]),
        (LuminanceAlpha, Format::LuminanceAlpha8Srgb, &[GL_SLUMINANCE_ALPHA], &[GL_SLUMINANCE8_ALPHA8]),
        (Depth, Format::Depth24Stencil8, &[GL_DEPTH_COMPONENT],
            &[GL_DEPTH_COMPONENT16, GL_DEPTH_COMPONENT24, GL_DEPTH_COMPONENT32]),
        (DepthStencil, Format::Depth24Stencil8, &[GL_DEPTH_STENCIL], &[GL_DEPTH24_STENCIL8]),
        (Stencil, Format::Depth24Stencil8, &[GL_STENCIL_INDEX],
            &[GL_STENCIL_INDEX1, GL_STENCIL_INDEX4, GL_STENCIL_INDEX8, GL_STENCIL_INDEX16]),
    ]),
    (&[ARB_texture_rg], &[
        (Red, Format::R8, &[GL_RED], &[GL_R8]),
        (Red, Format::R16, &[], &[GL_R16]),
        (RedGreen, Format::Rg8, &[GL_RG], &[GL_RG8]),
        (RedGreen, Format::Rg16, &[], &[GL_RG16]),
    ]),
    (&[ARB_texture_float], &[
        (Red, Format::R16F, &[], &[GL_R16F]),
        (Red, Format::R32F, &[], &[GL_R32F]),
        (RedGreen, Format::Rg16F, &[], &[GL_RG16F]),
        (RedGreen, Format::Rg32F, &[], &[GL_RG32F]),
        (Rgb, Format::Rgbx16F, &[], &[GL_RGB16F]),
        (Rgb, Format::Rgb32F, &[], &[GL_RGB32F]),
        (Rgba, Format::Rgba16F, &[], &[GL_RGBA16F]),
        (Rgba, Format::Rgba32F, &[], &[GL_RGBA32F]),
    ]),
    (&[ARB_texture_float, Compatibility], &[
        (Alpha, Format::Alpha16F, &[], &[GL_ALPHA16F_ARB]),
        (Alpha, Format::Alpha32F, &[], &[GL_ALPHA32F_ARB]),
        (Luminance, Format::Luminance16F, &[], &[GL_LUMINANCE16F_ARB]),
        (Luminance, Format::Luminance32F, &[], &[GL_LUMINANCE32F_ARB]),
        (LuminanceAlpha, Format::LuminanceAlpha16F, &[], &[GL_LUMINANCE_ALPHA16F_ARB]),
        (LuminanceAlpha, Format::LuminanceAlpha32F, &[], &[GL_LUMINANCE_ALPHA32F_ARB]),
        (Intensity, Format::Intensity16F, &[], &[GL_INTENSITY16F_ARB]),
        (Intensity, Format::Intensity32F, &[], &[GL_INTENSITY32F_ARB]),
    ]),
    (&[EXT_texture_snorm], &[
        (Red, Format::R8Snorm, &[GL_RED_SNORM], &[GL_R8_SNORM]),
        (Red, Format::R16Snorm, &[], &[GL_R16_SNORM]),
        (RedGreen, Format::Rg8Snorm, &[GL_RG_SNORM], &[GL_RG8_SNORM]),
        (RedGreen, Format::Rg16Snorm, &[], &[GL_RG16_SNORM]),
        (Rgb, Format::Rgbx8Snorm, &[GL_RGB_SNORM], &[GL_RGB8_SNORM]),
        (Rgb, Format::Rgbx16Snorm, &[], &[GL_RGB16_SNORM]),
        (Rgba, Format::Rgba8Snorm, &[GL_RGBA_SNORM], &[GL_RGBA8_SNORM]),
        (Rgba, Format::Rgba16Snorm, &[], &[GL_RGBA16_SNORM]),
    ]),
    (&[EXT_texture_snorm, Compatibility], &[
        (Alpha, Format::Alpha8Snorm, &[GL_ALPHA_SNORM], &[GL_ALPHA8_SNORM]),
        (Alpha, Format::Alpha16Snorm, &[], &[GL_ALPHA16_SNORM]),
        (Luminance, Format::Luminance8Snorm, &[GL_LUMINANCE_SNORM], &[GL_LUMINANCE8_SNORM]),
        (Luminance, Format::Luminance16Snorm, &[], &[GL_LUMINANCE16_SNORM]),
        (LuminanceAlpha, Format::LuminanceAlpha8Snorm, &[GL_LUMINANCE_ALPHA_SNORM], &[GL_LUMINANCE8_ALPHA8_SNORM]),
        (LuminanceAlpha, Format::LuminanceAlpha16Snorm, &[], &[GL_LUMINANCE16_ALPHA16_SNORM]),
        (Intensity, Format::Intensity8Snorm, &[GL_INTENSITY_SNORM], &[GL_INTENSITY8_SNORM]),
        (Intensity, Format::Intensity16Snorm, &[], &[GL_INTENSITY16_SNORM]),
    ]),
    (&[Gl30], &[
        (Red, Format::R8Sint, &[], &[GL_R8I]),
        (Red, Format::R8Uint, &[], &[GL_R8UI]),
        (Red, Format::R16Sint, &[], &[GL_R16I]),
        (Red, Format::R16Uint, &[], &[GL_R16UI]),
        (Red, Format::R32Sint, &[], &[GL_R32I]),
        (Red, Format::R32Uint, &[], &[GL_R32UI]),
        (RedGreen, Format::Rg8Sint, &[], &[GL_RG8I]),
        (RedGreen, Format::Rg8Uint, &[], &[GL_RG8UI]),
        (RedGreen, Format::Rg16Sint, &[], &[GL_RG16I]),
        (RedGreen, Format::Rg16Uint, &[], &[GL_RG16UI]),
        (RedGreen, Format::Rg32Sint, &[], &[GL_RG32I]),
        (RedGreen, Format::Rg32Uint, &[], &[GL_RG32UI]),
        (Rgb, Format::Rgbx8Sint, &[], &[GL_RGB8I]),
        (Rgb, Format::Rgbx8Uint, &[], &[GL_RGB8UI]),
        (Rgb, Format::Rgbx16Sint, &[], &[GL_RGB16I]),
        (Rgb, Format::Rgbx16Uint, &[], &[GL_RGB16UI]),
        (Rgb, Format::Rgb32Sint, &[], &[GL_RGB32I]),
        (Rgb, Format::Rgb32Uint, &[], &[GL_RGB32UI]),
        (Rgba, Format::Rgba8Sint, &[], &[GL_RGBA8I]),
        (Rgba, Format::Rgba8Uint, &[], &[GL_RGBA8UI]),
        (Rgba, Format::Rgba16Sint, &[], &[GL_RGBA16I]),
        (Rgba, Format::Rgba16Uint, &[], &[GL_RGBA16UI]),
        (Rgba, Format::Rgba32Sint, &[], &[GL_RGBA32I]),
        (Rgba, Format::Rgba32Uint, &[], &[GL_RGBA32UI]),
    ]),
    (&[EXT_texture_integer, Compatibility], &[
        (Alpha, Format::Alpha8Uint, &[], &[GL_ALPHA8UI_EXT]),
        (Luminance, Format::Luminance8Uint, &[], &[GL_LUMINANCE8UI_EXT]),
        (Intensity, Format::Intensity8Uint, &[], &[GL_INTENSITY8UI_EXT]),
        (LuminanceAlpha, Format::LuminanceAlpha8Uint, &[], &[GL_LUMINANCE_ALPHA8UI_EXT]),
        (Alpha, Format::Alpha16Uint, &[], &[GL_ALPHA16UI_EXT]),
        (Luminance, Format::Luminance16Uint, &[], &[GL_LUMINANCE16UI_EXT]),
        (Intensity, Format::Intensity16Uint, &[], &[GL_INTENSITY16UI_EXT]),
        (LuminanceAlpha, Format::LuminanceAlpha16Uint, &[], &[GL_LUMINANCE_ALPHA16UI_EXT]),
        (Alpha, Format::Alpha32Uint, &[], &[GL_ALPHA32UI_EXT]),
        (Luminance, Format::Luminance32Uint, &[], &[GL_LUMINANCE32UI_EXT]),
        (Intensity, Format::Intensity32Uint, &[], &[GL_INTENSITY32UI_EXT]),
        (LuminanceAlpha, Format::LuminanceAlpha32Uint, &[], &[GL_LUMINANCE_ALPHA32UI_EXT]),
        (Alpha, Format::Alpha8Sint, &[], &[GL_ALPHA8I_EXT]),
        (Luminance, Format::Luminance8Sint, &[], &[GL_LUMINANCE8I_EXT]),
        (Intensity, Format::Intensity8Sint, &[], &[GL_INTENSITY8I_EXT]),
        (LuminanceAlpha, Format::LuminanceAlpha8Sint, &[], &[GL_LUMINANCE_ALPHA8I_EXT]),
        (Alpha, Format::Alpha16Sint, &[], &[GL_ALPHA16I_EXT]),
        (Luminance, Format::Luminance16Sint, &[], &[GL_LUMINANCE16I_EXT]),
        (Intensity, Format::Intensity16Sint, &[], &[GL_INTENSITY16I_EXT]),
        (LuminanceAlpha, Format::LuminanceAlpha16Sint, &[], &[GL_LUMINANCE_ALPHA16I_EXT]),
        (Alpha, Format::Alpha32Sint, &[], &[GL_ALPHA32I_EXT]),
        (Luminance, Format::Luminance32Sint, &[], &[GL_LUMINANCE32I_EXT]),
        (Intensity, Format::Intensity32Sint, &[], &[GL_INTENSITY32I_EXT]),
        (LuminanceAlpha, Format::LuminanceAlpha32Sint, &[], &[GL_LUMINANCE_ALPHA32I_EXT]),
    ]),
    (&[ARB_ES2_compatibility], &[(Rgb, Format::Bgrx8, &[], &[GL_RGB565])]),
    (&[EXT_texture_format_BGRA8888], &[(Rgba, Format::Bgra8, &[GL_BGRA], &[])]),
    (&[ARB_texture_rgb10_a2ui], &[(Rgba, Format::Rgb10A2Uint, &[], &[GL_RGB10_A2UI])]),
    (&[EXT_packed_float], &[(Rgb, Format::Rg11B10F, &[], &[GL_R11F_G11F_B10F])]),
    (&[EXT_texture_shared_exponent], &[(Rgb, Format::Rgb9E5, &[], &[GL_RGB9_E5])]),
    (&[ARB_depth_buffer_float], &[
        (Depth, Format::Depth32F, &[], &[GL_DEPTH_COMPONENT32F]),
        (DepthStencil, Format::Depth32FStencil8, &[], &[GL_DEPTH32F_STENCIL8]),
    ]),
];

const fn eac(count: usize, is_signed: bool) -> BlockFormat {
    BlockFormat::Etc(Etc::Channels { count, is_signed })
}

/// With the format that each decodes to.
const SPECIFIC: [(u32, BlockFormat, u32); 27] = [
    (GL_COMPRESSED_RGBA_BPTC_UNORM, BlockFormat::Bptc(Bptc::Bytes), GL_RGBA),
    (GL_COMPRESSED_SRGB_ALPHA_BPTC_UNORM, BlockFormat::Bptc(Bptc::Bytes), GL_SRGB_ALPHA),
    (GL_COMPRESSED_RGB_BPTC_SIGNED_FLOAT, BlockFormat::Bptc(Bptc::Floats { is_signed: true }), GL_RGB16F),
    (GL_COMPRESSED_RGB_BPTC_UNSIGNED_FLOAT, BlockFormat::Bptc(Bptc::Floats { is_signed: false }), GL_RGB16F),
    (GL_ETC1_RGB8_OES, BlockFormat::Etc(Etc::Rgb), GL_RGB),
    (GL_COMPRESSED_RGB8_ETC2, BlockFormat::Etc(Etc::Rgb), GL_RGB),
    (GL_COMPRESSED_SRGB8_ETC2, BlockFormat::Etc(Etc::Rgb), GL_SRGB),
    (GL_COMPRESSED_RGB8_PUNCHTHROUGH_ALPHA1_ETC2, BlockFormat::Etc(Etc::PunchThrough), GL_RGBA),
    (GL_COMPRESSED_SRGB8_PUNCHTHROUGH_ALPHA1_ETC2, BlockFormat::Etc(Etc::PunchThrough), GL_SRGB_ALPHA),
    (GL_COMPRESSED_RGBA8_ETC2_EAC, BlockFormat::Etc(Etc::Rgba), GL_RGBA),
    (GL_COMPRESSED_SRGB8_ALPHA8_ETC2_EAC, BlockFormat::Etc(Etc::Rgba), GL_SRGB_ALPHA),
    (GL_COMPRESSED_R11_EAC, eac(1, false), GL_R16),
    (GL_COMPRESSED_SIGNED_R11_EAC, eac(1, true), GL_R16_SNORM),
    (GL_COMPRESSED_RG11_EAC, eac(2, false), GL_RG16),
    (GL_COMPRESSED_SIGNED_RG11_EAC, eac(2, true), GL_RG16_SNORM),
    (GL_COMPRESSED_RED_RGTC1, BlockFormat::Rgtc(Rgtc { channels: 1, is_signed: false }), GL_RED),
    (GL_COMPRESSED_SIGNED_RED_RGTC1, BlockFormat::Rgtc(Rgtc { channels: 1, is_signed: true }), GL_RED_SNORM),
    (GL_COMPRESSED_RG_RGTC2, BlockFormat::Rgtc(Rgtc { channels: 2, is_signed: false }), GL_RG),
    (GL_COMPRESSED_SIGNED_RG_RGTC2, BlockFormat::Rgtc(Rgtc { channels: 2, is_signed: true }), GL_RG_SNORM),
    (GL_COMPRESSED_RGB_S3TC_DXT1_EXT, BlockFormat::Dxt1, GL_RGB),
    (GL_COMPRESSED_RGBA_S3TC_DXT1_EXT, BlockFormat::Dxt1, GL_RGBA),
    (GL_COMPRESSED_RGBA_S3TC_DXT3_EXT, BlockFormat::Dxt3, GL_RGBA),
    (GL_COMPRESSED_RGBA_S3TC_DXT5_EXT, BlockFormat::Dxt5, GL_RGBA),
    (GL_COMPRESSED_SRGB_S3TC_DXT1_EXT, BlockFormat::Dxt1, GL_SRGB),
    (GL_COMPRESSED_SRGB_ALPHA_S3TC_DXT1_EXT, BlockFormat::Dxt1, GL_SRGB_ALPHA),
    (GL_COMPRESSED_SRGB_ALPHA_S3TC_DXT3_EXT, BlockFormat::Dxt3, GL_SRGB_ALPHA),
    (GL_COMPRESSED_SRGB_ALPHA_S3TC_DXT5_EXT, BlockFormat::Dxt5, GL_SRGB_ALPHA),
];

/// All the compressed formats, in the form of [`SPECIFIC`].
fn specific_formats() -> impl Iterator<Item = (u32, BlockFormat, u32)> {
    let astc = |first: u32, decoded| {
        (first..).zip(super::astc::FOOTPRINTS).map(move |(name, sides)| {
            (name, BlockFormat::Astc(Astc { sides, is_srgb: decoded != GL_RGBA }), decoded)
        })
    };
    SPECIFIC
        .into_iter()
        .chain(astc(GL_COMPRESSED_RGBA_ASTC_4x4_KHR, GL_RGBA))
        .chain(astc(GL_COMPRESSED_SRGB8_ALPHA8_ASTC_4x4_KHR, GL_SRGB_ALPHA))
}

/// With the specific format that each becomes, and the one that it is otherwise stored like.
const GENERIC: [(u32, Option<u32>, u32); 12] = [
    (GL_COMPRESSED_RGB, Some(GL_COMPRESSED_RGB_S3TC_DXT1_EXT), GL_RGB),
    (GL_COMPRESSED_RGBA, Some(GL_COMPRESSED_RGBA_S3TC_DXT5_EXT), GL_RGBA),
    (GL_COMPRESSED_SRGB, Some(GL_COMPRESSED_SRGB_S3TC_DXT1_EXT), GL_SRGB),
    (GL_COMPRESSED_SRGB_ALPHA, Some(GL_COMPRESSED_SRGB_ALPHA_S3TC_DXT5_EXT), GL_SRGB_ALPHA),
    (GL_COMPRESSED_RED, None, GL_RED),
    (GL_COMPRESSED_RG, None, GL_RG),
    (GL_COMPRESSED_ALPHA, None, GL_ALPHA),
    (GL_COMPRESSED_LUMINANCE, None, GL_LUMINANCE),
    (GL_COMPRESSED_LUMINANCE_ALPHA, None, GL_LUMINANCE_ALPHA),
    (GL_COMPRESSED_INTENSITY, None, GL_INTENSITY),
    (GL_COMPRESSED_SLUMINANCE, None, GL_SLUMINANCE),
    (GL_COMPRESSED_SLUMINANCE_ALPHA, None, GL_SLUMINANCE_ALPHA),
];

/// What `GL_COMPRESSED_TEXTURE_FORMATS` lists. Of S3TC, it has only those fit for any image: not one-bit alpha, and
/// not sRGB.
pub(super) fn listed_compressed_formats(features: Features) -> Vec<u32> {
    const GENERAL_PURPOSE: [u32; 3] =
        [GL_COMPRESSED_RGB_S3TC_DXT1_EXT, GL_COMPRESSED_RGBA_S3TC_DXT3_EXT, GL_COMPRESSED_RGBA_S3TC_DXT5_EXT];
    let is_listed = |scheme| {
        matches!(scheme, BlockFormat::Etc(_)) || features.is_es() && matches!(scheme, BlockFormat::Astc(_))
    };
    let etc = specific_formats().filter(|row| is_listed(row.1)).map(|row| row.0);
    GENERAL_PURPOSE
        .into_iter()
        .chain(etc)
        .filter(|name| InternalFormat::find_in(features, *name).is_some())
        .collect()
}

impl InternalFormat {
    /// Whether or not a context has it.
    pub fn find(name: u32) -> Option<Self> {
        for &(features, rows) in UNCOMPRESSED {
            for &(base, storage, unsized_names, sized_names) in rows {
                let is_sized = sized_names.contains(&name);
                if is_sized || unsized_names.contains(&name) {
                    return Some(Self {
                        name,
                        base,
                        storage,
                        is_sized,
                        features,
                        compression: Compression::None,
                    });
                }
            }
        }
        if let Some((_, scheme, decoded)) = specific_formats().find(|row| row.0 == name) {
            let compression = Compression::Specific(scheme);
            let features: &[Feature] = match scheme {
                BlockFormat::Rgtc(_) => &[ARB_texture_compression_rgtc],
                BlockFormat::Etc(_) if name == GL_ETC1_RGB8_OES => &[OES_compressed_ETC1_RGB8_texture],
                BlockFormat::Etc(_) => &[ARB_ES3_compatibility],
                BlockFormat::Bptc(_) => &[Feature::ARB_texture_compression_bptc],
                BlockFormat::Astc(_) => &[Feature::KHR_texture_compression_astc_ldr],
                _ => &[],
            };
            return Some(Self { name, is_sized: true, compression, features, ..Self::find(decoded)? });
        }
        let &(_, specific, plain) = GENERIC.iter().find(|row| row.0 == name)?;
        Some(Self { name, compression: Compression::Generic(specific), ..Self::find(plain)? })
    }

    pub fn find_in(features: Features, name: u32) -> Option<Self> {
        if features.is_es() {
            return Self::find(name).filter(Self::is_in_es);
        }
        let is_legacy = |format: &Self| {
            name <= 4 || matches!(format.base, Alpha | Luminance | LuminanceAlpha | Intensity)
        };
        let format = Self::find(name).filter(|format| features.has(Compatibility) || !is_legacy(format))?;
        format.features.iter().all(|needed| features.has(*needed)).then_some(format)
    }

    pub fn stored_as(self, storage: Format) -> Self {
        Self { storage, ..self }
    }

    pub fn is_integer(&self) -> bool {
        self.storage.descriptor().is_integer()
    }

    /// Integers and colours never turn into each other.
    pub fn require_integers_if(&self, other_is_integer: bool) -> crate::GlResult {
        const RULE: &str = "the pixels and the internal format must both be integers, or neither";
        crate::base::require(self.is_integer() == other_is_integer, crate::GlError::invalid_operation(RULE))
    }

    /// Replaces a generic compressed format by the one that an image really gets.
    pub(super) fn chosen(self, allows_blocks: bool) -> Self {
        match self.compression {
            Compression::Generic(Some(specific)) if allows_blocks => Self::find(specific).unwrap_or(self),
            Compression::Generic(_) => {
                Self { name: self.base.to_gl(), compression: Compression::None, ..self }
            }
            _ => self,
        }
    }

    pub(super) fn block_format(&self) -> Option<BlockFormat> {
        if let Compression::Specific(scheme) = self.compression { Some(scheme) } else { None }
    }

    /// One texel, unless it is compressed.
    pub(super) fn block_sides(&self) -> [usize; 2] {
        self.block_format().map_or([1; 2], BlockFormat::sides)
    }

    pub(super) fn require_encoder(&self) -> crate::GlResult {
        let rule = crate::GlError::invalid_operation("an ETC or ASTC image can only be given compressed");
        crate::base::require(self.block_format().is_none_or(BlockFormat::has_encoder), rule)
    }

    pub fn is_renderable_in(&self, features: Features) -> bool {
        if features.is_es() { self.is_renderable_in_es() } else { self.is_renderable() }
    }

    pub fn is_renderable(&self) -> bool {
        self.compression == Compression::None && self.shared_exponent_bits() == 0
    }

    pub(crate) fn aspect(&self) -> Aspect {
        match self.base {
            Depth => Aspect::Depth,
            DepthStencil => Aspect::DepthStencil,
            Stencil => Aspect::Stencil,
            _ => Aspect::Color,
        }
    }

    /// The bits stored for red, green, blue, alpha, luminance and intensity.
    pub fn component_bits(&self) -> [u32; 6] {
        let components = self.storage.descriptor().components;
        let [red, green, blue, alpha] =
            components.map(|component| component.field().map_or(0, |field| field.bits.into()));
        let bits =
            self.block_format().map_or([red, green, blue, alpha, red, red], BlockFormat::component_bits);
        let present = self.base.components();
        std::array::from_fn(|index| bits[index] * u32::from(present[index]))
    }

    pub fn depth_bits(&self) -> u32 {
        if self.base.has_depth() { self.storage.descriptor().widest_bits() } else { 0 }
    }

    pub fn stencil_bits(&self) -> u32 {
        8 * u32::from(self.base.has_stencil())
    }

    pub fn shared_exponent_bits(&self) -> u32 {
        self.storage.descriptor().exponent.map_or(0, |field| field.bits.into())
    }
}

/// What the components of `format` are, as queries name it.
pub fn component_type(format: Format) -> u32 {
    match format.descriptor().numeric {
        Numeric::Unorm | Numeric::Srgb => GL_UNSIGNED_NORMALIZED,
        Numeric::Snorm => GL_SIGNED_NORMALIZED,
        Numeric::Float | Numeric::SharedExponent => GL_FLOAT,
        Numeric::Uint | Numeric::Scaled => GL_UNSIGNED_INT,
        Numeric::Sint => GL_INT,
    }
}
