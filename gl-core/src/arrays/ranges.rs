//! The numbered binding points of blocks, counters and transform feedback (section 2.9.1 of OpenGL 3.3).

use super::binding::name_of;
use super::{Buffer, BufferTarget};
use crate::base::require;
use crate::consts::*;
use crate::{Context, FromGl, GlError, GlResult, ToValues, Values};
use gl_raster::Buffer as Memory;
use std::ops::Range;
use std::sync::Arc;

/// Of the ranges of storage blocks and buffer textures too.
pub const UNIFORM_BUFFER_ALIGNMENT: usize = 16;

/// For each target, the names of a binding point's buffer, start and size.
const RANGE_NAMES: [(u32, [u32; 3]); 4] = [
    (
        GL_TRANSFORM_FEEDBACK_BUFFER,
        [
            GL_TRANSFORM_FEEDBACK_BUFFER_BINDING,
            GL_TRANSFORM_FEEDBACK_BUFFER_START,
            GL_TRANSFORM_FEEDBACK_BUFFER_SIZE,
        ],
    ),
    (GL_UNIFORM_BUFFER, [GL_UNIFORM_BUFFER_BINDING, GL_UNIFORM_BUFFER_START, GL_UNIFORM_BUFFER_SIZE]),
    (
        GL_SHADER_STORAGE_BUFFER,
        [GL_SHADER_STORAGE_BUFFER_BINDING, GL_SHADER_STORAGE_BUFFER_START, GL_SHADER_STORAGE_BUFFER_SIZE],
    ),
    (
        GL_ATOMIC_COUNTER_BUFFER,
        [GL_ATOMIC_COUNTER_BUFFER_BINDING, GL_ATOMIC_COUNTER_BUFFER_START, GL_ATOMIC_COUNTER_BUFFER_SIZE],
    ),
];

#[derive(Clone, Default)]
pub struct BufferRange {
    pub buffer: Option<Arc<Buffer>>,
    pub offset: usize,
    /// `None` reaches to the buffer's end, wherever that is at the time.
    pub size: Option<usize>,
}

impl BufferRange {
    /// The buffer's bytes, and the part of the range that lies inside them.
    pub fn contents(&self) -> GlResult<(Arc<Memory>, Range<usize>)> {
        let memory = super::contents_of(&self.buffer)?.unwrap_or_default();
        let length = memory.bytes().len();
        let end = self.size.map_or(length, |size| self.offset.saturating_add(size).min(length));
        Ok((memory, self.offset.min(end)..end))
    }
}

impl Context {
    fn buffer_range(&mut self, target: BufferTarget, index: u32) -> GlResult<&mut BufferRange> {
        let ranges = match target {
            BufferTarget::Uniform => &mut self.buffers.uniform_ranges[..],
            BufferTarget::Storage => &mut self.buffers.storage_ranges[..],
            BufferTarget::Counters => &mut self.buffers.counter_ranges[..],
            BufferTarget::Feedback => &mut self.transform_feedback.bound.buffers[..],
            _ => {
                return Err(GlError::invalid_enum(
                    "target",
                    target.to_gl(),
                    "has no numbered binding points",
                ));
            }
        };
        ranges.get_mut(index as usize).ok_or(GlError::invalid_value(
            "index",
            index,
            "is past the last binding point",
        ))
    }

    fn bind_range(
        &mut self,
        target: BufferTarget,
        index: u32,
        name: u32,
        offset: usize,
        size: Option<usize>,
    ) -> GlResult {
        self.buffer_range(target, index)?;
        let is_feedback = target == BufferTarget::Feedback;
        require(
            !is_feedback || !self.transform_feedback.is_active(),
            GlError::invalid_operation("transform feedback is active"),
        )?;
        let alignment =
            if is_feedback || target == BufferTarget::Counters { 4 } else { UNIFORM_BUFFER_ALIGNMENT };
        require(
            offset.is_multiple_of(alignment),
            GlError::invalid_value("offset", offset as f64, "is not aligned"),
        )?;
        if let Some(size) = size {
            let is_valid = size > 0 && (!is_feedback || size.is_multiple_of(alignment));
            require(
                is_valid,
                GlError::invalid_value("size", size as f64, "must be positive, and aligned for feedback"),
            )?;
        }
        self.bind_buffer(target, name)?;
        let buffer = self.binding(target).clone();
        *self.buffer_range(target, index)? = BufferRange { buffer, offset, size };
        Ok(())
    }

    pub fn bind_buffer_base(&mut self, target: BufferTarget, index: u32, name: u32) -> GlResult {
        self.bind_range(target, index, name, 0, None)
    }

    pub fn bind_buffer_offset(
        &mut self,
        target: BufferTarget,
        index: u32,
        name: u32,
        offset: usize,
    ) -> GlResult {
        self.bind_range(target, index, name, offset, None)
    }

    /// With no buffer, the offset and the size may be anything.
    pub fn bind_buffer_range(
        &mut self,
        target: BufferTarget,
        index: u32,
        name: u32,
        offset: isize,
        size: isize,
    ) -> GlResult {
        if name == 0 {
            return self.bind_buffer_base(target, index, name);
        }
        self.bind_range(
            target,
            index,
            name,
            usize::from_gl(offset, "offset")?,
            Some(usize::from_gl(size, "size")?),
        )
    }

    /// One of `glBindBuffersRange`, which leaves the target's own binding alone and makes no buffer.
    pub fn bind_existing_range(
        &mut self,
        target: BufferTarget,
        index: u32,
        name: u32,
        range: Option<[isize; 2]>,
    ) -> GlResult {
        if name != 0 {
            self.existing_buffer(name)?;
        }
        let bound = self.binding(target).clone();
        let result = match range {
            Some([offset, size]) => self.bind_buffer_range(target, index, name, offset, size),
            None => self.bind_buffer_base(target, index, name),
        };
        *self.binding(target) = bound;
        result
    }

    pub fn binding_points(&mut self, target: BufferTarget) -> GlResult<usize> {
        self.buffer_range(target, 0)?;
        Ok((0..).take_while(|index| self.buffer_range(target, *index).is_ok()).count())
    }

    pub fn feedback_buffer_base(&mut self, index: u32, name: u32) -> GlResult {
        self.bind_feedback_buffer(index, name, None)
    }

    pub fn feedback_buffer_range(&mut self, index: u32, name: u32, offset: isize, size: isize) -> GlResult {
        self.bind_feedback_buffer(index, name, Some([offset, size]))
    }

    fn bind_feedback_buffer(&mut self, index: u32, name: u32, range: Option<[isize; 2]>) -> GlResult {
        require(
            name == 0 || self.is_buffer(name)?,
            GlError::invalid_value("buffer", name, "must name a buffer"),
        )?;
        self.bind_existing_range(BufferTarget::Feedback, index, name, range)
    }

    pub fn get_feedback_range(&mut self, name: u32, index: u32) -> GlResult<Values> {
        require(
            RANGE_NAMES[0].1.contains(&name),
            GlError::invalid_enum("pname", name, "is not a parameter of a binding"),
        )?;
        self.query_buffer_range(name, index)
    }

    pub(crate) fn query_buffer_range(&mut self, name: u32, index: u32) -> GlResult<Values> {
        let found = RANGE_NAMES.into_iter().find(|(_, names)| names.contains(&name));
        let (target, [_, start, size]) =
            found.ok_or(GlError::invalid_enum("target", name, "must name state that has an index"))?;
        let range = self.buffer_range(BufferTarget::admit(target, "target", self.features)?, index)?;
        Ok(match name {
            _ if name == start => range.offset.to_values(),
            _ if name == size => range.size.unwrap_or(0).to_values(),
            _ => name_of(&range.buffer),
        })
    }
}
