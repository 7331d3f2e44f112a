//! The value given to a call such as `glLightfv` or `glTexParameteri`.

use super::{FromGl, GlError, GlResult};

/// A `pname` argument.
pub trait Parameter {
    /// How many numbers its value has: at most four.
    fn count(&self) -> usize;
}

/// Up to four numbers that came as integers or as floats, to be read as the parameter's type (section 2.3.1).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Params {
    pub numbers: [f64; 4],
    pub are_integers: bool,
}

impl Params {
    pub fn float(&self) -> f32 {
        self.numbers[0] as f32
    }

    pub fn floats(&self) -> [f32; 4] {
        self.numbers.map(|number| number as f32)
    }

    /// The first number, which must be from zero to `most`.
    pub fn up_to(&self, most: f32, rule: &'static str) -> GlResult<f32> {
        let value = self.float();
        if (0.0..=most).contains(&value) {
            Ok(value)
        } else {
            Err(GlError::invalid_value("param", value, rule))
        }
    }

    pub fn not_negative(&self) -> GlResult<f32> {
        self.up_to(f32::INFINITY, "must not be negative")
    }

    /// A shininess or a spot exponent.
    pub fn exponent(&self) -> GlResult<f32> {
        self.up_to(128.0, "must be from 0 to 128")
    }

    pub fn integer(&self) -> i32 {
        libm::round(self.numbers[0]) as i32
    }

    pub fn boolean(&self) -> bool {
        self.numbers[0] != 0.0
    }

    /// Integers map linearly onto `[-1, 1]` (table 2.9).
    pub fn color(&self) -> [f32; 4] {
        let normalize = |number: f64| ((2.0 * number + 1.0) / f64::from(u32::MAX)) as f32;
        if self.are_integers { self.numbers.map(normalize) } else { self.floats() }
    }

    pub fn to_enum<T: FromGl<u32>>(&self) -> GlResult<T> {
        T::from_gl(self.integer() as u32, "param")
    }
}
