//! What a layout of pixels is: which bits hold each component, and what those bits mean.

use crate::resource::state::ColorMask;
use crate::simd::color::Clamp;

/// How a field's bits stand for a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Numeric {
    /// From 0 to 1.
    Unorm,
    /// From -1 to 1, with an exact zero.
    Snorm,
    /// Like `Unorm`, but red, green and blue follow the sRGB curve.
    Srgb,
    /// Of 32 or 16 bits, or without a sign, of 11 or 10.
    Float,
    /// Mantissas, with one exponent for all.
    SharedExponent,
    /// An integer's bits pass through unchanged where other formats have a float.
    Uint,
    Sint,
    /// The unsigned integer's value, as a float.
    Scaled,
}

/// What a field holds, by the letters of the specification's format names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Channel {
    R,
    G,
    B,
    A,
    /// Luminance: red, green and blue alike.
    L,
    /// Intensity: all four alike.
    I,
    /// Depth, which reads as luminance.
    D,
    /// Stencil.
    S,
    /// The shared exponent.
    E,
    /// Nothing: it may hold any bits.
    X,
}

/// Some bits of a texel, which lie within one of its 32-bit words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Field {
    /// From the texel's lowest bit.
    pub start: u8,
    pub bits: u8,
}

impl Field {
    #[inline(always)]
    pub const fn word(self) -> usize {
        self.start as usize / 32 % 4
    }

    #[inline(always)]
    pub const fn shift(self) -> u32 {
        self.start as u32 % 32
    }

    /// The largest unsigned integer that it holds.
    #[inline(always)]
    pub const fn largest(self) -> u32 {
        u32::MAX >> (32 - self.bits)
    }

    /// Its bits in each of a texel's words.
    pub fn mask(self) -> [u32; 4] {
        let mut mask = [0; 4];
        mask[self.word()] = self.largest() << self.shift();
        mask
    }
}

/// Where one of red, green, blue and alpha comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Component {
    Stored(Field),
    Zero,
    One,
}

impl Component {
    #[inline(always)]
    pub const fn field(self) -> Option<Field> {
        if let Self::Stored(field) = self { Some(field) } else { None }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Descriptor {
    pub numeric: Numeric,
    /// Red, green, blue and alpha (table 3.20).
    pub components: [Component; 4],
    pub depth: Option<Field>,
    pub stencil: Option<Field>,
    pub exponent: Option<Field>,
    bytes: u8,
}

const ALPHA: usize = 3;

impl Descriptor {
    /// `fields` run from the lowest bit up, and fill 1, 2, 3, 4, 6, 8, 12 or 16 bytes.
    pub const fn new(numeric: Numeric, fields: &[(Channel, u8)]) -> Self {
        let components = [Component::Zero, Component::Zero, Component::Zero, Component::One];
        let mut layout = Self { numeric, components, depth: None, stencil: None, exponent: None, bytes: 0 };
        let mut start = 0;
        let mut index = 0;
        while index < fields.len() {
            let (channel, bits) = fields[index];
            assert!(start % 32 + bits <= 32, "a field lies within one word");
            layout.place(channel, Field { start, bits });
            start += bits;
            index += 1;
        }
        assert!(start % 8 == 0 && matches!(start / 8, 1..=4 | 6 | 8 | 12 | 16));
        layout.bytes = start / 8;
        layout
    }

    const fn place(&mut self, channel: Channel, field: Field) {
        let stored = Component::Stored(field);
        let alpha = self.components[ALPHA];
        match channel {
            Channel::R | Channel::G | Channel::B | Channel::A => self.components[channel as usize] = stored,
            Channel::L => self.components = [stored, stored, stored, alpha],
            Channel::I => self.components = [stored; 4],
            Channel::D => {
                self.components = [stored, stored, stored, alpha];
                self.depth = Some(field);
            }
            Channel::S => self.stencil = Some(field),
            Channel::E => self.exponent = Some(field),
            Channel::X => {}
        }
    }

    #[inline(always)]
    pub const fn bytes(&self) -> usize {
        self.bytes as usize
    }

    /// The 32-bit words that a texel reaches into.
    #[inline(always)]
    pub const fn words(&self) -> usize {
        self.bytes().div_ceil(4)
    }

    /// The bits of the widest component.
    pub fn widest_bits(&self) -> u32 {
        self.fields().map(|field| field.bits.into()).max().unwrap_or(0)
    }

    fn fields(&self) -> impl Iterator<Item = Field> {
        self.components.into_iter().filter_map(Component::field)
    }

    /// Every component is a byte that stands for a number from 0 to 1.
    #[inline]
    pub fn has_unorm_bytes(&self) -> bool {
        self.numeric == Numeric::Unorm && self.bytes <= 4 && self.fields().all(|field| field.bits == 8)
    }

    #[inline(always)]
    pub fn has_alpha(&self) -> bool {
        self.components[3].field().is_some()
    }

    #[inline(always)]
    pub fn is_integer(&self) -> bool {
        matches!(self.numeric, Numeric::Uint | Numeric::Sint)
    }

    #[inline(always)]
    pub fn is_float(&self) -> bool {
        matches!(self.numeric, Numeric::Float | Numeric::SharedExponent)
    }

    /// The range of the numbers that it holds.
    #[inline(always)]
    pub fn range(&self) -> Clamp {
        match self.numeric {
            Numeric::Unorm | Numeric::Srgb => Clamp::Unit,
            Numeric::Snorm => Clamp::Signed,
            _ => Clamp::None,
        }
    }

    /// The same bits, with sRGB codes taken as they are.
    pub const fn without_srgb(mut self) -> Self {
        if matches!(self.numeric, Numeric::Srgb) {
            self.numeric = Numeric::Unorm;
        }
        self
    }

    /// The same bits, with normalised integers not divided by their largest. Sums of those are exact.
    pub const fn unnormalized(mut self) -> Self {
        if matches!(self.numeric, Numeric::Unorm) {
            self.numeric = Numeric::Scaled;
        }
        self
    }

    /// The same bits, with a field that several components share left to red (table 6.1).
    pub fn unshared(mut self) -> Self {
        let red = self.components[0];
        let defaults = [Component::Zero, Component::Zero, Component::One];
        for (component, default) in self.components[1..].iter_mut().zip(defaults) {
            if *component == red {
                *component = default;
            }
        }
        self
    }

    /// What the field of component `index` means. Alpha is never sRGB.
    #[inline(always)]
    pub fn numeric_of(&self, index: usize) -> Numeric {
        if self.numeric == Numeric::Srgb && index == ALPHA { Numeric::Unorm } else { self.numeric }
    }

    /// The field that component `index` is written to. Red is what a shared field takes.
    #[inline(always)]
    pub fn written_field(&self, index: usize) -> Option<Field> {
        let is_shared = index > 0 && self.components[index] == self.components[0];
        if is_shared { None } else { self.components[index].field() }
    }

    /// The bits of a texel's words that `mask` lets a colour change. A colour index is in red.
    pub fn writable_bits(&self, mask: ColorMask) -> [u32; 4] {
        let allowed = match mask {
            ColorMask::Rgba(components) => {
                components.map(|is_writable| if is_writable { u32::MAX } else { 0 })
            }
            ColorMask::Index(bits) => [bits.into(), 0, 0, 0],
        };
        let mut writable = [0; 4];
        for (index, allowed) in allowed.into_iter().enumerate() {
            if let Some(field) = self.written_field(index) {
                writable[field.word()] |= (field.largest() & allowed) << field.shift();
            }
        }
        writable
    }

    /// Whether `mask` leaves nothing of a texel as it was.
    pub fn is_replaced_under(&self, mask: ColorMask) -> bool {
        mask == ColorMask::Index(u8::MAX) || self.writable_bits(mask) == self.writable_bits(ColorMask::ALL)
    }
}
