//! GL errors, each with the rule that was broken.

use crate::consts::*;

gl_enum! {
    pub enum ErrorCode {
        InvalidEnum = GL_INVALID_ENUM,
        InvalidValue = GL_INVALID_VALUE,
        InvalidOperation = GL_INVALID_OPERATION,
        StackOverflow = GL_STACK_OVERFLOW,
        StackUnderflow = GL_STACK_UNDERFLOW,
        OutOfMemory = GL_OUT_OF_MEMORY,
        InvalidFramebufferOperation = GL_INVALID_FRAMEBUFFER_OPERATION,
        TableTooLarge = GL_TABLE_TOO_LARGE,
    }
}

pub type GlResult<T = ()> = Result<T, GlError>;

/// With the call's name in front, this reads as "glTexImage2D: width = -1: must not be negative".
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct GlError {
    pub code: ErrorCode,
    /// The argument at fault, as the registry names it, and its value. `None` when the fault is in the state.
    pub argument: Option<(&'static str, f64)>,
    pub rule: &'static str,
}

impl GlError {
    pub const OUT_OF_MEMORY: Self = Self::new(ErrorCode::OutOfMemory, "the system refused the memory");

    pub const NO_ROOM: Self = Self::invalid_operation("the result is larger than bufSize");

    pub const fn new(code: ErrorCode, rule: &'static str) -> Self {
        Self { code, argument: None, rule }
    }

    pub fn invalid_enum(argument: &'static str, value: u32, rule: &'static str) -> Self {
        Self::new(ErrorCode::InvalidEnum, rule).of(argument, value)
    }

    pub fn invalid_value(argument: &'static str, value: impl Into<f64>, rule: &'static str) -> Self {
        Self::new(ErrorCode::InvalidValue, rule).of(argument, value)
    }

    pub const fn invalid_operation(rule: &'static str) -> Self {
        Self::new(ErrorCode::InvalidOperation, rule)
    }

    /// Names the argument at fault.
    pub fn of(self, argument: &'static str, value: impl Into<f64>) -> Self {
        Self { argument: Some((argument, value.into())), ..self }
    }
}

#[inline]
pub fn require(holds: bool, otherwise: GlError) -> GlResult {
    if holds { Ok(()) } else { Err(otherwise) }
}

/// Copies something whose size the caller chose.
pub fn try_copy<T: Copy>(items: &[T]) -> GlResult<Vec<T>> {
    let mut copy = Vec::new();
    copy.try_reserve_exact(items.len())?;
    super::keep_room(size_of_val(items))?;
    copy.extend_from_slice(items);
    Ok(copy)
}

impl From<gl_raster::OutOfMemory> for GlError {
    fn from(_: gl_raster::OutOfMemory) -> Self {
        Self::OUT_OF_MEMORY
    }
}

impl From<std::collections::TryReserveError> for GlError {
    fn from(_: std::collections::TryReserveError) -> Self {
        Self::OUT_OF_MEMORY
    }
}
