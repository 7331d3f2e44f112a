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
