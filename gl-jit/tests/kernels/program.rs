//! Random programs over more variables than there are registers, and what they mean.

use gl_jit::{Builder, Kernel, Operation, Value};
use proptest::prelude::*;

pub const LANES: usize = 128;
pub const ROW_WORDS: usize = LANES + 16;
const VARIABLES: usize = 20;
const INPUTS: usize = 6;
const ARRAY: usize = 5;
/// The variables, then the inputs, then the array.
pub const ROWS: usize = VARIABLES + INPUTS + ARRAY;
const FIRST_ELEMENT: usize = VARIABLES + INPUTS;
pub const UNIFORMS: usize = 200;

#[rustfmt::skip]
const OPERATIONS: [Operation; 33] = {
    use Operation::*;
    [AddFloat, SubtractFloat, MultiplyFloat, DivideFloat, MinFloat, MaxFloat, Sqrt, Floor, EqualFloat, LessFloat,
        LessEqualFloat, RoundToInt, TruncateToInt, ToFloat, Add, Subtract, Multiply, Min, Max, MinUnsigned, MaxUnsigned,
        Equal, Greater, And, AndNot, Or, Xor, ShiftUp, ShiftDown, ShiftSigned, Select, SwapNeighbors, SwapOpposites]
};

#[derive(Clone, Debug)]
pub enum Term {
    Constant([u32; 4]),
    Uniform(usize),
    Input(usize),
    Variable(usize),
    /// The turns that the innermost loop has left, which is uniform.
    Counter,
    UniformAt(Box<Term>),
    Element(Box<Term>),
    Apply(Operation, Vec<Term>),
}

#[derive(Clone, Debug)]
pub enum Statement {
    Set(usize, Term),
    /// The index, the value and the mask.
    SetElement([Term; 3]),
    ExitIfNone(Term),
    Block(Vec<Statement>),
    Loop(u32, Vec<Statement>),
}

fn constant(word: u32) -> Term {
    Term::Constant([word; 4])
}

/// Holds the operands to what `operation` takes. Which NaN comes out of arithmetic is left open, so none does.
fn applied(operation: Operation, mut operands: Vec<Term>) -> Term {
    use Operation::*;
    operands.truncate(operation.operands());
    match operation {
        Select => operands[0] = truth(operands[0].clone()),
        ShiftUp | ShiftDown | ShiftSigned => {
            operands[1] = Term::Apply(And, vec![operands[1].clone(), constant(31)])
        }
        _ => {}
    }
    let result = Term::Apply(operation, operands);
    match operation {
        AddFloat | SubtractFloat | MultiplyFloat | DivideFloat | Sqrt | Floor => {
            Term::Apply(MaxFloat, vec![result, constant(f32::MIN.to_bits())])
        }
        _ => result,
    }
}

fn truth(term: Term) -> Term {
    let odd = Term::Apply(Operation::And, vec![term, constant(1)]);
    Term::Apply(
        Operation::Xor,
        vec![Term::Apply(Operation::Equal, vec![odd, constant(0)]), constant(u32::MAX)],
    )
}

fn term() -> BoxedStrategy<Term> {
    let leaf = prop_oneof![
        1 => prop_oneof![Just(0), Just(u32::MAX), 0..9u32, any::<u32>()].prop_map(constant),
        1 => any::<[u32; 4]>().prop_map(Term::Constant),
        2 => (0..UNIFORMS).prop_map(Term::Uniform),
        2 => (0..INPUTS).prop_map(Term::Input),
        8 => (0..VARIABLES).prop_map(Term::Variable),
        2 => Just(Term::Counter),
    ];
    leaf.prop_recursive(3, 12, 3, |inner| {
        prop_oneof![
            1 => inner.clone().prop_map(|index| Term::UniformAt(index.into())),
            1 => inner.clone().prop_map(|index| Term::Element(index.into())),
            10 => (prop::sample::select(&OPERATIONS[..]), prop::collection::vec(inner, 3))
                .prop_map(|(operation, operands)| applied(operation, operands)),
        ]
    })
    .boxed()
}

pub fn statements() -> impl Strategy<Value = Vec<Statement>> {
    let rarely_true = |term| {
        Term::Apply(
            Operation::Equal,
            vec![Term::Apply(Operation::And, vec![term, constant(15)]), constant(1)],
        )
    };
    let leaf = prop_oneof![
        10 => (0..VARIABLES, term()).prop_map(|(variable, term)| Statement::Set(variable, term)),
        1 => [term(), term(), term().prop_map(truth).boxed()].prop_map(Statement::SetElement),
        1 => term().prop_map(truth).prop_map(Statement::ExitIfNone),
        1 => term().prop_map(rarely_true).prop_map(Statement::ExitIfNone),
    ];
    let tree = leaf.prop_recursive(3, 100, 6, |inner| {
        let list = prop::collection::vec(inner, 1..8);
        prop_oneof![
            list.clone().prop_map(Statement::Block),
            (1..4u32, list).prop_map(|(turns, body)| Statement::Loop(turns, body)),
        ]
    });
    prop::collection::vec(tree, 1..8)
}

struct Recorder {
    builder: Builder,
    variables: Vec<Value>,
    counter: Value,
}

pub fn build(statements: &[Statement]) -> Kernel {
    let mut builder = Builder::new(ROW_WORDS as u32);
    let mut variables = Vec::new();
    for row in 0..VARIABLES as u32 {
        let first = builder.input(row);
        variables.push(builder.variable(first, false));
    }
    let counter = builder.constant(0);
    let mut recorder = Recorder { builder, variables, counter };
    recorder.statement(&Statement::Block(statements.to_vec()));
    for (row, variable) in (0..).zip(recorder.variables) {
        recorder.builder.store(row, variable);
    }
    recorder.builder.finish()
}

impl Recorder {
    fn term(&mut self, term: &Term) -> Value {
        match term {
            Term::Constant(words) => self.builder.pattern(*words),
            Term::Uniform(index) => self.builder.uniform(*index as u32),
            Term::Input(input) => self.builder.input((VARIABLES + input) as u32),
            Term::Variable(variable) => self.variables[*variable],
            Term::Counter => self.counter,
            Term::UniformAt(index) => {
                let index = self.term(index);
                self.builder.load_uniform_at(1, UNIFORMS as u32 - 1, index)
            }
            Term::Element(index) => {
                let index = self.term(index);
                self.builder.load_at(FIRST_ELEMENT as u32, ARRAY as u32, index)
            }
            Term::Apply(operation, operands) => {
                let operands: Vec<_> = operands.iter().map(|operand| self.term(operand)).collect();
                self.builder.apply(*operation, &operands)
            }
        }
    }

    fn statement(&mut self, statement: &Statement) {
        match statement {
            Statement::Set(variable, term) => {
                let value = self.term(term);
                assert!(self.builder.update(self.variables[*variable], value));
            }
            Statement::SetElement(terms) => {
                let [index, value, mask] = terms.each_ref().map(|term| self.term(term));
                self.builder.store_at(FIRST_ELEMENT as u32, ARRAY as u32, index, value, mask);
            }
            Statement::ExitIfNone(term) => {
                let mask = self.term(term);
                self.builder.exit_if_none(mask);
            }
            Statement::Block(body) => {
                self.builder.begin(false);
                body.iter().for_each(|statement| self.statement(statement));
                self.builder.end();
            }
            Statement::Loop(turns, body) => self.repeat(*turns, body),
        }
    }

    /// Once the budget is spent, each turn also inverts the first variable.
    fn repeat(&mut self, turns: u32, body: &[Statement]) {
        let turns = self.builder.constant(turns);
        let counter = self.builder.variable(turns, true);
        let outer = std::mem::replace(&mut self.counter, counter);
        self.builder.begin(true);
        self.statement(&Statement::ExitIfNone(Term::Apply(
            Operation::Greater,
            vec![Term::Counter, constant(0)],
        )));
        body.iter().for_each(|statement| self.statement(statement));
        let fewer = self.term(&Term::Apply(Operation::Subtract, vec![Term::Counter, constant(1)]));
        assert!(self.builder.update(counter, fewer));
        self.builder.repeat_within_budget();
        self.statement(&invert_first_variable());
        self.builder.repeat_and_end();
        self.counter = outer;
    }
}

fn invert_first_variable() -> Statement {
    Statement::Set(0, Term::Apply(Operation::Xor, vec![Term::Variable(0), constant(u32::MAX)]))
}

/// One lane of any operation that reads no other lane.
pub fn meaning(operation: Operation, [a, b, c]: [u32; 3]) -> u32 {
    use Operation::*;
    let [x, y] = [a, b].map(f32::from_bits);
    let [i, j] = [a, b].map(u32::cast_signed);
    let truth = |holds: bool| if holds { u32::MAX } else { 0 };
    let to_int =
        |whole: f32| if whole.abs() < 2_147_483_648.0 { whole as i32 } else { i32::MIN }.cast_unsigned();
    match operation {
        AddFloat => (x + y).to_bits(),
        SubtractFloat => (x - y).to_bits(),
        MultiplyFloat => (x * y).to_bits(),
        DivideFloat => (x / y).to_bits(),
        MinFloat => {
            if x < y {
                a
            } else {
                b
            }
        }
        MaxFloat => {
            if x > y {
                a
            } else {
                b
            }
        }
        Sqrt => x.sqrt().to_bits(),
        Floor => x.floor().to_bits(),
        EqualFloat => truth(x == y),
        LessFloat => truth(x < y),
        LessEqualFloat => truth(x <= y),
        RoundToInt => to_int(x.round_ties_even()),
        TruncateToInt => to_int(x),
        ToFloat => (i as f32).to_bits(),
        Add => a.wrapping_add(b),
        Subtract => a.wrapping_sub(b),
        Multiply => a.wrapping_mul(b),
        Min => i.min(j).cast_unsigned(),
        Max => i.max(j).cast_unsigned(),
        MinUnsigned => a.min(b),
        MaxUnsigned => a.max(b),
        Equal => truth(a == b),
        Greater => truth(i > j),
        And => a & b,
        AndNot => !a & b,
        Or => a | b,
        Xor => a ^ b,
        ShiftUp => a << b,
        ShiftDown => a >> b,
        ShiftSigned => (i >> b).cast_unsigned(),
        Select => a & b | !a & c,
        SwapNeighbors | SwapOpposites => unreachable!(),
    }
}

struct Evaluator<'a> {
    /// From the group's first lane.
    rows: &'a mut [u32],
    uniforms: &'a [u32],
    lanes: usize,
    counter: u32,
    budget: i64,
}

/// Gives what is left of the budget.
pub fn evaluate(
    statements: &[Statement],
    rows: &mut [u32],
    uniforms: &[u32],
    lanes: usize,
    mut budget: i64,
) -> i64 {
    for first in (0..LANES).step_by(lanes) {
        let mut evaluator = Evaluator { rows: &mut rows[first..], uniforms, lanes, counter: 0, budget };
        evaluator.run(statements);
        budget = evaluator.budget;
    }
    budget
}

impl Evaluator<'_> {
    fn index(&self, term: &Term, lane: usize, length: usize) -> usize {
        self.term(term, lane).cast_signed().clamp(0, length as i32 - 1) as usize
    }

    fn term(&self, term: &Term, lane: usize) -> u32 {
        let row = |row: usize| self.rows[row * ROW_WORDS + lane];
        match term {
            Term::Constant(words) => words[lane % 4],
            Term::Uniform(index) => self.uniforms[*index],
            Term::Input(input) => row(VARIABLES + input),
            Term::Variable(variable) => row(*variable),
            Term::Counter => self.counter,
            Term::UniformAt(index) => self.uniforms[1 + self.index(index, lane, UNIFORMS - 1)],
            Term::Element(index) => row(FIRST_ELEMENT + self.index(index, lane, ARRAY)),
            Term::Apply(Operation::SwapNeighbors, operands) => self.term(&operands[0], lane ^ 1),
            Term::Apply(Operation::SwapOpposites, operands) => self.term(&operands[0], lane ^ 2),
            Term::Apply(operation, operands) => meaning(
                *operation,
                [0, 1, 2].map(|place| operands.get(place).map_or(0, |term| self.term(term, lane))),
            ),
        }
    }

    fn each_lane(&self, term: &Term) -> Vec<u32> {
        (0..self.lanes).map(|lane| self.term(term, lane)).collect()
    }

    /// Says whether it got to the end.
    fn run(&mut self, statements: &[Statement]) -> bool {
        for statement in statements {
            match statement {
                Statement::Set(variable, term) => {
                    let words = self.each_lane(term);
                    self.rows[variable * ROW_WORDS..][..self.lanes].copy_from_slice(&words);
                }
                Statement::SetElement(terms) => {
                    let [indices, words, masks] = terms.each_ref().map(|term| self.each_lane(term));
                    for lane in (0..self.lanes).filter(|lane| masks[*lane] != 0) {
                        let element = self.index(&constant(indices[lane]), lane, ARRAY);
                        self.rows[(FIRST_ELEMENT + element) * ROW_WORDS + lane] = words[lane];
                    }
                }
                Statement::ExitIfNone(term) if self.each_lane(term).iter().all(|mask| *mask == 0) => {
                    return false;
                }
                Statement::ExitIfNone(_) => {}
                Statement::Block(body) => _ = self.run(body),
                Statement::Loop(turns, body) => {
                    let outer = std::mem::replace(&mut self.counter, *turns);
                    while self.counter > 0 && self.run(body) {
                        self.counter -= 1;
                        self.budget -= 1;
                        if self.budget < 0 {
                            self.run(&[invert_first_variable()]);
                        }
                    }
                    self.counter = outer;
                }
            }
        }
        true
    }
}
