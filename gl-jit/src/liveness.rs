//! When each value is needed. A time is the position of an instruction.

use crate::ir::{Action, Kernel, Origin, Value};
use std::ops::Range;

pub const NEVER: usize = usize::MAX;

pub struct Liveness {
    /// For each value: the time of its first write, or `None` if it is given from outside.
    births: Vec<Option<usize>>,
    /// For each value. What a loop takes from outside lasts until the loop's end.
    deaths: Vec<usize>,
    /// For each `Begin`, the time of its `End`.
    pub ends: Vec<usize>,
    /// For each value.
    pub first_reads: Vec<usize>,
    /// For each operand of each instruction.
    pub next_reads: Vec<[usize; 3]>,
}

impl Liveness {
    pub fn new(kernel: &Kernel) -> Self {
        let values = kernel.definitions.len();
        let length = kernel.instructions.len();
        let mut liveness = Self {
            births: vec![None; values],
            deaths: vec![0; values],
            ends: vec![0; length],
            first_reads: vec![NEVER; values],
            next_reads: vec![[NEVER; 3]; length],
        };
        liveness.find_reads_and_ends(kernel);
        liveness.find_lives(kernel);
        liveness
    }

    fn find_reads_and_ends(&mut self, kernel: &Kernel) {
        let mut open_ends = Vec::new();
        for (time, instruction) in kernel.instructions.iter().enumerate().rev() {
            match instruction.action {
                Action::End => open_ends.push(time),
                Action::Begin { .. } => self.ends[time] = open_ends.pop().expect("the builder pairs them"),
                _ => {}
            }
            for (next, operand) in self.next_reads[time].iter_mut().zip(&instruction.operands) {
                *next = self.first_reads[operand.index()];
            }
            for operand in &instruction.operands {
                self.first_reads[operand.index()] = time;
            }
        }
    }

    fn find_lives(&mut self, kernel: &Kernel) {
        let mut loops: Vec<usize> = Vec::new();
        for (time, instruction) in kernel.instructions.iter().enumerate() {
            loops.pop_if(|begin| self.ends[*begin] == time);
            if let Some(to) = instruction.to {
                self.births[to.index()].get_or_insert(time);
            }
            for value in instruction.operands.iter().copied().chain(instruction.to) {
                let outermost = loops.get(loops.partition_point(|begin| !self.exists_before(value, *begin)));
                let death = &mut self.deaths[value.index()];
                *death = outermost.map_or(time, |begin| self.ends[*begin]).max(*death);
            }
            if instruction.action == (Action::Begin { is_loop: true }) {
                loops.push(time);
            }
        }
    }

    pub fn exists_before(&self, value: Value, time: usize) -> bool {
        self.births[value.index()].is_none_or(|birth| birth < time)
    }

    pub fn birth(&self, value: Value) -> Option<usize> {
        self.births[value.index()]
    }

    pub fn death(&self, value: Value) -> usize {
        self.deaths[value.index()]
    }

    /// The most values that are born during `times` and are alive at once.
    pub fn pressure(&self, kernel: &Kernel, times: Range<usize>) -> usize {
        let mut dying = vec![0; times.len() + 1];
        let mut alive = 0;
        let mut most = 0;
        for time in times.clone() {
            alive -= dying[time - times.start];
            if let Some(to) = kernel.instructions[time].to
                && self.births[to.index()] == Some(time)
            {
                alive += 1;
                dying[self.death(to).clamp(time + 1, times.end) - times.start] += 1;
            }
            most = most.max(alive);
        }
        most
    }

    /// What the instructions during `times` take from before them, with how often. Variables that they change come
    /// first, then the other values that are dearest to bring from memory.
    pub fn imports(&self, kernel: &Kernel, times: Range<usize>) -> Vec<Import> {
        let mut touches = Vec::new();
        for instruction in &kernel.instructions[times.clone()] {
            touches.extend(instruction.operands.iter().map(|operand| (*operand, false)));
            touches.extend(instruction.to.map(|to| (to, true)));
        }
        touches.retain(|(value, _)| self.exists_before(*value, times.start));
        touches.sort_unstable();

        let mut imports: Vec<_> = touches
            .chunk_by(|a, b| a.0 == b.0)
            .map(|run| Import { value: run[0].0, touches: run.len(), is_changed: run[run.len() - 1].1 })
            .collect();
        imports.sort_by_key(|import| {
            let needs_broadcast = matches!(kernel.origin(import.value), Origin::Uniform(_));
            std::cmp::Reverse((import.is_changed, import.touches + usize::from(needs_broadcast)))
        });
        imports
    }
}

#[derive(Clone, Copy)]
pub struct Import {
    pub value: Value,
    pub touches: usize,
    pub is_changed: bool,
}
