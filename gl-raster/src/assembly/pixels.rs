//! Bins a rectangle of pixels, with one vertex made from the raster position.

use super::Binner;
use super::assembler::Origin;
use super::bins::{Bins, Form, TileSpan};
use crate::OutOfMemory;

use crate::plan::Plan;
use crate::queue::PixelDraw;
use crate::simd::Isa;
use crate::varyings::Z;

pub fn bin_pixels<S: Isa>(
    s: S,
    plan: &Plan,
    mut binner: Binner,
    (index, draw): (usize, &PixelDraw),
    bins: &mut Bins,
) -> Result<(), OutOfMemory> {
    let (area, layout, source) = (draw.area().intersect(plan.scissor), &plan.layout, &draw.vertex);
    if area.is_empty() {
        return Ok(());
    }
    let store = &mut bins.vertices;
    let block = store.add_groups(1, layout.slots)?;
    let vertex = block.handle(0);
    store.set_floats(vertex, Z, &[source.window[2], 1.0]);
    let colors = [(layout.color, &source.color), (layout.secondary_color, &source.secondary_color)];
    for (slot, values) in colors.into_iter().chain(layout.coordinates.into_iter().zip(&source.tex_coords)) {
        slot.inspect(|slot| store.set_floats(vertex, *slot, values));
    }
    layout.shader_only().for_each(|slot| store.set_word(vertex, slot, 0));
    layout.fog.inspect(|slot| store.set_floats(vertex, *slot, &[source.fog_distance]));
    if plan.packs_colors() {
        store.pack_colors(s, block, layout, &[]);
    }
    binner.is_projective = true;
    let origin = Origin { provoking: vertex, is_back: false };
    binner.push(bins, Form::Pixels { vertex, draw: index as u32 }, origin, TileSpan::of(area));
    Ok(())
}
