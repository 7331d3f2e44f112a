//! Filtering in floats: 16-bit, depth and sRGB formats, 4D textures and the four-tap filter.

use super::Texture;
use super::axis::{Axis, Tap};
use super::detail::{FULL_WEIGHT, Levels};
use crate::color::{Color, ColorRows, Float};
use crate::compare::Comparison;
use crate::limits::FILTER4_SIZE;
use crate::row::{Count, Row};
use crate::simd::{F, I, Isa, M, V4, gather, gather_pairs_unchecked, math, simd};
use crate::state::Filter;
use crate::{DEPTH_MAX, Swizzle};

/// The texels that a filter reads along one axis, and their weights.
#[derive(Clone, Copy)]
struct Kernel<S: Isa> {
    taps: [Tap<S>; 4],
    weights: [F<S>; 4],
    stored_side: I<S>,
}

#[inline(always)]
fn kernel<S: Isa>(texture: &Texture, filter: Filter, axis: Axis<S>, coordinate: F<S>) -> Kernel<S> {
    let one = coordinate.constant(1.0);
    let (taps, weights) = match (filter, &texture.sampler.four_tap_weights) {
        (Filter::Nearest, _) => ([axis.nearest(coordinate); 4], [one; 4]),
        (Filter::FourTap, Some(table)) => {
            let (taps, position) = axis.four(coordinate);
            let share = fraction(position);
            let mut weights = [one + share, share, one - share, one - share + 1.0];
            for weight in &mut weights {
                *weight = interpolate_table(table, *weight);
            }
            (taps, weights)
        }
        _ => {
            let ([low, high], position) = axis.linear(coordinate);
            ([low, high, low, high], [one - fraction(position), fraction(position), one, one])
        }
    };
    Kernel { taps, weights, stored_side: axis.stored_side() }
}

#[inline(always)]
fn fraction<S: Isa>(position: I<S>) -> F<S> {
    (position & 0xffff).to_float() * (1.0 / 65536.0)
}

#[inline(always)]
fn interpolate_table<S: Isa>(table: &[f32; FILTER4_SIZE], distance: F<S>) -> F<S> {
    let place = distance * ((FILTER4_SIZE - 1) / 2) as f32;
    let (table, index) = (bytemuck::cast_slice(table), place.truncate_to_int());
    let (low, high) = (gather(table, index).as_float(), gather(table, index + 1).as_float());
    low + (high - low) * place.fract()
}

/// Equation 3.26.
#[inline(always)]
fn decode_srgb<S: Isa>(encoded: F<S>) -> F<S> {
    math::pow((encoded + 0.055) / 1.055, encoded.constant(2.4)).replace(encoded.le(0.04045), encoded / 12.92)
}

/// The colour of the texels that start in `words`. `border` replaces them in the lanes of `outside`.
#[inline(always)]
fn decode<S: Isa>(texture: &Texture, words: [I<S>; 2], outside: M<S>, reference: F<S>) -> [F<S>; 4] {
    let (sampler, bits) = (&texture.sampler, texture.texels.format().channel_bits());
    let border = texture.border_texel;
    let words = [
        words[0].replace(outside, border[0].cast_signed()),
        words[1].replace(outside, border[1].cast_signed()),
    ];
    let mut color = [reference.constant(0.0); 4];
    for (index, (component, source)) in color.iter_mut().zip(texture.swizzle).enumerate() {
        let Swizzle::Stored(channel) = source else { continue };
        let (offset, largest) = (if bits == 24 { 8 } else { u32::from(channel) * bits }, (1 << bits) - 1);
        let stored = words[offset as usize / 32].shift_down(offset % 32) & largest;
        *component = stored.to_float() / largest as f32;
        if let Some(function) = sampler.compare {
            let reference = (reference.saturate() * DEPTH_MAX as f32).round_to_int();
            *component =
                component.constant(0.0).replace(Comparison::new(function).passes(reference, stored), 1.0);
        } else if sampler.srgb && index < 3 {
            *component = component.replace(!outside, decode_srgb(*component));
        }
    }
    color
}

#[simd]
pub fn filter<S: Isa>(
    s: S,
    texture: &Texture,
    levels: &Levels,
    coordinates: &[Row; 4],
    count: Count,
    colors: &mut ColorRows,
) {
    let (axes, bytes) = (texture.shape().axes(), texture.texels.format().bytes());
    for vector in count.vectors() {
        let mut sum = [F::splat(s, 0.0); 4];
        for pass in levels.passes(texture).filter(|pass| pass.reached() >> vector & 1 != 0) {
            let level = pass.level(s, vector);
            let mut kernels = [None; 4];
            for (number, slot) in kernels.iter_mut().enumerate().take(axes) {
                let coordinate = coordinates[number][vector].float(s);
                *slot =
                    Some(kernel(texture, pass.filter, Axis::new(texture, number, level, None), coordinate));
            }
            let width: usize = match pass.filter {
                Filter::Nearest => 1,
                Filter::Linear => 2,
                Filter::FourTap => 4,
            };
            let images = pass.image(level, vector).lanes();
            for corner in 0..width.pow(axes as u32) {
                let (mut index, mut outside) = (I::splat(s, 0), M::splat(s, false));
                let (mut weight, mut digits) =
                    (pass.weight(s, vector).to_float() / FULL_WEIGHT as f32, corner);
                for kernel in kernels.iter().rev().flatten() {
                    let tap = kernel.taps[digits % width];
                    (index, outside) = (index * kernel.stored_side + tap.index, outside | tap.outside);
                    (weight, digits) = (weight * kernel.weights[digits % width], digits / width);
                }
                let index = index.lanes();
                let address = |lane: usize| {
                    texture.texels.start(images.load(lane)).wrapping_add(index.load(lane) as usize * bytes)
                };
                // SAFETY: the taps are inside each lane's image, which is padded.
                let words = unsafe { gather_pairs_unchecked(s, address) };
                let texel = decode(texture, words, outside, coordinates[2][vector].float(s));
                for (sum, component) in sum.iter_mut().zip(texel) {
                    *sum = *sum + component * weight;
                }
            }
        }
        if texture.swizzle[3] == Swizzle::One {
            sum[3] = F::splat(s, 1.0);
        }
        Float::from_floats(V4(sum)).store(colors, vector);
    }
}
