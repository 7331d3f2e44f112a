//! Adds work to the queue.

use super::Renderer;
use crate::raster::pass::{PassState, Plan};
use crate::resource::{Buffer, Captured, Clear, Geometry, PixelDraw, PixelKind, PixelRect, Topology};
use crate::schedule::{self, Command, Draw, Pass};
use crate::shader::{Needs, Uniforms};
use crate::simd::dispatch;
use crate::system::{OutOfMemory, StandardFloatMode, Workers};
use std::ops::Range;
use std::sync::Arc;

impl Renderer {
    /// The number of a pass with the current state. The queue then has room for one command.
    fn pass(&mut self, pixels: Option<PixelKind>) -> Result<usize, OutOfMemory> {
        self.queue.reserve()?;
        self.finish_uniforms()?;
        if !self.pass_is_current || self.queue.passes.last().is_none_or(|pass| pass.pixels != pixels) {
            self.start_pass(pixels)?;
        }
        Ok(self.queue.passes.len() - 1)
    }

    fn start_pass(&mut self, pixels: Option<PixelKind>) -> Result<(), OutOfMemory> {
        let needs = self.reads().needs;
        let uniforms = self.queue.uniforms.record()?;
        let first_binding = self.queue.bindings.len();
        for unit in self.units_for(needs) {
            if let Some(binding) = &self.textures[unit] {
                self.queue.bind(binding.clone());
            }
        }
        let queue = &mut self.queue;
        queue.passes.push(Pass {
            vertex: queue.vertex_states.record(),
            primitive: queue.primitive_states.record(),
            fragment: queue.fragment_states.record(),
            bindings: first_binding..queue.bindings.len(),
            counter: self.counter.clone(),
            shader: self.program.state.clone(),
            uniforms,
            needs,
            pixels,
        });
        self.statistics.passes += 1;
        self.pass_is_current = true;
        Ok(())
    }

    pub fn draw(&mut self, geometry: &Geometry) -> Result<(), OutOfMemory> {
        let pass = self.pass(None)?;
        let attributes = self.reads().attributes;
        let queue = &mut self.queue;
        let inputs = queue.inputs.add(geometry, attributes)?;

        let triangles = triangles(geometry.topology, inputs.count, geometry.runs.len());
        self.statistics.draws += 1;
        self.statistics.triangles =
            self.statistics.triangles.saturating_add(triangles * u64::from(inputs.instances));
        if inputs.count == 0 || inputs.instances == 0 {
            return Ok(());
        }

        let uniforms = queue.uniforms.record()?;
        queue.inputs.track(&inputs)?;
        let draw =
            Draw { transform: queue.transforms.record(), uniforms, topology: geometry.topology, inputs };
        queue.commands.push(Command::Draw { pass, draw });
        Ok(())
    }

    pub fn draw_pixels(&mut self, pixels: PixelRect) {
        match self.pass(Some(pixels.source.kind())) {
            Ok(pass) => self.queue.push_pixels(pass, PixelDraw::new(pixels)),
            Err(failure) => self.failure = Some(failure),
        }
    }

    pub fn clear(&mut self, clear: Clear) {
        self.failure = self.failure.or(self.queue.push_clear(clear).err());
    }

    /// Keeps queued draws from seeing a write to `range` of `buffer`. If it cannot, it returns false, and the queue
    /// must be flushed before the write.
    #[must_use]
    pub fn before_write(&mut self, buffer: &Arc<Buffer>, range: Range<usize>) -> bool {
        self.queue.before_write(buffer, range).is_ok()
    }

    /// Processes `geometry` at once under the current state, and hands over its primitives in order.
    pub fn capture(&mut self, geometry: &Geometry, color_index: bool, sink: &mut dyn FnMut(Captured)) {
        let _mode = StandardFloatMode::enter_without_denormals();
        let mark = self.queue.inputs.mark();
        let outcome = self.try_capture(geometry, color_index, sink);
        self.queue.inputs.truncate(mark);
        self.failure = self.failure.or(outcome.err());
    }

    fn try_capture(
        &mut self,
        geometry: &Geometry,
        color_index: bool,
        sink: &mut dyn FnMut(Captured),
    ) -> Result<(), OutOfMemory> {
        self.finish_uniforms()?;
        let attributes = self.attributes_for(Needs::EVERYTHING);
        let inputs = self.queue.inputs.add(geometry, attributes)?;
        let draw = Draw { transform: 0, uniforms: Default::default(), topology: geometry.topology, inputs };
        let bindings: Vec<_> =
            self.units_for(Needs::default()).filter_map(|unit| self.textures[unit].clone()).collect();

        let queue = &self.queue;
        let state = PassState {
            vertex: queue.vertex_states.current(),
            primitive: queue.primitive_states.current(),
            fragment: queue.fragment_states.current(),
            shader: self.program.state.as_ref(),
            uniforms: Uniforms::Flat(queue.uniforms.current()),
            bindings: &bindings,
            needs: Needs::EVERYTHING,
        };
        let plan = Plan::of_capture(state, color_index);
        let workers = Workers::new(self.settings.threads);
        let resources = &mut self.resources;
        dispatch!(self.settings.simd, s => schedule::capture(s, queue, (&plan, &draw), workers, resources, sink))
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
