//! Colours as floats.

use super::{Clamp, Color, ColorRows, Precision};
use crate::simd::{F, I, Isa, Span, V3, V4};

/// Red, green, blue and alpha.
#[derive(Clone, Copy)]
pub struct Float<S: Isa>(pub [F<S>; 4]);

macro_rules! each {
    ($index:ident => $body:expr) => {
        Float([
            {
                let $index = 0;
                $body
            },
            {
                let $index = 1;
                $body
            },
            {
                let $index = 2;
                $body
            },
            {
                let $index = 3;
                $body
            },
        ])
    };
}

/// Where red, green, blue and alpha lie in a BGRA pixel.
const BYTE_SHIFTS: [u32; 4] = [16, 8, 0, 24];

impl<S: Isa> Color<S> for Float<S> {
    const PRECISION: Precision = Precision::Float;

    #[inline(always)]
    fn load(s: S, rows: &ColorRows, vector: usize) -> Self {
        each!(c => rows[c][vector].float(s))
    }

    #[inline(always)]
    fn store(self, rows: &mut ColorRows, vector: usize) {
        for (row, component) in rows.iter_mut().zip(self.0) {
            row[vector] = component.lanes();
        }
    }

    #[inline(always)]
    fn load_span(s: S, rows: &ColorRows, span: Span) -> Self {
        each!(c => rows[c].load_span(s, span).as_float())
    }

    #[inline(always)]
    fn store_span(self, rows: &mut ColorRows, span: Span) {
        for (row, component) in rows.iter_mut().zip(self.0) {
            row.store_span(span, component.bits());
        }
    }

    #[inline(always)]
    fn from_floats(components: V4<S>) -> Self {
        Self(components.0)
    }

    #[inline(always)]
    fn clamped(self, range: Clamp) -> Self {
        each!(c => range.apply(self.0[c]))
    }

    #[inline(always)]
    fn to_floats(self) -> V4<S> {
        V4(self.0)
    }

    #[inline(always)]
    fn gray(value: F<S>) -> Self {
        Self([value.saturate(); 4])
    }

    #[inline(always)]
    fn from_bgra8(pixels: I<S>) -> Self {
        each!(c => (pixels.shift_down(BYTE_SHIFTS[c]) & 0xff).to_float() * (1.0 / 255.0))
    }

    #[inline(always)]
    fn to_bgra8(self) -> I<S> {
        let mut pixels = I::splat(self.0[0].isa(), 0);
        for (component, shift) in self.0.into_iter().zip(BYTE_SHIFTS) {
            pixels = pixels | (component * 255.0 + 0.5).truncate_to_int() << shift;
        }
        pixels
    }

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        each!(c => self.0[c] * other.0[c])
    }

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        each!(c => self.0[c] + other.0[c])
    }

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        each!(c => self.0[c] - other.0[c])
    }

    #[inline(always)]
    fn add_signed(self, other: Self) -> Self {
        each!(c => self.0[c] + other.0[c] - 0.5)
    }

    #[inline(always)]
    fn min(self, other: Self) -> Self {
        each!(c => self.0[c].min(other.0[c]))
    }

    #[inline(always)]
    fn max(self, other: Self) -> Self {
        each!(c => self.0[c].max(other.0[c]))
    }

    #[inline(always)]
    fn one_minus(self) -> Self {
        each!(c => -self.0[c] + 1.0)
    }

    #[inline(always)]
    fn mix(self, other: Self, share: Self) -> Self {
        each!(c => self.0[c] + (other.0[c] - self.0[c]) * share.0[c])
    }

    #[inline(always)]
    fn dot3(self, other: Self) -> Self {
        let half = V3([self.0[0].constant(0.5); 3]);
        Self([(V4(self.0).xyz() - half).dot(V4(other.0).xyz() - half) * 4.0; 4])
    }

    #[inline(always)]
    fn alpha(self) -> Self {
        Self([self.0[3]; 4])
    }

    #[inline(always)]
    fn with_alpha_of(self, other: Self) -> Self {
        Self(V4(self.0).xyz().extend(other.0[3]).0)
    }
}
