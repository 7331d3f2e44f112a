//! The registers of a batch, and the loop that runs code on them.

use super::control::{Control, Mask};
use super::sampling::{self, Sampling};
use super::{Code, Instruction, Register, Value, operations};
use crate::resource::limits::LOOP_ITERATIONS;
use crate::sampler::Binding;
use crate::simd::{BATCH, Count, F, Isa, LANES, Lanes, M, Row, gather, set_bits, simd};
use crate::system::OutOfMemory;
use std::cell::Cell;

/// What code reads besides its registers.
#[derive(Clone, Copy)]
pub struct Environment<'a> {
    pub uniforms: &'a [f32],
    pub bindings: &'a [Binding],
    /// Each four lanes are a quad of pixels, so derivatives can be taken.
    pub has_quads: bool,
}

/// Rows before the first register: one whose vectors hold an instruction's uniform operands, and one that
/// counts each lane's turns round loops.
const SPLATS: usize = 0;
const ITERATIONS: usize = 1;
const RESERVED: usize = 2;
const ROW: usize = size_of::<Row>() / size_of::<Lanes>();

#[derive(Default)]
pub struct Machine {
    rows: Vec<Row>,
    control: Control,
    sampling: Option<Box<Sampling>>,
}

/// A register, or one vector that stands for all of a uniform's.
#[derive(Clone, Copy)]
pub struct Operand<'a> {
    vectors: &'a [Cell<Lanes>; BATCH],
    index_mask: usize,
}

impl Operand<'_> {
    #[inline(always)]
    pub fn get<S: Isa>(self, s: S, vector: usize) -> F<S> {
        self.vectors[(vector & self.index_mask) % BATCH].get().float(s)
    }

    #[inline(always)]
    pub fn set<S: Isa>(self, vector: usize, value: F<S>) {
        self.vectors[vector % BATCH].set(value.lanes());
    }
}

/// The registers as cells, since an instruction may write one that it reads.
#[derive(Clone, Copy)]
pub struct Registers<'a> {
    cells: &'a [Cell<Lanes>],
    uniforms: &'a [f32],
}

impl<'a> Registers<'a> {
    fn new(rows: &'a mut [Row], uniforms: &'a [f32]) -> Self {
        Self { cells: Cell::from_mut(bytemuck::cast_slice_mut(rows)).as_slice_of_cells(), uniforms }
    }

    #[inline(always)]
    fn at(self, start: usize, index_mask: usize) -> Operand<'a> {
        Operand {
            vectors: self.cells[start..].first_chunk().expect("code keeps to its registers"),
            index_mask,
        }
    }

    #[inline(always)]
    pub fn register(self, register: Register) -> Operand<'a> {
        self.at((RESERVED + usize::from(register)) * ROW, usize::MAX)
    }

    /// Operands that are in use together need different `number`s, below 16.
    #[inline(always)]
    pub fn operand<S: Isa>(self, s: S, number: usize, value: Value) -> Operand<'a> {
        let scalar = match value {
            Value::Register(register) => return self.register(register),
            Value::Uniform(index) => self.uniforms[index as usize],
            Value::Constant(constant) => constant,
        };
        let operand = self.at(SPLATS * ROW + number, 0);
        operand.set(0, F::splat(s, scalar));
        operand
    }
}

impl Machine {
    pub fn reserve(&mut self, code: &Code) -> Result<(), OutOfMemory> {
        let length = self.rows.len().max(RESERVED + code.registers);
        self.rows.try_reserve(length - self.rows.len())?;
        self.rows.resize(length, bytemuck::Zeroable::zeroed());
        if self.sampling.is_none() {
            self.sampling = Some(crate::system::zeroed()?);
        }
        Ok(())
    }

    pub fn row(&mut self, register: Register) -> &mut Row {
        &mut self.rows[RESERVED + usize::from(register)]
    }

    /// Indexed by register.
    pub fn rows(&mut self) -> &mut [Row] {
        &mut self.rows[RESERVED..]
    }

    pub fn registers<'a>(&'a mut self, uniforms: &'a [f32]) -> Registers<'a> {
        Registers::new(&mut self.rows, uniforms)
    }

    /// The lanes of a vector that the last run discarded.
    pub fn discarded(&self, vector: usize) -> u16 {
        self.control.discarded.0[vector]
    }

    /// [`Self::reserve`] has succeeded for `code`, and its inputs are loaded.
    pub fn run<S: Isa>(&mut self, s: S, code: &Code, environment: Environment, count: Count) {
        run(s, self, code, &environment, count);
    }

    /// Runs a program's prologue, whose results [`Self::first_lane`] then gives.
    pub fn run_prologue<S: Isa>(&mut self, s: S, code: &Code, uniforms: &[f32]) -> Result<(), OutOfMemory> {
        self.reserve(code)?;
        self.run(s, code, Environment { uniforms, bindings: &[], has_quads: false }, Count(1));
        Ok(())
    }

    pub fn first_lane(&mut self, value: Value, uniforms: &[f32]) -> f32 {
        match value {
            Value::Register(register) => f32::from_bits(self.row(register)[0].0[0]),
            Value::Uniform(index) => uniforms[index as usize],
            Value::Constant(constant) => constant,
        }
    }
}

#[simd]
fn run<S: Isa>(s: S, machine: &mut Machine, code: &Code, environment: &Environment, count: Count) {
    let Machine { rows, control, sampling } = machine;
    let mut has_looped = false;
    control.start(count);
    while let Some(instruction) = code.instructions.get(control.next) {
        control.next += 1;
        let registers = Registers::new(rows, environment.uniforms);
        match instruction {
            Instruction::Unary(operation, to, a) => {
                operations::unary(s, *operation, registers.register(*to), registers.operand(s, 0, *a), count);
            }
            Instruction::Binary(operation, to, [a, b]) => {
                let operands = [registers.operand(s, 0, *a), registers.operand(s, 1, *b)];
                operations::binary(s, *operation, registers.register(*to), operands, count);
            }
            Instruction::Ternary(operation, to, [a, b, c]) => {
                let operands =
                    [registers.operand(s, 0, *a), registers.operand(s, 1, *b), registers.operand(s, 2, *c)];
                operations::ternary(s, *operation, registers.register(*to), operands, count);
            }
            Instruction::Dot(to, products) => operations::dot(s, registers, *to, products, count),
            Instruction::Sample(sample) => {
                let scratch = sampling.as_mut().expect("reserving made it");
                sampling::sample(s, sample, registers, environment, scratch, count);
            }
            Instruction::Assign(to, from) => {
                let (to, from) = (registers.register(*to), registers.operand(s, 0, *from));
                for vector in count.vectors() {
                    to.set(
                        vector,
                        to.get(s, vector)
                            .replace(M::from_bits(s, control.active.0[vector]), from.get(s, vector)),
                    );
                }
            }
            Instruction::LoadIndexed { to, first, length, offset } => {
                load_indexed(s, rows, environment.uniforms, *to, (*first, *length, *offset), count);
            }
            Instruction::StoreIndexed { first, length, offset, from } => {
                store_indexed(s, registers, (*first, *length, *offset), *from, &control.active, count);
            }
            Instruction::Begin { end } => control.begin(*end as usize),
            Instruction::Leave { outer, unless } => {
                let (unless, mut leaving) = (registers.operand(s, 0, *unless), control.active);
                for vector in count.vectors() {
                    leaving.0[vector] &= unless.get(s, vector).eq(0.0).bits();
                }
                control.leave(leaving, usize::from(*outer));
            }
            Instruction::Repeat => {
                let (turns, mut exhausted) = (registers.at(ITERATIONS * ROW, usize::MAX), Mask::default());
                for vector in count.vectors() {
                    let before = if has_looped { turns.get(s, vector) } else { F::splat(s, 0.0) };
                    turns
                        .set(vector, before.replace(M::from_bits(s, control.active.0[vector]), before + 1.0));
                    exhausted.0[vector] = before.ge(LOOP_ITERATIONS as f32).bits() & control.active.0[vector];
                }
                has_looped = true;
                control.leave(exhausted, 0);
                control.repeat();
            }
            Instruction::End => control.end(),
            Instruction::Discard => control.discard(),
        }
    }
}

#[inline(always)]
fn clamp_offset<S: Isa>(offset: F<S>, length: u32) -> crate::simd::I<S> {
    offset.clamp(0.0, length.saturating_sub(1) as f32).truncate_to_int()
}

#[simd]
fn load_indexed<S: Isa>(
    s: S,
    rows: &mut [Row],
    uniforms: &[f32],
    to: Register,
    array: (Value, u32, Value),
    count: Count,
) {
    let (first, length, offset) = array;
    for vector in count.vectors() {
        let offset =
            clamp_offset(Registers::new(rows, uniforms).operand(s, 0, offset).get(s, vector), length);
        let value = match first {
            Value::Register(first) => {
                let words = (offset + (RESERVED + usize::from(first)) as i32) * (ROW * LANES) as i32;
                gather(bytemuck::cast_slice(rows), words + Lanes::NUMBERS.int(s) + (vector * LANES) as i32)
                    .as_float()
            }
            Value::Uniform(first) => gather(bytemuck::cast_slice(uniforms), offset + first as i32).as_float(),
            Value::Constant(constant) => F::splat(s, constant),
        };
        rows[RESERVED + usize::from(to)][vector] = value.lanes();
    }
}

#[simd]
fn store_indexed<S: Isa>(
    s: S,
    registers: Registers,
    array: (Register, u32, Value),
    from: Value,
    active: &Mask,
    count: Count,
) {
    let (first, length, offset) = array;
    let (offset, from) = (registers.operand(s, 0, offset), registers.operand(s, 1, from));
    for vector in count.vectors() {
        let (offsets, value) = (clamp_offset(offset.get(s, vector), length), from.get(s, vector));
        // One masked store for each distinct offset, of which there is usually one.
        let mut pending = active.0[vector];
        while let Some(lane) = set_bits(pending).next() {
            let offset = offsets.lanes().0[lane];
            let (to, lanes) =
                (registers.register(first + offset as u16), offsets.eq(offset as i32).bits() & pending);
            to.set(vector, to.get(s, vector).replace(M::from_bits(s, lanes), value));
            pending &= !lanes;
        }
    }
}
