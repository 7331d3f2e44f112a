//! AVX-512: one register for a vector, and a mask register for its truth values.

use super::pattern::*;
use super::{Arithmetic, Isa};
use crate::simd::LANES;
use bytemuck::must_cast;
use fearless_simd::Avx512;
use std::arch::x86_64::*;

impl Arithmetic for Avx512 {
    type V = [__m512i; 1];
    type K = [__mmask16; 1];

    per_register! { [0]
        add_f(a: V, b: V) -> V = _mm512_add_ps(a, b);
        sub_f(a: V, b: V) -> V = _mm512_sub_ps(a, b);
        mul_f(a: V, b: V) -> V = _mm512_mul_ps(a, b);
        div_f(a: V, b: V) -> V = _mm512_div_ps(a, b);
        min_f(a: V, b: V) -> V = _mm512_min_ps(a, b);
        max_f(a: V, b: V) -> V = _mm512_max_ps(a, b);
        sqrt(a: V) -> V = _mm512_sqrt_ps(a);
        floor(a: V) -> V = _mm512_roundscale_ps::<{ _MM_FROUND_TO_NEG_INF | _MM_FROUND_NO_EXC }>(a);
        round_to_int(a: V) -> V = _mm512_cvtps_epi32(a);
        truncate_to_int(a: V) -> V = _mm512_cvttps_epi32(a);
        to_float(a: V) -> V = _mm512_cvtepi32_ps(a);
        eq_f(a: V, b: V) -> K = _mm512_cmp_ps_mask::<_CMP_EQ_OQ>(a, b);
        lt_f(a: V, b: V) -> K = _mm512_cmp_ps_mask::<_CMP_LT_OQ>(a, b);
        le_f(a: V, b: V) -> K = _mm512_cmp_ps_mask::<_CMP_LE_OQ>(a, b);
        splat(; word: i32) -> V = _mm512_set1_epi32(word);
        add(a: V, b: V) -> V = _mm512_add_epi32(a, b);
        sub(a: V, b: V) -> V = _mm512_sub_epi32(a, b);
        mul(a: V, b: V) -> V = _mm512_mullo_epi32(a, b);
        and(a: V, b: V) -> V = _mm512_and_si512(a, b);
        or(a: V, b: V) -> V = _mm512_or_si512(a, b);
        xor(a: V, b: V) -> V = _mm512_xor_si512(a, b);
        min(a: V, b: V) -> V = _mm512_min_epi32(a, b);
        max(a: V, b: V) -> V = _mm512_max_epi32(a, b);
        min_unsigned(a: V, b: V) -> V = _mm512_min_epu32(a, b);
        max_unsigned(a: V, b: V) -> V = _mm512_max_epu32(a, b);
        shift_down_each(a: V, b: V) -> V = _mm512_srlv_epi32(a, b);
        shift_up_each(a: V, b: V) -> V = _mm512_sllv_epi32(a, b);
        shift_signed_each(a: V, b: V) -> V = _mm512_srav_epi32(a, b);
        shift_up(a: V; count: u32) -> V = _mm512_sll_epi32(a, _mm_cvtsi32_si128(count as i32));
        shift_down(a: V; count: u32) -> V = _mm512_srl_epi32(a, _mm_cvtsi32_si128(count as i32));
        shift_signed(a: V; count: u32) -> V = _mm512_sra_epi32(a, _mm_cvtsi32_si128(count as i32));
        eq(a: V, b: V) -> K = _mm512_cmpeq_epi32_mask(a, b);
        lt(a: V, b: V) -> K = _mm512_cmpgt_epi32_mask(b, a);
        swap_neighbors(a: V) -> V = _mm512_shuffle_epi32::<NEIGHBORS>(a);
        swap_opposites(a: V) -> V = _mm512_shuffle_epi32::<OPPOSITES>(a);
        and_k(a: K, b: K) -> K = _kand_mask16(a, b);
        or_k(a: K, b: K) -> K = _kor_mask16(a, b);
        xor_k(a: K, b: K) -> K = _kxor_mask16(a, b);
        select(mask: K, chosen: V, other: V) -> V = _mm512_mask_blend_epi32(mask, other, chosen);
    }

    #[inline(always)]
    fn mask_from_bits(self, bits: u16) -> Self::K {
        [bits]
    }
}

impl Isa for Avx512 {
    per_register! { [0]
        to_half(a: V) -> V = _mm512_cvtepu16_epi32(_mm512_cvtps_ph::<_MM_FROUND_TO_NEAREST_INT>(a));
        half_to_float(a: V) -> V = _mm512_cvtph_ps(_mm512_cvtepi32_epi16(a));
        shift_up_h(a: V; count: u32) -> V = _mm512_sll_epi16(a, _mm_cvtsi32_si128(count as i32));
        add_h(a: V, b: V) -> V = _mm512_add_epi16(a, b);
        sub_h(a: V, b: V) -> V = _mm512_sub_epi16(a, b);
        saturating_add_h(a: V, b: V) -> V = _mm512_adds_epi16(a, b);
        min_h(a: V, b: V) -> V = _mm512_min_epi16(a, b);
        max_h(a: V, b: V) -> V = _mm512_max_epi16(a, b);
        mul_high_h(a: V, b: V) -> V = mul_high(a, b);
        dot_h(a: V, b: V) -> V = _mm512_madd_epi16(a, b);
        negative_h(a: V) -> V = _mm512_srai_epi16::<15>(a);
        mul_q15_h(a: V, b: V) -> V = _mm512_mulhrs_epi16(a, b);
        low_half_twice(a: V) -> V = _mm512_shuffle_epi8(a, must_cast([LOW_HALVES; 4]));
        high_half_twice(a: V) -> V = _mm512_shuffle_epi8(a, must_cast([HIGH_HALVES; 4]));
        evens_in_fours(a: V, b: V) -> V = _mm512_shuffle_ps::<EVENS>(a, b);
        odds_in_fours(a: V, b: V) -> V = _mm512_shuffle_ps::<ODDS>(a, b);
    }

    const LOOKS_UP_QUICKLY: bool = true;

    #[inline(always)]
    fn look_up(self, [[low], [high]]: [Self::V; 2], [indices]: Self::V) -> Self::V {
        // SAFETY: `self` proves that the CPU has AVX-512.
        [unsafe { _mm512_permutex2var_epi32(low, indices, high) }]
    }

    #[inline(always)]
    fn mask_bits(self, [bits]: Self::K) -> u16 {
        bits
    }

    #[inline(always)]
    fn zip<const RUN: usize>(self, a: Self::V, b: Self::V) -> [Self::V; 2] {
        permute(self, a, b, const { zip_order(RUN) })
    }

    #[inline(always)]
    fn unzip_pairs(self, a: Self::V, b: Self::V) -> [Self::V; 2] {
        permute(self, a, b, const { unzip_order(2) })
    }

    #[inline(always)]
    fn unzip(self, a: Self::V, b: Self::V) -> [Self::V; 2] {
        permute(self, a, b, const { unzip_order(1) })
    }

    // Both merge into their input, so as not to wait for whatever the result's register held before.
    #[inline(always)]
    fn store_compressed(self, [a]: Self::V, chosen: u16, words: &mut [u32; LANES]) {
        // SAFETY: `self` proves that the CPU has AVX-512.
        *words = must_cast(unsafe { _mm512_mask_compress_epi32(a, chosen, a) });
    }

    #[inline(always)]
    fn load_expanded(self, chosen: u16, words: &[u32; LANES]) -> Self::V {
        let packed = must_cast(*words);
        // SAFETY: `self` proves that the CPU has AVX-512.
        [unsafe { _mm512_mask_expand_epi32(packed, chosen, packed) }]
    }
}

const fn unzip_order(run: usize) -> [u32; 2 * LANES] {
    let mut inverse = [0; 2 * LANES];
    let mut lane = 0;
    while lane < 2 * LANES {
        inverse[zip_order(run)[lane] as usize] = lane as u32;
        lane += 1;
    }
    inverse
}

const fn zip_order(run: usize) -> [u32; 2 * LANES] {
    let (mut order, mut lane) = ([0; 2 * LANES], 0);
    while lane < 2 * LANES {
        order[lane] = (lane / run % 2 * LANES + lane / (2 * run) * run + lane % run) as u32;
        lane += 1;
    }
    order
}

#[inline(always)]
fn permute(_: Avx512, [a]: [__m512i; 1], [b]: [__m512i; 1], order: [u32; 2 * LANES]) -> [[__m512i; 1]; 2] {
    let [low, high]: [__m512i; 2] = must_cast(order);
    // SAFETY: the token proves that the CPU has AVX-512.
    unsafe { [[_mm512_permutex2var_epi32(a, low, b)], [_mm512_permutex2var_epi32(a, high, b)]] }
}

/// Given the intrinsic, the compiler turns a chain of these into 32-bit multiplications.
#[inline]
#[target_feature(enable = "avx512bw")]
fn mul_high(a: __m512i, b: __m512i) -> __m512i {
    let product;
    // SAFETY: the instruction touches only these registers.
    unsafe {
        std::arch::asm!("vpmulhuw {}, {}, {}", lateout(zmm_reg) product, in(zmm_reg) a, in(zmm_reg) b, options(pure, nomem, nostack, preserves_flags))
    };
    product
}
