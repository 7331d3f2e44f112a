//! The comparison that the alpha, stencil, depth and shadow tests share.

use crate::simd::{I, Isa, M};
use crate::state::CompareFunc;

#[inline(always)]
pub fn compare<S: Isa>(function: CompareFunc, incoming: I<S>, stored: I<S>) -> M<S> {
    match function {
        CompareFunc::Never => M::splat(incoming.isa(), false),
        CompareFunc::Less => incoming.lt(stored),
        CompareFunc::Equal => incoming.eq(stored),
        CompareFunc::LessEqual => incoming.le(stored),
        CompareFunc::Greater => incoming.gt(stored),
        CompareFunc::NotEqual => !incoming.eq(stored),
        CompareFunc::GreaterEqual => incoming.ge(stored),
        CompareFunc::Always => M::splat(incoming.isa(), true),
    }
}
