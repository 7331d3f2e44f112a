//! BPTC blocks. The encoders use one mode each, which has a single pair of end points and sixteen steps between them.

const TEXELS: usize = 16;

/// The shares of the second end point, out of 64.
const STEPS: [i32; 16] = [0, 4, 9, 13, 17, 21, 26, 30, 34, 38, 43, 47, 51, 55, 60, 64];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bptc {
    Bytes,
    Floats { is_signed: bool },
}

/// Gives blue, green, red and alpha.
pub fn decode_bytes(block: &[u8]) -> [[u8; 4]; TEXELS] {
    let mut texels = [[0; 4]; TEXELS];
    bcdec_rs::bc7(block, texels.as_flattened_mut(), 4 * 4);
    texels.map(|[red, green, blue, alpha]| [blue, green, red, alpha])
}

/// Gives three halves and one of padding.
pub fn decode_floats(block: &[u8], is_signed: bool) -> [[u8; 8]; TEXELS] {
    let mut texels = [[0; 3]; TEXELS];
    bcdec_rs::bc6h_half(block, texels.as_flattened_mut(), 4 * 3, is_signed);
    texels.map(|[red, green, blue]| bytemuck::cast([red, green, blue, 0]))
}

fn distance<const N: usize>(a: [i32; N], b: [i32; N]) -> i64 {
    a.into_iter().zip(b).map(|(a, b)| i64::from(a - b).pow(2)).sum()
}

/// The two texels that lie farthest apart, and each texel's step from the first to the second. The first texel's step
/// is in the lower half, since a block has no room for its top bit.
fn fit<const N: usize>(texels: [[i32; N]; TEXELS], mask: u32) -> ([[i32; N]; 2], [usize; TEXELS]) {
    let inside = || (0..TEXELS).filter(|index| mask >> index & 1 != 0).map(|index| texels[index]);
    let pairs = inside().flat_map(|first| inside().map(move |second| [first, second]));
    let mut ends = pairs.max_by_key(|[first, second]| distance(*first, *second)).unwrap_or([[0; N]; 2]);
    if distance(texels[0], ends[0]) > distance(texels[0], ends[1]) {
        ends.reverse();
    }
    let color = |step: usize| {
        std::array::from_fn(|channel| {
            ends[0][channel] + (ends[1][channel] - ends[0][channel]) * STEPS[step] / 64
        })
    };
    let mut steps =
        texels.map(|texel| (0..STEPS.len()).min_by_key(|step| distance(texel, color(*step))).unwrap_or(0));
    steps[0] = steps[0].min(STEPS.len() / 2 - 1);
    (ends, steps)
}

/// Each field is a value and its number of bits, from the lowest up. The steps come last.
fn pack(fields: impl Iterator<Item = (i32, u32)>, steps: [usize; TEXELS]) -> [u8; 16] {
    let steps =
        steps.into_iter().enumerate().map(|(texel, step)| (step as i32, if texel == 0 { 3 } else { 4 }));
    let (mut block, mut used) = (0u128, 0);
    for (value, bits) in fields.chain(steps) {
        block |= (value as u128 & ((1 << bits) - 1)) << used;
        used += bits;
    }
    block.to_le_bytes()
}

/// Mode 6: seven bits for each channel of an end point, and a lowest bit that its channels share.
pub fn encode_bytes(texels: [[u8; 4]; TEXELS], mask: u32) -> [u8; 16] {
    let (ends, steps) =
        fit(texels.map(|[blue, green, red, alpha]| [red, green, blue, alpha].map(i32::from)), mask);
    let channels = (0..4).flat_map(|channel| ends.map(|end| (end[channel] >> 1, 7)));
    // Alpha decides, so that what is opaque stays so.
    let lowest = ends.map(|[.., alpha]| (alpha & 1, 1));
    pack([(1 << 6, 7)].into_iter().chain(channels).chain(lowest), steps)
}

/// The mode with ten bits for each channel of an end point. Decoding scales those by 31, or by 62 if they have a sign.
pub fn encode_floats(texels: [[u8; 8]; TEXELS], mask: u32, is_signed: bool) -> [u8; 16] {
    const LARGEST_HALF: u16 = 0x7bff;
    const SIGN: u16 = 0x8000;
    let ordered = |half: u16| {
        let magnitude = i32::from((half & !SIGN).min(LARGEST_HALF));
        if half & SIGN == 0 { magnitude } else { -magnitude * i32::from(is_signed) }
    };
    let colors = texels
        .map(bytemuck::cast::<_, [u16; 4]>)
        .map(|[red, green, blue, _]| [red, green, blue].map(ordered));
    let (ends, steps) = fit(colors, mask);
    let scale = if is_signed { 62 } else { 31 };
    pack([(0b00011, 5)].into_iter().chain(ends.as_flattened().iter().map(|value| (value / scale, 10))), steps)
}
