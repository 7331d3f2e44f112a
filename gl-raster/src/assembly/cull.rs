//! Discards filled triangles that face away, lie outside the scissor or miss every pixel, sixteen at a time.

use super::bins::TileSpan;
use crate::OutOfMemory;
use crate::limits::SUBPIXEL_BITS;
use crate::plan::Plan;
use crate::simd::{I, Isa, LANES, M, gather_pairs, simd, transpose};
use crate::tile::TILE_SHIFT;
use crate::vertex::ClipSpace;

/// A triangle that may show.
#[derive(Clone, Copy)]
pub struct Survivor {
    pub corners: [u32; 3],
    /// `None` when it needs clipping, or is too thin for floats to tell which way it faces.
    pub placed: Option<(TileSpan, bool)>,
}

#[derive(Default)]
pub struct Culler {
    /// Three for each triangle.
    pub corners: Vec<u32>,
    /// For each survivor: its number and flags, and its tiles.
    numbers: Vec<u32>,
    spans: Vec<u32>,
    survivors: usize,
}

const IS_BACK: i32 = 1 << 30;
const IS_UNPLACED: i32 = 1 << 29;

impl Culler {
    pub fn cull<S: Isa>(&mut self, s: S, plan: &Plan, space: &ClipSpace) -> Result<(), OutOfMemory> {
        let triangles = self.corners.len() / 3;
        let padded = triangles.next_multiple_of(LANES);
        for (list, length) in
            [(&mut self.corners, 3 * padded + 1), (&mut self.numbers, padded), (&mut self.spans, padded)]
        {
            list.try_reserve(length.saturating_sub(list.len()))?;
            list.resize(length.max(list.len()), 0);
        }
        cull(s, self, plan, space, triangles);
        Ok(())
    }

    #[inline(always)]
    pub fn survivors(&self) -> impl Iterator<Item = Survivor> {
        let triangles = self.corners.as_chunks().0;
        self.numbers[..self.survivors].iter().zip(&self.spans).map(|(number, span)| {
            let number = number.cast_signed();
            Survivor {
                corners: triangles[(number & (IS_UNPLACED - 1)) as usize],
                placed: (number & IS_UNPLACED == 0).then_some((TileSpan(*span), number & IS_BACK != 0)),
            }
        })
    }
}

/// The first and last pixel along an axis whose samples the triangles may cover, within `bounds`.
#[inline(always)]
fn extent<S: Isa>([a, b, c]: [I<S>; 3], reach: i32, bounds: std::ops::Range<i32>) -> [I<S>; 2] {
    const HALF: i32 = 1 << (SUBPIXEL_BITS - 1);
    let first = (a.min(b).min(c) + (HALF - 1 - reach)) >> SUBPIXEL_BITS;
    let last = (a.max(b).max(c) - (HALF - reach)) >> SUBPIXEL_BITS;
    [first.max(bounds.start), last.min(bounds.end - 1)]
}

#[simd]
fn cull<S: Isa>(s: S, culler: &mut Culler, plan: &Plan, space: &ClipSpace, triangles: usize) {
    let (polygon, scissor) = (&plan.primitive.polygon, plan.polygon_scissor);
    let reach = if plan.multisampling { 1 << (SUBPIXEL_BITS - 1) } else { 0 };
    let [culls_front, culls_back] = [M::splat(s, polygon.culled[0]), M::splat(s, polygon.culled[1])];
    let bytes: &[u8] = bytemuck::cast_slice(&culler.corners);
    let mut survivors = 0;
    for first in (0..triangles).step_by(LANES) {
        let records = &bytes[12 * first..][..12 * LANES + 4];
        let [a, b, c, _] = transpose(s, |lane| *records[12 * lane..].first_chunk().unwrap_or(&[0; 16]));
        let positions = space.positions();
        let ([ax, ay], [bx, by], [cx, cy]) =
            (gather_pairs(positions, a), gather_pairs(positions, b), gather_pairs(positions, c));

        // Rounding keeps the order of the two products, so only their equality leaves the sign in doubt.
        let (left, right) =
            ((bx - ax).to_float() * (cy - ay).to_float(), (cx - ax).to_float() * (by - ay).to_float());
        let is_back = left.lt(right) ^ M::splat(s, polygon.front_is_clockwise);
        let is_culled = (is_back & culls_back | !is_back & culls_front) & !left.eq(right);
        let [first_x, last_x] = extent([ax, bx, cx], reach, scissor.left..scissor.right);
        let [first_y, last_y] = extent([ay, by, cy], reach, scissor.bottom..scissor.top);
        let needs_clipping = ax.min(bx).min(cx).eq(ClipSpace::NOT_INSIDE);
        let number = crate::simd::Lanes::NUMBERS.int(s) + first as i32;
        let survives = (first_x.le(last_x) & first_y.le(last_y) & !is_culled | needs_clipping)
            & number.lt(triangles as i32);

        let number = number.replace(is_back, number | IS_BACK);
        let number = number.replace(needs_clipping | left.eq(right), number | IS_UNPLACED);
        let columns = first_x >> TILE_SHIFT | last_x >> TILE_SHIFT << 8;
        let span = columns | first_y >> TILE_SHIFT << 16 | last_y >> TILE_SHIFT << 24;
        for (list, values) in [(&mut culler.numbers, number), (&mut culler.spans, span)] {
            values.store_compressed(
                survives.bits(),
                list[survivors..].first_chunk_mut().expect("lists are padded"),
            );
        }
        survivors += survives.bits().count_ones() as usize;
    }
    culler.survivors = survivors;
}
