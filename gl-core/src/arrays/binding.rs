//! The names of buffer objects, and the targets that they are bound to.

use super::buffer::Mapping;
use super::{Buffer, BufferRange, UNIFORM_BUFFER_BINDINGS};
use crate::base::{Names, require};
use crate::consts::*;
use crate::{Context, FromGl, GlError, GlResult, ToValues, Values};
use gl_raster::Buffer as Memory;
use gl_raster::system::Mutex;
use gl_shader::limits::{COUNTER_BUFFERS, STORAGE_BLOCKS};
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
        DrawIndirect = GL_DRAW_INDIRECT_BUFFER if ARB_draw_indirect,
        DispatchIndirect = GL_DISPATCH_INDIRECT_BUFFER if ARB_compute_shader,
        Storage = GL_SHADER_STORAGE_BUFFER if ARB_shader_storage_buffer_object,
        Counters = GL_ATOMIC_COUNTER_BUFFER if ARB_shader_atomic_counters,
        Query = GL_QUERY_BUFFER if ARB_query_buffer_object,
    }
}

/// The targets that are not part of the vertex array state.
pub struct BufferBindings {
    pub pack: Option<Arc<Buffer>>,
    pub unpack: Option<Arc<Buffer>>,
    /// By [`BufferTarget`], for those that have no place of their own.
    others: [Option<Arc<Buffer>>; BINDING_NAMES.len()],
    pub uniform_ranges: [BufferRange; UNIFORM_BUFFER_BINDINGS],
    pub storage_ranges: [BufferRange; STORAGE_BLOCKS],
    pub counter_ranges: [BufferRange; COUNTER_BUFFERS],
}

impl Default for BufferBindings {
    fn default() -> Self {
        let uniform_ranges = std::array::from_fn(|_| BufferRange::default());
        Self {
            pack: None,
            unpack: None,
            others: Default::default(),
            uniform_ranges,
            storage_ranges: Default::default(),
            counter_ranges: Default::default(),
        }
    }
}

/// Each target, with the name by which `glGet` gives its buffer.
const BINDING_NAMES: [(BufferTarget, u32); 14] = [
    (BufferTarget::DrawIndirect, GL_DRAW_INDIRECT_BUFFER_BINDING),
    (BufferTarget::DispatchIndirect, GL_DISPATCH_INDIRECT_BUFFER_BINDING),
    (BufferTarget::Storage, GL_SHADER_STORAGE_BUFFER_BINDING),
    (BufferTarget::Counters, GL_ATOMIC_COUNTER_BUFFER_BINDING),
    (BufferTarget::Query, GL_QUERY_BUFFER_BINDING),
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
            BufferTarget::Feedback => &mut self.transform_feedback.buffer,
            other => &mut self.buffers.others[other as usize],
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
        storage.require_dynamic()?;
        let memory = storage.contents_at(&range)?.clone();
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

    /// `element` is in the form in which it is stored.
    pub(crate) fn fill_buffer(
        &mut self,
        target: BufferTarget,
        part: Option<[usize; 2]>,
        element: &[u8],
    ) -> GlResult {
        let storage = self.bound_buffer(target)?.lock();
        let [offset, size] = part.unwrap_or([0, storage.size()]);
        let range = storage.range(offset, size)?;
        let memory = storage.contents_at(&range)?.clone();
        drop(storage);
        let is_whole = offset.is_multiple_of(element.len()) && size.is_multiple_of(element.len());
        require(
            is_whole,
            GlError::invalid_value(
                "size",
                size as f64,
                "offset and size must be multiples of the format's size",
            ),
        )?;
        self.before_write(&memory, range.clone())?;
        memory.write(range, |bytes| {
            bytes.chunks_exact_mut(element.len()).for_each(|place| place.copy_from_slice(element))
        });
        Ok(())
    }

    /// Writes the result of a query. Says whether there is a buffer for it.
    pub fn write_to_query_buffer(&mut self, offset: isize, result: &[u8]) -> GlResult<bool> {
        let Some(memory) = contents_of(self.binding(BufferTarget::Query))? else { return Ok(false) };
        let offset = usize::from_gl(offset, "offset")?;
        let range = offset..offset + result.len();
        require(
            range.end <= memory.bytes().len(),
            GlError::invalid_operation("the result does not fit in the query buffer"),
        )?;
        self.before_write(&memory, range.clone())?;
        memory.write(range, |bytes| bytes.copy_from_slice(result));
        Ok(true)
    }

    pub(crate) fn existing_buffer(&self, name: u32) -> GlResult<Arc<Buffer>> {
        self.named_buffer(name).map_err(|error| GlError { code: crate::ErrorCode::InvalidOperation, ..error })
    }

    pub fn create_buffers(&mut self, names: &mut [u32]) -> GlResult {
        self.shared.buffers.lock().create(names, |name| Arc::new(Buffer::new(name)))
    }

    /// Lets a command of direct state access find buffer `name` at `target`.
    pub fn with_buffer_at<T>(
        &mut self,
        target: BufferTarget,
        name: u32,
        command: impl FnOnce(&mut Self) -> GlResult<T>,
    ) -> GlResult<T> {
        let buffer = self.existing_buffer(name)?;
        let bound = self.binding(target).replace(buffer);
        let result = command(self);
        *self.binding(target) = bound;
        result
    }

    pub fn with_buffer<T>(
        &mut self,
        name: u32,
        command: impl FnOnce(&mut Self, u32) -> GlResult<T>,
    ) -> GlResult<T> {
        self.with_buffer_at(BufferTarget::CopyRead, name, |gl| command(gl, GL_COPY_READ_BUFFER))
    }

    pub fn copy_named_buffer_sub_data(
        &mut self,
        from: BufferTarget,
        name: u32,
        read: usize,
        write: usize,
        size: usize,
    ) -> GlResult {
        let to = BufferTarget::CopyWrite;
        self.with_buffer_at(to, name, |gl| gl.copy_buffer_sub_data(from, to, read, write, size))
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

    pub(super) fn buffer_to_bind(&self, name: u32) -> GlResult<Option<Arc<Buffer>>> {
        self.require_generated(|| self.shared.buffers.lock().is_reserved(name), "buffer", name)?;
        let create = || Arc::new(Buffer::new(name));
        (name != 0).then(|| self.shared.buffers.lock().share(name, create)).transpose()
    }

    pub fn bind_buffer(&mut self, target: BufferTarget, name: u32) -> GlResult {
        *self.binding(target) = self.buffer_to_bind(name)?;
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
            for binding in &mut self.arrays.object.bindings {
                binding.buffer.take_if(is_deleted);
            }
            let BufferBindings { uniform_ranges, storage_ranges, counter_ranges, .. } = &mut self.buffers;
            for range in uniform_ranges
                .iter_mut()
                .chain(storage_ranges)
                .chain(counter_ranges)
                .chain(&mut self.transform_feedback.bound.buffers)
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
        let mapping = self.bound_buffer(target)?.lock().whole_mapping(access)?;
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
