//! The nodes of a program, and the order in which a stage computes them.

use super::Term;
use crate::ir::Lookup;
use gl_raster::shader::{Binary, DoubleOperation, Effect, Event, Half, Resource, Ternary, Unary};
use std::cell::{RefCell, RefMut};
use std::collections::HashMap;

/// An index into [`Nodes::definitions`]. A node comes after its operands.
pub type Node = usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    Constant(u32),
    Uniform(usize),
    /// The linker knows which.
    Input,
    Unary(Unary),
    Binary(Binary),
    Ternary(Ternary),
    /// One half of a result.
    Double(DoubleOperation, Half),
    /// A double, while the library works on it. Its operands are its halves, and no code reads it.
    Pair,
    /// Takes three coordinates and four words of data. The next four nodes are its results.
    Access(Resource, Effect),
    /// Takes five coordinates and what the lookup's `detail` needs. The next four nodes are its channels.
    Sample {
        sampler: u8,
        lookup: Lookup,
    },
    Channel,
    /// These take an offset from `first`.
    LoadUniform {
        first: usize,
        length: usize,
    },
    LoadMemory {
        first: usize,
        length: usize,
    },
    /// Holds, in each lane, what that lane last moved into it.
    Join,
}

impl Op {
    pub fn has_channels(self) -> bool {
        matches!(self, Self::Sample { .. } | Self::Access(..))
    }

    /// It is performed whether or not its result is used.
    pub fn writes(self) -> bool {
        matches!(self, Self::Access(_, effect) if effect.writes())
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Definition {
    pub op: Op,
    pub operands: Vec<Node>,
    /// It is the same for a whole draw, so it has no step.
    pub is_uniform: bool,
}

/// Moves are pairs of a join and its new value, and happen in the active lanes before the jump.
#[derive(Clone, Debug)]
pub enum Step {
    Compute(Node),
    Store {
        first: usize,
        length: usize,
        offset: Node,
        value: Node,
    },
    /// Opens a block, whose name is this step's position. Each join comes with its first value.
    Begin {
        joins: Vec<(Node, Node)>,
        is_loop: bool,
    },
    Leave {
        block: usize,
        unless: Node,
        moves: Vec<(Node, Node)>,
    },
    Repeat {
        moves: Vec<(Node, Node)>,
    },
    End,
    Discard,
    Yield {
        event: Event,
        values: Vec<Node>,
    },
    /// Stands where a block turned out not to be needed.
    Nothing,
}

#[derive(Default)]
pub struct Nodes {
    pub definitions: Vec<Definition>,
    pub steps: Vec<Step>,
    /// The nodes that can be used again from here.
    available: HashMap<Definition, Node>,
}

impl Nodes {
    /// Notes that the steps from `first` on may be skipped, so that later ones cannot rely on them.
    pub fn forget_since(&mut self, first: usize) {
        for step in &self.steps[first..] {
            if let Step::Compute(node) = step {
                self.available.remove(&self.definitions[*node]);
            }
        }
    }

    pub fn take_steps(&mut self, first: usize) -> Vec<Step> {
        self.forget_since(first);
        self.steps.split_off(first)
    }

    fn add(&mut self, definition: Definition) -> Node {
        let node = self.definitions.len();
        let channels = if definition.op.has_channels() { 4 } else { 0 };
        self.definitions.push(definition);
        let channel = || Definition { op: Op::Channel, operands: vec![node], is_uniform: false };
        self.definitions.extend(std::iter::repeat_with(channel).take(channels));
        node
    }

    fn find_or_add(&mut self, op: Op, operands: Vec<Node>, can_be_uniform: bool) -> Node {
        let is_uniform = can_be_uniform && operands.iter().all(|node| self.definitions[*node].is_uniform);
        let definition = Definition { op, operands, is_uniform };
        if let Some(node) = self.available.get(&definition) {
            return *node;
        }
        let node = self.add(definition.clone());
        self.available.insert(definition, node);
        self.steps.extend((!is_uniform).then_some(Step::Compute(node)));
        node
    }
}

/// Shared, so that [`Term`]s can be combined with operators.
#[derive(Default)]
pub struct Graph(RefCell<Nodes>);

impl Graph {
    pub fn nodes(&self) -> RefMut<'_, Nodes> {
        self.0.borrow_mut()
    }

    pub fn term(&self, node: Node) -> Term<'_> {
        Term { graph: self, node }
    }

    pub fn constant(&self, value: f32) -> Term<'_> {
        self.word(super::folding::float_word(value))
    }

    /// Zero is the zero of every type, and false.
    pub fn word(&self, word: u32) -> Term<'_> {
        self.pure(Op::Constant(word), &[])
    }

    /// The node for a function of its operands alone, which is shared with any like it.
    pub fn pure(&self, op: Op, operands: &[Term]) -> Term<'_> {
        self.term(self.nodes().find_or_add(op, operands.iter().map(|term| term.node).collect(), true))
    }

    /// Like [`Self::pure`], for what the prologue cannot compute.
    pub fn in_stage(&self, op: Op, operands: &[Term]) -> Term<'_> {
        self.term(self.nodes().find_or_add(op, operands.iter().map(|term| term.node).collect(), false))
    }

    /// A node like no other, with no step.
    pub fn unique(&self, op: Op, operands: &[Term]) -> Term<'_> {
        let operands = operands.iter().map(|term| term.node).collect();
        self.term(self.nodes().add(Definition { op, operands, is_uniform: false }))
    }

    /// A node like no other, computed here.
    pub fn pinned(&self, op: Op, operands: &[Term]) -> Term<'_> {
        let term = self.unique(op, operands);
        self.push(Step::Compute(term.node));
        term
    }

    /// Gives the step's position.
    pub fn push(&self, step: Step) -> usize {
        let steps = &mut self.nodes().steps;
        steps.push(step);
        steps.len() - 1
    }
}
