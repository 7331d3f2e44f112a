//! Mipmap generation (section 3.8.8). Each texel is the mean of the area that it covers in the level before.

use super::{Level, LevelInfo, Place, Target, TextureState};
use crate::base::require;
use crate::pixels::{Extent, Rgba, Rows, RowsMut, for_each_row};
use crate::{Context, GlError, GlResult};
use gl_raster::format::{Rounding, halve_rows};

impl Context {
    pub fn generate_mipmap(&mut self, target: Target) -> GlResult {
        require(target.levels() > 1, GlError::invalid_enum("target", target.to_gl(), "has no mipmaps"))?;
        let refuses_stencil = self.features.has(crate::api::Feature::Gl30);
        let object = self.bound_texture(target).clone();
        if self.features.is_es() {
            let base = object.lock().base_info().map(|base| base.format);
            let suits = base.is_ok_and(|format| {
                format.base.is_color() && (!format.is_sized || format.is_renderable_in_es())
            });
            const RULE: &str = "OpenGL ES needs a base image of colours, which is unsized or can be drawn to";
            require(suits, GlError::invalid_operation(RULE))?;
        }
        let bytes = object.lock().base_info().map_or(0, |base| base.bytes());
        self.change_images(&object, bytes, |state| {
            let level = state.base_level();
            let has_faces =
                state.base_info().is_ok_and(|base| state.faces(level, base).all(|face| face.is_ok()));
            const RULE: &str = "the six faces of the cube map's base level must exist and match";
            require(target != Target::Cube || has_faces, GlError::invalid_operation(RULE))?;
            let has_integers = state.base_info().is_ok_and(|base| base.format.is_integer());
            require(!has_integers, GlError::invalid_operation("integers cannot be averaged"))?;
            let has_stencil = state.base_info().is_ok_and(|base| base.format.base.has_stencil());
            require(
                !(has_stencil && refuses_stencil),
                GlError::invalid_operation("stencil values cannot be averaged"),
            )?;
            (0..target.faces()).try_for_each(|face| state.generate_mipmaps(face))
        })
    }
}

impl TextureState {
    pub(super) fn generate_mipmaps(&mut self, face: usize) -> GlResult {
        let Some(base) = self.info(Place { level: self.base_level(), face }) else { return Ok(()) };
        base.format.require_encoder()?;
        for (level, info) in self.mipmap_chain(base).skip(1) {
            let place = Place { level, face };
            let reusable = self.levels.get(&place).is_some_and(|old| old.info == info && !old.is_shared());
            if level >= self.target.levels() {
                break;
            } else if !reusable {
                self.levels.insert(place, Level::new(info)?);
            }
            let mut pair =
                self.levels.range_mut(Place { level: level - 1, face }..=place).map(|(_, level)| level);
            if let (Some(source), Some(result)) = (pair.next(), pair.next_back()) {
                let rows = source.rows(info.format.aspect());
                result.fill([0; 4], info.size, |result| reduce_layers(&rows, &source.info, result))?;
            }
        }
        Ok(())
    }
}

fn reduce_layers(source: &Rows, info: &LevelInfo, result: RowsMut) {
    if !info.is_array {
        return reduce(source, info, result);
    }
    let axis = info.axes();
    let one_layer = |mut size: Extent| {
        size[axis] = 1;
        size
    };
    let flat = LevelInfo { size: one_layer(info.size), dimensions: axis, is_array: false, ..*info };
    for layer in 0..info.size[axis] {
        let mut offset = [0; 4];
        offset[axis] = layer;
        let rows = RowsMut { layout: result.layout, bytes: &mut *result.bytes };
        reduce(
            &source.borrowed().crop(offset, flat.size),
            &flat,
            rows.crop(offset, one_layer(result.layout.size)),
        );
    }
}

fn reduce(source: &Rows, info: &LevelInfo, result: RowsMut) {
    let halves = |side: usize| side == 1 || side.is_multiple_of(2);
    let is_plain = !info.border && info.format.storage.descriptor().has_unorm_bytes();
    if is_plain && info.size[0] > 1 && info.size.into_iter().all(halves) && info.size[3] == 1 {
        halve_bytes(source, info.format.storage.bytes(), result);
    } else {
        average(source, info, result);
    }
}

/// The common case of [`average`]: even sides and eight-bit channels.
fn halve_bytes(source: &Rows, bytes: usize, result: RowsMut) {
    let [_, height, depth, _] = source.layout.size;
    for_each_row(result, |[y, z, _], row| {
        let line = |up: usize, back: usize| source.row([(2 * y + up).min(height - 1), 2 * z + back, 0]);
        if depth == 1 {
            return halve_rows(bytes, [line(0, 0), line(1, 0)], row);
        }
        let lines = [line(0, 0), line(1, 0), line(0, 1), line(1, 1)];
        for (x, texel) in row.chunks_exact_mut(bytes).enumerate() {
            for (at, channel) in (2 * x * bytes..).zip(texel) {
                let sum: u16 =
                    lines.iter().map(|line| u16::from(line[at]) + u16::from(line[at + bytes])).sum();
                *channel = ((sum + 4) / 8) as u8;
            }
        }
    });
}

/// The source texels under texel `index` along one axis, with their shares. A border texel covers only the
/// border texel of the level before.
fn taps(index: usize, inner: usize, border: usize) -> impl Iterator<Item = (usize, f64)> {
    let halved = (inner / 2).max(1);
    // Measured in units that make both a source texel and a result texel a whole number long.
    let (start, length) = match index.checked_sub(border) {
        None => (0, halved),
        Some(index) if index == halved => ((inner + border) * halved, halved),
        Some(index) => (border * halved + index * inner, inner),
    };
    (start / halved..(start + length).div_ceil(halved)).map(move |texel| {
        let overlap = (start + length).min((texel + 1) * halved) - start.max(texel * halved);
        (texel, overlap as f64 / length as f64)
    })
}

#[inline]
fn add_weighted(sum: &mut Rgba, color: Rgba, share: f32) {
    for (sum, component) in sum.iter_mut().zip(color) {
        *sum += component * share;
    }
}

/// Sums the rows under each row of the result, and then along that sum.
fn average(source: &Rows, info: &LevelInfo, result: RowsMut) {
    let layout = info.format.storage.descriptor().unnormalized();
    let inner = info.inner_size();
    let borders = info.borders();
    let along = |axis: usize, index: usize| taps(index, inner[axis], borders[axis]);
    let width = result.layout.size[0];
    let columns: Vec<_> =
        (0..width).flat_map(|x| along(0, x).map(move |(from, share)| (x, from, share as f32))).collect();

    for_each_row(result, |[y, z, w], row| {
        let mut colors = vec![[0.0; 4]; info.size[0]];
        let mut sums = vec![[0.0; 4]; info.size[0]];
        for (w, outer) in along(3, w) {
            for (z, middle) in along(2, z) {
                for (y, share) in along(1, y) {
                    layout.unpack_row(source.row([y, z, w]), &mut colors);
                    let share = (outer * middle * share) as f32;
                    sums.iter_mut().zip(&colors).for_each(|(sum, color)| add_weighted(sum, *color, share));
                }
            }
        }
        let means = &mut colors[..width];
        means.fill([0.0; 4]);
        for &(x, from, share) in &columns {
            add_weighted(&mut means[x], sums[from], share);
        }
        layout.pack_row(means, row, Rounding::Quick);
    });
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::consts::*;
    use crate::texture::InternalFormat;

    #[test]
    fn the_shares_of_a_texel_sum_to_one_and_stay_inside_the_image() {
        for (inner, border) in (1..40).flat_map(|inner| [(inner, 0), (inner, 1)]) {
            for index in 0..(inner / 2).max(1) + 2 * border {
                assert!(taps(index, inner, border).all(|(texel, _)| texel < inner + 2 * border));
                assert!(
                    (taps(index, inner, border).map(|(_, share)| share).sum::<f64>() - 1.0).abs() < 1e-12
                );
            }
        }
    }

    #[test]
    fn halving_bytes_agrees_with_the_general_filter_but_for_ties() {
        for name in [GL_ALPHA, GL_LUMINANCE_ALPHA, GL_RGBA] {
            for size in [[70, 6, 1, 1], [8, 1, 1, 1], [6, 4, 4, 1], [2, 1, 2, 1]] {
                let info = LevelInfo::plain(InternalFormat::find(name).unwrap(), size, 3);
                let mut source = Level::new(info).unwrap();
                (1u32..)
                    .zip(source.image_mut().unwrap().bytes_mut())
                    .for_each(|(n, byte)| *byte = (n * n / 7) as u8);
                let [fast, general] = [reduce, average].map(|filter| {
                    let mut result = Level::new(info.halved().unwrap()).unwrap();
                    let rows = source.rows(info.format.aspect());
                    result.fill([0; 4], result.info.size, |result| filter(&rows, &info, result)).unwrap();
                    result.image
                });
                assert!(
                    fast.bytes().iter().zip(general.bytes()).all(|(a, b)| a.abs_diff(*b) <= 1),
                    "{info:?}"
                );
            }
        }
    }
}
