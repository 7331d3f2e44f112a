//! The formats of generic attributes, apart from the buffers that they read (section 10.3.1 of OpenGL 4.5).

use super::object::{ArrayId, VertexArrays};
use super::pointer::AttributeKind;
use crate::base::require;
use crate::consts::*;
use crate::vertex::GenericIndex;
use crate::{Context, FromGl, GlError, GlResult, ToValues, Values};
use gl_raster::Scalar;
use gl_raster::limits::GENERIC_ATTRIBUTES;
use std::sync::Arc;

pub const LONGEST_STRIDE: usize = 2048;

#[derive(Clone)]
pub struct VertexBinding {
    pub buffer: Option<Arc<super::Buffer>>,
    pub offset: usize,
    pub stride: u32,
    pub divisor: u32,
}

impl Default for VertexBinding {
    fn default() -> Self {
        Self { buffer: None, offset: 0, stride: 16, divisor: 0 }
    }
}

impl VertexArrays {
    /// Gives each generic array what its binding has, so that a draw need not look there.
    pub(super) fn resolve_bindings(&mut self, changed: usize) {
        let VertexBinding { buffer, offset, stride, divisor } = &self.bindings[changed];
        for number in (0..GENERIC_ATTRIBUTES).filter(|number| self.sources[*number].0 == changed) {
            let array = &mut self.arrays[ArrayId::generic(number).0];
            array.pointer = offset.saturating_add(self.sources[number].1);
            array.buffer.clone_from(buffer);
            (array.layout.stride, array.layout.divisor) = (*stride, *divisor);
        }
    }

    fn forget_addresses(&mut self, binding: usize) {
        for number in (0..GENERIC_ATTRIBUTES).filter(|number| self.sources[*number].0 == binding) {
            self.arrays[ArrayId::generic(number).0].is_client = false;
        }
    }
}

impl Context {
    /// These commands never change the default object of a core profile or of OpenGL ES.
    fn changed_array_object(&mut self) -> GlResult<&mut VertexArrays> {
        let exists = self.arrays.object.name != 0 || self.features.has(crate::api::Feature::Compatibility);
        require(exists, GlError::invalid_operation("no vertex array object is bound"))
            .map(|()| &mut *self.arrays.object)
    }

    fn attribute_format(
        &mut self,
        index: GenericIndex,
        kind: AttributeKind,
        format: (i32, Scalar),
        offset: u32,
    ) -> GlResult {
        const RULE: &str = "is over GL_MAX_VERTEX_ATTRIB_RELATIVE_OFFSET";
        require((offset as usize) < LONGEST_STRIDE, GlError::invalid_value("relativeoffset", offset, RULE))?;
        let layout = self.generic_layout(index, kind, format)?;
        let object = self.changed_array_object()?;
        object.arrays[ArrayId::generic(index.0).0].layout = layout;
        object.sources[index.0].1 = offset as usize;
        object.resolve_bindings(object.sources[index.0].0);
        Ok(())
    }

    pub fn vertex_attrib_format(
        &mut self,
        index: GenericIndex,
        size: i32,
        scalar: Scalar,
        normalized: bool,
        offset: u32,
    ) -> GlResult {
        self.attribute_format(index, AttributeKind::Floats { normalized }, (size, scalar), offset)
    }

    pub fn vertex_attrib_integer_format(
        &mut self,
        index: GenericIndex,
        size: i32,
        scalar: Scalar,
        offset: u32,
    ) -> GlResult {
        self.attribute_format(index, AttributeKind::Integers, (size, scalar), offset)
    }

    pub fn vertex_attrib_double_format(
        &mut self,
        index: GenericIndex,
        size: i32,
        scalar: Scalar,
        offset: u32,
    ) -> GlResult {
        self.attribute_format(index, AttributeKind::Doubles, (size, scalar), offset)
    }

    pub fn vertex_attrib_binding(&mut self, index: GenericIndex, binding: GenericIndex) -> GlResult {
        let object = self.changed_array_object()?;
        object.arrays[ArrayId::generic(index.0).0].is_client &= object.sources[index.0].0 == binding.0;
        object.sources[index.0].0 = binding.0;
        object.resolve_bindings(binding.0);
        Ok(())
    }

    pub fn bind_vertex_buffer(
        &mut self,
        binding: GenericIndex,
        name: u32,
        offset: usize,
        stride: usize,
    ) -> GlResult {
        self.changed_array_object()?;
        require(
            stride <= LONGEST_STRIDE,
            GlError::invalid_value("stride", stride as f64, "is over GL_MAX_VERTEX_ATTRIB_STRIDE"),
        )?;
        let is_generated = name == 0
            || self.features.has(crate::api::Feature::Compatibility)
            || self.shared.buffers.lock().is_reserved(name);
        require(
            is_generated,
            GlError::invalid_operation("must be a name that was generated").of("buffer", name),
        )?;
        let buffer = self.buffer_to_bind(name)?;
        let object = &mut self.arrays.object;
        object.bindings[binding.0] =
            VertexBinding { buffer, offset, stride: stride as u32, ..object.bindings[binding.0] };
        object.forget_addresses(binding.0);
        object.resolve_bindings(binding.0);
        Ok(())
    }

    pub fn vertex_binding_divisor(&mut self, binding: GenericIndex, divisor: u32) -> GlResult {
        let object = self.changed_array_object()?;
        object.bindings[binding.0].divisor = divisor;
        object.resolve_bindings(binding.0);
        Ok(())
    }

    pub(crate) fn query_vertex_binding(&self, name: u32, index: u32) -> Option<GlResult<Values>> {
        let read: fn(&VertexBinding) -> Values = match name {
            _ if !self.features.has(crate::api::Feature::ARB_vertex_attrib_binding) => return None,
            GL_VERTEX_BINDING_BUFFER => |binding| super::binding::name_of(&binding.buffer),
            GL_VERTEX_BINDING_OFFSET => |binding| binding.offset.to_values(),
            GL_VERTEX_BINDING_STRIDE => |binding| binding.stride.to_values(),
            GL_VERTEX_BINDING_DIVISOR => |binding| binding.divisor.to_values(),
            _ => return None,
        };
        Some(GenericIndex::from_gl(index, "index").map(|index| read(&self.arrays.object.bindings[index.0])))
    }

    pub fn vertex_array_element_buffer(&mut self, name: u32) -> GlResult {
        self.arrays.object.elements = (name != 0).then(|| self.existing_buffer(name)).transpose()?;
        Ok(())
    }

    pub fn get_vertex_array(&mut self, name: u32) -> GlResult<Values> {
        const RULE: &str = "must be GL_ELEMENT_ARRAY_BUFFER_BINDING";
        require(name == GL_ELEMENT_ARRAY_BUFFER_BINDING, GlError::invalid_enum("pname", name, RULE))
            .and_then(|()| self.get(name))
    }

    pub fn get_vertex_array_indexed(&mut self, index: GenericIndex, name: u32) -> GlResult<Values> {
        self.query_vertex_binding(name, index.0 as u32).unwrap_or_else(|| self.get_vertex_attrib(index, name))
    }
}
