//! The result of a query, convertible to whichever type the caller asked for (section 6.1.2).

#[derive(Clone, Debug, PartialEq)]
pub struct Values {
    numbers: Vec<f64>,
    kind: Kind,
}

/// How numbers become integers.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    Rounded,
    /// Colours, normals and depths span the whole range.
    Normalized,
    /// Names, enums and masks keep their bits.
    Bits,
}

impl Values {
    pub fn new(numbers: impl IntoIterator<Item = impl Into<f64>>) -> Self {
        Self { numbers: numbers.into_iter().map(Into::into).collect(), kind: Kind::Rounded }
    }

    pub fn normalized(self) -> Self {
        Self { kind: Kind::Normalized, ..self }
    }

    /// To `[0, 1]`.
    pub fn clamped(mut self) -> Self {
        self.numbers.iter_mut().for_each(|number| *number = super::clamp_unit(*number));
        self
    }

    /// They are names, constants or masks.
    pub fn are_bits(&self) -> bool {
        self.kind == Kind::Bits
    }

    pub fn doubles(&self) -> impl Iterator<Item = f64> {
        self.numbers.iter().copied()
    }

    pub fn wide_integers(&self) -> impl Iterator<Item = i64> {
        self.doubles().map(|number| match self.kind {
            Kind::Normalized => ((number * f64::from(i32::MAX)) as i32).into(),
            _ => libm::round(number) as i64,
        })
    }

    /// A negative number keeps its bits.
    pub fn unsigned_integers(&self) -> impl Iterator<Item = u32> {
        let convert = |(number, signed): (f64, i32)| match self.kind {
            Kind::Rounded if number > 0.0 => libm::round(number) as u32,
            _ => signed.cast_unsigned(),
        };
        self.doubles().zip(self.integers()).map(convert)
    }

    pub fn integers(&self) -> impl Iterator<Item = i32> {
        self.doubles().map(|number| match self.kind {
            Kind::Bits => (number as u32).cast_signed(),
            Kind::Normalized => (number * f64::from(i32::MAX)) as i32,
            Kind::Rounded => libm::round(number) as i32,
        })
    }
}

pub trait ToValues {
    fn to_values(&self) -> Values;
}

macro_rules! scalar_values {
    ($($scalar:ty),*) => {$(
        impl ToValues for $scalar {
            fn to_values(&self) -> Values {
                Values::new([*self])
            }
        }
    )*};
}
scalar_values!(bool, u8, u16, i32, f32, f64);

impl ToValues for u32 {
    fn to_values(&self) -> Values {
        Values { kind: Kind::Bits, ..Values::new([*self]) }
    }
}

impl ToValues for usize {
    fn to_values(&self) -> Values {
        Values::new([*self as f64])
    }
}

impl<T: ToValues, const N: usize> ToValues for [T; N] {
    fn to_values(&self) -> Values {
        Values::new(self.iter().flat_map(|item| item.to_values().numbers))
    }
}
