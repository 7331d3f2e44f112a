//! AVX2: two registers for a vector.

use super::pattern::*;
use super::{Arithmetic, Isa};
use crate::simd::LANES;
use bytemuck::must_cast;
use fearless_simd::Avx2;
use std::arch::x86_64::*;

impl Arithmetic for Avx2 {
    type V = [__m256i; 2];
    type K = [__m256i; 2];

    per_register! { [0 1]
        add_f(a: V, b: V) -> V = _mm256_add_ps(a, b);
        sub_f(a: V, b: V) -> V = _mm256_sub_ps(a, b);
        mul_f(a: V, b: V) -> V = _mm256_mul_ps(a, b);
        div_f(a: V, b: V) -> V = _mm256_div_ps(a, b);
        min_f(a: V, b: V) -> V = _mm256_min_ps(a, b);
        max_f(a: V, b: V) -> V = _mm256_max_ps(a, b);
        sqrt(a: V) -> V = _mm256_sqrt_ps(a);
        floor(a: V) -> V = _mm256_floor_ps(a);
        round_to_int(a: V) -> V = _mm256_cvtps_epi32(a);
        truncate_to_int(a: V) -> V = _mm256_cvttps_epi32(a);
        to_float(a: V) -> V = _mm256_cvtepi32_ps(a);
        eq_f(a: V, b: V) -> K = _mm256_cmp_ps::<_CMP_EQ_OQ>(a, b);
        lt_f(a: V, b: V) -> K = _mm256_cmp_ps::<_CMP_LT_OQ>(a, b);
        le_f(a: V, b: V) -> K = _mm256_cmp_ps::<_CMP_LE_OQ>(a, b);
        splat(; word: i32) -> V = _mm256_set1_epi32(word);
        add(a: V, b: V) -> V = _mm256_add_epi32(a, b);
        sub(a: V, b: V) -> V = _mm256_sub_epi32(a, b);
        mul(a: V, b: V) -> V = _mm256_mullo_epi32(a, b);
        and(a: V, b: V) -> V = _mm256_and_si256(a, b);
        or(a: V, b: V) -> V = _mm256_or_si256(a, b);
        xor(a: V, b: V) -> V = _mm256_xor_si256(a, b);
        min(a: V, b: V) -> V = _mm256_min_epi32(a, b);
        max(a: V, b: V) -> V = _mm256_max_epi32(a, b);
        min_unsigned(a: V, b: V) -> V = _mm256_min_epu32(a, b);
        max_unsigned(a: V, b: V) -> V = _mm256_max_epu32(a, b);
        shift_down_each(a: V, b: V) -> V = _mm256_srlv_epi32(a, b);
        shift_up_each(a: V, b: V) -> V = _mm256_sllv_epi32(a, b);
        shift_signed_each(a: V, b: V) -> V = _mm256_srav_epi32(a, b);
        shift_up(a: V; count: u32) -> V = _mm256_sll_epi32(a, _mm_cvtsi32_si128(count as i32));
        shift_down(a: V; count: u32) -> V = _mm256_srl_epi32(a, _mm_cvtsi32_si128(count as i32));
        shift_signed(a: V; count: u32) -> V = _mm256_sra_epi32(a, _mm_cvtsi32_si128(count as i32));
        eq(a: V, b: V) -> K = _mm256_cmpeq_epi32(a, b);
        lt(a: V, b: V) -> K = _mm256_cmpgt_epi32(b, a);
        swap_neighbors(a: V) -> V = _mm256_shuffle_epi32::<NEIGHBORS>(a);
        swap_opposites(a: V) -> V = _mm256_shuffle_epi32::<OPPOSITES>(a);
        and_k(a: K, b: K) -> K = _mm256_and_si256(a, b);
        or_k(a: K, b: K) -> K = _mm256_or_si256(a, b);
        xor_k(a: K, b: K) -> K = _mm256_xor_si256(a, b);
        select(mask: K, chosen: V, other: V) -> V = _mm256_blendv_ps(other, chosen, mask);
    }

    #[inline(always)]
    fn mask_from_bits(self, bits: u16) -> Self::K {
        let own_bits = must_cast(super::OWN_BITS);
        self.eq(self.and(self.splat(bits.into()), own_bits), own_bits)
    }
}

impl Isa for Avx2 {
    per_register! { [0 1]
        to_half(a: V) -> V = _mm256_cvtepu16_epi32(_mm256_cvtps_ph::<_MM_FROUND_TO_NEAREST_INT>(a));
        half_to_float(a: V) -> V = _mm256_cvtph_ps(_mm256_castsi256_si128(
            _mm256_permute4x64_epi64::<EVENS>(_mm256_shuffle_epi8(a, must_cast([PACKED_LOW_HALVES; 2]))),
        ));
        shift_up_h(a: V; count: u32) -> V = _mm256_sll_epi16(a, _mm_cvtsi32_si128(count as i32));
        add_h(a: V, b: V) -> V = _mm256_add_epi16(a, b);
        sub_h(a: V, b: V) -> V = _mm256_sub_epi16(a, b);
        saturating_add_h(a: V, b: V) -> V = _mm256_adds_epi16(a, b);
        min_h(a: V, b: V) -> V = _mm256_min_epi16(a, b);
        max_h(a: V, b: V) -> V = _mm256_max_epi16(a, b);
        mul_high_h(a: V, b: V) -> V = mul_high(a, b);
        dot_h(a: V, b: V) -> V = _mm256_madd_epi16(a, b);
        negative_h(a: V) -> V = _mm256_srai_epi16::<15>(a);
        mul_q15_h(a: V, b: V) -> V = _mm256_mulhrs_epi16(a, b);
        low_half_twice(a: V) -> V = _mm256_shuffle_epi8(a, must_cast([LOW_HALVES; 2]));
        high_half_twice(a: V) -> V = _mm256_shuffle_epi8(a, must_cast([HIGH_HALVES; 2]));
        evens_in_fours(a: V, b: V) -> V = _mm256_shuffle_ps::<EVENS>(a, b);
        odds_in_fours(a: V, b: V) -> V = _mm256_shuffle_ps::<ODDS>(a, b);
    }

    #[inline(always)]
    fn mask_bits(self, [low, high]: Self::K) -> u16 {
        // SAFETY: `self` proves that the CPU has AVX2.
        unsafe { (_mm256_movemask_ps(must_cast(low)) | _mm256_movemask_ps(must_cast(high)) << 8) as u16 }
    }

    #[inline(always)]
    fn zip<const RUN: usize>(self, a: Self::V, b: Self::V) -> [Self::V; 2] {
        if RUN == 8 {
            [[a[0], b[0]], [a[1], b[1]]]
        } else {
            [zip::<RUN>(self, a[0], b[0]), zip::<RUN>(self, a[1], b[1])]
        }
    }

    #[inline(always)]
    fn unzip(self, [a, b]: Self::V, [c, d]: Self::V) -> [Self::V; 2] {
        let evens = self.evens_in_fours([a, c], [b, d]);
        let odds = self.odds_in_fours([a, c], [b, d]);
        // SAFETY: `self` proves that the CPU has AVX2.
        let order = |pairs| unsafe { _mm256_permute4x64_epi64::<MIDDLES_SWAPPED>(pairs) };
        [[order(evens[0]), order(evens[1])], [order(odds[0]), order(odds[1])]]
    }

    #[inline(always)]
    fn unzip_pairs(self, a: Self::V, b: Self::V) -> [Self::V; 2] {
        let ([a, b], [c, d]) = (unzip_pairs(self, a), unzip_pairs(self, b));
        [[a, c], [b, d]]
    }

    #[inline(always)]
    fn store_compressed(self, [first, second]: Self::V, chosen: u16, words: &mut [u32; LANES]) {
        let [low, high] = chosen.to_le_bytes();
        words[..8].copy_from_slice(&permute(self, first, PERMUTATIONS[low as usize][0]));
        let rest = &mut words[low.count_ones() as usize..][..8];
        rest.copy_from_slice(&permute(self, second, PERMUTATIONS[high as usize][0]));
    }

    #[inline(always)]
    fn load_expanded(self, chosen: u16, words: &[u32; LANES]) -> Self::V {
        let [low, high] = chosen.to_le_bytes();
        let [first, _]: Self::V = must_cast(*words);
        let second = must_cast(*words[low.count_ones() as usize..].first_chunk::<8>().unwrap_or(&[0; 8]));
        must_cast([
            permute(self, first, PERMUTATIONS[low as usize][1]),
            permute(self, second, PERMUTATIONS[high as usize][1]),
        ])
    }
}

#[inline(always)]
fn zip<const RUN: usize>(_: Avx2, a: __m256i, b: __m256i) -> [__m256i; 2] {
    // SAFETY: the token proves that the CPU has AVX2.
    unsafe {
        let (low, high) = match RUN {
            1 => (_mm256_unpacklo_epi32(a, b), _mm256_unpackhi_epi32(a, b)),
            _ => (_mm256_unpacklo_epi64(a, b), _mm256_unpackhi_epi64(a, b)),
        };
        [_mm256_permute2x128_si256::<0x20>(low, high), _mm256_permute2x128_si256::<0x31>(low, high)]
    }
}

#[inline(always)]
fn unzip_pairs(_: Avx2, [a, b]: [__m256i; 2]) -> [__m256i; 2] {
    // SAFETY: the token proves that the CPU has AVX2.
    unsafe {
        let (low, high) = (_mm256_permute2x128_si256::<0x20>(a, b), _mm256_permute2x128_si256::<0x31>(a, b));
        [_mm256_unpacklo_epi64(low, high), _mm256_unpackhi_epi64(low, high)]
    }
}

#[inline(always)]
fn permute(_: Avx2, words: __m256i, order: [u8; 8]) -> [u32; 8] {
    // SAFETY: the token proves that the CPU has AVX2.
    must_cast(unsafe {
        _mm256_permutevar8x32_epi32(words, _mm256_cvtepu8_epi32(_mm_cvtsi64_si128(must_cast(order))))
    })
}

/// For each set of eight lanes, the permutations that compress and expand it, a byte for each lane.
static PERMUTATIONS: [[[u8; 8]; 2]; 256] = {
    let mut table = [[[0; 8]; 2]; 256];
    let mut bit = 0;
    while bit < 256 * 8 {
        let (chosen, lane) = (bit / 8, bit % 8);
        let rank = (chosen & ((1usize << lane) - 1)).count_ones() as usize;
        table[chosen][0][rank] = lane as u8;
        table[chosen][1][lane] = rank as u8;
        bit += 1;
    }
    table
};

/// Given the intrinsic, the compiler turns a chain of these into 32-bit multiplications.
#[inline]
#[target_feature(enable = "avx2")]
fn mul_high(a: __m256i, b: __m256i) -> __m256i {
    let product;
    // SAFETY: the instruction touches only these registers.
    unsafe {
        std::arch::asm!("vpmulhuw {}, {}, {}", lateout(ymm_reg) product, in(ymm_reg) a, in(ymm_reg) b, options(pure, nomem, nostack, preserves_flags))
    };
    product
}
