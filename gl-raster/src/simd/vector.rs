//! The vector types and their arithmetic.

use super::{Isa, LANES, Lanes};
use fearless_simd::{f32x16, i16x32, i32x16, mask32x16, prelude::*, u16x32, u32x16};
use std::ops::{Add, BitAnd, BitOr, BitXor, Div, Mul, Neg, Not, Shl, Shr, Sub};

/// Floats.
#[derive(Clone, Copy)]
pub struct F<S: Isa>(pub(super) f32x16<S>);

/// Integers. Arithmetic wraps, and `>>` keeps the sign.
#[derive(Clone, Copy)]
pub struct I<S: Isa>(pub(super) i32x16<S>);

/// Two 16-bit halves in each lane.
#[derive(Clone, Copy)]
pub struct H<S: Isa>(pub(super) i16x32<S>);

/// A truth value for each lane.
#[derive(Clone, Copy)]
pub struct M<S: Isa>(pub(super) mask32x16<S>);

macro_rules! operators {
    ($vector:ident with $scalar:ty: $($name:ident $method:ident),*) => {$(
        operators!($vector: $name $method);
        impl<S: Isa> $name<$scalar> for $vector<S> {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: $scalar) -> Self {
                self.$method(self.constant(other))
            }
        }
    )*};
    ($vector:ident: $($name:ident $method:ident),*) => {$(
        impl<S: Isa> $name for $vector<S> {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self($name::$method(self.0, other.0))
            }
        }
    )*};
}
operators!(F with f32: Add add, Sub sub, Mul mul, Div div);
operators!(I with i32: Add add, Sub sub, Mul mul, BitAnd bitand, BitOr bitor, BitXor bitxor);
operators!(H with i16: Add add, Sub sub, BitAnd bitand);
operators!(M: BitAnd bitand, BitOr bitor, BitXor bitxor);

macro_rules! unary_operators {
    ($($vector:ident: $name:ident $method:ident($($count:ident)?)),*) => {$(
        impl<S: Isa> $name$(<unary_operators!(@count $count)>)? for $vector<S> {
            type Output = Self;
            #[inline(always)]
            fn $method(self $(, $count: u32)?) -> Self {
                Self($name::$method(self.0 $(, $count)?))
            }
        }
    )*};
    (@count $count:ident) => { u32 };
}
unary_operators!(F: Neg neg(), I: Not not(), M: Not not(), I: Shl shl(count), I: Shr shr(count), H: Shl shl(count));

/// A vector, or a scalar that stands for one.
pub trait Operand<V>: Copy {
    fn like(self, other: V) -> V;
}

macro_rules! numbers {
    ($($vector:ident: $inner:ident of $scalar:ty),*) => {$(
        impl<S: Isa> Operand<$vector<S>> for $vector<S> {
            #[inline(always)]
            fn like(self, _: Self) -> Self {
                self
            }
        }

        impl<S: Isa> Operand<$vector<S>> for $scalar {
            #[inline(always)]
            fn like(self, other: $vector<S>) -> $vector<S> {
                other.constant(self)
            }
        }

        impl<S: Isa> $vector<S> {
            #[inline(always)]
            pub fn splat(s: S, value: $scalar) -> Self {
                Self($inner::splat(s, value))
            }

            #[inline(always)]
            pub fn isa(self) -> S {
                self.0.simd
            }

            /// `value` in every lane, at this vector's SIMD level.
            #[inline(always)]
            pub fn constant(self, value: $scalar) -> Self {
                Self::splat(self.isa(), value)
            }

            /// A NaN gives `other`.
            #[inline(always)]
            pub fn min(self, other: impl Operand<Self>) -> Self {
                Self(self.0.min(other.like(self).0))
            }

            /// A NaN gives `other`.
            #[inline(always)]
            pub fn max(self, other: impl Operand<Self>) -> Self {
                Self(self.0.max(other.like(self).0))
            }

            /// A NaN gives `low`.
            #[inline(always)]
            pub fn clamp(self, low: impl Operand<Self>, high: impl Operand<Self>) -> Self {
                self.max(low).min(high)
            }
        }
    )*};
}
numbers!(F: f32x16 of f32, I: i32x16 of i32, H: i16x32 of i16);

macro_rules! comparisons {
    ($vector:ident: $($name:ident $inner:ident),*) => {
        impl<S: Isa> $vector<S> {
            $(#[inline(always)]
            pub fn $name(self, other: impl Operand<Self>) -> M<S> {
                M(self.0.$inner(other.like(self).0))
            })*

            /// This vector, with `other` in the lanes of `mask`.
            #[inline(always)]
            pub fn replace(self, mask: M<S>, other: impl Operand<Self>) -> Self {
                Self(mask.0.select(other.like(self).0, self.0))
            }
        }
    };
}
comparisons!(F: eq simd_eq, lt simd_lt, le simd_le, gt simd_gt, ge simd_ge);
comparisons!(I: eq simd_eq, lt simd_lt, le simd_le, gt simd_gt, ge simd_ge);

impl<S: Isa> F<S> {
    #[inline(always)]
    pub fn lanes(self) -> Lanes {
        self.bits().lanes()
    }

    #[inline(always)]
    pub fn bits(self) -> I<S> {
        I(self.0.bitcast())
    }

    /// To nearest, ties to even. NaN and values out of range give `i32::MIN`.
    #[inline(always)]
    pub fn round_to_int(self) -> I<S> {
        I(self.isa().round_to_int(self.0))
    }

    /// Towards zero. NaN and values out of range give `i32::MIN`.
    #[inline(always)]
    pub fn truncate_to_int(self) -> I<S> {
        I(self.0.to_int())
    }

    #[inline(always)]
    pub fn floor(self) -> Self {
        Self(self.0.floor())
    }

    #[inline(always)]
    pub fn fract(self) -> Self {
        self - self.floor()
    }

    #[inline(always)]
    pub fn abs(self) -> Self {
        Self(self.0.abs())
    }

    #[inline(always)]
    pub fn sqrt(self) -> Self {
        Self(self.0.sqrt())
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

impl<S: Isa> I<S> {
    #[inline(always)]
    pub fn load(s: S, words: &[u32; LANES]) -> Self {
        Self(u32x16::load_array_ref(s, words).bitcast())
    }

    #[inline(always)]
    pub fn load_bytes(s: S, bytes: &[u8; 4 * LANES]) -> Self {
        Self(fearless_simd::u8x64::load_array_ref(s, bytes).bitcast())
    }

    #[inline(always)]
    pub fn word(s: S, word: u32) -> Self {
        Self::splat(s, word.cast_signed())
    }

    #[inline(always)]
    pub fn lanes(self) -> Lanes {
        Lanes(self.unsigned().to_array())
    }

    #[inline(always)]
    pub fn bytes(self) -> [u8; 4 * LANES] {
        bytemuck::cast(self.lanes().0)
    }

    #[inline(always)]
    fn unsigned(self) -> u32x16<S> {
        self.0.bitcast()
    }

    #[inline(always)]
    pub fn as_float(self) -> F<S> {
        F(self.0.bitcast())
    }

    #[inline(always)]
    pub fn halves(self) -> H<S> {
        H(self.0.bitcast())
    }

    #[inline(always)]
    pub fn to_float(self) -> F<S> {
        F(self.0.to_float())
    }

    /// Shifts zeros in.
    #[inline(always)]
    pub fn shift_down(self, count: u32) -> Self {
        Self((self.unsigned() >> count).bitcast())
    }

    #[inline(always)]
    pub fn shift_down_each(self, counts: Self) -> Self {
        Self((self.unsigned() >> counts.unsigned()).bitcast())
    }

    #[inline(always)]
    pub fn min_unsigned(self, other: impl Operand<Self>) -> Self {
        Self(self.unsigned().min(other.like(self).unsigned()).bitcast())
    }

    #[inline(always)]
    pub fn least(self) -> i32 {
        self.0.reduce_min()
    }

    #[inline(always)]
    pub fn greatest(self) -> i32 {
        self.0.reduce_max()
    }

    /// A bit for each lane that is not negative.
    #[inline(always)]
    pub fn non_negative_bits(self) -> u16 {
        self.gt(-1).bits()
    }

    /// The low half of each lane, in both halves.
    #[inline(always)]
    pub fn low_half_twice(self) -> H<S> {
        H(self.isa().low_half_twice(self.0).bitcast())
    }

    /// The high half of each lane, in both halves.
    #[inline(always)]
    pub fn high_half_twice(self) -> H<S> {
        H(self.isa().high_half_twice(self.0).bitcast())
    }

    /// Within each four lanes: the even ones of `self` then of `other`, and likewise the odd ones.
    #[inline(always)]
    pub fn unzip_fours(self, other: Self) -> [Self; 2] {
        let s = self.isa();
        [Self(s.evens_in_fours(self.0, other.0)), Self(s.odds_in_fours(self.0, other.0))]
    }

    /// Interleaves the lanes of the two.
    #[inline(always)]
    pub fn zip(self, other: Self) -> [Self; 2] {
        let (low, high) = self.0.interleave(other.0);
        [Self(low), Self(high)]
    }

    /// Interleaves the pairs of lanes of the two.
    #[inline(always)]
    pub fn zip_pairs(self, other: Self) -> [Self; 2] {
        let (low, high) = self
            .0
            .bitcast::<fearless_simd::u64x8<S>>()
            .interleave(other.0.bitcast::<fearless_simd::u64x8<S>>());
        [Self(low.bitcast()), Self(high.bitcast())]
    }

    /// Undoes [`Self::zip_pairs`].
    #[inline(always)]
    pub fn unzip_pairs(self, other: Self) -> [Self; 2] {
        let (low, high) = self
            .0
            .bitcast::<fearless_simd::u64x8<S>>()
            .deinterleave(other.0.bitcast::<fearless_simd::u64x8<S>>());
        [Self(low.bitcast()), Self(high.bitcast())]
    }

    /// The first eight lanes of each, then the last eight of each.
    #[inline(always)]
    pub fn zip_eights(self, other: Self) -> [Self; 2] {
        let (ours, theirs) = (self.0.split(), other.0.split());
        [Self(ours.0.combine(theirs.0)), Self(ours.1.combine(theirs.1))]
    }

    /// Stores the chosen lanes side by side at the start of `words`, and anything after them.
    #[inline(always)]
    pub fn store_compressed(self, chosen: u16, words: &mut [u32; LANES]) {
        self.isa().store_compressed(self.0, chosen, words);
    }

    /// Undoes [`Self::store_compressed`]. The other lanes may hold anything.
    #[inline(always)]
    pub fn load_expanded(s: S, chosen: u16, words: &[u32; LANES]) -> Self {
        Self(s.load_expanded(chosen, words))
    }
}

impl<S: Isa> H<S> {
    #[inline(always)]
    pub fn words(self) -> I<S> {
        I(self.0.bitcast())
    }

    #[inline(always)]
    pub fn saturating_add(self, other: impl Operand<Self>) -> Self {
        Self(self.0.saturating_add(other.like(self).0))
    }

    /// Shifts zeros in.
    #[inline(always)]
    pub fn shift_down(self, count: u32) -> Self {
        Self((self.0.bitcast::<u16x32<S>>() >> count).bitcast())
    }

    /// `a * b >> 16`, unsigned.
    #[inline(always)]
    pub fn mul_high(self, other: impl Operand<Self>) -> Self {
        Self(self.isa().mul_high(self.words().0, other.like(self).words().0).bitcast())
    }

    /// `a * b / 32768` rounded, signed.
    #[inline(always)]
    pub fn mul_q15(self, other: impl Operand<Self>) -> Self {
        Self(self.isa().mul_q15(self.words().0, other.like(self).words().0).bitcast())
    }
}

impl<S: Isa> M<S> {
    #[inline(always)]
    pub fn splat(s: S, value: bool) -> Self {
        Self(mask32x16::splat(s, value))
    }

    #[inline(always)]
    pub fn from_bits(s: S, bits: u16) -> Self {
        Self(mask32x16::from_bitmask(s, bits.into()))
    }

    #[inline(always)]
    pub fn bits(self) -> u16 {
        self.0.to_bitmask() as u16
    }
}
