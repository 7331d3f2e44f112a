//! Runs a compute shader's work groups on all workers.
//!
//! Small groups share a batch, whose lanes go in step and so need no barrier. A large group takes up to four batches,
//! each of which runs to its next barrier in turn. One that never reaches a barrier just ends.

use super::Resources;
use crate::resource::limits::GROUP_INVOCATIONS;
use crate::shader::{ComputeStage, Environment, Input, Machine, Memory, Routine};
use crate::simd::{BATCH, Count, Isa, LANES, Lanes};
use crate::system::{Mutex, OutOfMemory, Workers, grow_with};
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicU32, AtomicU64};

const BATCH_LANES: usize = BATCH * LANES;
/// The groups of a batch have no more words of shared variables than this, so that they stay in the cache.
const BATCH_SHARED_WORDS: usize = 1 << 14;
/// A worker takes so many teams at a time, if there are plenty.
const MOST_CLAIMED: u64 = 16;

#[derive(Default)]
pub struct Scratch {
    machines: [Machine; GROUP_INVOCATIONS / BATCH_LANES],
    shared: Vec<AtomicU32>,
}

/// The groups that run together.
struct Team<'a> {
    stage: &'a ComputeStage,
    routine: Routine<'a>,
    /// Of the whole dispatch, along each axis.
    extent: [u32; 3],
    /// Counted along x first.
    first: u64,
    groups: usize,
}

pub fn dispatch<S: Isa>(
    s: S,
    (stage, routine): (&ComputeStage, Routine),
    environment: (&[u32], &[crate::sampler::Binding], &crate::resource::Storage),
    extent: [u32; 3],
    workers: Workers,
    resources: &mut Resources,
) -> Result<(), OutOfMemory> {
    let total: u64 = extent.into_iter().map(u64::from).product();
    let team_size =
        (BATCH_LANES / stage.invocations).min(BATCH_SHARED_WORDS / stage.shared_words.max(1)).max(1) as u64;
    let teams = total.div_ceil(team_size);
    let claimed = (teams / (8 * workers.threads() as u64)).clamp(1, MOST_CLAIMED);

    resources.workers.resize_with(workers.threads(), Mutex::default);
    let next_team = AtomicU64::new(0);
    let outcome = Mutex::new(Ok(()));
    workers.run(teams.try_into().unwrap_or(usize::MAX), &|worker| {
        let scratch = &mut resources.workers[worker].lock().compute;
        let (uniforms, bindings, storage) = environment;
        let memory = Memory { storage, ..Memory::default() };
        let environment = Environment { memory, ..Environment::new(uniforms, bindings, false) };
        let claims = std::iter::repeat_with(|| next_team.fetch_add(claimed, Relaxed));
        let own = claims.flat_map(|first| first..first + claimed).take_while(|team| *team < teams);
        for first in own.map(|team| team * team_size) {
            let team =
                Team { stage, routine, extent, first, groups: (total - first).min(team_size) as usize };
            if let Err(failure) = team.run(s, environment, scratch) {
                return *outcome.lock() = Err(failure);
            }
        }
    });
    *outcome.lock()
}

impl Team<'_> {
    fn run<S: Isa>(&self, s: S, environment: Environment, scratch: &mut Scratch) -> Result<(), OutOfMemory> {
        // A load takes four words, and is quickest if they exist.
        let shared_words = self.groups * self.stage.shared_words + 3;
        grow_with(&mut scratch.shared, shared_words, AtomicU32::default)?;
        scratch.shared[..shared_words].iter_mut().for_each(|word| *word.get_mut() = 0);
        let memory = Memory { shared: &scratch.shared[..shared_words], ..environment.memory };
        let environment = &Environment { memory, ..environment };

        let lanes = self.groups * self.stage.invocations;
        let machines = &mut scratch.machines[..lanes.div_ceil(BATCH_LANES)];
        let count = |batch: usize| Count((lanes - batch * BATCH_LANES).min(BATCH_LANES));
        let mut is_waiting = [false; GROUP_INVOCATIONS / BATCH_LANES];
        for (batch, machine) in machines.iter_mut().enumerate() {
            machine.reserve(self.routine)?;
            self.load_inputs(batch * BATCH_LANES, count(batch), machine);
            is_waiting[batch] = machine.run(s, self.routine, environment, count(batch)).is_some();
        }
        while is_waiting.contains(&true) {
            for (batch, machine) in machines.iter_mut().enumerate() {
                is_waiting[batch] =
                    is_waiting[batch] && machine.resume(s, self.routine, environment, count(batch)).is_some();
            }
        }
        Ok(())
    }

    /// `first` is the batch's first lane in the team.
    #[inline(never)]
    fn load_inputs(&self, first: usize, count: Count, machine: &mut Machine) {
        let invocations = self.stage.invocations;
        let [width, height, _] = self.extent.map(u64::from);
        for &(input, register) in &self.routine.code.inputs {
            let row: &mut [Lanes] = &mut machine.row(register).0;
            let lanes: &mut [u32] = &mut bytemuck::cast_slice_mut(row)[..count.0];
            for (member, lanes) in lanes.chunks_mut(invocations).enumerate() {
                let group = self.first + member as u64;
                match input {
                    Input::WorkGroup(0) => lanes.fill((group % width) as u32),
                    Input::WorkGroup(1) => lanes.fill((group / width % height) as u32),
                    Input::WorkGroup(_) => lanes.fill((group / width / height) as u32),
                    Input::SharedStart => lanes.fill((member * self.stage.shared_words) as u32),
                    _ => lanes.iter_mut().zip(first as u32..).for_each(|(lane, number)| *lane = number),
                }
            }
        }
    }
}
