//! Compiling a draw from the vertex arrays.
//!
//! The specification leaves the current values of the enabled arrays undefined after such a draw. Programs expect
//! them unchanged, as they are when it is not in a list.

use super::Batch;
use super::compiler::MOST_STEPS;
use crate::arrays::ClientMemory;
use crate::base::{make_room, require};
use crate::vertex::{Assembler, Slot};
use crate::{Context, GlError, GlResult};
use gl_raster::Topology;

struct ArrayDraw {
    /// `None` if the vertices make no primitive.
    batch: Option<Batch>,
    /// The arrays that gave every vertex the same value.
    constants: Vec<(Slot, [f32; 4])>,
}

impl ArrayDraw {
    fn new(vertices: &Assembler, slots: &[Slot]) -> Self {
        if vertices.count() == 0 {
            return Self { batch: None, constants: Vec::new() };
        }
        let (batch, shared) = Batch::new(vertices, None);
        let never_changed = slots.iter().filter(|&&slot| !vertices.has_column(slot));
        let constants = never_changed.map(|&slot| (slot, vertices.current[slot])).chain(shared).collect();
        Self { batch: Some(batch), constants }
    }

    fn run(&self, gl: &mut Context) -> GlResult {
        let Some(batch) = &self.batch else { return gl.draw_target().map(drop) };
        if self.constants.is_empty() {
            return batch.draw(gl);
        }
        let callers_values = gl.vertices.current.clone();
        for &(slot, value) in &self.constants {
            gl.vertices.current[slot] = value;
        }
        let result = batch.draw(gl);
        gl.vertices.current = callers_values;
        result
    }
}

impl Context {
    pub(crate) fn compile_array_draw(
        &mut self,
        topology: Topology,
        count: usize,
        indices: impl Iterator<Item = u32>,
        memory: &impl ClientMemory,
    ) -> GlResult {
        let slots = self.array_slots();
        let count = if self.has_position_array() { count } else { 0 };
        let cells = count * (slots.len() + 1);
        let room = require(cells <= MOST_STEPS, GlError::OUT_OF_MEMORY)
            .and_then(|()| make_room(Batch::bytes_to_build(count, slots.len() + 1) * 2));
        if !self.lists.open.as_mut().is_some_and(|open| open.compiler.has_room(room)) {
            return Ok(());
        }

        let mut vertices = Assembler::new(false);
        vertices.begin(topology);
        for index in indices.take(count) {
            let element = self.read_element(index, memory)?;
            element.attributes.iter().for_each(|&(slot, value)| vertices.set(slot, value));
            element.position.into_iter().for_each(|position| vertices.push(position));
        }
        vertices.end();
        let draw = ArrayDraw::new(&vertices, &slots);
        self.listed(move |gl| draw.run(gl))
    }
}
