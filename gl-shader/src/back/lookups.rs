//! Texture lookups.

use super::Built;
use super::lowering::{Lowering, Value};
use crate::SamplerUse;
use crate::ir::{Detail, Dimensions, Expression, Lookup, Sampler, Type};
use crate::scalar::{Op, Term};
use gl_raster::limits::SAMPLES;
use gl_raster::shader::{Binary, LookupOperation, Ternary};

/// The operands of [`Op::Sample`] for a filtered lookup. `more` follow the coordinates.
fn filter_inputs<'g>(kind: Sampler, lookup: Lookup, given: &[Term<'g>], more: &[Value<'g>]) -> Vec<Term<'g>> {
    let zero = given[0].graph.word(0);
    let is_reference = |axis: usize| kind.is_shadow && axis + 1 == kind.coordinates();
    let coordinate = |axis: usize| match axis < kind.dimensions.coordinates() || is_reference(axis) {
        true if lookup.is_projective => given[axis] / given[given.len() - 1],
        true => given[axis],
        false => zero,
    };
    let mut inputs: Vec<_> = (0..4).map(coordinate).collect();
    let length = if lookup.detail == Detail::Gradients { 3 } else { 1 };
    for value in more {
        inputs.extend(value.iter().copied().chain([zero; 2]).take(length));
    }
    inputs
}

/// The same for a fetch. The rasterizer keeps each sample as a layer.
fn fetch_inputs<'g>(kind: Sampler, given: &[Term<'g>], level_or_sample: Option<Term<'g>>) -> Vec<Term<'g>> {
    let zero = given[0].graph.word(0);
    let mut inputs: Vec<_> = given.iter().copied().chain([zero; 4]).take(5).collect();
    match level_or_sample {
        Some(sample) if kind.dimensions.is_multisample() => {
            let first = inputs[2].with(Binary::IntMultiply, SAMPLES);
            inputs[2] = first.binary(Binary::IntAdd, sample.with(Binary::UintMin, SAMPLES - 1));
        }
        level => inputs[4] = level.unwrap_or(zero),
    }
    inputs
}

impl<'g> Lowering<'_, 'g> {
    pub fn lookup(&mut self, expression: &Expression, lookup: Lookup) -> Built<Value<'g>> {
        let operands = &expression.operands;
        let Type::Sampler(kind) = operands[0].ty else { unreachable!("a lookup starts with its sampler") };
        let values = self.evaluate_all(operands)?;
        let zero = self.graph.word(0);
        let scalar = |place: usize| values.get(place).map(|value| value[0]);
        let inputs = match lookup.operation {
            LookupOperation::Size => vec![zero, zero, zero, zero, scalar(1).unwrap_or(zero)],
            LookupOperation::Fetch => fetch_inputs(kind, &values[1], scalar(2)),
            _ => filter_inputs(kind, lookup, &values[1], &values[2..]),
        };
        let mut result = self.sample(values[0][0], kind, lookup, &inputs)?;
        if lookup.operation == LookupOperation::Size && kind.dimensions == Dimensions::MultisampleArray {
            result[2] = result[2].with(Binary::UintDivide, SAMPLES);
        }
        result.truncate(expression.ty.size());
        Ok(result)
    }

    /// A sampler is a uniform or, if an index chose it, a selection among uniforms.
    fn sample(
        &mut self,
        sampler: Term<'g>,
        kind: Sampler,
        lookup: Lookup,
        inputs: &[Term<'g>],
    ) -> Built<Value<'g>> {
        let uniform = match sampler.op() {
            Op::Uniform(uniform) => uniform,
            Op::Ternary(Ternary::Select) => {
                let condition = sampler.operand(0);
                let side =
                    |this: &mut Self, side| this.sample(sampler.operand(1 + side), kind, lookup, inputs);
                return self.nested(|this| this.branch(condition, &side));
            }
            _ => return Err("a sampler must be chosen from among uniforms".to_owned()),
        };
        let samplers = &mut self.resources.samplers;
        let number = samplers.iter().position(|known| known.uniform == uniform).unwrap_or_else(|| {
            samplers.push(SamplerUse { uniform, kind });
            samplers.len() - 1
        });
        let sampler = u8::try_from(number).or(Err("the program uses far too many samplers"))?;
        let node = self.graph.in_stage(Op::Sample { sampler, lookup }, inputs).node;
        Ok((1..=4).map(|channel| self.graph.term(node + channel)).collect())
    }
}
