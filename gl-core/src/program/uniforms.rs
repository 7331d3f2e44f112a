//! `glUniform` and `glGetUniform` (sections 2.15.3 and 6.1.14).

use crate::base::{require, try_copy};
use crate::consts::GL_TEXTURE0;
use crate::{Context, FromGl, GlError, GlResult, Values};
use gl_raster::limits::IMAGE_UNITS;
use gl_raster::shader::{FALSE, TRUE};
use gl_shader::Uniform;
use gl_shader::ir::{Scalar, Type};
use std::sync::atomic::Ordering;

/// What a call's name says that it gives.
#[derive(Clone, Copy)]
pub enum UniformShape {
    Vector(usize),
    Matrix { columns: usize, rows: usize, is_transposed: bool },
}

impl UniformShape {
    pub fn size(self) -> usize {
        match self {
            Self::Vector(components) => components,
            Self::Matrix { columns, rows, .. } => columns * rows,
        }
    }

    fn fits(self, ty: &Type, given: Scalar) -> bool {
        match (self, ty) {
            (Self::Vector(1), Type::Sampler(_) | Type::Image(_)) => given == Scalar::Int,
            (Self::Vector(size), Type::Vector(scalar, wanted)) => {
                size == *wanted && (given == *scalar || *scalar == Scalar::Bool && given != Scalar::Double)
            }
            (Self::Matrix { columns, rows, .. }, _) => *ty == Type::Matrix { columns, rows, scalar: given },
            _ => false,
        }
    }

    /// Where the caller has the scalar that we keep at `index`.
    fn position(self, index: usize) -> usize {
        let Self::Matrix { columns, rows, is_transposed: true } = self else { return index };
        let within = index % self.size();
        index - within + within % rows * columns + within / rows
    }
}

/// A C type in which uniforms are given.
pub trait UniformData: Copy + Into<f64> + Send + Sync + 'static {
    const SCALAR: Scalar;
}

impl UniformData for f32 {
    const SCALAR: Scalar = Scalar::Float;
}

impl UniformData for f64 {
    const SCALAR: Scalar = Scalar::Double;
}

impl UniformData for i32 {
    const SCALAR: Scalar = Scalar::Int;
}

impl UniformData for u32 {
    const SCALAR: Scalar = Scalar::Uint;
}

/// The arguments of a call that takes no pointer.
#[derive(Clone, Copy)]
pub struct UniformValue {
    numbers: [f64; 4],
    count: usize,
    scalar: Scalar,
}

impl<T: UniformData, const N: usize> FromGl<[T; N]> for UniformValue {
    fn from_gl(given: [T; N], _: &'static str) -> GlResult<Self> {
        let numbers = std::array::from_fn(|index| given.get(index).map_or(0.0, |number| (*number).into()));
        Ok(Self { numbers, count: N, scalar: T::SCALAR })
    }
}

/// The second word is only a double's.
fn to_words(number: f64, scalar: Scalar) -> [u32; 2] {
    let word = match scalar {
        Scalar::Double => return bytemuck::cast(number),
        Scalar::Float => (number as f32).to_bits(),
        Scalar::Int | Scalar::Uint => number as i64 as u32,
        Scalar::Bool if number == 0.0 => FALSE,
        Scalar::Bool => TRUE,
    };
    [word, 0]
}

fn from_words(words: &[u32], scalar: Scalar) -> f64 {
    match scalar {
        Scalar::Double => bytemuck::cast([words[0], words[1]]),
        Scalar::Float => f32::from_bits(words[0]).into(),
        Scalar::Int => words[0].cast_signed().into(),
        Scalar::Uint => words[0].into(),
        Scalar::Bool => (words[0] != FALSE).into(),
    }
}

/// There is `room` for so many of the `given` numbers.
#[inline]
fn check_values<T: Copy + Into<f64>>(
    uniform: &Uniform,
    location: i32,
    shape: UniformShape,
    scalar: Scalar,
    given: &[T],
    room: usize,
) -> GlResult {
    let ty = uniform.ty.without_array();
    let mismatch = |rule| GlError::invalid_operation(rule).of("location", location);
    require(shape.fits(ty, scalar), mismatch("the uniform has another type or size than the call gives"))?;
    require(
        given.len() <= shape.size() || uniform.ty.is_array(),
        mismatch("only an array takes a count above 1"),
    )?;
    let units = match ty {
        Type::Sampler(_) => IMAGE_UNITS,
        Type::Image(_) => gl_shader::limits::IMAGES,
        _ => return Ok(()),
    };
    let is_no_unit = |unit: &f64| !(0.0..units as f64).contains(unit);
    match given.iter().take(room).map(|number| (*number).into()).find(is_no_unit) {
        Some(unit) if unit >= GL_TEXTURE0.into() => Err(GlError::invalid_value(
            "value",
            unit,
            "must be the number of a unit, such as 0 for GL_TEXTURE0",
        )),
        Some(unit) => Err(GlError::invalid_value("value", unit, "must be below the number of units")),
        None => Ok(()),
    }
}

impl Context {
    pub fn uniform(&mut self, location: i32, value: UniformValue) -> GlResult {
        self.set_uniform(
            None,
            location,
            UniformShape::Vector(value.count),
            value.scalar,
            &value.numbers[..value.count],
        )
    }

    pub fn program_uniform(&mut self, program: u32, location: i32, value: UniformValue) -> GlResult {
        self.set_uniform(
            Some(program),
            location,
            UniformShape::Vector(value.count),
            value.scalar,
            &value.numbers[..value.count],
        )
    }

    /// Without a `program`, they are of the one in use.
    pub fn uniforms<T: UniformData>(
        &mut self,
        program: Option<u32>,
        location: i32,
        shape: UniformShape,
        given: &[T],
    ) -> GlResult {
        if !self.is_compiling() {
            return self.direct(|gl| gl.set_uniform(program, location, shape, T::SCALAR, given));
        }
        let given = try_copy(given)?;
        self.listed(move |gl| gl.set_uniform(program, location, shape, T::SCALAR, &given))
    }

    fn set_uniform<T: Copy + Into<f64>>(
        &mut self,
        program: Option<u32>,
        location: i32,
        shape: UniformShape,
        scalar: Scalar,
        given: &[T],
    ) -> GlResult {
        let executable = match program {
            Some(name) => self.objects().executable(name)?,
            None => self
                .programs
                .for_uniforms()
                .cloned()
                .ok_or(GlError::invalid_operation("no program is in use"))?,
        };
        if location == -1 {
            return Ok(());
        }
        let (uniform, words) = executable.at(location)?;
        let ty = uniform.ty.without_array();
        if let Err(error) = check_values(uniform, location, shape, scalar, given, words.len()) {
            self.debug.error_detail = Some(format!("the uniform is `{} {}`", uniform.ty, uniform.name));
            return Err(error);
        }
        let is_fixed = matches!(ty, Type::Image(_)) && self.features.is_es();
        require(
            !is_fixed,
            GlError::invalid_operation("OpenGL ES gives an image its unit only in the source"),
        )?;
        executable.note_set(location);
        let kept_as = ty.scalar().unwrap_or(Scalar::Int);
        let width = kept_as.words();
        let words = words.start..words.end.min(words.start + given.len() * width);
        let mut changed = false;
        for (index, stored) in executable.values.lock()[words.clone()].chunks_exact_mut(width).enumerate() {
            for (stored, word) in
                stored.iter_mut().zip(to_words(given[shape.position(index)].into(), kept_as))
            {
                changed |= std::mem::replace(stored, word) != word;
            }
        }
        if changed {
            let before = executable.revision.fetch_add(1, Ordering::Release);
            // A sampler also changes which textures are read, which the next draw works out.
            if !ty.has_sampler() {
                self.forward_uniforms(&executable, before, words);
            }
        }
        Ok(())
    }

    pub fn get_uniform(&mut self, program: u32, location: i32) -> GlResult<Values> {
        let executable = self.objects().executable(program)?;
        let (uniform, words) = executable.at(location)?;
        let ty = uniform.ty.without_array();
        let scalar = ty.scalar().unwrap_or(Scalar::Int);
        let values = executable.values.lock();
        Ok(Values::new(
            values[words][..ty.size()].chunks(scalar.words()).map(|words| from_words(words, scalar)),
        ))
    }
}
