//! Cuts the queue into jobs of about equal size for the workers, and the jobs into waves of bounded memory.

use crate::assembly::must_stay_whole;
use crate::plan::Plan;
use crate::queue::{Command, Draw, Queue};
use crate::record::{HEADER_WORDS, Varying};
use crate::{Clear, Topology};
use std::ops::Range;

/// The most elements in a job, so that its vertices stay in the second-level cache.
pub const LARGEST_JOB: u32 = 6144;
const SMALLEST_JOB: u32 = 768;
/// What any draw costs, in elements.
const DRAW_COST: u32 = 24;
/// A wave's records take about this many bytes at most.
const WAVE_BYTES: usize = 24 << 20;

/// A command, or for a draw some of its positions.
pub struct Part {
    pub command: usize,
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
    command: usize,
    position: u32,
}

impl<'a> Waves<'a> {
    pub fn new(queue: &'a Queue, plans: &'a [Plan<'a>], threads: usize) -> Self {
        let cost = |command: &Command| match command {
            Command::Draw { draw, .. } => u64::from(draw.inputs.count) + u64::from(DRAW_COST),
            _ => DRAW_COST.into(),
        };
        let share = queue.commands.iter().map(cost).sum::<u64>() / (8 * threads as u64);
        let job_size = share.clamp(SMALLEST_JOB.into(), LARGEST_JOB.into()) as u32;
        Self { queue, plans, job_size, command: 0, position: 0 }
    }
}

/// As if nothing were culled or clipped.
fn bytes_per_element(plan: &Plan, draw: Option<&Draw>) -> usize {
    let record = 4 * HEADER_WORDS + size_of::<Varying>() * plan.kept.count(true);
    let is_triangle_list = draw.is_some_and(|draw| draw.topology == Topology::Triangles);
    record * if plan.primitive.polygon.has_outlines() { 3 } else { 1 } / if is_triangle_list { 3 } else { 1 }
}

/// The end of the chunk of about `size` elements that starts at `start`.
pub fn chunk_end(queue: &Queue, plan: &Plan, draw: &Draw, start: u32, size: u32) -> u32 {
    // A short remainder is not worth a chunk of its own.
    let end =
        if draw.inputs.count - start < size + SMALLEST_JOB / 2 { draw.inputs.count } else { start + size };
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
        let (mut wave, mut bytes, mut room) = (Wave::default(), 0, 0u32);
        while let Some(command) = self.queue.commands.get(self.command).filter(|_| bytes < WAVE_BYTES) {
            let (pass, draw) = match command {
                Command::Clear(clear) => {
                    wave.jobs.push(Job::Clear(clear));
                    (self.command, room, bytes) = (self.command + 1, 0, bytes + 4096);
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
            let cost = (end - self.position).saturating_add(DRAW_COST);
            wave.parts.push(Part { command: self.command, positions: self.position..end });
            if let Some(Job::Geometry(parts)) = wave.jobs.last_mut() {
                parts.end += 1;
            }
            (room, bytes) =
                (room.saturating_sub(cost), bytes + cost as usize * bytes_per_element(plan, draw));
            let is_done = draw.is_none_or(|draw| end == draw.inputs.count);
            (self.command, self.position) = if is_done { (self.command + 1, 0) } else { (self.command, end) };
        }
        (!wave.jobs.is_empty()).then_some(wave)
    }
}
