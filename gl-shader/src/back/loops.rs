//! Loops, unrolled or not.

use super::Built;
use super::control::Target;
use super::lowering::Lowering;
use crate::ir::{Expression, Kind, Loop, Statement, VariableId};
use crate::scalar::{Node, Op, Step};
use gl_raster::shader::{FALSE, Unary};
use std::collections::BTreeSet;
use std::rc::Rc;

const MOST_UNROLLED_TURNS: usize = 32;
/// In expressions, over all the loops that nest.
const LARGEST_UNROLLED_SIZE: usize = 8192;

/// What some code does, with the functions that it calls.
#[derive(Default)]
struct Effects {
    written: BTreeSet<VariableId>,
    size: usize,
    has_calls: bool,
}

impl<'g> Lowering<'_, 'g> {
    fn effects<'e>(
        &mut self,
        statements: &[Statement],
        expressions: impl Iterator<Item = &'e Expression>,
    ) -> Built<Effects> {
        let (mut effects, mut called, mut pending) = (Effects::default(), BTreeSet::new(), Vec::new());
        let functions = &self.unit.functions;
        let mut note = |part: &Expression, pending: &mut Vec<usize>| {
            effects.size += 1;
            match part.kind {
                Kind::Assign { .. } => effects.written.extend(part.operands[0].root()),
                Kind::Atomic(_) | Kind::Image(_) | Kind::Event(_) => effects.has_calls = true,
                Kind::Call(id) => {
                    let outputs =
                        functions[id].parameters.iter().zip(&part.operands).filter(|pair| pair.0.is_out);
                    effects.written.extend(outputs.filter_map(|(_, argument)| argument.root()));
                    effects.has_calls = true;
                    pending.extend(called.insert(id).then_some(id));
                }
                _ => {}
            }
        };
        expressions.for_each(|expression| expression.visit(&mut |part| note(part, &mut pending)));
        let mut next = Some(statements);
        while let Some(statements) = next {
            statements.iter().for_each(|statement| statement.visit(&mut |part| note(part, &mut pending)));
            next = pending.pop().and_then(|id| functions[id].body.as_ref()).map(|body| &body.statements[..]);
        }
        self.charge(effects.size / 8).map(|()| effects)
    }

    /// Replaces the values of variables with new joins, and gives those with the values that they replace.
    fn unsettle(&mut self, ids: &BTreeSet<VariableId>) -> Built<Vec<(Node, Node)>> {
        let mut joins = Vec::new();
        for id in ids {
            let graph = self.graph;
            for term in self.variable_mut(*id).iter_mut().flat_map(Rc::make_mut) {
                let old = std::mem::replace(term, graph.unique(Op::Join, &[]));
                joins.push((term.node, old.node));
            }
            self.charge(1)?;
        }
        Ok(joins)
    }

    /// How often the loop runs, if that is known and small, found by running its condition and step alone.
    fn count_turns(&mut self, repeated: &Loop, body: &Effects, control: &Effects) -> Built<Option<usize>> {
        if !repeated.tests_first || control.has_calls {
            return Ok(None);
        }
        let (saved, first_step) = (self.variables.clone(), self.graph.nodes().steps.len());
        self.unsettle(&body.written)?;
        let most = MOST_UNROLLED_TURNS.min(LARGEST_UNROLLED_SIZE / (self.copies * body.size.max(1)));
        let (written_by_both, mut count) = (&body.written & &control.written, None);
        for turns in 0..=most {
            match self.evaluate(&repeated.condition)?[0].as_word() {
                Some(FALSE) => count = Some(turns),
                Some(_) => {
                    self.unsettle(&written_by_both)?;
                    self.step(repeated)?;
                    continue;
                }
                None => {}
            }
            break;
        }
        self.graph.nodes().take_steps(first_step);
        self.variables = saved;
        Ok(count)
    }

    fn step(&mut self, repeated: &Loop) -> Built {
        repeated.step.iter().try_for_each(|step| self.evaluate(step).map(drop))
    }

    fn test(&mut self, repeated: &Loop) -> Built {
        let goes_on = self.evaluate(&repeated.condition)?[0];
        self.jump_unless(Target::Break, goes_on)
    }

    fn turn(&mut self, repeated: &Loop) -> Built {
        self.block(Target::Continue, |this| this.statements(&repeated.body))?;
        self.step(repeated)
    }

    pub fn lower_loop(&mut self, repeated: &Loop) -> Built {
        let mut body = self.effects(&repeated.body, [].into_iter())?;
        let control = self.effects(&[], repeated.step.iter().chain([&repeated.condition]))?;
        if let Some(turns) = self.count_turns(repeated, &body, &control)? {
            let copies = self.copies;
            self.copies *= turns.max(1);
            self.block(Target::Break, |this| {
                (0..turns).try_for_each(|_| this.test(repeated).and_then(|()| this.turn(repeated)))?;
                this.test(repeated)
            })?;
            self.copies = copies;
            return Ok(());
        }

        body.written.extend(control.written);
        let (carried, first_carried) = (self.unsettle(&body.written)?, self.graph.nodes().definitions.len());
        let carried_nodes = first_carried - carried.len()..first_carried;
        let at_top = self.variables.clone();
        self.open(Target::Break);
        self.loops_begun += 1;
        if repeated.tests_first {
            self.test(repeated)?;
        }
        self.turn(repeated)?;
        if !repeated.tests_first {
            self.test(repeated)?;
        }
        if self.is_reachable {
            let mut moves = Vec::new();
            for (joins, values) in
                body.written.iter().filter_map(|id| at_top.get(*id).zip(self.variables.get(*id)))
            {
                for (join, value) in joins.iter().zip(values.iter()).filter(|(join, value)| join != value) {
                    // The moves happen one by one, and an earlier one may overwrite this one's source.
                    let is_carried = carried_nodes.contains(&value.node);
                    let value = if is_carried {
                        self.graph.pinned(Op::Unary(Unary::Copy), &[*value])
                    } else {
                        *value
                    };
                    moves.push((join.node, value.node));
                }
            }
            self.graph.push(Step::Repeat { moves });
        }
        self.variables = at_top;
        self.close(Some(carried))
    }
}
