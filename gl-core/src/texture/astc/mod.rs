//! Decodes the blocks of `KHR_texture_compression_astc_ldr`.

mod end_points;
mod integers;
mod partitions;

use integers::{Range, Reader};

const MOST_TEXELS: usize = 12 * 12;
const MOST_WEIGHTS: usize = 64;
const MOST_COLOR_VALUES: usize = 18;

/// In the order of the formats' constants.
pub const FOOTPRINTS: [[u8; 2]; 14] = [
    [4, 4],
    [5, 4],
    [5, 5],
    [6, 5],
    [6, 6],
    [8, 5],
    [8, 6],
    [8, 8],
    [10, 5],
    [10, 6],
    [10, 8],
    [10, 10],
    [12, 10],
    [12, 12],
];

/// What an illegal block, or a part with a high dynamic range, decodes to.
const MAGENTA: [u8; 4] = [255, 0, 255, 255];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Astc {
    pub sides: [u8; 2],
    pub is_srgb: bool,
}

/// What the first eleven bits of a block say of its weights.
struct Grid {
    sides: [usize; 2],
    range: Range,
    planes: usize,
}

/// The colours of a block.
struct Palette {
    partitions: usize,
    seed: u32,
    /// For each partition, unless it has a high dynamic range.
    end_points: [Option<[[i32; 4]; 2]>; 4],
    /// The channel that the second plane of weights is for.
    second_channel: Option<usize>,
}

fn field(block: u128, first: usize, bits: usize) -> usize {
    (block >> first) as usize & ((1 << bits) - 1)
}

impl Grid {
    fn new(block: u128) -> Option<Self> {
        let at = |first, bits| field(block, first, bits);
        let (a, mut is_precise, mut is_dual) = (at(5, 2), at(9, 1), at(10, 1));
        let (high_range, sides) = match (at(0, 2), at(2, 2), at(7, 2)) {
            (0, 0, _) => return None,
            (0, range, 0) => (range, [12, a + 2]),
            (0, range, 1) => (range, [a + 2, 12]),
            (0, range, 2) => {
                (is_precise, is_dual) = (0, 0);
                (range, [a + 6, at(9, 2) + 6])
            }
            (0, range, _) => (range, *[[6, 10], [10, 6]].get(a)?),
            (range, 0, b) => (range, [b + 4, a + 2]),
            (range, 1, b) => (range, [b + 8, a + 2]),
            (range, 2, b) => (range, [a + 2, b + 8]),
            (range, _, b @ 0..2) => (range, [a + 2, b + 6]),
            (range, _, b) => (range, [b, a + 2]),
        };
        let range = Range::ALL[2 * high_range + at(4, 1) - 2 + 6 * is_precise];
        Some(Self { sides, range, planes: 1 + is_dual })
    }

    fn count(&self) -> usize {
        self.sides[0] * self.sides[1] * self.planes
    }

    /// Filters the grid's `weights` at one texel of a block with these `sides`.
    fn weight(&self, weights: &[i32], plane: usize, texel: [usize; 2], sides: [usize; 2]) -> i32 {
        let [s, t] = [0, 1].map(|axis| {
            let step = (1024 + sides[axis] / 2) / (sides[axis] - 1);
            (step * texel[axis] * (self.sides[axis] - 1) + 32) >> 6
        });
        let [right, up] = [s, t].map(|place| place as i32 & 15);
        let both = (right * up + 8) >> 4;
        let first = (s >> 4) + (t >> 4) * self.sides[0];
        let corners = [
            (0, 16 - right - up + both),
            (1, right - both),
            (self.sides[0], up - both),
            (self.sides[0] + 1, both),
        ];
        let part = |(offset, share): (usize, i32)| {
            weights.get((first + offset) * self.planes + plane).map_or(0, |weight| weight * share)
        };
        (corners.into_iter().map(part).sum::<i32>() + 8) >> 4
    }
}

impl Palette {
    /// The weights start at bit `end`.
    fn new(block: u128, mut end: usize, is_dual: bool) -> Option<Self> {
        let at = |first, bits| field(block, first, bits);
        let partitions = at(11, 2) + 1;
        let start = if partitions == 1 { 17 } else { 29 };
        let mut modes = [if partitions == 1 { at(13, 4) } else { at(25, 4) }; 4];
        if let (2.., selector @ 1..) = (partitions, at(23, 2)) {
            let extra = 3 * partitions - 4;
            end -= extra;
            let bits = at(25, 4) | at(end, extra) << 4;
            modes = std::array::from_fn(|part| {
                4 * (selector - 1 + (bits >> part & 1)) + (bits >> (partitions + 2 * part) & 3)
            });
        }
        end -= 2 * usize::from(is_dual);
        let values_of = |mode: &usize| 2 * (mode / 4 + 1);
        let count: usize = modes[..partitions].iter().map(values_of).sum();
        if count > MOST_COLOR_VALUES || is_dual && partitions == 4 {
            return None;
        }
        let room = end.checked_sub(start)?;
        let range = *Range::FOR_COLORS.iter().rfind(|range| range.length(count) <= room)?;
        let mut values = Reader::new(block >> start, range, count).map(|value| range.color(value));
        let mut end_points = [None; 4];
        for (pair, mode) in end_points.iter_mut().zip(&modes[..partitions]) {
            let mut own = [0; 8];
            own[..values_of(mode)].fill_with(|| values.next().unwrap_or(0));
            *pair = end_points::decode(*mode, own);
        }
        Some(Self {
            partitions,
            seed: at(13, 10) as u32,
            end_points,
            second_channel: is_dual.then(|| at(end, 2)),
        })
    }
}

impl Astc {
    /// Gives blue, green, red and alpha, row by row.
    pub fn decode(self, bytes: &[u8]) -> [[u8; 4]; MOST_TEXELS] {
        const VOID_EXTENT: usize = 0x1fc;
        let block = bytes.first_chunk().map_or(0, |bytes| u128::from_le_bytes(*bytes));
        let mut texels = [MAGENTA; MOST_TEXELS];
        if field(block, 0, 9) == VOID_EXTENT {
            texels.fill(self.constant_color(block).unwrap_or(MAGENTA));
        } else {
            self.decode_weighted(block, &mut texels);
        }
        texels
    }

    /// From red, green, blue and alpha of sixteen bits.
    fn stored(self, [red, green, blue, alpha]: [i32; 4]) -> [u8; 4] {
        [blue, green, red, alpha]
            .map(|value| if self.is_srgb { value >> 8 } else { (value * 255 + 32768) >> 16 } as u8)
    }

    fn constant_color(self, block: u128) -> Option<[u8; 4]> {
        const UNBOUNDED: usize = (1 << 13) - 1;
        let extent @ [left, right, bottom, top] = [12, 25, 38, 51].map(|first| field(block, first, 13));
        let has_extent = extent == [UNBOUNDED; 4] || left < right && bottom < top;
        let is_low_range = field(block, 9, 3) == 0b110;
        (has_extent && is_low_range)
            .then(|| self.stored([64, 80, 96, 112].map(|first| field(block, first, 16) as i32)))
    }

    /// Leaves the texels of an illegal block alone.
    fn decode_weighted(self, block: u128, texels: &mut [[u8; 4]]) -> Option<()> {
        let sides @ [width, height] = self.sides.map(usize::from);
        let grid = Grid::new(block).filter(|grid| {
            grid.count() <= MOST_WEIGHTS && grid.sides[0] <= width && grid.sides[1] <= height
        })?;
        let length = Some(grid.range.length(grid.count())).filter(|bits| (24..=96).contains(bits))?;
        let palette = Palette::new(block, u128::BITS as usize - length, grid.planes == 2)?;
        let weights =
            Reader::new(block.reverse_bits(), grid.range, grid.count()).map(|value| grid.range.weight(value));
        let weights = arrayvec::ArrayVec::<_, MOST_WEIGHTS>::from_iter(weights);
        for (index, texel) in texels[..width * height].iter_mut().enumerate() {
            let place = [index % width, index / width];
            let partition = partitions::select(palette.seed, palette.partitions, place, width * height);
            let Some(ends) = palette.end_points[partition] else { continue };
            let shares = [0, grid.planes - 1].map(|plane| grid.weight(&weights, plane, place, sides));
            *texel = self.stored(std::array::from_fn(|channel| {
                let [first, second] =
                    ends.map(|end| end[channel] << 8 | if self.is_srgb { 0x80 } else { end[channel] });
                let share = shares[usize::from(palette.second_channel == Some(channel))];
                (first * (64 - share) + second * share + 32) >> 6
            }));
        }
        Some(())
    }
}
