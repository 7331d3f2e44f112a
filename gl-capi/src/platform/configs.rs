//! The combinations of buffers on offer. In each list the first suits the most programs.

use gl_core::surface::{ColorMode, Config};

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

/// The bits of one pixel of the colour buffer.
pub fn buffer_bits(config: Config) -> u32 {
    config.color_bits().iter().sum::<u32>() + config.index_bits()
}
