//! Keeps a chunk's finished primitives until it is their turn to go back to the caller.

use super::assembler::{Corner, Origin, Sink, Vertices};
use crate::geometry::vertex::Handle;
use crate::raster::pass::{Slot, Z};
use crate::resource::{Captured, ProcessedVertex};

use crate::system::OutOfMemory;

#[derive(Clone, Copy)]
enum Entry {
    Point,
    Line { restarts_stipple: bool },
    Polygon { corners: usize },
}

#[derive(Default)]
pub struct Feedback {
    entries: Vec<Entry>,
    /// Those of each entry in turn.
    vertices: Vec<ProcessedVertex>,
    /// A primitive was lost for want of memory.
    pub failure: Option<OutOfMemory>,
}

impl Feedback {
    /// Hands over the primitives in order, and forgets them.
    pub fn deliver(&mut self, sink: &mut dyn FnMut(Captured)) -> Result<(), OutOfMemory> {
        let mut rest = self.vertices.as_slice();
        for entry in self.entries.drain(..) {
            let (primitive, count) = match entry {
                Entry::Point => (Captured::Point(&rest[0]), 1),
                Entry::Line { restarts_stipple } => (
                    Captured::Line {
                        ends: rest.first_chunk().expect("a line has two ends"),
                        restarts_stipple,
                    },
                    2,
                ),
                Entry::Polygon { corners } => (Captured::Polygon(&rest[..corners]), corners),
            };
            sink(primitive);
            rest = &rest[count..];
        }
        self.vertices.clear();
        self.failure.take().map_or(Ok(()), Err)
    }

    fn push(
        &mut self,
        entry: Entry,
        vertices: &Vertices,
        handles: impl ExactSizeIterator<Item = Handle>,
        origin: Origin,
    ) {
        if self.entries.try_reserve(1).and(self.vertices.try_reserve(handles.len())).is_err() {
            self.failure = Some(OutOfMemory);
            return;
        }
        self.entries.push(entry);
        self.vertices.extend(handles.map(|handle| processed(vertices, handle, origin)));
    }
}

fn processed(vertices: &Vertices, vertex: Handle, origin: Origin) -> ProcessedVertex {
    let Vertices { plan, store, .. } = vertices;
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

impl Sink for Feedback {
    fn point(&mut self, vertices: &mut Vertices, vertex: Handle, origin: Origin) {
        self.push(Entry::Point, vertices, [vertex].into_iter(), origin);
    }

    fn line(&mut self, vertices: &mut Vertices, ends: [Handle; 2], origin: Origin, restarts_stipple: bool) {
        self.push(Entry::Line { restarts_stipple }, vertices, ends.into_iter(), origin);
    }

    fn polygon(&mut self, vertices: &mut Vertices, corners: &[Corner], _: usize, origin: Origin) {
        let handles = corners.iter().map(|corner| corner.handle);
        self.push(Entry::Polygon { corners: corners.len() }, vertices, handles, origin);
    }
}
