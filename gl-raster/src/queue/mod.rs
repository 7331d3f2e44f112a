//! Work that waits for a flush, in a few flat arrays that keep their memory from frame to frame.

mod history;
mod inputs;

pub use history::History;
pub use inputs::{Indices, InputStore, Inputs, Source};

use crate::limits::{SAMPLERS, TEXTURE_UNITS};
use crate::shader::Shaders;
use crate::state::{FragmentState, PrimitiveState, Transform, VertexState};
use crate::varyings::Needs;
use crate::{Clear, OutOfMemory, PixelRect, PixelSource, ProcessedVertex, Rect, Texture, Topology};
use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

/// The queue is full at this many bytes of its own: copied vertices, state and commands.
const OWN_LIMIT: usize = 32 << 20;
/// It is also full when it keeps this many bytes of textures and buffers alive.
const HELD_LIMIT: usize = 128 << 20;

#[derive(Clone)]
pub struct Binding {
    pub unit: usize,
    pub texture: Arc<Texture>,
    pub lod_bias: f32,
}

impl Binding {
    /// The fixed-function units, then a program's samplers.
    pub const UNITS: usize = TEXTURE_UNITS + SAMPLERS;

    pub fn unit_of_sampler(sampler: usize) -> usize {
        TEXTURE_UNITS + sampler
    }
}

#[derive(Clone)]
pub struct ShaderState {
    pub shaders: Arc<Shaders>,
    /// Back faces show a vertex shader's back colours.
    pub two_sided: bool,
}

/// All the state of a draw but its transform. Fragments of one pass are shaded in the same batches.
#[derive(Clone)]
pub struct Pass {
    pub vertex: usize,
    pub primitive: usize,
    pub fragment: usize,
    pub bindings: Range<usize>,
    pub counter: Option<Arc<AtomicU64>>,
    pub shader: Option<ShaderState>,
    pub uniforms: Range<usize>,
    pub needs: Needs,
    /// What the pass's pixel rectangles take from their image. `None` for vertices.
    pub pixels: Option<PixelKind>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PixelKind {
    Bitmap,
    Color,
    Depth,
}

pub struct Draw {
    pub transform: usize,
    pub topology: Topology,
    pub inputs: Inputs,
}

pub struct PixelDraw {
    pub vertex: ProcessedVertex,
    pub origin: [f32; 2],
    pub zoom: [f32; 2],
    pub source: PixelSource,
    /// The pixels whose centres the zoomed image covers (section 3.6.5).
    pub area: Rect,
}

pub enum Command {
    Clear(Clear),
    Draw { pass: usize, draw: Draw },
    Pixels { pass: usize, index: usize },
}

#[derive(Default)]
pub struct Queue {
    pub transforms: History<Transform>,
    pub vertex_states: History<VertexState>,
    pub primitive_states: History<PrimitiveState>,
    pub fragment_states: History<FragmentState>,
    pub bindings: Vec<Binding>,
    pub uniforms: Vec<f32>,
    pub passes: Vec<Pass>,
    pub inputs: InputStore,
    pub pixel_draws: Vec<PixelDraw>,
    pub commands: Vec<Command>,
    /// Bytes of textures and pixel rectangles.
    held: usize,
    /// Differs for each filling of each queue. Zero until a texture is bound.
    stamp: u64,
}

impl Queue {
    /// Makes room for one more command and its state, so that recording it cannot fail half way.
    pub fn reserve(&mut self) -> Result<(), OutOfMemory> {
        self.commands.try_reserve(1)?;
        self.passes.try_reserve(1)?;
        self.pixel_draws.try_reserve(1)?;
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
        let texture = &binding.texture;
        if texture.counted_by.load(Ordering::Relaxed) != self.stamp {
            texture.counted_by.store(self.stamp, Ordering::Relaxed);
            self.held += texture.mipmaps().images.iter().map(|image| image.bytes().len()).sum::<usize>();
        }
        self.bindings.push(binding);
    }

    pub fn push_pixels(&mut self, pass: usize, draw: PixelDraw) {
        self.held += draw.source.image().bytes().len();
        self.commands.push(Command::Pixels { pass, index: self.pixel_draws.len() });
        self.pixel_draws.push(draw);
    }

    pub fn may_set_stencil(&self) -> bool {
        let sets =
            |command: &Command| matches!(command, Command::Clear(Clear { stencil: Some((1.., _)), .. }));
        self.passes.iter().any(|pass| self.fragment_states[pass.fragment].stencil.is_some())
            || self.commands.iter().any(sets)
    }

    pub fn is_full(&self) -> bool {
        let states = self.transforms.bytes()
            + self.vertex_states.bytes()
            + self.primitive_states.bytes()
            + self.fragment_states.bytes();
        let commands = size_of_val(&self.commands[..]) + size_of_val(&self.pixel_draws[..]);
        let passes =
            self.passes.len() * size_of::<(Pass, crate::plan::Plan)>() + size_of_val(&self.bindings[..]);
        size_of_val(&self.uniforms[..]) + states + commands + passes + self.inputs.own_bytes() >= OWN_LIMIT
            || self.held + self.inputs.held_bytes() >= HELD_LIMIT
    }

    /// Forgets the work and keeps the current state.
    pub fn clear(&mut self) {
        self.transforms.forget_past();
        self.vertex_states.forget_past();
        self.primitive_states.forget_past();
        self.fragment_states.forget_past();
        self.bindings.clear();
        self.uniforms.clear();
        self.passes.clear();
        self.inputs.clear();
        self.pixel_draws.clear();
        self.commands.clear();
        (self.held, self.stamp) = (0, 0);
    }
}

impl PixelDraw {
    pub fn new(PixelRect { raster_position, origin, zoom, source }: PixelRect) -> Self {
        let [[left, right], [bottom, top]] = [0, 1].map(|axis| {
            let (start, length) = (f64::from(origin[axis]), f64::from(source.image().size()[axis]));
            let end = start + length * f64::from(zoom[axis]);
            [start.min(end), start.max(end)].map(|bound| libm::ceil(bound - 0.5) as i32)
        });
        Self { vertex: *raster_position, origin, zoom, source, area: Rect { left, bottom, right, top } }
    }
}
