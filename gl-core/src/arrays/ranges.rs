//! The numbered binding points of uniform blocks and transform feedback (section 2.9.1 of OpenGL 3.3).

use super::binding::name_of;
use super::{Buffer, BufferTarget};
use crate::base::require;
use crate::consts::*;
use crate::{Context, FromGl, GlError, GlResult, ToValues, Values};
use gl_raster::Buffer as Memory;
use gl_shader::limits::STAGE_UNIFORM_BLOCKS;
use std::ops::Range;
use std::sync::Arc;

pub const UNIFORM_BUFFER_BINDINGS: usize = 3 * STAGE_UNIFORM_BLOCKS;
pub const UNIFORM_BUFFER_ALIGNMENT: usize = 16;

#[derive(Clone, Default)]
pub struct BufferRange {
    pub buffer: Option<Arc<Buffer>>,
    offset: usize,
    /// `None` reaches to the buffer's end, wherever that is at the time.
    size: Option<usize>,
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
        let alignment = if is_feedback { 4 } else { UNIFORM_BUFFER_ALIGNMENT };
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

    pub(crate) fn query_buffer_range(&mut self, name: u32, index: u32) -> GlResult<Values> {
        let target = match name {
            GL_UNIFORM_BUFFER_BINDING | GL_UNIFORM_BUFFER_START | GL_UNIFORM_BUFFER_SIZE => GL_UNIFORM_BUFFER,
            GL_TRANSFORM_FEEDBACK_BUFFER_BINDING
            | GL_TRANSFORM_FEEDBACK_BUFFER_START
            | GL_TRANSFORM_FEEDBACK_BUFFER_SIZE => GL_TRANSFORM_FEEDBACK_BUFFER,
            _ => return Err(GlError::invalid_enum("target", name, "must name state that has an index")),
        };
        let range = self.buffer_range(BufferTarget::admit(target, "target", self.features)?, index)?;
        Ok(match name {
            GL_UNIFORM_BUFFER_START | GL_TRANSFORM_FEEDBACK_BUFFER_START => range.offset.to_values(),
            GL_UNIFORM_BUFFER_SIZE | GL_TRANSFORM_FEEDBACK_BUFFER_SIZE => range.size.unwrap_or(0).to_values(),
            _ => name_of(&range.buffer),
        })
    }
}
