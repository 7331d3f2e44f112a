//! The commands that set a run of bindings or viewports. Each pointer is as its GL call describes it.

use super::arguments::{read_array, slice};
use gl_core::arrays::BufferTarget;
use gl_core::base::require;
use gl_core::raster::limits::{GENERIC_ATTRIBUTES, IMAGE_UNITS};
use gl_core::transform::viewport_range;
use gl_core::{Context, FromGl, GlError, GlResult};

/// Gives `bind` each binding point, its place in the call's arrays, and its name. One that fails stops no other.
///
/// # Safety
/// `names` is null, which stands for zeros, or has `count` names.
unsafe fn bind_each(
    first: u32,
    count: usize,
    points: usize,
    names: *const u32,
    mut bind: impl FnMut(u32, usize, u32) -> GlResult,
) -> GlResult {
    require(
        first as usize + count <= points,
        GlError::invalid_operation("first + count is past the last binding point"),
    )?;
    // SAFETY: the caller's promise.
    let names = unsafe { slice(names, count, "names") }.unwrap_or_default();
    let mut outcome = Ok(());
    for place in 0..count {
        outcome = outcome.and(bind(first + place as u32, place, names.get(place).copied().unwrap_or(0)));
    }
    outcome
}

/// # Safety
/// `array` is null or has a value at `place`.
unsafe fn element<T: Copy>(array: *const T, place: usize, name: &'static str) -> GlResult<T> {
    // SAFETY: the caller's promise.
    unsafe { read_array::<T, 1>(if array.is_null() { array } else { array.add(place) }, name) }
        .map(|[value]| value)
}

pub unsafe fn bind_buffers_base(
    gl: &mut Context,
    target: BufferTarget,
    first: u32,
    count: usize,
    names: *const u32,
) -> GlResult {
    let points = gl.binding_points(target)?;
    // SAFETY: the call gives `count` names, or none.
    unsafe {
        bind_each(first, count, points, names, |index, _, name| {
            gl.bind_existing_range(target, index, name, None)
        })
    }
}

pub unsafe fn bind_buffers_range(
    gl: &mut Context,
    target: BufferTarget,
    first: u32,
    count: usize,
    names: *const u32,
    offsets: *const isize,
    sizes: *const isize,
) -> GlResult {
    let points = gl.binding_points(target)?;
    // SAFETY: the call gives `count` of each, or no names.
    unsafe {
        bind_each(first, count, points, names, |index, place, name| {
            let range = if name == 0 {
                None
            } else {
                Some([element(offsets, place, "offsets")?, element(sizes, place, "sizes")?])
            };
            gl.bind_existing_range(target, index, name, range)
        })
    }
}

pub unsafe fn bind_vertex_buffers(
    gl: &mut Context,
    first: u32,
    count: usize,
    names: *const u32,
    offsets: *const isize,
    strides: *const i32,
) -> GlResult {
    const INITIAL_STRIDE: usize = 16;
    // SAFETY: the call gives `count` of each, or no names.
    unsafe {
        bind_each(first, count, GENERIC_ATTRIBUTES, names, |index, place, name| {
            let index = FromGl::from_gl(index, "first")?;
            if names.is_null() {
                return gl.bind_vertex_buffer(index, 0, 0, INITIAL_STRIDE);
            }
            require(
                name == 0 || gl.is_buffer(name)?,
                GlError::invalid_operation("must name a buffer").of("buffers", name),
            )?;
            let offset = usize::from_gl(element(offsets, place, "offsets")?, "offsets")?;
            gl.bind_vertex_buffer(
                index,
                name,
                offset,
                usize::from_gl(element(strides, place, "strides")?, "strides")?,
            )
        })
    }
}

pub unsafe fn bind_textures(gl: &mut Context, first: u32, count: usize, names: *const u32) -> GlResult {
    // SAFETY: the call gives `count` names, or none.
    unsafe { bind_each(first, count, IMAGE_UNITS, names, |unit, _, name| gl.bind_texture_unit(unit, name)) }
}

pub unsafe fn bind_samplers(gl: &mut Context, first: u32, count: usize, names: *const u32) -> GlResult {
    // SAFETY: the call gives `count` names, or none.
    unsafe { bind_each(first, count, IMAGE_UNITS, names, |unit, _, name| gl.bind_sampler(unit, name)) }
}

pub unsafe fn bind_image_textures(gl: &mut Context, first: u32, count: usize, names: *const u32) -> GlResult {
    // SAFETY: the call gives `count` names, or none.
    unsafe {
        bind_each(first, count, gl_core::texture::IMAGES, names, |unit, _, name| {
            gl.bind_whole_image(unit, name)
        })
    }
}

/// Declares the handlers that take some numbers for each of a run of viewports.
macro_rules! viewport_handlers {
    ($($handler:ident: [$number:ty; $each:literal]),*) => {$(
        pub unsafe fn $handler(gl: &mut Context, first: u32, count: usize, values: *const $number) -> GlResult {
            viewport_range(first, count)?;
            // SAFETY: the call gives so many numbers for each of `count` viewports.
            let values = unsafe { slice(values.cast::<[$number; $each]>(), count, "v") }?.to_vec();
            gl.listed(move |gl| gl.$handler(first, &values))
        }
    )*};
}

viewport_handlers!(viewport_array: [f32; 4], scissor_array: [i32; 4], depth_range_array: [f64; 2]);
