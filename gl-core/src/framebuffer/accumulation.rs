//! The accumulation buffer (section 4.2.4). Its values are signed 16-bit fractions.

use super::for_each_sample;
use crate::base::require;
use crate::consts::*;
use crate::pixels::{Aspect, BitMask, RowsMut, for_each_row, zeroed};
use crate::surface::Surface;
use crate::{Context, GlError, GlResult};
use gl_raster::Rect;
use gl_raster::format::{Descriptor, Rounding};
use std::sync::Arc;

gl_enum! {
    pub enum Operation {
        Accumulate = GL_ACCUM,
        Load = GL_LOAD,
        Return = GL_RETURN,
        Multiply = GL_MULT,
        Add = GL_ADD,
    }
}

const ONE: f32 = i16::MAX as f32;
/// The layout of a surface's colours that keeps integers whole, and the number that stands for one in it.
fn unnormalized(surface: &Surface) -> (Descriptor, f32) {
    let layout = surface.config().color_format().descriptor().without_srgb();
    let one = if layout.is_float() { 1.0 } else { ((1 << layout.widest_bits()) - 1) as f32 };
    (layout.unnormalized(), one)
}

/// Rounds to nearest, and saturates.
#[inline]
fn store(scaled: f32) -> i16 {
    (scaled.clamp(-ONE, ONE) + 0.5f32.copysign(scaled)) as i16
}

/// Gives `change` each row of `area` in the accumulation buffer, with its number in the area.
fn for_each_line(surface: &Surface, area: Rect, mut change: impl FnMut(usize, &mut [[i16; 4]])) -> GlResult {
    let mut buffers = surface.lock();
    let [width, height] = buffers.size();
    // Another thread may have resized the surface.
    if !area.is_empty() && Rect::new(0, 0, width as i32, height as i32).contains(area) {
        let lines = buffers
            .accum()?
            .chunks_exact_mut(width as usize)
            .take(area.top as usize)
            .skip(area.bottom as usize);
        lines.enumerate().for_each(|(y, line)| change(y, &mut line[area.left as usize..area.right as usize]));
    }
    Ok(())
}

fn map_values(surface: &Surface, area: Rect, map: impl Fn(f32) -> f32) -> GlResult {
    for_each_line(surface, area, |_, line| {
        line.as_flattened_mut().iter_mut().for_each(|value| *value = store(map((*value).into())));
    })
}

impl Context {
    fn accumulating_surface(&self) -> Option<Arc<Surface>> {
        self.drawn_surface().filter(|surface| surface.config().accum && !self.color_index).cloned()
    }

    pub fn clear_accumulation(&mut self, color: [f32; 4]) -> GlResult {
        let Some(surface) = self.accumulating_surface() else { return Ok(()) };
        for_each_line(&surface, self.scissored_area()?, |_, line| {
            line.fill(color.map(|value| store(value * ONE)))
        })
    }

    pub fn accumulate(&mut self, operation: Operation, value: f32) -> GlResult {
        let area = self.scissored_area()?;
        let surface = self
            .accumulating_surface()
            .ok_or(GlError::invalid_operation("there is no accumulation buffer"))?;
        let read = &self.framebuffers.read;
        let reads_it =
            read.object.is_none() && read.surface.as_ref().is_some_and(|other| Arc::ptr_eq(other, &surface));
        require(reads_it, GlError::invalid_operation("the draw and the read framebuffer must be the same"))?;
        match operation {
            _ if area.is_empty() => Ok(()),
            Operation::Accumulate => self.add_colors(&surface, area, value, 1.0),
            Operation::Load => self.add_colors(&surface, area, value, 0.0),
            Operation::Multiply => map_values(&surface, area, |old| old * value),
            Operation::Add => map_values(&surface, area, |old| old + value * ONE),
            Operation::Return => self.return_colors(&surface, area, value),
        }
    }

    /// Each value becomes itself times `kept`, plus the read buffer's colour times `weight`.
    fn add_colors(&mut self, surface: &Surface, area: Rect, weight: f32, kept: f32) -> GlResult {
        let size = [area.width() as usize, area.height() as usize];
        let colors = self.with_read_region(Aspect::Color, [area.left, area.bottom], size, |_, region| {
            region.is_whole().then(|| region.rows.try_into_owned()).transpose()
        })?;
        let Some(colors) = colors else { return Ok(()) };
        let (layout, one) = unnormalized(surface);
        let has_alpha = surface.config().color_bits()[3] > 0;
        let scale = weight * ONE / one;
        let mut row = zeroed(size[0])?;
        for_each_line(surface, area, |y, line| {
            layout.unpack_row(colors.row([y, 0, 0]), &mut row);
            for (sum, color) in line.iter_mut().zip(&mut row) {
                if !has_alpha {
                    color[3] = one;
                }
                *sum = [0, 1, 2, 3].map(|index| store(f32::from(sum[index]) * kept + color[index] * scale));
            }
        })
    }

    fn return_colors(&mut self, surface: &Surface, area: Rect, weight: f32) -> GlResult {
        let [width, height] = [area.width() as usize, area.height() as usize];
        let (layout, one) = unnormalized(surface);
        let row_bytes = width * layout.bytes();
        let mut texels: Vec<u8> = zeroed(row_bytes * height)?;
        let mut colors = zeroed(width)?;
        let scale = weight * one / ONE;
        for_each_line(surface, area, |y, line| {
            for (color, sum) in colors.iter_mut().zip(line) {
                *color = sum.map(|value| f32::from(value) * scale);
            }
            layout.pack_row(&colors, &mut texels[y * row_bytes..], Rounding::Quick);
        })?;

        let mask = BitMask::new(&layout, layout.writable_bits(self.color_write_mask(0)));
        let write = |_, plane: RowsMut| {
            let plane = plane.crop([area.left as usize, area.bottom as usize, 0, 0], [width, height, 1, 1]);
            for_each_row(plane, |[y, ..], row| mask.copy(&texels[y * row_bytes..], row));
        };
        self.write_to_target("Return the accumulation buffer", area, |mut target| {
            for attachment in target.colors.clone() {
                for_each_sample(&mut target, attachment, Aspect::Color, write);
            }
        })
    }
}
