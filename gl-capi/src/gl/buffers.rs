//! Buffer objects. Each pointer is as its GL call describes it.

use super::arguments::{name_handlers, slice, slice_mut, write_address};
use crate::gl::pixels::Input;
use gl_core::arrays::{BufferTarget, Usage};
use gl_core::consts::GL_BUFFER_MAP_POINTER;
use gl_core::{Context, GlError, GlResult};
use std::ffi::c_void;

name_handlers!(gen_buffers, delete_buffers);
name_handlers!(gen_transform_feedbacks, delete_transform_feedbacks);

pub unsafe fn buffer_data(
    gl: &mut Context,
    target: BufferTarget,
    size: usize,
    data: *const c_void,
    usage: Usage,
) -> GlResult {
    // SAFETY: the call gives `size` bytes, or null for none.
    let data = unsafe { slice(data.cast(), size, "data") }.ok();
    gl.bound_buffer(target)?.lock().replace(size, data, usage)
}

pub unsafe fn buffer_storage(
    gl: &mut Context,
    target: BufferTarget,
    size: usize,
    data: *const c_void,
    flags: u32,
) -> GlResult {
    // SAFETY: the call gives `size` bytes, or null for none.
    let data = unsafe { slice(data.cast(), size, "data") }.ok();
    gl.bound_buffer(target)?.lock().replace_for_good(size, data, flags)
}

pub fn clear_data(
    gl: &mut Context,
    target: BufferTarget,
    internal_format: u32,
    format: u32,
    kind: u32,
    data: Input,
) -> GlResult {
    gl.clear_buffer_data(target, internal_format, None, [format, kind], &data)
}

#[expect(clippy::too_many_arguments, reason = "the call has them")]
pub fn clear_sub_data(
    gl: &mut Context,
    target: BufferTarget,
    internal_format: u32,
    offset: usize,
    size: usize,
    format: u32,
    kind: u32,
    data: Input,
) -> GlResult {
    gl.clear_buffer_data(target, internal_format, Some([offset, size]), [format, kind], &data)
}

pub unsafe fn buffer_sub_data(
    gl: &mut Context,
    target: BufferTarget,
    offset: usize,
    size: usize,
    data: *const c_void,
) -> GlResult {
    // SAFETY: the call gives `size` bytes.
    gl.buffer_sub_data(target, offset, size, unsafe { slice(data.cast(), size, "data") })
}

pub unsafe fn get_buffer_sub_data(
    gl: &mut Context,
    target: BufferTarget,
    offset: usize,
    size: usize,
    data: *mut c_void,
) -> GlResult {
    let storage = gl.bound_buffer(target)?.lock();
    let part = storage.part(offset, size)?;
    // SAFETY: the call gives room for `size` bytes.
    unsafe { slice_mut(data.cast(), size, "data") }?.copy_from_slice(part);
    Ok(())
}

pub unsafe fn get_buffer_pointer(
    gl: &mut Context,
    target: BufferTarget,
    name: u32,
    result: *mut *mut c_void,
) -> GlResult {
    if name != GL_BUFFER_MAP_POINTER {
        return Err(GlError::invalid_enum("pname", name, "must be GL_BUFFER_MAP_POINTER"));
    }
    let address = gl.bound_buffer(target)?.lock().mapped_address().expose_provenance();
    // SAFETY: the call gives room for one pointer.
    unsafe { write_address(result, address) }
}
