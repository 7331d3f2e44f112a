//! The diagnostics that the user has asked of the whole process.

use crate::{Context, GlResult};
use once_cell::race::OnceBox;
use std::path::PathBuf;
use std::sync::atomic::{AtomicU64, Ordering};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Show {
    MipLevels,
    Overdraw,
}

/// The launcher reads these as four words in this order.
#[repr(C)]
pub struct Totals {
    pub frames: AtomicU64,
    pub draws: AtomicU64,
    pub triangles: AtomicU64,
    pub fragments: AtomicU64,
}

pub struct Options {
    /// Messages go to standard error, whatever the program does with them.
    pub prints: bool,
    pub show: Option<Show>,
    pub texture_folder: Option<PathBuf>,
    pub totals: Option<&'static Totals>,
}

static OPTIONS: OnceBox<Options> = OnceBox::new();

impl Options {
    const NONE: Self = Self { prints: false, show: None, texture_folder: None, totals: None };

    /// Only the first call has an effect, and it must come before the first context is made.
    pub fn configure(read: impl FnOnce() -> Self) -> &'static Self {
        OPTIONS.get_or_init(|| Box::new(read()))
    }

    #[inline]
    pub fn of_process() -> &'static Self {
        OPTIONS.get().unwrap_or(&Self::NONE)
    }

    /// Something is written at each flush, so a last one is due at exit.
    pub fn records(&self) -> bool {
        self.texture_folder.is_some() || self.totals.is_some()
    }
}

impl Context {
    /// Brings the totals and the dumped textures up to date. Presenting may end the process, so this comes first.
    #[cold]
    pub(crate) fn record_progress(&mut self) -> GlResult {
        let drawn = self.flush_rendering();
        if let Some(totals) = Options::of_process().totals {
            let now = self.renderer.statistics();
            let before = std::mem::replace(&mut self.debug.counted, now);
            totals.draws.fetch_add(now.draws - before.draws, Ordering::Relaxed);
            totals.triangles.fetch_add(now.triangles - before.triangles, Ordering::Relaxed);
            totals.fragments.fetch_add(now.fragments - before.fragments, Ordering::Relaxed);
        }
        self.dump_changed_textures();
        drawn
    }
}
