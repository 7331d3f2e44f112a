//! The diagnostics that the user has asked of the whole process.

use super::{Observer, Questions};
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
    /// And to the end of this file, each followed by a zero byte.
    pub message_file: Option<PathBuf>,
    pub observer: Option<&'static dyn Observer>,
    /// They need an observer.
    pub questions: Option<Questions>,
    pub show: Option<Show>,
    pub texture_folder: Option<PathBuf>,
    pub totals: Option<&'static Totals>,
}

static OPTIONS: OnceBox<Options> = OnceBox::new();

impl Options {
    const NONE: Self = Self {
        prints: false,
        message_file: None,
        observer: None,
        questions: None,
        show: None,
        texture_folder: None,
        totals: None,
    };

    /// Only the first call has an effect, and it must come before the first context is made.
    pub fn configure(read: impl FnOnce() -> Self) -> &'static Self {
        OPTIONS.get_or_init(|| Box::new(read()))
    }

    #[inline]
    pub fn of_process() -> &'static Self {
        OPTIONS.get().unwrap_or(&Self::NONE)
    }

    /// A program that draws off screen and exits may have left work in the queue that someone is waiting to see.
    pub fn wants_last_flush(&self) -> bool {
        self.observer.is_some() || self.records() || self.wants_messages()
    }

    /// Something is written at each flush.
    pub fn records(&self) -> bool {
        self.texture_folder.is_some() || self.totals.is_some()
    }

    /// Whatever the program does with them.
    pub fn wants_messages(&self) -> bool {
        self.prints || self.message_file.is_some() || self.questions.is_some()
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
