//! Arithmetic that is written into a kernel, not performed.

use crate::simd::Arithmetic;
use gl_jit::{Builder, Operation, Value};
use std::cell::RefCell;

#[derive(Clone, Copy)]
pub struct Recorder<'a>(pub &'a RefCell<Builder>);

impl Recorder<'_> {
    fn apply(self, operation: Operation, operands: &[Value]) -> Value {
        self.0.borrow_mut().apply(operation, operands)
    }
}

macro_rules! record {
    ($($name:ident($($operand:ident),*) = $operation:ident;)*) => {$(
        fn $name(self, $($operand: Value),*) -> Value {
            self.apply(Operation::$operation, &[$($operand),*])
        }
    )*};
}

impl Arithmetic for Recorder<'_> {
    type V = Value;
    type K = Value;

    record! {
        add_f(a, b) = AddFloat;
        sub_f(a, b) = SubtractFloat;
        mul_f(a, b) = MultiplyFloat;
        div_f(a, b) = DivideFloat;
        min_f(a, b) = MinFloat;
        max_f(a, b) = MaxFloat;
        sqrt(a) = Sqrt;
        floor(a) = Floor;
        round_to_int(a) = RoundToInt;
        truncate_to_int(a) = TruncateToInt;
        to_float(a) = ToFloat;
        eq_f(a, b) = EqualFloat;
        lt_f(a, b) = LessFloat;
        le_f(a, b) = LessEqualFloat;
        add(a, b) = Add;
        sub(a, b) = Subtract;
        mul(a, b) = Multiply;
        and(a, b) = And;
        or(a, b) = Or;
        xor(a, b) = Xor;
        min(a, b) = Min;
        max(a, b) = Max;
        min_unsigned(a, b) = MinUnsigned;
        max_unsigned(a, b) = MaxUnsigned;
        shift_up_each(a, b) = ShiftUp;
        shift_down_each(a, b) = ShiftDown;
        shift_signed_each(a, b) = ShiftSigned;
        eq(a, b) = Equal;
        swap_neighbors(a) = SwapNeighbors;
        swap_opposites(a) = SwapOpposites;
        and_k(a, b) = And;
        or_k(a, b) = Or;
        xor_k(a, b) = Xor;
        select(mask, chosen, other) = Select;
    }

    fn splat(self, word: i32) -> Value {
        self.0.borrow_mut().constant(word.cast_unsigned())
    }

    fn lt(self, a: Value, b: Value) -> Value {
        self.apply(Operation::Greater, &[b, a])
    }

    fn shift_up(self, a: Value, count: u32) -> Value {
        self.shift_up_each(a, self.splat(count.cast_signed()))
    }

    fn shift_down(self, a: Value, count: u32) -> Value {
        self.shift_down_each(a, self.splat(count.cast_signed()))
    }

    fn shift_signed(self, a: Value, count: u32) -> Value {
        self.shift_signed_each(a, self.splat(count.cast_signed()))
    }

    fn mask_from_bits(self, bits: u16) -> Value {
        assert_eq!(bits, (bits & 0xf) * 0x1111, "formulas treat all quads alike");
        self.0.borrow_mut().pattern([0, 1, 2, 3].map(|lane| u32::from(bits >> lane & 1).wrapping_neg()))
    }

    fn mask_to_words(self, mask: Value) -> Value {
        mask
    }

    fn words_to_mask(self, words: Value) -> Value {
        words
    }
}
