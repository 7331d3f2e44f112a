//! Floats as parts of a word (`ARB_shading_language_packing`).

use super::Term;
use super::library::round;
use crate::ir::PackedAs;
use gl_raster::shader::{Binary, Unary};

/// The bits of the float 2^-14, the least normal half, and of 65520, from which halves round to infinity.
const LEAST_NORMAL_HALF: usize = 0x3880_0000;
const HALF_OVERFLOW: usize = 0x477f_f000;
const FLOAT_INFINITY: usize = 0x7f80_0000;
const HALF_INFINITY: usize = 0x7c00;
const HALF_NAN: usize = 0x7e00;
/// A float has this many more bits of mantissa than a half, and this much more bias, in the place of its exponent.
const EXTRA_BITS: usize = 13;
const EXTRA_BIAS: usize = (127 - 15) << 23;
/// The step between the least halves.
const HALF_STEP: f32 = 1.0 / (1 << 24) as f32;

/// The first component takes the lowest bits.
pub fn pack<'g>(kind: PackedAs, components: &[Term<'g>]) -> Term<'g> {
    let bits = 32 / components.len();
    let mask = (1 << bits) - 1;
    let fields = components.iter().enumerate().map(|(place, &x)| {
        let field = match kind {
            PackedAs::Unorm => round(x.unary(Unary::Saturate) * mask as f32).unary(Unary::FloatToInt),
            PackedAs::Snorm => {
                round(x.clamp(x.number(-1.0), x.number(1.0)) * (mask / 2) as f32).unary(Unary::FloatToInt)
            }
            PackedAs::Half => to_half(x),
        };
        field.with(Binary::And, mask).with(Binary::ShiftUp, place * bits)
    });
    fields.reduce(|a, b| a.binary(Binary::Or, b)).expect("a vector has components")
}

pub fn unpack(kind: PackedAs, word: Term, count: usize) -> Vec<Term> {
    let bits = 32 / count;
    let largest = ((1 << bits) - 1) as f32;
    let component = |place: usize| {
        let topmost = word.with(Binary::ShiftUp, 32 - bits * (place + 1));
        let unsigned = topmost.with(Binary::UintShiftDown, 32 - bits);
        let signed = topmost.with(Binary::IntShiftDown, 32 - bits);
        match kind {
            PackedAs::Unorm => unsigned.unary(Unary::IntToFloat) / largest,
            PackedAs::Snorm => (signed.unary(Unary::IntToFloat) / libm::floorf(largest / 2.0))
                .binary(Binary::Max, word.number(-1.0)),
            PackedAs::Half => from_half(unsigned),
        }
    };
    (0..count).map(component).collect()
}

fn to_half(x: Term) -> Term {
    let word = |value: usize| x.graph.word(value as u32);
    let magnitude = x.with(Binary::And, 0x7fff_ffff);
    let is_odd = magnitude.with(Binary::UintShiftDown, EXTRA_BITS).with(Binary::And, 1);
    let rounded = magnitude.with(Binary::IntAdd, (1 << (EXTRA_BITS - 1)) - 1).binary(Binary::IntAdd, is_odd);
    let normal = rounded.with(Binary::IntSubtract, EXTRA_BIAS).with(Binary::UintShiftDown, EXTRA_BITS);
    let subnormal = round(magnitude / HALF_STEP).unary(Unary::FloatToInt);

    let mut half = magnitude.with(Binary::IntLess, LEAST_NORMAL_HALF).select(subnormal, normal);
    half = magnitude.with(Binary::IntLess, HALF_OVERFLOW).select(half, word(HALF_INFINITY));
    half = magnitude.with(Binary::IntLess, FLOAT_INFINITY + 1).select(half, word(HALF_NAN));
    half.binary(Binary::Or, x.with(Binary::UintShiftDown, 31).with(Binary::ShiftUp, 15))
}

fn from_half(half: Term) -> Term {
    let magnitude = half.with(Binary::And, 0x7fff);
    let moved = magnitude.with(Binary::ShiftUp, EXTRA_BITS);
    let normal = moved.with(Binary::IntAdd, EXTRA_BIAS);
    let subnormal = magnitude.unary(Unary::IntToFloat) * HALF_STEP;

    let mut float = normal.with(Binary::IntLess, LEAST_NORMAL_HALF).select(subnormal, normal);
    float =
        magnitude.with(Binary::IntLess, HALF_INFINITY).select(float, moved.with(Binary::Or, FLOAT_INFINITY));
    float.binary(Binary::Or, half.with(Binary::UintShiftDown, 15).with(Binary::ShiftUp, 31))
}
