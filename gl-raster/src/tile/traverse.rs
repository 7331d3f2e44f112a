//! Finds the pixels of a tile that a shape covers, and runs the early tests on them.

use super::block::{Coverage, Grid, LANE_X, LANE_Y, SAMPLE_OFFSETS, pixel_centers};
use super::depth_stencil::DepthRule;
use super::shape::{Outline, Shape};
use super::{BLOCKS, Tests, TileBuffer};
use crate::record::PIXEL;

use crate::plan::Plan;
use crate::row::Span;
use crate::simd::{F, I, Isa, Lanes, M, set_bits, simd};

/// A block with fragments to shade.
#[derive(Clone, Copy, Default)]
#[repr(align(16))]
pub struct Covered {
    pub coverage: Coverage,
    /// Set when the block joins a batch.
    pub span: Span,
    pub block: u8,
    pub shape: u8,
}

/// Blocks in the order of their primitives.
pub struct CoveredList {
    entries: [Covered; 2 * BLOCKS],
    length: usize,
}

impl Default for CoveredList {
    fn default() -> Self {
        Self { entries: [Covered::default(); 2 * BLOCKS], length: 0 }
    }
}

impl CoveredList {
    pub fn len(&self) -> usize {
        self.length
    }

    /// There is room for a tile's worth of blocks while the list has less than that.
    #[inline(always)]
    pub fn appender(&mut self) -> Appender<'_> {
        Appender { length: self.length, list: self }
    }

    /// Empties the list.
    pub fn take(&mut self) -> &mut [Covered] {
        &mut self.entries[..std::mem::take(&mut self.length)]
    }
}

/// Adds blocks of one sample to a list, with its length in a register.
pub struct Appender<'a> {
    list: &'a mut CoveredList,
    length: usize,
}

impl Appender<'_> {
    /// An empty block is written too, since a branch here could not be predicted, but is not counted.
    #[inline(always)]
    pub fn push(&mut self, block: u8, shape: u8, lanes: u16) {
        let entry = &mut self.list.entries[self.length % (2 * BLOCKS)];
        (entry.coverage, entry.block, entry.shape) =
            (bytemuck::must_cast(u64::from(lanes).to_le()), block, shape);
        self.length += usize::from(lanes != 0);
    }
}

impl Drop for Appender<'_> {
    #[inline(always)]
    fn drop(&mut self) {
        self.list.length = self.length;
    }
}

/// Calls `visit` for each block that may hold part of the outline. It gets the block, the lanes inside the
/// outline's rectangle, and the edge functions at the pixels, given `constants` as their constant terms.
///
/// The lanes first stand for 4 by 4 blocks, each tested at the corner that is furthest inside each edge.
#[inline(always)]
fn for_each_block<S: Isa>(
    s: S,
    outline: &Outline,
    constants: [i32; 3],
    mut visit: impl FnMut(u8, u16, [I<S>; 3]),
) {
    let (area, edges) = (outline.area, &outline.edges);
    let blocks = area.in_blocks();
    let (pixel_grid, block_grid) = (Grid::of(area), Grid::of(blocks));
    let mut steps = [I::splat(s, 0); 3];
    for (steps, edge) in steps.iter_mut().zip(edges) {
        *steps = LANE_X.int(s) * edge.a + LANE_Y.int(s) * edge.b;
    }
    let (mut x, mut y) = (blocks.left, blocks.bottom);
    while y < blocks.top {
        let (mut corners, mut signs) = ([Lanes::ZERO; 3], I::splat(s, 0));
        for (number, edge) in edges.iter().enumerate() {
            let at_corners = (steps[number] << 2) + (constants[number] + 4 * (edge.a * x + edge.b * y));
            signs = signs | (at_corners + 3 * (edge.a.max(0) + edge.b.max(0)));
            corners[number] = at_corners.lanes();
        }
        for lane in set_bits(signs.non_negative_bits() & block_grid.lanes(x as u32, y as u32)) {
            let lane = lane % 16;
            let (column, row) = (x as u32 + LANE_X.0[lane], y as u32 + LANE_Y.0[lane]);
            let [a, b, c] = [0, 1, 2].map(|number| corners[number].0[lane].cast_signed());
            visit(
                (row * 16 + column) as u8,
                pixel_grid.lanes(4 * column, 4 * row),
                [steps[0] + a, steps[1] + b, steps[2] + c],
            );
        }
        (x, y) = if x + 4 < blocks.right { (x + 4, y) } else { (blocks.left, y + 4) };
    }
}

/// The common case: one sample, no trim, no stipple and no stencil. It is [`traverse`] less those steps.
#[simd]
pub fn traverse_plain<S: Isa>(
    s: S,
    subject: (&Outline, &Shape, u8),
    depth: Option<(DepthRule, &mut [Lanes; BLOCKS])>,
    list: &mut CoveredList,
) {
    let ((outline, shape, number), mut appender, mut depth) = (subject, list.appender(), depth);
    for_each_block(
        s,
        outline,
        outline.edges.map(|edge| edge.in_pixels([0; 2])),
        #[inline(always)]
        |block, lanes, [a, b, c]| {
            let mut lanes = M::from_bits(s, lanes) & (a | b | c).gt(-1);
            if let Some((rule, stored)) = &mut depth {
                lanes = rule.apply(
                    &mut stored[usize::from(block)],
                    shape.depth_at(pixel_centers(s, block)),
                    lanes,
                );
            }
            appender.push(block, number, lanes.bits());
        },
    );
}

/// What varies between passes in [`traverse`].
pub struct Traversal<'a> {
    pub plan: &'a Plan<'a>,
    pub samples: usize,
    pub tests: &'a Tests,
    pub stipple: Option<&'a [u32; 32]>,
}

/// Where a sample lies from its pixel's centre, in subpixels.
#[inline(always)]
fn sample_offset(plan: &Plan, sample: usize) -> [i32; 2] {
    if plan.multisampling { SAMPLE_OFFSETS[sample] } else { [0; 2] }
}

/// One sample of each pixel of a block, from the tile's corner.
#[inline(always)]
pub fn sample_points<S: Isa>(s: S, plan: &Plan, block: u8, sample: usize) -> [F<S>; 2] {
    let ([x, y], offset) = (pixel_centers(s, block), sample_offset(plan, sample));
    [x + offset[0] as f32 / PIXEL as f32, y + offset[1] as f32 / PIXEL as f32]
}

#[simd]
pub fn traverse<S: Isa>(
    s: S,
    how: &Traversal,
    subject: (&Outline, &Shape, u8),
    buffer: &mut TileBuffer,
    list: &mut CoveredList,
) {
    let ((outline, shape, number), plan) = (subject, how.plan);
    let constants: [_; 4] =
        std::array::from_fn(|sample| outline.edges.map(|edge| edge.in_pixels(sample_offset(plan, sample))));
    let furthest =
        [0, 1, 2].map(|edge| constants.iter().fold(i32::MIN, |most, sample| most.max(sample[edge])));
    let is_smooth = shape.trim.is_smooth() && !plan.multisampling;
    for_each_block(
        s,
        outline,
        furthest,
        #[inline(always)]
        |block, mut pixels, edges| {
            if let Some(pattern) = how.stipple {
                let (x, y) = (u32::from(block & 7) * 4, usize::from(block >> 4 & 7) * 4);
                let rows = I::load(s, &LANE_Y.0.map(|row| pattern[y + row as usize] >> x));
                pixels &= (rows.shift_down_each(LANE_X.int(s)) & 1).eq(1).bits();
            }
            if is_smooth {
                pixels &= shape.trim.coverage(s, block).gt(0.0).bits();
            }
            let mut coverage = Coverage::default();
            for (sample, lanes) in coverage.0.iter_mut().enumerate().take(how.samples) {
                let [a, b, c] = [0, 1, 2].map(|edge| constants[sample][edge] - furthest[edge]);
                let points = sample_points(s, plan, block, sample);
                *lanes = pixels & ((edges[0] + a) | (edges[1] + b) | (edges[2] + c)).non_negative_bits();
                if !is_smooth {
                    *lanes &= shape.trim.contains(points);
                }
                *lanes =
                    how.tests.apply(buffer, (block, sample), shape.depth_at(points), shape.is_back(), *lanes);
            }
            list.entries[list.length] = Covered { coverage, span: Span::default(), block, shape: number };
            list.length += usize::from(coverage.pixels() != 0);
        },
    );
}
