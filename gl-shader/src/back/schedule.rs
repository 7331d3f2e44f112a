//! Chooses the instructions: drops the steps that nothing needs, and fuses products into sums.

use super::helpers::Helpers;
use crate::scalar::{Node, Nodes, Op, Step};
use gl_raster::shader::{Binary, BlockKind, Event, Ternary, Unary};
use std::collections::HashMap;

#[derive(Clone, Copy, PartialEq)]
pub enum Action {
    Compute(Op),
    Dot,
    Assign,
    Update,
    Store { first: usize, length: usize },
    Begin(BlockKind),
    Leave { outer: usize },
    Repeat,
    End,
    Discard,
    Yield(Event),
}

/// An instruction whose values have no registers yet.
pub struct Planned {
    pub action: Action,
    pub writes: Vec<Node>,
    pub reads: Vec<Node>,
}

pub struct Schedule<'a> {
    nodes: &'a Nodes,
    helpers: &'a Helpers,
    /// How often each node is read by what is kept.
    uses: Vec<u32>,
    planned: Vec<Option<Planned>>,
    /// Where each product, or sum of them, is planned.
    products: HashMap<Node, usize>,
    open_blocks: Vec<usize>,
    one: Node,
}

/// `is_given` tells the nodes whose operands are not this code's business.
pub fn count_uses(
    nodes: &Nodes,
    steps: &[Step],
    results: &[Node],
    is_given: impl Fn(Node) -> bool,
) -> Vec<u32> {
    let (mut pending, mut sources) = (results.to_vec(), HashMap::<Node, Vec<Node>>::new());
    let mut note = |(join, value): (Node, Node)| sources.entry(join).or_default().push(value);
    for step in steps {
        match step {
            Step::Store { offset, value, .. } => pending.extend([offset, value]),
            Step::Compute(node) if nodes.definitions[*node].op.writes() => pending.push(*node),
            Step::Yield { values, .. } => pending.extend(values),
            Step::Begin { joins, .. } => joins.iter().copied().for_each(&mut note),
            Step::Leave { unless, moves, .. } => {
                pending.push(*unless);
                moves.iter().copied().for_each(&mut note);
            }
            Step::Repeat { moves } => moves.iter().copied().for_each(&mut note),
            _ => {}
        }
    }
    let mut uses = vec![0; nodes.definitions.len()];
    while let Some(node) = pending.pop() {
        uses[node] += 1;
        if uses[node] == 1 && !is_given(node) {
            pending.extend(
                nodes.definitions[node].operands.iter().chain(sources.get(&node).into_iter().flatten()),
            );
        }
    }
    uses
}

impl<'a> Schedule<'a> {
    /// `one` is the constant 1.
    pub fn plan(
        nodes: &'a Nodes,
        steps: &[Step],
        uses: Vec<u32>,
        helpers: &'a Helpers,
        one: Node,
    ) -> Vec<Planned> {
        let mut this = Self {
            nodes,
            helpers,
            uses,
            planned: Vec::new(),
            products: HashMap::new(),
            open_blocks: Vec::new(),
            one,
        };
        steps.iter().enumerate().for_each(|(position, step)| this.step(position, step));
        this.planned.into_iter().flatten().collect()
    }

    fn push(&mut self, action: Action, writes: Vec<Node>, reads: Vec<Node>) {
        self.planned.push(Some(Planned { action, writes, reads }));
    }

    fn last_is(&self, wanted: Action) -> bool {
        matches!(self.planned.last(), Some(Some(last)) if last.action == wanted)
    }

    fn moves(&mut self, moves: &[(Node, Node)], action: impl Fn(Node) -> Action) {
        for &(join, value) in moves {
            if self.uses[join] > 0 {
                self.push(action(join), vec![join], vec![value]);
            }
        }
    }

    fn step(&mut self, position: usize, step: &Step) {
        match *step {
            Step::Compute(node) if self.uses[node] > 0 => self.compute(node),
            Step::Compute(_) | Step::Nothing => {}
            Step::Store { first, length, offset, value } => {
                self.push(Action::Store { first, length }, Vec::new(), vec![offset, value]);
            }
            Step::Begin { ref joins, is_loop } => {
                self.moves(joins, |_| Action::Compute(Op::Unary(Unary::Copy)));
                self.open_blocks.push(position);
                self.push(Action::Begin(self.helpers.block_kind(position, is_loop)), Vec::new(), Vec::new());
            }
            Step::Leave { block, unless, ref moves } => {
                self.moves(moves, |_| Action::Assign);
                let outer = self.open_blocks.iter().rev().take_while(|open| **open != block).count();
                self.push(Action::Leave { outer }, Vec::new(), vec![unless]);
            }
            Step::Repeat { ref moves } => {
                let helpers = self.helpers;
                let begin = self.open_blocks[self.open_blocks.len() - 1];
                self.moves(
                    moves,
                    |join| if helpers.keeps(begin, join) { Action::Assign } else { Action::Update },
                );
                self.push(Action::Repeat, Vec::new(), Vec::new());
            }
            Step::End => {
                self.open_blocks.pop();
                while self.last_is(Action::Leave { outer: 0 }) {
                    self.planned.pop();
                }
                let is_empty = matches!(self.planned.last(), Some(Some(last))
                    if matches!(last.action, Action::Begin(_)));
                if is_empty {
                    self.planned.pop();
                } else {
                    self.push(Action::End, Vec::new(), Vec::new());
                }
            }
            Step::Yield { event, ref values } => self.push(Action::Yield(event), Vec::new(), values.clone()),
            Step::Discard => self.push(Action::Discard, Vec::new(), Vec::new()),
        }
    }

    /// How many products make up `node`, or zero if it cannot be absorbed by its user.
    fn product_count(&self, node: Node) -> usize {
        let planned = self.products.get(&node).and_then(|position| self.planned[*position].as_ref());
        planned.filter(|_| self.uses[node] == 1).map_or(0, |planned| planned.reads.len() / 2)
    }

    fn take_factors(&mut self, node: Node) -> Vec<Node> {
        self.planned[self.products[&node]].take().map(|planned| planned.reads).unwrap_or_default()
    }

    /// The fused forms round as the separate ones do, so fusing never changes a result.
    fn fuse(&mut self, operation: Binary, a: Node, b: Node) -> Option<(Action, Vec<Node>)> {
        let ternary = |ternary| Action::Compute(Op::Ternary(ternary));
        let swaps = operation == Binary::Add && self.product_count(a) < self.product_count(b);
        let (a, b) = if swaps { (b, a) } else { (a, b) };
        let (action, parts) = match (operation, self.product_count(a), self.product_count(b)) {
            (Binary::Add, 1..=3, 1) => (Action::Dot, [self.take_factors(a), self.take_factors(b)]),
            (Binary::Add, 1, _) => (ternary(Ternary::MultiplyAdd), [self.take_factors(a), vec![b]]),
            (Binary::Add, 2..=3, _) => (Action::Dot, [self.take_factors(a), vec![b, self.one]]),
            (Binary::Add, _, 1) => (ternary(Ternary::MultiplyAdd), [self.take_factors(b), vec![a]]),
            (Binary::Subtract, _, 1) => (ternary(Ternary::MultiplySubtract), [self.take_factors(b), vec![a]]),
            _ => return None,
        };
        Some((action, parts.concat()))
    }

    fn compute(&mut self, node: Node) {
        let definition = &self.nodes.definitions[node];
        let fused = match (definition.op, &definition.operands[..]) {
            (Op::Binary(operation), &[a, b]) => self.fuse(operation, a, b),
            _ => None,
        };
        let (action, reads) =
            fused.unwrap_or_else(|| (Action::Compute(definition.op), definition.operands.clone()));
        if matches!(action, Action::Dot | Action::Compute(Op::Binary(Binary::Multiply))) {
            self.products.insert(node, self.planned.len());
        }
        let writes = match definition.op {
            op if op.has_channels() => {
                (node + 1..=node + 4).filter(|channel| self.uses[*channel] > 0).collect()
            }
            _ => vec![node],
        };
        self.push(action, writes, reads);
    }
}
