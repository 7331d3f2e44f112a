//! A shader's texture lookups, through the sampler that fixed function uses.

use super::machine::{Environment, Registers};
use super::operations::{derivative_x, derivative_y};
use super::{LevelOfDetail, Sample, Value};
use crate::sampler::{self, Binding, Detail, Lookup, Operation, Request, SampleScratch};
use crate::simd::color::{Color, ColorRows, Fixed, Float, Precision};
use crate::simd::{Count, Isa, Row, set_bits, simd};

#[derive(bytemuck::Zeroable)]
pub struct Sampling {
    scratch: SampleScratch,
    colors: ColorRows,
}

#[inline(always)]
fn copy<S: Isa>(s: S, registers: Registers, value: Value, count: Count, row: &mut Row) {
    let operand = registers.operand(s, 0, value);
    for vector in count.vectors() {
        row[vector] = operand.get(s, vector).lanes();
    }
}

/// Only `vectors` get results.
#[simd]
pub fn sample<S: Isa>(
    s: S,
    sample: &Sample,
    registers: Registers,
    environment: &Environment,
    sampling: &mut Sampling,
    (count, vectors): (Count, u16),
) {
    let unit = Binding::unit_of_sampler(sample.sampler.into());
    let precision = environment.bindings.iter().find(|binding| binding.unit == unit).map(|binding| {
        let request = describe(
            s,
            sample,
            binding,
            registers,
            environment.has_quads,
            &mut sampling.scratch.lookup,
            count,
        );
        sampler::sample(s, Request { vectors, ..request }, &mut sampling.scratch, count, &mut sampling.colors)
    });
    let targets = sample.to.map(|register| register.map(|register| registers.register(register)));
    let colors = &sampling.colors;
    for vector in set_bits(vectors).take_while(|vector| count.vectors().contains(vector)) {
        let Float(color) = match precision {
            Some(Precision::Fixed) => Fixed::load(s, colors, vector).settle(),
            Some(Precision::Float) => Float::load(s, colors, vector),
            None => Float::splat(s, [0.0, 0.0, 0.0, 1.0]),
        };
        for (target, component) in targets.iter().zip(color) {
            if let Some(target) = target {
                target.set(vector, component);
            }
        }
    }
}

/// Fills in `lookup`.
#[simd]
fn describe<'a, S: Isa>(
    s: S,
    sample: &Sample,
    binding: &'a Binding,
    registers: Registers,
    has_quads: bool,
    lookup: &mut Lookup,
    count: Count,
) -> Request<'a> {
    let texture = &*binding.texture;
    let axes = texture.coordinates().min(sample.coordinates.len());
    let mut request = Request {
        operation: sample.operation,
        offset: sample.offset,
        detail: Detail::Gradients,
        ..Request::new(texture, binding.lod_bias, Precision::Fixed)
    };
    for (value, row) in sample.coordinates.iter().zip(&mut lookup.coordinates).take(axes) {
        copy(s, registers, *value, count, row);
    }
    if sample.operation == Operation::Filter && texture.detail_needed() == Detail::None {
        return Request { detail: Detail::None, ..request };
    }
    if let LevelOfDetail::Biased(bias) = sample.level_of_detail {
        copy(s, registers, bias, count, &mut lookup.bias);
        request.biased = true;
    }
    match sample.level_of_detail {
        LevelOfDetail::Gradients(gradients) => {
            for (values, rows) in gradients.iter().zip(&mut lookup.gradients) {
                for (value, row) in values.iter().zip(rows).take(axes) {
                    copy(s, registers, *value, count, row);
                }
            }
        }
        LevelOfDetail::Implicit | LevelOfDetail::Biased(_) if has_quads => {
            for axis in 0..axes {
                for vector in count.vectors() {
                    let coordinate = lookup.coordinates[axis][vector].float(s);
                    lookup.gradients[0][axis][vector] = derivative_x(coordinate).lanes();
                    lookup.gradients[1][axis][vector] = derivative_y(coordinate).lanes();
                }
            }
        }
        other => {
            let level = if let LevelOfDetail::Explicit(level) = other { level } else { Value::float(0.0) };
            copy(s, registers, level, count, &mut lookup.detail);
            request.detail = Detail::Explicit;
        }
    }
    request
}
