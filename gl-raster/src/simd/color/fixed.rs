//! Colours with 15 fractional bits.

use super::{Clamp, Color, ColorRows, Float, Precision};
use crate::simd::{F, H, I, Isa, Span, V4};

/// Blue and red, then green and alpha: the even and the odd bytes of a BGRA pixel. One is 32767.
#[derive(Clone, Copy)]
pub struct Fixed<S: Isa>(pub [H<S>; 2]);

const ONE: i16 = i16::MAX;
const HALF: i16 = 1 << 14;

/// [`H::mul_high`] by this takes a byte in the upper half of 16 bits to this precision: 255 becomes one.
pub const BYTE_SCALE: u16 = ((ONE as u32) << 16).div_ceil(255 << 8) as u16;
/// Quarters of an 8-bit step.
const SETTLED_STEPS: i16 = 4 * 255;

/// Rounds up, so that a value halfway between two 8-bit steps ends on the upper one, as a clear colour does.
#[inline(always)]
fn quantize<S: Isa>(value: F<S>) -> I<S> {
    (value * 32768.0 + 0.99).clamp(0.0, 32767.0).truncate_to_int()
}

macro_rules! both {
    ($($color:ident),* => $body:expr) => {
        Fixed([{ $(let $color = $color.0[0];)* $body }, { $(let $color = $color.0[1];)* $body }])
    };
}

impl<S: Isa> Color<S> for Fixed<S> {
    const PRECISION: Precision = Precision::Fixed;

    #[inline(always)]
    fn load(s: S, rows: &ColorRows, vector: usize) -> Self {
        Self([rows[0][vector].int(s).halves(), rows[1][vector].int(s).halves()])
    }

    #[inline(always)]
    fn store(self, rows: &mut ColorRows, vector: usize) {
        rows[0][vector] = self.0[0].words().lanes();
        rows[1][vector] = self.0[1].words().lanes();
    }

    #[inline(always)]
    fn load_span(s: S, rows: &ColorRows, span: Span) -> Self {
        Self([rows[0].load_span(s, span).halves(), rows[1].load_span(s, span).halves()])
    }

    #[inline(always)]
    fn store_span(self, rows: &mut ColorRows, span: Span) {
        rows[0].store_span(span, self.0[0].words());
        rows[1].store_span(span, self.0[1].words());
    }

    #[inline(always)]
    fn from_floats(V4([red, green, blue, alpha]): V4<S>) -> Self {
        Self([
            (quantize(blue) | quantize(red) << 16).halves(),
            (quantize(green) | quantize(alpha) << 16).halves(),
        ])
    }

    #[inline(always)]
    fn to_floats(self) -> V4<S> {
        V4(Self::components(self.0, 1.0 / f32::from(ONE)))
    }

    #[inline(always)]
    fn clamped(self, _: Clamp) -> Self {
        self
    }

    #[inline(always)]
    fn gray(value: F<S>) -> Self {
        Self([quantize(value).low_half_twice(); 2])
    }

    #[inline(always)]
    fn from_bgra8(pixels: I<S>) -> Self {
        let (pixels, scale) = (pixels.halves(), BYTE_SCALE.cast_signed());
        Self([(pixels << 8).mul_high(scale), (pixels & !0xff).mul_high(scale)])
    }

    #[inline(always)]
    fn to_bgra8(self) -> I<S> {
        self.0[0].mul_q15(255).words() | (self.0[1].mul_q15(255) << 8).words()
    }

    #[inline(always)]
    fn mul(self, b: Self) -> Self {
        let a = self;
        both!(a, b => a.mul_q15(b))
    }

    #[inline(always)]
    fn add(self, b: Self) -> Self {
        let a = self;
        both!(a, b => a.saturating_add(b))
    }

    #[inline(always)]
    fn sub(self, b: Self) -> Self {
        let a = self;
        both!(a, b => (a - b).max(0))
    }

    #[inline(always)]
    fn add_signed(self, b: Self) -> Self {
        let a = self;
        both!(a, b => (a - HALF).saturating_add(b).max(0))
    }

    #[inline(always)]
    fn min(self, b: Self) -> Self {
        let a = self;
        both!(a, b => a.min(b))
    }

    #[inline(always)]
    fn max(self, b: Self) -> Self {
        let a = self;
        both!(a, b => a.max(b))
    }

    #[inline(always)]
    fn one_minus(self) -> Self {
        let a = self;
        both!(a => a.constant(ONE) - a)
    }

    #[inline(always)]
    fn mix(self, b: Self, share: Self) -> Self {
        let a = self;
        both!(a, b, share => a + (b - a).mul_q15(share))
    }

    #[inline(always)]
    fn dot3(self, b: Self) -> Self {
        let a = self;
        // Each product is halved, so that (-1)² fits.
        let [even, odd] = both!(a, b => (a - HALF).mul_q15((b - HALF) << 1)).0;
        let sum = (even.words() >> 16) + (even.words() << 16 >> 16) + (odd.words() << 16 >> 16);
        Self([(sum << 1).clamp(0, i32::from(ONE)).low_half_twice(); 2])
    }

    #[inline(always)]
    fn alpha(self) -> Self {
        Self([self.0[1].words().high_half_twice(); 2])
    }

    #[inline(always)]
    fn with_alpha_of(self, other: Self) -> Self {
        Self([self.0[0], ((self.0[1].words() & 0xffff) | (other.0[1].words() & !0xffff)).halves()])
    }
}

impl<S: Isa> Fixed<S> {
    /// A filtered colour as floats, rounded to quarters of an 8-bit step. That undoes the filter's
    /// truncation, so a shader that samples a plain area gets exactly its texels' value.
    #[inline(always)]
    pub fn settle(self) -> Float<S> {
        let a = self;
        let [even, odd] = both!(a => a.saturating_add(7).mul_q15(SETTLED_STEPS)).0;
        Float(Self::components([even, odd], 1.0 / f32::from(SETTLED_STEPS)))
    }

    /// What [`Self::settle`] gives for one BGRA texel with all of the weight.
    #[inline(always)]
    pub fn settled_bytes(texel: I<S>) -> Float<S> {
        let bytes = [texel.halves() & 0xff, (texel.shift_down(8).halves() & 0xff)];
        Float(Self::components(bytes, 4.0 / f32::from(SETTLED_STEPS)))
    }

    #[inline(always)]
    fn components([even, odd]: [H<S>; 2], scale: f32) -> [F<S>; 4] {
        let (even, odd) = (even.words(), odd.words());
        [
            (even >> 16).to_float() * scale,
            (odd & 0xffff).to_float() * scale,
            (even & 0xffff).to_float() * scale,
            (odd >> 16).to_float() * scale,
        ]
    }
}
