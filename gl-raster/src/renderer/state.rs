//! Sets the state of later draws, and works out what that state reads.

use super::Renderer;
use crate::resource::limits::TEXTURE_UNITS;
use crate::resource::state::{FragmentState, PrimitiveState, Transform, VertexState};
use crate::resource::{Attribute, Storage};
use crate::sampler::{Binding, Texture};
use crate::shader::Needs;
use crate::simd::wide_set_bits;
use std::sync::Arc;
use std::sync::atomic::AtomicU64;

#[derive(Clone, Copy)]
pub(super) struct Reads {
    pub needs: Needs,
    /// A bit for each attribute.
    pub attributes: u64,
}

impl Renderer {
    pub fn set_transform(&mut self, transform: &Transform) {
        self.queue.transforms.set(*transform);
    }

    pub fn set_vertex_state(&mut self, state: VertexState) {
        if self.queue.vertex_states.set(state) {
            self.note_new_state();
        }
    }

    pub fn set_primitive_state(&mut self, state: PrimitiveState) {
        if self.queue.primitive_states.set(state) {
            self.note_new_state();
        }
    }

    pub fn set_fragment_state(&mut self, state: FragmentState) {
        if self.queue.fragment_states.set(state) {
            self.note_new_state();
        }
    }

    pub(super) fn note_new_state(&mut self) {
        self.reads = None;
        self.pass_is_current = false;
    }

    /// `lod_bias` is the unit's, which adds to the texture's.
    pub fn set_texture(&mut self, unit: usize, texture: Option<&Arc<Texture>>, lod_bias: f32) {
        let current = self.textures[unit].as_ref().map(|bound| (Arc::as_ptr(&bound.texture), bound.lod_bias));
        if current != texture.map(|texture| (Arc::as_ptr(texture), lod_bias)) {
            self.textures[unit] = texture.map(|texture| Binding { unit, texture: texture.clone(), lod_bias });
            self.pass_is_current = false;
        }
    }

    /// The texture that a program's sampler reads. `lod_bias` is that of its image unit.
    pub fn set_sampler(&mut self, sampler: usize, texture: Option<&Arc<Texture>>, lod_bias: f32) {
        self.set_texture(Binding::unit_of_sampler(sampler), texture, lod_bias);
    }

    /// The buffers and images of later work. The caller flushes before and after a draw that stores to them.
    pub fn set_storage(&mut self, storage: Option<Arc<Storage>>) {
        self.pass_is_current &= storage.is_none() && self.storage.is_none();
        self.storage = storage;
    }

    /// Lets go of every texture that no queued draw needs, so that its images can change without a copy.
    pub fn release_textures(&mut self) {
        self.textures.fill(None);
        self.pass_is_current = false;
    }

    /// Later draws add the samples that pass their tests to `counter`, when they are flushed.
    pub fn set_sample_counter(&mut self, counter: Option<Arc<AtomicU64>>) {
        self.counter = counter;
        self.pass_is_current = false;
    }

    /// A bit for each attribute that a draw reads under the current state, by [`Attribute::index`].
    pub fn attributes_read(&mut self) -> u64 {
        self.reads().attributes
    }

    pub(super) fn reads(&mut self) -> Reads {
        if let Some(reads) = self.reads {
            return reads;
        }
        let of_shader = self.program.shaders().and_then(|shaders| shaders.needs);
        let needs =
            of_shader.unwrap_or_else(|| Needs::of_fixed_function(self.queue.fragment_states.current()));
        *self.reads.insert(Reads { needs, attributes: self.attributes_for(needs) })
    }

    pub(super) fn attributes_for(&self, needs: Needs) -> u64 {
        let of_shader = self.program.shaders().and_then(|shaders| shaders.attributes);
        let attributes = of_shader.unwrap_or_else(|| needs.attributes(self.queue.vertex_states.current()));
        let has_outlines = self.queue.primitive_states.current().polygon.has_outlines();
        attributes | u64::from(has_outlines) << Attribute::EDGE_FLAG.index()
    }

    /// The units that a draw reads, of which those in `needs` are for fixed function.
    pub(super) fn units_for(&self, needs: Needs) -> impl Iterator<Item = usize> + use<> {
        let shaders = self.program.shaders();
        let fixed =
            if shaders.is_some_and(|shaders| shaders.needs.is_some()) { 0 } else { needs.coordinates };
        let samplers = shaders.map_or(0, |shaders| shaders.samplers);
        wide_set_bits(u128::from(fixed) | samplers << TEXTURE_UNITS)
    }
}
