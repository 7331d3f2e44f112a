//! Runs a fragment shader over a batch (section 3.11).

use super::batch::Batch;
use super::fixed_function::image_colors;
use super::interpolate;
use crate::color::{Color, ColorRows, Float};
use crate::plan::Plan;
use crate::queue::PixelKind;
use crate::row::{Count, Row};
use crate::shader::{Code, Environment, Input, Machine, Output, Value, Varying};
use crate::simd::{F, I, Isa, M, V4, simd};
use crate::tile::pixel_centers;
use crate::{DEPTH_MAX, Rect};

#[derive(bytemuck::Zeroable)]
pub struct Rows {
    pub colors: ColorRows,
    pub spare: Row,
    /// Not zero for a fragment that was discarded.
    pub discarded: Row,
    /// In steps.
    pub depths: Row,
}

/// The machine has been reserved for `code`, and keeps the outputs for [`read_color`].
#[simd]
pub fn run<S: Isa>(
    s: S,
    plan: &Plan,
    (code, machine): (&Code, &mut Machine),
    batch: &Batch,
    tile: Rect,
    rows: &mut Rows,
) {
    let has_image = plan.pixels == Some(PixelKind::Color);
    if has_image {
        image_colors::<S, Float<S>>(s, batch, false, &mut rows.colors);
    }
    interpolate::all(s, batch, &plan.kept.registers, machine.rows());
    for (input, register) in &code.inputs {
        let row = machine.row(*register);
        match (*input, plan.layout.input_slot(*input)) {
            (Input::Varying(Varying::Color { secondary: false, component, .. }), _) if has_image => {
                *row = rows.colors[usize::from(component)]
            }
            (_, Some(_)) => {}
            _ => window_input(s, *input, batch, tile, row),
        }
    }
    machine.run(
        s,
        code,
        Environment { uniforms: plan.uniforms, bindings: plan.bindings, has_quads: plan.has_quads },
        batch.count,
    );

    for vector in batch.count.vectors().filter(|_| plan.discards()) {
        rows.discarded[vector] =
            I::splat(s, 0).replace(M::from_bits(s, machine.discarded(vector)), 1).lanes();
    }
    if let Some(depth) = code.output(Output::FragDepth).filter(|_| plan.shader_writes_depth()) {
        let depth = machine.registers(plan.uniforms).operand(s, 0, depth);
        for vector in batch.count.vectors() {
            rows.depths[vector] = (depth.get(s, vector).saturate() * DEPTH_MAX as f32).round_to_int().lanes();
        }
    }
}

#[inline(always)]
fn window_input<S: Isa>(s: S, input: Input, batch: &Batch, tile: Rect, row: &mut Row) {
    for piece in batch.pieces() {
        let centers = pixel_centers(s, piece.block);
        let value = match input {
            Input::FragCoord(0) => centers[0] + tile.left as f32,
            Input::FragCoord(1) => centers[1] + tile.bottom as f32,
            Input::FragCoord(2) => piece.shape.depth_at(centers).to_float() / DEPTH_MAX as f32,
            Input::FragCoord(_) => piece.clip_w(s).recip(),
            Input::FrontFacing => F::splat(s, f32::from(!piece.shape.is_back())),
            _ => F::splat(s, 0.0),
        };
        row.store_span(piece.span, value.bits());
    }
}

/// Gets the colour for a draw buffer, and says whether the shader wrote any of it.
#[simd]
pub fn read_color<S: Isa, C: Color<S>>(
    s: S,
    plan: &Plan,
    (code, machine): (&Code, &mut Machine),
    buffer: u8,
    count: Count,
    colors: &mut ColorRows,
) -> bool {
    let output = |component| {
        code.output(Output::FragColor(component))
            .or_else(|| code.output(Output::FragData { buffer, component }))
    };
    let (values, registers) = ([0, 1, 2, 3].map(output), machine.registers(plan.uniforms));
    let mut operands = [registers.operand(s, 4, Value::Constant(0.0)); 4];
    for (number, (operand, value)) in operands.iter_mut().zip(values).enumerate() {
        if let Some(value) = value {
            *operand = registers.operand(s, number, value);
        }
    }
    for vector in count.vectors() {
        let [red, green, blue, alpha] = operands;
        C::from_floats(V4([
            red.get(s, vector),
            green.get(s, vector),
            blue.get(s, vector),
            alpha.get(s, vector),
        ]))
        .store(colors, vector);
    }
    values != [None; 4]
}
