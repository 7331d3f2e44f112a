//! A vector at rest.

use super::{F, I, Isa};

pub const LANES: usize = 16;
/// Where each lane lies in a block of 4 by 4. They run through four quads of 2 by 2, as derivatives need.
pub const LANE_X: Lanes = Lanes([0, 1, 0, 1, 2, 3, 2, 3, 0, 1, 0, 1, 2, 3, 2, 3]);
pub const LANE_Y: Lanes = Lanes([0, 0, 1, 1, 0, 0, 1, 1, 2, 2, 3, 3, 2, 2, 3, 3]);

/// Sixteen words on one cache line, to be read as floats or as integers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C, align(64))]
pub struct Lanes(pub [u32; LANES]);

impl Lanes {
    pub const ZERO: Self = Self([0; LANES]);
    pub const NUMBERS: Self = Self([0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15]);

    /// One lane, by a load of its own. Left to itself, the compiler would load the vector and pick it apart,
    /// which takes twice as long in a gather.
    #[inline(always)]
    pub fn load(&self, lane: usize) -> u32 {
        // SAFETY: the pointer comes from a reference.
        unsafe { (&raw const self.0[lane]).read_volatile() }
    }

    #[inline(always)]
    pub fn int<S: Isa>(&self, s: S) -> I<S> {
        I::load(s, self)
    }

    #[inline(always)]
    pub fn float<S: Isa>(&self, s: S) -> F<S> {
        self.int(s).as_float()
    }
}

/// The positions of the bits that are set, lowest first.
#[inline(always)]
pub fn set_bits(bits: impl Into<u64>) -> impl Iterator<Item = usize> {
    let mut bits = bits.into();
    std::iter::from_fn(move || {
        let lowest = (bits != 0).then_some(bits.trailing_zeros() as usize);
        bits &= bits.wrapping_sub(1);
        lowest
    })
}

/// The same for a set of textures, which takes two words.
pub fn wide_set_bits(bits: u128) -> impl Iterator<Item = usize> {
    set_bits(bits as u64).chain(set_bits((bits >> u64::BITS) as u64).map(|bit| bit + u64::BITS as usize))
}

/// A bit for each of up to eight flags, the first lowest.
pub fn bits_of(flags: impl IntoIterator<Item = bool>) -> u8 {
    flags.into_iter().enumerate().map(|(place, is_set)| u8::from(is_set) << place).sum()
}

/// Makes the calling function align its stack. The compiler does that only for a local in memory, and otherwise
/// spills vectors across cache lines, which stalls every reload. A hot loop that runs out of registers starts with this.
#[inline(always)]
pub fn align_stack() {
    let local = std::mem::MaybeUninit::<Lanes>::uninit();
    std::hint::black_box(&local);
}
