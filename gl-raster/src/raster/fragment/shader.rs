//! Runs a fragment shader over a batch (section 3.11).

use super::batch::{Batch, Piece};
use super::fixed_function::image_colors;
use super::interpolate;
use crate::raster::pass::Plan;
use crate::raster::tile::{sample_offset, shading_points};
use crate::resource::{PixelKind, Rect};
use crate::shader::{
    Code, Environment, Input, Machine, Operand, Output, Routine, SampleWitness, Value, Varying,
};
use crate::simd::color::{Clamp, Color, ColorRows, Float};
use crate::simd::{Count, F, I, Isa, M, Row, V4, simd};

#[derive(bytemuck::Zeroable)]
pub struct Rows {
    pub colors: ColorRows,
    pub second_colors: ColorRows,
    pub spare: Row,
    /// Not zero for a fragment that was discarded.
    pub discarded: Row,
    /// Their keys.
    pub depths: Row,
    pub sample_masks: Row,
    /// See [`Input::Coverage`].
    coverage: Row,
}

/// A shader with all that it needs to run. The machine has been reserved for the code.
pub struct Invocation<'a> {
    pub routine: Routine<'a>,
    pub uniforms: &'a [u32],
    pub machine: &'a mut Machine,
    pub witness: Option<SampleWitness<'a>>,
}

/// Only loads the inputs, which [`run`] does too.
#[simd]
pub fn load<S: Isa>(s: S, plan: &Plan, shader: &mut Invocation, batch: &Batch, tile: Rect, rows: &mut Rows) {
    load_inputs(s, plan, shader, batch, tile, rows);
}

/// The machine keeps the outputs for [`read_color`].
#[simd]
pub fn run<S: Isa>(s: S, plan: &Plan, shader: &mut Invocation, batch: &Batch, tile: Rect, rows: &mut Rows) {
    load_inputs(s, plan, shader, batch, tile, rows);
    let Invocation { routine, uniforms, machine, witness } = shader;
    let mut environment =
        Environment { witness: *witness, has_quads: plan.has_quads, ..plan.environment(uniforms) };
    if plan.fragments_store() {
        for vector in batch.count.vectors() {
            environment.memory.helpers.0[vector] |= rows.coverage[vector].int(s).eq(0).bits();
        }
    }
    machine.run(s, *routine, &environment, batch.count);
    if plan.shader_masks_samples()
        && let Some(mask) = routine.code.output(Output::SampleMask)
    {
        let mask = machine.registers(uniforms).operand(s, 0, mask);
        for vector in batch.count.vectors() {
            rows.sample_masks[vector] = mask.get(s, vector).lanes();
        }
    }

    if plan.discards() {
        for vector in batch.count.vectors() {
            rows.discarded[vector] =
                I::splat(s, 0).replace(M::from_bits(s, machine.discarded(vector)), 1).lanes();
        }
    }
    if plan.shader_writes_depth()
        && let Some(depth) = routine.code.output(Output::FragDepth)
    {
        let depth = machine.registers(uniforms).operand(s, 0, depth);
        let [near, far] = plan.primitive.depth_range;
        for vector in batch.count.vectors() {
            let mut depth = depth.get(s, vector);
            if plan.primitive.clamps_depth {
                depth = depth.clamp(near.min(far), near.max(far));
            }
            rows.depths[vector] = plan.depth_kind.key(depth).lanes();
        }
    }
}

#[simd]
fn find_coverage<S: Isa>(s: S, plan: &Plan, batch: &Batch, row: &mut Row) {
    for covered in batch.blocks.iter() {
        let mut bits = I::splat(s, 0);
        for (sample, lanes) in covered.coverage.0.into_iter().enumerate() {
            bits = bits.replace(M::from_bits(s, lanes), bits | 1 << sample);
        }
        row.store_span(
            covered.span,
            if plan.multisampling {
                bits & i32::from(!plan.fragment.coverage.masked_samples)
            } else {
                bits.min(1)
            },
        );
    }
}

#[inline(always)]
fn load_inputs<S: Isa>(
    s: S,
    plan: &Plan,
    shader: &mut Invocation,
    batch: &Batch,
    tile: Rect,
    Rows { colors: spare, coverage, .. }: &mut Rows,
) {
    if plan.shaders.is_some_and(|shaders| shaders.reads_coverage || shaders.fragments_store) {
        find_coverage(s, plan, batch, coverage);
    }
    let has_image = plan.pixels == Some(PixelKind::Color);
    if has_image {
        image_colors::<S, Float<S>>(s, plan, batch, spare);
    }
    interpolate::all(s, batch, &plan.record_varyings.registers, shader.machine.rows());
    if !plan.record_varyings.qualified.is_empty() {
        interpolate::qualified(s, plan, batch, shader.machine.rows());
    }
    for (input, register) in &shader.routine.code.inputs {
        let row = shader.machine.row(*register);
        if has_image && let Input::Varying(Varying::Color { secondary: false, component, .. }) = *input {
            *row = spare[usize::from(component)];
        } else if *input == Input::Coverage {
            *row = *coverage;
        } else if plan.layout.input_slot(*input).is_none() {
            for piece in batch.pieces() {
                row.store_span(piece.span, uninterpolated(s, plan, *input, piece, batch.sample, tile).bits());
            }
        }
    }
}

#[inline(always)]
fn uninterpolated<S: Isa>(
    s: S,
    plan: &Plan,
    input: Input,
    piece: Piece,
    sample: Option<usize>,
    tile: Rect,
) -> F<S> {
    let centers = shading_points(s, piece.block, sample);
    match (input, plan.record_varyings.identity_place) {
        (Input::FragCoord(0), _) => centers[0] + tile.left as f32,
        (Input::FragCoord(1), _) => centers[1] + tile.bottom as f32,
        (Input::FragCoord(2), _) => {
            plan.depth_kind.depth(piece.primitive.depth_plane(plan.depth_kind).at(centers))
        }
        (Input::FragCoord(_), _) => piece.clip_w(s).recip(),
        (Input::SampleNumber, _) => I::splat(s, sample.unwrap_or(0) as i32).as_float(),
        (Input::SampleOffset(axis), _) => F::splat(s, sample_offset(sample)[usize::from(axis)]),
        (Input::FrontFacing, _) => M::splat(s, !piece.primitive.is_back()).to_words().as_float(),
        (Input::Identity(part), Some(place)) => {
            I::word(s, piece.primitive.varyings[place..].as_flattened()[part as usize]).as_float()
        }
        _ => F::splat(s, 0.0),
    }
}

/// Which of a shader's colours to read.
#[derive(Clone, Copy)]
pub enum Source {
    Buffer(u8),
    Second,
}

impl Source {
    fn values(self, code: &Code) -> [Option<Value>; 4] {
        let mut values = [None; 4];
        for &(output, value) in &code.outputs {
            let component = match (self, output) {
                (Self::Buffer(_), Output::FragColor(component))
                | (Self::Second, Output::SecondColor(component)) => component,
                (Self::Buffer(wanted), Output::FragData { buffer, component }) if buffer == wanted => {
                    component
                }
                _ => continue,
            };
            values[usize::from(component)] = Some(value);
        }
        values
    }
}

/// Gets a colour, and says whether the shader wrote any of it.
#[simd]
pub fn read_color<S: Isa, C: Color<S>>(
    s: S,
    clamp: Clamp,
    shader: &mut Invocation,
    source: Source,
    count: Count,
    colors: &mut ColorRows,
) -> bool {
    let values = source.values(shader.routine.code);
    let registers = shader.machine.registers(shader.uniforms);
    // Four registers get a loop of their own, in which nothing is left to choose.
    if let [
        Some(Value::Register(r)),
        Some(Value::Register(g)),
        Some(Value::Register(b)),
        Some(Value::Register(a)),
    ] = values
    {
        let operands =
            [registers.register(r), registers.register(g), registers.register(b), registers.register(a)];
        convert::<S, C>(s, clamp, operands, count, colors);
        return true;
    }
    let mut operands = [registers.operand(s, 4, Value::float(0.0)); 4];
    for (number, (operand, value)) in operands.iter_mut().zip(values).enumerate() {
        if let Some(value) = value {
            *operand = registers.operand(s, number, value);
        }
    }
    convert::<S, C>(s, clamp, operands, count, colors);
    values != [None; 4]
}

#[inline(always)]
fn convert<S: Isa, C: Color<S>>(
    s: S,
    clamp: Clamp,
    operands: [Operand; 4],
    count: Count,
    colors: &mut ColorRows,
) {
    let [red, green, blue, alpha] = operands;
    for vector in count.vectors() {
        let color = V4([red.get(s, vector), green.get(s, vector), blue.get(s, vector), alpha.get(s, vector)]);
        C::from_floats(color).clamped(clamp).store(colors, vector);
    }
}
