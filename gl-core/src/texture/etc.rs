//! Decodes ETC2 and EAC blocks (appendix C.1 of OpenGL ES 3.0). ETC1 is the part of ETC2 without overflows.
//!
//! A block is one or two big-endian words of 64 bits, whose texels run down each column in turn.

type Rgb = [i32; 3];
/// Row by row, as they are stored.
type Texels = [[u8; 4]; 16];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Etc {
    Rgb,
    /// A texel is opaque, or else transparent and black.
    PunchThrough,
    /// An EAC word for alpha, and then one for the colour.
    Rgba,
    /// An EAC word of eleven bits for each channel.
    Channels {
        count: usize,
        is_signed: bool,
    },
}

/// Table C.6: the small and the large step for each codeword.
const INTENSITY_STEPS: [[i32; 2]; 8] =
    [[2, 8], [5, 17], [9, 29], [13, 42], [18, 60], [24, 80], [33, 106], [47, 183]];
/// Table C.8, for the T and H modes.
const DISTANCES: [i32; 8] = [3, 6, 11, 16, 23, 32, 41, 64];
/// The negative half of table C.10. Each positive step is the complement of the negative one before it.
#[rustfmt::skip]
const EAC_STEPS: [[i32; 4]; 16] = [
    [-3, -6, -9, -15], [-3, -7, -10, -13], [-2, -5, -8, -13], [-2, -4, -6, -13],
    [-3, -6, -8, -12], [-3, -7, -9, -11],  [-4, -7, -8, -11], [-3, -5, -8, -11],
    [-2, -6, -8, -10], [-2, -5, -8, -10],  [-2, -4, -8, -10], [-2, -5, -7, -10],
    [-3, -4, -7, -10], [-1, -2, -3, -10],  [-4, -6, -8, -9],  [-3, -5, -7, -9],
];
/// The index that a block which is not opaque keeps for transparent texels.
const TRANSPARENT: usize = 2;

#[derive(Clone, Copy)]
struct Word(u64);

impl Word {
    /// From bit `high` down to bit `low`.
    fn bits(self, high: usize, low: usize) -> i32 {
        (self.0 >> low & ((1 << (high - low + 1)) - 1)) as i32
    }

    /// A number whose bits lie in several runs, the highest first.
    fn joined(self, runs: &[(usize, usize)]) -> i32 {
        runs.iter().fold(0, |value, &(high, low)| value << (high - low + 1) | self.bits(high, low))
    }

    fn color_index(self, x: usize, y: usize) -> usize {
        let place = 4 * x + y;
        self.joined(&[(place + 16, place + 16), (place, place)]) as usize
    }

    fn eac_step(self, x: usize, y: usize) -> i32 {
        let low = 45 - 3 * (4 * x + y);
        let index = self.bits(low + 2, low) as usize;
        let negative = EAC_STEPS[self.bits(51, 48) as usize][index % 4];
        if index < 4 { negative } else { !negative }
    }
}

/// Repeats the high bits of a number of `bits` below it, to make eight.
fn widen(value: i32, bits: u32) -> i32 {
    value << (8 - bits) | value >> (2 * bits - 8)
}

fn shifted(color: Rgb, step: i32) -> Rgb {
    color.map(|channel| channel + step)
}

fn opaque(color: Rgb) -> [u8; 4] {
    let [red, green, blue] = color.map(|channel| channel.clamp(0, 255) as u8);
    [blue, green, red, u8::MAX]
}

fn each_texel(texel: impl Fn(usize, usize) -> [u8; 4]) -> Texels {
    std::array::from_fn(|place| texel(place % 4, place / 4))
}

/// `palette` gives the colour that an index stands for at a column and a row.
fn indexed(word: Word, is_opaque: bool, palette: impl Fn(usize, usize, usize) -> Rgb) -> Texels {
    each_texel(|x, y| match word.color_index(x, y) {
        TRANSPARENT if !is_opaque => [0; 4],
        index => opaque(palette(index, x, y)),
    })
}

/// The individual and the differential mode: each half of the block has a base colour.
fn halves(word: Word, bases: [Rgb; 2], is_opaque: bool) -> Texels {
    let codewords = [word.bits(39, 37), word.bits(36, 34)];
    let is_flipped = word.bits(32, 32) != 0;
    indexed(word, is_opaque, |index, x, y| {
        let half = if is_flipped { y / 2 } else { x / 2 };
        let [small, large] = INTENSITY_STEPS[codewords[half] as usize];
        let small = if is_opaque { small } else { 0 };
        shifted(bases[half], [small, large, -small, -large][index])
    })
}

fn t_mode(word: Word, is_opaque: bool) -> Texels {
    let first = [word.joined(&[(60, 59), (57, 56)]), word.bits(55, 52), word.bits(51, 48)];
    let second = [word.bits(47, 44), word.bits(43, 40), word.bits(39, 36)];
    let [first, second] = [first, second].map(|color| color.map(|channel| widen(channel, 4)));
    let distance = DISTANCES[word.joined(&[(35, 34), (32, 32)]) as usize];
    let palette = [first, shifted(second, distance), second, shifted(second, -distance)];
    indexed(word, is_opaque, |index, _, _| palette[index])
}

fn h_mode(word: Word, is_opaque: bool) -> Texels {
    let first = [word.bits(62, 59), word.joined(&[(58, 56), (52, 52)]), word.joined(&[(51, 51), (49, 47)])];
    let second = [word.bits(46, 43), word.bits(42, 39), word.bits(38, 35)];
    // The order of the two colours holds the distance's last bit.
    let distance = DISTANCES[2 * word.joined(&[(34, 34), (32, 32)]) as usize + usize::from(first >= second)];
    let bases = [first, second].map(|color| color.map(|channel| widen(channel, 4)));
    indexed(word, is_opaque, |index, _, _| shifted(bases[index / 2], [distance, -distance][index % 2]))
}

fn planar_mode(word: Word) -> Texels {
    let widened = |[red, green, blue]: Rgb| [widen(red, 6), widen(green, 7), widen(blue, 6)];
    let origin_green = word.joined(&[(56, 56), (54, 49)]);
    let origin_blue = word.joined(&[(48, 48), (44, 43), (41, 39)]);
    let origin = widened([word.bits(62, 57), origin_green, origin_blue]);
    let across = widened([word.joined(&[(38, 34), (32, 32)]), word.bits(31, 25), word.bits(24, 19)]);
    let down = widened([word.bits(18, 13), word.bits(12, 6), word.bits(5, 0)]);
    each_texel(|x, y| {
        opaque([0, 1, 2].map(|channel| {
            let origin = origin[channel];
            (x as i32 * (across[channel] - origin) + y as i32 * (down[channel] - origin) + 4 * origin + 2)
                >> 2
        }))
    })
}

/// A punch-through block has no individual mode, and that bit says whether it is opaque.
fn colors(word: Word, has_punch_through: bool) -> Texels {
    const CHANNEL_TOPS: [usize; 3] = [63, 55, 47];
    let flag = word.bits(33, 33) != 0;
    if !flag && !has_punch_through {
        let bases = [0, 4]
            .map(|skipped| CHANNEL_TOPS.map(|top| widen(word.bits(top - skipped, top - skipped - 3), 4)));
        return halves(word, bases, true);
    }
    let first = CHANNEL_TOPS.map(|top| word.bits(top, top - 4));
    let differences = CHANNEL_TOPS.map(|top| (word.bits(top - 5, top - 7) ^ 4) - 4);
    let second = [0, 1, 2].map(|channel| first[channel] + differences[channel]);
    // The channel that overflows picks the mode.
    match second.iter().position(|channel| !(0..32).contains(channel)) {
        Some(0) => t_mode(word, flag),
        Some(1) => h_mode(word, flag),
        Some(_) => planar_mode(word),
        None => halves(word, [first, second].map(|color| color.map(|channel| widen(channel, 5))), flag),
    }
}

fn alpha(word: Word, x: usize, y: usize) -> u8 {
    (word.bits(63, 56) + word.bits(55, 52) * word.eac_step(x, y)).clamp(0, 255) as u8
}

/// Widened to sixteen bits.
fn eleven_bits(word: Word, is_signed: bool, x: usize, y: usize) -> u16 {
    let step = (8 * word.bits(55, 52)).max(1) * word.eac_step(x, y);
    if !is_signed {
        let value = (8 * word.bits(63, 56) + 4 + step).clamp(0, 2047);
        return (value << 5 | value >> 6) as u16;
    }
    let base = i32::from(word.bits(63, 56) as i8).max(-127);
    let value = (8 * base + step).clamp(-1023, 1023);
    (value.signum() * (value.abs() << 5 | value.abs() >> 5)) as u16
}

impl Etc {
    pub fn block_bytes(self) -> usize {
        match self {
            Self::Rgb | Self::PunchThrough => 8,
            Self::Rgba => 16,
            Self::Channels { count, .. } => 8 * count,
        }
    }

    pub fn component_bits(self) -> [u32; 6] {
        match self {
            Self::Rgb | Self::Rgba => [8, 8, 8, 8, 0, 0],
            Self::PunchThrough => [8, 8, 8, 1, 0, 0],
            Self::Channels { .. } => [11, 11, 0, 0, 0, 0],
        }
    }

    pub fn decode(self, block: &[u8]) -> Texels {
        let word = |index: usize| Word(u64::from_be_bytes(block.as_chunks().0[index]));
        match self {
            Self::Rgb | Self::PunchThrough => colors(word(0), self == Self::PunchThrough),
            Self::Rgba => {
                let colors = colors(word(1), false);
                each_texel(|x, y| {
                    let [blue, green, red, _] = colors[4 * y + x];
                    [blue, green, red, alpha(word(0), x, y)]
                })
            }
            Self::Channels { count, is_signed } => each_texel(|x, y| {
                bytemuck::cast([0, count - 1].map(|channel| eleven_bits(word(channel), is_signed, x, y)))
            }),
        }
    }
}
