//! A program's uniform blocks, outputs and recorded varyings. Each pointer is as its GL call describes it.

use super::arguments::{slice, write_values};
use super::program::{identifier, write_text};
use crate::platform::store;
use gl_core::program::Interface;
use gl_core::{Context, GlResult, Values};
use std::ffi::c_char;

/// # Safety
/// `names` is null or points at `count` C strings.
unsafe fn identifiers(names: *const *const c_char, count: usize) -> GlResult<Vec<String>> {
    // SAFETY: the caller's promise.
    unsafe { slice(names, count, "names")?.iter().map(|name| Ok(identifier(*name)?.into_owned())).collect() }
}

pub unsafe fn uniform_indices(
    gl: &mut Context,
    program: u32,
    count: usize,
    names: *const *const c_char,
    indices: *mut u32,
) -> GlResult {
    // SAFETY: the call gives `count` names, and room for as many indices.
    unsafe { write_values(indices, &gl.uniform_indices(program, &identifiers(names, count)?)?) }
}

pub unsafe fn get_active_uniforms(
    gl: &mut Context,
    program: u32,
    count: usize,
    indices: *const u32,
    name: u32,
) -> GlResult<Values> {
    // SAFETY: the call gives `count` indices.
    gl.get_active_uniforms(program, unsafe { slice(indices, count, "uniformIndices") }?, name)
}

pub unsafe fn uniform_name(
    gl: &mut Context,
    program: u32,
    index: u32,
    room: usize,
    length: *mut i32,
    name: *mut c_char,
) -> GlResult {
    // SAFETY: the call gives room for the text and its length.
    unsafe { write_text(gl.active_uniform(program, index)?.name.as_bytes(), room, length, name) }
}

/// Gives `GL_INVALID_INDEX`, not the usual zero, when it fails.
pub unsafe fn block_index(gl: &mut Context, program: u32, name: *const c_char) -> GlResult<u32> {
    // SAFETY: the call gives a string.
    let index = unsafe {
        super::resources::search(
            gl,
            "glGetUniformBlockIndex",
            Context::program_resource_index,
            program,
            Ok(Interface::UniformBlocks),
            name,
        )
    };
    Ok(index.cast_unsigned())
}

pub unsafe fn block_name(
    gl: &mut Context,
    program: u32,
    index: u32,
    room: usize,
    length: *mut i32,
    name: *mut c_char,
) -> GlResult {
    // SAFETY: the call gives room for the text and its length.
    unsafe { super::resources::name(gl, program, Interface::UniformBlocks, index, room, length, name) }
}

pub unsafe fn bind_output(gl: &mut Context, program: u32, location: u32, name: *const c_char) -> GlResult {
    // SAFETY: the call gives a string.
    unsafe { bind_indexed_output(gl, program, location, 0, name) }
}

pub unsafe fn bind_indexed_output(
    gl: &mut Context,
    program: u32,
    location: u32,
    index: u32,
    name: *const c_char,
) -> GlResult {
    // SAFETY: the call gives a string.
    gl.bind_frag_data_location(program, location, index, &unsafe { identifier(name) }?)
}

/// An output's location (`PART` 0) or index (1). Gives -1, not the usual zero, when it fails.
pub unsafe fn output_place<const PART: usize>(
    gl: &mut Context,
    program: u32,
    name: *const c_char,
) -> GlResult<i32> {
    let call = ["glGetFragDataLocation", "glGetFragDataIndex"][PART];
    // SAFETY: the call gives a string.
    let found = gl.direct(|gl| gl.frag_data_place(program, &unsafe { identifier(name) }?));
    let found = found.map_err(|error| gl.record_error(call, error)).ok().flatten();
    Ok(found.map_or(-1, |place| place[PART] as i32))
}

pub unsafe fn feedback_varyings(
    gl: &mut Context,
    program: u32,
    count: usize,
    names: *const *const c_char,
    mode: u32,
) -> GlResult {
    // SAFETY: the call gives `count` names.
    gl.transform_feedback_varyings(program, unsafe { identifiers(names, count) }?, mode)
}

pub unsafe fn get_program_binary(
    gl: &mut Context,
    program: u32,
    _room: usize,
    length: *mut i32,
    _format: usize,
    _binary: usize,
) -> GlResult {
    // SAFETY: the call gives room for a length, or none.
    unsafe { store(length, 0) };
    gl.get_program_binary(program)
}
