//! The queries of `ARB_robustness`. Each is a plain query that is told how many bytes it may write.
#![expect(clippy::too_many_arguments, reason = "these are the commands' own arguments")]

use super::arguments::{Answer, write_values};
use super::pixels::{self, Output};
use super::texture;
use gl_core::base::require;
use gl_core::evaluator::MapTarget;
use gl_core::pixels::{FilterTarget, HistogramTarget, MapEntry, MapName, MinmaxTarget, TableTarget};
use gl_core::{Context, GlError, GlResult, Values};

/// # Safety
/// `pointer` is null or has `room` bytes.
unsafe fn write_within<T: Answer>(pointer: *mut T, room: i32, values: &Values) -> GlResult {
    require(values.doubles().count() * size_of::<T>() <= room.max(0) as usize, GlError::NO_ROOM)?;
    // SAFETY: the values fit in the room.
    unsafe { write_values(pointer, values) }
}

pub unsafe fn get_uniform<T: Answer>(
    gl: &mut Context,
    program: u32,
    location: i32,
    room: i32,
    values: *mut T,
) -> GlResult {
    // SAFETY: the call gives `room` bytes.
    unsafe { write_within(values, room, &gl.get_uniform(program, location)?) }
}

pub unsafe fn get_map<T: Answer>(
    gl: &mut Context,
    target: MapTarget,
    query: u32,
    room: i32,
    values: *mut T,
) -> GlResult {
    // SAFETY: the call gives `room` bytes.
    unsafe { write_within(values, room, &gl.get_map(target, query)?) }
}

/// Declares each handler as another with a `room` before its last argument.
macro_rules! bounded_handlers {
    ($($module:ident::$name:ident $(<$generic:ident: $bound:ident>)? ($($argument:ident: $kind:ty),*) $output:ty;)*) => {$(
        pub fn $name $(<$generic: $bound>)? (gl: &mut Context, $($argument: $kind,)* room: i32, data: $output) -> GlResult {
            $module::$name(gl, $($argument,)* data.within(room))
        }
    )*};
}

bounded_handlers! {
    pixels::read_pixels(x: i32, y: i32, width: usize, height: usize, format: u32, kind: u32) Output;
    pixels::get_pixel_map<T: MapEntry>(map: MapName) Output<T>;
    pixels::get_polygon_stipple() Output<u8>;
    pixels::get_color_table(target: TableTarget, format: u32, kind: u32) Output;
    pixels::get_convolution_filter(target: FilterTarget, format: u32, kind: u32) Output;
    pixels::get_histogram(target: HistogramTarget, reset: bool, format: u32, kind: u32) Output;
    pixels::get_minmax(target: MinmaxTarget, reset: bool, format: u32, kind: u32) Output;
    texture::get_tex_image(target: u32, level: i32, format: u32, kind: u32) Output;
    texture::get_compressed_tex_image(target: u32, level: i32) Output;
}

pub fn get_separable_filter(
    gl: &mut Context,
    target: u32,
    format: u32,
    kind: u32,
    row_room: i32,
    row: Output,
    column_room: i32,
    column: Output,
    span: Output,
) -> GlResult {
    pixels::get_separable_filter(
        gl,
        target,
        format,
        kind,
        row.within(row_room),
        column.within(column_room),
        span,
    )
}
