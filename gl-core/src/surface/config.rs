//! Which buffers a surface has.

use gl_raster::{Format, limits};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ColorMode {
    Rgb,
    #[default]
    Rgba,
    /// Eight bits, held in the red channel.
    Index,
}

/// What a colour buffer keeps for each component.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ColorStorage {
    #[default]
    Byte,
    SrgbByte,
    Short,
    Float,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Config {
    pub color: ColorMode,
    /// Windows and multisample surfaces have bytes.
    pub storage: ColorStorage,
    pub double_buffered: bool,
    /// The only colour buffer answers to `GL_BACK` as well as to `GL_FRONT`, as that of an EGL pbuffer does.
    pub front_is_back: bool,
    pub depth: bool,
    /// Depths are 32-bit floats, and not 24-bit integers.
    pub float_depth: bool,
    pub stencil: bool,
    pub accum: bool,
    /// At most [`Self::MAX_AUX_BUFFERS`].
    pub aux_buffers: u8,
    pub multisample: bool,
}

impl Config {
    pub const MAX_AUX_BUFFERS: u8 = 4;

    pub fn color_format(self) -> Format {
        let [opaque, with_alpha] = match self.storage {
            ColorStorage::Byte => [Format::Bgrx8, Format::Bgra8],
            ColorStorage::SrgbByte => [Format::Bgrx8Srgb, Format::Bgra8Srgb],
            ColorStorage::Short => [Format::Rgbx16, Format::Rgba16],
            ColorStorage::Float => [Format::Rgb32F, Format::Rgba32F],
        };
        if self.color == ColorMode::Rgba { with_alpha } else { opaque }
    }

    pub fn depth_stencil_format(self) -> Format {
        match (self.float_depth, self.stencil) {
            (false, _) => Format::Depth24Stencil8,
            (true, false) => Format::Depth32F,
            (true, true) => Format::Depth32FStencil8,
        }
    }

    pub fn is_color_index(self) -> bool {
        self.color == ColorMode::Index
    }

    /// Red, green, blue and alpha.
    pub fn color_bits(self) -> [u32; 4] {
        let bits = self.color_format().descriptor().widest_bits();
        match self.color {
            ColorMode::Rgb => [bits, bits, bits, 0],
            ColorMode::Rgba => [bits; 4],
            ColorMode::Index => [0; 4],
        }
    }

    pub fn index_bits(self) -> u32 {
        8 * u32::from(self.is_color_index())
    }

    pub fn depth_bits(self) -> u32 {
        self.depth_stencil_format().descriptor().widest_bits() * u32::from(self.depth)
    }

    pub fn stencil_bits(self) -> u32 {
        8 * u32::from(self.stencil)
    }

    /// Red, green, blue and alpha.
    pub fn accum_bits(self) -> [u32; 4] {
        self.color_bits().map(|bits| if bits > 0 && self.accum { i16::BITS } else { 0 })
    }

    /// Zero without multisampling, as `GL_SAMPLES` is.
    pub fn samples(self) -> u32 {
        limits::SAMPLES as u32 * u32::from(self.multisample)
    }
}
