//! The registers of a batch, and the loop that runs code on them.

use super::control::{Control, Mask};
use super::effects::{self, Memory};
use super::native::{Escape, Native, Stretch};
use super::sampling::{self, Sampling};
use super::{Code, Event, Instruction, Register, Routine, Sample, Value, doubles, operations};
use crate::resource::limits::LOOP_ITERATIONS;
use crate::sampler::Binding;
use crate::simd::{BATCH, Count, F, I, Isa, LANES, Lanes, M, Row, gather, set_bits, simd};
use crate::system::{OutOfMemory, grow};
use std::cell::Cell;
use std::sync::atomic::Ordering;

/// What code reads besides its registers.
#[derive(Clone, Copy)]
pub struct Environment<'a> {
    pub uniforms: &'a [u32],
    pub bindings: &'a [Binding],
    /// Each four lanes are a quad of pixels, so derivatives can be taken.
    pub has_quads: bool,
    pub memory: Memory<'a>,
    pub witness: Option<SampleWitness<'a>>,
}

/// Is called before each lookup, with the active lanes of the first vector.
pub type SampleWitness<'a> = &'a dyn Fn(&Sample, Registers, u16);

impl<'a> Environment<'a> {
    /// With no memory.
    pub fn new(uniforms: &'a [u32], bindings: &'a [Binding], has_quads: bool) -> Self {
        Self { uniforms, bindings, has_quads, memory: Memory::default(), witness: None }
    }
}

/// The rows before the first register. The vectors of this one hold an instruction's uniform operands.
const SPLATS: usize = 0;
/// Counts each lane's turns round loops.
pub(super) const TURNS: usize = 1;
/// Tells machine code which lanes are active.
pub(super) const ACTIVE: usize = 2;
pub(super) const RESERVED: usize = 3;
const ROW: usize = size_of::<Row>() / size_of::<Lanes>();

#[derive(Default)]
pub struct Machine {
    rows: Vec<Row>,
    control: Control,
    sampling: Option<Box<Sampling>>,
    /// For machine code's values that have no register.
    scratch: Vec<gl_jit::Vector>,
    /// Turns of loops that are left before any lane can have had too many.
    budget: i64,
    /// What the row [`ACTIVE`] holds.
    told: Mask,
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
    uniforms: &'a [u32],
}

impl<'a> Registers<'a> {
    fn new(rows: &'a mut [Row], uniforms: &'a [u32]) -> Self {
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
        operand.set(0, I::word(s, scalar).as_float());
        operand
    }
}

impl Machine {
    pub fn reserve(&mut self, routine: Routine) -> Result<(), OutOfMemory> {
        grow(&mut self.rows, routine.native.map_or(RESERVED + routine.code.registers, |native| native.rows))?;
        grow(&mut self.scratch, routine.native.map_or(0, |native| native.executable.scratch_vectors()))?;
        if self.sampling.is_none() {
            self.sampling = Some(crate::system::zeroed()?);
        }
        Ok(())
    }

    pub fn row(&mut self, register: Register) -> &mut Row {
        &mut self.rows[RESERVED + usize::from(register)]
    }

    /// Gives each lane of a register its own word. The last vector is filled up with the last lane's.
    #[inline(always)]
    pub fn fill(&mut self, register: Register, count: Count, word: impl Fn(usize) -> u32) {
        let row = self.row(register);
        for vector in count.vectors() {
            row[vector] = Lanes(std::array::from_fn(|lane| word((vector * LANES + lane).min(count.0 - 1))));
        }
    }

    /// Indexed by register.
    pub fn rows(&mut self) -> &mut [Row] {
        &mut self.rows[RESERVED..]
    }

    pub fn registers<'a>(&'a mut self, uniforms: &'a [u32]) -> Registers<'a> {
        Registers::new(&mut self.rows, uniforms)
    }

    /// After an event: the lanes of a vector that it is for.
    pub fn active(&self, vector: usize) -> u16 {
        self.control.active.0[vector]
    }

    /// After an event: the values that came with it.
    pub fn yielded<'a>(&self, code: &'a Code) -> &'a [Value] {
        if let Instruction::Yield(_, values) = &code.instructions[self.control.next - 1] {
            values
        } else {
            &[]
        }
    }

    /// The lanes of a vector that the last run discarded.
    pub fn discarded(&self, vector: usize) -> u16 {
        self.control.discarded.0[vector]
    }

    /// [`Self::reserve`] has succeeded for `routine`, and its inputs are loaded. It runs to the end, or to an event.
    #[inline(always)]
    pub fn run<S: Isa>(
        &mut self,
        s: S,
        routine: Routine,
        environment: &Environment,
        count: Count,
    ) -> Option<Event> {
        self.budget = LOOP_ITERATIONS.into();
        if routine.has_loops {
            self.rows[TURNS].0.fill(Lanes::ZERO);
        }
        self.control.start(count);
        self.resume(s, routine, environment, count)
    }

    /// Goes on after an event.
    pub fn resume<S: Isa>(
        &mut self,
        s: S,
        routine: Routine,
        environment: &Environment,
        count: Count,
    ) -> Option<Event> {
        resume(s, self, routine, environment, count)
    }

    /// Runs a program's prologue, whose results are then in the first lane.
    pub fn run_prologue<S: Isa>(
        &mut self,
        s: S,
        prologue: Routine,
        uniforms: &[u32],
    ) -> Result<(), OutOfMemory> {
        self.reserve(prologue)?;
        self.run(s, prologue, &Environment::new(uniforms, &[], false), Count(1));
        Ok(())
    }

    /// Of the first vector.
    pub fn lane(&mut self, lane: usize, value: Value, uniforms: &[u32]) -> u32 {
        match value {
            Value::Register(register) => self.row(register)[0].0[lane],
            Value::Uniform(index) => uniforms[index as usize],
            Value::Constant(constant) => constant,
        }
    }
}

#[simd]
fn resume<S: Isa>(
    s: S,
    machine: &mut Machine,
    routine: Routine,
    environment: &Environment,
    count: Count,
) -> Option<Event> {
    let code: &Code = routine.code;
    while let Some(instruction) = code.instructions.get(machine.control.next) {
        if let Some(native) = routine.native
            && let Some(stretch) = native.stretch_at(machine.control.next)
        {
            run_stretch(s, machine, (native, stretch), environment.uniforms, count);
            continue;
        }
        machine.control.next += 1;
        match instruction {
            Instruction::Sample(sample) => {
                let registers = Registers::new(&mut machine.rows, environment.uniforms);
                if let Some(witness) = environment.witness {
                    witness(sample, registers, machine.control.active.0[0]);
                }
                let scratch = machine.sampling.as_mut().expect("reserving made it");
                let vectors = machine.control.needed_vectors(s);
                sampling::sample(s, sample, registers, environment, scratch, (count, vectors));
            }
            Instruction::Access(access) => {
                let registers = Registers::new(&mut machine.rows, environment.uniforms);
                let vectors = machine.control.needed_vectors(s) & count.vector_bits();
                effects::access(s, access, registers, &environment.memory, &machine.control.active, vectors);
            }
            Instruction::Yield(event, _) => return Some(*event),
            _ => interpret(s, machine, instruction, environment.uniforms, count),
        }
    }

    let is_exhausted = |turns: &Lanes| turns.0.iter().any(|turns| *turns > LOOP_ITERATIONS);
    if machine.budget < 0 && machine.rows[TURNS].0.iter().any(is_exhausted) {
        routine.reached_loop_bound.store(true, Ordering::Relaxed);
    }
    None
}

#[inline(always)]
fn run_stretch<S: Isa>(
    s: S,
    Machine { rows, control, scratch, budget, told, .. }: &mut Machine,
    (native, stretch): (&Native, &Stretch),
    uniforms: &[u32],
    count: Count,
) {
    if stretch.heeds_lanes {
        for vector in set_bits(control.active.differences(s, *told)).map(|vector| vector % BATCH) {
            rows[ACTIVE][vector] = M::from_bits(s, control.active.0[vector]).to_words().lanes();
        }
        *told = control.active;
    }
    let frame =
        gl_jit::Frame { rows: bytemuck::cast_slice_mut(rows), uniforms, scratch, lanes: count.0, budget };
    native.executable.run(stretch.kernel, frame);

    control.next = stretch.end;
    for &(escape, row) in &stretch.escapes {
        let mut lanes = Mask::default();
        for vector in count.vectors() {
            lanes.0[vector] = rows[row][vector].int(s).to_mask().bits();
        }
        match escape {
            Escape::Leave { outer } => control.leave(lanes, outer),
            Escape::Discard => control.discard(lanes),
        }
    }
}

#[simd]
fn interpret<S: Isa>(s: S, machine: &mut Machine, instruction: &Instruction, uniforms: &[u32], count: Count) {
    let Machine { rows, control, budget, .. } = machine;
    let registers = Registers::new(rows, uniforms);
    match *instruction {
        Instruction::Unary(operation, to, a) => {
            operations::unary_rows(s, operation, registers.register(to), [registers.operand(s, 0, a)], count);
        }
        Instruction::Binary(operation, to, [a, b]) => {
            let operands = [registers.operand(s, 0, a), registers.operand(s, 1, b)];
            operations::binary_rows(s, operation, registers.register(to), operands, count);
        }
        Instruction::Ternary(operation, to, [a, b, c]) => {
            let operands =
                [registers.operand(s, 0, a), registers.operand(s, 1, b), registers.operand(s, 2, c)];
            operations::ternary_rows(s, operation, registers.register(to), operands, count);
        }
        Instruction::Double(operation, half, to, ref operands) => {
            doubles::run(s, (operation, half), registers, to, operands, count);
        }
        Instruction::Dot(to, ref products) => operations::dot(s, registers, to, products, count),
        Instruction::Sample(_) | Instruction::Access(_) | Instruction::Yield(..) => {
            unreachable!("the caller has these")
        }
        Instruction::Update(to, from) => {
            let operands = [registers.operand(s, 0, from)];
            operations::unary_rows(s, super::Unary::Copy, registers.register(to), operands, count);
        }
        Instruction::Assign(to, from) => {
            let to = registers.register(to);
            let from = registers.operand(s, 0, from);
            for vector in count.vectors() {
                let active = M::from_bits(s, control.active.0[vector]);
                to.set(vector, to.get(s, vector).replace(active, from.get(s, vector)));
            }
        }
        Instruction::LoadIndexed { to, first, length, offset } => {
            load_indexed(s, rows, uniforms, to, (first, length, offset), count);
        }
        Instruction::StoreIndexed { first, length, offset, from } => {
            store_indexed(s, registers, (first, length, offset), from, &control.active, count);
        }
        Instruction::Begin { end, kind } => control.begin(kind, end as usize),
        Instruction::Leave { outer, unless } => {
            leave(s, control, registers.operand(s, 0, unless), outer.into(), count)
        }
        Instruction::Repeat => {
            *budget -= 1;
            repeat(s, control, &mut rows[TURNS], *budget < 0, count);
        }
        Instruction::End => control.end(),
        Instruction::Discard => control.discard(control.active),
    }
}

#[inline(always)]
fn leave<S: Isa>(s: S, control: &mut Control, unless: Operand, outer: usize, count: Count) {
    let mut leaving = control.active;
    let mut staying = 0;
    for vector in count.vectors() {
        let stays = unless.get(s, vector).bits().to_mask().bits();
        leaving.0[vector] &= !stays;
        staying |= stays;
    }
    if staying == 0 && outer == 0 {
        control.skip_if_at_start();
    }
    control.leave(leaving, outer);
}

#[inline(always)]
fn repeat<S: Isa>(s: S, control: &mut Control, turns: &mut Row, is_over_budget: bool, count: Count) {
    for vector in count.vectors() {
        turns[vector] = (turns[vector].int(s) - M::from_bits(s, control.active.0[vector]).to_words()).lanes();
    }
    let mut exhausted = Mask::default();
    if is_over_budget {
        for vector in count.vectors() {
            let has_too_many = turns[vector].int(s).gt(LOOP_ITERATIONS.cast_signed());
            exhausted.0[vector] = has_too_many.bits() & control.active.0[vector];
        }
    }
    control.leave(exhausted, 0);
    control.repeat();
}

#[inline(always)]
fn clamp_offset<S: Isa>(offset: F<S>, length: u32) -> I<S> {
    offset.bits().clamp(0, length.saturating_sub(1).cast_signed())
}

#[simd]
fn load_indexed<S: Isa>(
    s: S,
    rows: &mut [Row],
    uniforms: &[u32],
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
            Value::Uniform(first) => gather(uniforms, offset + first as i32).as_float(),
            Value::Constant(constant) => I::word(s, constant).as_float(),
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
