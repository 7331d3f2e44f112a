//! Elementary functions from exact operations alone, so that they are the same on every CPU.

use super::{F, Isa};
use std::f32::consts::{FRAC_1_SQRT_2, LN_2, LOG2_E};

/// Coefficients from the highest power down.
#[inline(always)]
pub fn polynomial<S: Isa, const N: usize>(x: F<S>, coefficients: [f32; N]) -> F<S> {
    let mut sum = x.constant(coefficients[0]);
    for coefficient in &coefficients[1..] {
        sum = sum * x + *coefficient;
    }
    sum
}

/// Within a few units in the last place, and exact for whole numbers.
#[inline(always)]
pub fn exp2<S: Isa>(x: F<S>) -> F<S> {
    let x = x.clamp(-127.0, 128.0);
    let whole = x.round_to_int();
    let series = [1.0 / 720.0, 1.0 / 120.0, 1.0 / 24.0, 1.0 / 6.0, 0.5, 1.0, 1.0];
    polynomial((x - whole.to_float()) * LN_2, series) * ((whole + 127) << 23).as_float()
}

/// For positive `x`: within a few units in the last place, and exact for powers of two. Zero gives -127.
#[inline(always)]
pub fn log2<S: Isa>(x: F<S>) -> F<S> {
    let bits = x.abs().bits();
    let exponent = (bits - FRAC_1_SQRT_2.to_bits().cast_signed()) >> 23;
    let mantissa = (bits - (exponent << 23)).as_float();
    // The series of 2 artanh(t), which is ln(mantissa).
    let t = (mantissa - 1.0) / (mantissa + 1.0);
    let series = [2.0 * LOG2_E / 7.0, 2.0 * LOG2_E / 5.0, 2.0 * LOG2_E / 3.0, 2.0 * LOG2_E];
    exponent.to_float() + t * polynomial(t * t, series)
}

/// Within 0.0002, continuous, and exact for powers of two.
#[inline(always)]
pub fn coarse_log2<S: Isa>(x: F<S>) -> F<S> {
    let bits = x.abs().bits();
    let fraction = ((bits & 0x007f_ffff) | 0x3f80_0000).as_float() - 1.0;
    let fit = [-0.082_129, 0.321_184, -0.677_780, 1.438_725];
    ((bits >> 23) - 127).to_float() + fraction * polynomial(fraction, fit)
}

/// For `x >= 0`. Zero to the power of zero is one.
#[inline(always)]
pub fn pow<S: Isa>(x: F<S>, y: F<S>) -> F<S> {
    exp2(log2(x) * y).replace(x.le(0.0) & y.gt(0.0), 0.0)
}
