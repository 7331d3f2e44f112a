//! Framebuffers. Each pointer is as its GL call describes it.

use super::arguments::{name_handlers, slice};
use gl_core::base::try_copy;
use gl_core::consts::{GL_COLOR, GL_DEPTH, GL_STENCIL};
use gl_core::raster::limits::DRAW_BUFFERS;
use gl_core::{Context, GlResult};

name_handlers!(gen_framebuffers, delete_framebuffers);
name_handlers!(gen_renderbuffers, delete_renderbuffers);

pub unsafe fn draw_buffers(gl: &mut Context, count: usize, buffers: *const u32) -> GlResult {
    // A count over the limit is an error, which must not depend on there being that many names.
    if count > DRAW_BUFFERS {
        return gl.listed(|gl| gl.select_draw_buffers(&[0; DRAW_BUFFERS + 1]));
    }
    // SAFETY: the call gives `count` names.
    let names = try_copy(unsafe { slice(buffers, count, "bufs") }?)?;
    gl.listed(move |gl| gl.select_draw_buffers(&names))
}

/// A C type in which `glClearBuffer*` takes its value.
pub trait ClearValue {
    /// The buffer that the call can clear besides `GL_COLOR`.
    const OTHER_BUFFER: u32;
}

impl ClearValue for f32 {
    const OTHER_BUFFER: u32 = GL_DEPTH;
}

impl ClearValue for i32 {
    const OTHER_BUFFER: u32 = GL_STENCIL;
}

impl ClearValue for u32 {
    const OTHER_BUFFER: u32 = GL_COLOR;
}

pub unsafe fn clear_buffer<T: ClearValue>(
    gl: &mut Context,
    buffer: u32,
    number: i32,
    value: *const T,
) -> GlResult {
    let count = if buffer == GL_COLOR { 4 } else { usize::from(buffer == T::OTHER_BUFFER) };
    let mut words = [0; 4];
    // SAFETY: the call gives four values of 32 bits for a colour, and one for depth or stencil.
    words[..count].copy_from_slice(unsafe { slice(value.cast::<u32>(), count, "value") }?);
    let other = T::OTHER_BUFFER;
    gl.listed(move |gl| gl.clear_buffer(buffer, number, words, other))
}

pub unsafe fn invalidate_framebuffer(
    gl: &mut Context,
    target: u32,
    count: usize,
    attachments: *const u32,
) -> GlResult {
    // SAFETY: the call gives `count` names.
    gl.invalidate_framebuffer(target, unsafe { slice(attachments, count, "attachments") }?)
}

#[expect(clippy::too_many_arguments, reason = "the call has them")]
pub unsafe fn invalidate_sub_framebuffer(
    gl: &mut Context,
    target: u32,
    count: usize,
    attachments: *const u32,
    _x: i32,
    _y: i32,
    _width: usize,
    _height: usize,
) -> GlResult {
    // SAFETY: the call gives `count` names.
    unsafe { invalidate_framebuffer(gl, target, count, attachments) }
}
