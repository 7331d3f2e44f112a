//! Reading one element of the arrays as vertex commands would give it.

use super::ClientMemory;
use super::object::VertexArray;
use crate::base::{Component, Vector};
use crate::vertex::{PackedType, Slot};
use crate::{Context, GlResult};
use arrayvec::ArrayVec;
use gl_raster::{ArrayLayout, Conversion, Scalar};
use half::f16;

fn decode(bytes: &[u8], layout: ArrayLayout) -> Vector {
    fn components<T: Component + bytemuck::Pod>(bytes: &[u8], layout: ArrayLayout) -> Vector {
        let mut value = Vector::DEFAULT;
        for (component, bytes) in value.iter_mut().zip(bytes.chunks_exact(size_of::<T>())) {
            let number: T = bytemuck::pod_read_unaligned(bytes);
            *component =
                if layout.conversion != Conversion::Scaled { number.normalize() } else { number.to_f32() };
        }
        Vector { value, size: layout.components }
    }
    if layout.conversion == Conversion::Integer {
        return integers(bytes, super::draw::as_words(layout));
    }
    let word = bytes.first_chunk().map_or(0, |word| u32::from_ne_bytes(*word));
    let normalizes = layout.conversion != Conversion::Scaled;
    let mut vector = match layout.scalar {
        Scalar::PackedSigned => PackedType::Signed.unpack(word, layout.components.into(), normalizes),
        Scalar::PackedUnsigned => PackedType::Unsigned.unpack(word, layout.components.into(), normalizes),
        Scalar::PackedFloats => crate::vertex::unpack_floats(word, layout.components.into()),
        Scalar::I8 => components::<i8>(bytes, layout),
        Scalar::U8 => components::<u8>(bytes, layout),
        Scalar::I16 => components::<i16>(bytes, layout),
        Scalar::U16 => components::<u16>(bytes, layout),
        Scalar::I32 => components::<i32>(bytes, layout),
        Scalar::U32 => components::<u32>(bytes, layout),
        Scalar::Fixed => {
            let mut whole =
                components::<i32>(bytes, ArrayLayout { conversion: Conversion::Scaled, ..layout });
            whole.value[..bytes.len() / 4].iter_mut().for_each(|component| *component /= Scalar::FIXED_ONE);
            whole
        }
        Scalar::F16 => components::<f16>(bytes, layout),
        Scalar::F32 => components::<f32>(bytes, layout),
        Scalar::F64 => components::<f64>(bytes, layout),
    };
    if layout.conversion == Conversion::Bgra {
        vector.value.swap(0, 2);
    }
    vector
}

/// The floats have the integers' bits.
fn integers(bytes: &[u8], layout: ArrayLayout) -> Vector {
    let unused_bits = 32 - 8 * layout.scalar.bytes();
    let is_signed = matches!(layout.scalar, Scalar::I8 | Scalar::I16);
    let mut words = [0, 0, 0, 1];
    for (word, bytes) in words.iter_mut().zip(bytes.chunks_exact(layout.scalar.bytes())) {
        *word = bytes.iter().rev().fold(0u32, |word, byte| word << 8 | u32::from(*byte));
        if is_signed {
            *word = ((*word << unused_bits).cast_signed() >> unused_bits).cast_unsigned();
        }
    }
    Vector::new(words.map(f32::from_bits))
}

impl VertexArray {
    /// An element that has no memory behind it reads as (0, 0, 0, 1).
    fn element(&self, index: u32, memory: &impl ClientMemory) -> GlResult<Vector> {
        let index = if self.layout.divisor == 0 { index } else { 0 };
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
        if self.arrays.restarts && index == self.arrays.restart_index {
            return self.inner(Self::restart_primitive);
        }
        let element = self.read_element(index, memory)?;
        element.attributes.iter().try_for_each(|&(slot, value)| self.attribute(slot, value))?;
        element.position.map_or(Ok(()), |position| self.vertex(position))
    }
}
