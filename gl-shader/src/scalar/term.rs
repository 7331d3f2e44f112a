//! A handle on a node, with the arithmetic of a float.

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

    pub fn as_constant(self) -> Option<f32> {
        if let Op::Constant(bits) = self.op() { Some(f32::from_bits(bits)) } else { None }
    }

    /// A constant in the same graph.
    pub fn number(self, value: f32) -> Self {
        self.graph.constant(value)
    }

    pub fn equals(self, value: f32) -> Self {
        self.binary(Binary::Equal, self.number(value))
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
        match self.op() {
            Op::Binary(Binary::Equal) => self.operand(0).binary(Binary::NotEqual, self.operand(1)),
            Op::Binary(Binary::NotEqual) => self.operand(0).binary(Binary::Equal, self.operand(1)),
            _ => self.equals(0.0),
        }
    }
}
