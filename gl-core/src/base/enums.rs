//! Conversions from the ABI's numbers to typed arguments.

use super::GlResult;
use crate::api::Features;

/// Made from an argument of C type `T`. `argument` is its name, for the error.
pub trait FromGl<T>: Sized {
    fn from_gl(raw: T, argument: &'static str) -> GlResult<Self>;

    /// The same, but it refuses a constant that needs a feature which is not among `features`.
    #[inline(always)]
    fn admit(raw: T, argument: &'static str, _features: Features) -> GlResult<Self> {
        Self::from_gl(raw, argument)
    }
}

impl<T> FromGl<T> for T {
    #[inline]
    fn from_gl(raw: T, _: &'static str) -> GlResult<T> {
        Ok(raw)
    }
}

impl FromGl<u8> for bool {
    #[inline]
    fn from_gl(raw: u8, _: &'static str) -> GlResult<bool> {
        Ok(raw != 0)
    }
}

macro_rules! number_casts {
    ($($from:ty => $to:ty),*) => {$(
        impl FromGl<$from> for $to {
            #[inline]
            fn from_gl(raw: $from, _: &'static str) -> GlResult<$to> {
                Ok(raw as $to)
            }
        }
    )*};
}
number_casts!(f64 => f32, i32 => f32, i16 => f32, f32 => f64);

/// A size or a count: a `GLsizei` that must not be negative.
impl FromGl<i32> for usize {
    #[inline]
    fn from_gl(raw: i32, argument: &'static str) -> GlResult<usize> {
        usize::try_from(raw).map_err(|_| super::GlError::invalid_value(argument, raw, "must not be negative"))
    }
}

/// A size or an offset in a buffer object.
impl FromGl<isize> for usize {
    #[inline]
    fn from_gl(raw: isize, argument: &'static str) -> GlResult<usize> {
        let negative = |_| super::GlError::invalid_value(argument, raw as f64, "must not be negative");
        usize::try_from(raw).map_err(negative)
    }
}

/// A pointer that is kept for later, or that may be an offset into a buffer object.
impl<T> FromGl<*const T> for usize {
    #[inline]
    fn from_gl(raw: *const T, _: &'static str) -> GlResult<usize> {
        Ok(raw.expose_provenance())
    }
}

impl<T> FromGl<*mut T> for usize {
    #[inline]
    fn from_gl(raw: *mut T, _: &'static str) -> GlResult<usize> {
        Ok(raw.expose_provenance())
    }
}

/// Pairs an enum's variants with their constants, once for both directions. It either declares the enum or,
/// in the `impl` form, maps one of `gl-raster`'s. A variant may accept more constants after `|`, and name the
/// feature that it needs after `if`.
macro_rules! gl_enum {
    ($(#[$meta:meta])* $visibility:vis enum $name:ident {
        $($(#[$variant_meta:meta])* $variant:ident = $constant:ident $(| $alias:ident)* $(if $feature:ident)?),* $(,)?
    }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        $visibility enum $name { $($(#[$variant_meta])* $variant),* }

        impl $name {
            pub const fn to_gl(self) -> u32 {
                match self { $(Self::$variant => $constant),* }
            }
        }

        gl_enum!(@from $name { $($variant = $constant $(| $alias)* $(if $feature)?),* });

        impl $crate::ToValues for $name {
            fn to_values(&self) -> $crate::Values {
                self.to_gl().to_values()
            }
        }
    };
    (impl $name:ty { $($variant:ident = $constant:ident $(| $alias:ident)* $(if $feature:ident)?),* $(,)? }) => {
        gl_enum!(@from $name { $($variant = $constant $(| $alias)* $(if $feature)?),* });

        impl $crate::ToValues for $name {
            fn to_values(&self) -> $crate::Values {
                match self { $(Self::$variant => $constant),* }.to_values()
            }
        }
    };
    (@from $name:ty { $($variant:ident = $constant:ident $(| $alias:ident)* $(if $feature:ident)?),* }) => {
        impl $crate::FromGl<u32> for $name {
            #[inline]
            fn from_gl(raw: u32, argument: &'static str) -> $crate::GlResult<Self> {
                const RULE: &str = concat!("must be one of" $(, " ", stringify!($constant))*);
                match raw {
                    $($constant $(| $alias)* => Ok(Self::$variant),)*
                    _ => Err($crate::GlError::invalid_enum(argument, raw, RULE)),
                }
            }

            #[inline]
            fn admit(raw: u32, argument: &'static str, _features: $crate::api::Features) -> $crate::GlResult<Self> {
                $($(if raw == $constant {
                    _features.require_for_enum($crate::api::Feature::$feature, argument, raw)?;
                })?)*
                Self::from_gl(raw, argument)
            }
        }
    };
}

/// Declares the index that a run of constants, such as `GL_LIGHT0 + i`, stands for.
macro_rules! gl_index {
    ($visibility:vis struct $name:ident = $first:ident, $count:expr) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        $visibility struct $name(pub usize);

        impl $name {
            #[inline]
            pub fn of(constant: u32) -> Option<Self> {
                let index = constant.wrapping_sub($first) as usize;
                (index < $count).then_some(Self(index))
            }
        }

        impl $crate::FromGl<u32> for $name {
            #[inline]
            fn from_gl(raw: u32, argument: &'static str) -> $crate::GlResult<Self> {
                const RULE: &str = concat!("must be ", stringify!($first), " plus an index below the limit");
                Self::of(raw).ok_or_else(|| $crate::GlError::invalid_enum(argument, raw, RULE))
            }
        }
    };
}
