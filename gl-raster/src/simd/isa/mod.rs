//! The instructions behind each vector operation, a table for each SIMD level.
//!
//! `fearless_simd` detects the levels and compiles functions for them. Its vector types are not used here:
//! they lack the high multiplications that filtering needs, and their layers more than double build time.

#[cfg(test)]
mod portable;
mod small_floats;

/// Defines a level's methods from an expression for one register. `$lane` lists the registers of a vector.
macro_rules! per_register {
    ($lanes:tt $($name:ident($($vector:ident: $kind:ident),* $(; $scalar:ident: $type:ty)?) -> $result:ident = $body:expr;)*) => {$(
        #[inline(always)]
        #[allow(clippy::missing_transmute_annotations, clippy::useless_transmute, unnecessary_transmutes)]
        fn $name(self, $($vector: Self::$kind,)* $($scalar: $type)?) -> Self::$result {
            // SAFETY: `self` proves that the CPU has this level's instructions, and only registers of one
            // size are reinterpreted.
            unsafe { per_register!(@each $lanes [$($vector)*] $body) }
        }
    )*};
    (@each [$($lane:literal)*] $vectors:tt $body:expr) => { [$(per_register!(@one $lane $vectors $body)),*] };
    (@one $lane:literal [$($vector:ident)*] $body:expr) => {{
        $(let $vector = std::mem::transmute($vector[$lane]);)*
        std::mem::transmute($body)
    }};
}

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
#[cfg(target_arch = "aarch64")]
mod neon;
#[cfg(target_arch = "x86_64")]
mod sse2;

pub use small_floats::to_small_float;

use super::LANES;
use bytemuck::Pod;

/// Shuffle patterns within four lanes.
#[cfg(target_arch = "x86_64")]
mod pattern {
    pub const EVENS: i32 = 0b10_00_10_00;
    pub const ODDS: i32 = 0b11_01_11_01;
    pub const EVENS_TWICE: i32 = 0b10_10_00_00;
    pub const ODDS_TWICE: i32 = 0b11_11_01_01;
    pub const LOW_HALVES: [u8; 16] = [0, 1, 0, 1, 4, 5, 4, 5, 8, 9, 8, 9, 12, 13, 12, 13];
    pub const HIGH_HALVES: [u8; 16] = [2, 3, 2, 3, 6, 7, 6, 7, 10, 11, 10, 11, 14, 15, 14, 15];
    pub const PACKED_LOW_HALVES: [u8; 16] = [0, 1, 4, 5, 8, 9, 12, 13, 0, 1, 4, 5, 8, 9, 12, 13];
    pub const MIDDLES_SWAPPED: i32 = 0b11_01_10_00;
    pub const NEIGHBORS: i32 = 0b10_11_00_01;
    pub const OPPOSITES: i32 = 0b01_00_11_10;
}

const OWN_BITS: [u32; LANES] = [1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768];

macro_rules! declare {
    ($($($name:ident),*: $signature:tt -> $result:ident;)*) => {$($(declare!(@one $name $signature $result);)*)*};
    (@one $name:ident ($($argument:ident: $kind:ty),*) $result:ident) => {
        fn $name(self, $($argument: $kind),*) -> Self::$result;
    };
}

/// The operations of shaders. A SIMD level performs them, and the code generator records them, so a formula that is
/// written over this trait gives the same bits from both.
pub trait Arithmetic: Copy {
    /// A word in each lane.
    type V: Copy;
    /// A truth value in each lane.
    type K: Copy;

    declare! {
        add_f, sub_f, mul_f, div_f, min_f, max_f: (a: Self::V, b: Self::V) -> V;
        sqrt, floor, round_to_int, truncate_to_int, to_float: (a: Self::V) -> V;
        eq_f, lt_f, le_f: (a: Self::V, b: Self::V) -> K;

        splat: (word: i32) -> V;
        add, sub, mul, and, or, xor, min, max, min_unsigned, max_unsigned: (a: Self::V, b: Self::V) -> V;
        shift_up_each, shift_down_each, shift_signed_each: (a: Self::V, b: Self::V) -> V;
        shift_up, shift_down, shift_signed: (a: Self::V, count: u32) -> V;
        eq, lt: (a: Self::V, b: Self::V) -> K;
        swap_neighbors, swap_opposites: (a: Self::V) -> V;

        and_k, or_k, xor_k: (a: Self::K, b: Self::K) -> K;
        select: (mask: Self::K, chosen: Self::V, other: Self::V) -> V;
        mask_from_bits: (bits: u16) -> K;
    }

    #[inline(always)]
    fn mask_to_words(self, mask: Self::K) -> Self::V {
        self.select(mask, self.splat(-1), self.splat(0))
    }

    #[inline(always)]
    fn words_to_mask(self, words: Self::V) -> Self::K {
        self.lt(words, self.splat(0))
    }
}

/// A SIMD level, with sixteen lanes to a vector. `portable.rs` defines the results, which every level must match
/// exactly.
pub trait Isa: Arithmetic<V: Pod> + Send + Sync + fearless_simd::ExtractToken {
    declare! {
        shift_up_h: (a: Self::V, count: u32) -> V;
        add_h, sub_h, saturating_add_h, min_h, max_h, mul_high_h, mul_q15_h, dot_h: (a: Self::V, b: Self::V) -> V;
        negative_h, low_half_twice, high_half_twice: (a: Self::V) -> V;
        evens_in_fours, odds_in_fours: (a: Self::V, b: Self::V) -> V;
    }

    fn mask_bits(self, mask: Self::K) -> u16;

    /// Whether [`Self::look_up`] is much faster than a gather.
    const LOOKS_UP_QUICKLY: bool = false;

    /// Picks from the lanes of two vectors, by the low five bits of each index.
    #[inline(always)]
    fn look_up(self, table: [Self::V; 2], indices: Self::V) -> Self::V {
        let (table, indices): ([u32; 2 * LANES], [u32; LANES]) =
            (bytemuck::must_cast(table), bytemuck::must_cast(indices));
        bytemuck::must_cast(indices.map(|index| table[index as usize % (2 * LANES)]))
    }

    /// Interleaves the lanes of the two, `RUN` at a time: 1, 2 or 8.
    fn zip<const RUN: usize>(self, a: Self::V, b: Self::V) -> [Self::V; 2];

    /// Undoes `zip::<1>`.
    fn unzip(self, a: Self::V, b: Self::V) -> [Self::V; 2];

    #[inline(always)]
    fn to_half(self, a: Self::V) -> Self::V {
        small_floats::to_half(self, a)
    }

    #[inline(always)]
    fn half_to_float(self, a: Self::V) -> Self::V {
        small_floats::half_to_float(self, a)
    }

    /// Undoes `zip::<2>`.
    fn unzip_pairs(self, a: Self::V, b: Self::V) -> [Self::V; 2];

    #[inline(always)]
    fn store_compressed(self, a: Self::V, chosen: u16, words: &mut [u32; LANES]) {
        let lanes: [u32; LANES] = bytemuck::must_cast(a);
        *words = lanes;
        if chosen != u16::MAX {
            compress(&lanes, chosen, words);
        }
    }

    #[inline(always)]
    fn load_expanded(self, chosen: u16, words: &[u32; LANES]) -> Self::V {
        bytemuck::must_cast(if chosen == u16::MAX { *words } else { expand(chosen, words) })
    }
}

/// [`Isa::unzip`], for a level with four lanes to a register.
#[inline(always)]
fn unzip_in_fours<R: Copy, S: Isa<V = [R; 4]>>(s: S, a: S::V, b: S::V) -> [S::V; 2] {
    let firsts = [a[0], a[2], b[0], b[2]];
    let seconds = [a[1], a[3], b[1], b[3]];
    [s.evens_in_fours(firsts, seconds), s.odds_in_fours(firsts, seconds)]
}

#[inline(always)]
fn unzip_pairs_in_fours<R: Copy, S: Isa<V = [R; 4]>>(s: S, a: S::V, b: S::V) -> [S::V; 2] {
    let [[a, b, c, d], [e, f, g, h]] = s.zip::<2>([a[0], a[2], b[0], b[2]], [a[1], a[3], b[1], b[3]]);
    [[a, c, e, g], [b, d, f, h]]
}

fn compress(lanes: &[u32; LANES], chosen: u16, words: &mut [u32; LANES]) {
    words.iter_mut().zip(super::set_bits(chosen)).for_each(|(word, lane)| *word = lanes[lane]);
}

fn expand(chosen: u16, words: &[u32; LANES]) -> [u32; LANES] {
    let mut lanes = *words;
    words.iter().zip(super::set_bits(chosen)).for_each(|(word, lane)| lanes[lane] = *word);
    lanes
}

#[cfg(test)]
mod tests;
