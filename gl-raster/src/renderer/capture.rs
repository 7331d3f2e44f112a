//! Processes a draw at once under the current state, and hands its primitives back in order.

use super::Renderer;
use crate::geometry::assembly::{self, Feedback};
use crate::geometry::stream::Recorded;
use crate::raster::pass::{PassState, Plan};
use crate::resource::{Captured, Geometry};
use crate::schedule::{self, Draw, Queue, Resources};
use crate::shader::{Needs, Uniforms};
use crate::simd::dispatch;
use crate::system::{OutOfMemory, StandardFloatMode, Workers};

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

    /// As the last shader leaves them, for transform feedback. `sink` gets a number of points, lines or triangles at a
    /// time, with the first `words` of [`crate::shader::Output::Feedback`] for each of their vertices.
    pub fn record_outputs(
        &mut self,
        geometry: &Geometry,
        words: usize,
        sink: &mut dyn FnMut(usize, &[u32]),
    ) -> Result<(), OutOfMemory> {
        let simd = self.settings.simd;
        let workers = Workers::new(self.settings.threads);
        self.process_now(geometry, Needs::default(), |queue, state, draw, resources| {
            let plan = Plan::of_feedback(state, words);
            let deliver = |kept: &mut Recorded| {
                sink(kept.primitives, &kept.words);
                Ok(())
            };
            dispatch!(simd, s => schedule::capture(s, queue, (&plan, draw), workers, resources, |stream, _, kept| stream.record(kept), deliver))
        })
    }

    fn process_now(
        &mut self,
        geometry: &Geometry,
        needs: Needs,
        process: impl FnOnce(&Queue, PassState, &Draw, &mut Resources) -> Result<(), OutOfMemory>,
    ) -> Result<(), OutOfMemory> {
        let _mode = StandardFloatMode::enter_without_denormals();
        self.finish_uniforms()?;
        let attributes = self.attributes_for(needs);
        let bindings: Vec<_> =
            self.units_for(Needs::default()).filter_map(|unit| self.textures[unit].clone()).collect();

        let mark = self.queue.inputs.mark();
        let outcome = self.queue.inputs.add(geometry, attributes).and_then(|inputs| {
            let draw =
                Draw { transform: 0, uniforms: Default::default(), topology: geometry.topology, inputs };
            let queue = &self.queue;
            let state = PassState {
                vertex: queue.vertex_states.current(),
                primitive: queue.primitive_states.current(),
                fragment: queue.fragment_states.current(),
                shader: self.program.state.as_ref(),
                uniforms: Uniforms::Flat(queue.uniforms.current()),
                bindings: &bindings,
                needs,
            };
            process(queue, state, &draw, &mut self.resources)
        });
        self.queue.inputs.truncate(mark);
        outcome
    }
}
