//! Doubles. Variables hold their halves, which are paired up for the length of an operation. The library's formulas
//! then serve floats and doubles alike.

use super::library::convert;
use super::{Op, Term};
use crate::ir::{Scalar, Type};
use gl_raster::shader::{DoubleOperation, Half};

impl<'g> Term<'g> {
    pub(super) fn is_double(self) -> bool {
        self.op() == Op::Pair
    }

    pub(super) fn pair(low: Self, high: Self) -> Self {
        low.graph.unique(Op::Pair, &[low, high])
    }

    pub(super) fn words(self) -> Vec<Self> {
        if self.is_double() { vec![self.operand(0), self.operand(1)] } else { vec![self] }
    }

    /// The library's constants are floats.
    pub(super) fn widened(self) -> Self {
        if self.is_double() { self } else { Self::double(DoubleOperation::FromFloat, &[self]) }
    }

    pub(super) fn double(operation: DoubleOperation, operands: &[Self]) -> Self {
        let graph = operands[0].graph;
        let words = unpair(operands);
        let constants: Option<Vec<u32>> = words.iter().map(|word| word.as_word()).collect();
        let half = |half| match &constants {
            Some(known) => {
                graph.word(operation.evaluate(half, std::array::from_fn(|at| known[at.min(known.len() - 1)])))
            }
            None => graph.pure(Op::Double(operation, half), &words),
        };
        if operation.is_wide() { Self::pair(half(Half::Low), half(Half::High)) } else { half(Half::Low) }
    }
}

/// A term for each number of a value of type `ty`.
pub fn pair_up<'g>(ty: &Type, words: &[Term<'g>]) -> Vec<Term<'g>> {
    if !ty.holds(&[Scalar::Double]) {
        return words.to_vec();
    }
    let mut words = words.iter().copied().zip(ty.scalars());
    let mut numbers = Vec::new();
    while let Some((word, scalar)) = words.next() {
        let high = if scalar == Scalar::Double { words.next() } else { None };
        numbers.push(high.map_or(word, |(high, _)| Term::pair(word, high)));
    }
    numbers
}

pub fn unpair<'g>(numbers: &[Term<'g>]) -> Vec<Term<'g>> {
    if !numbers.iter().any(|number| number.is_double()) {
        return numbers.to_vec();
    }
    numbers.iter().flat_map(|number| number.words()).collect()
}

/// Between two types of one shape.
pub fn convert_words<'g>(words: Vec<Term<'g>>, from: &Type, to: &Type) -> Vec<Term<'g>> {
    let Some((old, new)) = from.scalar().zip(to.scalar()) else { return words };
    unpair(&Vec::from_iter(pair_up(from, &words).into_iter().map(|number| convert(number, old, new))))
}
