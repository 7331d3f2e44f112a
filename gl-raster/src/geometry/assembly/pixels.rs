//! Bins a rectangle of pixels, with one vertex made from the raster position.

use super::Scratch;
use super::assembler::Origin;
use super::writer::Writer;
use crate::raster::pass::{Plan, X};
use crate::raster::record::{Bins, Kind};
use crate::resource::PixelDraw;
use crate::simd::Isa;
use crate::system::OutOfMemory;

pub fn bin_pixels<S: Isa>(
    s: S,
    (pass, plan): (usize, &Plan),
    (index, draw): (usize, &PixelDraw),
    scratch: &mut Scratch,
    bins: &mut Bins,
) -> Result<(), OutOfMemory> {
    let Scratch { raster_position: store, pending, words, .. } = scratch;
    let layout = &plan.layout;
    let source = &draw.vertex;
    store.reset(1, layout.slots)?;
    store.set_floats(0, X, &[0.0, 0.0, source.window[2], 1.0]);
    let colors = [(layout.color, &source.color), (layout.secondary_color, &source.secondary_color)];
    for (slot, values) in colors.into_iter().chain(layout.coordinates.into_iter().zip(&source.tex_coords)) {
        slot.inspect(|slot| store.set_floats(0, *slot, values));
    }
    layout.shader_only().for_each(|slot| store.set_word(0, slot, 0));
    layout.fog.inspect(|slot| store.set_floats(0, *slot, &[source.fog_distance]));
    if plan.packs_colors() {
        store.pack_colors(s, layout, &[]);
    }
    pending.clear();
    pending.push(Kind::Pixels, [0, 0, index as u32], Origin { provoking: 0, is_back: false }, 0);
    Writer { plan, pass, instance: 0, store, is_projective: true, pixel_area: draw.area }
        .write(s, pending, words, bins)
}
