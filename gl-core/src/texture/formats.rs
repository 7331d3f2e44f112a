//! The table of internal formats (tables 3.15 to 3.19), and how each is stored.

use super::s3tc::S3tc;
use crate::consts::*;
use crate::pixels::{Aspect, BaseFormat};
use gl_raster::Format;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct InternalFormat {
    pub name: u32,
    pub base: BaseFormat,
    /// Of a compressed format, the decoded copy that is sampled.
    pub storage: Format,
    pub srgb: bool,
    pub(super) compression: Compression,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Compression {
    None,
    /// Stands for this format where S3TC is allowed, and otherwise for the base format.
    Generic(Option<u32>),
    Specific(S3tc),
}

type Names = &'static [u32];

#[rustfmt::skip]
const LINEAR: [(BaseFormat, Format, Names); 15] = [
    (BaseFormat::Rgba, Format::Bgra8, &[GL_RGBA, 4, GL_RGBA8, GL_RGBA2, GL_RGBA4, GL_RGB5_A1]),
    (BaseFormat::Rgba, Format::Rgba16, &[GL_RGB10_A2, GL_RGBA12, GL_RGBA16]),
    (BaseFormat::Rgb, Format::Bgrx8, &[GL_RGB, 3, GL_RGB8, GL_R3_G3_B2, GL_RGB4, GL_RGB5]),
    (BaseFormat::Rgb, Format::Rgbx16, &[GL_RGB10, GL_RGB12, GL_RGB16]),
    (BaseFormat::Alpha, Format::Alpha8, &[GL_ALPHA, GL_ALPHA4, GL_ALPHA8]),
    (BaseFormat::Alpha, Format::Alpha16, &[GL_ALPHA12, GL_ALPHA16]),
    (BaseFormat::Luminance, Format::Luminance8, &[GL_LUMINANCE, 1, GL_LUMINANCE4, GL_LUMINANCE8]),
    (BaseFormat::Luminance, Format::Luminance16, &[GL_LUMINANCE12, GL_LUMINANCE16]),
    (BaseFormat::LuminanceAlpha, Format::LuminanceAlpha8,
        &[GL_LUMINANCE_ALPHA, 2, GL_LUMINANCE4_ALPHA4, GL_LUMINANCE6_ALPHA2, GL_LUMINANCE8_ALPHA8]),
    (BaseFormat::LuminanceAlpha, Format::LuminanceAlpha16,
        &[GL_LUMINANCE12_ALPHA4, GL_LUMINANCE12_ALPHA12, GL_LUMINANCE16_ALPHA16]),
    (BaseFormat::Intensity, Format::Intensity8, &[GL_INTENSITY, GL_INTENSITY4, GL_INTENSITY8]),
    (BaseFormat::Intensity, Format::Intensity16, &[GL_INTENSITY12, GL_INTENSITY16]),
    (BaseFormat::Depth, Format::Depth24Stencil8,
        &[GL_DEPTH_COMPONENT, GL_DEPTH_COMPONENT16, GL_DEPTH_COMPONENT24, GL_DEPTH_COMPONENT32]),
    (BaseFormat::DepthStencil, Format::Depth24Stencil8, &[GL_DEPTH_STENCIL, GL_DEPTH24_STENCIL8]),
    (BaseFormat::Stencil, Format::Depth24Stencil8,
        &[GL_STENCIL_INDEX, GL_STENCIL_INDEX1, GL_STENCIL_INDEX4, GL_STENCIL_INDEX8, GL_STENCIL_INDEX16]),
];

/// Each is stored like the linear format before it.
const SRGB: [(u32, Names); 4] = [
    (GL_RGB, &[GL_SRGB, GL_SRGB8]),
    (GL_RGBA, &[GL_SRGB_ALPHA, GL_SRGB8_ALPHA8]),
    (GL_LUMINANCE, &[GL_SLUMINANCE, GL_SLUMINANCE8]),
    (GL_LUMINANCE_ALPHA, &[GL_SLUMINANCE_ALPHA, GL_SLUMINANCE8_ALPHA8]),
];

/// With the format that each decodes to.
const SPECIFIC: [(u32, S3tc, u32); 8] = [
    (GL_COMPRESSED_RGB_S3TC_DXT1_EXT, S3tc::Dxt1, GL_RGB),
    (GL_COMPRESSED_RGBA_S3TC_DXT1_EXT, S3tc::Dxt1, GL_RGBA),
    (GL_COMPRESSED_RGBA_S3TC_DXT3_EXT, S3tc::Dxt3, GL_RGBA),
    (GL_COMPRESSED_RGBA_S3TC_DXT5_EXT, S3tc::Dxt5, GL_RGBA),
    (GL_COMPRESSED_SRGB_S3TC_DXT1_EXT, S3tc::Dxt1, GL_SRGB),
    (GL_COMPRESSED_SRGB_ALPHA_S3TC_DXT1_EXT, S3tc::Dxt1, GL_SRGB_ALPHA),
    (GL_COMPRESSED_SRGB_ALPHA_S3TC_DXT3_EXT, S3tc::Dxt3, GL_SRGB_ALPHA),
    (GL_COMPRESSED_SRGB_ALPHA_S3TC_DXT5_EXT, S3tc::Dxt5, GL_SRGB_ALPHA),
];

/// With the specific format that each becomes, and the one that it is otherwise stored like.
const GENERIC: [(u32, Option<u32>, u32); 10] = [
    (GL_COMPRESSED_RGB, Some(GL_COMPRESSED_RGB_S3TC_DXT1_EXT), GL_RGB),
    (GL_COMPRESSED_RGBA, Some(GL_COMPRESSED_RGBA_S3TC_DXT5_EXT), GL_RGBA),
    (GL_COMPRESSED_SRGB, Some(GL_COMPRESSED_SRGB_S3TC_DXT1_EXT), GL_SRGB),
    (GL_COMPRESSED_SRGB_ALPHA, Some(GL_COMPRESSED_SRGB_ALPHA_S3TC_DXT5_EXT), GL_SRGB_ALPHA),
    (GL_COMPRESSED_ALPHA, None, GL_ALPHA),
    (GL_COMPRESSED_LUMINANCE, None, GL_LUMINANCE),
    (GL_COMPRESSED_LUMINANCE_ALPHA, None, GL_LUMINANCE_ALPHA),
    (GL_COMPRESSED_INTENSITY, None, GL_INTENSITY),
    (GL_COMPRESSED_SLUMINANCE, None, GL_SLUMINANCE),
    (GL_COMPRESSED_SLUMINANCE_ALPHA, None, GL_SLUMINANCE_ALPHA),
];

/// `GL_COMPRESSED_TEXTURE_FORMATS` lists only those fit for any image: not one-bit alpha, and not sRGB.
pub(super) const GENERAL_PURPOSE: [u32; 3] =
    [GL_COMPRESSED_RGB_S3TC_DXT1_EXT, GL_COMPRESSED_RGBA_S3TC_DXT3_EXT, GL_COMPRESSED_RGBA_S3TC_DXT5_EXT];

impl InternalFormat {
    pub fn find(name: u32) -> Option<Self> {
        if let Some(&(base, storage, _)) = LINEAR.iter().find(|row| row.2.contains(&name)) {
            return Some(Self { name, base, storage, srgb: false, compression: Compression::None });
        }
        if let Some(&(linear, _)) = SRGB.iter().find(|row| row.1.contains(&name)) {
            return Some(Self { name, srgb: true, ..Self::find(linear)? });
        }
        if let Some(&(_, scheme, decoded)) = SPECIFIC.iter().find(|row| row.0 == name) {
            return Some(Self { name, compression: Compression::Specific(scheme), ..Self::find(decoded)? });
        }
        let &(_, specific, plain) = GENERIC.iter().find(|row| row.0 == name)?;
        Some(Self { name, compression: Compression::Generic(specific), ..Self::find(plain)? })
    }

    /// Replaces a generic compressed format by the one that an image really gets.
    pub(super) fn chosen(self, allows_s3tc: bool) -> Self {
        match self.compression {
            Compression::Generic(specific) => {
                let plain = Self { name: self.base.to_gl(), compression: Compression::None, ..self };
                specific.filter(|_| allows_s3tc).and_then(Self::find).unwrap_or(plain)
            }
            _ => self,
        }
    }

    pub(super) fn s3tc(&self) -> Option<S3tc> {
        if let Compression::Specific(scheme) = self.compression { Some(scheme) } else { None }
    }

    pub fn is_renderable(&self) -> bool {
        self.compression == Compression::None
    }

    pub(crate) fn aspect(&self) -> Aspect {
        match self.base {
            BaseFormat::Depth => Aspect::Depth,
            BaseFormat::DepthStencil => Aspect::DepthStencil,
            BaseFormat::Stencil => Aspect::Stencil,
            _ => Aspect::Color,
        }
    }

    /// The bits stored for red, green, blue, alpha, luminance and intensity.
    pub fn component_bits(&self) -> [u32; 6] {
        let bits = self.s3tc().map_or([self.storage.channel_bits(); 6], S3tc::component_bits);
        let present = self.base.components();
        std::array::from_fn(|index| bits[index] * u32::from(present[index]))
    }

    pub fn depth_bits(&self) -> u32 {
        24 * u32::from(self.base.has_depth())
    }

    pub fn stencil_bits(&self) -> u32 {
        8 * u32::from(self.base.has_stencil())
    }
}
