//! Coarse depth: an upper bound on the depth of each block of a tile, so that hidden blocks are rejected
//! sixteen at a time, and a hidden primitive at once.
//!
//! Nothing is spent on keeping it up to date. While depths only fall, an old bound still holds, and it is
//! measured again only once enough blocks have failed the fine test to pay for that. So a scene without
//! hidden surfaces never measures it.

use super::primitive::DepthPlane;
use crate::raster::tile::Blocks;
use crate::resource::{DepthKind, Rect};
use crate::simd::{F, I, Isa, LANES, Lanes, M, simd};

/// Measuring costs about as much as the fine test of this many blocks.
const WORTH_MEASURING: usize = 48;

#[derive(Default)]
pub struct CoarseDepth {
    /// A vector for each row of blocks.
    rows: [Lanes; LANES],
    /// Of the whole tile. `None` while there is no bound.
    farthest: Option<i32>,
    /// Blocks that have failed since it was measured.
    failures: usize,
}

/// A primitive's depth plane, held against the bound.
#[derive(Clone, Copy)]
pub struct Occlusion<'a, S: Isa> {
    rows: &'a [Lanes; LANES],
    plane: DepthPlane,
    /// The centre of the nearest pixel in each column of blocks, and in the first row.
    nearest: (F<S>, f32),
}

impl CoarseDepth {
    /// Depths may have risen.
    pub fn forget(&mut self) {
        (self.farthest, self.failures) = (None, 0);
    }

    pub fn note_failures<S: Isa>(&mut self, s: S, blocks: usize, kind: DepthKind, depths: &Blocks) {
        self.failures += blocks;
        if self.failures >= WORTH_MEASURING {
            measure(s, self, kind, depths);
        }
    }

    /// Rounding never turns the order of depths along a row or a column, so the least is at a corner.
    #[inline(always)]
    pub fn hides<S: Isa>(&self, s: S, plane: DepthPlane, area: Rect) -> bool {
        let (Some(farthest), Some([to_right, upwards])) = (self.farthest, plane.comes_nearer()) else {
            return false;
        };
        let corner = [
            if to_right { area.right - 1 } else { area.left },
            if upwards { area.top - 1 } else { area.bottom },
        ];
        plane
            .at([F::splat(s, corner[0] as f32 + 0.5), F::splat(s, corner[1] as f32 + 0.5)])
            .gt(farthest)
            .bits()
            != 0
    }

    #[inline(always)]
    pub fn occlusion<S: Isa>(&self, s: S, plane: DepthPlane) -> Option<Occlusion<'_, S>> {
        let [x, y] =
            self.farthest.and(plane.comes_nearer())?.map(|is_nearer| if is_nearer { 3.5 } else { 0.5 });
        Some(Occlusion { rows: &self.rows, plane, nearest: ((Lanes::NUMBERS.int(s) << 2).to_float() + x, y) })
    }
}

impl<S: Isa> Occlusion<'_, S> {
    /// The blocks of a row that may show.
    #[inline(always)]
    pub fn open_blocks(&self, row: i32) -> M<S> {
        let (x, y) = self.nearest;
        self.plane.at([x, x.constant(y + (4 * row) as f32)]).le(self.rows[row as usize % LANES].int(x.isa()))
    }
}

/// Halves the lanes of each of two vectors, keeping the greater of each two pairs.
#[inline(always)]
fn fold<S: Isa>(a: I<S>, b: I<S>) -> I<S> {
    let [evens, odds] = a.unzip_pairs(b);
    evens.max(odds)
}

#[simd]
fn measure<S: Isa>(s: S, coarse_depth: &mut CoarseDepth, kind: DepthKind, depths: &Blocks) {
    let mut farthest = I::splat(s, 0);
    for (row, blocks) in coarse_depth.rows.iter_mut().zip(depths.as_chunks::<LANES>().0) {
        let mut fours = [farthest; 4];
        for (four, [a, b, c, d]) in fours.iter_mut().zip(blocks.as_chunks().0) {
            *four = fold(
                fold(kind.stored_key(a.int(s)), kind.stored_key(b.int(s))),
                fold(kind.stored_key(c.int(s)), kind.stored_key(d.int(s))),
            );
        }
        // Two values are left for each block. Taking the greater interleaves the halves of the row.
        let [evens, odds] = fold(fours[0], fours[1]).unzip_fours(fold(fours[2], fours[3]));
        let [left, right] = evens.max(odds).unzip_pairs(evens.max(odds));
        let bounds = left.zip::<8>(right)[0];
        (*row, farthest) = (bounds.lanes(), farthest.max(bounds));
    }
    (coarse_depth.farthest, coarse_depth.failures) = (Some(farthest.greatest()), 0);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::simd::dispatch;
    use crate::system::SimdLevel;

    #[test]
    fn each_bound_is_the_greatest_depth_of_its_block() {
        let word = |block: usize, lane: usize| {
            ((block * LANES + lane) as u32).wrapping_mul(0x9e37_79b1).rotate_left(13)
        };
        let depths = std::array::from_fn(|block| Lanes(std::array::from_fn(|lane| word(block, lane))));
        for level in SimdLevel::available() {
            let mut coarse_depth = CoarseDepth::default();
            dispatch!(level, s => measure(s, &mut coarse_depth, DepthKind::Fixed, &depths));
            let expected = depths.map(|block: Lanes| block.0.into_iter().max().unwrap() >> 8);
            assert_eq!(bytemuck::cast_slice::<_, u32>(&coarse_depth.rows), expected);
        }
    }
}
