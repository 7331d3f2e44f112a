//! Lookups that take no notice of the sampler: single texels, and sizes. Coordinates, levels and sizes are integers.

use super::{Lookup, Request, Shape, Texture};
use crate::resource::format::with_texel_bytes;
use crate::simd::color::{ColorRows, Precision};
use crate::simd::{Count, I, Isa, M, Row, simd};

/// Each lane's level, and whether the texture has it. If not, the level is 0.
#[inline(always)]
fn existing_level<S: Isa>(texture: &Texture, level: I<S>) -> (I<S>, M<S>) {
    let exists = level.ge(0) & level.lt(texture.mipmaps().levels() as i32);
    (level.replace(!exists, 0), exists)
}

#[simd]
pub fn fetch<S: Isa>(s: S, request: &Request, lookup: &Lookup, count: Count, colors: &mut ColorRows) {
    let texture = request.texture;
    let mipmaps = texture.mipmaps();
    let layout = texture.layout();
    let axes = mipmaps.shape.axes();
    let border = i32::from(mipmaps.border);
    for vector in count.vectors() {
        let (level, mut exists) = existing_level(texture, lookup.detail[vector].int(s));
        let mut index = I::splat(s, 0);
        if mipmaps.shape.layer_coordinate().is_some() {
            index = lookup.coordinates[axes][vector].int(s);
            exists = exists & index.ge(0) & index.lt(mipmaps.layers().cast_signed());
        }
        for axis in (0..axes).rev() {
            let offset = request.offset.get(axis).copied().unwrap_or(0);
            let position = lookup.coordinates[axis][vector].int(s) + (i32::from(offset) + border);
            let side = texture.texels().side(axis, level) + 2 * border;
            exists = exists & position.ge(0) & position.lt(side);
            index = index * side + position;
        }
        let index = index.replace(!exists, 0);
        let images = texture.texels().images(level, None);
        let words = with_texel_bytes!(layout.bytes(), BYTES => images.at::<BYTES>(&index.lanes()).texel());
        for (row, component) in colors.iter_mut().zip(layout.unpack(&words)) {
            row[vector] = component.replace(!exists, 0.0).lanes();
        }
    }
    texture.view.apply_swizzle(s, Precision::Float, count, colors);
}

/// A level that the texture lacks has a size of zero.
#[simd]
pub fn size<S: Isa>(s: S, texture: &Texture, levels: &Row, count: Count, sizes: &mut ColorRows) {
    let mipmaps = texture.mipmaps();
    let layers = mipmaps.layers() / if mipmaps.shape == Shape::CubeArray { 6 } else { 1 };
    for vector in count.vectors() {
        let (level, exists) = existing_level(texture, levels[vector].int(s));
        for (axis, row) in sizes.iter_mut().enumerate() {
            let side = if axis < mipmaps.shape.axes() {
                texture.texels().side(axis, level)
            } else {
                I::word(s, layers)
            };
            row[vector] = side.replace(!exists, 0).lanes();
        }
    }
}
