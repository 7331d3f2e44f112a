//! Expressions: calls, assignments and texture lookups.

use super::Built;
use super::control::Target;
use super::lowering::{Lowering, Value};
use crate::SamplerUse;
use crate::ir::{Detail, Expression, FunctionId, Kind, Sampler, Type};
use crate::scalar::{Op, Term, apply, convert};
use gl_raster::shader::Ternary;

impl<'g> Lowering<'_, 'g> {
    pub fn evaluate(&mut self, expression: &Expression) -> Built<Value<'g>> {
        self.nested(|this| this.evaluate_nested(expression))
    }

    fn evaluate_all(&mut self, expressions: &[Expression]) -> Built<Vec<Value<'g>>> {
        expressions.iter().map(|expression| self.evaluate(expression)).collect()
    }

    fn evaluate_nested(&mut self, expression: &Expression) -> Built<Value<'g>> {
        let operands = &expression.operands[..];
        match &expression.kind {
            Kind::Constant(scalars) => {
                self.charge(scalars.len())?;
                Ok(scalars.iter().map(|scalar| self.graph.word(*scalar)).collect())
            }
            Kind::Variable(_) | Kind::Field(_) | Kind::Index | Kind::Swizzle(_) => {
                let place = self.place(expression)?;
                self.read(&place)
            }
            Kind::Operation(operation) => Ok(apply(*operation, expression, &self.evaluate_all(operands)?)),
            Kind::Texture { is_projective, detail } => self.lookup(operands, *is_projective, *detail),
            Kind::Call(id) => self.call(*id, operands),
            Kind::Assign { operation, gives_old_value } => {
                let (place, given) = (self.place(&operands[0])?, self.evaluate(&operands[1])?);
                let Some(operation) = operation else { return self.write(&place, &given).map(|()| given) };
                let old = self.read(&place)?;
                let new = apply(*operation, expression, &[old.clone(), given]);
                self.write(&place, &new)?;
                Ok(if *gives_old_value { old } else { new })
            }
            Kind::Conditional => {
                let condition = self.evaluate(&operands[0])?[0];
                self.branch(condition, &|this, side| this.evaluate(&operands[1 + side]))
            }
            Kind::Sequence => Ok(self.evaluate_all(operands)?.pop().unwrap_or_default()),
        }
    }

    /// Arguments are evaluated once, from left to right, and outputs are copied back afterwards.
    pub fn call(&mut self, id: FunctionId, arguments: &[Expression]) -> Built<Value<'g>> {
        let function = &self.unit.functions[id];
        let body =
            function.body.as_ref().ok_or_else(|| format!("`{}` is called but not defined", function.name))?;
        let (result, mut values, mut outputs) = (body.variables.start, vec![None], Vec::new());
        for (parameter, argument) in function.parameters.iter().zip(arguments) {
            let place = self.place(argument)?;
            let variable = result + values.len();
            values.push(if parameter.is_in { Some(self.read(&place)?) } else { None });
            if parameter.is_out {
                outputs.push((variable, place, parameter.ty.scalar().zip(argument.ty.scalar())));
            }
        }
        let mark = self.mark();
        (result..).zip(values).try_for_each(|(variable, value)| self.set_variable(variable, value))?;
        self.block(Target::Return, |this| this.statements(&body.statements))?;
        for (variable, place, scalars) in outputs {
            let mut value = self.read(&self.variable_place(variable))?;
            if let Some((from, to)) = scalars {
                value.iter_mut().for_each(|term| *term = convert(*term, from, to));
            }
            self.write(&place, &value)?;
        }
        let value = self.read(&self.variable_place(result))?;
        self.forget_locals(&body.variables, mark)?;
        Ok(value)
    }

    fn lookup(&mut self, operands: &[Expression], is_projective: bool, detail: Detail) -> Built<Value<'g>> {
        let Type::Sampler(kind) = operands[0].ty else { unreachable!("a lookup starts with its sampler") };
        let (values, zero) = (self.evaluate_all(operands)?, self.graph.constant(0.0));
        let given = &values[1];
        let coordinate =
            |axis: usize| match axis < kind.dimensions.coordinates() || axis == 2 && kind.is_shadow {
                true if is_projective => given[axis] / given[given.len() - 1],
                true => given[axis],
                false => zero,
            };
        let mut inputs = [0, 1, 2].map(coordinate).to_vec();
        for more in &values[2..] {
            inputs.extend(more.iter().copied().chain([zero; 2]).take(if detail == Detail::Gradients {
                3
            } else {
                1
            }));
        }
        self.sample(values[0][0], kind, detail, &inputs)
    }

    /// A sampler is a uniform or, if an index chose it, a selection among uniforms.
    fn sample(
        &mut self,
        sampler: Term<'g>,
        kind: Sampler,
        detail: Detail,
        inputs: &[Term<'g>],
    ) -> Built<Value<'g>> {
        let uniform = match sampler.op() {
            Op::Uniform(uniform) => uniform,
            Op::Ternary(Ternary::Select) => {
                let condition = sampler.operand(0);
                let side =
                    |this: &mut Self, side| this.sample(sampler.operand(1 + side), kind, detail, inputs);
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
        let node = self.graph.in_stage(Op::Sample { sampler, detail }, inputs).node;
        Ok((1..=4).map(|channel| self.graph.term(node + channel)).collect())
    }
}
