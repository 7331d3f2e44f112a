//! Rows of texels, to colours and back, and from one layout to another.

use super::{Descriptor, Format, Rounding, Words, load_texels, store_texels, with_texel_bytes};
use crate::simd::{Isa, LANES, dispatch, simd};
use crate::system::Settings;

const LARGEST_TEXEL: usize = 16;

impl Descriptor {
    /// Converts as many whole texels as both rows have.
    pub fn convert_row(&self, source: &[u8], layout: &Self, target: &mut [u8], rounding: Rounding) {
        dispatch!(Settings::of_process().simd, s => convert(s, self, source, layout, target, rounding));
    }

    pub fn unpack_row(&self, texels: &[u8], colors: &mut [[f32; 4]]) {
        self.convert_row(
            texels,
            Format::Rgba32F.descriptor(),
            bytemuck::cast_slice_mut(colors),
            Rounding::Exact,
        );
    }

    pub fn pack_row(&self, colors: &[[f32; 4]], texels: &mut [u8], rounding: Rounding) {
        Format::Rgba32F.descriptor().convert_row(bytemuck::cast_slice(colors), self, texels, rounding);
    }

    /// The texel at the start of `bytes`.
    pub fn decode(&self, bytes: &[u8]) -> [f32; 4] {
        let mut color = [[0.0; 4]];
        self.unpack_row(bytes, &mut color);
        color[0]
    }

    /// The words of the texel that drawing `color` would leave.
    pub fn encode(&self, color: [f32; 4]) -> [u32; 4] {
        let mut words = [0; 4];
        self.pack_row(&[color], bytemuck::cast_slice_mut(&mut words), Rounding::Quick);
        words
    }
}

#[simd]
pub(super) fn convert<S: Isa>(
    s: S,
    from: &Descriptor,
    source: &[u8],
    to: &Descriptor,
    target: &mut [u8],
    rounding: Rounding,
) {
    let count = (source.len() / from.bytes()).min(target.len() / to.bytes());
    let sources = source[..count * from.bytes()].chunks(LANES * from.bytes());
    let targets = target[..count * to.bytes()].chunks_mut(LANES * to.bytes());
    let only_moves_bytes = from.has_unorm_bytes() && to.has_unorm_bytes();
    for (source, target) in sources.zip(targets) {
        if only_moves_bytes {
            let [texels, ..] = load(s, from.bytes(), source);
            store([to.collect_bytes(from.spread_bytes(texels)); 4], to.bytes(), target);
            continue;
        }
        let color = from.unpack(&load(s, from.bytes(), source));
        store(to.pack(color, rounding), to.bytes(), target);
    }
}

/// `texels` may be fewer than sixteen.
#[inline(always)]
fn load<S: Isa>(s: S, texel_bytes: usize, texels: &[u8]) -> Words<S> {
    let mut padded;
    let texels = if texels.len() < LANES * texel_bytes {
        padded = [0; LANES * LARGEST_TEXEL];
        padded[..texels.len()].copy_from_slice(texels);
        &padded
    } else {
        texels
    };
    with_texel_bytes!(texel_bytes, BYTES => load_texels::<S, BYTES>(s, texels))
}

#[inline(always)]
fn store<S: Isa>(words: Words<S>, texel_bytes: usize, texels: &mut [u8]) {
    let mut padded = None;
    let room = match texels.len() < LANES * texel_bytes {
        true => padded.insert([0; LANES * LARGEST_TEXEL]).as_mut_slice(),
        false => &mut *texels,
    };
    with_texel_bytes!(texel_bytes, BYTES => store_texels::<S, BYTES>(words, room));
    if let Some(padded) = &padded {
        texels.copy_from_slice(&padded[..texels.len()]);
    }
}
