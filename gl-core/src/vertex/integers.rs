//! Attributes that stay integers, and those that come packed into one word (section 2.7 of OpenGL 3.3).

use super::{GenericIndex, Slot, TextureUnit};
use crate::base::Vector;
use crate::consts::*;
use crate::{Context, FromGl, GlResult};

/// The floats have the integers' bits.
#[derive(Clone, Copy)]
pub struct Integers(Vector);

impl<T: Copy + Into<i64>, const N: usize> FromGl<[T; N]> for Integers {
    fn from_gl(given: [T; N], _: &'static str) -> GlResult<Self> {
        let mut numbers = [0, 0, 0, 1];
        numbers.iter_mut().zip(given).for_each(|(number, given)| *number = given.into());
        Ok(Self(Vector::new(numbers.map(|number| f32::from_bits(number as u32)))))
    }
}

/// The floats have the doubles' bits, two doubles to a vector.
#[derive(Clone, Copy)]
pub struct Doubles([[f32; 4]; 2]);

impl<const N: usize> FromGl<[f64; N]> for Doubles {
    fn from_gl(given: [f64; N], _: &'static str) -> GlResult<Self> {
        let mut numbers = [0.0, 0.0, 0.0, 1.0];
        numbers[..N].copy_from_slice(&given);
        Ok(Self(bytemuck::cast(numbers)))
    }
}

gl_enum! {
    pub enum PackedType {
        Signed = GL_INT_2_10_10_10_REV,
        Unsigned = GL_UNSIGNED_INT_2_10_10_10_REV,
    }
}

/// The first `size` of three floats, of eleven, eleven and ten bits.
pub(crate) fn unpack_floats(word: u32, size: usize) -> Vector {
    let mut color = [Vector::DEFAULT];
    gl_raster::Format::Rg11B10F.descriptor().unpack_row(&word.to_ne_bytes(), &mut color);
    let mut value = Vector::DEFAULT;
    value[..size].copy_from_slice(&color[0][..size]);
    Vector { value, size: size as u8 }
}

impl PackedType {
    /// The first `size` components of `word`.
    pub(crate) fn unpack(self, word: u32, size: usize, normalizes: bool) -> Vector {
        let mut value = Vector::DEFAULT;
        for (index, bits) in [10, 10, 10, 2].into_iter().enumerate().take(size) {
            let topmost = word << (32 - bits - 10 * index);
            let largest = ((1 << bits) - 1) as f32;
            value[index] = match (self, normalizes) {
                (Self::Signed, false) => (topmost.cast_signed() >> (32 - bits)) as f32,
                (Self::Signed, true) => ((topmost.cast_signed() >> (32 - bits)) as f32 * 2.0 + 1.0) / largest,
                (Self::Unsigned, false) => (topmost >> (32 - bits)) as f32,
                (Self::Unsigned, true) => (topmost >> (32 - bits)) as f32 / largest,
            };
        }
        Vector { value, size: size as u8 }
    }
}

impl Context {
    pub fn vertex_attrib_integers(&mut self, index: GenericIndex, value: Integers) -> GlResult {
        self.vertex_attrib(index, value.0)
    }

    pub fn vertex_attrib_doubles(
        &mut self,
        index: GenericIndex,
        Doubles([lower, upper]): Doubles,
    ) -> GlResult {
        self.attribute(Slot::of(gl_raster::Attribute::upper_half(index.0)), Vector::new(upper))?;
        self.vertex_attrib(index, Vector::new(lower))
    }

    pub fn packed_attrib<const N: usize>(
        &mut self,
        index: GenericIndex,
        kind: u32,
        normalizes: bool,
        [word]: [u32; 1],
    ) -> GlResult {
        let holds_floats = kind == GL_UNSIGNED_INT_10F_11F_11F_REV
            && N < 4
            && self.features.has(crate::api::Feature::ARB_vertex_type_10f_11f_11f_rev);
        let value = if holds_floats {
            unpack_floats(word, N)
        } else {
            PackedType::from_gl(kind, "type")?.unpack(word, N, normalizes)
        };
        self.vertex_attrib(index, value)
    }

    pub fn packed_vertex<const N: usize>(&mut self, kind: PackedType, [word]: [u32; 1]) -> GlResult {
        self.vertex(kind.unpack(word, N, false))
    }

    pub fn packed_tex_coord<const N: usize>(&mut self, kind: PackedType, [word]: [u32; 1]) -> GlResult {
        self.tex_coord(kind.unpack(word, N, false))
    }

    pub fn packed_multi_tex_coord<const N: usize>(
        &mut self,
        unit: TextureUnit,
        kind: PackedType,
        [word]: [u32; 1],
    ) -> GlResult {
        self.multi_tex_coord(unit, kind.unpack(word, N, false))
    }

    pub fn packed_normal(&mut self, kind: PackedType, [word]: [u32; 1]) -> GlResult {
        self.attribute(Slot::NORMAL, kind.unpack(word, 3, true))
    }

    pub fn packed_color<const N: usize>(&mut self, kind: PackedType, [word]: [u32; 1]) -> GlResult {
        self.attribute(self.color_slot(), kind.unpack(word, N, true))
    }

    pub fn packed_secondary_color(&mut self, kind: PackedType, [word]: [u32; 1]) -> GlResult {
        self.attribute(Slot::SECONDARY_COLOR, kind.unpack(word, 3, true))
    }
}
