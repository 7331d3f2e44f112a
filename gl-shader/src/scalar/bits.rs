//! The integer functions (section 8.8 of GLSL 4.50), in terms of shifts and masks.

use super::Term;
use gl_raster::shader::Binary::*;

const BITS: usize = 32;
/// For runs of 1, 2, 4, 8 and 16 bits, the lower of each two.
const LOWER_RUNS: [usize; 5] = [0x5555_5555, 0x3333_3333, 0x0f0f_0f0f, 0x00ff_00ff, 0x0000_ffff];

fn runs() -> impl Iterator<Item = (usize, usize)> {
    LOWER_RUNS.into_iter().enumerate().map(|(step, mask)| (1 << step, mask))
}

pub fn count(x: Term) -> Term {
    runs().fold(x, |sums, (run, mask)| {
        sums.with(And, mask).binary(IntAdd, sums.with(UintShiftDown, run).with(And, mask))
    })
}

pub fn reverse(x: Term) -> Term {
    runs().fold(x, |x, (run, mask)| {
        x.with(And, mask).with(ShiftUp, run).binary(Or, x.with(UintShiftDown, run).with(And, mask))
    })
}

/// Of a negative number, the highest bit that is clear. With no such bit, -1.
pub fn highest(x: Term, is_signed: bool) -> Term {
    let x = if is_signed { x.binary(Xor, x.with(IntShiftDown, BITS - 1)) } else { x };
    count(runs().fold(x, |x, (run, _)| x.binary(Or, x.with(UintShiftDown, run)))).with(IntSubtract, 1)
}

pub fn lowest(x: Term) -> Term {
    highest(x.binary(And, x.graph.word(0).binary(IntSubtract, x)), false)
}

pub fn extract<'g>(x: Term<'g>, offset: Term<'g>, bits: Term<'g>, is_signed: bool) -> Term<'g> {
    let spare = x.graph.word(BITS as u32).binary(IntSubtract, bits);
    let topmost = x.binary(ShiftUp, spare.binary(IntSubtract, offset));
    let field = topmost.binary(if is_signed { IntShiftDown } else { UintShiftDown }, spare);
    bits.with(IntEqual, 0).select(x.graph.word(0), field)
}

pub fn insert<'g>(base: Term<'g>, field: Term<'g>, offset: Term<'g>, bits: Term<'g>) -> Term<'g> {
    let mask = extract(base.graph.word(u32::MAX), base.graph.word(0), bits, false).binary(ShiftUp, offset);
    base.binary(And, !mask).binary(Or, field.binary(ShiftUp, offset).binary(And, mask))
}

/// By the four products of the halves.
pub fn multiply_high<'g>(a: Term<'g>, b: Term<'g>, is_signed: bool) -> Term<'g> {
    let low = |x: Term<'g>| x.with(And, 0xffff);
    let high = |x: Term<'g>| x.with(UintShiftDown, BITS / 2);
    let first = high(a).binary(IntMultiply, low(b)).binary(IntAdd, high(low(a).binary(IntMultiply, low(b))));
    let second = low(a).binary(IntMultiply, high(b)).binary(IntAdd, low(first));
    let unsigned =
        high(a).binary(IntMultiply, high(b)).binary(IntAdd, high(first)).binary(IntAdd, high(second));
    if !is_signed {
        return unsigned;
    }
    let excess = |x: Term<'g>, other| x.with(IntShiftDown, BITS - 1).binary(And, other);
    unsigned.binary(IntSubtract, excess(a, b)).binary(IntSubtract, excess(b, a))
}
