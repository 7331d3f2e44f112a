//! The result of a query, convertible to whichever type the caller asked for (section 6.1.2).

#[derive(Clone, Debug, PartialEq)]
pub struct Values {
    numbers: Vec<f64>,
    /// As integers, these span the whole range: colours, normals and depths.
    normalized: bool,
}

impl Values {
    pub fn new(numbers: impl IntoIterator<Item = impl Into<f64>>) -> Self {
        Self { numbers: numbers.into_iter().map(Into::into).collect(), normalized: false }
    }

    pub fn normalized(self) -> Self {
        Self { normalized: true, ..self }
    }

    pub fn doubles(&self) -> impl Iterator<Item = f64> {
        self.numbers.iter().copied()
    }

    pub fn integers(&self) -> impl Iterator<Item = i32> {
        self.doubles().map(|number| match self.normalized {
            true => (number * f64::from(i32::MAX)) as i32,
            false => libm::round(number) as i32,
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

/// Names, enums and masks keep their bits as integers.
impl ToValues for u32 {
    fn to_values(&self) -> Values {
        Values::new([*self as i32])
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
