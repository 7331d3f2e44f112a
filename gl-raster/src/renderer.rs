//! The rasterizer's front door: set state, queue work, flush it into a target.

use crate::assembly::{self, Chunk, Feedback};
use crate::flush::{Resources, flush};
use crate::jobs::{LARGEST_JOB, chunk_end};
use crate::limits::TEXTURE_UNITS;
use crate::plan::{Inputs, Plan};
use crate::queue::{Binding, Command, Draw, Pass, PixelDraw, PixelKind, Queue, ShaderState};
use crate::shader::{Machine, Shaders};
use crate::simd::{dispatch, set_bits};
use crate::state::{ColorMask, FragmentState, PrimitiveState, Transform, VertexState};
use crate::system::{Settings, StandardFloatMode, Workers};
use crate::tile::Canvas;
use crate::varyings::Needs;
use crate::{
    Attribute, Captured, Clear, Geometry, OutOfMemory, PixelRect, PixelSource, Rect, Target, Texture,
    Topology,
};
use std::ops::Range;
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
    queue: Queue,
    textures: [Option<Binding>; Binding::UNITS],
    shader: Option<ShaderState>,
    /// With the prologue's results.
    uniforms: Vec<f32>,
    /// Where the queue has a copy of them.
    recorded_uniforms: Option<Range<usize>>,
    prologue: Machine,
    counter: Option<Arc<AtomicU64>>,
    /// What the current state needs of vertices, and the attributes that takes, once worked out.
    needs: Option<(Needs, u64)>,
    /// The queue's last pass has the current state.
    pass_is_current: bool,
    resources: Resources,
    capture: assembly::Scratch,
    /// A command was dropped for want of memory, which the next flush reports.
    failure: Option<OutOfMemory>,
    statistics: Statistics,
}

impl Renderer {
    pub fn new(settings: Settings) -> Self {
        Self {
            settings,
            queue: Queue::default(),
            textures: [const { None }; Binding::UNITS],
            shader: None,
            uniforms: Vec::new(),
            recorded_uniforms: None,
            prologue: Machine::default(),
            counter: None,
            needs: None,
            pass_is_current: false,
            resources: Resources::default(),
            capture: Default::default(),
            failure: None,
            statistics: Statistics::default(),
        }
    }

    pub fn set_transform(&mut self, transform: &Transform) {
        self.queue.transforms.set(*transform);
    }

    pub fn set_vertex_state(&mut self, state: VertexState) {
        let changed = self.queue.vertex_states.set(state);
        self.note_state(changed);
    }

    pub fn set_primitive_state(&mut self, state: PrimitiveState) {
        let changed = self.queue.primitive_states.set(state);
        self.note_state(changed);
    }

    pub fn set_fragment_state(&mut self, state: FragmentState) {
        let changed = self.queue.fragment_states.set(state);
        self.note_state(changed);
    }

    fn note_state(&mut self, changed: bool) {
        if changed {
            (self.needs, self.pass_is_current) = (None, false);
        }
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

    /// Call it again whenever the uniforms change. Missing ones are zero, and the prologue's results are worked
    /// out here. With `two_sided`, back faces show a vertex shader's back colours.
    pub fn set_shaders(
        &mut self,
        shaders: Option<&Arc<Shaders>>,
        uniforms: &[f32],
        two_sided: bool,
    ) -> Result<(), OutOfMemory> {
        let _mode = StandardFloatMode::enter_without_denormals();
        self.note_state(shaders.is_some() || self.shader.is_some());
        (self.shader, self.recorded_uniforms) = (None, None);
        self.uniforms.clear();
        let Some(shaders) = shaders else { return Ok(()) };
        let program = shaders.program();
        self.uniforms.try_reserve(program.uniforms)?;
        self.uniforms.extend_from_slice(&uniforms[..uniforms.len().min(program.uniforms)]);
        self.uniforms.resize(program.uniforms, 0.0);
        dispatch!(self.settings.simd, s => self.prologue.run_prologue(s, &program.prologue, &mut self.uniforms))?;
        self.shader = Some(ShaderState { shaders: shaders.clone(), two_sided });
        Ok(())
    }

    /// Lets go of every texture that no queued draw needs, so that its images can change without a copy.
    pub fn release_textures(&mut self) {
        self.textures.fill(None);
        self.pass_is_current = false;
    }

    /// Later draws add the samples that pass their tests to `counter`, when they are flushed.
    pub fn set_sample_counter(&mut self, counter: Option<Arc<AtomicU64>>) {
        (self.counter, self.pass_is_current) = (counter, false);
    }

    /// A bit for each attribute that a draw reads under the current state, by [`Attribute::index`].
    pub fn attributes_read(&mut self) -> u64 {
        self.needs().1
    }

    fn needs(&mut self) -> (Needs, u64) {
        let known = self.needs.unwrap_or_else(|| {
            let of_shader = self.shader.as_ref().and_then(|state| state.shaders.needs);
            let needs =
                of_shader.unwrap_or_else(|| Needs::of_fixed_function(self.queue.fragment_states.current()));
            (needs, self.attributes(needs))
        });
        *self.needs.insert(known)
    }

    fn attributes(&self, needs: Needs) -> u64 {
        let has_outlines = self.queue.primitive_states.current().polygon.has_outlines();
        let of_shader = self.shader.as_ref().and_then(|state| state.shaders.attributes);
        of_shader.unwrap_or_else(|| needs.attributes(self.queue.vertex_states.current()))
            | u64::from(has_outlines) << Attribute::EDGE_FLAG.index()
    }

    /// A bit for each texture unit that a draw reads.
    fn units(&self, needs: Needs) -> u64 {
        let shaders = self.shader.as_ref().map(|state| &state.shaders);
        let fixed =
            if shaders.is_some_and(|shaders| shaders.needs.is_some()) { 0 } else { needs.coordinates };
        u64::from(fixed) | shaders.map_or(0, |shaders| u64::from(shaders.samplers) << TEXTURE_UNITS)
    }

    /// The number of a pass with the current state. The queue then has room for one command.
    fn pass(&mut self, pixels: Option<PixelKind>) -> Result<usize, OutOfMemory> {
        self.queue.reserve()?;
        if !self.pass_is_current || self.queue.passes.last().is_none_or(|pass| pass.pixels != pixels) {
            let needs = self.needs().0;
            let (units, queue) = (self.units(needs), &mut self.queue);
            queue.uniforms.try_reserve(self.uniforms.len())?;
            let uniforms = self.recorded_uniforms.get_or_insert_with(|| {
                queue.uniforms.extend_from_slice(&self.uniforms);
                queue.uniforms.len() - self.uniforms.len()..queue.uniforms.len()
            });
            let first_binding = queue.bindings.len();
            set_bits(units)
                .filter_map(|unit| self.textures[unit].clone())
                .for_each(|bound| queue.bind(bound));
            queue.passes.push(Pass {
                vertex: queue.vertex_states.record(),
                primitive: queue.primitive_states.record(),
                fragment: queue.fragment_states.record(),
                bindings: first_binding..queue.bindings.len(),
                counter: self.counter.clone(),
                shader: self.shader.clone(),
                uniforms: uniforms.clone(),
                needs,
                pixels,
            });
            self.pass_is_current = true;
        }
        Ok(self.queue.passes.len() - 1)
    }

    pub fn draw(&mut self, geometry: &Geometry) -> Result<(), OutOfMemory> {
        let (pass, attributes) = (self.pass(None)?, self.needs().1);
        let inputs = self.queue.inputs.add(geometry, attributes)?;
        self.statistics.draws += 1;
        self.statistics.triangles += triangles(geometry.topology, inputs.count, geometry.runs.len());
        if inputs.count > 0 {
            let draw =
                Draw { transform: self.queue.transforms.record(), topology: geometry.topology, inputs };
            self.queue.commands.push(Command::Draw { pass, draw });
        }
        Ok(())
    }

    pub fn draw_pixels(&mut self, pixels: PixelRect) {
        let kind = match pixels.source {
            PixelSource::Bitmap(_) => PixelKind::Bitmap,
            PixelSource::Color(_) => PixelKind::Color,
            PixelSource::Depth(_) => PixelKind::Depth,
        };
        match self.pass(Some(kind)) {
            Ok(pass) => self.queue.push_pixels(pass, PixelDraw::new(pixels)),
            Err(failure) => self.failure = Some(failure),
        }
    }

    pub fn clear(&mut self, clear: Clear) {
        match self.queue.reserve() {
            Ok(()) => self.queue.commands.push(Command::Clear(clear)),
            Err(failure) => self.failure = Some(failure),
        }
    }

    /// Processes `geometry` at once under the current state, and hands over its primitives in order.
    pub fn capture(&mut self, geometry: &Geometry, color_index: bool, sink: &mut dyn FnMut(Captured)) {
        let _mode = StandardFloatMode::enter_without_denormals();
        let mark = self.queue.inputs.mark();
        let outcome = self.try_capture(geometry, color_index, &mut Feedback(sink));
        self.queue.inputs.truncate(mark);
        self.failure = self.failure.or(outcome.err());
    }

    fn try_capture(
        &mut self,
        geometry: &Geometry,
        color_index: bool,
        sink: &mut Feedback,
    ) -> Result<(), OutOfMemory> {
        let attributes = self.attributes(Needs::EVERYTHING);
        let bindings: Vec<_> =
            set_bits(self.units(Needs::default())).filter_map(|unit| self.textures[unit].clone()).collect();
        let draw = Draw {
            transform: 0,
            topology: geometry.topology,
            inputs: self.queue.inputs.add(geometry, attributes)?,
        };
        let (queue, scratch) = (&self.queue, &mut self.capture);
        let inputs = Inputs {
            vertex: queue.vertex_states.current(),
            primitive: queue.primitive_states.current(),
            fragment: queue.fragment_states.current(),
            shader: self.shader.as_ref(),
            uniforms: &self.uniforms,
            bindings: &bindings,
        };
        let (plan, transform) = (&Plan::of_capture(inputs, color_index), queue.transforms.current());
        let mut start = 0;
        while start < draw.inputs.count {
            let positions = start..chunk_end(queue, plan, &draw, start, LARGEST_JOB);
            start = positions.end;

            let chunk = Chunk {
                plan,
                transform,
                topology: draw.topology,
                store: &queue.inputs,
                inputs: &draw.inputs,
                positions,
            };
            dispatch!(self.settings.simd, s => chunk.capture(s, sink, scratch))?;
        }
        Ok(())
    }

    pub fn is_empty(&self) -> bool {
        self.queue.commands.is_empty() && self.queue.passes.is_empty() && self.failure.is_none()
    }

    /// The queue has reached its memory bound: flush before adding more.
    pub fn is_full(&self) -> bool {
        self.queue.is_full()
    }

    /// The queue begins by clearing every colour of a target of this size, so what it holds is not read.
    pub fn replaces_all_colors(&self, size: [u32; 2]) -> bool {
        let everything = Rect::new(0, 0, size[0] as i32, size[1] as i32);
        let clears = self
            .queue
            .commands
            .iter()
            .map_while(|command| if let Command::Clear(clear) = command { Some(clear) } else { None });
        clears.filter(|clear| clear.area.contains(everything)).any(|clear| {
            matches!(
                clear.color,
                Some((_, ColorMask::Rgba([true, true, true, true]) | ColorMask::Index(u8::MAX)))
            )
        })
    }

    /// Draws the queue into `target` and empties it.
    pub fn flush(&mut self, target: Target) -> Result<(), OutOfMemory> {
        /// Empties the queue even on a panic, which would otherwise come again with every flush.
        struct Emptied<'a>(&'a mut Renderer);
        impl Drop for Emptied<'_> {
            fn drop(&mut self) {
                self.0.discard();
            }
        }

        let _mode = StandardFloatMode::enter_without_denormals();
        let Emptied(Self { settings, queue, resources, statistics, failure, .. }) = &mut Emptied(self);
        if !target.size.contains(&0) {
            let (canvas, workers) =
                (Canvas::new(target, queue.may_set_stencil()), Workers::new(settings.threads));
            statistics.fragments +=
                dispatch!(settings.simd, s => flush(s, queue, &canvas, workers, resources))?;
        }
        failure.map_or(Ok(()), Err)
    }

    /// Empties the queue without drawing it.
    pub fn discard(&mut self) {
        self.queue.clear();
        (self.pass_is_current, self.recorded_uniforms, self.failure) = (false, None, None);
    }

    pub fn statistics(&self) -> Statistics {
        self.statistics
    }
}

fn triangles(topology: Topology, elements: u32, runs: usize) -> u64 {
    match topology {
        Topology::Points | Topology::Lines | Topology::LineLoop | Topology::LineStrip => 0,
        Topology::Triangles => u64::from(elements / 3),
        Topology::Quads => u64::from(elements / 4 * 2),
        _ => u64::from(elements).saturating_sub(2 * runs.max(1) as u64),
    }
}
