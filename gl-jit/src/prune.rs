//! Drops the instructions whose results nothing needs.

use crate::ir::{Kernel, Value};

pub fn prune(kernel: &mut Kernel) {
    let mut writers = vec![Vec::new(); kernel.definitions.len()];
    let mut pending: Vec<Value> = Vec::new();
    for (position, instruction) in kernel.instructions.iter().enumerate() {
        match instruction.to {
            Some(to) => writers[to.index()].push(position),
            None => pending.extend(&instruction.operands),
        }
    }

    let mut is_needed = vec![false; kernel.definitions.len()];
    while let Some(value) = pending.pop() {
        if !std::mem::replace(&mut is_needed[value.index()], true) {
            for &position in &writers[value.index()] {
                pending.extend(&kernel.instructions[position].operands);
            }
        }
    }
    kernel.instructions.retain(|instruction| instruction.to.is_none_or(|to| is_needed[to.index()]));
}
