//! Hands finished primitives back to the caller.

use super::assembler::{Corner, Origin, Sink, Vertices};
use crate::varyings::{Slot, Z};
use crate::vertex::Handle;
use crate::{Captured, ProcessedVertex};

pub struct Feedback<'a>(pub &'a mut dyn FnMut(Captured));

fn processed(vertices: &Vertices, vertex: Handle, origin: Origin) -> ProcessedVertex {
    let (plan, store) = (vertices.plan, &*vertices.store);
    let layout = &plan.layout;
    let four =
        |vertex, slot: Option<Slot>| slot.map_or([0.0, 0.0, 0.0, 1.0], |slot| store.floats(vertex, slot));
    let colored = if plan.primitive.flat_shading { origin.provoking } else { vertex };
    let side = if origin.is_back { layout.back_offset } else { 0 };
    let [x, y, w] = layout.exact.map_or([0.0; 3], |slot| store.floats(vertex, slot));
    ProcessedVertex {
        window: [x, y, store.float(vertex, Z), w],
        color: four(colored, layout.color.map(|slot| slot + side)),
        secondary_color: four(colored, layout.secondary_color.map(|slot| slot + side)),
        tex_coords: layout.coordinates.map(|slot| four(vertex, slot)),
        fog_distance: layout.fog.map_or(0.0, |slot| store.float(vertex, slot).abs()),
    }
}

impl Sink for Feedback<'_> {
    fn point(&mut self, vertices: &mut Vertices, vertex: Handle, origin: Origin) {
        self.0(Captured::Point(&processed(vertices, vertex, origin)));
    }

    fn line(&mut self, vertices: &mut Vertices, ends: [Handle; 2], origin: Origin, restarts_stipple: bool) {
        self.0(Captured::Line { ends: &ends.map(|end| processed(vertices, end, origin)), restarts_stipple });
    }

    fn polygon(&mut self, vertices: &mut Vertices, corners: &[Corner], _: usize, origin: Origin) {
        let corners: Vec<_> =
            corners.iter().map(|corner| processed(vertices, corner.handle, origin)).collect();
        self.0(Captured::Polygon(&corners));
    }
}
