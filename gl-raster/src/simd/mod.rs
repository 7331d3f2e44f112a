//! Vectors of sixteen 32-bit lanes, the same at every SIMD level: one, two or four registers wide.
//!
//! Only operations whose results IEEE 754 fixes are offered, so every level gives the same bits. There is no
//! fused multiply-add and no approximate reciprocal.
//!
//! A function that loops over vectors is marked `#[simd]`, which compiles it with the level's instructions.
//! Whatever it calls with vectors must be `#[inline(always)]`, closures included.

pub mod color;
mod gather;
mod isa;
mod lanes;
pub mod math;
mod row;
mod vec3;
mod vector;

pub use fearless_simd_macros::simd;
pub use gather::{
    gather, gather_pairs, gather_pairs_unchecked, gather_unchecked, prefetch, transpose, untranspose,
};
pub use isa::{Arithmetic, Isa};
pub use lanes::{LANE_X, LANE_Y, LANES, Lanes, align_stack, bits_of, set_bits, wide_set_bits};
pub use row::{BATCH, Count, Row, Span};
pub use vec3::{V3, V4};
pub use vector::{F, H, I, M};

/// The token of the level that every CPU has.
pub fn baseline() -> impl Isa {
    let best = fearless_simd::Level::new();
    #[cfg(target_arch = "x86_64")]
    let token = best.as_sse2();
    #[cfg(target_arch = "aarch64")]
    let token = best.as_neon();
    token.expect("the architecture requires it")
}

/// Evaluates `$body` with `$s` bound to the token of a [`crate::system::SimdLevel`].
macro_rules! dispatch {
    ($level:expr, $s:ident => $body:expr) => {{
        let (wanted, best) = ($level, fearless_simd::Level::new());
        #[cfg(target_arch = "x86_64")]
        let result = match (wanted, best.as_avx512(), best.as_avx2(), best.as_sse2()) {
            ($crate::system::SimdLevel::Avx512, Some($s), _, _) => $body,
            ($crate::system::SimdLevel::Avx2, _, Some($s), _) => $body,
            (_, _, _, Some($s)) => $body,
            _ => unreachable!("every x86-64 CPU has SSE2"),
        };
        #[cfg(target_arch = "aarch64")]
        let result = match (wanted, best.as_neon()) {
            (_, Some($s)) => $body,
            _ => unreachable!("every 64-bit Arm CPU has NEON"),
        };
        result
    }};
}
pub(crate) use dispatch;
