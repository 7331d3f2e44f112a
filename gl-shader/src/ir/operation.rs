//! The operations that have no effect but their result.

use gl_raster::shader::{Binary, LookupOperation, Unary};

/// An operand with one component stands for as many copies of it as the others have.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operation {
    /// One of the rasterizer's own, on each component. It is named for floats, and the operands' type picks the kind.
    Unary(Unary),
    Binary(Binary),
    /// With the operands exchanged.
    Reversed(Binary),
    /// Builds the result's type from the operands' components.
    Construct,
    /// The product of linear algebra.
    Product,
    /// Compare whole values.
    Same,
    Different,
    Not,
    Any,
    All,
    Radians,
    Degrees,
    Tan,
    Asin,
    Acos,
    Atan,
    Exp,
    Log,
    Mod,
    Clamp,
    Mix,
    Step,
    SmoothStep,
    Width,
    Length,
    Distance,
    Dot,
    Cross,
    Normalize,
    FaceForward,
    Reflect,
    Refract,
    OuterProduct,
    Transpose,
    Noise,
    /// Of integers.
    Remainder,
    Sinh,
    Cosh,
    Tanh,
    Asinh,
    Acosh,
    Atanh,
    /// Halves go to the even neighbour.
    Round,
    /// What truncation leaves out.
    SignedFraction,
    IsNan,
    IsInf,
    /// The second operand where the third is true, and the first elsewhere.
    Choose,
    Determinant,
    Inverse,
    /// Between floats and the equal parts of one word.
    Pack(PackedAs),
    Unpack(PackedAs),
    /// The words as they are, in a type of the same size.
    Reinterpret,
    MultiplyAdd,
    /// The parts of `frexp`, and `ldexp`.
    Significand,
    Exponent,
    Scale,
    Carry,
    Borrow,
    /// The upper word of a product of integers.
    MultiplyHigh,
    ExtractBits,
    InsertBits,
    ReverseBits,
    CountBits,
    LowestBit,
    HighestBit,
    /// Of a multisample texture or image.
    Samples,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum PackedAs {
    Unorm,
    Snorm,
    Half,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Lookup {
    pub operation: LookupOperation,
    pub is_projective: bool,
    pub detail: Detail,
    /// In texels.
    pub offset: [i8; 3],
    /// The result starts at this one of the rasterizer's four.
    pub first_channel: u8,
}

impl Lookup {
    pub fn new(operation: LookupOperation, detail: Detail) -> Self {
        Self { operation, is_projective: false, detail, offset: [0; 3], first_channel: 0 }
    }
}

/// What follows the coordinates among a texture lookup's operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Detail {
    Implicit,
    Biased,
    Explicit,
    /// Along x, then along y.
    Gradients,
}
