//! Some blocks whose fragments fit one row, with the weights of their primitives' vertices at each pixel.

use crate::raster::coverage::{Covered, Primitive, Primitives};
use crate::raster::tile::shading_points;
use crate::simd::{BATCH, Count, F, Isa, LANES, Lanes, Span, simd};

const MOST_BLOCKS: usize = 48;

/// For each block: the perspective-correct weights of the second and the third vertex, and clip w.
#[derive(bytemuck::Zeroable)]
pub struct Weights([[Lanes; 3]; MOST_BLOCKS]);

pub struct Batch<'a> {
    pub blocks: &'a mut [Covered],
    pub primitives: &'a Primitives<'a>,
    pub count: Count,
    /// The one sample that is shaded, in place of the pixel's centre.
    pub sample: Option<usize>,
    weights: &'a Weights,
}

/// One block of a batch.
#[derive(Clone, Copy)]
pub struct Piece<'a> {
    pub block: u8,
    pub span: Span,
    pub primitive: &'a Primitive<'a>,
    weights: &'a [Lanes; 3],
}

impl Piece<'_> {
    #[inline(always)]
    pub fn weights<S: Isa>(self, s: S) -> [F<S>; 2] {
        [self.weights[0].float(s), self.weights[1].float(s)]
    }

    #[inline(always)]
    pub fn clip_w<S: Isa>(self, s: S) -> F<S> {
        self.weights[2].float(s)
    }
}

impl<'a> Batch<'a> {
    /// Takes as many as fit from the front of `blocks`.
    pub fn take<'b: 'a, S: Isa>(
        s: S,
        blocks: &mut &'b mut [Covered],
        primitives: &'a Primitives,
        has_quads: bool,
        sample: Option<usize>,
        weights: &'a mut Weights,
    ) -> Self {
        let (taken, count) = fill(s, blocks, primitives, has_quads, sample, weights);
        let (taken, rest) = std::mem::take(blocks).split_at_mut(taken);
        *blocks = rest;
        Self { blocks: taken, primitives, count, sample, weights }
    }

    #[inline(always)]
    pub fn pieces(&self) -> impl Iterator<Item = Piece<'_>> {
        self.blocks.iter().zip(&self.weights.0).map(|(covered, weights)| Piece {
            block: covered.block,
            span: covered.span,
            primitive: &self.primitives[covered.primitive],
            weights,
        })
    }

    /// The shapes that have a block in this batch.
    pub fn own_primitives(&self) -> &[Primitive<'a>] {
        let number = |block: Option<&Covered>| block.map_or(0, |block| usize::from(block.primitive));
        &self.primitives.0[number(self.blocks.first())..=number(self.blocks.last())]
    }
}

#[inline(always)]
fn whole_quads(lanes: u16) -> u16 {
    let pairs = lanes | lanes >> 1;
    ((pairs | pairs >> 2) & 0x1111) * 15
}

#[simd]
fn fill<S: Isa>(
    s: S,
    blocks: &mut [Covered],
    primitives: &Primitives,
    has_quads: bool,
    sample: Option<usize>,
    weights: &mut Weights,
) -> (usize, Count) {
    let (mut taken, mut fragments) = (0, 0);
    for (covered, weights) in blocks.iter_mut().zip(&mut weights.0) {
        let lanes = if has_quads { whole_quads(covered.span.lanes) } else { covered.span.lanes };
        if fragments + lanes.count_ones() as usize > BATCH * LANES {
            break;
        }
        covered.span = Span { start: fragments as u8, lanes };
        (taken, fragments) = (taken + 1, fragments + lanes.count_ones() as usize);

        let primitive = &primitives[covered.primitive];
        let ([second, third, sum], at) =
            (&primitive.planes.weights, primitive.offsets(shading_points(s, covered.block, sample)));
        // Without perspective one division serves the block, and gives the same bits.
        let is_affine = (sum.per_x.to_bits() | sum.per_y.to_bits()) << 1 == 0;
        let w = if is_affine { F::splat(s, sum.at_anchor.recip()) } else { sum.at(at).recip() };
        *weights = [(second.at(at) * w).lanes(), (third.at(at) * w).lanes(), w.lanes()];
    }
    (taken, Count(fragments))
}
