//! The primitive operations. Each folds constants, and gives a cheaper form where there is one.

use super::{Op, Term};
use gl_raster::shader::{Binary, Ternary, Unary};

/// A whole power up to this is cheaper as products.
const HIGHEST_EXPANDED_POWER: f32 = 128.0;

fn fold_unary(operation: Unary, a: f32) -> f32 {
    match operation {
        Unary::Copy => a,
        Unary::Negate => -a,
        Unary::Abs => a.abs(),
        Unary::Sign => f32::from(a > 0.0) - f32::from(a < 0.0),
        Unary::Floor => libm::floorf(a),
        Unary::Ceil => libm::ceilf(a),
        Unary::Fract => a - libm::floorf(a),
        Unary::Truncate => libm::truncf(a) + 0.0,
        Unary::Saturate => fold_binary(Binary::Min, fold_binary(Binary::Max, a, 0.0), 1.0),
        Unary::Sqrt => libm::sqrtf(a),
        Unary::InverseSqrt => 1.0 / libm::sqrtf(a),
        Unary::Exp2 => libm::exp2f(a),
        Unary::Log2 => libm::log2f(a),
        Unary::Sin => libm::sinf(a),
        Unary::Cos => libm::cosf(a),
        Unary::DerivativeX | Unary::DerivativeY => 0.0,
    }
}

fn fold_binary(operation: Binary, a: f32, b: f32) -> f32 {
    match operation {
        Binary::Add => a + b,
        Binary::Subtract => a - b,
        Binary::Multiply => a * b,
        Binary::Divide => a / b,
        Binary::Min | Binary::Max if b.is_nan() => a,
        Binary::Min if a < b => a,
        Binary::Max if a > b => a,
        Binary::Min | Binary::Max => b,
        Binary::Pow => libm::powf(a.abs(), b),
        Binary::Atan2 => libm::atan2f(a, b),
        Binary::Less => (a < b).into(),
        Binary::LessEqual => (a <= b).into(),
        Binary::Equal => (a == b).into(),
        Binary::NotEqual => (a != b).into(),
    }
}

fn is_power_of_two(value: f32) -> bool {
    value.is_normal() && value.recip().is_normal() && value.to_bits() << 9 == 0
}

impl Term<'_> {
    pub fn unary(self, operation: Unary) -> Self {
        match (operation, self.op()) {
            (_, Op::Constant(bits)) => self.number(fold_unary(operation, f32::from_bits(bits))),
            (Unary::Copy, _) | (Unary::Saturate, Op::Unary(Unary::Saturate)) => self,
            (Unary::Negate, Op::Unary(Unary::Negate)) => self.operand(0),
            (Unary::DerivativeX | Unary::DerivativeY, _) if self.is_uniform() => self.number(0.0),
            _ => self.graph.pure(Op::Unary(operation), &[self]),
        }
    }

    pub fn binary(self, operation: Binary, other: Self) -> Self {
        use Binary::*;
        let is_negated = |term: Self| term.op() == Op::Unary(Unary::Negate) && !term.is_uniform();
        let is_bounded_by = |bound: Binary, value| {
            self.op() == Op::Binary(bound) && self.operand(1).as_constant() == Some(value)
        };
        match (operation, self.as_constant(), other.as_constant()) {
            (_, Some(a), Some(b)) => self.number(fold_binary(operation, a, b)),
            (Add | Multiply | Min | Max | Equal | NotEqual, Some(_), None) => other.binary(operation, self),
            (Add | Subtract, _, Some(0.0)) | (Multiply | Divide, _, Some(1.0)) => self,
            (Multiply, _, Some(0.0)) => other,
            (Multiply, _, Some(-1.0)) => -self,
            (Subtract, Some(0.0), _) => -other,
            (Add, ..) if is_negated(other) => self - other.operand(0),
            (Add, ..) if is_negated(self) => other - self.operand(0),
            (Subtract, ..) if is_negated(other) => self + other.operand(0),
            (Divide, _, Some(divisor)) if is_power_of_two(divisor) => self * divisor.recip(),
            (Min, _, Some(1.0)) if is_bounded_by(Max, 0.0) => self.operand(0).unary(Unary::Saturate),

            (Pow, Some(2.0), _) => other.unary(Unary::Exp2),
            (Pow, _, Some(power @ 1.0..=HIGHEST_EXPANDED_POWER)) if power == libm::floorf(power) => {
                self.power(power as u32)
            }
            // One order, so that `a * b` and `b * a` share a node.
            (Add | Multiply, None, None) if self.node > other.node => other.binary(operation, self),
            _ => self.graph.pure(Op::Binary(operation), &[self, other]),
        }
    }

    fn power(self, exponent: u32) -> Self {
        match exponent {
            1 => self,
            _ if exponent.is_multiple_of(2) => (self * self).power(exponent / 2),
            _ => self.power(exponent - 1) * self,
        }
    }

    /// `taken` where this is true, and `otherwise` elsewhere.
    pub fn select(self, taken: Self, otherwise: Self) -> Self {
        match self.op() {
            _ if taken == otherwise => taken,
            Op::Constant(bits) if f32::from_bits(bits) == 0.0 => otherwise,
            Op::Constant(_) => taken,
            _ if taken.as_constant() == Some(1.0) && otherwise.as_constant() == Some(0.0) => self,
            Op::Binary(Binary::Equal) if self.operand(1).as_constant() == Some(0.0) => {
                self.graph.pure(Op::Ternary(Ternary::Select), &[self.operand(0), otherwise, taken])
            }
            _ => self.graph.pure(Op::Ternary(Ternary::Select), &[self, taken, otherwise]),
        }
    }

    pub fn clamp(self, low: Self, high: Self) -> Self {
        match [self, low, high].map(Self::as_constant) {
            [_, Some(0.0), Some(1.0)] => self.unary(Unary::Saturate),
            [Some(_), Some(_), _] => self.binary(Binary::Max, low).binary(Binary::Min, high),
            _ => self.graph.pure(Op::Ternary(Ternary::Clamp), &[self, low, high]),
        }
    }

    pub fn mix(self, other: Self, weight: Self) -> Self {
        match weight.as_constant() {
            Some(weight) => self * (1.0 - weight) + other * weight,
            None => self.graph.pure(Op::Ternary(Ternary::Mix), &[self, other, weight]),
        }
    }
}
