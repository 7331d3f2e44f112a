//! A kernel whose values have registers: what every CPU's encoder is given.

use crate::ir::Action;
use arrayvec::ArrayVec;

pub type Register = u8;
pub type Label = usize;

/// The first spill slots are the encoder's own.
pub const RESERVED_SLOTS: u32 = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Memory {
    /// In words from the group's first lane.
    Rows(u32),
    /// These two count whole registers.
    Slot(u32),
    Constant(u32),
    /// One word, for every lane.
    Uniform(u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    Register(Register),
    Memory(Memory),
}

#[derive(Clone, Debug)]
pub enum Step {
    Move {
        to: Register,
        from: Source,
    },
    Store {
        to: Memory,
        from: Register,
    },
    /// An operation, or an indexed load or store. A gather's result is in none of its sources' registers.
    Act {
        action: Action,
        to: Register,
        sources: ArrayVec<Source, 3>,
    },
    Label(Label),
    Jump(Label),
    JumpIfNone {
        mask: Register,
        to: Label,
    },
    /// Takes one from the budget, and jumps if that leaves it negative.
    JumpIfSpent(Label),
    /// Starts again with the next group, or returns after the last.
    NextGroup,
}
