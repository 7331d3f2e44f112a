//! Colours at two precisions behind one set of operations, so that each stage is written once.
//!
//! [`Fixed`] keeps 15 fractional bits and two channels in a lane, which halves the work and stays within a
//! small fraction of an 8-bit step. [`Float`] serves all other targets, unclamped colours and colour indices.

mod fixed;
mod float;

pub use fixed::{BYTE_SCALE, Fixed};
pub use float::Float;

use crate::simd::{Count, F, I, Isa, Row, Span, V4, simd};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Precision {
    Fixed,
    Float,
}

/// The range that a stage limits its colours to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Clamp {
    /// `[0, 1]`.
    Unit,
    /// `[-1, 1]`.
    Signed,
    None,
}

impl Clamp {
    pub(crate) fn unit_if(clamps: bool) -> Self {
        if clamps { Self::Unit } else { Self::None }
    }

    #[inline(always)]
    pub(crate) fn apply<S: Isa>(self, value: F<S>) -> F<S> {
        match self {
            Self::Unit => value.saturate(),
            Self::Signed => value.clamp(-1.0, 1.0),
            Self::None => value,
        }
    }
}

/// A batch of colours at either precision.
pub type ColorRows = [Row; 4];

/// Sixteen RGBA colours. Those in fixed point saturate, and serve only where every stage clamps to `[0, 1]`. Floats
/// have any range until [`Self::clamped`].
pub trait Color<S: Isa>: Copy {
    const PRECISION: Precision;

    fn load(s: S, rows: &ColorRows, vector: usize) -> Self;
    fn store(self, rows: &mut ColorRows, vector: usize);
    fn load_span(s: S, rows: &ColorRows, span: Span) -> Self;
    fn store_span(self, rows: &mut ColorRows, span: Span);

    fn from_floats(components: V4<S>) -> Self;
    fn to_floats(self) -> V4<S>;
    fn clamped(self, range: Clamp) -> Self;
    /// The same value, clamped to `[0, 1]`, in all four components.
    fn gray(value: F<S>) -> Self;
    fn from_bgra8(pixels: I<S>) -> Self;
    /// The components are in `[0, 1]`.
    fn to_bgra8(self) -> I<S>;

    fn mul(self, other: Self) -> Self;
    fn add(self, other: Self) -> Self;
    fn sub(self, other: Self) -> Self;
    /// `self + other - 0.5`.
    fn add_signed(self, other: Self) -> Self;
    fn min(self, other: Self) -> Self;
    fn max(self, other: Self) -> Self;
    fn one_minus(self) -> Self;
    /// `self` where `share` is 0, and `other` where it is 1.
    fn mix(self, other: Self, share: Self) -> Self;
    /// The dot product of the RGB parts, each mapped to `[-1, 1]`, in all four components.
    fn dot3(self, other: Self) -> Self;
    /// Alpha in all four components.
    fn alpha(self) -> Self;
    fn with_alpha_of(self, other: Self) -> Self;

    #[inline(always)]
    fn splat(s: S, color: [f32; 4]) -> Self {
        Self::from_floats(V4::splat(s, color.into()))
    }
}

/// Costs nothing in fixed point.
#[inline(always)]
pub fn clamp_rows<S: Isa, C: Color<S>>(s: S, range: Clamp, count: Count, rows: &mut ColorRows) {
    if C::PRECISION == Precision::Float && range != Clamp::None {
        clamp_floats(s, range, count, rows);
    }
}

#[simd]
fn clamp_floats<S: Isa>(s: S, range: Clamp, count: Count, rows: &mut ColorRows) {
    for vector in count.vectors() {
        Float::load(s, rows, vector).clamped(range).store(rows, vector);
    }
}
