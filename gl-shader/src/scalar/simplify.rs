//! The primitive operations. Each folds constants, and gives a cheaper form where there is one.

use super::{Op, Term, folding};
use gl_raster::shader::{Binary, DoubleOperation, FALSE, TRUE, Ternary, Unary};

/// A whole power up to this is cheaper as products.
const HIGHEST_EXPANDED_POWER: f32 = 128.0;

fn is_power_of_two(value: f32) -> bool {
    value.is_normal() && value.recip().is_normal() && value.to_bits() << 9 == 0
}

impl Term<'_> {
    pub fn unary(self, operation: Unary) -> Self {
        match (operation, self.op()) {
            (Unary::Copy, Op::Pair) => self,
            (_, Op::Pair) => Self::double(DoubleOperation::Unary(operation), &[self]),
            (_, Op::Constant(bits)) => self.graph.word(folding::unary(operation, bits)),
            (Unary::Copy, _) | (Unary::Saturate, Op::Unary(Unary::Saturate)) => self,
            (Unary::Negate, Op::Unary(Unary::Negate)) | (Unary::Not, Op::Unary(Unary::Not)) => {
                self.operand(0)
            }
            (Unary::Not, Op::Binary(Binary::Equal)) => {
                self.operand(0).binary(Binary::NotEqual, self.operand(1))
            }
            (Unary::Not, Op::Binary(Binary::NotEqual)) => {
                self.operand(0).binary(Binary::Equal, self.operand(1))
            }
            (Unary::DerivativeX | Unary::DerivativeY, _) if self.is_uniform() => self.number(0.0),
            _ => self.graph.pure(Op::Unary(operation), &[self]),
        }
    }

    pub fn binary(self, operation: Binary, other: Self) -> Self {
        if self.is_double() || other.is_double() {
            return Self::double(DoubleOperation::Binary(operation), &[self.widened(), other.widened()]);
        }
        if let (Some(a), Some(b)) = (self.as_word(), other.as_word()) {
            return self.graph.word(folding::binary(operation, a, b));
        }
        let simpler =
            self.simplify_floats(operation, other).or_else(|| self.simplify_integers(operation, other));
        simpler.unwrap_or_else(|| self.graph.pure(Op::Binary(operation), &[self, other]))
    }

    fn simplify_integers(self, operation: Binary, other: Self) -> Option<Self> {
        use Binary::*;
        Some(match (operation, self.as_word(), other.as_word()) {
            (IntAdd | IntMultiply | IntEqual | And | Or | Xor, Some(_), _) => other.binary(operation, self),
            (IntAdd | IntSubtract | Or | Xor | ShiftUp | IntShiftDown | UintShiftDown, _, Some(0)) => self,
            (IntMultiply | IntDivide | UintDivide, _, Some(1)) | (And, _, Some(TRUE)) => self,
            (IntMultiply | And, _, Some(0)) | (Or, _, Some(TRUE)) => other,
            (IntMultiply, _, Some(factor)) if factor.is_power_of_two() => {
                self.with(ShiftUp, factor.ilog2() as usize)
            }
            (UintDivide, _, Some(divisor)) if divisor.is_power_of_two() => {
                self.with(UintShiftDown, divisor.ilog2() as usize)
            }
            (IntDivide, _, Some(divisor @ ..0x8000_0000)) if divisor.is_power_of_two() => {
                // A shift rounds down, so a negative number is first moved up.
                let bias = self.with(IntShiftDown, 31).with(And, divisor as usize - 1);
                self.binary(IntAdd, bias).with(IntShiftDown, divisor.ilog2() as usize)
            }
            _ => return None,
        })
    }

    fn simplify_floats(self, operation: Binary, other: Self) -> Option<Self> {
        use Binary::*;
        let is_negated = |term: Self| term.op() == Op::Unary(Unary::Negate) && !term.is_uniform();
        let is_bounded_by = |bound: Binary, value| {
            self.op() == Op::Binary(bound) && self.operand(1).as_constant() == Some(value)
        };
        Some(match (operation, self.as_constant(), other.as_constant()) {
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
            _ => return None,
        })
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
        if taken.is_double() || otherwise.is_double() {
            let [taken, otherwise] = [taken, otherwise].map(Self::widened);
            let [low, high] = [0, 1].map(|half| self.select(taken.operand(half), otherwise.operand(half)));
            return Self::pair(low, high);
        }
        match self.op() {
            _ if taken == otherwise => taken,
            Op::Constant(FALSE) => otherwise,
            Op::Constant(_) => taken,
            Op::Unary(Unary::Not) => self.operand(0).select(otherwise, taken),
            _ if taken.as_word() == Some(TRUE) => self.binary(Binary::Or, otherwise),
            _ if otherwise.as_word() == Some(FALSE) => self.binary(Binary::And, taken),
            _ => self.graph.pure(Op::Ternary(Ternary::Select), &[self, taken, otherwise]),
        }
    }

    pub fn clamp(self, low: Self, high: Self) -> Self {
        match [self, low, high].map(Self::as_constant) {
            _ if self.is_double() => self.binary(Binary::Max, low).binary(Binary::Min, high),
            [_, Some(0.0), Some(1.0)] => self.unary(Unary::Saturate),
            [Some(_), Some(_), _] => self.binary(Binary::Max, low).binary(Binary::Min, high),
            _ => self.graph.pure(Op::Ternary(Ternary::Clamp), &[self, low, high]),
        }
    }

    pub fn mix(self, other: Self, weight: Self) -> Self {
        match weight.as_constant() {
            _ if self.is_double() => self * (self.number(1.0) - weight) + other * weight,
            Some(weight) => self * (1.0 - weight) + other * weight,
            None => self.graph.pure(Op::Ternary(Ternary::Mix), &[self, other, weight]),
        }
    }
}
