//! The geometry of a block: 4 by 4 pixels, one for each lane.

use crate::resource::limits::SAMPLES;
use crate::simd::{F, Isa, LANE_X, LANE_Y, LANES, Lanes};

/// In a tile, numbered row by row from the bottom.
pub const BLOCKS: usize = 256;

/// From the pixel's centre, in subpixels: the usual rotated grid.
pub const SAMPLE_OFFSETS: [[i32; 2]; SAMPLES] = [[-32, -96], [96, -32], [-96, 32], [32, 96]];

/// In pixels, from the centre to a sample or to itself.
pub fn sample_offset(sample: Option<usize>) -> [f32; 2] {
    let subpixels = sample.map_or([0; 2], |sample| SAMPLE_OFFSETS[sample]);
    subpixels.map(|subpixels| subpixels as f32 / (1 << crate::resource::limits::SUBPIXEL_BITS) as f32)
}

/// Where a block's fragments are shaded, from the tile's corner.
#[inline(always)]
pub fn shading_points<S: Isa>(s: S, block: u8, sample: Option<usize>) -> [F<S>; 2] {
    let [x, y] = pixel_centers(s, block);
    if sample.is_none() {
        return [x, y];
    }
    let offset = sample_offset(sample);
    [x + offset[0], y + offset[1]]
}

/// For each set of a block's four columns or rows, the lanes that lie in it.
const fn lanes_in(position: &Lanes) -> [u16; 16] {
    let (mut table, mut index) = ([0; 16], 0);
    while index < 16 * LANES {
        let (set, lane) = (index / LANES, index % LANES);
        table[set] |= ((set >> position.0[lane] & 1) << lane) as u16;
        index += 1;
    }
    table
}

/// A set of columns and a set of rows, a bit for each.
#[derive(Clone, Copy)]
pub struct Grid {
    columns: u64,
    rows: u64,
}

impl Grid {
    /// `area` is not empty, and lies within 64 by 64.
    #[inline(always)]
    pub fn of(area: crate::resource::Rect) -> Self {
        let span = |start: i32, end: i32| u64::MAX >> (64 - (end - start)) << start;
        Self { columns: span(area.left, area.right), rows: span(area.bottom, area.top) }
    }

    /// Those of the 4 by 4 cells from (`x`, `y`) that are in the grid.
    #[inline(always)]
    pub fn lanes(self, x: u32, y: u32) -> u16 {
        static COLUMNS: [u16; 16] = lanes_in(&LANE_X);
        static ROWS: [u16; 16] = lanes_in(&LANE_Y);
        COLUMNS[(self.columns >> x & 15) as usize] & ROWS[(self.rows >> y & 15) as usize]
    }
}

const fn centers(position: &Lanes) -> [Lanes; 16] {
    let (mut table, mut index) = ([Lanes::ZERO; 16], 0);
    while index < 16 * LANES {
        let (block, lane) = (index / LANES, index % LANES);
        table[block].0[lane] = ((4 * block as u32 + position.0[lane]) as f32 + 0.5).to_bits();
        index += 1;
    }
    table
}

/// The centres of a block's pixels, from the tile's corner.
#[inline(always)]
pub fn pixel_centers<S: Isa>(s: S, block: u8) -> [F<S>; 2] {
    static X: [Lanes; 16] = centers(&LANE_X);
    static Y: [Lanes; 16] = centers(&LANE_Y);
    [X[usize::from(block & 15)].float(s), Y[usize::from(block >> 4)].float(s)]
}

/// For each sample, the lanes of a block that are covered.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(transparent)]
pub struct Coverage(pub [u16; SAMPLES]);

impl Coverage {
    /// The lanes with any sample covered.
    #[inline(always)]
    pub fn pixels(self) -> u16 {
        self.0[0] | self.0[1] | self.0[2] | self.0[3]
    }

    #[inline(always)]
    pub fn keep(&mut self, lanes: u16) {
        self.0.iter_mut().for_each(|sample| *sample &= lanes);
    }
}
