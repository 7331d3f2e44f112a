//! Vertex arrays. The handlers that draw are unsafe because the program vouches for the arrays' pointers.

use super::arguments::{name_handlers, slice, write_address};
use gl_core::arrays::ClientMemory;
use gl_core::base::require;
use gl_core::raster::{Scalar, Topology};
use gl_core::vertex::GenericIndex;
use gl_core::{Context, FromGl, GlError, GlResult};
use std::ffi::c_void;

name_handlers!(gen_vertex_arrays, delete_vertex_arrays);

struct ProgramMemory;

impl ClientMemory for ProgramMemory {
    #[inline]
    fn read(&self, address: usize, length: usize) -> &[u8] {
        // SAFETY: only this file's unsafe handlers lend it out, and their calls describe the range.
        unsafe { slice(std::ptr::with_exposed_provenance(address), length, "pointer") }.unwrap_or_default()
    }
}

/// Declares the `EXT_vertex_array` form of a pointer call, which also takes a count that is only a hint.
macro_rules! with_count {
    ($($handler:ident = $method:ident($($argument:ident: $kind:ty),*);)*) => {$(
        pub fn $handler(gl: &mut Context, $($argument: $kind,)* stride: usize, _count: usize, pointer: usize) -> GlResult {
            gl.$method($($argument,)* stride, pointer)
        }
    )*};
}
with_count! {
    vertex_pointer_ext = vertex_pointer(size: i32, scalar: Scalar);
    color_pointer_ext = color_pointer(size: i32, scalar: Scalar);
    tex_coord_pointer_ext = tex_coord_pointer(size: i32, scalar: Scalar);
    normal_pointer_ext = normal_pointer(scalar: Scalar);
    index_pointer_ext = index_pointer(scalar: Scalar);
    edge_flag_pointer_ext = edge_flag_pointer();
}

pub unsafe fn get_vertex_attrib_pointer(
    gl: &mut Context,
    index: GenericIndex,
    name: u32,
    result: *mut *mut c_void,
) -> GlResult {
    // SAFETY: the call gives room for one pointer.
    unsafe { write_address(result, gl.get_vertex_attrib_pointer(index, name)?) }
}

pub unsafe fn array_element(gl: &mut Context, index: usize) -> GlResult {
    gl.array_element(index as u32, &ProgramMemory)
}

pub unsafe fn draw_arrays(gl: &mut Context, mode: Topology, first: usize, count: usize) -> GlResult {
    gl.draw_arrays(mode, first, count, &ProgramMemory)
}

pub unsafe fn draw_elements(
    gl: &mut Context,
    mode: Topology,
    count: usize,
    kind: u32,
    at: usize,
) -> GlResult {
    gl.draw_elements(mode, count, kind, at, &ProgramMemory)
}

/// Programs often misstate the range, so the indices themselves say which elements are read.
pub unsafe fn draw_range_elements(
    gl: &mut Context,
    mode: Topology,
    start: u32,
    end: u32,
    count: usize,
    kind: u32,
    indices: usize,
) -> GlResult {
    require(start <= end, GlError::invalid_value("end", end, "must not be less than start"))?;
    gl.draw_elements(mode, count, kind, indices, &ProgramMemory)
}

/// Checks them all first, so that an error draws nothing.
fn sizes(numbers: &[i32], name: &'static str) -> GlResult<impl Iterator<Item = usize>> {
    numbers.iter().try_for_each(|&number| usize::from_gl(number, name).map(drop))?;
    Ok(numbers.iter().map(|&number| number as usize))
}

pub unsafe fn multi_draw_arrays(
    gl: &mut Context,
    mode: Topology,
    firsts: *const i32,
    counts: *const i32,
    draws: usize,
) -> GlResult {
    // SAFETY: the call gives `draws` of each.
    let (firsts, counts) = unsafe { (slice(firsts, draws, "first")?, slice(counts, draws, "count")?) };
    let mut draws = sizes(firsts, "first")?.zip(sizes(counts, "count")?);
    draws.try_for_each(|(first, count)| gl.draw_arrays(mode, first, count, &ProgramMemory))
}

pub unsafe fn multi_draw_elements(
    gl: &mut Context,
    mode: Topology,
    counts: *const i32,
    kind: u32,
    indices: *const *const c_void,
    draws: usize,
) -> GlResult {
    // SAFETY: the call gives `draws` of each.
    let (counts, indices) = unsafe { (slice(counts, draws, "count")?, slice(indices, draws, "indices")?) };
    let mut draws = sizes(counts, "count")?.zip(indices);
    draws.try_for_each(|(count, at)| {
        gl.draw_elements(mode, count, kind, at.expose_provenance(), &ProgramMemory)
    })
}
