//! Deciding when a program's frames are ready. The library writes them: see `platform/frames` in `gl-capi`.

use crate::Result;
use crate::options::Options;
use crate::program::Family;
use gl_capture::{Frame, FrameRange, files};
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

/// The same two for a program that has a context, but has presented nothing. They hold too for one that has read back
/// a picture, since it may still be preparing for its window.
const QUIET_WITH_NO_FRAME: Duration = Duration::from_secs(10);
const PATIENCE_WITH_NO_FRAME: Duration = Duration::from_secs(60);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Progress {
    Waiting,
    Ready,
    /// No frame has come, and none seems to be coming.
    Stalled,
}

/// The files of the frames that were asked for, or else of the last one.
pub struct Taken {
    files: Vec<PathBuf>,
    /// The last that was asked for has come.
    pub is_complete: bool,
    pub is_read_back: bool,
}

impl Taken {
    pub fn frames(&self) -> impl DoubleEndedIterator<Item = Result<Frame>> + ExactSizeIterator {
        self.files.iter().map(|file| {
            let frame = std::fs::read(file).ok().and_then(|bytes| Frame::decode(&bytes));
            Ok(frame
                .ok_or_else(|| format!("cannot read the frame in {}: is its disk full?", file.display()))?)
        })
    }

    pub fn last_frame(&self) -> Result<Frame> {
        self.frames().next_back().expect("a run has a frame")
    }
}

pub struct Capture {
    folder: PathBuf,
    has_wanted_frame: bool,
    window: Option<String>,
    /// The file of the latest frame, and when it was written.
    latest: Option<(PathBuf, SystemTime)>,
    waiting_since: Option<Instant>,
    /// When the present spell of quiet began, and the program's processor time then.
    quiet_since: Option<(Instant, u64)>,
}

impl Capture {
    pub fn new(command: &mut Command, folder: &Path, options: &Options) -> Self {
        let wanted = options.wanted_frames();
        let window = options.pictures.window.clone();
        command.env("TESSERA_CAPTURE", folder);
        command.env("TESSERA_CAPTURE_FRAME", wanted.map(|run| run.to_string()).unwrap_or_default());
        command.env("TESSERA_CAPTURE_WINDOW", window.as_deref().unwrap_or_default());
        command.env("TESSERA_CAPTURE_WHY", options.why.map(|[x, y]| format!("{x},{y}")).unwrap_or_default());
        command.env("TESSERA_CAPTURE_INSPECT", if options.inspect.is_some() { "1" } else { "0" });
        Self {
            folder: folder.to_owned(),
            has_wanted_frame: wanted.is_some(),
            window,
            latest: None,
            waiting_since: None,
            quiet_since: None,
        }
    }

    fn has(&self, name: &str) -> bool {
        self.folder.join(name).exists()
    }

    /// The folder whose frames count, if one has any.
    fn source(&self) -> Option<PathBuf> {
        let has_frame =
            |folder: &Path| [files::FINAL, files::LATEST].iter().any(|name| folder.join(name).exists());
        if has_frame(&self.folder) && !self.has(files::BLANK) {
            return Some(self.folder.clone());
        }
        let read_backs = self.folder.join(files::READ_BACK);
        (self.has(files::OFF_SCREEN) && self.window.is_none() && has_frame(&read_backs)).then_some(read_backs)
    }

    /// Of a surface: nothing that the program does later can change it.
    pub fn has_final_frame(&self) -> bool {
        self.has(files::FINAL) && !self.has(files::BLANK)
    }

    pub fn has_frame(&self) -> bool {
        self.source().is_some()
    }

    /// Those that have presented, each with its number, size and title.
    pub fn windows(&self) -> Vec<String> {
        let list = std::fs::read_to_string(self.folder.join(files::WINDOWS)).unwrap_or_default();
        list.lines().map(str::to_owned).collect()
    }

    /// The likely reason why there is no frame.
    pub fn advice(&self) -> String {
        if !self.has(files::BOUND) {
            return "it never made a context current".to_owned();
        }
        if self.has(files::OFF_SCREEN) {
            return "it drew only to framebuffer objects, and read no colours back from them".to_owned();
        }
        match (&self.window, &self.windows()[..]) {
            (Some(choice), []) => format!("--window asks for {choice:?}, but no window presented a frame"),
            (Some(choice), windows) => {
                format!("--window asks for {choice:?}, but it has only {}", windows.join(", "))
            }
            (None, _) => {
                "a double-buffered window shows nothing until it is swapped, and other surfaces until glFlush"
                    .to_owned()
            }
        }
    }

    /// Call it often: it watches for the program to go quiet.
    pub fn progress(&mut self, program: &mut Family) -> Progress {
        if self.has_final_frame() {
            return Progress::Ready;
        }
        let Some(source) = self.source() else {
            let is_stalled = self.has(files::BOUND)
                && self.has_waited(program, QUIET_WITH_NO_FRAME, PATIENCE_WITH_NO_FRAME);
            return if is_stalled { Progress::Stalled } else { Progress::Waiting };
        };
        self.notice(source.join(files::LATEST));
        let is_finished = match (source == self.folder, self.has_wanted_frame) {
            (true, true) => self.has_waited(program, QUIET_BEFORE_A_FRAME, PATIENCE_BEFORE_A_FRAME),
            (true, false) => self.has_waited(program, QUIET, PATIENCE),
            (false, _) if source.join(files::FINAL).exists() => {
                self.has_waited(program, QUIET_BEFORE_A_FRAME, PATIENCE)
            }
            (false, _) => self.has_waited(program, QUIET_WITH_NO_FRAME, PATIENCE_WITH_NO_FRAME),
        };
        if is_finished { Progress::Ready } else { Progress::Waiting }
    }

    /// A new frame ends the quiet. The first renews our patience, and so does each on the way to one that was asked for.
    fn notice(&mut self, file: PathBuf) {
        let Ok(written) = file.metadata().and_then(|file| file.modified()) else { return };
        let before = self.latest.replace((file.clone(), written));
        let is_first = before.as_ref().is_none_or(|before| before.0 != file);
        if is_first || before.is_some_and(|before| before.1 != written) {
            self.quiet_since = None;
            if is_first || self.has_wanted_frame {
                self.waiting_since = None;
            }
        }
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

    pub fn taken(&self, run: Option<FrameRange>) -> Option<Taken> {
        let source = self.source()?;
        let is_complete = source.join(files::FINAL).exists();
        let files = match run {
            _ if !is_complete => vec![source.join(files::LATEST)],
            Some(run) => run.numbers().map(|number| source.join(files::numbered(number))).collect(),
            None => vec![source.join(files::FINAL)],
        };
        Some(Taken { files, is_complete, is_read_back: source != self.folder })
    }
}
