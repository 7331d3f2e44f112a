//! The operations that have no effect but their result.

use gl_raster::shader::{Binary, Unary};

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
