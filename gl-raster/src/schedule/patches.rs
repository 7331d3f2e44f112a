//! Runs the control stage of some patches at once, on all workers.

use super::{Draw, Queue, Resources};
use crate::geometry::stream::tessellation::control::{self, Job, PatchDraw};
use crate::geometry::vertex::{Fetcher, Selection, Stage};
use crate::raster::pass::Plan;
use crate::resource::Patches;
use crate::shader::Shaders;
use crate::simd::Isa;
use crate::system::{Mutex, OutOfMemory, Workers, grow, grow_with};
use std::sync::atomic::AtomicU32;

/// The draw is under the queue's current transform and uniforms.
pub fn control_patches<S: Isa>(
    s: S,
    queue: &Queue,
    (plan, draw): (&Plan, &Draw),
    patches: &PatchDraw,
    workers: Workers,
    resources: &mut Resources,
) -> Result<Patches, OutOfMemory> {
    let Some((tessellation, _)) = plan.shaders.and_then(Shaders::evaluation) else {
        return Ok(Patches::default());
    };
    let vertices = patches.output_vertices(tessellation);
    let stride = tessellation.patch_words + vertices as usize * tessellation.vertex_words;
    let count = (patches.patches.end - patches.patches.start) as usize;
    let mut made = Patches { stride, vertices, ..Patches::default() };
    grow_with(&mut made.words, count * stride, AtomicU32::default)?;
    grow(&mut made.ends, count)?;

    let mut words = &made.words[..];
    let mut counts = &mut made.ends[..];
    let per_instance = u64::from(patches.per_instance);
    let jobs = Vec::from_iter(patches.batches(tessellation).map(|(first, count)| {
        let instance = (first / per_instance) as u32;
        let fetcher =
            Fetcher { store: &queue.inputs, inputs: &draw.inputs, selection: Selection::List(&[]), instance };
        Job {
            stage: Stage { plan, transform: queue.transforms.current(), fetcher, domain: None },
            draw: patches,
            uniforms: queue.uniforms.current(),
            number: (first % per_instance) as u32,
            words: words.split_off(..count * stride).unwrap_or_default(),
            counts: counts.split_off_mut(..count).unwrap_or_default(),
        }
    }));

    resources.workers.resize_with(workers.threads(), Mutex::default);
    let outcome = Mutex::new(Ok(()));
    let most_workers = jobs.len();
    let jobs = Mutex::new(jobs.into_iter());
    workers.run(most_workers, &|worker| {
        let scratch = &mut resources.workers[worker].lock().control;
        let next = || jobs.lock().next();
        if let Err(failure) = std::iter::from_fn(next).try_for_each(|job| control::run(s, job, scratch)) {
            *outcome.lock() = Err(failure);
        }
    });
    drop(jobs);
    (*outcome.lock())?;

    let mut end = 0;
    for count in &mut made.ends {
        end += *count;
        *count = end;
    }
    Ok(made)
}
