//! Points and directions, one for each lane.

use super::{F, Isa, Lanes};
use glam::{Mat3, Mat4, Vec3, Vec4};
use std::ops::{Add, Mul, Sub};

#[derive(Clone, Copy)]
pub struct V3<S: Isa>(pub [F<S>; 3]);

#[derive(Clone, Copy)]
pub struct V4<S: Isa>(pub [F<S>; 4]);

macro_rules! componentwise {
    ($($name:ident $method:ident),*) => {$(
        impl<S: Isa> $name for V3<S> {
            type Output = Self;
            #[inline(always)]
            fn $method(self, Self([x, y, z]): Self) -> Self {
                Self([self.0[0].$method(x), self.0[1].$method(y), self.0[2].$method(z)])
            }
        }
    )*};
}
componentwise!(Add add, Sub sub, Mul mul);

impl<S: Isa> V3<S> {
    #[inline(always)]
    pub fn splat(s: S, v: Vec3) -> Self {
        Self([F::splat(s, v.x), F::splat(s, v.y), F::splat(s, v.z)])
    }

    #[inline(always)]
    pub fn scale(self, factor: F<S>) -> Self {
        self * Self([factor; 3])
    }

    #[inline(always)]
    pub fn dot(self, other: Self) -> F<S> {
        let Self([x, y, z]) = self * other;
        x + y + z
    }

    #[inline(always)]
    pub fn transform(self, matrix: &Mat3) -> Self {
        let (s, [x, y, z]) = (self.0[0].isa(), self.0);
        Self::splat(s, matrix.x_axis).scale(x)
            + Self::splat(s, matrix.y_axis).scale(y)
            + Self::splat(s, matrix.z_axis).scale(z)
    }

    /// A zero vector stays zero.
    #[inline(always)]
    pub fn normalize(self) -> Self {
        self.scale(self.dot(self).max(f32::MIN_POSITIVE).sqrt().recip())
    }

    #[inline(always)]
    pub fn extend(self, w: F<S>) -> V4<S> {
        V4([self.0[0], self.0[1], self.0[2], w])
    }
}

impl<S: Isa> V4<S> {
    #[inline(always)]
    pub fn splat(s: S, v: Vec4) -> Self {
        V3::splat(s, v.truncate()).extend(F::splat(s, v.w))
    }

    #[inline(always)]
    pub fn load(s: S, rows: &[Lanes]) -> Self {
        Self([rows[0].float(s), rows[1].float(s), rows[2].float(s), rows[3].float(s)])
    }

    #[inline(always)]
    pub fn store(self, rows: &mut [Lanes]) {
        for (row, component) in rows[..4].iter_mut().zip(self.0) {
            *row = component.lanes();
        }
    }

    #[inline(always)]
    pub fn xyz(self) -> V3<S> {
        V3([self.0[0], self.0[1], self.0[2]])
    }

    #[inline(always)]
    pub fn dot(self, plane: Vec4) -> F<S> {
        let Self([x, y, z, w]) = self;
        x * plane.x + y * plane.y + z * plane.z + w * plane.w
    }

    #[inline(always)]
    pub fn transform(self, matrix: &Mat4) -> Self {
        Self([
            self.dot(matrix.row(0)),
            self.dot(matrix.row(1)),
            self.dot(matrix.row(2)),
            self.dot(matrix.row(3)),
        ])
    }

    #[inline(always)]
    pub fn saturate(self) -> Self {
        let Self([x, y, z, w]) = self;
        Self([x.saturate(), y.saturate(), z.saturate(), w.saturate()])
    }
}
