//! Shaders and programs. Each pointer is as its GL call describes it.

use super::arguments::{read_array, slice, slice_mut};
use crate::platform::store;
use gl_core::program::{Active, AssemblyTarget, Kind, NumberKind, ShaderType, UniformData, UniformShape};
use gl_core::{Context, GlResult};
use std::borrow::Cow;
use std::ffi::{CStr, c_char};

/// # Safety
/// `pointer` is null, or points at `length` bytes or, if that is negative, at a C string.
unsafe fn text<'a>(pointer: *const c_char, length: i32, name: &'static str) -> GlResult<&'a [u8]> {
    // SAFETY: the caller's promise. A C string has at least one byte, and reading that refuses a null pointer.
    unsafe {
        match usize::try_from(length) {
            Ok(length) => slice(pointer.cast(), length, name),
            Err(_) => read_array::<_, 1>(pointer, name).map(|_| CStr::from_ptr(pointer).to_bytes()),
        }
    }
}

/// # Safety
/// `pointer` is null or points at a C string.
pub(super) unsafe fn identifier<'a>(pointer: *const c_char) -> GlResult<Cow<'a, str>> {
    // SAFETY: the caller's promise.
    unsafe { text(pointer, -1, "name") }.map(String::from_utf8_lossy)
}

/// Writes as much as fits before a final zero, and how much that was.
///
/// # Safety
/// `buffer` is null or has `room` bytes, and `length` is null or has room for a number.
pub(super) unsafe fn write_text(text: &[u8], room: usize, length: *mut i32, buffer: *mut c_char) -> GlResult {
    let room = if buffer.is_null() { 0 } else { room.min(text.len() + 1) };
    // SAFETY: the caller's promise.
    if let [start @ .., end] = unsafe { slice_mut(buffer.cast::<u8>(), room, "buffer") }? {
        start.copy_from_slice(&text[..room - 1]);
        *end = 0;
    }
    // SAFETY: the caller's promise.
    unsafe { store(length, room.saturating_sub(1) as i32) };
    Ok(())
}

/// # Safety
/// There are `count` strings, and as many lengths or none.
pub(super) unsafe fn sources<'a>(
    count: usize,
    strings: *const *const c_char,
    lengths: *const i32,
) -> GlResult<impl Iterator<Item = GlResult<&'a [u8]>>> {
    // SAFETY: the caller's promise.
    unsafe {
        let strings = slice(strings, count, "string")?.iter().enumerate();
        let length =
            move |index: usize| if lengths.is_null() { -1 } else { lengths.add(index).read_unaligned() };
        let missing = gl_core::GlError::invalid_operation("none of the strings may be a null pointer");
        Ok(strings.map(move |(index, string)| text(*string, length(index), "string").or(Err(missing))))
    }
}

pub unsafe fn shader_source(
    gl: &mut Context,
    shader: u32,
    count: usize,
    strings: *const *const c_char,
    lengths: *const i32,
) -> GlResult {
    // SAFETY: the call gives `count` strings, and as many lengths or none.
    gl.shader_source(shader, unsafe { sources(count, strings, lengths) }?)
}

pub unsafe fn get_shader_source(
    gl: &mut Context,
    shader: u32,
    room: usize,
    length: *mut i32,
    source: *mut c_char,
) -> GlResult {
    // SAFETY: the call gives room for the text and its length.
    unsafe { write_text(&gl.get_shader_source(shader)?, room, length, source) }
}

macro_rules! log_handlers {
    ($($handler:ident: $kind:ident),*) => {$(
        pub unsafe fn $handler(gl: &mut Context, object: u32, room: usize, length: *mut i32, log: *mut c_char) -> GlResult {
            // SAFETY: the call gives room for the text and its length.
            unsafe { write_text(gl.info_log(Kind::$kind, object)?.as_bytes(), room, length, log) }
        }
    )*};
}
log_handlers!(shader_log: Shader, program_log: Program, object_log: Either);

pub unsafe fn get_attached_shaders(
    gl: &mut Context,
    program: u32,
    room: usize,
    count: *mut i32,
    shaders: *mut u32,
) -> GlResult {
    let attached = gl.attached_shaders(program)?;
    let written = if shaders.is_null() { 0 } else { room.min(attached.len()) };
    // SAFETY: the call gives room for the names and their count.
    unsafe {
        slice_mut(shaders, written, "shaders")?.copy_from_slice(&attached[..written]);
        store(count, written as i32);
    }
    Ok(())
}

pub unsafe fn get_precision_format(
    gl: &mut Context,
    stage: ShaderType,
    kind: NumberKind,
    range: *mut i32,
    precision: *mut i32,
) -> GlResult {
    let format = gl.shader_precision_format(stage, kind)?;
    // SAFETY: the call gives room for two numbers and for one.
    unsafe {
        store(range.cast(), format.range);
        store(precision, format.precision);
    }
    Ok(())
}

macro_rules! active_handlers {
    ($($handler:ident),*) => {$(
        #[allow(clippy::too_many_arguments, reason = "the call has them")]
        pub unsafe fn $handler(
            gl: &mut Context,
            program: u32,
            index: u32,
            room: usize,
            length: *mut i32,
            size: *mut i32,
            kind: *mut u32,
            name: *mut c_char,
        ) -> GlResult {
            let active: Active = gl.$handler(program, index)?;
            // SAFETY: the call gives room for each result.
            unsafe {
                store(size, active.size);
                store(kind, active.kind);
                write_text(active.name.as_bytes(), room, length, name)
            }
        }
    )*};
}
active_handlers!(active_uniform, active_attribute, transform_feedback_varying);

pub unsafe fn bind_attrib_location(
    gl: &mut Context,
    program: u32,
    index: u32,
    name: *const c_char,
) -> GlResult {
    // SAFETY: the call gives a string.
    gl.bind_attrib_location(program, index, &unsafe { identifier(name) }?)
}

/// These give -1, not the usual zero, when they fail.
macro_rules! location_handlers {
    ($($handler:ident: $call:literal),*) => {$(
        pub unsafe fn $handler(gl: &mut Context, program: u32, name: *const c_char) -> GlResult<i32> {
            // SAFETY: the call gives a string.
            let found = gl.direct(|gl| gl.$handler(program, &unsafe { identifier(name) }?));
            let found = found.map_err(|error| gl.record_error($call, error)).ok().flatten();
            Ok(found.map_or(-1, |location| location as i32))
        }
    )*};
}
location_handlers!(uniform_location: "glGetUniformLocation", attribute_location: "glGetAttribLocation");

pub unsafe fn vectors<T: UniformData, const N: usize>(
    gl: &mut Context,
    location: i32,
    count: usize,
    values: *const T,
) -> GlResult {
    // SAFETY: the call gives `count` vectors.
    gl.uniforms(None, location, UniformShape::Vector(N), unsafe { slice(values, count * N, "value") }?)
}

pub unsafe fn program_vectors<T: UniformData, const N: usize>(
    gl: &mut Context,
    program: u32,
    location: i32,
    count: usize,
    values: *const T,
) -> GlResult {
    // SAFETY: the call gives `count` vectors.
    gl.uniforms(Some(program), location, UniformShape::Vector(N), unsafe {
        slice(values, count * N, "value")
    }?)
}

pub unsafe fn program_matrices<T: UniformData, const COLUMNS: usize, const ROWS: usize>(
    gl: &mut Context,
    program: u32,
    location: i32,
    count: usize,
    is_transposed: bool,
    values: *const T,
) -> GlResult {
    let shape = UniformShape::Matrix { columns: COLUMNS, rows: ROWS, is_transposed };
    // SAFETY: the call gives `count` matrices.
    gl.uniforms(Some(program), location, shape, unsafe { slice(values, count * shape.size(), "value") }?)
}

pub unsafe fn matrices<T: UniformData, const COLUMNS: usize, const ROWS: usize>(
    gl: &mut Context,
    location: i32,
    count: usize,
    is_transposed: bool,
    values: *const T,
) -> GlResult {
    let shape = UniformShape::Matrix { columns: COLUMNS, rows: ROWS, is_transposed };
    // SAFETY: the call gives `count` matrices.
    gl.uniforms(None, location, shape, unsafe { slice(values, count * shape.size(), "value") }?)
}

super::arguments::name_handlers!(gen_assembly_programs, delete_assembly_programs);

pub unsafe fn program_string(
    gl: &mut Context,
    target: AssemblyTarget,
    format: u32,
    length: usize,
    text: *const std::ffi::c_void,
) -> GlResult {
    // SAFETY: the call gives `length` bytes.
    let text = gl_core::base::try_copy(unsafe { slice(text.cast::<u8>(), length, "string") }?)?;
    gl.listed(move |gl| gl.program_string(target, format, &text))
}

pub unsafe fn get_program_string(
    gl: &mut Context,
    target: AssemblyTarget,
    name: u32,
    room: *mut std::ffi::c_void,
) -> GlResult {
    let text = gl.assembly_text(target, name)?;
    // SAFETY: the call gives room for the whole text.
    unsafe { slice_mut(room.cast(), text.len(), "string") }?.copy_from_slice(&text);
    Ok(())
}
