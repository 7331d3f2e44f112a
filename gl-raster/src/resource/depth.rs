//! The two kinds of depth, and the integer keys by which both are compared.

use super::Format;
use crate::simd::{F, I, Isa};

/// The largest 24-bit depth.
pub const DEPTH_MAX: u32 = (1 << 24) - 1;

/// How the first word of a texel holds its depth. A depth's *key* is below 2³⁰, and keys have the order of their
/// depths.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum DepthKind {
    /// The upper 24 bits, which are the key.
    #[default]
    Fixed,
    /// A float from 0 to 1, whose bits are the key.
    Float,
}

impl DepthKind {
    pub fn of(format: Format) -> Self {
        if format.descriptor().is_float() { Self::Float } else { Self::Fixed }
    }

    /// The bits of the word that lie below the key.
    #[inline(always)]
    const fn shift(self) -> u32 {
        match self {
            Self::Fixed => 8,
            Self::Float => 0,
        }
    }

    /// A depth of 1 in the units of a depth plane.
    #[inline(always)]
    pub const fn scale(self) -> f32 {
        match self {
            Self::Fixed => DEPTH_MAX as f32,
            Self::Float => 1.0,
        }
    }

    #[inline(always)]
    pub fn stored_key<S: Isa>(self, word: I<S>) -> I<S> {
        word.shift_down(self.shift())
    }

    /// `word` with another key.
    #[inline(always)]
    pub fn with_key<S: Isa>(self, word: I<S>, key: I<S>) -> I<S> {
        key << self.shift() | word & ((1 << self.shift()) - 1)
    }

    /// Clamps `depth` to `[0, 1]`.
    #[inline(always)]
    pub fn key<S: Isa>(self, depth: F<S>) -> I<S> {
        match self {
            Self::Fixed => (depth.saturate() * DEPTH_MAX as f32).round_to_int(),
            Self::Float => depth.saturate().bits(),
        }
    }

    #[inline(always)]
    pub fn depth<S: Isa>(self, key: I<S>) -> F<S> {
        match self {
            Self::Fixed => key.to_float() / DEPTH_MAX as f32,
            Self::Float => key.as_float(),
        }
    }

    /// The word that holds `depth`, clamped, and zeros besides.
    pub fn word(self, depth: f64) -> u32 {
        let depth = if depth > 0.0 { depth.min(1.0) } else { 0.0 };
        match self {
            Self::Fixed => ((depth * f64::from(DEPTH_MAX) + 0.5) as u32) << self.shift(),
            Self::Float => (depth as f32).to_bits(),
        }
    }

    /// The unit of polygon offset, in those of a depth plane, for a primitive that reaches to `farthest`.
    #[inline(always)]
    pub fn resolution(self, farthest: f32) -> f32 {
        match self {
            // Two steps, as rounding a vertex's depth to a float may cost one.
            Self::Fixed => 2.0,
            Self::Float => f32::from_bits(farthest.to_bits() & Self::EXPONENT_BITS) * f32::EPSILON,
        }
    }

    /// [`Self::resolution`] for each lane.
    #[inline(always)]
    pub fn resolutions<S: Isa>(self, farthest: F<S>) -> F<S> {
        match self {
            Self::Fixed => farthest.constant(self.resolution(1.0)),
            Self::Float => (farthest.bits() & Self::EXPONENT_BITS.cast_signed()).as_float() * f32::EPSILON,
        }
    }

    const EXPONENT_BITS: u32 = f32::INFINITY.to_bits();
}
