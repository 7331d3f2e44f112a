//! The formats of OpenGL ES, which never converts between kinds of pixel (its tables 3.2, 3.3, 3.13 and 3.15).

use super::InternalFormat;
use super::blocks::BlockFormat;
use crate::base::require;
use crate::consts::*;
use crate::pixels::{BaseFormat, ClientFormat};
use crate::{GlError, GlResult};
use gl_raster::format::Numeric;

const U8: u32 = GL_UNSIGNED_BYTE;
const U16: u32 = GL_UNSIGNED_SHORT;
const U32: u32 = GL_UNSIGNED_INT;
const F16: u32 = GL_HALF_FLOAT;
const F32: u32 = GL_FLOAT;
const DRAWN: bool = true;
const SAMPLED: bool = false;

/// Each sized format, whether it can be drawn to, and the format and types of the pixels that it takes. The first
/// type is the closest.
#[rustfmt::skip]
const SIZED: &[(u32, bool, u32, &[u32])] = &[
    (GL_RGBA8,              DRAWN,   GL_RGBA,            &[U8]),
    (GL_SRGB8_ALPHA8,       DRAWN,   GL_RGBA,            &[U8]),
    (GL_RGBA4,              DRAWN,   GL_RGBA,            &[U8, GL_UNSIGNED_SHORT_4_4_4_4]),
    (GL_RGB5_A1,            DRAWN,   GL_RGBA,            &[U8, GL_UNSIGNED_SHORT_5_5_5_1, GL_UNSIGNED_INT_2_10_10_10_REV]),
    (GL_RGB10_A2,           DRAWN,   GL_RGBA,            &[GL_UNSIGNED_INT_2_10_10_10_REV]),
    (GL_RGBA8_SNORM,        SAMPLED, GL_RGBA,            &[GL_BYTE]),
    (GL_RGBA16F,            DRAWN,   GL_RGBA,            &[F16, F32]),
    (GL_RGBA32F,            DRAWN,   GL_RGBA,            &[F32]),
    (GL_RGBA8UI,            DRAWN,   GL_RGBA_INTEGER,    &[U8]),
    (GL_RGBA8I,             DRAWN,   GL_RGBA_INTEGER,    &[GL_BYTE]),
    (GL_RGBA16UI,           DRAWN,   GL_RGBA_INTEGER,    &[U16]),
    (GL_RGBA16I,            DRAWN,   GL_RGBA_INTEGER,    &[GL_SHORT]),
    (GL_RGBA32UI,           DRAWN,   GL_RGBA_INTEGER,    &[U32]),
    (GL_RGBA32I,            DRAWN,   GL_RGBA_INTEGER,    &[GL_INT]),
    (GL_RGB10_A2UI,         DRAWN,   GL_RGBA_INTEGER,    &[GL_UNSIGNED_INT_2_10_10_10_REV]),
    (GL_RGB8,               DRAWN,   GL_RGB,             &[U8]),
    (GL_SRGB8,              SAMPLED, GL_RGB,             &[U8]),
    (GL_RGB565,             DRAWN,   GL_RGB,             &[U8, GL_UNSIGNED_SHORT_5_6_5]),
    (GL_RGB8_SNORM,         SAMPLED, GL_RGB,             &[GL_BYTE]),
    (GL_R11F_G11F_B10F,     DRAWN,   GL_RGB,             &[GL_UNSIGNED_INT_10F_11F_11F_REV, F16, F32]),
    (GL_RGB9_E5,            SAMPLED, GL_RGB,             &[GL_UNSIGNED_INT_5_9_9_9_REV, F16, F32]),
    (GL_RGB16F,             DRAWN,   GL_RGB,             &[F16, F32]),
    (GL_RGB32F,             SAMPLED, GL_RGB,             &[F32]),
    (GL_RGB8UI,             SAMPLED, GL_RGB_INTEGER,     &[U8]),
    (GL_RGB8I,              SAMPLED, GL_RGB_INTEGER,     &[GL_BYTE]),
    (GL_RGB16UI,            SAMPLED, GL_RGB_INTEGER,     &[U16]),
    (GL_RGB16I,             SAMPLED, GL_RGB_INTEGER,     &[GL_SHORT]),
    (GL_RGB32UI,            SAMPLED, GL_RGB_INTEGER,     &[U32]),
    (GL_RGB32I,             SAMPLED, GL_RGB_INTEGER,     &[GL_INT]),
    (GL_RG8,                DRAWN,   GL_RG,              &[U8]),
    (GL_RG8_SNORM,          SAMPLED, GL_RG,              &[GL_BYTE]),
    (GL_RG16F,              DRAWN,   GL_RG,              &[F16, F32]),
    (GL_RG32F,              DRAWN,   GL_RG,              &[F32]),
    (GL_RG8UI,              DRAWN,   GL_RG_INTEGER,      &[U8]),
    (GL_RG8I,               DRAWN,   GL_RG_INTEGER,      &[GL_BYTE]),
    (GL_RG16UI,             DRAWN,   GL_RG_INTEGER,      &[U16]),
    (GL_RG16I,              DRAWN,   GL_RG_INTEGER,      &[GL_SHORT]),
    (GL_RG32UI,             DRAWN,   GL_RG_INTEGER,      &[U32]),
    (GL_RG32I,              DRAWN,   GL_RG_INTEGER,      &[GL_INT]),
    (GL_R8,                 DRAWN,   GL_RED,             &[U8]),
    (GL_R8_SNORM,           SAMPLED, GL_RED,             &[GL_BYTE]),
    (GL_R16F,               DRAWN,   GL_RED,             &[F16, F32]),
    (GL_R32F,               DRAWN,   GL_RED,             &[F32]),
    (GL_R8UI,               DRAWN,   GL_RED_INTEGER,     &[U8]),
    (GL_R8I,                DRAWN,   GL_RED_INTEGER,     &[GL_BYTE]),
    (GL_R16UI,              DRAWN,   GL_RED_INTEGER,     &[U16]),
    (GL_R16I,               DRAWN,   GL_RED_INTEGER,     &[GL_SHORT]),
    (GL_R32UI,              DRAWN,   GL_RED_INTEGER,     &[U32]),
    (GL_R32I,               DRAWN,   GL_RED_INTEGER,     &[GL_INT]),
    (GL_DEPTH_COMPONENT16,  DRAWN,   GL_DEPTH_COMPONENT, &[U16, U32]),
    (GL_DEPTH_COMPONENT24,  DRAWN,   GL_DEPTH_COMPONENT, &[U32]),
    (GL_DEPTH_COMPONENT32F, DRAWN,   GL_DEPTH_COMPONENT, &[F32]),
    (GL_DEPTH24_STENCIL8,   DRAWN,   GL_DEPTH_STENCIL,   &[GL_UNSIGNED_INT_24_8]),
    (GL_DEPTH32F_STENCIL8,  DRAWN,   GL_DEPTH_STENCIL,   &[GL_FLOAT_32_UNSIGNED_INT_24_8_REV]),
    (GL_STENCIL_INDEX8,     DRAWN,   GL_STENCIL_INDEX,   &[U8]),
];

/// Each unsized format, which is its pixels' format too, with its integer types, and then the formats that it is stored
/// like when they are half floats and floats (`OES_texture_float`).
#[rustfmt::skip]
const UNSIZED: &[(u32, &[u32], &[u32])] = &[
    (GL_RGBA,            &[U8, GL_UNSIGNED_SHORT_4_4_4_4, GL_UNSIGNED_SHORT_5_5_5_1], &[GL_RGBA16F, GL_RGBA32F]),
    (GL_RGB,             &[U8, GL_UNSIGNED_SHORT_5_6_5], &[GL_RGB16F, GL_RGB32F]),
    (GL_LUMINANCE_ALPHA, &[U8],                          &[GL_LUMINANCE_ALPHA16F_ARB, GL_LUMINANCE_ALPHA32F_ARB]),
    (GL_LUMINANCE,       &[U8],                          &[GL_LUMINANCE16F_ARB, GL_LUMINANCE32F_ARB]),
    (GL_ALPHA,           &[U8],                          &[GL_ALPHA16F_ARB, GL_ALPHA32F_ARB]),
    (GL_BGRA,            &[U8],                          &[]),
    (GL_DEPTH_COMPONENT, &[U16, U32],                    &[]),
    (GL_DEPTH_STENCIL,   &[GL_UNSIGNED_INT_24_8],        &[]),
];

impl InternalFormat {
    pub(super) fn is_in_es(&self) -> bool {
        // The sRGB forms of S3TC are another extension there.
        let is_srgb_s3tc =
            (GL_COMPRESSED_SRGB_S3TC_DXT1_EXT..=GL_COMPRESSED_SRGB_ALPHA_S3TC_DXT5_EXT).contains(&self.name);
        let is_compressed = self.block_format().is_some_and(|scheme| !matches!(scheme, BlockFormat::Bptc(_)))
            && !is_srgb_s3tc;
        is_compressed
            || SIZED.iter().any(|row| row.0 == self.name)
            || UNSIZED.iter().any(|row| row.0 == self.name)
    }

    pub(super) fn is_renderable_in_es(&self) -> bool {
        match SIZED.iter().find(|row| row.0 == self.name) {
            Some(&(_, is_drawn, ..)) => is_drawn,
            // `EXT_color_buffer_float` is only for sized formats.
            None if self.is_sized || self.storage.descriptor().widest_bits() == 32 => false,
            None => {
                !matches!(self.base, BaseFormat::Alpha | BaseFormat::Luminance | BaseFormat::LuminanceAlpha)
            }
        }
    }

    /// What it becomes when OpenGL ES gives it `pixels`. An unsized format takes its storage from their type.
    pub(super) fn for_es_pixels(self, pixels: ClientFormat) -> GlResult<Self> {
        let format = pixels.format.to_gl();
        let kind = pixels.kind.to_gl();
        if SIZED.iter().any(|row| row.0 == self.name && row.2 == format && row.3.contains(&kind)) {
            return Ok(self);
        }
        let is_compressible = match self.block_format() {
            None | Some(BlockFormat::Etc(_) | BlockFormat::Astc(_)) => false,
            Some(BlockFormat::Rgtc(_)) => format == self.base.to_gl(),
            Some(_) => matches!(format, GL_RGB | GL_RGBA),
        };
        if is_compressible {
            return Ok(self);
        }
        let stored_like =
            UNSIZED.iter().find(|row| row.0 == self.name && row.0 == format).and_then(|row| match kind {
                F16 => row.2.first().copied(),
                F32 => row.2.last().copied(),
                _ => row.1.contains(&kind).then_some(self.name),
            });
        const RULE: &str = "in OpenGL ES, format and type must be a pair that the internal format lists";
        let stored_like = stored_like.and_then(Self::find).ok_or(GlError::invalid_operation(RULE))?;
        Ok(self.stored_as(stored_like.storage))
    }

    /// The format and type that `glReadPixels` gives its pixels in with no loss.
    pub(crate) fn closest_pixels(&self) -> [u32; 2] {
        let row = SIZED.iter().find(|row| row.0 == self.name && self.base != BaseFormat::Rgb);
        match row {
            Some(&(_, _, format, &[kind, ..])) => [format, kind],
            _ if self.name == GL_R11F_G11F_B10F => [GL_RGB, GL_UNSIGNED_INT_10F_11F_11F_REV],
            _ => self.general_pixels(),
        }
    }

    /// Those that OpenGL ES can always read its kind of buffer as (its section 4.3.2).
    pub(crate) fn general_pixels(&self) -> [u32; 2] {
        match self.storage.descriptor().numeric {
            Numeric::Uint => [GL_RGBA_INTEGER, U32],
            Numeric::Sint => [GL_RGBA_INTEGER, GL_INT],
            Numeric::Float => [GL_RGBA, F32],
            _ => [GL_RGBA, U8],
        }
    }

    /// OpenGL ES copies only components that the read buffer has, and only to the same kind of number.
    pub(super) fn require_es_copy_from(&self, source: &Self) -> GlResult {
        let [red, green, blue, alpha, luminance, _] = self.base.components();
        let needed = [red || luminance, green, blue, alpha];
        let has_components =
            needed.into_iter().zip(source.base.components()).all(|(needed, has)| has || !needed);
        let lacking = GlError::invalid_operation("the read buffer lacks a component of the texture's format");
        require(has_components && self.base.is_color(), lacking)?;
        let is_same_kind = self.storage.descriptor().numeric == source.storage.descriptor().numeric;
        require(
            is_same_kind,
            GlError::invalid_operation("the read buffer and the texture hold different kinds of number"),
        )
    }
}
