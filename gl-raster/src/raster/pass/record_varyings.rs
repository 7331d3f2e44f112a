//! Which of a vertex's slots a pass copies into its records.

use super::{Layout, Slot};
use crate::shader::{Code, Input, Interpolation, Register, Varying};
use crate::simd::set_bits;

/// More than any layout has.
const MOST_SLOTS: usize = 192;
/// The four words of a primitive's identity take the room of this many varyings.
const IDENTITY_VARYINGS: usize = 2;

/// A varying that is not simply interpolated with perspective at each pixel's centre.
pub struct QualifiedVarying {
    pub slot: Slot,
    pub place: usize,
    pub interpolation: Interpolation,
    pub is_centroid: bool,
}

pub struct RecordVaryings {
    slots: [u8; MOST_SLOTS],
    /// For each slot, its place among a record's varyings.
    places: [u8; MOST_SLOTS],
    slot_count: u8,
    /// The q coordinates come last, as most records leave them out.
    count_without_q: u8,
    count: u8,
    /// Where the words of [`crate::shader::Identity`] start, if records carry them.
    pub identity_place: Option<usize>,
    /// Where a fragment shader wants each.
    pub registers: Vec<Register>,
    pub qualified: Vec<QualifiedVarying>,
}

impl RecordVaryings {
    const NOTHING: Self = Self {
        slots: [0; MOST_SLOTS],
        places: [0; MOST_SLOTS],
        slot_count: 0,
        count_without_q: 0,
        count: 0,
        identity_place: None,
        registers: Vec::new(),
        qualified: Vec::new(),
    };

    /// A colour has `color_slots`, and the texture of each unit reads `coordinates` of s, t, r and q.
    pub fn for_fixed_function(
        layout: &Layout,
        color_slots: usize,
        units: u8,
        coordinates: impl Fn(usize) -> usize,
    ) -> Self {
        let mut varyings = Self::NOTHING;
        for first in [layout.color, layout.secondary_color].into_iter().flatten() {
            varyings.add(first, color_slots);
        }
        if let Some(slot) = layout.fog {
            varyings.add(slot, 1);
        }
        let sets = || set_bits(units).filter_map(|unit| Some((layout.coordinates[unit]?, coordinates(unit))));
        for (first, count) in sets() {
            varyings.add(first, count);
        }
        varyings.count_without_q = varyings.slot_count;
        for (first, _) in sets().filter(|(_, count)| *count < 4) {
            varyings.add(first + 3, 1);
        }
        varyings.count = varyings.slot_count;
        varyings
    }

    pub fn for_shader(layout: &Layout, code: &Code, flat_shading: bool) -> Self {
        let mut varyings = Self::NOTHING;
        for (input, register) in &code.inputs {
            if let Some(slot) = layout.input_slot(*input) {
                varyings.registers.push(*register);
                varyings.add(slot, 1);
            }
        }
        for qualified in &code.qualified {
            let Some(slot) = layout.input_slot(Input::Varying(qualified.varying)) else { continue };
            let is_flat_color = flat_shading && matches!(qualified.varying, Varying::Color { .. });
            let by_default = if is_flat_color { Interpolation::Flat } else { Interpolation::Smooth };
            let interpolation = qualified.interpolation.unwrap_or(by_default);
            let place = varyings.place(slot);
            varyings.qualified.push(QualifiedVarying {
                slot,
                place,
                interpolation,
                is_centroid: qualified.is_centroid,
            });
        }
        varyings.count = varyings.slot_count;
        if layout.destination.is_some() {
            varyings.identity_place = Some(varyings.slot_count.into());
            varyings.count += IDENTITY_VARYINGS as u8;
        }
        varyings.count_without_q = varyings.count;
        varyings
    }

    fn add(&mut self, first: Slot, count: usize) {
        for slot in first..first + count {
            self.slots[usize::from(self.slot_count)] = slot as u8;
            self.places[slot] = self.slot_count;
            self.slot_count += 1;
        }
    }

    #[inline(always)]
    pub fn count(&self, with_q: bool) -> usize {
        usize::from(if with_q { self.count } else { self.count_without_q })
    }

    #[inline(always)]
    pub fn slots(&self, with_q: bool) -> impl Iterator<Item = Slot> {
        let count = self.count(with_q).min(self.slot_count.into());
        self.slots[..count].iter().map(|slot| usize::from(*slot))
    }

    #[inline(always)]
    pub fn place(&self, slot: Slot) -> usize {
        self.places[slot].into()
    }
}
