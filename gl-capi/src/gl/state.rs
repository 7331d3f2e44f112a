//! Strings, queries, display lists, selection and feedback. Each pointer is as its GL call describes it.

use super::arguments::{name_handlers, slice, slice_mut, write_address};
use crate::gl::arguments::{Answer, write_some, write_values};
use gl_core::draw::Mode;
use gl_core::lists::NameFormat;
use gl_core::{Context, GlResult};
use std::ffi::c_void;

name_handlers!(gen_queries, delete_queries);

pub fn get_string(gl: &mut Context, name: u32) -> GlResult<*const u8> {
    Ok(gl.string(name)?.as_ptr().cast())
}

pub fn get_indexed_string(gl: &mut Context, name: u32, index: u32) -> GlResult<*const u8> {
    Ok(gl.indexed_string(name, index)?.as_ptr().cast())
}

/// With a query buffer bound, `result` is an offset into that.
pub unsafe fn get_query_object<T: Answer + bytemuck::Pod>(
    gl: &mut Context,
    query: u32,
    name: u32,
    result: *mut T,
) -> GlResult {
    let values = gl.get_query_object(query, name)?;
    let numbers = Vec::from_iter(T::convert(&values));
    if gl.write_to_query_buffer(result.addr().cast_signed(), bytemuck::cast_slice(&numbers))? {
        return Ok(());
    }
    // SAFETY: the call gives room for a number.
    unsafe { write_values(result, &values) }
}

pub fn get_query_buffer_object<T: Answer + bytemuck::Pod>(
    gl: &mut Context,
    query: u32,
    buffer: u32,
    name: u32,
    offset: isize,
) -> GlResult {
    gl.with_buffer_at(gl_core::arrays::BufferTarget::Query, buffer, |gl| {
        let numbers = Vec::from_iter(T::convert(&gl.get_query_object(query, name)?));
        gl.write_to_query_buffer(offset, bytemuck::cast_slice(&numbers)).map(drop)
    })
}

pub unsafe fn get_sync(
    gl: &mut Context,
    sync: usize,
    name: u32,
    room: usize,
    length: *mut i32,
    values: *mut i32,
) -> GlResult {
    // SAFETY: the call gives room for `room` numbers and a length.
    unsafe { write_some(&gl.get_sync(sync, name)?, room, length, values) }
}

pub unsafe fn get_internal_format<T: Answer>(
    gl: &mut Context,
    target: u32,
    format: u32,
    name: u32,
    room: usize,
    values: *mut T,
) -> GlResult {
    // SAFETY: the call gives room for `room` numbers.
    unsafe { write_some(&gl.get_internal_format(target, format, name)?, room, std::ptr::null_mut(), values) }
}

pub unsafe fn get_pointer(gl: &mut Context, name: u32, result: *mut *mut c_void) -> GlResult {
    // SAFETY: the call gives room for one pointer.
    unsafe { write_address(result, gl.get_pointer(name)?) }
}

pub unsafe fn call_lists(
    gl: &mut Context,
    count: usize,
    format: NameFormat,
    lists: *const c_void,
) -> GlResult {
    // SAFETY: the call gives `count` offsets of this format.
    gl.call_lists(format, unsafe { slice(lists.cast(), count * format.bytes(), "lists") }?)
}

pub unsafe fn render_mode(gl: &mut Context, mode: Mode) -> GlResult<i32> {
    let (count, results) = gl.set_render_mode(mode)?;
    let buffer = std::ptr::with_exposed_provenance_mut(results.address);
    // SAFETY: the program keeps its buffer until the mode ends, and the words are no more than its size.
    unsafe { slice_mut(buffer, results.words.len(), "buffer") }?.copy_from_slice(&results.words);
    Ok(count)
}
