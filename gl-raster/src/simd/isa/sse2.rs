//! The baseline of x86-64: four registers for a vector.

use super::pattern::*;
use super::{Arithmetic, Isa};
use bytemuck::must_cast;
use fearless_simd::Sse2;
use std::arch::x86_64::*;

impl Arithmetic for Sse2 {
    type V = [__m128i; 4];
    type K = [__m128i; 4];

    per_register! { [0 1 2 3]
        add_f(a: V, b: V) -> V = _mm_add_ps(a, b);
        sub_f(a: V, b: V) -> V = _mm_sub_ps(a, b);
        mul_f(a: V, b: V) -> V = _mm_mul_ps(a, b);
        div_f(a: V, b: V) -> V = _mm_div_ps(a, b);
        min_f(a: V, b: V) -> V = _mm_min_ps(a, b);
        max_f(a: V, b: V) -> V = _mm_max_ps(a, b);
        sqrt(a: V) -> V = _mm_sqrt_ps(a);
        round_to_int(a: V) -> V = _mm_cvtps_epi32(a);
        truncate_to_int(a: V) -> V = _mm_cvttps_epi32(a);
        to_float(a: V) -> V = _mm_cvtepi32_ps(a);
        eq_f(a: V, b: V) -> K = _mm_cmpeq_ps(a, b);
        lt_f(a: V, b: V) -> K = _mm_cmplt_ps(a, b);
        le_f(a: V, b: V) -> K = _mm_cmple_ps(a, b);
        splat(; word: i32) -> V = _mm_set1_epi32(word);
        add(a: V, b: V) -> V = _mm_add_epi32(a, b);
        sub(a: V, b: V) -> V = _mm_sub_epi32(a, b);
        mul(a: V, b: V) -> V = _mm_unpacklo_epi32(
            _mm_shuffle_epi32::<EVENS>(_mm_mul_epu32(a, b)),
            _mm_shuffle_epi32::<EVENS>(_mm_mul_epu32(_mm_srli_epi64::<32>(a), _mm_srli_epi64::<32>(b))),
        );
        and(a: V, b: V) -> V = _mm_and_si128(a, b);
        or(a: V, b: V) -> V = _mm_or_si128(a, b);
        xor(a: V, b: V) -> V = _mm_xor_si128(a, b);
        shift_up(a: V; count: u32) -> V = _mm_sll_epi32(a, _mm_cvtsi32_si128(count as i32));
        shift_down(a: V; count: u32) -> V = _mm_srl_epi32(a, _mm_cvtsi32_si128(count as i32));
        shift_signed(a: V; count: u32) -> V = _mm_sra_epi32(a, _mm_cvtsi32_si128(count as i32));
        eq(a: V, b: V) -> K = _mm_cmpeq_epi32(a, b);
        lt(a: V, b: V) -> K = _mm_cmpgt_epi32(b, a);
        swap_neighbors(a: V) -> V = _mm_shuffle_epi32::<NEIGHBORS>(a);
        swap_opposites(a: V) -> V = _mm_shuffle_epi32::<OPPOSITES>(a);
        and_k(a: K, b: K) -> K = _mm_and_si128(a, b);
        or_k(a: K, b: K) -> K = _mm_or_si128(a, b);
        xor_k(a: K, b: K) -> K = _mm_xor_si128(a, b);
        select(mask: K, chosen: V, other: V) -> V = _mm_or_si128(_mm_and_si128(mask, chosen), _mm_andnot_si128(mask, other));
    }

    #[inline(always)]
    fn floor(self, a: Self::V) -> Self::V {
        let (sign, one) = (self.and(a, self.splat(i32::MIN)), self.splat(1f32.to_bits().cast_signed()));
        let truncated = self.or(self.to_float(self.truncate_to_int(a)), sign);
        let floor = self.sub_f(truncated, self.and(self.lt_f(a, truncated), one));
        let may_have_fraction =
            self.lt_f(self.xor(a, sign), self.splat(8_388_608f32.to_bits().cast_signed()));
        self.select(may_have_fraction, floor, a)
    }

    #[inline(always)]
    fn min(self, a: Self::V, b: Self::V) -> Self::V {
        self.select(self.lt(a, b), a, b)
    }

    #[inline(always)]
    fn max(self, a: Self::V, b: Self::V) -> Self::V {
        self.select(self.lt(b, a), a, b)
    }

    #[inline(always)]
    fn max_unsigned(self, a: Self::V, b: Self::V) -> Self::V {
        self.xor(self.xor(a, b), self.min_unsigned(a, b))
    }

    #[inline(always)]
    fn min_unsigned(self, a: Self::V, b: Self::V) -> Self::V {
        let sign = self.splat(i32::MIN);
        self.select(self.lt(self.xor(a, sign), self.xor(b, sign)), a, b)
    }

    #[inline]
    fn shift_up_each(self, a: Self::V, b: Self::V) -> Self::V {
        let [words, counts]: [[u32; 16]; 2] = must_cast([a, b]);
        must_cast::<[u32; 16], _>(std::array::from_fn(|lane| words[lane].wrapping_shl(counts[lane])))
    }

    #[inline(always)]
    fn shift_signed_each(self, a: Self::V, b: Self::V) -> Self::V {
        let signs = self.shift_signed(a, 31);
        self.xor(self.shift_down_each(self.xor(a, signs), b), signs)
    }

    #[inline]
    fn shift_down_each(self, a: Self::V, b: Self::V) -> Self::V {
        let (words, counts): ([u32; 16], [u32; 16]) = (must_cast(a), must_cast(b));
        must_cast::<[u32; 16], _>(std::array::from_fn(|lane| words[lane].unbounded_shr(counts[lane])))
    }

    #[inline(always)]
    fn mask_from_bits(self, bits: u16) -> Self::K {
        let own_bits = must_cast(super::OWN_BITS);
        self.eq(self.and(self.splat(bits.into()), own_bits), own_bits)
    }
}

impl Isa for Sse2 {
    per_register! { [0 1 2 3]
        shift_up_h(a: V; count: u32) -> V = _mm_sll_epi16(a, _mm_cvtsi32_si128(count as i32));
        add_h(a: V, b: V) -> V = _mm_add_epi16(a, b);
        sub_h(a: V, b: V) -> V = _mm_sub_epi16(a, b);
        saturating_add_h(a: V, b: V) -> V = _mm_adds_epi16(a, b);
        min_h(a: V, b: V) -> V = _mm_min_epi16(a, b);
        max_h(a: V, b: V) -> V = _mm_max_epi16(a, b);
        mul_high_h(a: V, b: V) -> V = mul_high(a, b);
        dot_h(a: V, b: V) -> V = _mm_madd_epi16(a, b);
        negative_h(a: V) -> V = _mm_srai_epi16::<15>(a);
        mul_q15_h(a: V, b: V) -> V = _mm_add_epi16(
            _mm_slli_epi16::<1>(_mm_mulhi_epi16(a, b)),
            _mm_avg_epu16(_mm_srli_epi16::<14>(_mm_mullo_epi16(a, b)), _mm_setzero_si128()),
        );
        low_half_twice(a: V) -> V = _mm_shufflehi_epi16::<EVENS_TWICE>(_mm_shufflelo_epi16::<EVENS_TWICE>(a));
        high_half_twice(a: V) -> V = _mm_shufflehi_epi16::<ODDS_TWICE>(_mm_shufflelo_epi16::<ODDS_TWICE>(a));
        evens_in_fours(a: V, b: V) -> V = _mm_shuffle_ps::<EVENS>(a, b);
        odds_in_fours(a: V, b: V) -> V = _mm_shuffle_ps::<ODDS>(a, b);
    }

    #[inline(always)]
    fn mask_bits(self, [a, b, c, d]: Self::K) -> u16 {
        // SAFETY: `self` proves that the CPU has SSE2.
        unsafe { _mm_movemask_epi8(_mm_packs_epi16(_mm_packs_epi32(a, b), _mm_packs_epi32(c, d))) as u16 }
    }

    #[inline(always)]
    fn zip<const RUN: usize>(self, a: Self::V, b: Self::V) -> [Self::V; 2] {
        // SAFETY: `self` proves that the CPU has SSE2.
        let zip = |at: usize| unsafe {
            match RUN {
                1 => [_mm_unpacklo_epi32(a[at], b[at]), _mm_unpackhi_epi32(a[at], b[at])],
                _ => [_mm_unpacklo_epi64(a[at], b[at]), _mm_unpackhi_epi64(a[at], b[at])],
            }
        };
        if RUN == 8 {
            [[a[0], a[1], b[0], b[1]], [a[2], a[3], b[2], b[3]]]
        } else {
            must_cast([zip(0), zip(1), zip(2), zip(3)])
        }
    }

    #[inline(always)]
    fn unzip(self, a: Self::V, b: Self::V) -> [Self::V; 2] {
        super::unzip_in_fours(self, a, b)
    }

    #[inline(always)]
    fn unzip_pairs(self, a: Self::V, b: Self::V) -> [Self::V; 2] {
        super::unzip_pairs_in_fours(self, a, b)
    }
}

/// Given the intrinsic, the compiler turns a chain of these into 32-bit multiplications.
#[inline]
#[target_feature(enable = "sse2")]
fn mul_high(a: __m128i, b: __m128i) -> __m128i {
    let product;
    // SAFETY: the instruction touches only these registers.
    unsafe {
        std::arch::asm!("pmulhuw {0}, {1}", inout(xmm_reg) a => product, in(xmm_reg) b, options(pure, nomem, nostack, preserves_flags))
    };
    product
}
