//! Describing, enabling and querying vertex arrays.

use super::ArrayId;
use super::binding::name_of;
use super::object::VertexArray;
use crate::api::{Feature, Features, Profile};
use crate::base::require;
use crate::consts::*;
use crate::vertex::{GenericIndex, Slot, TextureUnit};
use crate::{Context, GlError, GlResult, ToValues, Values};
use gl_raster::Scalar::{self, F16, F32, F64, Fixed, I8, I16, I32, U8, U16, U32};
use gl_raster::{ArrayLayout, Attribute, Conversion};
use std::ops::RangeInclusive;

gl_enum!(impl Scalar {
    I8 = GL_BYTE,
    U8 = GL_UNSIGNED_BYTE,
    I16 = GL_SHORT,
    U16 = GL_UNSIGNED_SHORT,
    I32 = GL_INT,
    U32 = GL_UNSIGNED_INT,
    F16 = GL_HALF_FLOAT | GL_HALF_FLOAT_OES if ARB_half_float_vertex,
    Fixed = GL_FIXED if ARB_ES2_compatibility,
    F32 = GL_FLOAT,
    F64 = GL_DOUBLE,
    PackedFloats = GL_UNSIGNED_INT_10F_11F_11F_REV if ARB_vertex_type_10f_11f_11f_rev,
    PackedSigned = GL_INT_2_10_10_10_REV if ARB_vertex_type_2_10_10_10_rev,
    PackedUnsigned = GL_UNSIGNED_INT_2_10_10_10_REV if ARB_vertex_type_2_10_10_10_rev,
});

/// What a shader gets of a generic attribute.
#[derive(Clone, Copy)]
pub(super) enum AttributeKind {
    Floats { normalized: bool },
    Integers,
    Doubles,
}

/// A row of table 2.4.
struct Rules {
    sizes: RangeInclusive<i32>,
    types: &'static [Scalar],
    conversion: Conversion,
}

/// No program has memory in the first page, so a pointer into it is null or a buffer offset given by mistake.
pub(super) const LOWEST_ADDRESS: usize = 4096;

const ANY_TYPE: &[Scalar] = &[I8, U8, I16, U16, I32, U32, F16, F32, F64];
const GENERIC_TYPES: &[Scalar] = &[I8, U8, I16, U16, I32, U32, F16, F32, F64, Fixed, Scalar::PackedFloats];
const VERTEX: Rules =
    Rules { sizes: 2..=4, types: &[I16, I32, F16, F32, F64], conversion: Conversion::Scaled };
const TEX_COORD: Rules = Rules { sizes: 1..=4, ..VERTEX };
const NORMAL: Rules =
    Rules { sizes: 3..=3, types: &[I8, I16, I32, F16, F32, F64], conversion: Conversion::Normalized };
const COLOR: Rules = Rules { sizes: 3..=4, types: ANY_TYPE, conversion: Conversion::Normalized };
const SECONDARY_COLOR: Rules = Rules { sizes: 3..=3, ..COLOR };
const INDEX: Rules = Rules { sizes: 1..=1, types: &[U8, I16, I32, F32, F64], conversion: Conversion::Scaled };
const FOG_COORD: Rules = Rules { types: &[F16, F32, F64], ..INDEX };

#[derive(Clone, Copy, PartialEq)]
enum Property {
    Enabled,
    Pointer,
    Size,
    Type,
    Stride,
    Buffer,
}

/// For each array, the names of its properties in the order of [`Property`].
#[rustfmt::skip]
const NAMES: [(ArrayId, [u32; 6]); 8] = [
    (ArrayId::VERTEX, [GL_VERTEX_ARRAY, GL_VERTEX_ARRAY_POINTER, GL_VERTEX_ARRAY_SIZE,
        GL_VERTEX_ARRAY_TYPE, GL_VERTEX_ARRAY_STRIDE, GL_VERTEX_ARRAY_BUFFER_BINDING]),
    (ArrayId::COLOR, [GL_COLOR_ARRAY, GL_COLOR_ARRAY_POINTER, GL_COLOR_ARRAY_SIZE,
        GL_COLOR_ARRAY_TYPE, GL_COLOR_ARRAY_STRIDE, GL_COLOR_ARRAY_BUFFER_BINDING]),
    (FIRST_TEX_COORD, [GL_TEXTURE_COORD_ARRAY, GL_TEXTURE_COORD_ARRAY_POINTER, GL_TEXTURE_COORD_ARRAY_SIZE,
        GL_TEXTURE_COORD_ARRAY_TYPE, GL_TEXTURE_COORD_ARRAY_STRIDE, GL_TEXTURE_COORD_ARRAY_BUFFER_BINDING]),
    (ArrayId::NORMAL, [GL_NORMAL_ARRAY, GL_NORMAL_ARRAY_POINTER, GL_NONE,
        GL_NORMAL_ARRAY_TYPE, GL_NORMAL_ARRAY_STRIDE, GL_NORMAL_ARRAY_BUFFER_BINDING]),
    (ArrayId::SECONDARY_COLOR, [GL_SECONDARY_COLOR_ARRAY, GL_SECONDARY_COLOR_ARRAY_POINTER,
        GL_SECONDARY_COLOR_ARRAY_SIZE, GL_SECONDARY_COLOR_ARRAY_TYPE, GL_SECONDARY_COLOR_ARRAY_STRIDE,
        GL_SECONDARY_COLOR_ARRAY_BUFFER_BINDING]),
    (ArrayId::FOG_COORD, [GL_FOG_COORD_ARRAY, GL_FOG_COORD_ARRAY_POINTER, GL_NONE,
        GL_FOG_COORD_ARRAY_TYPE, GL_FOG_COORD_ARRAY_STRIDE, GL_FOG_COORD_ARRAY_BUFFER_BINDING]),
    (ArrayId::INDEX, [GL_INDEX_ARRAY, GL_INDEX_ARRAY_POINTER, GL_NONE,
        GL_INDEX_ARRAY_TYPE, GL_INDEX_ARRAY_STRIDE, GL_INDEX_ARRAY_BUFFER_BINDING]),
    (ArrayId::EDGE_FLAG, [GL_EDGE_FLAG_ARRAY, GL_EDGE_FLAG_ARRAY_POINTER, GL_NONE,
        GL_NONE, GL_EDGE_FLAG_ARRAY_STRIDE, GL_EDGE_FLAG_ARRAY_BUFFER_BINDING]),
];
const GENERIC_NAMES: [u32; 6] = [
    GL_VERTEX_ATTRIB_ARRAY_ENABLED,
    GL_VERTEX_ATTRIB_ARRAY_POINTER,
    GL_VERTEX_ATTRIB_ARRAY_SIZE,
    GL_VERTEX_ATTRIB_ARRAY_TYPE,
    GL_VERTEX_ATTRIB_ARRAY_STRIDE,
    GL_VERTEX_ATTRIB_ARRAY_BUFFER_BINDING,
];
const FIRST_TEX_COORD: ArrayId = ArrayId::of(Attribute::tex_coord(0));

impl Rules {
    /// Gives the number of components, and how they convert.
    fn check(
        &self,
        features: Features,
        id: ArrayId,
        size: i32,
        scalar: Scalar,
    ) -> GlResult<(u8, Conversion)> {
        let is_bgra = size == GL_BGRA as i32
            && self.types.starts_with(ANY_TYPE)
            && features.has(Feature::ARB_vertex_array_bgra);
        require(
            is_bgra || self.sizes.contains(&size),
            GlError::invalid_value("size", size, "is not a size of this array"),
        )?;
        let may_be_packed =
            *self.sizes.end() > 1 && self.conversion != Conversion::Integer && scalar != Scalar::PackedFloats;
        let bad_type =
            GlError::new(crate::ErrorCode::InvalidEnum, "type is not one that this array can have");
        require(self.types.contains(&scalar) || scalar.is_packed() && may_be_packed, bad_type)?;
        if scalar == Scalar::PackedFloats {
            return require(size == 3, GlError::invalid_operation("packed floats have a size of 3"))
                .map(|()| (3, Conversion::Scaled));
        }
        if is_bgra {
            require(
                scalar == U8 || scalar.is_packed(),
                GlError::invalid_operation("GL_BGRA needs bytes or a packed type"),
            )?;
            require(
                matches!(self.conversion, Conversion::Normalized | Conversion::Snorm),
                GlError::invalid_operation("GL_BGRA must be normalized"),
            )?;
            return Ok((4, Conversion::Bgra));
        }
        let has_fixed_size = id == ArrayId::NORMAL || id == ArrayId::SECONDARY_COLOR;
        require(
            !scalar.is_packed() || size == 4 || has_fixed_size,
            GlError::invalid_operation("a packed type has a size of 4"),
        )?;
        Ok((size as u8, self.conversion))
    }
}

impl Rules {
    fn layout(&self, features: Features, id: ArrayId, size: i32, scalar: Scalar) -> GlResult<ArrayLayout> {
        let (components, conversion) = self.check(features, id, size, scalar)?;
        Ok(ArrayLayout { conversion, ..ArrayLayout::tight(scalar, components) })
    }
}

impl Property {
    fn named(name: u32, names: &[u32; 6]) -> Option<Self> {
        let all = [Self::Enabled, Self::Pointer, Self::Size, Self::Type, Self::Stride, Self::Buffer];
        Some(all[names.iter().position(|&known| known == name && name != GL_NONE)?])
    }
}

impl Context {
    fn set_array(
        &mut self,
        id: ArrayId,
        rules: &Rules,
        (size, scalar): (i32, Scalar),
        stride: usize,
        pointer: usize,
    ) -> GlResult {
        self.point_array(id, rules.layout(self.features, id, size, scalar)?, stride, pointer)
    }

    fn point_array(
        &mut self,
        id: ArrayId,
        mut layout: ArrayLayout,
        stride: usize,
        pointer: usize,
    ) -> GlResult {
        let has_limit = self.features.has(Feature::ARB_vertex_attrib_binding)
            && !self.features.has(Feature::Compatibility);
        require(
            stride <= super::LONGEST_STRIDE || !has_limit,
            GlError::invalid_value("stride", stride as f64, "is over GL_MAX_VERTEX_ATTRIB_STRIDE"),
        )?;
        layout.divisor = self.arrays.object.arrays[id.0].layout.divisor;
        if stride > 0 {
            layout.stride = stride as u32;
        }
        self.require_array_object()?;
        let buffer = self.arrays.buffer.clone();
        let is_address = buffer.is_none() && pointer != 0;
        let takes_addresses = self.features.has(Feature::Compatibility) || self.arrays.object.name == 0;
        const RULE: &str =
            "outside the compatibility profile, a vertex array object takes only buffer objects";
        require(!is_address || takes_addresses, GlError::invalid_operation(RULE))?;
        let is_client = buffer.is_none() && pointer >= LOWEST_ADDRESS;
        self.arrays.object.arrays[id.0] =
            VertexArray { layout, given_stride: stride as u32, pointer, buffer, is_client };
        Ok(())
    }

    pub(super) fn tex_coord_array(&self) -> ArrayId {
        ArrayId(FIRST_TEX_COORD.0 + self.arrays.active_unit)
    }

    pub fn vertex_pointer(&mut self, size: i32, scalar: Scalar, stride: usize, pointer: usize) -> GlResult {
        self.set_array(ArrayId::VERTEX, &VERTEX, (size, scalar), stride, pointer)
    }

    pub fn tex_coord_pointer(
        &mut self,
        size: i32,
        scalar: Scalar,
        stride: usize,
        pointer: usize,
    ) -> GlResult {
        self.set_array(self.tex_coord_array(), &TEX_COORD, (size, scalar), stride, pointer)
    }

    pub fn color_pointer(&mut self, size: i32, scalar: Scalar, stride: usize, pointer: usize) -> GlResult {
        self.set_array(ArrayId::COLOR, &COLOR, (size, scalar), stride, pointer)
    }

    pub fn secondary_color_pointer(
        &mut self,
        size: i32,
        scalar: Scalar,
        stride: usize,
        at: usize,
    ) -> GlResult {
        self.set_array(ArrayId::SECONDARY_COLOR, &SECONDARY_COLOR, (size, scalar), stride, at)
    }

    pub fn normal_pointer(&mut self, scalar: Scalar, stride: usize, pointer: usize) -> GlResult {
        self.set_array(ArrayId::NORMAL, &NORMAL, (3, scalar), stride, pointer)
    }

    pub fn index_pointer(&mut self, scalar: Scalar, stride: usize, pointer: usize) -> GlResult {
        self.set_array(ArrayId::INDEX, &INDEX, (1, scalar), stride, pointer)
    }

    pub fn fog_coord_pointer(&mut self, scalar: Scalar, stride: usize, pointer: usize) -> GlResult {
        self.set_array(ArrayId::FOG_COORD, &FOG_COORD, (1, scalar), stride, pointer)
    }

    pub fn edge_flag_pointer(&mut self, stride: usize, pointer: usize) -> GlResult {
        self.set_array(ArrayId::EDGE_FLAG, &INDEX, (1, U8), stride, pointer)
    }

    pub fn vertex_attrib_pointer(
        &mut self,
        index: GenericIndex,
        size: i32,
        scalar: Scalar,
        normalized: bool,
        stride: usize,
        pointer: usize,
    ) -> GlResult {
        self.point_generic_array(index, AttributeKind::Floats { normalized }, (size, scalar), stride, pointer)
    }

    pub fn vertex_attrib_integer_pointer(
        &mut self,
        index: GenericIndex,
        size: i32,
        scalar: Scalar,
        stride: usize,
        pointer: usize,
    ) -> GlResult {
        self.point_generic_array(index, AttributeKind::Integers, (size, scalar), stride, pointer)
    }

    pub fn vertex_attrib_double_pointer(
        &mut self,
        index: GenericIndex,
        size: i32,
        scalar: Scalar,
        stride: usize,
        pointer: usize,
    ) -> GlResult {
        self.point_generic_array(index, AttributeKind::Doubles, (size, scalar), stride, pointer)
    }

    pub(super) fn generic_layout(
        &self,
        index: GenericIndex,
        kind: AttributeKind,
        (size, scalar): (i32, Scalar),
    ) -> GlResult<ArrayLayout> {
        let (types, conversion): (&[_], _) = match kind {
            AttributeKind::Floats { normalized: false } => (GENERIC_TYPES, Conversion::Scaled),
            // OpenGL 4.2 took up the rule of OpenGL ES.
            AttributeKind::Floats { .. }
                if self.features.is_es() || self.api.version >= crate::api::Version::new(4, 2) =>
            {
                (GENERIC_TYPES, Conversion::Snorm)
            }
            AttributeKind::Floats { .. } => (GENERIC_TYPES, Conversion::Normalized),
            AttributeKind::Integers => (&[I8, U8, I16, U16, I32, U32], Conversion::Integer),
            AttributeKind::Doubles => (&[F64], Conversion::Integer),
        };
        Rules { sizes: 1..=4, types, conversion }.layout(
            self.features,
            ArrayId::generic(index.0),
            size,
            scalar,
        )
    }

    /// The array takes the binding of its own number.
    fn point_generic_array(
        &mut self,
        index: GenericIndex,
        kind: AttributeKind,
        format: (i32, Scalar),
        stride: usize,
        pointer: usize,
    ) -> GlResult {
        let id = ArrayId::generic(index.0);
        self.point_array(id, self.generic_layout(index, kind, format)?, stride, pointer)?;
        let object = &mut *self.arrays.object;
        let (array, binding) = (&object.arrays[id.0], &mut object.bindings[index.0]);
        binding.buffer.clone_from(&array.buffer);
        (binding.offset, binding.stride) = (pointer, array.layout.stride);
        object.sources[index.0] = (index.0, 0);
        object.resolve_bindings(index.0);
        Ok(())
    }

    pub fn vertex_attrib_divisor(&mut self, GenericIndex(index): GenericIndex, divisor: u32) -> GlResult {
        let object = &mut self.arrays.object;
        object.sources[index].0 = index;
        object.bindings[index].divisor = divisor;
        object.resolve_bindings(index);
        Ok(())
    }

    pub fn primitive_restart_index(&mut self, index: u32) -> GlResult {
        self.arrays.restart_index = index;
        Ok(())
    }

    pub(crate) fn is_restart_capability(&self, name: u32) -> bool {
        matches!(name, GL_PRIMITIVE_RESTART | GL_PRIMITIVE_RESTART_NV) && self.features.has(Feature::Gl31)
    }

    #[inline]
    pub(super) fn require_array_object(&self) -> GlResult {
        let has_object = self.arrays.object.name != 0 || self.api.profile != Profile::Core;
        require(
            has_object,
            GlError::invalid_operation("a core profile needs a vertex array object to be bound"),
        )
    }

    pub fn client_active_texture(&mut self, unit: TextureUnit) -> GlResult {
        self.arrays.active_unit = unit.0;
        Ok(())
    }

    fn array_property(&self, name: u32) -> Option<(ArrayId, Property)> {
        let (id, property) =
            NAMES.iter().find_map(|(id, names)| Some((*id, Property::named(name, names)?)))?;
        Some((if id == FIRST_TEX_COORD { self.tex_coord_array() } else { id }, property))
    }

    /// The array that a capability such as `GL_VERTEX_ARRAY` enables.
    pub(crate) fn array_named(&self, name: u32) -> Option<ArrayId> {
        if !self.features.has(crate::api::Feature::Compatibility) {
            return None;
        }
        self.array_property(name).filter(|(_, property)| *property == Property::Enabled).map(|(id, _)| id)
    }

    fn set_client_state(&mut self, name: u32, enabled: bool) -> GlResult {
        if name == GL_PRIMITIVE_RESTART_NV && self.is_restart_capability(name) {
            self.arrays.restarts = enabled;
            return Ok(());
        }
        let id =
            self.array_named(name).ok_or(GlError::invalid_enum("array", name, "must name a vertex array"))?;
        self.arrays.object.set_enabled(id, enabled);
        Ok(())
    }

    pub fn enable_client_state(&mut self, name: u32) -> GlResult {
        self.set_client_state(name, true)
    }

    pub fn disable_client_state(&mut self, name: u32) -> GlResult {
        self.set_client_state(name, false)
    }

    pub fn enable_vertex_attrib_array(&mut self, index: GenericIndex) -> GlResult {
        self.arrays.object.set_enabled(ArrayId::generic(index.0), true);
        Ok(())
    }

    pub fn disable_vertex_attrib_array(&mut self, index: GenericIndex) -> GlResult {
        self.arrays.object.set_enabled(ArrayId::generic(index.0), false);
        Ok(())
    }

    /// A lock is a promise that draws have no need of, so it is only kept.
    pub fn lock_arrays(&mut self, first: usize, count: usize) -> GlResult {
        require(count > 0, GlError::invalid_value("count", 0, "must be positive"))?;
        require(self.arrays.locked[1] == 0, GlError::invalid_operation("the arrays are already locked"))?;
        self.arrays.locked = [first, count];
        Ok(())
    }

    pub fn unlock_arrays(&mut self) -> GlResult {
        require(self.arrays.locked[1] > 0, GlError::invalid_operation("the arrays are not locked"))?;
        self.arrays.locked = [0; 2];
        Ok(())
    }

    fn array_values(&self, id: ArrayId, property: Property) -> Option<Values> {
        let array = &self.arrays.object.arrays[id.0];
        Some(match property {
            Property::Enabled => self.arrays.object.is_enabled(id).to_values(),
            Property::Pointer => return None,
            Property::Size if array.layout.conversion == Conversion::Bgra => GL_BGRA.to_values(),
            Property::Size => array.layout.components.to_values(),
            Property::Type => array.layout.scalar.to_values(),
            Property::Stride => array.given_stride.to_values(),
            Property::Buffer => name_of(&array.buffer),
        })
    }

    pub(crate) fn query_arrays(&self, name: u32) -> Option<Values> {
        Some(match name {
            GL_CLIENT_ACTIVE_TEXTURE => (GL_TEXTURE0 + self.arrays.active_unit as u32).to_values(),
            GL_VERTEX_ARRAY_BINDING => self.arrays.object.name.to_values(),
            GL_PRIMITIVE_RESTART_INDEX | GL_PRIMITIVE_RESTART_INDEX_NV
                if self.features.has(Feature::Gl31) =>
            {
                self.arrays.restart_index.to_values()
            }
            GL_ARRAY_ELEMENT_LOCK_FIRST_EXT => self.arrays.locked[0].to_values(),
            GL_ARRAY_ELEMENT_LOCK_COUNT_EXT => self.arrays.locked[1].to_values(),
            // `EXT_vertex_array` lets the counts that it is given be ignored.
            GL_VERTEX_ARRAY_COUNT_EXT
            | GL_NORMAL_ARRAY_COUNT_EXT
            | GL_COLOR_ARRAY_COUNT_EXT
            | GL_INDEX_ARRAY_COUNT_EXT
            | GL_TEXTURE_COORD_ARRAY_COUNT_EXT
            | GL_EDGE_FLAG_ARRAY_COUNT_EXT => 0.to_values(),
            _ => return self.array_property(name).and_then(|(id, property)| self.array_values(id, property)),
        })
    }

    pub fn get_pointer(&mut self, name: u32) -> GlResult<usize> {
        let array = self.array_property(name).filter(|(_, property)| *property == Property::Pointer);
        let pointer = array.map(|(id, _)| self.arrays.object.arrays[id.0].pointer);
        let pointer =
            pointer.or_else(|| self.render_mode.query_pointer(name)).or(self.debug.query_pointer(name));
        pointer.ok_or(GlError::invalid_enum("pname", name, "must name a pointer"))
    }

    pub fn get_vertex_attrib(&mut self, GenericIndex(index): GenericIndex, name: u32) -> GlResult<Values> {
        let id = ArrayId::generic(index);
        let layout = self.arrays.object.arrays[id.0].layout;
        match name {
            GL_CURRENT_VERTEX_ATTRIB => {
                let has_value = index != 0 || !self.features.has(Feature::Compatibility);
                require(has_value, GlError::invalid_operation("attribute 0 has no current value"))?;
                Ok(self.vertices.current[Slot::of(Attribute::generic(index))].to_values())
            }
            GL_VERTEX_ATTRIB_ARRAY_NORMALIZED => {
                Ok((!matches!(layout.conversion, Conversion::Scaled | Conversion::Integer)).to_values())
            }
            GL_VERTEX_ATTRIB_ARRAY_INTEGER if self.features.has(Feature::Gl30) => {
                Ok((layout.conversion == Conversion::Integer && layout.scalar != F64).to_values())
            }
            GL_VERTEX_ATTRIB_ARRAY_LONG if self.features.has(Feature::ARB_vertex_attrib_64bit) => {
                Ok((layout.conversion == Conversion::Integer && layout.scalar == F64).to_values())
            }
            GL_VERTEX_ATTRIB_BINDING if self.features.has(Feature::ARB_vertex_attrib_binding) => {
                Ok(self.arrays.object.sources[index].0.to_values())
            }
            GL_VERTEX_ATTRIB_RELATIVE_OFFSET if self.features.has(Feature::ARB_vertex_attrib_binding) => {
                Ok(self.arrays.object.sources[index].1.to_values())
            }
            GL_VERTEX_ATTRIB_ARRAY_DIVISOR if self.features.has(Feature::ARB_instanced_arrays) => {
                Ok(layout.divisor.to_values())
            }
            _ => Property::named(name, &GENERIC_NAMES)
                .and_then(|property| self.array_values(id, property))
                .ok_or(GlError::invalid_enum("pname", name, "is not a parameter of a vertex attribute")),
        }
    }

    pub fn get_vertex_attrib_integers(&mut self, index: GenericIndex, name: u32) -> GlResult<Values> {
        let values = self.get_vertex_attrib(index, name)?;
        if name != GL_CURRENT_VERTEX_ATTRIB {
            return Ok(values);
        }
        let current = self.vertices.current[Slot::of(Attribute::generic(index.0))];
        Ok(current.map(|component| component.to_bits().cast_signed()).to_values())
    }

    pub fn get_vertex_attrib_doubles(&mut self, index: GenericIndex, name: u32) -> GlResult<Values> {
        let values = self.get_vertex_attrib(index, name)?;
        let halves = [Attribute::generic(index.0), Attribute::upper_half(index.0)]
            .map(|half| self.vertices.current[Slot::of(half)]);
        Ok(if name == GL_CURRENT_VERTEX_ATTRIB {
            bytemuck::cast::<_, [f64; 4]>(halves).to_values()
        } else {
            values
        })
    }

    pub fn get_vertex_attrib_pointer(&mut self, index: GenericIndex, name: u32) -> GlResult<usize> {
        let bad_name = GlError::invalid_enum("pname", name, "must be GL_VERTEX_ATTRIB_ARRAY_POINTER");
        require(name == GL_VERTEX_ATTRIB_ARRAY_POINTER, bad_name)?;
        Ok(self.arrays.object.arrays[ArrayId::generic(index.0).0].pointer)
    }
}
