//! Elementary functions from exact operations alone, so that they are the same on every CPU.

use super::{Arithmetic, F};
use std::f32::consts::{FRAC_1_PI, FRAC_1_SQRT_2, FRAC_PI_2, FRAC_PI_4, LN_2, LOG2_E, PI};

/// Coefficients from the highest power down.
#[inline(always)]
pub fn polynomial<S: Arithmetic, const N: usize>(x: F<S>, coefficients: [f32; N]) -> F<S> {
    let mut sum = x.constant(coefficients[0]);
    for coefficient in &coefficients[1..] {
        sum = sum * x + *coefficient;
    }
    sum
}

/// Within a few units in the last place, and exact for whole numbers.
#[inline(always)]
pub fn exp2<S: Arithmetic>(x: F<S>) -> F<S> {
    let x = x.clamp(-127.0, 128.0);
    let whole = x.round_to_int();
    let series = [1.0 / 720.0, 1.0 / 120.0, 1.0 / 24.0, 1.0 / 6.0, 0.5, 1.0, 1.0];
    polynomial((x - whole.to_float()) * LN_2, series) * ((whole + 127) << 23).as_float()
}

/// For positive `x`: within a few units in the last place, and exact for powers of two. Zero gives -127.
#[inline(always)]
pub fn log2<S: Arithmetic>(x: F<S>) -> F<S> {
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
pub fn coarse_log2<S: Arithmetic>(x: F<S>) -> F<S> {
    let bits = x.abs().bits();
    let fraction = ((bits & 0x007f_ffff) | 0x3f80_0000).as_float() - 1.0;
    let fit = [-0.082_129, 0.321_184, -0.677_780, 1.438_725];
    ((bits >> 23) - 127).to_float() + fraction * polynomial(fraction, fit)
}

/// For `x >= 0`. Zero to the power of zero is one.
#[inline(always)]
pub fn pow<S: Arithmetic>(x: F<S>, y: F<S>) -> F<S> {
    exp2(log2(x) * y).replace(x.le(0.0) & y.gt(0.0), 0.0)
}

/// `sin(x - turns π)`, where that argument is within a quarter turn of zero. π is split in three, so that the
/// first two products are exact.
#[inline(always)]
fn reduced_sin<S: Arithmetic>(x: F<S>, turns: F<S>) -> F<S> {
    let r = (x - turns * 3.140_625 - turns * 9.675_026e-4 - turns * 1.509_958e-7).clamp(-2.0, 2.0);
    let series = [-1.0 / 39_916_800.0, 1.0 / 362_880.0, -1.0 / 5040.0, 1.0 / 120.0, -1.0 / 6.0];
    (r + r * (r * r) * polynomial(r * r, series)).clamp(-1.0, 1.0)
}

#[inline(always)]
pub fn sin<S: Arithmetic>(x: F<S>) -> F<S> {
    let turns = (x * FRAC_1_PI).round_to_int();
    (reduced_sin(x, turns.to_float()).bits() ^ turns << 31).as_float()
}

#[inline(always)]
pub fn cos<S: Arithmetic>(x: F<S>) -> F<S> {
    let turns = (x * FRAC_1_PI + 0.5).round_to_int();
    (reduced_sin(x, turns.to_float() - 0.5).bits() ^ turns << 31).as_float().replace(x.eq(0.0), 1.0)
}

/// The angle of (`x`, `y`), and zero at the origin.
#[inline(always)]
pub fn atan2<S: Arithmetic>(y: F<S>, x: F<S>) -> F<S> {
    let (small, large) = (x.abs().min(y.abs()), x.abs().max(y.abs()));
    let ratio = (small / large).replace(small.eq(large), 1.0).replace(large.eq(0.0), 0.0);
    // Past tan(π/8) the series is taken about π/4, so that it converges quickly.
    let is_far = ratio.gt(0.414_213_57);
    let t = ratio.replace(is_far, (ratio - 1.0) / (ratio + 1.0));
    let series = [1.0 / 13.0, -1.0 / 11.0, 1.0 / 9.0, -1.0 / 7.0, 0.2, -1.0 / 3.0, 1.0];
    let angle = t * polynomial(t * t, series) + t.constant(0.0).replace(is_far, FRAC_PI_4);
    let angle = angle.replace(y.abs().gt(x.abs()), -angle + FRAC_PI_2);
    let angle = angle.replace(x.lt(0.0), -angle + PI);
    angle.replace(y.lt(0.0), -angle)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::simd::{Isa, dispatch};
    use crate::system::SimdLevel;

    fn all<S: Isa>(s: S, x: f32) -> [f32; 7] {
        let (x, other) = (F::splat(s, x), F::splat(s, -1.5));
        let results =
            [exp2(x), log2(x), coarse_log2(x), pow(x.abs(), other), sin(x), cos(x), atan2(x, other)];
        results.map(|result| f32::from_bits(result.lanes().0[0]))
    }

    #[test]
    fn functions_are_close_to_the_exact_values() {
        for x in (-4000..4000).map(|step| (step as f32 + 0.37) / 83.0) {
            let (wide, actual) = (f64::from(x), dispatch!(SimdLevel::Baseline, s => all(s, x)));
            let log = wide.abs().log2();
            let exact =
                [wide.exp2(), log, log, wide.abs().powf(-1.5), wide.sin(), wide.cos(), wide.atan2(-1.5)];
            let tolerances = [4e-7, 4e-7, 2e-4, 2e-6, 4e-7, 4e-7, 4e-7];
            for (function, ((actual, exact), tolerance)) in
                actual.into_iter().zip(exact).zip(tolerances).enumerate()
            {
                let error = (f64::from(actual) - exact).abs() / exact.abs().max(1.0);
                assert!(error <= tolerance, "function {function} at {x} is {actual}, not {exact}");
            }
        }
    }
}
