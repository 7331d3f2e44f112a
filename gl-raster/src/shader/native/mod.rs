//! Shaders as machine code.
//!
//! A sample costs least when a whole batch takes it at once, and arithmetic when a few vectors go all the way through
//! it in registers. So the interpreter keeps the samples, the effects and the blocks around them, and each *stretch*
//! of code between those becomes a kernel. A shader that only computes is one stretch.

mod lives;
mod lowering;
mod recorder;

use super::machine::RESERVED;
use super::{Binary, BlockKind, Code, Instruction, Unary};
use crate::system::has_room_for;
use gl_jit::{Executable, Module, Target};
use lives::Lives;
use std::ops::Range;

/// In operations of the code generator. A larger shader would be felt, and gain little.
const LARGEST_SIZE: usize = 1 << 18;
const BYTES_PER_OPERATION: usize = 2048;
/// The allocator's time grows with it.
const DEEPEST_NESTING: usize = 48;

/// Where lanes go that jump out of a stretch.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Escape {
    Leave { outer: usize },
    Discard,
}

pub struct Stretch {
    pub kernel: usize,
    /// The position of the instruction after it.
    pub end: usize,
    /// It reads the row of active lanes.
    pub heeds_lanes: bool,
    /// With the row in which it marks the lanes that took each.
    pub escapes: Vec<(Escape, usize)>,
}

pub struct Native {
    pub executable: Executable,
    /// How many the machine needs.
    pub rows: usize,
    stretches: Vec<Stretch>,
    /// For each instruction, the stretch that starts there.
    starts: Vec<Option<u32>>,
}

/// A run of instructions that holds whole blocks, and nothing that takes the whole batch.
struct Span {
    positions: Range<usize>,
    /// Some lanes may be inactive at its start, and nothing needs what it computes once all are.
    can_be_skipped: bool,
}

impl Native {
    /// `None` if the code is best interpreted, or must be.
    pub fn compile(code: &Code, target: Target) -> Option<Self> {
        let size: usize = code.instructions.iter().map(size).sum();
        if size > LARGEST_SIZE || !has_room_for(size * BYTES_PER_OPERATION) {
            return None;
        }
        let spans = spans(code)?;
        let lives = Lives::new(code)?;

        let mut module = Module::new(target);
        let mut stretches = Vec::new();
        let mut starts = vec![None; code.instructions.len()];
        for span in spans {
            let lowered = lowering::lower(code, &lives, &span);
            let kernel = module.add(&lowered.kernel, lowered.kernel.best_width());
            starts[span.positions.start] = Some(stretches.len() as u32);
            stretches.push(Stretch {
                kernel,
                end: span.positions.end,
                heeds_lanes: lowered.heeds_lanes,
                escapes: lowered.escapes,
            });
        }
        let escape_rows = stretches.iter().map(|stretch| stretch.escapes.len()).max()?;
        let rows = RESERVED + code.registers + escape_rows;
        Some(Self { executable: Executable::new(module)?, rows, stretches, starts })
    }

    #[inline]
    pub fn stretch_at(&self, position: usize) -> Option<&Stretch> {
        Some(&self.stretches[self.starts[position]? as usize])
    }
}

/// Roughly, in operations of the code generator.
fn size(instruction: &Instruction) -> usize {
    match instruction {
        Instruction::Unary(Unary::Exp2 | Unary::Log2 | Unary::Sin | Unary::Cos, ..)
        | Instruction::Binary(Binary::Pow | Binary::Atan2 | Binary::IntDivide | Binary::UintDivide, ..) => 48,
        _ => 4,
    }
}

/// `None` if blocks nest too deep.
fn spans(code: &Code) -> Option<Vec<Span>> {
    let mut batch_steps = 0;
    let mut batch_steps_before = Vec::new();
    for instruction in &code.instructions {
        batch_steps_before.push(batch_steps);
        batch_steps += usize::from(instruction.takes_whole_batch());
    }

    let mut spans = Vec::new();
    // The blocks that the interpreter keeps.
    let mut kept = Vec::new();
    let mut has_discarded = false;
    let mut start = 0;
    let mut depth = 0;
    for position in 0..=code.instructions.len() {
        let instruction = code.instructions.get(position);
        let is_kept = match instruction {
            None => true,
            Some(Instruction::Begin { end, .. }) => {
                batch_steps_before[*end as usize] > batch_steps_before[position]
            }
            Some(Instruction::Repeat | Instruction::End) => depth == 0,
            // That of a kept block decides whether the whole batch skips it.
            Some(Instruction::Leave { .. }) => {
                depth == 0
                    && position > 0
                    && matches!(code.instructions[position - 1], Instruction::Begin { .. })
            }
            Some(other) => other.takes_whole_batch(),
        };
        if is_kept {
            if start < position {
                let can_be_skipped = kept.last().map_or(has_discarded, |kind| *kind != BlockKind::Whole);
                spans.push(Span { positions: start..position, can_be_skipped });
            }
            has_discarded |= code.instructions[start..position].contains(&Instruction::Discard);
            start = position + 1;
        }
        match instruction {
            Some(Instruction::Begin { kind, .. }) if is_kept => kept.push(*kind),
            Some(Instruction::End) if is_kept => _ = kept.pop(),
            Some(Instruction::Begin { .. }) if depth == DEEPEST_NESTING => return None,
            Some(Instruction::Begin { .. }) => depth += 1,
            Some(Instruction::End) => depth -= 1,
            _ => {}
        }
    }
    Some(spans)
}
