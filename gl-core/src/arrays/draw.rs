//! Drawing from the vertex arrays.

use super::pointer::LOWEST_ADDRESS;
use super::sparse::is_sparse;
use super::{ClientMemory, contents_of, indices};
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
    /// Of the object, to know it by.
    buffer_address: usize,
    memory: Arc<gl_raster::Buffer>,
}

/// The arguments of any of the calls that draw by indices.
#[derive(Clone, Copy)]
pub struct IndexedDraw {
    pub topology: Topology,
    pub count: usize,
    pub kind: u32,
    /// An address, or an offset into the bound element buffer.
    pub indices: usize,
    pub base: i32,
    pub instances: usize,
}

impl IndexedDraw {
    pub fn new(topology: Topology, count: usize, kind: u32, indices: usize) -> Self {
        Self { topology, count, kind, indices, base: 0, instances: 1 }
    }
}

/// Doubles that stay doubles reach a shader as their words. These are the first four.
pub(super) fn as_words(layout: ArrayLayout) -> ArrayLayout {
    match (layout.scalar, layout.conversion) {
        (Scalar::F64, gl_raster::Conversion::Integer) => {
            ArrayLayout { scalar: Scalar::U32, components: (2 * layout.components).min(4), ..layout }
        }
        _ => layout,
    }
}

/// The other words, if there are any.
fn upper_half(array: Array) -> Option<Array> {
    let lower = as_words(array.layout);
    let components = (lower != array.layout)
        .then(|| 2 * array.layout.components - lower.components)
        .filter(|words| *words > 0)?;
    let number = (0..gl_raster::limits::GENERIC_ATTRIBUTES)
        .find(|number| Attribute::generic(*number) == array.attribute)?;
    let layout = ArrayLayout { offset: lower.offset + lower.element_bytes() as i64, components, ..lower };
    Some(Array { attribute: Attribute::upper_half(number), layout, ..array })
}

pub(super) fn index_type(raw: u32) -> GlResult<Scalar> {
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
        instances: usize,
        memory: &impl ClientMemory,
    ) -> GlResult {
        if self.features.is_es() {
            self.check_es_feedback(topology, count, instances)?;
        }
        // A wild count must not cost more than the buffer of positions could have described.
        if let Some(array) = self.arrays.object.positions()
            && array.layout.divisor == 0
            && array.layout.stride > 0
            && let Some(buffer) = &array.buffer
        {
            let length = buffer.lock().contents()?.bytes().len();
            let stride = array.layout.stride as usize;
            let usable = length.saturating_sub(array.pointer).div_ceil(stride).saturating_sub(first);
            if count > usable && self.debug.is_listening() {
                let last_start = array.pointer.saturating_add((first + count - 1) * stride);
                self.check_array_end(
                    Attribute::POSITION,
                    last_start.saturating_add(array.layout.element_bytes()) as u64,
                    length,
                );
            }
            count = count.min(usable);
        }
        let elements = Elements::Range { first: first as u32, count: count as u32 };
        self.draw_from_arrays(
            Draw { topology, elements, runs: &[], instances: instances as u32, arrays: &[] },
            memory,
        )
    }

    pub fn draw_elements(&mut self, call: IndexedDraw, memory: &impl ClientMemory) -> GlResult {
        let IndexedDraw { topology, count, indices, base, .. } = call;
        let scalar = index_type(call.kind)?;
        if self.features.is_es() && !self.features.has(crate::api::Feature::Gl32) {
            self.transform_feedback.require_not_recording()?;
        }
        let length = count * scalar.bytes();
        let held = contents_of(&self.arrays.object.elements)?;
        let (bytes, offset) = match &held {
            Some(held) => (Bytes::Buffer(held), indices),
            None if indices < LOWEST_ADDRESS => (Bytes::Borrowed(&[]), 0),
            None => (Bytes::Borrowed(memory.read(indices, length)), 0),
        };
        if self.debug.is_listening() && held.is_some() && count > 0 {
            self.check_index_end(offset.saturating_add(length), bytes.as_slice().len());
        }
        let count = count.min(bytes.as_slice().len().saturating_sub(offset) / scalar.bytes()) as u32;
        let elements = Elements::Indexed { bytes, offset, count, scalar, base };
        let draw = Draw { topology, elements, runs: &[], instances: call.instances as u32, arrays: &[] };

        let split = self.restart_index(scalar).map(|restart| indices::split(elements, restart));
        let Some(split) = split.transpose()?.flatten() else { return self.draw_from_arrays(draw, memory) };
        let bytes = Bytes::Borrowed(bytemuck::cast_slice(&split.indices));
        let elements = Elements::Indexed {
            bytes,
            offset: 0,
            count: split.indices.len() as u32,
            scalar: Scalar::U32,
            base,
        };
        self.draw_from_arrays(Draw { elements, runs: &split.runs, ..draw }, memory)
    }

    /// The index of type `scalar` that ends a primitive, if one does.
    fn restart_index(&self, scalar: Scalar) -> Option<u32> {
        if self.state.switches.restarts_at_last_index {
            return Some(u32::MAX >> (32 - 8 * scalar.bytes()));
        }
        self.arrays.restarts.then_some(self.arrays.restart_index)
    }

    /// `draw` has no arrays yet.
    fn draw_from_arrays(&mut self, draw: Draw, memory: &impl ClientMemory) -> GlResult {
        let count = draw.elements.count();
        if self.is_compiling() {
            let whole = [count];
            let mut indices = indices::each(draw.elements);
            let runs = if draw.runs.is_empty() { &whole } else { draw.runs };
            return runs.iter().try_for_each(|length| {
                self.compile_array_draw(draw.topology, *length as usize, &mut indices, memory)
            });
        }
        self.require_array_object()?;
        self.direct(|gl| match count.min(draw.instances) {
            0 => gl.check_draw(draw.topology).map(drop),
            _ => gl.queue_arrays(draw, memory),
        })
    }

    fn queue_arrays(&mut self, draw: Draw, memory: &impl ClientMemory) -> GlResult {
        self.select_for_drawing()?;
        let elements = draw.elements;
        self.programs.call.base_vertex = if let Elements::Indexed { base, .. } = elements { base } else { 0 };
        let object = &self.arrays.object;
        // Section 2.8 makes no vertices without positions, but programs with shaders rely on getting them.
        let positions = object.positions().map(|array| (Slot::POSITION, array));
        if (positions.is_none() || self.features.is_es()) && !self.programs.has_vertex_shader() {
            return self.draw_target().map(drop);
        }
        let enabled = || positions.into_iter().chain(object.attributes(self.color_index));
        let mut held = ArrayVec::<Held, { Attribute::COUNT }>::new();
        for buffer in enabled().filter_map(|(_, array)| array.buffer.as_ref()) {
            let buffer_address = Arc::as_ptr(buffer).addr();
            if !held.iter().any(|held| held.buffer_address == buffer_address) {
                held.push(Held { buffer_address, memory: buffer.lock().contents()?.clone() });
            }
        }

        let mut used = None;
        let mut arrays = Arrays::new();
        for (slot, array) in enabled() {
            let Some(attribute) = slot.attribute() else { continue };
            let buffer_address = array.buffer.as_ref().map(|buffer| Arc::as_ptr(buffer).addr());
            let first = if array.layout.divisor == 0 { 0 } else { self.programs.call.base_instance as usize };
            let pointer = array.pointer.saturating_add(first * array.layout.stride as usize);
            let (bytes, offset) = match held.iter().find(|held| Some(held.buffer_address) == buffer_address) {
                Some(held) => (Bytes::Buffer(&held.memory), pointer.min(held.memory.bytes().len()) as i64),
                None if !array.is_client => (Bytes::Borrowed(&[]), 0),
                None => {
                    let [least, most] = match (draw.instances - 1).checked_div(array.layout.divisor) {
                        Some(last) => [0, last],
                        None => *used.get_or_insert_with(|| elements.bounds()),
                    };
                    let [skipped, span] =
                        [least, most - least].map(|n| n as usize * array.layout.stride as usize);
                    let bytes =
                        memory.read(pointer.saturating_add(skipped), span + array.layout.element_bytes());
                    (Bytes::Borrowed(bytes), -(skipped as i64))
                }
            };
            let whole = Array { attribute, bytes, layout: ArrayLayout { offset, ..array.layout } };
            arrays.push(Array { layout: as_words(whole.layout), ..whole });
            arrays.extend(upper_half(whole));
        }
        let draw = Draw { arrays: &arrays, ..draw };
        // Picking elements out gives them new numbers.
        let may_renumber =
            || !self.programs.reads_vertex_numbers() && arrays.iter().all(|array| array.layout.divisor == 0);
        match used {
            Some(used) if is_sparse(elements, used) && self.render_mode.draws() && may_renumber() => {
                self.draw_sparse(draw)
            }
            _ => self.draw(draw),
        }
    }
}
