//! Variables that live in memory: in buffers, shared by a work group, or in a patch.

use super::lowering::Value;
use super::places::choose;
use super::{Binding, Built, Lowering};
use crate::BufferUse;
use crate::ir::{Effect, Expression, Kind, MemoryLayout, Scalar, Type};
use crate::scalar::{Op, Term};
use gl_raster::shader::{Binary, Resource};

/// The words that one access moves.
const RUN: usize = 4;

/// Where such a variable is.
#[derive(Clone, Copy)]
pub enum Residence<'g> {
    /// A member of a block, or of each of an array of so many dimensions. `uniform` stands for the first block.
    Buffer { uniform: usize, dimensions: usize, start: usize, layout: MemoryLayout },
    /// With `vertices`, its elements lie so many words apart, and this is the index of the last that exists.
    Local { resource: Resource, start: Term<'g>, vertices: Option<(usize, Term<'g>)> },
}

/// A part of one.
#[derive(Clone)]
pub struct Stored<'g> {
    /// What is left of the variable's own, after the indices so far.
    residence: Residence<'g>,
    /// Which of an array of blocks, and how many those indices could have picked.
    block: (Term<'g>, usize),
    start: Term<'g>,
    ty: Type,
    /// Set for numbers of a vector that are not side by side: where each lies.
    scattered: Option<Vec<usize>>,
}

impl Stored<'_> {
    fn layout(&self) -> MemoryLayout {
        if let Residence::Buffer { layout, .. } = self.residence { layout } else { MemoryLayout::TIGHT }
    }

    /// From `start`, for each number of a vector.
    fn numbers(&self) -> Vec<usize> {
        let side_by_side = || (0..self.ty.size()).step_by(self.ty.width()).collect();
        self.scattered.clone().unwrap_or_else(side_by_side)
    }

    fn words(&self) -> Vec<usize> {
        let mut words = Vec::new();
        match (&self.scattered, self.residence, &self.ty) {
            (Some(numbers), ..) => {
                words.extend(numbers.iter().flat_map(|first| *first..first + self.ty.width()))
            }
            (_, Residence::Local { vertices: Some((stride, _)), .. }, Type::Array(element, length)) => {
                (0..*length).for_each(|vertex| self.layout().add_words(element, vertex * stride, &mut words));
            }
            _ => self.layout().add_words(&self.ty, 0, &mut words),
        }
        words
    }
}

impl<'g> Lowering<'_, 'g> {
    pub fn stored(&mut self, expression: &Expression) -> Built<Stored<'g>> {
        if let Kind::Variable(id) = expression.kind {
            let Binding::Stored(residence) = self.bindings[id] else {
                return Err("an atomic function needs a buffer or shared variable".to_owned());
            };
            let start = match residence {
                Residence::Buffer { start, .. } => self.graph.word(start as u32),
                Residence::Local { start, .. } => start,
            };
            let ty = self.unit.variables[id].ty.clone();
            return Ok(Stored { residence, block: (self.graph.word(0), 1), start, ty, scattered: None });
        }
        let mut stored = self.nested(|this| this.stored(&expression.operands[0]))?;
        match &expression.kind {
            Kind::Field(first_word) => {
                let mut fields =
                    stored.layout().fields(&stored.ty).zip(MemoryLayout::TIGHT.fields(&stored.ty));
                let offset = fields.find(|(_, tight)| tight.0 == *first_word).map_or(0, |(field, _)| field.0);
                drop(fields);
                stored.start = stored.start.with(Binary::IntAdd, offset);
            }
            Kind::Swizzle(components) => {
                let numbers = stored.numbers();
                stored.scattered = Some(components.iter().map(|component| numbers[*component]).collect());
            }
            _ => {
                let index = self.evaluate(&expression.operands[1])?[0];
                self.index_stored(&mut stored, index);
            }
        }
        stored.ty = if matches!(expression.kind, Kind::Index) {
            stored.ty.element().map_or(Type::Void, |(element, _)| element)
        } else {
            expression.ty.clone()
        };
        Ok(stored)
    }

    fn index_stored(&self, stored: &mut Stored<'g>, index: Term<'g>) {
        let layout = stored.layout();
        let Some((element, length)) = stored.ty.element() else { return };
        // With no length, the index only must not wrap the address round.
        let last = length.checked_sub(1).unwrap_or(i32::MAX as usize / layout.stride(&element).max(1));
        let index = if length == 0 {
            index.with(Binary::UintMin, last)
        } else {
            index.with(Binary::IntMax, 0).with(Binary::IntMin, last)
        };
        let offset = match (&mut stored.residence, &stored.ty) {
            (Residence::Buffer { dimensions: dimensions @ 1.., .. }, _) => {
                *dimensions -= 1;
                let (block, count) = stored.block;
                stored.block =
                    (block.with(Binary::IntMultiply, length).binary(Binary::IntAdd, index), count * length);
                return;
            }
            (Residence::Local { vertices, .. }, _) if let Some((stride, last)) = *vertices => {
                *vertices = None;
                index.binary(Binary::IntMin, last).with(Binary::IntMultiply, stride)
            }
            (_, Type::Vector(..)) => {
                let numbers = stored.numbers().into_iter().map(|offset| self.graph.word(offset as u32));
                stored.scattered = None;
                choose(index, numbers.enumerate())
            }
            (_, matrix @ Type::Matrix { rows, .. }) => {
                let [per_column, per_row] = layout.matrix_steps(matrix);
                stored.scattered = Some((0..*rows).map(|row| row * per_row).collect());
                index.with(Binary::IntMultiply, per_column)
            }
            _ => index.with(Binary::IntMultiply, layout.stride(&element)),
        };
        stored.start = stored.start.binary(Binary::IntAdd, offset);
    }

    pub fn buffer(&mut self, buffer: BufferUse) -> Built<Resource> {
        super::lookups::number_of(&mut self.resources.buffers, buffer).map(Resource::Buffer)
    }

    /// Runs `action` on whichever resource each lane's indices have picked.
    fn in_resource(
        &mut self,
        stored: &Stored<'g>,
        action: &dyn Fn(&mut Self, Resource) -> Value<'g>,
    ) -> Built<Value<'g>> {
        let first = match stored.residence {
            Residence::Local { resource, .. } => return Ok(action(self, resource)),
            Residence::Buffer { uniform, .. } => uniform,
        };
        let (block, count) = stored.block;
        let blocks = (0..count).map(|number| (number, self.graph.pure(Op::Uniform(first + number), &[])));
        self.with_uniform(choose(block, blocks), &|this, uniform| {
            let resource = this.buffer(BufferUse::Storage { uniform })?;
            Ok(action(this, resource))
        })
    }

    /// Gives the four results.
    pub fn access(
        &self,
        resource: Resource,
        effect: Effect,
        address: &[Term<'g>],
        data: &[Term<'g>],
    ) -> Value<'g> {
        let zero = self.graph.word(0);
        let padded = |terms: &[Term<'g>], length| {
            Vec::from_iter(terms.iter().copied().chain([zero; RUN]).take(length))
        };
        let operands = [padded(address, 3), padded(data, RUN)].concat();
        let op = Op::Access(resource, effect);
        let never_changes = resource == Resource::Inputs || effect == Effect::Size;
        let access =
            if never_changes { self.graph.in_stage(op, &operands) } else { self.graph.pinned(op, &operands) };
        (1..=RUN).map(|channel| self.graph.term(access.node + channel)).collect()
    }

    pub fn load(&mut self, stored: &Stored<'g>) -> Built<Value<'g>> {
        self.charge(stored.ty.size())?;
        let words = stored.words();
        let mut value = self.in_resource(stored, &|this, resource| {
            let mut run = (0, Vec::new());
            let load = |&word: &usize| {
                if !(run.0..run.0 + run.1.len()).contains(&word) {
                    run = (
                        word,
                        this.access(resource, Effect::Load, &[stored.start.with(Binary::IntAdd, word)], &[]),
                    );
                }
                run.1[word - run.0]
            };
            words.iter().map(load).collect()
        })?;
        for (word, _) in
            value.iter_mut().zip(stored.ty.scalars()).filter(|(_, scalar)| *scalar == Scalar::Bool)
        {
            *word = !word.with(Binary::IntEqual, 0);
        }
        Ok(value)
    }

    pub fn store(&mut self, stored: &Stored<'g>, value: &[Term<'g>]) -> Built {
        self.charge(value.len())?;
        let as_stored = |(word, scalar): (&Term<'g>, Scalar)| {
            if scalar == Scalar::Bool { word.with(Binary::And, 1) } else { *word }
        };
        let words = Vec::from_iter(
            stored.words().into_iter().zip(value.iter().zip(stored.ty.scalars()).map(as_stored)),
        );
        let store = |this: &mut Self, resource| {
            for run in words.chunk_by(|a, b| a.0 + 1 == b.0).flat_map(|adjacent| adjacent.chunks(RUN)) {
                let data = Vec::from_iter(run.iter().map(|(_, word)| *word));
                this.access(
                    resource,
                    Effect::Store(run.len() as u8),
                    &[stored.start.with(Binary::IntAdd, run[0].0)],
                    &data,
                );
            }
            Vec::new()
        };
        self.in_resource(stored, &store).map(drop)
    }

    /// Gives the word from before.
    pub fn atomic(&mut self, effect: Effect, operands: &[Expression]) -> Built<Value<'g>> {
        if operands[0].ty == Type::AtomicCounter {
            let values = self.evaluate_all(operands)?.concat();
            return self.with_uniform(values[0], &|this, uniform| {
                let [binding, word] =
                    *this.resources.counters.get(&uniform).ok_or("an atomic counter has no binding")?;
                let resource = this.buffer(BufferUse::Counters { binding })?;
                Ok(this.access(resource, effect, &[this.graph.word(word as u32)], &values[1..])[..1].to_vec())
            });
        }
        let stored = self.stored(&operands[0])?;
        let mut data = self.evaluate_all(&operands[1..])?.concat();
        data.reverse();
        let address = stored.start.with(Binary::IntAdd, stored.words()[0]);
        self.in_resource(&stored, &|this, resource| {
            this.access(resource, effect, &[address], &data)[..1].to_vec()
        })
    }

    /// How many elements of `array` the buffer has room for.
    pub fn stored_length(&mut self, array: &Expression) -> Built<Value<'g>> {
        let stored = self.stored(array)?;
        let size =
            self.in_resource(&stored, &|this, resource| this.access(resource, Effect::Size, &[], &[]))?[0];
        let room = size.binary(Binary::IntSubtract, stored.start).with(Binary::IntMax, 0);
        Ok(vec![room.with(Binary::UintDivide, stored.layout().stride(stored.ty.without_array()))])
    }
}
