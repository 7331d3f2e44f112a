//! Sixteen texels, to colours and back.

use super::numbers::{decode, encode, encode_shared_exponent};
use super::{Component, Descriptor, Numeric, Rounding};
use crate::simd::{F, I, Isa};

/// A vector for each 32-bit word of a texel. Bits past the texel's end may hold anything.
pub type Words<S> = [I<S>; 4];

/// Where red, green, blue and alpha lie in a `Bgra8` pixel.
const BGRA_SHIFTS: [u32; 4] = [16, 8, 0, 24];

impl Descriptor {
    /// What a component that is not stored reads as.
    #[inline(always)]
    pub(crate) fn constant(&self, component: Component) -> f32 {
        match component {
            Component::One if self.is_integer() => f32::from_bits(1),
            Component::One => 1.0,
            _ => 0.0,
        }
    }

    #[inline(always)]
    pub(crate) fn unpack<S: Isa>(&self, words: &Words<S>) -> [F<S>; 4] {
        let mut color = [words[0].as_float(); 4];
        for (index, component) in color.iter_mut().enumerate() {
            match self.components[index] {
                Component::Stored(field) => decode(
                    self,
                    self.numeric_of(index),
                    field,
                    1,
                    #[inline(always)]
                    |_, word| words[word],
                    #[inline(always)]
                    |_, number| *component = number,
                ),
                constant => *component = component.constant(self.constant(constant)),
            }
        }
        color
    }

    /// Clamps to what the format holds. The fields that no component has are zero.
    #[inline(always)]
    pub(crate) fn pack<S: Isa>(&self, color: [F<S>; 4], rounding: Rounding) -> Words<S> {
        if self.numeric == Numeric::SharedExponent {
            return encode_shared_exponent(color);
        }
        let mut words = [I::splat(color[0].isa(), 0); 4];
        for (index, component) in color.into_iter().enumerate() {
            if let Some(field) = self.written_field(index) {
                let bits = encode(component, self.numeric_of(index), field, rounding);
                words[field.word()] = words[field.word()] | bits << field.shift();
            }
        }
        words
    }

    /// For a format that [`Self::has_unorm_bytes`], its texels as `Bgra8`.
    #[inline(always)]
    pub(crate) fn spread_bytes<S: Isa>(&self, texels: I<S>) -> I<S> {
        let mut pixels = texels.constant(0);
        for (component, shift) in self.components.into_iter().zip(BGRA_SHIFTS) {
            let byte = match component {
                Component::Stored(field) => texels.shift_down(field.shift()) & 0xff,
                Component::Zero => continue,
                Component::One => texels.constant(0xff),
            };
            pixels = pixels | byte << shift;
        }
        pixels
    }

    /// Undoes [`Self::spread_bytes`].
    #[inline(always)]
    pub(crate) fn collect_bytes<S: Isa>(&self, pixels: I<S>) -> I<S> {
        let mut texels = pixels.constant(0);
        for (index, shift) in BGRA_SHIFTS.into_iter().enumerate() {
            if let Some(field) = self.written_field(index) {
                texels = texels | (pixels.shift_down(shift) & 0xff) << field.shift();
            }
        }
        texels
    }
}
