//! Gives values registers, in one pass.
//!
//! When registers run out, the value that is next read the latest gives up its own. Where paths meet, each jump gets
//! a few moves that put its values where the other path has them. A loop starts with what it uses most in registers,
//! and goes back to that arrangement on each turn.

use crate::ir::{Action, Constant, Instruction, Kernel, Origin, Value};
use crate::liveness::{Liveness, NEVER};
use crate::machine::{Label, Memory, RESERVED_SLOTS, Register, Source, Step};
use crate::target::Target;
use arrayvec::ArrayVec;
use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

#[derive(Clone, Copy, PartialEq)]
struct Held {
    value: Value,
    /// Memory has it too.
    is_stored: bool,
}

/// What each register holds. A live value that is in none is in memory.
#[derive(Clone)]
struct Arrangement(ArrayVec<Option<Held>, 32>);

impl Arrangement {
    fn find(&self, value: Value) -> Option<usize> {
        self.0.iter().position(|held| held.is_some_and(|held| held.value == value))
    }

    fn held(&self) -> impl Iterator<Item = (usize, Held)> {
        self.0.iter().enumerate().filter_map(|(register, held)| Some((register, (*held)?)))
    }

    fn release(&mut self, is_released: impl Fn(Value) -> bool) {
        for held in &mut self.0 {
            held.take_if(|held| is_released(held.value));
        }
    }
}

/// A place that is jumped from or to.
struct Point {
    time: usize,
    label: Label,
    registers: Arrangement,
}

struct Block {
    /// For a loop.
    top: Option<Point>,
    exits: Vec<Point>,
}

pub struct Allocated {
    pub steps: Vec<Step>,
    pub slots: u32,
}

/// The constants of a module, each with its place.
pub type Constants = HashMap<Constant, u32>;

struct Allocator<'a> {
    kernel: &'a Kernel,
    target: Target,
    liveness: Liveness,
    constants: &'a mut Constants,
    time: usize,
    registers: Arrangement,
    next_reads: Vec<usize>,
    slots: Vec<Option<u32>>,
    /// With the time at which each becomes free.
    used_slots: BinaryHeap<Reverse<(usize, u32)>>,
    free_slots: Vec<u32>,
    slot_count: u32,
    blocks: Vec<Block>,
    is_reachable: bool,
    labels: usize,
    steps: Vec<Step>,
    /// The moves of jumps, which go after the rest.
    detours: Vec<Step>,
}

pub fn allocate(kernel: &Kernel, target: Target, constants: &mut Constants) -> Allocated {
    let liveness = Liveness::new(kernel);
    let mut allocator = Allocator {
        kernel,
        target,
        constants,
        time: 0,
        registers: Arrangement((0..target.registers()).map(|_| None).collect()),
        next_reads: liveness.first_reads.clone(),
        liveness,
        slots: vec![None; kernel.definitions.len()],
        used_slots: BinaryHeap::new(),
        free_slots: Vec::new(),
        slot_count: RESERVED_SLOTS,
        blocks: Vec::new(),
        is_reachable: true,
        labels: 0,
        steps: Vec::new(),
        detours: Vec::new(),
    };
    for (time, instruction) in kernel.instructions.iter().enumerate() {
        allocator.time = time;
        allocator.instruction(instruction);
        allocator.release_dead_registers();
        allocator.release_dead_slots();
    }
    allocator.steps.push(Step::NextGroup);
    allocator.steps.append(&mut allocator.detours);
    Allocated { steps: allocator.steps, slots: allocator.slot_count }
}

fn may_take(register: usize, kept: &[Source]) -> bool {
    !kept.contains(&Source::Register(register as Register))
}

/// Places in memory and in registers.
impl Allocator<'_> {
    fn memory(&mut self, value: Value) -> Memory {
        match self.kernel.origin(value) {
            Origin::Row(offset) => Memory::Rows(offset),
            Origin::Uniform(index) => Memory::Uniform(index),
            Origin::Constant(constant) => {
                let next = self.constants.len() as u32;
                Memory::Constant(*self.constants.entry(constant).or_insert(next))
            }
            Origin::Computed | Origin::Variable => Memory::Slot(self.slot(value)),
        }
    }

    fn slot(&mut self, value: Value) -> u32 {
        if let Some(slot) = self.slots[value.index()] {
            return slot;
        }
        let slot = self.free_slots.pop().unwrap_or(self.slot_count);
        self.slot_count = self.slot_count.max(slot + 1);
        self.slots[value.index()] = Some(slot);
        self.used_slots.push(Reverse((self.liveness.death(value), slot)));
        slot
    }

    fn release_dead_slots(&mut self) {
        while let Some(&Reverse((death, slot))) = self.used_slots.peek()
            && death <= self.time
        {
            self.used_slots.pop();
            self.free_slots.push(slot);
        }
    }

    fn release_dead_registers(&mut self) {
        self.registers.release(|value| self.liveness.death(value) <= self.time);
    }

    fn store(&mut self, register: usize) {
        if let Some(Held { value, is_stored: false }) = self.registers.0[register] {
            let to = self.memory(value);
            self.steps.push(Step::Store { to, from: register as Register });
            self.registers.0[register] = Some(Held { value, is_stored: true });
        }
    }

    fn evict(&mut self, register: usize) {
        self.store(register);
        self.registers.0[register] = None;
    }

    fn loop_top(&self) -> Option<&Point> {
        self.blocks.iter().rev().find_map(|block| block.top.as_ref())
    }

    /// What the innermost loop starts with is needed again by its end.
    fn next_need(&self, value: Value) -> usize {
        let next_read = self.next_reads[value.index()];
        match self.loop_top() {
            Some(top) if top.registers.find(value).is_some() => next_read.min(self.liveness.ends[top.time]),
            _ => next_read,
        }
    }

    /// Frees a register that is not among `kept`.
    fn take_register(&mut self, kept: &[Source]) -> usize {
        let is_free = |register: &usize| self.registers.0[*register].is_none() && may_take(*register, kept);
        let free = (0..self.registers.0.len()).find(is_free);
        let register = free.unwrap_or_else(|| {
            let candidates = self.registers.held().filter(|(register, _)| may_take(*register, kept));
            let latest = candidates.max_by_key(|(_, held)| (self.next_need(held.value), held.is_stored));
            latest.expect("an instruction has fewer operands than there are registers").0
        });
        self.evict(register);
        register
    }

    fn bring_to_register(&mut self, value: Value, kept: &[Source]) -> Register {
        if let Some(register) = self.registers.find(value) {
            return register as Register;
        }
        let register = self.take_register(kept);
        let from = Source::Memory(self.memory(value));
        self.steps.push(Step::Move { to: register as Register, from });
        self.registers.0[register] = Some(Held { value, is_stored: true });
        register as Register
    }

    /// Finds `to` a register, once the instruction's operands have been read.
    fn define(&mut self, to: Value, kept: &[Source]) -> Register {
        self.registers.release(|value| value == to);
        self.release_dead_registers();
        let usual = self.loop_top().and_then(|top| top.registers.find(to));
        let is_free = |register: &usize| self.registers.0[*register].is_none() && may_take(*register, kept);
        let register = usual.filter(is_free).unwrap_or_else(|| self.take_register(kept));
        self.registers.0[register] = Some(Held { value: to, is_stored: false });
        register as Register
    }
}

/// Instructions.
impl Allocator<'_> {
    fn instruction(&mut self, instruction: &Instruction) {
        for (operand, next) in instruction.operands.iter().zip(self.liveness.next_reads[self.time]) {
            self.next_reads[operand.index()] = next;
        }
        match (instruction.action, instruction.to) {
            (Action::Begin { is_loop }, _) => self.begin(is_loop),
            (Action::ExitIfNone, _) => self.exit_if_none(instruction.operands[0]),
            (Action::Repeat { spends }, _) => self.repeat(spends),
            (Action::End, _) => self.end(),
            (Action::Copy, Some(to)) => self.copy(to, instruction.operands[0]),
            (Action::Load(offset), Some(to)) => {
                let to = self.define(to, &[]);
                self.steps.push(Step::Move { to, from: Source::Memory(Memory::Rows(offset)) });
            }
            (Action::Store(offset), _) => {
                let from = self.bring_to_register(instruction.operands[0], &[]);
                self.steps.push(Step::Store { to: Memory::Rows(offset), from });
            }
            (action, to) => {
                let sources = self.sources(instruction);
                let kept = if matches!(action, Action::Gather { .. }) { &sources[..] } else { &[] };
                let to = to.map_or(0, |to| self.define(to, kept));
                self.steps.push(Step::Act { action, to, sources });
            }
        }
    }

    fn copy(&mut self, to: Value, from: Value) {
        let source = match self.registers.find(from) {
            Some(register) if self.liveness.death(from) <= self.time => {
                self.registers.release(|value| value == to);
                self.registers.0[register] = Some(Held { value: to, is_stored: false });
                return;
            }
            Some(register) => Source::Register(register as Register),
            None => Source::Memory(self.memory(from)),
        };
        let to = self.define(to, &[source]);
        self.steps.push(Step::Move { to, from: source });
    }

    /// Whether to read `value` where it lies, and leave the registers to others.
    fn stays_in_memory(&self, value: Value) -> bool {
        const SPARE_REGISTERS: usize = 3;
        let is_whole = !matches!(self.kernel.origin(value), Origin::Uniform(_));
        let has_room = self.registers.0.iter().filter(|held| held.is_none()).count() >= SPARE_REGISTERS;
        let is_read_again = self.next_reads[value.index()] != NEVER;
        is_whole && self.registers.find(value).is_none() && !(has_room && is_read_again)
    }

    fn sources(&mut self, instruction: &Instruction) -> ArrayVec<Source, 3> {
        let mut operands = instruction.operands.clone();
        if let Action::Apply(operation) = instruction.action
            && operation.commutes()
            && self.stays_in_memory(operands[0])
        {
            operands.swap(0, 1);
        }
        let resident = |operand: &Value| Some(Source::Register(self.registers.find(*operand)? as Register));
        let mut kept: ArrayVec<Source, 6> = operands.iter().filter_map(resident).collect();

        let memory_operand = self.target.memory_operand(instruction.action);
        let mut sources = ArrayVec::new();
        for (place, operand) in operands.into_iter().enumerate() {
            let source = if memory_operand == Some(place) && self.stays_in_memory(operand) {
                Source::Memory(self.memory(operand))
            } else {
                Source::Register(self.bring_to_register(operand, &kept))
            };
            kept.push(source);
            sources.push(source);
        }
        sources
    }
}

/// Control flow.
impl Allocator<'_> {
    fn new_label(&mut self) -> Label {
        self.labels += 1;
        self.labels - 1
    }

    fn here(&mut self) -> Point {
        Point { time: self.time, label: self.new_label(), registers: self.registers.clone() }
    }

    fn begin(&mut self, is_loop: bool) {
        let mut top = None;
        if is_loop {
            self.arrange_for_loop();
            let point = self.here();
            self.steps.push(Step::Label(point.label));
            top = Some(point);
        }
        self.blocks.push(Block { top, exits: Vec::new() });
    }

    fn arrange_for_loop(&mut self) {
        let times = self.time..self.liveness.ends[self.time];
        let count = self.registers.0.len();
        let mut imports = self.liveness.imports(self.kernel, times.clone());
        // What the loop computes needs room too, and one more register for operands that are passing through.
        let spare = count.saturating_sub(self.liveness.pressure(self.kernel, times) + 1);
        let changed = imports.iter().filter(|import| import.is_changed).count();
        imports.truncate(spare.max(changed.min(count / 4)));

        for (register, held) in self.registers.clone().held() {
            if !imports.iter().any(|import| import.value == held.value) {
                self.evict(register);
            }
        }
        for import in imports {
            let register = usize::from(self.bring_to_register(import.value, &[]));
            if import.is_changed {
                self.registers.0[register] = Some(Held { value: import.value, is_stored: false });
            } else {
                // Then the loop can take its register at no cost.
                self.store(register);
            }
        }
    }

    fn exit_if_none(&mut self, mask: Value) {
        let mask = self.bring_to_register(mask, &[]);
        let exit = self.here();
        self.steps.push(Step::JumpIfNone { mask, to: exit.label });
        self.blocks.last_mut().expect("the builder checked").exits.push(exit);
    }

    fn repeat(&mut self, spends: bool) {
        let here = self.here();
        let top = self.blocks.last().and_then(|block| block.top.as_ref()).expect("the builder checked");
        let top = Point { registers: top.registers.clone(), ..*top };
        if spends {
            self.steps.push(Step::JumpIfSpent(here.label));
        }
        let mut moves =
            self.rearrange(&here, &top.registers, |liveness, value| liveness.exists_before(value, top.time));
        self.steps.append(&mut moves);
        self.steps.extend([Step::Jump(top.label), Step::Label(here.label)]);
        self.is_reachable = spends;
    }

    fn end(&mut self) {
        let exits = self.blocks.pop().expect("the builder pairs them").exits;
        if !std::mem::replace(&mut self.is_reachable, true)
            && let Some(first) = exits.first()
        {
            self.registers = first.registers.clone();
        }
        self.release_dead_registers();
        let end = self.here();
        self.steps.push(Step::Label(end.label));
        for exit in exits {
            let mut moves =
                self.rearrange(&exit, &end.registers, |liveness, value| liveness.death(value) > end.time);
            if moves.is_empty() {
                self.steps.push(Step::Label(exit.label));
            } else {
                self.detours.push(Step::Label(exit.label));
                self.detours.append(&mut moves);
                self.detours.push(Step::Jump(end.label));
            }
        }
    }

    /// The steps that take the values that are `needed` from where they are at `from` to where `to` has them.
    fn rearrange(
        &mut self,
        from: &Point,
        to: &Arrangement,
        needed: impl Fn(&Liveness, Value) -> bool,
    ) -> Vec<Step> {
        let mut steps = Vec::new();
        let mut moves = Vec::new();
        for (register, Held { value, is_stored }) in from.registers.held() {
            if !needed(&self.liveness, value) {
                continue;
            }
            let destination = to.held().find(|(_, held)| held.value == value);
            if !is_stored && destination.is_none_or(|(_, held)| held.is_stored) {
                steps.push(Step::Store { to: self.memory(value), from: register as Register });
            }
            if let Some((destination, _)) = destination
                && destination != register
            {
                moves.push(Transfer { value, from: register as Register, to: destination as Register });
            }
        }

        let mut loads: Vec<_> =
            to.held().filter(|(_, held)| from.registers.find(held.value).is_none()).collect();
        loads.retain(|(_, held)| self.liveness.exists_before(held.value, from.time));
        while !moves.is_empty() {
            let is_unblocked = |transfer: &Transfer| moves.iter().all(|other| other.from != transfer.to);
            if let Some(place) = moves.iter().position(is_unblocked) {
                let transfer = moves.remove(place);
                steps.push(Step::Move { to: transfer.to, from: Source::Register(transfer.from) });
                continue;
            }
            // Only cycles are left, so one value goes by way of memory.
            let Transfer { value, from, to } = moves.remove(0);
            if let slot @ Memory::Slot(_) = self.memory(value) {
                steps.push(Step::Store { to: slot, from });
            }
            loads.push((to.into(), Held { value, is_stored: true }));
        }
        for (register, held) in loads {
            steps
                .push(Step::Move { to: register as Register, from: Source::Memory(self.memory(held.value)) });
        }
        steps
    }
}

struct Transfer {
    value: Value,
    from: Register,
    to: Register,
}
