//! Conversions of the numbers that commands take (sections 2.3.1 and 2.14).

use super::{FromGl, GlResult};

/// Clamps to `[0, 1]`. NaN becomes 0.
pub fn clamp_unit(number: f64) -> f64 {
    if number > 0.0 { number.min(1.0) } else { 0.0 }
}

pub fn clamp_color(color: [f32; 4]) -> [f32; 4] {
    color.map(|component| clamp_unit(component.into()) as f32)
}

/// A C type in which a vertex's numbers are given.
pub trait Component: Copy {
    fn to_f32(self) -> f32;
    /// Integers map onto `[0, 1]` or `[-1, 1]` (table 2.9).
    fn normalize(self) -> f32;
}

/// A table does no arithmetic, so `glColor4ub` need not mind the caller's floating-point mode.
static NORMALIZED_BYTES: [f32; 256] = {
    let (mut table, mut byte) = ([0.0; 256], 0);
    while byte < table.len() {
        table[byte] = byte as f32 / 255.0;
        byte += 1;
    }
    table
};

macro_rules! components {
    ($($($kind:ty),+ => |$value:ident| $normalized:expr;)*) => {$($(
        impl Component for $kind {
            #[inline(always)]
            fn to_f32(self) -> f32 {
                self as f32
            }

            #[inline(always)]
            fn normalize(self) -> f32 {
                let $value = self;
                $normalized
            }
        }
    )+)*};
}
components! {
    f32, f64 => |value| value.to_f32();
    u8 => |value| NORMALIZED_BYTES[usize::from(value)];
    u16 => |value| f32::from(value) / f32::from(Self::MAX);
    u32 => |value| (f64::from(value) / f64::from(Self::MAX)) as f32;
    i8, i16, i32 => |value| ((2.0 * f64::from(value) + 1.0) / (2.0 * f64::from(Self::MAX) + 1.0)) as f32;
}

impl Component for half::f16 {
    fn to_f32(self) -> f32 {
        self.into()
    }

    fn normalize(self) -> f32 {
        self.into()
    }
}

/// From one to four numbers, completed from (0, 0, 0, 1).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Vector {
    pub value: [f32; 4],
    /// How many were given.
    pub size: u8,
}

impl Vector {
    pub const DEFAULT: [f32; 4] = [0.0, 0.0, 0.0, 1.0];

    #[inline(always)]
    pub fn new<const N: usize>(numbers: [f32; N]) -> Self {
        let mut value = Self::DEFAULT;
        value[..N].copy_from_slice(&numbers);
        Self { value, size: N as u8 }
    }

    /// With the least size that says all of `value`.
    pub fn shortest(value: [f32; 4]) -> Self {
        let last = (1..4).rfind(|&index| value[index].to_bits() != Self::DEFAULT[index].to_bits());
        Self { value, size: last.unwrap_or(0) as u8 + 1 }
    }
}

impl<T: Component, const N: usize> FromGl<[T; N]> for Vector {
    #[inline(always)]
    fn from_gl(raw: [T; N], _: &'static str) -> GlResult<Self> {
        Ok(Self::new(raw.map(T::to_f32)))
    }
}

/// A [`Vector`] whose integers were normalized: a colour or a normal.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Normalized(pub Vector);

impl<T: Component, const N: usize> FromGl<[T; N]> for Normalized {
    #[inline(always)]
    fn from_gl(raw: [T; N], _: &'static str) -> GlResult<Self> {
        Ok(Self(Vector::new(raw.map(T::normalize))))
    }
}

/// The positions of the ones in `mask`, lowest first.
#[inline]
pub fn set_bits(mask: impl Into<u32>) -> impl Iterator<Item = usize> {
    let mut rest = mask.into();
    std::iter::from_fn(move || {
        let bit = (rest != 0).then_some(rest.trailing_zeros() as usize)?;
        rest &= rest - 1;
        Some(bit)
    })
}
