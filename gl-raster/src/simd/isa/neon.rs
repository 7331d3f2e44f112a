//! The one level of 64-bit Arm: four registers for a vector.
//!
//! Arm's own minimum, maximum, conversion and rounding product treat NaN and overflow otherwise than x86's, so they
//! are not used alone.

use super::{Arithmetic, Isa};
use bytemuck::must_cast;
use fearless_simd::Neon;
use std::arch::aarch64::*;

impl Arithmetic for Neon {
    type V = [int32x4_t; 4];
    type K = [int32x4_t; 4];

    per_register! { [0 1 2 3]
        add_f(a: V, b: V) -> V = vaddq_f32(a, b);
        sub_f(a: V, b: V) -> V = vsubq_f32(a, b);
        mul_f(a: V, b: V) -> V = vmulq_f32(a, b);
        div_f(a: V, b: V) -> V = vdivq_f32(a, b);
        min_f(a: V, b: V) -> V = vbslq_f32(vcltq_f32(a, b), a, b);
        max_f(a: V, b: V) -> V = vbslq_f32(vcgtq_f32(a, b), a, b);
        sqrt(a: V) -> V = vsqrtq_f32(a);
        floor(a: V) -> V = vrndmq_f32(a);
        round_to_int(a: V) -> V = unless_out_of_range(a, vcvtnq_s32_f32(a));
        truncate_to_int(a: V) -> V = unless_out_of_range(a, vcvtq_s32_f32(a));
        to_float(a: V) -> V = vcvtq_f32_s32(a);
        eq_f(a: V, b: V) -> K = vceqq_f32(a, b);
        lt_f(a: V, b: V) -> K = vcltq_f32(a, b);
        le_f(a: V, b: V) -> K = vcleq_f32(a, b);
        splat(; word: i32) -> V = vdupq_n_s32(word);
        add(a: V, b: V) -> V = vaddq_s32(a, b);
        sub(a: V, b: V) -> V = vsubq_s32(a, b);
        mul(a: V, b: V) -> V = vmulq_s32(a, b);
        and(a: V, b: V) -> V = vandq_s32(a, b);
        or(a: V, b: V) -> V = vorrq_s32(a, b);
        xor(a: V, b: V) -> V = veorq_s32(a, b);
        min(a: V, b: V) -> V = vminq_s32(a, b);
        max(a: V, b: V) -> V = vmaxq_s32(a, b);
        min_unsigned(a: V, b: V) -> V = vminq_u32(a, b);
        max_unsigned(a: V, b: V) -> V = vmaxq_u32(a, b);
        shift_up_each(a: V, b: V) -> V = vshlq_u32(a, b);
        shift_down_each(a: V, b: V) -> V = vshlq_u32(a, vnegq_s32(vreinterpretq_s32_u32(vminq_u32(b, vdupq_n_u32(32)))));
        shift_signed_each(a: V, b: V) -> V = vshlq_s32(a, vnegq_s32(b));
        shift_up(a: V; count: u32) -> V = vshlq_u32(a, vdupq_n_s32(count as i32));
        shift_down(a: V; count: u32) -> V = vshlq_u32(a, vdupq_n_s32(-(count as i32)));
        shift_signed(a: V; count: u32) -> V = vshlq_s32(a, vdupq_n_s32(-(count as i32)));
        eq(a: V, b: V) -> K = vceqq_s32(a, b);
        lt(a: V, b: V) -> K = vcltq_s32(a, b);
        swap_neighbors(a: V) -> V = vrev64q_s32(a);
        swap_opposites(a: V) -> V = vextq_s32::<2>(a, a);
        and_k(a: K, b: K) -> K = vandq_s32(a, b);
        or_k(a: K, b: K) -> K = vorrq_s32(a, b);
        xor_k(a: K, b: K) -> K = veorq_s32(a, b);
        select(mask: K, chosen: V, other: V) -> V = vbslq_s32(mask, chosen, other);
    }

    #[inline(always)]
    fn mask_from_bits(self, bits: u16) -> Self::K {
        let own_bits = must_cast(super::OWN_BITS);
        self.eq(self.and(self.splat(bits.into()), own_bits), own_bits)
    }
}

impl Isa for Neon {
    per_register! { [0 1 2 3]
        shift_up_h(a: V; count: u32) -> V = vshlq_u16(a, vdupq_n_s16(count as i16));
        add_h(a: V, b: V) -> V = vaddq_s16(a, b);
        sub_h(a: V, b: V) -> V = vsubq_s16(a, b);
        saturating_add_h(a: V, b: V) -> V = vqaddq_s16(a, b);
        min_h(a: V, b: V) -> V = vminq_s16(a, b);
        max_h(a: V, b: V) -> V = vmaxq_s16(a, b);
        mul_high_h(a: V, b: V) -> V = vuzp2q_u16(
            vreinterpretq_u16_u32(vmull_u16(vget_low_u16(a), vget_low_u16(b))),
            vreinterpretq_u16_u32(vmull_high_u16(a, b)),
        );
        dot_h(a: V, b: V) -> V = vpaddq_s32(vmull_s16(vget_low_s16(a), vget_low_s16(b)), vmull_high_s16(a, b));
        negative_h(a: V) -> V = vshrq_n_s16::<15>(a);
        mul_q15_h(a: V, b: V) -> V = vrshrn_high_n_s32::<15>(
            vrshrn_n_s32::<15>(vmull_s16(vget_low_s16(a), vget_low_s16(b))),
            vmull_high_s16(a, b),
        );
        low_half_twice(a: V) -> V = vtrn1q_u16(a, a);
        high_half_twice(a: V) -> V = vtrn2q_u16(a, a);
        evens_in_fours(a: V, b: V) -> V = vuzp1q_s32(a, b);
        odds_in_fours(a: V, b: V) -> V = vuzp2q_s32(a, b);
    }

    #[inline(always)]
    fn mask_bits(self, mask: Self::K) -> u16 {
        let [a, b, c, d] = self.and(mask, must_cast(super::OWN_BITS));
        // SAFETY: `self` proves that the CPU has NEON.
        unsafe { vaddvq_s32(vorrq_s32(vorrq_s32(a, b), vorrq_s32(c, d))) as u16 }
    }

    #[inline(always)]
    fn zip<const RUN: usize>(self, a: Self::V, b: Self::V) -> [Self::V; 2] {
        if RUN == 8 {
            return [[a[0], a[1], b[0], b[1]], [a[2], a[3], b[2], b[3]]];
        }
        // SAFETY: `self` proves that the CPU has NEON.
        let zip = |at: usize| unsafe {
            let [a, b] = [a[at], b[at]];
            match RUN {
                1 => [vzip1q_s32(a, b), vzip2q_s32(a, b)],
                _ => must_cast([
                    vzip1q_s64(must_cast(a), must_cast(b)),
                    vzip2q_s64(must_cast(a), must_cast(b)),
                ]),
            }
        };
        must_cast([zip(0), zip(1), zip(2), zip(3)])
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

#[inline]
#[target_feature(enable = "neon")]
fn unless_out_of_range(float: float32x4_t, converted: int32x4_t) -> int32x4_t {
    vbslq_s32(vcaltq_f32(float, vdupq_n_f32(2_147_483_648.0)), converted, vdupq_n_s32(i32::MIN))
}
