//! Reading and writing parts of values, at indices that may differ between lanes.

use super::Built;
use super::lowering::{Binding, Lowering, Value};
use crate::back::stored::Stored;
use crate::ir::{Expression, Kind, Type, VariableId};
use crate::scalar::{Op, Step, Term};
use gl_raster::shader::Binary;
use std::rc::Rc;

/// Among more values than this, a lookup in a table beats selecting.
const MOST_SELECTED: usize = 4;

enum Whole<'g> {
    Variable(VariableId),
    Stored(Stored<'g>),
    Temporary(Rc<Value<'g>>),
}

pub struct Place<'g> {
    whole: Whole<'g>,
    ty: Type,
    start: usize,
    swizzle: Option<Vec<usize>>,
    /// Added to every component's position. It always keeps them inside the whole.
    shift: Term<'g>,
    /// The stride and the length of each thing whose index is part of `shift`.
    axes: Vec<(usize, usize)>,
}

impl<'g> Place<'g> {
    /// The same part of another value.
    pub fn within(self, value: Rc<Value<'g>>) -> Self {
        Self { whole: Whole::Temporary(value), ..self }
    }

    fn positions(&self) -> Vec<usize> {
        match &self.swizzle {
            Some(components) => {
                let width = self.ty.width();
                components
                    .iter()
                    .flat_map(|component| (self.start + component * width..).take(width))
                    .collect()
            }
            None => (self.start..self.start + self.ty.size()).collect(),
        }
    }

    /// Every value that `shift` can have, from zero up.
    fn shifts(&self) -> Vec<usize> {
        self.axes.iter().fold(vec![0], |shifts, &(stride, length)| {
            shifts.iter().flat_map(|shift| (0..length).map(move |index| shift + index * stride)).collect()
        })
    }
}

/// The value whose key equals `key`, or else the first.
pub fn choose<'g>(key: Term<'g>, mut choices: impl Iterator<Item = (usize, Term<'g>)>) -> Term<'g> {
    let (_, first) = choices.next().expect("nothing is empty");
    choices.fold(first, |chosen, (wanted, value)| key.with(Binary::IntEqual, wanted).select(value, chosen))
}

impl<'g> Lowering<'_, 'g> {
    fn whole_place(&self, whole: Whole<'g>, ty: &Type) -> Place<'g> {
        Place { whole, ty: ty.clone(), start: 0, swizzle: None, shift: self.graph.word(0), axes: Vec::new() }
    }

    pub fn variable_place(&self, id: VariableId) -> Place<'g> {
        self.whole_place(Whole::Variable(id), &self.unit.variables[id].ty)
    }

    pub fn place(&mut self, expression: &Expression) -> Built<Place<'g>> {
        if expression.root().is_some_and(|id| matches!(self.bindings[id], Binding::Stored(_))) {
            let stored = self.stored(expression)?;
            return Ok(self.whole_place(Whole::Stored(stored), &expression.ty));
        }
        let mut place = match &expression.kind {
            Kind::Variable(id) => return Ok(self.variable_place(*id)),
            Kind::Field(_) | Kind::Swizzle(_) | Kind::Index => {
                self.nested(|this| this.place(&expression.operands[0]))?
            }
            _ => {
                let value = Rc::new(self.evaluate(expression)?);
                return Ok(self.whole_place(Whole::Temporary(value), &expression.ty));
            }
        };
        match &expression.kind {
            Kind::Field(start) => place.start += start,
            Kind::Swizzle(components) => {
                let through =
                    |component: &usize| place.swizzle.as_ref().map_or(*component, |old| old[*component]);
                place.swizzle = Some(components.iter().map(through).collect());
            }
            _ => {
                let index = self.evaluate(&expression.operands[1])?[0];
                let stride = expression.ty.size();
                let mut length = place.ty.size() / stride;
                let mut index = index.with(Binary::IntMax, 0).with(Binary::IntMin, length - 1);
                if let Some(components) = place.swizzle.take() {
                    index = choose(
                        index,
                        components.iter().map(|component| self.graph.word(*component as u32)).enumerate(),
                    );
                    length = components.iter().max().map_or(1, |highest| highest + 1);
                }
                if let Some(index) = index.as_word() {
                    place.start += index as usize * stride;
                } else {
                    place.shift = place.shift.binary(Binary::IntAdd, index.with(Binary::IntMultiply, stride));
                    place.axes.push((stride, length));
                }
            }
        }
        place.ty = expression.ty.clone();
        Ok(place)
    }

    fn value_of(&mut self, id: VariableId) -> Built<&mut Rc<Value<'g>>> {
        let (size, zero) = (self.unit.variables[id].ty.size(), self.graph.word(0));
        // Writing copies a value that another path shares.
        let is_own = self.variable_mut(id).as_ref().is_some_and(|value| Rc::strong_count(value) == 1);
        self.charge(if is_own { 0 } else { size / 64 })?;
        Ok(self.variables.get_mut(id).get_or_insert_with(|| Rc::new(vec![zero; size])))
    }

    pub fn read(&mut self, place: &Place<'g>) -> Built<Value<'g>> {
        let (graph, positions, shift) = (self.graph, place.positions(), place.shift);
        self.charge(positions.len())?;
        let length = 1 + place.axes.iter().map(|(stride, length)| stride * (length - 1)).sum::<usize>();
        let each = |read: &dyn Fn(usize) -> Term<'g>| Ok(positions.iter().copied().map(read).collect());
        let whole = match place.whole {
            Whole::Temporary(ref value) => value.clone(),
            Whole::Stored(ref stored) => return self.load(stored),
            Whole::Variable(id) => match self.bindings[id] {
                Binding::Stored(_) => unreachable!("it has a place of its own kind"),
                Binding::Value(_) => match self.variables.get(id) {
                    Some(value) => value.clone(),
                    None => self.value_of(id)?.clone(),
                },
                Binding::Memory(first) => {
                    return each(&|at| graph.pinned(Op::LoadMemory { first: first + at, length }, &[shift]));
                }
                Binding::Uniform(first) if length == 1 => {
                    return each(&|at| graph.pure(Op::Uniform(first + at), &[]));
                }
                Binding::Uniform(first)
                    if !place.ty.has_sampler() || matches!(place.ty, Type::Subroutine(_)) =>
                {
                    return each(&|at| graph.pure(Op::LoadUniform { first: first + at, length }, &[shift]));
                }
                Binding::Uniform(first) => {
                    let size = self.unit.variables[id].ty.size();
                    self.charge(size)?;
                    Rc::new((first..first + size).map(|index| graph.pure(Op::Uniform(index), &[])).collect())
                }
            },
        };
        let shifts = place.shifts();
        self.charge((shifts.len() - 1) * positions.len())?;
        if shifts.len() > MOST_SELECTED
            && !place.ty.has_sampler()
            && whole.iter().all(|term| term.is_uniform())
        {
            self.charge(whole.len())?;
            let resources = &mut *self.resources;
            let first =
                *resources.tables.entry(whole.iter().map(|term| term.node).collect()).or_insert_with(|| {
                    resources.uniforms += whole.len();
                    resources.uniforms - whole.len()
                });
            return each(&|at| graph.in_stage(Op::LoadUniform { first: first + at, length }, &[shift]));
        }
        each(&|at| choose(shift, shifts.iter().map(|by| (*by, whole[at + by]))))
    }

    pub fn write(&mut self, place: &Place<'g>, value: &[Term<'g>]) -> Built {
        if let Whole::Stored(stored) = &place.whole {
            return self.store(stored, value);
        }
        let Whole::Variable(id) = place.whole else { unreachable!("front ends write only to variables") };
        let (shifts, components) = (place.shifts(), place.positions().into_iter().zip(value));
        if let Binding::Memory(first) = self.bindings[id] {
            let length = shifts.last().map_or(1, |highest| highest + 1);
            for (at, term) in components {
                self.graph.push(Step::Store {
                    first: first + at,
                    length,
                    offset: place.shift.node,
                    value: term.node,
                });
            }
            return self.charge(value.len() + shifts.len() / 64);
        }
        self.charge(shifts.len() * value.len())?;
        let whole = Rc::make_mut(self.value_of(id)?);
        for (at, term) in components {
            for by in &shifts {
                whole[at + by] = place.shift.with(Binary::IntEqual, *by).select(*term, whole[at + by]);
            }
        }
        Ok(())
    }

    /// `None` stands for zero.
    pub fn set_variable(&mut self, id: VariableId, value: Option<Value<'g>>) -> Built {
        let value = value.unwrap_or_else(|| vec![self.graph.word(0); self.unit.variables[id].ty.size()]);
        self.write(&self.variable_place(id), &value)
    }
}
