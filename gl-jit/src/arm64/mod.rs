//! Machine code for NEON.
//!
//! A kernel is a leaf function under AAPCS64. Where Arm's own instruction gives another result than an [`Operation`]
//! defines, for NaN or for a number out of range, a short sequence stands in for it.

mod forms;

use crate::ir::{Action, Operation};
use crate::machine::{Label, Memory, Register, Source, Step};
use forms::*;

const LANES: u32 = 4;
/// These two are never allocated.
const SPARE: Register = 30;
const SECOND_SPARE: Register = 31;

/// The arguments, which stay where they arrive.
const ROWS: u8 = 0;
const UNIFORMS: u8 = 1;
const SCRATCH: u8 = 2;
const GROUPS: u8 = 3;
const BUDGET: u8 = 4;
const CONSTANTS: u8 = 5;

const RESULT: u8 = 0;
const ADDRESS: u8 = 9;
const INDEX: u8 = 10;
const STACK: u8 = 31;

/// The caller keeps the low halves of eight vectors from this one on.
const FIRST_KEPT: Register = 8;
const KEPT_PAIRS: u8 = 4;
const KEPT_BYTES: u32 = 16 * KEPT_PAIRS as u32;

struct Assembler<'a> {
    code: &'a mut Vec<u8>,
    /// Where each label is.
    labels: Vec<usize>,
    /// Where each jump is.
    jumps: Vec<(usize, Label)>,
}

pub fn encode(steps: &[Step], width: usize, code: &mut Vec<u8>) {
    let mut assembler = Assembler { code, labels: Vec::new(), jumps: Vec::new() };
    assembler.emit(with_immediate(SUB_IMMEDIATE, STACK, STACK, KEPT_BYTES));
    assembler.move_kept_registers(STP_D);
    let start = assembler.code.len();
    for step in steps {
        match *step {
            Step::Move { to, from } => assembler.copy(to, from),
            Step::Store { to, from } => assembler.transfer(STR_Q, from, place(to)),
            Step::Act { action, to, ref sources } => assembler.act(action, to, sources),
            Step::Label(label) => assembler.place(label),
            Step::Jump(label) => assembler.jump(label),
            Step::JumpIfNone { mask, to } => assembler.jump_if_none(mask, to),
            Step::JumpIfSpent(label) => {
                assembler.emit(with_immediate(SUBS_IMMEDIATE, BUDGET, BUDGET, 1));
                assembler.emit(SKIP_IF_NOT_NEGATIVE);
                assembler.jump(label);
            }
            Step::NextGroup => assembler.next_group(start, width),
        }
    }
    for (at, label) in assembler.jumps {
        assembler.code[at..at + 4].copy_from_slice(&branch(at, assembler.labels[label]).to_le_bytes());
    }
}

/// Makes instructions that were written as data fit to be fetched.
pub fn prepare_to_execute(code: &[u8]) {
    unsafe extern "C" {
        fn __clear_cache(start: *const u8, end: *const u8);
    }
    let range = code.as_ptr_range();
    // SAFETY: the range is mapped, and its contents do not change.
    unsafe { __clear_cache(range.start, range.end) };
}

/// A base register, and an offset in words.
type Place = (u8, u32);

fn place(memory: Memory) -> Place {
    match memory {
        Memory::Rows(offset) => (ROWS, offset),
        Memory::Uniform(index) => (UNIFORMS, index),
        Memory::Slot(slot) => (SCRATCH, slot * LANES),
        Memory::Constant(place) => (CONSTANTS, place * LANES),
    }
}

impl Assembler<'_> {
    fn emit(&mut self, instruction: u32) {
        self.code.extend(instruction.to_le_bytes());
    }

    fn binary(&mut self, form: Form, to: u8, first: u8, second: u8) {
        self.emit(with_registers(form, to, first, second));
    }

    fn unary(&mut self, form: Form, to: u8, from: u8) {
        self.binary(form, to, from, 0);
    }

    fn move_kept_registers(&mut self, form: Form) {
        for pair in 0..KEPT_PAIRS {
            self.emit(with_pair(form, FIRST_KEPT + 2 * pair, STACK, pair));
        }
    }

    /// Leaves it in [`ADDRESS`].
    fn find_address(&mut self, (base, words): Place) {
        if words <= MOST_IMMEDIATE / 4 {
            return self.emit(with_immediate(ADD_IMMEDIATE, ADDRESS, base, 4 * words));
        }
        move_word(ADDRESS, words).into_iter().for_each(|instruction| self.emit(instruction));
        self.binary(ADD_WORD_INDEX, ADDRESS, base, ADDRESS);
    }

    /// Loads or stores a whole vector.
    fn transfer(&mut self, form: Form, vector: Register, place @ (base, words): Place) {
        if words.is_multiple_of(LANES) && words / LANES <= MOST_IMMEDIATE {
            return self.emit(with_immediate(form, vector, base, words / LANES));
        }
        self.find_address(place);
        self.unary(form, vector, ADDRESS);
    }

    fn copy(&mut self, to: Register, from: Source) {
        match from {
            Source::Register(from) => self.binary(ORR, to, from, from),
            Source::Memory(uniform @ Memory::Uniform(_)) => {
                self.find_address(place(uniform));
                self.unary(LD1R, to, ADDRESS);
            }
            Source::Memory(memory) => self.transfer(LDR_Q, to, place(memory)),
        }
    }

    fn act(&mut self, action: Action, to: Register, sources: &[Source]) {
        let [first, second, third] = std::array::from_fn(|place| match sources.get(place) {
            Some(Source::Register(register)) => *register,
            Some(Source::Memory(_)) => unreachable!("no operand is offered memory"),
            None => 0,
        });
        match action {
            Action::Apply(operation) => self.apply(operation, to, [first, second, third]),
            Action::LoadUniformAt(offset) => self.indexed(LD1R, to, (UNIFORMS, offset), first),
            Action::LoadAt(offset) => self.indexed(LDR_Q, to, (ROWS, offset), first),
            Action::StoreAt(offset) => self.indexed(STR_Q, second, (ROWS, offset), first),
            Action::Gather { offset, from_uniforms } => {
                self.each_lane(LD1_LANE, to, (if from_uniforms { UNIFORMS } else { ROWS }, offset), first)
            }
            Action::Scatter(offset) => self.each_lane(ST1_LANE, second, (ROWS, offset), first),
            _ => unreachable!("{action:?} has a step of its own"),
        }
    }

    fn apply(&mut self, operation: Operation, to: Register, [a, b, c]: [Register; 3]) {
        match operation {
            Operation::AddFloat => self.binary(FADD, to, a, b),
            Operation::SubtractFloat => self.binary(FSUB, to, a, b),
            Operation::MultiplyFloat => self.binary(FMUL, to, a, b),
            Operation::DivideFloat => self.binary(FDIV, to, a, b),
            Operation::MinFloat => {
                self.binary(FCMGT, SPARE, b, a);
                self.select(to, SPARE, a, b);
            }
            Operation::MaxFloat => {
                self.binary(FCMGT, SPARE, a, b);
                self.select(to, SPARE, a, b);
            }
            Operation::Sqrt => self.unary(FSQRT, to, a),
            Operation::Floor => self.unary(FRINTM, to, a),
            Operation::EqualFloat => self.binary(FCMEQ, to, a, b),
            Operation::LessFloat => self.binary(FCMGT, to, b, a),
            Operation::LessEqualFloat => self.binary(FCMGE, to, b, a),
            Operation::RoundToInt => self.convert_to_int(FCVTNS, to, a),
            Operation::TruncateToInt => self.convert_to_int(FCVTZS, to, a),
            Operation::ToFloat => self.unary(SCVTF, to, a),
            Operation::Add => self.binary(ADD, to, a, b),
            Operation::Subtract => self.binary(SUB, to, a, b),
            Operation::Multiply => self.binary(MUL, to, a, b),
            Operation::Min => self.binary(SMIN, to, a, b),
            Operation::Max => self.binary(SMAX, to, a, b),
            Operation::MinUnsigned => self.binary(UMIN, to, a, b),
            Operation::MaxUnsigned => self.binary(UMAX, to, a, b),
            Operation::Equal => self.binary(CMEQ, to, a, b),
            Operation::Greater => self.binary(CMGT, to, a, b),
            Operation::And => self.binary(AND, to, a, b),
            Operation::AndNot => self.binary(BIC, to, b, a),
            Operation::Or => self.binary(ORR, to, a, b),
            Operation::Xor => self.binary(EOR, to, a, b),
            Operation::ShiftUp => self.binary(USHL, to, a, b),
            Operation::ShiftDown => self.shift_down(USHL, to, a, b),
            Operation::ShiftSigned => self.shift_down(SSHL, to, a, b),
            Operation::Select => self.select(to, a, b, c),
            Operation::SwapNeighbors => self.unary(REV64, to, a),
            Operation::SwapOpposites => self.binary(EXT_8, to, a, a),
        }
    }

    fn select(&mut self, to: Register, mask: Register, chosen: Register, other: Register) {
        if to == other {
            return self.binary(BIT, to, chosen, mask);
        }
        if to == chosen {
            return self.binary(BIF, to, other, mask);
        }
        if to != mask {
            self.copy(to, Source::Register(mask));
        }
        self.binary(BSL, to, chosen, other);
    }

    fn shift_down(&mut self, form: Form, to: Register, value: Register, count: Register) {
        self.unary(NEG, SPARE, count);
        self.binary(form, to, value, SPARE);
    }

    /// Arm saturates, and makes NaN zero.
    fn convert_to_int(&mut self, form: Form, to: Register, from: Register) {
        const FIRST_TOO_LARGE: f32 = 2_147_483_648.0;
        self.emit(movi_top_byte(SPARE, FIRST_TOO_LARGE.to_bits()));
        self.binary(FACGT, SPARE, SPARE, from);
        self.unary(form, to, from);
        self.emit(movi_top_byte(SECOND_SPARE, i32::MIN.cast_unsigned()));
        self.binary(BIF, to, SECOND_SPARE, SPARE);
    }

    /// Leaves in [`INDEX`] the address that one lane of `indices` picks, from [`ADDRESS`].
    fn pick(&mut self, indices: Register, lane: u32) {
        self.unary(umov(lane), INDEX, indices);
        self.binary(ADD_WORD_INDEX, INDEX, ADDRESS, INDEX);
    }

    fn indexed(&mut self, form: Form, vector: Register, start: Place, index: Register) {
        self.find_address(start);
        self.pick(index, 0);
        self.unary(form, vector, INDEX);
    }

    fn each_lane(&mut self, form: Form, vector: Register, start: Place, indices: Register) {
        self.find_address(start);
        for lane in 0..LANES {
            self.pick(indices, lane);
            self.unary(with_lane(form, lane), vector, INDEX);
        }
    }

    fn place(&mut self, label: Label) {
        self.labels.resize(self.labels.len().max(label + 1), 0);
        self.labels[label] = self.code.len();
    }

    /// A conditional branch reaches only a megabyte, so each condition skips one of these instead.
    fn jump(&mut self, to: Label) {
        self.jumps.push((self.code.len(), to));
        self.emit(B);
    }

    fn jump_if_none(&mut self, mask: Register, to: Label) {
        self.binary(UMAXP, SPARE, mask, mask);
        self.unary(UMOV_LOW_HALF, INDEX, SPARE);
        self.emit(with_registers(SKIP_IF_NOT_ZERO, INDEX, 0, 0));
        self.jump(to);
    }

    fn next_group(&mut self, start: usize, width: usize) {
        self.emit(with_immediate(ADD_IMMEDIATE, ROWS, ROWS, 4 * LANES * width as u32));
        self.emit(with_immediate(SUBS_IMMEDIATE, GROUPS, GROUPS, 1));
        self.emit(SKIP_IF_ZERO_FLAG);
        self.emit(branch(self.code.len(), start));

        self.move_kept_registers(LDP_D);
        self.emit(with_immediate(ADD_IMMEDIATE, STACK, STACK, KEPT_BYTES));
        self.emit(with_immediate(ADD_IMMEDIATE, RESULT, BUDGET, 0));
        self.emit(RET);
    }
}
