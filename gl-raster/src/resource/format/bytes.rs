//! Row conversions for the commonest pixel transfers, at the speed of memory.

use crate::simd::{dispatch, simd};
use crate::system::Settings;
use fearless_simd::{ExtractToken, prelude::*, u8x16, u8x64};

/// Where each byte of a converted pixel comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ByteShuffle {
    source_bytes: usize,
    target_bytes: usize,
    /// For sixteen bytes of output: an index into sixteen of input, and the bits to set.
    indices: [u8; 16],
    opaque: [u8; 16],
}

impl ByteShuffle {
    /// Byte `i` of a target pixel is byte `order[i]` of a source pixel, or 255 for `None`. Pixels have from
    /// one to four bytes.
    pub const fn new(source_bytes: usize, order: &[Option<u8>]) -> Self {
        let (mut indices, mut opaque, target_bytes) = ([0; 16], [0; 16], order.len());
        let mut byte = 0;
        while byte < 4 * target_bytes {
            match order[byte % target_bytes] {
                Some(from) => indices[byte] = (byte / target_bytes * source_bytes) as u8 + from,
                None => opaque[byte] = 255,
            }
            byte += 1;
        }
        Self { source_bytes, target_bytes, indices, opaque }
    }

    /// Converts as many whole pixels as both rows have.
    pub fn apply(&self, source: &[u8], target: &mut [u8]) {
        dispatch!(Settings::of_process().simd, s => shuffle(s.token(), self, source, target));
    }
}

#[simd]
fn shuffle<S: Simd>(s: S, how: &ByteShuffle, source: &[u8], target: &mut [u8]) {
    let (from, to) = (how.source_bytes, how.target_bytes);
    let pixels = (source.len() / from).min(target.len() / to);
    let (mut source, mut target) = (&source[..pixels * from], &mut target[..pixels * to]);
    let indices = u8x64::block_splat(u8x16::load_array(s, how.indices));
    let opaque = u8x64::block_splat(u8x16::load_array(s, how.opaque));
    // Sixteen pixels at a time, as four blocks of four. Loads and stores overlap the next block.
    while source.len() >= 12 * from + 16 && target.len() >= 12 * to + 16 {
        let mut blocks = [[0; 16]; 4];
        for (index, block) in blocks.iter_mut().enumerate() {
            block.copy_from_slice(&source[4 * from * index..][..16]);
        }
        let converted =
            u8x64::load_array(s, bytemuck::cast(blocks)).swizzle_dyn_within_blocks(indices) | opaque;
        if to == 4 {
            converted.store_slice(&mut target[..64]);
        } else {
            for (index, block) in converted.to_array().chunks_exact(16).enumerate() {
                target[4 * to * index..][..16].copy_from_slice(block);
            }
        }
        (source, target) = (&source[16 * from..], &mut target[16 * to..]);
    }
    for (source, target) in source.chunks_exact(from).zip(target.chunks_exact_mut(to)) {
        for (byte, target) in target.iter_mut().enumerate() {
            *target = source[how.indices[byte] as usize] | how.opaque[byte];
        }
    }
}

/// Halves two rows of pixels with 8-bit channels into one: each result is the rounded mean of four.
pub fn halve_rows(pixel_bytes: usize, rows: [&[u8]; 2], target: &mut [u8]) {
    dispatch!(Settings::of_process().simd, s => halve(s.token(), pixel_bytes, rows, target));
}

#[simd]
fn halve<S: Simd>(_s: S, pixel_bytes: usize, rows: [&[u8]; 2], target: &mut [u8]) {
    match pixel_bytes {
        1 => halve_pixels::<1>(rows, target),
        2 => halve_pixels::<2>(rows, target),
        _ => halve_words(rows, target),
    }
}

#[inline(always)]
fn pairs<const N: usize>(row: &[u8]) -> &[[[u8; N]; 2]] {
    row.as_chunks::<N>().0.as_chunks().0
}

#[inline(always)]
fn halve_pixels<const N: usize>([lower, upper]: [&[u8]; 2], target: &mut [u8]) {
    let sources = pairs::<N>(lower).iter().zip(pairs::<N>(upper));
    for (target, ([a, b], [c, d])) in target.as_chunks_mut::<N>().0.iter_mut().zip(sources) {
        for i in 0..N {
            target[i] =
                ((u16::from(a[i]) + u16::from(b[i]) + u16::from(c[i]) + u16::from(d[i]) + 2) >> 2) as u8;
        }
    }
}

/// Sums alternate bytes within whole words, which compilers vectorise far better than single bytes.
#[inline(always)]
fn halve_words([lower, upper]: [&[u8]; 2], target: &mut [u8]) {
    const EVEN: u32 = 0x00ff_00ff;
    let sources = pairs::<4>(lower).iter().zip(pairs::<4>(upper));
    for (target, ([a, b], [c, d])) in target.as_chunks_mut::<4>().0.iter_mut().zip(sources) {
        let words = [*a, *b, *c, *d].map(u32::from_ne_bytes);
        let mean = |shift: u32| {
            (words.iter().map(|word| word >> shift & EVEN).sum::<u32>() + 0x0002_0002) >> 2 & EVEN
        };
        *target = (mean(0) | mean(8) << 8).to_ne_bytes();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::system::SimdLevel;

    #[test]
    fn every_level_shuffles_rows_of_every_length() {
        let source: Vec<u8> = (0..=255).collect();
        let orders: [(usize, &[Option<u8>]); 3] =
            [(3, &[Some(2), Some(1), Some(0), None]), (4, &[Some(2), Some(1), Some(0)]), (4, &[Some(3)])];
        for (level, (from, order)) in
            SimdLevel::available().flat_map(|level| orders.map(|order| (level, order)))
        {
            for pixels in 0..60 {
                let (source, mut target) = (&source[..pixels * from], vec![7; pixels * order.len()]);
                dispatch!(level, s => shuffle(s.token(), &ByteShuffle::new(from, order), source, &mut target));
                let pick = |pixel: &[u8]| {
                    order.iter().map(|at| at.map_or(255, |at| pixel[at as usize])).collect::<Vec<_>>()
                };
                assert_eq!(target, source.chunks(from).flat_map(pick).collect::<Vec<_>>());
            }
        }
    }

    #[test]
    fn halving_rounds_the_mean_of_four() {
        for bytes in [1, 2, 4] {
            let (lower, upper): (Vec<u8>, Vec<u8>) =
                ((0..200).collect(), (0..200).map(|n| 255 - n / 3).collect());
            let mut target = vec![0; 100];
            halve_rows(bytes, [&lower, &upper], &mut target);
            for (index, result) in target.into_iter().enumerate() {
                let left = index / bytes * 2 * bytes + index % bytes;
                let sum: u32 = [lower[left], lower[left + bytes], upper[left], upper[left + bytes]]
                    .map(u32::from)
                    .iter()
                    .sum();
                assert_eq!(u32::from(result), (sum + 2) / 4);
            }
        }
    }
}
