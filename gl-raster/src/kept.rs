//! Which of a vertex's slots a pass copies into its records.

use crate::shader::{Code, Register};
use crate::simd::set_bits;
use crate::varyings::{Layout, Slot};

/// More than any layout has.
const MOST_SLOTS: usize = 192;

pub struct Kept {
    slots: [u8; MOST_SLOTS],
    /// For each slot, its place among a record's varyings.
    places: [u8; MOST_SLOTS],
    /// The q coordinates come last, as most records leave them out.
    count_without_q: u8,
    count: u8,
    /// Where a fragment shader wants each.
    pub registers: Vec<Register>,
}

impl Kept {
    const NOTHING: Self = Self {
        slots: [0; MOST_SLOTS],
        places: [0; MOST_SLOTS],
        count_without_q: 0,
        count: 0,
        registers: Vec::new(),
    };

    /// A colour has `color_slots`, and the texture of each unit reads `coordinates` of s, t, r and q.
    pub fn for_fixed_function(
        layout: &Layout,
        color_slots: usize,
        units: u8,
        coordinates: impl Fn(usize) -> usize,
    ) -> Self {
        let mut kept = Self::NOTHING;
        for first in [layout.color, layout.secondary_color].into_iter().flatten() {
            (first..first + color_slots).for_each(|slot| kept.add(slot));
        }
        layout.fog.into_iter().for_each(|slot| kept.add(slot));
        let sets = || set_bits(units).filter_map(|unit| Some((layout.coordinates[unit]?, coordinates(unit))));
        sets().flat_map(|(first, count)| first..first + count).for_each(|slot| kept.add(slot));
        kept.count_without_q = kept.count;
        sets().filter(|(_, count)| *count < 4).for_each(|(first, _)| kept.add(first + 3));
        kept
    }

    pub fn for_shader(layout: &Layout, code: &Code) -> Self {
        let mut kept = Self::NOTHING;
        for (input, register) in &code.inputs {
            if let Some(slot) = layout.input_slot(*input) {
                kept.registers.push(*register);
                kept.add(slot);
            }
        }
        Self { count_without_q: kept.count, ..kept }
    }

    fn add(&mut self, slot: Slot) {
        (self.slots[usize::from(self.count)], self.places[slot]) = (slot as u8, self.count);
        self.count += 1;
    }

    #[inline(always)]
    pub fn count(&self, with_q: bool) -> usize {
        usize::from(if with_q { self.count } else { self.count_without_q })
    }

    #[inline(always)]
    pub fn slots(&self, with_q: bool) -> impl Iterator<Item = Slot> {
        self.slots[..self.count(with_q)].iter().map(|slot| usize::from(*slot))
    }

    #[inline(always)]
    pub fn place(&self, slot: Slot) -> usize {
        self.places[slot].into()
    }
}
