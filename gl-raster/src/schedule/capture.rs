//! Processes one draw at once, on all workers, and hands its primitives back in order.

use super::jobs::{LARGEST_JOB, chunk_end};
use super::{Draw, Queue, Resources};
use crate::geometry::assembly::{self, Feedback};
use crate::geometry::stream::Chunk;
use crate::raster::pass::Plan;
use crate::resource::Captured;
use crate::simd::Isa;
use crate::system::{Mutex, OutOfMemory, Workers};
use std::ops::Range;

/// Each chunk's instance and positions.
fn chunks<'a>(queue: &'a Queue, plan: &'a Plan, draw: &'a Draw) -> impl Iterator<Item = (u32, Range<u32>)> {
    let from = move |start: u32| {
        (start < draw.inputs.count).then(|| start..chunk_end(queue, plan, draw, start, LARGEST_JOB))
    };
    (0..draw.inputs.instances).flat_map(move |instance| {
        std::iter::successors(from(0), move |last| from(last.end)).map(move |positions| (instance, positions))
    })
}

/// The draw is under the queue's current transform, and the plan's uniforms.
pub fn capture<S: Isa>(
    s: S,
    queue: &Queue,
    (plan, draw): (&Plan, &Draw),
    workers: Workers,
    resources: &mut Resources,
    sink: &mut dyn FnMut(Captured),
) -> Result<(), OutOfMemory> {
    resources.workers.resize_with(workers.threads(), Mutex::default);
    resources.captured.resize_with(workers.threads(), Feedback::default);
    let Resources { workers: scratch, captured, .. } = resources;
    let mut chunks = chunks(queue, plan, draw);
    let mut outcome = Ok(());
    loop {
        // One chunk for each worker at a time keeps the memory bounded.
        let wave: Vec<_> = chunks.by_ref().take(captured.len()).collect();
        if wave.is_empty() {
            return outcome;
        }
        let jobs = Mutex::new(wave.iter().cloned().zip(captured.iter_mut()));
        workers.run(wave.len(), &|worker| {
            let scratch = &mut *scratch[worker].lock();
            let next = || jobs.lock().next();
            while let Some(((instance, positions), feedback)) = next() {
                let chunk = Chunk {
                    plan,
                    transform: queue.transforms.current(),
                    uniforms: plan.uniforms,
                    topology: draw.topology,
                    store: &queue.inputs,
                    inputs: &draw.inputs,
                    positions,
                    instance,
                };
                let stream = chunk.open(s, &mut scratch.stream);
                let outcome =
                    stream.and_then(|stream| assembly::capture(s, stream, &mut scratch.assembly, feedback));
                feedback.failure = feedback.failure.or(outcome.err());
            }
        });
        for feedback in &mut captured[..wave.len()] {
            outcome = outcome.and(feedback.deliver(sink));
        }
    }
}
