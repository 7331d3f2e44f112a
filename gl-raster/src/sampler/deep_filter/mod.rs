//! Nearest and linear filtering of colours that are more than bytes: 16-bit, sRGB, signed and float.
//!
//! It reads the footprints of the fixed-point filter, and like that one takes two neighbouring texels in one load.
//! Each step is a loop over the whole batch, so the format is consulted once for each corner and component.
//! A row or column that no lane weighs is not read, which halves or quarters the work of a pass over a whole image.

mod one_pass;
pub mod volume;

use super::detail::{BatchFilter, FULL_WEIGHT};
use super::footprint::{Footprint, Footprints, locate};
use super::image_groups::ImageGroups;
use super::texels::{Addresses, Images};
use crate::resource::format::{Descriptor, Field, Numeric, Words, decode, with_texel_bytes};
use crate::resource::state::Filter;
use crate::simd::color::ColorRows;
use crate::simd::{BATCH, F, I, Isa, M, Row, set_bits, simd};

/// One corner of the footprints of a batch.
#[derive(bytemuck::Zeroable)]
struct Corner {
    weights: Row,
    words: [Row; 4],
}

/// One slice of the footprints of a batch. Its rows hold only the vectors that the filter has, with no gaps.
#[derive(bytemuck::Zeroable)]
pub struct Slice {
    /// The lower left and right, and then the upper.
    corners: [[Corner; 2]; 2],
    border_weights: Row,
}

/// What the lanes of a batch weigh.
#[derive(Clone, Copy)]
pub struct Extent {
    /// One or two of each.
    columns: usize,
    rows: usize,
    /// The vectors that may weigh the border colour.
    irregular: u16,
}

/// What a sum of component `index` comes to for a value of one. Dividing the sum is cheaper than dividing each texel.
#[inline(always)]
pub fn unit(layout: &Descriptor, index: usize) -> f32 {
    match layout.components[index].field() {
        Some(field) if layout.numeric_of(index) == Numeric::Unorm => field.largest() as f32,
        _ => 1.0,
    }
}

#[inline(always)]
fn summed_numeric(layout: &Descriptor, index: usize) -> Numeric {
    match layout.numeric_of(index) {
        Numeric::Unorm => Numeric::Scaled,
        other => other,
    }
}

/// Leaves the sums that `float_filter::finish` takes.
pub fn filter<S: Isa>(
    s: S,
    job: &BatchFilter,
    footprints: &mut Footprints,
    slice: &mut Slice,
    colors: &mut ColorRows,
) {
    locate(s, job, footprints);
    let extent = measure(s, job, footprints);
    let mut job = *job;
    for group in ImageGroups::of(s, &job).uniform() {
        let regular = group.vectors & !extent.irregular;
        if one_pass::filter(s, &job, group.image.into(), regular, footprints, extent, colors) {
            job.vector_bits &= !regular;
        }
    }
    if job.vector_bits == 0 {
        return;
    }
    let job = &job;
    for depth in 0..job.slices() {
        weigh(s, job, footprints, depth, extent, slice);
        with_texel_bytes!(job.texture.layout().bytes(), BYTES => {
            fetch::<S, BYTES>(s, job, footprints, depth, extent, slice)
        });
        sum(s, job, job.adds || depth > 0, extent, slice, colors);
    }
}

#[simd]
fn measure<S: Isa>(s: S, job: &BatchFilter, footprints: &Footprints) -> Extent {
    let mut fractions = I::splat(s, 0);
    let mut irregular = 0;
    for vector in job.vectors() {
        irregular |= u16::from(footprints[vector].is_irregular) << vector;
        if job.level.filter != Filter::Nearest {
            fractions = fractions | footprints[vector].fractions.int(s);
        }
    }
    let columns = 1 + usize::from((fractions & 0xffff).gt(0).bits() != 0);
    let rows = 1 + usize::from(fractions.shift_down(16).gt(0).bits() != 0);
    Extent { columns, rows, irregular }
}

#[simd]
fn weigh<S: Isa>(
    s: S,
    job: &BatchFilter,
    footprints: &Footprints,
    depth: usize,
    extent: Extent,
    slice: &mut Slice,
) {
    for (place, vector) in job.vectors().enumerate().take(BATCH) {
        let weights = corner_weights(s, &footprints[vector], depth, extent);
        for (corners, weights) in slice.corners.iter_mut().zip(weights) {
            corners[0].weights[place] = weights[0].lanes();
            corners[1].weights[place] = weights[1].lanes();
        }
    }
    for vector in set_bits(extent.irregular) {
        move_weight_to_border(s, &footprints[vector % BATCH], depth, extent, place_of(job, vector), slice);
    }
}

/// Those outside `extent` are zero.
#[inline(always)]
fn corner_weights<S: Isa>(s: S, footprint: &Footprint, depth: usize, extent: Extent) -> [[F<S>; 2]; 2] {
    slice_weights(footprint.weights[depth % 2].int(s) & 0xffff, footprint.fractions.int(s), extent)
}

/// Splits a slice's `share` of [`FULL_WEIGHT`] by the `fractions` of a [`Footprint`].
#[inline(always)]
fn slice_weights<S: Isa>(share: I<S>, fractions: I<S>, extent: Extent) -> [[F<S>; 2]; 2] {
    const FRACTION: f32 = 1.0 / 65536.0;
    // A product with the reciprocal would not be exactly one.
    let whole = (share.to_float() * (1.0 / FULL_WEIGHT as f32)).replace(share.eq(FULL_WEIGHT), 1.0);
    let zero = whole.constant(0.0);

    let mut rows = [whole, zero];
    if extent.rows == 2 {
        let upper = whole * (fractions.shift_down(16).to_float() * FRACTION);
        rows = [whole - upper, upper];
    }
    if extent.columns == 1 {
        return [[rows[0], zero], [rows[1], zero]];
    }
    let across = (fractions & 0xffff).to_float() * FRACTION;
    let rights = [rows[0] * across, rows[1] * across];
    [[rows[0] - rights[0], rights[0]], [rows[1] - rights[1], rights[1]]]
}

/// Where `vector` is in the rows of a [`Slice`].
#[inline(always)]
fn place_of(job: &BatchFilter, vector: usize) -> usize {
    (u32::from(job.vector_bits) & ((1 << vector) - 1)).count_ones() as usize % BATCH
}

#[inline(always)]
fn move_weight_to_border<S: Isa>(
    s: S,
    footprint: &Footprint,
    depth: usize,
    extent: Extent,
    place: usize,
    slice: &mut Slice,
) {
    let [outside_x, outside_y, outside_z] = footprint.outside;
    let mut border_weight = F::splat(s, 0.0);
    for (row, outside_y) in slice.corners.iter_mut().zip(outside_y).take(extent.rows) {
        for (corner, outside_x) in row.iter_mut().zip(outside_x).take(extent.columns) {
            let outside = M::from_bits(s, outside_x | outside_y | outside_z[depth % 2]);
            let weight = corner.weights[place].float(s);
            border_weight = border_weight.replace(outside, border_weight + weight);
            corner.weights[place] = weight.replace(outside, 0.0).lanes();
        }
    }
    slice.border_weights[place] = border_weight.lanes();
}

#[simd]
fn fetch<S: Isa, const BYTES: usize>(
    s: S,
    job: &BatchFilter,
    footprints: &Footprints,
    depth: usize,
    extent: Extent,
    slice: &mut Slice,
) {
    let masks = job.texture.layout().is_float();
    let depth = depth % 2;
    if let Some(number) = job.level.only_image() {
        let images = job.texture.texels().image(s, number);
        let batch = images.rows_of_batch::<BYTES>(footprints, job.vector_bits, depth, extent.rows);
        for (place, (vector, rows)) in batch.enumerate() {
            let reader = Reader { images, rows, footprint: &footprints[vector], place: place % BATCH, masks };
            reader.read(s, depth, extent, slice);
        }
        return;
    }
    for (place, vector) in job.vectors().enumerate() {
        let images = job.images(s, vector);
        let footprint = &footprints[vector];
        let rows = images.rows::<BYTES>(footprint, depth, extent.rows);
        Reader { images, rows, footprint, place: place % BATCH, masks }.read(s, depth, extent, slice);
    }
}

/// Reads one vector's footprint.
#[derive(Clone, Copy)]
struct Reader<'a, S: Isa, const BYTES: usize> {
    images: Images<'a, S>,
    /// The left texel of each row.
    rows: [Addresses<'a, S, BYTES>; 2],
    footprint: &'a Footprint,
    place: usize,
    /// A texel with no weight must not count even if it is infinite, so it is made zero.
    masks: bool,
}

impl<S: Isa, const BYTES: usize> Reader<'_, S, BYTES> {
    #[inline(always)]
    fn read(self, s: S, depth: usize, extent: Extent, slice: &mut Slice) {
        self.read_row(s, [0, depth], extent.columns, &mut slice.corners[0]);
        if extent.rows == 2 {
            self.read_row(s, [1, depth], extent.columns, &mut slice.corners[1]);
        }
    }

    #[inline(always)]
    fn read_row(self, s: S, [y, depth]: [usize; 2], columns: usize, [left, right]: &mut [Corner; 2]) {
        if columns == 2 && !self.footprint.is_irregular && matches!(BYTES, 1 | 2 | 4 | 8) {
            let [first, second] = self.rows[y].neighbors();
            self.keep(s, first, left);
            self.keep(s, second, right);
            return;
        }
        self.keep(s, self.rows[y].texel(), left);
        if columns == 2 {
            let indices = (self.footprint.rows[depth][y].int(s) + self.step(s)).lanes();
            self.keep(s, self.images.at::<BYTES>(&indices).texel(), right);
        }
    }

    /// From the left texel to the right one, where that counts.
    #[inline(always)]
    fn step(self, s: S) -> I<S> {
        if self.footprint.is_irregular {
            self.footprint.step.int(s)
        } else {
            (self.footprint.fractions.int(s) & 0xffff).min(1)
        }
    }

    #[inline(always)]
    fn keep(self, s: S, words: Words<S>, corner: &mut Corner) {
        let counts = corner.weights[self.place].float(s).gt(0.0);
        for (row, word) in corner.words.iter_mut().zip(words).take(BYTES.div_ceil(4)) {
            row[self.place] = if self.masks { word.constant(0).replace(counts, word) } else { word }.lanes();
        }
    }
}

/// One component of one corner.
#[derive(Clone, Copy)]
struct Term<'a> {
    layout: &'a Descriptor,
    numeric: Numeric,
    field: Field,
    corner: &'a Corner,
}

impl Term<'_> {
    #[inline(always)]
    fn add_to<S: Isa>(self, s: S, mut vectors: u16, has_gaps: bool, adds: bool, sums: &mut Row) {
        let corner = self.corner;
        decode(
            self.layout,
            self.numeric,
            self.field,
            (vectors.count_ones() as usize).min(BATCH),
            #[inline(always)]
            |place, word| corner.words[word % 4][place].int(s),
            #[inline(always)]
            |place, value| {
                let vector = if has_gaps { vectors.trailing_zeros() as usize % BATCH } else { place };
                vectors &= vectors.wrapping_sub(1);
                let before = if adds { sums[vector].float(s) } else { F::splat(s, 0.0) };
                sums[vector] = (before + value * corner.weights[place].float(s)).lanes();
            },
        );
    }
}

#[simd]
fn sum<S: Isa>(s: S, job: &BatchFilter, adds: bool, extent: Extent, slice: &Slice, colors: &mut ColorRows) {
    let layout = job.texture.layout();
    for (index, sums) in colors.iter_mut().enumerate() {
        let Some(field) = layout.written_field(index) else { continue };
        let numeric = summed_numeric(layout, index);
        let mut adds = adds;
        for row in slice.corners.iter().take(extent.rows) {
            for corner in row.iter().take(extent.columns) {
                let term = Term { layout, numeric, field, corner };
                // Batches with no gaps, which are nearly all, get loops of their own.
                match (job.vector_bits.wrapping_add(1) & job.vector_bits == 0, adds) {
                    (true, false) => term.add_to(s, job.vector_bits, false, false, sums),
                    (true, true) => term.add_to(s, job.vector_bits, false, true, sums),
                    (false, _) => term.add_to(s, job.vector_bits, true, adds, sums),
                }
                adds = true;
            }
        }

        let border = job.texture.border_color[index] * unit(layout, index);
        for vector in set_bits(extent.irregular) {
            let weight = slice.border_weights[place_of(job, vector)].float(s);
            let sum = sums[vector % BATCH].float(s);
            sums[vector % BATCH] = sum.replace(weight.gt(0.0), sum + weight * border).lanes();
        }
    }
}
