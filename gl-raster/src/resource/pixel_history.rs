//! What happened to one pixel, as [`crate::Renderer::watch`] reports it.

use super::format::Numeric;
use super::state::CompareFunc;
use super::{Format, Rect};

/// A clear, or a primitive that covered the pixel.
#[derive(Clone, Debug)]
pub struct PixelEvent {
    pub cause: Cause,
    /// A bit for each sample that it covered.
    pub samples: u8,
    /// In order. Only the last can be a rejection.
    pub steps: Vec<Step>,
    /// For each sample.
    pub before: Vec<Stored>,
    pub after: Vec<Stored>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    Clear,
    Point,
    Line,
    Triangle { is_back: bool },
    Pixels,
}

/// What the buffers hold at one sample.
#[derive(Clone, Debug, PartialEq)]
pub struct Stored {
    /// The number, the format and the value of each draw buffer. An sRGB value is its code.
    pub colors: Vec<(usize, Format, Components)>,
    pub depth: Option<f32>,
    pub stencil: Option<u8>,
}

/// Red, green, blue and alpha.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Components {
    /// The bits of floats, unless `numeric` says that they are integers.
    pub words: [u32; 4],
    pub numeric: Numeric,
}

impl Components {
    pub fn new(values: [f32; 4], numeric: Numeric) -> Self {
        Self { words: values.map(f32::to_bits), numeric }
    }
}

#[derive(Clone, Debug)]
pub enum Step {
    Culled,
    Scissored(Rect),
    Color(ColorStage, [f32; 4]),
    Lookup(LookupHistory),
    /// A fragment shader has run. These are the words of its code's inputs and of its outputs, in their order.
    Inputs(Vec<u32>),
    Outputs(Vec<u32>),
    Discarded,
    /// Alpha to coverage, the sample coverage or the sample mask has left it no sample.
    Uncovered,
    Test(Test),
}

/// What has just made a fixed-function colour.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ColorStage {
    Primary,
    Unit(usize),
    Sum,
    Fog { distance: f32 },
    Antialiasing,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TestKind {
    Alpha,
    Stencil { mask: u8 },
    Depth,
}

/// It passes when `left FUNCTION right` holds.
#[derive(Clone, Copy, Debug)]
pub struct Test {
    pub kind: TestKind,
    pub left: f32,
    pub function: CompareFunc,
    pub right: f32,
    pub passed: bool,
}

impl Step {
    pub fn rejects(&self) -> bool {
        match self {
            Self::Culled | Self::Scissored(_) | Self::Discarded | Self::Uncovered => true,
            Self::Test(test) => !test.passed,
            _ => false,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TextureSource {
    Unit(usize),
    /// One of the program's.
    Sampler(usize),
}

#[derive(Clone, Debug)]
pub struct LookupHistory {
    pub source: TextureSource,
    /// As many as the texture takes. None if there is no complete texture.
    pub coordinates: Vec<f32>,
    /// With its biases. `None` where the texture is filtered alike at every size.
    pub level_of_detail: Option<f32>,
    /// Those with a weight. For an anisotropic filter, those of a probe at its centre.
    pub texels: Vec<TexelHistory>,
    pub is_anisotropic: bool,
    pub result: Components,
}

impl LookupHistory {
    pub(crate) fn of_no_texture(source: TextureSource) -> Self {
        Self {
            source,
            coordinates: Vec::new(),
            level_of_detail: None,
            texels: Vec::new(),
            is_anisotropic: false,
            result: Components::new([0.0, 0.0, 0.0, 1.0], Numeric::Unorm),
        }
    }
}

#[derive(Clone, Debug)]
pub struct TexelHistory {
    /// Counted from the base level.
    pub level: usize,
    pub face: Option<usize>,
    /// `None` for the border colour. A border texel is at -1 or at the side.
    pub place: Option<Vec<i32>>,
    pub weight: f32,
    pub value: Components,
}
