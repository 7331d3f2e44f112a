//! Control flow as lane masks. All that a run has got to is here and in the registers.

use super::BlockKind;
use crate::simd::{BATCH, Count, I, Isa};

/// A bit for each lane of each vector of a batch.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Mask(pub [u16; BATCH]);

impl Mask {
    pub const ALL: Self = Self([u16::MAX; BATCH]);

    #[inline(always)]
    fn without(self, other: Self) -> Self {
        Self(std::array::from_fn(|vector| self.0[vector] & !other.0[vector]))
    }

    /// A bit for each vector in which the two differ.
    #[inline(always)]
    pub fn differences<S: Isa>(self, s: S, other: Self) -> u16 {
        !self.widen(s).eq(other.widen(s)).bits()
    }

    /// A lane for each vector.
    #[inline(always)]
    fn widen<S: Isa>(self, s: S) -> I<S> {
        I::load(s, &self.0.map(u32::from))
    }

    #[inline(always)]
    pub fn is_empty(self) -> bool {
        self == Self::default()
    }
}

struct Block {
    kind: BlockKind,
    start: usize,
    end: usize,
    /// The lanes that go on after it.
    resumed: Mask,
}

#[derive(Default)]
pub struct Control {
    pub active: Mask,
    pub discarded: Mask,
    /// The position of the next instruction.
    pub next: usize,
    blocks: Vec<Block>,
}

impl Control {
    pub fn start(&mut self, count: Count) {
        self.active = Mask::default();
        self.discarded = Mask::default();
        self.next = 0;
        self.blocks.clear();
        for vector in count.vectors() {
            self.active.0[vector] = count.live(vector);
        }
    }

    /// A bit for each vector in which something may depend on the next instruction.
    #[inline(always)]
    pub fn needed_vectors<S: Isa>(&self, s: S) -> u16 {
        if matches!(self.blocks.last(), Some(Block { kind: BlockKind::Whole, .. })) {
            return u16::MAX;
        }
        self.active.differences(s, Mask::default())
    }

    pub fn begin(&mut self, kind: BlockKind, end: usize) {
        self.blocks.push(Block { kind, start: self.next, end, resumed: self.active });
    }

    /// Follows a `Leave` of the innermost block whose condition was false in every lane, active or not.
    pub fn skip_if_at_start(&mut self) {
        if let Some(block) = self.blocks.last()
            && self.next == block.start + 1
        {
            self.next = block.end;
        }
    }

    /// `lanes` are active ones.
    #[inline(always)]
    pub fn leave(&mut self, lanes: Mask, outer: usize) {
        self.active = self.active.without(lanes);
        for block in self.blocks.iter_mut().rev().take(outer) {
            block.resumed = block.resumed.without(lanes);
        }
        self.skip_if_idle();
    }

    pub fn repeat(&mut self) {
        if let Some(block) = self.blocks.last()
            && !self.active.is_empty()
        {
            self.next = block.start;
        }
    }

    pub fn end(&mut self) {
        if let Some(block) = self.blocks.pop() {
            self.active = block.resumed;
        }
        self.skip_if_idle();
    }

    /// `lanes` are active ones.
    pub fn discard(&mut self, lanes: Mask) {
        self.discarded = Mask(std::array::from_fn(|vector| self.discarded.0[vector] | lanes.0[vector]));
        self.leave(lanes, usize::MAX);
    }

    #[inline(always)]
    fn skip_if_idle(&mut self) {
        if self.active.is_empty() {
            match self.blocks.last() {
                Some(Block { kind: BlockKind::Whole, .. }) => {}
                Some(block) => self.next = block.end,
                None => self.next = usize::MAX,
            }
        }
    }
}
