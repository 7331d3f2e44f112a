//! The arithmetic instructions, each a loop over a batch.

use super::machine::{Operand, Registers};
use super::{Binary, Register, Ternary, Unary, Value};
use crate::simd::{Count, F, Isa, M, math};

/// Gives each operation a loop of its own, in which the named operands are vectors.
macro_rules! loops {
    ($s:ident, $count:ident, $operation:ident, $to:ident, $operands:tt; $($pattern:pat => $body:expr,)*) => {
        match $operation {
            $($pattern => for vector in $count.vectors() {
                loops!(@load $s, vector, $operands);
                $to.set(vector, $body);
            })*
        }
    };
    (@load $s:ident, $vector:ident, [$($operand:ident),*]) => { $(let $operand = $operand.get($s, $vector);)* };
}

#[inline(always)]
fn truth<S: Isa>(s: S, mask: M<S>) -> F<S> {
    F::splat(s, 0.0).replace(mask, 1.0)
}

/// The difference from the left pixel of each pair to the right one.
#[inline(always)]
pub fn derivative_x<S: Isa>(a: F<S>) -> F<S> {
    let beside = a.bits().swap_neighbors().as_float();
    (beside - a).replace(M::from_bits(a.isa(), 0xaaaa), a - beside)
}

#[inline(always)]
pub fn derivative_y<S: Isa>(a: F<S>) -> F<S> {
    let opposite = a.bits().swap_opposites().as_float();
    (opposite - a).replace(M::from_bits(a.isa(), 0xcccc), a - opposite)
}

#[inline(always)]
pub fn unary<S: Isa>(s: S, operation: Unary, to: Operand, a: Operand, count: Count) {
    loops! { s, count, operation, to, [a];
        Unary::Copy => a,
        Unary::Negate => -a,
        Unary::Abs => a.abs(),
        Unary::Sign => truth(s, a.gt(0.0)).replace(a.lt(0.0), -1.0),
        Unary::Floor => a.floor(),
        Unary::Ceil => -(-a).floor(),
        Unary::Fract => a.fract(),
        Unary::Truncate => a.floor().replace(a.lt(0.0), -(-a).floor() + 0.0),
        Unary::Saturate => a.saturate(),
        Unary::Sqrt => a.sqrt(),
        Unary::InverseSqrt => a.sqrt().recip(),
        Unary::Exp2 => math::exp2(a),
        Unary::Log2 => math::log2(a).replace(a.eq(0.0), f32::NEG_INFINITY),
        Unary::Sin => math::sin(a),
        Unary::Cos => math::cos(a),
        Unary::DerivativeX => derivative_x(a),
        Unary::DerivativeY => derivative_y(a),
    }
}

#[inline(always)]
pub fn binary<S: Isa>(s: S, operation: Binary, to: Operand, [a, b]: [Operand; 2], count: Count) {
    loops! { s, count, operation, to, [a, b];
        Binary::Add => a + b,
        Binary::Subtract => a - b,
        Binary::Multiply => a * b,
        Binary::Divide => a / b,
        Binary::Min => a.replace(b.eq(b), a.min(b)),
        Binary::Max => a.replace(b.eq(b), a.max(b)),
        Binary::Pow => math::pow(a.abs(), b),
        Binary::Atan2 => math::atan2(a, b),
        Binary::Less => truth(s, a.lt(b)),
        Binary::LessEqual => truth(s, a.le(b)),
        Binary::Equal => truth(s, a.eq(b)),
        Binary::NotEqual => truth(s, !a.eq(b)),
    }
}

#[inline(always)]
pub fn ternary<S: Isa>(s: S, operation: Ternary, to: Operand, [a, b, c]: [Operand; 3], count: Count) {
    loops! { s, count, operation, to, [a, b, c];
        Ternary::MultiplyAdd => a * b + c,
        Ternary::MultiplySubtract => c - a * b,
        Ternary::Select => b.replace(a.eq(0.0), c),
        Ternary::Mix => a * (c.constant(1.0) - c) + b * c,
        Ternary::Clamp => a.clamp(b, c),
    }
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
