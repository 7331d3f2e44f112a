//! Program pipelines, subroutines and the queries of interfaces. Each pointer is as its GL call describes it.

#![allow(clippy::too_many_arguments, reason = "these are the commands' own arguments")]

use super::arguments::{name_handlers, slice, write_some};
use super::program::{identifier, sources, write_text};
use gl_core::program::{Interface, ShaderType};
use gl_core::{Context, GlResult};
use std::ffi::c_char;

name_handlers!(gen_program_pipelines, delete_program_pipelines);

pub unsafe fn pipeline_log(
    gl: &mut Context,
    pipeline: u32,
    room: usize,
    length: *mut i32,
    log: *mut c_char,
) -> GlResult {
    // SAFETY: the call gives room for the text and its length.
    unsafe { write_text(gl.program_pipeline_log(pipeline)?.as_bytes(), room, length, log) }
}

pub unsafe fn create_shader_program(
    gl: &mut Context,
    kind: ShaderType,
    count: usize,
    strings: *const *const c_char,
) -> GlResult<u32> {
    // SAFETY: the call gives `count` strings.
    gl.create_shader_program(kind, unsafe { sources(count, strings, std::ptr::null()) }?)
}

type Search = fn(&mut Context, u32, Interface, &str) -> GlResult<Option<usize>>;

/// Gives -1, which is also `GL_INVALID_INDEX`, and not the usual zero, when it fails.
///
/// # Safety
/// `name` is null or points at a C string.
pub(super) unsafe fn search(
    gl: &mut Context,
    call: &'static str,
    search: Search,
    program: u32,
    interface: GlResult<Interface>,
    name: *const c_char,
) -> i32 {
    // SAFETY: the caller's promise.
    let found = gl.direct(|gl| search(gl, program, interface?, &unsafe { identifier(name) }?));
    found.map_err(|error| gl.record_error(call, error)).ok().flatten().map_or(-1, |number| number as i32)
}

fn interface(gl: &Context, name: u32) -> GlResult<Interface> {
    gl_core::FromGl::admit(name, "programInterface", gl.features)
}

fn of_stage(
    gl: &Context,
    kind: u32,
    interface: fn(gl_core::program::Stage) -> Interface,
) -> GlResult<Interface> {
    <ShaderType as gl_core::FromGl<u32>>::admit(kind, "shadertype", gl.features)
        .map(|kind| interface(kind.stage()))
}

/// Declares the handlers that find a resource by its name. `$interface` says which interface their constant names.
macro_rules! search_handlers {
    ($($handler:ident -> $result:ty: $call:literal, $search:ident, $interface:expr;)*) => {$(
        pub unsafe fn $handler(gl: &mut Context, program: u32, constant: u32, name: *const c_char) -> GlResult<$result> {
            let interface = $interface(gl, constant);
            // SAFETY: the call gives a string.
            Ok(unsafe { search(gl, $call, Context::$search, program, interface, name) } as $result)
        }
    )*};
}

search_handlers! {
    index -> u32: "glGetProgramResourceIndex", program_resource_index, interface;
    location -> i32: "glGetProgramResourceLocation", program_resource_location, interface;
    location_index -> i32: "glGetProgramResourceLocationIndex", program_resource_location_index, interface;
    subroutine_index -> u32: "glGetSubroutineIndex", program_resource_index,
        |gl, kind| of_stage(gl, kind, Interface::Subroutines);
    subroutine_location -> i32: "glGetSubroutineUniformLocation", program_resource_location,
        |gl, kind| of_stage(gl, kind, Interface::SubroutineUniforms);
}

pub unsafe fn name(
    gl: &mut Context,
    program: u32,
    interface: Interface,
    index: u32,
    room: usize,
    length: *mut i32,
    name: *mut c_char,
) -> GlResult {
    // SAFETY: the call gives room for the text and its length.
    unsafe { write_text(gl.program_resource_name(program, interface, index)?.as_bytes(), room, length, name) }
}

pub unsafe fn subroutine_name<const OF_UNIFORM: bool>(
    gl: &mut Context,
    program: u32,
    kind: ShaderType,
    index: u32,
    room: usize,
    length: *mut i32,
    text: *mut c_char,
) -> GlResult {
    let interface = if OF_UNIFORM { Interface::SubroutineUniforms } else { Interface::Subroutines };
    // SAFETY: the same contract.
    unsafe { name(gl, program, interface(kind.stage()), index, room, length, text) }
}

pub unsafe fn properties(
    gl: &mut Context,
    program: u32,
    interface: Interface,
    index: u32,
    count: usize,
    properties: *const u32,
    room: usize,
    length: *mut i32,
    values: *mut i32,
) -> GlResult {
    // SAFETY: the call gives `count` properties, and room for `room` numbers and a length.
    unsafe {
        write_some(
            &gl.get_program_resource(program, interface, index, slice(properties, count, "props")?)?,
            room,
            length,
            values,
        )
    }
}

pub unsafe fn uniform_subroutines(
    gl: &mut Context,
    kind: ShaderType,
    count: usize,
    indices: *const u32,
) -> GlResult {
    // SAFETY: the call gives `count` indices.
    let indices = gl_core::base::try_copy(unsafe { slice(indices, count, "indices") }?)?;
    gl.listed(move |gl| gl.uniform_subroutines(kind, &indices))
}
