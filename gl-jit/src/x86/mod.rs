//! Machine code for AVX2 and AVX-512.
//!
//! A kernel is a leaf function under the System V convention, with no stack frame. Truth values live in vector
//! registers on both, so one mask register is enough for what passes through it.

mod encoding;
mod forms;

use crate::ir::{Action, Operation};
use crate::machine::{Label, Memory, Register, Source, Step};
use crate::target::Target;
use encoding::{Address, Fields, Length, Operand, R8, R9, R10, RAX, RCX, RDI, RDX, RSI};
use forms::Form;

/// The arguments, which stay where they arrive.
const ROWS: u8 = RDI;
const UNIFORMS: u8 = RSI;
const SCRATCH: u8 = RDX;
const GROUPS: u8 = RCX;
const BUDGET: u8 = R8;
const CONSTANTS: u8 = R9;

const K1: u8 = 1;

const MOV_STORE: u8 = 0x89;
const MOV_LOAD: u8 = 0x8b;
const ADD_IMMEDIATE: u8 = 0x81;
const JMP: &[u8] = &[0xe9];
const JZ: &[u8] = &[0x0f, 0x84];
const JNZ: &[u8] = &[0x0f, 0x85];
const JS: &[u8] = &[0x0f, 0x88];
const VZEROUPPER: [u8; 3] = [0xc5, 0xf8, 0x77];
const RET: u8 = 0xc3;

struct Assembler<'a> {
    target: Target,
    code: &'a mut Vec<u8>,
    /// Where each label is.
    labels: Vec<usize>,
    /// Where each jump ends.
    jumps: Vec<(usize, Label)>,
}

pub fn encode(target: Target, steps: &[Step], width: usize, code: &mut Vec<u8>) {
    let start = code.len();
    let mut assembler = Assembler { target, code, labels: Vec::new(), jumps: Vec::new() };
    for step in steps {
        match *step {
            Step::Move { to, from } => assembler.copy(to, from),
            Step::Store { to, from } => assembler.store(assembler.address(to), from),
            Step::Act { action, to, ref sources } => assembler.act(action, to, sources),
            Step::Label(label) => assembler.place(label),
            Step::Jump(label) => assembler.jump(JMP, label),
            Step::JumpIfNone { mask, to } => assembler.jump_if_none(mask, to),
            Step::JumpIfSpent(label) => {
                assembler.add(BUDGET, -1);
                assembler.jump(JS, label);
            }
            Step::NextGroup => assembler.next_group(start, width),
        }
    }
    for (end, label) in assembler.jumps {
        let distance = assembler.labels[label] as i32 - end as i32;
        assembler.code[end - 4..end].copy_from_slice(&distance.to_le_bytes());
    }
}

fn register(source: Source) -> Register {
    let Source::Register(register) = source else { unreachable!("only one operand is offered memory") };
    register
}

fn words(base: u8, index: Option<u8>, offset: u32) -> Address {
    Address { base, index, bytes: 4 * offset.cast_signed() }
}

impl Assembler<'_> {
    fn address(&self, memory: Memory) -> Address {
        let lanes = self.target.lanes() as u32;
        match memory {
            Memory::Rows(offset) => words(ROWS, None, offset),
            Memory::Uniform(index) => words(UNIFORMS, None, index),
            Memory::Slot(slot) => words(SCRATCH, None, slot * lanes),
            Memory::Constant(place) => words(CONSTANTS, None, place * lanes),
        }
    }

    fn operand(&self, source: Source) -> Operand {
        match source {
            Source::Register(register) => Operand::Register(register),
            Source::Memory(memory) => Operand::Memory(self.address(memory)),
        }
    }

    /// An instruction on whole registers.
    fn vector(&mut self, form: Form, reg: u8, vvvv: u8, rm: Operand) {
        let fields = Fields { reg, vvvv, rm };
        match self.target {
            Target::Avx2 => encoding::vex(self.code, form, Length::Bits256, fields),
            _ => encoding::evex(self.code, form, Length::Bits512, 0, fields),
        }
    }

    fn copy(&mut self, to: Register, from: Source) {
        let form = match from {
            Source::Register(_) => forms::VMOVAPS,
            Source::Memory(Memory::Uniform(_)) => forms::VBROADCASTSS,
            Source::Memory(_) => forms::VMOVUPS_LOAD,
        };
        self.vector(form, to, 0, self.operand(from));
    }

    fn store(&mut self, to: Address, from: Register) {
        self.vector(forms::VMOVUPS_STORE, from, 0, Operand::Memory(to));
    }

    fn act(&mut self, action: Action, to: Register, sources: &[Source]) {
        match action {
            Action::Apply(Operation::Select) => {
                self.select(to, register(sources[0]), sources[1], register(sources[2]))
            }
            Action::Apply(operation) => self.apply(operation, to, sources),
            Action::LoadUniformAt(offset) => {
                let address = self.indexed(UNIFORMS, register(sources[0]), offset);
                self.vector(forms::VBROADCASTSS, to, 0, Operand::Memory(address));
            }
            Action::LoadAt(offset) => {
                let address = self.indexed(ROWS, register(sources[0]), offset);
                self.vector(forms::VMOVUPS_LOAD, to, 0, Operand::Memory(address));
            }
            Action::StoreAt(offset) => {
                let address = self.indexed(ROWS, register(sources[0]), offset);
                self.store(address, register(sources[1]));
            }
            Action::Gather { offset, from_uniforms } => {
                let address =
                    words(if from_uniforms { UNIFORMS } else { ROWS }, Some(register(sources[0])), offset);
                self.gather(to, address, register(sources[1]));
            }
            Action::Scatter(offset) => self.scatter(offset, register(sources[0]), register(sources[1])),
            _ => unreachable!("{action:?} has a step of its own"),
        }
    }

    fn apply(&mut self, operation: Operation, to: Register, sources: &[Source]) {
        let first = if sources.len() == 2 { register(sources[0]) } else { 0 };
        let last = self.operand(sources[sources.len() - 1]);
        if self.target == Target::Avx512 && forms::is_comparison(operation) {
            self.vector(forms::of(operation), K1, first, last);
            self.vector(forms::VPMOVM2D, to, 0, Operand::Register(K1));
        } else {
            self.vector(forms::of(operation), to, first, last);
        }
    }

    fn select(&mut self, to: Register, mask: Register, chosen: Source, other: Register) {
        if self.target == Target::Avx2 {
            return self.vector(forms::VBLENDVPS.with(mask << 4), to, other, self.operand(chosen));
        }
        // The truth tables of the three operands. The first is also the destination.
        const FIRST: u8 = 0xf0;
        const SECOND: u8 = 0xcc;
        const THIRD: u8 = 0xaa;
        let logic = |mask: u8, chosen: u8, other: u8| forms::VPTERNLOGD.with(mask & chosen | !mask & other);
        if chosen == Source::Register(to) {
            return self.vector(logic(SECOND, FIRST, THIRD), to, mask, Operand::Register(other));
        }
        if other == to {
            return self.vector(logic(SECOND, THIRD, FIRST), to, mask, self.operand(chosen));
        }
        if mask != to {
            self.copy(to, Source::Register(mask));
        }
        self.vector(logic(FIRST, THIRD, SECOND), to, other, self.operand(chosen));
    }

    /// The address that the first lane of `index` picks.
    fn indexed(&mut self, base: u8, index: Register, offset: u32) -> Address {
        let fields = Fields { reg: index, vvvv: 0, rm: Operand::Register(RAX) };
        match self.target {
            Target::Avx2 => encoding::vex(self.code, forms::VMOVD_TO_SCALAR, Length::Bits128, fields),
            _ => encoding::evex(self.code, forms::VMOVD_TO_SCALAR, Length::Bits128, 0, fields),
        }
        words(base, Some(RAX), offset)
    }

    fn gather(&mut self, to: Register, address: Address, all_ones: Register) {
        // A gather keeps the lanes that it skips, so without this it would wait for whatever wrote them.
        self.vector(forms::of(Operation::Xor), to, to, Operand::Register(to));
        if self.target == Target::Avx2 {
            return self.vector(forms::VPGATHERDD, to, all_ones, Operand::Memory(address));
        }
        let set_mask = Fields { reg: K1, vvvv: 0, rm: Operand::Register(0) };
        encoding::vex(self.code, forms::KXNORW, Length::Bits256, set_mask);
        let fields = Fields { reg: to, vvvv: 0, rm: Operand::Memory(address) };
        encoding::evex(self.code, forms::VPGATHERDD, Length::Bits512, K1, fields);
    }

    /// A lane at a time, by way of the reserved slots.
    fn scatter(&mut self, offset: u32, indices: Register, values: Register) {
        let lanes = self.target.lanes() as u32;
        self.store(self.address(Memory::Slot(0)), indices);
        self.store(self.address(Memory::Slot(1)), values);
        for lane in 0..lanes {
            encoding::general(self.code, MOV_LOAD, false, RAX, Operand::Memory(words(SCRATCH, None, lane)));
            encoding::general(
                self.code,
                MOV_LOAD,
                false,
                R10,
                Operand::Memory(words(SCRATCH, None, lanes + lane)),
            );
            encoding::general(
                self.code,
                MOV_STORE,
                false,
                R10,
                Operand::Memory(words(ROWS, Some(RAX), offset)),
            );
        }
    }

    fn add(&mut self, register: u8, amount: i32) {
        encoding::general(self.code, ADD_IMMEDIATE, true, 0, Operand::Register(register));
        self.code.extend(amount.to_le_bytes());
    }

    fn place(&mut self, label: Label) {
        self.labels.resize(self.labels.len().max(label + 1), 0);
        self.labels[label] = self.code.len();
    }

    fn jump(&mut self, opcode: &[u8], to: Label) {
        self.code.extend(opcode);
        self.code.extend([0; 4]);
        self.jumps.push((self.code.len(), to));
    }

    fn jump_if_none(&mut self, mask: Register, to: Label) {
        if self.target == Target::Avx2 {
            self.vector(forms::VTESTPS, mask, 0, Operand::Register(mask));
        } else {
            self.vector(forms::VPTESTMD, K1, mask, Operand::Register(mask));
            let fields = Fields { reg: K1, vvvv: 0, rm: Operand::Register(K1) };
            encoding::vex(self.code, forms::KORTESTW, Length::Bits128, fields);
        }
        self.jump(JZ, to);
    }

    fn next_group(&mut self, start: usize, width: usize) {
        self.add(ROWS, (4 * width * self.target.lanes()) as i32);
        self.add(GROUPS, -1);
        self.code.extend(JNZ);
        let distance = start as i32 - (self.code.len() + 4) as i32;
        self.code.extend(distance.to_le_bytes());

        encoding::general(self.code, MOV_STORE, true, BUDGET, Operand::Register(RAX));
        self.code.extend(VZEROUPPER);
        self.code.push(RET);
    }
}
