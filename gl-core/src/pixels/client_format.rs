//! The formats and types of pixels in client memory (tables 3.5 to 3.11).

use crate::api::Features;
use crate::base::require;
use crate::consts::*;
use crate::{FromGl, GlError, GlResult};
use gl_raster::format::Field;

gl_enum! {
    pub enum PixelFormat {
        ColorIndex = GL_COLOR_INDEX,
        StencilIndex = GL_STENCIL_INDEX,
        Depth = GL_DEPTH_COMPONENT,
        DepthStencil = GL_DEPTH_STENCIL,
        Red = GL_RED,
        Green = GL_GREEN,
        Blue = GL_BLUE,
        Alpha = GL_ALPHA,
        RedGreen = GL_RG,
        Rgb = GL_RGB,
        Bgr = GL_BGR,
        Rgba = GL_RGBA,
        Bgra = GL_BGRA,
        Abgr = GL_ABGR_EXT,
        Luminance = GL_LUMINANCE,
        LuminanceAlpha = GL_LUMINANCE_ALPHA,
        RedInteger = GL_RED_INTEGER if Gl30,
        GreenInteger = GL_GREEN_INTEGER if Gl30,
        BlueInteger = GL_BLUE_INTEGER if Gl30,
        AlphaInteger = GL_ALPHA_INTEGER if Gl30,
        RedGreenInteger = GL_RG_INTEGER if Gl30,
        RgbInteger = GL_RGB_INTEGER if Gl30,
        BgrInteger = GL_BGR_INTEGER if Gl30,
        RgbaInteger = GL_RGBA_INTEGER if Gl30,
        BgraInteger = GL_BGRA_INTEGER if Gl30,
        LuminanceInteger = GL_LUMINANCE_INTEGER_EXT if EXT_texture_integer,
        LuminanceAlphaInteger = GL_LUMINANCE_ALPHA_INTEGER_EXT if EXT_texture_integer,
    }
}

gl_enum! {
    pub enum PixelType {
        Bitmap = GL_BITMAP,
        U8 = GL_UNSIGNED_BYTE,
        I8 = GL_BYTE,
        U16 = GL_UNSIGNED_SHORT,
        I16 = GL_SHORT,
        U32 = GL_UNSIGNED_INT,
        I32 = GL_INT,
        F16 = GL_HALF_FLOAT | GL_HALF_FLOAT_OES if ARB_half_float_pixel,
        F32 = GL_FLOAT,
        Packed332 = GL_UNSIGNED_BYTE_3_3_2,
        Reversed233 = GL_UNSIGNED_BYTE_2_3_3_REV,
        Packed565 = GL_UNSIGNED_SHORT_5_6_5,
        Reversed565 = GL_UNSIGNED_SHORT_5_6_5_REV,
        Packed4444 = GL_UNSIGNED_SHORT_4_4_4_4,
        Reversed4444 = GL_UNSIGNED_SHORT_4_4_4_4_REV,
        Packed5551 = GL_UNSIGNED_SHORT_5_5_5_1,
        Reversed1555 = GL_UNSIGNED_SHORT_1_5_5_5_REV,
        Packed8888 = GL_UNSIGNED_INT_8_8_8_8,
        Reversed8888 = GL_UNSIGNED_INT_8_8_8_8_REV,
        Packed1010102 = GL_UNSIGNED_INT_10_10_10_2,
        Reversed2101010 = GL_UNSIGNED_INT_2_10_10_10_REV,
        Packed248 = GL_UNSIGNED_INT_24_8,
        PackedFloats = GL_UNSIGNED_INT_10F_11F_11F_REV if EXT_packed_float,
        SharedExponent = GL_UNSIGNED_INT_5_9_9_9_REV if EXT_texture_shared_exponent,
        FloatDepthStencil = GL_FLOAT_32_UNSIGNED_INT_24_8_REV if ARB_depth_buffer_float,
    }
}

/// What kind of value a pixel holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Aspect {
    Color,
    Index,
    Depth,
    Stencil,
    DepthStencil,
}

impl Aspect {
    pub fn has_depth(self) -> bool {
        matches!(self, Self::Depth | Self::DepthStencil)
    }

    pub fn has_stencil(self) -> bool {
        matches!(self, Self::Stencil | Self::DepthStencil)
    }

    pub fn is_color_or_index(self) -> bool {
        matches!(self, Self::Color | Self::Index)
    }
}

/// Stands for luminance in [`PixelFormat::components`], where 0 to 3 are red, green, blue and alpha.
pub const LUMINANCE: usize = 4;

impl PixelFormat {
    /// The elements of a pixel, in order.
    pub fn components(self) -> &'static [usize] {
        match self {
            Self::ColorIndex | Self::StencilIndex | Self::Depth | Self::Red | Self::RedInteger => &[0],
            Self::DepthStencil | Self::RedGreen | Self::RedGreenInteger => &[0, 1],
            Self::Green | Self::GreenInteger => &[1],
            Self::Blue | Self::BlueInteger => &[2],
            Self::Alpha | Self::AlphaInteger => &[3],
            Self::Rgb | Self::RgbInteger => &[0, 1, 2],
            Self::Bgr | Self::BgrInteger => &[2, 1, 0],
            Self::Rgba | Self::RgbaInteger => &[0, 1, 2, 3],
            Self::Bgra | Self::BgraInteger => &[2, 1, 0, 3],
            Self::Abgr => &[3, 2, 1, 0],
            Self::Luminance | Self::LuminanceInteger => &[LUMINANCE],
            Self::LuminanceAlpha | Self::LuminanceAlphaInteger => &[LUMINANCE, 3],
        }
    }

    pub fn is_integer(self) -> bool {
        self as u8 >= Self::RedInteger as u8
    }

    pub fn aspect(self) -> Aspect {
        match self {
            Self::ColorIndex => Aspect::Index,
            Self::StencilIndex => Aspect::Stencil,
            Self::Depth => Aspect::Depth,
            Self::DepthStencil => Aspect::DepthStencil,
            _ => Aspect::Color,
        }
    }
}

macro_rules! fields {
    ($($bits:literal @ $shift:literal),*) => { &[$(Field { start: $shift, bits: $bits }),*] };
}

impl PixelType {
    /// The bytes in an element, and the fields of a packed one from the first component to the last.
    fn describe(self) -> (usize, &'static [Field]) {
        match self {
            Self::Bitmap | Self::U8 | Self::I8 => (1, &[]),
            Self::U16 | Self::I16 | Self::F16 => (2, &[]),
            Self::U32 | Self::I32 | Self::F32 => (4, &[]),
            Self::Packed332 => (1, fields![3 @ 5, 3 @ 2, 2 @ 0]),
            Self::Reversed233 => (1, fields![3 @ 0, 3 @ 3, 2 @ 6]),
            Self::Packed565 => (2, fields![5 @ 11, 6 @ 5, 5 @ 0]),
            Self::Reversed565 => (2, fields![5 @ 0, 6 @ 5, 5 @ 11]),
            Self::Packed4444 => (2, fields![4 @ 12, 4 @ 8, 4 @ 4, 4 @ 0]),
            Self::Reversed4444 => (2, fields![4 @ 0, 4 @ 4, 4 @ 8, 4 @ 12]),
            Self::Packed5551 => (2, fields![5 @ 11, 5 @ 6, 5 @ 1, 1 @ 0]),
            Self::Reversed1555 => (2, fields![5 @ 0, 5 @ 5, 5 @ 10, 1 @ 15]),
            Self::Packed8888 => (4, fields![8 @ 24, 8 @ 16, 8 @ 8, 8 @ 0]),
            Self::Reversed8888 => (4, fields![8 @ 0, 8 @ 8, 8 @ 16, 8 @ 24]),
            Self::Packed1010102 => (4, fields![10 @ 22, 10 @ 12, 10 @ 2, 2 @ 0]),
            Self::Reversed2101010 => (4, fields![10 @ 0, 10 @ 10, 10 @ 20, 2 @ 30]),
            Self::Packed248 => (4, fields![24 @ 8, 8 @ 0]),
            Self::PackedFloats => (4, fields![11 @ 0, 11 @ 11, 10 @ 22]),
            Self::SharedExponent => (4, fields![9 @ 0, 9 @ 9, 9 @ 18]),
            Self::FloatDepthStencil => (4, fields![32 @ 0, 8 @ 32]),
        }
    }

    pub fn bytes(self) -> usize {
        self.describe().0
    }

    /// Empty unless the type is packed.
    pub fn fields(self) -> &'static [Field] {
        self.describe().1
    }

    pub fn is_float(self) -> bool {
        matches!(
            self,
            Self::F16 | Self::F32 | Self::PackedFloats | Self::SharedExponent | Self::FloatDepthStencil
        )
    }

    pub fn is_signed_integer(self) -> bool {
        matches!(self, Self::I8 | Self::I16 | Self::I32)
    }
}

/// A format and a type that go together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ClientFormat {
    pub format: PixelFormat,
    pub kind: PixelType,
}

impl ClientFormat {
    pub const RGBA_FLOATS: Self = Self { format: PixelFormat::Rgba, kind: PixelType::F32 };

    pub fn new(features: Features, format: u32, kind: u32) -> GlResult<Self> {
        let format = PixelFormat::admit(format, "format", features)?;
        let kind = PixelType::admit(kind, "type", features)?;
        let is_index = matches!(format, PixelFormat::ColorIndex | PixelFormat::StencilIndex);
        require(
            kind != PixelType::Bitmap || is_index,
            GlError::invalid_enum("type", GL_BITMAP, "needs the format GL_COLOR_INDEX or GL_STENCIL_INDEX"),
        )?;
        let mismatch = |rule| match features.is_es() {
            true => GlError::invalid_operation(rule).of("type", kind.to_gl()),
            false => GlError::invalid_enum("type", kind.to_gl(), rule),
        };
        let has_both = format != PixelFormat::DepthStencil || kind.fields().len() == 2;
        require(has_both, mismatch("GL_DEPTH_STENCIL needs a type that packs the two"))?;
        let fits = match kind.fields().len() {
            0 => true,
            2 => format == PixelFormat::DepthStencil,
            3 => format == PixelFormat::Rgb || format == PixelFormat::RgbInteger,
            _ => format.components().len() == 4,
        };
        let is_mixed = format.is_integer() && kind.is_float();
        require(!is_mixed, mismatch("an integer format takes no floats"))?;
        const RULE: &str = "this packed type does not go with the format";
        require(fits, GlError::invalid_operation(RULE).of("type", kind.to_gl()))?;
        Ok(Self { format, kind })
    }

    pub fn pixel_bits(self) -> usize {
        match self.kind {
            PixelType::FloatDepthStencil => 64,
            PixelType::Bitmap => 1,
            kind if kind.fields().is_empty() => 8 * kind.bytes() * self.format.components().len(),
            kind => 8 * kind.bytes(),
        }
    }

    /// Tables, filters and histograms hold colours only.
    pub fn require_color(self) -> GlResult {
        const RULE: &str = "must be a format of colour components";
        require(
            self.format.aspect() == Aspect::Color && !self.format.is_integer(),
            GlError::invalid_enum("format", self.format.to_gl(), RULE),
        )
    }
}
