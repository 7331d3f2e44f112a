//! Lookups that take no notice of the sampler: single texels, and sizes. Coordinates, levels and sizes are integers.

use super::{Lookup, Request, Shape, Texture};
use crate::resource::format::{Component, Descriptor, decode, with_texel_bytes};
use crate::simd::color::{ColorRows, Precision};
use crate::simd::{BATCH, Count, F, I, Isa, M, Row, simd};

/// Each lane's level, and whether the texture has it. If not, the level is 0.
#[inline(always)]
fn existing_level<S: Isa>(texture: &Texture, level: I<S>) -> (I<S>, M<S>) {
    let exists = level.ge(0) & level.lt(texture.mipmaps().levels() as i32);
    (level.replace(!exists, 0), exists)
}

/// The texels that a batch fetches.
#[derive(bytemuck::Zeroable)]
pub struct Fetched {
    levels: Row,
    indices: Row,
    /// All ones in the lanes that name a texel.
    exists: Row,
    words: [Row; 4],
}

/// Each step is a loop over the whole batch, so that the loads of many vectors wait for memory together.
pub fn fetch<S: Isa>(
    s: S,
    request: &Request,
    lookup: &Lookup,
    count: Count,
    fetched: &mut Fetched,
    colors: &mut ColorRows,
) {
    let texture = request.texture;
    let only_level = locate(s, request, lookup, count, fetched);
    with_texel_bytes!(texture.layout().bytes(), BYTES => load::<S, BYTES>(s, texture, only_level, count, fetched));
    unpack(s, texture.layout(), fetched, count, colors);
    texture.view.apply_swizzle(s, Precision::Float, count, colors);
}

/// Gives the level that every lane reads, if there is one.
#[simd]
fn locate<S: Isa>(
    s: S,
    request: &Request,
    lookup: &Lookup,
    count: Count,
    fetched: &mut Fetched,
) -> Option<usize> {
    let texture = request.texture;
    let mipmaps = texture.mipmaps();
    let axes = mipmaps.shape.axes();
    let border = i32::from(mipmaps.border);
    let first_level = lookup.detail[0].0[0];
    let mut is_alike = M::splat(s, true);
    for vector in count.vectors() {
        let (level, mut exists) = existing_level(texture, lookup.detail[vector].int(s));
        is_alike = is_alike & level.eq(I::word(s, first_level));
        let mut index = I::splat(s, 0);
        if mipmaps.shape.layer_coordinate().is_some() {
            index = lookup.coordinates[axes][vector].int(s);
            exists = exists & index.ge(0) & index.lt(mipmaps.layers().cast_signed());
        }
        for axis in (0..axes).rev() {
            let offset = request.offset.get(axis).copied().unwrap_or(0);
            let position = lookup.coordinates[axis][vector].int(s) + (i32::from(offset) + border);
            let side = texture.texels().side(axis, level) + 2 * border;
            exists = exists & position.min_unsigned(side - 1).eq(position);
            index = index * side + position;
        }
        fetched.levels[vector] = level.lanes();
        fetched.indices[vector] = (index & exists.to_words()).lanes();
        fetched.exists[vector] = exists.to_words().lanes();
    }
    (is_alike.bits() == u16::MAX && (first_level as usize) < mipmaps.levels()).then_some(first_level as usize)
}

#[simd]
fn load<S: Isa, const BYTES: usize>(
    s: S,
    texture: &Texture,
    only_level: Option<usize>,
    count: Count,
    fetched: &mut Fetched,
) {
    let texels = texture.texels();
    macro_rules! load_from {
        (|$vector:ident| $images:expr) => {
            for $vector in count.vectors() {
                let words = $images.at::<BYTES>(&fetched.indices[$vector]).texel();
                for (row, word) in fetched.words.iter_mut().zip(words).take(BYTES.div_ceil(4)) {
                    row[$vector] = word.lanes();
                }
            }
        };
    }
    let Some(level) = only_level else {
        return load_from!(|vector| texels.images(fetched.levels[vector].int(s), None));
    };
    let number = level * texture.shape().faces();
    let image = texels.image(s, number);
    load_from!(|vector| image);
    texels.prefetch_above(number, count.vectors().map(|vector| fetched.indices[vector].0[0]));
}

#[simd]
fn unpack<S: Isa>(s: S, layout: &Descriptor, fetched: &Fetched, count: Count, colors: &mut ColorRows) {
    let vectors = count.vectors().len().min(BATCH);
    for (index, row) in colors.iter_mut().enumerate() {
        match layout.components[index] {
            Component::Stored(field) => decode(
                layout,
                layout.numeric_of(index),
                field,
                vectors,
                #[inline(always)]
                |vector, word| fetched.words[word % 4][vector].int(s),
                #[inline(always)]
                |vector, value| row[vector] = (value.bits() & fetched.exists[vector].int(s)).lanes(),
            ),
            constant => {
                let value = F::splat(s, layout.constant(constant));
                for vector in 0..vectors {
                    row[vector] = (value.bits() & fetched.exists[vector].int(s)).lanes();
                }
            }
        }
    }
}

/// A view may leave out mipmaps that the sampler does not use, so any level has the size that halving gives it.
#[simd]
pub fn size<S: Isa>(s: S, texture: &Texture, levels: &Row, count: Count, sizes: &mut ColorRows) {
    let mipmaps = texture.mipmaps();
    let layers = mipmaps.layers() / if mipmaps.shape == Shape::CubeArray { 6 } else { 1 };
    for vector in count.vectors() {
        let level = levels[vector].int(s).clamp(0, u32::BITS.cast_signed() - 1);
        sizes[3][vector] = I::word(s, texture.sampler.defined_levels).lanes();
        for (axis, row) in sizes[..3].iter_mut().enumerate() {
            let side = if axis < mipmaps.shape.axes() {
                texture.texels().side(axis, level)
            } else {
                I::word(s, layers)
            };
            row[vector] = side.lanes();
        }
    }
}
