//! The operations that `fearless_simd` lacks: a portable definition of each, and x86 instructions for it.

use super::{LANES, set_bits};
use fearless_simd::{f32x16, i32x16, prelude::*};

/// A SIMD level. The default methods define the results, which every level must match exactly.
pub trait Isa: Simd {
    #[inline(always)]
    fn round_to_int(self, a: f32x16<Self>) -> i32x16<Self> {
        let a = a.round_ties_even();
        a.abs().simd_lt(2_147_483_648.0).select(a.to_int(), i32x16::splat(self, i32::MIN))
    }

    #[inline(always)]
    fn mul_high(self, a: i32x16<Self>, b: i32x16<Self>) -> i32x16<Self> {
        each_half(a, b, |a, b| ((u32::from(a as u16) * u32::from(b as u16)) >> 16) as i16)
    }

    #[inline(always)]
    fn mul_q15(self, a: i32x16<Self>, b: i32x16<Self>) -> i32x16<Self> {
        each_half(a, b, |a, b| ((i32::from(a) * i32::from(b) + 0x4000) >> 15) as i16)
    }

    #[inline(always)]
    fn low_half_twice(self, a: i32x16<Self>) -> i32x16<Self> {
        (a << 16) | (a & 0xffff)
    }

    #[inline(always)]
    fn high_half_twice(self, a: i32x16<Self>) -> i32x16<Self> {
        ((a >> 16) & 0xffff) | (a & !0xffff)
    }

    #[inline(always)]
    fn evens_in_fours(self, a: i32x16<Self>, b: i32x16<Self>) -> i32x16<Self> {
        i32x16::from_fn(self, |lane| [a, b][lane / 2 % 2][lane / 4 * 4 + lane % 2 * 2])
    }

    #[inline(always)]
    fn odds_in_fours(self, a: i32x16<Self>, b: i32x16<Self>) -> i32x16<Self> {
        i32x16::from_fn(self, |lane| [a, b][lane / 2 % 2][lane / 4 * 4 + lane % 2 * 2 + 1])
    }

    #[inline(always)]
    fn store_compressed(self, a: i32x16<Self>, chosen: u16, words: &mut [u32; LANES]) {
        let lanes: [u32; LANES] = bytemuck::cast(a.to_array());
        *words = lanes;
        if chosen != u16::MAX {
            words.iter_mut().zip(set_bits(chosen)).for_each(|(word, lane)| *word = lanes[lane]);
        }
    }

    #[inline(always)]
    fn load_expanded(self, chosen: u16, words: &[u32; LANES]) -> i32x16<Self> {
        let mut lanes = *words;
        if chosen != u16::MAX {
            words.iter().zip(set_bits(chosen)).for_each(|(word, lane)| lanes[lane] = *word);
        }
        i32x16::load_array(self, bytemuck::cast(lanes))
    }
}

#[inline(always)]
fn each_half<S: Simd>(a: i32x16<S>, b: i32x16<S>, operation: impl Fn(i16, i16) -> i16) -> i32x16<S> {
    let (a, b): (fearless_simd::i16x32<S>, fearless_simd::i16x32<S>) = (a.bitcast(), b.bitcast());
    fearless_simd::i16x32::from_fn(a.simd, |half| operation(a[half], b[half])).bitcast()
}

#[cfg(target_arch = "aarch64")]
impl Isa for fearless_simd::Neon {}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use super::*;
    use bytemuck::cast;
    use fearless_simd::{Avx2, Avx512, Sse2};
    use std::arch::x86_64::*;

    /// Defines methods that apply an expression to each of the registers that make up a vector.
    macro_rules! per_register {
        ($register:ty; $count:literal: $($name:ident($($a:ident: $kind:ident),*) = $body:expr;)*) => {$(
            #[inline(always)]
            fn $name(self, $($a: $kind<Self>),*) -> i32x16<Self> {
                $(let $a: [$register; $count] = cast($a.to_array());)*
                let mut result: [$register; $count] = cast([0; LANES]);
                for (index, result) in result.iter_mut().enumerate() {
                    $(let $a = cast($a[index]);)*
                    // SAFETY: `self` proves that the CPU has this level's instructions.
                    *result = cast(unsafe { $body });
                }
                i32x16::load_array(self, cast(result))
            }
        )*};
    }

    const EVENS: i32 = 0b10_00_10_00;
    const ODDS: i32 = 0b11_01_11_01;
    const LOWS: i32 = 0b10_10_00_00;
    const HIGHS: i32 = 0b11_11_01_01;

    impl Isa for Sse2 {
        per_register! { __m128i; 4:
            round_to_int(a: f32x16) = _mm_cvtps_epi32(a);
            mul_high(a: i32x16, b: i32x16) = _mm_mulhi_epu16(a, b);
            mul_q15(a: i32x16, b: i32x16) = _mm_add_epi16(
                _mm_slli_epi16::<1>(_mm_mulhi_epi16(a, b)),
                _mm_avg_epu16(_mm_srli_epi16::<14>(_mm_mullo_epi16(a, b)), _mm_setzero_si128()),
            );
            evens_in_fours(a: i32x16, b: i32x16) = _mm_shuffle_ps::<EVENS>(a, b);
            odds_in_fours(a: i32x16, b: i32x16) = _mm_shuffle_ps::<ODDS>(a, b);
        }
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

    #[inline(always)]
    fn permute(_: Avx2, words: [u32; 8], order: [u8; 8]) -> [u32; 8] {
        // SAFETY: the token proves that the CPU has AVX2.
        cast(unsafe {
            _mm256_permutevar8x32_epi32(cast(words), _mm256_cvtepu8_epi32(_mm_cvtsi64_si128(cast(order))))
        })
    }

    impl Isa for Avx2 {
        per_register! { __m256i; 2:
            round_to_int(a: f32x16) = _mm256_cvtps_epi32(a);
            mul_high(a: i32x16, b: i32x16) = _mm256_mulhi_epu16(a, b);
            mul_q15(a: i32x16, b: i32x16) = _mm256_mulhrs_epi16(a, b);
            low_half_twice(a: i32x16) = _mm256_shufflehi_epi16::<LOWS>(_mm256_shufflelo_epi16::<LOWS>(a));
            high_half_twice(a: i32x16) = _mm256_shufflehi_epi16::<HIGHS>(_mm256_shufflelo_epi16::<HIGHS>(a));
            evens_in_fours(a: i32x16, b: i32x16) = _mm256_shuffle_ps::<EVENS>(a, b);
            odds_in_fours(a: i32x16, b: i32x16) = _mm256_shuffle_ps::<ODDS>(a, b);
        }

        #[inline(always)]
        fn store_compressed(self, a: i32x16<Self>, chosen: u16, words: &mut [u32; LANES]) {
            let ([low, high], [first, second]) =
                (chosen.to_le_bytes(), cast::<_, [[u32; 8]; 2]>(a.to_array()));
            words[..8].copy_from_slice(&permute(self, first, PERMUTATIONS[low as usize][0]));
            let rest = &mut words[low.count_ones() as usize..][..8];
            rest.copy_from_slice(&permute(self, second, PERMUTATIONS[high as usize][0]));
        }

        #[inline(always)]
        fn load_expanded(self, chosen: u16, words: &[u32; LANES]) -> i32x16<Self> {
            let [low, high] = chosen.to_le_bytes();
            let eight = |start: usize| std::array::from_fn(|lane| words[start + lane]);
            let first = permute(self, eight(0), PERMUTATIONS[low as usize][1]);
            let second = permute(self, eight(low.count_ones() as usize), PERMUTATIONS[high as usize][1]);
            i32x16::load_array(self, cast([first, second]))
        }
    }

    impl Isa for Avx512 {
        per_register! { __m512i; 1:
            round_to_int(a: f32x16) = _mm512_cvtps_epi32(a);
            mul_high(a: i32x16, b: i32x16) = _mm512_mulhi_epu16(a, b);
            mul_q15(a: i32x16, b: i32x16) = _mm512_mulhrs_epi16(a, b);
            low_half_twice(a: i32x16) = _mm512_shufflehi_epi16::<LOWS>(_mm512_shufflelo_epi16::<LOWS>(a));
            high_half_twice(a: i32x16) = _mm512_shufflehi_epi16::<HIGHS>(_mm512_shufflelo_epi16::<HIGHS>(a));
            evens_in_fours(a: i32x16, b: i32x16) = _mm512_shuffle_ps::<EVENS>(a, b);
            odds_in_fours(a: i32x16, b: i32x16) = _mm512_shuffle_ps::<ODDS>(a, b);
        }

        // Both merge into their input: Zen 4 and 5 make the zeroing forms wait for the register's old value.
        #[inline(always)]
        fn store_compressed(self, a: i32x16<Self>, chosen: u16, words: &mut [u32; LANES]) {
            // SAFETY: `self` proves that the CPU has AVX-512.
            *words = cast(unsafe { _mm512_mask_compress_epi32(a.into(), chosen, a.into()) });
        }

        #[inline(always)]
        fn load_expanded(self, chosen: u16, words: &[u32; LANES]) -> i32x16<Self> {
            let packed = cast(*words);
            // SAFETY: `self` proves that the CPU has AVX-512.
            unsafe { _mm512_mask_expand_epi32(packed, chosen, packed) }.simd_into(self)
        }
    }
}
