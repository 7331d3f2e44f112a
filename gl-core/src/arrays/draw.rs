//! Drawing from the vertex arrays.

use super::indices::{self, bounds, bytes_of};
use super::pointer::LOWEST_ADDRESS;
use super::sparse::is_sparse;
use super::{Buffer, ClientMemory};
use crate::base::require;
use crate::consts::*;
use crate::draw::{Arrays, Draw};
use crate::vertex::Slot;
use crate::{Context, FromGl, GlError, GlResult};
use arrayvec::ArrayVec;
use gl_raster::{Array, ArrayLayout, Attribute, Bytes, Elements, Scalar, Topology};
use std::sync::Arc;

/// A buffer object's bytes, held for the length of a call.
struct Held {
    buffer: Arc<Buffer>,
    bytes: Arc<Vec<u8>>,
    is_streaming: bool,
}

impl Held {
    fn new(buffer: &Arc<Buffer>) -> GlResult<Self> {
        let storage = buffer.lock();
        let bytes = storage.contents()?.clone();
        Ok(Self { buffer: buffer.clone(), bytes, is_streaming: storage.is_streaming() })
    }

    /// As much of the range as the buffer has, for the renderer to copy.
    fn lend(&self, start: usize, length: usize) -> &[u8] {
        let rest = self.bytes.get(start..).unwrap_or_default();
        let part = &rest[..length.min(rest.len())];
        self.buffer.lock().note_copied(part.len());
        part
    }
}

fn index_type(raw: u32) -> GlResult<Scalar> {
    const RULE: &str = "must be GL_UNSIGNED_BYTE, GL_UNSIGNED_SHORT or GL_UNSIGNED_INT";
    require(
        matches!(raw, GL_UNSIGNED_BYTE | GL_UNSIGNED_SHORT | GL_UNSIGNED_INT),
        GlError::invalid_enum("type", raw, RULE),
    )?;
    Scalar::from_gl(raw, "type")
}

impl Context {
    pub fn draw_arrays(
        &mut self,
        topology: Topology,
        first: usize,
        mut count: usize,
        memory: &impl ClientMemory,
    ) -> GlResult {
        // A wild count must not cost more than the buffer of positions could have described.
        if let Some(array) = self.arrays.object.positions()
            && let Some(buffer) = &array.buffer
        {
            let room = buffer.lock().contents()?.len().saturating_sub(array.pointer);
            count = count.min(room.div_ceil(array.layout.stride as usize).saturating_sub(first));
        }
        let (first, count) = (first as u32, count as u32);
        self.draw_from_arrays(topology, Elements::Range { first, count }, memory)
    }

    /// `indices` is an address, or an offset into the bound element buffer.
    pub fn draw_elements(
        &mut self,
        topology: Topology,
        count: usize,
        kind: u32,
        indices: usize,
        memory: &impl ClientMemory,
    ) -> GlResult {
        let scalar = index_type(kind)?;
        let length = count * scalar.bytes();
        let held = self.arrays.object.elements.as_ref().map(Held::new).transpose()?;
        let (bytes, offset) = match &held {
            Some(held) if held.is_streaming => (Bytes::Borrowed(held.lend(indices, length)), 0),
            Some(held) => (Bytes::Shared(&held.bytes), indices),
            None if indices < LOWEST_ADDRESS => (Bytes::Borrowed(&[]), 0),
            None => (Bytes::Borrowed(memory.read(indices, length)), 0),
        };
        let count = count.min(bytes_of(bytes).len().saturating_sub(offset) / scalar.bytes()) as u32;
        self.draw_from_arrays(topology, Elements::Indexed { bytes, offset, count, scalar }, memory)
    }

    fn draw_from_arrays(
        &mut self,
        topology: Topology,
        elements: Elements,
        memory: &impl ClientMemory,
    ) -> GlResult {
        if self.is_compiling() {
            let count = indices::count(elements) as usize;
            return self.compile_array_draw(topology, count, indices::each(elements), memory);
        }
        self.direct(|gl| match indices::count(elements) {
            0 => gl.draw_target().map(drop),
            _ => gl.queue_arrays(topology, elements, memory),
        })
    }

    fn queue_arrays(
        &mut self,
        topology: Topology,
        elements: Elements,
        memory: &impl ClientMemory,
    ) -> GlResult {
        let object = &self.arrays.object;
        // Section 2.8 makes no vertices without positions, but programs with shaders rely on getting them.
        let positions = object.positions().map(|array| (Slot::POSITION, array));
        if positions.is_none() && !self.programs.has_vertex_shader() {
            return self.draw_target().map(drop);
        }
        let enabled = || positions.into_iter().chain(object.attributes(self.color_index));
        let mut held = ArrayVec::<Held, { Attribute::COUNT }>::new();
        for buffer in enabled().filter_map(|(_, array)| array.buffer.as_ref()) {
            if !held.iter().any(|held| Arc::ptr_eq(&held.buffer, buffer)) {
                held.push(Held::new(buffer)?);
            }
        }

        let mut used = None;
        let mut arrays = Arrays::new();
        for (slot, array) in enabled() {
            let Some(attribute) = slot.attribute() else { continue };
            let is_its_buffer =
                |held: &&Held| array.buffer.as_ref().is_some_and(|own| Arc::ptr_eq(own, &held.buffer));
            let (bytes, offset) = match held.iter().find(is_its_buffer) {
                Some(held) if !held.is_streaming => {
                    (Bytes::Shared(&held.bytes), array.pointer.min(held.bytes.len()) as i64)
                }
                None if !array.is_client => (Bytes::Borrowed(&[]), 0),
                held => {
                    let [least, most] = *used.get_or_insert_with(|| bounds(elements));
                    let [skipped, span] =
                        [least, most - least].map(|n| n as usize * array.layout.stride as usize);
                    let (start, length) =
                        (array.pointer.saturating_add(skipped), span + array.element_bytes());
                    let bytes =
                        held.map_or_else(|| memory.read(start, length), |held| held.lend(start, length));
                    (Bytes::Borrowed(bytes), -(skipped as i64))
                }
            };
            arrays.push(Array { attribute, bytes, layout: ArrayLayout { offset, ..array.layout } });
        }
        let draw = Draw { topology, elements, runs: &[], arrays: &arrays };
        match used {
            Some(used) if is_sparse(elements, used) && self.render_mode.draws() => self.draw_sparse(draw),
            _ => self.draw(draw),
        }
    }
}
