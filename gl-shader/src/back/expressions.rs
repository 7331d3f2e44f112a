//! Expressions: calls and assignments.

use super::Built;
use super::control::Target;
use super::lowering::{Lowering, Value};
use crate::ir::{Expression, FunctionId, Kind, Type};
use crate::scalar::{Step, Term, apply, convert_words};
use gl_raster::shader::{Binary, Event};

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
            Kind::Event(event) => self.event(*event),
            Kind::Atomic(effect) => self.atomic(*effect, operands),
            Kind::Image(effect) => self.image_access(expression, *effect),
            Kind::Interpolate => self.interpolate(operands),
            Kind::Length => self.stored_length(&operands[0]),
            Kind::CallSubroutine => {
                let chosen = self.evaluate(&operands[0])?[0];
                let is_of_type = |id: &FunctionId| {
                    self.unit.functions[*id]
                        .subroutine_of
                        .iter()
                        .any(|ty| operands[0].ty == Type::Subroutine(ty.clone()))
                };
                let functions = Vec::from_iter((0..self.unit.functions.len()).filter(is_of_type));
                self.call_chosen(chosen, &functions, &operands[1..])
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

    /// Calls whichever of `functions` has the index `chosen`.
    fn call_chosen(
        &mut self,
        chosen: Term<'g>,
        functions: &[FunctionId],
        arguments: &[Expression],
    ) -> Built<Value<'g>> {
        match *functions {
            [] => Err("a subroutine uniform has no function of its type".to_owned()),
            [only] => self.call(only, arguments),
            [first, ref rest @ ..] => {
                let is_first = chosen.with(Binary::IntEqual, self.unit.functions[first].index.unwrap_or(0));
                let side = |this: &mut Self, side| {
                    if side == 0 {
                        this.call(first, arguments)
                    } else {
                        this.call_chosen(chosen, rest, arguments)
                    }
                };
                self.nested(|this| this.branch(is_first, &side))
            }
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
            let given = if parameter.is_in { Some(self.read(&place)?) } else { None };
            values.push(given.map(|given| convert_words(given, &argument.ty, &parameter.ty)));
            if parameter.is_out {
                outputs.push((variable, place, [&parameter.ty, &argument.ty]));
            }
        }
        let mark = self.mark();
        (result..).zip(values).try_for_each(|(variable, value)| self.set_variable(variable, value))?;
        self.block(Target::Return, |this| this.statements(&body.statements))?;
        for (variable, place, [from, to]) in outputs {
            let value = self.read(&self.variable_place(variable))?;
            self.write(&place, &convert_words(value, from, to))?;
        }
        let value = self.read(&self.variable_place(result))?;
        self.forget_locals(&body.variables, mark)?;
        Ok(value)
    }

    fn event(&mut self, event: Event) -> Built<Value<'g>> {
        let emitted = if matches!(event, Event::EmitVertex { .. }) { self.emitted } else { &[] };
        self.charge(emitted.len())?;
        let zero = self.graph.word(0);
        let value =
            |&(id, scalar): &(usize, usize)| self.variables.get(id).map_or(zero, |value| value[scalar]).node;
        let values = emitted.iter().map(value).collect();
        self.graph.push(Step::Yield { event, values });
        Ok(Vec::new())
    }
}
