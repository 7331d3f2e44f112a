//! Deciding when a program's picture is ready. The library writes the frames: see `frames.rs` in `gl-capi`.

use crate::picture::Picture;
use crate::program::Family;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant, SystemTime};

/// How long a program may present nothing and use no processor time before its picture counts as finished.
const QUIET: Duration = Duration::from_millis(500);
/// The same when a later frame was asked for, which a slow animation may yet reach.
const QUIET_BEFORE_A_FRAME: Duration = Duration::from_secs(2);
/// For a program that never rests: from its first frame or, if a frame was asked for, from its latest.
const PATIENCE: Duration = Duration::from_secs(5);
const PATIENCE_BEFORE_A_FRAME: Duration = Duration::from_secs(30);

/// The same two for a program that has a context, but has presented nothing.
const QUIET_WITH_NO_FRAME: Duration = Duration::from_secs(10);
const PATIENCE_WITH_NO_FRAME: Duration = Duration::from_secs(60);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Progress {
    Waiting,
    Ready,
    /// No frame has come, and none seems to be coming.
    Stalled,
}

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

    pub fn has_frame(&self) -> bool {
        self.has_final_frame() || self.folder.join("latest.ppm").exists()
    }

    /// The likely reason why there is no frame.
    pub fn advice(&self) -> &'static str {
        if self.has_context() {
            "a double-buffered window shows nothing until it is swapped, and other surfaces until glFlush"
        } else {
            "it never made a context current"
        }
    }

    fn has_context(&self) -> bool {
        self.folder.join("bound").exists()
    }

    /// Call it often: it watches for the program to go quiet.
    pub fn progress(&mut self, program: &mut Family) -> Progress {
        if self.has_final_frame() {
            return Progress::Ready;
        }
        let Ok(written) = self.folder.join("latest.ppm").metadata().and_then(|file| file.modified()) else {
            let is_stalled =
                self.has_context() && self.has_waited(program, QUIET_WITH_NO_FRAME, PATIENCE_WITH_NO_FRAME);
            return if is_stalled { Progress::Stalled } else { Progress::Waiting };
        };
        let before = self.latest_written.replace(written);
        if before != Some(written) {
            self.quiet_since = None;
            if before.is_none() || self.frame.is_some() {
                self.waiting_since = None;
            }
        }
        let is_finished = match self.frame {
            Some(_) => self.has_waited(program, QUIET_BEFORE_A_FRAME, PATIENCE_BEFORE_A_FRAME),
            None => self.has_waited(program, QUIET, PATIENCE),
        };
        if is_finished { Progress::Ready } else { Progress::Waiting }
    }

    fn has_waited(&mut self, program: &mut Family, quiet: Duration, patience: Duration) -> bool {
        let (since, ticks) = *self.quiet_since.get_or_insert_with(|| (Instant::now(), program.ticks_used()));
        if since.elapsed() >= quiet {
            // A timer that finds nothing to do costs a tick now and then.
            if program.ticks_used().abs_diff(ticks) <= 2 {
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
