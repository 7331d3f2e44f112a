//! A buffer object's data store (section 2.9).

use crate::base::require;
use crate::consts::*;
use crate::{GlError, GlResult, ToValues, Values};
use gl_raster::Buffer as Memory;
use gl_raster::system::Mutex;
use std::ffi::c_void;
use std::ops::Range;
use std::sync::{Arc, MutexGuard};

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

pub struct Storage {
    /// Only `glBufferData` replaces it. A write must first go through [`crate::Context::before_write`].
    memory: Arc<Memory>,
    usage: Usage,
    access: Access,
    mapping: Option<Mapping>,
    /// Set by `glBufferStorage`, after which the store cannot be replaced.
    fixed_flags: Option<u32>,
}

#[derive(Clone, Default)]
pub(super) struct Mapping {
    pub range: Range<usize>,
    flags: u32,
}

impl Mapping {
    /// The program may write to it, and expects earlier draws not to see that.
    pub fn waits_for_draws(&self) -> bool {
        self.flags & (GL_MAP_WRITE_BIT | GL_MAP_UNSYNCHRONIZED_BIT) == GL_MAP_WRITE_BIT
    }
}

const READ_WRITE: u32 = GL_MAP_READ_BIT | GL_MAP_WRITE_BIT;
const LASTING: u32 = GL_MAP_PERSISTENT_BIT | GL_MAP_COHERENT_BIT;
const NOT_MAPPED: GlError = GlError::invalid_operation("the buffer object is not mapped");

impl Buffer {
    pub(super) fn new(name: u32) -> Self {
        let storage = Storage {
            memory: Arc::default(),
            usage: Usage::StaticDraw,
            access: Access::ReadWrite,
            mapping: None,
            fixed_flags: None,
        };
        Self { name, storage: Mutex::new(storage) }
    }

    #[inline]
    pub fn lock(&self) -> MutexGuard<'_, Storage> {
        self.storage.lock()
    }
}

impl Storage {
    #[inline]
    pub fn contents(&self) -> GlResult<&Arc<Memory>> {
        if let Some(mapping) = &self.mapping {
            require(
                mapping.flags & GL_MAP_PERSISTENT_BIT != 0,
                GlError::invalid_operation("the buffer object is mapped"),
            )?;
            // The program may have written at any time, so no copy is still good.
            self.memory.note_write();
        }
        Ok(&self.memory)
    }

    /// The same for a command that another part's being mapped does not hinder.
    pub(super) fn contents_at(&self, range: &Range<usize>) -> GlResult<&Arc<Memory>> {
        let is_apart = self
            .mapping
            .as_ref()
            .is_some_and(|mapping| mapping.range.end <= range.start || range.end <= mapping.range.start);
        if is_apart { Ok(&self.memory) } else { self.contents() }
    }

    fn flags(&self) -> u32 {
        self.fixed_flags.unwrap_or(READ_WRITE | GL_DYNAMIC_STORAGE_BIT)
    }

    pub(super) fn require_dynamic(&self) -> GlResult {
        require(
            self.flags() & GL_DYNAMIC_STORAGE_BIT != 0,
            GlError::invalid_operation("the buffer lacks GL_DYNAMIC_STORAGE_BIT"),
        )
    }

    fn require_mappable(&self, flags: u32) -> GlResult {
        let is_allowed = flags & (READ_WRITE | LASTING) & !self.flags() == 0;
        require(is_allowed, GlError::invalid_operation("the buffer's storage does not allow this access"))
    }

    pub fn replace_for_good(&mut self, size: usize, data: Option<&[u8]>, flags: u32) -> GlResult {
        let has = |bits: u32| flags & bits != 0;
        let broken = |rule| GlError::invalid_value("flags", flags, rule);
        require(size > 0, GlError::invalid_value("size", 0, "must be positive"))?;
        require(
            !has(!(READ_WRITE | LASTING | GL_DYNAMIC_STORAGE_BIT | GL_CLIENT_STORAGE_BIT)),
            broken("has an unknown bit"),
        )?;
        require(
            has(READ_WRITE) || !has(GL_MAP_PERSISTENT_BIT),
            broken("a persistent mapping must read or write"),
        )?;
        require(
            has(GL_MAP_PERSISTENT_BIT) || !has(GL_MAP_COHERENT_BIT),
            broken("only a persistent mapping is coherent"),
        )?;
        self.replace(size, data, Usage::DynamicDraw)?;
        self.fixed_flags = Some(flags);
        Ok(())
    }

    pub fn replace(&mut self, size: usize, data: Option<&[u8]>, usage: Usage) -> GlResult {
        require(self.fixed_flags.is_none(), GlError::invalid_operation("the buffer's storage is immutable"))?;
        let memory = Memory::zeroed(size)?;
        if let Some(data) = data {
            memory.write(0..size, |bytes| bytes.copy_from_slice(data));
        }
        crate::base::keep_room(size)?;
        *self = Self {
            memory: Arc::new(memory),
            usage,
            access: Access::ReadWrite,
            mapping: None,
            fixed_flags: None,
        };
        Ok(())
    }

    /// The contents are kept, so there is only the call to check.
    pub(super) fn invalidate(&self, offset: usize, length: usize) -> GlResult {
        self.contents_at(&self.range(offset, length)?).map(drop)
    }

    pub(crate) fn size(&self) -> usize {
        self.memory.bytes().len()
    }

    pub(super) fn range(&self, offset: usize, size: usize) -> GlResult<Range<usize>> {
        let end = offset.checked_add(size).filter(|&end| end <= self.size());
        let rule = "offset + size must not pass the end of the buffer";
        Ok(offset..end.ok_or(GlError::invalid_value("size", size as f64, rule))?)
    }

    pub fn part(&self, offset: usize, size: usize) -> GlResult<&[u8]> {
        Ok(&self.contents()?.bytes()[self.range(offset, size)?])
    }

    pub(super) fn whole_mapping(&self, access: Access) -> GlResult<Mapping> {
        let flags = match access {
            Access::Read => GL_MAP_READ_BIT,
            Access::Write => GL_MAP_WRITE_BIT,
            Access::ReadWrite => READ_WRITE,
        };
        self.require_mappable(flags).map(|()| Mapping { range: 0..self.size(), flags })
    }

    pub(super) fn check_mapping(&self, offset: usize, length: usize, flags: u32) -> GlResult<Mapping> {
        const DISCARDING: u32 =
            GL_MAP_INVALIDATE_RANGE_BIT | GL_MAP_INVALIDATE_BUFFER_BIT | GL_MAP_UNSYNCHRONIZED_BIT;
        let has = |bits: u32| flags & bits != 0;
        let broken = |rule| GlError::invalid_operation(rule).of("access", flags);
        let unknown = has(!(READ_WRITE | DISCARDING | LASTING | GL_MAP_FLUSH_EXPLICIT_BIT));
        require(!unknown, GlError::invalid_value("access", flags, "has an unknown bit"))?;
        let range = self.range(offset, length)?;
        require(length > 0, GlError::invalid_operation("must not be zero").of("length", 0))?;
        require(has(READ_WRITE), broken("must allow reading or writing"))?;
        require(!(has(GL_MAP_READ_BIT) && has(DISCARDING)), broken("cannot both read and discard"))?;
        require(has(GL_MAP_WRITE_BIT) || !has(GL_MAP_FLUSH_EXPLICIT_BIT), broken("only writes are flushed"))?;
        self.require_mappable(flags).map(|()| Mapping { range, flags })
    }

    pub(super) fn begin_mapping(&mut self, mapping: Mapping) -> GlResult<*mut c_void> {
        require(self.mapping.is_none(), GlError::invalid_operation("the buffer object is already mapped"))?;
        let address = self.memory.address().wrapping_add(mapping.range.start);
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
        self.mapping.take().ok_or(NOT_MAPPED)?;
        self.memory.note_write();
        Ok(())
    }

    pub fn mapped_address(&self) -> *const u8 {
        let start = |mapping: &Mapping| self.memory.address().cast_const().wrapping_add(mapping.range.start);
        self.mapping.as_ref().map_or(std::ptr::null(), start)
    }

    pub fn query(&self, name: u32) -> GlResult<Values> {
        let mapping = self.mapping.clone().unwrap_or_default();
        Ok(match name {
            GL_BUFFER_SIZE => self.size().to_values(),
            GL_BUFFER_IMMUTABLE_STORAGE => self.fixed_flags.is_some().to_values(),
            GL_BUFFER_STORAGE_FLAGS => if self.size() == 0 { 0 } else { self.flags() }.to_values(),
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
