//! Reads and writes the small arrays that calls point at.

use gl_core::{GlError, GlResult, Parameter, Params, Values};

fn null_pointer(argument: &'static str) -> GlError {
    GlError::invalid_value(argument, 0, "must not be a null pointer")
}

/// # Safety
/// `pointer` is null or points at `N` values.
#[inline(always)]
pub unsafe fn read_array<T: Copy, const N: usize>(pointer: *const T, name: &'static str) -> GlResult<[T; N]> {
    if pointer.is_null() {
        return Err(null_pointer(name));
    }
    // SAFETY: the caller's promise.
    Ok(unsafe { pointer.cast::<[T; N]>().read_unaligned() })
}

/// A C type in which parameters are given and queries are answered.
pub trait Number: Copy + Into<f64> {
    const IS_INTEGER: bool;
    fn convert(values: &Values) -> impl Iterator<Item = Self>;
}

macro_rules! numbers {
    ($($number:ty, $is_integer:literal, |$values:ident| $convert:expr;)*) => {$(
        impl Number for $number {
            const IS_INTEGER: bool = $is_integer;
            fn convert($values: &Values) -> impl Iterator<Item = Self> {
                $convert
            }
        }
    )*};
}
numbers! {
    u8, true, |values| values.doubles().map(|number| u8::from(number != 0.0));
    i32, true, |values| values.integers();
    u32, true, |values| values.integers().map(i32::cast_unsigned);
    f32, false, |values| values.doubles().map(|number| number as f32);
    f64, false, |values| values.doubles();
}

/// # Safety
/// `pointer` is null or points at as many numbers as `name` takes.
pub unsafe fn read_params<T: Number>(name: &GlResult<impl Parameter>, pointer: *const T) -> GlResult<Params> {
    let count = name.as_ref().map_err(|error| *error)?.count();
    let mut numbers = [0.0; 4];
    for (index, number) in numbers.iter_mut().enumerate().take(count) {
        // SAFETY: `index` is below the count, and a null pointer fails on the first.
        *number = unsafe { read_array::<T, 1>(pointer.wrapping_add(index), "params") }?[0].into();
    }
    Ok(Params { numbers, are_integers: T::IS_INTEGER })
}

pub fn one_param<T: Number>(name: &GlResult<impl Parameter>, value: T) -> GlResult<Params> {
    if name.as_ref().map_err(|error| *error)?.count() > 1 {
        const RULE: &str = "pname takes several values: use the vector form of the call";
        return Err(GlError::new(gl_core::ErrorCode::InvalidEnum, RULE));
    }
    Ok(Params { numbers: [value.into(), 0.0, 0.0, 0.0], are_integers: T::IS_INTEGER })
}

/// # Safety
/// `pointer` is null or has room for `values`.
pub unsafe fn write_values<T: Number>(pointer: *mut T, values: &Values) -> GlResult {
    for (index, number) in T::convert(values).enumerate() {
        if pointer.is_null() {
            return Err(null_pointer("params"));
        }
        // SAFETY: the caller's promise.
        unsafe { pointer.add(index).write_unaligned(number) };
    }
    Ok(())
}
