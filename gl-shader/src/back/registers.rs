//! Linear-scan allocation. The register freed last is used first, as it is the likeliest to be in the cache.

use super::schedule::{Action, Planned};
use crate::scalar::Node;
use gl_raster::shader::BlockKind;
use std::collections::{BTreeMap, HashMap};

/// Gives the register of each input and each written node, from `first` up, and how many there are in all.
pub fn allocate(
    planned: &[Planned],
    inputs: &[Node],
    results: &[Node],
    first: usize,
) -> (HashMap<Node, usize>, usize) {
    // Time 0 is when the inputs arrive, and instructions count from 1.
    let timed = || (1..).zip(planned);
    let (mut open, mut block_ends) = (Vec::new(), HashMap::new());
    for (time, step) in timed() {
        match step.action {
            Action::Begin { .. } => open.push(time),
            Action::End => block_ends.extend(open.pop().map(|begin| (begin, time))),
            _ => {}
        }
    }

    let mut lives: BTreeMap<Node, [usize; 2]> = inputs.iter().map(|input| (*input, [0; 2])).collect();
    let mut loops: Vec<[usize; 2]> = Vec::new();
    for (time, step) in timed() {
        loops.pop_if(|[_, end]| *end == time);
        for node in &step.writes {
            lives.entry(*node).or_insert([time; 2]);
        }
        for node in step.reads.iter().chain(&step.writes) {
            if let Some([birth, death]) = lives.get_mut(node) {
                // What a loop uses from outside must last for all its turns.
                let around = loops.get(loops.partition_point(|[begin, _]| begin <= birth));
                *death = around.map_or(time, |[_, end]| *end).max(*death);
            }
        }
        if step.action == Action::Begin(BlockKind::Loop) {
            loops.push([time, block_ends[&time]]);
        }
    }
    for node in results {
        lives.entry(*node).and_modify(|[_, death]| *death = usize::MAX);
    }

    // An instruction may write a register that it reads, so at any one time deaths come first.
    let mut events: Vec<_> = lives
        .iter()
        .flat_map(|(&node, &[birth, death])| [(birth, true, node), (death.max(birth + 1), false, node)])
        .collect();
    events.sort_unstable();
    let (mut registers, mut free, mut count) = (HashMap::new(), Vec::new(), first);
    for (_, is_birth, node) in events {
        if is_birth {
            let register = free.pop().unwrap_or(count);
            count = count.max(register + 1);
            registers.insert(node, register);
        } else {
            free.push(registers[&node]);
        }
    }
    (registers, count)
}
