//! Repeats a kernel's operations for each register of a group, so that from here on a value is one register.

use crate::ir::{Action, Constant, Instruction, Kernel, Operation, Origin, Value};

struct Widener {
    wide: Kernel,
    /// For each narrow value: the first of its wide ones, and whether it has no others.
    firsts: Vec<(Value, bool)>,
    all_ones: Value,
    lanes: u32,
    width: u32,
}

impl Kernel {
    /// How many registers wide its groups are best. One would wait on its own results. Four spill more than two, so
    /// they are for loops, whose turns cannot overlap, and for long chains.
    pub fn best_width(&self) -> usize {
        /// About as many operations as a CPU starts in a cycle, and as it looks ahead to the next group.
        const PER_CYCLE: usize = 3;
        const LOOK_AHEAD: usize = 32;
        let mut ready = vec![0; self.definitions.len()];
        for instruction in &self.instructions {
            if instruction.action == (Action::Begin { is_loop: true }) {
                return 4;
            }
            let start = instruction.operands.iter().map(|operand| ready[operand.index()]).max().unwrap_or(0);
            if let Some(to) = instruction.to {
                ready[to.index()] = start + latency(instruction.action);
            }
        }
        let longest_chain = ready.into_iter().max().unwrap_or(0);
        let operations = self.instructions.len();
        if operations > LOOK_AHEAD && longest_chain * PER_CYCLE > 2 * operations { 4 } else { 2 }
    }
}

/// Roughly, in cycles.
fn latency(action: Action) -> usize {
    use Operation::*;
    match action {
        Action::Apply(DivideFloat | Sqrt) => 12,
        Action::Apply(AddFloat | SubtractFloat | MultiplyFloat | Multiply | Floor) => 3,
        Action::Apply(RoundToInt | TruncateToInt | ToFloat) => 3,
        _ => 1,
    }
}

/// A group is `width` registers of `lanes` lanes.
pub fn widen(kernel: &Kernel, lanes: u32, width: u32) -> Kernel {
    let mut wide = Kernel::default();
    let all_ones = wide.define(Origin::Constant(Constant::Repeated([u32::MAX; 4])), true);
    let mut widener = Widener { wide, firsts: Vec::new(), all_ones, lanes, width };
    for definition in &kernel.definitions {
        widener.define(definition.origin, definition.is_uniform);
    }
    for instruction in &kernel.instructions {
        widener.repeat(instruction);
    }
    widener.wide
}

impl Widener {
    fn define(&mut self, origin: Origin, is_uniform: bool) {
        let is_shared = is_uniform || matches!(origin, Origin::Constant(_));
        self.firsts.push((Value(self.wide.definitions.len() as u32), is_shared));
        for part in 0..if is_shared { 1 } else { self.width } {
            let origin = if let Origin::Row(offset) = origin {
                Origin::Row(offset + part * self.lanes)
            } else {
                origin
            };
            self.wide.define(origin, is_uniform);
        }
    }

    fn is_shared(&self, value: Value) -> bool {
        self.firsts[value.index()].1
    }

    fn part(&self, value: Value, part: u32) -> Value {
        let (first, is_shared) = self.firsts[value.index()];
        if is_shared { first } else { Value(first.0 + part) }
    }

    fn compute(&mut self, action: Action, operands: &[Value]) -> Value {
        let to = self.wide.define(Origin::Computed, false);
        self.wide.instructions.push(Instruction::new(action, Some(to), operands));
        to
    }

    fn repeat(&mut self, instruction: &Instruction) {
        let parts = match instruction.action {
            Action::ExitIfNone => return self.exit_if_none(instruction.operands[0]),
            Action::Begin { .. } | Action::Repeat { .. } | Action::End => 1,
            _ if instruction.to.is_some_and(|to| self.is_shared(to)) => 1,
            _ => self.width,
        };
        for part in 0..parts {
            let action = self.moved(instruction.action, part);
            let to = instruction.to.map(|to| self.part(to, part));
            let operands = instruction.operands.iter().map(|operand| self.part(*operand, part)).collect();
            let mut wide = Instruction { action, to, operands };
            if matches!(action, Action::Gather { .. }) {
                wide.operands.push(self.compute(Action::Copy, &[self.all_ones]));
            }
            self.wide.instructions.push(wide);
        }
    }

    /// The action on the lanes of a later register.
    fn moved(&self, action: Action, part: u32) -> Action {
        let lanes = part * self.lanes;
        match action {
            Action::Load(offset) => Action::Load(offset + lanes),
            Action::Store(offset) => Action::Store(offset + lanes),
            Action::LoadAt(offset) => Action::LoadAt(offset + lanes),
            Action::StoreAt(offset) => Action::StoreAt(offset + lanes),
            Action::Scatter(offset) => Action::Scatter(offset + lanes),
            Action::Gather { offset, from_uniforms: false } => {
                Action::Gather { offset: offset + lanes, from_uniforms: false }
            }
            _ => action,
        }
    }

    fn exit_if_none(&mut self, mask: Value) {
        let mut any = self.part(mask, 0);
        if !self.is_shared(mask) {
            for part in 1..self.width {
                any = self.compute(Action::Apply(Operation::Or), &[any, self.part(mask, part)]);
            }
        }
        self.wide.instructions.push(Instruction::new(Action::ExitIfNone, None, &[any]));
    }
}
