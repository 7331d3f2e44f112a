//! Names for the current values that a vertex takes.

use crate::base::Vector;
use gl_raster::{Attribute, AttributeValues};

/// One of the rasterizer's attributes, or [`Slot::IDLE_COLOR`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Slot(u8);

impl Slot {
    pub const POSITION: Self = Self::of(Attribute::POSITION);
    pub const NORMAL: Self = Self::of(Attribute::NORMAL);
    pub const COLOR: Self = Self::of(Attribute::COLOR);
    pub const SECONDARY_COLOR: Self = Self::of(Attribute::SECONDARY_COLOR);
    pub const FOG_COORD: Self = Self::of(Attribute::FOG_COORD);
    pub const EDGE_FLAG: Self = Self::of(Attribute::EDGE_FLAG);
    /// The colour index of an RGBA context, or the RGBA colour of a colour-index one. No draw reads it.
    pub const IDLE_COLOR: Self = Self(Attribute::COUNT as u8);
    pub const COUNT: usize = Attribute::COUNT + 1;

    #[inline]
    pub const fn of(attribute: Attribute) -> Self {
        Self(attribute.index() as u8)
    }

    #[inline]
    pub const fn tex_coord(unit: usize) -> Self {
        Self::of(Attribute::tex_coord(unit))
    }

    pub const fn material(property: usize) -> Self {
        Self::of(Attribute::material(property))
    }

    pub fn all() -> impl Iterator<Item = Self> {
        (0..Self::COUNT as u8).map(Self)
    }

    #[inline]
    pub fn attribute(self) -> Option<Attribute> {
        (self != Self::IDLE_COLOR).then(|| Attribute::from_index(self.0.into()))
    }

    #[inline]
    pub fn material_property(self) -> Option<usize> {
        let property = self.0.wrapping_sub(Self::material(0).0).into();
        (property < Attribute::MATERIALS).then_some(property)
    }
}

/// A power of two, so that a mask takes the place of a bounds check.
const CAPACITY: usize = Slot::COUNT.next_power_of_two();

#[derive(Clone, Debug)]
pub struct PerSlot<T>([T; CAPACITY]);

impl<T: Copy + Default> Default for PerSlot<T> {
    fn default() -> Self {
        Self([T::default(); CAPACITY])
    }
}

impl PerSlot<[f32; 4]> {
    pub fn initial(color_index: bool) -> Self {
        let mut values = Self([Vector::DEFAULT; CAPACITY]);
        let (one, white) = ([1.0, 0.0, 0.0, 1.0], [1.0; 4]);
        values[Slot::NORMAL] = [0.0, 0.0, 1.0, 1.0];
        values[Slot::EDGE_FLAG] = one;
        (values[Slot::COLOR], values[Slot::IDLE_COLOR]) =
            if color_index { (one, white) } else { (white, one) };
        values
    }

    #[inline]
    pub fn attributes(&self) -> &AttributeValues {
        self.0.first_chunk().expect("every attribute has a slot")
    }
}

impl<T> std::ops::Index<Slot> for PerSlot<T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, slot: Slot) -> &T {
        &self.0[usize::from(slot.0) % CAPACITY]
    }
}

impl<T> std::ops::IndexMut<Slot> for PerSlot<T> {
    #[inline(always)]
    fn index_mut(&mut self, slot: Slot) -> &mut T {
        &mut self.0[usize::from(slot.0) % CAPACITY]
    }
}
