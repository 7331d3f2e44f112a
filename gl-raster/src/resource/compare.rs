//! The comparison that the alpha, stencil, depth and shadow tests share.

use crate::resource::state::CompareFunc;
use crate::simd::{F, I, Isa, M};

/// Each function accepts one wrapping range of `stored - incoming`, so all eight run as the same
/// instructions, with no branch.
#[derive(Clone, Copy, Debug)]
pub struct Comparison {
    offset: i32,
    limit: i32,
}

impl Comparison {
    pub const fn new(function: CompareFunc) -> Self {
        const FAR: i32 = 1 << 30;
        let (first, length) = match function {
            CompareFunc::Never => (0, 0),
            CompareFunc::Less => (1, FAR as u32),
            CompareFunc::Equal => (0, 1),
            CompareFunc::LessEqual => (0, FAR as u32),
            CompareFunc::Greater => (-FAR, FAR as u32),
            CompareFunc::NotEqual => (1, u32::MAX),
            CompareFunc::GreaterEqual => (-FAR, FAR as u32 + 1),
            CompareFunc::Always => (-FAR, 2 * FAR as u32),
        };
        Self { offset: i32::MIN.wrapping_sub(first), limit: i32::MIN.wrapping_add_unsigned(length) }
    }

    /// Both values are below 2³⁰ and not negative.
    #[inline(always)]
    pub fn passes<S: Isa>(self, incoming: I<S>, stored: I<S>) -> M<S> {
        (stored - incoming + self.offset).lt(self.limit)
    }
}

impl CompareFunc {
    /// The same test for floats of any range.
    #[inline(always)]
    pub(crate) fn passes<S: Isa>(self, incoming: F<S>, stored: F<S>) -> M<S> {
        match self {
            Self::Never | Self::Always => M::splat(incoming.isa(), self == Self::Always),
            Self::Less => incoming.lt(stored),
            Self::Equal => incoming.eq(stored),
            Self::LessEqual => incoming.le(stored),
            Self::Greater => incoming.gt(stored),
            Self::NotEqual => !incoming.eq(stored),
            Self::GreaterEqual => incoming.ge(stored),
        }
    }
}
