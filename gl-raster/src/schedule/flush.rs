//! Draws a queue: for each wave, its geometry on all workers, and then its tiles on all workers.

use crate::geometry::assembly::{self, bin_pixels};
use crate::geometry::stream::tessellation::control;
use crate::geometry::stream::{self, Chunk};
use crate::raster::pass::Plan;
use crate::raster::record::Bins;
use crate::raster::tile::{Canvas, TILE};
use crate::raster::{Painter, TileScratch};
use crate::schedule::jobs::{Job, Part, Wave, Waves};
use crate::schedule::queue::{Command, Queue};
use crate::simd::Isa;
use crate::system::{Mutex, OutOfMemory, Workers};
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize};

/// Bins beyond this many bytes are freed after a flush.
const KEPT_BYTES: usize = 96 << 20;
/// Less work than this many visits to a tile is not worth waking a worker for.
const VISITS_FOR_A_WORKER: usize = 12;

#[derive(Default)]
pub struct WorkerScratch {
    pub stream: stream::Scratch,
    pub assembly: assembly::Scratch,
    pub control: control::Scratch,
    pub compute: super::compute::Scratch,
    tiles: Option<TileScratch>,
}

/// Memory that flushes reuse.
#[derive(Default)]
pub struct Resources {
    bins: Vec<Bins>,
    pub(super) workers: Vec<Mutex<WorkerScratch>>,
}

pub(super) struct Flush<'a, 'c> {
    queue: &'a Queue,
    plans: &'a [Plan<'a>],
    canvas: &'a Canvas<'c>,
    workers: Workers,
    scratch: &'a [Mutex<WorkerScratch>],
}

/// Returns how many fragments it shaded. When memory runs out, it draws what it can.
pub fn flush<S: Isa>(
    s: S,
    queue: &Queue,
    canvas: &Canvas,
    workers: Workers,
    resources: &mut Resources,
) -> Result<u64, OutOfMemory> {
    let mut plans = Vec::new();
    plans.try_reserve_exact(queue.passes.len())?;
    plans.extend(queue.passes.iter().map(|pass| queue.plan(pass, canvas.kind)));
    let mut fragments = 0;
    for_each_wave(s, queue, &plans, canvas, workers, resources, |flush, wave, bins| {
        fragments += flush.draw_tiles(s, wave, bins)?;
        Ok(())
    })?;
    Ok(fragments)
}

/// Bins the geometry of each wave in turn, and gives it to `draw`. It goes on after a failure.
pub(super) fn for_each_wave<S: Isa>(
    s: S,
    queue: &Queue,
    plans: &[Plan],
    canvas: &Canvas,
    workers: Workers,
    resources: &mut Resources,
    mut draw: impl FnMut(&Flush, &Wave, &[Bins]) -> Result<(), OutOfMemory>,
) -> Result<(), OutOfMemory> {
    resources.workers.resize_with(workers.threads(), Mutex::default);
    let flush = Flush { queue, plans, canvas, workers, scratch: &resources.workers };
    let mut outcome = Ok(());
    for wave in Waves::new(queue, plans, workers.threads()) {
        if resources.bins.len() < wave.jobs.len() {
            resources.bins.resize_with(wave.jobs.len(), Bins::default);
        }
        let bins = &mut resources.bins[..wave.jobs.len()];
        outcome = outcome.and(flush.process_geometry(s, &wave, bins)).and(draw(&flush, &wave, bins));
    }
    let mut kept = 0;
    resources.bins.retain(|bins| {
        kept += bins.bytes();
        kept <= KEPT_BYTES
    });
    outcome
}

impl Flush<'_, '_> {
    fn process_geometry<S: Isa>(&self, s: S, wave: &Wave, bins: &mut [Bins]) -> Result<(), OutOfMemory> {
        let count = wave.jobs.iter().filter(|job| matches!(job, Job::Geometry(_))).count();
        let jobs = Mutex::new(wave.jobs.iter().zip(bins.iter_mut()));
        self.workers.run(count, &|worker| {
            let scratch = &mut *self.scratch[worker].lock();
            scratch.stream.uniforms.forget();
            let next = || jobs.lock().next();
            while let Some((job, bins)) = next() {
                bins.reset(self.canvas.tiles()[1]);
                if let Job::Geometry(parts) = job {
                    let outcome = wave.parts[parts.clone()]
                        .iter()
                        .try_for_each(|part| self.bin(s, part, scratch, bins));
                    bins.finish(s, outcome);
                }
            }
        });
        bins.iter().find_map(|bins| bins.failure).map_or(Ok(()), Err)
    }

    fn bin<S: Isa>(
        &self,
        s: S,
        part: &Part,
        scratch: &mut WorkerScratch,
        bins: &mut Bins,
    ) -> Result<(), OutOfMemory> {
        let queue = self.queue;
        match &queue.commands[part.command] {
            Command::Clear(_) => Ok(()),
            Command::Pixels { pass, .. } | Command::Draw { pass, .. }
                if !self.plans[*pass].reaches_layer() =>
            {
                Ok(())
            }
            Command::Pixels { pass, index } => bin_pixels(
                s,
                (*pass, &self.plans[*pass]),
                (*index, &queue.pixel_draws[*index]),
                &mut scratch.assembly,
                bins,
            ),
            Command::Draw { pass, draw } => {
                let chunk = Chunk {
                    plan: &self.plans[*pass],
                    transform: &queue.transforms[draw.transform],
                    uniforms: queue.uniforms.get(&draw.uniforms),
                    topology: draw.topology,
                    store: &queue.inputs,
                    inputs: &draw.inputs,
                    patches: draw.patches.as_deref(),
                    positions: part.positions.clone(),
                    instance: part.instance,
                };
                assembly::bin(s, chunk.open(s, &mut scratch.stream)?, *pass, &mut scratch.assembly, bins)
            }
        }
    }

    /// Returns how many fragments it shaded.
    fn draw_tiles<S: Isa>(&self, s: S, wave: &Wave, bins: &[Bins]) -> Result<u64, OutOfMemory> {
        let fragments = AtomicU64::new(0);
        let tiles = TileQueue::new(self.canvas.tiles());
        let is_finished = AtomicBool::new(false);
        self.workers.run(self.useful_workers(wave, bins), &|worker| {
            let scratch = &mut self.scratch[worker].lock().tiles;
            if scratch.is_none() {
                *scratch = TileScratch::new().ok();
            }
            let painter = scratch
                .as_mut()
                .map(|scratch| Painter::new(self.canvas, self.plans, &self.queue.pixel_draws, scratch));
            let Some(Ok(mut painter)) = painter else { return };
            for tile in tiles.claims() {
                painter.begin(tile);
                for (job, bins) in wave.jobs.iter().zip(bins) {
                    match job {
                        Job::Clear(clear) => painter.clear(s, clear),
                        Job::Geometry(_) if bins.reaches(tile) => painter.draw(s, bins),
                        Job::Geometry(_) => {}
                    }
                }
                painter.end(s);
            }
            fragments.fetch_add(painter.fragments, Relaxed);
            is_finished.store(true, Relaxed);
        });
        is_finished.into_inner().then_some(fragments.into_inner()).ok_or(OutOfMemory)
    }

    fn useful_workers(&self, wave: &Wave, bins: &[Bins]) -> usize {
        let [columns, rows] = self.canvas.tiles();
        let enough = self.workers.threads() * VISITS_FOR_A_WORKER;
        let mut visits = 0;
        for (job, bins) in wave.jobs.iter().zip(bins) {
            visits += match job {
                _ if visits >= enough => break,
                Job::Clear(clear) => {
                    let area = clear.area.intersect(self.canvas.kind.bounds);
                    area.width() as usize * area.height() as usize / (4 * TILE * TILE)
                }
                Job::Geometry(_) => bins.tile_visits(enough),
            };
        }
        (1 + visits / VISITS_FOR_A_WORKER).min(columns * rows)
    }
}

/// Hands out tiles. A worker keeps to one row, whose memory it streams through, until all rows are started;
/// then it helps with the others.
struct TileQueue {
    columns: usize,
    next_row: AtomicUsize,
    next_columns: Vec<AtomicUsize>,
}

impl TileQueue {
    fn new([columns, rows]: [usize; 2]) -> Self {
        Self {
            columns,
            next_row: AtomicUsize::new(0),
            next_columns: (0..rows).map(|_| AtomicUsize::new(0)).collect(),
        }
    }

    fn claims(&self) -> impl Iterator<Item = [usize; 2]> {
        let rows = self.next_columns.len();
        let fresh =
            std::iter::repeat_with(|| self.next_row.fetch_add(1, Relaxed)).take_while(move |row| *row < rows);
        fresh.chain((0..rows).rev()).flat_map(move |row| {
            let columns = std::iter::repeat_with(move || self.next_columns[row].fetch_add(1, Relaxed));
            columns.take_while(|column| *column < self.columns).map(move |column| [column, row])
        })
    }
}
