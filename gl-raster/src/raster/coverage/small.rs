//! Traverses small primitives in two flat loops. The first lists the blocks that each may touch, and the
//! second tests them all, so no branch depends on a primitive's size.

use super::covered::CoveredList;
use super::primitive::{Edge, Outline, Primitives};
use crate::raster::record::{PIXEL, SmallOutline};
use crate::raster::tile::{BLOCKS, Blocks, DepthRule, Grid, TILE, pixel_centers};
use crate::resource::limits::SUBPIXEL_BITS;
use crate::resource::{DepthKind, Rect};
use crate::simd::{H, I, Isa, LANE_X, LANE_Y, LANES, M, simd};

#[inline(always)]
fn splat<S: Isa>(s: S, pair: [i16; 2]) -> H<S> {
    I::splat(s, bytemuck::must_cast(pair)).halves()
}

/// The lanes' places in a block, as pairs in steps of one pixel.
#[inline(always)]
fn lane_offsets<S: Isa>(s: S) -> I<S> {
    (LANE_X.int(s) | LANE_Y.int(s) << 16) << SUBPIXEL_BITS
}

impl SmallOutline {
    /// The centre of the tile's first pixel.
    #[inline(always)]
    pub fn start_of(&self, tile: Rect) -> [i16; 2] {
        let center = |start: i32, anchor: i16| ((start * PIXEL + PIXEL / 2) as i16).wrapping_sub(anchor);
        [center(tile.left, self.anchor[0]), center(tile.bottom, self.anchor[1])]
    }

    /// In the tile's pixels.
    #[inline(always)]
    fn area(&self, start: [i16; 2]) -> Rect {
        let pixel = |end: usize, axis: usize| {
            (i32::from(self.bounds[end][axis]) - i32::from(start[axis])) >> SUBPIXEL_BITS
        };
        let area =
            Rect { left: pixel(0, 0), bottom: pixel(0, 1), right: pixel(1, 0) + 1, top: pixel(1, 1) + 1 };
        area.intersect(Rect::new(0, 0, TILE as i32, TILE as i32))
    }

    /// For the general traversal.
    pub fn widen(&self, start: [i16; 2]) -> Outline {
        let edges = [0, 1, 2].map(|number| {
            let ([a, b], [x, y]) = (self.normals[number].map(i32::from), start.map(i32::from));
            Edge { a, b, c: i64::from(a * x + b * y) - i64::from(self.thresholds[number]) - 1 }
        });
        Outline { edges, area: self.area(start) }
    }
}

/// Blocks that wait for [`test_candidates`]: a shape's number above a block's.
pub struct Candidates {
    entries: [u32; 2 * BLOCKS + LANES],
    pub length: usize,
}

impl Default for Candidates {
    fn default() -> Self {
        Self { entries: [0; 2 * BLOCKS + LANES], length: 0 }
    }
}

impl Candidates {
    /// The lanes stand for 4 by 4 blocks, each tested at its corner that is furthest inside each edge.
    #[inline(always)]
    pub fn add<S: Isa>(&mut self, s: S, outline: &SmallOutline, start: [i16; 2], primitive: usize) {
        let blocks = outline.area(start).in_blocks();
        let (grid, numbers) = (Grid::of(blocks), LANE_Y.int(s) << 4 | LANE_X.int(s));
        let (mut x, mut y) = (blocks.left, blocks.bottom);
        while y < blocks.top {
            let corners =
                ((lane_offsets(s) + ((x | y << 16) << SUBPIXEL_BITS)) << 2).halves() + splat(s, start);
            let mut is_touched = M::from_bits(s, grid.lanes(x as u32, y as u32));
            for (normal, threshold) in outline.normals.into_iter().zip(outline.thresholds) {
                let normal = splat(s, normal);
                is_touched = is_touched
                    & (corners + (normal.negative_halves() & (3 * PIXEL) as i16 ^ (3 * PIXEL) as i16))
                        .dot(normal)
                        .gt(threshold);
            }
            let room =
                self.entries[self.length % (2 * BLOCKS)..].first_chunk_mut().expect("it has a spare vector");
            (numbers + ((primitive as i32) << 8 | y << 4 | x)).store_compressed(is_touched.bits(), room);
            self.length += is_touched.bits().count_ones() as usize;
            (x, y) = if x + 4 < blocks.right { (x + 4, y) } else { (blocks.left, y + 4) };
        }
    }
}

static BLOCK_OFFSETS: [[i16; 2]; BLOCKS] = {
    let (mut table, mut block) = ([[0; 2]; BLOCKS], 0);
    while block < BLOCKS {
        table[block] = [(block % 16 * 4 * PIXEL as usize) as i16, (block / 16 * 4 * PIXEL as usize) as i16];
        block += 1;
    }
    table
};

/// Moves the candidates that have a covered pixel which passes the depth test to `list`.
#[simd]
pub fn test_candidates<S: Isa>(
    s: S,
    candidates: &mut Candidates,
    primitives: &Primitives,
    depth: Option<(DepthRule, &mut Blocks)>,
    list: &mut CoveredList,
) {
    let (entries, mut appender) =
        (&candidates.entries[..std::mem::take(&mut candidates.length)], list.appender());
    macro_rules! each_block {
        (|$block:ident, $primitive:ident, $covered:ident| $passed:expr) => {
            for entry in entries {
                let [$block, number, ..] = entry.to_le_bytes();
                let ($primitive, offset) = (&primitives[number], BLOCK_OFFSETS[usize::from($block)]);
                let outline = &$primitive.small;
                let points = lane_offsets(s).halves() + splat(s, offset) + splat(s, $primitive.start);
                let mut $covered = points
                    .max(splat(s, outline.bounds[0]))
                    .min(splat(s, outline.bounds[1]))
                    .words()
                    .eq(points.words());
                for number in 0..3 {
                    $covered = $covered
                        & points.dot(splat(s, outline.normals[number])).gt(outline.thresholds[number]);
                }
                appender.push($block, number, $passed.bits());
            }
        };
    }
    macro_rules! with_depth_test {
        ($rule:expr, $stored:ident) => {
            each_block!(|block, primitive, covered| {
                let keys = primitive.depth_plane($rule.kind).at(pixel_centers(s, block));
                $rule.apply(&mut $stored[usize::from(block)], keys, covered)
            })
        };
    }
    match depth {
        Some((rule, stored)) => match rule.kind {
            DepthKind::Fixed => with_depth_test!(rule.as_kind(DepthKind::Fixed), stored),
            DepthKind::Float => with_depth_test!(rule.as_kind(DepthKind::Float), stored),
        },
        None => each_block!(|block, primitive, covered| covered),
    }
}
