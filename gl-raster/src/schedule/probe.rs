//! Finds what a queue is about to do to one pixel.

use super::flush::{Resources, for_each_wave};
use super::jobs::Job;
use super::queue::{Command, Queue};
use crate::raster::pass::Plan;
use crate::raster::tile::Canvas;
use crate::raster::{Probe, ProbedPass};
use crate::resource::pixel_history::PixelEvent;
use crate::resource::state::PrimitiveState;
use crate::resource::{Rect, Topology};
use crate::simd::Isa;
use crate::system::{OutOfMemory, Workers};

/// Primitives that the scissor or culling would remove must reach the pixel too, to be reported.
fn probing(state: &PrimitiveState, pixel: Rect) -> PrimitiveState {
    let mut state = state.clone();
    state.scissor = pixel;
    state.polygon.culled = [false; 2];
    state
}

fn has_polygons(queue: &Queue, number: usize, plan: &Plan) -> bool {
    let topology = plan.geometry_shader().map(|(stage, _)| stage.output).or_else(|| {
        queue.commands.iter().find_map(|command| match command {
            Command::Draw { pass, draw } if *pass == number => Some(draw.topology),
            _ => None,
        })
    });
    topology.is_some_and(|topology| topology.drawn_as() == Topology::Triangles)
}

/// The draws of a pass must be all polygons or all not, as they are when the queue holds one command.
pub fn probe<S: Isa>(
    s: S,
    queue: &Queue,
    canvas: &Canvas,
    pixel: Rect,
    workers: Workers,
    resources: &mut Resources,
    report: &mut dyn FnMut(PixelEvent),
) -> Result<(), OutOfMemory> {
    if !canvas.kind.bounds.contains(pixel) {
        return Ok(());
    }
    let own_states = Vec::from_iter(queue.passes.iter().map(|pass| &queue.primitive_states[pass.primitive]));
    let states = Vec::from_iter(own_states.iter().map(|state| probing(state, pixel)));
    let plans =
        queue.passes.iter().zip(&states).map(|(pass, state)| queue.plan_under(pass, state, canvas.kind));
    // Only the real draw counts for a query, and stores.
    let plans = Vec::from_iter(plans.map(|plan| Plan { counter: None, is_rehearsal: true, ..plan }));
    let passes = Vec::from_iter(plans.iter().zip(own_states).enumerate().map(|(number, (plan, state))| {
        ProbedPass { plan, state, has_polygons: has_polygons(queue, number, plan) }
    }));

    let mut probe = Probe::new(s, canvas, &plans, &queue.pixel_draws, pixel)?;
    for_each_wave(s, queue, &plans, canvas, workers, resources, |_, wave, bins| {
        for (job, bins) in wave.jobs.iter().zip(bins) {
            match job {
                Job::Clear(clear) => report(probe.clear(s, clear)),
                Job::Geometry(_) if bins.reaches(probe.tile) => probe.draw(s, bins, &passes, report),
                Job::Geometry(_) => {}
            }
        }
        Ok(())
    })
}
