//! Discards filled triangles that face away, lie outside the scissor or miss every pixel, sixteen at a time.

use super::prepare::extent;
use super::projection::Projected;
use crate::raster::pass::Plan;
use crate::raster::record::PIXEL;
use crate::simd::{I, Isa, LANES, M, gather_pairs, simd, transpose};
use crate::system::OutOfMemory;

/// A triangle that may show.
#[derive(Clone, Copy)]
pub struct Survivor {
    pub corners: [u32; 3],
    /// `None` when it needs clipping, or is too thin for floats to tell which way it faces.
    pub is_back: Option<bool>,
}

#[derive(Default)]
pub struct Culler {
    /// Three for each triangle.
    pub corners: Vec<u32>,
    /// For each survivor: its number and flags.
    numbers: Vec<u32>,

    survivors: usize,
}

const IS_BACK: i32 = 1 << 30;
const IS_UNPLACED: i32 = 1 << 29;

impl Culler {
    pub fn cull<S: Isa>(&mut self, s: S, plan: &Plan, projected: &Projected) -> Result<(), OutOfMemory> {
        let triangles = self.corners.len() / 3;
        let padded = triangles.next_multiple_of(LANES);
        for (list, length) in [(&mut self.corners, 3 * padded + 1), (&mut self.numbers, padded)] {
            list.try_reserve(length.saturating_sub(list.len()))?;
            list.resize(length.max(list.len()), 0);
        }
        cull(s, self, plan, projected, triangles);
        Ok(())
    }

    #[inline(always)]
    pub fn survivors(&self) -> impl Iterator<Item = Survivor> {
        let triangles = self.corners.as_chunks().0;
        self.numbers[..self.survivors].iter().map(|number| {
            let number = number.cast_signed();
            Survivor {
                corners: triangles[(number & (IS_UNPLACED - 1)) as usize],
                is_back: (number & IS_UNPLACED == 0).then_some(number & IS_BACK != 0),
            }
        })
    }
}

#[simd]
fn cull<S: Isa>(s: S, culler: &mut Culler, plan: &Plan, projected: &Projected, triangles: usize) {
    let (polygon, scissor) = (&plan.primitive.polygon, plan.polygon_scissor);
    let margin = I::splat(s, if plan.multisampling { PIXEL / 2 } else { 0 });
    let [culls_front, culls_back] = [M::splat(s, polygon.culled[0]), M::splat(s, polygon.culled[1])];
    let bytes: &[u8] = bytemuck::cast_slice(&culler.corners);
    let mut survivors = 0;
    for first in (0..triangles).step_by(LANES) {
        let records = &bytes[12 * first..][..12 * LANES + 4];
        let [a, b, c, _] = transpose(s, |lane| *records[12 * lane..].first_chunk().unwrap_or(&[0; 16]));
        let positions = projected.positions();
        let ([ax, ay], [bx, by], [cx, cy]) =
            (gather_pairs(positions, a), gather_pairs(positions, b), gather_pairs(positions, c));

        // Rounding keeps the order of the two products, so only their equality leaves the sign in doubt.
        let (left, right) =
            ((bx - ax).to_float() * (cy - ay).to_float(), (cx - ax).to_float() * (by - ay).to_float());
        let is_back = left.lt(right) ^ M::splat(s, polygon.front_is_clockwise);
        let is_culled = (is_back & culls_back | !is_back & culls_front) & !left.eq(right);
        let ([left_x, right_x], [low_y, high_y]) =
            (extent([ax, bx, cx], margin), extent([ay, by, cy], margin));
        let has_pixels = left_x.max(scissor.left).le(right_x.min(scissor.right.saturating_sub(1)))
            & low_y.max(scissor.bottom).le(high_y.min(scissor.top.saturating_sub(1)));
        let needs_clipping = ax.min(bx).min(cx).eq(Projected::NOT_INSIDE);
        let number = crate::simd::Lanes::NUMBERS.int(s) + first as i32;
        let survives = (has_pixels & !is_culled | needs_clipping) & number.lt(triangles as i32);

        let number = number.replace(is_back, number | IS_BACK);
        let number = number.replace(needs_clipping | left.eq(right), number | IS_UNPLACED);
        number.store_compressed(
            survives.bits(),
            culler.numbers[survivors..].first_chunk_mut().expect("the list is padded"),
        );
        survivors += survives.bits().count_ones() as usize;
    }
    culler.survivors = survivors;
}
