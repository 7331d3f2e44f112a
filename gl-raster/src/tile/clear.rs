//! Clears a tile. Clearing all of it spares reading it from the target.

use super::block::Grid;
use super::buffer::{TileBuffer, working_format, writable_bits};
use super::{Canvas, Plane};
use crate::simd::{I, Isa, M, simd};
use crate::state::ColorMask;
use crate::{Clear, Format, Rect, Swizzle, quantize_depth};

/// New bits for a pixel's words, and which of them to write.
#[derive(Clone, Copy)]
struct Fill {
    value: [u32; 2],
    mask: [u32; 2],
}

pub fn clear<S: Isa>(s: S, clear: &Clear, canvas: &Canvas, buffer: &mut TileBuffer) {
    let area = clear.area.intersect(buffer.area());
    if area.is_empty() {
        return;
    }
    for (plane, (color, mask)) in canvas.colors.iter().flatten().zip(clear.color.iter().cycle()) {
        fill(s, canvas, buffer, *plane, area, color_fill(*color, *mask, canvas.formats[*plane]));
    }
    let depth = clear.depth.map_or([0, 0], |depth| {
        [quantize_depth(depth) << 8, if canvas.stencil_is_zero { !0 } else { !0xff }]
    });
    let stencil = clear.stencil.map_or([0, 0], |(value, mask)| [value & mask, mask].map(u32::from));
    let parts = match canvas.depth == canvas.stencil {
        true => [(canvas.depth, [depth[0] | stencil[0], depth[1] | stencil[1]]), (None, [0, 0])],
        false => [(canvas.depth, depth), (canvas.stencil, stencil)],
    };
    for (plane, [value, mask]) in parts {
        if let Some(plane) = plane.filter(|_| mask != 0) {
            fill(s, canvas, buffer, plane, area, Fill { value: [value, 0], mask: [mask, 0] });
        }
    }
}

fn color_fill(mut color: [f32; 4], mut mask: ColorMask, format: Format) -> Fill {
    if let ColorMask::Index(_) = mask {
        color = [f32::from(libm::roundf(color[0]) as i64 as u8) / 255.0, 0.0, 0.0, 1.0];
    }
    // Through the image's format, so that the tile holds what reading the image back would give.
    let (mut stored, mut value) = ([0; 8], [0u32; 2]);
    format.encode(color, &mut stored);
    working_format(format).encode(format.decode(&stored), bytemuck::cast_slice_mut(&mut value));
    let replaces_pixel = match &mut mask {
        ColorMask::Rgba([true, true, true, alpha]) => *alpha || format.swizzle()[3] == Swizzle::One,
        other => *other == ColorMask::Index(u8::MAX),
    };
    Fill { value, mask: if replaces_pixel { [u32::MAX; 2] } else { writable_bits(mask, format) } }
}

#[simd]
fn fill<S: Isa>(s: S, canvas: &Canvas, buffer: &mut TileBuffer, first: Plane, area: Rect, fill: Fill) {
    let (tile, words) = (buffer.area(), working_format(canvas.formats[first]).bytes() / 4);
    let replaces_tile = area == tile && fill.mask[..words].iter().all(|mask| *mask == u32::MAX);
    if replaces_tile {
        buffer.open_to_replace(canvas, first);
    } else {
        buffer.open(s, canvas, first, true);
    }
    let grid = Grid::of(area.relative_to(tile));
    for plane in first..first + canvas.samples {
        for (word, blocks) in buffer.words(plane).iter_mut().enumerate().take(words) {
            let (value, mask) = (I::word(s, fill.value[word]), I::word(s, fill.mask[word]));
            for (number, block) in (0..).zip(blocks) {
                *block = match replaces_tile {
                    true => value,
                    false => {
                        let (old, lanes) = (block.int(s), grid.lanes(number % 16 * 4, number / 16 * 4));
                        old.replace(M::from_bits(s, lanes), old & !mask | value & mask)
                    }
                }
                .lanes();
            }
        }
    }
}
