//! Deciding when a program's picture is ready. The library writes the frames: see `frames.rs` in `gl-capi`.

use crate::picture::Picture;
use crate::program;
use std::path::{Path, PathBuf};
use std::process::{Child, Command};
use std::time::{Duration, Instant, SystemTime};

/// How long a program may present nothing and use no processor time before its picture counts as finished.
const QUIET: Duration = Duration::from_millis(500);
/// The same when a later frame was asked for, which a slow animation may yet reach.
const QUIET_BEFORE_A_FRAME: Duration = Duration::from_secs(2);
/// For a program that never rests: from its first frame or, if a frame was asked for, from its latest.
const PATIENCE: Duration = Duration::from_secs(5);
const PATIENCE_BEFORE_A_FRAME: Duration = Duration::from_secs(30);

pub struct Capture {
    folder: PathBuf,
    frame: Option<u64>,
    latest_written: Option<SystemTime>,
    waiting_since: Option<Instant>,
    /// When the present spell of quiet began, and the program's processor time then.
    quiet_since: Option<(Instant, u64)>,
}

impl Capture {
    pub fn new(command: &mut Command, folder: &Path, frame: Option<u64>) -> Self {
        command.env("TESSERA_CAPTURE", folder);
        command.env("TESSERA_CAPTURE_FRAME", frame.map(|frame| frame.to_string()).unwrap_or_default());
        Self {
            folder: folder.to_owned(),
            frame,
            latest_written: None,
            waiting_since: None,
            quiet_since: None,
        }
    }

    pub fn has_final_frame(&self) -> bool {
        self.folder.join("final.ppm").exists()
    }

    /// Call it often: it watches for the program to go quiet.
    pub fn is_ready(&mut self, program: &Child) -> bool {
        if self.has_final_frame() {
            return true;
        }
        let Ok(written) = self.folder.join("latest.ppm").metadata().and_then(|file| file.modified()) else {
            return false;
        };
        if self.latest_written.replace(written) != Some(written) {
            self.quiet_since = None;
            self.waiting_since = self.waiting_since.filter(|_| self.frame.is_none());
        }
        let (quiet, patience) = if self.frame.is_some() {
            (QUIET_BEFORE_A_FRAME, PATIENCE_BEFORE_A_FRAME)
        } else {
            (QUIET, PATIENCE)
        };
        let (since, ticks) =
            *self.quiet_since.get_or_insert_with(|| (Instant::now(), program::ticks_used(program)));
        if since.elapsed() >= quiet {
            // A timer that finds nothing to do costs a tick now and then.
            if program::ticks_used(program).abs_diff(ticks) <= 2 {
                return true;
            }
            self.quiet_since = None;
        }
        self.waiting_since.get_or_insert_with(Instant::now).elapsed() >= patience
    }

    /// The frame that was asked for, or else the last one.
    pub fn picture(&self) -> Option<Picture> {
        ["final.ppm", "latest.ppm"]
            .iter()
            .find_map(|name| Picture::from_ppm(&std::fs::read(self.folder.join(name)).ok()?))
    }
}
