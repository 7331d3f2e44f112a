//! Operations on doubles, which run a lane at a time. The compiler folds constants with the same function.

use super::machine::Registers;
use super::{Binary, FALSE, Register, TRUE, Unary, Value};
use crate::simd::{Count, Isa, LANES, Lanes};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum DoubleOperation {
    /// These two are as for floats. A conversion to or from an integer takes the double in the float's place.
    Unary(Unary),
    Binary(Binary),
    FromFloat,
    ToFloat,
    /// Halves go to the even neighbour.
    Round,
    /// These two are the parts of `frexp`.
    Significand,
    Exponent,
    /// `ldexp`: the double times two to the power of an integer.
    Scale,
}

/// A result of one word is the low half.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Half {
    Low,
    High,
}

/// CPUs differ in the NaNs that they make.
fn bits(value: f64) -> u64 {
    if value.is_nan() { f64::NAN } else { value }.to_bits()
}

fn truth(holds: bool) -> u64 {
    if holds { TRUE } else { FALSE }.into()
}

fn unary(operation: Unary, a: f64, word: u32) -> u64 {
    bits(match operation {
        Unary::FloatToInt => return (a as i32).cast_unsigned().into(),
        Unary::FloatToUint => return (a as u32).into(),
        Unary::IntToFloat => word.cast_signed().into(),
        Unary::UintToFloat => word.into(),
        Unary::Negate => -a,
        Unary::Abs => a.abs(),
        Unary::Sign => f64::from(a > 0.0) - f64::from(a < 0.0),
        Unary::Floor => libm::floor(a),
        Unary::Ceil => libm::ceil(a),
        Unary::Fract => a - libm::floor(a),
        Unary::Truncate => libm::trunc(a),
        Unary::Saturate if a.is_nan() => 0.0,
        Unary::Saturate => a.clamp(0.0, 1.0),
        Unary::Sqrt => libm::sqrt(a),
        Unary::InverseSqrt => 1.0 / libm::sqrt(a),
        _ => a,
    })
}

fn binary(operation: Binary, a: f64, b: f64) -> u64 {
    match operation {
        Binary::Add => bits(a + b),
        Binary::Subtract => bits(a - b),
        Binary::Multiply => bits(a * b),
        Binary::Divide => bits(a / b),
        Binary::Min => bits(if b.is_nan() || a < b { a } else { b }),
        Binary::Max => bits(if b.is_nan() || a > b { a } else { b }),
        Binary::Less => truth(a < b),
        Binary::LessEqual => truth(a <= b),
        Binary::Equal => truth(a == b),
        _ => truth(a != b),
    }
}

impl DoubleOperation {
    /// Whether its result is a double.
    pub fn is_wide(self) -> bool {
        use Binary::{Equal, Less, LessEqual, NotEqual};
        let converts = matches!(self, Self::Unary(Unary::FloatToInt | Unary::FloatToUint) | Self::ToFloat);
        let compares = matches!(self, Self::Binary(Less | LessEqual | Equal | NotEqual));
        !converts && !compares && self != Self::Exponent
    }

    /// `words` are the operands, and then anything.
    pub fn evaluate(self, half: Half, words: [u32; 4]) -> u32 {
        let [a, b] = bytemuck::must_cast::<_, [u64; 2]>(words).map(f64::from_bits);
        let result = match self {
            Self::Unary(operation) => unary(operation, a, words[0]),
            Self::Binary(operation) => binary(operation, a, b),
            Self::FromFloat => bits(f32::from_bits(words[0]).into()),
            Self::ToFloat => narrow(a).to_bits().into(),
            Self::Round => bits(libm::rint(a)),
            Self::Significand => bits(libm::frexp(a).0),
            Self::Exponent => libm::frexp(a).1.cast_unsigned().into(),
            Self::Scale => bits(libm::ldexp(a, words[2].cast_signed())),
        };
        (result >> (u32::BITS * half as u32)) as u32
    }
}

/// Where denormals are flushed, processors differ on the numbers that round up to the least normal one.
fn narrow(number: f64) -> f32 {
    const LEAST: f64 = f32::MIN_POSITIVE as f64;
    const ROUNDS_UP: f64 = LEAST * (1.0 - f32::EPSILON as f64 / 2.0);
    match number.abs() {
        ROUNDS_UP..LEAST => f32::MIN_POSITIVE.copysign(if number < 0.0 { -1.0 } else { 1.0 }),
        size if size.is_nan() => f32::NAN,
        _ => number as f32,
    }
}

#[inline(never)]
fn evaluate_lanes(operation: DoubleOperation, half: Half, operands: &[Lanes; 4]) -> Lanes {
    Lanes(std::array::from_fn::<_, LANES, _>(|lane| {
        operation.evaluate(half, operands.each_ref().map(|operand| operand.0[lane]))
    }))
}

#[inline(always)]
pub fn run<S: Isa>(
    s: S,
    (operation, half): (DoubleOperation, Half),
    registers: Registers,
    to: Register,
    operands: &[Value],
    count: Count,
) {
    for vector in count.vectors() {
        let mut words = [Lanes::ZERO; 4];
        for (word, value) in words.iter_mut().zip(operands) {
            *word = registers.operand(s, 0, *value).get(s, vector).lanes();
        }
        registers.register(to).set(vector, evaluate_lanes(operation, half, &words).float(s));
    }
}
