//! Texture lookups.

use super::Built;
use super::lowering::{Lowering, Value};
use crate::SamplerUse;
use crate::ir::{Detail, Dimensions, Expression, Lookup, Sampler, Type};
use crate::scalar::{Op, Term};
use gl_raster::limits::SAMPLES;
use gl_raster::shader::{Binary, LookupOperation, Ternary, Unary};

/// Those of [`Op::Sample`].
const COORDINATES: usize = 5;

/// The place of `wanted` among those that are `known`, which gain it if it is new.
pub fn number_of<T: PartialEq>(known: &mut Vec<T>, wanted: T) -> Built<u8> {
    let number = known.iter().position(|other| *other == wanted).unwrap_or_else(|| {
        known.push(wanted);
        known.len() - 1
    });
    u8::try_from(number).or(Err("the program uses far too many samplers, images or buffers".to_owned()))
}

/// The operands of [`Op::Sample`] for a filtered lookup. `more` follow the coordinates.
fn filter_inputs<'g>(kind: Sampler, lookup: Lookup, given: &[Term<'g>], more: &[Value<'g>]) -> Vec<Term<'g>> {
    let zero = given[0].graph.word(0);
    let is_reference = |axis: usize| kind.is_shadow && axis + 1 == kind.coordinates();
    let coordinate = |axis: usize| match axis < kind.dimensions.coordinates() || is_reference(axis) {
        true if lookup.is_projective => given[axis] / given[given.len() - 1],
        true => given[axis],
        false => zero,
    };
    let mut inputs: Vec<_> = (0..COORDINATES).map(coordinate).collect();
    let length = if lookup.detail == Detail::Gradients { 3 } else { 1 };
    for value in more {
        inputs.extend(value.iter().copied().chain([zero; 2]).take(length));
    }
    inputs
}

/// The same for a fetch. The rasterizer keeps each sample as a layer.
fn fetch_inputs<'g>(kind: Sampler, given: &[Term<'g>], level_or_sample: Option<Term<'g>>) -> Vec<Term<'g>> {
    let zero = given[0].graph.word(0);
    let mut inputs: Vec<_> = given.iter().copied().chain([zero; COORDINATES]).take(COORDINATES + 1).collect();
    match level_or_sample {
        Some(sample) if kind.dimensions.is_multisample() => {
            let first = inputs[2].with(Binary::IntMultiply, SAMPLES);
            inputs[2] = first.binary(Binary::IntAdd, sample.with(Binary::UintMin, SAMPLES - 1));
        }
        level => inputs[COORDINATES] = level.unwrap_or(zero),
    }
    inputs
}

impl<'g> Lowering<'_, 'g> {
    pub fn lookup(&mut self, expression: &Expression, lookup: Lookup) -> Built<Value<'g>> {
        let operands = &expression.operands;
        let Type::Sampler(kind) = operands[0].ty else { unreachable!("a lookup starts with its sampler") };
        let mut values = self.evaluate_all(operands)?;
        let zero = self.graph.word(0);
        let is_gather = matches!(lookup.operation, LookupOperation::Gather(_));
        let is_filter = lookup.operation == LookupOperation::Filter;
        // A reference that the coordinates have no room for follows them.
        if kind.is_shadow && (is_gather || is_filter && kind.coordinates() > 4) {
            let reference = values.remove(2);
            values[1].extend(reference);
        }
        if is_gather {
            return self.gather(values[0][0], kind, lookup, &values[1], values.get(2));
        }
        let scalar = |place: usize| values.get(place).map(|value| value[0]);
        let inputs = match lookup.operation {
            LookupOperation::Size => vec![zero, zero, zero, zero, zero, scalar(1).unwrap_or(zero)],
            LookupOperation::LevelOfDetail => {
                values[1].iter().copied().chain([zero; COORDINATES]).take(COORDINATES).collect()
            }
            LookupOperation::Fetch => fetch_inputs(kind, &values[1], scalar(2)),
            _ => filter_inputs(kind, lookup, &values[1], &values[2..]),
        };
        let mut result = self.sample(values[0][0], kind, lookup, &inputs)?;
        if lookup.operation == LookupOperation::Size && kind.dimensions == Dimensions::MultisampleArray {
            result[2] = result[2].with(Binary::UintDivide, SAMPLES);
        }
        Ok(result[lookup.first_channel.into()..][..expression.ty.size()].to_vec())
    }

    /// `offsets` need not be constant. With four of them, each picks its own texel.
    fn gather(
        &mut self,
        sampler: Term<'g>,
        kind: Sampler,
        lookup: Lookup,
        coordinates: &[Term<'g>],
        offsets: Option<&Value<'g>>,
    ) -> Built<Value<'g>> {
        let zero = self.graph.word(0);
        let inputs = filter_inputs(kind, lookup, coordinates, &[vec![zero]]);
        let Some(offsets) = offsets else { return self.sample(sampler, kind, lookup, &inputs) };
        let size = Lookup::new(LookupOperation::Size, Detail::Explicit);
        let sides = self.sample(sampler, kind, size, &[zero; COORDINATES + 1])?;
        let mut gathered = Vec::new();
        for offset in offsets.chunks(2) {
            let mut moved = inputs.clone();
            for ((coordinate, texels), side) in moved.iter_mut().zip(offset).zip(&sides) {
                let side = if kind.dimensions == Dimensions::Rectangle {
                    zero.number(1.0)
                } else {
                    side.unary(Unary::IntToFloat)
                };
                *coordinate = *coordinate + texels.unary(Unary::IntToFloat) / side;
            }
            gathered.push(self.sample(sampler, kind, lookup, &moved)?);
        }
        Ok(if gathered.len() == 1 {
            gathered.concat()
        } else {
            gathered.iter().map(|texels| texels[3]).collect()
        })
    }

    /// An opaque value is a uniform or, if an index chose it, a selection among uniforms. This runs `action` on each.
    pub fn with_uniform(
        &mut self,
        opaque: Term<'g>,
        action: &dyn Fn(&mut Self, usize) -> Built<Value<'g>>,
    ) -> Built<Value<'g>> {
        match opaque.op() {
            Op::Uniform(uniform) => action(self, uniform),
            Op::Ternary(Ternary::Select) => {
                let side = |this: &mut Self, side| this.with_uniform(opaque.operand(1 + side), action);
                self.nested(|this| this.branch(opaque.operand(0), &side))
            }
            _ => Err("a sampler, an image or a counter must be chosen from among uniforms".to_owned()),
        }
    }

    fn sample(
        &mut self,
        sampler: Term<'g>,
        kind: Sampler,
        lookup: Lookup,
        inputs: &[Term<'g>],
    ) -> Built<Value<'g>> {
        self.with_uniform(sampler, &|this, uniform| {
            let sampler = number_of(&mut this.resources.samplers, SamplerUse { uniform, kind })?;
            let node = this.graph.in_stage(Op::Sample { sampler, lookup }, inputs).node;
            Ok((1..=4).map(|channel| this.graph.term(node + channel)).collect())
        })
    }
}
