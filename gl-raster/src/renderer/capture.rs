//! Processes a draw at once under the current state, and hands its primitives back in order.

use super::{PatchDraw, Renderer};
use crate::geometry::assembly::{self, Feedback};
use crate::geometry::stream::Recorded;
use crate::raster::pass::{PassState, Plan};
use crate::resource::{Captured, Geometry, Patches, Storage};
use crate::sampler::Binding;
use crate::schedule::{self, Draw, Queue, Resources};
use crate::shader::{Needs, Shaders, Uniforms};
use crate::simd::dispatch;
use crate::system::{OutOfMemory, StandardFloatMode, Workers};
use std::sync::atomic::Ordering;

impl Renderer {
    /// As they are after clipping and culling.
    pub fn capture(&mut self, geometry: &Geometry, color_index: bool, sink: &mut dyn FnMut(Captured)) {
        let simd = self.settings.simd;
        let workers = Workers::new(self.settings.threads);
        let outcome = self.process_now(geometry, Needs::EVERYTHING, |queue, state, draw, resources| {
            let plan = Plan::of_capture(state, color_index);
            dispatch!(simd, s => schedule::capture(
                s,
                queue,
                (&plan, draw),
                workers,
                resources,
                |stream, scratch, kept| assembly::capture(s, stream, scratch, kept),
                |kept: &mut Feedback| kept.deliver(sink),
            ))
        });
        self.failure = self.failure.or(outcome.err());
    }

    /// Runs the vertex and control shaders. A draw of the result has the tessellator's topology, and its elements.
    pub fn control_patches(
        &mut self,
        geometry: &Geometry,
        patches: &PatchDraw,
    ) -> Result<Patches, OutOfMemory> {
        let simd = self.settings.simd;
        let workers = Workers::new(self.settings.threads);
        let made = self.process_now(geometry, Needs::default(), |queue, state, draw, resources| {
            let plan = Plan::of_feedback(state, 0, 0);
            dispatch!(simd, s => schedule::control_patches(s, queue, (&plan, draw), patches, workers, resources))
        });
        self.note_loop_bound();
        made
    }

    /// Runs so many work groups of the compute shader along each axis.
    pub fn dispatch(&mut self, groups: [u32; 3]) -> Result<(), OutOfMemory> {
        let _mode = StandardFloatMode::enter_without_denormals();
        self.finish_uniforms()?;
        let bindings = self.shader_bindings();
        let Some(shader) = self.program.shaders().and_then(Shaders::compute) else { return Ok(()) };
        let storage = self.storage.as_deref().unwrap_or(Storage::NONE);
        let environment = (self.queue.uniforms.current(), &bindings[..], storage);
        let workers = Workers::new(self.settings.threads);
        dispatch!(self.settings.simd, s => schedule::dispatch(s, shader, environment, groups, workers, &mut self.resources))?;
        self.note_loop_bound();
        Ok(())
    }

    fn note_loop_bound(&mut self) {
        let is_reached = self
            .program
            .shaders()
            .is_some_and(|shaders| shaders.reached_loop_bound.swap(false, Ordering::Relaxed));
        self.statistics.endless_loops += u64::from(is_reached);
    }

    fn shader_bindings(&self) -> Vec<Binding> {
        self.units_for(Needs::default()).filter_map(|unit| self.textures[unit].clone()).collect()
    }

    /// As the last shader leaves them in one stream, for transform feedback. `sink` gets a number of points, lines or triangles at a
    /// time, with the first `words` of [`crate::shader::Output::Feedback`] for each of their vertices.
    pub fn record_outputs(
        &mut self,
        geometry: &Geometry,
        stream: u8,
        words: usize,
        sink: &mut dyn FnMut(usize, &[u32]),
    ) -> Result<(), OutOfMemory> {
        let simd = self.settings.simd;
        let workers = Workers::new(self.settings.threads);
        self.process_now(geometry, Needs::default(), |queue, state, draw, resources| {
            let plan = Plan::of_feedback(state, stream, words);
            let deliver = |kept: &mut Recorded| {
                sink(kept.primitives, &kept.words);
                Ok(())
            };
            dispatch!(simd, s => schedule::capture(s, queue, (&plan, draw), workers, resources, |stream, _, kept| stream.record(kept), deliver))
        })
    }

    fn process_now<T>(
        &mut self,
        geometry: &Geometry,
        needs: Needs,
        process: impl FnOnce(&Queue, PassState, &Draw, &mut Resources) -> Result<T, OutOfMemory>,
    ) -> Result<T, OutOfMemory> {
        let _mode = StandardFloatMode::enter_without_denormals();
        self.finish_uniforms()?;
        let attributes = self.attributes_for(needs);
        let bindings = self.shader_bindings();

        let mark = self.queue.inputs.mark();
        let outcome = self.queue.inputs.add(geometry, attributes).and_then(|inputs| {
            let patches = geometry.patches.cloned();
            let draw = Draw {
                transform: 0,
                uniforms: Default::default(),
                topology: geometry.topology,
                inputs,
                patches,
            };
            let queue = &self.queue;
            let state = PassState {
                vertex: queue.vertex_states.current(),
                primitive: queue.primitive_states.current(),
                fragment: queue.fragment_states.current(),
                shader: self.program.state.as_ref(),
                uniforms: Uniforms::Flat(queue.uniforms.current()),
                bindings: &bindings,
                storage: self.storage.as_deref().unwrap_or(Storage::NONE),
                needs,
            };
            process(queue, state, &draw, &mut self.resources)
        });
        self.queue.inputs.truncate(mark);
        outcome
    }
}
