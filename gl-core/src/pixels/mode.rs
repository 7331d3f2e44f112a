//! The state of pixel transfer and zoom (section 3.6.3): what `GL_PIXEL_MODE_BIT` saves.

use super::Rgba;
use super::convolution::BorderMode;
use crate::consts::*;
use crate::{Context, FromGl, GlError, GlResult, Parameter, Params, ToValues, Values};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ScaleBias {
    pub scale: Rgba,
    pub bias: Rgba,
}

impl ScaleBias {
    pub const IDENTITY: Self = Self { scale: [1.0; 4], bias: [0.0; 4] };

    pub fn apply(&self, colors: &mut [Rgba]) {
        if *self != Self::IDENTITY {
            for color in colors {
                *color = [0, 1, 2, 3].map(|index| color[index] * self.scale[index] + self.bias[index]);
            }
        }
    }
}

/// The parameters of one convolution filter.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct FilterMode {
    pub on_load: ScaleBias,
    pub border: BorderMode,
    pub border_color: Rgba,
}

state_group! {
    pub struct PixelMode {
        map_color: bool = false => get GL_MAP_COLOR,
        map_stencil: bool = false => get GL_MAP_STENCIL,
        index_shift: i32 = 0 => get GL_INDEX_SHIFT,
        index_offset: i32 = 0 => get GL_INDEX_OFFSET,
        depth_scale: f32 = 1.0 => get GL_DEPTH_SCALE,
        depth_bias: f32 = 0.0 => get GL_DEPTH_BIAS,
        zoom_x: f32 = 1.0 => get GL_ZOOM_X,
        zoom_y: f32 = 1.0 => get GL_ZOOM_Y,
        /// At the start, after convolution, and after the colour matrix.
        stages: [ScaleBias; 3] = [ScaleBias::IDENTITY; 3],
        color_table: bool = false => enable GL_COLOR_TABLE,
        post_convolution_table: bool = false => enable GL_POST_CONVOLUTION_COLOR_TABLE,
        post_matrix_table: bool = false => enable GL_POST_COLOR_MATRIX_COLOR_TABLE,
        /// Applied to the entries of each colour table as it is loaded.
        tables_on_load: [ScaleBias; 3] = [ScaleBias::IDENTITY; 3],
        convolution_1d: bool = false => enable GL_CONVOLUTION_1D,
        convolution_2d: bool = false => enable GL_CONVOLUTION_2D,
        separable_2d: bool = false => enable GL_SEPARABLE_2D,
        filters: [FilterMode; 3] =
            [FilterMode { on_load: ScaleBias::IDENTITY, border: BorderMode::Reduce, border_color: [0.0; 4] }; 3],
        histogram: bool = false => enable GL_HISTOGRAM,
        minmax: bool = false => enable GL_MINMAX,
    }
}

/// For each of [`PixelMode::stages`], the names of its scales and of its biases.
const FACTOR_NAMES: [[[u32; 4]; 2]; 3] = [
    [
        [GL_RED_SCALE, GL_GREEN_SCALE, GL_BLUE_SCALE, GL_ALPHA_SCALE],
        [GL_RED_BIAS, GL_GREEN_BIAS, GL_BLUE_BIAS, GL_ALPHA_BIAS],
    ],
    [consecutive(GL_POST_CONVOLUTION_RED_SCALE), consecutive(GL_POST_CONVOLUTION_RED_BIAS)],
    [consecutive(GL_POST_COLOR_MATRIX_RED_SCALE), consecutive(GL_POST_COLOR_MATRIX_RED_BIAS)],
];

const fn consecutive(red: u32) -> [u32; 4] {
    [red, red + 1, red + 2, red + 3]
}

/// The stage, whether it is a bias, and the component.
fn find_factor(name: u32) -> Option<(usize, bool, usize)> {
    let place = FACTOR_NAMES.as_flattened().as_flattened().iter().position(|&factor| factor == name)?;
    Some((place / 8, place % 8 >= 4, place % 4))
}

/// The `pname` of `glPixelTransfer`.
#[derive(Clone, Copy, Debug)]
pub struct TransferName(u32);

impl FromGl<u32> for TransferName {
    fn from_gl(raw: u32, _: &'static str) -> GlResult<Self> {
        Ok(Self(raw))
    }
}

impl Parameter for TransferName {
    fn count(&self) -> usize {
        1
    }
}

impl PixelMode {
    pub(super) fn query_factor(&self, name: u32) -> Option<Values> {
        let (stage, is_bias, component) = find_factor(name)?;
        let stage = &self.stages[stage];
        Some(if is_bias { stage.bias } else { stage.scale }[component].to_values())
    }

    pub(super) fn tables_enabled(&self) -> [bool; 3] {
        [self.color_table, self.post_convolution_table, self.post_matrix_table]
    }
}

impl Context {
    pub fn pixel_transfer(&mut self, TransferName(name): TransferName, param: Params) -> GlResult {
        let mode = &mut self.pixels.mode;
        match name {
            GL_MAP_COLOR => mode.map_color = param.boolean(),
            GL_MAP_STENCIL => mode.map_stencil = param.boolean(),
            GL_INDEX_SHIFT => mode.index_shift = param.integer(),
            GL_INDEX_OFFSET => mode.index_offset = param.integer(),
            GL_DEPTH_SCALE => mode.depth_scale = param.float(),
            GL_DEPTH_BIAS => mode.depth_bias = param.float(),
            _ => {
                let unknown = GlError::invalid_enum("pname", name, "must name a pixel transfer mode");
                let (stage, is_bias, component) = find_factor(name).ok_or(unknown)?;
                let stage = &mut mode.stages[stage];
                (if is_bias { &mut stage.bias } else { &mut stage.scale })[component] = param.float();
            }
        }
        Ok(())
    }

    pub fn pixel_zoom(&mut self, x: f32, y: f32) -> GlResult {
        (self.pixels.mode.zoom_x, self.pixels.mode.zoom_y) = (x, y);
        Ok(())
    }
}
