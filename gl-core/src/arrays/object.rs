//! The state of the vertex arrays, and the objects that hold it (`ARB_vertex_array_object`).

use super::Buffer;
use crate::arrays::formats::VertexBinding;
use crate::base::{Names, require, set_bits};
use crate::vertex::Slot;
use crate::{Context, GlError, GlResult};
use gl_raster::limits::GENERIC_ATTRIBUTES;
use gl_raster::{ArrayLayout, Attribute, Scalar};
use std::sync::Arc;

/// An array has the number of the attribute that it feeds, but for the two that share theirs with another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ArrayId(pub usize);

impl ArrayId {
    pub const VERTEX: Self = Self::of(Attribute::POSITION);
    pub const NORMAL: Self = Self::of(Attribute::NORMAL);
    pub const COLOR: Self = Self::of(Attribute::COLOR);
    pub const SECONDARY_COLOR: Self = Self::of(Attribute::SECONDARY_COLOR);
    pub const FOG_COORD: Self = Self::of(Attribute::FOG_COORD);
    pub const EDGE_FLAG: Self = Self::of(Attribute::EDGE_FLAG);
    pub const INDEX: Self = Self(Attribute::generic(GENERIC_ATTRIBUTES - 1).index() + 1);
    const GENERIC_0: Self = Self(Self::INDEX.0 + 1);
    const COUNT: usize = Self::GENERIC_0.0 + 1;

    pub const fn of(attribute: Attribute) -> Self {
        Self(attribute.index())
    }

    pub fn generic(number: usize) -> Self {
        if number == 0 { Self::GENERIC_0 } else { Self::of(Attribute::generic(number)) }
    }

    const fn bit(self) -> u32 {
        1 << self.0
    }
}

#[derive(Clone)]
pub struct VertexArray {
    /// Its offset is zero.
    pub layout: ArrayLayout,
    /// As it was given: zero for elements that lie side by side.
    pub given_stride: u32,
    /// An address, or an offset into the buffer.
    pub pointer: usize,
    pub buffer: Option<Arc<Buffer>>,
    /// The pointer is an address that may be read: not null, and not the offset into a deleted buffer.
    pub is_client: bool,
}

#[derive(Clone)]
pub struct VertexArrays {
    pub name: u32,
    pub arrays: [VertexArray; ArrayId::COUNT],
    pub elements: Option<Arc<Buffer>>,
    pub(super) bindings: [VertexBinding; GENERIC_ATTRIBUTES],
    /// For each generic array: its binding, and its offset from that binding's.
    pub(super) sources: [(usize, usize); GENERIC_ATTRIBUTES],
    enabled: u32,
}

impl VertexArrays {
    fn new(name: u32) -> Self {
        let arrays = std::array::from_fn(|id| {
            let (scalar, components) = match ArrayId(id) {
                ArrayId::NORMAL | ArrayId::SECONDARY_COLOR => (Scalar::F32, 3),
                ArrayId::FOG_COORD | ArrayId::INDEX => (Scalar::F32, 1),
                ArrayId::EDGE_FLAG => (Scalar::U8, 1),
                _ => (Scalar::F32, 4),
            };
            let layout = ArrayLayout::tight(scalar, components);
            VertexArray { layout, given_stride: 0, pointer: 0, buffer: None, is_client: false }
        });
        Self {
            name,
            arrays,
            elements: None,
            bindings: Default::default(),
            sources: std::array::from_fn(|number| (number, 0)),
            enabled: 0,
        }
    }

    pub(super) fn enabled_arrays(&self) -> impl Iterator<Item = &VertexArray> {
        set_bits(self.enabled).map(|id| &self.arrays[id])
    }

    pub fn is_enabled(&self, id: ArrayId) -> bool {
        self.enabled & id.bit() != 0
    }

    /// It has been given a pointer, but is not enabled.
    pub fn is_idle(&self, id: ArrayId) -> bool {
        let array = &self.arrays[id.0];
        !self.is_enabled(id) && (array.is_client || array.buffer.is_some())
    }

    pub fn set_enabled(&mut self, id: ArrayId, enabled: bool) {
        self.enabled = self.enabled & !id.bit() | if enabled { id.bit() } else { 0 };
    }

    /// The array that gives positions. Generic attribute 0 wins over the vertex array.
    #[inline]
    pub(super) fn positions(&self) -> Option<&VertexArray> {
        let id = [ArrayId::GENERIC_0, ArrayId::VERTEX].into_iter().find(|&id| self.is_enabled(id))?;
        Some(&self.arrays[id.0])
    }

    /// The other enabled arrays, each with the slot that it feeds.
    #[inline]
    pub(super) fn attributes(&self, color_index: bool) -> impl Iterator<Item = (Slot, &VertexArray)> {
        set_bits(self.enabled & !(ArrayId::VERTEX.bit() | ArrayId::GENERIC_0.bit())).map(move |id| {
            let slot = match (ArrayId(id), color_index) {
                (ArrayId::INDEX, true) => Slot::COLOR,
                (ArrayId::INDEX, false) | (ArrayId::COLOR, true) => Slot::IDLE_COLOR,
                _ => Slot::of(Attribute::from_index(id)),
            };
            (slot, &self.arrays[id])
        })
    }
}

/// What `GL_CLIENT_VERTEX_ARRAY_BIT` covers.
#[derive(Clone)]
pub struct ClientArrays {
    pub object: Box<VertexArrays>,
    pub buffer: Option<Arc<Buffer>>,
    pub active_unit: usize,
    /// The first element and the count that `EXT_compiled_vertex_array` has locked.
    pub locked: [usize; 2],
    /// Whether `restart_index` ends a primitive, in place of naming an element.
    pub restarts: bool,
    pub restart_index: u32,
}

impl Default for ClientArrays {
    fn default() -> Self {
        Self {
            object: Box::new(VertexArrays::new(0)),
            buffer: None,
            active_unit: 0,
            locked: [0; 2],
            restarts: false,
            restart_index: 0,
        }
    }
}

/// The objects that are not bound. The one that is has only its name here.
pub type ArrayObjects = Names<Box<VertexArrays>>;

impl Context {
    pub fn gen_vertex_arrays(&mut self, names: &mut [u32]) -> GlResult {
        self.array_objects.generate(names)
    }

    pub fn create_vertex_arrays(&mut self, names: &mut [u32]) -> GlResult {
        self.array_objects.create(names, |name| Box::new(VertexArrays::new(name)))
    }

    /// Lets a command of direct state access act on object `name` as on the bound one.
    pub fn with_vertex_array<T>(
        &mut self,
        name: u32,
        command: impl FnOnce(&mut Self) -> GlResult<T>,
    ) -> GlResult<T> {
        let exists =
            self.is_vertex_array(name)? || name == 0 && self.features.has(crate::api::Feature::Compatibility);
        require(exists, GlError::invalid_operation("must name a vertex array object").of("vaobj", name))?;
        let bound = self.arrays.object.name;
        self.bind_vertex_array(name)?;
        let result = command(self);
        self.bind_vertex_array(bound).and(result)
    }

    pub fn is_vertex_array(&mut self, name: u32) -> GlResult<bool> {
        Ok(name != 0 && (name == self.arrays.object.name || self.array_objects.get(name).is_some()))
    }

    pub fn bind_vertex_array(&mut self, name: u32) -> GlResult {
        let unknown = GlError::invalid_operation("must come from glGenVertexArrays").of("array", name);
        require(name == 0 || self.array_objects.is_reserved(name), unknown)?;
        if name != self.arrays.object.name {
            let object = self.array_objects.take(name).unwrap_or_else(|| Box::new(VertexArrays::new(name)));
            let previous = std::mem::replace(&mut self.arrays.object, object);
            self.array_objects.get_or_insert_with(previous.name, || previous);
        }
        Ok(())
    }

    pub fn delete_vertex_arrays(&mut self, names: &[u32]) -> GlResult {
        for &name in names.iter().filter(|&&name| name != 0) {
            if name == self.arrays.object.name {
                self.bind_vertex_array(0)?;
            }
            self.array_objects.remove(name);
        }
        Ok(())
    }

    /// Does nothing if the saved object has since been deleted.
    pub(crate) fn restore_client_arrays(&mut self, mut saved: ClientArrays) {
        if self.bind_vertex_array(saved.object.name).is_ok() {
            self.unbind_if_deleted(&mut saved.buffer);
            self.unbind_if_deleted(&mut saved.object.elements);
            self.arrays = saved;
        }
    }
}
