//! A loop for each of the commonest formats, which keeps a vector in registers from its loads to its sums. It adds
//! the same terms in the same order as the general steps.

use super::{Extent, corner_weights, summed_numeric};
use crate::resource::Format;
use crate::resource::format::{Descriptor, Words, decode};
use crate::sampler::detail::BatchFilter;
use crate::sampler::footprint::Footprints;
use crate::sampler::texels::Addresses;
use crate::simd::color::{Color, ColorRows, Float};
use crate::simd::{F, Isa, align_stack, simd};

/// Filters the `regular` vectors of image `number`, if there is a loop for its format, and says whether there was.
#[inline(always)]
pub fn filter<S: Isa>(
    s: S,
    job: &BatchFilter,
    number: usize,
    regular: u16,
    footprints: &Footprints,
    extent: Extent,
    colors: &mut ColorRows,
) -> bool {
    // A function for each format: one that held them all would take the compiler minutes.
    macro_rules! specialise {
        ($($format:ident),*) => {
            match job.texture.view.format() {
                $(Format::$format => {
                    #[simd]
                    fn run<S: Isa>(
                        s: S,
                        job: &BatchFilter,
                        number: usize,
                        regular: u16,
                        footprints: &Footprints,
                        extent: Extent,
                        colors: &mut ColorRows,
                    ) {
                        align_stack();
                        let image = job.texture.texels().image(s, number);
                        for depth in 0..job.slices().min(2) {
                            let batch = image.rows_of_batch::<{ Format::$format.bytes() }>(footprints, regular, depth, extent.rows);
                            let adds = job.adds || depth > 0;
                            for (vector, rows) in batch {
                                let weights = corner_weights(s, &footprints[vector], depth, extent);
                                let sums = Sums::start(s, const { Format::$format.descriptor() }, adds, colors, vector);
                                sums.add_rows(rows, weights, extent).store(colors, vector);
                            }
                        }
                    }
                    run(s, job, number, regular, footprints, extent, colors);
                })*
                _ => return false,
            }
        };
    }
    specialise!(Rgba16, Rgbx16, Rgba16F, Rgbx16F, Rg16F, R32F, Rg11B10F, Bgra8Srgb, Bgrx8Srgb);
    true
}

/// Of each component of one vector.
#[derive(Clone, Copy)]
pub struct Sums<S: Isa> {
    layout: &'static Descriptor,
    components: [F<S>; 4],
}

impl<S: Isa> Sums<S> {
    #[inline(always)]
    fn start(s: S, layout: &'static Descriptor, adds: bool, colors: &ColorRows, vector: usize) -> Self {
        if adds {
            Self { layout, components: Float::load(s, colors, vector).0 }
        } else {
            Self::zero(s, layout)
        }
    }

    #[inline(always)]
    pub fn zero(s: S, layout: &'static Descriptor) -> Self {
        Self { layout, components: [F::splat(s, 0.0); 4] }
    }

    #[inline(always)]
    pub fn red(self) -> F<S> {
        self.components[0]
    }

    #[inline(always)]
    fn add_rows<const BYTES: usize>(
        mut self,
        rows: [Addresses<S, BYTES>; 2],
        weights: [[F<S>; 2]; 2],
        extent: Extent,
    ) -> Self {
        self.add_row(rows[0], weights[0], extent.columns);
        if extent.rows == 2 {
            self.add_row(rows[1], weights[1], extent.columns);
        }
        self
    }

    #[inline(always)]
    fn add_row<const BYTES: usize>(&mut self, row: Addresses<S, BYTES>, weights: [F<S>; 2], columns: usize) {
        if columns == 1 {
            return self.add(row.texel(), weights[0]);
        }
        let [left, right] = row.neighbors();
        self.add(left, weights[0]);
        self.add(right, weights[1]);
    }

    #[inline(always)]
    pub fn add(&mut self, mut words: Words<S>, weight: F<S>) {
        // A texel with no weight must not count even if it is infinite.
        if self.layout.is_float() {
            for word in &mut words {
                *word = word.constant(0).replace(weight.gt(0.0), *word);
            }
        }
        self.add_finite(words, weight);
    }

    #[inline(always)]
    pub fn add_finite_pair(&mut self, [left, right]: [Words<S>; 2], weights: [F<S>; 2]) {
        self.add_finite(left, weights[0]);
        self.add_finite(right, weights[1]);
    }

    #[inline(always)]
    fn add_finite(&mut self, words: Words<S>, weight: F<S>) {
        let layout = self.layout;
        // Written out, so that each component's field is a constant.
        macro_rules! add_components {
            ($($index:literal),*) => {$(if let Some(field) = layout.written_field($index) {
                let sum = &mut self.components[$index];
                decode(
                    layout,
                    summed_numeric(layout, $index),
                    field,
                    1,
                    #[inline(always)]
                    |_, word| words[word],
                    #[inline(always)]
                    |_, value| *sum = *sum + value * weight,
                );
            })*};
        }
        add_components!(0, 1, 2, 3);
    }

    #[inline(always)]
    fn store(self, colors: &mut ColorRows, vector: usize) {
        for (index, (row, sum)) in colors.iter_mut().zip(self.components).enumerate() {
            if self.layout.written_field(index).is_some() {
                row[vector] = sum.lanes();
            }
        }
    }
}
