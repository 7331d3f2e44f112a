//! The names of buffer objects, and the targets that they are bound to.

use super::Buffer;
use super::buffer::Mapping;
use crate::base::Names;
use crate::consts::*;
use crate::{Context, GlError, GlResult, ToValues, Values};
use gl_raster::Buffer as Memory;
use gl_raster::system::Mutex;
use std::ffi::c_void;
use std::ops::Range;
use std::sync::Arc;

pub type SharedBuffers = Mutex<Names<Arc<Buffer>>>;

gl_enum! {
    pub enum BufferTarget {
        Array = GL_ARRAY_BUFFER,
        Elements = GL_ELEMENT_ARRAY_BUFFER,
        Pack = GL_PIXEL_PACK_BUFFER,
        Unpack = GL_PIXEL_UNPACK_BUFFER,
    }
}

/// The targets that are not part of the vertex array state.
#[derive(Clone, Default)]
pub struct BufferBindings {
    pub pack: Option<Arc<Buffer>>,
    pub unpack: Option<Arc<Buffer>>,
}

/// The contents of the buffer that is bound, if one is.
pub fn contents_of(buffer: &Option<Arc<Buffer>>) -> GlResult<Option<Arc<Memory>>> {
    buffer.as_ref().map(|buffer| buffer.lock().contents().cloned()).transpose()
}

pub(super) fn name_of(buffer: &Option<Arc<Buffer>>) -> Values {
    buffer.as_ref().map_or(0, |buffer| buffer.name).to_values()
}

impl Context {
    fn binding(&mut self, target: BufferTarget) -> &mut Option<Arc<Buffer>> {
        match target {
            BufferTarget::Array => &mut self.arrays.buffer,
            BufferTarget::Elements => &mut self.arrays.object.elements,
            BufferTarget::Pack => &mut self.buffers.pack,
            BufferTarget::Unpack => &mut self.buffers.unpack,
        }
    }

    pub fn bound_buffer(&mut self, target: BufferTarget) -> GlResult<&Buffer> {
        let unbound = GlError::invalid_operation("has no buffer object bound").of("target", target.to_gl());
        self.binding(target).as_deref().ok_or(unbound)
    }

    /// Orders a write to `range` of `memory` after the queued draws that read it.
    pub(crate) fn before_write(&mut self, memory: &Arc<Memory>, range: Range<usize>) -> GlResult {
        if self.renderer.before_write(memory, range) { Ok(()) } else { self.flush_rendering() }
    }

    pub fn buffer_sub_data(
        &mut self,
        target: BufferTarget,
        offset: usize,
        size: usize,
        data: GlResult<&[u8]>,
    ) -> GlResult {
        let storage = self.bound_buffer(target)?.lock();
        let range = storage.range(offset, size)?;
        let memory = storage.contents()?.clone();
        drop(storage);
        let data = data?;
        self.before_write(&memory, range.clone())?;
        memory.write(range, |bytes| bytes.copy_from_slice(data));
        Ok(())
    }

    fn map(&mut self, target: BufferTarget, mapping: Mapping) -> GlResult<*mut c_void> {
        let memory = self.bound_buffer(target)?.lock().contents()?.clone();
        if mapping.waits_for_draws() {
            self.before_write(&memory, mapping.range.clone())?;
        }
        self.bound_buffer(target)?.lock().begin_mapping(mapping)
    }

    pub fn gen_buffers(&mut self, names: &mut [u32]) -> GlResult {
        self.shared.buffers.lock().generate(names)
    }

    pub fn is_buffer(&mut self, name: u32) -> GlResult<bool> {
        Ok(self.shared.buffers.lock().get(name).is_some())
    }

    pub fn bind_buffer(&mut self, target: BufferTarget, name: u32) -> GlResult {
        let create = || Arc::new(Buffer::new(name));
        let buffer = (name != 0).then(|| self.shared.buffers.lock().share(name, create)).transpose()?;
        *self.binding(target) = buffer;
        Ok(())
    }

    pub fn delete_buffers(&mut self, names: &[u32]) -> GlResult {
        for &name in names {
            let Some(deleted) = self.shared.buffers.lock().remove(name) else { continue };
            let _ = deleted.lock().unmap();
            let arrays = self.arrays.object.arrays.iter_mut().map(|array| &mut array.buffer);
            let indices = [&mut self.arrays.buffer, &mut self.arrays.object.elements];
            for binding in arrays.chain(indices).chain([&mut self.buffers.pack, &mut self.buffers.unpack]) {
                binding.take_if(|bound| Arc::ptr_eq(bound, &deleted));
            }
        }
        Ok(())
    }

    /// For a saved binding that is about to be restored.
    pub(crate) fn unbind_if_deleted(&self, binding: &mut Option<Arc<Buffer>>) {
        let buffers = self.shared.buffers.lock();
        binding.take_if(|bound| !buffers.get(bound.name).is_some_and(|live| Arc::ptr_eq(live, bound)));
    }

    pub fn map_buffer(&mut self, target: BufferTarget, access: super::Access) -> GlResult<*mut c_void> {
        let mapping = self.bound_buffer(target)?.lock().whole_mapping(access);
        self.map(target, mapping)
    }

    pub fn map_buffer_range(
        &mut self,
        target: BufferTarget,
        offset: usize,
        length: usize,
        access: u32,
    ) -> GlResult<*mut c_void> {
        let mapping = self.bound_buffer(target)?.lock().check_mapping(offset, length, access)?;
        self.map(target, mapping)
    }

    pub fn flush_mapped_buffer_range(
        &mut self,
        target: BufferTarget,
        offset: usize,
        length: usize,
    ) -> GlResult {
        self.bound_buffer(target)?.lock().flush_mapped(offset, length)
    }

    pub fn unmap_buffer(&mut self, target: BufferTarget) -> GlResult<bool> {
        self.bound_buffer(target)?.lock().unmap().map(|()| true)
    }

    pub fn get_buffer_parameter(&mut self, target: BufferTarget, name: u32) -> GlResult<Values> {
        self.bound_buffer(target)?.lock().query(name)
    }

    pub(crate) fn query_buffer_bindings(&self, name: u32) -> Option<Values> {
        Some(name_of(match name {
            GL_ARRAY_BUFFER_BINDING => &self.arrays.buffer,
            GL_ELEMENT_ARRAY_BUFFER_BINDING => &self.arrays.object.elements,
            GL_PIXEL_PACK_BUFFER_BINDING => &self.buffers.pack,
            GL_PIXEL_UNPACK_BUFFER_BINDING => &self.buffers.unpack,
            _ => return None,
        }))
    }
}
