//! Records a kernel. Whatever it is told, the kernel keeps to the rows and uniforms that were named.

use crate::ir::{Action, Constant, Instruction, Kernel, Operation, Origin, Value};
use arrayvec::ArrayVec;
use std::collections::HashMap;

/// Offsets in bytes must fit a signed word.
const MOST_WORDS: u32 = 1 << 28;

struct Block {
    is_loop: bool,
    instructions: Vec<Instruction>,
    /// What has been computed in it, and not only in a block within it.
    known: HashMap<(Action, ArrayVec<Value, 3>), Value>,
}

impl Block {
    fn new(is_loop: bool) -> Self {
        Self { is_loop, instructions: Vec::new(), known: HashMap::new() }
    }
}

#[derive(Clone, Copy)]
struct Notes {
    /// The number of blocks that were open around its instruction.
    depth: usize,
    /// What it is the complement of.
    complement: Option<Value>,
}

pub struct Builder {
    kernel: Kernel,
    row_words: u32,
    /// The whole kernel, and then the open blocks.
    blocks: Vec<Block>,
    notes: Vec<Notes>,
    given: HashMap<Origin, Value>,
}

impl Builder {
    /// A row starts every `row_words` words.
    pub fn new(row_words: u32) -> Self {
        let whole = Block::new(false);
        Self {
            kernel: Kernel::default(),
            row_words,
            blocks: vec![whole],
            notes: Vec::new(),
            given: HashMap::new(),
        }
    }

    /// # Panics
    /// If a block is still open.
    pub fn finish(mut self) -> Kernel {
        assert_eq!(self.blocks.len(), 1);
        self.kernel.instructions = self.blocks.remove(0).instructions;
        crate::prune::prune(&mut self.kernel);
        crate::coalesce::coalesce(&mut self.kernel);
        self.kernel
    }

    pub fn is_uniform(&self, value: Value) -> bool {
        self.kernel.is_uniform(value)
    }

    fn depth(&self) -> usize {
        self.blocks.len() - 1
    }

    fn define(&mut self, origin: Origin, is_uniform: bool, depth: usize) -> Value {
        self.notes.push(Notes { depth, complement: None });
        self.kernel.define(origin, is_uniform)
    }

    fn given(&mut self, origin: Origin, is_uniform: bool) -> Value {
        if let Some(value) = self.given.get(&origin) {
            return *value;
        }
        let value = self.define(origin, is_uniform, 0);
        self.given.insert(origin, value);
        value
    }

    fn push(&mut self, action: Action, to: Option<Value>, operands: &[Value]) {
        let depth = self.depth();
        self.blocks[depth].instructions.push(Instruction::new(action, to, operands));
    }

    /// A new value, computed just here.
    fn pinned(&mut self, action: Action, operands: &[Value], is_uniform: bool) -> Value {
        let to = self.define(Origin::Computed, is_uniform, self.depth());
        self.push(action, Some(to), operands);
        to
    }

    /// A function of its operands alone, computed once, and before the loops in which those do not change.
    fn pure(&mut self, action: Action, operands: &[Value]) -> Value {
        let key = (action, operands.iter().copied().collect());
        if let Some(known) = self.blocks.iter().find_map(|block| block.known.get(&key)) {
            return *known;
        }
        let here = self.depth();
        let depth_of = |value: &Value| match self.kernel.origin(*value) {
            Origin::Variable => here,
            _ => self.notes[value.index()].depth,
        };
        let least = operands.iter().map(depth_of).max().unwrap_or(0);
        let depth = (least..here).find(|depth| self.blocks[depth + 1].is_loop).unwrap_or(here);
        let is_uniform = operands.iter().all(|operand| self.is_uniform(*operand));
        let to = self.define(Origin::Computed, is_uniform, depth);
        self.blocks[depth].instructions.push(Instruction::new(action, Some(to), operands));
        if operands.iter().all(|operand| self.kernel.origin(*operand) != Origin::Variable) {
            self.blocks[depth].known.insert(key, to);
        }
        to
    }

    pub fn constant(&mut self, word: u32) -> Value {
        self.pattern([word; 4])
    }

    /// The same words in each four lanes.
    pub fn pattern(&mut self, words: [u32; 4]) -> Value {
        self.given(Origin::Constant(Constant::Repeated(words)), words == [words[0]; 4])
    }

    pub fn as_constant(&self, value: Value) -> Option<u32> {
        match self.kernel.origin(value) {
            Origin::Constant(Constant::Repeated(words)) if self.is_uniform(value) => Some(words[0]),
            _ => None,
        }
    }

    fn claim_uniforms(&mut self, first: u32, length: u32) {
        let end = first.saturating_add(length);
        assert!(length > 0 && end < MOST_WORDS);
        self.kernel.uniforms = self.kernel.uniforms.max(end);
    }

    /// Gives the offset of the first.
    fn claim_rows(&mut self, first: u32, length: u32) -> u32 {
        let last_offset = first.saturating_add(length.wrapping_sub(1)).saturating_mul(self.row_words);
        assert!(last_offset < MOST_WORDS);
        self.kernel.last_row_offset = self.kernel.last_row_offset.max(last_offset);
        first * self.row_words
    }

    pub fn uniform(&mut self, index: u32) -> Value {
        self.claim_uniforms(index, 1);
        self.given(Origin::Uniform(index), true)
    }

    /// What `row` holds at the start. Nothing may store there until the value's last use.
    pub fn input(&mut self, row: u32) -> Value {
        let offset = self.claim_rows(row, 1);
        self.given(Origin::Row(offset), false)
    }

    /// What `row` holds now.
    pub fn load(&mut self, row: u32) -> Value {
        let offset = self.claim_rows(row, 1);
        self.pinned(Action::Load(offset), &[], false)
    }

    pub fn store(&mut self, row: u32, value: Value) {
        let offset = self.claim_rows(row, 1);
        self.push(Action::Store(offset), None, &[value]);
    }

    fn clamp_index(&mut self, index: Value, length: u32) -> Value {
        let first = self.constant(0);
        let last = self.constant(length - 1);
        let index = self.apply(Operation::Max, &[index, first]);
        self.apply(Operation::Min, &[index, last])
    }

    /// The uniform `index` places after `first`, or the nearest of the `length` from there.
    pub fn load_uniform_at(&mut self, first: u32, length: u32, index: Value) -> Value {
        self.claim_uniforms(first, length);
        let index = self.clamp_index(index, length);
        if self.is_uniform(index) {
            return self.pure(Action::LoadUniformAt(first), &[index]);
        }
        self.pure(Action::Gather { offset: first, from_uniforms: true }, &[index])
    }

    /// In words from the first row. Where lanes differ, each has its own number added.
    fn row_offsets(&mut self, length: u32, index: Value) -> Value {
        let index = self.clamp_index(index, length);
        let stride = self.constant(self.row_words);
        let offset = self.apply(Operation::Multiply, &[index, stride]);
        if self.is_uniform(offset) {
            return offset;
        }
        let lanes = self.given(Origin::Constant(Constant::LaneNumbers), false);
        self.apply(Operation::Add, &[offset, lanes])
    }

    /// Like [`Self::load_uniform_at`], for rows.
    pub fn load_at(&mut self, first: u32, length: u32, index: Value) -> Value {
        let offset = self.claim_rows(first, length);
        let offsets = self.row_offsets(length, index);
        self.load_words(offset, offsets)
    }

    fn load_words(&mut self, offset: u32, offsets: Value) -> Value {
        let gather = Action::Gather { offset, from_uniforms: false };
        self.pinned(if self.is_uniform(offsets) { Action::LoadAt(offset) } else { gather }, &[offsets], false)
    }

    /// Stores where [`Self::load_at`] would load, in the lanes of `mask`.
    pub fn store_at(&mut self, first: u32, length: u32, index: Value, value: Value, mask: Value) {
        let offset = self.claim_rows(first, length);
        let offsets = self.row_offsets(length, index);
        let old = self.load_words(offset, offsets);
        let new = self.apply(Operation::Select, &[mask, value, old]);
        let action = if self.is_uniform(offsets) { Action::StoreAt(offset) } else { Action::Scatter(offset) };
        self.push(action, None, &[offsets, new]);
    }

    /// Whether `value` will be the same whenever it is read.
    fn lasts(&self, value: Value) -> bool {
        !matches!(self.kernel.origin(value), Origin::Variable | Origin::Row(_))
    }

    /// What `value` is now, which outlives any change to a variable or a row.
    pub fn copy(&mut self, value: Value) -> Value {
        if self.lasts(value) { value } else { self.pinned(Action::Copy, &[value], self.is_uniform(value)) }
    }

    /// With `stays_uniform` and a uniform first value, it takes only uniform ones.
    pub fn variable(&mut self, first: Value, stays_uniform: bool) -> Value {
        let variable = self.define(Origin::Variable, stays_uniform && self.is_uniform(first), self.depth());
        self.push(Action::Copy, Some(variable), &[first]);
        variable
    }

    /// Changes every lane. It fails, and changes nothing, if only the variable is uniform.
    #[must_use]
    pub fn update(&mut self, variable: Value, value: Value) -> bool {
        assert_eq!(self.kernel.origin(variable), Origin::Variable);
        let fits = self.is_uniform(value) || !self.is_uniform(variable);
        if fits && value != variable {
            self.push(Action::Copy, Some(variable), &[value]);
        }
        fits
    }

    pub fn apply(&mut self, operation: Operation, operands: &[Value]) -> Value {
        assert_eq!(operands.len(), operation.operands());
        if let Some(simpler) = self.simplify(operation, operands) {
            return simpler;
        }
        let result = self.pure(Action::Apply(operation), operands);
        if operation == Operation::Xor
            && self.as_constant(operands[1]) == Some(u32::MAX)
            && self.lasts(operands[0])
        {
            self.notes[result.index()].complement = Some(operands[0]);
        }
        result
    }

    /// Only what formulas with constant operands leave behind. Whoever made the program has done the rest.
    fn simplify(&mut self, operation: Operation, operands: &[Value]) -> Option<Value> {
        let complement = |value: Value| self.notes[value.index()].complement;
        match (operation, operands) {
            (Operation::Select, &[mask, chosen, other]) => match (self.as_constant(mask), complement(mask)) {
                (Some(word), _) => Some(self.copy(if word == 0 { other } else { chosen })),
                (_, Some(opposite)) => Some(self.apply(Operation::Select, &[opposite, other, chosen])),
                _ if self.as_constant(other) == Some(0) => Some(self.apply(Operation::And, &[mask, chosen])),
                _ if self.as_constant(chosen) == Some(0) => {
                    Some(self.apply(Operation::AndNot, &[mask, other]))
                }
                _ => None,
            },
            (Operation::And, &[a, b]) => match (complement(a), complement(b)) {
                (Some(opposite), _) => Some(self.apply(Operation::AndNot, &[opposite, b])),
                (_, Some(opposite)) => Some(self.apply(Operation::AndNot, &[opposite, a])),
                _ => Some(self.constant(self.as_constant(a)? & self.as_constant(b)?)),
            },
            (Operation::Xor, &[a, b]) if self.as_constant(b) == Some(u32::MAX) => complement(a),
            (Operation::EqualFloat, &[a, b]) if a == b => {
                let is_nan = f32::from_bits(self.as_constant(a)?).is_nan();
                Some(self.constant(if is_nan { 0 } else { u32::MAX }))
            }
            _ => None,
        }
    }

    /// What a block computes may be anything after it, if the block was left before that point.
    pub fn begin(&mut self, is_loop: bool) {
        self.blocks.push(Block::new(is_loop));
        self.push(Action::Begin { is_loop }, None, &[]);
    }

    /// Leaves the innermost block if `mask` is false in every lane of the group.
    pub fn exit_if_none(&mut self, mask: Value) {
        assert!(self.depth() > 0);
        self.push(Action::ExitIfNone, None, &[mask]);
    }

    /// Takes one from the frame's budget and, unless that is then negative, goes round the innermost loop again.
    pub fn repeat_within_budget(&mut self) {
        assert!(self.blocks[self.depth()].is_loop);
        self.push(Action::Repeat { spends: true }, None, &[]);
    }

    /// Goes round the innermost loop again, and ends it.
    pub fn repeat_and_end(&mut self) {
        assert!(self.blocks[self.depth()].is_loop);
        self.push(Action::Repeat { spends: false }, None, &[]);
        self.end();
    }

    pub fn end(&mut self) {
        assert!(self.depth() > 0);
        self.push(Action::End, None, &[]);
        let block = self.blocks.remove(self.depth());
        let depth = self.depth();
        self.blocks[depth].instructions.extend(block.instructions);
    }
}
