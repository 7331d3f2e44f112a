//! Cuts the queue into jobs of about equal size for the workers, and the jobs into waves of bounded memory.

use crate::geometry::assembly::must_stay_whole;
use crate::raster::pass::Plan;
use crate::raster::record::{HEADER_WORDS, Varying};
use crate::resource::{Clear, Topology};
use crate::schedule::queue::{Command, Draw, Queue};
use crate::simd::LANES;
use std::ops::Range;

/// The most elements in a job, so that its vertices stay in the second-level cache.
pub const LARGEST_JOB: u32 = 6144;
const SMALLEST_JOB: u32 = 768;
/// What any draw costs, in elements.
const DRAW_COST: u32 = 24;
/// A wave's records take about this many bytes at most.
const WAVE_BYTES: usize = 24 << 20;

/// What a clear counts for in that bound.
const CLEAR_BYTES: usize = 4096;

/// A command, or for a draw some positions of one of its instances.
pub struct Part {
    pub command: usize,
    pub instance: u32,
    pub positions: Range<u32>,
}

pub enum Job<'a> {
    Clear(&'a Clear),
    /// Of the wave's parts.
    Geometry(Range<usize>),
}

/// Jobs whose geometry is all processed before any of their tiles is drawn.
#[derive(Default)]
pub struct Wave<'a> {
    pub parts: Vec<Part>,
    pub jobs: Vec<Job<'a>>,
}

pub struct Waves<'a> {
    queue: &'a Queue,
    plans: &'a [Plan<'a>],
    job_size: u32,
    /// Where the next part starts.
    command: usize,
    instance: u32,
    position: u32,
}

impl<'a> Waves<'a> {
    pub fn new(queue: &'a Queue, plans: &'a [Plan<'a>], threads: usize) -> Self {
        let cost = |command: &Command| match command {
            Command::Draw { draw: Draw { inputs, .. }, .. } => {
                (u64::from(inputs.count) + u64::from(DRAW_COST)).saturating_mul(inputs.instances.into())
            }
            _ => DRAW_COST.into(),
        };
        let share = queue.commands.iter().map(cost).fold(0, u64::saturating_add) / (8 * threads as u64);
        let job_size = share.clamp(SMALLEST_JOB.into(), LARGEST_JOB.into()) as u32;
        Self { queue, plans, job_size, command: 0, instance: 0, position: 0 }
    }

    /// Moves on from a part that ends at `end`.
    fn advance(&mut self, draw: Option<&Draw>, end: u32) {
        self.position = end;
        if draw.is_none_or(|draw| end == draw.inputs.count) {
            self.position = 0;
            self.instance += 1;
        }
        if draw.is_none_or(|draw| self.instance == draw.inputs.instances) {
            self.instance = 0;
            self.command += 1;
        }
    }
}

/// As if nothing were culled or clipped.
fn bytes_per_element(plan: &Plan, draw: Option<&Draw>) -> usize {
    let record = 4 * HEADER_WORDS + size_of::<Varying>() * plan.record_varyings.count(true);
    let is_triangle_list = draw.is_some_and(|draw| draw.topology == Topology::Triangles);
    record * if plan.primitive.polygon.has_outlines() { 3 } else { 1 } / if is_triangle_list { 3 } else { 1 }
}

/// How many elements each of a draw's may turn into.
fn amplification(plan: &Plan) -> u32 {
    plan.geometry_shader().map_or(1, |(stage, _)| stage.max_vertices.max(1) * stage.invocations)
}

/// The end of the chunk that starts at `start` and comes to about `size` elements.
pub fn chunk_end(queue: &Queue, plan: &Plan, draw: &Draw, start: u32, size: u32) -> u32 {
    // However much they grow, a geometry shader needs a vector of primitives to work on.
    let (size, remainder) = match plan.geometry_shader() {
        Some((stage, _)) => {
            let primitives = (LANES as u32).div_ceil(stage.invocations);
            ((size / amplification(plan)).max(primitives * stage.input.corners() as u32), 0)
        }
        // A short remainder is not worth a chunk of its own.
        None => (size, SMALLEST_JOB / 2),
    };
    let end = if draw.inputs.count - start < size + remainder { draw.inputs.count } else { start + size };
    let ends = queue.inputs.run_ends(&draw.inputs);
    if must_stay_whole(plan, draw.topology) {
        ends[ends.partition_point(|run_end| *run_end < end)]
    } else {
        end
    }
}

impl<'a> Iterator for Waves<'a> {
    type Item = Wave<'a>;

    fn next(&mut self) -> Option<Wave<'a>> {
        let mut wave = Wave::default();
        let mut bytes = 0;
        // The elements that the last job can still take.
        let mut room = 0u32;
        while bytes < WAVE_BYTES
            && let Some(command) = self.queue.commands.get(self.command)
        {
            let (pass, draw) = match command {
                Command::Clear(index) => {
                    wave.jobs.push(Job::Clear(&self.queue.clears[*index]));
                    room = 0;
                    bytes += CLEAR_BYTES;
                    self.advance(None, 0);
                    continue;
                }
                Command::Draw { pass, draw } => (*pass, Some(draw)),
                Command::Pixels { pass, .. } => (*pass, None),
            };
            if room < 2 * DRAW_COST {
                wave.jobs.push(Job::Geometry(wave.parts.len()..wave.parts.len()));
                room = self.job_size;
            }
            let plan = &self.plans[pass];
            let end = draw.map_or(0, |draw| chunk_end(self.queue, plan, draw, self.position, room));
            let cost = (end - self.position).saturating_mul(amplification(plan)).saturating_add(DRAW_COST);
            wave.parts.push(Part {
                command: self.command,
                instance: self.instance,
                positions: self.position..end,
            });
            if let Some(Job::Geometry(parts)) = wave.jobs.last_mut() {
                parts.end += 1;
            }
            room = room.saturating_sub(cost);
            bytes += cost as usize * bytes_per_element(plan, draw);
            self.advance(draw, end);
        }
        (!wave.jobs.is_empty()).then_some(wave)
    }
}
