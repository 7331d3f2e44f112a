//! Anisotropic filtering, as `EXT_texture_filter_anisotropic` suggests it: the mean of several probes along
//! the footprint's longer axis, each at the level of detail of its share.

use super::{Lookup, Texture, detail};
use crate::resource::limits::ANISOTROPY;
use crate::simd::color::{Clamp, Color, ColorRows, Fixed, Float, Precision};
use crate::simd::{Count, F, Isa, M, Row, align_stack, simd};

#[derive(bytemuck::Zeroable)]
pub struct Probes {
    counts: Row,
    most: u32,
    /// The longer axis of the footprint, in texture coordinates.
    axis: [Row; 3],
    coordinates: [Row; 4],
    colors: ColorRows,
}

impl Probes {
    /// Decides on the probes, and leaves the squared scale factor of one in `lookup`.
    pub fn place<S: Isa>(&mut self, s: S, texture: &Texture, lookup: &mut Lookup, count: Count) {
        place(s, self, texture, lookup, count);
    }

    /// Leaves floats in `colors`.
    pub fn average<S: Isa>(
        &mut self,
        s: S,
        texture: &Texture,
        centers: &[Row; 4],
        count: Count,
        colors: &mut ColorRows,
        filter: &mut dyn FnMut(&[Row; 4], &mut ColorRows) -> Precision,
    ) {
        self.coordinates[3] = centers[3];
        for probe in 0..self.most {
            aim(s, self, probe as f32, centers, count);
            let precision = filter(&self.coordinates, &mut self.colors);
            accumulate(s, self, probe as f32, precision, texture.layout().range(), count, colors);
        }
    }
}

#[simd]
fn place<S: Isa>(s: S, probes: &mut Probes, texture: &Texture, lookup: &mut Lookup, count: Count) {
    align_stack();
    // A footprint that is round but for rounding errors needs only one probe.
    const SLACK: f32 = 1.0 / 64.0;
    let limit = texture.sampler.max_anisotropy.min(ANISOTROPY);
    let mut most = F::splat(s, 1.0);
    for vector in count.vectors() {
        let [along_x, along_y] = detail::footprint(s, texture, lookup, vector);
        let (longer, shorter) = (along_x.max(along_y), along_x.min(along_y).max(1.0));
        let probes_needed = -(-((longer / shorter).sqrt().clamp(1.0, limit) - SLACK)).floor();
        lookup.detail[vector] = (longer / (probes_needed * probes_needed)).lanes();
        probes.counts[vector] = probes_needed.lanes();
        most = most.replace(M::from_bits(s, count.live(vector)), most.max(probes_needed));
        for (number, row) in probes.axis.iter_mut().enumerate() {
            let [by_x, by_y] = [&lookup.gradients[0][number], &lookup.gradients[1][number]];
            row[vector] = match number < texture.shape().axes() {
                true => by_x[vector].float(s).replace(along_y.gt(along_x), by_y[vector].float(s)),
                false => F::splat(s, 0.0),
            }
            .lanes();
        }
    }
    probes.most = most.truncate_to_int().greatest() as u32;
}

#[simd]
fn aim<S: Isa>(s: S, probes: &mut Probes, probe: f32, centers: &[Row; 4], count: Count) {
    for vector in count.vectors() {
        let offset = F::splat(s, probe + 1.0) / (probes.counts[vector].float(s) + 1.0) - 0.5;
        for ((row, center), axis) in probes.coordinates.iter_mut().zip(centers).zip(&probes.axis) {
            row[vector] = (center[vector].float(s) + axis[vector].float(s) * offset).lanes();
        }
    }
}

#[simd]
fn accumulate<S: Isa>(
    s: S,
    probes: &Probes,
    probe: f32,
    precision: Precision,
    range: Clamp,
    count: Count,
    colors: &mut ColorRows,
) {
    for vector in count.vectors() {
        let counts = probes.counts[vector].float(s);
        let color = match precision {
            Precision::Fixed => Fixed::load(s, &probes.colors, vector).settle(),
            Precision::Float => Float::load(s, &probes.colors, vector),
        };
        for (row, component) in colors.iter_mut().zip(color.0) {
            let share = (counts.recip() * component).replace(counts.le(probe), 0.0);
            let sum = if probe == 0.0 { share } else { range.apply(share + row[vector].float(s)) };
            row[vector] = sum.lanes();
        }
    }
}
