//! Framebuffers. Each pointer is as its GL call describes it.

use super::arguments::{name_handlers, slice};
use gl_core::base::try_copy;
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
