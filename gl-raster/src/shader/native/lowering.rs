//! From a span of instructions to a kernel. Registers become values, and control flow becomes masks and exits.

use super::lives::Lives;
use super::recorder::Recorder;
use super::{Escape, Span};
use crate::resource::limits::LOOP_ITERATIONS;
use crate::shader::machine::{ACTIVE, RESERVED, TURNS};
use crate::shader::{self, BlockKind, Code, Instruction, Register, operations};
use crate::simd::{F, I, Row};
use gl_jit::{Builder, Kernel, Operation, Value};
use std::cell::{RefCell, RefMut};
use std::collections::{BTreeMap, BTreeSet};

/// Fewer instructions than this run in less time than it takes to find that no lane needs them.
const SHORTEST_SKIPPED: usize = 12;
/// How often to try again with fewer uniform variables, before having none.
const MOST_ATTEMPTS: usize = 4;

pub struct Lowered {
    pub kernel: Kernel,
    pub heeds_lanes: bool,
    pub escapes: Vec<(Escape, usize)>,
}

/// What must be known before the first instruction.
#[derive(Default)]
struct Survey {
    /// The values that the span changes, with their registers.
    variables: BTreeMap<usize, Register>,
    /// Those of them that are known to differ between lanes.
    varying: BTreeSet<usize>,
    /// The positions of the blocks that some lanes do not go on after.
    abandoned: BTreeSet<usize>,
    escapes: Vec<Escape>,
    has_loops: bool,
    heeds_lanes: bool,
}

impl Survey {
    fn new(code: &Code, lives: &Lives, span: &Span) -> Self {
        let mut survey = Self::default();
        let mut open = Vec::new();
        for position in span.positions.clone() {
            let instruction = &code.instructions[position];
            if let (Instruction::Assign(to, _) | Instruction::Update(to, _), Some(value)) =
                (instruction, lives.changed[position])
            {
                survey.variables.insert(value, *to);
            }
            match *instruction {
                Instruction::Assign(..) => survey.varying.extend(lives.changed[position]),
                Instruction::StoreIndexed { .. } => {}
                Instruction::Begin { .. } => open.push(position),
                Instruction::End => _ = open.pop(),
                Instruction::Repeat => survey.has_loops = true,
                Instruction::Leave { outer, .. } => survey.note_jump(&open, Some(outer.into())),
                Instruction::Discard => survey.note_jump(&open, None),
                _ => continue,
            }
            survey.heeds_lanes = true;
        }
        survey
    }

    fn note_jump(&mut self, open: &[usize], outer: Option<usize>) {
        self.abandoned.extend(open.iter().rev().take(outer.unwrap_or(usize::MAX)));
        if let Some(escape) = escape(open.len(), outer)
            && !self.escapes.contains(&escape)
        {
            self.escapes.push(escape);
        }
    }
}

/// Of a jump from inside `open` of the span's blocks. A discard has no `outer`.
fn escape(open: usize, outer: Option<usize>) -> Option<Escape> {
    match outer {
        Some(outer) => Some(Escape::Leave { outer: outer.checked_sub(open)? }),
        None => Some(Escape::Discard),
    }
}

struct Block {
    kind: BlockKind,
    /// Of its first instruction.
    start: usize,
    /// The lanes that go on after it. A variable, if it is abandoned.
    resumed: Value,
    is_abandoned: bool,
    /// For a loop, the variable that has the lanes that start each turn.
    looping: Option<Value>,
    /// A mask that has been found to have some lane.
    tested: Option<Value>,
}

struct Lowering<'a> {
    code: &'a Code,
    lives: &'a Lives,
    span: &'a Span,
    survey: &'a Survey,
    builder: &'a RefCell<Builder>,
    held: BTreeMap<Register, Value>,
    active: Value,
    turns: Option<Value>,
    /// For each of the survey's escapes.
    escaped: Vec<Value>,
    /// The span itself, and then the blocks that are open in it.
    blocks: Vec<Block>,
    /// The variables that outlive the kernel, with their rows.
    results: Vec<(u32, Value)>,
    /// The variables that turned out not to be uniform.
    misjudged: Vec<usize>,
}

/// A variable is taken to be uniform until a change to it is not.
pub fn lower(code: &Code, lives: &Lives, span: &Span) -> Lowered {
    let mut survey = Survey::new(code, lives, span);
    let skips = span.can_be_skipped && span.positions.len() >= SHORTEST_SKIPPED;
    let first_escape_row = RESERVED + code.registers;
    let mut attempts = 0;
    loop {
        let builder = RefCell::new(Builder::new((size_of::<Row>() / size_of::<u32>()) as u32));
        let mut lowering = Lowering::new(code, lives, span, &survey, &builder);
        lowering.run(skips, first_escape_row);
        let misjudged = lowering.misjudged;
        if misjudged.is_empty() {
            return Lowered {
                kernel: builder.into_inner().finish(),
                heeds_lanes: survey.heeds_lanes || skips,
                escapes: survey.escapes.into_iter().zip(first_escape_row..).collect(),
            };
        }
        attempts += 1;
        survey.varying.extend(misjudged);
        if attempts == MOST_ATTEMPTS {
            survey.varying.extend(survey.variables.keys());
        }
    }
}

fn row(register: Register) -> u32 {
    RESERVED as u32 + u32::from(register)
}

/// Values.
impl<'a> Lowering<'a> {
    fn new(
        code: &'a Code,
        lives: &'a Lives,
        span: &'a Span,
        survey: &'a Survey,
        builder: &'a RefCell<Builder>,
    ) -> Self {
        let active = builder.borrow_mut().input(ACTIVE as u32);
        Self {
            code,
            lives,
            span,
            survey,
            builder,
            held: BTreeMap::new(),
            active,
            turns: None,
            escaped: Vec::new(),
            blocks: Vec::new(),
            results: Vec::new(),
            misjudged: Vec::new(),
        }
    }

    fn builder(&self) -> RefMut<'a, Builder> {
        self.builder.borrow_mut()
    }

    fn apply(&self, operation: Operation, operands: &[Value]) -> Value {
        self.builder().apply(operation, operands)
    }

    /// Changes a variable that is not uniform.
    fn update(&self, variable: Value, value: Value) {
        assert!(self.builder().update(variable, value));
    }

    fn run(&mut self, skips: bool, first_escape_row: usize) {
        self.load_variables(first_escape_row);
        self.begin(if skips { BlockKind::Skippable } else { BlockKind::Whole }, usize::MAX);
        self.exit_if_idle();
        for position in self.span.positions.clone() {
            self.instruction(position);
        }
        self.builder().end();
        for &(row, variable) in &self.results {
            self.builder().store(row, variable);
        }
    }

    fn load_variables(&mut self, first_escape_row: usize) {
        for (&birth, &register) in self.survey.variables.range(..self.span.positions.start) {
            let first = self.builder().input(row(register));
            self.define(birth, register, first);
        }
        if self.survey.has_loops {
            let first = self.builder().input(TURNS as u32);
            self.turns = Some(self.result(TURNS as u32, first));
        }
        for row in (first_escape_row..).take(self.survey.escapes.len()) {
            let none = self.builder().constant(shader::FALSE);
            let escaped = self.result(row as u32, none);
            self.escaped.push(escaped);
        }
    }

    /// A variable that ends in `row`.
    fn result(&mut self, row: u32, first: Value) -> Value {
        let variable = self.builder().variable(first, false);
        self.results.push((row, variable));
        variable
    }

    fn is_in_array(&self, register: Register) -> bool {
        usize::from(register) < self.code.arrays
    }

    fn read(&self, value: shader::Value) -> Value {
        match value {
            shader::Value::Constant(word) => self.builder().constant(word),
            shader::Value::Uniform(index) => self.builder().uniform(index),
            shader::Value::Register(register) if self.is_in_array(register) => {
                self.builder().load(row(register))
            }
            shader::Value::Register(register) => match self.held.get(&register) {
                Some(held) => *held,
                None => self.builder().input(row(register)),
            },
        }
    }

    fn operand(&self, value: shader::Value) -> F<Recorder<'a>> {
        I::from_raw(Recorder(self.builder), self.read(value)).as_float()
    }

    /// Puts the value that is born at `birth` in `register`.
    fn define(&mut self, birth: usize, register: Register, value: Value) {
        if self.is_in_array(register) {
            return self.builder().store(row(register), value);
        }
        let outlives_span = self.lives.deaths[birth] >= self.span.positions.end;
        let held = if self.survey.variables.contains_key(&birth) {
            let variable = self.builder().variable(value, !self.survey.varying.contains(&birth));
            self.results.extend(outlives_span.then_some((row(register), variable)));
            variable
        } else {
            let copy = self.builder().copy(value);
            if outlives_span {
                self.builder().store(row(register), copy);
            }
            copy
        };
        self.held.insert(register, held);
    }

    fn change(&mut self, position: usize, register: Register, value: Value) {
        let Some(birth) = self.lives.changed[position] else {
            return self.builder().store(row(register), value);
        };
        if !self.builder().update(self.held[&register], value) {
            self.misjudged.push(birth);
        }
    }

    fn instruction(&mut self, position: usize) {
        let define =
            |this: &mut Self, to, result: F<Recorder>| this.define(position, to, result.bits().raw());
        match self.code.instructions[position] {
            Instruction::Unary(operation, to, a) => {
                define(self, to, operations::unary(operation, [self.operand(a)]))
            }
            Instruction::Binary(operation, to, operands) => {
                define(
                    self,
                    to,
                    operations::binary(operation, operands.map(|operand| self.operand(operand))),
                );
            }
            Instruction::Ternary(operation, to, operands) => {
                define(
                    self,
                    to,
                    operations::ternary(operation, operands.map(|operand| self.operand(operand))),
                );
            }
            Instruction::Dot(to, ref products) => {
                let products = products.iter().map(|[a, b]| self.operand(*a) * self.operand(*b));
                let sum = products.reduce(|sum, product| sum + product).expect("there are two to four");
                define(self, to, sum);
            }
            Instruction::Double(..)
            | Instruction::Sample(_)
            | Instruction::Access(_)
            | Instruction::Yield(..) => {
                unreachable!("these end a span")
            }
            Instruction::Update(to, from) => self.change(position, to, self.read(from)),
            Instruction::Assign(to, from) => {
                let operands = [self.active, self.read(from), self.read(shader::Value::Register(to))];
                self.change(position, to, self.apply(Operation::Select, &operands));
            }
            Instruction::LoadIndexed { to, first, length, offset } => {
                let offset = self.read(offset);
                let loaded = match first {
                    shader::Value::Register(first) => self.builder().load_at(row(first), length, offset),
                    shader::Value::Uniform(first) => self.builder().load_uniform_at(first, length, offset),
                    shader::Value::Constant(_) => self.read(first),
                };
                self.define(position, to, loaded);
            }
            Instruction::StoreIndexed { first, length, offset, from } => {
                let [offset, from] = [offset, from].map(|value| self.read(value));
                self.builder().store_at(row(first), length, offset, from, self.active);
            }
            Instruction::Begin { kind, .. } => self.begin(kind, position),
            Instruction::Leave { outer, unless } => self.leave(position, outer.into(), self.read(unless)),
            Instruction::Discard => self.jump(None, self.read(shader::Value::Constant(shader::FALSE))),
            Instruction::Repeat => self.repeat(),
            Instruction::End => self.end(position),
        }
    }
}

/// Control flow.
impl Lowering<'_> {
    fn innermost(&mut self) -> &mut Block {
        self.blocks.last_mut().expect("the span is one")
    }

    fn begin(&mut self, kind: BlockKind, position: usize) {
        let is_abandoned = self.survey.abandoned.contains(&position);
        let resumed = if is_abandoned { self.builder().variable(self.active, false) } else { self.active };
        let looping = (kind == BlockKind::Loop).then(|| self.builder().variable(self.active, false));
        self.active = looping.unwrap_or(self.active);
        self.builder().begin(looping.is_some());
        let start = position.wrapping_add(1);
        self.blocks.push(Block { kind, start, resumed, is_abandoned, looping, tested: None });
    }

    fn exit_if_idle(&mut self) {
        let active = self.active;
        let block = self.innermost();
        if block.kind != BlockKind::Whole && block.tested.replace(active) != Some(active) {
            self.builder().exit_if_none(active);
        }
    }

    fn leave(&mut self, position: usize, outer: usize, unless: Value) {
        let stays_in_span = outer == 0 && self.blocks.len() > 1;
        let block = self.innermost();
        let is_whole = block.kind == BlockKind::Whole;
        let may_skip = stays_in_span && (!is_whole || block.start == position);
        let is_uniform = self.builder().is_uniform(unless);
        if may_skip && (is_whole || is_uniform) {
            self.builder().exit_if_none(unless);
        }
        // A uniform condition has taken all lanes or none.
        if !(may_skip && is_uniform) {
            self.jump(Some(outer), unless);
        }
    }

    /// A discard has no `outer`.
    fn jump(&mut self, outer: Option<usize>, unless: Value) {
        let leaving = self.apply(Operation::AndNot, &[unless, self.active]);
        for block in self.blocks[1..].iter().rev().take(outer.unwrap_or(usize::MAX)) {
            self.update(block.resumed, self.apply(Operation::AndNot, &[leaving, block.resumed]));
        }
        let escape = escape(self.blocks.len() - 1, outer);
        if let Some(place) = self.survey.escapes.iter().position(|known| Some(*known) == escape) {
            let escaped = self.escaped[place];
            self.update(escaped, self.apply(Operation::Or, &[escaped, leaving]));
        }
        self.active = self.apply(Operation::And, &[self.active, unless]);
        self.exit_if_idle();
    }

    fn repeat(&mut self) {
        self.exit_if_idle();
        let looping = self.innermost().looping.expect("only loops repeat");
        let turns = self.turns.expect("the survey saw this");
        self.update(turns, self.apply(Operation::Subtract, &[turns, self.active]));
        self.update(looping, self.active);
        self.builder().repeat_within_budget();

        let bound = self.builder().constant(LOOP_ITERATIONS);
        let exhausted = self.apply(Operation::Greater, &[turns, bound]);
        self.update(looping, self.apply(Operation::AndNot, &[exhausted, looping]));
        self.builder().exit_if_none(looping);
    }

    fn end(&mut self, position: usize) {
        if self.code.instructions[position - 1] == Instruction::Repeat {
            self.builder().repeat_and_end();
        } else {
            self.builder().end();
        }
        let block = self.blocks.pop().expect("a span holds whole blocks");
        self.active = block.resumed;
        if block.is_abandoned {
            self.exit_if_idle();
        }
    }
}
