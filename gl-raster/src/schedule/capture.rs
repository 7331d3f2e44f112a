//! Processes one draw at once, on all workers, and hands its primitives back in order.

use super::jobs::{LARGEST_JOB, chunk_end};
use super::{Draw, Queue, Resources};
use crate::geometry::assembly;
use crate::geometry::stream::{Chunk, Stream};
use crate::raster::pass::Plan;
use crate::simd::Isa;
use crate::system::{Mutex, OutOfMemory, Workers};
use std::ops::Range;

/// So many at a time keep the memory bounded.
const CHUNKS_FOR_A_WORKER: usize = 4;

/// Each chunk's instance and positions.
fn chunks<'a>(queue: &'a Queue, plan: &'a Plan, draw: &'a Draw) -> impl Iterator<Item = (u32, Range<u32>)> {
    let from = move |start: u32| {
        (start < draw.inputs.count).then(|| start..chunk_end(queue, plan, draw, start, LARGEST_JOB))
    };
    (0..draw.inputs.instances).flat_map(move |instance| {
        std::iter::successors(from(0), move |last| from(last.end)).map(move |positions| (instance, positions))
    })
}

/// The draw is under the queue's current transform, and the plan's uniforms. A worker runs `keep` on each chunk's
/// stream, and the calling thread then gives what it kept to `deliver`.
pub fn capture<S: Isa, T: Default + Send>(
    s: S,
    queue: &Queue,
    (plan, draw): (&Plan, &Draw),
    workers: Workers,
    resources: &mut Resources,
    keep: impl Fn(Stream, &mut assembly::Scratch, &mut T) -> Result<(), OutOfMemory> + Sync,
    mut deliver: impl FnMut(&mut T) -> Result<(), OutOfMemory>,
) -> Result<(), OutOfMemory> {
    resources.workers.resize_with(workers.threads(), Mutex::default);
    let scratch = &resources.workers;
    let mut captured: Vec<_> =
        (0..CHUNKS_FOR_A_WORKER * workers.threads()).map(|_| (T::default(), Ok(()))).collect();
    let mut chunks = chunks(queue, plan, draw);
    let mut outcome = Ok(());
    loop {
        let wave: Vec<_> = chunks.by_ref().take(captured.len()).collect();
        if wave.is_empty() {
            return outcome;
        }
        let jobs = Mutex::new(wave.iter().cloned().zip(captured.iter_mut()));
        workers.run(wave.len(), &|worker| {
            let scratch = &mut *scratch[worker].lock();
            let next = || jobs.lock().next();
            while let Some(((instance, positions), (kept, outcome))) = next() {
                let chunk = Chunk {
                    plan,
                    transform: queue.transforms.current(),
                    uniforms: plan.uniforms,
                    topology: draw.topology,
                    store: &queue.inputs,
                    inputs: &draw.inputs,
                    patches: draw.patches.as_deref(),
                    positions,
                    instance,
                };
                let stream = chunk.open(s, &mut scratch.stream);
                *outcome = stream.and_then(|stream| keep(stream, &mut scratch.assembly, kept));
            }
        });
        for (kept, of_chunk) in &mut captured[..wave.len()] {
            outcome = outcome.and(*of_chunk).and(deliver(&mut std::mem::take(kept)));
        }
    }
}
