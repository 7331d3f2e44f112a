//! The commands of direct state access that have no twin among the others. Each pointer is as its GL call describes it.

use super::arguments::slice_mut;
use gl_core::texture::Target;
use gl_core::{Context, GlResult, QueryTarget};

/// Declares the handlers of `glCreate*` calls, which have the names of the context's methods.
macro_rules! create_handlers {
    ($($create:ident($($target:ident: $kind:ty)?)),*) => {$(
        pub unsafe fn $create(gl: &mut Context, $($target: $kind,)? count: usize, names: *mut u32) -> GlResult {
            // SAFETY: the call gives room for `count` names.
            gl.$create($($target,)? unsafe { slice_mut(names, count, "names") }?)
        }
    )*};
}

create_handlers! {
    create_buffers(), create_framebuffers(), create_renderbuffers(), create_vertex_arrays(),
    create_transform_feedbacks(), create_program_pipelines(), create_textures(target: Target),
    create_queries(target: QueryTarget)
}

#[expect(clippy::too_many_arguments, reason = "the call has them")]
pub fn blit(
    gl: &mut Context,
    drawn: u32,
    source_x0: i32,
    source_y0: i32,
    source_x1: i32,
    source_y1: i32,
    x0: i32,
    y0: i32,
    x1: i32,
    y1: i32,
    mask: u32,
    filter: u32,
) -> GlResult {
    let filter = gl_core::FromGl::from_gl(filter, "filter")?;
    gl.with_draw_framebuffer(drawn, |gl| {
        gl.blit_framebuffer(source_x0, source_y0, source_x1, source_y1, x0, y0, x1, y1, mask, filter)
    })
}
