//! Fragment colouring and the per-fragment operations.

use super::{CombineFunc, Combiner, CompareFunc};
use crate::resource::limits::{DRAW_BUFFERS, TEXTURE_UNITS};

/// Tests and writes for a buffer that the target lacks are skipped.
#[derive(Clone, Debug, PartialEq)]
pub struct FragmentState {
    /// `None` passes the previous colour on.
    pub combiners: [Option<Combiner>; TEXTURE_UNITS],
    /// Adds the secondary colour after texturing.
    pub color_sum: bool,
    pub fog: Option<Fog>,
    pub coverage: CoverageState,
    /// While multisampling, the fragment shader runs for each sample.
    pub shades_samples: bool,
    pub alpha_test: Option<AlphaTest>,
    /// For front faces, points and lines; then for back faces.
    pub stencil: Option<[StencilFace; 2]>,
    pub depth: Option<DepthTest>,
    /// Colours are clamped to `[0, 1]` after each step of colouring, and not only to what a buffer holds.
    pub clamps_colors: bool,
    /// Buffers in an sRGB format are blended and written as light, and not as codes.
    pub encodes_srgb: bool,
    /// For each draw buffer.
    pub outputs: [ColorOutput; DRAW_BUFFERS],
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ColorOutput {
    pub merge: Merge,
    pub mask: ColorMask,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fog {
    pub curve: FogCurve,
    /// On a colour-index target, the first component is the fog index.
    pub color: [f32; 4],
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum FogCurve {
    Linear { start: f32, end: f32 },
    Exp { density: f32 },
    Exp2 { density: f32 },
}

/// These apply only while multisampling.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct CoverageState {
    pub alpha_to_coverage: bool,
    pub alpha_to_one: bool,
    /// The share of the samples to keep, and whether to keep the others instead.
    pub sample_coverage: Option<(f32, bool)>,
    /// A bit for each sample that is not written.
    pub masked_samples: u8,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct AlphaTest {
    pub function: CompareFunc,
    pub reference: f32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DepthTest {
    pub function: CompareFunc,
    pub write: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct StencilFace {
    pub function: CompareFunc,
    pub reference: u8,
    pub value_mask: u8,
    pub write_mask: u8,
    pub on_fail: StencilOp,
    pub on_depth_fail: StencilOp,
    pub on_pass: StencilOp,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StencilOp {
    Keep,
    Zero,
    Replace,
    Increment,
    Decrement,
    Invert,
    IncrementWrap,
    DecrementWrap,
}

/// How a fragment's colour meets the stored one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Merge {
    Replace,
    Blend(Blend),
    Logic(LogicOp),
    Advanced(BlendMode),
}

/// The equations of `KHR_blend_equation_advanced`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BlendMode {
    Multiply,
    Screen,
    Overlay,
    Darken,
    Lighten,
    ColorDodge,
    ColorBurn,
    HardLight,
    SoftLight,
    Difference,
    Exclusion,
    Hue,
    Saturation,
    Color,
    Luminosity,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Blend {
    pub rgb: BlendRule,
    pub alpha: BlendRule,
    pub constant: [f32; 4],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BlendRule {
    pub equation: BlendEquation,
    pub source: BlendFactor,
    pub destination: BlendFactor,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BlendEquation {
    Add,
    Subtract,
    ReverseSubtract,
    Min,
    Max,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BlendFactor {
    Zero,
    One,
    SrcColor,
    OneMinusSrcColor,
    DstColor,
    OneMinusDstColor,
    SrcAlpha,
    OneMinusSrcAlpha,
    DstAlpha,
    OneMinusDstAlpha,
    ConstantColor,
    OneMinusConstantColor,
    ConstantAlpha,
    OneMinusConstantAlpha,
    SrcAlphaSaturate,
    /// These four take a fragment shader's second colour.
    Src1Color,
    OneMinusSrc1Color,
    Src1Alpha,
    OneMinusSrc1Alpha,
}

impl Blend {
    #[inline(always)]
    pub fn reads_second_color(&self) -> bool {
        let last = |rule: BlendRule| (rule.source as u8).max(rule.destination as u8);
        last(self.rgb).max(last(self.alpha)) >= BlendFactor::Src1Color as u8
    }
}

/// The discriminant is the truth table: bits 0 to 3 give the result for (source, stored) bits of (1, 1),
/// (1, 0), (0, 1) and (0, 0).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LogicOp {
    Clear,
    And,
    AndReverse,
    Copy,
    AndInverted,
    Noop,
    Xor,
    Or,
    Nor,
    Equiv,
    Invert,
    OrReverse,
    CopyInverted,
    OrInverted,
    Nand,
    Set,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ColorMask {
    Rgba([bool; 4]),
    /// The writable bits of a colour index.
    Index(u8),
}

impl ColorMask {
    pub const ALL: Self = Self::Rgba([true; 4]);
    pub const NONE: Self = Self::Rgba([false; 4]);

    pub(crate) fn is_full(self) -> bool {
        matches!(self, Self::ALL | Self::Index(u8::MAX))
    }

    pub fn is_empty(self) -> bool {
        matches!(self, Self::NONE | Self::Index(0))
    }
}

impl Default for FragmentState {
    fn default() -> Self {
        Self {
            combiners: [None; TEXTURE_UNITS],
            color_sum: false,
            fog: None,
            coverage: CoverageState::default(),
            shades_samples: false,
            alpha_test: None,
            stencil: None,
            depth: None,
            clamps_colors: true,
            encodes_srgb: false,
            outputs: [ColorOutput { merge: Merge::Replace, mask: ColorMask::ALL }; DRAW_BUFFERS],
        }
    }
}

impl FragmentState {
    pub(crate) fn writes_color(&self) -> bool {
        self.outputs.iter().any(|output| !output.mask.is_empty())
    }

    /// A scaled dot product multiplies the error in its arguments by up to 24, too much for fixed point.
    pub(crate) fn magnifies_errors(&self) -> bool {
        let is_dot = |function| matches!(function, CombineFunc::Dot3Rgb | CombineFunc::Dot3Rgba);
        self.combiners
            .iter()
            .flatten()
            .any(|combiner| is_dot(combiner.rgb.function) && combiner.rgb.scale_shift > 0)
    }

    pub(crate) fn uses_color(&self) -> bool {
        self.writes_color() || self.alpha_test.is_some() || self.coverage.alpha_to_coverage
    }
}
