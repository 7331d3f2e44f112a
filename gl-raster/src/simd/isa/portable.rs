//! Every operation in plain Rust: the definition that the levels are tested against.

use super::{Arithmetic, Isa};
use crate::simd::LANES;
use bytemuck::must_cast;
use fearless_simd::{ExtractToken, Simd};
use std::array::from_fn;

#[derive(Clone, Copy)]
pub struct Portable<S>(pub S);

impl<S: Simd> ExtractToken for Portable<S> {
    type S = S;

    #[inline(always)]
    fn token(&self) -> S {
        self.0
    }
}

/// Defines methods from an expression for one element, of the type given first.
macro_rules! per_element {
    ($element:ty: $($name:ident($($vector:ident),* $(; $scalar:ident: $type:ty)?) = $body:expr;)*) => {$(
        #[inline(always)]
        fn $name(self, $($vector: Self::V,)* $($scalar: $type)?) -> Self::V {
            const COUNT: usize = 4 * LANES / size_of::<$element>();
            $(let $vector: [$element; COUNT] = must_cast($vector);)*
            must_cast::<[_; COUNT], _>(from_fn(|_index| {
                $(let $vector = $vector[_index];)*
                $body
            }))
        }
    )*};
}

fn to_int(whole: f32) -> i32 {
    if whole.abs() < 2_147_483_648.0 { whole as i32 } else { i32::MIN }
}

impl<S: Simd> Arithmetic for Portable<S> {
    type V = [i32; LANES];
    type K = [i32; LANES];

    per_element! { f32:
        add_f(a, b) = a + b;
        sub_f(a, b) = a - b;
        mul_f(a, b) = a * b;
        div_f(a, b) = a / b;
        min_f(a, b) = if a < b { a } else { b };
        max_f(a, b) = if a > b { a } else { b };
        sqrt(a) = a.sqrt();
        floor(a) = a.floor();
        round_to_int(a) = to_int(a.round_ties_even());
        truncate_to_int(a) = to_int(a);
        eq_f(a, b) = -i32::from(a == b);
        lt_f(a, b) = -i32::from(a < b);
        le_f(a, b) = -i32::from(a <= b);
    }

    per_element! { i32:
        to_float(a) = a as f32;
        splat(; word: i32) = word;
        add(a, b) = a.wrapping_add(b);
        sub(a, b) = a.wrapping_sub(b);
        mul(a, b) = a.wrapping_mul(b);
        and(a, b) = a & b;
        or(a, b) = a | b;
        xor(a, b) = a ^ b;
        min(a, b) = a.min(b);
        max(a, b) = a.max(b);
        shift_signed(a; count: u32) = a >> count;
        shift_signed_each(a, b) = a.wrapping_shr(b.cast_unsigned());
        eq(a, b) = -i32::from(a == b);
        lt(a, b) = -i32::from(a < b);
        and_k(a, b) = a & b;
        or_k(a, b) = a | b;
        xor_k(a, b) = a ^ b;
        select(mask, chosen, other) = chosen & mask | other & !mask;
    }

    per_element! { u32:
        min_unsigned(a, b) = a.min(b);
        max_unsigned(a, b) = a.max(b);
        shift_down_each(a, b) = a.unbounded_shr(b);
        shift_up_each(a, b) = a.wrapping_shl(b);
        shift_up(a; count: u32) = a << count;
        shift_down(a; count: u32) = a >> count;
    }

    #[inline(always)]
    fn swap_neighbors(self, a: Self::V) -> Self::V {
        from_fn(|lane| a[lane ^ 1])
    }

    #[inline(always)]
    fn swap_opposites(self, a: Self::V) -> Self::V {
        from_fn(|lane| a[lane ^ 2])
    }

    #[inline(always)]
    fn mask_from_bits(self, bits: u16) -> Self::K {
        from_fn(|lane| -i32::from(bits >> lane & 1))
    }
}

impl<S: Simd> Isa for Portable<S> {
    per_element! { i32:
        dot_h(a, b) = ((a >> 16) * (b >> 16)).wrapping_add(i32::from(a as i16) * i32::from(b as i16));
    }

    per_element! { u32:
        low_half_twice(a) = (a & 0xffff) * 0x1_0001;
        high_half_twice(a) = (a >> 16) * 0x1_0001;
    }

    per_element! { i16:
        add_h(a, b) = a.wrapping_add(b);
        sub_h(a, b) = a.wrapping_sub(b);
        saturating_add_h(a, b) = a.saturating_add(b);
        negative_h(a) = a >> 15;
        min_h(a, b) = a.min(b);
        max_h(a, b) = a.max(b);
        shift_up_h(a; count: u32) = a << count;
        mul_high_h(a, b) = ((u32::from(a as u16) * u32::from(b as u16)) >> 16) as i16;
        mul_q15_h(a, b) = ((i32::from(a) * i32::from(b) + 0x4000) >> 15) as i16;
    }

    #[inline(always)]
    fn evens_in_fours(self, a: Self::V, b: Self::V) -> Self::V {
        from_fn(|lane| [a, b][lane / 2 % 2][lane / 4 * 4 + lane % 2 * 2])
    }

    #[inline(always)]
    fn odds_in_fours(self, a: Self::V, b: Self::V) -> Self::V {
        self.evens_in_fours(self.swap_neighbors(a), self.swap_neighbors(b))
    }

    #[inline(always)]
    fn mask_bits(self, mask: Self::K) -> u16 {
        (0..LANES).fold(0, |bits, lane| bits | (mask[lane] as u16 & 1 << lane))
    }

    #[inline(always)]
    fn zip<const RUN: usize>(self, a: Self::V, b: Self::V) -> [Self::V; 2] {
        must_cast::<[_; 2 * LANES], _>(from_fn(|lane| {
            [a, b][lane / RUN % 2][lane / (2 * RUN) * RUN + lane % RUN]
        }))
    }

    #[inline(always)]
    fn unzip(self, a: Self::V, b: Self::V) -> [Self::V; 2] {
        let both: [i32; 2 * LANES] = must_cast([a, b]);
        from_fn(|half| from_fn(|lane| both[2 * lane + half]))
    }

    #[inline(always)]
    fn unzip_pairs(self, a: Self::V, b: Self::V) -> [Self::V; 2] {
        let both: [i32; 2 * LANES] = must_cast([a, b]);
        from_fn(|half| from_fn(|lane| both[lane / 2 * 4 + 2 * half + lane % 2]))
    }
}
