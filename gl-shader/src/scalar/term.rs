//! A handle on a node, whose operators are those of floats.

use super::{Graph, Node, Op};
use gl_raster::shader::{Binary, Unary};

#[derive(Clone, Copy)]
pub struct Term<'g> {
    pub graph: &'g Graph,
    pub node: Node,
}

impl PartialEq for Term<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.node == other.node
    }
}

impl<'g> Term<'g> {
    pub fn op(self) -> Op {
        self.graph.nodes().definitions[self.node].op
    }

    pub fn operand(self, index: usize) -> Self {
        self.graph.term(self.graph.nodes().definitions[self.node].operands[index])
    }

    pub fn is_uniform(self) -> bool {
        self.graph.nodes().definitions[self.node].is_uniform
    }

    pub fn as_word(self) -> Option<u32> {
        if let Op::Constant(word) = self.op() { Some(word) } else { None }
    }

    pub fn as_constant(self) -> Option<f32> {
        self.as_word().map(f32::from_bits)
    }

    /// A constant in the same graph.
    pub fn number(self, value: f32) -> Self {
        self.graph.constant(value)
    }

    /// Applies an operation of integers to this one and a constant.
    pub fn with(self, operation: Binary, constant: usize) -> Self {
        self.binary(operation, self.graph.word(constant as u32))
    }
}

macro_rules! operators {
    ($($trait:ident $method:ident $binary:ident),*) => {$(
        impl std::ops::$trait for Term<'_> {
            type Output = Self;

            fn $method(self, other: Self) -> Self {
                self.binary(Binary::$binary, other)
            }
        }

        impl std::ops::$trait<f32> for Term<'_> {
            type Output = Self;

            fn $method(self, other: f32) -> Self {
                self.binary(Binary::$binary, self.number(other))
            }
        }
    )*};
}
operators!(Add add Add, Sub sub Subtract, Mul mul Multiply, Div div Divide);

impl std::ops::Neg for Term<'_> {
    type Output = Self;

    fn neg(self) -> Self {
        self.unary(Unary::Negate)
    }
}

/// For truth values.
impl std::ops::Not for Term<'_> {
    type Output = Self;

    fn not(self) -> Self {
        self.unary(Unary::Not)
    }
}
