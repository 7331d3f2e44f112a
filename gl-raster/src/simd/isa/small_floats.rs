//! Floats with five bits of exponent, from integer operations. The results are those of the F16C instructions,
//! whether or not denormals count as zero.

use super::Isa;

const MANTISSA_BITS: u32 = 23;
const INFINITY: i32 = 0xff << MANTISSA_BITS;
const QUIET_NAN: i32 = 1 << (MANTISSA_BITS - 1);
/// From an exponent with a bias of 15 to one with a bias of 127.
const REBIAS: i32 = (127 - 15) << MANTISSA_BITS;
const SMALLEST_NORMAL: i32 = REBIAS + (1 << MANTISSA_BITS);

/// Rounds to nearest even, and drops the sign.
#[inline(always)]
pub fn to_small_float<S: Isa>(s: S, value: S::V, mantissa_bits: u32) -> S::V {
    let dropped = MANTISSA_BITS - mantissa_bits;
    let infinity = s.splat(31 << mantissa_bits);
    let magnitude = s.and(value, s.splat(i32::MAX));

    let is_odd = s.and(s.shift_down(magnitude, dropped), s.splat(1));
    let rounding = s.add(is_odd, s.splat((1 << (dropped - 1)) - 1 - REBIAS));
    let normal = s.min(s.shift_down(s.add(magnitude, rounding), dropped), infinity);

    // In a sum with this, the last bit is worth one step of a denormal, so the addition does the rounding.
    let magic = s.splat(SMALLEST_NORMAL + ((dropped as i32) << MANTISSA_BITS));
    let denormal = s.sub(s.add_f(magnitude, magic), magic);

    let payload = s.and(s.or(magnitude, s.splat(QUIET_NAN)), s.splat((1 << MANTISSA_BITS) - 1));
    let nan = s.or(s.shift_down(payload, dropped), infinity);

    let number = s.select(s.lt(magnitude, s.splat(SMALLEST_NORMAL)), denormal, normal);
    s.select(s.lt(s.splat(INFINITY), magnitude), nan, number)
}

#[inline(always)]
pub fn to_half<S: Isa>(s: S, value: S::V) -> S::V {
    let sign = s.and(s.shift_down(value, 16), s.splat(0x8000));
    s.or(to_small_float(s, value, 10), sign)
}

#[inline(always)]
pub fn half_to_float<S: Isa>(s: S, half: S::V) -> S::V {
    const HALF_INFINITY: i32 = 31 << 10;
    const DENORMAL_STEP: f32 = 1.0 / (1 << 24) as f32;
    let magnitude = s.and(half, s.splat(0x7fff));
    let widened = s.shift_up(magnitude, MANTISSA_BITS - 10);

    let denormal = s.mul_f(s.to_float(magnitude), s.splat(DENORMAL_STEP.to_bits().cast_signed()));
    let normal = s.add(widened, s.splat(REBIAS));
    let finite = s.select(s.lt(magnitude, s.splat(1 << 10)), denormal, normal);

    let is_nan = s.lt(s.splat(HALF_INFINITY), magnitude);
    let special = s.or(widened, s.select(is_nan, s.splat(INFINITY | QUIET_NAN), s.splat(INFINITY)));

    let unsigned = s.select(s.lt(magnitude, s.splat(HALF_INFINITY)), finite, special);
    s.or(unsigned, s.and(s.shift_up(half, 16), s.splat(i32::MIN)))
}
