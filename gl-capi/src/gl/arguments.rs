//! Reads and writes the small arrays that calls point at.

use crate::platform::store;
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

/// A C type in which parameters are given.
pub trait Number: Copy + Into<f64> {
    const IS_INTEGER: bool = true;
}

impl Number for i32 {}
impl Number for u32 {}

impl Number for f32 {
    const IS_INTEGER: bool = false;
}

impl Number for f64 {
    const IS_INTEGER: bool = false;
}

/// A C type in which queries are answered.
pub trait Answer: Sized {
    fn convert(values: &Values) -> impl Iterator<Item = Self>;
}

macro_rules! answers {
    ($($number:ty, |$values:ident| $convert:expr;)*) => {$(
        impl Answer for $number {
            fn convert($values: &Values) -> impl Iterator<Item = Self> {
                $convert
            }
        }
    )*};
}
answers! {
    u8, |values| values.doubles().map(|number| u8::from(number != 0.0));
    i32, |values| values.integers();
    u32, |values| values.unsigned_integers();
    i64, |values| values.wide_integers();
    u64, |values| values.wide_integers().map(i64::cast_unsigned);
    f32, |values| values.doubles().map(|number| number as f32);
    f64, |values| values.doubles();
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
pub unsafe fn write_values<T: Answer>(pointer: *mut T, values: &Values) -> GlResult {
    for (index, number) in T::convert(values).enumerate() {
        if pointer.is_null() {
            return Err(null_pointer("params"));
        }
        // SAFETY: the caller's promise.
        unsafe { pointer.add(index).write_unaligned(number) };
    }
    Ok(())
}

/// # Safety
/// `pointer` is null or points at `count` aligned values that outlive the slice.
pub unsafe fn slice<'a, T>(pointer: *const T, count: usize, name: &'static str) -> GlResult<&'a [T]> {
    match (count, pointer.is_null()) {
        (0, _) => Ok(&[]),
        (_, true) => Err(null_pointer(name)),
        // SAFETY: the caller's promise.
        (_, false) => Ok(unsafe { std::slice::from_raw_parts(pointer, count) }),
    }
}

/// # Safety
/// As for [`slice`], and nothing else uses the values meanwhile.
pub unsafe fn slice_mut<'a, T>(pointer: *mut T, count: usize, name: &'static str) -> GlResult<&'a mut [T]> {
    match (count, pointer.is_null()) {
        (0, _) => Ok(&mut []),
        (_, true) => Err(null_pointer(name)),
        // SAFETY: the caller's promise.
        (_, false) => Ok(unsafe { std::slice::from_raw_parts_mut(pointer, count) }),
    }
}

/// # Safety
/// `pointer` is null or has room for a pointer.
pub unsafe fn write_address(pointer: *mut *mut std::ffi::c_void, address: usize) -> GlResult {
    // SAFETY: the caller's promise.
    let room = unsafe { slice_mut(pointer, 1, "params") }?;
    room[0] = std::ptr::with_exposed_provenance_mut(address);
    Ok(())
}

/// Writes as many as fit, and how many that was.
///
/// # Safety
/// `pointer` is null or has `room` numbers, and `length` is null or has one.
pub unsafe fn write_some<T: Answer>(
    values: &Values,
    room: usize,
    length: *mut i32,
    pointer: *mut T,
) -> GlResult {
    let count = values.doubles().count().min(room);
    // SAFETY: the caller's promise.
    unsafe {
        slice_mut(pointer, count, "params")?
            .iter_mut()
            .zip(T::convert(values))
            .for_each(|(place, number)| *place = number);
        store(length, count as i32);
    }
    Ok(())
}

/// Declares the handlers of a `glGen*` and a `glDelete*` call, which have the names of the context's methods.
macro_rules! name_handlers {
    ($generate:ident, $delete:ident) => {
        pub unsafe fn $generate(
            gl: &mut gl_core::Context,
            count: usize,
            names: *mut u32,
        ) -> gl_core::GlResult {
            // SAFETY: the call gives room for `count` names.
            gl.$generate(unsafe { $crate::gl::arguments::slice_mut(names, count, "names") }?)
        }

        pub unsafe fn $delete(
            gl: &mut gl_core::Context,
            count: usize,
            names: *const u32,
        ) -> gl_core::GlResult {
            // SAFETY: the call gives `count` names.
            gl.$delete(unsafe { $crate::gl::arguments::slice(names, count, "names") }?)
        }
    };
}
pub(crate) use name_handlers;
