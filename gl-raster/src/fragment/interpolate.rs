//! Interpolates vertex results into rows (equation 3.8).

use super::batch::{Batch, Piece};
use crate::color::{Color, ColorRows, Fixed, Precision};
use crate::row::Row;
use crate::simd::{F, H, I, Isa, V4, simd};
use crate::texture::{Detail, Lookup, Texture};
use crate::varyings::Slot;
use crate::vertex::Handle;

/// One float of a block's primitive.
#[derive(Clone, Copy)]
struct Varying<S: Isa> {
    first: F<S>,
    /// From the first vertex to the other two.
    differences: [F<S>; 2],
    /// From the first vertex to each pixel.
    change: F<S>,
}

impl<S: Isa> Varying<S> {
    #[inline(always)]
    fn new(s: S, piece: Piece, vertices: &[Handle; 3], slot: Slot) -> Self {
        let (store, weights) = (piece.shape.store, piece.weights(s));
        let first = F::splat(s, store.float(vertices[0], slot));
        let differences = [
            F::splat(s, store.float(vertices[1], slot)) - first,
            F::splat(s, store.float(vertices[2], slot)) - first,
        ];
        Self { first, differences, change: differences[0] * weights[0] + differences[1] * weights[1] }
    }

    #[inline(always)]
    fn value(self) -> F<S> {
        self.first + self.change
    }

    /// The exact derivatives along x and y at each pixel, by the quotient rule.
    #[inline(always)]
    fn gradient(self, piece: Piece) -> [F<S>; 2] {
        let ([second, third, sum], [to_second, to_third]) = (&piece.shape.weights, self.differences);
        let w = piece.clip_w(self.first.isa());
        [
            (to_second * second.per_x + to_third * third.per_x - self.change * sum.per_x) * w,
            (to_second * second.per_y + to_third * third.per_y - self.change * sum.per_y) * w,
        ]
    }
}

/// Which of a primitive's vertices give a value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Plain,
    /// Follows flat shading and two-sided lighting.
    Color,
}

#[simd]
pub fn float<S: Isa>(s: S, batch: &Batch, kind: Kind, slot: Slot, row: &mut Row) {
    for piece in batch.pieces() {
        let vertices = if kind == Kind::Color { &piece.shape.color_vertices } else { &piece.shape.vertices };
        row.store_span(piece.span, Varying::new(s, piece, vertices, slot).value().bits());
    }
}

#[simd]
pub fn color<S: Isa, C: Color<S>>(s: S, batch: &Batch, slot: Slot, rows: &mut ColorRows) {
    for piece in batch.pieces() {
        let vertices = &piece.shape.color_vertices;
        if C::PRECISION == Precision::Fixed {
            let [second, third] = piece.weights(s);
            let weights = [q15(second), q15(third)];
            Fixed([halves(piece, slot, weights), halves(piece, slot + 1, weights)])
                .store_span(rows, piece.span);
        } else {
            let mut components = [F::splat(s, 0.0); 4];
            for (slot, component) in (slot..).zip(&mut components) {
                *component = Varying::new(s, piece, vertices, slot).value();
            }
            C::from_floats(V4(components)).store_span(rows, piece.span);
        }
    }
}

/// Samples of a multisampled or smoothed edge can lie outside the primitive, where weights leave `[0, 1]`.
#[inline(always)]
fn q15<S: Isa>(weight: F<S>) -> H<S> {
    (weight * 32768.0).clamp(-32767.0, 32767.0).round_to_int().low_half_twice()
}

#[inline(always)]
fn halves<S: Isa>(piece: Piece, slot: Slot, weights: [H<S>; 2]) -> H<S> {
    let (s, [a, b, c]) =
        (weights[0].isa(), piece.shape.color_vertices.map(|vertex| piece.shape.store.word(vertex, slot)));
    let (first, second, third) = (I::word(s, a).halves(), I::word(s, b).halves(), I::word(s, c).halves());
    let change = (second - first).mul_q15(weights[0]).saturating_add((third - first).mul_q15(weights[1]));
    first.saturating_add(change).max(0)
}

/// Fills in `lookup` for `texture` from the coordinates at `slot`.
pub fn coordinates<S: Isa>(s: S, batch: &Batch, slot: Slot, texture: &Texture, lookup: &mut Lookup) {
    use crate::Shape::{Cube, D4};
    let divides =
        !matches!(texture.shape(), Cube | D4) && batch.own_shapes().iter().any(|shape| shape.is_projective);
    let job = &Job { batch, slot, texture, divides };
    match texture.coordinates() {
        1 => texture_coordinates::<S, 1>(s, job, lookup),
        2 => texture_coordinates::<S, 2>(s, job, lookup),
        3 => texture_coordinates::<S, 3>(s, job, lookup),
        _ => texture_coordinates::<S, 4>(s, job, lookup),
    }
}

struct Job<'a> {
    batch: &'a Batch<'a>,
    slot: Slot,
    texture: &'a Texture,
    /// Dividing by a q of 1 changes no bit, so this may depend on the batch.
    divides: bool,
}

#[simd]
fn texture_coordinates<S: Isa, const N: usize>(s: S, job: &Job, lookup: &mut Lookup) {
    let (detail, scale, axes) =
        (job.texture.detail_needed(), job.texture.scale(), job.texture.shape().axes());
    let zero = F::splat(s, 0.0);
    for piece in job.batch.pieces() {
        let (vertices, mut lengths) = (&piece.shape.vertices, [zero; 2]);
        let (mut inverse_q, mut q_gradient) = (zero, [zero; 2]);
        if job.divides {
            let q = Varying::new(s, piece, vertices, job.slot + 3);
            (inverse_q, q_gradient) = (q.value().recip(), q.gradient(piece));
        }
        for (axis, scale) in scale.into_iter().enumerate().take(N) {
            let varying = Varying::new(s, piece, vertices, job.slot + axis);
            let value = if job.divides { varying.value() * inverse_q } else { varying.value() };
            lookup.coordinates[axis].store_span(piece.span, value.bits());
            if detail == Detail::None {
                continue;
            }
            for (direction, mut change) in varying.gradient(piece).into_iter().enumerate() {
                if job.divides {
                    change = (change - value * q_gradient[direction]) * inverse_q;
                }
                if detail == Detail::Gradients {
                    lookup.gradients[direction][axis].store_span(piece.span, change.bits());
                } else if axis < axes {
                    lengths[direction] = lengths[direction] + (change * scale) * (change * scale);
                }
            }
        }
        if detail == Detail::ScaleSquared {
            lookup.detail.store_span(piece.span, lengths[0].max(lengths[1]).bits());
        }
    }
}
