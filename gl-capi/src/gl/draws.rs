//! The calls that draw from vertex arrays. They are unsafe because the program vouches for the arrays' pointers.

use super::arguments::slice;
use super::arrays::ProgramMemory;
use gl_core::arrays::{IndexedDraw, Indirect};
use gl_core::base::require;
use gl_core::raster::Topology;
use gl_core::{Context, FromGl, GlError, GlResult};
use std::ffi::c_void;

pub unsafe fn draw_arrays(gl: &mut Context, mode: Topology, first: usize, count: usize) -> GlResult {
    gl.draw_arrays(mode, first, count, 1, &ProgramMemory)
}

pub unsafe fn draw_elements(
    gl: &mut Context,
    mode: Topology,
    count: usize,
    kind: u32,
    indices: usize,
) -> GlResult {
    gl.draw_elements(IndexedDraw::new(mode, count, kind, indices), &ProgramMemory)
}

pub unsafe fn draw_elements_base_vertex(
    gl: &mut Context,
    mode: Topology,
    count: usize,
    kind: u32,
    indices: usize,
    base: i32,
) -> GlResult {
    gl.draw_elements(IndexedDraw { base, ..IndexedDraw::new(mode, count, kind, indices) }, &ProgramMemory)
}

pub unsafe fn draw_range_elements(
    gl: &mut Context,
    mode: Topology,
    start: u32,
    end: u32,
    count: usize,
    kind: u32,
    indices: usize,
) -> GlResult {
    // SAFETY: the same contract.
    unsafe { draw_range_elements_base_vertex(gl, mode, start, end, count, kind, indices, 0) }
}

#[expect(clippy::too_many_arguments, reason = "the call has them")]
pub unsafe fn draw_range_elements_base_vertex(
    gl: &mut Context,
    mode: Topology,
    start: u32,
    end: u32,
    count: usize,
    kind: u32,
    indices: usize,
    base: i32,
) -> GlResult {
    // Programs often misstate the range, so the indices themselves say which elements are read.
    require(start <= end, GlError::invalid_value("end", end, "must not be less than start"))?;
    gl.draw_elements(IndexedDraw { base, ..IndexedDraw::new(mode, count, kind, indices) }, &ProgramMemory)
}

fn refuse_in_display_list(gl: &Context) -> GlResult {
    require(
        !gl.is_compiling(),
        GlError::invalid_operation("instances cannot be drawn while a display list is open"),
    )
}

pub unsafe fn draw_arrays_instanced(
    gl: &mut Context,
    mode: Topology,
    first: usize,
    count: usize,
    instances: usize,
) -> GlResult {
    refuse_in_display_list(gl)?;
    gl.draw_arrays(mode, first, count, instances, &ProgramMemory)
}

pub unsafe fn draw_elements_instanced(
    gl: &mut Context,
    mode: Topology,
    count: usize,
    kind: u32,
    indices: usize,
    instances: usize,
) -> GlResult {
    refuse_in_display_list(gl)?;
    gl.draw_elements(
        IndexedDraw { instances, ..IndexedDraw::new(mode, count, kind, indices) },
        &ProgramMemory,
    )
}

pub unsafe fn draw_instances_base_vertex(
    gl: &mut Context,
    mode: Topology,
    count: usize,
    kind: u32,
    indices: usize,
    instances: usize,
    base: i32,
) -> GlResult {
    refuse_in_display_list(gl)?;
    gl.draw_elements(
        IndexedDraw { instances, base, ..IndexedDraw::new(mode, count, kind, indices) },
        &ProgramMemory,
    )
}

pub unsafe fn draw_transform_feedback(gl: &mut Context, mode: Topology, name: u32) -> GlResult {
    gl.draw_transform_feedback(mode, name, 0, 1, &ProgramMemory)
}

pub unsafe fn draw_stream(gl: &mut Context, mode: Topology, name: u32, stream: u32) -> GlResult {
    gl.draw_transform_feedback(mode, name, stream, 1, &ProgramMemory)
}

pub unsafe fn draw_feedback_instanced(
    gl: &mut Context,
    mode: Topology,
    name: u32,
    instances: usize,
) -> GlResult {
    // SAFETY: the same contract.
    unsafe { draw_stream_instanced(gl, mode, name, 0, instances) }
}

pub unsafe fn draw_stream_instanced(
    gl: &mut Context,
    mode: Topology,
    name: u32,
    stream: u32,
    instances: usize,
) -> GlResult {
    refuse_in_display_list(gl)?;
    gl.draw_transform_feedback(mode, name, stream, instances, &ProgramMemory)
}

pub unsafe fn draw_arrays_from_instance(
    gl: &mut Context,
    mode: Topology,
    first: usize,
    count: usize,
    instances: usize,
    base_instance: u32,
) -> GlResult {
    // SAFETY: the same contract.
    gl.numbered_draw(0, base_instance, |gl| unsafe {
        draw_arrays_instanced(gl, mode, first, count, instances)
    })
}

pub unsafe fn draw_elements_from_instance(
    gl: &mut Context,
    mode: Topology,
    count: usize,
    kind: u32,
    indices: usize,
    instances: usize,
    base_instance: u32,
) -> GlResult {
    // SAFETY: the same contract.
    unsafe { draw_from_vertex_and_instance(gl, mode, count, kind, indices, instances, 0, base_instance) }
}

#[expect(clippy::too_many_arguments, reason = "the call has them")]
pub unsafe fn draw_from_vertex_and_instance(
    gl: &mut Context,
    mode: Topology,
    count: usize,
    kind: u32,
    indices: usize,
    instances: usize,
    base: i32,
    base_instance: u32,
) -> GlResult {
    // SAFETY: the same contract.
    gl.numbered_draw(0, base_instance, |gl| unsafe {
        draw_instances_base_vertex(gl, mode, count, kind, indices, instances, base)
    })
}

pub unsafe fn draw_arrays_indirect(gl: &mut Context, mode: Topology, start: usize) -> GlResult {
    // SAFETY: the same contract.
    unsafe { multi_draw_arrays_indirect(gl, mode, start, 1, 0) }
}

pub unsafe fn multi_draw_arrays_indirect(
    gl: &mut Context,
    mode: Topology,
    start: usize,
    draws: usize,
    stride: usize,
) -> GlResult {
    refuse_in_display_list(gl)?;
    gl.draw_arrays_indirect(mode, Indirect { start, draws, stride }, &ProgramMemory)
}

pub unsafe fn draw_elements_indirect(gl: &mut Context, mode: Topology, kind: u32, start: usize) -> GlResult {
    // SAFETY: the same contract.
    unsafe { multi_draw_elements_indirect(gl, mode, kind, start, 1, 0) }
}

pub unsafe fn multi_draw_elements_indirect(
    gl: &mut Context,
    mode: Topology,
    kind: u32,
    start: usize,
    draws: usize,
    stride: usize,
) -> GlResult {
    refuse_in_display_list(gl)?;
    gl.draw_elements_indirect(mode, kind, Indirect { start, draws, stride }, &ProgramMemory)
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
    let mut draws = sizes(firsts, "first")?.zip(sizes(counts, "count")?).enumerate();
    draws.try_for_each(|(number, (first, count))| {
        gl.numbered_draw(number, 0, |gl| gl.draw_arrays(mode, first, count, 1, &ProgramMemory))
    })
}

fn draw_each(
    gl: &mut Context,
    mode: Topology,
    counts: &[i32],
    kind: u32,
    indices: &[*const c_void],
    bases: impl Iterator<Item = i32>,
) -> GlResult {
    for (number, ((count, indices), base)) in sizes(counts, "count")?.zip(indices).zip(bases).enumerate() {
        let call = IndexedDraw::new(mode, count, kind, indices.expose_provenance());
        gl.numbered_draw(number, 0, |gl| gl.draw_elements(IndexedDraw { base, ..call }, &ProgramMemory))?;
    }
    Ok(())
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
    draw_each(gl, mode, counts, kind, indices, std::iter::repeat(0))
}

pub unsafe fn multi_draw_elements_base_vertex(
    gl: &mut Context,
    mode: Topology,
    counts: *const i32,
    kind: u32,
    indices: *const *const c_void,
    draws: usize,
    bases: *const i32,
) -> GlResult {
    // SAFETY: the call gives `draws` of each.
    let (counts, indices, bases) = unsafe {
        (
            slice(counts, draws, "count")?,
            slice(indices, draws, "indices")?,
            slice(bases, draws, "basevertex")?,
        )
    };
    draw_each(gl, mode, counts, kind, indices, bases.iter().copied())
}
