//! Expressions: calls and assignments.

use super::Built;
use super::control::Target;
use super::lowering::{Lowering, Value};
use crate::ir::{Expression, FunctionId, Kind};
use crate::scalar::{Step, apply, convert};
use gl_raster::shader::Event;

impl<'g> Lowering<'_, 'g> {
    pub fn evaluate(&mut self, expression: &Expression) -> Built<Value<'g>> {
        self.nested(|this| this.evaluate_nested(expression))
    }

    pub fn evaluate_all(&mut self, expressions: &[Expression]) -> Built<Vec<Value<'g>>> {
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
            Kind::Texture(lookup) => self.lookup(expression, *lookup),
            Kind::EmitVertex => self.emit_vertex(),
            Kind::EndPrimitive => {
                self.graph.push(Step::Yield { event: Event::EndPrimitive { stream: 0 }, values: Vec::new() });
                Ok(Vec::new())
            }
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

    fn emit_vertex(&mut self) -> Built<Value<'g>> {
        self.charge(self.emitted.len())?;
        let zero = self.graph.word(0);
        let value =
            |&(id, scalar): &(usize, usize)| self.variables.get(id).map_or(zero, |value| value[scalar]).node;
        let values = self.emitted.iter().map(value).collect();
        self.graph.push(Step::Yield { event: Event::EmitVertex { stream: 0 }, values });
        Ok(Vec::new())
    }
}
