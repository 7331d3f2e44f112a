//! A shader's texture lookups, through the sampler that fixed function uses.

use super::machine::{Environment, Registers};
use super::operations::{derivative_x, derivative_y};
use super::{LevelOfDetail, Register, Sample, Value};
use crate::resource::pixel_history::{LookupHistory, TextureSource};
use crate::sampler::{self, Binding, Detail, Lookup, Operation, Request, SampleScratch, Shape, Texture};
use crate::simd::color::{Color, ColorRows, Fixed, Float, Precision};
use crate::simd::{Count, F, Isa, Row, align_stack, simd};

#[derive(bytemuck::Zeroable)]
pub struct Sampling {
    scratch: SampleScratch,
    colors: ColorRows,
}

#[inline(always)]
fn copy<S: Isa>(s: S, registers: Registers, value: Value, count: Count, row: &mut Row) {
    // A register gets a loop of its own, in which nothing is left to choose.
    if let Value::Register(register) = value {
        let operand = registers.register(register);
        for vector in count.vectors() {
            row[vector] = operand.get(s, vector).lanes();
        }
    } else {
        row.0.fill(registers.operand(s, 0, value).get(s, 0).lanes());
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
    let binding = environment.bindings.iter().find(|binding| binding.unit == unit);
    if let Some(binding) = binding
        && sample.operation == Operation::Filter
        && sample.offset == [0; 3]
    {
        let texture = &*binding.texture;
        let [x, y, z, ..] = sample.coordinates;
        let vectors = vectors & count.vector_bits();
        if texture.is_plain() {
            return sample_plain(s, texture, &mut sampling.scratch, [x, y], &sample.to, registers, vectors);
        }
        if texture.is_plain_volume()
            && let [Some(red), None, None, None] = sample.to
        {
            return sample_volume(s, texture, &mut sampling.scratch, [x, y, z], red, registers, vectors);
        }
    }
    let precision = binding.map(|binding| {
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
    let colors = &mut sampling.colors;
    if precision == Some(Precision::Fixed) {
        return deliver_fixed(s, sample, registers, colors, count);
    }
    for (index, to) in sample.to.into_iter().enumerate() {
        let Some(to) = to else { continue };
        if precision.is_none() {
            let is_alpha = index == 3 && matches!(sample.operation, Operation::Filter | Operation::Fetch);
            let is_one = is_alpha || sample.operation == Operation::Gather(3);
            colors[index].0.fill(F::splat(s, f32::from(is_one)).lanes());
        }
        let to = registers.register(to);
        for vector in count.vectors() {
            to.set(vector, colors[index][vector].float(s));
        }
    }
}

#[simd]
fn sample_plain<S: Isa>(
    s: S,
    texture: &Texture,
    scratch: &mut SampleScratch,
    [x, y]: [Value; 2],
    to: &[Option<Register>; 4],
    registers: Registers,
    vectors: u16,
) {
    align_stack();
    let x = registers.operand(s, 0, x);
    let y = registers.operand(s, 1, y);
    let mut operands = [None; 4];
    for (operand, to) in operands.iter_mut().zip(to) {
        *operand = to.map(|to| registers.register(to));
    }
    sampler::sample_plain(
        s,
        texture,
        scratch,
        vectors,
        #[inline(always)]
        |vector| [x.get(s, vector), y.get(s, vector)],
        #[inline(always)]
        |vector, Float(color)| {
            for (to, component) in operands.into_iter().zip(color) {
                if let Some(to) = to {
                    to.set(vector, component);
                }
            }
        },
    );
}

#[simd]
fn sample_volume<S: Isa>(
    s: S,
    texture: &Texture,
    scratch: &mut SampleScratch,
    [x, y, z]: [Value; 3],
    red: Register,
    registers: Registers,
    vectors: u16,
) {
    let x = registers.operand(s, 0, x);
    let y = registers.operand(s, 1, y);
    let z = registers.operand(s, 2, z);
    let red = registers.register(red);
    sampler::sample_volume(
        s,
        texture,
        scratch,
        vectors,
        #[inline(always)]
        |vector| [x.get(s, vector), y.get(s, vector), z.get(s, vector)],
        #[inline(always)]
        |vector, value| red.set(vector, value),
    );
}

/// The commonest sets of components get a loop of their own, which converts no others.
#[inline(always)]
fn deliver_fixed<S: Isa>(s: S, sample: &Sample, registers: Registers, colors: &ColorRows, count: Count) {
    macro_rules! deliver {
        ($($to:ident: $index:literal),*) => {{
            $(let $to = registers.register($to);)*
            for vector in count.vectors() {
                let Float(color) = Fixed::load(s, colors, vector).settle();
                $($to.set(vector, color[$index]);)*
            }
        }};
    }
    macro_rules! deliver_each {
        ($($index:literal),*) => {{ $(if let Some(to) = sample.to[$index] { deliver!(to: $index) })* }};
    }
    match sample.to {
        [Some(red), Some(green), Some(blue), Some(alpha)] => deliver!(red: 0, green: 1, blue: 2, alpha: 3),
        [Some(red), Some(green), Some(blue), None] => deliver!(red: 0, green: 1, blue: 2),
        _ => deliver_each!(0, 1, 2, 3),
    }
}

/// What [`sample`] is about to do in one lane of the first vector, if it reads texels.
pub fn explain<S: Isa>(
    s: S,
    sample: &Sample,
    registers: Registers,
    bindings: &[Binding],
    has_quads: bool,
    (count, lane): (Count, usize),
) -> Option<LookupHistory> {
    let source = TextureSource::Sampler(sample.sampler.into());
    let unit = Binding::unit_of_sampler(sample.sampler.into());
    let Some(binding) = bindings.iter().find(|binding| binding.unit == unit) else {
        return Some(LookupHistory::of_no_texture(source));
    };
    let mut lookup: Box<Lookup> = crate::system::zeroed().ok()?;
    let request = describe(s, sample, binding, registers, has_quads, &mut lookup, count);
    sampler::explain(s, source, request, &lookup, count, lane)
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
    let axes = texture.coordinates();
    let mut request = Request {
        operation: sample.operation,
        offset: sample.offset,
        detail: Detail::Gradients,
        ..Request::new(texture, binding.lod_bias, Precision::Fixed)
    };
    for (value, row) in sample.coordinates.iter().zip(&mut lookup.coordinates).take(axes) {
        copy(s, registers, *value, count, row);
    }
    if texture.shape() == Shape::CubeArray {
        copy(s, registers, sample.coordinates[4], count, &mut lookup.reference);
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
