//! The rasterizer's front door: set state, queue work, flush it into a target.
#![allow(unused_variables, dead_code)]

use crate::state::{FragmentState, PrimitiveState, Transform, VertexState};
use crate::system::Settings;
use crate::{Captured, Clear, Geometry, OutOfMemory, PixelRect, Target, Texture};
use std::sync::Arc;
use std::sync::atomic::AtomicU64;

/// Totals since the renderer was made.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Statistics {
    pub draws: u64,
    /// Submitted, before culling.
    pub triangles: u64,
    /// Shaded.
    pub fragments: u64,
}

/// Setters are cheap, and cheaper still when nothing changes. Queued work keeps the state that it was given.
pub struct Renderer {
    settings: Settings,
}

impl Renderer {
    pub fn new(settings: Settings) -> Self {
        Self { settings }
    }

    pub fn set_transform(&mut self, transform: &Transform) {}

    pub fn set_vertex_state(&mut self, state: VertexState) {}

    pub fn set_primitive_state(&mut self, state: PrimitiveState) {}

    pub fn set_fragment_state(&mut self, state: FragmentState) {}

    /// `lod_bias` is the unit's, which adds to the texture's.
    pub fn set_texture(&mut self, unit: usize, texture: Option<&Arc<Texture>>, lod_bias: f32) {}

    /// Lets go of every texture that no queued draw needs, so that its images can change without a copy.
    pub fn release_textures(&mut self) {}

    /// Later draws add the samples that pass their tests to `counter`, when they are flushed.
    pub fn set_sample_counter(&mut self, counter: Option<Arc<AtomicU64>>) {}

    pub fn draw(&mut self, geometry: &Geometry) -> Result<(), OutOfMemory> {
        Ok(())
    }

    pub fn draw_pixels(&mut self, pixels: PixelRect) {}

    pub fn clear(&mut self, clear: Clear) {}

    /// Processes `geometry` at once under the current state, and hands over its primitives in order.
    pub fn capture(&mut self, geometry: &Geometry, color_index: bool, sink: &mut dyn FnMut(Captured)) {}

    pub fn is_empty(&self) -> bool {
        true
    }

    /// The queue has reached its memory bound: flush before adding more.
    pub fn is_full(&self) -> bool {
        false
    }

    /// The queue begins by clearing every colour of a target of this size, so what it holds is not read.
    pub fn replaces_all_colors(&self, size: [u32; 2]) -> bool {
        false
    }

    /// Draws the queue into `target` and empties it.
    pub fn flush(&mut self, target: Target) -> Result<(), OutOfMemory> {
        Ok(())
    }

    /// Empties the queue without drawing it.
    pub fn discard(&mut self) {}

    pub fn statistics(&self) -> Statistics {
        Statistics::default()
    }
}
