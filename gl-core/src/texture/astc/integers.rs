//! Sequences of small integers, each with some plain bits under a digit of base three or five.

/// The integers below `base << bits`.
#[derive(Clone, Copy)]
pub struct Range {
    base: u32,
    bits: u32,
}

const fn range(base: u32, bits: u32) -> Range {
    Range { base, bits }
}

/// `value`, which has `bits`, repeated until it has `wanted`.
fn replicate(value: u32, bits: u32, wanted: u32) -> u32 {
    let copies = wanted.div_ceil(bits);
    (0..copies).fold(0, |all, _| all << bits | value) >> (copies * bits - wanted)
}

impl Range {
    /// From the smallest up.
    #[rustfmt::skip]
    pub const ALL: [Self; 21] = [
        range(1, 1), range(3, 0), range(1, 2), range(5, 0), range(3, 1), range(1, 3), range(5, 1), range(3, 2),
        range(1, 4), range(5, 2), range(3, 3), range(1, 5), range(5, 3), range(3, 4), range(1, 6), range(5, 4),
        range(3, 5), range(1, 7), range(5, 5), range(3, 6), range(1, 8),
    ];
    pub const FOR_COLORS: &[Self] = Self::ALL.split_at(4).1;

    /// The bits that so many integers take.
    pub fn length(self, count: usize) -> usize {
        let digits = match self.base {
            3 => (8 * count).div_ceil(5),
            5 => (7 * count).div_ceil(3),
            _ => 0,
        };
        digits + count * self.bits as usize
    }

    /// The specification's scaling to `width` bits: the digit times `step`, plus the plain bits as `spread` gives them,
    /// and mirrored if the lowest is set.
    fn scale(self, value: u32, width: u32, step: u32, spread: u32) -> u32 {
        let mirror = (value & 1) * ((2 << width) - 1);
        let scaled = ((value >> self.bits) * step + spread) ^ mirror;
        mirror & 1 << (width - 1) | scaled >> 2
    }

    /// From 0 to 255.
    pub fn color(self, value: u32) -> i32 {
        let upper = (value & ((1 << self.bits) - 1)) >> 1;
        let (step, spread) = match (self.base, self.bits) {
            (1, bits) => return replicate(value, bits, 8) as i32,
            (3, 1) => (204, 0),
            (3, 2) => (93, upper * 0b1_0001_0110),
            (3, 3) => (44, upper << 7 | upper << 2 | upper),
            (3, 4) => (22, upper << 6 | upper),
            (3, 5) => (11, upper << 5 | upper >> 2),
            (3, _) => (5, upper << 4 | upper >> 4),
            (_, 1) => (113, 0),
            (_, 2) => (54, upper * 0b1_0000_1100),
            (_, 3) => (26, upper << 7 | upper << 1 | upper >> 1),
            (_, 4) => (13, upper << 6 | upper >> 1),
            _ => (6, upper << 5 | upper >> 3),
        };
        self.scale(value, 8, step, spread) as i32
    }

    /// From 0 to 64.
    pub fn weight(self, value: u32) -> i32 {
        let upper = (value & ((1 << self.bits) - 1)) >> 1;
        let weight = match (self.base, self.bits) {
            (1, bits) => replicate(value, bits, 6),
            (base, 0) => return (value * 64 / (base - 1)) as i32,
            (3, 1) => self.scale(value, 6, 50, 0),
            (3, 2) => self.scale(value, 6, 23, upper * 0b100_0101),
            (3, _) => self.scale(value, 6, 11, upper << 5 | upper),
            (_, 1) => self.scale(value, 6, 28, 0),
            _ => self.scale(value, 6, 13, upper * 0b100_0010),
        };
        (weight + u32::from(weight > 32)) as i32
    }
}

/// Five digits of base three, from their eight bits.
fn trits(packed: u32) -> [u32; 5] {
    let at = |word: u32, first: u32, bits: u32| word >> first & ((1 << bits) - 1);
    let (low, [fourth, fifth]) = match (at(packed, 2, 3), at(packed, 5, 2)) {
        (7, _) => (at(packed, 5, 3) << 2 | at(packed, 0, 2), [2, 2]),
        (_, 3) => (at(packed, 0, 5), [at(packed, 7, 1), 2]),
        (_, fourth) => (at(packed, 0, 5), [fourth, at(packed, 7, 1)]),
    };
    let [first, second, third] = match (at(low, 0, 2), at(low, 2, 2)) {
        (3, pair) => [pair.min(2), at(low, 4, 1), 2],
        (first, 3) => [first, 2, 2],
        (first, second) => [first, second, at(low, 4, 1)],
    };
    [first, second, third, fourth, fifth]
}

/// Three digits of base five, from their seven bits.
fn quints(packed: u32) -> [u32; 5] {
    let at = |word: u32, first: u32, bits: u32| word >> first & ((1 << bits) - 1);
    let (low, third) = match (at(packed, 1, 2), at(packed, 5, 2)) {
        (3, 0) => return [4, 4, if packed & 1 == 1 { 4 } else { at(packed, 3, 2) }, 0, 0],
        (3, top) => (at(packed, 3, 2) << 3 | (3 - top) << 1 | packed & 1, 4),
        (_, top) => (at(packed, 0, 5), top),
    };
    let [first, second] =
        if at(low, 0, 3) == 5 { [at(low, 3, 2), 4] } else { [at(low, 0, 3), at(low, 3, 2)] };
    [first, second, third, 0, 0]
}

pub struct Reader {
    /// Zeros follow the sequence.
    rest: u128,
    range: Range,
    remaining: usize,
    /// Of the group that is being read, with the next last.
    pending: arrayvec::ArrayVec<u32, 5>,
}

impl Reader {
    pub fn new(bits: u128, range: Range, count: usize) -> Self {
        Self {
            rest: bits & ((1 << range.length(count)) - 1),
            range,
            remaining: count,
            pending: Default::default(),
        }
    }

    fn take_bits(&mut self, bits: u32) -> u32 {
        let value = self.rest as u32 & ((1 << bits) - 1);
        self.rest >>= bits;
        value
    }

    /// A share of the digits' bits follows each integer's plain ones.
    fn read_group(&mut self) {
        type Unpack = fn(u32) -> [u32; 5];
        let (shares, digits): (&[u32], Unpack) = match self.range.base {
            3 => (&[2, 2, 1, 2, 1], trits),
            5 => (&[3, 2, 2], quints),
            _ => (&[0], |_| [0; 5]),
        };
        let (mut packed, mut used) = (0, 0);
        for &share in shares {
            let plain = self.take_bits(self.range.bits);
            self.pending.push(plain);
            packed |= self.take_bits(share) << used;
            used += share;
        }
        self.pending
            .iter_mut()
            .zip(digits(packed))
            .for_each(|(value, digit)| *value |= digit << self.range.bits);
        self.pending.reverse();
    }
}

impl Iterator for Reader {
    type Item = u32;

    fn next(&mut self) -> Option<u32> {
        self.remaining = self.remaining.checked_sub(1)?;
        if self.pending.is_empty() {
            self.read_group();
        }
        self.pending.pop()
    }
}
