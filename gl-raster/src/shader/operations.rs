//! What the arithmetic instructions compute. The interpreter runs these formulas, and the code generator records them.
//!
//! Operands and results are words, which pass as floats whatever they hold.

use super::machine::{Operand, Registers};
use super::{Binary, Register, Ternary, Unary, Value};
use crate::simd::{Arithmetic, Count, F, I, Isa, M, math};

/// Defines `$one`, which applies an operation to vectors, and `$rows`, which has a loop over a batch for each.
macro_rules! operations {
    ($one:ident, $rows:ident, $kind:ident, $operands:tt: $length:literal; $($name:ident => $body:expr,)*) => {
        #[inline(always)]
        pub fn $one<S: Arithmetic>(operation: $kind, $operands: [F<S>; $length]) -> F<S> {
            match operation {
                $($kind::$name => $body,)*
            }
        }

        #[inline(always)]
        pub fn $rows<S: Isa>(s: S, operation: $kind, to: Operand, operands: [Operand; $length], count: Count) {
            match operation {
                $($kind::$name => for vector in count.vectors() {
                    let mut values = [F::splat(s, 0.0); $length];
                    for (value, operand) in values.iter_mut().zip(operands) {
                        *value = operand.get(s, vector);
                    }
                    to.set(vector, $one($kind::$name, values));
                })*
            }
        }
    };
}

operations! { unary, unary_rows, Unary, [a]: 1;
    Copy => a,
    Negate => -a,
    Abs => a.abs(),
    Sign => a.constant(0.0).replace(a.gt(0.0), 1.0).replace(a.lt(0.0), -1.0),
    Floor => a.floor(),
    Ceil => -(-a).floor(),
    Fract => a.fract(),
    Truncate => a.floor().replace(a.lt(0.0), -(-a).floor() + 0.0),
    Saturate => a.saturate(),
    Sqrt => a.sqrt(),
    InverseSqrt => a.sqrt().recip(),
    Exp2 => math::exp2(a),
    Log2 => math::log2(a).replace(a.eq(0.0), f32::NEG_INFINITY),
    Sin => math::sin(a),
    Cos => math::cos(a),
    DerivativeX => derivative_x(a),
    DerivativeY => derivative_y(a),

    Not => (!a.bits()).as_float(),
    IntToFloat => a.bits().to_float(),
    UintToFloat => unsigned_to_float(a.bits()),
    FloatToInt => a.truncate_to_int().as_float(),
    FloatToUint => truncate_to_unsigned(a).as_float(),
}

operations! { binary, binary_rows, Binary, [a, b]: 2;
    Add => a + b,
    Subtract => a - b,
    Multiply => a * b,
    Divide => a / b,
    Min => a.replace(b.eq(b), a.min(b)),
    Max => a.replace(b.eq(b), a.max(b)),
    Pow => math::pow(a.abs(), b),
    Atan2 => math::atan2(a, b),
    Less => truth(a.lt(b)),
    LessEqual => truth(a.le(b)),
    Equal => truth(a.eq(b)),
    NotEqual => truth(!a.eq(b)),

    IntAdd => (a.bits() + b.bits()).as_float(),
    IntSubtract => (a.bits() - b.bits()).as_float(),
    IntMultiply => (a.bits() * b.bits()).as_float(),
    IntEqual => truth(a.bits().eq(b.bits())),
    IntDivide => divide_signed(a.bits(), b.bits()).as_float(),
    UintDivide => divide_unsigned(a.bits(), b.bits()).as_float(),
    IntMin => a.bits().min(b.bits()).as_float(),
    UintMin => a.bits().min_unsigned(b.bits()).as_float(),
    IntMax => a.bits().max(b.bits()).as_float(),
    UintMax => a.bits().max_unsigned(b.bits()).as_float(),
    IntLess => truth(a.bits().lt(b.bits())),
    UintLess => truth(!is_at_least_unsigned(a.bits(), b.bits())),
    And => (a.bits() & b.bits()).as_float(),
    Or => (a.bits() | b.bits()).as_float(),
    Xor => (a.bits() ^ b.bits()).as_float(),
    ShiftUp => a.bits().shift_up_each(b.bits() & 31).as_float(),
    IntShiftDown => a.bits().shift_signed_each(b.bits() & 31).as_float(),
    UintShiftDown => a.bits().shift_down_each(b.bits() & 31).as_float(),
}

operations! { ternary, ternary_rows, Ternary, [a, b, c]: 3;
    MultiplyAdd => a * b + c,
    MultiplySubtract => c - a * b,
    Select => c.replace(a.bits().to_mask(), b),
    Mix => a * (c.constant(1.0) - c) + b * c,
    Clamp => a.clamp(b, c),
}

#[inline(always)]
fn truth<S: Arithmetic>(mask: M<S>) -> F<S> {
    mask.to_words().as_float()
}

/// The difference from the left pixel of each pair to the right one.
#[inline(always)]
pub fn derivative_x<S: Arithmetic>(a: F<S>) -> F<S> {
    let beside = a.bits().swap_neighbors().as_float();
    (beside - a).replace(M::from_bits(a.isa(), 0xaaaa), a - beside)
}

#[inline(always)]
pub fn derivative_y<S: Arithmetic>(a: F<S>) -> F<S> {
    let opposite = a.bits().swap_opposites().as_float();
    (opposite - a).replace(M::from_bits(a.isa(), 0xcccc), a - opposite)
}

#[inline(always)]
fn is_at_least_unsigned<S: Arithmetic>(a: I<S>, b: I<S>) -> M<S> {
    a.max_unsigned(b).eq(a)
}

/// Both halves convert exactly, so only their sum rounds.
#[inline(always)]
fn unsigned_to_float<S: Arithmetic>(a: I<S>) -> F<S> {
    a.shift_down(16).to_float() * 65536.0 + (a & 0xffff).to_float()
}

/// What is too large for a signed integer converts to just the top bit.
#[inline(always)]
fn truncate_to_unsigned<S: Arithmetic>(a: F<S>) -> I<S> {
    const TOP_BIT: f32 = 2_147_483_648.0;
    let whole = a.truncate_to_int();
    whole.replace(a.ge(TOP_BIT), whole | (a - TOP_BIT).truncate_to_int())
}

/// Further under than the roundings of an estimated quotient can make up.
const JUST_UNDER_ONE: f32 = 1.0 - 1.0 / (1 << 20) as f32;

/// No vector instruction divides integers. Each of two estimates in floats is a little low, and together they are
/// short by one at most.
#[inline(always)]
fn divide_unsigned<S: Arithmetic>(a: I<S>, b: I<S>) -> I<S> {
    let reciprocal = a.as_float().constant(JUST_UNDER_ONE) / unsigned_to_float(b);
    let first = truncate_to_unsigned(unsigned_to_float(a) * reciprocal);
    let rest = a - first * b;
    let second = (unsigned_to_float(rest) * reciprocal).truncate_to_int();
    let is_short = is_at_least_unsigned(rest - second * b, b);
    (first + second - is_short.to_words()).replace(b.eq(0), 0)
}

/// As [`divide_unsigned`], with both estimates a little towards zero.
#[inline(always)]
fn divide_signed<S: Arithmetic>(a: I<S>, b: I<S>) -> I<S> {
    let reciprocal = a.as_float().constant(JUST_UNDER_ONE) / b.to_float();
    let first = (a.to_float() * reciprocal).truncate_to_int();
    let rest = a - first * b;
    let second = (rest.to_float() * reciprocal).truncate_to_int();
    let is_short = is_at_least_unsigned((rest - second * b).abs(), b.abs());
    let step = (a ^ b) >> 31 | 1;
    (first + second + (step & is_short.to_words())).replace(b.eq(0), 0)
}

#[inline(always)]
pub fn dot<S: Isa>(s: S, registers: Registers, to: Register, products: &[[Value; 2]], count: Count) {
    match products.len() {
        2 => sum_products::<S, 2>(s, registers, to, products, count),
        3 => sum_products::<S, 3>(s, registers, to, products, count),
        _ => sum_products::<S, 4>(s, registers, to, products, count),
    }
}

#[inline(always)]
fn sum_products<S: Isa, const N: usize>(
    s: S,
    registers: Registers,
    to: Register,
    products: &[[Value; 2]],
    count: Count,
) {
    let to = registers.register(to);
    let mut factors = [[to; 2]; N];
    for (number, pair) in factors.iter_mut().enumerate() {
        let [a, b] = products[number];
        *pair = [registers.operand(s, 2 * number, a), registers.operand(s, 2 * number + 1, b)];
    }
    for vector in count.vectors() {
        let mut sum = factors[0][0].get(s, vector) * factors[0][1].get(s, vector);
        for [a, b] in &factors[1..] {
            sum = sum + a.get(s, vector) * b.get(s, vector);
        }
        to.set(vector, sum);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::simd::dispatch;
    use crate::system::SimdLevel;
    use proptest::prelude::*;
    use proptest::test_runner::{Config, RngSeed};

    fn results<S: Isa>(s: S, a: u32, b: u32) -> [u32; 4] {
        let [a, b] = [a, b].map(|word| I::word(s, word).as_float());
        let float = unary(Unary::UintToFloat, [a]);
        [
            binary(Binary::UintDivide, [a, b]),
            binary(Binary::IntDivide, [a, b]),
            float,
            unary(Unary::FloatToUint, [float * 0.75]),
        ]
        .map(|result| result.lanes().0[0])
    }

    /// Of every magnitude, and often just beside a power of two.
    fn word() -> impl Strategy<Value = u32> {
        prop_oneof![
            (any::<u32>(), 0..32u32).prop_map(|(word, shift)| word >> shift),
            (any::<i32>(), 0..32u32).prop_map(|(word, shift)| (word >> shift).cast_unsigned()),
            (0..33u32, -2..3i32)
                .prop_map(|(power, beside)| 1u32.unbounded_shl(power).wrapping_add_signed(beside)),
        ]
    }

    proptest! {
        #![proptest_config(Config { cases: 50_000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

        #[test]
        fn division_and_conversion_of_integers_are_exact(a in word(), b in word(), beside in -1..2i32, is_multiple: bool) {
            let a = if is_multiple { (a - a.checked_rem(b).unwrap_or(0)).wrapping_add_signed(beside) } else { a };
            let signed = if b == 0 { 0 } else { a.cast_signed().wrapping_div(b.cast_signed()) };
            let expected = [a.checked_div(b).unwrap_or(0), signed.cast_unsigned(), (a as f32).to_bits(), (a as f32 * 0.75) as u32];
            prop_assert_eq!(dispatch!(SimdLevel::Baseline, s => results(s, a, b)), expected);
        }
    }
}
