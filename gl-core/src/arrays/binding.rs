//! The names of buffer objects, and the targets that they are bound to.

use super::buffer::Mapping;
use super::{Buffer, BufferRange, UNIFORM_BUFFER_BINDINGS};
use crate::base::{Names, require};
use crate::consts::*;
use crate::{Context, FromGl, GlError, GlResult, ToValues, Values};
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
        CopyRead = GL_COPY_READ_BUFFER if ARB_copy_buffer,
        CopyWrite = GL_COPY_WRITE_BUFFER if ARB_copy_buffer,
        Texture = GL_TEXTURE_BUFFER if ARB_texture_buffer_object,
        Uniform = GL_UNIFORM_BUFFER if ARB_uniform_buffer_object,
        Feedback = GL_TRANSFORM_FEEDBACK_BUFFER if EXT_transform_feedback,
    }
}

/// The targets that are not part of the vertex array state.
pub struct BufferBindings {
    pub pack: Option<Arc<Buffer>>,
    pub unpack: Option<Arc<Buffer>>,
    copy_read: Option<Arc<Buffer>>,
    copy_write: Option<Arc<Buffer>>,
    texture: Option<Arc<Buffer>>,
    uniform: Option<Arc<Buffer>>,
    pub uniform_ranges: [BufferRange; UNIFORM_BUFFER_BINDINGS],
}

impl Default for BufferBindings {
    fn default() -> Self {
        let uniform_ranges = std::array::from_fn(|_| BufferRange::default());
        Self {
            pack: None,
            unpack: None,
            copy_read: None,
            copy_write: None,
            texture: None,
            uniform: None,
            uniform_ranges,
        }
    }
}

/// Each target, with the name by which `glGet` gives its buffer.
const BINDING_NAMES: [(BufferTarget, u32); 9] = [
    (BufferTarget::Array, GL_ARRAY_BUFFER_BINDING),
    (BufferTarget::Elements, GL_ELEMENT_ARRAY_BUFFER_BINDING),
    (BufferTarget::Pack, GL_PIXEL_PACK_BUFFER_BINDING),
    (BufferTarget::Unpack, GL_PIXEL_UNPACK_BUFFER_BINDING),
    (BufferTarget::CopyRead, GL_COPY_READ_BUFFER),
    (BufferTarget::CopyWrite, GL_COPY_WRITE_BUFFER),
    (BufferTarget::Texture, GL_TEXTURE_BUFFER),
    (BufferTarget::Uniform, GL_UNIFORM_BUFFER_BINDING),
    (BufferTarget::Feedback, GL_TRANSFORM_FEEDBACK_BUFFER_BINDING),
];

/// The contents of the buffer that is bound, if one is.
pub fn contents_of(buffer: &Option<Arc<Buffer>>) -> GlResult<Option<Arc<Memory>>> {
    buffer.as_ref().map(|buffer| buffer.lock().contents().cloned()).transpose()
}

pub(super) fn name_of(buffer: &Option<Arc<Buffer>>) -> Values {
    buffer.as_ref().map_or(0, |buffer| buffer.name).to_values()
}

impl Context {
    pub(super) fn binding(&mut self, target: BufferTarget) -> &mut Option<Arc<Buffer>> {
        match target {
            BufferTarget::Array => &mut self.arrays.buffer,
            BufferTarget::Elements => &mut self.arrays.object.elements,
            BufferTarget::Pack => &mut self.buffers.pack,
            BufferTarget::Unpack => &mut self.buffers.unpack,
            BufferTarget::CopyRead => &mut self.buffers.copy_read,
            BufferTarget::CopyWrite => &mut self.buffers.copy_write,
            BufferTarget::Texture => &mut self.buffers.texture,
            BufferTarget::Uniform => &mut self.buffers.uniform,
            BufferTarget::Feedback => &mut self.transform_feedback.buffer,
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

    pub fn copy_buffer_sub_data(
        &mut self,
        from: BufferTarget,
        to: BufferTarget,
        read: usize,
        write: usize,
        size: usize,
    ) -> GlResult {
        let mut part = |target, offset| -> GlResult<_> {
            let storage = self.bound_buffer(target)?.lock();
            Ok((storage.contents()?.clone(), storage.range(offset, size)?))
        };
        let (source, read) = part(from, read)?;
        let (destination, written) = part(to, write)?;
        let is_one_buffer = Arc::ptr_eq(&source, &destination);
        let overlaps = is_one_buffer && read.start < written.end && written.start < read.end;
        require(!overlaps, GlError::invalid_value("size", size as f64, "the two ranges overlap"))?;
        self.before_write(&destination, written.clone())?;
        if is_one_buffer {
            destination.write(0..destination.bytes().len(), |bytes| bytes.copy_within(read, written.start));
        } else {
            destination.write(written, |bytes| bytes.copy_from_slice(&source.bytes()[read]));
        }
        Ok(())
    }

    fn named_buffer(&self, name: u32) -> GlResult<Arc<Buffer>> {
        self.shared.buffers.lock().get(name).cloned().ok_or(GlError::invalid_value(
            "buffer",
            name,
            "must name a buffer",
        ))
    }

    pub fn invalidate_buffer_sub_data(&mut self, name: u32, offset: usize, length: usize) -> GlResult {
        self.named_buffer(name)?.lock().invalidate(offset, length)
    }

    pub fn invalidate_buffer_data(&mut self, name: u32) -> GlResult {
        let size = self.named_buffer(name)?.lock().size();
        self.invalidate_buffer_sub_data(name, 0, size)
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
        self.require_generated(|| self.shared.buffers.lock().is_reserved(name), "buffer", name)?;
        let create = || Arc::new(Buffer::new(name));
        let buffer = (name != 0).then(|| self.shared.buffers.lock().share(name, create)).transpose()?;
        *self.binding(target) = buffer;
        Ok(())
    }

    pub fn delete_buffers(&mut self, names: &[u32]) -> GlResult {
        for &name in names {
            let Some(deleted) = self.shared.buffers.lock().remove(name) else { continue };
            let _ = deleted.lock().unmap();
            let is_deleted = |bound: &mut Arc<Buffer>| Arc::ptr_eq(bound, &deleted);
            for (target, _) in BINDING_NAMES {
                self.binding(target).take_if(is_deleted);
            }
            for array in &mut self.arrays.object.arrays {
                array.buffer.take_if(is_deleted);
            }
            for range in
                self.buffers.uniform_ranges.iter_mut().chain(&mut self.transform_feedback.bound.buffers)
            {
                if range.buffer.as_mut().is_some_and(is_deleted) {
                    *range = BufferRange::default();
                }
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

    pub(crate) fn query_buffer_bindings(&mut self, name: u32) -> Option<Values> {
        let (target, _) = BINDING_NAMES.into_iter().find(|(_, known)| *known == name)?;
        BufferTarget::admit(target.to_gl(), "pname", self.features).ok()?;
        Some(name_of(self.binding(target)))
    }
}
