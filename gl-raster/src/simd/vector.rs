//! The vector types and their arithmetic.

use super::{Arithmetic, Isa, LANES, Lanes};
use bytemuck::must_cast;
use std::ops::{Add, BitAnd, BitOr, BitXor, Div, Mul, Neg, Not, Shl, Shr, Sub};

/// Floats.
#[derive(Clone, Copy)]
pub struct F<S: Arithmetic>(S::V, S);

/// Integers. Arithmetic wraps, and `>>` keeps the sign.
#[derive(Clone, Copy)]
pub struct I<S: Arithmetic>(S::V, S);

/// Two 16-bit halves in each lane.
#[derive(Clone, Copy)]
pub struct H<S: Arithmetic>(S::V, S);

/// A truth value for each lane.
#[derive(Clone, Copy)]
pub struct M<S: Arithmetic>(S::K, S);

/// A vector, or a scalar that stands for one.
pub trait Operand<V>: Copy {
    fn like(self, other: V) -> V;
}

impl<V: Copy> Operand<V> for V {
    #[inline(always)]
    fn like(self, _: V) -> V {
        self
    }
}

macro_rules! operators {
    ($level:ident $vector:ident: $($name:ident $method:ident $instruction:ident),*) => {$(
        impl<S: $level, O: Operand<Self>> $name<O> for $vector<S> {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: O) -> Self {
                Self(self.1.$instruction(self.0, other.like(self).0), self.1)
            }
        }
    )*};
}
operators!(Arithmetic F: Add add add_f, Sub sub sub_f, Mul mul mul_f, Div div div_f);
operators!(Arithmetic I: Add add add, Sub sub sub, Mul mul mul, BitAnd bitand and, BitOr bitor or, BitXor bitxor xor);
operators!(Isa H: Add add add_h, Sub sub sub_h, BitAnd bitand and, BitXor bitxor xor);
operators!(Arithmetic M: BitAnd bitand and_k, BitOr bitor or_k, BitXor bitxor xor_k);

macro_rules! unary_operators {
    ($($level:ident $vector:ident: $name:ident$(<$count_type:ty>)? $method:ident |$a:ident $(, $count:ident)?| $body:expr;)*) => {$(
        impl<S: $level> $name$(<$count_type>)? for $vector<S> {
            type Output = Self;
            #[inline(always)]
            fn $method(self $(, $count: u32)?) -> Self {
                let $a = self;
                $body
            }
        }
    )*};
}
unary_operators! {
    Arithmetic F: Neg neg |a| (a.bits() ^ i32::MIN).as_float();
    Arithmetic I: Not not |a| a ^ -1;
    Arithmetic M: Not not |a| a ^ Self::splat(a.1, true);
    Arithmetic I: Shl<u32> shl |a, count| Self(a.1.shift_up(a.0, count), a.1);
    Arithmetic I: Shr<u32> shr |a, count| Self(a.1.shift_signed(a.0, count), a.1);
    Isa H: Shl<u32> shl |a, count| Self(a.1.shift_up_h(a.0, count), a.1);
}

/// Methods that are one instruction: `name -> Result = instruction`, with `(other)` for a second operand.
macro_rules! methods {
    ($level:ident $vector:ident: $($(#[$doc:meta])* $name:ident$(($other:ident))? -> $result:ident = $instruction:ident;)*) => {
        impl<S: $level> $vector<S> {$(
            $(#[$doc])*
            #[inline(always)]
            pub fn $name(self $(, $other: impl Operand<Self>)?) -> $result<S> {
                $result(self.1.$instruction(self.0 $(, $other.like(self).0)?), self.1)
            }
        )*}
    };
}
methods! { Arithmetic F:
    /// A NaN gives `other`.
    min(other) -> F = min_f;
    /// A NaN gives `other`.
    max(other) -> F = max_f;
    eq(other) -> M = eq_f;
    lt(other) -> M = lt_f;
    le(other) -> M = le_f;
    floor -> F = floor;
    sqrt -> F = sqrt;
    /// To nearest, ties to even. NaN and values out of range give `i32::MIN`.
    round_to_int -> I = round_to_int;
    /// Towards zero. NaN and values out of range give `i32::MIN`.
    truncate_to_int -> I = truncate_to_int;
}
methods! { Arithmetic I:
    min(other) -> I = min;
    max(other) -> I = max;
    min_unsigned(other) -> I = min_unsigned;
    max_unsigned(other) -> I = max_unsigned;
    eq(other) -> M = eq;
    lt(other) -> M = lt;
    to_float -> F = to_float;
    /// Shifts zeros in.
    shift_down_each(counts) -> I = shift_down_each;
    /// In these two, each count is below 32.
    shift_up_each(counts) -> I = shift_up_each;
    shift_signed_each(counts) -> I = shift_signed_each;
    /// Each lane is all ones or all zeros.
    to_mask -> M = words_to_mask;
    /// Within each quad of pixels, the one beside.
    swap_neighbors -> I = swap_neighbors;
    /// Within each quad of pixels, the one above or below.
    swap_opposites -> I = swap_opposites;
}
methods! { Arithmetic M:
    /// All ones in each lane that is true.
    to_words -> I = mask_to_words;
}

methods! { Isa F:
    /// The bits of the nearest 16-bit float.
    to_half -> I = to_half;
}

methods! { Isa I:
    /// Reads the low 16 bits as a float.
    half_to_float -> F = half_to_float;
    /// The low half of each lane, in both halves.
    low_half_twice -> H = low_half_twice;
    /// The high half of each lane, in both halves.
    high_half_twice -> H = high_half_twice;
}

methods! { Isa H:
    min(other) -> H = min_h;
    max(other) -> H = max_h;
    saturating_add(other) -> H = saturating_add_h;
    /// `a * b >> 16`, unsigned.
    mul_high(other) -> H = mul_high_h;
    /// `a * b / 32768` rounded, signed.
    mul_q15(other) -> H = mul_q15_h;
    /// The sum of the products of the two halves.
    dot(other) -> I = dot_h;
    /// All ones in each half that is negative.
    negative_halves -> H = negative_h;
}

macro_rules! splats {
    ($($vector:ident of $scalar:ty: |$value:ident| $word:expr;)*) => {$(
        impl<S: Arithmetic> Operand<$vector<S>> for $scalar {
            #[inline(always)]
            fn like(self, other: $vector<S>) -> $vector<S> {
                $vector::splat(other.1, self)
            }
        }

        impl<S: Arithmetic> $vector<S> {
            #[inline(always)]
            pub fn splat(s: S, $value: $scalar) -> Self {
                Self(s.splat($word), s)
            }

            #[inline(always)]
            pub fn isa(self) -> S {
                self.1
            }

            /// `value` in every lane, at this vector's SIMD level.
            #[inline(always)]
            pub fn constant(self, value: $scalar) -> Self {
                Self::splat(self.1, value)
            }
        }
    )*};
}
splats! {
    F of f32: |value| value.to_bits().cast_signed();
    I of i32: |value| value;
    H of i16: |value| i32::from(value as u16).wrapping_mul(0x1_0001);
}

macro_rules! ordered {
    ($($vector:ident),*) => {$(
        impl<S: Arithmetic> $vector<S> {
            #[inline(always)]
            pub fn gt(self, other: impl Operand<Self>) -> M<S> {
                other.like(self).lt(self)
            }

            #[inline(always)]
            pub fn ge(self, other: impl Operand<Self>) -> M<S> {
                other.like(self).le(self)
            }

            /// A NaN gives `low`.
            #[inline(always)]
            pub fn clamp(self, low: impl Operand<Self>, high: impl Operand<Self>) -> Self {
                self.max(low).min(high)
            }

            /// This vector, with `other` in the lanes of `mask`.
            #[inline(always)]
            pub fn replace(self, mask: M<S>, other: impl Operand<Self>) -> Self {
                Self(self.1.select(mask.0, other.like(self).0, self.0), self.1)
            }
        }

        impl<S: Isa> $vector<S> {
            #[inline(always)]
            pub fn lanes(self) -> Lanes {
                must_cast(self.0)
            }
        }
    )*};
}
ordered!(F, I);

impl<S: Arithmetic> F<S> {
    #[inline(always)]
    pub fn bits(self) -> I<S> {
        I(self.0, self.1)
    }

    #[inline(always)]
    pub fn fract(self) -> Self {
        self - self.floor()
    }

    #[inline(always)]
    pub fn abs(self) -> Self {
        (self.bits() & i32::MAX).as_float()
    }

    #[inline(always)]
    pub fn recip(self) -> Self {
        self.constant(1.0) / self
    }

    #[inline(always)]
    pub fn saturate(self) -> Self {
        self.clamp(0.0, 1.0)
    }
}

impl<S: Isa> F<S> {
    /// The bits of the nearest float with five bits of exponent and `mantissa_bits` more, without its sign.
    #[inline(always)]
    pub fn to_small_float(self, mantissa_bits: u32) -> I<S> {
        I(super::isa::to_small_float(self.1, self.0, mantissa_bits), self.1)
    }
}

impl<S: Arithmetic> I<S> {
    /// From what the level itself works on.
    #[inline(always)]
    pub fn from_raw(s: S, raw: S::V) -> Self {
        Self(raw, s)
    }

    #[inline(always)]
    pub fn raw(self) -> S::V {
        self.0
    }

    #[inline(always)]
    pub fn word(s: S, word: u32) -> Self {
        Self::splat(s, word.cast_signed())
    }

    #[inline(always)]
    pub fn as_float(self) -> F<S> {
        F(self.0, self.1)
    }

    #[inline(always)]
    pub fn le(self, other: impl Operand<Self>) -> M<S> {
        !self.gt(other)
    }

    /// Shifts zeros in.
    #[inline(always)]
    pub fn shift_down(self, count: u32) -> Self {
        Self(self.1.shift_down(self.0, count), self.1)
    }

    #[inline(always)]
    pub fn abs(self) -> Self {
        self.max(self.constant(0) - self)
    }
}

impl<S: Isa> I<S> {
    /// From any 64 bytes.
    #[inline(always)]
    pub fn load(s: S, bytes: &impl bytemuck::Pod) -> Self {
        Self(must_cast(*bytes), s)
    }

    #[inline(always)]
    pub fn bytes(self) -> [u8; 4 * LANES] {
        must_cast(self.0)
    }

    #[inline(always)]
    pub fn halves(self) -> H<S> {
        H(self.0, self.1)
    }

    /// Faster than `*`, for factors from 0 to 32767.
    #[inline(always)]
    pub fn small_product(self, other: Self) -> Self {
        self.halves().dot(other.halves())
    }

    #[inline(always)]
    pub fn greatest(self) -> i32 {
        let fours = self.max(self.swap_neighbors());
        let words: [i32; LANES] = must_cast(fours.max(fours.swap_opposites()).0);
        words[0].max(words[4]).max(words[8].max(words[12]))
    }

    /// A bit for each lane that is not negative.
    #[inline(always)]
    pub fn non_negative_bits(self) -> u16 {
        self.gt(-1).bits()
    }

    /// Within each four lanes: the even ones of `self` then of `other`, and likewise the odd ones.
    #[inline(always)]
    pub fn unzip_fours(self, other: Self) -> [Self; 2] {
        self.pair([self.1.evens_in_fours(self.0, other.0), self.1.odds_in_fours(self.0, other.0)])
    }

    /// Interleaves the lanes of the two, `RUN` at a time: 1, 2 or 8.
    #[inline(always)]
    pub fn zip<const RUN: usize>(self, other: Self) -> [Self; 2] {
        self.pair(self.1.zip::<RUN>(self.0, other.0))
    }

    /// Picks from the lanes of two vectors, by the low five bits of each of these indices.
    #[inline(always)]
    pub fn look_up(self, [low, high]: [Self; 2]) -> Self {
        Self(self.1.look_up([low.0, high.0], self.0), self.1)
    }

    /// Undoes `zip::<1>`.
    #[inline(always)]
    pub fn unzip(self, other: Self) -> [Self; 2] {
        self.pair(self.1.unzip(self.0, other.0))
    }

    /// Undoes `zip::<2>`.
    #[inline(always)]
    pub fn unzip_pairs(self, other: Self) -> [Self; 2] {
        self.pair(self.1.unzip_pairs(self.0, other.0))
    }

    #[inline(always)]
    fn pair(self, [a, b]: [S::V; 2]) -> [Self; 2] {
        [Self(a, self.1), Self(b, self.1)]
    }

    /// Stores the chosen lanes side by side at the start of `words`, and anything after them.
    #[inline(always)]
    pub fn store_compressed(self, chosen: u16, words: &mut [u32; LANES]) {
        self.1.store_compressed(self.0, chosen, words);
    }

    /// Undoes [`Self::store_compressed`]. The other lanes may hold anything.
    #[inline(always)]
    pub fn load_expanded(s: S, chosen: u16, words: &[u32; LANES]) -> Self {
        Self(s.load_expanded(chosen, words), s)
    }
}

impl<S: Isa> H<S> {
    #[inline(always)]
    pub fn words(self) -> I<S> {
        I(self.0, self.1)
    }
}

impl<S: Arithmetic> M<S> {
    #[inline(always)]
    pub fn splat(s: S, value: bool) -> Self {
        Self::from_bits(s, if value { u16::MAX } else { 0 })
    }

    #[inline(always)]
    pub fn from_bits(s: S, bits: u16) -> Self {
        Self(s.mask_from_bits(bits), s)
    }
}

impl<S: Isa> M<S> {
    #[inline(always)]
    pub fn bits(self) -> u16 {
        self.1.mask_bits(self.0)
    }
}
