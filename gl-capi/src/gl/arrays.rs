//! Vertex arrays. The handlers that draw are unsafe because the program vouches for the arrays' pointers.

use super::arguments::{name_handlers, slice, write_address};
use gl_core::arrays::ClientMemory;
use gl_core::raster::Scalar;
use gl_core::vertex::GenericIndex;
use gl_core::{Context, GlResult};
use std::ffi::c_void;

name_handlers!(gen_vertex_arrays, delete_vertex_arrays);

pub struct ProgramMemory;

impl ClientMemory for ProgramMemory {
    #[inline]
    fn read(&self, address: usize, length: usize) -> &[u8] {
        // SAFETY: only unsafe handlers lend it out, and their calls describe the range.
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
