//! Branches and jumps.
//!
//! Arithmetic runs in every lane, so after an `if` each variable is a selection between the two sides' values,
//! and a side needs a block only to be skipped or to mask its jumps. Lanes that jump out of a block carry their
//! values in joins.

use super::Built;
use super::lowering::{Lowering, Value};
use super::variables::Variables;
use crate::scalar::{Node, Nodes, Op, Step, Term};
use gl_raster::shader::{Binary, FALSE, Unary};
use std::rc::Rc;

/// Below about this many instructions, running a side costs less than testing whether any lane needs it.
const SKIPPING_COST: usize = 12;

#[derive(Clone, Copy, PartialEq)]
pub enum Target {
    Break,
    Continue,
    Return,
}

pub struct Block<'g> {
    target: Target,
    begin: usize,
    first_node: Node,
    loops_begun: usize,
    mark: usize,
    /// The position of each `Leave` for this block, and the variables there.
    exits: Vec<(usize, Variables<'g>)>,
}

/// Roughly in instructions, or `None` if the step heeds which lanes are active.
fn cost(nodes: &Nodes, step: &Step) -> Option<usize> {
    match step {
        Step::Nothing => Some(0),
        Step::Compute(node) if nodes.definitions[*node].op.writes() => None,
        Step::Compute(node) => Some(match nodes.definitions[*node].op {
            Op::Sample { .. } | Op::Access(..) => 2 * SKIPPING_COST,
            Op::Unary(Unary::Exp2 | Unary::Log2 | Unary::Sin | Unary::Cos)
            | Op::Binary(Binary::Pow | Binary::Atan2) => 8,
            _ => 1,
        }),
        _ => None,
    }
}

fn is_cheap(nodes: &Nodes, steps: &[Step]) -> bool {
    let add = |total: usize, step| Some(total + cost(nodes, step)?).filter(|total| *total < SKIPPING_COST);
    steps.iter().try_fold(0, add).is_some()
}

impl<'g> Lowering<'_, 'g> {
    /// Lowers side 0 for the lanes where `condition` holds and side 1 for the others, and merges their values.
    pub fn branch(
        &mut self,
        condition: Term<'g>,
        side: &dyn Fn(&mut Self, usize) -> Built<Value<'g>>,
    ) -> Built<Value<'g>> {
        if let Some(known) = condition.as_word() {
            return side(self, usize::from(known == FALSE));
        }
        let opposite = !condition;
        let before = self.variables.clone();
        let was_reachable = self.is_reachable;
        let mark = self.mark();
        let taken = self.guarded([condition, opposite], &|this| side(this, 0))?;
        let taken_variables = std::mem::replace(&mut self.variables, before);
        let taken_goes_on = std::mem::replace(&mut self.is_reachable, was_reachable);
        let otherwise = self.guarded([opposite, condition], &|this| side(this, 1))?;
        if !taken_goes_on {
            return Ok(otherwise);
        }
        if !self.is_reachable {
            (self.variables, self.is_reachable) = (taken_variables, true);
            return Ok(taken);
        }
        let merge =
            |a: &[Term<'g>], b: &[Term<'g>]| a.iter().zip(b).map(|(a, b)| condition.select(*a, *b)).collect();
        for id in self.changed_since(mark)? {
            *self.variables.get_mut(id) = match (taken_variables.get(id), self.variables.get(id).cloned()) {
                (Some(a), Some(b)) if Rc::ptr_eq(a, &b) => continue,
                (Some(a), Some(b)) => self.charge(a.len()).map(|()| Some(Rc::new(merge(a, &b))))?,
                _ => None,
            };
        }
        Ok(merge(&taken, &otherwise))
    }

    fn guarded(
        &mut self,
        [condition, opposite]: [Term; 2],
        side: &dyn Fn(&mut Self) -> Built<Value<'g>>,
    ) -> Built<Value<'g>> {
        let [begin, guard] = [(); 2].map(|()| self.graph.push(Step::Nothing));
        let value = side(self)?;
        let (zero, mut nodes) = (self.graph.word(FALSE).node, self.graph.nodes());
        match &nodes.steps[guard + 1..] {
            steps if is_cheap(&nodes, steps) => {}
            [steps @ .., Step::Leave { unless, .. }] if *unless == zero && is_cheap(&nodes, steps) => {
                if let Some(Step::Leave { unless, .. }) = nodes.steps.last_mut() {
                    *unless = opposite.node;
                }
            }
            _ => {
                nodes.steps[begin] = Step::Begin { joins: Vec::new(), is_loop: false };
                nodes.steps[guard] = Step::Leave { block: begin, unless: condition.node, moves: Vec::new() };
                nodes.steps.push(Step::End);
                nodes.forget_since(begin);
            }
        }
        Ok(value)
    }

    /// Gives the block's name.
    pub fn open(&mut self, target: Target) -> usize {
        let (begin, first_node) = (self.graph.push(Step::Nothing), self.graph.nodes().definitions.len());
        self.blocks.push(Block {
            target,
            begin,
            first_node,
            loops_begun: self.loops_begun,
            mark: self.mark(),
            exits: Vec::new(),
        });
        begin
    }

    pub fn jump(&mut self, target: Target) -> Built {
        self.jump_unless(target, self.graph.word(FALSE))
    }

    pub fn jump_unless(&mut self, target: Target, stays: Term<'g>) -> Built {
        if !self.is_reachable || stays.as_word().is_some_and(|stays| stays != FALSE) {
            return Ok(());
        }
        let variables = self.variables.clone();
        let block = self.blocks.iter_mut().rfind(|block| block.target == target).expect("jumps have targets");
        let leave =
            self.graph.push(Step::Leave { block: block.begin, unless: stays.node, moves: Vec::new() });
        block.exits.push((leave, variables));
        self.is_reachable = stays.as_word().is_none();
        Ok(())
    }

    /// Runs `body` in a block that jumps to `target` leave.
    pub fn block(&mut self, target: Target, body: impl FnOnce(&mut Self) -> Built) -> Built {
        self.open(target);
        body(self)?;
        self.jump(target)?;
        let (zero, mut nodes) = (self.graph.word(FALSE).node, self.graph.nodes());
        let exits = &mut self.blocks.last_mut().expect("it was opened").exits;
        let falls_out = matches!((&exits[..], nodes.steps.last()), ([(only, _)], Some(Step::Leave { unless, .. }))
            if only + 1 == nodes.steps.len() && *unless == zero);
        if falls_out && let Some((_, variables)) = exits.pop() {
            (self.variables, self.is_reachable) = (variables, true);
            nodes.steps.pop();
        }
        drop(nodes);
        if exits.is_empty() {
            self.blocks.pop();
            return Ok(());
        }
        self.close(None)
    }

    /// Ends the innermost block. A loop has `carried` joins.
    pub fn close(&mut self, carried: Option<Vec<(Node, Node)>>) -> Built {
        let Block { begin, first_node, loops_begun, mark, exits, .. } =
            self.blocks.pop().expect("it was opened");
        let (graph, is_loop, mut joins) = (self.graph, carried.is_some(), carried.unwrap_or_default());
        // Lanes that are still looping overwrite what was computed for those that left.
        let has_loop = self.loops_begun > loops_begun;
        let is_volatile = |term: &Term| has_loop && term.node >= first_node && !term.is_uniform();
        // For lanes that make no move: those that are not active, and those that run out of turns.
        let first_value = graph.word(0).node;
        let changed = if exits.is_empty() { Vec::new() } else { self.changed_since(mark)? };
        for id in changed {
            self.charge(exits.len() / 16)?;
            let values: Option<Vec<_>> = exits.iter().map(|(_, variables)| variables.get(id)).collect();
            *self.variables.get_mut(id) = values.as_ref().map(|values| values[0].clone());
            let Some(values) = values else { continue };
            if !has_loop && values.iter().all(|value| Rc::ptr_eq(value, values[0])) {
                continue;
            }
            self.charge(values.len() * values[0].len() / 4)?;
            for (component, first) in values[0].iter().enumerate() {
                if is_volatile(first) || values.iter().any(|value| value[component] != *first) {
                    let join = graph.unique(Op::Join, &[]);
                    joins.push((join.node, first_value));
                    for ((leave, _), value) in exits.iter().zip(&values) {
                        if let Step::Leave { moves, .. } = &mut graph.nodes().steps[*leave] {
                            moves.push((join.node, value[component].node));
                        }
                    }
                    Rc::make_mut(self.variables.get_mut(id).get_or_insert_default())[component] = join;
                }
            }
        }
        let mut nodes = graph.nodes();
        nodes.steps[begin] = Step::Begin { joins, is_loop };
        nodes.steps.push(Step::End);
        nodes.forget_since(begin);
        self.is_reachable = true;
        Ok(())
    }
}
