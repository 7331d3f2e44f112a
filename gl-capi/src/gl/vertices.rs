//! Rectangles and evaluators. Each pointer is as its GL call describes it.

use super::arguments::read_array;
use gl_core::base::Component;
use gl_core::evaluator::Axis;
use gl_core::{Context, GlResult};

pub unsafe fn rect<T: Component>(gl: &mut Context, first: *const T, second: *const T) -> GlResult {
    // SAFETY: the call gives two coordinates at each pointer.
    let ([x1, y1], [x2, y2]) = unsafe { (read_array(first, "v1")?, read_array(second, "v2")?) };
    gl.rect(x1.to_f32(), y1.to_f32(), x2.to_f32(), y2.to_f32())
}

unsafe fn map<T: Component>(gl: &mut Context, target: u32, axes: &[Axis], points: *const T) -> GlResult {
    gl.define_map(target, axes, |index| {
        // SAFETY: only numbers that the orders and strides describe are asked for, and null fails on the first.
        Ok(unsafe { read_array::<T, 1>(points.wrapping_add(index), "points") }?[0].to_f32())
    })
}

pub unsafe fn map_1<T: Component>(
    gl: &mut Context,
    target: u32,
    u1: f32,
    u2: f32,
    stride: i32,
    order: i32,
    points: *const T,
) -> GlResult {
    // SAFETY: the caller's promise.
    unsafe { map(gl, target, &[Axis { domain: [u1, u2], stride, order }], points) }
}

#[allow(clippy::too_many_arguments, reason = "those of glMap2")]
pub unsafe fn map_2<T: Component>(
    gl: &mut Context,
    target: u32,
    u1: f32,
    u2: f32,
    u_stride: i32,
    u_order: i32,
    v1: f32,
    v2: f32,
    v_stride: i32,
    v_order: i32,
    points: *const T,
) -> GlResult {
    let u = Axis { domain: [u1, u2], stride: u_stride, order: u_order };
    let v = Axis { domain: [v1, v2], stride: v_stride, order: v_order };
    // SAFETY: the caller's promise.
    unsafe { map(gl, target, &[u, v], points) }
}
