//! Work that waits for a flush, in a few flat arrays that keep their memory from frame to frame.

use super::history::History;
use super::uniforms::{UniformHistory, UniformVersion};
use crate::geometry::inputs::{InputStore, Inputs};
use crate::raster::pass::{PassState, Plan};
use crate::raster::tile::TargetKind;
use crate::resource::state::{FragmentState, PrimitiveState, Transform, VertexState};
use crate::resource::{Buffer, Clear, Patches, PixelDraw, PixelKind, Rect, Storage, Topology};
use crate::sampler::Binding;
use crate::shader::{Needs, ShaderState};
use crate::system::OutOfMemory;
use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

/// The queue is full at this many bytes of its own: copied vertices, state and commands.
const OWN_LIMIT: usize = 32 << 20;
/// It is also full when it keeps this many bytes of textures and buffers alive.
const HELD_LIMIT: usize = 128 << 20;

/// Each write to a buffer looks through them.
const MOST_STORAGES: usize = 256;

/// All the state of a draw but what only its vertices read: its transform, and their uniforms. Fragments of one
/// pass are shaded in the same batches.
#[derive(Clone)]
pub struct Pass {
    pub vertex: usize,
    pub primitive: usize,
    pub fragment: usize,
    pub bindings: Range<usize>,
    pub counter: Option<Arc<AtomicU64>>,
    pub shader: Option<ShaderState>,
    pub storage: Option<Arc<Storage>>,
    pub uniforms: UniformVersion,
    pub needs: Needs,
    /// What the pass's pixel rectangles take from their image. `None` for vertices.
    pub pixels: Option<PixelKind>,
}

pub struct Draw {
    pub transform: usize,
    pub uniforms: UniformVersion,
    pub topology: Topology,
    pub inputs: Inputs,
    pub patches: Option<Arc<Patches>>,
}

pub enum Command {
    /// The number of one of the queue's clears.
    Clear(usize),
    Draw {
        pass: usize,
        draw: Draw,
    },
    Pixels {
        pass: usize,
        index: usize,
    },
}

#[derive(Default)]
pub struct Queue {
    pub transforms: History<Transform>,
    pub vertex_states: History<VertexState>,
    pub primitive_states: History<PrimitiveState>,
    pub fragment_states: History<FragmentState>,
    pub uniforms: UniformHistory,
    pub bindings: Vec<Binding>,
    pub passes: Vec<Pass>,
    pub inputs: InputStore,
    pub pixel_draws: Vec<PixelDraw>,
    pub clears: Vec<Clear>,
    pub commands: Vec<Command>,
    /// Each that a pass refers to, once.
    pub storages: Vec<Arc<Storage>>,
    /// Bytes of textures, patches and pixel rectangles.
    pub held: usize,
    /// Differs for each filling of each queue. Zero until a texture is bound.
    stamp: u64,
}

impl Queue {
    /// Makes room for one more command and its state, so that recording it cannot fail half way.
    pub fn reserve(&mut self) -> Result<(), OutOfMemory> {
        self.commands.try_reserve(1)?;
        self.passes.try_reserve(1)?;
        self.pixel_draws.try_reserve(1)?;
        self.storages.try_reserve(1)?;
        self.bindings.try_reserve(Binding::UNITS)?;
        self.transforms.reserve()?;
        self.vertex_states.reserve()?;
        self.primitive_states.reserve()?;
        self.fragment_states.reserve()
    }

    pub fn bind(&mut self, binding: Binding) {
        static STAMPS: AtomicU64 = AtomicU64::new(1);
        if self.stamp == 0 {
            self.stamp = STAMPS.fetch_add(1, Ordering::Relaxed);
        }
        let view = binding.texture.view();
        if view.counted_by.load(Ordering::Relaxed) != self.stamp {
            view.counted_by.store(self.stamp, Ordering::Relaxed);
            self.held += view.mipmaps().images.iter().map(|image| image.bytes().len()).sum::<usize>();
        }
        self.bindings.push(binding);
    }

    pub fn push_pixels(&mut self, pass: usize, draw: PixelDraw) {
        self.held += draw.source.image().bytes().len();
        self.commands.push(Command::Pixels { pass, index: self.pixel_draws.len() });
        self.pixel_draws.push(draw);
    }

    pub fn push_clear(&mut self, clear: Clear) -> Result<(), OutOfMemory> {
        self.commands.try_reserve(1)?;
        self.clears.try_reserve(1)?;
        self.commands.push(Command::Clear(self.clears.len()));
        self.clears.push(clear);
        Ok(())
    }

    /// If this fails, the queue must be drawn before the write.
    pub fn before_write(&mut self, buffer: &Arc<Buffer>, range: Range<usize>) -> Result<(), OutOfMemory> {
        if self.storages.iter().any(|storage| storage.holds(buffer)) {
            return Err(OutOfMemory);
        }
        let room = OWN_LIMIT.saturating_sub(self.inputs.own_bytes());
        self.inputs.before_write(buffer, range, room)
    }

    pub fn plan<'a>(&'a self, pass: &'a Pass, target: TargetKind) -> Plan<'a> {
        self.plan_under(pass, &self.primitive_states[pass.primitive], target)
    }

    /// With `primitive` in place of the pass's own.
    pub fn plan_under<'a>(
        &'a self,
        pass: &'a Pass,
        primitive: &'a PrimitiveState,
        target: TargetKind,
    ) -> Plan<'a> {
        let state = PassState {
            vertex: &self.vertex_states[pass.vertex],
            primitive,
            fragment: &self.fragment_states[pass.fragment],
            shader: pass.shader.as_ref(),
            uniforms: self.uniforms.get(&pass.uniforms),
            bindings: &self.bindings[pass.bindings.clone()],
            storage: pass.storage.as_deref().unwrap_or(Storage::NONE),
            needs: pass.needs,
        };
        Plan { counter: pass.counter.as_deref(), pixels: pass.pixels, ..Plan::new(state, target) }
    }

    pub fn may_set_stencil(&self) -> bool {
        self.passes.iter().any(|pass| self.fragment_states[pass.fragment].stencil.is_some())
            || self.clears.iter().any(|clear| matches!(clear.stencil, Some((1.., _))))
    }

    /// It begins by clearing every colour of `area`.
    pub fn replaces_all_colors(&self, area: Rect) -> bool {
        let leading = self.commands.iter().take_while(|command| matches!(command, Command::Clear(_))).count();
        let covering = self.clears[..leading].iter().filter(|clear| clear.area.contains(area));
        covering.filter_map(|clear| clear.color).any(|color| color.masks.iter().all(|mask| mask.is_full()))
    }

    /// After a flush: whether a shader left a loop only for having had too many turns.
    pub fn take_reached_loop_bound(&self) -> bool {
        let shaders = self.passes.iter().filter_map(|pass| Some(&pass.shader.as_ref()?.shaders));
        let mut flags = shaders.map(|shaders| &shaders.reached_loop_bound);
        flags.any(|flag| flag.load(Ordering::Relaxed) && flag.swap(false, Ordering::Relaxed))
    }

    pub fn is_full(&self) -> bool {
        let states = self.transforms.bytes()
            + self.vertex_states.bytes()
            + self.primitive_states.bytes()
            + self.fragment_states.bytes()
            + self.uniforms.bytes();
        let commands = size_of_val(&self.commands[..])
            + size_of_val(&self.pixel_draws[..])
            + size_of_val(&self.clears[..]);
        let passes = self.passes.len() * size_of::<(Pass, Plan)>() + size_of_val(&self.bindings[..]);
        states + commands + passes + self.inputs.own_bytes() >= OWN_LIMIT
            || self.storages.len() >= MOST_STORAGES
            || self.held + self.inputs.held_bytes() >= HELD_LIMIT
    }

    /// Forgets the work and keeps the current state.
    pub fn clear(&mut self) {
        self.transforms.forget_past();
        self.vertex_states.forget_past();
        self.primitive_states.forget_past();
        self.fragment_states.forget_past();
        self.uniforms.forget_past();
        self.bindings.clear();
        self.passes.clear();
        self.storages.clear();
        self.inputs.clear();
        self.pixel_draws.clear();
        self.clears.clear();
        self.commands.clear();
        self.held = 0;
        self.stamp = 0;
    }
}
