//! The current values of a vertex's attributes (section 2.7).

use super::Slot;
use crate::api::Feature;
use crate::base::{Normalized, Vector};
use crate::consts::*;
use crate::lists::Step;
use crate::{Context, FromGl, GlError, GlResult, ToValues, Values};
use gl_raster::Attribute;
use gl_raster::limits::{GENERIC_ATTRIBUTES, TEXTURE_UNITS};

gl_index!(pub struct TextureUnit = GL_TEXTURE0, TEXTURE_UNITS);

/// The number of a generic attribute.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct GenericIndex(pub usize);

impl FromGl<u32> for GenericIndex {
    #[inline]
    fn from_gl(raw: u32, argument: &'static str) -> GlResult<Self> {
        match raw as usize {
            index @ ..GENERIC_ATTRIBUTES => Ok(Self(index)),
            _ => Err(GlError::invalid_value(argument, raw, "must be below GL_MAX_VERTEX_ATTRIBS")),
        }
    }
}

impl Context {
    #[inline(always)]
    pub(crate) fn attribute(&mut self, slot: Slot, value: Vector) -> GlResult {
        if self.is_compiling() {
            return self.record(Step::Set(slot, value));
        }
        self.vertices.set(slot, value);
        Ok(())
    }

    #[inline(always)]
    pub(crate) fn color_slot(&self) -> Slot {
        if self.color_index { Slot::IDLE_COLOR } else { Slot::COLOR }
    }

    #[inline(always)]
    pub(crate) fn index_slot(&self) -> Slot {
        if self.color_index { Slot::COLOR } else { Slot::IDLE_COLOR }
    }

    #[inline(always)]
    pub fn color(&mut self, color: Normalized) -> GlResult {
        self.attribute(self.color_slot(), color.0)
    }

    #[inline(always)]
    pub fn secondary_color(&mut self, color: Normalized) -> GlResult {
        self.attribute(Slot::SECONDARY_COLOR, color.0)
    }

    #[inline(always)]
    pub fn index(&mut self, index: Vector) -> GlResult {
        self.attribute(self.index_slot(), index)
    }

    #[inline(always)]
    pub fn normal(&mut self, normal: Normalized) -> GlResult {
        self.attribute(Slot::NORMAL, normal.0)
    }

    #[inline(always)]
    pub fn fog_coord(&mut self, coordinate: Vector) -> GlResult {
        self.attribute(Slot::FOG_COORD, coordinate)
    }

    #[inline(always)]
    pub fn edge_flag(&mut self, flag: Vector) -> GlResult {
        self.attribute(Slot::EDGE_FLAG, flag)
    }

    #[inline(always)]
    pub fn tex_coord(&mut self, coordinates: Vector) -> GlResult {
        self.attribute(Slot::tex_coord(0), coordinates)
    }

    #[inline(always)]
    pub fn multi_tex_coord(&mut self, unit: TextureUnit, coordinates: Vector) -> GlResult {
        self.attribute(Slot::tex_coord(unit.0), coordinates)
    }

    #[inline(never)]
    pub fn vertex_attrib(&mut self, GenericIndex(index): GenericIndex, value: Vector) -> GlResult {
        // From OpenGL 3.0 on, attribute 0 has a current value for the draws that give it no array.
        if index == 0
            && self.features.has(Feature::Gl30)
            && !self.is_inside_begin_end()
            && !self.is_compiling()
        {
            self.draw_gathered();
            self.vertices.current[Slot::POSITION] = value.value;
            Ok(())
        } else if index == 0 {
            self.vertex(value)
        } else {
            self.attribute(Slot::of(Attribute::generic(index)), value)
        }
    }

    #[inline]
    pub fn vertex_attrib_normalized(&mut self, index: GenericIndex, value: Normalized) -> GlResult {
        self.vertex_attrib(index, value.0)
    }

    pub(crate) fn query_current(&self, name: u32) -> Option<Values> {
        let first = |slot, count| Values::new(self.vertices.current[slot].into_iter().take(count));
        Some(match name {
            GL_CURRENT_COLOR => first(self.color_slot(), 4).normalized(),
            GL_CURRENT_SECONDARY_COLOR => first(Slot::SECONDARY_COLOR, 4).normalized(),
            GL_CURRENT_INDEX => first(self.index_slot(), 1),
            GL_CURRENT_NORMAL => first(Slot::NORMAL, 3).normalized(),
            GL_CURRENT_FOG_COORD => first(Slot::FOG_COORD, 1),
            GL_CURRENT_TEXTURE_COORDS => first(Slot::tex_coord(self.coordinate_unit().ok()?), 4),
            GL_EDGE_FLAG => (self.vertices.current[Slot::EDGE_FLAG][0] != 0.0).to_values(),
            _ => return None,
        })
    }
}
