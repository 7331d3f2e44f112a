//! The rasterizer's front door: set state, queue work, flush it into a target.

mod capture;
mod program;
mod record;
mod state;
mod watch;

pub use crate::geometry::stream::tessellation::control::PatchDraw;
pub use watch::PixelHistory;

use crate::raster::tile::Canvas;
use crate::resource::{Rect, Storage, Target};
use crate::sampler::Binding;
use crate::schedule::{self, Queue, Resources};
use crate::simd::{baseline, dispatch};
use crate::system::{OutOfMemory, Settings, StandardFloatMode, Workers};
use program::CurrentProgram;
use state::Reads;
use std::sync::Arc;
use std::sync::atomic::AtomicU64;

/// Totals since the renderer was made.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Statistics {
    pub draws: u64,
    /// Runs of draws whose fragments have the same state.
    pub passes: u64,
    /// Submitted, before culling.
    pub triangles: u64,
    /// Shaded.
    pub fragments: u64,
    /// Flushes in which a shader's loop ended only for having had too many turns.
    pub endless_loops: u64,
}

/// Setters are cheap, and cheaper still when nothing changes. Queued work keeps the state that it was given.
pub struct Renderer {
    settings: Settings,
    queue: Queue,
    textures: [Option<Binding>; Binding::UNITS],
    program: CurrentProgram,
    storage: Option<Arc<Storage>>,
    counter: Option<Arc<AtomicU64>>,
    /// What the current state reads, once worked out.
    reads: Option<Reads>,
    /// The queue's last pass has the current state.
    pass_is_current: bool,
    resources: Resources,
    /// A command was dropped for want of memory, which the next flush reports.
    failure: Option<OutOfMemory>,
    statistics: Statistics,
    watch: Option<watch::Watch>,
}

/// Empties the queue even on a panic, which would otherwise come again with every flush.
struct Emptied<'a>(&'a mut Renderer);

impl Drop for Emptied<'_> {
    fn drop(&mut self) {
        self.0.discard();
    }
}

impl Renderer {
    pub fn new(settings: Settings) -> Self {
        Self {
            settings,
            queue: Queue::default(),
            textures: [const { None }; Binding::UNITS],
            program: CurrentProgram::default(),
            storage: None,
            counter: None,
            reads: None,
            pass_is_current: false,
            resources: Resources::default(),
            failure: None,
            statistics: Statistics::default(),
            watch: None,
        }
    }

    pub fn is_empty(&self) -> bool {
        self.queue.commands.is_empty() && self.queue.passes.is_empty() && self.failure.is_none()
    }

    /// The queue holds more than clears.
    pub fn has_primitives(&self) -> bool {
        !self.queue.passes.is_empty()
    }

    /// The queue has reached its memory bound: flush before adding more.
    pub fn is_full(&self) -> bool {
        self.queue.is_full()
    }

    /// The queue begins by clearing every colour of a target of this size, so what it holds is not read.
    pub fn replaces_all_colors(&self, [width, height]: [u32; 2]) -> bool {
        self.queue.replaces_all_colors(Rect::new(0, 0, width as i32, height as i32))
    }

    /// Draws the queue into `target` and empties it.
    pub fn flush(&mut self, target: Target) -> Result<(), OutOfMemory> {
        Emptied(self).0.draw_queue(target, None)
    }

    /// The same for a layered framebuffer. `each_layer` must call the function that it gets with a target for each
    /// layer in turn.
    pub fn flush_layers<E>(
        &mut self,
        each_layer: impl FnOnce(&mut dyn FnMut(Target, u32) -> Result<(), OutOfMemory>) -> Result<(), E>,
    ) -> Result<(), E> {
        let emptied = Emptied(self);
        each_layer(&mut |target, layer| emptied.0.draw_queue(target, Some(layer)))
    }

    fn draw_queue(&mut self, target: Target, layer: Option<u32>) -> Result<(), OutOfMemory> {
        let _mode = StandardFloatMode::enter_without_denormals();
        let Self { settings, queue, resources, statistics, failure, watch, .. } = self;
        if !target.size.contains(&0) {
            let mut canvas = Canvas::new(target, queue.may_set_stencil());
            canvas.kind.layer = layer;
            let workers = Workers::new(settings.threads);
            if let Some(watch) = watch
                && layer.is_none_or(|layer| layer == 0)
            {
                // Every level gives the same bits, so the probe is compiled for one.
                let pixel = watch.pixel;
                schedule::probe(baseline(), queue, &canvas, pixel, workers, resources, &mut |event| {
                    watch.note(event)
                })?;
            }
            statistics.fragments +=
                dispatch!(settings.simd, s => schedule::flush(s, queue, &canvas, workers, resources))?;
            statistics.endless_loops += u64::from(queue.take_reached_loop_bound());
        }
        failure.map_or(Ok(()), Err)
    }

    /// Empties the queue without drawing it.
    pub fn discard(&mut self) {
        self.queue.clear();
        self.pass_is_current = false;
        self.failure = None;
    }

    pub fn statistics(&self) -> Statistics {
        self.statistics
    }
}
