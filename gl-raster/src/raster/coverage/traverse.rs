//! Finds the pixels of a tile that a shape covers, and runs the early tests on them.

use super::coarse_depth::{CoarseDepth, Occlusion};
use super::covered::CoveredList;
use super::primitive::{Outline, Primitive};
use crate::raster::pass::Plan;
use crate::raster::record::PIXEL;
use crate::raster::tile::{
    BLOCKS, Blocks, Coverage, DepthRule, Grid, SAMPLE_OFFSETS, Tests, TileBuffer, pixel_centers,
};
use crate::resource::DepthKind;
use crate::resource::limits::SAMPLES;
use crate::simd::{F, I, Isa, LANE_X, LANE_Y, LANES, Lanes, M, simd};

/// The blocks that an outline may touch, found a row at a time, and its edge functions over them.
struct Sweep<S: Isa> {
    grid: Grid,
    /// For each edge: its change over a block's pixels, and its parts from each column and each row of blocks.
    steps: [I<S>; 3],
    columns: [Lanes; 3],
    rows: [Lanes; 3],
}

/// Numbers of blocks.
pub struct BlockList {
    entries: [u32; BLOCKS + LANES],
    length: usize,
}

impl Default for BlockList {
    fn default() -> Self {
        Self { entries: [0; BLOCKS + LANES], length: 0 }
    }
}

impl BlockList {
    #[inline(always)]
    fn blocks(&self) -> impl Iterator<Item = u8> {
        self.entries[..self.length].iter().map(|block| *block as u8)
    }
}

impl<S: Isa> Sweep<S> {
    /// `constants` are the edges' constant terms. Leaves in `lists` the blocks that the outline cuts, then
    /// those wholly inside it. Unless it `finds_whole`, all count as cut.
    #[inline(always)]
    fn new(
        s: S,
        outline: &Outline,
        constants: [i32; 3],
        finds_whole: bool,
        occlusion: Option<Occlusion<S>>,
        lists: &mut [BlockList; 2],
    ) -> Self {
        let (area, numbers, zero) = (outline.area, Lanes::NUMBERS.int(s), I::splat(s, 0));
        let mut sweep = Self {
            grid: Grid::of(area),
            steps: [zero; 3],
            columns: [Lanes::ZERO; 3],
            rows: [Lanes::ZERO; 3],
        };
        // At each block's corner that is furthest inside the edge, and furthest outside it.
        let (mut best, mut worst) = ([zero; 3], [zero; 3]);
        for (number, edge) in outline.edges.iter().enumerate() {
            let columns = (numbers << 2) * edge.a + constants[number];
            sweep.steps[number] = LANE_X.int(s) * edge.a + LANE_Y.int(s) * edge.b;
            (sweep.columns[number], sweep.rows[number]) =
                (columns.lanes(), ((numbers << 2) * edge.b).lanes());
            best[number] = columns + 3 * (edge.a.max(0) + edge.b.max(0));
            worst[number] = columns + 3 * (edge.a.min(0) + edge.b.min(0));
        }
        let (blocks, left) = (area.in_blocks(), numbers << 2);
        let touches_area = numbers.ge(blocks.left) & numbers.lt(blocks.right);
        let is_within_area = left.ge(area.left) & left.le(area.right - 4) & M::splat(s, finds_whole);
        let mut lengths = [0; 2];
        for row in blocks.bottom..blocks.top {
            let [a, b, c] = [0, 1, 2].map(|number| sweep.rows[number].0[row as usize % LANES].cast_signed());
            let touched = (((best[0] + a) | (best[1] + b) | (best[2] + c)).gt(-1) & touches_area).bits();
            let touched = match &occlusion {
                Some(occlusion) => touched & occlusion.open_blocks(row).bits(),
                None => touched,
            };
            let whole = (((worst[0] + a) | (worst[1] + b) | (worst[2] + c)).gt(-1) & is_within_area).bits();
            let whole = if 4 * row >= area.bottom && 4 * row + 4 <= area.top { whole } else { 0 };
            for (kind, chosen) in [touched & !whole, touched & whole].into_iter().enumerate() {
                let room =
                    lists[kind].entries[lengths[kind]..].first_chunk_mut().expect("it has a spare vector");
                (numbers + (row << 4)).store_compressed(chosen, room);
                lengths[kind] += chosen.count_ones() as usize;
            }
        }
        (lists[0].length, lists[1].length) = (lengths[0], lengths[1]);
        sweep
    }

    /// The lanes inside the outline's rectangle, and the edge functions at the pixels.
    #[inline(always)]
    fn at(&self, block: u8) -> (u16, [I<S>; 3]) {
        let (column, row) = (usize::from(block & 15), usize::from(block >> 4));
        let mut edges = self.steps;
        for (number, edge) in edges.iter_mut().enumerate() {
            *edge =
                *edge + self.columns[number].0[column].cast_signed() + self.rows[number].0[row].cast_signed();
        }
        (self.grid.lanes(4 * column as u32, 4 * row as u32), edges)
    }
}

/// A shape, its outline and its number.
pub type Subject<'a> = (&'a Outline, &'a Primitive<'a>, u8);

/// The common case: one sample, no coverage shape, no stipple and no stencil. It is [`traverse`] less those steps.
#[simd]
pub fn traverse_plain<S: Isa>(
    s: S,
    subject: Subject,
    depth: Option<(DepthRule, &mut Blocks)>,
    coarse_depth: &mut CoarseDepth,
    lists: &mut [BlockList; 2],
    covered: &mut CoveredList,
) {
    let (outline, primitive, number) = subject;
    let kind = depth.as_ref().map_or(DepthKind::Fixed, |(rule, _)| rule.kind);
    let plane = primitive.depth_plane(kind);
    let covered_before = covered.len();
    let can_be_hidden = depth.as_ref().is_some_and(|(rule, _)| rule.prefers_near);
    if can_be_hidden && coarse_depth.hides(s, plane, outline.area) {
        return;
    }
    let occlusion = if can_be_hidden { coarse_depth.occlusion(s, plane) } else { None };
    let [a, b, c] = &outline.edges;
    let sweep = Sweep::new(
        s,
        outline,
        [a.in_pixels([0; 2]), b.in_pixels([0; 2]), c.in_pixels([0; 2])],
        true,
        occlusion,
        lists,
    );
    macro_rules! each_block {
        (|$block:ident, $lanes:ident| $passed:expr) => {{
            let mut appender = covered.appender();
            for $block in lists[0].blocks() {
                let (in_area, [a, b, c]) = sweep.at($block);
                let $lanes = M::from_bits(s, in_area) & (a | b | c).gt(-1);
                appender.push($block, number, $passed.bits());
            }
            for $block in lists[1].blocks() {
                let $lanes = M::splat(s, true);
                appender.push($block, number, $passed.bits());
            }
        }};
    }
    let Some((rule, stored)) = depth else { return each_block!(|block, lanes| lanes) };
    macro_rules! with_depth_test {
        ($kind:expr) => {
            each_block!(|block, lanes| {
                let keys = primitive.depth_plane($kind).at(pixel_centers(s, block));
                rule.as_kind($kind).apply(&mut stored[usize::from(block)], keys, lanes)
            })
        };
    }
    match kind {
        DepthKind::Fixed => with_depth_test!(DepthKind::Fixed),
        DepthKind::Float => with_depth_test!(DepthKind::Float),
    }
    if can_be_hidden {
        // Some blocks that an outline cuts have no pixel in it, so only half of those count.
        let expected = lists[0].length / 2 + lists[1].length;
        coarse_depth.note_failures(s, expected.saturating_sub(covered.len() - covered_before), kind, stored);
    }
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
    subject: Subject,
    buffer: &mut TileBuffer,
    lists: &mut [BlockList; 2],
    covered: &mut CoveredList,
) {
    let (outline, primitive, number) = subject;
    let plan = how.plan;
    let (mut constants, mut furthest) = ([[0; 3]; SAMPLES], [i32::MIN; 3]);
    for (sample, constants) in constants.iter_mut().enumerate().take(how.samples) {
        for (number, edge) in outline.edges.iter().enumerate() {
            constants[number] = edge.in_pixels(sample_offset(plan, sample));
            furthest[number] = furthest[number].max(constants[number]);
        }
    }
    let is_smooth = primitive.coverage_shape.is_smooth() && !plan.multisampling;
    let sweep = Sweep::new(s, outline, furthest, false, None, lists);
    for block in lists[0].blocks() {
        let (mut pixels, edges) = sweep.at(block);
        if let Some(pattern) = how.stipple {
            let (x, y) = (u32::from(block & 7) * 4, usize::from(block >> 4 & 7) * 4);
            let rows = I::load(s, &LANE_Y.0.map(|row| pattern[y + row as usize] >> x));
            pixels &= (rows.shift_down_each(LANE_X.int(s)) & 1).eq(1).bits();
        }
        if is_smooth {
            pixels &= primitive.coverage_shape.coverage(s, block).gt(0.0).bits();
        }
        let mut coverage = Coverage::default();
        for (sample, lanes) in coverage.0.iter_mut().enumerate().take(how.samples) {
            let [a, b, c] = [0, 1, 2].map(|edge| constants[sample][edge] - furthest[edge]);
            let points = sample_points(s, plan, block, sample);
            *lanes = pixels & ((edges[0] + a) | (edges[1] + b) | (edges[2] + c)).non_negative_bits();
            if !is_smooth {
                *lanes &= primitive.coverage_shape.contains(points);
            }
            let keys = primitive.depth_plane(plan.depth_kind).at(points);
            *lanes = how.tests.apply(buffer, (block, sample), keys, primitive.is_back(), *lanes);
        }
        covered.appender().push_samples(block, number, coverage);
    }
}
