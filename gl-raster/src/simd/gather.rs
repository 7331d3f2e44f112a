//! Loading each lane from an address of its own. Plain loads beat the gather instructions on AMD CPUs and on
//! Intel ones with current microcode.

use super::{I, Isa, LANES, Lanes};

/// The lanes in the order that [`I::unzip_fours`] puts right.
const PAIR_ORDER: [[usize; 8]; 2] = [[0, 1, 4, 5, 8, 9, 12, 13], [2, 3, 6, 7, 10, 11, 14, 15]];

/// The word at each lane's address.
///
/// # Safety
/// `address` gives four readable bytes for every lane.
#[inline(always)]
pub unsafe fn gather_unchecked<S: Isa>(s: S, address: impl Fn(usize) -> *const u8) -> I<S> {
    let mut words = [0; LANES];
    for (lane, word) in words.iter_mut().enumerate() {
        // SAFETY: the caller's promise.
        *word = unsafe { address(lane).cast::<u32>().read_unaligned() };
    }
    I::load(s, &words)
}

/// The word at each lane's address, and the word after it, from one load.
///
/// # Safety
/// `address` gives eight readable bytes for every lane.
#[inline(always)]
pub unsafe fn gather_pairs_unchecked<S: Isa>(s: S, address: impl Fn(usize) -> *const u8) -> [I<S>; 2] {
    let mut pairs = [[0u64; 8]; 2];
    for (pairs, order) in pairs.iter_mut().zip(PAIR_ORDER) {
        for (pair, lane) in pairs.iter_mut().zip(order) {
            // SAFETY: the caller's promise.
            *pair = unsafe { address(lane).cast::<u64>().read_unaligned() };
        }
    }
    I::load(s, &pairs[0]).unzip_fours(I::load(s, &pairs[1]))
}

/// Each below `length`.
#[inline(always)]
fn clamped<S: Isa>(indices: I<S>, length: usize) -> Lanes {
    let last = length.checked_sub(1).expect("a table has entries").min(i32::MAX as usize);
    indices.min_unsigned(last as i32).lanes()
}

/// Looks each lane up in `table`. An index out of range takes the last entry.
#[inline(always)]
pub fn gather<S: Isa>(table: &[u32], indices: I<S>) -> I<S> {
    let at = clamped(indices, table.len());
    // SAFETY: every index is inside the table.
    unsafe { gather_unchecked(indices.isa(), |lane| table.as_ptr().add(at.load(lane) as usize).cast()) }
}

/// Like [`gather`], for a table of pairs.
#[inline(always)]
pub fn gather_pairs<S: Isa>(table: &[[u32; 2]], indices: I<S>) -> [I<S>; 2] {
    let at = clamped(indices, table.len());
    // SAFETY: every index is inside the table.
    unsafe { gather_pairs_unchecked(indices.isa(), |lane| table.as_ptr().add(at.load(lane) as usize).cast()) }
}

/// Four vectors from a record of four words for each lane.
#[inline(always)]
pub fn transpose<S: Isa>(s: S, record: impl Fn(usize) -> [u8; 16]) -> [I<S>; 4] {
    let mut rows = [I::splat(s, 0); 4];
    for (first, row) in rows.iter_mut().enumerate() {
        let records = [record(first), record(first + 4), record(first + 8), record(first + 12)];
        *row = I::load(s, &records);
    }
    let ([evens_low, odds_low], [evens_high, odds_high]) =
        (rows[0].unzip_fours(rows[1]), rows[2].unzip_fours(rows[3]));
    let ([x, z], [y, w]) = (evens_low.unzip_fours(evens_high), odds_low.unzip_fours(odds_high));
    [x, y, z, w]
}

/// Undoes [`transpose`].
#[inline(always)]
pub fn untranspose<S: Isa>([x, y, z, w]: [I<S>; 4], mut record: impl FnMut(usize, [u32; 4])) {
    let ([xy_even, xy_odd], [zw_even, zw_odd]) = (x.unzip_fours(y), z.unzip_fours(w));
    let ([first, third], [second, fourth]) = (xy_even.unzip_fours(zw_even), xy_odd.unzip_fours(zw_odd));
    for (first, row) in [first, second, third, fourth].into_iter().enumerate() {
        let [a, b, c, d]: [[u32; 4]; 4] = bytemuck::must_cast(row.lanes());
        record(first, a);
        record(first + 4, b);
        record(first + 8, c);
        record(first + 12, d);
    }
}

/// Hints that `address`, which need not be valid, will soon be needed. It goes to the second cache.
#[inline(always)]
pub fn prefetch<T>(address: *const T) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: a prefetch never faults, and every x86-64 CPU has it.
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T1 }>(address.cast());
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = address;
}
