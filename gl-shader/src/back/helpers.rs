//! Which lanes must go on computing after they have stopped being active.
//!
//! A derivative reads its neighbours' lanes, whether or not those are active. What it finds there must not depend on
//! which other lanes were run at the same time, so the blocks before it run whole. Elsewhere an inactive lane's
//! values are of no account, and a loop need not even keep them.

use crate::ir::{Detail, Lookup};
use crate::scalar::{Node, Nodes, Op, Step};
use gl_raster::shader::{BlockKind, Unary};
use std::collections::HashMap;

pub struct Helpers {
    /// The positions of the derivatives that may meet inactive lanes.
    derivatives: Vec<usize>,
    /// For each block, the position of its end.
    ends: HashMap<usize, usize>,
    /// For each node, the position of the last step that reads it.
    last_reads: Vec<usize>,
}

fn is_derivative(op: Op) -> bool {
    matches!(op, Op::Unary(Unary::DerivativeX | Unary::DerivativeY))
        || matches!(op, Op::Sample { lookup: Lookup { detail: Detail::Implicit | Detail::Biased, .. }, .. })
}

impl Helpers {
    /// `uses` tells the nodes that are kept.
    pub fn new(nodes: &Nodes, steps: &[Step], uses: &[u32], results: &[Node]) -> Self {
        let mut helpers =
            Self { derivatives: Vec::new(), ends: HashMap::new(), last_reads: vec![0; uses.len()] };
        let mut open = Vec::new();
        let mut has_discarded = false;
        for (position, step) in steps.iter().enumerate() {
            step.for_each_read(nodes, uses, |node| helpers.last_reads[node] = position);
            match *step {
                Step::Begin { .. } => open.push(position),
                Step::End => helpers.ends.extend(open.pop().map(|begin| (begin, position))),
                Step::Discard => has_discarded = true,
                Step::Compute(node) if uses[node] > 0 && is_derivative(nodes.definitions[node].op) => {
                    helpers.derivatives.extend((has_discarded || !open.is_empty()).then_some(position));
                }
                _ => {}
            }
        }
        for result in results {
            helpers.last_reads[*result] = usize::MAX;
        }
        helpers
    }

    pub fn are_needed(&self) -> bool {
        !self.derivatives.is_empty()
    }

    fn next_derivative(&self, position: usize) -> Option<usize> {
        self.derivatives.get(self.derivatives.partition_point(|derivative| *derivative < position)).copied()
    }

    pub fn block_kind(&self, begin: usize, is_loop: bool) -> BlockKind {
        match self.next_derivative(begin) {
            _ if is_loop => BlockKind::Loop,
            Some(_) => BlockKind::Whole,
            None => BlockKind::Skippable,
        }
    }

    /// Whether lanes that have left the loop at `begin` must keep their value of `join`.
    pub fn keeps(&self, begin: usize, join: Node) -> bool {
        let end = self.ends[&begin];
        self.last_reads[join] > end || self.next_derivative(begin).is_some_and(|derivative| derivative < end)
    }
}

impl Step {
    fn for_each_read(&self, nodes: &Nodes, uses: &[u32], mut visit: impl FnMut(Node)) {
        let moves = match self {
            Self::Compute(node) if uses[*node] > 0 => {
                return nodes.definitions[*node].operands.iter().copied().for_each(visit);
            }
            Self::Store { offset, value, .. } => return [*offset, *value].into_iter().for_each(visit),
            Self::Yield { values, .. } => return values.iter().copied().for_each(visit),
            Self::Leave { unless, moves, .. } => {
                visit(*unless);
                moves
            }
            Self::Begin { joins: moves, .. } | Self::Repeat { moves } => moves,
            _ => return,
        };
        moves.iter().filter(|(join, _)| uses[*join] > 0).for_each(|(_, value)| visit(*value));
    }
}
