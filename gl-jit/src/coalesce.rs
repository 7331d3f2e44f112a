//! Computes a variable's next value straight into the variable, where nothing still needs its last one. A loop then
//! goes round with few moves.

use crate::ir::{Action, Kernel, Origin, Value};
use crate::liveness::Liveness;

/// How far apart a value and its copy may be. It bounds the time that this takes.
const REACH: usize = 256;

pub fn coalesce(kernel: &mut Kernel) {
    let liveness = Liveness::new(kernel);
    let mut blocks = Vec::new();
    for time in 0..kernel.instructions.len() {
        match kernel.instructions[time].action {
            Action::Begin { is_loop } => blocks.push(is_loop.then_some(liveness.ends[time])),
            Action::End => _ = blocks.pop(),
            Action::Copy => try_merge(kernel, &liveness, time, blocks.last().copied().flatten()),
            _ => {}
        }
    }
    kernel.instructions.retain(|instruction| {
        instruction.action != Action::Copy || instruction.to != Some(instruction.operands[0])
    });
}

/// `loop_end` is that of the innermost block, if it is a loop.
fn try_merge(kernel: &mut Kernel, liveness: &Liveness, copy: usize, loop_end: Option<usize>) {
    let value = kernel.instructions[copy].operands[0];
    let Some(variable) = kernel.instructions[copy].to else { return };
    let Some(birth) = liveness.birth(value) else { return };
    let death = liveness.death(value);
    let are_alike = kernel.is_uniform(value) == kernel.is_uniform(variable);
    let is_update = kernel.origin(variable) == Origin::Variable && kernel.origin(value) == Origin::Computed;
    if !(are_alike && is_update && liveness.exists_before(variable, birth) && death - birth <= REACH) {
        return;
    }

    // An exit between the two would leave with the new value, which matters unless the variable ends there.
    let may_exit = loop_end == Some(liveness.death(variable));
    let is_in_the_way = |time: usize| {
        let instruction = &kernel.instructions[time];
        match instruction.action {
            Action::Begin { .. } | Action::End => true,
            Action::Repeat { .. } => time < copy,
            Action::ExitIfNone if time < copy && !may_exit => true,
            _ => instruction.to == Some(variable) || time < copy && instruction.operands.contains(&variable),
        }
    };
    if (birth + 1..=death).any(|time| time != copy && is_in_the_way(time)) {
        return;
    }

    let rename = |name: &mut Value| {
        if *name == value {
            *name = variable;
        }
    };
    for instruction in &mut kernel.instructions[birth..=death] {
        instruction.operands.iter_mut().chain(&mut instruction.to).for_each(rename);
    }
}
