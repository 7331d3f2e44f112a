//! One field of sixteen texels, to a number and back.

use super::{Descriptor, Field, Numeric, Words};
use crate::simd::math::polynomial;
use crate::simd::{F, I, Isa};

/// How a float becomes a normalised integer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rounding {
    /// To the nearest, as transfers of pixels promise.
    Exact,
    /// The same, but a float just under a half step may round up: 0.7 is 179 in eight bits. Drawing uses it.
    Quick,
}

const SHARED_MANTISSA_BITS: i32 = 9;
const SHARED_EXPONENT_BIAS: i32 = 15;

#[inline(always)]
fn unsigned<S: Isa>(word: I<S>, field: Field) -> I<S> {
    word.shift_down(field.shift()) & field.largest().cast_signed()
}

#[inline(always)]
fn signed<S: Isa>(word: I<S>, field: Field) -> I<S> {
    let spare = 32 - u32::from(field.bits);
    word << (spare - field.shift()) >> spare
}

#[inline(always)]
fn power_of_two<S: Isa>(exponent: I<S>) -> F<S> {
    ((exponent + 127) << 23).as_float()
}

/// Divides by `largest`, which is all ones, with the bits of a true division in a third of its time: the first
/// product is exact, and the second is small.
#[inline(always)]
fn normalize<S: Isa>(value: F<S>, largest: u32) -> F<S> {
    let step = 1.0 / (largest as f32 + 1.0);
    value * step + value * (step / largest as f32)
}

/// Equation 3.26. The curve is a minimax fit, within 1/250 of an 8-bit step and exact at 1.
#[inline(always)]
fn srgb_to_linear<S: Isa>(code: F<S>) -> F<S> {
    const FIT: [f32; 6] = [-0.081_395_37, 0.225_422, -0.299_336_5, 0.465_004_43, 0.964_778_96, 0.999_123_44];
    let curve = (code - 1.0) * polynomial(code, FIT) + 1.0;
    curve.replace(code.le(0.04045), code * (1.0 / 12.92))
}

/// The inverse, fitted in the fourth root, within 1/100 of a step.
#[inline(always)]
fn linear_to_srgb<S: Isa>(light: F<S>) -> F<S> {
    const FIT: [f32; 4] = [0.078_474_5, -0.250_561, 0.866_987_93, 1.064_800_9];
    let root = light.sqrt().sqrt();
    let curve = (root - 1.0) * polynomial(root, FIT) + 1.0;
    curve.replace(light.le(0.003_130_8), light * 12.92)
}

/// Gives `take` the number in `field` for each of `count` vectors of texels, with the vector's index. The kind of
/// number is chosen once for them all.
#[inline(always)]
pub fn decode<S: Isa>(
    layout: &Descriptor,
    numeric: Numeric,
    field: Field,
    count: usize,
    word: impl Fn(usize, usize) -> I<S>,
    mut take: impl FnMut(usize, F<S>),
) {
    macro_rules! each {
        (|$word:ident| $number:expr) => {
            for index in 0..count {
                let $word = word(index, field.word());
                take(index, $number);
            }
        };
    }
    let largest = field.largest();
    match (numeric, field.bits) {
        (Numeric::Unorm, _) => each!(|word| normalize(unsigned(word, field).to_float(), largest)),
        (Numeric::Snorm, _) => {
            each!(|word| normalize(signed(word, field).to_float(), largest >> 1).max(-1.0))
        }
        (Numeric::Srgb, _) => each!(|word| srgb_to_linear(unsigned(word, field).to_float() * (1.0 / 255.0))),
        (Numeric::Float, 32) => each!(|word| word.as_float()),
        (Numeric::Float, 16) => each!(|word| word.shift_down(field.shift()).half_to_float()),
        (Numeric::Float, bits) => {
            each!(|word| (unsigned(word, field) << (15 - u32::from(bits))).half_to_float())
        }
        (Numeric::SharedExponent, _) => each!(|word| {
            let exponent = unsigned(word, layout.exponent.unwrap_or(field));
            unsigned(word, field).to_float()
                * power_of_two(exponent - (SHARED_EXPONENT_BIAS + SHARED_MANTISSA_BITS))
        }),
        (Numeric::Uint, _) => each!(|word| unsigned(word, field).as_float()),
        (Numeric::Sint, _) => each!(|word| signed(word, field).as_float()),
        (Numeric::Scaled, _) => each!(|word| unsigned(word, field).to_float()),
    }
}

/// The integer nearest to `value * largest`, where `value` is from 0 to 1 and `largest` is all ones.
#[inline(always)]
fn quantize<S: Isa>(value: F<S>, largest: u32, rounding: Rounding) -> I<S> {
    if rounding == Rounding::Quick && largest <= u16::MAX.into() {
        return (value * largest as f32 + 0.5).truncate_to_int();
    }
    // The product is `value * (largest + 1) - value`, whose parts can be compared with no rounding.
    let scaled = value * (largest as f32 + 1.0);
    let whole = scaled.truncate_to_int();
    let fraction = scaled - whole.to_float();
    let rounded = whole.replace((fraction - 0.5).ge(value), whole + 1);
    rounded.replace(fraction.lt(value - 0.5), whole - 1)
}

/// Negative numbers become zero, and finite ones stay finite (`EXT_packed_float`).
#[inline(always)]
fn to_unsigned_float<S: Isa>(value: F<S>, bits: u32) -> I<S> {
    let mantissa_bits = bits - 5;
    let largest_finite = (31 << mantissa_bits) - 1;
    let small = value.to_small_float(mantissa_bits);
    let limited = small.replace(value.le(f32::MAX), small.min(largest_finite));
    limited.replace(value.le(0.0), 0)
}

/// The bits that stand for `value`, in the low end of each lane. NaN is zero in all but floats.
#[inline(always)]
pub fn encode<S: Isa>(value: F<S>, numeric: Numeric, field: Field, rounding: Rounding) -> I<S> {
    let largest = field.largest();
    let mask = largest.cast_signed();
    match (numeric, field.bits) {
        (Numeric::Unorm, _) => quantize(value.saturate(), largest, rounding),
        (Numeric::Snorm, _) => {
            let steps = quantize(value.abs().saturate(), largest >> 1, rounding);
            steps.replace(value.lt(0.0), steps.constant(0) - steps) & mask
        }
        (Numeric::Srgb, _) => quantize(linear_to_srgb(value.saturate()), largest, Rounding::Quick),
        (Numeric::Float | Numeric::Uint | Numeric::Sint, 32) => value.bits(),
        (Numeric::Float, 16) => value.to_half(),
        (Numeric::Float | Numeric::SharedExponent, bits) => to_unsigned_float(value, bits.into()),
        (Numeric::Uint, _) => value.bits().min_unsigned(mask),
        (Numeric::Sint, _) => value.bits().clamp(!(mask >> 1), mask >> 1) & mask,
        // A float has no room for a half beside 24 bits.
        (Numeric::Scaled, 24..) => value.clamp(0.0, largest as f32).truncate_to_int(),
        (Numeric::Scaled, _) => (value + 0.5).clamp(0.0, largest as f32).truncate_to_int(),
    }
}

/// The conversion of `EXT_texture_shared_exponent`.
#[inline(always)]
pub fn encode_shared_exponent<S: Isa>([red, green, blue, _]: [F<S>; 4]) -> Words<S> {
    const LARGEST: f32 = 65408.0;
    let color = [red.clamp(0.0, LARGEST), green.clamp(0.0, LARGEST), blue.clamp(0.0, LARGEST)];
    // Half a step is added first, in case rounding carries the brightest into the next exponent.
    let brightest = color[0].max(color[1]).max(color[2]).bits() + (1 << (23 - SHARED_MANTISSA_BITS));
    let exponent = ((brightest >> 23) - 127 + 1 + SHARED_EXPONENT_BIAS).max(0);
    let half_steps_in_one =
        power_of_two(exponent.constant(SHARED_EXPONENT_BIAS + SHARED_MANTISSA_BITS + 1) - exponent);
    let mut word = exponent;
    for component in color.into_iter().rev() {
        let half_steps = (component * half_steps_in_one).truncate_to_int();
        word = word << SHARED_MANTISSA_BITS as u32 | (half_steps + 1) >> 1;
    }
    [word; 4]
}
