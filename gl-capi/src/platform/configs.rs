//! The combinations of buffers on offer. In each list the first suits the most programs.

use crate::x11::Visual;
use gl_core::api::{Api, Feature};
use gl_core::surface::{ColorMode, ColorStorage, Config};

/// Surfaces that need `feature` go when the version cap hides it.
pub fn offers(feature: Feature) -> bool {
    Api::highest().features().has(feature)
}

/// `config` with 32 bits of depth, if it has depth.
pub fn with_float_depth(config: Config) -> Option<Config> {
    (config.depth && offers(Feature::ARB_depth_buffer_float))
        .then_some(Config { float_depth: true, ..config })
}

pub fn with_srgb(config: Config) -> Option<Config> {
    let can_have_it = !config.is_color_index() && offers(Feature::ARB_framebuffer_sRGB);
    can_have_it.then_some(Config { storage: ColorStorage::SrgbByte, ..config })
}

fn with_depth_and_swap_choices(base: Config) -> impl Iterator<Item = Config> {
    [true, false].into_iter().flat_map(move |double_buffered| {
        [(true, true), (true, false), (false, false)].map(|(depth, stencil)| Config {
            double_buffered,
            depth,
            stencil,
            ..base
        })
    })
}

pub fn rgba() -> impl Iterator<Item = Config> {
    [(false, false), (true, false), (false, true), (true, true)].into_iter().flat_map(
        |(accum, multisample)| {
            let aux_buffers = if accum { Config::MAX_AUX_BUFFERS } else { 0 };
            [ColorMode::Rgba, ColorMode::Rgb].into_iter().flat_map(move |color| {
                with_depth_and_swap_choices(Config {
                    color,
                    accum,
                    aux_buffers,
                    multisample,
                    ..Config::default()
                })
            })
        },
    )
}

/// For windows whose alpha a compositor blends.
pub fn translucent() -> impl Iterator<Item = Config> {
    rgba().filter(|config| config.color == ColorMode::Rgba && !config.accum)
}

pub fn color_index() -> impl Iterator<Item = Config> {
    [0, Config::MAX_AUX_BUFFERS].into_iter().flat_map(|aux_buffers| {
        with_depth_and_swap_choices(Config { color: ColorMode::Index, aux_buffers, ..Config::default() })
    })
}

/// Red, green, blue and alpha, as a window with `visual` shows them.
pub fn color_bits(config: Config, visual: Option<Visual>) -> [u32; 4] {
    let mut bits = config.color_bits();
    if let Some(visual) = visual {
        bits[..3].copy_from_slice(&visual.color_bits());
    }
    bits
}

/// The bits of one pixel of the colour buffer.
pub fn buffer_bits(config: Config, visual: Option<Visual>) -> u32 {
    color_bits(config, visual).iter().sum::<u32>() + config.index_bits()
}
