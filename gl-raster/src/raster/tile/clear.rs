//! Clears a tile. Clearing all of it spares reading it from the target.

use super::{Canvas, Grid, Plane, TileBuffer};
use crate::resource::format::{Descriptor, Rounding};
use crate::resource::state::ColorMask;
use crate::resource::{Clear, ClearColor, DepthKind, Format, Rect};
use crate::simd::{I, Isa, M, V4, simd};

/// New bits for a texel's words, and which of them to write.
#[derive(Clone, Copy, Default)]
struct Fill {
    value: [u32; 4],
    mask: [u32; 4],
}

impl Fill {
    const EVERY_BIT: [u32; 4] = [u32::MAX; 4];
}

pub fn clear<S: Isa>(s: S, clear: &Clear, canvas: &Canvas, buffer: &mut TileBuffer) {
    let area = clear.area.intersect(buffer.area());
    if area.is_empty() {
        return;
    }
    if let Some(color) = &clear.color {
        for (plane, mask) in canvas.colors.into_iter().zip(color.masks) {
            let Some(plane) = plane else { continue };
            fill(s, canvas, buffer, plane, area, color_fill(s, color, mask, canvas.formats[plane]));
        }
    }
    if let Some(plane) = canvas.depth {
        let stencil = if canvas.stencil == canvas.depth { clear.stencil } else { None };
        let both = depth_stencil_fill(canvas.formats[plane], clear.depth, stencil, canvas.stencil_is_zero);
        fill(s, canvas, buffer, plane, area, both);
    }
    if let Some(plane) = canvas.stencil
        && canvas.stencil != canvas.depth
    {
        fill(
            s,
            canvas,
            buffer,
            plane,
            area,
            depth_stencil_fill(canvas.formats[plane], None, clear.stencil, false),
        );
    }
}

#[simd]
fn color_fill<S: Isa>(s: S, color: &ClearColor, mask: ColorMask, format: Format) -> Fill {
    let layout = if color.encodes_srgb { *format.descriptor() } else { format.descriptor().without_srgb() };
    let value = match mask {
        ColorMask::Index(_) => [f32::from(libm::roundf(color.value[0]) as i64 as u8) / 255.0, 0.0, 0.0, 1.0],
        ColorMask::Rgba(_) => color.value,
    };
    let words = layout.pack(V4::splat(s, value.into()).0, Rounding::Quick);
    let mut fill = Fill { value: words.map(|word| word.lanes().0[0]), mask: layout.writable_bits(mask) };
    if layout.is_replaced_under(mask) {
        fill.mask = Fill::EVERY_BIT;
        set_padding(&layout, &mut fill.value);
    }
    fill
}

/// A window's unused byte then reads as opaque, whoever looks at it.
fn set_padding(layout: &Descriptor, words: &mut [u32; 4]) {
    for (word, used) in words.iter_mut().zip(layout.writable_bits(ColorMask::ALL)) {
        *word |= !used;
    }
}

/// With `stencil_is_zero`, the stencil values need not be read to be kept.
fn depth_stencil_fill(
    format: Format,
    depth: Option<f64>,
    stencil: Option<(u8, u8)>,
    stencil_is_zero: bool,
) -> Fill {
    let layout = format.descriptor();
    let mut fill = Fill::default();
    let mut keeps_stencil = layout.stencil.is_some() && !stencil_is_zero;
    if let (Some(depth), Some(field)) = (depth, layout.depth) {
        fill.value[0] = DepthKind::of(format).word(depth);
        fill.mask = field.mask();
    }
    if let (Some((value, mask)), Some(field)) = (stencil, layout.stencil) {
        fill.value[field.word()] |= u32::from(value & mask);
        fill.mask[field.word()] |= u32::from(mask);
        keeps_stencil &= mask != u8::MAX;
    }
    if depth.is_some() && !keeps_stencil {
        fill.mask = Fill::EVERY_BIT;
    }
    fill
}

#[simd]
fn fill<S: Isa>(s: S, canvas: &Canvas, buffer: &mut TileBuffer, first: Plane, area: Rect, fill: Fill) {
    if fill.mask == [0; 4] {
        return;
    }
    let tile = buffer.area();
    let replaces_tile = area == tile && fill.mask == Fill::EVERY_BIT;
    if replaces_tile {
        buffer.open_to_replace(canvas, first);
    } else {
        buffer.open(s, canvas, first, true);
    }
    let words = canvas.formats[first].descriptor().words();
    let grid = Grid::of(area.relative_to(tile));
    for plane in first..first + canvas.samples {
        for (word, blocks) in buffer.words(plane).iter_mut().enumerate().take(words) {
            let value = I::word(s, fill.value[word]);
            if replaces_tile {
                blocks.iter_mut().for_each(|block| *block = value.lanes());
                continue;
            }
            let mask = I::word(s, fill.mask[word]);
            for (number, block) in (0..).zip(blocks) {
                let lanes = M::from_bits(s, grid.lanes(number % 16 * 4, number / 16 * 4));
                let old = block.int(s);
                *block = old.replace(lanes, old & !mask | value & mask).lanes();
            }
        }
    }
}
