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

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Config {
    pub color: ColorMode,
    pub double_buffered: bool,
    /// The only colour buffer answers to `GL_BACK` as well as to `GL_FRONT`, as that of an EGL pbuffer does.
    pub front_is_back: bool,
    pub depth: bool,
    pub stencil: bool,
    pub accum: bool,
    /// At most [`Self::MAX_AUX_BUFFERS`].
    pub aux_buffers: u8,
    pub multisample: bool,
}

impl Config {
    pub const MAX_AUX_BUFFERS: u8 = 4;

    pub fn color_format(self) -> Format {
        if self.color == ColorMode::Rgba { Format::Bgra8 } else { Format::Bgrx8 }
    }

    pub fn is_color_index(self) -> bool {
        self.color == ColorMode::Index
    }

    /// Red, green, blue and alpha.
    pub fn color_bits(self) -> [u32; 4] {
        match self.color {
            ColorMode::Rgb => [8, 8, 8, 0],
            ColorMode::Rgba => [8; 4],
            ColorMode::Index => [0; 4],
        }
    }

    pub fn index_bits(self) -> u32 {
        8 * u32::from(self.is_color_index())
    }

    pub fn depth_bits(self) -> u32 {
        24 * u32::from(self.depth)
    }

    pub fn stencil_bits(self) -> u32 {
        8 * u32::from(self.stencil)
    }

    /// Red, green, blue and alpha.
    pub fn accum_bits(self) -> [u32; 4] {
        self.color_bits().map(|bits| 2 * bits * u32::from(self.accum))
    }

    /// Zero without multisampling, as `GL_SAMPLES` is.
    pub fn samples(self) -> u32 {
        limits::SAMPLES as u32 * u32::from(self.multisample)
    }
}
