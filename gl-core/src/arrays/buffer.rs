//! A buffer object's data store (section 2.9).

use crate::base::{require, try_copy};
use crate::consts::*;
use crate::{GlError, GlResult, ToValues, Values};
use gl_raster::system::Mutex;
use std::ffi::c_void;
use std::ops::Range;
use std::sync::Arc;
use std::sync::MutexGuard;

gl_enum! {
    pub enum Usage {
        StreamDraw = GL_STREAM_DRAW,
        StreamRead = GL_STREAM_READ,
        StreamCopy = GL_STREAM_COPY,
        StaticDraw = GL_STATIC_DRAW,
        StaticRead = GL_STATIC_READ,
        StaticCopy = GL_STATIC_COPY,
        DynamicDraw = GL_DYNAMIC_DRAW,
        DynamicRead = GL_DYNAMIC_READ,
        DynamicCopy = GL_DYNAMIC_COPY,
    }
}

gl_enum! {
    pub enum Access {
        Read = GL_READ_ONLY,
        Write = GL_WRITE_ONLY,
        ReadWrite = GL_READ_WRITE,
    }
}

pub struct Buffer {
    pub name: u32,
    storage: Mutex<Storage>,
}

/// Queued draws share the bytes, so a write may have to copy them first.
pub struct Storage {
    bytes: Arc<Vec<u8>>,
    usage: Usage,
    access: Access,
    mapping: Option<Mapping>,
    /// After a write has had to copy the store, draws copy what they use and leave the store unshared, until
    /// they have copied this much with no write between. So writes never cost more than the draws do.
    copy_allowance: usize,
}

#[derive(Clone, Default)]
struct Mapping {
    range: Range<usize>,
    flags: u32,
}

const READ_WRITE: u32 = GL_MAP_READ_BIT | GL_MAP_WRITE_BIT;
const NOT_MAPPED: GlError = GlError::invalid_operation("the buffer object is not mapped");

impl Buffer {
    pub(super) fn new(name: u32) -> Self {
        let (usage, access) = (Usage::StaticDraw, Access::ReadWrite);
        let storage = Storage { bytes: Arc::default(), usage, access, mapping: None, copy_allowance: 0 };
        Self { name, storage: Mutex::new(storage) }
    }

    #[inline]
    pub fn lock(&self) -> MutexGuard<'_, Storage> {
        self.storage.lock()
    }
}

impl Storage {
    #[inline]
    pub fn contents(&self) -> GlResult<&Arc<Vec<u8>>> {
        require(self.mapping.is_none(), GlError::invalid_operation("the buffer object is mapped"))?;
        Ok(&self.bytes)
    }

    pub fn contents_mut(&mut self) -> GlResult<&mut [u8]> {
        let is_shared = Arc::strong_count(self.contents()?) > 1;
        if is_shared {
            self.bytes = Arc::new(try_copy(&self.bytes)?);
        }
        if is_shared || self.copy_allowance > 0 {
            self.copy_allowance = self.bytes.len();
        }
        Ok(Arc::make_mut(&mut self.bytes).as_mut_slice())
    }

    /// Whether a draw should copy the part that it uses, and not keep the whole store.
    pub(super) fn is_streaming(&self) -> bool {
        self.copy_allowance > 0
    }

    pub(super) fn note_copied(&mut self, bytes: usize) {
        self.copy_allowance = self.copy_allowance.saturating_sub(bytes);
    }

    pub fn replace(&mut self, size: usize, data: Option<&[u8]>, usage: Usage) -> GlResult {
        let zeros = || bytemuck::try_zeroed_vec(size).map_err(|()| GlError::OUT_OF_MEMORY);
        let bytes = data.map_or_else(zeros, try_copy)?;
        crate::base::keep_room(size)?;
        self.bytes = Arc::new(bytes);
        (self.usage, self.access, self.mapping) = (usage, Access::ReadWrite, None);
        self.copy_allowance = self.copy_allowance.min(size);
        Ok(())
    }

    fn range(&self, offset: usize, size: usize) -> GlResult<Range<usize>> {
        let end = offset.checked_add(size).filter(|&end| end <= self.bytes.len());
        let rule = "offset + size must not pass the end of the buffer";
        Ok(offset..end.ok_or(GlError::invalid_value("size", size as f64, rule))?)
    }

    pub fn part(&self, offset: usize, size: usize) -> GlResult<&[u8]> {
        Ok(&self.contents()?[self.range(offset, size)?])
    }

    pub fn part_mut(&mut self, offset: usize, size: usize) -> GlResult<&mut [u8]> {
        let range = self.range(offset, size)?;
        Ok(&mut self.contents_mut()?[range])
    }

    pub fn map(&mut self, access: Access) -> GlResult<*mut c_void> {
        let flags = match access {
            Access::Read => GL_MAP_READ_BIT,
            Access::Write => GL_MAP_WRITE_BIT,
            Access::ReadWrite => READ_WRITE,
        };
        self.begin_mapping(Mapping { range: 0..self.bytes.len(), flags })
    }

    pub fn map_range(&mut self, offset: usize, length: usize, flags: u32) -> GlResult<*mut c_void> {
        const DISCARDING: u32 =
            GL_MAP_INVALIDATE_RANGE_BIT | GL_MAP_INVALIDATE_BUFFER_BIT | GL_MAP_UNSYNCHRONIZED_BIT;
        let has = |bits: u32| flags & bits != 0;
        let broken = |rule| GlError::invalid_operation(rule).of("access", flags);
        let unknown = has(!(READ_WRITE | DISCARDING | GL_MAP_FLUSH_EXPLICIT_BIT));
        require(!unknown, GlError::invalid_value("access", flags, "has an unknown bit"))?;
        let range = self.range(offset, length)?;
        require(length > 0, GlError::invalid_operation("must not be zero").of("length", 0))?;
        require(has(READ_WRITE), broken("must allow reading or writing"))?;
        require(!(has(GL_MAP_READ_BIT) && has(DISCARDING)), broken("cannot both read and discard"))?;
        require(has(GL_MAP_WRITE_BIT) || !has(GL_MAP_FLUSH_EXPLICIT_BIT), broken("only writes are flushed"))?;
        self.begin_mapping(Mapping { range, flags })
    }

    fn begin_mapping(&mut self, mapping: Mapping) -> GlResult<*mut c_void> {
        // Even a read-only mapping gets bytes of its own, so that a stray write cannot reach a queued draw.
        let address = self.contents_mut()?.as_mut_ptr().wrapping_add(mapping.range.start);
        self.access = match mapping.flags & READ_WRITE {
            GL_MAP_READ_BIT => Access::Read,
            GL_MAP_WRITE_BIT => Access::Write,
            _ => Access::ReadWrite,
        };
        self.mapping = Some(mapping);
        Ok(address.cast())
    }

    /// The mapping is the store itself, so there is only the call to check.
    pub fn flush_mapped(&self, offset: usize, length: usize) -> GlResult {
        let mapping = self.mapping.as_ref().ok_or(NOT_MAPPED)?;
        let rule = "the buffer was not mapped with GL_MAP_FLUSH_EXPLICIT_BIT";
        require(mapping.flags & GL_MAP_FLUSH_EXPLICIT_BIT != 0, GlError::invalid_operation(rule))?;
        let rule = "offset + length must not pass the end of the mapping";
        let fits = offset.saturating_add(length) <= mapping.range.len();
        require(fits, GlError::invalid_value("length", length as f64, rule))
    }

    pub fn unmap(&mut self) -> GlResult {
        self.mapping.take().map(drop).ok_or(NOT_MAPPED)
    }

    pub fn mapped_address(&self) -> *const u8 {
        let start = |mapping: &Mapping| self.bytes.as_ptr().wrapping_add(mapping.range.start);
        self.mapping.as_ref().map_or(std::ptr::null(), start)
    }

    pub fn query(&self, name: u32) -> GlResult<Values> {
        let mapping = self.mapping.clone().unwrap_or_default();
        Ok(match name {
            GL_BUFFER_SIZE => self.bytes.len().to_values(),
            GL_BUFFER_USAGE => self.usage.to_values(),
            GL_BUFFER_ACCESS => self.access.to_values(),
            GL_BUFFER_MAPPED => self.mapping.is_some().to_values(),
            GL_BUFFER_ACCESS_FLAGS => mapping.flags.to_values(),
            GL_BUFFER_MAP_OFFSET => mapping.range.start.to_values(),
            GL_BUFFER_MAP_LENGTH => mapping.range.len().to_values(),
            _ => return Err(GlError::invalid_enum("pname", name, "is not a parameter of a buffer object")),
        })
    }
}
