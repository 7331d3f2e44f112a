//! Control flow as lane masks.

use crate::simd::{BATCH, Count};

/// A bit for each lane of each vector of a batch.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Mask(pub [u16; BATCH]);

impl Mask {
    #[inline(always)]
    fn without(self, other: Self) -> Self {
        Self(std::array::from_fn(|vector| self.0[vector] & !other.0[vector]))
    }
}

struct Block {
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
        (self.active, self.discarded, self.next) = (Mask::default(), Mask::default(), 0);
        count.vectors().for_each(|vector| self.active.0[vector] = count.live(vector));
        self.blocks.clear();
    }

    pub fn begin(&mut self, end: usize) {
        self.blocks.push(Block { start: self.next, end, resumed: self.active });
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
        if let Some(block) = self.blocks.last().filter(|_| self.active != Mask::default()) {
            self.next = block.start;
        }
    }

    pub fn end(&mut self) {
        if let Some(block) = self.blocks.pop() {
            self.active = block.resumed;
        }
        self.skip_if_idle();
    }

    pub fn discard(&mut self) {
        self.discarded = Mask(std::array::from_fn(|vector| self.discarded.0[vector] | self.active.0[vector]));
        self.leave(self.active, usize::MAX);
    }

    #[inline(always)]
    fn skip_if_idle(&mut self) {
        if self.active == Mask::default() {
            self.next = self.blocks.last().map_or(usize::MAX, |block| block.end);
        }
    }
}
