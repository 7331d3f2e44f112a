//! Which partition a texel is in. A hash of the block's seed gives each partition a sawtooth, and the highest wins.

/// Blocks with fewer texels take the pattern at twice the scale.
const SMALL_BLOCK: usize = 31;

fn hash(mut word: u32) -> u32 {
    word ^= word >> 15;
    word = word.wrapping_mul(0xeede_0891);
    word ^= word >> 5;
    word = word.wrapping_add(word << 16);
    word ^= word >> 7;
    word ^= word >> 3;
    word ^= word << 6;
    word ^ word >> 17
}

pub fn select(seed: u32, partitions: usize, texel: [usize; 2], texels: usize) -> usize {
    if partitions == 1 {
        return 0;
    }
    let [x, y] = texel.map(|place| (place as u32) << u32::from(texels < SMALL_BLOCK));
    let random = hash(seed + 1024 * (partitions as u32 - 1));
    let mut shifts = [if seed & 2 != 0 { 4 } else { 5 }, if partitions == 3 { 6 } else { 5 }];
    if seed & 1 == 0 {
        shifts.reverse();
    }
    let height = |partition: &usize| {
        let [across, down] =
            [0, 1].map(|axis| (random >> (8 * partition + 4 * axis) & 15).pow(2) >> shifts[axis]);
        (across * x + down * y + (random >> (14 - 4 * partition))) & 63
    };
    (0..partitions).rev().max_by_key(height).unwrap_or(0)
}
