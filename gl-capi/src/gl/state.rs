//! Strings, queries, display lists, selection and feedback. Each pointer is as its GL call describes it.

use super::arguments::{name_handlers, slice, slice_mut, write_address};
use crate::platform::store;
use gl_core::draw::Mode;
use gl_core::lists::NameFormat;
use gl_core::{Context, GlResult, Values};
use std::ffi::c_void;

name_handlers!(gen_queries, delete_queries);

pub fn get_string(gl: &mut Context, name: u32) -> GlResult<*const u8> {
    Ok(gl.string(name)?.as_ptr().cast())
}

pub fn get_indexed_string(gl: &mut Context, name: u32, index: u32) -> GlResult<*const u8> {
    Ok(gl.indexed_string(name, index)?.as_ptr().cast())
}

/// Writes as many as fit, and returns how many that was.
///
/// # Safety
/// `pointer` is null or has room for `room` numbers.
unsafe fn write_integers(values: &Values, room: usize, pointer: *mut i32) -> GlResult<usize> {
    let numbers: Vec<i32> = values.integers().take(room).collect();
    // SAFETY: the caller's promise.
    unsafe { slice_mut(pointer, numbers.len(), "params") }?.copy_from_slice(&numbers);
    Ok(numbers.len())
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
    unsafe {
        let written = write_integers(&gl.get_sync(sync, name)?, room, values)?;
        store(length, written as i32);
    }
    Ok(())
}

pub unsafe fn get_internal_format(
    gl: &mut Context,
    target: u32,
    format: u32,
    name: u32,
    room: usize,
    values: *mut i32,
) -> GlResult {
    // SAFETY: the call gives room for `room` numbers.
    unsafe { write_integers(&gl.get_internal_format(target, format, name)?, room, values) }.map(drop)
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
