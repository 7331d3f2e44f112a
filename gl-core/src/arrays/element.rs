//! Reading one element of the arrays as vertex commands would give it.

use super::ClientMemory;
use super::object::VertexArray;
use crate::base::{Component, Vector};
use crate::vertex::Slot;
use crate::{Context, GlResult};
use arrayvec::ArrayVec;
use gl_raster::{ArrayLayout, Scalar};
use half::f16;

fn decode(bytes: &[u8], layout: ArrayLayout) -> Vector {
    fn components<T: Component + bytemuck::Pod>(bytes: &[u8], layout: ArrayLayout) -> Vector {
        let mut value = Vector::DEFAULT;
        for (component, bytes) in value.iter_mut().zip(bytes.chunks_exact(size_of::<T>())) {
            let number: T = bytemuck::pod_read_unaligned(bytes);
            *component = if layout.normalized { number.normalize() } else { number.to_f32() };
        }
        Vector { value, size: layout.components }
    }
    match layout.scalar {
        Scalar::I8 => components::<i8>(bytes, layout),
        Scalar::U8 => components::<u8>(bytes, layout),
        Scalar::I16 => components::<i16>(bytes, layout),
        Scalar::U16 => components::<u16>(bytes, layout),
        Scalar::I32 => components::<i32>(bytes, layout),
        Scalar::U32 => components::<u32>(bytes, layout),
        Scalar::F16 => components::<f16>(bytes, layout),
        Scalar::F32 => components::<f32>(bytes, layout),
        Scalar::F64 => components::<f64>(bytes, layout),
    }
}

impl VertexArray {
    /// An element that has no memory behind it reads as (0, 0, 0, 1).
    fn element(&self, index: u32, memory: &impl ClientMemory) -> GlResult<Vector> {
        let start = self.pointer.saturating_add(index as usize * self.layout.stride as usize);
        let length = self.layout.element_bytes();
        Ok(match &self.buffer {
            Some(buffer) => {
                let storage = buffer.lock();
                let bytes = storage.contents()?.bytes().get(start..start.saturating_add(length));
                decode(bytes.unwrap_or_default(), self.layout)
            }
            None => decode(if self.is_client { memory.read(start, length) } else { &[] }, self.layout),
        })
    }
}

/// What the enabled arrays hold at one index.
pub(crate) struct Element {
    pub attributes: ArrayVec<(Slot, Vector), { Slot::COUNT }>,
    pub position: Option<Vector>,
}

impl Context {
    /// Those of the enabled arrays, but for the position.
    pub(crate) fn array_slots(&self) -> Vec<Slot> {
        self.arrays.object.attributes(self.color_index).map(|(slot, _)| slot).collect()
    }

    pub(crate) fn has_position_array(&self) -> bool {
        self.arrays.object.positions().is_some()
    }

    pub(crate) fn read_element(&self, index: u32, memory: &impl ClientMemory) -> GlResult<Element> {
        let mut attributes = ArrayVec::new();
        for (slot, array) in self.arrays.object.attributes(self.color_index) {
            attributes.push((slot, array.element(index, memory)?));
        }
        let position =
            self.arrays.object.positions().map(|array| array.element(index, memory)).transpose()?;
        Ok(Element { attributes, position })
    }

    pub fn array_element(&mut self, index: u32, memory: &impl ClientMemory) -> GlResult {
        let element = self.read_element(index, memory)?;
        element.attributes.iter().try_for_each(|&(slot, value)| self.attribute(slot, value))?;
        element.position.map_or(Ok(()), |position| self.vertex(position))
    }
}
