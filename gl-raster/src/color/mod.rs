//! Colours at two precisions behind one set of operations, so that each stage is written once.
//!
//! [`Fixed`] keeps 15 fractional bits and two channels in a lane, which halves the work and stays within a
//! small fraction of an 8-bit step. [`Float`] serves shaders, 16-bit targets and colour indices.

mod fixed;
mod float;

pub use fixed::Fixed;
pub use float::Float;

use crate::row::{Row, Span};
use crate::simd::{F, I, Isa, V4};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Precision {
    Fixed,
    Float,
}

/// A batch of colours at either precision.
pub type ColorRows = [Row; 4];

/// Sixteen RGBA colours. Components stay in `[0, 1]`: every operation clamps.
pub trait Color<S: Isa>: Copy {
    const PRECISION: Precision;

    fn load(s: S, rows: &ColorRows, vector: usize) -> Self;
    fn store(self, rows: &mut ColorRows, vector: usize);
    fn load_span(s: S, rows: &ColorRows, span: Span) -> Self;
    fn store_span(self, rows: &mut ColorRows, span: Span);

    fn from_floats(components: V4<S>) -> Self;
    fn to_floats(self) -> V4<S>;
    /// The same value in all four components.
    fn gray(value: F<S>) -> Self;
    fn from_bgra8(pixels: I<S>) -> Self;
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
