//! Interpolates a record's varyings into rows (equation 3.8). A `place` is an index into those varyings.

use super::batch::{Batch, Piece};
use crate::raster::coverage::sample_points;
use crate::raster::pass::Plan;
use crate::raster::record::{Tag, Varying};
use crate::raster::tile::{Coverage, pixel_centers};
use crate::sampler::{Detail, Lookup, Shape, Texture};
use crate::shader::Interpolation;
use crate::simd::color::{Color, ColorRows, Fixed, Precision};
use crate::simd::{F, H, I, Isa, M, Row, V4, align_stack, simd};

/// One float at each pixel of a block.
#[derive(Clone, Copy)]
struct Interpolated<S: Isa> {
    varying: [f32; 3],
    /// From the first vertex to each pixel.
    change: F<S>,
}

impl<S: Isa> Interpolated<S> {
    #[inline(always)]
    fn new(s: S, piece: Piece, varying: Varying) -> Self {
        Self::at(piece.weights(s), varying)
    }

    #[inline(always)]
    fn at(weights: [F<S>; 2], varying: Varying) -> Self {
        let varying: [f32; 3] = bytemuck::must_cast(varying);
        Self { varying, change: weights[0] * varying[1] + weights[1] * varying[2] }
    }

    #[inline(always)]
    fn value(self) -> F<S> {
        self.change + self.varying[0]
    }

    /// The exact derivatives along x and y at each pixel, by the quotient rule, times clip w's reciprocal.
    #[inline(always)]
    fn gradient_over_w(self, piece: Piece) -> [F<S>; 2] {
        let [second, third, sum] = &piece.primitive.planes.weights;
        let (to_second, to_third) =
            (self.change.constant(self.varying[1]), self.change.constant(self.varying[2]));
        [
            to_second * second.per_x + to_third * third.per_x - self.change * sum.per_x,
            to_second * second.per_y + to_third * third.per_y - self.change * sum.per_y,
        ]
    }
}

#[simd]
pub fn float<S: Isa>(s: S, batch: &Batch, place: usize, row: &mut Row) {
    for piece in batch.pieces() {
        row.store_span(
            piece.span,
            Interpolated::new(s, piece, piece.primitive.varyings[place]).value().bits(),
        );
    }
}

/// Interpolates every varying of the records, each into the row with its number in `numbers`.
#[simd]
pub fn all<S: Isa>(s: S, batch: &Batch, numbers: &[u16], rows: &mut [Row]) {
    for piece in batch.pieces() {
        let weights = piece.weights(s);
        for (varying, number) in piece.primitive.varyings.iter().zip(numbers) {
            rows[usize::from(*number)]
                .store_span(piece.span, Interpolated::at(weights, *varying).value().bits());
        }
    }
}

/// Does again those of [`all`] whose interpolation the shader chooses.
#[simd]
pub fn qualified<S: Isa>(s: S, plan: &Plan, batch: &Batch, rows: &mut [Row]) {
    let varyings = &plan.record_varyings;
    let has_centroids = plan.multisampling
        && batch.sample.is_none()
        && varyings.qualified.iter().any(|varying| varying.is_centroid);
    for (piece, covered) in batch.pieces().zip(batch.blocks.iter()) {
        let at_center = (piece.weights(s), piece.clip_w(s));
        let at_centroid = if has_centroids { centroid(s, plan, piece, covered.coverage) } else { at_center };
        for varying in &varyings.qualified {
            let words = piece.primitive.varyings[varying.place];
            let (weights, clip_w) = if varying.is_centroid { at_centroid } else { at_center };
            let value = match varying.interpolation {
                Interpolation::Flat => I::word(s, words[0]),
                Interpolation::Smooth => Interpolated::at(weights, words).value().bits(),
                Interpolation::NoPerspective => (Interpolated::at(weights, words).value() / clip_w).bits(),
            };
            rows[usize::from(varyings.registers[varying.place])].store_span(piece.span, value);
        }
    }
}

/// The weights and clip w at the centre of a pixel that is wholly covered, and at the first covered sample of another.
#[inline(always)]
fn centroid<S: Isa>(s: S, plan: &Plan, piece: Piece, coverage: Coverage) -> ([F<S>; 2], F<S>) {
    let whole = coverage.0[0] & coverage.0[1] & coverage.0[2] & coverage.0[3];
    let [mut x, mut y] = pixel_centers(s, piece.block);
    for (sample, lanes) in coverage.0.into_iter().enumerate().rev() {
        let point = sample_points(s, plan, piece.block, sample);
        let is_chosen = M::from_bits(s, lanes & !whole);
        x = x.replace(is_chosen, point[0]);
        y = y.replace(is_chosen, point[1]);
    }
    let [second, third, sum] = &piece.primitive.planes.weights;
    let at = piece.primitive.offsets([x, y]);
    let clip_w = sum.at(at).recip();
    ([second.at(at) * clip_w, third.at(at) * clip_w], clip_w)
}

#[simd]
pub fn color<S: Isa, C: Color<S>>(s: S, batch: &Batch, place: usize, rows: &mut ColorRows) {
    if C::PRECISION == Precision::Float {
        for piece in batch.pieces() {
            let mut components = [F::splat(s, 0.0); 4];
            for (component, varying) in components.iter_mut().zip(&piece.primitive.varyings[place..]) {
                *component = Interpolated::new(s, piece, *varying).value();
            }
            C::from_floats(V4(components)).store_span(rows, piece.span);
        }
    } else if let Some([even, odd]) = only_color(batch, place) {
        let color = Fixed([I::word(s, even).halves(), I::word(s, odd).halves()]);
        for vector in batch.count.vectors() {
            color.store(rows, vector);
        }
    } else {
        for piece in batch.pieces() {
            let ([second, third], varyings) = (piece.weights(s), &piece.primitive.varyings[place..][..2]);
            let weights = [q15(second), q15(third)];
            Fixed([halves(varyings[0], weights), halves(varyings[1], weights)]).store_span(rows, piece.span);
        }
    }
}

/// The fixed-point colour of every vertex in the batch, if they all have the same.
#[inline(always)]
fn only_color(batch: &Batch, place: usize) -> Option<[u32; 2]> {
    let primitives = batch.own_primitives();
    let [[even, 0, 0], [odd, 0, 0]] = primitives[0].varyings[place..][..2] else { return None };
    primitives[1..]
        .iter()
        .all(|primitive| matches!(primitive.varyings[place..][..2], [[a, 0, 0], [b, 0, 0]] if [a, b] == [even, odd]))
        .then_some([even, odd])
}

/// Samples of a multisampled or smoothed edge can lie outside the primitive, where weights leave `[0, 1]`.
#[inline(always)]
fn q15<S: Isa>(weight: F<S>) -> H<S> {
    (weight * 32768.0).clamp(-32767.0, 32767.0).round_to_int().low_half_twice()
}

#[inline(always)]
fn halves<S: Isa>([first, to_second, to_third]: Varying, weights: [H<S>; 2]) -> H<S> {
    let s = weights[0].isa();
    let change = weights[0]
        .mul_q15(I::word(s, to_second).halves())
        .saturating_add(weights[1].mul_q15(I::word(s, to_third).halves()));
    change.saturating_add(I::word(s, first).halves()).max(0)
}

/// Fills in `lookup` for `texture`, from the places of s and of q.
pub fn coordinates<S: Isa>(
    s: S,
    batch: &Batch,
    [place, q_place]: [usize; 2],
    texture: &Texture,
    lookup: &mut Lookup,
) {
    // Dividing by a q of 1 changes no bit, so this may depend on the batch.
    let divides = !matches!(texture.shape(), Shape::Cube | Shape::D4 | Shape::CubeArray | Shape::D2Array)
        && batch.own_primitives().iter().any(|primitive| primitive.tag.has(Tag::PROJECTIVE));
    texture_coordinates(s, &CoordinateSet { batch, place, q_place, texture }, divides, lookup);
}

struct CoordinateSet<'a> {
    batch: &'a Batch<'a>,
    place: usize,
    q_place: usize,
    texture: &'a Texture,
}

/// The common cases get a loop of their own, in which the choices are constants.
#[simd]
fn texture_coordinates<S: Isa>(s: S, job: &CoordinateSet, divides: bool, lookup: &mut Lookup) {
    align_stack();
    match (job.texture.coordinates(), divides, job.texture.detail_needed()) {
        (2, false, Detail::None) => fill_lookup(s, job, 2, false, Detail::None, lookup),
        (2, false, Detail::ScaleSquared) => fill_lookup(s, job, 2, false, Detail::ScaleSquared, lookup),
        (3, false, Detail::None) => fill_lookup(s, job, 3, false, Detail::None, lookup),
        (3, true, Detail::None) => fill_lookup(s, job, 3, true, Detail::None, lookup),
        (count, _, detail) => fill_lookup(s, job, count, divides, detail, lookup),
    }
}

#[inline(always)]
fn fill_lookup<S: Isa>(
    s: S,
    job: &CoordinateSet,
    count: usize,
    divides: bool,
    detail: Detail,
    lookup: &mut Lookup,
) {
    const ONE: Varying = [1f32.to_bits(), 0, 0];
    let (scale, zero) = (job.texture.scale(), F::splat(s, 0.0));
    for piece in job.batch.pieces() {
        let (varyings, mut lengths) = (&piece.primitive.varyings[job.place..][..count], [zero; 2]);
        // What turns a gradient over w into the derivative of the final coordinate.
        let (mut factor, mut inverse_q, mut q_gradient) = (piece.clip_w(s), zero, [zero; 2]);
        if divides {
            let q = Interpolated::new(
                s,
                piece,
                piece.primitive.varyings.get(job.q_place).copied().unwrap_or(ONE),
            );
            (inverse_q, q_gradient) = (q.value().recip(), q.gradient_over_w(piece));
            factor = factor * inverse_q;
        }
        for axis in 0..count.min(4) {
            let coordinate = Interpolated::new(s, piece, varyings[axis]);
            let value = if divides { coordinate.value() * inverse_q } else { coordinate.value() };
            lookup.coordinates[axis].store_span(piece.span, value.bits());
            if detail == Detail::None {
                continue;
            }
            for (direction, mut change) in coordinate.gradient_over_w(piece).into_iter().enumerate() {
                if divides {
                    change = change
                        .replace(!q_gradient[direction].eq(0.0), change - value * q_gradient[direction]);
                }
                if detail == Detail::Gradients {
                    lookup.gradients[direction][axis].store_span(piece.span, (change * factor).bits());
                } else {
                    let squared = (change * scale[axis]) * (change * scale[axis]);
                    lengths[direction] = if axis == 0 { squared } else { lengths[direction] + squared };
                }
            }
        }
        if detail == Detail::ScaleSquared {
            lookup.detail.store_span(piece.span, (lengths[0].max(lengths[1]) * (factor * factor)).bits());
        }
    }
}
